"""Reads a NITF file's headers and records. Whatever is odd is reported and kept, so that it can be written back."""

import re
from dataclasses import dataclass, replace

from geotre_gui.contents import Contents, Entry, Finding
from geotre_gui.contents.entry import Stated
from geotre_gui.contents.headers.areas import AREAS
from geotre_gui.contents.headers.common import CLAUSE
from geotre_gui.contents.headers.file import SEGMENT_LISTS, SegmentList
from geotre_gui.contents.headers.segments import OVERFLOW_IDS, header_layout
from geotre_gui.errors import FileError
from geotre_gui.files.source import Readable
from geotre_gui.files.tres import split_tres
from geotre_gui.schema import Record
from geotre_gui.schema.kinds import visible
from geotre_gui.schema.writer import LARGEST_RECORD
from geotre_gui.standards import registry

LARGEST_OVERFLOW = 1_000_000_000
_LARGEST_HEADER = 999_999
_LARGEST_HELD = 100_000
_VERSIONS = {b"NITF02.10": False, b"NSIF01.00": False, b"NSIF01.01": False, b"NITF02.00": True}
_STREAM_START, _STREAM_END = b"\x0a\x6e\x1d\x97", b"\x0e\xca\x14\xbf"


def looks_like_nitf(start: bytes) -> bool:
    return bool(re.match(rb"(NITF|NSIF)[0-9]", start))


def read_nitf(source: Readable) -> Contents:
    version = source.read(0, 9)
    if version not in _VERSIONS:
        raise FileError(f"{source.path.name} is {visible(version)}; GeoTRE reads NITF 2.0, NITF 2.1 and NSIF 1.0")
    return _NitfReader(source, old=_VERSIONS[version]).read()


@dataclass
class _Slot:
    """A segment as the file header lists it."""

    kind: SegmentList
    header_spelling: bytes
    data_spelling: bytes
    header_size: int
    data_size: int


