from tests.support.rasters import picture
from tests.support.samples import CASES

FRAME = CASES / "sensrb/euler-1.ntf"


def test_what_cannot_be_attached_leaves_no_file(geotre, tmp_path):
    picture("a.png", size=(400, 400))
    (tmp_path / "cut.png").write_bytes((tmp_path / "a.png").read_bytes()[:9000])
    assert "cut.png" in geotre("attach", FRAME, "cut.png", "-o", "a.ntf").err
    assert "KLV packets" in geotre("attach", CASES / "klv/plain.klv", "a.png", "-o", "a.ntf").err
    assert "would not be a NITF" in geotre("attach", FRAME, "a.png", "-o", "a.png").err
    assert not (tmp_path / "a.ntf").exists()
