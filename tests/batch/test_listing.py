import json
import os
import shutil
from pathlib import Path

import pytest

from tests.support.disagreeing import FRAME


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs POSIX")
def test_pipes_and_loops_of_links_do_not_hold_it_up(geotre, tmp_path):
    shutil.copy(FRAME, "a.ntf")
    os.mkfifo("pipe")
    Path("loop").symlink_to(tmp_path)
    assert json.loads(geotre("validate", ".", "--json").out)["files"] == 1
