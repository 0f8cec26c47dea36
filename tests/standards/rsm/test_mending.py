from dataclasses import replace

import numpy as np
import pytest

from geotre_gui.document import Document
from tests.standards.rsm.sets import opened, places, spoiled


def only_error(document):
    (finding,) = (finding for finding in document.findings() if finding.severity == "error")
    return finding


def same_records(first, second):
    return [e.record.data for e in first.contents.entries] == [e.record.data for e in second.contents.entries]


@pytest.mark.parametrize(("source", "tag"), [("sections.ntf", "RSMPIA"), ("sectioned", "RSMPIA"), ("grids", "RSMGIA")])
def test_a_lost_index_is_worked_out_from_the_sections(source, tag):
    sound, document = opened(source), spoiled(source, {tag: None})
    document.apply(only_error(document).fix.apply(document.contents))
    assert document.findings() == sound.findings()
    assert [entry.tag for entry in document.contents.entries] == [entry.tag for entry in sound.contents.entries]
    points = places(sound.model(), 5000)
    apart = np.hypot(*np.subtract(document.model().to_image(*points), sound.model().to_image(*points)))
    # The case's own index is 150 px out, and its sections differ by up to 0.85 px, so the borders show there.
    same, most = (0.95, 0.85) if "." in source else (0.99, 1e-3)
    assert np.mean(apart < 1e-6) > same
    assert apart.max() < most


def test_no_index_is_offered_for_sections_that_are_not_all_there():
    assert only_error(spoiled("sectioned", {"RSMPIA": None, "RSMPCA": None})).fix is None


@pytest.mark.parametrize(
    ("source", "path", "number"),
    [
        ("sections.ntf", "RSMPCA#2.CSN", 1),
        ("sections.ntf", "RSMPCA#2.CSN", 3),
        ("sectioned", "RSMPCA#4.RSN", 7),
        ("grids", "RSMGGA.GGRSN", 2),
    ],
)
def test_a_misnumbered_section_gets_its_own_number_back(source, path, number):
    document = spoiled(source, {path: number})
    finding = only_error(document)
    assert finding.path.startswith(path.partition(".")[0] + ".")
    document.apply(finding.fix.apply(document.contents))
    assert same_records(document, opened(source))


def test_a_lost_section_is_named_by_its_pixels_and_not_made_up():
    finding = only_error(spoiled("sections.ntf", {"RSMPCA": None}))
    assert "rows 900 to 1,800, columns 1,333 to 2,000" in finding.message
    assert finding.fix is None


def with_wrong_powers(**powers):
    """Only the digit changes; the coefficients stay as they were."""
    contents = opened("rectangular.ntf").contents
    (entry,) = contents.tagged("RSMPCA")
    data = bytearray(entry.record.data)
    for name, power in powers.items():
        data[entry.record.find(name).offset] = ord(str(power))
    return Document(contents.with_record(entry.id, replace(entry.record, data=bytes(data))))


@pytest.mark.parametrize("name", ["RNPWRX", "RDPWRY", "CNPWRZ", "CDPWRX"])
@pytest.mark.parametrize("power", [0, 5])
def test_a_wrong_power_is_told_from_the_number_of_terms(name, power):
    document = with_wrong_powers(**{name: power})
    finding = only_error(document)
    assert finding.path == f"RSMPCA.{name}"
    document.apply(finding.fix.apply(document.contents))
    assert same_records(document, opened("rectangular.ntf"))


def test_two_wrong_powers_are_not_guessed():
    finding = only_error(with_wrong_powers(RNPWRX=4, RNPWRY=4))
    assert (finding.path, finding.fix) == ("RSMPCA.RNTRMS", None)


def test_lost_coefficients_are_asked_for_rather_than_made_zero():
    record = opened("rectangular.ntf").contents.tagged("RSMPCA")[0].record
    short = replace(record, data=record.data[:-42])
    whole, count = short.problems[-1].repair.apply(short), record.get("CDTRMS")
    assert [str(problem.address) for problem in whole.problems] == [f"CDPCF[{count - 1}]", f"CDPCF[{count}]"]
