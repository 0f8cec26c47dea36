import shutil

import pytest

from geotre_gui import load
from tests.support.rasters import picture
from tests.support.samples import CASES
from tests.ui.hands import answer_file_dialog, dialog_named, fill, press_enter


def choose(user, path):
    answer_file_dialog(path)
    user.trigger("attach")
    return dialog_named(user, "attach_dialog")


@pytest.mark.parametrize(("twins", "count"), [("Are replaced", 1), ("Stay", 2)])
def test_a_nitf_file_gets_an_edit_that_is_written_only_by_saving(user, tmp_path, twins, count):
    path = shutil.copy(CASES / "sensrb/euler-2.ntf", tmp_path / "a.ntf")
    user.open("sensrb/euler-1.ntf")
    latitude, data = user.get("SENSRB.LATITUDE_OR_X"), path.read_bytes()
    dialog = choose(user, path)
    fill(user, dialog, {"Its records of the same kind": twins})
    press_enter(user, dialog)
    assert user.session.name == "a.ntf" and user.session.history.count() == 1 and path.read_bytes() == data
    user.window.save_as(path)
    assert len(load(path).contents.tagged("SENSRB")) == count
    assert load(path).get(f"SENSRB#{count}.LATITUDE_OR_X") == latitude


def test_another_size_is_pointed_out_and_the_picture_is_never_written_over(user, tmp_path, monkeypatch):
    picture(path := tmp_path / "a.png")
    user.open("sensrb/euler-1.ntf")
    dialog, data = choose(user, path), path.read_bytes()
    assert "The sizes disagree" in dialog.remarks.text()
    monkeypatch.setattr("geotre_gui.ui.tools.attach.dialog.choose_output", lambda *_: path)
    press_enter(user, dialog)
    assert "would not be a NITF" in dialog.status.text() and path.read_bytes() == data


def test_packets_are_refused_before_an_image_is_asked_for(user):
    user.open("klv/plain.klv")
    user.trigger("attach")
    assert "derive SENSRB or GFM" in user.window.message_bar.label.text()
