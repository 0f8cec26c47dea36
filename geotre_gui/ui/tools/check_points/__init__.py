"""Pixels whose true places are known, held against the current model."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    window.add_file_command("Tools", "Check &points", lambda _: _show(window), name="check_points")


def _show(window: "MainWindow") -> None:
    from geotre_gui.ui.tools.check_points.pane import CheckPointsPane

    pane = window.findChild(CheckPointsPane) or CheckPointsPane(window)
    window.show_below("check_points", "Check points", pane)
    pane.table.setFocus()
