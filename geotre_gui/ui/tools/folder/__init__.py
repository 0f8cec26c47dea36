"""Opens a folder as a table of its files beside a map of their footprints."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    window.workspace.folder_opener = partial(_open, window)
    action = window.add_command(
        "File", "Open &folder…", partial(_choose, window), keys="Ctrl+Shift+O", name="folder", after="open"
    )
    window.start_page.starters.append(("Open a folder…", "Check all its files at once.", action.trigger))


def _choose(window: "MainWindow") -> None:
    if folder := QFileDialog.getExistingDirectory(window, "Open a folder", str(window.workspace.preferences.folder)):
        _open(window, Path(folder))


def _open(window: "MainWindow", folder: Path) -> None:
    from geotre_gui.ui.tools.folder.pane import open_folder

    open_folder(window, folder.resolve())
