import pytest
import rasterio

from geotre_gui import load
from tests.support.rasters import picture
from tests.support.samples import CASES

FRAME = CASES / "sensrb/euler-1.ntf"


def test_corners_time_and_marking_come_from_the_records(geotre):
    model = load(FRAME).model()
    picture("a.png", size=(model.rows, model.cols))
    geotre("set", FRAME, "FILE.FSCLAS=R", "-o", "marked.json")
    assert geotre("attach", "marked.json", "a.png", "-o", "a.ntf", "--height", "300") == (0, "", "")
    document = load("a.ntf")
    assert [document.get(path) for path in ("FILE.FSCLAS", "IMAGE.ISCLAS", "IMAGE.ICORDS")] == ["R", "R", "G"]
    assert document.get("IMAGE.IDATIM").startswith(document.get("SENSRB.START_DATE"))
    with rasterio.open("a.ntf") as dataset:
        for point in dataset.gcps[0]:
            assert (point.y, point.x) == pytest.approx(model.to_ground(point.row, point.col, 300)[:2], abs=0.51 / 3600)
        assert len(dataset.gcps[0]) == 4