class _NitfReader:
    def __init__(self, source: Readable, old: bool) -> None:
        self.source, self.old = source, old
        self.headers: list[Entry] = []
        self.tres: list[Entry] = []
        self.damage: list[Finding] = []

    def read(self) -> Contents:
        start = self.source.read(0, _LARGEST_HEADER)
        true_start = self._streamed_header()
        true_start += start[len(true_start) :]
        record = Record(header_layout("FILE", self.old), true_start)
        if record.incomplete:
            raise FileError(f"{self.source.path.name} has a broken file header: {record.problems[-1].message}")
        position = self._header_length(record)
        file = self._header("FILE", true_start[:position], 0)
        streamed = (start[:position], true_start[:position]) if start[:position] != true_start[:position] else None
        position = min(position, self.source.size)
        stated = {"HL": Stated(record.find("HL").raw, position)}
        slots = self._slots(record, position)
        wanted = position + sum(slot.header_size + slot.data_size for slot in slots)
        for slot in slots:
            self._segment(slot, position)
            position = min(position + slot.header_size + slot.data_size, self.source.size)
        stated["FL"] = Stated(record.find("FL").raw, position)
        self.headers.insert(0, file := replace(file, stated={**file.stated, **stated}))
        self._check_length(file, wanted)
        self._read_overflows()
        trailer = self.source.extent(position, self.source.size) if position < self.source.size else None
        return Contents(self._in_order(), trailer, tuple(self.damage), streamed)

    def _streamed_header(self) -> bytes:
        """A writer that did not know its lengths at first puts the true header at the end (2500C, 5.2.1)."""
        end = self.source.read(max(0, self.source.size - 11), 11)
        if end[:4] != _STREAM_END or not end[4:].isdigit() or int(end[4:]) + 22 > self.source.size:
            return b""
        copy = self.source.read(self.source.size - 15 - int(end[4:]), int(end[4:]) + 4)
        return copy[4:] if copy.startswith(_STREAM_START) else b""

    def _header_length(self, record: Record) -> int:
        """HL, unless it is too short to be true; then the header ends with its areas."""
        end = record.reading.end
        for _ in AREAS["FILE"]:
            length = record.data[end : end + 5]
            end += 5 + (int(length) if length.isdigit() else 0)
        stated = record.get("HL")
        if stated is not None and record.reading.end + 10 <= stated < _LARGEST_HEADER:
            return stated
        self.damage.append(Finding("error", f"The header length is not that of the header, {end}.", CLAUSE, "FILE.HL"))
        return end

    def _slots(self, record: Record, position: int) -> list[_Slot]:
        slots = []
        for kind in SEGMENT_LISTS:
            for row in range(1, record.size(kind.header) + 1):
                header, data = record.find(f"{kind.header}[{row}]"), record.find(f"{kind.data}[{row}]")
                if (
                    not isinstance(header.value, int)
                    or not isinstance(data.value, int)
                    or min(header.value, data.value) < 0
                ):
                    raise FileError(
                        f"{self.source.path.name} has a broken file header: the lengths of {kind.noun} segment {row} "
                        f"are “{header.text}” and “{data.text}”"
                    )
                slots.append(_Slot(kind, header.raw, data.raw, header.value, data.value))
        spare = self.source.size - position - sum(slot.header_size + slot.data_size for slot in slots)
        unknown = [slot for slot in slots if not slot.data_spelling.strip(b"9")]
        if len(unknown) == 1 and spare < 0:  # Nines stand for a length that was not known: it takes what is left.
            unknown[0].data_size = max(0, unknown[0].data_size + spare)
        return slots

    def _segment(self, slot: _Slot, position: int) -> None:
        subheader = self.source.read(position, slot.header_size)
        start = position + slot.header_size
        # Small data is held, so that the records can be rescued whole if the file is overwritten.
        hold = slot.kind.tag != "IMAGE" and min(slot.data_size, self.source.size - start) <= _LARGEST_HELD
        payload = self.source.extent(start, slot.data_size, hold=hold)
        stated = {
            "header": Stated(slot.header_spelling, len(subheader)),
            "data": Stated(slot.data_spelling, payload.size),
        }
        if (len(subheader), payload.size) != (slot.header_size, slot.data_size):
            stated["cut"] = Stated(b"", payload.size)
        des_id = subheader[2:27].decode("latin-1").rstrip() if slot.kind.tag == "DES" and not self.old else ""
        layout = registry.layout_for(des_id, "des")
        if layout and payload.size <= LARGEST_RECORD:
            record = Record(layout, subheader + payload.read())
            stated["DESSHL"] = Stated(b"", record.get("DESSHL") or 0)
            self.headers.append(Entry(record, stated=stated))
        else:
            entry = self._header(slot.kind.tag, subheader, position)
            self.headers.append(replace(entry, payload=payload, stated={**entry.stated, **stated}))

    def _header(self, tag: str, data: bytes, offset: int) -> Entry:
        """A header's fields, then the TREs of its areas."""
        record = Record(header_layout(tag, self.old), data)
        if record.incomplete:
            return Entry(record, stated={"sealed": Stated(b"", 0)})
        entry, position, stated = Entry(record.trimmed()), record.reading.end, {}
        for area in AREAS.get(tag, ()):
            length = data[position : position + 5]
            if len(length) < 5 or not length.isdigit():
                message = (
                    f"The length of its {area.title} is “{length.decode('latin-1')}”, so its TREs cannot be found."
                )
                self.damage.append(entry.error(None, message, CLAUSE))
                stated["sealed"] = Stated(b"", 0)
                break
            body = data[position + 5 : position + 5 + int(length)]
            if len(body) != int(length):
                message = f"Its {area.title} says that it has {int(length)} bytes, but only {len(body)} are there."
                self.damage.append(entry.error(None, message, CLAUSE))
            stated[area.name] = Stated(length, len(body))
            stated[f"{area.name} overflow"] = Stated(body[:3], 0)
            self._add_tres(body[3:], offset + position + 8, entry.id, area.name)
            position += 5 + len(body)
        if position < len(data) and "sealed" not in stated:
            message = f"{len(data) - position} bytes follow the last field of this header. They are kept as they are."
            self.damage.append(entry.warning(None, message, CLAUSE))
        return replace(entry, stated=stated, tail=data[position:])

    def _add_tres(self, data: bytes, offset: int, owner: int, area: str, overflow: int | None = None) -> None:
        entries, damage = split_tres(data, offset, owner, area, overflow)
        self.tres += entries
        self.damage += damage

    def _read_overflows(self) -> None:
        extensions = [place for place, e in enumerate(self.headers) if e.tag == "DES" or e.record.layout.role == "des"]
        for number, place in enumerate(extensions, 1):
            des = self.headers[place]
            if des.record.get("DESID") not in OVERFLOW_IDS or des.payload is None or des.record.broken:
                continue
            area = (des.record.get("DESOFLW") or "").strip()
            owner_place = self._overflow_owner(area, des.record.get("DESITEM"), number)
            if owner_place is None or des.payload.size > LARGEST_OVERFLOW:
                message = "This overflow DES names no header in the file, so its TREs are kept but not read."
                self.damage.append(des.error("DESITEM", message, CLAUSE))
                continue
            owner = self.headers[owner_place]
            pointer = owner.stated[f"{area} overflow"]
            if not pointer.actual:
                if pointer.spelling != b"%03d" % number:
                    message = f"DES {number} continues its {area} area, but the area does not point to it."
                    self.damage.append(owner.warning(None, message, CLAUSE))
                stated = {**owner.stated, f"{area} overflow": pointer._replace(actual=number)}
                self.headers[owner_place] = replace(owner, stated=stated)
            self._add_tres(des.payload.read(), getattr(des.payload, "offset", 0), owner.id, area, des.id)
            self.headers[place] = replace(des, owner=owner.id, area=area, payload=None)
        for header in self.headers:
            for name, pointer in header.stated.items():
                if name.endswith("overflow") and pointer.spelling.strip(b"0 ") and not pointer.actual:
                    index = pointer.spelling.decode("latin-1")
                    message = f"Its {name} index is “{index}”, which is no overflow DES of its own."
                    self.damage.append(header.warning(None, message, CLAUSE))

    def _overflow_owner(self, area: str, item: int | None, number: int) -> int | None:
        """The header that a DES names, or failing that the one that points to it."""
        places = [place for place, entry in enumerate(self.headers) if area in entry.stated and area.isupper()]
        places = [place for place in places if f"{area} overflow" in self.headers[place].stated]
        if places and self.headers[places[0]].tag == "FILE":
            return places[0]
        of_its_kind = [place for place, e in enumerate(self.headers) if places and e.tag == self.headers[places[0]].tag]
        if item and 0 < item <= len(of_its_kind) and of_its_kind[item - 1] in places:
            return of_its_kind[item - 1]
        pointing = (p for p in places if self.headers[p].stated[f"{area} overflow"].spelling == b"%03d" % number)
        return next(pointing, None)

    def _check_length(self, file: Entry, wanted: int) -> None:
        size = self.source.size
        if wanted > size:
            message = f"The file is cut short: it has {size:,} bytes of {wanted:,}. What is there can be used."
            self.damage.append(file.error("FL", message, CLAUSE))
        elif wanted < size:
            message = f"{size - wanted:,} bytes follow the last segment. They are kept as they are."
            self.damage.append(file.warning("FL", message, CLAUSE))
        elif file.record.get("FL") not in (size, 10**12 - 1):
            message = f"The header gives the file's length as {file.record.find('FL').text}, but it has {size} bytes."
            self.damage.append(file.warning("FL", message, CLAUSE))

    def _in_order(self) -> tuple[Entry, ...]:
        by_area: dict[tuple[int | None, str], list[Entry]] = {}
        for entry in self.tres:
            by_area.setdefault((entry.owner, entry.area), []).append(entry)
        ordered = []
        for header in self.headers:
            ordered.append(header)
            ordered += [tre for area in AREAS.get(header.tag, ()) for tre in by_area.get((header.id, area.name), [])]
        return tuple(ordered)
