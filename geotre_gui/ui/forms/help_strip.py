"""The strip below a form, which explains the field that has the keyboard."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QVBoxLayout

from geotre_gui.schema import Cell
from geotre_gui.ui.forms import wording
from geotre_gui.ui.widgets import Label, pack

_USUAL = "Values may be typed in any unit: 35 mm, 12000 ft, 0.3 rad, 38°53'04\"N or 38 53 04 N."


class HelpStrip(QFrame):
    """Most help takes one line or two, so it always has two, and the form above it seldom moves."""

    def __init__(self) -> None:
        super().__init__()
        self.reference, self.text = Label(tone="muted", wrap=True), Label(wrap=True)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.AlternateBase)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._column = QVBoxLayout(self)
        pack(self._column, self.reference, self.text, margins=(12, 4, 12, 4), gap=1)
        self._column.setStretch(1, 1)

    def explain(self, cell: Cell | None, kept: bool) -> None:
        self.reference.say(wording.reference(cell) + " · kept by GeoTRE" * kept if cell else "")
        self.text.say((cell.field.help or cell.field.label) if cell else _USUAL, "text" if cell else "muted")
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        usual = 3 * self.fontMetrics().lineSpacing() + 12 + 2 * self.frameWidth()
        self.setFixedHeight(max(usual, self._column.totalHeightForWidth(self.width())))
