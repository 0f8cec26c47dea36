"""CSEPHB and CSATTB. Whatever looks at every sample is worked out once for each record."""

from collections.abc import Iterator

import numpy as np

from geotre_gui.contents import Entry, Finding, Fix
from geotre_gui.errors import ModelError
from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.inertial import JULIAN_1970, spin_velocity
from geotre_gui.schema import Address, Record, clock, per_record
from geotre_gui.standards.glas import extrapolation
from geotre_gui.standards.glas.family import Family
from geotre_gui.standards.glas.model import chosen_series
from geotre_gui.standards.glas.motion import (
    FIELDS,
    GRAVITY,
    IN_SPACE,
    first_moment,
    lengths,
    sampled_span,
    samples,
    shortfall,
)
from geotre_gui.standards.glas.timing import Timing

_FASTEST_IN_AIR = 3000.0
_HARDEST_TURN = 50.0  # m/s²
_STALE_DAYS = 366


def _samples(record: Record) -> Floats | None:
    try:
        return samples(record)
    except ModelError:
        return None


def _needed(record: Record) -> int:
    """How many samples its interpolation takes."""
    fields = FIELDS[record.tag]
    return {1: 2}.get(record.get(fields.method), 0) or (record.get(fields.order) or 0) + 1


def enough_samples(entry: Entry) -> Iterator[Finding]:
    """A series has as many samples as its interpolation takes."""
    record, fields = entry.record, FIELDS[entry.tag]
    count, needed = record.get(fields.size), _needed(record)
    if count and count < needed:
        message = f"This interpolation takes {needed} samples, and there {'is 1' if count == 1 else f'are {count}'}."
        simpler = "linear" if count > 1 else "nearest"
        fix = entry.fix(f"Use {simpler} interpolation", {fields.method: int(count > 1)})
        yield entry.error(fields.size, message, record.layout.clause, fix)


def inertial_has_parameters(entry: Entry) -> Iterator[Finding]:
    """An inertial series has polar motion and UT1 − UTC, predicted for about its own date."""
    record, fields = entry.record, FIELDS[entry.tag]
    if record.get(fields.frame) != 0 or not record.cell(fields.step):
        return
    if not record.cell("TA_POLE"):
        message = (
            f"The {fields.noun} is inertial, and version 1 has no Earth orientation, without which it cannot be "
            "placed. Set the version to 2 and give those 32 values."
        )
        yield entry.warning(fields.frame, message, "AH.5.9")
        return
    if not record.numbers("A_POLE", "E_POLE", "I_UT", "J_UT").any():
        message = "Polar motion and UT1 − UTC are zero. The true values move the image by up to 400 m."
        yield entry.warning("I_UT", message, "Table AH.9-1, 5 and 6")
    elif (start := first_moment(record)) is not None:
        for name in ("TA_POLE", "TB_UT"):
            days = abs(record.numbers(name)[0] - JULIAN_1970 - start / clock.DAY)
            drifts = record.numbers(*(("B_POLE", "F_POLE") if name == "TA_POLE" else ("J_UT",))).any()
            if days > _STALE_DAYS and drifts:
                message = f"This prediction's epoch is {days:,.0f} days from the samples; it should be about a week."
                yield entry.warning(name, message, "AH.5.9")


def quality_is_good(entry: Entry) -> Iterator[Finding]:
    """A series that is marked as suspect gets a note."""
    fields = FIELDS[entry.tag]
    if entry.record.get(fields.quality) == 0:
        message = f"The {fields.noun} is marked as suspect, so NGA's mensuration service will give no accuracy."
        yield entry.note(fields.quality, message, entry.record.layout.clause)


def quaternions_are_unit(entry: Entry) -> Iterator[Finding]:
    """Each quaternion has unit length."""
    found = lengths(entry.record)
    wrong = np.flatnonzero(np.abs(found - 1) > 1e-6)
    if not len(wrong):
        return
    worst = int(wrong[np.argmax(np.abs(found[wrong] - 1))])
    others = f" {len(wrong) - 1:,} more are not of unit length." * (len(wrong) > 1)
    message = f"Quaternion {worst + 1:,} has the length {found[worst]:.7g}, and must have 1.{others}"
    fix = entry.fix("Scale to unit length", _normalised) if found[wrong].all() else None
    report = entry.error if abs(found[worst] - 1) > 1e-4 else entry.warning
    yield report(Address("Q1", (worst + 1,)), message, "AH.6.4", fix)


