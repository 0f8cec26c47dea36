import json
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from tests.support.disagreeing import FRAME
from tests.support.folders import GOOD

KML = "{http://www.opengis.net/kml/2.2}"


def footprints(text):
    names = (mark.findtext(f"{KML}name") for mark in ElementTree.fromstring(text).iter(f"{KML}Placemark"))
    return [name for name in names if name.startswith("Footprint")]


def test_one_kml_holds_the_lot_with_its_styles_and_markings(geotre, folder):
    status, _, err = geotre("export", folder, "-o", "all.kmz")
    assert (status, err.count("\n")) == (0, 1) and "broken.ntf" in err
    text = zipfile.ZipFile("all.kmz").read("doc.kml")
    assert len(footprints(text)) == GOOD and "Footprint of a&b 'c'.ntf (SENSRB)" in footprints(text)
    root = ElementTree.fromstring(text)
    styles = {f"#{style.get('id')}" for style in root.iter(f"{KML}Style")}
    assert {url.text for url in root.iter(f"{KML}styleUrl")} <= styles
    assert "RESTRICTED" in root.findtext(f"{KML}Document/{KML}name")


def test_one_geojson_holds_the_lot(geotre, folder):
    geotre("export", folder, "-o", "all.geojson")
    geotre("export", folder / "00.ntf", "-o", "one.geojson")
    lot, one = (json.loads(Path(f"{name}.geojson").read_text("utf-8")) for name in ("all", "one"))
    assert sum(each["properties"]["name"] == "Footprint" for each in lot["features"]) == GOOD
    assert lot["features"][0] == one["features"][0] and "RESTRICTED" in lot["marking"]


def test_one_picture_holds_the_lot(geotre, folder, qapp):
    assert geotre("export", folder, "-o", "all.png").status == 0
    assert Path("all.png").read_bytes().startswith(b"\x89PNG")


def test_a_wrong_name_costs_no_other_file_and_is_not_hushed_up(geotre):
    status, _, err = geotre("export", FRAME, "absent.ntf", "-o", "a.kml")
    assert status == 2 and "absent.ntf" in err
    assert len(footprints(Path("a.kml").read_bytes())) == 1
