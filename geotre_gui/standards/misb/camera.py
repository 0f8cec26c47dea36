"""The frame camera of ST 0801's equation 4, made from a packet's numbers."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from geotre_gui.geometry import earth, rotations
from geotre_gui.geometry.distortion import Distortion
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.pinhole import in_focus, pixel_grid
from geotre_gui.geometry.pixels import PlaneMap
from geotre_gui.standards.misb import datalink
from geotre_gui.standards.misb.layouts import nested, st1107
from geotre_gui.standards.misb.reading import plane_map

Parameter = int | tuple[int, int]
"""An item's tag; or a transformation's type and the tag of one of its coefficients."""
Nudges = Mapping[Parameter, float]


@dataclass(frozen=True, eq=False)
class Camera:
    centre: Floats
    """The perspective centre, in ECEF."""
    axes: Floats
    """Columns: the line of sight, the image's right, and its bottom."""
    focal_length: float
    to_plane: PlaneMap
    """From row and column to measured focal-plane coordinates, x right and y up, in the focal length's unit."""
    distortion: Distortion = field(default_factory=Distortion)
    platform: Floats | None = None

    def directions(self, row: Floats, col: Floats) -> Floats:
        x, y = self.distortion.correct(*self.to_plane(row, col))
        return np.stack([np.full_like(x, self.focal_length), x, -y], axis=-1) @ self.axes.T

    def project(self, ecef: Floats) -> tuple[Floats, Floats]:
        right, down = in_focus((ecef - self.centre) @ self.axes.take([1, 2, 0], axis=1), self.focal_length)
        pixel = math.sqrt(abs(np.linalg.det(self.to_plane.matrix[:2, :2])))
        return self.to_plane.inverse()(*self.distortion.distort(right, -down, pixel))


def turned(angles: Floats) -> Floats:
    """Heading, pitch and roll in half circles."""
    return rotations.from_euler("zyx", *(angles * np.pi))


def metric_camera(values: Mapping[int, float], transforms: Mapping[int, Floats], nudges: Nudges) -> Camera:
    """From ST 0801's items by ST 1107 tag, and ST 1202 coefficients by type.

    A nudge of an angle is a small turn about the sensor's own axis (equations 13 and 14).
    """
    value, nudge = defaultdict(float, values), defaultdict(float, nudges)

    def of(source: Mapping, tags: tuple[int, ...]) -> Floats:  # type: ignore[type-arg]
        return np.array([source[tag] for tag in tags], float)

    def sum_of(tag: int) -> float:
        return value[tag] + nudge[tag]

    position, tilt = of(value, st1107.POSITION), st1107.BORESIGHT[::-1]
    ned = earth.ned_axes(*earth.to_geodetic(position)[:2])
    reference = ned @ turned(of(value, st1107.ATTITUDE)) @ turned(of(nudge, st1107.ATTITUDE))
    lever = of(value, st1107.OFFSET) + of(nudge, st1107.OFFSET)
    height = value[st1107.PIXEL_Y] or value[st1107.PIXEL_X]
    steps = {
        nested.PIXEL_TO_IMAGE: pixel_grid(value[st1107.ROWS], value[st1107.COLUMNS], value[st1107.PIXEL_X], height)
    }
    for kind, coefficients in transforms.items():
        steps[kind] = plane_map(coefficients + np.array([nudge[kind, tag] for tag in range(1, 9)]))
    terms = {name: sum_of(tag) for name, tag in st1107.DISTORTION.items()}
    return Camera(
        position + of(nudge, st1107.POSITION) + reference @ lever,
        reference @ turned(of(value, tilt)) @ turned(of(nudge, tilt)),
        sum_of(st1107.LONG_FOCAL if st1107.LONG_FOCAL in values else st1107.FOCAL),
        reduce(PlaneMap.then, (steps[kind] for kind in sorted(steps))),
        Distortion(sum_of(st1107.POINT_X), sum_of(st1107.POINT_Y), **terms),
    )


def datalink_size(values: datalink.Values) -> tuple[int, int]:
    """1920 columns, and the rows that make the pixels square."""
    ratio = math.tan(math.radians(values(17)) / 2) / math.tan(math.radians(values(16)) / 2) if values(16) > 0 else 0
    columns = datalink.DEFAULT_COLUMNS
    usual = next((shape for shape in (9 / 16, 3 / 4, 4 / 5) if abs(ratio / shape - 1) < 0.02), None)
    return round(columns * (usual or (ratio if 0.1 < ratio < 10 else 9 / 16))), columns


def datalink_camera(stated: datalink.Values, size: tuple[int, int], nudges: Nudges) -> Camera:
    def values(tag: int) -> float:
        return stated(tag) + nudges.get(tag, 0)

    (rows, cols), platform = size, datalink.platform_axes(values)
    width = 2 * math.tan(math.radians(values(16)) / 2) / cols
    height = 2 * math.tan(math.radians(values(17)) / 2) / rows if values(17) > 0 else width
    centre, axes = earth.to_ecef(*datalink.sensor_place(values)), platform @ datalink.gimbal(values)
    return Camera(centre, axes, 1.0, pixel_grid(rows, cols, width, height), platform=platform)
