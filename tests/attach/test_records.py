import pytest

from geotre_gui import load
from tests.support.rasters import picture
from tests.support.samples import CASES

FRAME = CASES / "sensrb/euler-1.ntf"


def test_sizes_that_disagree_and_sky_are_mentioned(geotre):
    picture("a.png", size=(1024, 768))
    said = geotre("attach", CASES / "sensrb/standard-sample.tre", "a.png", "-o", "a.ntf").err
    assert "768 rows by 1,024 columns, and the image has 1,024 by 768" in said and "swapped" in said
    picture("a.png", size=(480, 640))
    said = geotre("attach", CASES / "sensrb/horizon.ntf", "a.png", "-o", "a.ntf").err
    assert "corner coordinates are not set" in said and load("a.ntf").get("IMAGE.ICORDS") is None


@pytest.mark.parametrize("name", ["glas/framer.ntf", "rsm/geodetic.ntf"])
def test_a_set_arrives_whole_and_can_replace_itself(geotre, name):
    model = load(CASES / name).model()
    picture("a.png", size=(round(model.rows), round(model.cols)))
    geotre("attach", CASES / name, "a.png", "-o", "a.ntf")
    count = len(load("a.ntf").contents.entries)
    assert geotre("attach", CASES / name, "a.ntf", "-o", "a.ntf", "--replace").status == 0
    assert len(load("a.ntf").contents.entries) == count and geotre("validate", "a.ntf").status == 0
    assert load("a.ntf").model().to_ground(5, 7) == model.to_ground(5, 7)


def test_a_segment_whose_location_shifts_the_model_is_mentioned(geotre):
    geotre("new", "rsm-polynomial", "-o", "set.ntf")
    geotre("set", "set.ntf", "IMAGE.ILOC=0010000200", "-o", "shifted.ntf")
    said = geotre("attach", "set.ntf", "shifted.ntf", "--replace", "-o", "a.ntf").err
    assert "was row 0, column 0" in said and "it is row 100, column 200" in said
    assert geotre("attach", "set.ntf", "set.ntf", "--replace", "-o", "a.ntf") == (0, "", "")


def test_records_without_a_model_are_not_taken_for_the_images_lack(geotre, tmp_path):
    (tmp_path / "other.tre").write_bytes(b"OTHERA00003abc")
    assert "The records hold no sensor model" in geotre("attach", "other.tre", FRAME, "-o", "a.ntf").err
