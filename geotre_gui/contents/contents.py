"""The entries of one file, and the edits that give a new set of them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

from geotre_gui.contents import marking
from geotre_gui.contents.entry import Entry, Payload
from geotre_gui.contents.findings import Finding
from geotre_gui.contents.headers.areas import AREA_KINDS, AREAS
from geotre_gui.contents.image import Image
from geotre_gui.errors import FieldError, ModelError
from geotre_gui.schema import Record
from geotre_gui.schema.record import Changes


@dataclass(frozen=True, eq=False)
class Contents:
    is_stream: ClassVar[bool] = False
    """A stream has no `entries`: it makes each on demand. Its `images`, one a packet, are too many to walk."""
    entries: tuple[Entry, ...] = ()
    """Each header followed by its TREs, in the order of the file. Bare TREs have no header."""
    trailer: Payload | None = None
    """Bytes after the end."""
    damage: tuple[Finding, ...] = ()
    """What was wrong with the file around the records when it was read."""
    streamed: tuple[bytes, bytes] | None = None
    """For a file with a streaming header: the header at its start, and the true one from its end."""

    @classmethod
    def of(cls, records: Iterable[Record]) -> "Contents":
        """Bare records."""
        return cls(tuple(Entry(record) for record in records))

    def __getitem__(self, entry_id: int) -> Entry:
        return self._by_id[entry_id]

    def __contains__(self, entry_id: object) -> bool:
        return entry_id in self._by_id

    @cached_property
    def _by_id(self) -> dict[int, Entry]:
        return {entry.id: entry for entry in self.entries}

    @cached_property
    def counts(self) -> dict[str, int]:
        """How many records have each tag."""
        return Counter(entry.tag for entry in self.entries)

    @property
    def tags(self) -> list[str]:
        return list(self.counts)

    def nth(self, tag: str, number: int) -> Entry | None:
        """A record by its tag, in any case, and its number from 1."""
        entries = [entry for entry in self.entries if entry.tag.upper() == tag.upper()]
        return entries[number - 1] if 1 <= number <= len(entries) else None

    def every_entry(self) -> Iterable[Entry]:
        """The entries, or all of a stream's packets."""
        return self.entries

    def same_as(self, other: "Contents") -> bool:
        """Whether the same entries, by id, hold the same bytes."""
        return len(self.entries) == len(other.entries) and all(
            a is b or (a.id, a.owner, a.area, a.record.data) == (b.id, b.owner, b.area, b.record.data)
            for a, b in zip(self.entries, other.entries, strict=True)
        )

    def order(self, entry_id: int) -> int:
        """An entry's position in the file."""
        return self._positions[entry_id]

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {entry.id: position for position, entry in enumerate(self.entries)}

    def summary(self) -> list[tuple[str, str]]:
        """Labels and values that stand in for a list of records that would be too long."""
        return []

    def tagged(self, *tags: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.tag in tags]

    def owned_by(self, owner: int | None) -> list[Entry]:
        """The TREs of one header."""
        return self._by_owner.get(owner, [])

    @cached_property
    def _by_owner(self) -> dict[int | None, list[Entry]]:
        found: dict[int | None, list[Entry]] = {}
        for entry in self.entries:
            if entry.in_area:
                found.setdefault(entry.owner, []).append(entry)
        return found

    @cached_property
    def extensions(self) -> list[Entry]:
        """The DESs in order, decoded or not."""
        return [entry for entry in self.entries if entry.tag == "DES" or entry.record.layout.role == "des"]

    @property
    def file_header(self) -> Entry | None:
        return self.entries[0] if self.entries and self.entries[0].tag == "FILE" else None

    @property
    def is_old_nitf(self) -> bool:
        """Whether its headers are those of NITF 2.0."""
        return bool(self.file_header and "FSDWNG" in self.file_header.record.layout.declared)

    @cached_property
    def images(self) -> Sequence[Image]:
        """The image segments; or, for bare records, the one image that they describe."""
        headers = self.tagged("IMAGE")
        if not headers:
            return () if self.file_header else (Image(self, 1, None, tuple(self.owned_by(None))),)
        return tuple(Image(self, n, header, tuple(self.owned_by(header.id))) for n, header in enumerate(headers, 1))

    def image(self, number: int) -> Image:
        """From 1. Raises ModelError."""
        if not 1 <= number <= len(self.images):
            noun = "packet" if self.is_stream else "image"
            raise ModelError(f"There is no {noun} {number}; this file has {len(self.images)}, counted from 1")
        return self.images[number - 1]

    def sampled_images(self, most: int = 1) -> Sequence[Image]:
        """Every image; or of a stream, up to `most` packets that hold a geometry, from the first to the last."""
        return self.images

    def image_of(self, entry: Entry) -> Image | None:
        return next((image for image in self.images if image.id in (entry.id, entry.owner)), None)

    @cached_property
    def marked_header(self) -> Record | None:
        """The header whose marking governs the whole file."""
        return marking.most_restrictive(entry.record for entry in self.entries if not entry.in_area)

    @cached_property
    def marking(self) -> str:
        """The security banner; empty for records that came without one."""
        return marking.banner(self.marked_header)

    def place(self, entry: Entry) -> str:
        """Where a record lies, in words."""
        if not entry.in_area:
            return "segment" if entry.tag != "FILE" else "header"
        if entry.owner is None:
            return "bare"
        owner = self[entry.owner]
        header = "file header" if owner.tag == "FILE" else f"{owner.tag.lower()} {self.number(owner)}"
        return f"{header}, {AREA_KINDS[entry.area].title} ({entry.area})" + ", in overflow" * bool(entry.overflow)

    def number(self, entry: Entry) -> int:
        """Which of the records with its tag this is, from 1."""
        return self._numbers[entry.id]

    @cached_property
    def _numbers(self) -> dict[int, int]:
        seen: dict[str, int] = {}
        numbers = {}
        for entry in self.entries:
            numbers[entry.id] = seen[entry.tag] = seen.get(entry.tag, 0) + 1
        return numbers

    def with_entries(self, entries: Iterable[Entry]) -> "Contents":
        return replace(self, entries=tuple(entries))

    def with_record(self, entry_id: int, record: Record) -> "Contents":
        return self.with_entries(replace(e, record=record) if e.id == entry_id else e for e in self.entries)

    def updated(self, entry_id: int, changes: Changes) -> "Contents":
        return self.with_record(entry_id, self[entry_id].record.updated(changes))

    def added(self, record: Record, owner: int | None, *, after: int | None = None) -> "Contents":
        """A TRE at the end of its owner's, or behind the TRE `after`; or a DES for that image, at the end."""
        if record.layout.role == "des":
            if self.is_old_nitf:
                raise FieldError(f"{record.tag} needs NITF 2.1, and this file is NITF 2.0")
            marked = record if marking.banner(record) != marking.UNCLASSIFIED else self._marked(record, owner)
            position = sum(entry.tag != "RES" for entry in self.entries)
            return self._inserted(position, Entry(marked, owner))
        if record.layout.role != "tre":
            raise FieldError(f"{record.layout.title} cannot be added as a record")
        if after is not None and self[after].record.layout.role == "tre":
            neighbour = self[after]
            entry = Entry(record, neighbour.owner, neighbour.area, neighbour.overflow)
            return self._inserted(self.entries.index(neighbour) + 1, entry)
        if owner is None and self.file_header:
            owner = self.images[0].id if self.images else self.file_header.id
        if owner is not None and self[owner].tag not in AREAS:
            raise FieldError(f"A {self[owner].tag} segment cannot hold TREs")
        area = "" if owner is None else AREAS[self[owner].tag][-1].name
        # Readers stop at stray bytes, so a new TRE goes before them.
        earlier = [e for e in self.owned_by(owner) if e.area != area or e.record.layout.role == "tre"]
        last = earlier[-1] if earlier else None if owner is None else self[owner]
        return self._inserted(self.entries.index(last) + 1 if last else 0, Entry(record, owner, area))

    def removed(self, entry_id: int) -> "Contents":
        entry = self[entry_id]
        if entry.record.layout.role == "header" and (entry.tag != "DES" or entry.is_overflow):
            raise FieldError("Only TREs and DESs can be removed; an overflow DES goes with its last TRE")
        return self.with_entries(other for other in self.entries if other is not entry)

    def moved(self, entry_id: int, step: int) -> "Contents":
        """A record swapped with the one before it (−1) or after it (+1) in the same header, or among the DESs."""
        entry = self[entry_id]
        position = self.entries.index(entry)
        other = self.entries[position + step] if 0 <= position + step < len(self.entries) else None
        role = entry.record.layout.role
        if not other or role not in ("tre", "des") or other.record.layout.role != role:
            return self
        entries = list(self.entries)
        entries[position + step] = replace(entry, area=other.area, overflow=other.overflow)
        entries[position] = replace(other, area=entry.area, overflow=entry.overflow)
        return self.with_entries(entries)

    def _marked(self, record: Record, owner: int | None) -> Record:
        return marking.marked_like(record, self[owner].record if owner is not None else self.marked_header)

    def _inserted(self, position: int, entry: Entry) -> "Contents":
        return self.with_entries((*self.entries[:position], entry, *self.entries[position:]))
