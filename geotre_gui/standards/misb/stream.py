"""The contents of a KLV file. Packets stay as bytes in blocks, and become entries only when they are asked for."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from geotre_gui.contents import Contents, Entry, Image
from geotre_gui.errors import FieldError
from geotre_gui.geometry.earth import Floats
from geotre_gui.schema import Record
from geotre_gui.schema.memory import remembered
from geotre_gui.standards.misb import flight, security
from geotre_gui.standards.misb.block import Block, Ints, blocks_of
from geotre_gui.standards.misb.families import FAMILIES, ST0801, ST1107
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.packet import Packet
from geotre_gui.standards.misb.summary import summarise

END = 0
"""Stands for a packet's id among the gaps, for the bytes after the last packet."""
NO_TRES = "KLV holds packets, and NITF holds TREs; `geotre derive` makes a model of one kind from the other"


@dataclass(frozen=True, eq=False, kw_only=True)
class Stream(Contents):
    """A packet's position counts from 0; it is image `position + 1`."""

    is_stream: ClassVar[bool] = True
    blocks: tuple[Block, ...]
    ids: Ints
    channels: Ints
    """For each packet, which of a transport stream's metadata streams it came in."""
    channel_names: tuple[str, ...] = ("",)
    gaps: Mapping[int, bytes] = field(default_factory=dict)
    """Bytes that are no packet, by the id of the packet after them."""

    @classmethod
    def of_packets(cls, packets: Sequence[bytes], gaps: Mapping[int, bytes] | None = None) -> "Stream":
        """`gaps` are by the position of the packet after them."""
        count = len(packets)
        by_id = {position + 1 if position < count else END: gap for position, gap in (gaps or {}).items() if gap}
        return cls(blocks=blocks_of(packets), ids=np.arange(1, count + 1), channels=np.zeros(count, int), gaps=by_id)

    @property
    def size(self) -> int:
        return len(self.ids)

    @cached_property
    def firsts(self) -> Ints:
        """The position of each block's first packet."""
        return np.cumsum([0, *map(len, self.blocks)])

    @cached_property
    def codes(self) -> NDArray[np.uint8]:
        return np.concatenate([block.codes for block in self.blocks])

    @cached_property
    def families(self) -> list[PacketFamily]:
        return [family for family in FAMILIES if len(self.positions(family))]

    @remembered
    def positions(self, family: PacketFamily) -> Ints:
        return np.flatnonzero(self.codes == FAMILIES.index(family))

    def column(self, family: PacketFamily, tag: int) -> Floats:
        """An item's value in every packet; NaN where there is no number, or the packet is of another family."""
        return np.concatenate([block.column(family, tag) for block in self.blocks])

    def lengths(self, family: PacketFamily, tag: int) -> NDArray[np.int32]:
        """An item's length in every packet; −1 where it is absent."""
        return np.concatenate([block.lengths(family, tag) for block in self.blocks])

    @remembered
    def present(self, family: PacketFamily) -> list[int]:
        """The known tags that some packet has, in the order of the forms."""
        found = set().union(*(block.spans(family) for block in self.blocks))
        return [tag for tag in family.by_tag if tag in found]

    @cached_property
    def unsound(self) -> NDArray[np.bool_]:
        return np.concatenate([block.unsound() for block in self.blocks])

    def packet(self, position: int) -> Packet:
        number = self._block_number(position)
        return self.blocks[number].packet(int(position - self.firsts[number]))

    def entry(self, position: int) -> Entry:
        return Entry(self.packet(position), id=int(self.ids[position]))

    def position(self, entry_id: int) -> int:
        if not self.__contains__(entry_id):
            raise KeyError(entry_id)
        return int(self._positions_by_id[entry_id])

    @cached_property
    def offsets(self) -> Ints:
        """Where each packet begins in the file as it would be saved, and where the last one ends."""
        sizes = np.concatenate([[0], *(np.diff(block.bounds) for block in self.blocks)])
        for entry_id in self.gaps.keys() - {END}:
            sizes[self.position(entry_id)] += len(self.gaps[entry_id])
        return np.cumsum(sizes)

    def pieces(self) -> Iterator[bytes]:
        """The file's bytes."""
        for first, block in zip(self.firsts, self.blocks, strict=False):
            ids = self.ids[first : first + len(block)].tolist()
            if self.gaps.keys().isdisjoint(ids):
                yield block.data
            else:
                yield b"".join(self.gaps.get(n, b"") + raw for n, raw in zip(ids, block.raws(), strict=True))
        yield self.gaps.get(END, b"")

    def with_packets(self, packets: Mapping[int, bytes]) -> "Stream":
        """Other bytes for the packets at some positions."""
        by_block: dict[int, dict[int, bytes]] = {}
        numbers, firsts = np.searchsorted(self.firsts, list(packets), "right") - 1, self.firsts.tolist()
        for number, (position, raw) in zip(numbers.tolist(), packets.items(), strict=True):
            by_block.setdefault(number, {})[position - firsts[number]] = raw
        blocks = (block.replaced(by_block[n]) if n in by_block else block for n, block in enumerate(self.blocks))
        return replace(self, blocks=tuple(blocks))

    def picked(self, positions: Ints) -> "Stream":
        """Only these packets, in this order. One that is picked twice becomes two; a gap goes with its packet."""
        if not len(positions):
            raise FieldError("A stream needs at least one packet")
        raws, ids = [raw for block in self.blocks for raw in block.raws()], self.ids[positions]
        again = np.ones(len(ids), bool)
        again[np.unique(ids, return_index=True)[1]] = False
        ids[again] = self.ids.max() + 1 + np.arange(again.sum())
        kept = {END, *ids.tolist()}
        gaps = {entry_id: gap for entry_id, gap in self.gaps.items() if entry_id in kept}
        blocks = blocks_of([raws[position] for position in positions.tolist()])
        picked = replace(self, blocks=blocks, ids=ids, channels=self.channels[positions], gaps=gaps)
        if set(picked.marking.split(" // ")) != set(self.marking.split(" // ")):
            raise FieldError(f"That would take away packets that carry the marking {self.marking}")
        return picked

    # What follows is how the rest of the product sees a stream.

    def __getitem__(self, entry_id: int) -> Entry:
        return self.entry(self.position(entry_id))

    def __contains__(self, entry_id: object) -> bool:
        known = self._positions_by_id
        return isinstance(entry_id, int) and 0 <= entry_id < len(known) and bool(known[entry_id] >= 0)

    @cached_property
    def counts(self) -> dict[str, int]:
        return {family.tag: len(self.positions(family)) for family in self.families}

    def nth(self, tag: str, number: int) -> Entry | None:
        family = next((family for family in self.families if family.tag == tag.upper()), None)
        if family is None and tag.upper() == ST1107.tag:
            family = ST0801  # The same items under the same numbers.
        positions = self.positions(family) if family else ()
        return self.entry(positions[number - 1]) if 1 <= number <= len(positions) else None

    def every_entry(self) -> Iterator[Entry]:
        return map(self.entry, range(self.size))

    def same_as(self, other: Contents) -> bool:
        return (
            isinstance(other, Stream)
            and np.array_equal(self.ids, other.ids)
            and self.gaps == other.gaps
            and [block.data for block in self.blocks] == [block.data for block in other.blocks]
        )

    @cached_property
    def images(self) -> Sequence[Image]:
        return _Images(self)

    def sampled_images(self, most: int = 1) -> Sequence[Image]:
        return [self.images[position] for position in flight.sample(self, most)]

    def image_of(self, entry: Entry) -> Image | None:
        return self.images[self.position(entry.id)] if entry.id in self else None

    def order(self, entry_id: int) -> int:
        return self.position(entry_id)

    @cached_property
    def marking(self) -> str:
        return security.banner(security.sets_in(self.blocks))

    def summary(self) -> list[tuple[str, str]]:
        return summarise(self)

    def place(self, entry: Entry) -> str:
        position = self.position(entry.id)
        return ", ".join(filter(None, [f"packet {position + 1}", self.channel_names[self.channels[position]]]))

    def number(self, entry: Entry) -> int:
        position = self.position(entry.id)
        return int(np.searchsorted(self.positions(FAMILIES[self.codes[position]]), position)) + 1

    def with_entries(self, entries: Iterable[Entry]) -> "Stream":
        if tuple(entries):
            raise FieldError(NO_TRES)
        return self

    def with_record(self, entry_id: int, record: Record) -> "Stream":
        position = self.position(entry_id)
        return self if record.data == self.packet(position).data else self.with_packets({position: record.data})

    def added(self, record: Record, owner: int | None = None, *, after: int | None = None) -> "Stream":
        if not isinstance(record, Packet):
            raise FieldError(NO_TRES)
        last = self.size - 1 if after is None else self.position(after)
        return self.picked(np.insert(np.arange(self.size), last, last)).with_packets({last + 1: record.data})

    def removed(self, entry_id: int) -> "Stream":
        return self.picked(np.delete(np.arange(self.size), self.position(entry_id)))

    def moved(self, entry_id: int, step: int) -> "Stream":
        position, order = self.position(entry_id), np.arange(self.size)
        if not 0 <= position + step < self.size:
            return self
        order[[position, position + step]] = position + step, position
        return self.picked(order)

    @cached_property
    def _positions_by_id(self) -> Ints:
        positions = np.full(self.ids.max() + 1, -1)
        positions[self.ids] = np.arange(self.size)
        return positions

    def _block_number(self, position: int) -> int:
        return int(np.searchsorted(self.firsts, position, "right")) - 1


class _Images(Sequence[Image]):
    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def __len__(self) -> int:
        return self._stream.size

    def __getitem__(self, index: Any) -> Any:
        position = range(len(self))[index]
        if isinstance(position, range):
            return [self[each] for each in position]
        return Image(self._stream, position + 1, None, (self._stream.entry(position),))
