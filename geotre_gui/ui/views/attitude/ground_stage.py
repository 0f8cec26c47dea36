"""A model's solids and corner rays around its footprint, for when the sensor is far away or unknown."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF

from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.footprint import Footprint
from geotre_gui.geometry.shapes import Shape
from geotre_gui.scene import Figure, words
from geotre_gui.ui.theme import tint
from geotre_gui.ui.views import marks
from geotre_gui.ui.views.attitude.triads import draw_triad
from geotre_gui.ui.views.attitude.viewer import Viewer
from geotre_gui.ui.views.sketch import Sketch, closed

_STRETCHES = (1, 2, 5, 10, 20, 50, 100)


class GroundStage:
    """Metres north and east of the middle, and down. Heights are stretched if the solid would look flat."""

    def __init__(self, figure: Figure, layers: tuple[str, ...], others: Sequence[Figure] = ()) -> None:
        self._figure, self._layers, self._others = figure, layers, others
        parts: list[Shape | Footprint] = [*figure.solids, *figure.corner_rays]
        parts += [figure.footprint] if figure.footprint else []
        lat, lon, height = np.concatenate([[part.lat, part.lon, part.height] for part in parts], axis=1)
        self._origin = np.nanmean(earth.to_ecef(lat, lon, 0), axis=0)
        self._ned = earth.ned_axes(*earth.to_geodetic(self._origin)[:2])
        self._level, self._stretch = float(np.nanmean(height)), 1
        local = self._local(lat, lon, height)
        north, east, down = np.nanmax(local, axis=0) - np.nanmin(local, axis=0)
        self._stretch = max(s for s in _STRETCHES if s == 1 or s * down <= 0.55 * max(north, east))
        self._all = self._local(lat, lon, height)

    def caption(self) -> str:
        parts = [
            f"{solid.layer} from {words.number(solid.height.min(), 0)} m to {words.number(solid.height.max(), 0)} m"
            for solid in self._figure.solids[:1]
        ] or ["The rays of the image's corners"]
        return " · ".join(parts + ([f"heights × {self._stretch}"] if self._stretch > 1 else []))

    def paint(self, sketch: Sketch, viewer: Viewer, room: QRectF) -> None:
        look, size = sketch.colours, min(room.height() * 0.14, 40)
        viewer = viewer.framing(self._all, room.adjusted(size, 6, -size, -6))
        for solid in self._figure.solids:
            self._solid(sketch, viewer, solid)
        for shape in (shape for shape in self._figure.shapes if shape.kind == "polygon" and self._figure.solids):
            xy = viewer.pixels(self._local(shape.lat, shape.lon, shape.height))
            sketch.line(closed(xy), look.layer(self._layers.index(shape.layer)), 1.2)
        for index, figure in reversed(list(enumerate([self._figure, *self._others]))):
            self._model(sketch, viewer, figure, look.model(index), filled=not index)
        corner = replace(viewer, origin=(room.left() + size * 0.9, room.bottom() - size * 1.2))
        draw_triad(sketch, corner, np.eye(3) * size * 0.8, ("N", "E", "D"), (look.muted,) * 3, 1)

    def _model(self, sketch: Sketch, viewer: Viewer, figure: Figure, colour: str, filled: bool) -> None:
        if outline := figure.footprint:
            xy = viewer.pixels(self._local(outline.lat, outline.lon, outline.height))
            sketch.area(xy, tint(colour, 0.22 * filled))
            marks.draw_outline(sketch, outline, xy, colour, xy[0] if outline.first_pixel else None)
        for ray in figure.corner_rays:
            xy = viewer.pixels(self._local(ray.lat, ray.lon, ray.height))
            xy = xy[np.isfinite(xy[:, 0])]
            sketch.line(xy, colour, 1.2)
            if len(xy) > 1:
                sketch.arrow(xy[-2], xy[-1], colour, 1.2, 7)

    def _solid(self, sketch: Sketch, viewer: Viewer, solid: Shape) -> None:
        colour = sketch.colours.layer(self._layers.index(solid.layer))
        local = self._local(solid.lat, solid.lon, solid.height)
        faces = [local[list(face)] for face in solid.faces]
        for face in sorted(faces, key=lambda face: -viewer.depth(face).mean()):
            xy = viewer.pixels(face)
            sketch.area(xy, tint(colour, 0.07))
            sketch.line(closed(xy), tint(colour, 0.55), 1)

    def _local(self, lat: ArrayLike, lon: ArrayLike, height: Floats) -> Floats:
        """The Earth's curve is left out, or stretching would bend the footprint through the solid's faces."""
        local = (earth.to_ecef(lat, lon, 0) - self._origin) @ self._ned
        local[:, 2] = (self._level - height) * self._stretch
        return local
