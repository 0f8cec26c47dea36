"""Where each packet's slant range ends, for all packets at once."""

import numpy as np

from geotre_gui.errors import ModelError
from geotre_gui.geometry import earth, rotations
from geotre_gui.geometry.distortion import Distortion
from geotre_gui.geometry.earth import Floats
from geotre_gui.schema.memory import remembered
from geotre_gui.standards.base import ModelOptions
from geotre_gui.standards.misb import datalink, flight
from geotre_gui.standards.misb.block import Ints
from geotre_gui.standards.misb.camera import turned
from geotre_gui.standards.misb.families import ST0601
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.layouts import st1107
from geotre_gui.standards.misb.model import build_model
from geotre_gui.standards.misb.stream import Stream

_MOST_ONE_BY_ONE = 200


@remembered
def ranged_heights(stream: Stream, family: PacketFamily) -> tuple[Floats, Floats, Floats]:
    """Latitude, longitude and height; NaN for a packet with no range or no camera."""
    columns, ends = flight.columns(stream, family), np.full((stream.size, 3), np.nan)
    ranges = columns(21 if family is ST0601 else st1107.RANGE)
    positions = np.flatnonzero(flight.with_camera(stream) & (ranges > 0))

    def values(tag: int) -> Floats:
        return columns(tag)[positions]

    if family is ST0601:
        origin = earth.to_ecef(*flight.sensor_places(stream)[:, positions])
        direction = rotations.turn(datalink.platform_axes(values), datalink.gimbal(values)[..., 0])
    else:
        origin, direction = _metric_rays(stream, positions, values)
    ends[positions] = origin + ranges[positions, None] * direction
    if family is not ST0601:
        # Transformations differ too much to be taken in bulk, so a sample of such packets goes through its model.
        transformed = positions[stream.lengths(family, st1107.TRANSFORM)[positions] > 0]
        ends[transformed] = np.nan
        for position in flight.evenly(transformed, _MOST_ONE_BY_ONE).tolist():
            ends[position] = _through_the_model(stream, position, columns)
    return earth.to_geodetic(ends)


def _metric_rays(stream: Stream, positions: Ints, values: datalink.Values) -> tuple[Floats, Floats]:
    def of(*tags: int) -> Floats:
        return np.nan_to_num([values(tag) for tag in tags])

    reference = earth.ned_axes(*flight.sensor_places(stream)[:2, positions]) @ turned(of(*st1107.ATTITUDE))
    x = np.nan_to_num(values(st1107.RANGE_COLUMN) - values(st1107.COLUMNS) / 2) * values(st1107.PIXEL_X)
    y = np.nan_to_num(values(st1107.ROWS) / 2 - values(st1107.RANGE_ROW))
    y = y * datalink.first_of(values, st1107.PIXEL_Y, st1107.PIXEL_X)
    x, y = Distortion(*of(st1107.POINT_X, st1107.POINT_Y, *st1107.DISTORTION.values())).correct(x, y)
    ray = np.stack([datalink.first_of(values, st1107.LONG_FOCAL, st1107.FOCAL), x, -y], axis=-1)
    direction = rotations.turn(reference, rotations.turn(turned(of(*st1107.BORESIGHT[::-1])), earth.unit(ray)))
    return of(*st1107.POSITION).T + rotations.turn(reference, of(*st1107.OFFSET).T), direction


def _through_the_model(stream: Stream, position: int, columns: datalink.Values) -> Floats:
    try:
        model = build_model(stream.images[position], ModelOptions())
    except ModelError:
        return np.full(3, np.nan)
    assert model
    pixel = [columns(tag)[position] for tag in (st1107.RANGE_ROW, st1107.RANGE_COLUMN)]
    origin, direction = model.rays(*np.where(np.isnan(pixel), [model.rows / 2, model.cols / 2], pixel))
    return origin + columns(st1107.RANGE)[position] * direction
