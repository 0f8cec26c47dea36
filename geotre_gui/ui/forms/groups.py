"""The blocks that hold other blocks: a section's column of them, and a loop whose rows are such columns."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from geotre_gui.schema import Address, Cell, tree
from geotre_gui.schema.panels import Panel, Plot
from geotre_gui.schema.tree import Group, Node, Rows, Table
from geotre_gui.ui.forms import wording
from geotre_gui.ui.forms.block import Block, discard
from geotre_gui.ui.forms.editors import editor_class
from geotre_gui.ui.forms.field_row import FieldRow
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.heading import Heading, check_box_switch, has_own_row
from geotre_gui.ui.forms.loop_table import LoopTable
from geotre_gui.ui.forms.panels import panel_block
from geotre_gui.ui.forms.picker import Picker
from geotre_gui.ui.theme import colours
from geotre_gui.ui.widgets import Label, pack, tool_button
from geotre_gui.wording import counted


class _Part(NamedTuple):
    key: Hashable
    """A block lasts as long as its key does."""
    make: Callable[[], Block]
    node: Any


class GroupBlock(Block):
    """A section, or a row of a nested loop."""

    def __init__(self, form: Form, title: str = "") -> None:
        """With `title`, it is a whole page."""
        super().__init__(form)
        self._title = title
        self._blocks: dict[Hashable, Block] = {}
        self._column = QVBoxLayout(self)
        pack(self._column, gap=1)

    def present(self, node: Group, covered: frozenset[str]) -> None:
        section = node.section
        panels = list(section.panels(self.form.record, node.scope)) if section and section.panels else []
        panels += self.form.standard_panels(self._title) if self._title else []
        self.form.has_linked_plot |= any(isinstance(panel, Plot) and panel.follows for panel in panels)
        covered = covered.union(*(panel.covers for panel in panels))
        parts = list(self._parts(node, panels, covered))
        if [part.key for part in parts] != list(self._blocks):
            self._rearrange(parts)
        for part in parts:
            self._blocks[part.key].present(part.node, covered)

    def mark(self) -> None:
        for block in self._blocks.values():
            block.mark()

    def reveal(self, address: Address, focus: bool) -> QWidget | None:
        return next(filter(None, (block.reveal(address, focus) for block in list(self._blocks.values()))), None)

    def follow(self, address: Address) -> None:
        for block in self._blocks.values():
            block.follow(address)

    def _parts(self, group: Group, panels: list[Panel], covered: frozenset[str]) -> Iterator[_Part]:
        """A panel stands where the first field that it covers would; one that covers none follows the one before."""
        form, switch = self.form, check_box_switch(self.form, group)
        if self._title or group.section:
            yield _Part(("heading", switch and switch.address), partial(Heading, form, self._title, switch), group)
        waiting = [
            _Part((type(panel).__name__, place), partial(panel_block, form, panel), panel)
            for place, panel in enumerate(panels)
        ]
        for place, node in enumerate(group.nodes):
            names = _names(node) if covered or any(part.node.before for part in waiting) else set()
            due = [n for n, part in enumerate(waiting) if part.node.covers & names or part.node.before in names]
            while waiting and due and (due[-1] >= 0 or not waiting[0].node.covers):
                yield waiting.pop(0)
                due[-1] -= 1
            if isinstance(node, Cell):
                in_heading = switch and node.address == switch.address and not has_own_row(node)
                if node.declared.name not in covered and not in_heading and (node.width or not node.declared.managed):
                    quiet = form.is_told_elsewhere(node, group)
                    key = node.address, editor_class(node.field).__name__, node.field.fill, quiet
                    yield _Part(key, partial(FieldRow, form, node, quiet), node)
            elif isinstance(node, Group):
                if node.nodes or (node.section and node.section.panels):
                    title = node.section.title if node.section else place
                    yield _Part((title, node.scope.indices), partial(GroupBlock, form), node)
            elif not (names and names <= covered) or (isinstance(node, Table) and form.can_resize(node, covered)):
                block = LoopTable if isinstance(node, Table) else RowsBlock
                yield _Part((node.loop, node.scope.indices), partial(block, form), node)
        yield from waiting

    def _rearrange(self, parts: list[_Part]) -> None:
        old, self._blocks = self._blocks, {}
        for part in parts:
            self._blocks[part.key] = old.pop(part.key) if part.key in old else part.make()
        for block in old.values():
            discard(block)
        for place, block in enumerate(self._blocks.values()):
            if self._column.indexOf(block) != place:
                self._column.removeWidget(block)
                self._column.insertWidget(place, block)
                block.setVisible(not (isinstance(block, FieldRow) and block.quiet))
        self.form.tab_order_stale = True


class RowsBlock(Block):
    """A loop with conditions or loops in it. Only the row that is picked is built."""

    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.picker, self.empty = Picker(), Label(tone="muted", wrap=True)
        self.add = tool_button("add", "Add", lambda: self._insert(len(self._node.rows)), with_text=True)
        self.insert = tool_button("insert", "Insert before this one", lambda: self._insert(self.picker.index))
        self.remove = tool_button("remove", "Remove this one", self._remove)
        self._body: GroupBlock | None = None
        self._shown: int | None = None
        self._covered: frozenset[str] = frozenset()
        self._column, bar, self._inside = QVBoxLayout(self), QHBoxLayout(), QVBoxLayout()
        pack(self._column, margins=(0, 8, 0, 4), gap=4)
        pack(bar, self.picker, self.empty, self.add, self.insert, self.remove, gap=2)
        bar.setStretch(0, 1)
        bar.setStretch(1, 1)
        pack(self._inside, margins=(10, 0, 0, 0))
        self._column.addLayout(bar)
        self._column.addLayout(self._inside)
        self.picker.picked.connect(self._picked)

    def present(self, node: Rows, covered: frozenset[str]) -> None:
        self._node, self._covered = node, covered
        resizable = self.form.can_resize(node, covered)
        self.add.setVisible(resizable)
        self.add.setText(f"Add {node.loop.noun}")
        for widget in (self.insert, self.remove):
            widget.setVisible(resizable and bool(node.rows))
        self.picker.setVisible(bool(node.rows))
        self.empty.say("" if node.rows else counted(0, node.loop.noun))
        self._name_rows()
        self._show_row()

    def mark(self) -> None:
        self._name_rows()
        if self._body:
            self._body.mark()

    def reveal(self, address: Address, focus: bool) -> QWidget | None:
        row = self._row_of(address)
        if row is None:
            return None
        self.picker.pick(row)
        return self._body.reveal(address, focus) if self._body else None

    def follow(self, address: Address) -> None:
        if self._body:
            self._body.follow(address)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._body:
            with QPainter(self) as painter:
                painter.fillRect(QRectF(1, self._body.y(), 2, self._body.height()), QColor(colours().outline))

    def _row_of(self, address: Address) -> int | None:
        outer = self._node.scope.indices
        declared = self.form.record.layout.declared.get(address.name, [])
        if address.indices[: len(outer)] != outer or not any(self._node.loop in each.loops for each in declared):
            return None
        row = address.indices[len(outer)] if len(address.indices) > len(outer) else 0
        return row - 1 if 1 <= row <= len(self._node.rows) else None

    def _name_rows(self) -> None:
        loop, rows = self._node.loop, self._node.rows
        badges = wording.badges(self.form.findings_where(bool), self._row_of)

        def title(row: int) -> str:
            name = loop.row_title(rows[row].scope) if loop.row_title else ""
            number = f"{loop.noun[:1].upper()}{loop.noun[1:]} {row + 1} of {len(rows)}"
            return number + (f": {name}" if name else "") + badges.get(row, "")

        self.picker.offer(loop.noun, len(rows), title)

    def _show_row(self) -> None:
        row = self.picker.index if self._node.rows else None
        if row != self._shown:
            if self._body:
                discard(self._body)
            self._shown, self._body = row, None if row is None else GroupBlock(self.form)
            if self._body:
                self._inside.addWidget(self._body)
                self._body.show()
        if self._body and row is not None:
            self._body.present(self._node.rows[row], self._covered)

    def _picked(self) -> None:
        self._show_row()
        self.mark()
        self.form.workspace.focus_field(None)

    def _insert(self, row: int) -> None:
        loop, indices = self._node.loop, self._node.scope.indices
        if self.form.edit(f"Add {loop.noun}", lambda record: record.with_rows(loop, indices, row + 1, add=1)):
            self.picker.pick(row)

    def _remove(self) -> None:
        loop, indices, row = self._node.loop, self._node.scope.indices, self.picker.index
        self.form.edit(f"Remove {loop.noun}", lambda record: record.with_rows(loop, indices, row + 1, remove=1))


def _names(node: Node) -> set[str]:
    if isinstance(node, Rows) and node.rows:
        node = node.rows[0]
    columns = (leaf.columns if isinstance(leaf, Table) else [leaf] for leaf in tree.leaves(node))
    return {each.declared.name for group in columns for each in group}
