import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest

import geotre_gui
from geotre_gui.standards.misb.families import ST1107
from geotre_gui.ui.commands import export, saving
from geotre_gui.ui.forms.field_row import FieldRow
from geotre_gui.ui.forms.grid import GridBlock
from geotre_gui.ui.forms.ticks import TicksBlock
from geotre_gui.ui.session import Selection
from geotre_gui.ui.session.pages import pages_of
from geotre_gui.ui.tools.stream import StreamTools
from geotre_gui.ui.tools.stream.range_dialog import RangeDialog
from tests.support import packets
from tests.support.kml import footprints
from tests.support.samples import CASES, public_file


def pane(user):
    return user.window.findChild(StreamTools).pane


def open_bytes(user, path, data):
    path.write_bytes(data)
    user.workspace.open_files([path])
    user.wait()


def click_row(user, row, modifier=Qt.KeyboardModifier.NoModifier):
    table = pane(user).table
    table.scrollTo(index := table.packets.index(row, 0))
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, modifier, table.visualRect(index).center())
    user.wait()


def test_an_angle_typed_in_degrees_is_saved_with_a_good_crc(user, tmp_path):
    user.open("klv/stream.klv")
    editor = user.type("ST1107#4.7", "45")
    assert isinstance(editor.parent(), FieldRow)
    assert editor.parent().meaning.text() == "Packed as 10000000 = 45°"
    user.window.save_as(tmp_path / "a.klv")
    before, after = (CASES / "klv/stream.klv").read_bytes(), (tmp_path / "a.klv").read_bytes()
    assert (after[:384], after[512:]) == (before[:384], before[512:])
    assert packets.has_good_crc(after[384:512])
    assert geotre_gui.load(tmp_path / "a.klv").get("ST1107#4.7") == 0.25
    user.trigger("undo")
    assert b"".join(user.session.contents.pieces()) == before


def test_a_value_that_does_not_fit_is_a_finding_and_is_not_stored(user):
    user.start("klv-frame")
    before = user.get("ST1107.8")
    user.type("ST1107.8", "-200")
    assert user.get("ST1107.8") == before
    assert "outside" in user.errors()[0][1]


def test_position_as_latitude_and_sigmas_as_a_matrix(user):
    user.start("klv-frame")
    user.window.reveal("ST1107.1")
    QTest.keyClicks(user.window.forms.page.findChild(GridBlock).sheet.go_to(0, 0, True), "38 30 N")
    user.wait()
    assert user.session.outcome.scene.figures[0].view.place.lat == pytest.approx(38.5, abs=1e-8)
    user.type("ST1107.CORRELATION[1][2]", "0.25")
    user.type("ST1107.SIGMA[1][4]", "0.18")
    sigmas, correlations = user.workspace.entry.record.packs[0].values()
    assert (sigmas[3], correlations[2, 0]) == pytest.approx((0.001, 0.25))


def test_an_absent_item_is_added_by_its_tick(user):
    user.start("klv-frame")
    user.workspace.select(Selection(user.session, 1, "Boresight"))
    user.window.forms.page.findChild(TicksBlock).list.item(3).setCheckState(Qt.CheckState.Checked)
    user.type("ST1107.16", "9")
    assert user.get("ST1107.16") == pytest.approx(0.05)


def test_table_timeline_plot_and_form_stay_on_one_packet(user):
    user.start("klv-orbit")
    table, timeline, plot = pane(user).table, pane(user).timeline, pane(user).plot
    assert table.packets.rowCount() == 300
    assert user.window.tree.topLevelItem(0).childCount() == 1
    user.window.reveal("ST1107.7")
    pane(user).plotted.setCurrentText("Heading (°)")
    assert plot.curves[0][1][[75, 150]] == pytest.approx([90, 180], abs=0.01)
    for move, position in (
        (lambda: click_row(user, 5), 5),
        (lambda: timeline.slider.setValue(75), 75),
        (lambda: plot.point_at(30.03), 150),
    ):
        move()
        user.wait()
        assert (table.currentIndex().row(), timeline.number.value() - 1) == (position, position)
        assert plot.line.value() == pytest.approx(position / 5)
        assert user.workspace.selection == Selection(user.session, position + 1, "Orientation")
        assert user.window.pictures.attitude.scene.figures[0].view.azimuth == pytest.approx(position * 1.2, abs=0.01)


