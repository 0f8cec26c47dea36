"""Adjustable parameters as a list to tick."""

import itertools
from functools import partial

from geotre_gui.errors import FieldError
from geotre_gui.schema import Record
from geotre_gui.schema.fields import labelled
from geotre_gui.schema.matrix_panels import field_grid, matrix_grid, row_by_row
from geotre_gui.schema.panels import Panel, Ticks
from geotre_gui.standards.rsm.build import term_fields
from geotre_gui.standards.rsm.editing import reshaped
from geotre_gui.standards.rsm.layouts.units import SPACES, term_unit
from geotre_gui.standards.rsm.names import CHOICE_SET, GROUND_TERMS, ImageTerm, Term, label
from geotre_gui.standards.rsm.parameters import (
    combination_names,
    index_fields,
    is_version_b,
    stated_names,
    stated_terms,
)
from geotre_gui.standards.rsm.values import count_of

_UP_TO_CUBIC = sorted(
    (powers for powers in itertools.product(range(4), range(4), range(4)) if sum(powers) <= 3),
    key=lambda powers: (sum(powers), [-power for power in powers]),
)


def choice_set(record: Record) -> list[Panel]:
    """Version A."""
    active, fields = index_fields(record), list(CHOICE_SET)
    given = [*active, *(n for n in fields if n not in active and (cell := record.cell(n)) and not cell.unspecified)]
    labels = [f"{label(term)} ({name})" for name, term in CHOICE_SET.items()]

    def toggle(record: Record, number: int, on: bool) -> Record:
        last = max(index_fields(record).values(), default=0)
        return reshaped(record, record.updated({fields[number]: last + 1 if on else None}))

    ticked = [name in given for name in fields]
    ticks = Ticks("Active parameters", labels, ticked, toggle, covers=frozenset(fields) - set(given))
    order = field_grid(
        "Their order", [label(CHOICE_SET[name]) for name in given], ["Place"], [[name] for name in given]
    )
    return [ticks, order] if given else [ticks]


def terms(record: Record) -> list[Panel]:
    """Version B. The tables of terms stay, for powers that the list does not offer."""
    stated = stated_terms(record)
    image_terms = [ImageTerm(axis, powers) for powers in _UP_TO_CUBIC for axis in (0, 1)]
    offered = list(dict.fromkeys([*(GROUND_TERMS if record.get("APTYP") == "G" else image_terms), *stated]))
    ticked = [term in stated for term in offered]
    covers = frozenset(["NISAP"])
    panels: list[Panel] = [Ticks("Terms", list(map(label, offered)), ticked, partial(_toggle, offered), covers=covers)]
    count, size = count_of(record, "NPAR"), count_of(record, "NBASIS")
    if size and record.size("AEL") == count * size:
        columns = list(map(label, stated)) if len(stated) == size else [f"Term {n + 1}" for n in range(size)]
        panels.append(matrix_grid("Basis", combination_names(count), columns, row_by_row("AEL", size)))
    return panels


def _toggle(offered: list[Term], record: Record, number: int, on: bool) -> Record:
    kept = [term for term in stated_terms(record) if term != offered[number]] + [offered[number]] * on
    if not kept:
        raise FieldError("At least one term must stay; tick another one first")
    return reshaped(record, record.updated(term_fields(kept)))


def values(record: Record) -> list[Panel]:
    rows = stated_names(record, record.size("PARVAL"))
    heading = labelled("Value", SPACES.get(record.get("APTYP"), ""))
    return [matrix_grid("By parameter", rows, [heading], row_by_row("PARVAL", 1))]


def names_with_units(record: Record, count: int) -> list[str]:
    """Of the active parameters, as far as the record says what they are."""
    names, terms = stated_names(record, count), stated_terms(record)
    if is_version_b(record):
        return [labelled(name, SPACES.get(record.get("APTYP"), "")) for name in names]
    return list(map(labelled, names, map(term_unit, terms))) if len(terms) == count else names
