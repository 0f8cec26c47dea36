"""Choosing new records, and finding them a place in the current file."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from geotre_gui.contents import marking
from geotre_gui.contents.headers.areas import AREAS
from geotre_gui.errors import FileError
from geotre_gui.schema import Layout, Record
from geotre_gui.standards import registry
from geotre_gui.standards.base import Template
from geotre_gui.ui.commands.clipboard import Copied, copied_records
from geotre_gui.ui.session import Selection, Session, Workspace
from geotre_gui.ui.widgets import ask, literal, tip

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

MOVABLE = ("tre", "des")


def list_layouts(menu: QMenu, pick: Callable[[Layout], object]) -> None:
    standard = None
    for layout in filter(None, map(registry.layout_for, registry.known_tags())):
        if layout.role in MOVABLE:
            if standard is not (standard := registry.standard_of(layout.tag)):
                menu.addSeparator()
            menu.addAction(literal(f"{layout.tag} – {layout.title}"), partial(pick, layout))


def list_templates(menu: QMenu, pick: Callable[[Template], object]) -> None:
    for standard in registry.all_standards():
        menu.addSeparator()
        for template in standard.templates():
            action = menu.addAction(literal(f"{standard.title} – {template.title}"), partial(pick, template))
            action.setToolTip(tip(template.description))


def add_empty(workspace: Workspace, layout: Layout) -> None:
    workspace.attempt(lambda: add_records(workspace, "Add", [Record.build(layout)]))


def add_template(workspace: Workspace, template: Template) -> None:
    def add() -> None:
        records = [entry.record for entry in template.make().entries if entry.record.layout.role in MOVABLE]
        if not records:
            raise FileError(f"“{template.title}” has no TREs to add. Open it from File ▸ New.")
        add_records(workspace, "Add", records)

    workspace.attempt(add)


def add_records(workspace: Workspace, verb: str, records: Iterable[Record]) -> None:
    """After the selected TRE, or into the selected header; a sensor model's records always go to an image."""
    session, entry, records = workspace.session, workspace.entry, list(records)
    if session is None:
        return
    contents, first = session.contents, None
    image = (contents.image_of(entry) if entry else None) or (contents.images[0] if contents.images else None)
    elsewhere = entry is not None and contents.image_of(entry) is None
    if elsewhere and any(registry.standard_of(record.tag) for record in records):
        entry = None
    owner = entry.id if entry and entry.tag in AREAS else entry.owner if entry and entry.in_area else None
    after = entry.id if entry and entry.in_area else None
    for record in records:
        before = contents
        contents = contents.added(record, image.id if owner is None and image else owner, after=after)
        new = next(each for each in contents.entries if each.id not in before)
        first, after = first or new, new.id if new.in_area else after
    session.apply(f"{verb} {records[0].tag if len(records) == 1 else 'records'}", contents)
    if first and first.id in session.contents:
        workspace.select(Selection(session, first.id))


def paste(window: "MainWindow", session: Session, copied: Copied | None = None) -> None:
    records, theirs = copied or copied_records()
    ours, banner = session.contents.marked_header, marking.banner(theirs)
    add = partial(window.workspace.attempt, partial(add_records, window.workspace, "Paste", records))
    if theirs is None or banner == marking.UNCLASSIFIED or (ours and marking.covers(ours, theirs)):
        add()
    elif ours:
        raise FileError(
            f"The records are marked {banner} and this file {session.contents.marking}; mark the file first"
        )
    else:
        details = f"They come from a file marked {banner}, and {session.name} has no header to hold a marking."
        ask(window, "Paste the records without their marking?", details, {"Paste unmarked": add})
