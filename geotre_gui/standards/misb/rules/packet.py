"""What can be wrong within one packet: its checksum, its values, their order, its packs and its transformations."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from operator import methodcaller
from typing import Any

import numpy as np

from geotre_gui.errors import FieldError
from geotre_gui.schema import Address, Cell
from geotre_gui.schema.check import Problem, Repair, Severity
from geotre_gui.schema.fields import with_unit
from geotre_gui.standards.misb import sdcc, wire
from geotre_gui.standards.misb.families import OTHER, PHOTOGRAMMETRIC, ST0601, ST1107
from geotre_gui.standards.misb.fields import ItemField
from geotre_gui.standards.misb.kinds import Ieee, Imapb, Packed
from geotre_gui.standards.misb.layouts import nested, st1107
from geotre_gui.standards.misb.packet import Packet
from geotre_gui.standards.misb.reading import Pack, Transform, plane_map
from geotre_gui.standards.misb.rules.gather import at

KLV_CLAUSE = "ST 0801.5-01; ST 0107.5"
UNCONFIRMED = "ST 1107, unconfirmed"
_PACK_CLAUSE = f"ST 0801.5-14; {sdcc.CLAUSE}"


def check(packet: Packet) -> Iterator[Problem]:
    if packet.layout is OTHER:
        message = f"The key {packet.data[: wire.KEY_SIZE].hex('.').upper()} is not known. The packet is kept as it is."
        yield Problem(None, message, KLV_CLAUSE, severity="note")
        return
    for rule in (
        items_fill_the_packet,
        checksum_is_true,
        values_are_legal,
        items_come_once,
        required_items_are_there,
        packs_match_their_members,
        transformations_can_be_applied,
    ):
        yield from rule(packet)


def _repair(label: str, edit: Callable[[Any], Packet]) -> Repair:
    return Repair(label, edit)


def items_fill_the_packet(packet: Packet) -> Iterator[Problem]:
    """A packet is made of whole items, with tags and lengths in their shortest form."""
    _, items, rest = packet.parts
    if rest:
        message = f"The packet's last {len(rest)} bytes are no whole item, so a length before them is probably wrong."
        yield Problem(Address("UNREAD"), message, KLV_CLAUSE, _repair("Remove them", Packet.sealed))
    shortest = [wire.Item(item.tag, item.value) for item in items]
    if packet.layout.key and wire.join_items(shortest) != wire.join_items(items):
        message = "A tag or a length is not written in the fewest bytes."
        repair = _repair("Shorten them", lambda p: p.with_items(wire.Item(item.tag, item.value) for item in p.items))
        yield Problem(None, message, KLV_CLAUSE, repair, "warning")


def checksum_is_true(packet: Packet) -> Iterator[Problem]:
    """A packet ends with the checksum of its bytes."""
    family, items = packet.layout, packet.items
    if not (checksum := family.checksum):
        return
    address, label = at(packet, checksum.tag), family.field(checksum.tag).label
    clause = "ST 1107, CRC-16-CCITT" if family is ST1107 else family.clause
    stored, computed = packet.data[-2:], checksum.compute(packet.data[:-2]).to_bytes(2)
    if not packet.parts[2] and not (items and items[-1].tag == checksum.tag and len(items[-1].value) == 2):
        message = f"The packet does not end with its two-byte {label} (tag {checksum.tag}), so readers will discard it."
        yield Problem(address, message, clause, _repair(f"End it with a {label}", Packet.sealed))
    elif stored != computed:
        message = f"The {label} is {stored.hex().upper()}, but the packet's bytes give {computed.hex().upper()}."
        # Damage to a value changes many bits of a CRC, but may change only one of a plain sum.
        if (int.from_bytes(stored) ^ int.from_bytes(computed)).bit_count() == 1 and family is ST1107:
            message += " They differ in one bit, so the damage is probably in the CRC itself."
        else:
            message += " It was damaged or wrongly written, so any of its values may be wrong."
        repair = None if packet.parts[2] else _repair(f"Accept the values and correct the {label}", Packet.sealed)
        yield Problem(address, message, clause, repair)


def values_are_legal(packet: Packet) -> Iterator[Problem]:
    """Each item has a length that can be read, and a number within its range."""
    for cell in packet.cells():
        field = cell.declared
        if isinstance(field, ItemField) and isinstance(field.kind, Packed) and (found := _complaint(field, cell)):
            severity, complaint, clause = found
            section = packet.layout.declared[field.name][0].sections[0]
            clause = clause or field.clause or section.clause or packet.layout.clause
            yield Problem(cell.address, f"{field.label} {complaint}.", clause, severity=severity)


def _complaint(field: ItemField, cell: Cell) -> tuple[Severity, str, str] | None:
    raw, kind = cell.raw, field.kind
    if not raw:
        return None
    own_clause = "ST 0801.5-02" if isinstance(kind, Ieee) else "ST 1201.5, 7" if isinstance(kind, Imapb) else ""
    if fault := kind.fault(raw):
        return "error", fault, own_clause
    if isinstance(kind, Imapb) and (special := kind.special(raw)):
        return "warning", f"holds the code for “{special}” in place of a value", own_clause
    if (value := field.decode(raw)) is None or not math.isfinite(value):
        return ("warning", "is not a finite number", own_clause) if isinstance(kind, Ieee) else None
    if field.choices and value not in field.choices:
        return "error", f"is {value}; it must be one of {field.allowed()}", ""
    if (legal := field.legal(len(raw))) and not legal.holds(value):
        shown = field.displayed
        number = with_unit(f"{shown.decode(raw):.10g}".replace("-", "−", 1), shown.unit)
        return "error", f"is {number}; the allowed range is {shown.allowed()}", ""
    return None


def items_come_once(packet: Packet) -> Iterator[Problem]:
    """An item comes once, a packet has one focal length, and ST 0601's time stamp comes first."""
    family, tags = packet.layout, [item.tag for item in packet.items]
    if family is ST0601 and family.time_tag in tags[1:]:
        repair = _repair("Move it to the front", lambda p: p.with_items(sorted(p.items, key=lambda i: i.tag != 2)))
        yield Problem(at(packet, 2), "The time stamp must be the packet's first item.", family.clause, repair)
    members = {member.tag for pack in packet.packs for member in pack.members if member}
    for tag, count in Counter(tags).items():
        if count > 1 and tag in family.by_tag and not family.repeats(tag) and not (family is ST0601 and tag in members):
            message = f"{family.field(tag).label} comes {count} times, and should come once. The first is used."
            yield Problem(at(packet, tag), message, KLV_CLAUSE, severity="warning")
    if family is ST1107 and st1107.FOCAL in tags and st1107.LONG_FOCAL in tags:
        message = "The packet has both focal lengths (tags 21 and 47), and should have one. The extended one is used."
        repair = _repair("Remove the short one", lambda p: p.without(st1107.FOCAL))
        yield Problem(at(packet, st1107.FOCAL), message, UNCONFIRMED, repair, "warning")


