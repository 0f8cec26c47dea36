"""The sensor above the ground. Every direction from the sensor is true; the ground is drawn flat."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF

from geotre_gui.geometry import earth, rotations
from geotre_gui.geometry.earth import Floats
from geotre_gui.scene import Figure, View, words
from geotre_gui.scene.parts import TRACK
from geotre_gui.scene.sensor import camera_axes
from geotre_gui.ui.theme import tint
from geotre_gui.ui.views import marks
from geotre_gui.ui.views.attitude import bodies
from geotre_gui.ui.views.attitude.triads import draw_compass, draw_triad
from geotre_gui.ui.views.attitude.viewer import Viewer
from geotre_gui.ui.views.sketch import DASHED, DOTTED, Sketch

_SPACE = 100_000
"""Above this height the platform is drawn as a satellite."""
_FURTHEST = 5.0
"""How far the ground is drawn, in heights of the sensor, unless the footprint only starts there."""
_CIRCLE = rotations.about("z", np.linspace(0, 2 * np.pi, 61))[..., 0]


class SensorStage:
    """The origin is the sensor, and the unit is its height above the ground."""

    def __init__(self, figure: Figure, view: View, others: Sequence[Figure] = ()) -> None:
        self._figure, self._view, self._others = figure, view, others
        self._ned = earth.ned_axes(view.place.lat, view.place.lon)
        self._height = view.place.height - float(figure.ground.height_at(view.place.lat, view.place.lon))
        self._level = 1.0 if self._height > -0.001 else -1.0
        outline = figure.footprint
        self._outline: Floats | None = None
        self._furthest, self._foreshortened = _FURTHEST, False
        if outline:
            ecef = earth.to_ecef(outline.lat, outline.lon, outline.height)
            north, east, down = self._local(ecef).T
            away = np.hypot(north, east) / np.maximum(down, 1e-9)
            self._furthest = max(_FURTHEST, 1.6 * min(float(away.min()), 100))
            self._outline, self._foreshortened = self._on_ground(ecef), bool(away.max() > self._furthest)
        below = np.array([[0, 0, self._level]])
        spread = below if self._outline is None else np.vstack([below, self._outline])
        self._middle = (spread.min(axis=0) + spread.max(axis=0)) / 2
        self._radius = max(float(np.linalg.norm(spread - self._middle, axis=1).max()) * 1.12, 0.95)
        self._rim = self._ray_ends(view.rim, view.rim_hits)
        self._sight = self._ray_ends(view.sight[None], np.array([view.aim is not None]))[0]

    def caption(self) -> str:
        side = "above" if self._level > 0 else "under"
        text = f"{words.length(abs(self._height))} {side} the ground"
        if self._view.aim:
            text += f" · slant range {words.length(float(np.linalg.norm(self._view.sight - self._view.pose.position)))}"
        return text + (" · far ground drawn closer" if self._foreshortened else "")

    def paint(self, sketch: Sketch, viewer: Viewer, room: QRectF) -> None:
        size = float(np.clip(min(room.height() * 0.27, room.width() * 0.2), 26, 120))
        disc = self._middle + _CIRCLE * self._radius
        viewer = viewer.framing(
            np.vstack([disc, self._rim, self._sight]), room.adjusted(size / 2, 0, -size / 2, 0), size * 0.85
        )
        self._ground(sketch, viewer, disc)
        self._track(sketch, viewer)
        for index, other in enumerate(self._others, 1):
            self._other(sketch, viewer, other, sketch.colours.model(index))
        self._frustum(sketch, viewer)
        self._footprint(sketch, viewer)
        self._sensor(sketch, viewer, size)
        draw_compass(sketch, viewer, self._middle, self._radius)

    def _ground(self, sketch: Sketch, viewer: Viewer, disc: Floats) -> None:
        look = sketch.colours
        sketch.area(viewer.pixels(disc), look.land, look.outline)
        offsets = np.linspace(-0.75, 0.75, 7)
        halves, zeros = np.sqrt(1 - offsets**2), np.zeros(7)
        ends = np.stack([[offsets, halves, zeros], [offsets, -halves, zeros]]).transpose(2, 0, 1).reshape(-1, 3)
        grid = self._middle + np.vstack([ends, ends[:, [1, 0, 2]]]) * self._radius
        sketch.line(viewer.pixels(grid), tint(look.muted, 0.18), 0, joined=np.arange(len(grid)) % 2 == 0)
        plumb = viewer.pixels(np.outer([0, self._level], [0, 0, 1]))
        sketch.line(plumb, tint(look.muted, 0.7), 1, DASHED)
        sketch.dot(plumb[1], 2, look.muted, None)

    def _footprint(self, sketch: Sketch, viewer: Viewer) -> None:
        look = sketch.colours
        if self._outline is not None and (outline := self._figure.footprint):
            xy = viewer.pixels(self._outline)
            sketch.area(xy, tint(look.model(0), 0.22))
            marks.draw_outline(sketch, outline, xy, look.model(0), xy[0] if outline.first_pixel else None)
        if line := self._view.scan_line:
            sketch.line(viewer.pixels(self._on_ground(earth.to_ecef(line.lat, line.lon, line.height))), look.text, 2)

    def _other(self, sketch: Sketch, viewer: Viewer, figure: Figure, colour: str) -> None:
        """Another model's footprint, and its sensor and line of sight if it has them."""
        if outline := figure.footprint:
            xy = viewer.pixels(self._on_ground(earth.to_ecef(outline.lat, outline.lon, outline.height)))
            marks.draw_outline(sketch, outline, xy, colour, xy[0] if outline.first_pixel else None)
        if view := figure.view:
            at = viewer.pixels(self._local(view.pose.position) / max(abs(self._height), 1))
            if view.aim:
                sketch.line([at, viewer.pixels(self._on_ground(view.sight[None])[0])], colour, 1.4, DOTTED)
            marks.draw_sensor(sketch, at, colour)

    def _track(self, sketch: Sketch, viewer: Viewer) -> None:
        for shape in self._figure.shapes:
            if shape.layer == TRACK and shape.kind == "line" and not shape.on_ground:
                step = max(1, len(shape.lat) // 500)
                local = self._local(earth.to_ecef(shape.lat[::step], shape.lon[::step], shape.height[::step]))
                local /= max(abs(self._height), 1)
                local[np.linalg.norm(local, axis=1) > 2 * self._radius] = np.nan
                sketch.line(viewer.pixels(local), sketch.colours.layer(0), 1.4)

    def _frustum(self, sketch: Sketch, viewer: Viewer) -> None:
        colour, apex, rim = sketch.colours.model(0), np.array(viewer.origin), viewer.pixels(self._rim)
        for index in range(len(rim) if len(rim) > 2 else 1):
            following = (index + 1) % len(rim)
            sketch.area([apex, rim[index], rim[following]], tint(colour, 0.07 if len(rim) > 2 else 0.16))
            if not self._view.rim_hits[[index, following]].all():
                first_row = index == 0 and len(rim) > 2
                sketch.line(rim[[index, following]], tint(sketch.colours.first_row if first_row else colour, 0.6), 1)
        for end in rim:
            sketch.line([apex, end], tint(colour, 0.6), 1)
        sketch.line([apex, viewer.pixels(self._sight)], colour, 1.4, DOTTED)

    def _sensor(self, sketch: Sketch, viewer: Viewer, size: float) -> None:
        look, pose = sketch.colours, self._view.pose
        if pose.platform is None or not np.isfinite(pose.platform).all():
            body, attitude = bodies.bare_camera(), camera_axes(pose)
        else:
            body = bodies.satellite() if self._view.place.height > _SPACE else bodies.aircraft()
            attitude = pose.platform
        bodies.draw_body(sketch, viewer, body, self._ned.T @ attitude, size * 0.72)
        sketch.keep_clear(np.array(viewer.origin), size * 0.22)
        axes = earth.unit((self._ned.T @ pose.axes).T)
        draw_triad(sketch, viewer, np.eye(3) * size * 1.3, ("N", "E", "D"), (look.muted,) * 3, 1)
        draw_triad(sketch, viewer, axes * size * 0.92, ("columns", "rows", "sight"), look.axes, 2)

    def _local(self, ecef: Floats) -> Floats:
        return (ecef - self._view.pose.position) @ self._ned

    def _on_ground(self, ecef: Floats) -> Floats:
        """Where the rays to some places meet the flat ground, or its edge if they go further."""
        local = self._local(ecef)
        drop = np.maximum(local[:, 2] * self._level, np.hypot(local[:, 0], local[:, 1]) / self._furthest)
        return np.column_stack([local[:, :2] / drop[:, None], np.full(len(local), self._level)])

    def _ray_ends(self, ecef: Floats, hits: np.ndarray) -> Floats:
        """Each ray ends on the ground, or in the air as far away as the footprint reaches."""
        way = earth.unit(self._local(ecef))
        longest = 0.9 if self._outline is None else np.linalg.norm(self._outline, axis=1).max()
        to_ground = np.where(hits & (way[:, 2] * self._level > 0), self._level / way[:, 2], np.inf)
        return way * np.minimum(to_ground, longest)[:, None]
