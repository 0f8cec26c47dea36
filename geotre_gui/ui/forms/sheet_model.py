"""The cells of a sheet, as Qt asks for them: only those on the screen, and each only once."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor

from geotre_gui.schema import Address, Cell
from geotre_gui.schema.panels import Computed, Grid
from geotre_gui.ui.forms import wording
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.listing import ROOT, Index, Role
from geotre_gui.ui.theme import colours, tint
from geotre_gui.ui.widgets import severity_icon, tip

_MOST_REMEMBERED = 4000
_LEFT, RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
Look = dict[int, Any]
"""A cell's data, by role."""


class SheetModel(QAbstractTableModel):
    def __init__(self, form: Form, parent: QObject) -> None:
        super().__init__(parent)
        self.form = form
        self.grid = Grid("", (), (), lambda row, column: None)
        self.looks: dict[tuple[int, int], Look] = {}
        """Of the cells that were painted. Qt asks seven times for each."""
        self.folded = False
        """Headings take two lines, because fewer columns would fit with them in one."""

    def show_grid(self, grid: Grid) -> None:
        """Never resets while the columns stay, since that would close the open editor."""
        old, new = len(self.grid.rows), len(grid.rows)
        if (old, len(self.grid.columns)) != (new, len(grid.columns)):
            self.looks = {}
        if len(grid.columns) != len(self.grid.columns):
            self.beginResetModel()
            self.grid = grid
            self.endResetModel()
        elif new > old:
            self.beginInsertRows(ROOT, old, new - 1)
            self.grid = grid
            self.endInsertRows()
        elif new < old:
            self.beginRemoveRows(ROOT, new, old - 1)
            self.grid = grid
            self.endRemoveRows()
        self.grid = grid

    def refresh_looks(self, in_sight: Callable[[Index], bool]) -> list[Index] | None:
        """The cells in sight that look different now; None if it is not known which."""
        old = self.looks
        self.looks = {at: self.look(*at) for at in old if in_sight(self.index(*at))}
        changed: list[Index] = [self.index(*at) for at, look in self.looks.items() if look != old[at]]
        return changed if 0 < len(old) <= _MOST_REMEMBERED // 2 else None

    def item(self, row: int, column: int) -> Cell | Computed | None:
        inside = 0 <= row < len(self.grid.rows) and 0 <= column < len(self.grid.columns)
        found = self.grid.cell(row, column) if inside else None
        return self.form.cell(found) if isinstance(found, Address) else found

    def place(self, index: Index) -> Hashable:
        """What tells a cell from all others of its record, as `Target.place` does."""
        return self._place(self.item(index.row(), index.column()), index.row(), index.column())

    def _place(self, item: Cell | Computed | None, row: int, column: int) -> Hashable:
        return item.address if isinstance(item, Cell) else (self.grid.title, row, column)

    def is_editable(self, item: Cell | Computed | None) -> bool:
        return not self.form.is_locked(item) if isinstance(item, Cell) else bool(item and item.edit)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        titles = self.grid.columns if across else self.grid.rows
        if not 0 <= section < len(titles):
            return None
        if role == Role.ToolTipRole:
            first = self.item(0, section) if across and isinstance(self.grid.rows, range) else None
            return wording.tool_tip(first) if isinstance(first, Cell) else tip(str(titles[section]))
        if role == Role.TextAlignmentRole and across:
            return self.data(self.index(0, section), role) if self.grid.rows else None
        if role != Role.DisplayRole:
            return None
        lines = in_two(str(titles[section])) if across and self.folded else [titles[section]]
        return "\n".join(f" {line} " for line in lines)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        at = index.row(), index.column()
        if role == Role.ToolTipRole:
            return self._tool_tip(*at)
        if at not in self.looks:
            if len(self.looks) > _MOST_REMEMBERED:
                self.looks.clear()
            self.looks[at] = self.look(*at)
        return self.looks[at].get(role)

    def look(self, row: int, column: int) -> Look:
        if (item := self.item(row, column)) is None:
            return {}
        cell, place, palette = item if isinstance(item, Cell) else None, self._place(item, row, column), colours()
        draft, findings = self.form.draft(place), self.form.findings.get(cell.address) if cell else None
        text = wording.in_table(item) if draft is None else draft
        side = _LEFT if cell and (not cell.field.kind.numeric or cell.field.choices) else RIGHT
        look: Look = {Role.DisplayRole: text, Role.EditRole: text, Role.TextAlignmentRole: side}
        if text == "—" or not self.is_editable(item):
            look[Role.ForegroundRole] = QColor(palette.muted)
        heat = self.grid.heat
        if severity := "error" if draft is not None else findings[0].severity if findings else "":
            look[Role.DecorationRole] = severity_icon(severity)
            look[Role.BackgroundRole] = tint(palette.severity(severity), 0.16)
        elif heat is not None and row < heat.shape[0] and column < heat.shape[1] and not np.isnan(heat[row, column]):
            value = float(heat[row, column])
            look[Role.BackgroundRole] = tint(
                palette.first_row if value > 0 else palette.accent, min(abs(value), 1) * 0.45
            )
        return look

    def _tool_tip(self, row: int, column: int) -> str:
        item = self.item(row, column)
        if not isinstance(item, Cell):
            return tip(item.text) if item else ""
        messages = (finding.message for finding in self.form.findings.get(item.address, []))
        return tip(
            *messages, wording.shown(item), item.field.remark(item.raw), item.field.help, wording.reference(item)
        )


def in_two(heading: str) -> list[str]:
    """Broken at the space that makes it narrowest."""
    ways = ([heading[:place], heading[place + 1 :]] for place, each in enumerate(heading) if each == " ")
    return min(ways, key=lambda lines: max(map(len, lines)), default=[heading])
