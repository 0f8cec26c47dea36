"""Rules that hold a packet's values against one another and against the Earth."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from geotre_gui.contents import Finding
from geotre_gui.errors import ModelError
from geotre_gui.geometry import earth
from geotre_gui.schema.check import Problem, Repair, Severity
from geotre_gui.standards.misb import datalink, flight
from geotre_gui.standards.misb.families import GEOMETRIC, PHOTOGRAMMETRIC, ST0601, ST1107
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.kinds import Imapb
from geotre_gui.standards.misb.layouts import st1107
from geotre_gui.standards.misb.model import lack
from geotre_gui.standards.misb.rules.gather import at, gathered
from geotre_gui.standards.misb.rules.ranging import ranged_heights
from geotre_gui.standards.misb.stream import Stream
from geotre_gui.standards.survey import Survey

_TOLERATED_PIXELS = 0.1
_DEEPEST_SENSOR = -1000.0


def _each(stream: Stream, families: tuple[PacketFamily, ...]) -> Iterator[tuple[PacketFamily, datalink.Values]]:
    return ((family, flight.columns(stream, family)) for family in families if family in stream.families)


def _where(
    stream: Stream,
    failing: Any,
    tag: int | None,
    severity: Severity,
    message: Callable[[int], str],
    clause: str,
    repair: Repair | None = None,
) -> Iterator[Finding]:
    def describe(position: int) -> Problem:
        return Problem(at(stream.packet(position), tag) if tag else None, message(position), clause, repair, severity)

    # A packet with a wrong checksum has its finding, and what is in it means little.
    return gathered(stream, np.flatnonzero(failing & ~stream.unsound), describe)


def packets_hold_a_geometry(stream: Stream, survey: Survey) -> Iterator[Finding]:
    """Each packet has the items that a sensor model needs."""

    def reason(position: int) -> str:
        outcome = survey.attempt(stream.images[position], "klv")
        if isinstance(outcome, ModelError):
            return f"{outcome}."
        values = flight.columns(stream, ST0601)
        words = lack(lambda tag: values(tag)[position])
        return f"Packet {position + 1} {words}. Its stated corners give a footprint, but no position or attitude."

    camera, geometry = flight.with_camera(stream), flight.with_geometry(stream)
    for family, _ in _each(stream, GEOMETRIC):
        own = np.zeros(stream.size, bool)
        own[stream.positions(family)] = True
        for failing in (own & ~geometry, own & geometry & ~camera):
            clause = family.clause if family is ST0601 else "ST 0801.8, Equation 4"
            yield from _where(stream, failing, None, "warning", reason, clause)


def sensor_is_above_the_ground(stream: Stream, survey: Survey) -> Iterator[Finding]:
    """The position is in ECEF metres, and no more than 1 km below the ellipsoid."""
    heights = flight.sensor_places(stream)[2]

    def message(position: int) -> str:
        depth = float(-heights[position] / 1000)
        hint = " Are these latitude and longitude, or kilometres? It must be ECEF metres." * (depth > 1000)
        return f"The position is {depth:,.1f} km below the ellipsoid.{hint}"

    for _, values in _each(stream, PHOTOGRAMMETRIC):
        placed = np.isfinite([values(tag) for tag in st1107.POSITION]).all(axis=0)
        heights = np.where(placed & np.isnan(heights), -earth.MEAN_RADIUS, heights)
        yield from _where(stream, placed & (heights < _DEEPEST_SENSOR), 1, "error", message, "ST 0801.5-03, -05")


def oblong_pixels_have_no_scale(stream: Stream, survey: Survey) -> Iterator[Finding]:
    """If the pixels are not square, the differential scale b1 is zero."""
    tag = st1107.DISTORTION["b1"]
    for family, values in _each(stream, PHOTOGRAMMETRIC):
        step = np.maximum(_step(stream, family, st1107.PIXEL_X), _step(stream, family, st1107.PIXEL_Y))
        oblong = np.abs(values(st1107.PIXEL_X) - values(st1107.PIXEL_Y)) > 0.999 * step
        message = "The pixels are not square, so the differential scale b1 must be exactly zero."
        repair = Repair("Set b1 to zero", lambda packet: packet.updated({tag: 0}))
        failing = oblong & (np.abs(values(tag)) > 0)
        yield from _where(stream, failing, tag, "error", partial(_always, message), "ST 0801.5-10", repair)


def _always(message: str, position: int) -> str:
    return message


def image_lies_within_the_calibration(stream: Stream, survey: Survey) -> Iterator[Finding]:
    """The image lies within the distortion's valid range, and the slant range's pixel within the image."""
    for _, values in _each(stream, PHOTOGRAMMETRIC):
        height = datalink.first_of(values, st1107.PIXEL_Y, st1107.PIXEL_X) * values(st1107.ROWS) / 2
        width = values(st1107.PIXEL_X) * values(st1107.COLUMNS) / 2
        x0, y0 = (np.abs(np.nan_to_num(values(tag))) for tag in (st1107.POINT_X, st1107.POINT_Y))
        reach = np.hypot(width + x0, height + y0)

        def message(position: int, reach: Any = reach) -> str:
            distance = f"{reach[position]:.4g} mm from the principal point"
            return f"The image reaches {distance}, beyond the distortion's valid range."

        limit = values(st1107.VALID_RADIUS)
        failing = (limit >= 0) & (reach > limit * 1.001)
        yield from _where(stream, failing, st1107.VALID_RADIUS, "warning", message, "ST 0801.8, 6.4.5")
        for tag, size in ((st1107.RANGE_ROW, st1107.ROWS), (st1107.RANGE_COLUMN, st1107.COLUMNS)):
            outside = partial(_always, "The slant range is given for a pixel outside the image.")
            failing = (values(tag) < 0) | (values(tag) > values(size))
            yield from _where(stream, failing, tag, "warning", outside, "ST 0801.5-08, -11")


def slant_range_meets_the_ground(stream: Stream, survey: Survey) -> Iterator[Finding]:
    """Along the model's ray, the slant range ends within 30 m plus 3 % of the ground's height."""
    for family, values in _each(stream, GEOMETRIC):
        tag = 21 if family is ST0601 else st1107.RANGE
        if tag not in stream.present(family):
            continue
        ranges, (lat, lon, heights) = values(tag), ranged_heights(stream, family)
        ground = datalink.centre_place(values)[2] if family is ST0601 else np.full(stream.size, np.nan)
        if survey.options.ground and (known := np.flatnonzero(np.isfinite(heights))).size:
            ground = np.full(stream.size, np.nan)
            ground[known] = survey.options.ground.height_at(lat[known], lon[known])
        impossible = (heights < earth.LOWEST_GROUND) | (heights > earth.HIGHEST_GROUND)
        failing = np.where(np.isnan(ground), impossible, np.abs(heights - ground) > 30 + 0.03 * ranges)

        def message(position: int, ranges: Any = ranges, heights: Any = heights, ground: Any = ground) -> str:
            known = (
                "where no ground is"
                if math.isnan(ground[position])
                else f"and the ground is at {ground[position]:z,.0f} m"
            )
            return (
                f"Along the model's ray, the slant range of {ranges[position]:,.1f} m ends at a height of "
                f"{heights[position]:z,.0f} m, {known}. The range, its unit or the pointing is wrong."
            )

        clause = family.clause if family is ST0601 else "ST 0801.5-11"
        yield from _where(stream, failing & (ranges > 0), tag, "warning", message, clause)


def resolution_costs_little(stream: Stream, survey: Survey) -> Iterator[Finding]:
    """One step of an item's packing moves the image by no more than a tenth of a pixel."""
    for family, values in _each(stream, PHOTOGRAMMETRIC):
        for tags, pixels_per_unit in _sensitivities(stream, values):
            costs = np.nan_to_num([_step(stream, family, tag) * pixels_per_unit for tag in tags], posinf=0)
            worst = costs.max(axis=0) * flight.with_camera(stream)
            if not (failing := worst > _TOLERATED_PIXELS).any():
                continue
            first = int(np.argmax(failing))
            tag = tags[int(np.argmax(costs[:, first]))]
            length = int(stream.lengths(family, tag)[first])
            better = length + math.ceil(math.log(worst[failing].max() / 0.01, 256))

            def message(position: int, label: str = family.field(tag).label, worst: Any = worst) -> str:
                cost = f"move the image by up to {worst[position]:.2g} pixel"
                return f"{label} is packed in steps that {cost}. A longer item holds it better."

            widen = Repair(f"Lengthen to {better} bytes", partial(_lengthened, dict.fromkeys(tags, better)))
            yield from _where(stream, failing, tag, "warning", message, "ST 1201.5, 7", widen)


