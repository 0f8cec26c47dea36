import pytest

from geotre_gui import load
from geotre_gui.geometry import earth
from tests.support.logs import flight, log_text


@pytest.mark.parametrize(("more", "out"), [([], "a.tre"), (["--to", "glas"], "a.ntf"), ([], "a.klv")])
def test_a_log_alone_gives_a_valid_model(geotre, tmp_path, more, out):
    (tmp_path / "log.csv").write_text(log_text())
    done = geotre("import-log", "log.csv", "-o", out, *more)
    assert done.status == 0 and "61 samples" in done.out and "placeholder" in done.err
    assert geotre("validate", out).status == 0
    assert earth.to_geodetic(load(out).model().pose().position) == pytest.approx(flight(0)[:3], abs=0.01)


def test_guesses_can_be_corrected(geotre, tmp_path):
    (tmp_path / "log.csv").write_text(log_text(heading="time,N,E,up,heading,pitch,roll"))
    geotre("new", "sensrb-pushbroom", "-o", "a.tre")
    assert "choose among time, N, E" in geotre("import-log", "log.csv", "a.tre", "-o", "b.tre").err
    columns = ["--column", "lat=n", "--column", "lon=3", "--column", "height=up"]
    more = ["--length-unit", "ft", "--mount", "90,-45,0", "--lever-arm", "1ft,0,2", "--step", "5", "--start", "log"]
    assert geotre("import-log", "log.csv", "a.tre", "-o", "b.tre", *columns, *more).status == 0
    fields = ("ALTITUDE_OR_Z", "SENSOR_ANGLE_1", "SENSOR_X_OFFSET", "TIME_STAMP_COUNT[1]", "START_TIME")
    assert [load("b.tre").get(f"SENSRB.{name}") for name in fields] == [914.4, 90, 0.3048, 13, 37795]


def test_the_log_is_never_written_over(geotre, tmp_path):
    (tmp_path / "log.csv").write_text(log_text())
    assert geotre("import-log", "log.csv", "-o", "log.csv").status == 2
    assert (tmp_path / "log.csv").read_text() == log_text()


def test_a_model_that_cannot_take_a_log_is_named_as_the_cause(geotre, tmp_path):
    (tmp_path / "log.csv").write_text(log_text())
    geotre("new", "rsm-polynomial", "-o", "a.ntf")
    assert "a.ntf has no SENSRB or GLAS/GFM" in geotre("import-log", "log.csv", "a.ntf", "-o", "b.ntf").err
    assert "no FILE" in geotre("import-log", "log.csv", "-o", "b.ntf", "--image", 2).err
