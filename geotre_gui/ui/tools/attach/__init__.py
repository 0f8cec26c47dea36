"""Attaching the open file's records to an image."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from geotre_gui.ui.file_dialogs import choose_input

if TYPE_CHECKING:
    from geotre_gui.ui.session import Session, Workspace
    from geotre_gui.ui.window import MainWindow

_IMAGES = {"Images": (".ntf", ".nitf", ".nsf", ".tif", ".tiff", ".png", ".jpg", ".jpeg")}


def install(window: "MainWindow") -> None:
    def choose(session: "Session") -> None:
        from geotre_gui.attach.records import require_attachable
        from geotre_gui.ui.tools.attach.dialog import AttachDialog

        require_attachable(session.contents)
        if path := choose_image(window, window.workspace, "Attach the records to an image"):
            AttachDialog(window, session, path).open()

    window.add_file_command("Tools", "Attach to an &image…", choose, name="attach")


def choose_image(parent: QWidget, workspace: "Workspace", title: str) -> Path | None:
    return choose_input(parent, workspace, title, _IMAGES)
