"""The Packets dock: the table beside the plot."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QSplitter, QVBoxLayout, QWidget

from geotre_gui.errors import GeoTREError
from geotre_gui.standards.misb import flight
from geotre_gui.standards.misb.families import GEOMETRIC
from geotre_gui.ui.listing import Index
from geotre_gui.ui.tools.stream.cursor import cursor_of, go_to_packet
from geotre_gui.ui.tools.stream.image_size import ImageSize
from geotre_gui.ui.tools.stream.plot import TimePlot
from geotre_gui.ui.tools.stream.range_dialog import RangeDialog
from geotre_gui.ui.tools.stream.table import Column, PacketTable
from geotre_gui.ui.tools.stream.timeline import Timeline
from geotre_gui.ui.widgets import Label, ShortLabel, pack, tip
from geotre_gui.wording import counted

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


class PacketPane(QWidget):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__()
        workspace = self._workspace = window.workspace
        self.table, self.plot, self.timeline = PacketTable(), TimePlot(), Timeline(workspace)
        self.image_size, self.summary = ImageSize(workspace), ShortLabel(tone="muted")
        self.plotted, self.range_button = QComboBox(maxVisibleItems=20), QPushButton("Edit range…")
        self._offered: list[Column] = []
        self._lay_out()
        for source in (self.table, self.plot):
            source.picked.connect(lambda position: go_to_packet(workspace, position))
        self.table.doubleClicked.connect(self._open_cell)
        self.table.horizontalHeader().sectionClicked.connect(self._plot_column)
        self.plotted.currentIndexChanged.connect(self.refresh)
        self.range_button.clicked.connect(lambda: workspace.attempt(self.edit_range))
        for text, keys, run in (
            ("Edit these packets…", "", self.edit_range),
            ("Remove these packets", "Del", self.remove_chosen),
            ("Keep only these packets", "", self.keep_chosen),
        ):
            action = QAction(text, self.table)
            action.setShortcut(QKeySequence(keys))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(lambda _checked=False, run=run: workspace.attempt(run))
            self.table.addAction(action)

    def _lay_out(self) -> None:
        self.plotted.setAccessibleName("Item to plot")
        self.plotted.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.plotted.setMinimumContentsLength(20)
        self.range_button.setToolTip(tip("Set, shift, scale or remove an item in the selected packets, or in all"))
        self.table.horizontalHeader().setToolTip(tip("Click a heading to plot it; double-click a value to edit it"))
        bar, split, column = QHBoxLayout(), QSplitter(), QVBoxLayout(self)
        pack(
            bar,
            self.range_button,
            self.summary,
            self.image_size,
            Label("Plot"),
            self.plotted,
            margins=(6, 2, 6, 2),
            gap=8,
        )
        bar.setStretch(1, 1)
        split.addWidget(self.table)
        split.addWidget(self.plot)
        split.setSizes([620, 380])
        column.addLayout(bar)
        pack(column, split, gap=0)
        column.setStretch(1, 1)

    def refresh(self) -> None:
        cursor = cursor_of(self._workspace)
        if cursor and cursor.stream is not self.table.packets.stream:
            lines = [f"{label}: {value}" for label, value in cursor.stream.summary()]
            lacking = cursor.stream.size - int(flight.with_geometry(cursor.stream).sum())
            self.summary.setText(
                counted(cursor.stream.size, "packet") + f", {lacking:,} with no geometry" * bool(lacking)
            )
            self.summary.setToolTip(tip(*lines))
        self.table.present(cursor.stream if cursor else None, cursor.position if cursor else 0)
        self._offer_columns()
        self.plot.present(cursor, self._offered[self.plotted.currentIndex()] if self._offered else None)
        self.timeline.present(cursor)
        self.image_size.present(cursor)

    def edit_range(self) -> RangeDialog | None:
        if (cursor := cursor_of(self._workspace)) is None:
            return None
        if not set(cursor.stream.families) & set(GEOMETRIC):
            raise GeoTREError("These packets have no items that can be edited together")
        self.timeline.pause()
        address, columns = self._workspace.address, self.table.packets.columns
        wanted = [q for each in columns for q in each.quantities.values() if q.address == address and q.part is None]
        wanted += self._offered[self.plotted.currentIndex()].quantities.values() if self._offered else []
        dialog = RangeDialog(self, self._workspace, cursor, self.table.chosen, wanted)
        dialog.open()
        return dialog

    def remove_chosen(self) -> None:
        self._keep(np.setdiff1d(np.arange(self.table.packets.rowCount()), self.table.chosen))

    def keep_chosen(self) -> None:
        self._keep(self.table.chosen)

    def _keep(self, positions: np.ndarray) -> None:
        if (cursor := cursor_of(self._workspace)) and len(positions) < cursor.stream.size:
            what = counted(cursor.stream.size - len(positions), "packet")
            cursor.session.apply(f"Remove {what}", cursor.stream.picked(positions))
            go_to_packet(self._workspace, int(np.searchsorted(positions, cursor.position)))
            self._workspace.said.emit(f"Removed {what}; Undo takes that back")

    def _offer_columns(self) -> None:
        columns = self.table.packets.columns
        offered = [each for each in columns if any(q.field.kind.numeric for q in each.quantities.values())]
        offered.sort(key=lambda each: any(q.is_time for q in each.quantities.values()))
        if offered != self._offered:
            self._offered, before = offered, self.plotted.currentText()
            with QSignalBlocker(self.plotted):
                self.plotted.clear()
                self.plotted.addItems([each.heading for each in offered])
                self.plotted.setCurrentIndex(max(self.plotted.findText(before), 0))

    def _plot_column(self, column: int) -> None:
        self.plotted.setCurrentText(self.table.packets.columns[column].heading)

    def _open_cell(self, index: Index) -> None:
        cursor, quantity = cursor_of(self._workspace), self.table.packets.quantity(index.row(), index.column())
        if cursor and quantity:
            self._workspace.go_to(cursor.session, int(cursor.stream.ids[index.row()]), quantity.address)
