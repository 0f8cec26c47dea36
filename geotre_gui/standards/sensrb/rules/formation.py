"""Modules 2, 3 and 4."""

import math
from collections.abc import Iterator

import numpy as np

from geotre_gui.contents import Entry, Finding, Image
from geotre_gui.errors import ModelError
from geotre_gui.schema import Record
from geotre_gui.standards.sensrb import transform
from geotre_gui.standards.sensrb.attitude import in_si
from geotre_gui.standards.sensrb.collection import Collection, instant, method_of, scans
from geotre_gui.standards.sensrb.parameters import factor

_AXES = ("ROW", "COLUMN")
_AGREEMENT = 0.01
"""The standard asks only for "approximately the same"."""
_COARSEST = 0.05
"""The most that few digits can excuse."""


def array_is_defined(entry: Entry) -> Iterator[Finding]:
    """Each direction has a field of view, or an array size and a focal length."""
    record = entry.record
    if not record.cell("CALIBRATED"):
        return
    sizes, angles = ([bool(record.get(f"{axis}_{part}")) for axis in _AXES] for part in ("METRIC", "FOV"))
    scaled = record.get("FOCAL_LENGTH") or any(size and angle for size, angle in zip(sizes, angles, strict=True))
    for axis, size, angle in zip(_AXES, sizes, angles, strict=True):
        if not angle and not (size and scaled):
            message = (
                f"Nothing gives the angle across the {axis.lower()}s. "
                f"Give the array's {'height' if axis == 'ROW' else 'width'} and the focal length, or the field of view."
            )
            yield entry.error("FOCAL_LENGTH" if size else f"{axis}_METRIC", message, "Z.5.2.5")


def array_values_agree(entry: Entry) -> Iterator[Finding]:
    """Array size, focal length and field of view agree where all three are given."""
    record = entry.record
    focal_length = in_si(record, ["FOCAL_LENGTH"])[0]
    for axis in _AXES:
        size, angle = in_si(record, [f"{axis}_METRIC", f"{axis}_FOV"])
        if not (size > 0 and 0 < angle <= 270):
            continue
        if not focal_length > 0:
            focal_length = size / 2 / math.tan(math.radians(min(angle, 179.9)) / 2)
            continue
        expected = math.degrees(2 * math.atan(size / 2 / focal_length))
        if abs(angle / expected - 1) > _AGREEMENT:
            field = record.find(f"{axis}_FOV").field
            hint = _other_way(record, axis, angle, expected)
            message = (
                f"{field.label} is {angle:.5g}°, but the array's size and the focal length give {expected:.5g}°.{hint}"
            )
            fix = entry.fix(f"Set it to {expected:.5g}°", {field.name: expected / factor(field)})
            rounding = sum(_rounding(record, name) for name in ("FOCAL_LENGTH", f"{axis}_METRIC", field.name))
            explained = abs(angle / expected - 1) <= min(_AGREEMENT + rounding, _COARSEST)
            yield entry.finding("warning" if explained else "error", field.name, message, "Z.5.2.5", fix)


def _other_way(record: Record, axis: str, angle: float, expected: float) -> str:
    """What else may be wrong, when a field of view is not the expected one."""
    if abs(2 * angle / expected - 1) < _AGREEMENT:
        return " Is it the half angle?"
    if angle >= 180 or not record.get("FOCAL_LENGTH"):
        return ""
    length = record.get(f"{axis}_METRIC") / 2 / math.tan(math.radians(angle) / 2)
    return f" If the angle is right, the focal length is {length:.4g} {record.find('FOCAL_LENGTH').field.unit}."


def _rounding(record: Record, name: str) -> float:
    """Half a unit in the last decimal that is written, as a share of the value."""
    cell = record.cell(name)
    if cell is None or not isinstance(cell.value, float) or not cell.value:
        return 0.0
    return 0.5 * 10.0 ** -len(cell.raw.strip().partition(b".")[2]) / abs(cell.value)


def pixels_have_a_real_size(entry: Entry) -> Iterator[Finding]:
    """The array's size makes detectors of a size that exists."""
    for axis in _AXES:
        size, detectors = in_si(entry.record, [f"{axis}_METRIC", f"{axis}_DETECTORS"])
        if size > 0 and detectors > 0 and size / detectors < 2e-7:
            message = (
                f"Each detector would be {size / detectors * 1e6:.2g} µm across. "
                "This field is the size of the whole array, not of one pixel."
            )
            yield entry.warning(f"{axis}_METRIC", message, "Z.5.2.2.2")


