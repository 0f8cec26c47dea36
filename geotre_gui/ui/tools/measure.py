"""The measuring tool: click places on the map or in the image."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from geotre_gui.geometry.measuring import Route, route_through
from geotre_gui.scene import Scene, words
from geotre_gui.ui.theme import tint
from geotre_gui.ui.views.image.view import ImageView
from geotre_gui.ui.views.map.projection import Projection
from geotre_gui.ui.views.sketch import Sketch
from geotre_gui.ui.widgets import Label, pack

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_HINT = "Backspace takes a point back; Esc ends."


def install(window: "MainWindow") -> None:
    Measure(window)


class Measure(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._map, self._image = window, window.pictures.map, window.findChild(ImageView, "image")
        self.places: list[tuple[float, float]] = []
        self.route: Route | None = None
        self.action = window.add_file_command(
            "Tools", "&Measure", lambda _: None, keys="Ctrl+M", name="measure", tool=True
        )
        self.action.setToolTip("Measure distances, bearings and areas on the map (Ctrl+M)")
        self.action.setCheckable(True)
        self.action.toggled.connect(self._switch)
        self.result, self._bar, clear = Label(wrap=True), QWidget(), QPushButton("Clear")
        self.result.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.result.setMinimumHeight(2 * self.result.fontMetrics().lineSpacing())  # The map stays put between clicks.
        clear.clicked.connect(lambda: self._set_places([]))
        row = QHBoxLayout(self._bar)
        pack(row, self.result, clear, margins=(8, 2, 4, 2))
        row.setStretch(0, 1)
        self._bar.hide()
        window.pictures.add_under_map(self._bar)
        self._map.chart.scene_layers.append(self)
        self._map.clicked.connect(self._add)  # A click on a handle that could be dragged still comes this way.
        if self._image:
            self._image.clicked.connect(self._add_pixel)

    def paint(self, sketch: Sketch, view: Projection, scene: Scene) -> None:
        look = sketch.colours
        legs = [view.pixels(*leg) for leg in self.route.legs] if self.route else []
        for xy in legs:
            sketch.line(xy, tint(look.base, 0.8), 4)
            sketch.line(xy, look.text, 1.6)
        for place in self.places:
            sketch.dot(at := view.pixels(*place), 3.5, look.base, look.text, 1.6)
            sketch.keep_clear(at, 4)
        for xy, length in zip(legs, self.route.lengths if self.route else (), strict=True):
            if len(shown := xy[sketch.shows(xy)]):
                sketch.label(shown[len(shown) // 2], words.length(length), look.text, backing=0.9)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Escape:
                self.action.setChecked(False)
                return True
            if event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
                self._set_places(self.places[:-1])
                return True
        return False

    def _switch(self, on: bool) -> None:
        for pane in filter(None, (self._map, self._image)):
            (pane.installEventFilter if on else pane.removeEventFilter)(self)
        self._map.click_taker = self._add if on else None
        self._bar.setVisible(on)
        self._set_places([])
        if on:
            self._window.pictures.answer.say("")
            self._window.workbench.bring_up("map")
            self._map.setFocus()

    def _add(self, lat: float, lon: float) -> None:
        if self.action.isChecked():
            self._window.pictures.answer.say("")
            self._set_places([*self.places, (lat, lon)])

    def _add_pixel(self, row: float, col: float) -> None:
        if self.action.isChecked() and self._image and self._image.scene:
            from geotre_gui.scene.readout import at_pixel

            if place := at_pixel(self._image.scene.figures[0], row, col).place:
                self._add(place.lat, place.lon)
            else:
                self._window.workspace.said.emit("That pixel misses the ground")

    def _set_places(self, places: list[tuple[float, float]]) -> None:
        self.places, self.route = places, route_through(places) if len(places) > 1 else None
        asking = f"Click {'the next' if places else 'a'} place on the map or in the image.\n{_HINT}"
        self.result.setText(_summary(self.route) if self.route else asking)
        self._map.redraw()


def _summary(route: Route) -> str:
    last = f"{_distance(route.lengths[-1])} at {np.round(route.azimuths[-1], 2) % 360:.2f}° from north"
    if len(route.lengths) == 1:
        return f"{last}\n{_HINT}"
    area = f"{words.number(route.area / 1e6, 3)} km²" if route.area >= 1e6 else f"{words.number(route.area, 1)} m²"
    return f"Last leg {last}\nIn all {_distance(sum(route.lengths))} · area {area}"


def _distance(metres: float) -> str:
    return f"{words.number(metres, 2)} m" if metres < 10_000 else f"{words.number(metres / 1000, 3)} km"
