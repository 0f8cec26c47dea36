"""A file's contents as outlines, and back. A TRE belongs to the last header before it."""

import base64
from collections.abc import Iterable, Iterator
from dataclasses import replace

from geotre_gui.contents import Contents, Entry
from geotre_gui.contents.entry import STRAY, HeldBytes, Stated, unknown_layout
from geotre_gui.contents.headers.areas import AREAS
from geotre_gui.contents.headers.file import SEGMENT_LISTS
from geotre_gui.contents.headers.segments import header_layout
from geotre_gui.contents.marking import marked_like
from geotre_gui.errors import FileError
from geotre_gui.files.text.record_outline import Outline, escaped, line_of, record_of
from geotre_gui.files.tres import looks_like_tres, spelled
from geotre_gui.schema import Layout, Record
from geotre_gui.standards import registry

VERSION = 1
LARGEST_PAYLOAD = 100_000_000
_HEADERS = ["FILE", *(kind.tag for kind in SEGMENT_LISTS)]


def require_version(version: object) -> None:
    if str(version).strip() not in (f"{VERSION}", f"{VERSION}.0"):
        raise FileError(f"it is of format version {version}, and this GeoTRE reads version {VERSION}")


def too_large_for_text(entry: Entry) -> bool:
    return entry.tag != "IMAGE" and entry.payload is not None and entry.payload.size > LARGEST_PAYLOAD


def outlines_of(contents: Contents, *, as_text: bool) -> Iterator[tuple[Entry, Outline]]:
    if contents.is_stream:
        from geotre_gui.files.klv import text

        yield from text.outlines_of(contents, as_text=as_text)
        return
    for entry in contents.entries:
        record = entry.record
        if entry.is_overflow or record.get("DESID") == "STREAMING_FILE_HEADER" or too_large_for_text(entry):
            continue
        outline = Outline(entry.tag, [line_of(cell, as_text=as_text) for cell in record.cells()])
        if entry.in_area and entry.owner is not None and entry.area != AREAS[contents[entry.owner].tag][-1].name:
            outline.attributes["area"] = entry.area
        if "CEL" in entry.stated and int(length := spelled(entry, "CEL", len(record.data), 9)) != len(record.data):
            outline.attributes["length"] = length.decode()
        if record.broken or not record.layout.items:
            outline.attributes["data"] = escaped(record.data)
        if entry.payload is not None and entry.tag != "IMAGE":
            outline.attributes["payload"] = base64.b64encode(entry.payload.read()).decode()
        yield entry, outline


def contents_of(outlines: Iterable[Outline]) -> Contents:
    outlines = list(outlines)
    if any(registry.layout_for(tag, "packet") for tag in {outline.tag.strip().upper() for outline in outlines}):
        from geotre_gui.files.klv import text

        return text.stream_of(outlines)
    groups: list[list[Entry]] = [[]]  # Bare TREs; then each header or DES, with the TREs that follow it.
    old = False
    owner: Entry | None = None
    filling = groups[0]
    for outline in outlines:
        if outline.tag.upper() == "FILE":
            old = any(line.address.name.upper() == "FSDWNG" for line in outline.lines)
        entry = _entry(outline, old)
        if entry.in_area:
            filling.append(_placed(entry, owner, outline.attributes.get("area")))
            continue
        groups.append([entry])
        if entry.tag in AREAS:
            owner, filling = entry, groups[-1]
    bare, *headed = groups
    headed.sort(key=lambda group: _HEADERS.index(group[0].tag if group[0].tag in _HEADERS else "DES"))
    contents = Contents((*bare, *(entry for group in headed for entry in sorted(group, key=_area_order))))
    if not any(entry.record.layout.role == "header" for entry in contents.entries):
        return contents
    if bare or len(contents.tagged("FILE")) > 1:
        raise FileError("it must have one FILE header at most, and each TRE after the header that it belongs to")
    if contents.file_header:
        return contents
    file = marked_like(Record.build(header_layout("FILE", old)), contents.marked_header)
    return contents.with_entries((Entry(file), *contents.entries))


def _entry(outline: Outline, old: bool) -> Entry:
    record = record_of(_layout(outline, old), outline)
    entry = Entry(record)
    length = outline.attributes.get("length", "")
    if len(length) == 5 and length.isascii() and length.isdigit():
        entry = replace(entry, stated={"CEL": Stated(length.encode(), len(record.data))})
    if record.layout.role == "header" and record.broken:
        if record.tag == "FILE":
            raise FileError("its FILE header is broken")
        entry = replace(entry, stated={"sealed": Stated(b"", 0)})
    if "payload" in outline.attributes:
        try:
            entry = replace(entry, payload=HeldBytes(base64.b64decode(outline.attributes["payload"], validate=True)))
        except ValueError:
            raise FileError(f"the payload of {outline.tag} is not base 64") from None
    return entry


def _layout(outline: Outline, old: bool) -> Layout:
    tag = outline.tag.strip()
    if tag.upper() in _HEADERS:
        return header_layout(tag.upper(), old)
    if tag.upper() == STRAY.tag:
        return STRAY
    if layout := registry.layout_for(tag.upper() if outline.lines else tag):
        return layout
    if "data" not in outline.attributes or not looks_like_tres(f"{tag:6}00000".encode()) or len(tag) > 6:
        raise FileError(f"{tag!r} is not a record that GeoTRE knows, and its bytes are not given")
    return unknown_layout(tag)


def _placed(entry: Entry, owner: Entry | None, area: str | None) -> Entry:
    if owner is None:
        return entry
    names = [kind.name for kind in AREAS[owner.tag]]
    if area and area.upper() not in names:
        raise FileError(f"{entry.tag} cannot lie in {area}: {owner.tag} has {' and '.join(names)}")
    return replace(entry, owner=owner.id, area=area.upper() if area else names[-1])


def _area_order(entry: Entry) -> int:
    return 0 if not entry.in_area else 1 if entry.area.startswith("UD") else 2
