"""The checks that follow from a layout alone: spelling, ranges, codes, required values and length."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from geotre_gui.errors import FieldError
from geotre_gui.schema import tree, units
from geotre_gui.schema.address import Address
from geotre_gui.schema.fields import BLANK, HYPHENS, Field, with_unit
from geotre_gui.schema.kinds import Integer, Number, Text, visible
from geotre_gui.schema.tree import Cell, Column, Table
from geotre_gui.wording import counted

if TYPE_CHECKING:
    from geotre_gui.schema.record import Record

Severity = Literal["error", "warning", "note"]

_SHOWN_PER_COLUMN = 5


@dataclass(frozen=True)
class Repair:
    label: str
    apply: Callable[["Record"], "Record"]


@dataclass(frozen=True)
class Problem:
    address: Address | None
    message: str
    clause: str
    repair: Repair | None = None
    severity: Severity = "error"


def check(record: "Record") -> Iterator[Problem]:
    if not record.layout.items:
        return
    stopped_at = record.broken.address if record.broken and record.broken.cause == "unreadable" else None
    for leaf in tree.leaves(record.root):
        if not isinstance(leaf, Cell):
            for column in leaf.columns:
                yield from _column_problems(record, column)
        elif leaf.address != stopped_at and (problem := _cell_problem(record, leaf)):
            yield problem
    if problem := _length_problem(record):
        yield problem


def _column_problems(record: "Record", column: Column) -> Iterator[Problem]:
    field = column.field
    if isinstance(field.kind, Number) and not field.choices:
        suspect = np.zeros(column.count, bool)
        for pattern, rows in column.patterns:
            suspect[rows] = not field.is_unspecified(pattern) and field.kind.fault(pattern) is not None
        if field.range:
            suspect |= ~field.range.holds(column.numbers) & ~np.isnan(column.numbers)
        wrong = np.flatnonzero(suspect).tolist()
    else:
        raws = column.raws()
        faulty = {raw for raw in set(raws) if _complaint(field, raw)}
        wrong = [row for row, raw in enumerate(raws) if raw in faulty]
    for place, row in enumerate(wrong[:_SHOWN_PER_COLUMN], 1):
        if problem := _cell_problem(record, column.cell(row + 1)):
            more = len(wrong) - place if place == _SHOWN_PER_COLUMN else 0
            yield replace(problem, message=f"{problem.message} Later rows have {more} more.") if more else problem


def _cell_problem(record: "Record", cell: Cell) -> Problem | None:
    field, raw = cell.field, cell.raw
    complaint = _complaint(field, raw)
    if complaint is None:
        return None
    message, repair = f"{field.label} {complaint}.", None
    value = field.kind.decode(raw)
    if field.fill and not raw.strip(b" "):
        repair = _setting("Mark as unspecified", cell, None)
    elif field.unit in ("rad", "smc") and field.range and isinstance(value, float) and not field.range.holds(value):
        converted = units.convert(value, "°", field.unit)
        if field.range.holds(converted):
            message += " Was it typed in degrees?"
            repair = _setting(f"Convert {cell.text.replace('-', '−', 1)}° to {field.unit}", cell, converted)
    elif value is not None and value != "":
        repair = _respelling(cell, field)
    return Problem(cell.address, message, field.clause or record.layout.clause, repair)


def _complaint(field: Field, raw: bytes) -> str | None:
    """What is wrong with a value, worded to follow the field's label."""
    if field.is_unspecified(raw) or not raw:
        return None
    if not field.kind.binary and not raw.strip(b" "):
        if field.fill and type(field.kind) is Text:
            return None  # Empty text is text.
        if field.fill == HYPHENS:
            return "is blank; give a value, or mark it unspecified, which is written as hyphens"
        return f"needs a value ({field.allowed()})" if field.allowed() else "needs a value"
    if not field.kind.binary and len(raw) > 1 and not raw.strip(HYPHENS):
        return "needs a value; it may not be left unspecified"
    if fault := field.kind.fault(raw):
        return f"“{visible(raw).strip()}” {fault}"
    value = field.kind.decode(raw)
    if field.choices and not field.open and value not in field.choices:
        return f"is “{field.text(raw)}”; it must be one of {field.allowed()}"
    if field.range and isinstance(value, int | float) and not field.range.holds(value):
        return (
            f"is {with_unit(field.text(raw).replace('-', '−', 1), field.unit)}; the allowed range is {field.allowed()}"
        )
    return None


def _respelling(cell: Cell, field: Field) -> Repair | None:
    """Offered only where the value itself stays exactly what it is."""
    try:
        raw = field.encode(cell.text.strip(), cell.width)
    except FieldError:
        return None
    same = str(field.decode(raw)).casefold() == str(cell.value).strip().casefold()
    return (
        _setting(f"Write it as “{visible(raw).rstrip()}”", cell, raw) if same and not _complaint(field, raw) else None
    )


def _setting(label: str, cell: Cell, value: object) -> Repair:
    address = cell.address
    return Repair(label, lambda record: record.updated({address: value}))


def _filled_up(record: "Record") -> "Record":
    """A short record at its full length, where no default passes for a measurement that was lost."""
    whole, cut = record.completed(), len(record.data)
    data = bytearray(whole.data)
    for leaf in tree.leaves(whole.root):
        for cell in _reaching_past(leaf, cut):
            field = cell.field
            measured = isinstance(field.kind, Number) and not isinstance(field.kind, Integer)
            spliced = cell.raw != field.empty(cell.width) and cell.offset < cut
            if (measured or spliced) and not (cell.unspecified or field.kind.binary):
                start, stop = max(cut, cell.offset), cell.offset + cell.width
                data[start:stop] = BLANK * (stop - start)
    return replace(whole, data=bytes(data))


def _reaching_past(leaf: Cell | Table, cut: int) -> Iterator[Cell]:
    if isinstance(leaf, Cell):
        yield from [leaf] * (leaf.offset + leaf.width > cut)
        return
    for column in leaf.columns:
        whole_rows = max(0, (cut - column.offset - column.width) // (column.stride or 1) + 1)
        yield from map(column.cell, range(whole_rows + 1, leaf.count + 1))


def _length_problem(record: "Record") -> Problem | None:
    broken, size, clause = record.broken, len(record.data), record.layout.clause
    if broken is None:
        return None
    if broken.cause == "short":
        message = (
            f"{record.tag} ends after {size:,} bytes, {'inside' if size > broken.offset else 'before'} "
            f"{broken.address} (at byte {broken.offset}). Its end is lost, or an earlier count or flag is wrong."
        )
        return Problem(broken.address, message, clause, Repair("Add the missing fields, empty", _filled_up))
    if broken.cause == "long":
        extra = size - broken.offset
        message = (
            f"{record.tag} has {counted(extra, 'byte')} after its last field, from byte {broken.offset}. "
            "A count or flag may be wrong, or the record may be of a later edition."
        )
        return Problem(None, message, clause, Repair("Remove the extra bytes", type(record).trimmed))
    cell = record.cell(broken.address.name, *broken.address.indices) if broken.address else None
    subject = f"{cell.field.label} is “{cell.text}”" if cell else f"{broken.address} is missing"
    if broken.cause == "span":
        return Problem(broken.address, f"{subject}, which is too short for the fields that it covers.", clause)
    return Problem(broken.address, f"{subject}, so nothing from byte {broken.offset} on can be read.", clause)
