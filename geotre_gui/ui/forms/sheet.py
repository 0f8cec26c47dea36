"""A virtual table of cells, for loops and grids alike. A cell is asked for only when it is on the screen."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, Qt, QTimer, Signal
from PySide6.QtGui import (
    QAction,
    QColor,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from geotre_gui.schema import Cell
from geotre_gui.schema.panels import Grid
from geotre_gui.ui.forms.bands import Bands
from geotre_gui.ui.forms.block import keep_in_sight
from geotre_gui.ui.forms.editors import Editor, TextEditor, editor_for, take_keyboard
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.sheet_model import SheetModel
from geotre_gui.ui.listing import Index
from geotre_gui.ui.session import Target
from geotre_gui.ui.theme import colours
from geotre_gui.ui.widgets import paint_notice

_MOST_ROWS_SHOWN, _ROWS_BESIDE_A_PLOT, _FEWEST_ROWS_SHOWN = 12, 6, 4
_USUAL_HEIGHT = 740
"""Of the window for which those numbers hold."""


class _Delegate(QStyledItemDelegate):
    """Its editors store each key themselves, so there is nothing to load or to commit."""

    def __init__(self, sheet: "Sheet") -> None:
        super().__init__(sheet)
        self.sheet = sheet

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return self.sheet.make_editor(parent, index)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        pass

    def setModelData(self, editor: QWidget, model: Any, index: Index) -> None:
        pass

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        editor.setGeometry(option.rect)

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        self.sheet.drop_editor(editor)
        super().destroyEditor(editor, index)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pasting = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Paste)
        if (
            pasting
            and event.type() == QEvent.Type.KeyPress
            and set(QGuiApplication.clipboard().text().strip()) & set("\t\n")
        ):
            self.sheet.paste_wanted.emit()
            return True
        return super().eventFilter(watched, event)


class Sheet(QTableView):
    paste_wanted = Signal()
    """Several cells were pasted into the editor of one."""
    became = Signal(str)
    """As its editor's."""

    def __init__(self, form: Form) -> None:
        super().__init__()
        self.form, self.cells = form, SheetModel(form, self)
        self.editor: Editor | None = None
        self.empty_text = ""
        self.setModel(self.cells)
        # A heading asks whether its whole column is selected, which Qt answers by asking each row.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.cells, self))
        self.setItemDelegate(_Delegate(self))
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.verticalHeader().setMinimumWidth(4 * self.fontMetrics().horizontalAdvance("0"))
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            header.setResizeContentsPrecision(20)
        self.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.bands = Bands(self, self.cells)
        self.bands.changed.connect(self._fit_height)
        self._measuring = QTimer(self, singleShot=True, interval=0)
        self._measuring.timeout.connect(self._measure)
        self._headings: object = None
        self._marks: object = {}

    def add_command(self, text: str, keys: str | QKeySequence.StandardKey, run: Callable[[], object]) -> QAction:
        """In the sheet's menu. One that is hidden does not answer to its keys."""
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: run())
        self.addAction(action)
        return action

    def show_grid(self, grid: Grid) -> None:
        self.cells.show_grid(grid)
        self.setAccessibleName(grid.title)
        if self.editor:
            self.editor.refresh()
            if not self.editor.target.address and not self.form.session.is_typing(self.editor.target):
                self.close_editor()
        self._repaint_changes()
        if (headings := (list(grid.columns), grid.rows)) != self._headings:
            self._headings = headings
            self.bands.measure()
            self._fit_height()
            self.updateGeometries()
            for header in (self.horizontalHeader(), self.verticalHeader()):
                header.viewport().update()

    def mark(self) -> None:
        marks = {address: found[0].severity for address, found in self.form.findings.items()}
        if marks != self._marks:
            self._marks = marks
            self._repaint_changes()

    def turn_to(self, band: int) -> None:
        """Shows another band of columns. The selection stays, so that a click with Shift can extend it."""
        self.close_editor()
        self.bands.show(band)

    def go_to(self, row: int, column: int, focus: bool) -> QWidget:
        """The cell's open editor; without `focus`, the table."""
        index = self.cells.index(row, column)
        self.close_editor()
        self.setCurrentIndex(index)
        self.scrollTo(index)
        if focus:
            self.setFocus()
            self.edit(index)
        if self.editor:
            take_keyboard(self.editor.widget)
        return self.editor.widget if self.editor else self

    def selected(self) -> tuple[range, range]:
        """Rows and columns."""
        spans = list(self.selectionModel().selection())  # type: ignore[call-overload]
        if not spans:
            return range(0), range(0)
        rows = range(min(span.top() for span in spans), max(span.bottom() for span in spans) + 1)
        return rows, range(min(span.left() for span in spans), max(span.right() for span in spans) + 1)

    def make_editor(self, parent: QWidget, index: Index) -> Any:
        item, form = self.cells.item(index.row(), index.column()), self.form
        grid, place = self.cells.grid, self.cells.place(index)
        name = f"{grid.columns[index.column()]}, {grid.rows[index.row()]}"
        if isinstance(item, Cell):
            editor = editor_for(form, item, in_table=True)
        elif item and item.edit:
            draft = form.draft(place)
            editor = TextEditor(
                form, Target(form.entry_id, place, name, item.edit), item.text if draft is None else draft
            )
        else:
            return None
        editor.widget.setParent(parent)
        editor.widget.setAutoFillBackground(True)
        editor.widget.setAccessibleName(name)
        editor.became.connect(self.became)
        self.editor = editor
        return editor.widget

    def drop_editor(self, widget: QWidget) -> None:
        if self.editor and self.editor.widget is widget:
            self.form.session.finish_typing(self.editor.target)
            self.editor = None
            self._measuring.start()

    def close_editor(self) -> None:
        if self.editor:
            self.closeEditor(self.editor.widget, QAbstractItemDelegate.EndEditHint.NoHint)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        if hint == QAbstractItemDelegate.EndEditHint.RevertModelCache:
            self.form.session.cancel_typing()
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # Return goes down, as in a spreadsheet.
            below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
            if below.isValid():
                self.setCurrentIndex(below)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if isinstance(item := self.cells.item(current.row(), current.column()), Cell):
            self.form.workspace.focus_field(item.address)

    def scrollTo(self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible) -> None:
        if index.isValid():
            self.bands.show(self.bands.holding(index.column()))
        super().scrollTo(index, hint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pressed, before = QKeySequence(event.keyCombination()), self.currentIndex()
        step = {QKeySequence("Alt+PgUp"): -1, QKeySequence("Alt+PgDown"): 1}.get(pressed)
        if action := next((action for action in self.actions() if pressed in action.shortcuts()), None):
            if action.isVisible():
                action.trigger()
        elif step:
            if 0 <= (band := self.bands.shown + step) < len(self.bands.spans):
                self.go_to(max(0, before.row()), self.bands.spans[band].start, focus=False)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.hasFocus() and not self.editor:
            self.edit(before)
        else:
            super().keyPressEvent(event)
        if self.currentIndex() != before:
            keep_in_sight(self.viewport(), self.visualRect(self.currentIndex()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        event.ignore() if abs(turn.x()) > abs(turn.y()) else super().wheelEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        known = len(self.cells.looks)
        super().paintEvent(event)
        if len(self.cells.looks) != known:  # A cell that has just come into sight may need a wider column.
            self._measuring.start()
        if not self.cells.grid.rows:
            paint_notice(self.viewport(), self.empty_text)

    def initViewItemOption(self, option: QStyleOptionViewItem) -> None:
        """The style draws the grid a little darker than the window, which a dark theme would lose."""
        super().initViewItemOption(option)
        if colours().dark:
            palette = option.palette
            palette.setColor(palette.ColorRole.Window, QColor(colours().outline))
            option.palette = palette

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.cells.looks = {}
        super().changeEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.verticalHeader().setMaximumWidth(max(self.verticalHeader().minimumWidth(), self.width() // 2))
        self.bands.fit()

    def _repaint_changes(self) -> None:
        """After an edit or new findings. A key changes one cell or two, and painting all would take longer."""
        room = self.viewport().rect()
        changed = self.cells.refresh_looks(lambda index: self.visualRect(index).intersects(room))
        for box in [room] if changed is None else map(self.visualRect, changed):
            self.viewport().update(box)
        self._measuring.start()

    def _measure(self) -> None:
        """Columns hold still while a cell is typed in."""
        if not (self.editor and self.form.session.is_typing(self.editor.target)):
            self.bands.measure()

    def _fit_height(self) -> None:
        pitch = self.verticalHeader().defaultSectionSize()
        most = _ROWS_BESIDE_A_PLOT if self.form.has_linked_plot else _MOST_ROWS_SHOWN
        most += int((self.window().height() - _USUAL_HEIGHT) * 0.7 / pitch)
        rows = min(max(self.cells.rowCount(), 1), max(most, _FEWEST_ROWS_SHOWN))
        self.setFixedHeight(rows * pitch + self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth())
