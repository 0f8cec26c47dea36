"""Derive: what to make and what is lost on the left, and the errors over the image on the right."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtWidgets import QDialogButtonBox, QVBoxLayout, QWidget

from geotre_gui.contents import Image
from geotre_gui.derive import report
from geotre_gui.derive.region import default_heights
from geotre_gui.derive.result import Derived
from geotre_gui.derive.targets import TARGETS, added_to, derive
from geotre_gui.document import Document
from geotre_gui.errors import CancelledError, GeoTREError
from geotre_gui.geometry.model import SensorModel
from geotre_gui.raster.segment import picture_of
from geotre_gui.schema import Range
from geotre_gui.standards.registry import entries_of
from geotre_gui.standards.survey import Survey
from geotre_gui.ui.facts import Facts
from geotre_gui.ui.inputs import Choice, InputGrid, NumberInput
from geotre_gui.ui.preview import PreviewDialog
from geotre_gui.ui.session import Session
from geotre_gui.ui.tools.derive.error_map import ErrorMap
from geotre_gui.ui.widgets import pack, resize_within_screen

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_HEIGHTS = Range(-1e6, 1e6)
_HEIGHT_HELP = "The new model has to hold between these heights above the ellipsoid."


class DeriveDialog(PreviewDialog):
    outcome: Derived | None

    def __init__(self, window: "MainWindow", session: Session, survey: Survey, image: Image, source: SensorModel):
        title = f"Derive from the {source.title} of {session.name}"
        super().__init__(window, "derive_dialog", title, "Open as a new file")
        self._session, self._survey, self._image, self._source = session, survey, image, source
        self._stale, self._tolerance_is_typed = Event(), False
        low, high = default_heights(source, survey.options.ground)
        self.target = Choice("Make", {key: f"{each.title}: {each.purpose}" for key, each in TARGETS.items()})
        self.target.put("rpc" if source.name == "rsm" else "rsm")
        self.tolerance = NumberInput(
            "Tolerance", "px", None, Range(1e-12, 1e6), "The largest error that you accept.", 12
        )
        self.low = NumberInput("Lowest ground", "m", low, _HEIGHTS, _HEIGHT_HELP, 1)
        self.high = NumberInput("Highest", "m", high, _HEIGHTS, _HEIGHT_HELP, 1)
        self.facts, self.errors = Facts("Result"), ErrorMap(source.rows, source.cols)
        self.add_button = self.buttons.addButton("", QDialogButtonBox.ButtonRole.ActionRole)
        self.add_button.clicked.connect(self._add)
        self._assemble()
        self.finished.connect(lambda: self._stale.set())
        pictures = window.new_worker()
        pictures.done.connect(self._show_picture)
        pictures.ask(lambda: _overview(image, source))
        self.finished.connect(pictures.stop)
        self._edited(self.target)

    def job(self) -> Callable[[], object]:
        self._stale.set()
        stale = self._stale = Event()
        to, tolerance, heights = (
            self.target.currentData(),
            self.tolerance.value(),
            (self.low.value(), self.high.value()),
        )
        about = self._survey, self._image, self._source

        def go_on(_step: str) -> None:
            if stale.is_set():
                raise CancelledError("Cancelled")

        self.status.say("Fitting…", "muted")
        self.errors.dim()
        self.facts.setEnabled(False)
        self.add_button.setEnabled(False)
        return lambda: derive(*about, to, tolerance=tolerance, heights=heights, report=go_on)

    def show_outcome(self) -> None:
        derived = self.outcome
        assert derived
        marking = [("Marking", derived.contents.marking)] * bool(derived.contents.marking)
        self.facts.put({"Result": report.summary(derived) + marking, "Lost": derived.lost})
        self.facts.setEnabled(True)
        self.errors.set_derived(derived)
        self.status.flag(report.verdict(derived), "valid" if derived.meets_tolerance else "warning")
        self.add_button.setEnabled(True)

    def show_problem(self, reason: str) -> None:
        super().show_problem(reason)
        if self.outcome is None:
            self.add_button.setEnabled(False)
            self.facts.put({})
            self.errors.set_derived(None)

    def finish(self) -> None:
        assert self.outcome
        title = f"{Path(self._session.name).stem}-{self.target.currentData()}"
        session = self.workspace.add(Document(self.outcome.contents), title, unsaved=True)
        if ground := self._survey.options.ground:
            session.set_options(ground=ground)

    def _assemble(self) -> None:
        inputs, left = InputGrid(), QWidget()
        inputs.line(self.target)
        inputs.line(self.low, self.high)
        inputs.line(self.tolerance)
        inputs.when_edited(self._edited)
        column = QVBoxLayout(left)
        pack(column, inputs, self.facts, gap=10)
        column.setStretch(1, 1)
        left.setFixedWidth(self.fontMetrics().averageCharWidth() * 76)
        self.body.addWidget(left)
        self.body.addWidget(self.errors, 1)
        resize_within_screen(self, 1060, 600)
        self.target.setFocus()

    def _edited(self, widget: QWidget) -> None:
        to = self.target.currentData()
        self._tolerance_is_typed |= widget is self.tolerance
        if not self._tolerance_is_typed:
            self.tolerance.put(TARGETS[to].tolerance)
        is_there = entries_of(self._image, TARGETS[to].model)
        self.add_button.setText(f"Replace this image's {TARGETS[to].title}" if is_there else "Add to this image")
        self.add_button.setVisible(TARGETS[to].in_nitf and self._image.header is not None)
        self.refresh()

    def _add(self) -> None:
        assert self.outcome
        session, before = self._session, self._survey.contents
        try:
            session.apply(f"Derive {self.outcome.model.title}", added_to(self._survey, self._image, self.outcome))
        except GeoTREError as error:
            self.show_problem(str(error))
            return
        first = next(entry for entry in session.contents.entries if entry.in_area and entry.id not in before)
        self.workspace.go_to(session, first.id, None)
        self.done(self.DialogCode.Accepted)

    def _show_picture(self, rgba: np.ndarray | None) -> None:
        if rgba is not None:
            self.errors.set_picture(rgba)


def _overview(image: Image, model: SensorModel) -> np.ndarray | None:
    """None without pixels of its own: a test pattern would only distract from the errors."""
    with suppress(GeoTREError):
        picture = picture_of(image, model.rows, model.cols)
        return None if picture.remark else picture.tile(picture.top_level, 0, 0)
    return None
