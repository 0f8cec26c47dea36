import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QMessageBox

import geotre_gui
from geotre_gui.ui.commands import export
from geotre_gui.ui.commands.clipboard import as_mime, copied_records
from geotre_gui.ui.commands.dragging import RecordDrag
from geotre_gui.ui.examples import examples
from geotre_gui.ui.session import Selection
from tests.support.samples import CASES

SAMPLE = "sensrb/standard-sample.tre"


def answer(window, text):
    box = next(box for box in window.findChildren(QMessageBox) if box.isVisible())
    next(button for button in box.buttons() if text in button.text()).click()


def test_one_click_on_the_start_page_shows_a_footprint(user):
    user.window.start_page.findChild(QAbstractButton, "sensrb-nadir").click()
    user.wait()
    assert user.window.pictures.map.scene.figures[0].footprint


def test_only_the_example_of_mistakes_has_errors():
    wrong = [each.file for each in examples() if any(f.severity == "error" for f in each.open().findings())]
    assert wrong == ["mistakes.tre"]


def test_a_click_on_a_byte_goes_to_its_field(user):
    user.open(SAMPLE)
    view, cell = user.window.bytes, user.session.document.cell("SENSRB.FOCAL_LENGTH")
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.position_of(cell.offset + 1))
    assert (user.workspace.address, user.workspace.selection.page) == (cell.address, "02 Sensor array")


def test_finding_a_field(user, qtbot):
    user.open(SAMPLE)
    QTest.keyClicks(user.window.forms.search, "focal len")
    QTest.keyClick(user.window.forms.search, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: str(user.workspace.address) == "FOCAL_LENGTH")


def test_records_are_copied_between_files_but_not_under_a_lower_marking(user):
    user.open("sensrb/many-modules.ntf")
    user.type("FILE.FSCLAS", "S")
    assert user.window.banner.text() == "SECRET"
    user.window.reveal("SENSRB")
    user.trigger("copy")
    user.open(SAMPLE)
    user.trigger("paste")
    assert len(user.session.contents.entries) == 1
    answer(user.window, "Paste unmarked")
    assert len(user.session.contents.entries) == 2
    user.trigger("remove")
    assert len(user.session.contents.entries) == 1


def test_saving_errors_and_closing_unsaved_work_ask_first(user, tmp_path, qtbot):
    path = Path(shutil.copy(CASES / SAMPLE, tmp_path))
    user.workspace.open_files([path])
    user.type("SENSRB.SENSOR_ANGLE_2", "-98")
    assert not user.window.close()
    answer(user.window, "Save")
    assert path.read_bytes() == (CASES / SAMPLE).read_bytes()
    answer(user.window, "Save anyway")
    assert b"98" in path.read_bytes() and path.read_bytes() != (CASES / SAMPLE).read_bytes()
    qtbot.waitUntil(lambda: not user.window.isVisible())


def test_export_and_a_desktop_without_google_earth(user, tmp_path, monkeypatch):
    user.open(SAMPLE)
    export.export(user.window, user.session, tmp_path / "out.kml")
    assert "<name>Footprint" in (tmp_path / "out.kml").read_text("utf-8")
    monkeypatch.setattr(export, "hand_to_desktop", lambda path: False)
    monkeypatch.setattr(export.tempfile, "tempdir", str(tmp_path))
    user.trigger("earth")
    assert "No program here opens KMZ" in user.window.message_bar.label.text()


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")
def test_a_real_x_window_takes_typing():
    script = f"""
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from geotre_gui.ui import open_window
window = open_window([{str(CASES / SAMPLE)!r}])
assert QTest.qWaitForWindowExposed(window)
QTest.keyClicks(window.reveal("SENSRB.FOCAL_LENGTH"), "50mm")
print(QApplication.platformName(), window.session.document.get("SENSRB.FOCAL_LENGTH"))
"""
    environment = os.environ | {"QT_QPA_PLATFORM": "xcb", "PYTHONPATH": str(Path(__file__).parents[2])}
    command = ["xvfb-run", "-a", sys.executable, "-c", script]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout.split()) == (0, ["xcb", "5.0"]), done.stderr


