"""Additions to the window. Every module or package here is found, and its `install(window)` is called.

That happens at every start, so import dialogs, views and heavy libraries only inside the function that needs them.

    def install(window: "MainWindow") -> None:
        window.add_command("Tools", "&Compare…", lambda: compare(window), enabled=lambda: window.session is not None)

| To | Use |
|---|---|
| Add a menu item | `window.add_command(menu, text, run, keys=, enabled=)`; it shows a GeoTREError |
| Name its menu | "File", "New", "Export", "Edit", "Records", "View", "Tools" or "Help" |
| Add a dock | `window.add_dock(name, title, widget, beside="map")`: a tab beside "map", "attitude" or "findings" |
| Show a pane of results | `window.show_below(name, title, pane)`; `ui.listing` has a table and its model |
| Ask for a file | `ui.file_dialogs`: `choose_input`, or `choose_export`, which replaces no source |
| Add nodes under a file in the tree | `window.tree.branches.append(lambda session: [Node(...)])` |
| Get the current file and record | `window.session` (None on the start page), `window.workspace.entry` |
| Read it | `session.contents`, `.document`, and `.outcome` (`.survey`, `.scene`, `.image`, `.model`; None at first) |
| Hear of edits and selections | `window.workspace.changed` |
| Hear of new findings and scenes | `window.workspace.surveyed` |
| Edit, as one undo step | `session.apply(label, contents)`, `session.edit_record(label, entry_id, edit)` |
| Set ground, frame or image size | `session.set_options(ground=...)` |
| Show a record or field | `workspace.go_to(session, entry_id, address)`; None for the whole record |
| Open a new Document | `window.workspace.add(document, title)` |
| Tell the user | `workspace.said.emit(news)`, `workspace.refused.emit(reason)`, `workspace.attempt(work)` |
| Work in the background | `window.new_worker()`: `.ask(job)` and `.done`; the newest job wins, and `is_idle` waits |
| Ask for values, with a live result | Subclass `ui.preview.PreviewDialog`, and lay out `ui.inputs` on an `InputGrid` |
| Wait for a long job, with Cancel | `ui.progress.with_progress(window, text, lambda progress: ...)` |
| Reach the map and its scene | `window.pictures.map`; every open file is in `workspace.sessions` |
| Add a strip under the map | `window.pictures.add_under_map(widget)` |
| Choose what is drawn, in the worker | `workspace.subject_source = ...` |
| Set the terrain of every file | `workspace.set_terrain(lambda height: ground)`, or None |
| Add to the readout under the cursor | `window.status.readouts.append(lambda lat, lon: text)` |
| Open folders | `workspace.folder_opener = ...` |
| Add a card to the start page | `window.start_page.starters.append((title, description, run))` |
| Draw more on the map | `window.pictures.extras.append(lambda session: figures)`, then `window.pictures.refresh()` |
"""

import pkgutil
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


_TOOLS_MENU = (
    ("accuracy", "measure", "check_points", "compare"),
    ("open_terrain", "open_base_map"),
    ("derive", "convert_sensra"),
    ("import_log", "attach"),
)
"""Its groups, by the commands' names. One that is not named here comes last."""


def install_all(window: "MainWindow") -> None:
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}").install(window)
    menu = window.menus["Tools"]
    actions = menu.actions()
    for group in _TOOLS_MENU:
        for name in group:
            menu.addActions([action for action in actions if action.objectName() == name])
        menu.addSeparator()
    menu.addActions([action for action in actions if not any(action.objectName() in group for group in _TOOLS_MENU)])
