"""The viewer of the 3-D picture. Its world is north, east and down."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF

from geotre_gui.geometry import rotations
from geotre_gui.geometry.earth import Floats


@dataclass(frozen=True)
class Viewer:
    """Orthographic, so that parallel axes look parallel."""

    heading: float = 325.0
    """Degrees clockwise from north in which the viewer faces."""
    pitch: float = 22.0
    """Degrees by which the viewer looks down."""
    scale: float = 1.0
    origin: tuple[float, float] = (0.0, 0.0)
    """The pixel of the world's origin."""

    @cached_property
    def axes(self) -> Floats:
        """Columns: right, down and away from the viewer."""
        return rotations.from_euler("zyx", np.radians(self.heading), -np.radians(self.pitch), 0)[:, [1, 2, 0]]

    def pixels(self, points: ArrayLike) -> Floats:
        return np.asarray(points, float) @ self.axes[:, :2] * self.scale + self.origin

    def depth(self, points: Floats) -> Floats:
        return points @ self.axes[:, 2]

    def turned(self, right: float, down: float) -> "Viewer":
        """As when the world is dragged by some degrees."""
        return Viewer((self.heading + right) % 360, float(np.clip(self.pitch + down, -30, 90)))

    def framing(self, points: Floats, room: QRectF, clearance: float = 0) -> "Viewer":
        """Scaled and moved to hold some points, and `clearance` pixels all round the origin."""
        flat = np.vstack([points, np.zeros(3)]) @ self.axes[:, :2]
        low, high = np.nanmin(flat, axis=0), np.nanmax(flat, axis=0)
        size = np.array([room.width(), room.height()])
        limits = [size / np.maximum(high - low, 1e-9), (size - clearance) / np.maximum(np.maximum(high, -low), 1e-9)]
        scale = max(float(np.min(limits)), 1e-9)
        middle = (np.minimum(low * scale, -clearance) + np.maximum(high * scale, clearance)) / 2
        return replace(self, scale=scale, origin=(room.center().x() - middle[0], room.center().y() - middle[1]))
