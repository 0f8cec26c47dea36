"""All footprints of a folder, in the colour of each file's worst finding, drawn in bulk."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QStackedWidget

from geotre_gui.batch.drawing import figures_of
from geotre_gui.batch.outcome import Outcome
from geotre_gui.batch.sheet import Sheet
from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.scene import Scene
from geotre_gui.ui.views import MapView
from geotre_gui.ui.views.map.projection import Projection
from geotre_gui.ui.views.pane import Pane
from geotre_gui.ui.views.sketch import Sketch, closed

_STATES = {"valid": "Valid", "warning": "Warnings", "error": "Errors"}
"""The worst is drawn last."""
_SPECK, _CLICK_PIXELS = 9, 10

ToPixels = Callable[[Floats], Floats]
"""From normals (n, 3)."""


class _Footprints:
    def __init__(self, outcomes: Sequence[Outcome]) -> None:
        rings = [closed(earth.up(ring.lat, ring.lon)) for outcome in outcomes for *_, ring in outcome.outlines]
        self.files = np.repeat(np.arange(len(outcomes)), [len(outcome.outlines) for outcome in outcomes])
        self.states = np.array([outcome.state for outcome in outcomes], str)[self.files]
        self.middles = np.array([earth.unit(ring.mean(axis=0)) for ring in rings]).reshape(-1, 3)
        self.widths = np.array([np.linalg.norm(np.ptp(ring, axis=0)) for ring in rings])
        """In radians."""
        self.vertices = np.concatenate([np.empty((0, 3)), *rings])
        self.ring_of = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
        self.marked: int | None = None

    def paint(self, sketch: Sketch, view: Projection, scene: Scene) -> None:
        """As a layer of the map."""
        self.draw(sketch, lambda normals: view.flattened(normals)[0], earth.MEAN_RADIUS / view.metres_per_pixel)

    def draw(self, sketch: Sketch, pixels: ToPixels, scale: float) -> None:
        """`scale` is pixels to a radian. A footprint too small to see is a dot."""
        look, dots, xy = sketch.colours, pixels(self.middles), pixels(self.vertices)
        large, joined = self.widths * scale > _SPECK, self.ring_of == np.roll(self.ring_of, -1)
        radius = 3.2 if len(dots) < 200 else 2
        for state, name in _STATES.items():
            if (these := self.states == state).any():
                colour, drawn = getattr(look, state), (these & large)[self.ring_of]
                if drawn.any():
                    sketch.line(xy[drawn], colour, 1.4 if len(dots) < 50 else 0, joined=joined[drawn])
                for at in np.unique(dots[these & ~large].round(), axis=0):
                    sketch.dot(at, radius, colour, None)
                sketch.legend[name] = partial(sketch.dot, radius=3.2, fill=colour, outline=None)
        for place in np.flatnonzero(self.files == self.marked):
            if large[place]:
                sketch.line(xy[self.ring_of == place], look.text, 2.4)
            else:
                sketch.dot(dots[place], 7, None, look.text, 1.6)

    def file_at(self, at: Floats, pixels: ToPixels, scale: float) -> int | None:
        """Whose middle is nearest, among the footprints that reach so far."""
        away = np.hypot(*(pixels(self.middles) - at).T)
        away[away > self.widths * scale / 2 + _CLICK_PIXELS] = np.inf
        return int(self.files[away.argmin()]) if np.isfinite(away).any() else None


class _World(Pane):
    """For footprints that no one side of the globe can show."""

    clicked = Signal(object)

    def __init__(self) -> None:
        super().__init__("folder_world", None)
        self.setAccessibleName("All footprints on the world")
        self.footprints = _Footprints([])

    @property
    def sheet(self) -> Sheet:
        return Sheet(earth.up(np.zeros(3), np.array([-120.0, 0, 120])), self.width(), self.height())

    def _draw(self, sketch: Sketch, scene: Scene) -> None:
        look, sheet = sketch.colours, self.sheet
        sketch.painter.fillRect(sketch.rect, QColor(look.sea))
        for is_land, run in sheet.land():
            if is_land:
                sketch.area(run, look.land, look.land, 0)
        self.footprints.draw(sketch, sheet.pixels, 0)  # All as dots: an outline might cross 180°.

    def _clicked(self, at: Floats) -> None:
        self.clicked.emit(at)


class FolderMap(QStackedWidget):
    picked = Signal(int)
    """A file's place among the outcomes."""

    def __init__(self) -> None:
        super().__init__()
        self.near, self.world = MapView.without_controls("folder_map", "All footprints"), _World()
        self._footprints = self.world.footprints
        self.addWidget(self.near)
        self.addWidget(self.world)
        self.near.clicked.connect(self._pick_place)
        self.world.clicked.connect(lambda at: self._pick(at, self.world.sheet.pixels, 0))

    def put(self, outcomes: Sequence[Outcome]) -> None:
        footprints = self._footprints = self.world.footprints = _Footprints(outcomes)
        self.near.chart.scene_layers = [footprints]
        scene = Scene(figures_of(outcomes))
        view = self.world if scene.figures and Sheet(footprints.middles, 1, 1).world else self.near
        self.setCurrentWidget(view)
        if scene.figures:
            view.set_scene(scene)
        else:
            view.clear("No file here has a footprint")

    def mark(self, file: int | None) -> None:
        self._footprints.marked = file
        self.near.redraw()
        self.world.redraw()

    def _pick_place(self, lat: float, lon: float) -> None:
        view = self.near.projection
        scale = earth.MEAN_RADIUS / view.metres_per_pixel
        self._pick(view.pixels(lat, lon), lambda normals: view.flattened(normals)[0], scale)

    def _pick(self, at: Floats, pixels: ToPixels, scale: float) -> None:
        if (file := self._footprints.file_at(at, pixels, scale)) is not None:
            self.picked.emit(file)
