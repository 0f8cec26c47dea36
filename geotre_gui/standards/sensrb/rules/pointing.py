"""Modules 7, 8 and 9."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from geotre_gui.contents import Entry, Finding, Fix
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.rotations import angle_between, nearest_rotation
from geotre_gui.schema import Address, Record
from geotre_gui.standards.sensrb.actions import AXIS_LABELS, with_attitude_from, with_axis_from_others
from geotre_gui.standards.sensrb.attitude import ANGLES, MODULES, PLATFORM, VECTORS, stated_axes
from geotre_gui.standards.sensrb.parameters import QUATERNION, index_of

_ROUNDING = 1e-4
"""How far a length or a dot product may be off before rounding no longer explains it."""
_CARELESS = 0.05
"""How far before too few digits no longer do."""
_SAME_DEGREES = 0.01
_FORMS = {7: "Euler angles", 8: "unit vectors", 9: "quaternion"}
_SAMPLE_KEYS = {
    "TIME_STAMP_TYPE": ["TIME_STAMP_TIME"],
    "PIXEL_REFERENCE_TYPE": ["PIXEL_REFERENCE_ROW", "PIXEL_REFERENCE_COLUMN"],
}


def conjugated(record: Record) -> Record:
    return record.updated({name: -record.get(name) for name in QUATERNION[:3]})


def transposed(record: Record) -> Record:
    return record.updated(dict(zip(VECTORS, record.numbers(*VECTORS).reshape(3, 3).T.ravel(), strict=True)))


REVERSALS = {9: ("Conjugate the quaternion", conjugated), 8: ("Transpose the unit vectors", transposed)}
"""The usual mistake in each module is to give the turn the other way round."""


def platform_is_given(entry: Entry) -> Iterator[Finding]:
    """Angles that are relative to the platform come with the platform's own."""
    if entry.record.get("PLATFORM_RELATIVE") == "Y":
        for name in PLATFORM:
            if (cell := entry.record.cell(name)) and cell.unspecified:
                message = f"{cell.field.label} is needed, because the sensor's angles are relative to the platform."
                yield entry.error(name, message, "Z.5.7.2")


def angles_are_in_their_unit(entry: Entry) -> Iterator[Finding]:
    """The angles do not look like radians in a record of degrees.

    Radians in a degree field stay in range, so only their smallness together gives them away.
    """
    record = entry.record
    angles = record.numbers(*ANGLES)
    downward = record.get("SENSOR_ANGLE_MODEL") == 1 and record.get("PLATFORM_RELATIVE") == "N"
    right_angle = abs(angles[1] + np.pi / 2) < 0.05 and np.abs(angles).max() <= np.pi
    if record.get("ANGULAR_UNIT") == "DEG" and downward and right_angle:
        message = (
            f"An elevation of {angles[1]:g}° is almost level, but in radians it is straight down. Which was meant?"
        )
        yield entry.warning(ANGLES[1], message, "Z.4.4.2")


def unit_fits_the_angles(entry: Entry) -> Iterator[Finding]:
    """Where several angles are too large for their unit and all would do as degrees, the unit is suspected."""
    record = entry.record
    if record.get("ANGULAR_UNIT") not in ("RAD", "SMC") or not record.cell("ANGULAR_UNIT"):
        return
    in_degrees = record.updated({"ANGULAR_UNIT": "DEG"})
    if (mended := len(record.problems) - len(in_degrees.problems)) > 1:
        message = f"{mended} angles are too large for this unit, and possible in degrees. Is it the unit that is wrong?"
        fix = entry.fix("Read all angles as degrees", {"ANGULAR_UNIT": "DEG"})
        yield entry.error("ANGULAR_UNIT", message, "Z.4.4.2", fix)


def quaternion_is_unit(entry: Entry) -> Iterator[Finding]:
    """The quaternion has length 1."""
    values = entry.record.numbers(*QUATERNION)
    if abs((length := np.linalg.norm(values)) - 1) > _ROUNDING:
        fix = entry.fix("Scale it to length 1", dict(zip(QUATERNION, values / length, strict=True))) if length else None
        message = f"The quaternion's length is {length:.6g}; it must be 1."
        if length and abs(length - 1) > _CARELESS:
            message += " That is more than rounding, so check all four parts first: scaling keeps a wrong one wrong."
        yield entry.error(QUATERNION[0], message, "Z.5.9", fix)


def vectors_are_orthonormal(entry: Entry) -> Iterator[Finding]:
    """The unit vectors have length 1, are at right angles, and are right-handed."""
    vectors = entry.record.numbers(*VECTORS).reshape(3, 3)
    if np.isnan(vectors).any():
        return
    products = vectors @ vectors.T
    faults = [
        (row, f"The image's {'XYZ'[row]} axis has length {np.sqrt(products[row, row]):.6g}; it must be 1.")
        for row in range(3)
        if abs(np.sqrt(products[row, row]) - 1) > _ROUNDING
    ]
    for first, second in combinations(range(3), 2):
        if abs(products[first, second]) > _ROUNDING:
            cosine = products[first, second] / np.sqrt(products[first, first] * products[second, second])
            angle = np.degrees(np.arccos(np.clip(cosine, -1, 1)))
            faults.append(
                (second, f"The image's {'XYZ'[first]} and {'XYZ'[second]} axes are {angle:.5g}° apart, not 90°.")
            )
    if not faults and np.linalg.det(vectors) < 0:
        faults.append((2, "The axes are left-handed. X points right, Y up, and Z back from the scene to the sensor."))
    for row, message in faults:
        advice, fix = _squaring(entry, vectors)
        yield entry.error(VECTORS[3 * row], message + advice, "Z.5.8", fix)


