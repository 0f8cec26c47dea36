"""Findings where they apply, each with its fix."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QStyle,
    QStyleOptionButton,
    QStylePainter,
    QVBoxLayout,
    QWidget,
)

from geotre_gui.contents import Finding
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.theme import SEVERITY_SYMBOLS
from geotre_gui.ui.widgets import Label, literal, pack, tip

_MOST_SHOWN = 3


class Remarks(QWidget):
    def __init__(self, form: Form, *, with_place: bool = False) -> None:
        super().__init__()
        self._form, self._with_place = form, with_place
        self._findings: list[Finding] = []
        self._lines: list[_Line] = []
        self.more: Label | None = None
        self._column = QVBoxLayout(self)
        pack(self._column, gap=3)
        self.hide()

    def show_findings(self, findings: Iterable[Finding]) -> None:
        findings = list(findings)
        self._findings, rest = findings[:_MOST_SHOWN], len(findings[_MOST_SHOWN:])
        for place in range(len(self._lines), len(self._findings)):
            self._lines.append(line := _Line())
            line.button.clicked.connect(lambda _checked=False, place=place: self._fix(place))
            self._column.insertWidget(place, line)
            self._form.tab_order_stale = True
        for place, line in enumerate(self._lines):
            line.setVisible(place < len(self._findings))
        for line, finding in zip(self._lines, self._findings, strict=False):
            line.show_finding(finding, self._with_place)
        if rest and not self.more:
            self.more = Label(tone="muted")
            self._column.addWidget(self.more)
        if self.more:
            self.more.say(f"{rest:,} more in Findings" if rest else "")
        self.setVisible(bool(self._findings))

    def _fix(self, place: int) -> None:
        self._lines[place].button.clearFocus()  # Once it goes, Qt would select some other field's text.
        self._form.workspace.fix(self._form.session, self._findings[place])


class _FixButton(QPushButton):
    """Its text may quote a long name from the file, so it ends in … rather than widen the page."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        option, metrics = QStyleOptionButton(), self.fontMetrics()
        self.initStyleOption(option)
        if self.sizeHint().width() > self.width():
            option.text = metrics.elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() - 12)
        with (painter := QStylePainter(self)):
            painter.drawControl(QStyle.ControlElement.CE_PushButton, option)


class _Line(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.symbol, self.message, self.button = Label(), Label(wrap=True), _FixButton()
        self.button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        row, column = QHBoxLayout(self), QVBoxLayout()
        pack(row, gap=5)
        row.addWidget(self.symbol, 0, Qt.AlignmentFlag.AlignTop)
        row.addLayout(column, 1)
        pack(column, self.message, gap=3)
        column.addWidget(self.button, 0, Qt.AlignmentFlag.AlignLeft)

    def show_finding(self, finding: Finding, with_place: bool) -> None:
        place = f"{finding.address}: " if with_place and finding.address else ""
        self.symbol.say(SEVERITY_SYMBOLS[finding.severity], finding.severity)
        self.message.say(place + finding.message, "muted" if finding.severity == "note" else finding.severity)
        self.message.setToolTip(tip(finding.clause))
        self.button.setToolTip(tip(finding.fix.label) if finding.fix else "")
        self.button.setVisible(finding.fix is not None)
        self.button.setText(literal(finding.fix.label) if finding.fix else "")
