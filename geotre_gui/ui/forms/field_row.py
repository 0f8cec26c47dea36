"""One field of a form: label, editor, unit and range, and what there is to say about its value."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QCheckBox, QGridLayout, QHBoxLayout, QSizePolicy, QWidget

from geotre_gui.schema import BLANK, Address, Cell, Field, Text
from geotre_gui.ui.forms import wording
from geotre_gui.ui.forms.block import Block
from geotre_gui.ui.forms.editors import editor_for, take_keyboard
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.remarks import Remarks
from geotre_gui.ui.session import Target
from geotre_gui.ui.theme import colours
from geotre_gui.ui.widgets import Label, WholeLabel, pack

_LABEL_WIDTH, _EDITOR_WIDTH, _WIDE_EDITOR = 25, 23, 42
"""In widths of a digit."""
_LONG_TEXT = 20
_LABEL_PERCENT = 37
"""Of a row that is too narrow for the whole width of its label."""


class FieldRow(Block):
    def __init__(self, form: Form, cell: Cell, quiet: bool = False) -> None:
        """A `quiet` row shows only when it has a finding or is asked for."""
        super().__init__(form)
        self.quiet = quiet
        self.address, field = cell.address, cell.field
        self.editor = editor_for(form, cell)
        self.label, self.hint = Label(wrap=True), WholeLabel(tone="muted")
        self.meaning = Label(tone="muted", wrap=True, scale=0.88)
        self.became, self.remarks = Label(tone="accent", wrap=True), Remarks(form)
        self.unspecified = QCheckBox("unspecified") if _may_be_unspecified(field) else None
        self._field: Field | None = None
        self._raw, self._last_value, self._severity = cell.raw, "", ""
        self._lay_out(field)
        self.editor.became.connect(self.became.say)
        if self.unspecified:
            self.unspecified.setAccessibleName(f"{field.label} is unspecified")
            self.unspecified.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # By keyboard, one empties the editor.
            self.unspecified.clicked.connect(self._switch_unspecified)

    def _lay_out(self, field: Field) -> None:
        digit = self.fontMetrics().horizontalAdvance("0")
        grid, caption, line = QGridLayout(self), QHBoxLayout(), QHBoxLayout()
        pack(grid, margins=(0, 2, 0, 2), gap=3)
        grid.setHorizontalSpacing(8)
        index = Label(field.index, "muted", scale=0.88)
        index.setFixedWidth(4 * digit if field.index else 0)
        self.label.setMaximumWidth(_LABEL_WIDTH * digit - index.width())
        pack(caption, index, self.label, gap=0)
        wordy = not field.unit and (
            field.choices or (not field.kind.numeric and len(self._raw) * (1 + field.kind.binary) > _LONG_TEXT)
        )
        widget = self.editor.widget
        widget.setMinimumSize(6 * digit, self.fontMetrics().height() + 6)
        widget.setMaximumWidth((_WIDE_EDITOR if wordy else _EDITOR_WIDTH) * digit)
        widget.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        pack(line, widget, self.hint, *filter(None, [self.unspecified]))
        line.setStretch(0, 100)
        line.setStretch(1, 1)
        grid.addLayout(caption, 0, 0)
        grid.addLayout(line, 0, 1)
        for row, below in enumerate((self.became, self.meaning, self.remarks), 1):
            grid.addWidget(below, row, 1)
        grid.setColumnStretch(0, _LABEL_PERCENT)
        grid.setColumnStretch(1, 100 - _LABEL_PERCENT)
        self.became.hide()

    def present(self, node: Cell, covered: frozenset[str]) -> None:
        field = node.field
        if field is not self._field:
            self._field = field
            self.label.setText(field.label)
            self.editor.widget.setAccessibleName(field.label)
            self.setToolTip(wording.tool_tip(node))
        if node.raw != self._raw and not self.form.session.is_typing(self.editor.target):
            self.became.say("")
        self._raw, self._last_value = node.raw, wording.shown(node) or self._last_value
        self.hint.least = field.displayed.unit_text  # The range is in the help below the form too.
        self.hint.setText(self.hint.least if self.form.is_locked(node) else wording.hint(node))
        self.meaning.say(field.remark(node.raw))
        self.editor.refresh()
        if self.unspecified:
            self.unspecified.setChecked(node.unspecified and self.form.draft(self.address) is None)

    def mark(self) -> None:
        findings = self.form.findings.get(self.address, [])
        self.remarks.show_findings(findings)
        severity = findings[0].severity if findings else ""
        if self.quiet and findings:
            self.show()
        if severity != self._severity:
            self._severity = severity
            self.update()

    def reveal(self, address: Address, focus: bool) -> QWidget | None:
        if address != self.address:
            return None
        self.show()
        if focus:
            take_keyboard(self.editor.widget)
        return self.editor.widget

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._severity in ("error", "warning") and not isinstance(self.editor.widget, QCheckBox):
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(QColor(colours().severity(self._severity)), 2))
                painter.drawRoundedRect(QRectF(self.editor.widget.geometry()).adjusted(-0.5, -0.5, 0.5, 0.5), 3, 3)

    def _switch_unspecified(self, checked: bool) -> None:
        """Switching it off brings back the last value, or else waits for one."""
        if (cell := self.editor.cell) and (checked or self._last_value):
            self.form.session.type(Target.of(self.form.entry_id, cell), "" if checked else self._last_value)
        if not checked:
            take_keyboard(self.editor.widget)


def _may_be_unspecified(field: Field) -> bool:
    """Empty text needs no switch, and a closed list has an item for it."""
    empty_text = field.fill == BLANK and type(field.kind) is Text
    return bool(field.fill) and not (field.managed or empty_text or (field.choices and not field.open))
