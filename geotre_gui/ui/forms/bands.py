"""Fits a sheet's columns to its width. If they need more, they are shown a band at a time.

Each band is stretched to exactly the sheet's width, and the sheet stands still at the start of one. To Qt it is
one wide table, so the keys, the selection and the clipboard reach across the bands.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QTableView

from geotre_gui.ui.forms.sheet_model import RIGHT, Look, SheetModel, in_two
from geotre_gui.ui.listing import Role

_SAMPLED_ROWS, _SAMPLED_COLUMNS = 12, 12
_PADDING, _ICON_WIDTH = 12, 22
_NARROWEST, _ROOMY, _WIDEST = 5, 24, 32
"""In widths of a digit. A lone column of numbers that filled the page would lie far from its row's name."""


def split(needs: Sequence[int], room: int) -> list[range]:
    """As few bands as hold columns of these widths, with the same number in each if that takes no more."""
    starts, used = [0], 0
    for column, need in enumerate(needs):
        if used and used + need > room:
            starts.append(column)
            used = 0
        used += need
    even = [-(-band * len(needs) // len(starts)) for band in range(len(starts))]
    if all(sum(needs[start:end]) <= room for start, end in pairwise([*even, len(needs)])):
        starts = even
    return [range(start, end) for start, end in pairwise([*starts, len(needs)])]


def stretched(needs: Sequence[int], room: int) -> list[int]:
    """Widths that fill the room exactly. Only a column that is alone in its band can need more than there is."""
    each, odd = divmod(room - sum(needs), max(1, len(needs)))
    return [need + each + (place < odd) for place, need in enumerate(needs)]


class Bands(QObject):
    changed = Signal()
    """Another band is shown, or the columns are divided anew."""

    def __init__(self, view: QTableView, cells: SheetModel) -> None:
        super().__init__(view)
        self._view, self._cells = view, cells
        self.spans = [range(0)]
        """The columns of each band."""
        self.shown = 0
        self._headings: list[str] = []
        self._heading_needs: list[tuple[int, int]] = []
        """In one line and in two."""
        self._value_needs: list[int] = []
        self._digit = view.fontMetrics().horizontalAdvance("0")
        self._room, self._fitting = 0, False
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setHorizontalScrollMode(view.ScrollMode.ScrollPerPixel)
        view.horizontalScrollBar().valueChanged.connect(self._stand)
        view.horizontalScrollBar().rangeChanged.connect(self._stand)

    def holding(self, column: int) -> int:
        return max(0, bisect_right(self.spans, column, key=lambda span: span.start) - 1)

    def show(self, band: int) -> None:
        if band != self.shown and 0 <= band < len(self.spans):
            self.shown = band
            self._stand()
            self.changed.emit()

    def measure(self) -> None:
        """From a few rows; of a wide matrix, from its first columns. Under the same headings no column shrinks."""
        cells, grid = self._cells, self._cells.grid
        fresh = list(grid.columns) != self._headings
        if fresh:
            self._headings = list(grid.columns)
            self._heading_needs = [(self._need(each), max(map(self._need, in_two(each)))) for each in self._headings]
            rows, columns = range(min(_SAMPLED_ROWS, len(grid.rows))), range(min(_SAMPLED_COLUMNS, len(grid.columns)))
            needs = [max((self._need_of(cells.look(row, each)) for row in rows), default=0) for each in columns]
            self._value_needs = needs + [max(needs, default=0)] * (len(grid.columns) - len(needs))
        if self._widened() or fresh:
            self.fit()

    def fit(self) -> None:
        """A fit can change the room, as when taller headings bring a scroll bar; then it is done again."""
        if not self._fitting:
            self._fitting = True
            try:
                for _ in range(3):
                    self._fit(max(1, self._view.viewport().width()))
                    if self._room == self._view.viewport().width():
                        break
            finally:
                self._fitting = False
            self.changed.emit()

    def _fit(self, room: int) -> None:
        """Headings take two lines if that saves a band. The column that the user is at stays in sight."""
        view, cells = self._view, self._cells
        whole, folded = (
            [max(value, heading[way]) for value, heading in zip(self._value_needs, self._heading_needs, strict=True)]
            for way in (0, 1)
        )
        fold = len(split(folded, room)) < len(split(whole, room)) or max(whole, default=0) > room
        needs, current, old = folded if fold else whole, view.currentIndex().column(), self.spans[self.shown]
        self.spans, self._room = split(needs, room), room
        self.shown = self.holding(current if current in old else old.start)
        if fold != cells.folded:
            cells.folded = fold
            cells.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(needs) - 1)
        if len(needs) == 1 and cells.data(cells.index(0, 0), Role.TextAlignmentRole) == RIGHT:
            room = min(room, max(needs[0], _ROOMY * self._digit))
        widths = [width for span in self.spans for width in stretched(needs[span.start : span.stop], room)]
        for column, width in enumerate(widths):
            view.setColumnWidth(column, width)
        view.updateGeometries()
        self._stand()

    def _widened(self) -> bool:
        """Makes room for the cells that have been painted."""
        before = list(self._value_needs)
        for (_, column), look in self._cells.looks.items():
            if column < len(before):
                self._value_needs[column] = max(self._value_needs[column], self._need_of(look))
        return self._value_needs != before

    def _need_of(self, look: Look) -> int:
        need = min(self._need(look.get(Role.DisplayRole, "")[: 2 * _WIDEST]), _WIDEST * self._digit)
        return need + _ICON_WIDTH * (Role.DecorationRole in look)

    def _need(self, text: str) -> int:
        return max(self._view.fontMetrics().horizontalAdvance(text), _NARROWEST * self._digit) + _PADDING

    def _stand(self) -> None:
        self._view.horizontalScrollBar().setValue(self.shown * self._room)
