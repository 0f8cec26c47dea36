"""A list of things to switch on and off."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from geotre_gui.schema import Address
from geotre_gui.schema.panels import Ticks
from geotre_gui.ui.forms.block import TitledBlock, keep_in_sight
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.remarks import Remarks

_MOST_COLUMNS = 4
_BOX_WIDTH = 34


class TickList(QListWidget):
    """In as many columns as there is room for, and as tall as it takes: it is the page that scrolls."""

    def __init__(self) -> None:
        super().__init__()
        self.setWrapping(True)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def fit(self) -> None:
        metrics = self.fontMetrics()
        widest = max((metrics.horizontalAdvance(self.item(row).text()) for row in range(self.count())), default=0)
        room, height = self.width() - 8, metrics.height() + 6
        across = max(1, min(_MOST_COLUMNS, room // (widest + _BOX_WIDTH)))
        self.setGridSize(QSize(room // across, height))
        with QSignalBlocker(self):
            for row in range(self.count()):
                self.item(row).setSizeHint(self.gridSize())
        self.setFixedHeight(-(-self.count() // across) * height + 2 * self.frameWidth() + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        keep_in_sight(self.viewport(), self.visualRect(self.currentIndex()))


class TicksBlock(TitledBlock):
    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.list, self.remarks = TickList(), Remarks(form, with_place=True)
        self.column.addWidget(self.list)
        self.column.addWidget(self.remarks)
        self.list.itemChanged.connect(self._toggled)

    def present(self, node: Ticks, covered: frozenset[str]) -> None:
        self._ticks = node
        self.title.say(node.title)
        self.list.setAccessibleName(node.title or "Choices")
        with QSignalBlocker(self.list):
            if self.list.count() != len(node.labels):
                self.list.clear()
                self.list.addItems(list(node.labels))
            for row, (label, ticked) in enumerate(zip(node.labels, node.ticked, strict=True)):
                self.list.item(row).setText(label)
                self.list.item(row).setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self.list.fit()

    def mark(self) -> None:
        self.remarks.show_findings(self.form.findings_where(lambda address: address.name in self._ticks.covers))

    def reveal(self, address: Address, focus: bool) -> QWidget | None:
        if address.name not in self._ticks.covers:
            return None
        if focus:
            self.list.setFocus()
        return self.list

    def _toggled(self, item: QListWidgetItem) -> None:
        ticks, row, on = self._ticks, self.list.row(item), item.checkState() == Qt.CheckState.Checked
        self.form.edit(f"{'Tick' if on else 'Untick'} {item.text()}", lambda record: ticks.toggle(record, row, on))
        self.present(self._ticks, frozenset())  # A tick that was refused must go again.
