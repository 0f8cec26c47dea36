"""How accurate the current model says that it is, and why."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    window.add_file_command("Tools", "Acc&uracy", lambda _: _show(window), keys="Ctrl+Shift+A", name="accuracy")


def _show(window: "MainWindow") -> None:
    from geotre_gui.ui.tools.accuracy.pane import AccuracyPane

    pane = window.findChild(AccuracyPane) or AccuracyPane(window)
    window.show_below("accuracy", "Accuracy", pane)
    pane.pixel[0].setFocus()
