"""A grid panel: a matrix, or a table with columns that are worked out."""

from geotre_gui.schema import Address, Cell
from geotre_gui.schema.panels import Grid
from geotre_gui.ui.forms import table_text
from geotre_gui.ui.forms.exchange import Taker
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.sheet_block import SheetBlock
from geotre_gui.ui.widgets import Label


class GridBlock(SheetBlock):
    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.unit = Label(tone="muted", wrap=True)
        self.column.insertWidget(1, self.unit)
        self._places: dict[Address, tuple[int, int]] | None = None

    def present(self, node: Grid, covered: frozenset[str]) -> None:
        self._grid, self._places = node, None
        self.title.setText(node.title)
        self.show_grid(node)
        self._say_unit()

    def follow(self, address: Address) -> None:
        sheet = self.sheet
        if self._grid.locate and (place := self._locate(address)):
            self.mark()
            if sheet.cells.place(sheet.currentIndex()) != address:
                sheet.go_to(*place, focus=False)

    def _say_unit(self) -> None:
        """Where words stand for the unit of every cell, and no heading has them."""
        grid = self._grid
        first, last = self.sheet.cells.item(0, 0), self.sheet.cells.item(len(grid.rows) - 1, len(grid.columns) - 1)
        words = {end.field.unit_words if isinstance(end, Cell) and not end.field.unit else "" for end in (first, last)}
        self.unit.say(f"In {words.pop()}" if len(words) == 1 and all(words) else "")

    def _taker(self) -> Taker:
        grid, (rows, columns) = self._grid, self.sheet.selected()
        at = (rows[0], columns[0]) if rows else (0, 0)
        return lambda record, text, whole, progress: table_text.into_grid(
            record, grid, text, (0, 0) if whole else at, progress
        )

    def _locate(self, address: Address) -> tuple[int, int] | None:
        grid = self._grid
        if address.name not in grid.covers:
            return None
        if grid.locate:
            place = grid.locate(address)
            inside = place and 0 <= place[0] < len(grid.rows) and 0 <= place[1] < len(grid.columns)
            return place if place and inside and grid.cell(*place) == address else None
        if self._places is None:
            self._places = {}
            for row in range(len(grid.rows)):
                for column in range(len(grid.columns)):
                    if isinstance(item := grid.cell(row, column), Address):
                        self._places.setdefault(item, (row, column))
        return self._places.get(address)
