"""The top of a section."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from geotre_gui.contents.paths import path_of
from geotre_gui.schema import Address, Cell, Flag
from geotre_gui.schema.tree import Group
from geotre_gui.ui.forms import wording
from geotre_gui.ui.forms.block import Block
from geotre_gui.ui.forms.editors import FlagEditor, take_keyboard
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.remarks import Remarks
from geotre_gui.ui.session import Target
from geotre_gui.ui.session.pages import is_on, switch_of
from geotre_gui.ui.theme import colours
from geotre_gui.ui.widgets import Label, ShortLabel, pack


class Heading(Block):
    """A section's title and help, with its switch."""

    def __init__(self, form: Form, page_title: str, switch: Cell | None) -> None:
        super().__init__(form)
        self._page_title = page_title
        self.title = Label(bold=True, scale=1.3 if page_title else 1.05)
        self.help, self.remarks = Label(tone="muted", wrap=True), Remarks(form)
        self.place = ShortLabel(tone="muted")
        self.place.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.switch = FlagEditor(form, Target.of(form.entry_id, switch)) if switch else None
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.addLayout(row)
        pack(column, self.help, self.remarks, margins=(0, 0 if page_title else 12, 0, 12), gap=3)
        pack(row, self.title, self.place, gap=14)
        row.setStretch(1, 1)
        if self.switch and switch:
            self.switch.widget.setText("In use")
            self.switch.widget.setObjectName(str(switch.address))
            self.switch.widget.setToolTip(wording.tool_tip(switch))
            row.addWidget(self.switch.widget)

    def present(self, node: Group, covered: frozenset[str]) -> None:
        section = node.section
        self.title.setText(self._page_title or (section.title if section else ""))
        if self._page_title:
            contents = self.form.session.contents
            name, kind = path_of(contents, contents[self.form.entry_id]), self.form.record.layout.title
            self.place.setText(name if kind == self._page_title else f"{name} · {kind}")
        clause = f" ({section.clause})" if section and section.clause and section.help else ""
        self.help.say(section.help + clause if section else "")
        if self.switch:
            self.switch.refresh()

    def mark(self) -> None:
        address = self._own_address()
        self.remarks.show_findings(self.form.findings.get(address, []) if address else [])

    def reveal(self, address: Address, focus: bool) -> QWidget | None:
        if not self.switch or address != self._own_address():
            return None
        if focus:
            take_keyboard(self.switch.widget)
        return self.switch.widget

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(QRectF(0, self.height() - 7, self.width(), 1), QColor(colours().outline))

    def _own_address(self) -> Address | None:
        cell = self.switch.cell if self.switch else None
        return cell.address if cell and not has_own_row(cell) else None


def check_box_switch(form: Form, group: Group) -> Cell | None:
    """The switch, if a check box can stand for it."""
    cell = switch_of(group)
    counts = cell and cell.declared.name in form.record.layout.counts
    return cell if cell and (isinstance(cell.field.kind, Flag) or counts or _is_no_or_yes(cell)) else None


def _is_no_or_yes(cell: Cell) -> bool:
    return set(cell.field.choices or ()) == {0, 1}


def has_own_row(switch: Cell) -> bool:
    """A count that is not zero is more than a check box can show."""
    return switch.field.kind.numeric and is_on(switch) and not _is_no_or_yes(switch)
