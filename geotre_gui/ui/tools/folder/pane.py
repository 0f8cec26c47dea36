"""The folder's dock."""

import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QModelIndex, QSortFilterProxyModel, Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from geotre_gui.batch.listing import Listed, list_files
from geotre_gui.batch.merging import merged_export
from geotre_gui.batch.outcome import Outcome, Request, examine
from geotre_gui.batch.report import write_report
from geotre_gui.batch.tally import Tally
from geotre_gui.errors import FileError
from geotre_gui.export import write_scene
from geotre_gui.files.forms import Progress
from geotre_gui.standards.base import ModelOptions
from geotre_gui.ui.file_dialogs import choose_export
from geotre_gui.ui.listing import Listing
from geotre_gui.ui.progress import with_progress
from geotre_gui.ui.session import Session
from geotre_gui.ui.tools.folder.maps import FolderMap
from geotre_gui.ui.tools.folder.table import FolderTable
from geotre_gui.ui.tools.report import REPORT
from geotre_gui.ui.widgets import ShortLabel, pack, tip, tool_button
from geotre_gui.wording import counted

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_SURVEY = Request(findings=True, outlines=True)
_EXPORTS = {"KML": (".kml",), "KMZ": (".kmz",), "GeoJSON": (".geojson",)}


def open_folder(window: "MainWindow", folder: Path) -> None:
    outcomes = with_progress(window, f"Checking the files in {folder.name}…", partial(_examine_all, folder))
    if all(outcome.passed_over or outcome.failure for outcome in outcomes):
        reason = next((outcome.named_failure for outcome in outcomes if outcome.failure), Tally.of(outcomes).others)
        raise FileError("; ".join(filter(None, [f"There is nothing that GeoTRE reads in {folder}", reason])))
    pane = window.findChild(FolderPane) or FolderPane(window)
    window.workspace.preferences.remember(folder)
    pane.put(folder, outcomes)
    window.show_below("folder", "Folder", pane)


def _examine_all(folder: Path, progress: Progress) -> list[Outcome]:
    """In this process: a new one would run a script that opened the window all over again."""
    files, outcomes = list_files([str(folder)]), []
    for place, file in enumerate(files):
        progress(place, len(files))
        outcomes.append(_examine(file, place))
    return outcomes


def _examine(file: Listed, place: int, request: Request = _SURVEY) -> Outcome:
    return examine(file, place, request, ModelOptions())