def _lengthened(widths: dict[int, int], packet: Any) -> Any:
    return packet.resized({tag: width for tag, width in widths.items() if len(packet.raw(tag) or b"") < width})


def _step(stream: Stream, family: PacketFamily, tag: int) -> Any:
    kind, lengths = ST1107.field(tag).kind, stream.lengths(family, tag)
    assert isinstance(kind, Imapb)
    steps = np.array([0, *(kind.step(width) for width in range(1, 9)), 0])[np.clip(lengths, 0, 9)]
    # Zero has an exact code, and is what a producer writes for an offset that it does not have.
    return steps if tag in (*st1107.POSITION, *st1107.ATTITUDE) else steps * (stream.column(family, tag) != 0)


def _sensitivities(stream: Stream, values: datalink.Values) -> Iterator[tuple[tuple[int, ...], Any]]:
    """Groups of items, with the most pixels by which one unit of theirs moves the image."""
    width, height = values(st1107.PIXEL_X), datalink.first_of(values, st1107.PIXEL_Y, st1107.PIXEL_X)
    rows, cols, pixel = values(st1107.ROWS), values(st1107.COLUMNS), np.minimum(width, height)
    focal = datalink.first_of(values, st1107.LONG_FOCAL, st1107.FOCAL)
    above = flight.sensor_places(stream)[2]
    distance = np.where(values(st1107.RANGE) > 0, values(st1107.RANGE), np.where(above > 1, above, np.nan))
    yield st1107.POSITION, focal / pixel / distance
    yield st1107.OFFSET, focal / pixel / distance
    yield st1107.ATTITUDE, np.pi * focal / pixel
    yield st1107.BORESIGHT, np.pi * focal / pixel
    yield (st1107.POINT_X, st1107.POINT_Y), 1 / pixel
    yield (st1107.FOCAL, st1107.LONG_FOCAL), np.hypot(rows, cols) / 2 / focal
    yield (st1107.PIXEL_X, st1107.PIXEL_Y), np.maximum(cols / width, rows / height) / 2


RULES = (
    packets_hold_a_geometry,
    sensor_is_above_the_ground,
    oblong_pixels_have_no_scale,
    image_lies_within_the_calibration,
    slant_range_meets_the_ground,
    resolution_costs_little,
)