def exposures_fill_the_image(entry: Entry) -> Iterator[Finding]:
    """The exposures fit the array, and together make the image."""
    record = entry.record
    for axis in _AXES:
        count, exposed, detectors = (record.get(f"{axis}_{part}") for part in ("COUNT", "SET", "DETECTORS"))
        if count is None or exposed is None:
            continue
        noun = f"{axis.lower()}s"
        if method_of(record) == "single frame" and exposed != count:
            fix = entry.fix(f"Set it to {count}", {f"{axis}_SET": count})
            yield entry.error(
                f"{axis}_SET", f"A frame takes all {count} {noun} at once, not {exposed}.", "Z.5.4.2.2", fix
            )
        elif exposed > count:
            yield entry.error(
                f"{axis}_SET", f"An exposure has {exposed} {noun}, and the image only {count}.", "Z.5.4.2.2"
            )
        elif exposed > 0 and count % exposed:
            yield entry.note(
                f"{axis}_SET", f"{count} {noun} are not a whole number of exposures of {exposed}.", "Z.5.4.2.2"
            )
        if detectors and exposed > detectors:
            message = f"An exposure has {exposed} {noun}, but the array has only {detectors} {noun} of detectors."
            yield entry.warning(f"{axis}_SET", message, "Z.5.4.2.2")


def scan_starts_at_first_pixel(entry: Entry) -> Iterator[Finding]:
    """The first pixel and the signs of the rates describe the same scan."""
    record = entry.record
    scanning = scans(record)
    for axis in _AXES:
        count, exposed, rate = (record.get(f"{axis}_{part}") for part in ("COUNT", "SET", "RATE"))
        name, first = f"FIRST_PIXEL_{axis}", record.get(f"FIRST_PIXEL_{axis}")
        if None in (count, exposed, rate, first) or not count:
            continue
        stepping = scanning and exposed < count
        if stepping and not rate:
            message = f"The scanner steps through the {axis.lower()}s, so the time between them cannot be zero."
            yield entry.error(f"{axis}_RATE", message, "Z.5.4.2.3")
        elif first > count:
            yield entry.error(name, f"The first {axis.lower()} taken is {first}, of {count}.", "Z.5.4.2.4")
        elif stepping and (first <= count - exposed if rate < 0 else first > max(exposed, 1)):
            message = (
                f"The rate's sign says that the scan starts at the {'last' if rate < 0 else 'first'} {axis.lower()}, "
                f"but this says {first}. The rate is followed."
            )
            yield entry.error(name, message, "Z.5.4.2.3")
        elif not scanning and first != 1:
            yield entry.warning(
                name, "A frame's first pixel is (1, 1).", "Z.5.4.2.4", entry.fix("Set it to 1", {name: 1})
            )


def transform_can_be_undone(entry: Entry) -> Iterator[Finding]:
    """The image transform can be inverted."""
    count = entry.record.get("TRANSFORM_PARAMS")
    values = entry.record.numbers(*transform.PARAMETERS[: count or 0])
    if count in (4, 5, 6, 8) and not np.isnan(values).any():
        try:
            transform.centred_matrix(values.tolist())
        except ModelError as error:
            yield entry.error(transform.PARAMETERS[0], f"{error}.", "Z.5.4.5.3")


def scan_fits_its_times(entry: Entry) -> Iterator[Finding]:
    """The scan's rates fit the time from start to end."""
    record = entry.record
    start, end = instant(record, "START_DATE", "START_TIME"), instant(record, "END_DATE", "END_TIME")
    try:
        timing = Collection([entry]).timing
    except ModelError:
        return
    if start is None or end is None or end < start or not timing.is_timed:
        return
    slack = 0.02 * timing.duration + 2 * max(abs(axis.rate) for axis in timing.axes)
    if abs(end - start - timing.duration) > slack:
        message = (
            f"By its rates the scan takes {timing.duration:.6g} s, but start and end are {end - start:.6g} s apart."
        )
        yield entry.warning("END_TIME", message, "Z.5.4.3")


def image_size(collection: Collection, image: Image) -> Iterator[Finding]:
    """The record's rows and columns are those of the image, unless a transform lies between them."""
    formed = collection.holder("METHOD")
    entry = formed or collection.holder("ROW_DETECTORS")
    if entry is None or image.full_size is None or collection.transform_names:
        return
    for axis, size in zip(_AXES, image.full_size, strict=True):
        name = f"{axis}_COUNT" if formed else f"{axis}_DETECTORS"
        if (stated := entry.record.get(name)) not in (None, size):
            message = (
                f"The record has {stated} {axis.lower()}s and the image has {size}, with no transform between them."
            )
            yield entry.finding("error" if formed else "warning", name, message, "Z.5.4.2.1")


RECORD_RULES = (
    array_is_defined,
    array_values_agree,
    pixels_have_a_real_size,
    exposures_fill_the_image,
    scan_starts_at_first_pixel,
    transform_can_be_undone,
    scan_fits_its_times,
)
