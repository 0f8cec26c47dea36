"""Panels for matrices that a record stores as a run of fields."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from geotre_gui.errors import FieldError
from geotre_gui.schema.address import Address, Indices
from geotre_gui.schema.panels import Computed, Floats, Grid, Panel
from geotre_gui.schema.units import parse_quantity

if TYPE_CHECKING:
    from geotre_gui.schema.record import Record

Elements = Callable[[int, int], Address]
"""The field that holds the element in a row and column, both from 0."""


@dataclass(frozen=True)
class _RowByRow:
    name: str
    columns: int
    indices: Indices

    def __call__(self, row: int, col: int) -> Address:
        return Address(self.name, (*self.indices, row * self.columns + col + 1))

    def locate(self, address: Address) -> tuple[int, int] | None:
        return divmod(address.indices[-1] - 1, self.columns) if address.indices and self.columns else None


@dataclass(frozen=True)
class _UpperTriangle:
    name: str
    size: int
    indices: Indices

    def __call__(self, row: int, col: int) -> Address:
        row, col = sorted((row, col))
        return Address(self.name, (*self.indices, self._before(row) + col - row + 1))

    def locate(self, address: Address) -> tuple[int, int] | None:
        if not address.indices:
            return None
        row = bisect_left(range(self.size), address.indices[-1], key=self._before) - 1
        return row, row + address.indices[-1] - self._before(row) - 1

    def _before(self, row: int) -> int:
        return row * self.size - row * (row - 1) // 2


def row_by_row(name: str, columns: int, indices: Indices = ()) -> Elements:
    """For a whole matrix in one loop, which lies below `indices`."""
    return _RowByRow(name, columns, indices)


def upper_triangle(name: str, size: int, indices: Indices = ()) -> Elements:
    """For a symmetric matrix whose upper triangle is in one loop, row by row."""
    return _UpperTriangle(name, size, indices)


def matrix_grid(title: str, rows: Sequence[str], columns: Sequence[str], element: Elements) -> Grid:
    """A matrix in place of the loop that holds it."""
    corners = [(row, col) for row in (0, len(rows) - 1) for col in (0, len(columns) - 1)] if rows and columns else []
    locate = element.locate if isinstance(element, _RowByRow | _UpperTriangle) else None
    return Grid(title, rows, columns, element, locate=locate, covers=frozenset(element(*at).name for at in corners))


def field_grid(title: str, rows: Sequence[str], columns: Sequence[str], names: Sequence[Sequence[str]]) -> Grid:
    """Single fields as a table, in place of their lines in the form. `names` has a list for each row."""
    covers = frozenset(name for line in names for name in line)
    return Grid(title, rows, columns, lambda row, col: Address(names[row][col]), covers=covers)


def covariance_panels(title: str, labels: Sequence[str], matrix: Floats, element: Elements) -> list[Panel]:
    """Sigmas and correlations as a heat map, then the matrix as it is stored. Both can be typed into."""

    def cell(row: int, col: int) -> Computed:
        text = f"σ {sigmas[row]:.5g}" if row == col else f"{heat[row, col]:.3f}"
        return Computed("" if "nan" in text else text, partial(_typed, len(matrix), element, row, col))

    with np.errstate(all="ignore"):
        sigmas = np.sqrt(np.diagonal(matrix))
        heat = matrix / np.outer(sigmas, sigmas)
    tints = np.where(np.eye(len(heat), dtype=bool), np.nan, np.clip(heat, -1, 1))
    summary = Grid(f"{title}: sigmas and correlations", labels, labels, cell, tints)
    return [summary, matrix_grid(title, labels, labels, element)]


def _typed(size: int, element: Elements, row: int, col: int, record: "Record", text: str) -> "Record":
    """A new sigma keeps the correlations, and a new correlation keeps the sigmas."""

    def stored(row: int, col: int) -> float:
        name, indices = element(row, col)
        return value if isinstance(value := record.get(name, *indices), int | float) else 0.0

    number = float(parse_quantity(text.strip().removeprefix("σ").strip(), ""))
    if row != col:
        if not (stored(row, row) > 0 and stored(col, col) > 0):
            raise FieldError("Give both sigmas before their correlation")
        line = {col: number * np.sqrt(stored(row, row) * stored(col, col))}
    elif number < 0:
        raise FieldError("A sigma cannot be negative")
    else:
        growth = number / np.sqrt(stored(row, row)) if stored(row, row) > 0 else 1.0
        line = {other: stored(row, other) * growth for other in range(size)} | {row: number * number}
    changes = {element(*at): float(value) for other, value in line.items() for at in ((row, other), (other, row))}
    return record.updated(changes)
