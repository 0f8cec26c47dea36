import json
import xml.etree.ElementTree as ET

import numpy as np
import pytest

from geotre_gui.geometry import earth
from tests.support.samples import CASES

FRAME = CASES / "sensrb/uncertain.ntf"


@pytest.fixture
def points(tmp_path):
    (tmp_path / "p.csv").write_text("row,col\n240,320\n")
    return "p.csv"


def centre_of(geotre, file, *words):
    return json.loads(geotre("info", file, "--json", *words).out)["models"][0]


def test_a_height_sigma_adds_a_second_ce90(geotre, points):
    (held,) = json.loads(geotre("to-ground", FRAME, "--points", points, "--json").out)
    (loose,) = json.loads(geotre("to-ground", FRAME, "--points", points, "--json", "--height-sigma", "100ft").out)
    assert "ce90_with_height" not in held and loose["ce90"] == held["ce90"] < loose["ce90_with_height"]
    centre = centre_of(geotre, FRAME, "--height-sigma", "30.48")
    assert centre["ce90"] == pytest.approx(held["ce90"])
    assert centre["accuracy"]["ce90_with_height"] == pytest.approx(loose["ce90_with_height"])
    assert centre["accuracy"]["causes"][0]["name"] == "Height of the ground"
    assert "below zero" in geotre("info", FRAME, "--height-sigma", "-1").err


def test_no_stated_uncertainty_is_not_taken_for_none(geotre, points):
    plain = CASES / "sensrb/euler-1.ntf"
    assert centre_of(geotre, plain)["ce90"] is None and "CE90" not in geotre("info", plain).out
    assert "height alone" in geotre("to-ground", plain, "--points", points, "--height-sigma", "5").err


def test_an_unused_part_is_named(geotre, points):
    geotre("set", FRAME, "SENSRB.UNCERTAINTY_FIRST_TYPE[1]=11g", "-o", "odd.ntf")
    assert "11g is not used" in geotre("to-ground", "odd.ntf", "--points", points).err
    assert "11g is not used" in geotre("info", "odd.ntf").out


@pytest.mark.parametrize("case", ["rsm/fault-covariance.ntf", "sensrb/fault-correlation.tre"])
def test_an_impossible_covariance_gives_no_silent_ce90(geotre, points, case):
    assert "gives way to the nearest valid one" in geotre("to-ground", CASES / case, "--points", points).err
    assert "beyond ±1" in centre_of(geotre, CASES / case)["accuracy"]["unused"][0]


def test_kml_has_the_ellipse_at_its_true_size(geotre):
    geotre("export", FRAME, "-o", "a.kml", "--height-sigma", "20")
    marks = ET.parse("a.kml").findall(".//{*}Placemark")
    ellipses = [mark for mark in marks if mark.findtext("{*}name").startswith("Error ellipse")]
    assert len(ellipses) == 5
    lon, lat = np.array([each.split(",")[:2] for each in ellipses[0].findtext(".//{*}coordinates").split()], float).T
    facts = centre_of(geotre, FRAME, "--height-sigma", "20")
    reach = earth.chord(lat, lon, facts["centre"]["lat"], facts["centre"]["lon"])
    ellipse = facts["accuracy"]["ellipse_with_height"]
    assert (reach.max(), reach.min()) == pytest.approx((ellipse["major"], ellipse["minor"]), rel=0.005)
