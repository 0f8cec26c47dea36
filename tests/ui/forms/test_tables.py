import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from geotre_gui.ui.forms.exchange import Exchange
from geotre_gui.ui.forms.loop_table import LoopTable
from geotre_gui.ui.forms.plot import PlotBlock


@pytest.fixture
def table(user):
    user.open("sensrb/many-modules.ntf")
    user.window.reveal("SENSRB.P_ROW[1][4]")
    return user.window.forms.page.findChild(LoopTable)


def test_typing_into_a_cell(user, table):
    editor = user.type("SENSRB.P_LATITUDE[1][2]", "95")
    assert editor.hasFocus() and user.get("SENSRB.P_LATITUDE[1][2]") == 95
    assert user.errors()[0][0] == "SENSRB.P_LATITUDE[1][2]"


def test_pasting_skips_headings_converts_units_and_grows_in_one_step(user, table):
    table.exchange.paste("Column\tRow\tElevation (ft)\n1\t2\t100\n3\t4\t200\n")
    assert [user.get(f"SENSRB.{name}[1][5]") for name in ("P_ROW", "P_COLUMN", "P_ELEVATION")] == [4, 3, 60.96]
    assert (user.get("SENSRB.POINT_COUNT[1]"), user.session.history.count()) == (5, 1)


def test_a_paste_that_does_not_fit_changes_nothing(user, table):
    table.exchange.paste("1\t2\n3\t12345678901\n")
    assert "P_COLUMN[1][5]" in user.window.message_bar.label.text()
    assert not user.session.modified


def test_rows_come_and_go_and_survive_a_csv(user, table, tmp_path):
    before = list(user.workspace.entry.record.array("P_LATITUDE", 1))
    table.exchange.export_csv(tmp_path / "points.csv")
    table.remove_rows()
    table.add_row()
    table.add_row()
    assert user.get("SENSRB.POINT_COUNT[1]") == 5
    table.exchange.import_csv(tmp_path / "points.csv")
    assert list(user.workspace.entry.record.array("P_LATITUDE", 1)) == before


@pytest.mark.parametrize("template", ["rsm-adjusted", "rsm-grid", "glas-scanner", "klv-frame"])
def test_a_field_of_every_page_and_panel_has_an_editor(user, template):
    from geotre_gui.contents.paths import path_of
    from geotre_gui.ui.session.pages import page_of

    user.start(template)
    contents = user.session.contents
    for entry in user.session.listed_entries:
        last = {page_of(entry.record, cell.address).title: cell for cell in entry.record.cells() if cell.width}
        for cell in last.values() if entry.record.layout.role != "header" else ():
            editor = user.window.reveal(path_of(contents, entry, cell.address))
            assert isinstance(editor, QWidget) and editor.isVisible() and editor.accessibleName()
            assert user.window.bytes.highlighted == range(cell.offset, cell.offset + cell.width)
    assert not user.session.modified