def _normalised(record: Record) -> Record:
    found = lengths(record)
    wrong = np.flatnonzero((np.abs(found - 1) > 1e-6) & (found > 0))
    changes = {}
    for column in filter(None, map(record.column, FIELDS["CSATTB"].columns)):
        scaled = dict(zip(wrong.tolist(), (column.numbers[wrong] / found[wrong]).tolist(), strict=True))
        changes[column.declared.name] = [scaled.get(row, raw) for row, raw in enumerate(column.raws())]
    return record.updated(changes)


@per_record
def _jumps(record: Record) -> list[tuple[int, float]]:
    """Samples, from 0, where the fourth difference stands far above those nearby; and by how much each is off."""
    values, step = _samples(record), record.get(FIELDS[record.tag].step)
    if values is None or len(values) < 10 or not step:
        return []
    fourth = np.diff(values, 4, axis=0)
    rough = np.sqrt(earth.dot(fourth, fourth))
    if record.tag == "CSATTB":
        rough, least = 2 * rough, 1e-3
    else:
        flies = np.linalg.norm(values[0]) < earth.SEMI_MAJOR + IN_SPACE
        least = max(3.0, _HARDEST_TURN * flies * step * step)
    found, left = [], rough.copy()
    for _ in range(3):
        peak = int(np.argmax(left))
        nearby = np.concatenate([rough[max(peak - 8, 0) : max(peak - 4, 0)], rough[peak + 5 : peak + 9]])
        if left[peak] > least and len(nearby) and left[peak] > 20 * np.median(nearby):
            found.append(_culprit(rough, peak))
        left[max(peak - 4, 0) : peak + 5] = 0
    return sorted(found)


def _culprit(rough: Floats, peak: int) -> tuple[int, float]:
    """One wrong sample shows as 1, 4, 6, 4, 1 times its error, of which the ends of the series cut some off."""
    if peak not in (0, len(rough) - 1):
        return peak + 2, rough[peak] / 6
    inward = 1 if peak == 0 else -1
    ratio = rough[peak + inward] / rough[peak]
    shift, weight = (2, 1) if ratio < 0.1 else (1, 4) if ratio < 0.45 else (0, 6)
    return peak + 2 - shift * inward, rough[peak] / weight


def series_is_smooth(entry: Entry) -> Iterator[Finding]:
    """No position or attitude jumps away from its neighbours."""
    fields = FIELDS[entry.tag]
    for index, size in _jumps(entry.record):
        amount = f"{size:,.1f} m" if entry.tag == "CSEPHB" else f"{np.degrees(size):.3g}°"
        message = f"The {fields.noun} jumps by about {amount} at sample {index + 1:,}. Is a sample wrong or missing?"
        yield entry.warning(Address(fields.columns[0], (index + 1,)), message, entry.record.layout.clause)


