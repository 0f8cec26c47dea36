"""Draws the panels that a section declares in schema/panels.py."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from geotre_gui.schema import Address
from geotre_gui.schema.panels import Diagram, Grid, Note, Pages, Panel, Plot, Ticks
from geotre_gui.ui.forms.block import TitledBlock, discard
from geotre_gui.ui.forms.diagram import DiagramBlock
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.grid import GridBlock
from geotre_gui.ui.forms.picker import Picker
from geotre_gui.ui.forms.ticks import TicksBlock
from geotre_gui.ui.widgets import Label


class NoteBlock(TitledBlock):
    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.text = Label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.column.addWidget(self.text)

    def present(self, node: Note, covered: frozenset[str]) -> None:
        self.title.say(node.title)
        self.text.say(node.text)


class PagesBlock(TitledBlock):
    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.picker = Picker()
        self.body: TitledBlock | None = None
        self._kind: type | None = None
        self.bar.addWidget(self.picker, 2)
        self.picker.picked.connect(self._picked)

    def present(self, node: Pages, covered: frozenset[str]) -> None:
        self._pages = node
        self.title.setText(node.title)
        self.picker.offer(node.title, len(node.labels), lambda index: node.labels[index])
        self._show_page()

    def mark(self) -> None:
        if self.body:
            self.body.mark()

    def reveal(self, address: Address, focus: bool) -> QWidget | None:
        pages, start = self._pages, self.picker.index
        if pages.covers and address.name not in pages.covers:
            return None
        for index in [pages.locate(address)] if pages.locate else range(len(pages.labels)):
            if index is not None:
                self.picker.pick(index)
                if self.body and (found := self.body.reveal(address, focus)):
                    return found
        self.picker.pick(start)
        return None

    def follow(self, address: Address) -> None:
        if self.body:
            self.body.follow(address)

    def _picked(self) -> None:
        if isinstance(self.body, GridBlock):
            self.body.sheet.close_editor()
        self._show_page()
        self.mark()

    def _show_page(self) -> None:
        panel = self._pages.page(self.picker.index) if len(self._pages.labels) else Note("", "")
        if type(panel) is not self._kind:
            if self.body:
                discard(self.body)
            self._kind, self.body = type(panel), panel_block(self.form, panel)
            self.column.addWidget(self.body)
            self.form.tab_order_stale = True
        if self.body:
            self.body.column.setContentsMargins(0, 0, 0, 0)
            self.body.present(replace(panel, covers=panel.covers | self._pages.covers), frozenset())


def panel_block(form: Form, panel: Panel) -> TitledBlock:
    """pyqtgraph is slow to load, so it waits until a plot is shown."""
    if isinstance(panel, Plot):
        from geotre_gui.ui.forms.plot import PlotBlock

        return PlotBlock(form)
    blocks: dict[type[Panel], type[TitledBlock]] = {
        Note: NoteBlock,
        Grid: GridBlock,
        Ticks: TicksBlock,
        Pages: PagesBlock,
        Diagram: DiagramBlock,
    }
    return blocks[type(panel)](form)
