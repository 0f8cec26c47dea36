"""The File menu."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from geotre_gui.contents import Contents
from geotre_gui.document import Document, load
from geotre_gui.schema import Layout, Record
from geotre_gui.ui.commands import export, saving
from geotre_gui.ui.commands.adding import list_layouts, list_templates
from geotre_gui.ui.examples import examples
from geotre_gui.ui.file_dialogs import READABLE, choose_inputs
from geotre_gui.ui.panes.start_page import open_example
from geotre_gui.ui.session import Selection
from geotre_gui.ui.widgets import ask, icon, literal

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

Keys = QKeySequence.StandardKey


def install(window: "MainWindow") -> None:
    workspace, menu, add = window.workspace, window.menus["File"], partial(window.add_command, "File")
    new = window.menus["New"] = menu.addMenu(icon("new"), "&New")
    window.add_menu_button(new, "New", "new")
    window.fill_on_demand(new.addMenu("From a &template"), lambda into: list_templates(into, workspace.open_template))
    window.fill_on_demand(new.addMenu("&Empty record"), lambda into: list_layouts(into, partial(_new_record, window)))
    window.fill_on_demand(new.addMenu("E&xample"), partial(_list_examples, window))
    new.addSeparator()
    add("New &window", partial(_new_window, window), keys="Ctrl+Shift+N")
    opener = add("&Open…", partial(_open, window), keys=Keys.Open, name="open", tool=True)
    window.start_page.open_wanted.connect(opener.trigger)
    window.fill_on_demand(menu.addMenu("Open &recent"), partial(_list_recent, window))
    menu.addSeparator()
    on_file = partial(window.add_file_command, "File")
    on_file("&Save", partial(saving.save, window), keys=Keys.Save, name="save", tool=True)
    on_file("Save &as…", partial(saving.save, window, rename=True), keys="Ctrl+Shift+S", name="save_as")
    window.menus["Export"] = menu.addMenu("&Export")
    export.install(window)
    menu.addSeparator()
    add(
        "Re&load from disk",
        partial(_reload, window),
        keys="F5",
        enabled=lambda: window.session and window.session.document.path,
        name="reload",
    )
    on_file("&Close file", partial(saving.close_session, window), keys="Ctrl+W", name="close")
    add("&Quit", window.close_all, keys="Ctrl+Q")


def _open(window: "MainWindow") -> None:
    window.workspace.open_files(choose_inputs(window, window.workspace, "Open", READABLE))


def _reload(window: "MainWindow") -> None:
    """For a file that another program has written again. If it cannot be read, what is open stays open."""
    workspace, session, entry = window.workspace, window.session, window.workspace.entry
    if session is None or (path := session.document.path) is None or workspace.selection is None:
        return
    place, page = entry and (entry.tag, session.contents.number(entry)), workspace.selection.page
    document = workspace.wait(f"Opening {path.name}…", lambda progress: load(path, progress=progress))

    def swap() -> None:
        fresh = workspace.add(document)
        workspace.close(session)
        if place and (same := fresh.contents.nth(*place)):
            workspace.select(Selection(fresh, same.id, page))
        workspace.said.emit(f"Read {path} again")

    if session.modified:
        ask(window, f"Reload {path.name}?", "Your edits to it are lost.", {"Discard and reload": swap})
    else:
        swap()


def _new_record(window: "MainWindow", layout: Layout) -> None:
    workspace = window.workspace
    workspace.attempt(lambda: workspace.add(Document(Contents.of([Record.build(layout)])), f"new-{layout.tag.lower()}"))


def _new_window(window: "MainWindow") -> None:
    type(window)(window.workspace.preferences).show()


def _list_examples(window: "MainWindow", menu: QMenu) -> None:
    for example in examples():
        menu.addAction(literal(example.title), partial(open_example, window.workspace, example))


def _list_recent(window: "MainWindow", menu: QMenu) -> None:
    preferences = window.workspace.preferences
    for path in preferences.recent:
        menu.addAction(literal(str(path)), partial(window.workspace.open_files, [path]))
    menu.addSeparator()
    menu.addAction("Clear this list", partial(preferences.set, "recent", [])).setEnabled(bool(preferences.recent))
