"""The accuracy dock: the figures at one place on the left, and their causes on the right."""

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from geotre_gui.errors import GeoTREError
from geotre_gui.geometry.error_budget import Budget, error_budget
from geotre_gui.geometry.error_ellipses import SPOTS, spots_on_ground
from geotre_gui.geometry.ground import Ground
from geotre_gui.geometry.model import SensorModel
from geotre_gui.scene import accuracy_words, words
from geotre_gui.schema import Range
from geotre_gui.ui.facts import Facts
from geotre_gui.ui.inputs import Choice, NumberInput
from geotre_gui.ui.tools.accuracy.causes import Causes
from geotre_gui.ui.widgets import Label, pack

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_CLICKED, _TYPED = "clicked", "typed"
_PIXEL_HELP = "Of the stored image; the middle of the first pixel is at 0.5."
_SIGMA_HELP = "One standard deviation of the ground's height. Leave it empty to hold the height."
_NONE_STATED = "This {} model states no uncertainty, which does not mean that it has none."


class _Pixel(NamedTuple):
    row: float
    col: float


class _Answer(NamedTuple):
    budget: Budget | None = None
    lines: tuple[tuple[str, str], ...] = ()
    remark: str = ""


class AccuracyPane(QWidget):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__()
        self._workspace, self._worker = window.workspace, window.new_worker()
        self._clicked: tuple[float, float] | None = None
        self._session: object = None
        others = {_CLICKED: "A click on the map", _TYPED: "A pixel"}
        self.place = Choice("At", {name: name.capitalize() for name in SPOTS} | others)
        self.pixel = [NumberInput(label, "px", None, Range(-1e9, 1e9), _PIXEL_HELP, 2) for label in ("Row", "Column")]
        self.sigma = NumberInput("Ground height ±", "m", None, Range(0, 1e6), _SIGMA_HELP)
        self.facts, self.causes = Facts("Accuracy figures"), Causes()
        self.remark, self.problem = Label(tone="muted", wrap=True), Label(tone="error", wrap=True)
        self._assemble()
        self.place.activated.connect(self._ask)
        self.sigma.textEdited.connect(self._set_sigma)
        for editor in self.pixel:
            editor.textEdited.connect(self._type_pixel)
        self._worker.done.connect(self._show)
        self._workspace.changed.connect(self._follow)
        self._workspace.surveyed.connect(self._ask)
        window.pictures.map.clicked.connect(self._click)
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        self._ask()

    def _assemble(self) -> None:
        inputs, body, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        self.place.setMinimumContentsLength(14)
        self.sigma.setPlaceholderText("0")
        for widget in (self.place, *self.pixel, self.sigma):
            label = Label(widget.accessibleName())
            label.setContentsMargins(10 * (widget is self.sigma), 0, 0, 0)
            pack(inputs, label, widget)
        for editor in (*self.pixel, self.sigma):
            editor.setMaximumWidth(80)
        pack(inputs, Label("m, 1σ", "muted"), self.problem)
        inputs.addStretch(1)
        pack(body, self.facts, self.causes, gap=12)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        pack(column, margins=(8, 4, 4, 4))
        column.addLayout(inputs)
        column.addWidget(self.remark)
        column.addLayout(body, 1)

    def _follow(self) -> None:
        """Each file has its own ground, and so its own uncertainty of it."""
        session = self._workspace.session
        if session is not self._session:
            self._session, self._clicked = session, None
            self.sigma.put((session.document.options.height_sigma or None) if session else None)
            self.problem.say("")
            self._ask()

    def _set_sigma(self, text: str) -> None:
        try:
            sigma = self.sigma.value() if text.strip() else 0.0
        except GeoTREError as error:
            self.problem.flag(str(error), "error")
            return
        self.problem.say("")
        if session := self._workspace.session:
            session.set_options(height_sigma=sigma)

    def _click(self, lat: float, lon: float) -> None:
        if self.isVisible():
            self._clicked = lat, lon
            self.place.put(_CLICKED)
            self._ask()

    def _type_pixel(self) -> None:
        self.place.put(_TYPED)
        self._ask()

    def _ask(self) -> None:
        session = self._workspace.session
        outcome = session.outcome if session else None
        if not self.isVisible():
            return
        if outcome and outcome.model:
            survey, spot = outcome.survey, self.place.currentData()
            where = self._clicked if spot == _CLICKED else spot
            if spot == _TYPED:
                try:
                    where = _Pixel(*(editor.value() for editor in self.pixel))
                except GeoTREError as error:
                    self._worker.ask(partial(_Answer, remark=f"{error}."))
                    return
            ground = survey.ground_for(outcome.model)
            self._worker.ask(partial(_answer, outcome.model, ground, where, survey.options.height_sigma))
        else:
            self._worker.ask(partial(_Answer, remark=outcome.problem if outcome else ""))

    def _show(self, answer: _Answer) -> None:
        budget = answer.budget
        self.remark.say(answer.remark)
        self.facts.put({"": answer.lines, "Not in these figures": budget.unused if budget else ()})
        self.causes.put(budget.contributions if budget else ())
        self.causes.setVisible(budget is not None)


def _answer(model: SensorModel, ground: Ground, where: str | tuple[float, float] | None, sigma: float) -> _Answer:
    if where is None:
        return _Answer(remark="Click a place on the map.")
    try:
        place = _place(model, ground, where)
        if place is None:
            return _Answer(
                remark=f"The image's {where if isinstance(where, str) else 'pixel'} does not see the ground."
            )
        row, col = where if isinstance(where, _Pixel) else map(float, model.to_image(*place))
        outside = not (0 <= row <= model.rows and 0 <= col <= model.cols)
        if outside and not isinstance(where, _Pixel):
            return _Answer(remark="That place is outside the image.")
        budget = error_budget(model, *place, sigma)
    except GeoTREError as error:
        return _Answer(remark=str(error))
    remarks = [f"That pixel is outside the stored image of {model.rows:,} × {model.cols:,}."] * outside
    remarks += [] if budget and budget.ce90 is not None else [_NONE_STATED.format(model.title), *model.notes]
    lines = (
        *(accuracy_words.sizes(budget, sigma) if budget else ()),
        ("Place", f"{words.latitude(place[0])}, {words.longitude(place[1])}, {words.number(place[2], 1)} m"),
        ("Pixel", f"row {words.number(row, 2)}, column {words.number(col, 2)}"),
    )
    return _Answer(budget, lines, " ".join(remarks))


def _place(model: SensorModel, ground: Ground, where: str | tuple[float, float]) -> tuple[float, float, float] | None:
    if isinstance(where, str):
        return spots_on_ground(model, ground).get(where)
    if isinstance(where, _Pixel):
        lat, lon, height = map(float, ground.locate(model, *where))
        return (lat, lon, height) if abs(lat) <= 90 else None
    return *where, float(ground.height_at(*where))
