"""The attitude view in the window."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QWidget

from geotre_gui.geometry.earth import Floats
from geotre_gui.scene import Scene, words
from geotre_gui.ui.theme import SEVERITY_SYMBOLS
from geotre_gui.ui.views.attitude.ground_stage import GroundStage
from geotre_gui.ui.views.attitude.sensor_stage import SensorStage
from geotre_gui.ui.views.attitude.viewer import Viewer
from geotre_gui.ui.views.pane import ARROWS, Pane
from geotre_gui.ui.views.sketch import Sketch

_DEGREES_PER_PIXEL = 0.5
_KEY_PIXELS = 20
_MOST_MODELS = 6


class AttitudeView(Pane):
    """Shows the scene's first figure in full, and the footprints and sensors of a few more."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("attitude", parent)
        self.viewer, self._turned = Viewer(), False
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setStatusTip("Drag or use the arrow keys to turn the view. Home or a double click turns it back.")

    @property
    def angles(self) -> dict[str, str]:
        """The line of sight's angles as they are shown; empty for a model with no sensor."""
        view = self.scene.figures[0].view if self.scene else None
        if view is None:
            return {}
        values = {"Azimuth": round(view.azimuth, 2) % 360, "Elevation": view.elevation, "Roll": view.roll}
        return {name: f"{words.number(value, 2)}°" for name, value in values.items()}

    def set_scene(self, scene: Scene) -> None:
        another = self.scene is None or not self.scene.same_subjects(scene)
        super().set_scene(scene)
        if another and not self._turned:
            self.reset()

    def reset(self) -> None:
        """Looks from the side, where an oblique line of sight shows best. An edit never turns the view."""
        view = self.scene.figures[0].view if self.scene else None
        oblique = view is not None and abs(view.elevation) < 80
        self.viewer, self._turned = Viewer((view.azimuth - 68) % 360 if view and oblique else Viewer.heading), False
        self.redraw()

    def _draw(self, sketch: Sketch, scene: Scene) -> None:
        figure, look = scene.figures[0], sketch.colours
        others = scene.figures[1:] if len(scene.figures) <= _MOST_MODELS else ()
        stage: SensorStage | GroundStage
        if figure.view and not figure.solids:
            stage = SensorStage(figure, figure.view, others)
        elif figure.solids or figure.footprint:
            stage = GroundStage(figure, scene.layers, others)
        else:
            if not self.problem:
                sketch.notice(figure.reason, SEVERITY_SYMBOLS["warning"])
            return
        line, x = sketch.metrics.height() + 8, 8.0
        sketch.taken += [QRectF(0, y, sketch.width, line - 4) for y in (0, sketch.height - line + 4)]
        for index, label in enumerate(scene.labels if others else ()):
            y, name = line * (1.4 + 0.75 * index), sketch.shortened(label, 110, middle=True)
            sketch.line([[9, y], [23, y]], look.model(index), 2)
            sketch.taken.append(QRectF(0, y - line / 3, sketch.text(28, y, name, look.muted), line * 2 / 3))
        stage.paint(sketch, self.viewer, sketch.rect.adjusted(18, line, -18, -line - 8))
        for name, value in self.angles.items():
            x = sketch.text(x, line / 2 + 1, name, look.muted)
            x = sketch.text(x + 5, line / 2 + 1, value, look.text) + 14
        if not self.angles:
            sketch.text(x, line / 2 + 1, "This model does not say how its sensor is turned", look.muted)
        sketch.text(8, sketch.height - line / 2, sketch.shortened(stage.caption(), sketch.width - 16), look.muted)

    def _dragged(self, step: Floats) -> None:
        self.viewer, self._turned = self.viewer.turned(*step * _DEGREES_PER_PIXEL), True
        self.redraw()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in ARROWS:
            self._dragged(np.array(ARROWS[key]) * _KEY_PIXELS)
        elif key == Qt.Key.Key_Home:
            self.reset()
        else:
            super().keyPressEvent(event)
