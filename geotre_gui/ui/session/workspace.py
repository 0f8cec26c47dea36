"""The files of one window, and what is selected among them. Panes talk to this, and never to each other."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Protocol, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoGroup

from geotre_gui.contents import Contents, Entry, Finding
from geotre_gui.document import Document, load
from geotre_gui.errors import CancelledError, GeoTREError
from geotre_gui.files.forms import Progress
from geotre_gui.geometry.ground import Ground, LevelGround
from geotre_gui.schema import Address
from geotre_gui.standards import registry
from geotre_gui.standards.base import Template
from geotre_gui.ui.preferences import Preferences
from geotre_gui.ui.session.outcome import SubjectSource, model_alone
from geotre_gui.ui.session.pages import page_of, page_titled
from geotre_gui.ui.session.session import Session

T = TypeVar("T")


class Waiter(Protocol):
    """Runs a job while the user is shown a text and its progress."""

    def __call__(self, text: str, job: Callable[[Progress], T]) -> T: ...


@dataclass(frozen=True)
class Selection:
    session: Session
    entry_id: int | None = None
    page: str | None = None
    """A page's title; None for the record as a whole, which shows its first."""


class Workspace(QObject):
    changed = Signal()
    """Files came or went, another thing was selected, or there was an edit or a save."""
    surveyed = Signal()
    """Some file has new findings and a new scene."""
    field_wanted = Signal(object, bool)
    """An Address in the selected record, for the form to show; and whether its editor is to take the keyboard."""
    field_focused = Signal()
    said = Signal(str)
    """News for the status bar."""
    refused = Signal(str)
    """Why something could not be done."""

    def __init__(self, preferences: Preferences, wait: Waiter, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.wait = wait
        self.preferences = preferences
        self.sessions: list[Session] = []
        self.selection: Selection | None = None
        self.address: Address | None = None
        """The field of the selected record that the user is at."""
        self.histories = QUndoGroup(self)
        self.subject_source: SubjectSource = model_alone
        self.folder_opener: Callable[[Path], object] | None = None
        self.ground_at: Callable[[float], Ground] = LevelGround
        """Makes the ground for the height that the user set on the map."""

    @property
    def session(self) -> Session | None:
        return self.selection.session if self.selection else None

    @property
    def entry(self) -> Entry | None:
        chosen = self.selection
        return chosen.session.contents[chosen.entry_id] if chosen and chosen.entry_id is not None else None

    def session_of(self, path: Path) -> Session | None:
        """That of a file, if it is open under this or another name."""
        real = os.path.realpath(path)
        return next((s for s in self.sessions if s.document.path and os.path.realpath(s.document.path) == real), None)

    def attempt(self, work: Callable[[], object]) -> bool:
        """Does something that may be refused, and tells the user why if it is."""
        try:
            work()
        except CancelledError as error:
            self.said.emit(str(error))
        except GeoTREError as error:
            self.refused.emit(str(error))
        else:
            return True
        return False

    def fix(self, session: Session, finding: Finding) -> bool:
        """Applies a finding's fix and says so; gives whether that changed anything."""
        before = session.state
        if not finding.fix or not self.attempt(lambda: session.fix(finding)) or session.state is before:
            return False
        self.said.emit(f"Done: {finding.fix.label}. Undo takes that back")
        return True

    def open_files(self, paths: Iterable[str | os.PathLike[str]]) -> None:
        failures = []
        for path in paths:
            try:
                self._open_file(Path(path))
            except GeoTREError as error:
                failures.append(str(error))
        if failures:
            self.refused.emit("\n".join(failures[:5] + [f"… and {len(failures) - 5} more"] * (len(failures) > 5)))

    def open_template(self, template: Template) -> None:
        self.attempt(lambda: self.add(Document(template.make()), template.name))

    def add(self, document: Document, title: str = "Untitled", *, unsaved: bool = False) -> Session:
        if self.ground_at is not LevelGround:
            document.options = replace(document.options, ground=self.ground_at(0.0))
        session = Session(document, title, self)
        session.subject_source = lambda *about: self.subject_source(*about)
        if unsaved:
            session.history.resetClean()
        session.edited.connect(self._edited)
        session.saved.connect(self.changed)
        session.surveyed.connect(self.surveyed)
        self.sessions.append(session)
        self.histories.addStack(session.history)
        self.select(Selection(session, _first_of_interest(session.contents)))
        return session

    def close(self, session: Session) -> None:
        session.close()
        self.sessions.remove(session)
        self.histories.removeStack(session.history)
        if self.session is session:
            last = self.sessions[-1] if self.sessions else None
            self.select(Selection(last, _first_of_interest(last.contents)) if last else None)
        else:
            self.changed.emit()
        session.deleteLater()

    def select(self, selection: Selection | None) -> None:
        if selection == self.selection:
            return
        if self.session:
            self.session.finish_typing()
        self.selection, self.address = selection, None
        self.histories.setActiveStack(selection.session.history if selection else None)  # type: ignore[arg-type]
        self._follow()
        self.changed.emit()

    def go_to(self, session: Session, entry_id: int, address: Address | None, *, focus: bool = True) -> None:
        """Selects the page that has a field, and has the form show it."""
        if entry_id not in session.contents:
            return
        record = session.contents[entry_id].record
        page = page_of(record, address)
        self.select(Selection(session, entry_id, (page or page_titled(record, None)).title if address else None))
        if address:
            self.field_wanted.emit(address, focus)

    def focus_field(self, address: Address | None) -> None:
        self.address = address
        self.field_focused.emit()

    def set_terrain(self, make: Callable[[float], Ground] | None) -> None:
        """The ground of every file. `make` gets the map's height, for where the terrain has none."""
        self.ground_at = make or LevelGround
        for session in self.sessions:
            ground, model = session.document.options.ground, session.outcome and session.outcome.model
            session.set_options(
                ground=self.ground_at(ground.height if ground else model.default_height if model else 0)
            )

    def _open_file(self, path: Path) -> None:
        if self.folder_opener and path.is_dir():
            self.folder_opener(path)
            return
        if session := self.session_of(path):
            self.select(Selection(session, _first_of_interest(session.contents)))
            return
        document = self.wait(f"Opening {path.name}…", lambda progress: load(path, progress=progress))
        self.preferences.remember(path.absolute())
        self.add(document)

    def _edited(self) -> None:
        chosen = self.selection
        if chosen and (chosen.entry_id is None or chosen.entry_id not in chosen.session.contents):
            nearest = chosen.session.listed_entries if chosen.session.contents.is_stream else ()
            wanted = nearest[0].id if nearest else _first_of_interest(chosen.session.contents)
            self.selection = Selection(chosen.session, wanted)
            self.address = None
        self._follow()
        self.changed.emit()

    def _follow(self) -> None:
        """The scene is that of the selected record's image and standard."""
        session, entry = self.session, self.entry
        if session:
            image = session.contents.image_of(entry) if entry else None
            standard = registry.standard_of(entry.tag) if entry else None
            if entry and standard and (served := standard.serves(session.contents, entry)):
                image = next((each for each in served if each.number == session.focus.image), served[0])
            place = image.number if image else None, standard.name if standard else None
            moved = place != (session.focus.image, session.focus.standard)
            session.look_at(image=place[0], standard=place[1], moment=None if moved else session.focus.moment)


def _first_of_interest(contents: Contents) -> int | None:
    if contents.is_stream:
        return contents.sampled_images()[0].entries[0].id
    tags = registry.known_tags()
    first = next((entry for entry in contents.entries if entry.tag in tags), None)
    if first is None:
        return contents.entries[0].id if contents.entries else None
    # A set opens at the record that leads it, wherever the file has put that.
    standard = registry.standard_of(first.tag)
    own = (each for each in contents.owned_by(first.owner) if registry.standard_of(each.tag) is standard)
    return min(own, key=lambda entry: tags.index(entry.tag), default=first).id
