"""What a loop's table and a grid have in common: a sheet, with buttons and a pager above it and findings below."""

from PySide6.QtWidgets import QWidget

from geotre_gui.schema import Address
from geotre_gui.schema.panels import Grid
from geotre_gui.ui.forms import wording
from geotre_gui.ui.forms.block import TitledBlock
from geotre_gui.ui.forms.exchange import Exchange, Taker
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.picker import Picker
from geotre_gui.ui.forms.remarks import Remarks
from geotre_gui.ui.forms.sheet import Sheet
from geotre_gui.ui.widgets import Label, tip


class SheetBlock(TitledBlock):
    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.sheet, self.pager = Sheet(form), Picker()
        self.exchange = Exchange(self.sheet, self._taker)
        self.became, self.remarks = Label(tone="accent", wrap=True), Remarks(form, with_place=True)
        self.bar.addWidget(self.exchange)
        for widget in (self.pager, self.sheet, self.became, self.remarks):
            self.column.addWidget(widget)
        self.pager.hide()
        self.pager.box.setToolTip(tip("The columns that are shown. In the table: the arrows, Alt+PgUp and Alt+PgDown."))
        self.pager.picked.connect(lambda: self.sheet.turn_to(self.pager.index))
        self.sheet.bands.changed.connect(self._name_bands)
        self.sheet.became.connect(self.became.say)

    def show_grid(self, grid: Grid) -> None:
        self.became.say("")
        self.sheet.show_grid(grid)

    def mark(self) -> None:
        """The findings of the field that has the keyboard come first."""
        findings = self.form.findings_where(self._locate)
        self.remarks.show_findings(sorted(findings, key=lambda each: each.address != self.form.workspace.address))
        self.sheet.mark()
        self._name_bands()

    def reveal(self, address: Address, focus: bool) -> QWidget | None:
        place = self._locate(address)
        return self.sheet.go_to(*place, focus) if place else None

    def _locate(self, address: Address) -> tuple[int, int] | None:
        """The row and column of a field, if it is in this sheet."""
        raise NotImplementedError

    def _taker(self) -> Taker:
        raise NotImplementedError

    def _name_bands(self) -> None:
        bands, headings = self.sheet.bands, self.sheet.cells.grid.columns
        spans = bands.spans
        self.pager.setVisible(len(spans) > 1 and not self.sheet.isHidden())
        if len(spans) < 2:
            return

        def band_of(address: Address) -> int | None:
            return bands.holding(place[1]) if (place := self._locate(address)) else None

        badges = wording.badges(self.form.findings_where(bool), band_of)

        def title(band: int) -> str:
            span = spans[band]
            numbers = f"Columns {span[0] + 1}–{span[-1] + 1}" if span[1:] else f"Column {span[0] + 1}"
            names = f"{headings[span[0]]} … {headings[span[-1]]}" if span[1:] else headings[span[0]]
            return f"{numbers} of {len(headings)}{badges.get(band, '')}:  {names}"

        self.pager.offer("Columns shown", len(spans), title, bands.shown)
