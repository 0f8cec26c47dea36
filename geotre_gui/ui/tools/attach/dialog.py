"""Says what attaching will do, and opens the result."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QVBoxLayout

from geotre_gui.attach import Attachment, attached, is_wrapped, open_image
from geotre_gui.contents import Contents, Image
from geotre_gui.document import Document, load
from geotre_gui.errors import CancelledError, FileError
from geotre_gui.files import forms
from geotre_gui.ui.file_dialogs import choose_output
from geotre_gui.ui.inputs import Choice, InputGrid
from geotre_gui.ui.preview import PreviewDialog
from geotre_gui.ui.progress import with_progress
from geotre_gui.ui.session import Session
from geotre_gui.ui.theme import flagged
from geotre_gui.ui.widgets import Label, pack, resize_within_screen

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


class AttachDialog(PreviewDialog):
    """A NITF file gets an edit that is yet to be saved. A picture's new file is written at once, to have its pixels."""

    outcome: Attachment | None

    def __init__(self, window: "MainWindow", session: Session, path: Path) -> None:
        """Raises FileError if the image cannot be opened."""
        opened = window.workspace.session_of(path)
        if opened is session:
            raise FileError(f"The records are already in {path.name}; choose another image")
        target = opened.contents if opened else open_image(path, session.contents)
        wraps = is_wrapped(target)
        self._document = None if wraps or opened else load(path)
        target = self._document.contents if self._document else target
        super().__init__(window, "attach_dialog", "Attach to an image", "Save as…" if wraps else "Attach")
        self.session, self.path, self._target, self._wraps = session, path, target, wraps
        self.image = Choice("Onto image", {image.number: _title(image) for image in target.images})
        self.twins = Choice("Its records of the same kind", {"replace": "Are replaced", "keep": "Stay, in front"})
        self.corners, self.remarks = Label(wrap=True), Label("", "warning", wrap=True)
        self._inputs, column = InputGrid(), QVBoxLayout()
        self._inputs.line(self.image)
        self._inputs.line(self.twins)
        self._inputs.reveal(len(target.images) > 1, self.image)
        self._inputs.when_edited(lambda _input: self.refresh())
        where = f"a new NITF file with the pixels of {path.name}" if wraps else path.name
        size = f" ({_size(target.images[0])})" if len(target.images) == 1 else ""
        lead = Label(f"The records of {session.name} go into {where}{size}.", wrap=True)
        pack(column, lead, self._inputs, self.corners, self.remarks, gap=10)
        column.addStretch(1)
        self.body.addLayout(column)
        resize_within_screen(self, 560, 170)
        self.refresh()

    def job(self) -> Callable[[], object]:
        records, options, target = self.session.contents, self.session.document.options, self._target
        number, replaces = self.image.currentData(), self.twins.currentData() == "replace"
        tags = [entry.tag for entry in records.entries if entry.record.layout.role == "tre"]
        self._inputs.reveal(bool(number and target.images[number - 1].tagged(*tags)), self.twins)
        return lambda: attached(records, target, number, replace=replaces, options=options)

    def show_outcome(self) -> None:
        assert self.outcome
        self.corners.say("The image's corner coordinates are set from the model." * self.outcome.has_corners)
        self.remarks.say("\n\n".join(flagged("warning", remark) for remark in self.outcome.remarks))
        self.status.say("The picture stays as it is." if self._wraps else "Nothing is written until you save.", "muted")
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def finish(self) -> None:
        assert self.outcome
        if self._wraps:
            self._write(self.outcome.contents)
            return
        opened = self.workspace.add(self._document) if self._document else self.workspace.session_of(self.path)
        assert opened
        opened.apply(f"Attach {self.session.name}", self.outcome.contents)
        self.workspace.open_files([self.path])

    def _write(self, contents: Contents) -> None:
        kinds = {forms.NITF.title: forms.NITF.extensions}
        path = choose_output(self, "Save the new NITF file", self.path.with_suffix(".ntf"), kinds)
        if path is None:
            raise CancelledError("Nothing was written")
        if forms.form_for(path) is not forms.NITF:
            raise FileError(f"{path.name} would not be a NITF file; end its name with .ntf")
        if self.workspace.session_of(path):
            raise FileError(f"{path.name} is open; close it first, or choose another name")
        with_progress(self, f"Saving {path.name}…", lambda progress: Document(contents).save(path, progress=progress))
        ground = self.session.document.options.ground
        self.workspace.open_files([path])
        if ground and (opened := self.workspace.session_of(path)):
            opened.set_options(ground=ground)
        if self._is_draft and self.workspace.session_of(path):
            self.workspace.close(self.session)  # It would lie over the picture, on the map and in exports.
        self.workspace.said.emit(f"Saved {path}")

    @property
    def _is_draft(self) -> bool:
        """Whether the records were never saved, and are all that their file has."""
        session = self.session
        tags = {entry.tag for entry in session.contents.entries if entry.record.layout.role == "header"}
        return session.document.path is None and not session.state.drafts and tags <= {"FILE", "IMAGE"}


def _size(image: Image) -> str:
    return "{:,} rows × {:,} columns".format(*image.size) if image.size else "size unknown"


def _title(image: Image) -> str:
    return f"{image.number}: {_size(image)}"
