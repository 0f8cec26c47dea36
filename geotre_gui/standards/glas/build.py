"""Makes GLAS/GFM records, and whole linked sets, from plain numbers.

    flight = Flight(moment("2024-06-07T10:30:00"), 0.5, positions, axes)
    contents = scanner_set(flight, line_array(8.8, 8e-6, 12000), (20000, 12000), first_line, duration)

A moment is a whole number of nanoseconds since 1970, UTC. Positions are ECEF metres. Sensor axes are matrices whose
columns are the sensor's x, y and z in ECEF; z is the line of sight. With `line_array` and `square_pixels`, x
points towards later columns and y towards later rows, as in `Pose.axes`.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from geotre_gui.contents import Contents
from geotre_gui.contents.blank import in_new_file
from geotre_gui.errors import FieldError
from geotre_gui.geometry.covariance import to_upper
from geotre_gui.geometry.distortion import Distortion
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.pinhole import pixel_grid
from geotre_gui.geometry.rotations import same_sign, to_quaternion, transposed
from geotre_gui.schema import Record, clock
from geotre_gui.standards.glas.focal_plane import LENS, MILLIMETRE, PAIR, TO_FIDUCIAL
from geotre_gui.standards.glas.layouts import csattb, cscsdb, csephb, csexrb, csrlsb, cssfab
from geotre_gui.standards.glas.links import keep_links
from geotre_gui.standards.glas.motion import FIELDS

Values = dict[str, Any]
_UNNAMED = {"PLATFORM_ID": "UNSET", "PAYLOAD_ID": "UNSET", "SENSOR_ID": "UNSET"}
_SOME_DAY = "20000101"


def moment(time: str | float | datetime.datetime) -> int:
    """From ISO 8601 text, a datetime, or seconds since 1970 (kept to the microsecond). UTC unless it says otherwise."""
    if isinstance(time, str):
        time = datetime.datetime.fromisoformat(time)
    if isinstance(time, datetime.datetime):
        time = time.replace(tzinfo=time.tzinfo or datetime.UTC).timestamp()
    return round(time * 1e6) * 1000


@dataclass(frozen=True, eq=False)
class Flight:
    """Poses at even steps. One pose is enough for a single frame."""

    start: int
    step: float
    """Seconds."""
    positions: Floats
    """(n, 3)"""
    axes: Floats
    """(n, 3, 3)"""
    order: int = 5
    """Of the Lagrange interpolation: 3, 5 or 7, or 1 for linear. It is lowered if there are too few samples."""


def ephemeris_values(start: int, step: float, positions: Floats, order: int = 5) -> Values:
    """The fields of a CSEPHB, for `Record.build` or `Record.updated`."""
    return _series_values("CSEPHB", start, step, np.asarray(positions, float), order)


def attitude_values(start: int, step: float, axes: Floats, order: int = 5) -> Values:
    """The fields of a CSATTB. `axes` are the attitude frame's, which are the sensor's if CSSFAB has no ANGOFF."""
    return _series_values("CSATTB", start, step, same_sign(to_quaternion(transposed(np.asarray(axes, float)))), order)


def _series_values(tag: str, start: int, step: float, samples: Floats, order: int) -> Values:
    fields = FIELDS[tag]
    if not 1 <= len(samples) <= 99_999:
        raise FieldError(f"{tag} holds 1 to 99,999 samples, and {len(samples):,} were given")
    order = max((usable for usable in (3, 5, 7) if usable <= order and usable < len(samples)), default=1)
    method = {fields.method: 2, fields.order: order} if order > 1 else {fields.method: int(len(samples) > 1)}
    times = {fields.step: step, fields.date: clock.date_text(start), fields.time: clock.time_text(start)}
    return {**method, fields.frame: 1, **times, **dict(zip(fields.columns, samples.T, strict=True))}


def line_array(focal_length: float, pitch: float, cols: int) -> Record:
    """The CSSFAB of a straight line of detectors along x, centred on the axis. Both lengths are metres."""
    half = pitch * cols / 2
    pair = {name: [value] for name, value in zip(PAIR, (-half, 0, half, 0), strict=True)}
    return _alignment("S", focal_length, {"DELTA_SMPL_PAIRS": cols, **pair})


def square_pixels(size: tuple[float, float], pitch: float) -> Floats:
    """For `area_array`: rows and columns at a spacing in metres, about the axis."""
    return pixel_grid(*size, pitch, -pitch).matrix


def area_array(focal_length: float, to_plane: Floats, lens: Distortion | None = None) -> Record:
    """The CSSFAB of a calibrated frame camera.

    `to_plane` is a projective 3×3 matrix from (row, column, 1) to the focal plane's x and y in metres, like
    `focal_length`. `lens` is in millimetres, as the standard has it, along the same x and y.
    """
    x, y, w = np.asarray(to_plane, float) / to_plane[2][2] / [[MILLIMETRE], [MILLIMETRE], [1]]
    transform = (x[2], x[0], x[1], w[0], w[1], y[2], y[0], y[1])
    terms = [float(term) if np.isfinite(term) else 0.0 for term in astuple(lens or Distortion())]
    values: Values = {"FIELD_ANGLE_TYPE": 1, "FL_CAL_IOP": [focal_length]}
    values |= {name: [[value]] for name, value in zip(TO_FIDUCIAL, transform, strict=True)}
    return _alignment("F", focal_length, values | {name: [term] for name, term in zip(LENS, terms, strict=True)})


def _alignment(kind: str, focal_length: float, values: Values) -> Record:
    common = {"SENSOR_TYPE": kind, "FOC_LENGTH_DATE": _SOME_DAY, "FOC_LENGTH": [focal_length]}
    return Record.build(cssfab.LAYOUT, common | values)


def rolling_shutter(top: float, bottom: float) -> Record:
    """The CSRLSB of a shutter that runs evenly down the frame: its edges' seconds after the frame's time."""
    delays = (top, top, bottom, bottom)
    return Record.build(csrlsb.LAYOUT, {f"RS_DT_{n}": [[f"{delay * 1000:.6f}"]] for n, delay in enumerate(delays, 1)})


def covariance(
    core: Floats | None = None,
    *,
    position_axes: int = 1,
    attitude_axes: int = 2,
    lens: Floats | None = None,
    unmodelled: Floats | None = None,
) -> Record:
    """A CSCSDB; with no arguments, one that states no uncertainty. Parameters without variance are left out.

    `core` is 6×6 or 7×7: the errors of position (m), of attitude as small turns of the sensor about three axes (rad),
    and of focal length (m). The axes are codes of `covariances.FRAMES`: Earth-fixed and the sensor's own by default.
    `lens` is 11×11, for the terms of `Distortion` in millimetres. `unmodelled` is 2×2, in rows and columns.
    """
    values: Values = {"COV_VERSION_DATE": _SOME_DAY}
    if core is not None and np.any(core):
        ids, terms = _upper_triangle(core)
        values |= {"REF_FRAME_POSITION": [position_axes], "REF_FRAME_ATTITUDE": [attitude_axes]}
        values |= {"CORR_REF_DATE": [[_SOME_DAY]], "BASIC_SUB_ALLOC": [[1]]}
        values |= {"ADJ_PARM_ID": [[ids]], "ERRCOV_C1": [[terms]]}
    if lens is not None and np.any(lens):
        ids, terms = _upper_triangle(lens)
        values |= {"IO_CAL_AP": 1, "FOCAL_LENGTH_CAL": [0], "CORR_REF_DATE_IO": [_SOME_DAY]}
        values |= {"CAL_AP_ID": [ids], "ERRCOV_C3": [[terms]], "SPDCF_ID_TIME": [1], "SPDCF_ID_FL": [1]}
    if unmodelled is not None and np.any(unmodelled):
        (rows, both), (_, cols) = unmodelled
        values |= {"UE_FLAG": 1, "URR": [[rows]], "URC": [[both]], "UCC": [[cols]], "LINE_SPDCF": 1, "SAMPLE_SPDCF": 1}
    if "IO_CAL_AP" in values or "UE_FLAG" in values:
        # Both must name a function. Nothing is known of it, so it fades at once.
        values |= {"SPDCF_FLAG": 1, "SPDCF_ID": [1], "FP_T": [[1e-6]]}
    return Record.build(cscsdb.LAYOUT, values)


def _upper_triangle(matrix: Floats) -> tuple[list[int], list[float]]:
    used = np.flatnonzero(np.diagonal(matrix))
    return (used + 1).tolist(), to_upper(np.asarray(matrix)[np.ix_(used, used)]).tolist()


def scanner_set(
    flight: Flight,
    alignment: Record,
    size: tuple[int, int],
    first_line: int,
    duration: float,
    *,
    more: Sequence[Record] = (),
    reference: Mapping[str, Any] | None = None,
) -> Contents:
    """A NITF file without pixels that holds a linked set.

    `duration` runs from the top of the first line to the top of the last. `more` takes a CSCSDB and a CSWRPB, and
    `reference` further fields of CSEXRB, such as PLATFORM_ID or ATM_REFR_FLAG.
    """
    times = {
        "DAY_FIRST_LINE_IMAGE": clock.date_text(first_line),
        "TIME_FIRST_LINE_IMAGE": clock.seconds_text(first_line),
    }
    values = {"SENSOR_TYPE": "S", **times, "TIME_IMAGE_DURATION": duration, **(reference or {})}
    return _linked_set(flight, alignment, size, first_line, values, more)


def framer_set(
    flight: Flight,
    alignment: Record,
    size: tuple[int, int],
    first_frame: int,
    *,
    frames: int = 1,
    interval: float = 0.0,
    more: Sequence[Record] = (),
    reference: Mapping[str, Any] | None = None,
) -> Contents:
    """Like `scanner_set`, for frames that are `interval` seconds apart. `more` takes a CSRLSB too."""
    values: Values = {"SENSOR_TYPE": "F", "BASE_TIMESTAMP": clock.date_text(first_frame) + clock.time_text(first_frame)}
    values["ROLLING_SHUTTER_FLAG"] = int(any(record.tag == "CSRLSB" for record in more))
    if frames > 1:
        values |= {"NUMBER_FRAMES": frames, "DT_MULTIPLIER": 1, "DT_SIZE": 8, "DT": [round(interval * clock.SECOND)]}
    if len(flight.positions) == 1:
        # CSEPHB has whole centimetres, which is coarse at close range. The sensor's offset carries the rest.
        rest = (flight.positions[0] - np.round(flight.positions[0], 2)) @ flight.axes[0]
        offsets = [f"PPOFF_{axis}" for axis in "XYZ"]
        alignment = alignment.updated(dict(zip(offsets, alignment.numbers(*offsets) + rest, strict=True)))
    return _linked_set(flight, alignment, size, first_frame, values | dict(reference or {}), more)


def _linked_set(
    flight: Flight, alignment: Record, size: tuple[int, int], start: int, values: Values, more: Sequence[Record]
) -> Contents:
    if alignment.size("FOC_LENGTH") == 1:
        alignment = alignment.updated(
            {"FOC_LENGTH_DATE": clock.date_text(start), "FOC_LENGTH_TIME[1]": clock.seconds_text(start)}
        )
    records = [
        Record.build(csexrb.LAYOUT, {**_UNNAMED, "NUM_LINES": size[0], "NUM_SAMPLES": size[1], **values}),
        Record.build(
            csephb.LAYOUT, ephemeris_values(flight.start, flight.step, np.round(flight.positions, 2), flight.order)
        ),
        Record.build(csattb.LAYOUT, attitude_values(flight.start, flight.step, flight.axes, flight.order)),
        alignment,
        *more,
    ]
    if not any(record.tag == "CSCSDB" for record in more):
        records.append(covariance())
    contents = keep_links(Contents(), in_new_file(Contents.of(records), *size))
    taken = clock.date_text(start) + clock.time_text(start)[:6]
    return contents.updated(contents.tagged("IMAGE")[0].id, {"IDATIM": taken})
