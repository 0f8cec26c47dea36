"""What reading a record gives: where each value lies in its bytes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from geotre_gui.schema import bulk
from geotre_gui.schema.address import Address, Indices
from geotre_gui.schema.fields import Field
from geotre_gui.schema.kinds import Integer, Number, Value
from geotre_gui.schema.layout import Loop, Section


class UnreadableError(Exception):
    """A value that the rest of the layout depends on makes no sense."""

    def __init__(self, address: Address) -> None:
        super().__init__(str(address))
        self.address = address


class Store:
    """The bytes of one record, and its values by address."""

    def __init__(self, data: bytes | bytearray, context: Mapping[str, Value]) -> None:
        self.data = data
        self.context = context
        self.cells: dict[tuple[str, Indices], Cell] = {}
        self.columns: dict[tuple[str, Indices], Column] = {}
        self.sizes: dict[tuple[Loop, Indices], int] = {}

    def cell(self, name: str, indices: Indices) -> "Cell | None":
        if found := self.cells.get((name, indices)):
            return found
        column = self.columns.get((name, indices[:-1])) if indices else None
        return column.cell(indices[-1]) if column and 1 <= indices[-1] <= column.count else None


@dataclass(frozen=True, eq=False, slots=True)
class Scope:
    """The record as seen from one row of a loop: a name means the field in this row, or else in one around it."""

    store: Store
    indices: Indices = ()
    asked: set[str] | None = None
    """While reading: the names that the record's shape turned out to depend on."""

    def cell(self, name: str) -> "Cell | None":
        if self.asked is not None:
            self.asked.add(name)
        for depth in range(len(self.indices), -1, -1):
            if found := self.store.cell(name, self.indices[:depth]):
                return found
        return None

    def __getitem__(self, name: str) -> Value | None:
        cell = self.cell(name)
        return cell.value if cell else self.store.context.get(name)

    def count(self, name: str) -> int:
        """A field as a count or width. Blank is none; anything else that is no count stops the reading."""
        cell = self.cell(name)
        if cell is None or (not cell.declared.kind.binary and not cell.raw.strip(b" ")):
            return 0
        plain = cell.declared.kind.binary or cell.raw.strip(b" +").isdigit()  # "1E9" would fit in three bytes.
        if not plain or not isinstance(value := cell.value, int):
            raise UnreadableError(cell.address)
        return value

    def unreadable(self, name: str) -> UnreadableError:
        """For a layout to raise when this field leaves it no way to go on."""
        cell = self.cell(name)
        return UnreadableError(cell.address if cell else Address(name))


@dataclass(frozen=True, eq=False, slots=True)
class Cell:
    """One value."""

    store: Store
    declared: Field
    indices: Indices
    offset: int
    width: int

    @property
    def address(self) -> Address:
        return Address(self.declared.name, self.indices)

    @property
    def field(self) -> Field:
        """The field with the unit and range that it has here."""
        return self.declared.within(Scope(self.store, self.indices)) if self.declared.vary else self.declared

    @property
    def raw(self) -> bytes:
        return bytes(self.store.data[self.offset : self.offset + self.width])

    @property
    def value(self) -> Value | None:
        """None if unspecified or unreadable."""
        return self.field.decode(self.raw)

    @property
    def text(self) -> str:
        return self.field.text(self.raw)

    @property
    def unspecified(self) -> bool:
        return self.field.is_unspecified(self.raw)

    @property
    def index(self) -> str:
        """The standard's index with its loop counters, as in 12d7.14; empty where the standard has none."""
        index = self.declared.index
        if index.isdigit():  # A KLV tag, which would run into its counter.
            return index + "".join(f"[{each}]" for each in self.indices)
        return index and index + ".".join(map(str, self.indices))


@dataclass(frozen=True, eq=False)
class Column:
    """One field through all rows of a table."""

    store: Store
    declared: Field
    indices: Indices
    offset: int
    width: int
    stride: int
    count: int

    @cached_property
    def field(self) -> Field:
        return self.declared.within(Scope(self.store, self.indices))

    def cell(self, row: int) -> Cell:
        """Rows count from 1."""
        return Cell(self.store, self.declared, (*self.indices, row), self.offset + (row - 1) * self.stride, self.width)

    def block(self) -> bulk.Block:
        """A view of the column's bytes, (count, width)."""
        if not self.count or not self.width:
            return np.zeros((self.count, self.width), np.uint8)
        return np.ndarray((self.count, self.width), np.uint8, self.store.data, self.offset, (self.stride, 1))

    @cached_property
    def patterns(self) -> list[tuple[bytes, bulk.Rows]]:
        return list(bulk.patterns(self.block()))

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        """Read-only floats, with NaN for what is unspecified or unreadable."""
        kind = self.field.kind
        if isinstance(kind, Number):
            values = bulk.decode_numbers(self.block(), self.patterns, lambda raw: Number.decode(kind, raw))
            if isinstance(kind, Integer):
                values[np.abs(values) > 10.0**self.width] = np.nan
            if self.field.fill.isdigit():
                values[(self.block() == self.field.fill[0]).all(axis=1)] = np.nan
        else:
            values = np.array([value if kind.numeric else None for value in self.values()], float)
        values.flags.writeable = False
        return values

    def raws(self) -> list[bytes]:
        data, width = self.block().tobytes(), self.width
        return [data[row * width : (row + 1) * width] for row in range(self.count)]

    def values(self) -> list[Value | None]:
        return [self.field.decode(raw) for raw in self.raws()]


@dataclass(frozen=True, eq=False)
class Table:
    """A loop of nothing but fields."""

    loop: Loop
    scope: Scope
    columns: list[Column]
    count: int


@dataclass(frozen=True, eq=False)
class Group:
    """A section, a row of a nested loop, or the whole record."""

    section: Section | None
    scope: Scope
    nodes: list["Node"] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Rows:
    """A loop with conditions or further loops in it."""

    loop: Loop
    scope: Scope
    rows: list[Group] = field(default_factory=list)


Node = Cell | Table | Rows | Group


def leaves(node: Node) -> Iterator[Cell | Table]:
    """Single cells and whole tables, in the order of their bytes."""
    if isinstance(node, Cell | Table):
        yield node
    else:
        for child in node.rows if isinstance(node, Rows) else node.nodes:
            yield from leaves(child)


def cells(node: Node) -> Iterator[Cell]:
    """Every value, in the order of its bytes."""
    for leaf in leaves(node):
        if isinstance(leaf, Cell):
            yield leaf
        else:
            yield from (column.cell(row) for row in range(1, leaf.count + 1) for column in leaf.columns)
