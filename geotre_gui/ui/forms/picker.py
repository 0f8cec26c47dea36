"""Picks one of many rows, planes or bands of columns."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractListModel, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QListView, QStyle, QStyleOptionComboBox, QStylePainter, QWidget

from geotre_gui.ui.listing import ROOT, Index
from geotre_gui.ui.widgets import pack, tool_button


class _Titles(QAbstractListModel):
    """Asks for a title only when it is shown."""

    count = 0
    title: Callable[[int], str] = str

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.count

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return self.title(index.row()) if role == Qt.ItemDataRole.DisplayRole and index.row() < self.count else None


class _Box(QComboBox):
    def paintEvent(self, event: QPaintEvent) -> None:
        """A title that is too long ends in …"""
        option, style = QStyleOptionComboBox(), self.style()
        self.initStyleOption(option)
        field = style.subControlRect(QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField)
        option.currentText = self.fontMetrics().elidedText(
            self.currentText(), Qt.TextElideMode.ElideRight, field.width() - 2
        )
        with (painter := QStylePainter(self)):
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Picker(QWidget):
    picked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._titles = _Titles(self)
        self.box = _Box(maxVisibleItems=20, minimumContentsLength=6)
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setView(QListView(uniformItemSizes=True))
        self.box.setModel(self._titles)
        self._previous = tool_button("previous", "Previous", lambda: self.pick(self.index - 1))
        self._next = tool_button("next", "Next", lambda: self.pick(self.index + 1))
        row = QHBoxLayout(self)
        pack(row, self.box, self._previous, self._next, gap=2)
        row.setStretch(0, 1)
        self.box.currentIndexChanged.connect(self._moved)

    @property
    def index(self) -> int:
        return max(0, self.box.currentIndex())

    def pick(self, index: int) -> None:
        self.box.setCurrentIndex(max(0, min(index, self._titles.count - 1)))

    def offer(self, noun: str, count: int, title: Callable[[int], str], index: int | None = None) -> None:
        """New titles. The pick stays where it is unless `index` is given, and `picked` is not emitted."""
        self.box.setAccessibleName(noun)
        self._titles.title, index = title, self.index if index is None else index
        with QSignalBlocker(self.box):
            if count != self._titles.count:
                self._titles.beginResetModel()
                self._titles.count = count
                self._titles.endResetModel()
            self.pick(index)
        self.box.update()
        self._enable()

    def _moved(self) -> None:
        self._enable()
        self.picked.emit()

    def _enable(self) -> None:
        self._previous.setEnabled(self.index > 0)
        self._next.setEnabled(self.index < self._titles.count - 1)
