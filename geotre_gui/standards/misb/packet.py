"""A KLV packet as a record."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from geotre_gui.errors import FieldError
from geotre_gui.schema import Address, Cell, Loop, Record
from geotre_gui.schema.address import Indices
from geotre_gui.schema.check import Problem
from geotre_gui.schema.reader import Reading
from geotre_gui.schema.record import Changes
from geotre_gui.standards.misb import edits, reading, wire
from geotre_gui.standards.misb.family import PacketFamily


@dataclass(frozen=True, eq=False)
class Packet(Record):
    """Its data is the whole packet, from the key to the checksum. Setting an item that is absent adds it."""

    layout: PacketFamily

    @classmethod
    def of(cls, family: PacketFamily, values: Changes) -> Self:
        """A packet with these items in this order."""
        return cls(family, family.join([])).updated(values)

    @cached_property
    def parts(self) -> tuple[int, list[wire.Item], bytes]:
        return self.layout.split(self.data)

    @property
    def items(self) -> list[wire.Item]:
        """In the order of the wire."""
        return self.parts[1]

    @cached_property
    def packs(self) -> list[reading.Pack]:
        return reading.packs_in(self.items, self.layout.pack_tag, self.layout.field)

    @cached_property
    def transforms(self) -> list[reading.Transform]:
        return [reading.Transform.of(item.value) for item in self.items if item.tag == self.layout.transform_tag]

    @cached_property
    def numbers_by_tag(self) -> dict[int, float]:
        """The items that hold a number."""
        known, found = self.layout.by_tag, {}
        for item in reversed(self.items):
            if item.tag in known and known[item.tag].kind.numeric:
                found[item.tag] = known[item.tag].decode(item.value)
        return {tag: value for tag, value in found.items() if value is not None}

    @cached_property
    def reading(self) -> Reading:
        return reading.read(self)

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        from geotre_gui.standards.misb.rules.packet import check

        return tuple(check(self))

    def raw(self, tag: int) -> bytes | None:
        return next((item.value for item in self.items if item.tag == tag), None)

    def find(self, path: str | Address) -> Cell:
        address = self.layout.resolve(path)
        if cell := self.cell(address.name, *address.indices):
            return cell
        declared = self.layout.declared[address.name][0]
        if len(declared.loops) != len(address.indices):
            example = Address(address.name, (1,) * len(declared.loops))
            raise FieldError(f"{self.tag}.{address} has the wrong number of indices; write it as {example}")
        tag = f" (tag {declared.field.index})" if declared.field.index else ""
        raise FieldError(f"{self.tag}.{address}{tag} is not in this packet")

    def updated(self, changes: Changes) -> Self:
        packet = self
        for path, value in changes.items():
            address = self.layout.resolve(path if isinstance(path, Address) else str(path))
            try:
                packet = packet.with_items(edits.with_value(packet, address, value))
            except FieldError as error:
                raise FieldError(f"{self.tag}.{address}: {error}") from None
        return packet

    def without(self, *paths: Any) -> Self:
        """This packet less some items, which also leave the covariance packs that they were in."""
        packet = self
        for address in sorted((self.layout.resolve(str(path)) for path in paths), key=lambda a: a.indices)[::-1]:
            packet = packet.with_items(edits.without(packet, address))
        return packet

    def resized(self, widths: Mapping[int, int]) -> Self:
        """The same values in items of other lengths, by tag."""
        values = self.numbers_by_tag
        return self.updated(
            {tag: self.layout.field(tag).encode(values[tag], widths[tag]) for tag in widths if tag in values}
        )

    def with_items(self, items: Iterable[wire.Item]) -> Self:
        items = list(items)
        if not items and not self.layout.key:
            raise FieldError("The last item cannot be removed; remove the packet")
        return self if items == self.items else replace(self, data=self.layout.join(items, self.parts[2], self.data))

    def with_rows(self, loop: Loop, indices: Indices, row: int, *, add: int = 0, remove: int = 0) -> Self:
        raise FieldError("Covariance packs and transformations are added and removed as items")

    def sealed(self) -> Self:
        """With a true checksum at its end, and without bytes that are no item."""
        return replace(self, data=self.layout.join(self.items, b"", self.data))
