"""A virtual table of cells, for loops and grids alike. A cell is asked for only when it is on the screen."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, Qt, Signal
from PySide6.QtGui import QAction, QColor, QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPaintEvent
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
from geotre_gui.ui.forms import wording
from geotre_gui.ui.forms.editors import Editor, TextEditor, editor_for, take_keyboard
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.sheet_model import MOST_REMEMBERED, RIGHT, Role, SheetModel, in_two, text_of
from geotre_gui.ui.listing import Index
from geotre_gui.ui.session import Target
from geotre_gui.ui.theme import colours

_MOST_ROWS_SHOWN, _ROWS_BESIDE_A_PLOT = 12, 6
_SMALL_SCREEN = 768
_ROOMY_COLUMN = 24
"""In digits. A lone column of numbers that filled the page would lie far from its row's name."""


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
        if pasting and event.type() == QEvent.Type.KeyPress and set(_clipboard().strip()) & set("\t\n"):
            self.sheet.paste_action.trigger()
            return True
        return super().eventFilter(watched, event)


class Sheet(QTableView):
    pasted = Signal(str)
    typed = Signal(str)
    """What the typed text became, if that is worth saying."""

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
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.verticalHeader().setMinimumWidth(4 * self.fontMetrics().horizontalAdvance("0"))
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            header.setResizeContentsPrecision(20)
        self._widths: list[tuple[int, int]] = []
        """What each column needs, with its heading in one line and in two."""
        self._headings: object = None
        self._marks: object = {}
        self.copy_action = self.add_command("Copy", QKeySequence.StandardKey.Copy, None)
        self.paste_action = self.add_command("Paste", QKeySequence.StandardKey.Paste, self._paste)
        self.horizontalScrollBar().rangeChanged.connect(self._fit_height)

    def add_command(self, text: str, keys: Any, run: Any) -> QAction:
        action = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        if run:
            action.triggered.connect(lambda: run())
        self.addAction(action)
        return action

    def show_grid(self, grid: Grid) -> None:
        old = self.cells.grid
        if (len(grid.rows), len(grid.columns)) != (len(old.rows), len(old.columns)):
            self.cells.looks = {}
        self.cells.show_grid(grid)
        self.setAccessibleName(grid.title)
        if list(grid.columns) != list(old.columns) or len(grid.rows) != len(old.rows) or not self.editor:
            self._measure(grid.columns)
            self._fit_height()
        if self.editor:
            self.editor.refresh()
            if not self.editor.target.address and not self.form.session.is_typing(self.editor.target):
                self.close_editor()
        self.repaint_changes()
        headings = list(grid.columns), grid.rows if isinstance(grid.rows, range | list | tuple) else object()
        if headings != self._headings:
            self._headings = headings
            for header in (self.horizontalHeader(), self.verticalHeader()):
                header.viewport().update()

    def mark(self) -> None:
        marks = {address: found[0].severity for address, found in self.form.findings.items()}
        if marks != self._marks:
            self._marks = marks
            self.repaint_changes()

    def repaint_changes(self) -> None:
        """After an edit or new findings. A key changes one cell or two, and painting all would take longer."""
        cells, room = self.cells, self.viewport().rect()
        old, cells.looks = cells.looks, {}
        for at, look in old.items():
            if (box := self.visualRect(cells.index(*at))).intersects(room):
                cells.looks[at] = cells.look(*at)
                if cells.looks[at] != look:
                    self.viewport().update(box)
        if not old or len(old) > MOST_REMEMBERED // 2:
            self.viewport().update()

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
            editor = editor_for(form, item)
        elif item and item.edit:
            editor = TextEditor(form, Target(form.entry_id, place, name, item.edit), form.draft(place) or item.text)
        else:
            return None
        editor.widget.setParent(parent)
        editor.widget.setAutoFillBackground(True)
        editor.widget.setAccessibleName(name)
        editor.typed.connect(self._typed)
        self.editor = editor
        return editor.widget

    def drop_editor(self, widget: QWidget) -> None:
        if self.editor and self.editor.widget is widget:
            self.form.session.finish_typing(self.editor.target)
            self.editor = None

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

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pressed = QKeySequence(event.keyCombination())
        if action := next((action for action in self.actions() if action.shortcut() == pressed), None):
            action.trigger()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.hasFocus() and not self.editor:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.cells.grid.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.empty_text)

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

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._share_width()
        self._fit_height()

    def _paste(self) -> None:
        self.close_editor()
        self.pasted.emit(_clipboard())

    def _typed(self, text: str) -> None:
        cell = self.editor.cell if self.editor else None
        self.typed.emit(wording.became(text, cell) if cell and self.form.draft(cell.address) is None else "")

    def _measure(self, headings: Sequence[str]) -> None:
        """Widths from the first few rows; of a wide matrix, from its first columns."""
        metrics, widths = self.fontMetrics(), []
        for column, heading in enumerate(headings[:16]):
            items = (self.cells.item(row, column) for row in range(min(4, len(self.cells.grid.rows))))
            texts = ["0" * 6, *(text_of(item)[:32] for item in items if item)]
            whole, folded = (
                max(map(metrics.horizontalAdvance, texts + lines)) + 14
                for lines in ([str(heading)], in_two(str(heading)))
            )
            widths.append((whole, folded))
        widths += [max(widths, default=(0, 0))] * (len(headings) - len(widths))
        if widths != self._widths:
            self._widths = widths
            self._share_width()

    def _share_width(self) -> None:
        room = self.viewport().width()
        folded = sum(whole for whole, _ in self._widths) > room and any(whole > less for whole, less in self._widths)
        if folded != self.cells.folded:
            self.cells.folded = folded
            self.cells.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self._widths) - 1)
            self.updateGeometries()
        widths = [pair[folded] for pair in self._widths]
        spare = max(0, room - sum(widths)) // max(1, len(widths))
        alone = len(widths) == 1 and self.cells.data(self.cells.index(0, 0), Role.TextAlignmentRole) == RIGHT
        roomy = _ROOMY_COLUMN * self.fontMetrics().horizontalAdvance("0")
        for column, width in enumerate(widths):
            self.setColumnWidth(column, min(width + spare, max(width, roomy)) if alone else width + spare)

    def _fit_height(self) -> None:
        most = _ROWS_BESIDE_A_PLOT if self.form.has_cursor else _MOST_ROWS_SHOWN
        spare = max(0, self.window().height() - _SMALL_SCREEN) * 3 // 4
        most += spare // self.verticalHeader().defaultSectionSize()
        rows = min(max(self.cells.rowCount(), 1), most) * self.verticalHeader().defaultSectionSize()
        bar = self.horizontalScrollBar()
        frame = self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth()
        self.setFixedHeight(rows + frame + (bar.sizeHint().height() if bar.maximum() else 0))


def _clipboard() -> str:
    return QGuiApplication.clipboard().text()