def required_items_are_there(packet: Packet) -> Iterator[Problem]:
    """A packet has its mandatory items, and ST 0801 items come with a covariance pack."""
    family = packet.layout
    if family in PHOTOGRAMMETRIC and not packet.packs:
        message = "The packet has no covariance pack. ST 0801 wants its items to come with their uncertainty."
        yield Problem(at(packet, st1107.PACK, 1), message, "ST 0801.5-13", severity="warning")
    for tag, field in family.by_tag.items() if family.key else ():
        if field.required and not packet.raw(tag):
            message = f"{field.label} (tag {tag}) is missing, and every packet should have it."
            if family.unconfirmed:
                yield Problem(at(packet, tag), message, UNCONFIRMED, severity="warning")
            else:
                yield Problem(at(packet, tag), message, family.clause)
    if family is ST1107 and (lacking := [t for t in (st1107.POINT_Y, st1107.POINT_X) if packet.raw(t) is None]):
        message = "The principal point is missing, and is taken to be the image's centre. Some readers require it."
        repair = _repair("Add it as zero", lambda p: p.updated({t: 0 for t in lacking if p.raw(t) is None}))
        yield Problem(at(packet, lacking[0]), message, UNCONFIRMED, repair, "warning")


def packs_match_their_members(packet: Packet) -> Iterator[Problem]:
    """A covariance pack follows as many items as it has members, and its correlations are possible."""
    family, covered = packet.layout, set[ItemField | None]()
    for number, pack in enumerate(packet.packs, 1):
        address, title = at(packet, family.pack_tag or 0, number), f"Covariance pack {number}"
        removal = _repair("Remove the pack", methodcaller("without", address))
        # ST 0601 lets items that are not decoded here be members, and so may a later ST 1107.
        foreign = any(member and member.tag not in family.by_tag for member in pack.members)
        for severity, complaint in _pack_complaints(pack, "note" if family is ST0601 and foreign else "warning"):
            yield Problem(address, f"{title} {complaint}.", _PACK_CLAUSE, None if pack.usable else removal, severity)
        if family is ST1107 and pack.form and pack.form.mode == 1:
            yield Problem(
                address, f"{title} uses mode 1, and some readers take only mode 2.", UNCONFIRMED, None, "warning"
            )
        if family is not ST0601 and pack.usable and covered & set(pack.members):
            yield Problem(address, f"{title} has a member of an earlier pack.", _PACK_CLAUSE, None, "warning")
        covered |= set(pack.members)


