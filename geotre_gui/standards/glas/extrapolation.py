"""Lengthens an ephemeris or an attitude that falls a little short. It is a guess, and the record then says so."""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from geotre_gui.geometry.earth import Floats
from geotre_gui.schema import Record, clock
from geotre_gui.standards.glas.motion import FIELDS, first_moment, samples

_DEGREES = (1, 2, 3)
_LEAST_FITTED = 8
_MOST_ADDED = 5000
_SUSPECT = 0


class Extrapolation(NamedTuple):
    before: Floats
    after: Floats
    miss: float
    """How far the same method is off where the samples are known, in their own unit."""

    def applied(self, record: Record) -> Record:
        """The samples that were there keep their bytes."""
        fields = FIELDS[record.tag]
        changes: dict[str, object] = {fields.quality: _SUSPECT}
        for place, name in enumerate(fields.columns):
            column = record.column(name)
            assert column
            changes[name] = [*self.before[:, place].tolist(), *column.raws(), *self.after[:, place].tolist()]
        if len(self.before) and (start := first_moment(record)) is not None:
            start -= len(self.before) * round(record.get(fields.step) * clock.SECOND)
            changes |= {fields.date: clock.date_text(start), fields.time: clock.time_text(start)}
        return record.updated(changes)


def tried(record: Record, gaps: tuple[float, float], spare: int = 0) -> Extrapolation | None:
    """Over so many seconds at each end, and `spare` samples beyond. None if there are too few to go by."""
    step = record.get(FIELDS[record.tag].step)
    # A gap may be endless, so it is counted only until it is too long.
    before, after = (math.ceil(min(gap / step - 1e-6, _MOST_ADDED + 1)) + spare if gap > 1e-6 else 0 for gap in gaps)
    values, most = samples(record), max(before, after)
    if most > _MOST_ADDED or len(values) < most + max(most, max(_DEGREES) + 1):
        return None
    (earlier, early_miss), (later, late_miss) = _continued(values[::-1], before), _continued(values, after)
    if record.tag == "CSATTB":
        # `samples` turned signs to make the series smooth; the new ends follow those that are stored.
        stored = np.column_stack([record.array(name)[[0, -1]] for name in FIELDS[record.tag].columns])
        signs = np.sign(np.sum(stored * values[[0, -1]], axis=1))
        earlier, later = (
            sign * end / np.linalg.norm(end, axis=1, keepdims=True)
            for sign, end in zip(signs, (earlier, later), strict=True)
        )
    return Extrapolation(earlier[::-1], later, max(early_miss, late_miss))


def _continued(values: Floats, count: int) -> tuple[Floats, float]:
    """By the degree that best foretells the last known samples from those before them; and by how much that missed."""
    if not count:
        return values[:0], 0.0
    known, held_back = values[:-count], values[-count:]
    miss, degree = min((np.linalg.norm(_next(known, count, n) - held_back, axis=1).max(), n) for n in _DEGREES)
    return _next(values, count, degree), float(miss)


def _next(values: Floats, count: int, degree: int) -> Floats:
    last = values[-max(2 * count, _LEAST_FITTED) :]
    times = np.arange(1 - len(last), count + 1) / len(last)
    fitted = polynomial.polyfit(times[: len(last)], last - last[-1], degree)
    return last[-1] + polynomial.polyval(times[len(last) :], fitted).T
