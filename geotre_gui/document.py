"""An open file, as scripts use it."""

import os
from numbers import Integral
from pathlib import Path

from geotre_gui.contents import Contents, Finding
from geotre_gui.contents.blank import in_new_file
from geotre_gui.contents.paths import locate_field
from geotre_gui.editing import prepared, settled
from geotre_gui.errors import FieldError, FileError, ModelError
from geotre_gui.files import forms
from geotre_gui.files.source import Stamp
from geotre_gui.geometry.model import SensorModel
from geotre_gui.schema import Cell, Value
from geotre_gui.standards import registry
from geotre_gui.standards.base import ModelOptions
from geotre_gui.standards.survey import Survey

_SIZE_WITHOUT_A_MODEL = 1, 1


class Document:
    """Only the methods that docs/python.md lists are promised to scripts."""

    def __init__(self, contents: Contents, path: Path | None = None, form: forms.Form | None = None) -> None:
        self.contents = prepared(contents)
        self.path, self.form = path, form
        self.stamp: Stamp | None = None
        """The file at `path` as it was when last read or written from here."""
        self.options = ModelOptions()
        self._survey: Survey | None = None

    def __repr__(self) -> str:
        return f"<Document {self.path or '(new)'}: {', '.join(self.contents.tags) or 'no records'}>"

    def get(self, path: str) -> Value | None:
        """A field's value; None if it is unspecified, and its text if that is not the number it should be."""
        cell = self.cell(path)
        return cell.value if cell.value is not None or not cell.text else cell.text

    def set(self, path: str, value: object) -> None:
        """Takes a number, text (with a unit if wanted), None for unspecified, or a list for a whole loop."""
        entry, address = locate_field(self.contents, path)
        if entry.record.layout.role == "header" and entry.record.layout.declared[address.name][0].field.managed:
            raise FieldError(f"{entry.tag}.{address} describes how the file is stored, and cannot be set")
        self.apply(self.contents.updated(entry.id, {address: value}))

    def findings(self) -> list[Finding]:
        """Errors, warnings and notes, in that order."""
        return list(self.survey.findings)

    def model(self, image: int | None = None, name: str | None = None) -> SensorModel:
        """An image's sensor model; by default that of the first image that has one. Raises ModelError."""
        if not isinstance(image, Integral | None):
            hint = f"; for a kind of model write name={image!r}" * isinstance(image, str)
            raise ModelError(f"An image goes by its number, from 1, and {image!r} is none{hint}")
        return self.survey.model(image, name)

    def save(
        self, path: str | os.PathLike[str], *, partial: bool = False, progress: forms.Progress | None = None
    ) -> None:
        """Writes the form that the extension names, all or nothing. Without `partial`, dropping a record is refused."""
        form = self.form_for(path)
        own = self.path is not None and os.path.realpath(self.path) == os.path.realpath(path)
        if own and self.form is forms.TRANSPORT:
            raise FileError(f"{Path(path).name} holds video, and is read only; save its metadata under another name")
        if own and self.stamp and Stamp.of(path) not in (None, self.stamp):
            raise FileError(f"{path} was changed by another program since it was opened; save under another name")
        if (lost := forms.losses(self.contents, form)) and not partial:
            raise FileError(f"{Path(path).name} cannot hold {', '.join(lost)}; use .ntf, or --partial to go without")
        contents = self.in_nitf() if form is forms.NITF else self.contents
        forms.write_file(contents, form, path, progress)
        if own:
            self.stamp = Stamp.of(path)

    def move_to(self, path: Path, form: forms.Form) -> None:
        """From now on it stands for this file, which has just been saved."""
        self.path, self.form, self.stamp = path.absolute(), form, Stamp.of(path)

    def cell(self, path: str) -> Cell:
        entry, address = locate_field(self.contents, path)
        return entry.record.find(address)

    def apply(self, contents: Contents) -> None:
        """Takes edited contents as its own."""
        self.contents = settled(self.contents, contents)

    @property
    def survey(self) -> Survey:
        if not self._survey or self._survey.contents is not self.contents or self._survey.options is not self.options:
            self._survey = Survey(self.contents, self.options)
        return self._survey

    def form_for(self, path: str | os.PathLike[str]) -> forms.Form:
        """The form to save in, by extension. An unknown one keeps the form of the open file, if that has the same."""
        same_kind = self.path is not None and self.path.suffix.lower() == Path(path).suffix.lower()
        form = forms.form_for(path) or (self.form if same_kind else None)
        if form is forms.TRANSPORT or Path(path).suffix.lower() in forms.TRANSPORT.extensions:
            raise FileError("A transport stream is read only; save its metadata as .klv")
        if form is None:
            extensions = ", ".join(form.extensions[0] for form in forms.FORMS)
            raise FileError(
                f"Cannot tell which form to write from the name {Path(path).name}; end it with {extensions}"
            )
        forms.require_fit(self.contents, form)
        return form

    def in_nitf(self) -> Contents:
        """The contents; bare records are put on an image without pixels, of the size that their model has."""
        if self.contents.file_header:
            return self.contents
        try:
            rows, cols = self.model().pixel_counts
        except ModelError:
            rows, cols = _SIZE_WITHOUT_A_MODEL
        return settled(self.contents, in_new_file(self.contents, rows, cols))


def load(path: str | os.PathLike[str], *, progress: forms.Progress | None = None) -> Document:
    """Opens a file of any form that GeoTRE reads. Pixels stay on the disk. Raises FileError."""
    stamp = Stamp.of(path)
    contents, form = forms.read_file(path, progress)
    document = Document(contents, Path(path).absolute(), form)
    document.stamp = stamp
    return document


def new(template: str) -> Document:
    """A valid record or set, by one of the names that `geotre new --list` prints."""
    return Document(registry.template_named(template).make())
