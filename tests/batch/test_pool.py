import json
from pathlib import Path

from tests.support.folders import GOOD


def test_validate_carries_on_past_a_bad_file(geotre, folder):
    status, out, err = geotre("validate", folder, "--json")
    found = json.loads(out)
    assert (status, err, found["files"], found["passed_over"]) == (1, "", GOOD + 1, 2)
    assert {Path(each["file"]).name for each in found["findings"] if each["severity"] == "error"} == {"broken.ntf"}


def test_processes_give_what_one_gives(geotre, folder):
    one, two = (geotre("validate", folder, "--jobs", n, "--export", f"{n}.kml") for n in (1, 2))
    assert one == two
    assert Path("1.kml").read_bytes() == Path("2.kml").read_bytes()
