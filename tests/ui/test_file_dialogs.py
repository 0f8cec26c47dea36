import shutil

import pytest

from tests.support.samples import CASES
from tests.ui.hands import answer_file_dialog


@pytest.mark.parametrize("command", ["report", "export_txt", "export_kml"])
@pytest.mark.parametrize("name", ["open.ntf", "other.ntf"])
def test_an_export_never_replaces_an_image(user, tmp_path, monkeypatch, command, name):
    for each in ("open.ntf", "other.ntf"):
        shutil.copy(CASES / "sensrb/euler-1.ntf", tmp_path / each)
    user.open(tmp_path / "open.ntf")
    monkeypatch.setattr("geotre_gui.ui.file_dialogs.choose_output", lambda *_: tmp_path / name)
    user.trigger(command)
    assert "would be lost" in user.window.message_bar.label.text()
    assert (tmp_path / name).read_bytes() == (CASES / "sensrb/euler-1.ntf").read_bytes()


def test_a_name_without_an_extension_gets_one(user, tmp_path):
    user.start("sensrb-nadir")
    answer_file_dialog(tmp_path / "page")
    user.trigger("report")
    assert (tmp_path / "page.html").read_text().startswith("<!")
