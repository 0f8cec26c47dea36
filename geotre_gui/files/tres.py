"""TREs one after another: in a header's area, in an overflow DES, or as a file of their own."""

import re
from collections.abc import Iterable

from geotre_gui.contents import Contents, Entry, Finding
from geotre_gui.contents.entry import STRAY, HeldBytes, Stated
from geotre_gui.errors import FileError
from geotre_gui.schema import Record
from geotre_gui.standards import registry

HEAD_SIZE = 11
CLAUSE = "MIL-STD-2500C, 5.8.1"
_HEAD = re.compile(rb"([A-Za-z][A-Za-z0-9_ -]{5})([0-9]{5})")
_LINE_ENDS = re.compile(rb"[\s\x1a]*")


def looks_like_tres(start: bytes) -> bool:
    return bool(_HEAD.match(start))


def split_tres(
    data: bytes, offset: int, owner: int | None = None, area: str = "", overflow: int | None = None
) -> tuple[list[Entry], list[Finding]]:
    """The TREs in `data`, which starts at `offset` in its file. What is no TRE becomes an entry of stray bytes."""
    entries: list[Entry] = []
    damage: list[Finding] = []
    position = 0
    while position < len(data):
        head = _HEAD.match(data, position)
        if head is None:
            end = _next_known_tre(data, position)
            entries.append(entry := Entry(Record(STRAY, data[position:end]), owner, area, overflow))
            message = (
                f"{end - position:,} bytes at offset {offset + position} are not a TRE, although they lie where TREs "
                "should. They are kept as they are."
            )
            damage.append(entry.warning(None, message, CLAUSE))
            position = end
            continue
        tag, length = head[1].decode().rstrip(), int(head[2])
        end = _true_end(data, head.end(), length)
        record = Record(registry.tre_layout(tag), data[head.end() : end])
        entries.append(entry := Entry(record, owner, area, overflow, stated={"CEL": Stated(head[2], end - head.end())}))
        if len(record.data) != length:
            message = (
                f"{tag} at offset {offset + position} says that it has {length:,} bytes, "
                f"but only {len(record.data):,} are there."
            )
            damage.append(entry.error(None, message, CLAUSE))
        position = end
    return entries, damage


def _true_end(data: bytes, start: int, length: int) -> int:
    """Where a TRE ends. One whose length runs past the area, or into the next TRE, must not swallow that one."""
    end = start + length
    if end == len(data) or _HEAD.match(data, end):
        return end
    return min(end, _next_known_tre(data, start))


def _next_known_tre(data: bytes, start: int) -> int:
    tags = b"|".join(tag.encode().ljust(6) for tag in registry.known_tags())
    for head in re.compile(b"(?:" + tags + b")([0-9]{5})").finditer(data, start):
        if head.end() + int(head[1]) <= len(data):
            return head.start()
    return len(data)


def framed_size(entry: Entry) -> int:
    return len(entry.record.data) + (0 if entry.record.layout is STRAY else HEAD_SIZE)


def framed(entry: Entry) -> bytes:
    """A TRE with its tag and length."""
    if entry.record.layout is STRAY:
        return entry.record.data
    length = spelled(entry, "CEL", len(entry.record.data), 5)
    return entry.tag.encode().ljust(6) + length + entry.record.data


def spelled(entry: Entry, name: str, actual: int, width: int) -> bytes:
    """A length or index: as the file had it while its true figure is unchanged, and otherwise that figure."""
    stated = entry.stated.get(name)
    if stated and stated.actual == actual:
        return stated.spelling
    if actual >= 10**width:
        raise FileError(f"{entry.tag} is too large to be written: {name} would be {actual:,}, and has {width} digits")
    return b"%0*d" % (width, actual)


def read_bare(data: bytes) -> Contents:
    """A file of TREs. Line ends and spaces that an editor put between or after them are no fault."""
    entries, damage = split_tres(data, 0)
    harmless = {e.id for e in entries if e.record.layout is STRAY and _LINE_ENDS.fullmatch(e.record.data)}
    trailer = HeldBytes(entries[-1].record.data) if entries and entries[-1].id in harmless else None
    kept = tuple(entry for entry in entries if entry.id not in harmless)
    return Contents(kept, trailer, tuple(finding for finding in damage if finding.entry_id not in harmless))


def bare_bytes(entries: Iterable[Entry]) -> bytes:
    return b"".join(framed(entry) for entry in entries if entry.in_area)
