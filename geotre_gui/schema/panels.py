"""Ways to show a section besides a column of fields, declared without a toolkit. The window draws them.

A section's `panels` function is called again after every edit, so it should be cheap, and must cope with any bytes.
"""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from geotre_gui.schema.address import Address

if TYPE_CHECKING:
    from geotre_gui.schema.record import Record

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Panel:
    title: str
    _: KW_ONLY
    covers: frozenset[str] = frozenset()
    """The fields that the form leaves to this panel."""
    before: str = ""
    """A field in front of which it stands, although it does not cover it."""


@dataclass(frozen=True, eq=False)
class Note(Panel):
    """Plain text worked out from the values."""

    text: str


@dataclass(frozen=True, eq=False)
class Computed:
    """A cell of a grid that is no field. With `edit` it can be typed into.

    That gets a record and the text, and gives a record. In a paste it gets the record that the cell before it gave.
    """

    text: str
    edit: Callable[["Record", str], "Record"] | None = None


@dataclass(frozen=True, eq=False)
class Grid(Panel):
    """Any cells in rows and columns: a matrix, or a table with columns that are worked out. Cells are asked lazily."""

    rows: Sequence[str] | range
    columns: Sequence[str]
    cell: Callable[[int, int], Address | Computed | None]
    """Row and column from 0. One address may stand in two places, as in a symmetric matrix."""
    heat: Floats | None = None
    """From −1 to 1, or NaN, for each cell: tints its background."""
    locate: Callable[[Address], tuple[int, int] | None] | None = None
    """Where a field is, for grids too large to search."""


@dataclass(frozen=True, eq=False)
class Curve:
    name: str
    x: Floats
    y: Floats
    points: bool = False


@dataclass(frozen=True, eq=False)
class Plot(Panel):
    x_label: str
    y_label: str
    curves: Callable[[], Sequence[Curve]]
    """Called only when the plot is on the screen."""
    shaded: tuple[float, float] | None = None
    equal_axes: bool = False
    follows: Address | None = None
    """A table column with a row for each point of the first curve: plot and table then share a cursor."""


@dataclass(frozen=True, eq=False)
class Ticks(Panel):
    """A list of things to switch on and off."""

    labels: Sequence[str]
    ticked: Sequence[bool]
    toggle: Callable[["Record", int, bool], "Record"]


@dataclass(frozen=True, eq=False)
class Pages(Panel):
    """One of many panels, picked by the user: the planes of a grid."""

    labels: Sequence[str]
    page: Callable[[int], Panel]
    locate: Callable[[Address], int | None] | None = None


@dataclass(frozen=True)
class Box:
    label: str
    column: int
    """From 0, left to right. The boxes of a column are stacked in order."""
    missing: bool = False
    entry_id: int | None = None
    """The record that a click on it opens."""
    address: Address | None = None
    """Or the field of this record that a click goes to."""


@dataclass(frozen=True)
class Arrow:
    start: int
    end: int
    """Places in the list of boxes."""
    broken: bool = False


@dataclass(frozen=True, eq=False)
class Diagram(Panel):
    """How records point at one another."""

    boxes: Sequence[Box]
    arrows: Sequence[Arrow]
