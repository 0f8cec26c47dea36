"""A loop of fields, as a table."""

from collections.abc import Sequence

from geotre_gui.schema import Address
from geotre_gui.schema.panels import Grid
from geotre_gui.schema.tree import Column, Scope, Table
from geotre_gui.ui.forms import table_text, wording
from geotre_gui.ui.forms.exchange import Taker
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.sheet_block import SheetBlock
from geotre_gui.ui.widgets import tool_button
from geotre_gui.wording import counted


class LoopTable(SheetBlock):
    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self._columns: list[Column] = []
        self._resizable = False
        self.add = tool_button("add", "Add", self.add_row, with_text=True)
        self.insert = tool_button("insert", "Insert a row above (Insert)", self.insert_row)
        self.remove = tool_button("remove", "Remove the selected rows (Ctrl+Delete)", self.remove_rows)
        self._row_commands = [
            self.sheet.add_command("Insert row", "Ins", self.insert_row),
            self.sheet.add_command("Remove rows", "Ctrl+Del", self.remove_rows),
        ]
        for place, button in enumerate((self.add, self.insert, self.remove), 1):
            self.bar.insertWidget(place, button)

    def present(self, node: Table, covered: frozenset[str]) -> None:
        self._table, self._resizable = node, self.form.can_resize(node, covered)
        columns = self._columns = [column for column in node.columns if column.declared.name not in covered]
        self.title.setText(counted(node.count, node.loop.noun))
        for button in (self.add, self.remove):
            button.setVisible(self._resizable)
        for command in self._row_commands:
            command.setVisible(self._resizable)
        for widget in (self.sheet, self.exchange):
            widget.setVisible(bool(columns) and (self._resizable or node.count > 0))
        self.insert.setVisible(self._resizable and bool(columns))
        self.exchange.set_writable(not any(column.declared.managed for column in columns))
        self.sheet.empty_text = "Add a row, or paste some from a spreadsheet" if self._resizable else ""
        self.remove.setEnabled(node.count > 0)

        def address(row: int, column: int) -> Address:
            return Address(columns[column].declared.name, (*node.scope.indices, row + 1))

        headings = [wording.heading(column.field) for column in columns]
        self.show_grid(Grid(f"{node.loop.noun} table", _row_titles(node), headings, address))

    def follow(self, address: Address) -> None:
        if place := self._locate(address):
            self.mark()
            if place[0] != self.sheet.currentIndex().row():
                self.sheet.go_to(*place, focus=False)

    def add_row(self) -> None:
        self._insert(self._table.count)

    def insert_row(self) -> None:
        self._insert(max(0, self.sheet.currentIndex().row()))

    def remove_rows(self) -> None:
        """The selected ones, or else the last."""
        loop, indices, count = self._table.loop, self._table.scope.indices, self._table.count
        rows = self.sheet.selected()[0] or range(count - 1, count)
        self.sheet.close_editor()
        if count:
            label = f"Remove {counted(len(rows), loop.noun)}"
            self.form.edit(label, lambda record: record.with_rows(loop, indices, rows[0] + 1, remove=len(rows)))

    def _taker(self) -> Taker:
        """Text is pasted at the selection; with none, after the last row, or over a new loop's empty one."""
        table, columns, resizable = self._table, self._columns, self._resizable
        down, across = self.sheet.selected()
        untouched = table.count == 1 and not any(column.cell(1).text for column in columns)
        at = (down[0], across[0]) if down else (table.count if resizable and not untouched else 0, 0)
        return lambda record, text, whole, progress: table_text.into_loop(
            record, table, columns, text, None if whole else at, resizable, progress
        )

    def _insert(self, row: int) -> None:
        loop, indices = self._table.loop, self._table.scope.indices
        self.sheet.close_editor()
        added = self.form.edit(f"Add {loop.noun}", lambda record: record.with_rows(loop, indices, row + 1, add=1))
        if added and self._columns:
            self.sheet.go_to(row, 0, focus=False).setFocus()

    def _locate(self, address: Address) -> tuple[int, int] | None:
        names, indices = [column.declared.name for column in self._columns], address.indices
        if address.name in names and indices and indices[:-1] == self._table.scope.indices:
            return (indices[-1] - 1, names.index(address.name)) if 1 <= indices[-1] <= self._table.count else None
        return None


def _row_titles(table: Table) -> Sequence[str] | range:
    rows, title, scope = range(1, table.count + 1), table.loop.row_title, table.scope
    return [title(Scope(scope.store, (*scope.indices, row))) for row in rows] if title else rows
