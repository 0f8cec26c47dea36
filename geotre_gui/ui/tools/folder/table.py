"""The files of a folder as rows."""

from collections.abc import Sequence
from typing import Any

from geotre_gui.batch.outcome import Outcome
from geotre_gui.contents.findings import SEVERITIES
from geotre_gui.ui.listing import Index, Role, TableModel
from geotre_gui.ui.widgets import severity_icon, tip

_FIRST_COUNT = 2
_FINDINGS_IN_A_TIP = 4


class FolderTable(TableModel):
    """`Role.UserRole` is what to sort by."""

    headings = ("File", "Models", *(f"{severity.capitalize()}s" for severity in SEVERITIES), "Marking")
    outcomes: Sequence[Outcome] = ()

    def put(self, outcomes: list[Outcome]) -> None:
        self.beginResetModel()
        self.outcomes = outcomes
        self.endResetModel()

    def renew(self, row: int, outcome: Outcome) -> None:
        self.outcomes = [*self.outcomes[:row], outcome, *self.outcomes[row + 1 :]]
        self.dataChanged.emit(self.index(row, 0), self.index(row, len(self.headings) - 1))

    def length(self) -> int:
        return len(self.outcomes)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        outcome, column = self.outcomes[index.row()], index.column()
        if role == Role.ToolTipRole:
            lines = (f"{line.path}: {line.message}" for line in outcome.findings[:_FINDINGS_IN_A_TIP])
            return tip(outcome.file.name, outcome.marking, *lines)
        if 0 <= column - _FIRST_COUNT < len(SEVERITIES):
            severity = SEVERITIES[column - _FIRST_COUNT]
            count = outcome.count(severity)
            if role == Role.DecorationRole and count:
                return severity_icon(severity)
            # The first click on a heading sorts upwards, and should bring the worst to the top.
            return -count if role == Role.UserRole else f"{count:,}" if role == Role.DisplayRole and count else None
        text = (outcome.file.name, outcome.model_names)[column] if column < _FIRST_COUNT else outcome.marking
        return text if role == Role.DisplayRole else text.casefold() if role == Role.UserRole else None
