"""One open file."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoStack

from geotre_gui.contents import Contents, Entry, Finding
from geotre_gui.document import Document
from geotre_gui.editing import settled
from geotre_gui.errors import GeoTREError
from geotre_gui.files import forms
from geotre_gui.schema import Record
from geotre_gui.standards import registry
from geotre_gui.standards.base import Offer
from geotre_gui.standards.survey import Survey
from geotre_gui.ui.session.history import Draft, State, Step
from geotre_gui.ui.session.outcome import Focus, Outcome, SubjectSource, model_alone, work_out
from geotre_gui.ui.session.targets import Target
from geotre_gui.ui.session.worker import Worker

_PAUSE_MILLISECONDS = 300


@dataclass(frozen=True, eq=False)
class _Run:
    """The typing in one editor. Each key is applied to `base`, so what a half-typed value does is never kept."""

    target: Target
    base: State
    survey: Survey


class Session(QObject):
    edited = Signal()
    """The contents are new. Findings and scene are still those of before."""
    surveyed = Signal()
    """`outcome` and `findings` are new."""
    saved = Signal()

    def __init__(self, document: Document, title: str = "Untitled", parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document, self._title = document, title
        self.history = QUndoStack(self)
        self.state = State(document.contents)
        self.focus = Focus()
        self.subject_source: SubjectSource = model_alone
        self.outcome: Outcome | None = None
        self.findings: list[Finding] = []
        self.remembered: dict[str, Any] = {}
        """For a pane to keep what it has worked out about this file, and lose it when the file is closed."""
        self._offered: tuple[Offer, _Run] | None = None
        self._run: _Run | None = None
        self._pushing = self._travelled = False
        self.history.indexChanged.connect(self._after_undo_or_redo)
        self._worker = Worker(self)
        self._worker.done.connect(self._take)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._survey)

    @property
    def contents(self) -> Contents:
        return self.state.contents

    @property
    def listed_entries(self) -> Sequence[Entry]:
        """Every entry; or of a stream, only the packet that is in focus."""
        contents = self.contents
        if contents.is_stream:
            return contents.images[min(self.focus.image or 1, len(contents.images)) - 1].entries
        return contents.entries

    @property
    def name(self) -> str:
        return self.document.path.name if self.document.path else self._title

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def idle(self) -> bool:
        return self._worker.idle

    @property
    def offer(self) -> Offer | None:
        """What the last edit's standard would rather do. It stands until it is answered or something else is edited."""
        return self._offered[0] if self._offered else None

    def apply(self, label: str, contents: Contents, mended: Hashable = None, *, run: object = None) -> None:
        """One undo step, shared with the edits just before it that gave the same `run`. A GeoTREError refuses it."""
        after = self.state.followed_by(settled(self.contents, contents), mended)
        self._run = self._offered = None
        self._push(label, after, run)

    def edit_record(self, label: str, entry_id: int, edit: Callable[[Record], Record]) -> None:
        self.apply(label, self.contents.with_record(entry_id, edit(self.contents[entry_id].record)))

    def fix(self, finding: Finding) -> None:
        """Only while the finding still stands: a double click must not undo or repeat its own repair."""
        if finding.fix and finding in self.current_findings():
            drafts = self.state.drafts.items()
            mended = next((key for key, draft in drafts if draft.finding(self.contents) == finding), None)
            self.apply(finding.fix.label, finding.fix.apply(self.contents), mended)

    def type(self, target: Target, text: str, *, one_step: bool = True) -> None:
        """An editor's whole text, after a key. What cannot be stored becomes a draft."""
        if self._run is None or self._run.target is not target:
            self._run = _Run(target, self.state, self.document.survey)
        run, before = self._run, self._run.base.contents
        entry = before[target.entry_id]
        try:
            contents = settled(before, before.with_record(entry.id, target.edit(entry.record, text)))
            after = run.base.followed_by(contents, target.key)
        except GeoTREError as error:
            after = State(before, {**run.base.drafts, target.key: Draft(target, text, str(error))})
        standard = registry.standard_of(entry.tag)
        offer = standard.offer(run.survey, entry, target.address, text) if standard and target.address else None
        self._offered = (offer, run) if offer else None
        self._push(f"Edit {target.label}", after, run if one_step else None)

    def is_typing(self, target: Target) -> bool:
        return self._run is not None and self._run.target is target

    def finish_typing(self, target: Target | None = None) -> None:
        if target is None or self.is_typing(target):
            self._run = None

    def cancel_typing(self) -> None:
        run, self._run, self._offered = self._run, None, None
        if run:
            self._push(f"Edit {run.target.label}", run.base, run)
            self.edited.emit()

    def answer_offer(self, accepted: bool) -> None:
        offered, self._offered, self._run = self._offered, None, None
        try:
            if offered and accepted:
                offer, run = offered
                contents = settled(run.base.contents, offer.accept.apply(run.base.contents))
                self._push(offer.accept.label, run.base.followed_by(contents, run.target.key), run)
        finally:
            self.edited.emit()

    def look_at(self, **changes: Any) -> None:
        """Changes `focus`: the image, standard or moment that the scene is for."""
        focus, self.focus = self.focus, replace(self.focus, **changes)
        if focus != self.focus or (self.outcome is None and self.idle):
            self._survey()

    def set_options(self, **changes: Any) -> None:
        """Changes the ModelOptions: ground, frame or image size."""
        self.document.options = replace(self.document.options, **changes)
        self._survey()

    def survey_again(self) -> None:
        """For when `subject_source` has something new to draw."""
        self._survey()

    def current_findings(self) -> list[Finding]:
        """Those of the contents as they are now, without waiting for the worker."""
        return self._with_drafts(self.current_outcome().findings)

    def current_outcome(self) -> Outcome:
        return (
            self.outcome
            if self.outcome and self.idle and not self.outcome.hurried
            else work_out(self.document.survey, self.focus, self.name, self.subject_source)
        )

    def was_saved_as(self, path: Path) -> bool:
        """Whether that file now stands for this session. One without the pixels or some records is only a copy."""
        document, form = self.document, self.document.form_for(path)
        whole = not forms.losses(self.contents, form) and (form is forms.NITF or not forms.has_pixels(self.contents))
        self._run = self._offered = None
        if whole:
            document.move_to(path, form)
            self.history.setClean()
            self._survey()
        self.saved.emit()
        return whole

    def close(self) -> None:
        self._pause.stop()
        self._worker.stop()

    def _push(self, label: str, after: State, run: object = None) -> None:
        if after.same_as(self.state):
            return
        self._pushing = True
        try:
            self.history.push(Step(label, self.state, after, self._restore, run))
        finally:
            self._pushing = False
        self._announce()

    def _restore(self, state: State) -> None:
        self.state, self.document.contents = state, state.contents
        self._travelled = not self._pushing

    def _after_undo_or_redo(self) -> None:
        """Only now does the history know whether this is the state that was saved."""
        if self._travelled:
            self._travelled, self._run, self._offered = False, None, None
            self._announce()

    def _announce(self) -> None:
        self.edited.emit()
        self._survey(hurry=self._run is not None)

    def _survey(self, hurry: bool = False) -> None:
        """What is left out in a hurry follows when the typing pauses."""
        self._pause.stop()
        self._worker.ask(partial(work_out, self.document.survey, self.focus, self.name, self.subject_source, hurry))

    def _take(self, outcome: Outcome) -> None:
        self.outcome = outcome
        if outcome.hurried and self.idle:
            self._pause.start()
        self.findings = self._with_drafts(outcome.findings)
        self.surveyed.emit()

    def _with_drafts(self, findings: list[Finding]) -> list[Finding]:
        return [draft.finding(self.contents) for draft in self.state.drafts.values()] + findings
