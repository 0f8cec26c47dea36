"""The current file's findings and map as one HTML page."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from geotre_gui.ui.file_dialogs import choose_export, suggested_path
from geotre_gui.ui.progress import with_progress
from geotre_gui.ui.session import Session

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

REPORT = {"Web page": (".html", ".htm")}


def install(window: "MainWindow") -> None:
    window.add_file_command("Export", "&Report as HTML…", partial(_choose, window), name="report")


def _choose(window: "MainWindow", session: Session) -> None:
    workspace = window.workspace
    if path := choose_export(window, workspace, "Write a report", suggested_path(workspace, session, ".html"), REPORT):
        _write(window, session, path)


def _write(window: "MainWindow", session: Session, path: Path) -> None:
    from geotre_gui.batch.listing import Listed
    from geotre_gui.batch.outcome import Request, outcome_of
    from geotre_gui.batch.report import write_report

    survey, file = session.document.survey, Listed(session.name, session.name)
    title = session.name + ", with unsaved edits" * session.modified
    with_progress(
        window,
        f"Writing {path.name}…",
        lambda _progress: write_report(path, title, [outcome_of(survey, file, Request(findings=True, outlines=True))]),
    )
    window.workspace.said.emit(f"Wrote {path}")
