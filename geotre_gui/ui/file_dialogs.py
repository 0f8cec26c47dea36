"""Asking which file to read or write."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from geotre_gui.errors import FileError
from geotre_gui.files import forms
from geotre_gui.ui.session import Session, Workspace

Kinds = Mapping[str, tuple[str, ...]]
"""The extensions of each kind of file, by its name."""
READABLE = {"Imagery and records": (*(ending for form in forms.FORMS for ending in form.extensions), ".ts")}


def choose_input(parent: QWidget, workspace: Workspace, title: str, kinds: Kinds) -> Path | None:
    name = QFileDialog.getOpenFileName(parent, title, str(workspace.preferences.folder), _to_read(kinds))[0]
    return Path(name) if name else None


def choose_inputs(parent: QWidget, workspace: Workspace, title: str, kinds: Kinds) -> list[str]:
    return QFileDialog.getOpenFileNames(parent, title, str(workspace.preferences.folder), _to_read(kinds))[0]


def choose_output(parent: QWidget, title: str, suggestion: Path, kinds: Kinds) -> Path | None:
    """A name without an extension gets that of the kind that is picked."""
    filters = {_filter(name, endings): endings for name, endings in kinds.items()}
    first = next((name for name, endings in filters.items() if suggestion.suffix.lower() in endings), "")
    dialog = QFileDialog(parent, title, str(suggestion), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.selectNameFilter(first)
    dialog.setDefaultSuffix(suggestion.suffix)
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(filters[name][0]))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path


def choose_export(parent: QWidget, workspace: Workspace, title: str, suggestion: Path, kinds: Kinds) -> Path | None:
    """For what is made from a file, and must not take its place. Raises FileError."""
    path, endings = choose_output(parent, title, suggestion, kinds), [each for kind in kinds.values() for each in kind]
    if path and workspace.session_of(path):
        raise FileError(f"{path.name} is open, and would be lost. Choose another name")
    if path and path.exists() and path.suffix.lower() not in endings:
        raise FileError(f"{path.name} is another kind of file, and would be lost. End the name with {endings[0]}")
    return path


def suggested_path(workspace: Workspace, session: Session, suffix: str) -> Path:
    return (session.document.path or workspace.preferences.folder / session.name).with_suffix(suffix)


def _filter(name: str, endings: tuple[str, ...]) -> str:
    return f"{name} ({' '.join('*' + each for each in endings)})"


def _to_read(kinds: Kinds) -> str:
    """Some desktops' dialogs tell capitals from small letters."""
    filters = (_filter(name, (*endings, *map(str.upper, endings))) for name, endings in kinds.items())
    return ";;".join([*filters, "All files (*)"])
