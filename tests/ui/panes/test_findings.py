"""The list of findings, and the bytes beside it."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QPushButton

from geotre_gui.ui.panes.findings import CLAUSE, FIX, MESSAGE
from tests.ui.audit import lay_out
from tests.ui.hands import LEFT


@pytest.fixture
def said(user):
    user.qtbot.waitUntil(lambda: QApplication.activeWindow() is user.window)
    user.workspace.said.connect((messages := []).append)
    return messages


def press(user, key, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.keyClick(QApplication.focusWidget() or user.window, key, modifier)
    user.wait()


def fix_button(view, row):
    return view.visualRect(view.model().index(row, FIX)).center()


def test_f8_and_ctrl_return_mend_one_finding_after_another(user, said):
    user.open("sensrb/fault-field-of-view.tre")
    press(user, Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier)
    assert "No finding is selected" in said[-1] and not user.session.modified
    for angle in ("16.389°", "21.737°"):
        press(user, Qt.Key.Key_F8)
        assert said[-1] == f"Ctrl+Return: Set it to {angle}"
        press(user, Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier)
        assert said[-1].startswith(f"Done: Set it to {angle}")
    assert user.errors() == []


def test_shift_f8_goes_back_and_another_file_starts_at_its_top(user, said):
    user.open("sensrb/fault-field-of-view.tre")
    press(user, Qt.Key.Key_F8, Qt.KeyboardModifier.ShiftModifier)
    assert user.window.findings.selected == user.session.findings[-1]
    user.open("sensrb/fault-latitude.tre")
    press(user, Qt.Key.Key_F8)
    assert user.window.findings.selected == user.session.findings[0]


def test_a_fix_in_the_list_shows_what_it_changed(user):
    view = user.window.findings
    user.open("sensrb/fault-quaternion.tre")
    QTest.mouseClick(view.viewport(), LEFT, pos=fix_button(view, 0))
    assert user.workspace.selection.page == "09 Quaternion"
    user.open("rsm/fault-no-index.ntf")
    QTest.mouseClick(view.viewport(), LEFT, pos=fix_button(view, 0))
    assert user.workspace.entry.tag == "RSMPIA"


def test_a_fix_on_the_page_says_so_and_leaves_no_other_field_to_be_typed_over(user, said):
    user.open("sensrb/fault-quaternion.tre")
    press(user, Qt.Key.Key_F8)
    button = next(each for each in user.window.forms.findChildren(QPushButton) if each.text() == "Scale it to length 1")
    button.setFocus()
    press(user, Qt.Key.Key_Space)
    assert said[-1].startswith("Done: Scale it") and user.errors() == []
    assert not isinstance(QApplication.focusWidget(), QLineEdit)


def test_a_double_click_does_not_apply_the_fix_that_moves_up(user):
    user.open("sensrb/fault-content-level.tre")
    view = user.window.findings
    QTest.mouseClick(view.viewport(), LEFT, pos=fix_button(view, 0))
    user.wait()
    QTest.mouseDClick(view.viewport(), LEFT, pos=fix_button(view, 0))
    QTest.mouseRelease(view.viewport(), LEFT, pos=fix_button(view, 0))
    assert user.session.history.count() == 1


def test_no_message_in_sight_is_cut_short_when_the_scroll_bar_takes_room(user):
    user.open("sensrb/fault-quaternion.tre")
    view = user.window.findings
    for width in range(1200, 1400, 25):
        user.window.resize(width, 768)
        lay_out()
        shown = (row for row in range(4) if view.rowViewportPosition(row) < view.viewport().height())
        assert all(view.rowHeight(row) >= view.sizeHintForRow(row) for row in shown)


def test_a_narrow_list_gives_its_room_to_the_messages(user):
    user.open("sensrb/fault-field-of-view.tre")
    view = user.window.findings
    for width, narrow in ((960, True), (1366, False)):
        user.window.setFixedSize(width, 740)
        lay_out()
        assert view.isColumnHidden(CLAUSE) == narrow and view.columnWidth(MESSAGE) > 0.3 * view.width()


def test_the_bytes_of_a_short_record_open_where_the_reading_stops(user):
    user.window.workbench.bring_up("bytes")
    user.open("sensrb/fault-short.ntf")
    lay_out()
    view = user.window.bytes
    assert view.viewport().rect().contains(view.position_of(489))
