"""Rules within a covariance record."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from geotre_gui.geometry.correlation import BrokenLine
from geotre_gui.geometry.covariance import find_flaw, from_upper, nearest_covariance
from geotre_gui.geometry.earth import Floats
from geotre_gui.schema import Address, Record
from geotre_gui.schema.check import Problem, Repair
from geotre_gui.schema.matrix_panels import Elements, row_by_row, upper_triangle
from geotre_gui.standards.rsm.correlation import stated_correlation
from geotre_gui.standards.rsm.covariance import listed_images, own_place
from geotre_gui.standards.rsm.names import IN_COLUMNS, IN_ROWS, IN_TIME, UNMODELLED, Correlated
from geotre_gui.standards.rsm.parameters import stated_names
from geotre_gui.standards.rsm.rules.common import count_agrees, error, setting
from geotre_gui.standards.rsm.values import count_of, matrix_of


def _covariance(
    record: Record, matrix: Floats, element: Elements, definite: bool = False, names: Sequence[str] = ()
) -> Iterator[Problem]:
    if flaw := find_flaw(matrix, definite=definite, names=names):
        message = f"The covariance must be positive {'definite' if definite else 'semi-definite'}, but {flaw.reason}."
        repair = Repair("Use the nearest valid covariance", partial(_mended, matrix, element))
        yield error(element(flaw.row, flaw.col), message, record.layout.clause, None if definite else repair)


def _mended(matrix: Floats, element: Elements, record: Record) -> Record:
    return record.updated({element(*place): value for place, value in np.ndenumerate(nearest_covariance(matrix))})


def images(record: Record) -> Iterator[Problem]:
    """A direct covariance lists each image once, its own among them, with counts that add up."""
    listed, own, clause = listed_images(record), own_place(record), record.layout.clause
    size, rows = ("NPARI", "NPAR") if record.tag == "RSMDCA" else ("NCOLCB", "NROWCB")
    names = [name for name, _ in listed]
    for place, name in enumerate(names):
        if name and name in names[:place]:
            yield error(f"IIDI[{place + 1}]", f"The image “{name}” is listed twice.", clause)
    if own is not None and listed[own][1] != (count := count_of(record, rows)) > 0:
        message = f"This is the record's own image, which has {count} parameters ({rows}), not {listed[own][1]}."
        yield error(f"{size}[{own + 1}]", message, clause)
    if record.tag == "RSMDCB":
        if count := count_of(record, "NPAR"):
            yield from count_agrees(record, "NROWCB", count, "the number of active parameters is")
        return
    yield from count_agrees(record, "NPART", sum(count for _, count in listed), "the images' parameters make")
    if own is None and listed:
        name = record.get("IID")
        repair = setting(f"Name it “{name}”", {"IIDI[1]": name}) if name and len(listed) == 1 else None
        yield error("IIDI[1]", "The images must include the record's own, by its IID.", "8.1", repair)


def direct_matrix(record: Record) -> Iterator[Problem]:
    """A direct covariance is symmetric and positive semi-definite."""
    if record.tag == "RSMDCA":
        matrix = from_upper(record.array("DERCOV"))
        names = stated_names(record, len(matrix)) if len(listed_images(record)) == 1 else ()
        yield from _covariance(record, matrix, upper_triangle("DERCOV", len(matrix)), names=names)
        return
    own, size = own_place(record), count_of(record, "NROWCB")
    if own is not None and size == listed_images(record)[own][1]:
        matrix = matrix_of(record, "CRSCOV", size, size, own + 1)
        yield from _covariance(record, matrix, row_by_row("CRSCOV", size, (own + 1,)), names=stated_names(record, size))


def says_something(record: Record) -> Iterator[Problem]:
    """RSMECA and RSMECB hold an indirect covariance, an unmodelled error, or both."""
    if record.get("INCLIC") == record.get("INCLUC") == "N":
        message = "With neither indirect covariance nor unmodelled error, the record is shorter than allowed."
        yield error("INCLIC", f"{message} Switch one on, or remove the record.", record.layout.clause)


def groups(record: Record) -> Iterator[Problem]:
    """The groups add up to NPARO, and each one's covariance is positive definite."""
    numbers = record.rows("NUMOPG")
    yield from count_agrees(record, "NPARO", sum(count_of(record, "NUMOPG", n) for n in numbers), "the groups have")
    for number in numbers:
        matrix = from_upper(record.array("ERRCVG", number))
        yield from _covariance(record, matrix, upper_triangle("ERRCVG", len(matrix), (number,)), definite=True)
        yield from _broken_line(record, IN_TIME, number)


def unmodelled(record: Record) -> Iterator[Problem]:
    """The unmodelled error's covariance is positive semi-definite."""
    matrix = from_upper(record.numbers(*UNMODELLED))
    if np.diagonal(matrix).min() >= 0:  # A variance has a range of its own.
        yield from _covariance(record, matrix, lambda row, col: Address(UNMODELLED[row + col]), names=("Row", "Column"))
    for of in (IN_ROWS, IN_COLUMNS):
        yield from _broken_line(record, of)


def _broken_line(record: Record, of: Correlated, *indices: int) -> Iterator[Problem]:
    """A broken-line correlation starts at 1, falls ever more slowly, and ends at 0."""
    line, clause = stated_correlation(record, of, *indices), record.layout.clause
    if not isinstance(line, BrokenLine) or not line.known:
        return

    def at(name: str, corner: int | np.integer) -> Address:
        return Address(name, (*indices, int(corner) + 1))

    last = len(line.distances) - 1
    ends = [(of.correlation, 0, 1, "start with a correlation of 1"), (of.distance, 0, 0, "start at 0 apart")]
    for name, corner, wanted, what in [*ends, (of.correlation, last, 0, "end with a correlation of 0")]:
        if record.find(place := at(name, corner)).value != wanted:
            repair = setting(f"Set it to {wanted}", {place: wanted})
            yield error(place, f"The correlation in {of.noun} must {what}.", clause, repair)
    run, fall = np.diff(line.distances), -np.diff(line.correlations)
    if run.min() <= 0:
        yield error(at(of.distance, np.argmin(run) + 1), "Each corner must be further than the one before.", clause)
    elif (rising := np.flatnonzero((fall < 0) | ((fall == 0) & (line.correlations[1:] > 0)))).size:
        yield error(
            at(of.correlation, rising[0] + 1), "The correlation must fall from each corner to the next.", clause
        )
    elif (steeper := np.flatnonzero(np.diff(fall / run) > 1e-9 * (fall / run)[:-1])).size:
        message = "The correlation falls faster after this corner than before it, but it must be convex."
        yield error(at(of.correlation, steeper[0] + 1), message, clause)


DIRECT_RULES = (images, direct_matrix)
INDIRECT_RULES = (says_something, groups, unmodelled)
