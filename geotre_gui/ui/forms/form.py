"""What the parts of a form share, and what each of them can do."""

from collections.abc import Callable, Hashable, Iterable, Sequence

from geotre_gui.contents import Finding
from geotre_gui.schema import Address, Cell, Record
from geotre_gui.schema.panels import Panel
from geotre_gui.schema.tree import Group, Rows, Table
from geotre_gui.standards import registry
from geotre_gui.ui.session import Session, Workspace


class Form:
    """One record of one file, while a page of it is shown."""

    def __init__(self, workspace: Workspace, session: Session, entry_id: int) -> None:
        self.workspace, self.session, self.entry_id = workspace, session, entry_id
        self.record: Record = session.contents[entry_id].record
        self.findings: dict[Address | None, list[Finding]] = {}
        self.tab_order_stale = False
        """Parts came or went, so the order of the Tab key has to be set again."""
        self.has_linked_plot = False
        """A plot follows a table of the page, so the two have to fit on the screen together."""

    def read_record(self) -> None:
        self.record = self.session.contents[self.entry_id].record

    def read_findings(self) -> None:
        self.findings = {}
        for finding in self.session.findings:
            if finding.entry_id == self.entry_id:
                self.findings.setdefault(finding.address, []).append(finding)

    def standard_panels(self, page_title: str) -> Sequence[Panel]:
        """Those that need more than this record."""
        standard, entry = registry.standard_of(self.record.tag), self.session.contents[self.entry_id]
        return standard.panels(self.session.document.survey, entry, page_title) if standard else ()

    def cell(self, address: Address) -> Cell | None:
        return self.record.cell(address.name, *address.indices)

    def draft(self, place: Hashable) -> str | None:
        draft = self.session.state.drafts.get((self.entry_id, place))
        return draft.text if draft else None

    def findings_where(self, wanted: Callable[[Address], object]) -> Iterable[Finding]:
        return (f for address, found in self.findings.items() if address and wanted(address) for f in found)

    def is_locked(self, cell: Cell) -> bool:
        """Nobody types a count or a length, except to mend a record that a wrong one has broken."""
        layout = self.record.layout
        if cell.declared.managed:
            return layout.role == "header" or not self.record.broken
        return cell.declared.name in layout.derived and not self.record.broken

    def is_told_elsewhere(self, cell: Cell, group: Group) -> bool:
        """A count that the title of its table, or its picker, says already."""
        loops = (node.loop for node in group.nodes if isinstance(node, Table | Rows))
        return (
            self.is_locked(cell) and not cell.field.choices and any(each.count == cell.declared.name for each in loops)
        )

    def can_resize(self, node: Table | Rows, covered: frozenset[str] = frozenset()) -> bool:
        count = node.scope.cell(node.loop.count) if isinstance(node.loop.count, str) else None
        return count is not None and not count.declared.managed and count.declared.name not in covered

    def edit(self, label: str, edit: Callable[[Record], Record]) -> bool:
        return self.workspace.attempt(lambda: self.session.edit_record(label, self.entry_id, edit))
