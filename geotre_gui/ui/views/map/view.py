"""The map in the window."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from geotre_gui.geometry.earth import Floats
from geotre_gui.scene import Scene
from geotre_gui.ui.views import marks
from geotre_gui.ui.views.map import framing
from geotre_gui.ui.views.map.chart import Chart
from geotre_gui.ui.views.map.controls import MapControls
from geotre_gui.ui.views.map.projection import Projection
from geotre_gui.ui.views.map.settings import MapSettings
from geotre_gui.ui.views.pixels import Deferred
from geotre_gui.ui.views.sketch import Sketch
from geotre_gui.ui.views.zooming import ZoomingPane


class MapView(ZoomingPane):
    """Its points are latitude and longitude. It follows the scene until the user moves it, and again after `fit`."""

    ground_height_changed = Signal(float)
    """The user set a height above the ellipsoid. `set_ground_height` does not emit it."""
    settings_changed = Signal()
    scene_changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("map", parent)
        self.chart = Chart(lambda: Deferred(self, self.redraw))
        self.click_taker: Callable[[float, float], None] | None = None
        """A tool that gets the clicks in place of `clicked`."""
        self._view: Projection | None = None
        self._held = False
        self._following, self._everything = True, False
        self.controls = MapControls(self)
        self.controls.setEnabled(False)
        self.controls.setCursor(Qt.CursorShape.ArrowCursor)
        self._column.addWidget(self.controls)
        self.controls.height_edited.connect(self.ground_height_changed)

    @classmethod
    def without_controls(cls, name: str, title: str) -> "MapView":
        """It is zoomed by wheel and keys, and has no ground of its own to set."""
        view = cls()
        view.setObjectName(name)
        view.setAccessibleName(title)
        view.controls.hide()
        return view

    @property
    def ground_height(self) -> float:
        return self.controls.ground_height

    def set_ground_height(self, height: float) -> None:
        self.controls.set_height(height)

    @property
    def projection(self) -> Projection:
        """Between places and this widget's pixels, as it is now."""
        width, height = self._canvas.width(), self._canvas.height()
        if self._view and (self._view.width, self._view.height) != (width, height):
            self._view = None if self._following else replace(self._view, width=width, height=height)
        if self._view is None:
            self._view = framing.fitted(self._interest(self.scene), width, height)
        return self._view

    @property
    def settings(self) -> MapSettings:
        return self.chart.settings

    def change_settings(self, **changes: Any) -> None:
        if (settings := replace(self.settings, **changes)) != self.settings:
            self.chart.settings = settings
            self.redraw()
            self.settings_changed.emit()

    @property
    def settled(self) -> bool:
        """Whether the pixels that the last painting asked for have come."""
        return all(renderings.settled for renderings in self.chart.renderings)

    def hold_still(self, held: bool) -> None:
        """While something on it is being dragged, the map does not follow the scene."""
        self._held = held

    def set_scene(self, scene: Scene) -> None:
        before, places = self.scene, self._interest(scene)
        if before is None or not before.same_subjects(scene):
            self._view, self._following, self._everything = None, True, False
            if scene.figures:
                self.set_ground_height(scene.figures[0].ground.height)
        elif self._view and len(places) and not self._held:
            if self._following:
                self._view = framing.followed(self._view, places)
            elif framing.in_sight(self._view, self._interest(before)) and not framing.in_sight(self._view, places):
                self._view, self._following = None, True  # An edit took away what the user was looking at.
        super().set_scene(scene)
        self.controls.setEnabled(self.scene is not None)
        if self.scene:
            self.controls.show_figure(scene.figures[0])
        self.scene_changed.emit()

    def clear(self, message: str = "") -> None:
        super().clear(message)
        self.controls.setEnabled(False)
        self.controls.sample_label.clear()
        self.set_ground_height(0)
        self.controls.height_slider.hide()
        self.scene_changed.emit()

    def fit(self) -> None:
        """Shows the footprints; or, if that is what it shows already, all that there is."""
        shown = self.projection
        self._view, self._following, self._everything = None, True, False
        if self.projection == shown:
            self._view, self._everything = None, True
        self.redraw()

    def zoom(self, factor: float, about: Floats | None = None) -> None:
        self._move(self.projection.zoomed(factor, about))

    def _interest(self, scene: Scene | None) -> Floats:
        return framing.interest(scene or Scene(), self._everything)

    def _move(self, view: Projection) -> None:
        self._view, self._following = view, False
        self.redraw()

    def _draw(self, sketch: Sketch, scene: Scene) -> None:
        self.chart.paint(sketch, self.projection, scene, self.font(), with_reason=not self.problem)
        if self._marked:
            marks.draw_cursor(sketch, self.projection.pixels(*self._marked))

    def _under(self, at: Floats) -> tuple[float, float] | None:
        lat, lon = map(float, self.projection.places(at))
        return (lat, lon) if self.scene and np.isfinite(lat) and at[1] < self._canvas.height() else None

    def _dragged(self, step: Floats) -> None:
        self._move(self.projection.panned(step))

    def _clicked(self, at: Floats) -> None:
        if place := self._under(at):
            (self.click_taker or self.clicked.emit)(*place)
