import pytest

from geotre_gui.schema import clock
from geotre_gui.standards.glas.motion import FIELDS, first_moment
from tests.standards.glas.sets import apart, complaints, edited, entry, ground


def cut(source, tag, start, stop):
    """With only the samples from `start` to before `stop`, each at the time that it had."""
    record, fields = entry(edited(source), tag).record, FIELDS[tag]
    first = first_moment(record) + start * round(record.get(fields.step) * clock.SECOND)
    changes = {name: record.column(name).raws()[start:stop] for name in fields.columns}
    return edited(source, **{tag: changes | {fields.date: clock.date_text(first), fields.time: clock.time_text(first)}})


@pytest.mark.parametrize("source", ["scanner.ntf", "scanner-midnight.ntf", "scanner-reversed.ntf"])
@pytest.mark.parametrize(("start", "stop"), [(0, 16), (19, None)])
def test_a_short_ephemeris_is_continued_at_either_end(source, start, stop):
    document = cut(source, "CSEPHB", start, stop)
    kept = b"|".join(entry(document, "CSEPHB").record.column("EPHEM_X").raws())
    (finding,) = (each for each in complaints(document) if each.path.startswith("CSEPHB"))
    document.apply(finding.fix.apply(document.contents))
    assert complaints(document) == []
    assert kept in b"|".join(entry(document, "CSEPHB").record.column("EPHEM_X").raws())
    assert any("ephemeris is marked as suspect" in each.message for each in document.findings())
    assert apart(ground(document.model()), ground(edited(source).model())) < 0.2


@pytest.mark.parametrize(("start", "stop"), [(0, 18), (19, None)])
def test_an_attitude_is_continued_about_as_well_as_the_finding_says(start, stop):
    document = cut("scanner.ntf", "CSATTB", start, stop)
    (finding,) = (each for each in complaints(document) if each.path.startswith("CSATTB"))
    degrees = float(finding.message.rpartition(" by ")[2].rstrip("°."))
    document.apply(finding.fix.apply(document.contents))
    assert complaints(document) == []
    assert document.get("CSATTB.QUAL_FLAG_ATT") == 0
    metres_per_degree = 660e3 * 0.01745
    assert apart(ground(document.model()), ground(edited("scanner.ntf").model())) < 3 * degrees * metres_per_degree


@pytest.mark.parametrize("changes", [{"DATE_EPHEM": "20240606"}, {"DT_EPHEM": 0.05}])
def test_a_series_that_is_far_off_is_not_extrapolated(changes):
    finding = next(
        each
        for each in complaints(edited("scanner.ntf", CSEPHB=changes))
        if "falls short" in each.message and each.severity == "error"
    )
    assert "If its first time and its step are right" in finding.message
    assert finding.fix is None
