import numpy as np
import pytest
import rasterio

from geotre_gui import load, new
from geotre_gui.attach import attached, open_image
from geotre_gui.document import Document
from geotre_gui.errors import FileError
from tests.support.rasters import picture
from tests.support.samples import CASES

FRAME = CASES / "sensrb/euler-1.ntf"


@pytest.mark.parametrize(
    ("name", "bands", "dtype", "size", "representation"),
    [
        ("a.png", 1, "uint8", (1100, 1301), "MONO"),
        ("a.png", 3, "uint16", (70, 90), "RGB"),
        ("a.png", 4, "uint8", (70, 90), "MULTI"),
        ("a.png", 2, "uint8", (70, 90), "MULTI"),
        ("a.jpg", 3, "uint8", (1030, 90), "RGB"),
        ("a.tif", 12, "uint16", (70, 1100), "MULTI"),
        ("a.tif", 1, "int16", (1, 1), "MONO"),
        ("a.tif", 1, "float32", (70, 90), "MONO"),
    ],
)
def test_gdal_reads_the_same_pixels_back(geotre, name, bands, dtype, size, representation):
    pixels = picture(name, bands, dtype, size)
    assert geotre("attach", FRAME, name, "-o", "a.ntf").status == 0
    with rasterio.open("a.ntf") as dataset:
        assert dataset.dtypes[0] == dtype and np.array_equal(dataset.read(), pixels)
        assert dataset.tags()["NITF_IREP"] == representation
    assert [f for f in load("a.ntf").findings() if f.severity != "note" and not f.path.startswith("SENSRB")] == []


def test_a_palette_is_kept(geotre):
    palette = {index: (index, 255 - index, 7, 255) for index in range(256)}
    pixels = picture("a.png", palette=palette)
    geotre("attach", FRAME, "a.png", "-o", "a.ntf")
    with rasterio.open("a.ntf") as dataset:
        assert np.array_equal(dataset.read(), pixels) and dataset.colormap(1) == palette


def test_a_picture_that_changed_before_saving_is_noticed(tmp_path):
    records = new("sensrb-oblique").contents
    picture(tmp_path / "a.tif")
    document = Document(attached(records, open_image(tmp_path / "a.tif", records)).contents)
    picture(tmp_path / "a.tif", size=(9, 9))
    with pytest.raises(FileError, match=r"changed|replaced"):
        document.save(tmp_path / "a.ntf")
