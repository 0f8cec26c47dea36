"""Files that between them call for every form, found by trying each switch, choice and count."""

from contextlib import suppress
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from geotre_gui import load
from geotre_gui.contents import Contents, Entry
from geotre_gui.contents.blank import HeldBytes
from geotre_gui.contents.entry import STRAY, unknown_layout
from geotre_gui.contents.headers.file import SEGMENT_LISTS
from geotre_gui.contents.headers.segments import header_layout
from geotre_gui.editing import prepared
from geotre_gui.errors import GeoTREError
from geotre_gui.schema import Cell, Flag, Record, Section
from geotre_gui.schema.tree import Group, Rows, Table
from geotre_gui.standards import registry
from geotre_gui.standards.misb import sdcc, wire
from geotre_gui.standards.misb.choosing import ticks_for
from geotre_gui.standards.misb.families import FAMILIES, OTHER, ST0102
from geotre_gui.standards.misb.layouts import nested
from geotre_gui.standards.misb.packet import Packet
from geotre_gui.standards.misb.stream import Stream
from geotre_gui.ui.session.pages import pages_of
from tests.support.generate import random_record
from tests.support.samples import CASES

_FILES = (
    "sensrb/many-modules.ntf",
    "sensrb/calibration-mm.ntf",
    "sensrb/transform-8.ntf",
    "rsm/adjusted-b-basis.ntf",
    "rsm/chip.ntf",
    "klv/boresight.klv",
    "ordinary/short-neighbour.ntf",
)


_SEGMENTS = [kind.tag for kind in SEGMENT_LISTS]
UNKNOWN = unknown_layout("MYTREA")


class Specimen(NamedTuple):
    contents: Contents
    entry: Entry
    cells: list[Cell]
    """Of the fields that no earlier specimen had."""
    pages: list[str]
    """Those to look at."""


def every_layout():
    headers = [header_layout(tag, old) for tag, old in product(["FILE", *_SEGMENTS], (False, True))]
    known = map(registry.layout_for, registry.known_tags())
    return list(dict.fromkeys([*known, *FAMILIES, *headers, UNKNOWN, STRAY]))


def parts_of(node):
    """Each declared field with one of its cells (of a column, the last), and each section with None."""
    if isinstance(node, Cell):
        return {node.declared: node}
    if isinstance(node, Table):
        return {column.declared: column.cell(node.count) for column in node.columns if node.count}
    found = {node.section: None} if isinstance(node, Group) and node.section else {}
    for child in node.rows if isinstance(node, Rows) else node.nodes:
        found = parts_of(child) | found
    return found


def _parts(record):
    """A field without bytes is not there."""
    return {part: cell for part, cell in parts_of(record.root).items() if cell is None or cell.width}


@cache
def specimens():
    seen, found = {layout: set() for layout in every_layout()}, []

    def note(contents, entry, every_page=False):
        record = entry.record
        had = seen.setdefault(record.layout, set())
        parts = _parts(record)
        fresh = parts.keys() - had
        had |= fresh
        pages = [page.title for page in pages_of(record) if every_page or fresh & parts_of(page.group).keys()]
        if pages:
            cells = sorted(filter(None, map(parts.get, fresh)), key=lambda cell: cell.offset)
            found.append(Specimen(contents, entry, cells, pages))

    def note_record(record, every_page=False):
        contents = _holding(record, seeds)
        note(contents, next(each for each in contents.every_entry() if each.record.data == record.data), every_page)

    seeds = [load(CASES / name).contents for name in _FILES] + [prepared(each.make()) for each in registry.templates()]
    for contents in [*seeds, _every_segment(old=False), _every_segment(old=True)]:
        for entry in contents.images[0].entries if contents.is_stream else contents.entries:
            note(contents, entry)
    for layout in every_layout():
        if layout.role == "packet":
            for packet in _packets(layout):
                note_record(packet, every_page=True)
        elif not layout.items:
            note_record(Record(layout, b"some bytes"), every_page=True)
        elif layout.role != "header":
            starts = [each.entry.record for each in found if each.entry.record.layout is layout]
            for record in _variants([Record.build(layout), *starts], seen[layout]):
                note_record(record)
            note_record(random_record(layout, 1), every_page=True)  # For its long numbers and its many findings.
    for record in _odd_records():
        note_record(record, every_page=True)
    return found


def _holding(record, seeds):
    for contents in seeds:
        if (entry := contents.nth(record.tag, 1)) and not contents.is_stream:
            return contents.with_record(entry.id, record)
    if record.layout.role == "packet":
        return Stream.of_packets([record.data])
    return Contents.of([record])


