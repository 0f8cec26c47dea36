"""The View menu."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QApplication

from geotre_gui.ui.commands import keyboard
from geotre_gui.ui.theme import THEMES, apply_theme

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    menu = window.menus["View"]
    window.menus["Panes"] = menu.addMenu("&Panes")
    handles = menu.addAction("Show &handles to move the panes")
    handles.setObjectName("handles")
    handles.setCheckable(True)
    handles.toggled.connect(window.workbench.show_handles)
    window.add_command("View", "&Reset the layout", window.workbench.reset, name="reset_layout")
    menu.addSeparator()
    keyboard.install(window)
    menu.addSeparator()
    window.add_file_command("View", "&Fit the map", lambda _: window.pictures.map.fit(), keys="Ctrl+0", name="fit_map")
    menu.addSeparator()
    themes = QActionGroup(window)
    for theme in THEMES:
        action = window.add_command(
            "View", f"&{theme.capitalize()} theme", partial(_set_theme, window, theme), name=theme
        )
        action.setCheckable(True)
        action.setChecked(theme == window.workspace.preferences.theme)
        themes.addAction(action)


def _set_theme(window: "MainWindow", theme: str) -> None:
    window.workspace.preferences.set("theme", theme)
    if isinstance(app := QApplication.instance(), QApplication):
        apply_theme(app, theme)
