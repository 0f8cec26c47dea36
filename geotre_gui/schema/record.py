"""A record: a layout and the bytes that it came with. It never changes; an edit gives a new one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from geotre_gui.errors import FieldError
from geotre_gui.schema import tree, writer
from geotre_gui.schema.address import Address, Indices
from geotre_gui.schema.kinds import Value
from geotre_gui.schema.layout import Layout, Loop
from geotre_gui.schema.reader import Break, Reader, Reading
from geotre_gui.schema.tree import Cell, Column, Group, Store, Table
from geotre_gui.schema.values import Values, is_list

if TYPE_CHECKING:
    from geotre_gui.schema.check import Problem

_LONG_COLUMN = 1000
Changes = Mapping[Any, Any]
"""Values by path or Address. A path with fewer indices than loops takes a list or an array, and resizes the loop."""


@dataclass(frozen=True, eq=False)
class Record:
    layout: Layout
    data: bytes
    context: Mapping[str, Value] = field(default_factory=dict)
    """What it inherits from earlier records; see `Layout.inherits`."""

    @classmethod
    def build(
        cls, layout: Layout, values: Changes | None = None, context: Mapping[str, Value] | None = None
    ) -> "Record":
        """A new record. Counts and lengths follow from the values; other fields take their defaults."""
        return cls(layout, b"", context or {})._rewritten(Values(layout), _resolved(layout, values or {}))

    @property
    def tag(self) -> str:
        return self.layout.tag

    @cached_property
    def reading(self) -> Reading:
        return Reader(self.layout, Store(self.data, self.context)).read()

    @property
    def root(self) -> Group:
        return self.reading.root

    @property
    def broken(self) -> Break | None:
        return self.reading.broken

    @property
    def incomplete(self) -> bool:
        """Whether some fields could not be read. Bytes to spare after the last field do not count."""
        return self.broken is not None and self.broken.cause != "long"

    @cached_property
    def problems(self) -> tuple["Problem", ...]:
        """What is wrong with single fields and with the length. Rules across fields belong to the standard."""
        from geotre_gui.schema.check import check

        return tuple(check(self))

    def cell(self, name: str, *indices: int) -> Cell | None:
        return self.reading.store.cell(name, indices)

    def column(self, name: str, *indices: int) -> Column | None:
        return self.reading.store.columns.get((name, indices))

    def cells(self) -> Iterator[Cell]:
        return tree.cells(self.root)

    def get(self, name: str, *indices: int) -> Any:
        """The value, or what is inherited; None if it is absent, unspecified or unreadable."""
        if (key := (name, indices)) not in self._got:
            cell = self.cell(name, *indices)
            self._got[key] = cell.value if cell else self.context.get(name)
        return self._got[key]

    @cached_property
    def _got(self) -> dict[tuple[str, Indices], Any]:
        return {}

    def numbers(self, *names: str) -> NDArray[np.float64]:
        """Some single fields as an array, with NaN where there is no number."""
        values = map(self.get, names)
        return np.array([value if isinstance(value, int | float) else np.nan for value in values], float)

    def array(self, name: str, *indices: int) -> NDArray[np.float64]:
        """A field through the loop below `indices`, with NaN where there is no number; empty if it is absent."""
        if column := self.column(name, *indices):
            return column.numbers
        return np.array([value if isinstance(value, int | float) else np.nan for value in self.each(name, *indices)])

    def each(self, name: str, *indices: int) -> list[Any]:
        """A field's values through the loop below `indices`."""
        if column := self.column(name, *indices):
            return column.values()
        return [self.get(name, *indices, row) for row in self.rows(name, *indices)]

    def size(self, name: str, *indices: int) -> int:
        """How many rows were read of the loop around a field that lies just below `indices`."""
        loops = (d.loops[len(indices)] for d in self.layout.declared[name] if len(d.loops) > len(indices))
        return max((self.reading.store.sizes.get((loop, indices), 0) for loop in loops), default=0)

    def rows(self, name: str, *indices: int) -> range:
        """The numbers of those rows, from 1."""
        return range(1, self.size(name, *indices) + 1)

    def find(self, path: str | Address) -> Cell:
        """The cell that a user's path names, or a FieldError that says why there is none."""
        address = self.layout.resolve(path)
        if cell := self.cell(address.name, *address.indices):
            return cell
        raise FieldError(f"{self.tag}.{address} {self._why_absent(address)}")

    def cell_at(self, offset: int) -> Cell | None:
        """The value that a byte belongs to."""
        for leaf in tree.leaves(self.root):
            if isinstance(leaf, Table):
                first = leaf.columns[0]
                row = (offset - first.offset) // (first.stride or 1) + 1
                candidates = [column.cell(row) for column in leaf.columns] if 1 <= row <= leaf.count else []
            else:
                candidates = [leaf]
            for cell in candidates:
                if cell.offset <= offset < cell.offset + cell.width:
                    return cell
        return None

    def updated(self, changes: Changes) -> "Record":
        """This record with other values. Every field that is not named keeps its bytes."""
        resolved = _resolved(self.layout, changes)
        patched = self._patched(resolved)
        shaping = any(address.name in self.reading.shaping for address in resolved)
        if patched and patched.data == self.data:
            return self  # With all that is known about it, such as a header whose lengths were right already.
        if patched and not shaping:
            patched._keep_decoded(self, {address.name for address in resolved})
            return patched
        stuck = self.broken and self.broken.cause in ("unreadable", "span")
        if patched and self.broken and (stuck or not patched.broken):
            return patched  # A wrong count or flag was put right, and the bytes after it now make sense.
        whole = self._ready_to_reshape()
        return self._unless_inflated(whole, whole._rewritten(Values(self.layout, whole.reading.store), resolved))

    def with_rows(self, loop: Loop, indices: Indices, row: int, *, add: int = 0, remove: int = 0) -> "Record":
        """Rows removed from, and new ones inserted at, `row` (from 1) of the loop below `indices`."""
        whole = self._ready_to_reshape()
        size = whole.reading.store.sizes.get((loop, indices), 0)
        if not 1 <= row <= size + 1 - remove:
            raise FieldError(f"There is no {loop.noun} {row + remove - 1}: the loop has {size}")
        values = Values(self.layout, whole.reading.store)
        values.splice(loop, indices, row, remove, add, size)
        return self._unless_inflated(whole, whole._rewritten(values, {}))

    def completed(self, largest: int = 0) -> "Record":
        """A short record with empty fields added to its full length."""
        if not self.broken or self.broken.cause != "short":
            return self
        values = Values(self.layout, self.reading.store)
        full = writer.write(self.layout, values, self.context, largest or self._most_believable)
        return replace(self, data=self.data + full[len(self.data) :])

    def trimmed(self) -> "Record":
        """A long record without the bytes after its last field."""
        return replace(self, data=self.data[: self.reading.end])

    @property
    def _most_believable(self) -> int:
        """If a short record would be longer than this in full, a count is wrong rather than data missing."""
        return 2 * len(self.data) + 10**6

    def _unless_inflated(self, whole: "Record", result: "Record") -> "Record":
        """A wild count is filled up only on the way to mending it."""
        if len(result.data) >= len(whole.data) > self._most_believable:
            raise FieldError(
                f"{self.tag} ends early, and filling it up would take {len(whole.data) / 10**6:,.0f} MB; "
                "first correct the count or length that is wrong"
            )
        return result

    def _ready_to_reshape(self) -> "Record":
        whole = self.completed(writer.LARGEST_RECORD)  # The edit may be the one that mends a wild count.
        if whole.broken and whole.broken.cause != "long":
            raise FieldError(f"Repair {self.tag}.{whole.broken.address} first: the fields after it cannot be read")
        return whole

    def _patched(self, changes: dict[Address, Any]) -> "Record | None":
        """The changes made in place; None unless each is one value of a field that is there and keeps its width."""
        if any(address.name in self.layout.inherits for address in changes) and len(changes) > 1:
            return None  # A unit changes along with values, which must be read in the new one.
        data = bytearray(self.data)
        for address, value in changes.items():
            cell = self.cell(address.name, *address.indices)
            if cell is None or is_list(value):
                return None
            try:
                raw = writer.encode(self.tag, address, cell.field, value, cell.width)
            except FieldError:
                if isinstance(cell.declared.width, int):
                    raise
                return None
            data[cell.offset : cell.offset + cell.width] = raw
        return replace(self, data=bytes(data))

    def _keep_decoded(self, earlier: "Record", changed: set[str]) -> None:
        """Long columns that an edit in place has not touched need not be decoded again."""
        for key, old in earlier.reading.store.columns.items():
            if old.count > _LONG_COLUMN and key[0] not in changed and not old.declared.vary:
                decoded = {name: value for name, value in vars(old).items() if name in ("patterns", "numbers")}
                vars(self.reading.store.columns[key]).update(decoded)

    def _rewritten(self, values: Values, changes: dict[Address, Any]) -> "Record":
        # A count that is given outright comes after the lists that imply one, and a length before its text.
        for address, value in sorted(changes.items(), key=lambda change: self._turn(change[0].name)):
            values.put(address, value)
        tail = self.data[self.reading.end :] if self.data else b""
        record = replace(self, data=writer.write(self.layout, values, self.context) + tail)
        for address, value in changes.items():
            if not is_list(value):
                record.find(address)
        return record

    def _turn(self, name: str) -> int:
        return 2 if name in self.layout.counts else 0 if name in self.layout.derived else 1

    def _why_absent(self, address: Address) -> str:
        options = self.layout.declared[address.name]
        declared = next((option for option in options if len(option.loops) == len(address.indices)), None)
        if declared is None:
            return f"has the wrong number of indices; write it as {Address(address.name, (1,) * len(options[0].loops))}"
        if self.broken and self.broken.cause != "long":
            return f"is not there: the record cannot be read beyond byte {self.broken.offset}"
        for level, loop in enumerate(declared.loops):
            size = self.reading.store.sizes.get((loop, address.indices[:level]), 0)
            if address.indices[level] > size:
                count = f" ({loop.count})" if isinstance(loop.count, str) else ""
                return f"is not there: the number of {loop.noun} rows{count} is {size}"
        for section in declared.sections:
            if section.switch and self.get(section.switch) in (None, "", "N", "0", 0):
                return f"is not there: {section.title} is switched off ({section.switch})"
        return "is not there: other fields leave it out"


def _resolved(layout: Layout, changes: Changes) -> dict[Address, Any]:
    return {layout.resolve(path): value for path, value in changes.items()}
