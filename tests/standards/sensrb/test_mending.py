"""A fix gives back the value that was meant, and none is offered where that would be a guess."""

from dataclasses import replace

import numpy as np
import pytest

from geotre_gui.standards.sensrb.attitude import ANGLES, POSITION, VECTORS
from tests.standards.sensrb.editing import edited, ground_points


def record_of(document):
    return document.contents.tagged("SENSRB")[0].record


def finding_on(document, words):
    return next(finding for finding in document.findings() if words in finding.message)


def assert_mended(source, changes, words):
    document = edited(source, changes)
    document.apply(finding_on(document, words).fix.apply(document.contents))
    assert [finding for finding in document.findings() if finding.severity != "note"] == []
    assert np.abs(ground_points(document) - ground_points(edited(source))).max() < 0.01


@pytest.mark.parametrize("unit", ["RAD", "SMC"])
def test_degrees_throughout_blame_the_unit(unit):
    assert_mended("euler-1.ntf", {"ANGULAR_UNIT": unit}, "Is it the unit that is wrong?")


def test_swapped_latitude_and_longitude():
    source = "antimeridian.ntf"
    lat, lon, _ = record_of(edited(source)).numbers(*POSITION)
    swapped = {POSITION[0]: f"{lon:+011.6f}".encode(), POSITION[1]: lat}
    document = edited(source, swapped)
    document.apply(finding_on(document, "swapped").fix.apply(document.contents))
    assert record_of(document).numbers(*POSITION[:2]) == pytest.approx([lat, lon], abs=1e-6)


def test_earth_fixed_coordinates_marked_as_geodetic():
    assert_mended("geocentric.ntf", {"GEODETIC_TYPE": "G"}, "size of Earth-fixed")


@pytest.mark.parametrize("name", VECTORS)
def test_one_mistyped_part_of_a_unit_vector(name):
    value = record_of(edited("unit-vectors.ntf")).get(name)
    assert_mended("unit-vectors.ntf", {name: value - np.copysign(0.3, value)}, "The image's")


def test_either_of_two_axes_may_be_wrong():
    finding = finding_on(edited("fault-vectors.tre"), "X or Y may be the wrong one")
    assert finding.fix is None


@pytest.mark.parametrize(("value", "correlation"), [(-6, -0.5), (85, None)])
def test_a_covariance_in_place_of_a_correlation(value, correlation):
    document = edited("fault-correlation.tre", {"UNCERTAINTY_VALUE": [3, 4, value]})
    finding = finding_on(document, "Is it a covariance?" if correlation else "Is it a percentage?")
    if correlation:
        document.apply(finding.fix.apply(document.contents))
    assert document.get("SENSRB.UNCERTAINTY_VALUE[3]") == (correlation or value)
    assert bool(finding.fix) == bool(correlation)


@pytest.mark.parametrize(
    ("digits", "words"),
    [
        (b"20230229", "01 to 28"),
        (b"20240431", "01 to 30"),
        (b"20240600", "01 to 30"),
        (b"07062024", "year comes first"),
    ],
)
def test_an_impossible_date_says_why(digits, words):
    assert words in finding_on(edited("nadir", {"START_DATE": digits}), "not a day").message


@pytest.mark.parametrize("case", ["fault-angle-radians.tre", "fault-quaternion.tre", "fault-short.ntf"])
def test_no_recommendation_offers_to_convert_or_copy_a_wrong_value(case):
    notes = [finding for finding in edited(case).findings() if finding.clause == "Z.7"]
    assert notes
    assert not any(note.fix for note in notes)


@pytest.mark.parametrize("name", [POSITION[2], "SENSOR_X_OFFSET", "SENSOR_Z_OFFSET", ANGLES[2]])
@pytest.mark.parametrize("kept", [0, 2])
def test_filling_up_a_short_record_makes_up_no_measurement(name, kept):
    record = record_of(edited("euler-1-platform.ntf"))
    short = replace(record, data=record.data[: record.find(name).offset + kept])
    whole = short.problems[-1].repair.apply(short)
    assert whole.broken is None and whole.data.startswith(short.data)
    assert name in [problem.address.name for problem in whole.problems]
