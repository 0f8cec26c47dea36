"""Importing a navigation log: its rows, how they are read, and the flight that they give."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtWidgets import QVBoxLayout, QWidget

from geotre_gui.contents import Contents
from geotre_gui.derive.navigation.guessing import guess_reading
from geotre_gui.derive.navigation.importing import TARGETS, Destination, OtherTimeError
from geotre_gui.derive.navigation.reading import Reading, read_track
from geotre_gui.derive.navigation.summary import samples_text
from geotre_gui.derive.navigation.table import EULER, QUATERNION, LogTable, guess_columns
from geotre_gui.derive.navigation.track import Track
from geotre_gui.document import Document
from geotre_gui.errors import GeoTREError, ModelError
from geotre_gui.geometry import earth
from geotre_gui.geometry.shapes import Shape
from geotre_gui.scene import Scene, Subject, build_scene
from geotre_gui.scene.parts import TRACK
from geotre_gui.standards.survey import Survey
from geotre_gui.ui.preview import PreviewDialog
from geotre_gui.ui.tools.navigation.columns import ColumnsTable
from geotre_gui.ui.tools.navigation.form import LogForm
from geotre_gui.ui.views import MapView
from geotre_gui.ui.widgets import pack, resize_within_screen

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_MOST_DRAWN = 2000


class Preview(NamedTuple):
    contents: Contents
    notes: list[str]
    scene: Scene | None


class LogDialog(PreviewDialog):
    outcome: Preview | None

    def __init__(self, window: "MainWindow", table: LogTable) -> None:
        super().__init__(window, "log_dialog", f"Import {table.name}", "Import")
        self.table, self.session = table, window.session
        self.destinations = self._destinations()
        self.form = LogForm({number: self._title(each) for number, each in enumerate(self.destinations)})
        self.columns = ColumnsTable(table, guess_columns(table.headings))
        self.map = MapView.without_controls("preview_map", "The flight")
        self.form.setFixedWidth(self.fontMetrics().averageCharWidth() * 72)
        pictures = QVBoxLayout()
        pack(pictures)
        pictures.addWidget(self.columns, 2)
        pictures.addWidget(self.map, 3)
        self.body.addWidget(self.form)
        self.body.addLayout(pictures, 1)
        self._read = lru_cache(1)(self._read_track)
        self.columns.changed.connect(self._guess)
        self.form.when_edited(self._edited)
        resize_within_screen(self, 1280, 620)
        self.form.choices["time_form"].setFocus()
        self._guess()

    @property
    def destination(self) -> Destination:
        return self.destinations[self.form.destination.currentData()]

    def job(self) -> Callable[[], object]:
        form, destination = self.form, self.destination
        reading, mounting = form.reading(self.columns.columns), form.mounting()
        step = form.step.value() if form.step.text().strip() else None
        when = form.start.currentData() if destination.standard != "klv" else "own"
        start = form.start_time.value() if when == "given" else None
        camera = form.design() if destination.is_placeholder else None

        def work() -> Preview:
            into = Destination.placeholder(destination.standard, camera) if camera else destination
            key = replace(reading, columns=None), tuple(reading.columns.items())  # type: ignore[arg-type]
            track, notes = self._read(*key, into.start if start is None else start)
            try:
                contents, more = into.imported(track, mounting, step, track.span[0] if when == "log" else start)
            except OtherTimeError as error:
                raise ModelError(f"{error}, or set “The image” to start when the log does") from None
            notes = [f"{samples_text(track)}.", *notes, *more]
            try:
                return Preview(contents, notes, _scene(contents, into, track))
            except GeoTREError as error:
                return Preview(contents, [*notes, f"There is no footprint yet. {error}."], None)

        return work

    def show_outcome(self) -> None:
        assert self.outcome
        self.status.say(" ".join(self.outcome.notes), "text")
        if self.outcome.scene:
            is_first = self.map.scene is None
            self.map.set_scene(self.outcome.scene)
            if is_first:
                self.map.fit()  # From the footprint to the whole flight.
        else:
            self.map.clear(self.outcome.notes[-1])

    def show_problem(self, reason: str) -> None:
        super().show_problem(reason)
        self.map.show_problem("The flight is shown once the problem below is mended.")

    def finish(self) -> None:
        assert self.outcome
        if self.session and not self._makes_file(self.destination):
            self.session.apply(f"Import {self.table.name}", self.outcome.contents)
        else:
            self.workspace.add(Document(self.outcome.contents), Path(self.table.name).stem, unsaved=True)
        self.workspace.said.emit(f"Imported {self.outcome.notes[0]}")

    def _read_track(
        self, reading: Reading, columns: tuple[tuple[str, int], ...], start: float | None
    ) -> tuple[Track, list[str]]:
        """Remembered, so that a change of mounting does not read a long log again."""
        return read_track(self.table, replace(reading, columns=dict(columns)), start)

    def _destinations(self) -> list[Destination]:
        """Those in the open file, the selected standard first; then new files, a stream first if the log allows."""
        found = []
        if session := self.session:
            for standard in sorted(TARGETS, key=lambda name: name != session.focus.standard):
                with suppress(GeoTREError):
                    found.append(Destination.find(session.document.survey, session.focus.image, standard))
        has_attitude = Reading(guess_columns(self.table.headings)).has(EULER + QUATERNION)
        names = sorted(TARGETS, key=lambda name: (name == "klv") != has_attitude)
        return found + [Destination.placeholder(name) for name in names]

    @staticmethod
    def _makes_file(destination: Destination) -> bool:
        return destination.is_placeholder or destination.standard == "klv"

    def _title(self, destination: Destination) -> str:
        if destination.standard == "klv":
            return "A new KLV stream" + ", with this file's camera" * (not destination.is_placeholder)
        return f"{TARGETS[destination.standard]}, in {'a new' if destination.is_placeholder else 'this'} file"

    def _edited(self, widget: QWidget) -> None:
        if widget in (self.form.destination, self.form.choices["quaternion_form"]):
            self._guess()
        else:
            self.form.fit_to(self.destination)
            self.refresh()

    def _guess(self) -> None:
        form, destination, start = self.form, self.destination, None
        with suppress(GeoTREError):  # The preview says what is wrong.
            start = destination.start
        guess = guess_reading(self.table, start, self.columns.columns)
        form.suggest_reading(guess)
        form.date.setPlaceholderText("If it has none" if start is None else "The image's")
        reading = replace(guess, quaternion_form=form.choices["quaternion_form"].currentData())
        form.suggest_mounting(destination.usual_mounting(reading.has_ecef_attitude))
        form.fit_to(destination)
        self.refresh()


def _scene(contents: Contents, destination: Destination, track: Track) -> Scene:
    """The model, with the whole log as its track."""
    survey = Survey(Document(contents).contents, destination.survey.options)
    number = 1 if destination.standard == "klv" else destination.image.number
    model = survey.model(number, destination.standard)
    (figure,) = build_scene([Subject(TARGETS[destination.standard], model)], survey.options.ground).figures
    drawn = track.positions[:: len(track.times) // _MOST_DRAWN + 1]
    return Scene((replace(figure, shapes=(Shape("line", TRACK, "Track", *earth.to_geodetic(drawn)),)),))
