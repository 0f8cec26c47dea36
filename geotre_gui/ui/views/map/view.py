"""The map in the window."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from geotre_gui.geometry.earth import Floats
from geotre_gui.scene import Scene
from geotre_gui.ui.views import marks
from geotre_gui.ui.views.map import framing
from geotre_gui.ui.views.map.chart import Chart
from geotre_gui.ui.views.map.controls import MapControls
from geotre_gui.ui.views.map.projection import Projection
from geotre_gui.ui.views.map.settings import MapSettings
from geotre_gui.ui.views.pane import ARROWS, Pane, position
from geotre_gui.ui.views.pixels import Deferred
from geotre_gui.ui.views.sketch import Sketch

_ZOOM_STEP = 1.6
_PAN_STEP = 40


class MapView(Pane):
    """Follows the scene until the user moves it, and again after `fit`."""

    cursor_moved = Signal(float, float)
    """Latitude and longitude."""
    cursor_left = Signal()
    clicked = Signal(float, float)
    ground_height_changed = Signal(float)
    """The user set a height above the ellipsoid. `set_ground_height` does not emit it."""
    settings_changed = Signal()
    scene_changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("map", parent)
        self.chart = Chart(lambda: Deferred(self, self.redraw))
        self.click_taker: Callable[[float, float], None] | None = None
        """A tool that gets the clicks in place of `clicked`."""
        self._marked: tuple[float, float] | None = None
        self._view: Projection | None = None
        self._held = False
        self._following, self._everything = True, False
        self.controls = MapControls(self)
        self.controls.setEnabled(False)
        self.controls.setCursor(Qt.CursorShape.ArrowCursor)
        self._column.addWidget(self.controls)
        self.controls.height_edited.connect(self.ground_height_changed)
        self.controls.zoom_in.clicked.connect(self.zoom_in)
        self.controls.zoom_out.clicked.connect(self.zoom_out)
        self.controls.fit.clicked.connect(self.fit)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.CrossCursor)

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
        return all(sheets.settled for sheets in self.chart.sheets)

    def mark(self, place: tuple[float, float] | None) -> None:
        """Shows where the cursor of another view points."""
        if place != self._marked:
            self._marked = place
            self.redraw()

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
        self.controls.height_slider.hide()
        self.scene_changed.emit()

    def fit(self) -> None:
        """Shows the footprints; or, if that is what it shows already, all that there is."""
        shown = self.projection
        self._view, self._following, self._everything = None, True, False
        if self.projection == shown:
            self._view, self._everything = None, True
        self.redraw()

    def zoom_in(self) -> None:
        self._move(self.projection.zoomed(_ZOOM_STEP))

    def zoom_out(self) -> None:
        self._move(self.projection.zoomed(1 / _ZOOM_STEP))

    def _interest(self, scene: Scene | None) -> Floats:
        return framing.interest(scene or Scene(), self._everything)

    def _move(self, view: Projection) -> None:
        self._view, self._following = view, False
        self.redraw()

    def _draw(self, sketch: Sketch, scene: Scene) -> None:
        self.chart.paint(sketch, self.projection, scene, self.font(), with_reason=not self.problem)
        if self._marked:
            marks.draw_cursor(sketch, self.projection.pixels(*self._marked))

    def _place(self, at: Floats) -> tuple[float, float] | None:
        lat, lon = map(float, self.projection.places(at))
        return (lat, lon) if self.scene and np.isfinite(lat) and at[1] < self._canvas.height() else None

    def _dragged(self, step: Floats) -> None:
        self._move(self.projection.panned(step))

    def _clicked(self, at: Floats) -> None:
        if place := self._place(at):
            (self.click_taker or self.clicked.emit)(*place)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if place := self._place(position(event)):
            self.cursor_moved.emit(*place)
        else:
            self.cursor_left.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self.cursor_left.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._move(self.projection.zoomed(1.3 ** (event.angleDelta().y() / 120), position(event)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if not self.scene or event.modifiers() & (
            Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        ):
            super().keyPressEvent(event)
        elif key in ARROWS:
            self._dragged(np.array(ARROWS[key]) * -_PAN_STEP)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal):
            self.zoom_in()
        elif key == Qt.Key.Key_Minus:
            self.zoom_out()
        elif key in (Qt.Key.Key_F, Qt.Key.Key_Home):
            self.fit()
        elif key == Qt.Key.Key_Space:
            self._clicked(self.projection.middle)
        else:
            super().keyPressEvent(event)
