"""Importing a navigation log."""

from typing import TYPE_CHECKING

from geotre_gui.ui.file_dialogs import choose_input

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    def choose() -> None:
        kinds = {"Tables": (".csv", ".tsv", ".txt", ".log")}
        if path := choose_input(window, window.workspace, "Import a navigation log", kinds):
            from geotre_gui.derive.navigation.table import read_log_table
            from geotre_gui.ui.progress import with_progress
            from geotre_gui.ui.tools.navigation.dialog import LogDialog

            table = with_progress(window, f"Reading {path.name}…", lambda _progress: read_log_table(path))
            LogDialog(window, table).open()

    action = window.add_command("Tools", "Import a navigation &log…", choose, name="import_log")
    window.start_page.starters.append(("Import a navigation log…", "Times, positions and attitudes.", action.trigger))
