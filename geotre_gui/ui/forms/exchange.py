"""A table's ways in and out: the clipboard and CSV files."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QWidget

from geotre_gui.files.atomic import atomic_write
from geotre_gui.files.decoding import read_text
from geotre_gui.files.forms import Progress
from geotre_gui.schema import Record
from geotre_gui.ui.file_dialogs import choose_export, choose_input
from geotre_gui.ui.forms import table_text
from geotre_gui.ui.forms.sheet import Sheet
from geotre_gui.ui.widgets import pack, tool_button

Taker = Callable[[Record, str, bool, Progress], Record]
"""Puts text into a record: pasted at the selection, or with True in place of the whole table."""


class Exchange(QWidget):
    """The buttons above a sheet. Long tables show their progress, and can be cancelled."""

    def __init__(self, sheet: Sheet, taker: Callable[[], Taker]) -> None:
        super().__init__()
        self._sheet, self._form, self._taker = sheet, sheet.form, taker
        self._writable = True
        self._inward = [
            tool_button("paste", "Paste from a spreadsheet", self._paste_clipboard),
            tool_button("import", "Replace the table from a CSV file…", self._choose_import),
        ]
        copy = tool_button("copy", "Copy the selected cells, or the whole table", self.copy)
        export = tool_button("export", "Save the table as a CSV file…", self._choose_export)
        pack(QHBoxLayout(self), copy, *self._inward, export, gap=1)
        cut = sheet.add_command("Cut", QKeySequence.StandardKey.Cut, self._cut)
        sheet.add_command("Copy", QKeySequence.StandardKey.Copy, self.copy)
        sheet.add_command("Paste", QKeySequence.StandardKey.Paste, self._paste_clipboard)
        self._emptying = [cut, sheet.add_command("Empty the cells", "Del", self._empty)]
        sheet.paste_wanted.connect(self._paste_clipboard)

    def set_writable(self, writable: bool) -> None:
        self._writable = writable
        for button in self._inward:
            button.setVisible(writable)
        for command in self._emptying:
            command.setVisible(writable)

    def copy(self) -> None:
        """The selected cells; with none, all of them under their headings."""
        rows, columns = self._sheet.selected()
        chosen = (rows, columns) if rows else None
        self._form.workspace.attempt(lambda: QGuiApplication.clipboard().setText(self._text(chosen, "\t")))

    def paste(self, text: str) -> None:
        self._take("Paste", text, whole=False)

    def import_csv(self, path: str | Path) -> None:
        def read() -> None:
            self._take(f"Import {Path(path).name}", read_text(path), whole=True)

        self._form.workspace.attempt(read)

    def export_csv(self, path: str | Path) -> None:
        def write() -> None:
            marking = self._form.session.contents.marking
            text = table_text.comment(marking) * bool(marking) + self._text(None, ",")
            with atomic_write(path) as stream:
                stream.write(text.encode("utf-8-sig"))  # Without the mark, Excel misreads the degree signs.
            self._form.workspace.said.emit(f"Wrote {path}")

        self._form.workspace.attempt(write)

    def _cut(self) -> None:
        self.copy()
        self._empty()

    def _empty(self) -> None:
        grid, chosen = self._sheet.cells.grid, self._sheet.selected()
        self._edit("Empty cells", lambda record, progress: table_text.emptied(record, grid, chosen, progress))

    def _paste_clipboard(self) -> None:
        self.paste(QGuiApplication.clipboard().text())

    def _text(self, chosen: tuple[range, range] | None, delimiter: str) -> str:
        record, grid = self._form.record, self._sheet.cells.grid
        return self._form.workspace.wait(
            "Writing the rows…", lambda progress: table_text.as_text(record, grid, chosen, delimiter, progress)
        )

    def _take(self, label: str, text: str, whole: bool) -> None:
        take = self._taker()
        self._edit(label, lambda record, progress: take(record, text, whole, progress))

    def _edit(self, label: str, edit: Callable[[Record, Progress], Record]) -> None:
        workspace = self._form.workspace
        if not self._writable:
            workspace.refused.emit("GeoTRE keeps this table's values; they cannot be pasted over.")
            return
        self._sheet.close_editor()
        self._form.edit(label, lambda record: workspace.wait("Filling in the rows…", partial(edit, record)))

    def _choose_import(self) -> None:
        if path := choose_input(self, self._form.workspace, "Import a table", {"Tables": (".csv", ".tsv", ".txt")}):
            self.import_csv(path)

    def _choose_export(self) -> None:
        workspace = self._form.workspace
        words = f"{self._form.record.tag} {self._sheet.cells.grid.title}"
        name = workspace.preferences.folder / f"{''.join(each for each in words if each.isalnum() or each == ' ')}.csv"

        def choose() -> None:
            if path := choose_export(self, workspace, "Export the table", name, {"Tables": (".csv", ".txt")}):
                self.export_csv(path)

        workspace.attempt(choose)
