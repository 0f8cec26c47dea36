import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.samples import CASES

SAMPLE, FRAME = CASES / "sensrb/standard-sample.tre", CASES / "sensrb/euler-1.ntf"


def test_get_prints_values_without_padding(geotre):
    paths = ["SENSRB.PLATFORM", "sensrb.02f", "SENSRB.ROW_FOV", "SENSRB#1.longitude_or_y", "SENSRB.ROW_DETECTORS"]
    assert geotre("get", SAMPLE, *paths) == (0, "MQ-1 Predator\n3.5\n\n-77.0333\n768\n", "")


def test_set_takes_units_and_switches_modules(geotre):
    edits = ["SENSRB.FOCAL_LENGTH=50mm", "SENSRB.06c=12000ft", "SENSRB.10=Y", *(f"SENSRB.10{n}=1" for n in "abc")]
    assert geotre("set", SAMPLE, *edits, "-o", "a.json") == (0, "", "")
    assert geotre("get", "a.json", "SENSRB.02f", "SENSRB.06c", "SENSRB.10b").out == "5\n3657.6\n1\n"


def test_set_saves_a_value_that_is_out_of_range_and_says_so(geotre):
    outcome = geotre("set", SAMPLE, "SENSRB.SENSOR_ANGLE_2=-98", "-o", "a.tre")
    assert outcome.status == 0
    assert "±90°" in outcome.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["set", SAMPLE, "SENSRB.FOCAL_LENGTH=long", "-o", "a.tre"], "SENSRB.FOCAL_LENGTH: 'long' is not a number"),
        (["set", SAMPLE, "SENSRB.FOCAL_LENGTH=123456789", "-o", "a.tre"], "does not fit"),
        (["set", SAMPLE, "SENSRB.ATTITUDE_Q1=1", "-o", "a.tre"], "switched off (ATTITUDE_QUATERNION)"),
        (["set", SAMPLE, "SENSRB.SENSOR", "-o", "a.tre"], "PATH=VALUE"),
        (["get", SAMPLE, "SENSRB#2.SENSOR"], "no SENSRB#2"),
        (["get", "missing.ntf", "FILE.FL"], "No such file"),
        (["convert", SAMPLE, "a.docx"], "end it with .ntf"),
        (["convert", SAMPLE, "nowhere/a.tre"], "Cannot write"),
        (["new", "nothing", "-o", "a.tre"], "--list"),
        (["export", FRAME, "-o", "a.kml", "--image", 2], "no image 2"),
        (["export", FRAME, "-o", "a.kml", "--model", "rsm"], "no rsm sensor model"),
        (["attach", SAMPLE, SAMPLE, "-o", "a.ntf"], "NITF"),
        (["to-ground", FRAME], "--points"),
        (["new", "glas", "-o", "a.ntf"], "did you mean glas-scanner or glas-framer"),
        (["get", SAMPLE, "focal_length"], "write SENSRB.FOCAL_LENGTH"),
        (["info", CASES / "klv/plain.klv", "--image", 9], "no packet 9"),
        (["info", CASES / "glas/framer.ntf", "--frame", 0], "from 1"),
        (["info", FRAME, "--frame", 2], "no frame 2"),
        (["compare", FRAME, FRAME, "--frame", 2], "no frame 2"),
        (["export", FRAME, "-o", "a.kml", "--frame", 2], "no frame 2"),
        (["compare", FRAME, ""], "Argument 3 is empty"),
        (["valdate", FRAME], "did you mean `geotre validate`"),
    ],
)
def test_a_failure_is_one_line_and_writes_nothing(geotre, words, cause):
    status, out, err = geotre(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
    assert not list(Path().iterdir())


def test_dump_gives_the_standards_name_and_index_tables(geotre):
    assert "1.02f\tFOCAL_LENGTH\t000003.5" in geotre("dump", SAMPLE).out.splitlines()
    assert "1.02f\t000003.5" in geotre("dump", SAMPLE, "--index").out.splitlines()
    assert "\n1.12d4.2\tTIME_STAMP_VALUE[4][2]\t" in geotre("dump", CASES / "sensrb/pushbroom.ntf").out


def test_validate_reports_and_sets_the_status(geotre):
    assert geotre("validate", FRAME).status == 0
    status, out, _ = geotre("validate", FRAME, CASES / "sensrb/fault-date.tre", "--json")
    (error,) = (finding for finding in json.loads(out)["findings"] if finding["severity"] == "error")
    assert (status, error["path"], error["clause"], Path(error["file"]).name) == (
        1,
        "SENSRB.START_DATE",
        "Z.4.2",
        "fault-date.tre",
    )


def test_info_gives_places_offsets_and_the_footprint(geotre):
    path = CASES / "ordinary/user-area.ntf"
    facts = json.loads(geotre("info", path, "--json").out)
    (record,), (model,) = facts["records"], facts["models"]
    assert record["offset"] == path.read_bytes().index(b"SENSRB")
    assert "user-defined" in record["place"]
    assert len(model["footprint"]) == 4
    assert f"{model['gsd']:.4g} m" in geotre("info", path).out


def test_every_template_validates_and_exports(geotre):
    for name in geotre("new", "--list").out.split():
        assert geotre("new", name, "-o", "a.json") == (0, "", ""), name
        assert geotre("validate", "a.json").status == 0, name
        assert geotre("export", "a.json", "-o", "a.kml") == (0, "", ""), name
        assert "<name>Footprint" in Path("a.kml").read_text("utf-8")


def test_attach_adds_or_replaces(geotre):
    assert geotre("attach", FRAME, CASES / "ordinary/second-segment.ntf", "-o", "a.ntf").status == 0
    assert [model["image"] for model in json.loads(geotre("info", "a.ntf", "--json").out)["models"]] == [1, 2]
    geotre("attach", SAMPLE, "a.ntf", "-o", "a.ntf", "--image", 2, "--replace")
    assert geotre("get", "a.ntf", "SENSRB.FOCAL_LENGTH", "SENSRB#2.FOCAL_LENGTH").out == "2.5\n3.5\n"


def test_marked_records_are_not_attached_to_a_file_with_a_lower_marking(geotre):
    geotre("set", FRAME, "FILE.FSCLAS=R", "-o", "marked.json")
    assert "marked RESTRICTED" in geotre("attach", "marked.json", FRAME, "-o", "a.ntf").err


def run_apart(*words):
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "QT_" not in name}
    return subprocess.run(
        [sys.executable, *map(str, words)], capture_output=True, text=True, env=environment, cwd=CASES.parents[2]
    )


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems always have a display")
def test_without_a_display_one_line_points_to_the_commands():
    done = run_apart("-m", "geotre_gui")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "geotre --help" in done.stderr


def test_commands_do_not_load_qt(tmp_path):
    done = run_apart("-X", "importtime", "-m", "geotre_gui", "export", FRAME, "-o", tmp_path / "a.kmz")
    assert done.returncode == 0
    assert "simplekml" in done.stderr
    assert "PySide6" not in done.stderr
