"""Rules within a polynomial, a grid or an index of sections."""

import math
from collections.abc import Iterator

import numpy as np

from geotre_gui.schema import Address, Record
from geotre_gui.schema.check import Problem
from geotre_gui.standards.rsm.names import GRID, POLYNOMIALS, power_fields
from geotre_gui.standards.rsm.polynomial import SCALES, shape_of
from geotre_gui.standards.rsm.rules.common import count_agrees, error, not_zero, problem, setting
from geotre_gui.standards.rsm.sections import kind_of
from geotre_gui.standards.rsm.values import count_of
from geotre_gui.wording import counted


def total_of_sections(record: Record) -> Iterator[Problem]:
    """The number of sections is those down times those across."""
    kind = kind_of(record)
    down, across = (count_of(record, name) for name in kind.counts)
    if down and across:
        yield from count_agrees(record, kind.total, down * across, f"{down} down by {across} across make", True)


def scales(record: Record) -> Iterator[Problem]:
    """No scale of a polynomial is zero."""
    return not_zero(record, SCALES, "Table 4")


def terms(record: Record) -> Iterator[Problem]:
    """The number of terms follows from the powers, and no denominator is zero everywhere."""
    for prefix, title in POLYNOMIALS.items():
        shape, coefficients = shape_of(record, prefix), record.array(f"{prefix}PCF")
        if shape and math.prod(shape) != len(coefficients):
            yield _miscounted(record, prefix, shape, len(coefficients))
        if prefix[1] == "D" and len(coefficients) and not coefficients.any():
            yield error(f"{prefix}PCF[1]", f"The {title.lower()} is zero everywhere. For none, make it 1.", "7.2")


def _miscounted(record: Record, prefix: str, shape: tuple[int, ...], count: int) -> Problem:
    """The record was read to its end, so the count is right, and a power wrong. The other polynomials may say which."""
    powers = "{}, {} and {}".format(*(size - 1 for size in shape))
    title = POLYNOMIALS[prefix].lower()
    message = f"The {title} has {counted(count, 'term')}, but powers of {powers} make {math.prod(shape)}."
    tried = {(axis, power): (*shape[:axis], power + 1, *shape[axis + 1 :]) for axis in range(3) for power in range(6)}
    fitting = [change for change, changed in tried.items() if math.prod(changed) == count]
    siblings = {shape_of(record, other) for other in POLYNOMIALS}
    likely = [change for change in fitting if tried[change] in siblings] or fitting
    if len(likely) != 1:
        ways = " or ".join(f"{power} for {'xyz'[axis]}" for axis, power in likely)
        return error(f"{prefix}TRMS", f"{message} Correct the powers{f': {ways} would fit' * bool(ways)}.", "Table 4")
    axis, power = likely[0]
    name, like = power_fields(prefix)[axis], ", as in the record's other polynomials" * (tried[likely[0]] in siblings)
    repair = setting(f"Set the power of {'xyz'[axis]} to {power}", {name: power})
    return error(name, f"{message} A power of {power} for {'xyz'[axis]} would fit{like}.", "Table 4", repair)


def fit_errors_have_an_order(record: Record) -> Iterator[Problem]:
    """A grid's fit errors come with an interpolation order."""
    if record.find("INTORD").unspecified and np.isfinite(record.numbers(*GRID.fit_errors)).any():
        yield problem("warning", "INTORD", "The fit errors mean nothing without an interpolation order.", "Table 12")


def enough_points(record: Record) -> Iterator[Problem]:
    """A grid has enough planes and points for its interpolation order."""
    order, sizes = record.get("INTORD"), [count_of(record, "NPLN"), *record.array("NXPTS"), *record.array("NYPTS")]
    if order in (2, 3) and 2 <= min(sizes) <= order:
        message = f"Order {order} needs {order + 1} planes and points each way. Where they lack, it will be linear."
        yield problem("warning", "INTORD", message, "15.2.1")


def blank_in_pairs(record: Record) -> Iterator[Problem]:
    """A grid point has both its row and its column, or neither."""
    for plane in record.rows("NXPTS"):
        row, col = (np.isnan(record.array(name, plane)) for name in ("RCOORD", "CCOORD"))
        for point in np.flatnonzero(row != col)[:1].tolist():
            both = [Address(name, (plane, point + 1)) for name in ("RCOORD", "CCOORD")]
            if record.find(blank := both[int(col[point])]).unspecified:
                message = "This point has only one of its row and column, so it counts as blank."
                yield problem("warning", blank, message, "15.2.2", setting("Clear both", dict.fromkeys(both)))


INDEX_RULES = (total_of_sections,)
POLYNOMIAL_RULES = (scales, terms)
GRID_RULES = (fit_errors_have_an_order, enough_points, blank_in_pairs)
