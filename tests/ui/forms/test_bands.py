"""A table that is wider than the form."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from geotre_gui.ui.forms.bands import split, stretched
from geotre_gui.ui.forms.grid import GridBlock
from tests.ui.audit import lay_out

Key, Mod = Qt.Key, Qt.KeyboardModifier


@given(st.lists(st.integers(20, 300), min_size=1, max_size=40), st.integers(100, 700))
def test_bands_hold_every_column_once_and_fill_the_room(needs, room):
    spans = split(needs, room)
    assert [column for span in spans for column in span] == list(range(len(needs)))
    for span in spans:
        own = needs[span.start : span.stop]
        assert sum(stretched(own, room)) == room
        assert len(span) == 1 or sum(own) <= room


def test_bands_are_as_even_as_they_can_be():
    assert split([100] * 4, 350) == [range(2), range(2, 4)]


@pytest.fixture
def basis(user):
    """Four rows of six long numbers, two at a time."""
    user.window.setFixedSize(960, 512)
    user.open("rsm/adjusted-b-basis.ntf")
    user.window.reveal("RSMAPB.AEL[1]")
    block = user.window.forms.page.findChild(GridBlock)
    block.sheet.close_editor()
    block.sheet.setFocus()
    lay_out()
    return block


def in_sight(block):
    sheet = block.sheet
    return list(range(sheet.columnAt(0), sheet.columnAt(sheet.viewport().width() - 1) + 1))


def test_the_pager_follows_the_keys(basis):
    sheet = basis.sheet
    assert in_sight(basis) == [0, 1] and basis.pager.box.currentText().startswith("Columns 1–2 of 6")
    for _ in range(2):
        QTest.keyClick(sheet, Key.Key_Right)
    assert in_sight(basis) == [2, 3] and basis.pager.index == 1
    QTest.keyClick(sheet, Key.Key_PageDown, Mod.AltModifier)
    assert in_sight(basis) == [4, 5] and sheet.currentIndex().column() == 4
    QTest.keyClick(sheet, Key.Key_Home)
    assert in_sight(basis) == [0, 1]


def test_tab_goes_on_typing_in_the_next_band(user, basis):
    QTest.keyClick(user.type("RSMAPB.AEL[2]", "0.25"), Key.Key_Tab)
    QTest.keyClicks(user.window.focusWidget(), "0.5")
    assert (user.get("RSMAPB.AEL[2]"), user.get("RSMAPB.AEL[3]")) == (0.25, 0.5) and 2 in in_sight(basis)


def test_a_field_is_revealed_in_its_band_and_stays_through_undo_and_resizing(user, basis):
    before = user.get("RSMAPB.AEL[12]")
    user.type("RSMAPB.AEL[12]", "0.125")
    user.trigger("undo")
    assert in_sight(basis) == [4, 5] and float(basis.sheet.cells.index(1, 5).data()) == before
    user.window.setFixedSize(1366, 740)
    user.qtbot.waitUntil(lambda: in_sight(basis) == [3, 4, 5])
    user.window.setFixedSize(2600, 740)
    user.qtbot.waitUntil(basis.pager.isHidden)


def test_selecting_copying_and_pasting_reach_across_bands(user, basis):
    sheet, before = basis.sheet, user.workspace.entry.record.array("AEL").reshape(4, 6)

    def copied():
        QTest.keyClick(sheet, Key.Key_C, Mod.ControlModifier)
        return [list(map(float, line.split("\t"))) for line in QGuiApplication.clipboard().text().splitlines()]

    for _ in range(3):
        QTest.keyClick(sheet, Key.Key_Right, Mod.ShiftModifier)
    assert copied() == before[:1, :4].tolist()
    basis.pager.pick(2)
    QTest.mouseClick(sheet.viewport(), Qt.MouseButton.LeftButton, Mod.ShiftModifier, QPoint(10, 30))
    assert copied() == before[:2, :5].tolist()
    QTest.keyClick(sheet, Key.Key_A, Mod.ControlModifier)
    assert copied() == before.tolist()
    QGuiApplication.clipboard().setText("1\t2\t3\t4\t5\t6")
    QTest.keyClick(sheet, Key.Key_V, Mod.ControlModifier)
    assert user.workspace.entry.record.each("AEL")[:6] == [1, 2, 3, 4, 5, 6]


def test_a_finding_out_of_sight_marks_its_band(user, basis):
    user.type("RSMAPB.AEL[6]", "x")
    basis.pager.pick(0)
    assert ["✖" in basis.pager.box.itemText(band) for band in range(3)][1:] == [False, True]
    assert basis.remarks.isVisible()


def test_a_column_widens_for_a_longer_number(user):
    user.window.setFixedSize(960, 512)
    user.start("rsm-adjusted")
    user.type("RSMDCA.DERCOV[2]", "1.23456789012345e-11")
    sheet = user.window.forms.page.findChildren(GridBlock)[-1].sheet
    sheet.close_editor()
    needed = sheet.fontMetrics().horizontalAdvance(sheet.cells.index(0, 1).data())
    user.qtbot.waitUntil(lambda: sheet.columnWidth(1) > needed)