def play_to_the_end(user):
    seen = set()
    user.workspace.surveyed.connect(lambda: seen.add(user.session.outcome.scene.figures[0].view.place))
    user.trigger("play")
    user.qtbot.waitUntil(lambda: not pane(user).timeline.play.isChecked(), timeout=60_000)
    user.wait()
    return seen


def test_a_flight_plays_to_its_end_on_a_map_that_holds_still(user):
    user.start("klv-orbit")
    view = user.window.pictures.map.projection
    pane(user).timeline.speed.setCurrentText("60×")
    assert play_to_the_end(user)
    assert user.session.outcome.image.number == 300
    assert user.window.pictures.map.projection == view


def test_a_real_video_opens_with_all_its_packets_and_plays(user):
    user.workspace.open_files([public_file("klv/h264_klv.ts")])
    user.wait()
    assert pane(user).table.packets.rowCount() == 30
    assert play_to_the_end(user)
    assert user.session.outcome.image.number == 30
    for page in pages_of(user.workspace.entry.record):
        user.workspace.select(Selection(user.session, 30, page.title))
        assert user.window.forms.page.title == page.title


def test_a_packet_without_a_geometry_says_what_is_missing(user, tmp_path):
    open_bytes(user, tmp_path / "a.klv", packets.flying(0, without=[13, 14]) + packets.flying(1))
    assert user.session.outcome.image.number == 2
    click_row(user, 0)
    assert "lacks Latitude (tag 13) and Longitude (tag 14)" in user.session.outcome.problem
    assert user.window.pictures.map.scene is None
    assert pane(user).table.packets.text(0, 0) == "ST0601: no geometry"


def test_an_edit_of_the_selected_packets_is_one_step(user):
    user.start("klv-orbit")
    user.window.reveal("ST1107.21")
    click_row(user, 2)
    click_row(user, 5, Qt.KeyboardModifier.ShiftModifier)
    user.trigger("edit_range")
    dialog = user.window.findChild(RangeDialog)
    assert (dialog.first.value(), dialog.last.value()) == (3, 6)
    dialog.item.setCurrentText("Focal length (tag 21)")
    QTest.keyClicks(dialog.value, "-5\r")
    assert dialog.isVisible()
    assert "outside" in dialog.problem.text()
    dialog.value.clear()
    QTest.keyClicks(dialog.value, "5 cm\r")
    assert list(user.session.contents.column(ST1107, 21)[:8]) == [25, 25, 50, 50, 50, 50, 25, 25]
    user.trigger("undo")
    assert not user.session.modified


def test_packets_are_removed_duplicated_and_moved(user):
    user.open("klv/stream.klv")
    stamps = user.session.contents.column(ST1107, 43)
    click_row(user, 1)
    click_row(user, 2, Qt.KeyboardModifier.ShiftModifier)
    pane(user).remove_chosen()
    user.trigger("duplicate")
    user.trigger("move_down")
    assert np.array_equal(user.session.contents.column(ST1107, 43), stamps[[0, 3, 4, 3]])
    user.trigger("remove")
    assert pane(user).table.currentIndex().row() == 2


def test_a_video_takes_its_image_size_and_is_saved_and_exported_as_a_flight(user, tmp_path, monkeypatch):
    flight = [packets.flying(number) for number in range(5)]
    open_bytes(user, tmp_path / "video.ts", packets.video_of(flight))
    size = pane(user).image_size
    assert (size.rows.value(), size.assumed.isHidden()) == (1440, False)
    size.rows.setValue(480)
    size.cols.setValue(640)
    user.wait()
    assert (user.session.outcome.model.rows, user.session.outcome.model.cols) == (480, 640)
    export.export(user.window, user.session, tmp_path / "a.kml")
    assert len(footprints(tmp_path / "a.kml")) == 5
    monkeypatch.setattr(saving, "choose_output", lambda parent, title, suggestion, kinds: suggestion)
    user.trigger("save")
    assert (tmp_path / "video.klv").read_bytes() == b"".join(flight)


def test_the_packets_go_from_sight_with_their_file(user):
    user.start("klv-orbit")
    dock = user.window.findChild(StreamTools).dock
    user.qtbot.waitUntil(dock.isVisible)
    user.start("sensrb-nadir")
    user.qtbot.waitUntil(dock.isHidden)
    assert pane(user).timeline.isHidden()
    assert not user.window.findChild(QAction, "edit_range").isEnabled()
