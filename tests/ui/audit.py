"""What a careful eye would find wrong with the page on the screen."""

import re
from itertools import pairwise

from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPushButton,
    QWidget,
)

from geotre_gui.schema import Cell
from geotre_gui.ui.forms.field_row import FieldRow
from geotre_gui.ui.forms.panels import NoteBlock
from geotre_gui.ui.forms.sheet_block import SheetBlock
from geotre_gui.ui.forms.ticks import TickList
from geotre_gui.ui.session.pages import page_titled
from geotre_gui.ui.theme import colours
from geotre_gui.ui.widgets import Label, ShortLabel

_EDITORS = QLineEdit | QComboBox | QAbstractItemView


def lay_out():
    for _ in range(8):  # A pass for each level of nested blocks.
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def page_faults(window):
    page, area = window.forms.page, window.forms.area
    shown = [each for each in page.findChildren(QWidget) if each.isVisibleTo(page)]
    if area.horizontalScrollBar().maximum():
        yield f"scrolls sideways by {area.horizontalScrollBar().maximum()}"
    if not (any(isinstance(each, _EDITORS | QAbstractButton | NoteBlock) for each in shown) or page.notice.text()):
        yield "is empty, and does not say why"
    section = page_titled(page.form.record, page.title).group.section
    if not (section.help if section else page.notice.text()):
        yield "does not say what it holds"
    yield from help_faults(window)
    hints = {row.hint for row in shown if isinstance(row, FieldRow)}
    for widget in shown:
        if widget not in hints and is_clipped(widget):
            yield f"clips “{widget.text()}”"
        if is_nameless(widget):
            yield f"has a {type(widget).__name__} with no accessible name"
        if isinstance(widget, QAbstractItemView) and widget.horizontalScrollBar().isVisible():
            yield f"scrolls “{widget.accessibleName()}” sideways"
        if isinstance(widget, SheetBlock) and widget.sheet.isVisible():
            yield from _table_faults(widget)
        if isinstance(widget, TickList):
            yield from _tick_faults(widget)
        if isinstance(widget, Label) and widget.text() and _ink(widget) not in vars(colours()).values():
            yield f"shows “{widget.text()}” in a colour of the other theme"
    for first, second in pairwise(tab_stops(page)):
        one, other = (each.mapTo(page, QPoint()) for each in (first, second))
        if other.y() + second.height() <= one.y() or (other.y() < one.y() + first.height() and other.x() < one.x()):
            yield f"tabs back from {first.accessibleName()} to {second.accessibleName()}"


def _ink(label):
    return label.palette().color(QPalette.ColorRole.WindowText).name()


def help_faults(window):
    strip = window.forms.help
    return [f"clips its help, “{each.text()}”" for each in (strip.reference, strip.text) if is_clipped(each)]


def _tick_faults(ticks):
    for item in map(ticks.item, range(ticks.count())):
        box = ticks.visualItemRect(item)
        if not ticks.viewport().rect().contains(box) or box.width() < _width(ticks, item.text()) + 24:
            yield f"clips the tick “{item.text()}”"


def _table_faults(block):
    """The pager must bring every column wholly into sight, with its heading, its digits and its unit."""
    sheet, grid, start = block.sheet, block.sheet.cells.grid, block.pager.index
    if not grid.rows and not sheet.empty_text:
        yield f"does not say why “{grid.title}” is empty"
    for title in grid.rows[:40]:
        if _width(sheet, f" {title} ") > sheet.verticalHeader().width():
            yield f"clips the row's name “{title}” of “{grid.title}”"
    unseen, room = set(range(len(grid.columns))), sheet.viewport().width()
    for band in range(block.pager.box.count() if block.pager.isVisible() else 1):
        block.pager.pick(band)
        for column in range(sheet.columnAt(0), len(grid.columns)):
            if (left := sheet.columnViewportPosition(column)) >= room:
                break
            if left >= 0 and left + sheet.columnWidth(column) <= room:
                unseen.discard(column)
                yield from _column_faults(block, column)
    block.pager.pick(start)
    if unseen:
        yield f"never shows all of column {min(unseen) + 1} of “{grid.title}”"


def _column_faults(block, column):
    """Only a long text may be shortened."""
    sheet, cells = block.sheet, block.sheet.cells
    grid, room = cells.grid, sheet.columnWidth(column)
    heading = cells.headerData(column, Qt.Orientation.Horizontal)
    as_one_line = sheet.horizontalHeader().textElideMode() != Qt.TextElideMode.ElideNone  # That is how Qt elides.
    if max(_width(sheet, line) for line in ([heading] if as_one_line else heading.splitlines())) > room:
        yield f"clips the heading “{heading}” of “{grid.title}”"
    for row in range(min(len(grid.rows), 3)):
        item, text = cells.item(row, column), cells.index(row, column).data() or ""
        field = item.field.displayed if isinstance(item, Cell) else None
        if (field is None or (field.kind.numeric and not field.choices)) and _width(sheet, text) + 6 > room:
            yield f"clips {text} in “{grid.title}”"
        if field and field.unit and not item.unspecified:
            around = f"{grid.title} {grid.rows[row]} {grid.columns[column]} {text}"
            if re.split("[/²NE]", field.unit)[0] not in around:
                yield f"does not show the unit of {item.address}"


def _width(widget, text):
    return widget.fontMetrics().horizontalAdvance(text)


def is_clipped(widget):
    """A ShortLabel ends in … by design."""
    if isinstance(widget, QLabel) and widget.text() and not isinstance(widget, ShortLabel):
        if not widget.wordWrap():
            return widget.sizeHint().width() > widget.width()
        longest = max(map(widget.fontMetrics().horizontalAdvance, widget.text().replace("-", " ").split()))
        return longest > widget.width() or widget.heightForWidth(widget.width()) > widget.height()
    return isinstance(widget, QPushButton) and widget.sizeHint().width() > widget.width()


def is_nameless(widget):
    """The parts of a combo box or a spin box go by its name."""
    whole = widget.parent().parent() if widget.window().inherits("QComboBoxPrivateContainer") else widget.parent()
    if isinstance(widget, QHeaderView) or isinstance(whole, QComboBox | QAbstractSpinBox) or widget.accessibleName():
        return False
    if isinstance(widget, QAbstractButton):
        return not widget.text() and bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)
    return isinstance(widget, _EDITORS)


def tab_stops(inside):
    window = inside.window()
    stops, widget = [], window.forms.search.nextInFocusChain()
    while widget is not window.forms.search:
        takes_tab = widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
        if takes_tab and inside.isAncestorOf(widget) and widget.isVisible() and widget.isEnabled():
            stops.append(widget)
        widget = widget.nextInFocusChain()
    return stops
