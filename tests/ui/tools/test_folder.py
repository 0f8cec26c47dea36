import shutil

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolButton

import geotre_gui
from geotre_gui.ui import file_dialogs
from geotre_gui.ui.tools.folder import pane as module
from tests.support.disagreeing import FRAME, moved_north
from tests.support.samples import CASES

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def flight(tmp_path):
    folder = tmp_path / "flight"
    folder.mkdir()
    for number in range(3):
        moved_north(geotre_gui.load(FRAME), 3000 * number).save(folder / f"{number}.ntf")
    (folder / "broken.ntf").write_bytes(b"nothing")
    (folder / "notes.txt").write_text("Flown on Monday")
    return folder


def opened(user, folder):
    user.open(folder)
    pane = user.window.findChild(module.FolderPane)
    user.qtbot.waitUntil(lambda: not pane.visibleRegion().isEmpty())
    return pane


def column(pane, number):
    model = pane.table.model()
    return [model.index(row, number).data() for row in range(model.rowCount())]


def click_row(user, pane, row):
    QTest.mouseClick(pane.table.viewport(), LEFT, pos=pane.table.visualRect(pane.table.model().index(row, 0)).center())
    user.wait()


def press(pane, text):
    next(button for button in pane.findChildren(QToolButton) if button.text() == text).click()


def test_the_table_lists_sorts_and_opens(user, flight):
    pane = opened(user, flight)
    assert column(pane, 1) == ["SENSRB"] * 3 + ["Cannot be read"]
    assert len(pane.map.near.scene.figures) == 3 and "1 file of other kinds" in pane.summary.text()
    header = pane.table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(2) + 15, 8))
    assert column(pane, 0) == ["broken.ntf", "0.ntf", "1.ntf", "2.ntf"]
    click_row(user, pane, 2)
    assert [session.name for session in user.workspace.sessions] == ["1.ntf"]
    click_row(user, pane, 0)
    assert "broken.ntf" in user.window.message_bar.label.text()


def test_an_edited_file_stays_open_and_its_row_follows_a_save(user, flight):
    pane = opened(user, flight)
    user.type("SENSRB.SENSOR_ANGLE_2", "-98")
    user.window.save_as(flight / "0.ntf")
    user.wait()
    assert column(pane, 2)[0] == "1"
    click_row(user, pane, 1)
    assert [session.name for session in user.workspace.sessions] == ["0.ntf", "1.ntf"]


def test_a_click_on_a_footprint_opens_its_file(user, flight):
    pane = opened(user, flight)
    lat, lon, _ = geotre_gui.load(flight / "2.ntf").model().to_ground(240, 320)
    view = pane.map.near
    QTest.mouseClick(view, LEFT, pos=QPoint(*view.projection.pixels(lat, lon).round().astype(int)))
    assert (user.session.name, pane.table.currentIndex().row()) == ("2.ntf", 2)


def test_footprints_round_the_world_are_all_in_sight(user, flight):
    shutil.copy(CASES / "sensrb/antimeridian.ntf", flight)
    pane = opened(user, flight)
    world = pane.map.world
    assert world.isVisible()
    at = world.sheet.pixels(world.footprints.middles)[3].astype(int).clip(1, world.width() - 2)
    QTest.mouseClick(world, LEFT, pos=QPoint(*at))
    assert user.session.name == "antimeridian.ntf"


def test_report_and_export_of_the_folder(user, flight, tmp_path, monkeypatch):
    pane = opened(user, flight)
    monkeypatch.setattr(file_dialogs, "choose_output", lambda _parent, _title, suggestion, _kinds: suggestion)
    press(pane, "Report…")
    press(pane, "Export…")
    assert "broken.ntf" in (tmp_path / "flight.html").read_text("utf-8")
    assert (tmp_path / "flight.kml").read_text("utf-8").count("<name>Footprint of") == 3


def test_the_report_of_a_file_has_its_edits_and_marking(user, tmp_path, monkeypatch):
    user.open(FRAME)
    user.type("SENSRB.SENSOR_ANGLE_2", "-98")
    monkeypatch.setattr(file_dialogs, "choose_output", lambda *_: tmp_path / "r.html")
    user.trigger("report")
    text = (tmp_path / "r.html").read_text("utf-8")
    assert all(part in text for part in ("with unsaved edits", "SENSRB.SENSOR_ANGLE_2", ">UNCLASSIFIED<", "<svg"))


def test_a_folder_with_nothing_to_read_says_so(user, tmp_path):
    user.open(tmp_path)
    assert "nothing that GeoTRE reads" in user.window.message_bar.label.text()
