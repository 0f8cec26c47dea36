"""The causes of the horizontal error, the largest first."""

from collections.abc import Sequence

from PySide6.QtGui import QPainter, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from geotre_gui.geometry.error_budget import Contribution
from geotre_gui.scene import accuracy_words, words
from geotre_gui.ui.listing import Index, Listing, Role
from geotre_gui.ui.theme import colours, tint

_SHARE = Role.UserRole
_COLUMNS = {
    "Cause": "A parameter whose uncertainty the support data states.",
    "CE90 alone": "What the CE90 would be if this were the only error.",
    "Share": "Of the sum of all causes' variances on the ground. Correlations between causes are not in it.",
}


class Causes(Listing):
    def __init__(self) -> None:
        rows = QStandardItemModel(0, len(_COLUMNS))
        super().__init__("Causes of the error", rows)
        self.rows = rows
        for column, (title, help) in enumerate(_COLUMNS.items()):
            rows.setHorizontalHeaderItem(column, heading := QStandardItem(title))
            heading.setToolTip(help)
        self.setItemDelegateForColumn(2, _Bars(self))

    def put(self, causes: Sequence[Contribution]) -> None:
        self.rows.setRowCount(0)
        for cause in causes:
            texts = cause.name, words.length(cause.ce90), accuracy_words.share(cause.share)
            cells = [QStandardItem(text) for text in texts]
            cells[2].setData(cause.share, _SHARE)
            self.rows.appendRow(cells)
        self.fit_columns()


class _Bars(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        bar = option.rect.adjusted(0, 2, 0, -2)
        bar.setWidth(round(bar.width() * index.data(_SHARE)))
        painter.fillRect(bar, tint(colours().accent, 0.3))
        super().paint(painter, option, index)
