"""The Edit menu."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from geotre_gui.ui.widgets import icon

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

Keys = QKeySequence.StandardKey


def install(window: "MainWindow") -> None:
    histories, menu = window.workspace.histories, window.menus["Edit"]
    redo_keys = {keys.toString(): keys for keys in (*QKeySequence.keyBindings(Keys.Redo), QKeySequence("Ctrl+Y"))}
    window.tool_bar.addSeparator()
    for name, action, keys in (
        ("undo", histories.createUndoAction(window, "&Undo"), QKeySequence.keyBindings(Keys.Undo)),
        ("redo", histories.createRedoAction(window, "&Redo"), list(redo_keys.values())),
    ):
        action.setObjectName(name)
        action.setIcon(icon(name))
        action.setIconText(name.capitalize())
        action.setShortcuts(keys)
        menu.addAction(action)
        window.tool_bar.addAction(action)
    menu.addSeparator()
    window.add_file_command("Edit", "&Find a field", lambda _: window.forms.search.start(), keys=Keys.Find, name="find")