def test_a_csv_keeps_the_marking_and_reads_back(user, table, tmp_path):
    user.type("FILE.FSCLAS", "S")
    user.window.reveal("SENSRB.P_ROW[1][1]")
    exchange, before = user.window.forms.page.findChild(LoopTable).exchange, user.workspace.entry.record
    exchange.export_csv(tmp_path / "points.csv")
    assert "SECRET" in (tmp_path / "points.csv").read_text("utf-8").splitlines()[0]
    exchange.import_csv(tmp_path / "points.csv")
    assert not user.window.message_bar.isVisible()
    assert user.workspace.entry.record.each("P_LATITUDE", 1) == before.each("P_LATITUDE", 1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_csv_may_have_a_title_semicolons_and_decimal_commas(user, table, tmp_path, encoding):
    text = "Points à vérifier;\r\n\r\nROW;column\r\n1,5;2\r\n\r\n3;4,25\r\n"
    (tmp_path / "points.csv").write_bytes(text.encode(encoding))
    table.exchange.import_csv(tmp_path / "points.csv")
    record = user.workspace.entry.record
    assert (record.each("P_ROW", 1), record.each("P_COLUMN", 1)) == ([1.5, 3], [2, 4.25])


def test_a_matrix_goes_out_and_comes_back_as_csv(user, tmp_path):
    user.start("rsm-adjusted")
    user.window.reveal("RSMPCA.RNPCF[1]")
    exchange, before = user.window.forms.page.findChild(Exchange), user.get("RSMPCA.RNPCF[1]")
    exchange.export_csv(tmp_path / "terms.csv")
    user.type("RSMPCA.RNPCF[1]", "5")
    exchange.import_csv(tmp_path / "terms.csv")
    assert user.get("RSMPCA.RNPCF[1]") == before


def test_a_cell_shows_what_an_undo_brought_back(user, table):
    cells, before = table.sheet.cells, table.sheet.cells.index(1, 0).data()
    user.type("SENSRB.P_ROW[1][2]", "77")
    assert cells.index(1, 0).data() == "77"
    user.trigger("undo")
    assert cells.index(1, 0).data() == before


def test_a_plot_follows_the_typing_and_shares_its_cursor_with_the_table(user, qtbot):
    user.start("glas-scanner")
    user.window.reveal("CSEPHB.EPHEM_X[20]")
    page = user.window.forms.page
    plot = page.findChild(PlotBlock)
    qtbot.waitUntil(lambda: bool(plot.curves), timeout=30_000)
    height = plot.curves[0].y[19]
    assert plot.cursor_line.value() == plot.curves[0].x[19]
    user.type("CSEPHB.EPHEM_X[20]", "5300000")
    qtbot.waitUntil(lambda: bool(plot.curves[0].y[19] > height + 10), timeout=30_000)
    plot.point_at(plot.curves[0].x[40])
    assert page.findChild(LoopTable).sheet.currentIndex().row() == 40


def test_a_paste_fills_the_empty_row_of_a_loop_that_was_just_switched_on(user):
    user.open("sensrb/standard-sample.tre")
    user.window.reveal("SENSRB.POINT_SET_DATA").click()
    user.window.forms.page.findChild(LoopTable).exchange.paste("1\t2\n3\t4\n")
    assert user.workspace.entry.record.each("P_ROW", 1) == [1, 3]


def test_keys_cannot_add_or_remove_the_rows_that_geotre_keeps(user):
    user.open("sensrb/many-modules.ntf")
    user.window.reveal("FILE.LISH[1]")
    sheet = user.window.forms.page.findChild(LoopTable).sheet
    assert not sheet.editor.widget.styleSheet()
    assert sheet.editor.widget.palette().base().color().alpha() == 255  # Or the cell would show through its editor.
    sheet.close_editor()
    asked = []
    for action in sheet.actions():
        action.triggered.connect(lambda _=False, action=action: asked.append(action.text()))
    QTest.keyClick(sheet, Qt.Key.Key_Insert)
    QTest.keyClick(sheet, Qt.Key.Key_Delete, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClick(sheet, Qt.Key.Key_Insert, Qt.KeyboardModifier.ControlModifier)
    assert asked == ["Copy"] and not user.session.modified


def test_delete_and_cut_empty_the_selected_cells_in_one_step(user, table):
    sheet, before = table.sheet, user.get("SENSRB.P_LATITUDE[1][1]")
    sheet.go_to(0, 2, focus=False).setFocus()
    QTest.keyClick(sheet, Qt.Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)
    QTest.keyClick(sheet, Qt.Key.Key_X, Qt.KeyboardModifier.ControlModifier)
    assert user.workspace.entry.record.each("P_LATITUDE", 1)[:2] == [None, None]
    assert float(QGuiApplication.clipboard().text().split()[0]) == before and user.session.history.count() == 1
    sheet.go_to(0, 0, focus=False)
    QTest.keyClick(sheet, Qt.Key.Key_Delete)
    assert "P_ROW[1][1]" in user.window.message_bar.label.text() and user.session.history.count() == 1


def test_a_cell_has_its_unit_where_that_differs_by_row(user):
    user.open("sensrb/uncertain.ntf")
    user.window.reveal("SENSRB.UNCERTAINTY_VALUE[1]")
    cells = user.window.forms.page.findChild(LoopTable).sheet.cells
    assert cells.index(0, 2).data().endswith(" m")


def test_findings_beyond_the_first_few_are_counted(user, table):
    table.sheet.go_to(0, 2, focus=False)
    table.exchange.paste("95\n95\n95\n95\n")
    user.wait()
    assert table.remarks.more.text() == "1 more in Findings"
