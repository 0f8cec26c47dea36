"""Labelled axes."""

from collections.abc import Sequence

import numpy as np

from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.ui.views.attitude.viewer import Viewer
from geotre_gui.ui.views.sketch import AROUND, Sketch

_SIDES = earth.unit(np.array(AROUND, float))


def draw_triad(
    sketch: Sketch, viewer: Viewer, axes: Floats, names: Sequence[str], colours: Sequence[str], width: float
) -> None:
    """Arrows from the origin along the rows of `axes`, whose lengths are in pixels."""
    origin, tips = np.array(viewer.origin), viewer.pixels(axes / viewer.scale)
    for tip in tips:
        sketch.keep_clear(tip, 2)
    for tip, name, colour in zip(tips, names, colours, strict=True):
        sides = _outwards(tip - origin)
        if sides[0] == (0, 1):  # Straight below lie the plumb line and the line of sight.
            sides = [(1, 0), (-1, 0), *sides]
        sketch.label(tip, name, colour, sides, gap=4, backing=0.7 if len(name) > 1 else 0)
    for index in np.argsort(-viewer.depth(axes)):
        sketch.arrow(origin, tips[index], colours[index], width, 5 + 2 * width)


def draw_compass(sketch: Sketch, viewer: Viewer, middle: Floats, radius: float) -> None:
    """The four points around a level disc."""
    for name, way in zip("NESW", np.array([[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]]), strict=True):
        at = viewer.pixels(middle + way * radius)
        sides = _outwards(at - viewer.pixels(middle))[:1]
        sketch.label(at, name, sketch.colours.text if name == "N" else sketch.colours.muted, sides, gap=2, backing=0)


def _outwards(way: Floats) -> list[tuple[int, int]]:
    """The sides of a point, those most nearly in one direction first."""
    return [AROUND[index] for index in np.argsort(-_SIDES @ way)]
