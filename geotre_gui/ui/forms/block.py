"""What a page is built of."""

from typing import Any

from PySide6.QtCore import QRect
from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from geotre_gui.schema import Address
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.widgets import Label, pack


class Block(QWidget):
    """A part of a page. It lasts through edits, so that the editor in it keeps focus and cursor."""

    def __init__(self, form: Form) -> None:
        super().__init__()
        self.form = form

    def present(self, node: Any, covered: frozenset[str]) -> None:
        """Shows the newest state of its node or panel, less the fields that panels cover."""

    def mark(self) -> None:
        """Shows the newest findings."""

    def reveal(self, address: Address, focus: bool) -> QWidget | None:
        """Brings out a field, if it is in this block; gives its editor, or without `focus` whatever shows it."""
        return None

    def follow(self, address: Address) -> None:
        """The user went to a field, here or elsewhere on the page."""


class TitledBlock(Block):
    """A `column` of widgets, under a `bar` that starts with a title."""

    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.title = Label(bold=True, wrap=True)
        self.column, self.bar = QVBoxLayout(self), QHBoxLayout()
        pack(self.column, margins=(0, 8, 0, 6), gap=3)
        pack(self.bar, gap=1)
        self.bar.addWidget(self.title, 1)
        self.column.addLayout(self.bar)


def discard(widget: QWidget) -> None:
    """Takes a widget off the page. Qt would hand its focus to some other editor, into which the user might type."""
    focused = widget.window().focusWidget()
    if focused and widget.isAncestorOf(focused):
        focused.clearFocus()
    if (parent := widget.parentWidget()) and (layout := parent.layout()):
        layout.removeWidget(widget)
    widget.hide()
    widget.deleteLater()


def keep_in_sight(widget: QWidget, part: QRect) -> None:
    """Scrolls the page to a part of a widget on it."""
    area = widget.parentWidget()
    while area and not isinstance(area, QScrollArea):
        area = area.parentWidget()
    if isinstance(area, QScrollArea) and (page := area.widget()) and page.isAncestorOf(widget):
        area.ensureVisible(0, widget.mapTo(page, part.center()).y(), 0, part.height())
