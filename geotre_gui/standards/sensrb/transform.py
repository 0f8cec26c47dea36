"""The map from the image as collected to the image as stored (Z.5.4.5)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from geotre_gui.errors import ModelError
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.pinhole import pixel_grid
from geotre_gui.geometry.pixels import PlaneMap

PARAMETERS = [f"TRANSFORM_PARAM_{number}" for number in range(1, 9)]


def centred_matrix(parameters: Sequence[ArrayLike]) -> Floats:
    """Matrices (..., 3, 3) on (x right, y up, 1), in pixels from each image's centre."""
    values = list(np.broadcast_arrays(*parameters)) if parameters else []
    if len(values) == 0:
        return np.eye(3)
    zero, one = np.zeros_like(values[0], float), np.ones_like(values[0], float)
    if len(values) == 2:
        values = [one, zero, *values]
    if len(values) == 4:
        values = [values[0], *values]
    if len(values) == 5:
        scale_x, scale_y, turn, shift_x, shift_y = values
        cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
        values = [scale_x * cos, scale_x * sin, -scale_y * sin, scale_y * cos, shift_x, shift_y]
    if len(values) == 6:
        a, b, c, d, shift_x, shift_y = values
        values = [a, b, shift_x, c, d, shift_y, zero, zero]
    if len(values) != 8:
        raise ModelError(f"No image transform has {len(parameters)} parameters; there are 2, 4, 5, 6 or 8")
    matrix = np.stack([*values, one], axis=-1).reshape(*one.shape, 3, 3)
    if not np.all(np.abs(np.linalg.det(matrix)) > 1e-18):
        raise ModelError("The image transform flattens the image to a line, so it cannot be undone")
    return matrix


def stored_size(matrix: Floats, rows: int, cols: int) -> tuple[int, int]:
    """The size that just holds the scaled and turned image, for records that come without theirs."""
    width, height = np.abs(matrix[:2, :2]) @ [cols, rows]
    return max(1, round(height)), max(1, round(width))


def to_stored(matrix: Floats, collected: tuple[int, int], stored: tuple[int, int]) -> PlaneMap:
    """The same map on rows and columns."""
    return pixel_grid(*collected).then(PlaneMap(matrix)).then(pixel_grid(*stored).inverse())
