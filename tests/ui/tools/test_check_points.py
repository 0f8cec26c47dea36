import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLineEdit

from geotre_gui.ui import file_dialogs
from geotre_gui.ui.tools.check_points import pane as module
from geotre_gui.ui.views.image.view import ImageView
from tests.support.disagreeing import FRAME


@pytest.fixture
def pane(user, qtbot):
    user.open(FRAME)
    user.trigger("check_points")
    pane = user.window.findChild(module.CheckPointsPane)
    qtbot.waitUntil(lambda: not pane.visibleRegion().isEmpty())
    return pane


def paste_mirrored(user, pane):
    rows, cols = [10, 20, 400, 300], [30, 600, 500, 100]
    lat, lon, _ = user.session.document.model().to_ground(rows, cols)
    lines = (f"{r}\t{640 - c}\t{a}\t{b}" for r, c, a, b in zip(rows, cols, lat, lon, strict=True))
    QGuiApplication.clipboard().setText("\n".join(["row\tcol\tlat\tlon", *lines]))
    pane.buttons["paste"].click()
    user.wait()


def type_into(user, pane, row, column, text):
    pane.table.setCurrentIndex(pane.rows.index(row, column))
    pane.table.edit(pane.table.currentIndex())
    editor = next(each for each in pane.table.findChildren(QLineEdit) if each.isVisible())
    QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    user.qtbot.waitUntil(lambda: pane.table.state() != pane.table.State.EditingState)
    user.wait()


def test_pasted_points_get_residuals_arrows_and_a_cause(user, pane):
    paste_mirrored(user, pane)
    assert pane.rows.index(0, 6).data() == "−580.00"
    assert "over 4 points" in pane.summary.text() and "flipped left to right" in pane.causes.text()
    assert [shape.layer for shape in user.window.pictures.map.scene.figures[0].shapes].count("Residuals") == 4
    before = pane.summary.text()
    user.type("SENSRB.FOCAL_LENGTH", "5")
    assert pane.summary.text() != before


def test_each_file_keeps_its_own_points(user, pane):
    paste_mirrored(user, pane)
    user.open("sensrb/euler-2.ntf")
    assert not pane.rows.rowCount() and not pane.summary.text()
    user.open(FRAME)
    assert "over 4 points" in pane.summary.text()
    pane.table.selectRow(1)
    pane.buttons["remove"].click()
    user.wait()
    assert "over 3 points" in pane.summary.text()


def test_a_point_is_clicked_on_the_map_and_typed(user, pane):
    view = user.window.pictures.map
    lat, lon, _ = user.session.document.model().to_ground(100, 200)
    pane.buttons["find"].click()
    QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=QPoint(*view.projection.pixels(lat, lon).round().astype(int)))
    assert "click point 1 in the image" in pane.hint.text()
    type_into(user, pane, 0, 0, "100")
    type_into(user, pane, 0, 1, "200")
    assert pane.rows.results[0, -1] < view.projection.metres_per_pixel
    type_into(user, pane, 0, 4, "100ft")
    assert pane.rows.index(0, 4).data() == "30.48"
    type_into(user, pane, 0, 2, "95")
    assert "Latitude of point 1" in user.window.message_bar.label.text()
    assert pane.rows.points[0, 2] == pytest.approx(lat, abs=1e-3)


def test_a_point_is_clicked_in_the_image_and_on_the_map(user, pane, qtbot):
    image, view = user.window.findChild(ImageView), user.window.pictures.map
    pane.buttons["find"].click()
    qtbot.waitUntil(lambda: not image.visibleRegion().isEmpty())
    lat, lon, _ = user.session.document.model().to_ground(100, 200)
    for widget, at in ((image, image.frame.on_screen(100, 200)), (view, view.projection.pixels(lat, lon))):
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=QPoint(*at.round().astype(int)))
        user.wait()
    assert pane.rows.points[0, :2] == pytest.approx([100, 200], abs=3)
    assert pane.rows.results[0, -1] < 15 and "over 1 point." in pane.summary.text()


def test_points_are_saved_and_loaded(user, pane, tmp_path, monkeypatch):
    paste_mirrored(user, pane)
    path = tmp_path / "p.csv"
    monkeypatch.setattr(file_dialogs, "choose_output", lambda *_: path)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    pane.buttons["save"].click()
    assert path.read_text().startswith("# UNCLASSIFIED\nrow,col,lat,lon,height,d_row")
    pane.buttons["import"].click()
    assert pane.rows.points[4:] == pytest.approx(pane.rows.points[:4], nan_ok=True)
    path.write_text("row,col,lat,lon\n1,2,north,4\n")
    pane.buttons["import"].click()
    assert "line 2" in user.window.message_bar.label.text() and pane.rows.rowCount() == 8


def test_del_removes_points_only_in_their_table(user, pane):
    user.qtbot.waitUntil(user.window.isActiveWindow)
    paste_mirrored(user, pane)
    pane.table.setCurrentIndex(pane.rows.index(0, 0))
    for focused, left in ((user.window.findings, 4), (pane.table, 3)):
        focused.setFocus()
        QTest.keyClick(focused, Qt.Key.Key_Delete)
        assert len(pane.rows.points) == left


def test_results_that_arrive_leave_a_cell_that_is_being_typed_alone(user, pane):
    paste_mirrored(user, pane)
    pane.table.edit(pane.rows.index(0, 0))
    editor = pane.table.findChild(QLineEdit)
    QTest.keyClicks(editor, "123")
    user.session.survey_again()
    user.wait()
    assert editor.text() == "123"


def test_opening_the_pane_takes_the_keyboard_from_the_form(user, pane):
    user.window.reveal("SENSRB.FOCAL_LENGTH")
    user.trigger("check_points")
    assert user.window.focusWidget() is pane.table