def _squaring(entry: Entry, vectors: Floats) -> tuple[str, Fix | None]:
    """An axis is suspected if the other two are sound together. Only a lone suspect is replaced with one click."""
    excess = np.abs(vectors @ vectors.T - np.eye(3))
    suspects = [axis for axis in range(3) if np.delete(np.delete(excess, axis, 0), axis, 1).max() <= 2 * _ROUNDING]
    if len(suspects) == 1:
        return "", entry.fix(AXIS_LABELS[suspects[0]], partial(with_axis_from_others, axis=suspects[0]))
    if excess.max() < _CARELESS and np.linalg.det(vectors) > 0:
        return "", entry.fix("Make the axes square", dict(zip(VECTORS, nearest_rotation(vectors).ravel(), strict=True)))
    either = " or ".join("XYZ"[axis] for axis in suspects)
    return f" {either} may be the wrong one: work it out from the other two." * bool(suspects), None


def sampled_attitudes_are_rotations(entry: Entry) -> Iterator[Finding]:
    """In modules 12 and 13 too, quaternions and unit vectors have length 1, and the vectors are at right angles."""
    for kind, keys in _SAMPLE_KEYS.items():
        name = kind.replace("TYPE", "VALUE")
        if found := _sampled_together(entry.record, kind, keys, QUATERNION):
            number, values = found
            lengths = np.linalg.norm(values, axis=1)
            for row in np.flatnonzero(np.abs(lengths - 1) > _ROUNDING)[:1].tolist():
                message = f"The quaternion of sample {row + 1} has length {lengths[row]:.6g}; it must be 1."
                yield entry.error(Address(name, (number, row + 1)), message, "Z.5.9")
        if found := _sampled_together(entry.record, kind, keys, VECTORS):
            number, vectors = found[0], found[1].reshape(-1, 3, 3)
            skew = np.abs(vectors @ vectors.swapaxes(1, 2) - np.eye(3)).max(axis=(1, 2))
            for row in np.flatnonzero(skew > 2 * _ROUNDING)[:1].tolist():
                message = f"The image's axes in sample {row + 1} are not of length 1 and at right angles."
                yield entry.error(Address(name, (number, row + 1)), message, "Z.5.8")


def _sampled_together(record: Record, kind: str, keys: list[str], names: list[str]) -> tuple[int, Floats] | None:
    """If all these fields have series at the same moments: the number of the first, and (samples, fields)."""
    types = [str(index).lower() for index in record.each(kind)]
    if any(index_of(name) not in types for name in names):
        return None
    numbers = [types.index(index_of(name)) + 1 for name in names]
    if not all(np.array_equal(record.array(key, n), record.array(key, numbers[0])) for key in keys for n in numbers):
        return None
    return numbers[0], np.column_stack([record.array(kind.replace("TYPE", "VALUE"), n) for n in numbers])


def modules_agree(entry: Entry) -> Iterator[Finding]:
    """Modules 7, 8 and 9 describe the same attitude."""
    record = entry.record
    stated = {module: axes for module in MODULES if (axes := stated_axes(record, module)) is not None}
    ruling, *others = stated or [0]
    for module in others:
        apart = np.degrees(angle_between(stated[ruling], stated[module]))
        if apart <= _SAME_DEGREES:
            continue
        message = (
            f"The attitude of module {module} ({_FORMS[module]}) is {apart:.4g}° from that of module {ruling} "
            f"({_FORMS[ruling]}), which takes precedence."
        )
        fix = entry.fix(
            f"Set module {module} from module {ruling}", partial(with_attitude_from, source=ruling, targets=(module,))
        )
        at = module
        for suspect, other in ((module, ruling), (ruling, module)):
            if reversal := _reconciling(entry, suspect, stated[other]):
                message += f" They agree once module {suspect} is turned the other way round."
                fix, at = reversal, suspect
                break
        else:
            message += f" If module {module} is the right one, fill the others from it instead."
        yield entry.warning(MODULES[at][0], message, "Z.5.7", fix)


def _reconciling(entry: Entry, module: int, wanted: np.ndarray) -> Fix | None:
    if module not in REVERSALS:
        return None
    label, reverse = REVERSALS[module]
    axes = stated_axes(reverse(entry.record), module)
    agrees = axes is not None and np.degrees(angle_between(axes, wanted)) <= _SAME_DEGREES
    return entry.fix(label, reverse) if agrees else None


RECORD_RULES = (
    platform_is_given,
    angles_are_in_their_unit,
    unit_fits_the_angles,
    quaternion_is_unit,
    vectors_are_orthonormal,
    sampled_attitudes_are_rotations,
    modules_agree,
)