def orbit_is_possible(entry: Entry) -> Iterator[Finding]:
    """The positions are above the ground, and move as an aircraft or a satellite can."""
    record = entry.record
    positions, step = _samples(record), record.get("DT_EPHEM")
    if positions is None:
        return
    stride = min(max(len(positions) // 200, round(1 / step) if step else 0, 1), max(len(positions) - 1, 1))
    some = positions[::stride]
    heights = np.nan_to_num(earth.to_geodetic(some)[2], nan=-earth.SEMI_MAJOR)
    lowest = int(np.argmin(heights))
    if heights[lowest] < earth.LOWEST_GROUND:
        in_km = 6350 < np.linalg.norm(some[lowest]) < 50_000
        message = f"This position is {-heights[lowest] / 1000:,.1f} km under the ground."
        at = Address("EPHEM_X", (lowest * stride + 1,))
        yield entry.warning(at, message + " Was it given in kilometres?" * bool(in_km), "AH.6.6")
    elif len(some) > 1 and step and (trouble := _impossible_motion(record, some, stride * step, heights)):
        yield entry.warning("DT_EPHEM", f"{trouble} Check the time step and the reference frame.", "AH.6.6")


def _impossible_motion(record: Record, positions: Floats, step: float, heights: Floats) -> str:
    height = np.median(heights)
    middle, velocity = (positions[1:] + positions[:-1]) / 2, np.diff(positions, axis=0) / step
    if height < IN_SPACE:
        velocity = velocity - spin_velocity(middle) * (record.get("ECI_ECF_EPHEM") == 0)
        speed = np.median(np.linalg.norm(velocity, axis=1))
        return f"Nothing flies at {speed:,.0f} m/s at a height of {height:,.0f} m." * bool(speed > _FASTEST_IN_AIR)
    if step > 400:
        return ""  # Chords this long say little of the speed.
    velocity = velocity + spin_velocity(middle) * (record.get("ECI_ECF_EPHEM") != 0)
    speed, radius = np.median(np.linalg.norm(velocity, axis=1)), np.median(np.linalg.norm(middle, axis=1))
    energy = speed**2 / 2 - GRAVITY / radius
    momentum = np.median(np.linalg.norm(np.cross(middle, velocity), axis=1))
    perigee = momentum**2 / GRAVITY / (1 + np.sqrt(max(0.0, 1 + 2 * energy * (momentum / GRAVITY) ** 2)))
    if energy < 0 and perigee > 0.8 * earth.MEAN_RADIUS:
        return ""
    fate = "leave the Earth" if energy >= 0 else "fall to the ground"
    return (
        f"This is no orbit: at {speed:,.0f} m/s and a height of {height / 1000:,.0f} km it would {fate}; "
        f"a circle there takes {np.sqrt(GRAVITY / radius):,.0f} m/s."
    )


def covers_the_image(family: Family) -> Iterator[Finding]:
    """Ephemeris and attitude cover the imaging time, with samples to spare for their interpolation."""
    try:
        timing = Timing.read(family)
    except ModelError:
        return
    for tag in FIELDS:
        entry = chosen_series(family, tag, timing)
        if entry and (span := sampled_span(entry.record, timing.epoch)):
            # Several DESs may share a long sequence between them.
            wanted = timing.whole_span if len(family.tagged(tag)) == 1 else timing.span
            yield from _coverage(entry, timing.epoch, span, wanted)


def _coverage(entry: Entry, epoch: int, span: tuple[float, float], wanted: tuple[float, float]) -> Iterator[Finding]:
    record, fields = entry.record, FIELDS[entry.tag]
    step, needed, lacking = record.get(fields.step), _needed(record), shortfall(record, epoch, wanted)
    at = fields.time if wanted[0] - span[0] < span[1] - wanted[1] else fields.size
    spare = min(wanted[0] - span[0], span[1] - wanted[1])
    if lacking > 1e-6:
        ours, theirs = _in_words(epoch, span, wanted)
        message = f"The {fields.noun} ({ours}) falls short of the imaging time ({theirs}) by {lacking:,.6g} s."
        advice, fix = _lengthening(entry, span, wanted)
        yield entry.finding(
            "error" if lacking > step else "warning", at, f"{message} {advice}", record.layout.clause, fix
        )
    elif record.size(fields.columns[0]) >= needed > 2 and spare < (needed // 2 - 1) * step - 1e-6:
        side = "before" if at == fields.time else "after"
        message = f"This interpolation wants {needed // 2} samples {side} the imaging, and is less exact without."
        yield entry.warning(at, message, record.layout.clause)


def _in_words(epoch: int, *spans: tuple[float, float]) -> list[str]:
    """With dates only if they differ."""
    ends = [[clock.in_words(clock.after(epoch, time)) for time in span] for span in spans]
    one_day = len({end[:10] for span in ends for end in span}) == 1
    return [" to ".join(dict.fromkeys(end[11 * one_day :] for end in span)) for span in ends]


def _lengthening(entry: Entry, span: tuple[float, float], wanted: tuple[float, float]) -> tuple[str, Fix | None]:
    """What to do about a series that falls short."""
    record = entry.record
    gaps, spare = (span[0] - wanted[0], wanted[1] - span[1]), max(_needed(record) // 2 - 1, 0)
    found = None if _samples(record) is None else extrapolation.tried(record, gaps, spare)
    advice = "If its first time and its step are right, add the missing samples."
    if found is None:
        return advice, None
    miss = f"{found.miss:,.2f} m" if entry.tag == "CSEPHB" else f"{np.degrees(2 * found.miss):.2g}°"
    advice += f" Extrapolating is a guess that CE90 leaves out; it misses known samples by {miss}."
    return advice, entry.fix("Extrapolate, and mark as suspect", found.applied)


_BOTH = enough_samples, inertial_has_parameters, quality_is_good, series_is_smooth
EPHEMERIS_RULES = (*_BOTH, orbit_is_possible)
ATTITUDE_RULES = (*_BOTH, quaternions_are_unit)
