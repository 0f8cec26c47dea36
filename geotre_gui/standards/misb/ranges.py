"""One edit for many packets. Values that keep their lengths are written in bulk."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from geotre_gui.errors import FieldError
from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.schema.units import parse_quantity
from geotre_gui.standards.misb import flight
from geotre_gui.standards.misb.block import Ints, distinct
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.kinds import Imapb, Mapped, Oid, Packed, Whole, number_of
from geotre_gui.standards.misb.layouts import st1107
from geotre_gui.standards.misb.packet import Packet
from geotre_gui.standards.misb.position import GEODETIC
from geotre_gui.standards.misb.quantities import Quantity
from geotre_gui.standards.misb.stream import Stream

Progress = Callable[[int, int], None]
_REPORT_EVERY = 512
_EXACT = 2.0**53


class Operation(Enum):
    SET = "Set to"
    ADD = "Add"
    MULTIPLY = "Multiply by"
    REMOVE = "Remove the item"


class Edited(NamedTuple):
    stream: Stream
    packets: int
    damaged: int
    """Packets with a wrong checksum. They are left alone, since an edit would make them look sound."""


def edit_range(
    stream: Stream,
    positions: Ints,
    quantity: Quantity,
    operation: Operation,
    text: str = "",
    progress: Progress = lambda done, total: None,
) -> Edited:
    """`text` is as typed into a form. If one packet cannot take the edit, a FieldError names it and none does."""
    family, tag = quantity.family, quantity.tag
    positions = np.intersect1d(positions, stream.positions(family))
    damaged = int(stream.unsound[positions].sum())
    positions = positions[~stream.unsound[positions]]
    if family.security_tag == tag or not family.time_tag:
        raise FieldError("A security marking is edited in its own packet")
    if operation is Operation.REMOVE:
        if quantity.part is not None:
            raise FieldError(f"{quantity.label} is worked out from the ECEF position; remove those items")
        positions = positions[stream.lengths(family, tag)[positions] >= 0]
        after = _one_by_one(stream, positions, lambda packet, _: packet.without(tag), progress)
    elif operation is Operation.SET and quantity.part is None:
        after = _set(stream, positions, quantity, text, progress)
    else:
        values = quantity.values(stream)
        positions = positions[np.isfinite(values[positions])]
        values = _worked_out(values[positions], quantity, operation, text)
        if quantity.part is None:
            columns = {tag: values / quantity.field.display_scale}
        else:
            places = flight.sensor_places(stream)[:, positions]
            places[quantity.part] = values
            columns = dict(zip(st1107.POSITION, earth.to_ecef(*places).T, strict=True))
        after = _written(stream, family, positions, columns, progress, nearest=True)
    return Edited(after, len(positions), damaged)


def _worked_out(values: Floats, quantity: Quantity, operation: Operation, text: str) -> Floats:
    kind = quantity.field.kind
    if not isinstance(kind, Packed):
        raise FieldError(f"{quantity.label} is text, so it can only be set or removed")
    number = number_of(parse_quantity(text.strip(), "" if operation is Operation.MULTIPLY else quantity.unit))
    if not math.isfinite(number):
        raise FieldError(f"{text} is not a finite number")
    with np.errstate(over="ignore"):
        values = values * number if operation is Operation.MULTIPLY else values * (operation is Operation.ADD) + number
    if not np.isfinite(values).all():
        raise FieldError(f"{text} is too large")
    if quantity.part is not None:
        limit = GEODETIC[quantity.part].limit
        if quantity.part != 1 and (np.abs(values) > limit).any():
            raise FieldError(f"{quantity.label} must stay within ±{limit:g}")
    elif isinstance(kind, Imapb | Mapped) and quantity.unit in ("°", "°E"):
        low, high = (end * quantity.field.display_scale for end in (kind.low, kind.high))
        if high - low == 360:
            values = (values - low) % 360 + low
    return np.rint(values) if isinstance(kind, Whole | Oid) else values


def _set(stream: Stream, positions: Ints, quantity: Quantity, text: str, progress: Progress) -> Stream:
    family, tag, field = quantity.family, quantity.tag, quantity.field
    lengths, rest = stream.lengths(family, tag), positions[:0]
    raws = {width: field.displayed.encode(text, max(width, 0)) for width in distinct(lengths[positions])}
    for width, raw in raws.items():
        alike, value = positions[lengths[positions] == width], field.decode(raw)
        if len(raw) == width and isinstance(value, int | float) and abs(value) < _EXACT:
            stream = _written(stream, family, alike, {tag: np.full(len(alike), float(value))}, progress)
        else:
            rest = np.append(rest, alike)
    return _one_by_one(stream, rest, lambda packet, position: packet.updated({tag: raws[lengths[position]]}), progress)


def _written(
    stream: Stream,
    family: PacketFamily,
    positions: Ints,
    columns: Mapping[int, Floats],
    progress: Progress,
    nearest: bool = False,
) -> Stream:
    """With `nearest`, values go to the nearest code, so that adding and taking away again changes nothing."""
    full = {tag: np.full(stream.size, np.nan) for tag in columns}
    fits = np.ones(len(positions), bool)
    for tag, values in columns.items():
        field, lengths = family.field(tag), stream.lengths(family, tag)[positions]
        for width in distinct(lengths):
            alike = lengths == width
            places, numbers = positions[alike], values[alike]
            for extreme in (np.argmin(numbers), np.argmax(numbers)):
                try:
                    raw = field.encode(float(numbers[extreme]), width)
                except FieldError as error:
                    raise FieldError(f"{field.label} in packet {places[extreme] + 1:,}: {error}") from None
                fits[alike] &= len(raw) == width and abs(numbers[extreme]) < _EXACT
            if isinstance(kind := field.kind, Imapb):
                numbers = np.clip(numbers + nearest * kind.step(width) / 2, kind.low, kind.high)
            full[tag][places] = numbers
    bulk = np.zeros(stream.size, bool)
    bulk[positions[fits]] = True
    blocks = []
    for first, block in zip(stream.firsts, stream.blocks, strict=False):
        span = slice(first, first + len(block))
        given = {tag: np.where(bulk[span], values[span], np.nan) for tag, values in full.items()}
        blocks.append(block.written(family, given) if bulk[span].any() else block)
        progress(span.stop, stream.size)

    def grown(packet: Packet, position: int) -> Packet:
        return packet.updated({tag: float(values[position]) for tag, values in full.items()})

    return _one_by_one(replace(stream, blocks=tuple(blocks)), positions[~fits], grown, progress)


def _one_by_one(stream: Stream, positions: Ints, edit: Callable[[Packet, int], Packet], progress: Progress) -> Stream:
    packets = {}
    for done, position in enumerate(positions.tolist()):
        try:
            packets[position] = edit(stream.packet(position), position).data
        except FieldError as error:
            raise FieldError(f"Packet {position + 1:,}: {error}") from None
        if done % _REPORT_EVERY == 0:
            progress(done, len(positions))
    return stream.with_packets(packets) if packets else stream
