"""Coefficients by their terms, and grids plane by plane."""

import math
from functools import partial

import numpy as np

from geotre_gui.errors import FieldError
from geotre_gui.geometry.rational import term_name
from geotre_gui.schema import Address, Record
from geotre_gui.schema.fields import labelled
from geotre_gui.schema.matrix_panels import field_grid
from geotre_gui.schema.panels import Computed, Grid, Pages, Panel
from geotre_gui.schema.units import parse_quantity
from geotre_gui.standards.rsm.grid import ORIGIN, STEPS
from geotre_gui.standards.rsm.layouts.units import GROUND
from geotre_gui.standards.rsm.names import QUADRATIC, Sectioning, powers_of
from geotre_gui.standards.rsm.panels.places import number_text
from geotre_gui.standards.rsm.polynomial import OFFSETS, SCALES, shape_of
from geotre_gui.standards.rsm.values import count_of

_STORED = ("RCOORD", "CCOORD")
_PLANE_FIELDS = ("NXPTS", "NYPTS", "IXO", "IYO")


def coarse_polynomial(record: Record, kind: Sectioning) -> list[Panel]:
    names = list(zip(kind.coefficients[:10], kind.coefficients[10:], strict=True))
    units = [record.layout.declared[name][0].field.unit_text for name, _ in names]
    rows = [labelled(term_name(powers_of(term)), unit) for term, unit in zip(QUADRATIC, units, strict=True)]
    return [field_grid("Coefficients", rows, ["Row", "Column"], names)]


def normalisation(record: Record) -> list[Panel]:
    rows = ["Row (px)", "Column (px)", f"x ({GROUND})", f"y ({GROUND})", "z (m)"]
    return [field_grid("Offsets and scales", rows, ["Offset", "Scale"], list(zip(OFFSETS, SCALES, strict=True)))]


def coefficients(record: Record, prefix: str) -> list[Panel]:
    name, shape = f"{prefix}PCF", shape_of(record, prefix)
    rows = [f"Term {number + 1}" for number in range(record.size(name))]
    if shape and math.prod(shape) == len(rows):
        rows = [term_name(powers[::-1]) for powers in np.ndindex(shape[::-1])]
    return [
        Grid("By term", rows, ["Coefficient"], lambda row, col: Address(name, (row + 1,)), covers=frozenset([name]))
    ]


def planes(record: Record) -> list[Panel]:
    def extent(row: int, col: int) -> Address | Computed:
        if col < 2:
            return Address(_PLANE_FIELDS[col], (row + 1,))
        return Address(_PLANE_FIELDS[col], (row,)) if row else Computed("0")

    levels = record.numbers("ZPLN1") + record.numbers("DELTAZ") * np.arange(record.size("NXPTS"))
    labels = [f"Plane {number}, z = {z:.6g} m".removesuffix(", z = nan m") for number, z in enumerate(levels, 1)]
    columns = ["Points in x", "Points in y", "Start in x (steps)", "Start in y (steps)"]
    return [
        Grid("Extents", labels, columns, extent, covers=frozenset(_PLANE_FIELDS)),
        Pages(
            "Points",
            labels,
            partial(_plane, record),
            lambda address: address.indices[0] - 1 if address.indices else None,
            covers=frozenset(_STORED),
        ),
    ]


def _plane(record: Record, number: int) -> Grid:
    """A line for each point: its pixel, the whole numbers that are stored, and where it is."""
    plane, across = number + 1, max(count_of(record, "NYPTS", number + 1), 1)
    start = np.array([record.get(name, number) if number else 0 for name in ("IXO", "IYO")], float)
    origin, steps = record.numbers(*ORIGIN[:2]), record.numbers(*STEPS[:2])
    reference, decimals = record.numbers("REFROW", "REFCOL"), [count_of(record, f"FNUM{axis}D") for axis in "RC"]

    def typed(address: Address, axis: int, record: Record, text: str) -> Record:
        stored = (float(parse_quantity(text.strip(), "px")) - reference[axis]) if text.strip() else np.nan
        if stored < 0:
            raise FieldError(f"It cannot be less than the reference, {reference[axis]:.0f}")
        return record.updated({address: np.rint(stored * 10 ** decimals[axis])})

    def cell(row: int, col: int) -> Address | Computed:
        kind, axis = divmod(col, 2)
        address = Address(_STORED[axis], (plane, row + 1))
        if kind == 0:
            pixel = record.array(address.name, plane)[row] / 10 ** decimals[axis] + reference[axis]
            return Computed(number_text(pixel, decimals[axis]), partial(typed, address, axis))
        place = origin[axis] + steps[axis] * (start[axis] + divmod(row, across)[axis])
        return address if kind == 1 else Computed(f"{place:.9g}".replace("nan", ""))

    def locate(address: Address) -> tuple[int, int] | None:
        here = address.name in _STORED and address.indices[:-1] == (plane,)
        return (address.indices[1] - 1, 2 + _STORED.index(address.name)) if here else None

    rows = [f"{point // across + 1}, {point % across + 1}" for point in range(record.size("RCOORD", plane))]
    stored = [f"Stored {axis} ({10.0**-count:g} px)" for axis, count in zip(("row", "column"), decimals, strict=True)]
    columns = ["Row (px)", "Column (px)", *stored, f"x ({GROUND})", f"y ({GROUND})"]
    return Grid("By place in x and y", rows, columns, cell, locate=locate)
