"""An aircraft, a satellite and a bare camera, as flat faces. x is forward, y right and z down; about 1 long."""

from functools import cache
from itertools import pairwise

import numpy as np
from PySide6.QtGui import QColor

from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.ui.views.attitude.viewer import Viewer
from geotre_gui.ui.views.sketch import Sketch

Body = tuple[Floats, Floats]
"""Faces (n, 4, 3), and how pale each is from 0 to 1."""
_LIGHT = earth.unit(np.array([0.3, -0.4, -0.85]))


@cache
def aircraft() -> Body:
    hull = _tube([(1.0, 0.01), (0.85, 0.07), (0.6, 0.11), (0.25, 0.11), (-0.25, 0.11), (-0.6, 0.08), (-0.95, 0.03)], 6)
    wing = np.array([[0.3, 0.1, 0], [-0.2, 1.0, -0.05], [-0.36, 1.0, -0.05], [-0.15, 0.1, 0]])
    tail = np.array([[-0.68, 0.05, 0], [-0.92, 0.4, 0], [-1.02, 0.4, 0], [-0.92, 0.03, 0]])
    fin = np.array([[-0.6, 0, -0.07], [-0.9, 0, -0.45], [-1.02, 0, -0.45], [-0.94, 0, -0.03]])
    faces = np.concatenate([hull, [wing, wing * [1, -1, 1], tail, tail * [1, -1, 1], fin]])
    middles = faces.mean(axis=1)
    cockpit = (np.abs(middles[:, 0] - 0.72) < 0.05) & (middles[:, 2] < -0.01)
    return faces, np.where(cockpit, 0.25, 1.0)


@cache
def satellite() -> Body:
    bus = _tube([(0.5, 0.0), (0.3, 0.24), (-0.3, 0.24), (-0.3, 0.0)], 4)
    panel = np.array([[0.2, 0, 0], [0.2, 0.24, 0], [-0.2, 0.24, 0], [-0.2, 0, 0]])
    panels = [(panel + np.array([0, out, 0])) * [1, side, 1] for out in (0.22, 0.49, 0.76) for side in (1, -1)]
    return np.concatenate([bus, panels]), np.array([1.0] * len(bus) + [0.5] * len(panels))


@cache
def bare_camera() -> Body:
    box, lens = (
        _tube([(0, 0.0), (0, 0.3), (-0.45, 0.3), (-0.45, 0.0)], 4),
        _tube([(0.25, 0), (0.25, 0.15), (0, 0.13)], 8),
    )
    return np.concatenate([box, lens]), np.array([1.0] * len(box) + [0.45] * len(lens))


def draw_body(sketch: Sketch, viewer: Viewer, body: Body, attitude: Floats, size: float) -> None:
    """Paints a body at the origin, from back to front. `attitude` has its axes as columns; `size` is in pixels."""
    faces = body[0] @ attitude.T
    normals = earth.unit(np.cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1]))
    normals *= -np.sign(viewer.depth(normals))[:, None]
    lightness = np.nan_to_num(0.64 + 0.24 * normals @ _LIGHT, nan=0.6) * body[1] ** 0.7
    xy = viewer.pixels(faces * size / viewer.scale)
    for index in np.argsort(-viewer.depth(faces.mean(axis=1))):
        shade = QColor.fromHslF(0.59, 0.16, lightness[index] * (0.85 if sketch.colours.dark else 0.93))
        sketch.area(xy[index], shade, shade.darker(112), 0)


def _tube(stations: list[tuple[float, float]], sides: int) -> Floats:
    """Faces around the x axis, through rings given as (x, radius)."""
    angles = (np.arange(sides + 1) + 0.5) * 2 * np.pi / sides
    rings = [np.stack([np.full(sides + 1, x), r * np.cos(angles), r * np.sin(angles)], axis=1) for x, r in stations]
    return np.concatenate([np.stack([a[:-1], a[1:], b[1:], b[:-1]], axis=1) for a, b in pairwise(rings)])
