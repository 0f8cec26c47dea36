"""Some thousands of packets, indexed and decoded together. An edit makes one block anew; the others keep their work."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from geotre_gui.geometry.earth import Floats
from geotre_gui.schema.memory import remembered
from geotre_gui.standards.misb import wire
from geotre_gui.standards.misb.families import FAMILIES, family_of
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.kinds import Octets, Packed
from geotre_gui.standards.misb.packet import Packet

Ints = NDArray[np.int64]

SIZE = 4096
_PACKETS_KEPT = 64
_CODES = {family: code for code, family in enumerate(FAMILIES)}


class Step(NamedTuple):
    """The nth item of each set that has that many."""

    rows: Ints
    tags: Ints
    offsets: Ints
    lengths: Ints

    def where(self, wanted: NDArray[np.bool_]) -> "Step":
        return Step(*(part[wanted] for part in self))


@dataclass(frozen=True, eq=False)
class Block:
    data: bytes
    bounds: Ints
    """Where each packet begins, and where the last one ends."""
    codes: NDArray[np.uint8]
    """Each packet's place in FAMILIES."""
    _packets: dict[int, Packet] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, packets: Sequence[bytes]) -> "Block":
        codes = np.array([_CODES[family_of(packet)] for packet in packets], np.uint8)
        return cls(b"".join(packets), np.cumsum([0, *map(len, packets)], dtype=np.int64), codes)

    def __len__(self) -> int:
        return len(self.codes)

    def raws(self) -> list[bytes]:
        bounds = self.bounds.tolist()
        return [self.data[start:end] for start, end in pairwise(bounds)]

    def packet(self, row: int) -> Packet:
        if (packet := self._packets.get(row)) is None:
            if len(self._packets) > _PACKETS_KEPT:
                self._packets.clear()
            packet = Packet(FAMILIES[self.codes[row]], self.data[self.bounds[row] : self.bounds[row + 1]])
            self._packets[row] = packet
        return packet

    def replaced(self, packets: Mapping[int, bytes]) -> "Block":
        return Block.of([packets.get(row, raw) for row, raw in enumerate(self.raws())])

    @property
    def octets(self) -> Octets:
        return np.frombuffer(self.data, np.uint8)

    def gather(self, offsets: Ints, width: int) -> Octets:
        """`width` bytes from each offset."""
        return self.octets.take(offsets[:, None] + np.arange(width), mode="clip")

    @remembered
    def rows(self, family: PacketFamily) -> Ints:
        return np.flatnonzero(self.codes == _CODES[family])

    def steps(self, family: PacketFamily) -> Iterator[Step]:
        rows = self.rows(family)
        if family.by_tag and len(rows):
            yield from self.walk(rows, self.item_starts(family), self.bounds[rows + 1], family.tags_by_key)

    def item_starts(self, family: PacketFamily) -> Ints:
        starts = self.bounds[self.rows(family)]
        return self._lengths(starts + wire.KEY_SIZE)[1] if family.key else starts

    def walk(self, rows: Ints, positions: Ints, ends: Ints, keys: Mapping[bytes, int] | None = None) -> Iterator[Step]:
        """Goes through many sets in step, an item at a time, until each ends or makes no sense."""
        for _ in range(wire.MOST_ITEMS):
            tags, after = self._keys(positions, keys) if keys else self._tags(positions)
            lengths, offsets = self._lengths(after)
            whole = (tags >= 0) & (lengths >= 0) & (lengths <= ends - offsets)
            step, ends = Step(rows, tags, offsets, lengths).where(whole), ends[whole]
            if not len(ends):
                return
            yield step
            rows, positions = step.rows, step.offsets + step.lengths

    @remembered
    def spans(self, family: PacketFamily) -> dict[int, tuple[NDArray[np.int32], NDArray[np.int32]]]:
        """For each known tag that occurs, the offset and length of its first value in each packet; −1 without one."""
        found: dict[int, Any] = {}
        for step in reversed(list(self.steps(family))):
            for tag in distinct(step.tags):
                if tag in family.by_tag:
                    if tag not in found:
                        found[tag] = np.full((2, len(self)), -1, np.int32)
                    rows, _, offsets, lengths = step.where(step.tags == tag)
                    found[tag][:, rows] = offsets, lengths
        return found

    def lengths(self, family: PacketFamily, tag: int) -> NDArray[np.int32]:
        span = self.spans(family).get(tag)
        return np.full(len(self), -1, np.int32) if span is None else span[1]

    @remembered
    def column(self, family: PacketFamily, tag: int) -> Floats:
        """An item's value in each packet; NaN where there is no number."""
        span, kind = self.spans(family).get(tag), family.field(tag).kind
        if span is None or not isinstance(kind, Packed):
            return np.broadcast_to(np.nan, len(self))
        return self.decoded(kind, span[0], span[1])

    def decoded(self, kind: Packed, offsets: NDArray[Any], lengths: NDArray[Any]) -> Floats:
        values = np.full(len(offsets), np.nan)
        for width in filter(kind.takes, distinct(lengths)):
            rows = lengths == width
            values[rows] = kind.decode_all(self.gather(offsets[rows], width))
        return values

    @remembered
    def unsound(self) -> NDArray[np.bool_]:
        """Which packets do not end in their own checksum."""
        wrong = np.zeros(len(self), bool)
        for family in FAMILIES:
            if family.checksum and len(rows := self.rows(family)):
                wrong[rows] = (
                    self._checksums(self.data, family, rows) != self.gather(self.bounds[rows + 1] - 2, 2)
                ).any(1)
        return wrong

    def written(self, family: PacketFamily, values: Mapping[int, Floats]) -> "Block":
        """Other values in place, by tag, wherever they are not NaN. The items must be there, and fit their lengths."""
        data, touched = self.octets.copy(), np.zeros(len(self), bool)
        for tag, numbers in values.items():
            (offsets, lengths), kind = self.spans(family)[tag], family.field(tag).kind
            assert isinstance(kind, Packed)
            given = ~np.isnan(numbers)
            for width in distinct(lengths[given]):
                rows = given & (lengths == width)
                data[offsets[rows, None] + np.arange(width)] = kind.encode_all(numbers[rows], width)
            touched |= given
        if family.checksum:
            changed = np.flatnonzero(touched)
            data[self.bounds[changed + 1, None] - [2, 1]] = self._checksums(data.tobytes(), family, changed)
        return Block(data.tobytes(), self.bounds, self.codes)

    def _checksums(self, data: bytes, family: PacketFamily, rows: Ints) -> Octets:
        assert family.checksum
        compute, spans = (
            family.checksum.compute,
            zip(self.bounds[rows].tolist(), self.bounds[rows + 1].tolist(), strict=True),
        )
        return np.array([compute(data[start : end - 2]) for start, end in spans], ">u2").view(np.uint8).reshape(-1, 2)

    def _byte(self, positions: Ints) -> Ints:
        return self.octets.take(positions, mode="clip").astype(np.int64)

    def _tags(self, positions: Ints) -> tuple[Ints, Ints]:
        byte = self._byte(positions)
        tags, positions, more = byte & 127, positions + 1, byte > 127
        for _ in range(wire.LONGEST_TAG - 1):
            if more.any():
                byte = self._byte(positions)
                tags, positions = np.where(more, tags << 7 | byte & 127, tags), positions + more
                more &= byte > 127
        return np.where(more, -1, tags), positions

    def _keys(self, positions: Ints, keys: Mapping[bytes, int]) -> tuple[Ints, Ints]:
        found, places = np.unique(self.gather(positions, wire.KEY_SIZE).view("V16")[:, 0], return_inverse=True)
        return np.array([keys.get(key.tobytes(), -1) for key in found], np.int64)[places], positions + wire.KEY_SIZE

    def _lengths(self, positions: Ints) -> tuple[Ints, Ints]:
        first = self._byte(positions)
        if not (long := first > 127).any():
            return first, positions + 1
        size, lengths = np.where(long, first - 128, 0), np.where(long, 0, first)
        for place in range(1, min(size.max(), wire.LONGEST_LENGTH) + 1):
            lengths = np.where(size >= place, lengths << 8 | self._byte(positions + place), lengths)
        return np.where(long & ((size == 0) | (size > wire.LONGEST_LENGTH)), -1, lengths), positions + 1 + size


def distinct(values: NDArray[Any]) -> list[int]:
    """Quick where all are alike, as they mostly are."""
    return [int(values[0])] if len(values) and (values == values[0]).all() else np.unique(values).tolist()


def blocks_of(packets: Sequence[bytes]) -> tuple[Block, ...]:
    return tuple(Block.of(packets[start : start + SIZE]) for start in range(0, len(packets), SIZE))
