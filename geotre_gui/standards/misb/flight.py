"""A stream as a whole: when each packet was sent, where the sensor was, and which packets hold a geometry."""

from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.shapes import Shape
from geotre_gui.schema.memory import remembered
from geotre_gui.standards.misb import clock, datalink
from geotre_gui.standards.misb.block import Ints, distinct
from geotre_gui.standards.misb.families import FAMILIES, GEOMETRIC, PHOTOGRAMMETRIC, ST0601
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.layouts import st1107

if TYPE_CHECKING:
    from geotre_gui.standards.misb.stream import Stream

_TRACK_POINTS = 1500


@remembered
def stamps(stream: "Stream") -> Floats:
    """Microseconds of MISP time; NaN for a packet with none."""
    found = np.full(stream.size, np.nan)
    for family in stream.families:
        if family.time_tag:
            found = np.fmax(found, stream.column(family, family.time_tag))
    return found


@remembered
def series(stream: "Stream") -> list[Ints]:
    """The positions of the packets of each family in each channel: those that follow one another in time."""
    found = []
    for positions in map(stream.positions, stream.families):
        channels = stream.channels[positions]
        found += [positions[channels == channel] for channel in distinct(channels)]
    return found


def series_number(stream: "Stream", position: int) -> int:
    kind = stream.codes[position], stream.channels[position]
    return [(stream.codes[each[0]], stream.channels[each[0]]) for each in series(stream)].index(kind)


@remembered
def _held(stream: "Stream", tag: int) -> Floats:
    """An ST 0601 item, where absent, as an earlier sound packet of its channel gave it."""
    if tag not in stream.present(ST0601):
        return np.broadcast_to(np.nan, stream.size)
    values, sent, times = stream.column(ST0601, tag), stream.lengths(ST0601, tag) >= 0, stamps(stream)
    for positions in series(stream):
        if FAMILIES[stream.codes[positions[0]]] is ST0601 and not sent[positions].all():
            last = np.maximum.accumulate(np.where(sent[positions] & ~stream.unsound[positions], positions, -1))
            age = times[positions] - times[last]
            fresh = ~sent[positions] & (last >= 0) & (age >= 0) & (age <= datalink.HELD_FOR)
            values[positions[fresh]] = values[last[fresh]]
    return values


def columns(stream: "Stream", family: PacketFamily) -> datalink.Values:
    """The values that hold in each packet, by tag."""
    return (lambda tag: _held(stream, tag)) if family is ST0601 else cache(lambda tag: stream.column(family, tag))


@remembered
def sensor_places(stream: "Stream") -> Floats:
    """Latitude, longitude and ellipsoid height, (3, n)."""
    places = np.full((3, stream.size), np.nan)
    for family in set(GEOMETRIC) & set(stream.families):
        values = columns(stream, family)
        with np.errstate(all="ignore"):
            if family is ST0601:
                found = datalink.sensor_place(values)
            else:
                found = earth.to_geodetic(np.stack([values(tag) for tag in st1107.POSITION], axis=-1))
        places = np.fmax(places, found)
    return places


@remembered
def with_camera(stream: "Stream") -> NDArray[np.bool_]:
    found = np.zeros(stream.size, bool)
    for family in set(PHOTOGRAMMETRIC) & set(stream.families):
        values = columns(stream, family)
        placed = np.isfinite([values(tag) for tag in (*st1107.POSITION, *st1107.ATTITUDE)]).all(axis=0)
        sizes = [
            datalink.first_of(values, st1107.LONG_FOCAL, st1107.FOCAL),
            values(st1107.ROWS),
            values(st1107.COLUMNS),
        ]
        scaled = (values(st1107.PIXEL_X) > 0) | (stream.lengths(family, st1107.TRANSFORM) > 0)
        found |= placed & (np.array(sizes) > 0).all(axis=0) & scaled
    return found | datalink.has_camera(columns(stream, ST0601)) if ST0601 in stream.families else found


@remembered
def with_geometry(stream: "Stream") -> NDArray[np.bool_]:
    """Which packets give a camera, or at least a footprint's corners."""
    found = with_camera(stream)
    if found[stream.positions(ST0601)].all():
        return found
    return found | datalink.has_corners(columns(stream, ST0601))


def evenly(positions: Ints, most: int) -> Ints:
    if len(positions) <= most:
        return positions
    return positions[np.linspace(0, len(positions) - 1, most).round().astype(int)]


def sample(stream: "Stream", most: int) -> list[int]:
    """Up to `most` packets with a geometry, from the first on; if none has one, the packet that comes nearest."""
    usable = with_geometry(stream)
    if not usable.any():
        candidates = [int(each[0]) for each in series(stream) if FAMILIES[stream.codes[each[0]]] in GEOMETRIC]
        return [max(candidates, key=lambda position: len(stream.packet(position).numbers_by_tag), default=0)]
    if most == 1:
        return [int(np.argmax(usable))]
    usable = usable & ~stream.unsound if (usable & ~stream.unsound).any() else usable
    # A second series as a rule describes the same video again, and would flicker against the first.
    best = max(series(stream), key=lambda each: (with_camera(stream)[each].sum(), usable[each].sum()))
    return evenly(best[usable[best]], most).tolist()


@remembered
def track(stream: "Stream", number: int) -> Shape | None:
    """The sensor's path through one series, thinned."""
    positions, places = series(stream)[number], sensor_places(stream)
    positions = evenly(
        positions[np.isfinite(places[:, positions]).all(axis=0) & ~stream.unsound[positions]], _TRACK_POINTS
    )
    if len(positions) < 2 or not np.ptp(places[:, positions], axis=1).any():
        return None
    times = clock.to_utc(stamps(stream)[positions])
    lat, lon, height = places[:, positions]
    return Shape("line", "Track", "Track", lat, lon, height, times=times if np.isfinite(times).all() else None)