class FolderPane(QSplitter):
    """The files as they are on the disk. One that was opened from here, and not edited, gives way to the next."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(childrenCollapsible=False)
        self._window, self._workspace, self._worker = window, window.workspace, window.new_worker()
        self._folder = Path()
        self._passed_over: list[Outcome] = []
        self._rows: dict[str, int] = {}
        self._watched: set[Session] = set()
        self._visitor: Session | None = None
        self._marked: int | None = None
        self.files, self.summary = FolderTable(self), ShortLabel()
        self._sorted = QSortFilterProxyModel(self, sortRole=Qt.ItemDataRole.UserRole)
        self._sorted.setSourceModel(self.files)
        self.table, self.map = Listing("Files of the folder", self._sorted), FolderMap()
        self.table.setSortingEnabled(True)
        self.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self._assemble()
        for signal in (self.table.clicked, self.table.activated):
            signal.connect(self._open_row)
        self.map.picked.connect(self._open)
        self._worker.done.connect(self._renew)
        self._workspace.changed.connect(self._follow)

    def put(self, folder: Path, outcomes: list[Outcome]) -> None:
        self._folder, self._passed_over = folder, [outcome for outcome in outcomes if outcome.passed_over]
        self.files.put([outcome for outcome in outcomes if not outcome.passed_over])
        self._rows = {os.path.realpath(outcome.file.path): row for row, outcome in enumerate(self.files.outcomes)}
        self.table.fit_columns()
        self._show_all()
        if self._row_of(self._workspace.session) is None:  # With no file open, the start page hides every dock.
            readable = [row for row, outcome in enumerate(self.files.outcomes) if not outcome.failure]
            self._open(max(readable, key=lambda row: bool(self.files.outcomes[row].outlines)))

    def _assemble(self) -> None:
        left, row = QWidget(), QHBoxLayout()
        pack(column := QVBoxLayout(left), gap=0)
        column.addLayout(row)
        column.addWidget(self.table)
        pack(row, self.summary, margins=(8, 0, 2, 0), gap=0)
        row.setStretch(0, 1)
        for name, text, run in (
            ("redo", "Check again", lambda: open_folder(self._window, self._folder)),
            ("save", "Report…", self._report),
            ("export", "Export…", self._export),
        ):
            row.addWidget(tool_button(name, text, partial(self._workspace.attempt, run), with_text=True))
        self.addWidget(left)
        self.addWidget(self.map)
        self.setSizes([620, 300])

    def _show_all(self) -> None:
        outcomes = self.files.outcomes
        tally = Tally.of([*outcomes, *self._passed_over])
        self.summary.setText(str(tally))
        self.summary.setToolTip(tip(str(self._folder), str(tally)))
        self.map.put(outcomes)
        self._mark(self._row_of(self._workspace.session))

    def _mark(self, row: int | None) -> None:
        """Selects a file in the table, and marks it on the map."""
        self._marked = row
        self.map.mark(row)
        if row is None:
            self.table.clearSelection()
        else:
            self.table.selectRow(self._sorted.mapFromSource(self.files.index(row, 0)).row())

    def _row_of(self, session: Session | None) -> int | None:
        return self._rows.get(os.path.realpath(session.document.path)) if session and session.document.path else None

    def _follow(self) -> None:
        for session in set(self._workspace.sessions) - self._watched:
            session.saved.connect(partial(self._saved, session))
        self._watched = set(self._workspace.sessions)
        if (row := self._row_of(self._workspace.session)) != self._marked:
            self._mark(row)

    def _saved(self, session: Session) -> None:
        if (row := self._row_of(session)) is not None:
            self._worker.ask(partial(_examine, self.files.outcomes[row].file, row))

    def _renew(self, outcome: Outcome) -> None:
        if (row := self._rows.get(os.path.realpath(outcome.file.path))) is not None:
            self.files.renew(row, outcome)
            self._show_all()

    def _open_row(self, index: QModelIndex) -> None:
        self._open(self._sorted.mapToSource(index).row())

    def _open(self, row: int) -> None:
        workspace, visitor = self._workspace, self._visitor
        before = list(workspace.sessions)
        self._window.message_bar.hide()
        workspace.open_files([self.files.outcomes[row].file.path])
        if workspace.session not in [None, *before]:
            self._visitor = workspace.session
            if visitor and visitor in before and not visitor.history.count():
                workspace.close(visitor)

    def _report(self) -> None:
        if path := choose_export(self, self._workspace, "Write a report", self._beside(".html"), REPORT):
            outcomes = [*self.files.outcomes, *self._passed_over]
            with_progress(self, f"Writing {path.name}…", lambda _: write_report(path, self._folder.name, outcomes))
            self._workspace.said.emit(f"Wrote {path}")

    def _export(self) -> None:
        path = choose_export(self, self._workspace, "Export all footprints", self._beside(".kml"), _EXPORTS)
        if path is None:
            return
        if (path.suffix.lower(),) not in _EXPORTS.values():
            raise FileError(f"Cannot export to {path}: the name must end in .kml, .kmz or .geojson")
        files, request = [outcome.file for outcome in self.files.outcomes], Request(export=path.suffix.lower())

        def write(progress: Progress) -> int:
            lacking = 0
            with merged_export(str(path), request, write_scene) as export:
                for place, file in enumerate(files):
                    progress(place, len(files))
                    export(outcome := _examine(file, place, request))
                    lacking += not outcome.part
            return lacking

        lacking = with_progress(self, f"Writing {path.name}…", write)
        self._workspace.said.emit(
            f"Wrote {path}" + f", without {counted(lacking, 'file')} with no model" * bool(lacking)
        )

    def _beside(self, suffix: str) -> Path:
        return self._folder.parent / f"{self._folder.name or 'files'}{suffix}"