def _every_segment(old):
    """A NITF file with a segment of each kind, whose headers have all their conditional fields."""
    bands = {"NBANDS": 0, "XBANDS": 10, "NLUTS[1]": 1, "NELUT[1]": 4}
    image = {"NROWS": 8, "NCOLS": 8, "ICORDS": "G", "ICOM": ["A comment"], "IC": "C3", **bands}
    headers = [
        ("FILE", {}),
        ("IMAGE", image),
        ("GRAPHIC", {"NELUT": 2} if old else {}),
        ("LABEL", {}),
        ("TEXT", {}),
        ("DES", {"DESID": "MY_OWN_DES", "DESSHF": b"own"}),
        ("DES", {"DESID": "TRE_OVERFLOW", "DESOFLW": "UDID"}),
        ("RES", {"RESSHF": b"own"}),
    ]
    entries = []
    for tag, values in headers:
        layout = header_layout(tag, old)
        event = {name: "999998" for name in layout.declared if name.endswith("DWNG")}
        entries.append(Entry(Record.build(layout, values | event), payload=HeldBytes(b"data") if entries else None))
    return prepared(Contents(tuple(entries)))


def _odd_records():
    """One with every part switched off, one cut short, and the widest matrix with the longest names."""
    yield (empty := Record.build(registry.layout_for("SENSRB")))
    yield Record(empty.layout, empty.data[:150])
    layout = registry.layout_for("RSMDCA")
    images = {"IIDI": ["An image with a very long name " * 2, "Another"], "NPARI": [36, 36], "NPART": 72}
    yield Record.build(layout, {**images, "DERCOV": np.random.default_rng(1).normal(0, 1e-9, 72 * 73 // 2)})


def _variants(starts, had):
    """Each grows for as long as it can, and what would cost it a part is left to a later one."""
    waiting, tried, had = list(starts), set(), set(had)
    wanted = declared_parts(starts[0].layout)
    while waiting and wanted - had:
        record = waiting.pop()
        own = _parts(record)
        for cell in (cells := list(filter(None, own.values()))):
            for value in _other_values(cell) if cell.declared.name in record.reading.shaping else ():
                with suppress(GeoTREError):
                    other = record.updated({cell.address: value})
                    now = _parts(other)
                    gain = now.keys() - own.keys()
                    if gain and not other.broken and own.keys() <= now.keys():
                        record, own = other, now
                        cells += [now[part] for part in now if part in gain and now[part]]
                    elif gain and not other.broken and (cell.declared.name, value) not in tried:
                        tried.add((cell.declared.name, value))
                        waiting.append(other)
        if not own.keys() <= had:
            had |= own.keys()
            yield record
    if starts[0].layout.role == "des":  # With the bytes that a later edition might add to its subheader.
        yield starts[0].updated({"DESSHF": b"more"})


def declared_parts(layout):
    """Its fields and sections."""
    return {part for group in layout.declared.values() for each in group for part in (each.field, *each.sections)}


def _other_values(cell):
    field = cell.field
    if isinstance(field.kind, Flag):
        return [field.kind.yes, field.kind.no]
    return list(field.choices)[:6] if field.choices else [2] * (field.kind.numeric and not cell.value)


def _packets(family):
    """One with everything that is decoded, and one with everything that is not."""
    if family is OTHER:
        yield Packet(family, bytes.fromhex("060E2B34020B01010E01030399000000") + b"\x03own")
        return
    yield _full_packet(family)
    if family.key:
        first = next(iter(family.by_tag))
        items = [wire.Item(first, b"\1"), wire.Item(first, b"\1"), wire.Item(300, b"own")]
        yield Packet(family, family.join(items + _unreadable_sets(family), b"\x05\x7f"))
    else:
        yield Packet(family, family.join(_unreadable_sets(family)))


def _unreadable_sets(family):
    return [wire.Item(tag, b"\xff") for tag in (family.pack_tag, family.transform_tag) if tag]


def _full_packet(family):
    """With every item ticked, and then every uncertainty."""
    if family is ST0102:
        return Packet.of(family, {tag: "//US" if tag > 1 else 1 for tag in family.by_tag})
    packet = Packet.of(family, {})
    for title in [section.title for section in family.items if isinstance(section, Section)] * 2:
        for ticks in ticks_for(packet, title):
            for row in np.flatnonzero(np.logical_not(ticks.ticked)):
                with suppress(GeoTREError):
                    packet = ticks.toggle(packet, int(row), True)
    absent = [field for tag, field in family.by_tag.items() if not packet.raw(tag) and not family.repeats(tag)]
    packet = packet.updated({field.tag: b"\1\1\1" for field in absent})
    if family.transform_tag:
        inner = [wire.Item(tag, field.encode(0.001, 4)) for tag, field in nested.TRANSFORM_ITEMS.items() if tag < 9]
        inner.append(wire.Item(nested.PACK_TAG, sdcc.pack(np.full(8, 0.125), np.eye(8) * 0.75 + 0.25)))
        packet = packet.updated({f"{family.field(family.transform_tag).name}[1]": wire.join_items(inner)})
    return packet
