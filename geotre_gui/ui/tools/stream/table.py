"""The table of packets. Only the rows in sight are decoded."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QObject, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableView

from geotre_gui.standards.misb import flight
from geotre_gui.standards.misb.block import Ints
from geotre_gui.standards.misb.families import GEOMETRIC
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.quantities import Quantity, quantities
from geotre_gui.standards.misb.stream import Stream
from geotre_gui.ui.listing import Index, Role, TableModel
from geotre_gui.ui.theme import colours, flagged
from geotre_gui.ui.widgets import tip

_ROLES = frozenset((Role.DisplayRole, Role.ForegroundRole, Role.TextAlignmentRole, Role.ToolTipRole))
_WIDEST = 30
"""In widths of a digit."""


@dataclass(frozen=True)
class Column:
    """One heading serves every kind of packet that has such a value. With none, it says what the packet is."""

    heading: str
    quantities: dict[PacketFamily, Quantity]


def columns_of(stream: Stream) -> list[Column]:
    found: dict[str, dict[PacketFamily, Quantity]] = {"Packet": {}}
    for family in stream.families:
        for quantity in quantities(stream, family):
            found.setdefault("MISP time" if quantity.is_time else quantity.heading, {})[family] = quantity
    return [Column(*pair) for pair in found.items()]


class PacketModel(TableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.stream: Stream | None = None
        self.columns: list[Column] = []
        self._texts: dict[tuple[int, int], str] = {}

    def show_stream(self, stream: Stream | None) -> bool:
        """Whether rows or columns changed. While they stay, so do the selection and the scroll position."""
        columns = columns_of(stream) if stream else []
        reshaped = columns != self.columns or (stream.size if stream else 0) != self.rowCount()
        if reshaped:
            self.beginResetModel()
        self.stream, self.columns, self._texts = stream, columns, {}
        self.headings = [column.heading for column in columns]
        if reshaped:
            self.endResetModel()
        return reshaped

    def quantity(self, row: int, column: int) -> Quantity | None:
        return self.columns[column].quantities.get(self.stream.packet(row).layout) if self.stream else None

    def length(self) -> int:
        return self.stream.size if self.stream else 0

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES or self.stream is None:
            return None
        row, column = index.row(), index.column()
        if role == Role.TextAlignmentRole:
            side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole:
            return QColor(colours().error) if self.stream.unsound[row] else None
        return tip(self.text(row, column)) if role == Role.ToolTipRole else self.text(row, column)

    def text(self, row: int, column: int) -> str:
        if (row, column) not in self._texts and self.stream:
            if len(self._texts) > 5000:
                self._texts.clear()
            quantity = self.quantity(row, column)
            text = quantity.text(self.stream.packet(row)) if quantity else "" if column else _kind(self.stream, row)
            self._texts[row, column] = text
        return self._texts.get((row, column), "")


def _kind(stream: Stream, position: int) -> str:
    packet = stream.packet(position)
    words = [packet.tag, stream.channel_names[stream.channels[position]].partition(" (")[0]]
    words = words[: 1 + (len(stream.channel_names) > 1)]
    if stream.unsound[position]:
        return flagged("error", f"{', '.join(words)}: wrong checksum")
    if packet.layout in GEOMETRIC and not flight.with_geometry(stream)[position]:
        return f"{', '.join(words)}: no geometry"
    return ", ".join(words)


class PacketTable(QTableView):
    picked = Signal(int)
    """The user went to a packet's row."""

    def __init__(self) -> None:
        super().__init__()
        self.packets = PacketModel(self)
        self._following = False
        self.setModel(self.packets)
        self.setObjectName("packets")
        self.setAccessibleName("Packets")
        self.setFrameShape(self.Shape.NoFrame)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        # To paint itself, a header asks of every row whether it is selected; with its own empty selection it need not.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.packets, self))
        self.horizontalHeader().sectionPressed.disconnect()
        self.selectionModel().currentRowChanged.connect(self._moved)

    @property
    def chosen(self) -> Ints:
        """The positions of the selected packets."""
        spans = [np.arange(part.top(), part.bottom() + 1) for part in self.selectionModel().selection()]  # type: ignore[attr-defined]
        return np.unique(np.concatenate([np.zeros(0, np.int64), *spans]))

    def present(self, stream: Stream | None, position: int) -> None:
        if stream is not self.packets.stream:
            if self.packets.show_stream(stream) and stream:
                self._measure(stream, position)
            self.viewport().update()
        if stream and self.currentIndex().row() != position:
            self._following, across = True, self.horizontalScrollBar().value()
            self.selectionModel().setCurrentIndex(
                self.packets.index(position, max(self.currentIndex().column(), 0)),
                QItemSelectionModel.SelectionFlag.ClearAndSelect | QItemSelectionModel.SelectionFlag.Rows,
            )
            self.horizontalScrollBar().setValue(across)
            self._following = False

    def _measure(self, stream: Stream, position: int) -> None:
        rows = {position, int(np.argmax(stream.unsound)), int(np.argmin(flight.with_geometry(stream)))}
        rows |= {int(row) for positions in flight.series(stream)[:8] for row in positions[[0, -1]]}
        measure = self.fontMetrics().horizontalAdvance
        for place, column in enumerate(self.packets.columns):
            widest = max(measure(self.packets.text(row, place)) for row in rows)
            self.setColumnWidth(place, max(min(widest, _WIDEST * measure("0")), measure(column.heading)) + 16)

    def _moved(self, current: Index) -> None:
        if current.isValid() and not self._following:
            self.picked.emit(current.row())
