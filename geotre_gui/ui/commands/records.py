"""The Records menu: adding, removing, ordering and copying records, and the standards' own actions."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from geotre_gui.contents import Entry
from geotre_gui.standards import registry
from geotre_gui.standards.base import Action
from geotre_gui.ui.commands.adding import (
    MOVABLE,
    add_empty,
    add_records,
    add_template,
    list_layouts,
    list_templates,
    paste,
)
from geotre_gui.ui.commands.clipboard import copy_records
from geotre_gui.ui.session import Session, Workspace
from geotre_gui.ui.widgets import icon, literal, tip

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    workspace, menu = window.workspace, window.menus["Records"]
    empty, templates = menu.addMenu(icon("add"), "&Add an empty record"), menu.addMenu("Add a &template’s records")
    window.fill_on_demand(empty, lambda into: list_layouts(into, partial(add_empty, workspace)))
    window.fill_on_demand(templates, lambda into: list_templates(into, partial(add_template, workspace)))
    adding = QMenu(window)
    for each in (empty, templates):
        adding.addMenu(each)
    window.tool_bar.addSeparator()
    window.add_menu_button(adding, "Add record", "add", partial(_takes_records, workspace))
    menu.addSeparator()

    def on_record(
        text: str, run: Callable[[Session, Entry], object], keys: str, name: str, suits: Callable[[Entry], bool]
    ) -> QAction:
        def enabled() -> bool:
            return workspace.entry is not None and suits(workspace.entry)

        def run_on_selected() -> None:
            if workspace.session and workspace.entry:
                run(workspace.session, workspace.entry)

        return window.add_command("Records", text, run_on_selected, keys=keys, enabled=enabled, name=name)

    in_tree = [
        on_record("&Copy", partial(_copy, window), "Ctrl+C", "copy", _is_movable),
        window.add_file_command(
            "Records", "&Paste", partial(paste, window), keys=QKeySequence.StandardKey.Paste, name="paste"
        ),
        on_record("&Remove", partial(_remove, window), "Del", "remove", _is_removable),
    ]
    for action in in_tree:  # Elsewhere these keys are for text and cells.
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        window.tree.addAction(action)
    on_record("D&uplicate", partial(_duplicate, workspace), "Ctrl+D", "duplicate", _has_an_order)
    on_record("&Move up", partial(_move, -1), "Alt+Up", "move_up", _has_an_order)
    on_record("Move &down", partial(_move, 1), "Alt+Down", "move_down", _has_an_order)
    offered: list[QAction] = []

    def offer_actions() -> None:
        while offered:
            menu.removeAction(stale := offered.pop())
            stale.deleteLater()
        offered.append(menu.addSeparator())
        for action in actions_for(workspace.entry) if workspace.entry else ():
            offered.append(menu.addAction(literal(action.label), partial(run_action, workspace, action)))
            offered[-1].setToolTip(tip(action.help))

    def enable_adding() -> None:
        for each in (empty, templates):
            each.setEnabled(_takes_records(workspace))

    enable_adding()
    workspace.changed.connect(enable_adding)
    menu.aboutToShow.connect(offer_actions)
    window.tree.customContextMenuRequested.connect(lambda at: menu.popup(window.tree.viewport().mapToGlobal(at)))


def _is_movable(entry: Entry) -> bool:
    return entry.record.layout.role in MOVABLE


def _has_an_order(entry: Entry) -> bool:
    return _is_movable(entry) or entry.record.layout.role == "packet"


def _is_removable(entry: Entry) -> bool:
    """A DES that is not decoded goes with its subheader."""
    return _has_an_order(entry) or entry.record.layout.role == "stray" or entry.tag == "DES"


def _takes_records(workspace: Workspace) -> bool:
    return workspace.session is not None and not workspace.session.contents.is_stream


def actions_for(entry: Entry) -> list[Action]:
    standard = registry.standard_of(entry.tag)
    return [action for action in standard.actions if entry.tag in action.tags] if standard else []


def run_action(workspace: Workspace, action: Action) -> None:
    session, entry = workspace.session, workspace.entry
    if session and entry:
        before = session.state
        if workspace.attempt(lambda: session.apply(action.label, action.run(session.document.survey, entry))):
            workspace.said.emit("There was nothing to change" if session.state is before else f"Done: {action.label}")


def chosen_entries(window: "MainWindow", session: Session, entry: Entry) -> list[Entry]:
    """All the records of a set, if it is the set's node that is selected."""
    node = getattr(window.tree.currentItem(), "node", None)
    is_set = node is not None and node.is_heading and isinstance(node.key, str) and entry.id in node.holds
    return [each for each in session.contents.entries if each.id in node.holds] if node and is_set else [entry]


def _copy(window: "MainWindow", session: Session, entry: Entry) -> None:
    records = [each.record for each in chosen_entries(window, session, entry)]
    copy_records(session.contents, records)
    window.workspace.said.emit(f"Copied {', '.join(dict.fromkeys(record.tag for record in records))}")


def _remove(window: "MainWindow", session: Session, entry: Entry) -> None:
    entries, contents = chosen_entries(window, session, entry), session.contents
    for each in entries:
        contents = contents.removed(each.id)
    what = entry.tag if len(entries) == 1 else f"{len(entries)} records"
    session.apply(f"Remove {what}", contents)
    window.workspace.said.emit(f"Removed {what}; Undo takes that back")


def _duplicate(workspace: Workspace, session: Session, entry: Entry) -> None:
    if not session.contents.is_stream:
        add_records(workspace, "Duplicate", [entry.record])
        return
    session.apply("Duplicate packet", session.contents.added(entry.record, None, after=entry.id))
    workspace.go_to(session, session.contents.images[session.contents.order(entry.id) + 1].entries[0].id, None)


def _move(step: int, session: Session, entry: Entry) -> None:
    session.apply(f"Move {entry.tag}", session.contents.moved(entry.id, step))
