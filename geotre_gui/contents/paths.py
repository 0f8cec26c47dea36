"""Field paths as users write them: `TAG[#n].FIELD[i][j]`."""

import re
from itertools import islice

from geotre_gui.contents.contents import Contents
from geotre_gui.contents.entry import Entry
from geotre_gui.errors import FieldError
from geotre_gui.schema import Address

_PATH = re.compile(r"\s*([^#.]+?)\s*(?:#\s*([0-9]{1,9}))?\s*(?:\.(.*))?", re.DOTALL)


def split_path(path: str) -> tuple[str, int, str]:
    """The tag, the record's number, and the field, which is empty in a path to a whole record."""
    match = _PATH.fullmatch(path)
    if not match:
        raise FieldError(f"{path!r} is not a path; write TAG.FIELD, as in SENSRB.FOCAL_LENGTH")
    return match[1].upper(), int(match[2] or 1), (match[3] or "").strip()


def locate(contents: Contents, path: str) -> tuple[Entry, Address | None]:
    """The record that a path names, and the address within it, if it names a field."""
    tag, number, field = split_path(path)
    entry = contents.nth(tag, number)
    if entry is None:
        if count := sum(count for other, count in contents.counts.items() if other.upper() == tag):
            raise FieldError(f"There is no {tag}#{number}; this file has {count}, counted from 1")
        raise FieldError(f"There is no {tag} in this file; it has {', '.join(contents.tags) or 'no records'}")
    return entry, entry.record.layout.resolve(field) if field else None


def locate_field(contents: Contents, path: str) -> tuple[Entry, Address]:
    if "." not in path:
        for entry in contents.entries or islice(contents.every_entry(), 1):
            if (name := path.strip().upper()).partition("[")[0] in entry.record.layout.declared:
                raise FieldError(f"{path!r} lacks its record; write {entry.tag}.{name}")
    entry, address = locate(contents, path)
    if address is None:
        raise FieldError(f"{path!r} names a record; add a field, as in SENSRB.FOCAL_LENGTH")
    return entry, address


def path_of(contents: Contents, entry: Entry, address: Address | None = None) -> str:
    number, layout = contents.number(entry), entry.record.layout
    if address and layout.role == "packet":  # A KLV item is best known by its tag number.
        address = Address(layout.declared[address.name][0].field.index or address.name, address.indices)
    return entry.tag + (f"#{number}" if number > 1 else "") + (f".{address}" if address else "")