def _pack_complaints(pack: Pack, unfit_severity: Severity) -> Iterator[tuple[Severity, str]]:
    try:
        form = sdcc.read_form(pack.raw)
    except FieldError as error:
        yield "error", str(error)
        return
    if None in pack.members:
        yield "error", f"has {form.size} members, but only {pack.place} items come before it"
    elif unfit := [member for member in pack.members if member and member.sigma is None]:
        names = ", ".join(member.label for member in unfit)
        yield (
            unfit_severity,
            f"covers the {form.size} items before it, and {names} can have no uncertainty; it is not used",
        )
    elif not pack.usable:
        yield "error", "has the same item among its members twice"
    elif (
        form.sigma_mapped and form.sigma_length and (bare := [m for m in pack.members if m and not form.sigma_kind(m)])
    ):
        yield unfit_severity, f"packs its sigmas as IMAPB, and no range is known for that of {bare[0].label}"
    if form.needlessly_sparse and form.sent:
        yield "error", "is marked sparse, but leaves no correlation out"
    correlations = pack.values()[1]
    if (np.abs(correlations) <= 1).all() and sdcc.impossible(form, correlations):
        yield "error", "has correlations that contradict one another: their matrix is not positive semi-definite"


def transformations_can_be_applied(packet: Packet) -> Iterator[Problem]:
    """A packet has at most one transformation of each type, and each can be undone."""
    kinds = [transform.type for transform in packet.transforms]
    for number, transform in enumerate(packet.transforms, 1):
        complaints = list(_transform_complaints(transform))
        if transform.type and transform.type in kinds[: number - 1]:
            complaints.append(("warning", "is the second of its type, and is not applied"))
        if number == 5:
            complaints.append(("warning", "is one more than the four that a packet may have"))
        for severity, complaint in complaints:
            address = at(packet, st1107.TRANSFORM, number)
            yield Problem(address, f"Transformation {number} {complaint}.", "ST 1202, unconfirmed", severity=severity)


def _transform_complaints(transform: Transform) -> Iterator[tuple[Severity, str]]:
    if transform.rest:
        yield "error", f"ends in {len(transform.rest)} bytes that are no whole item"
    if all(item.tag != nested.VERSION_TAG for item in transform.items):
        yield "warning", "has no document version (tag 10)"
    if transform.type == 0:
        yield "warning", "has no defined type, so it is not applied"
    if np.isfinite(transform.coefficients).all() and np.linalg.det(plane_map(transform.coefficients).matrix) == 0:
        yield (
            "warning",
            "flattens the image to a line, so it cannot be undone; all zeros, not A = E = 1, change nothing",
        )
    for pack in transform.packs:
        for severity, complaint in _pack_complaints(pack, "warning"):
            yield severity, f"has a covariance pack that {complaint}"