def test_the_title_loses_its_star_when_undo_returns_to_what_was_saved(user):
    user.open(SAMPLE)
    user.type("SENSRB.FOCAL_LENGTH", "4")
    assert user.window.isWindowModified()
    user.trigger("undo")
    assert not user.window.isWindowModified() and "•" not in user.window.tree.topLevelItem(0).text(0)


def test_a_dragged_record_moves_among_its_neighbours_and_is_copied_to_another_file(user):
    user.open(SAMPLE)
    other = user.session
    user.open("sensrb/several-tres.ntf")
    session, drag = user.session, user.window.findChild(RecordDrag)
    first, second, third, *rest = session.contents.tagged("SENSRB")
    copied = copied_records(as_mime(session.contents, [first.record]))
    drag.drop(copied, Selection(session, third.id), (session, [first]))
    assert [each.id for each in session.contents.tagged("SENSRB")] == [e.id for e in (second, third, first, *rest)]
    drag.drop(copied, Selection(other, other.contents.entries[0].id), (session, [first]))
    assert other.contents.entries[1].record.data == first.record.data
    assert len(session.contents.tagged("SENSRB")) == 3 + len(rest)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # Older Qt has only this way to make the event.
def test_a_file_dropped_on_the_tree_opens(user):
    user.open(SAMPLE)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(CASES / "sensrb/pole.ntf"))])
    about = QPoint(20, 5), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for event in (QDragEnterEvent(*about), QDropEvent(*about)):
        QApplication.sendEvent(user.window.tree.viewport(), event)
    assert [session.name for session in user.workspace.sessions] == ["standard-sample.tre", "pole.ntf"]


def test_reloading_reads_the_file_again_and_asks_before_edits_are_lost(user, tmp_path):
    path = Path(shutil.copy(CASES / SAMPLE, tmp_path))
    user.workspace.open_files([path])
    user.type("SENSRB.FOCAL_LENGTH", "4")
    theirs = geotre_gui.load(path)
    theirs.set("SENSRB.FOCAL_LENGTH", 9)
    theirs.save(path)
    user.trigger("reload")
    assert user.get("SENSRB.FOCAL_LENGTH") == 4
    answer(user.window, "Discard and reload")
    assert (user.get("SENSRB.FOCAL_LENGTH"), user.workspace.selection.page) == (9, "02 Sensor array")
    assert len(user.workspace.sessions) == 1


def test_next_finding_goes_on_from_one_that_was_mended(user):
    user.open(SAMPLE)
    for name in ("SENSOR_ANGLE_1", "SENSOR_ANGLE_2", "SENSOR_ANGLE_3"):
        user.type(f"SENSRB.{name}", "999")
    user.trigger("next")
    user.trigger("next")
    QTest.keyClicks(user.window.focusWidget(), "-20")
    user.wait()
    user.trigger("next")
    assert user.window.focusWidget().objectName() == "SENSOR_ANGLE_3"


def test_keys_turn_the_pages_and_go_round_the_panes(user):
    user.open(SAMPLE)
    user.window.reveal("SENSRB.REFERENCE_TIME")
    user.trigger("next_page")
    assert user.window.focusWidget().objectName() == "LATITUDE_OR_X"
    visited = []
    for _ in range(5):
        user.trigger("next_pane")
        visited.append(user.window.focusWidget().objectName())
    assert visited == ["map", "attitude", "findings", "tree", "LATITUDE_OR_X"]


def test_resetting_the_layout_brings_back_closed_panes_but_not_those_for_other_files(user):
    user.open(SAMPLE)
    docks = user.window.workbench.docks
    docks["map"].close()
    docks["bytes"].close()
    user.trigger("reset_layout")
    assert [docks[name].isHidden() for name in ("map", "bytes", "packets")] == [False, False, True]


def test_nothing_of_a_closed_file_stays_in_sight(user):
    user.open("rsm/geodetic.ntf")
    user.workspace.said.emit("News of the first")
    assert user.window.status.currentMessage() and user.window.pictures.map.ground_height
    user.trigger("close")
    user.open("glas/fault-link.ntf")
    assert not (user.window.status.currentMessage() or user.window.pictures.map.ground_height)
