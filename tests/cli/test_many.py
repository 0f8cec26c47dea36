import sys

import pytest

from tests.support.disagreeing import FRAME
from tests.support.folders import GOOD, mixed_folder


def test_progress_shows_only_on_a_terminal(geotre, tmp_path, monkeypatch):
    folder = mixed_folder(tmp_path)
    assert not geotre("validate", folder).err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    err = geotre("validate", folder).err
    assert f"1 of {GOOD + 3} files" in err and "\n" not in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["validate", "."], "no files"),
        (["validate", FRAME, "--jobs", 0], "--jobs"),
        (["validate", FRAME, "--report", "a.ntf"], ".html"),
        (["validate", FRAME, "--report", "nowhere/a.html"], "no such folder"),
    ],
)
def test_refusals(geotre, words, cause):
    status, out, err = geotre(*words)
    assert (status, out) == (2, "") and cause in err
