"""One page of a record: its section, the findings that have no field on it, and its actions."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QPushButton, QVBoxLayout, QWidget

from geotre_gui.contents import Entry
from geotre_gui.schema import Address
from geotre_gui.ui.commands.records import actions_for, run_action
from geotre_gui.ui.forms.block import discard
from geotre_gui.ui.forms.field_row import FieldRow
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.groups import GroupBlock
from geotre_gui.ui.forms.remarks import Remarks
from geotre_gui.ui.session.pages import Page, page_of
from geotre_gui.ui.widgets import Label, literal, pack, tip
from geotre_gui.wording import counted


class PageView(QWidget):
    def __init__(self, form: Form, entry: Entry, title: str) -> None:
        super().__init__()
        self.form, self.title = form, title
        self.group, self.remarks, self.notice = GroupBlock(form, title), Remarks(form), Label(tone="muted", wrap=True)
        self._extra: FieldRow | None = None
        """For a field that was asked for, and that its panel has no editor for."""
        self._buttons: list[QPushButton] = []
        self._column = QVBoxLayout(self)
        pack(self._column, self.remarks, self.group, self.notice, margins=(14, 10, 14, 10))
        for action in actions_for(entry):
            if title in action.sections:
                self._buttons.append(button := QPushButton(literal(action.label)))
                button.setToolTip(tip(action.help))
                button.clicked.connect(lambda _checked=False, action=action: run_action(form.workspace, action))
                self._column.addWidget(button, 0, Qt.AlignmentFlag.AlignLeft)
        self._column.addStretch(1)

    def present(self, page: Page) -> None:
        record = self.form.record
        self.group.present(page.group, frozenset())
        if self._extra and (cell := self.form.cell(self._extra.address)):
            self._extra.present(cell, frozenset())
        else:
            self._drop_extra()
        if not record.layout.items:
            notice = f"GeoTRE does not decode this. Its {counted(len(record.data), 'byte')} are in the bytes pane, and "
            self.notice.say(notice + "are saved as they are.")
        elif record.broken and record.broken.cause != "long":
            self.notice.say(f"Only the first {counted(record.broken.offset, 'byte')} of this record can be read.")
        else:
            self.notice.say("This part is not in the record. Tick “In use” to add it." if page.is_off else "")
        for button in self._buttons:
            button.setVisible(not (page.is_off and _is_flagged(page)))

    def mark(self) -> None:
        """At the top stand the findings that have no editor to stand beside."""
        form, record = self.form, self.form.record
        stop = record.broken.address if record.broken else None

        def homeless(address: Address) -> bool:
            page = page_of(record, address)
            here = page is not None and page.title == self.title
            return not (here and form.cell(address)) and (here or page is None or address == stop)

        whole = [finding for finding in form.findings.get(None, []) if finding.severity != "note"]
        strays = [
            finding
            for finding in form.findings_where(homeless)
            if finding.severity != "note" or page_of(record, finding.address)
        ]
        self.remarks.show_findings([*whole, *strays])
        self.group.mark()
        if self._extra:
            self._extra.mark()

    def reveal(self, address: Address, focus: bool) -> QWidget | None:
        found, cell = self.group.reveal(address, focus), self.form.cell(address)
        if cell and (found is None or (focus and isinstance(found, QAbstractItemView))):
            self._drop_extra()
            self._extra = FieldRow(self.form, cell)
            self._column.insertWidget(2, self._extra)
            self._extra.present(cell, frozenset())
            self._extra.mark()
            self._extra.show()
            self.form.tab_order_stale = True
            return self._extra.reveal(address, focus)
        return found

    def _drop_extra(self) -> None:
        if self._extra:
            discard(self._extra)
        self._extra = None


def _is_flagged(page: Page) -> bool:
    """A section that a flag switches has nothing to act on while it is off; an action may fill an empty loop."""
    section = page.group.section
    switch = page.group.scope.cell(section.switch) if section else None
    return bool(switch and not switch.field.kind.numeric)
