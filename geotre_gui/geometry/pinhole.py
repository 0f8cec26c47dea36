"""What every camera does between a pixel and a direction, apart from its lens (see `distortion`)."""

import numpy as np

from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.pixels import PlaneMap


def pixel_grid(rows: float, cols: float, width: float = 1.0, height: float = 1.0) -> PlaneMap:
    """From row and column to x right and y up, about the array's centre. A negative height makes y run down."""
    return PlaneMap(np.array([[0, width, -width * cols / 2], [-height, 0, height * rows / 2], [0, 0, 1]]))


def in_focus(seen: Floats, focal_length: Floats | float = 1.0) -> tuple[Floats, Floats]:
    """Where vectors (..., 3), whose last part is along the line of sight, meet the focal plane; NaN behind it."""
    scale = focal_length / np.where(seen[..., 2] > 0, seen[..., 2], np.nan)
    return seen[..., 0] * scale, seen[..., 1] * scale
