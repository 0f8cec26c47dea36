"""The Export menu, and the way to Google Earth."""

import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from geotre_gui.errors import FileError, ModelError
from geotre_gui.files.atomic import atomic_write
from geotre_gui.files.text.name_table import name_table
from geotre_gui.scene import Scene, build_scene
from geotre_gui.subjects import flight_subjects
from geotre_gui.ui.file_dialogs import choose_export, suggested_path
from geotre_gui.ui.progress import with_progress
from geotre_gui.ui.session import Session
from geotre_gui.ui.views import save_map_png

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_KINDS = {".kml": "&KML", ".kmz": "KM&Z", ".geojson": "&GeoJSON", ".png": "Map as &PNG", ".txt": "&Name table"}


def install(window: "MainWindow") -> None:
    for suffix, title in _KINDS.items():
        window.add_file_command("Export", f"{title}…", partial(_choose, window, suffix), name=f"export_{suffix[1:]}")
    earth = partial(open_in_google_earth, window)
    window.add_file_command("File", "Open in &Google Earth", earth, keys="Ctrl+G", name="earth")


def export(window: "MainWindow", session: Session, path: Path) -> None:
    """Writes what the map shows, or the name table, by the path's extension."""
    suffix, contents = path.suffix.lower(), session.contents
    if suffix == ".txt":
        records = [entry for entry in contents.entries if entry.record.layout.role != "header"]
        entries = records or session.listed_entries
        with atomic_write(path) as stream:
            stream.write(f"{contents.marking}\n".encode() * bool(contents.marking))
            stream.writelines(f"{line}\n".encode() for line in name_table(contents, entries))
    else:
        from geotre_gui.export import write_scene

        flies = contents.is_stream and suffix != ".png"
        scene = _flight(window, session) if flies else window.pictures.with_extras(_current_scene(window, session))
        if suffix == ".png":
            save_map_png(scene, path, window.pictures.map.settings)
        else:
            with_progress(window, f"Writing {path.name}…", lambda _progress: write_scene(scene, path))
    window.workspace.said.emit(f"Wrote {path}")


def open_in_google_earth(window: "MainWindow", session: Session) -> None:
    if not session.contents.is_stream:
        _current_scene(window, session)
    # A folder that only this user can read. It has to outlive GeoTRE, since Google Earth may start slowly.
    path = Path(tempfile.mkdtemp(prefix="geotre-")) / f"{Path(session.name).stem}.kmz"
    export(window, session, path)
    if not hand_to_desktop(path):
        raise FileError(f"No program here opens KMZ files. Install Google Earth Pro, or take {path} to where it is.")
    window.workspace.said.emit(f"Handed {path} to the desktop")


def hand_to_desktop(path: Path) -> bool:
    """Qt reports success on Linux as soon as xdg-open starts, so the desktop is asked first."""
    if sys.platform == "linux":
        query = ["xdg-mime", "query", "default", "application/vnd.google-earth.kmz"]
        try:
            if not subprocess.run(query, capture_output=True, timeout=5, check=False).stdout.strip():
                raise OSError
        except (OSError, subprocess.TimeoutExpired):
            program = shutil.which("google-earth-pro") or shutil.which("google-earth")
            return bool(program and subprocess.Popen([program, str(path)], start_new_session=True))
    return QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))


def _flight(window: "MainWindow", session: Session) -> Scene:
    survey = session.document.survey

    def build(progress: object) -> Scene:
        return build_scene(flight_subjects(survey, session.name), survey.options.ground)

    return with_progress(window, "Working out the flight…", build)


def _current_scene(window: "MainWindow", session: Session) -> Scene:
    outcome = with_progress(window, "Working out the footprint…", lambda _progress: session.current_outcome())
    if outcome.scene is None:
        raise ModelError(f"There is nothing to export yet. {outcome.problem}")
    return outcome.scene


def _choose(window: "MainWindow", suffix: str, session: Session) -> None:
    if suffix == ".png" or not (suffix == ".txt" or session.contents.is_stream):
        _current_scene(window, session)
    workspace, kinds = window.workspace, {_KINDS[suffix].replace("&", ""): (suffix,)}
    if path := choose_export(window, workspace, "Export", suggested_path(workspace, session, suffix), kinds):
        export(window, session, path)
