"""NITF headers for records that have no file or no pixels around them."""

import datetime
import math
import struct
from dataclasses import replace

from geotre_gui.contents.contents import Contents
from geotre_gui.contents.entry import Entry, HeldBytes
from geotre_gui.contents.headers.segments import header_layout
from geotre_gui.contents.marking import marked_like
from geotre_gui.schema import Record

_LARGEST_BLOCK = 8192


def in_new_file(contents: Contents, rows: int, cols: int, marking: Record | None = None) -> Contents:
    """Bare records on one image without pixels, marked like the header `marking`, or else like their own DESs."""
    marking = marking or contents.marked_header
    old = bool(marking and any(name.endswith("DWNG") for name in marking.layout.declared))
    now = datetime.datetime.now(datetime.UTC).strftime("%d%H%M%SZ%b%y" if old else "%Y%m%d%H%M%S").upper()
    level = next((level for level, side in ((3, 2048), (5, 8192), (6, 65536)) if max(rows, cols) <= side), 7)
    file = Record.build(header_layout("FILE", old), {"FDT": now, "CLEVEL": level})
    identity = {"IID1": "GeoTRE", "IDATIM": now if old else "-" * 14, "NROWS": rows, "NCOLS": cols}
    image = Entry(marked_like(Record.build(header_layout("IMAGE", old), identity), marking))
    framed = Contents((Entry(marked_like(file, marking)), image))
    for entry in contents.entries:
        if entry.record.layout.role == "stray":
            framed = framed.with_entries((*framed.entries, replace(entry, owner=image.id, area="IXSHD")))
        else:
            framed = framed.added(entry.record, image.id)
    return framed


def with_blank_pixels(image: Entry) -> Entry:
    """An image whose mask says that no block was recorded: valid at any size, in a few bytes."""
    rows, cols = (image.record.get(name) or 1 for name in ("NROWS", "NCOLS"))
    down, across = (math.ceil(side / _LARGEST_BLOCK) for side in (rows, cols))
    block = {"NPPBV": math.ceil(rows / down), "NPPBH": math.ceil(cols / across)}
    if down * across > 10_000:  # The mask would be large, so use the one big block that the format also allows.
        down, across, block = 1, 1, {"NPPBV": rows * (down == 1), "NPPBH": cols * (across == 1)}
    record = image.record.updated({"IC": "NM", "IMODE": "B", "NBPC": down, "NBPR": across, **block})
    blocks = down * across
    mask = struct.pack(">IHHH", 10 + 4 * blocks, 4, 0, 0) + b"\xff" * 4 * blocks
    return replace(image, record=record, payload=HeldBytes(mask))
