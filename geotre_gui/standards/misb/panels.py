"""What a packet's form shows besides its items."""

import math
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from geotre_gui.schema import Address
from geotre_gui.schema.fields import labelled
from geotre_gui.schema.panels import Computed, Grid, Note, Panel
from geotre_gui.standards.misb import security as marking
from geotre_gui.standards.misb.layouts import nested, st1107
from geotre_gui.standards.misb.packet import Packet
from geotre_gui.standards.misb.position import GEODETIC, geodetic, with_geodetic
from geotre_gui.standards.misb.reading import Pack


def position(packet: Packet) -> list[Panel]:
    place = geodetic(packet)

    def cell(row: int, column: int) -> Computed:
        text = f"{place[row]:z.{GEODETIC[row].decimals}f}" if math.isfinite(place[row]) else ""
        return Computed(text, partial(with_geodetic, row))

    return [
        Grid("The same place on the ellipsoid", [f"{label} ({unit})" for label, unit, *_ in GEODETIC], ["Value"], cell)
    ]


def field_of_view(packet: Packet) -> list[Panel]:
    values = packet.numbers_by_tag
    focal, width = values.get(st1107.LONG_FOCAL) or values.get(st1107.FOCAL), values.get(st1107.PIXEL_X, 0)
    sides = width * values.get(st1107.COLUMNS, 0), values.get(st1107.PIXEL_Y, width) * values.get(st1107.ROWS, 0)
    if not (focal and all(sides)):
        return []
    across, down = (2 * math.degrees(math.atan(side / 2 / focal)) for side in sides)
    return [Note("Field of view", f"{across:.4g}° across and {down:.4g}° down, without distortion.")]


def security(packet: Packet) -> list[Panel]:
    raw = packet.raw(packet.layout.security_tag or 0)
    return [Note("Marking", marking.banner([raw]))] if raw else [Note("", "This packet carries no marking.")]


def _matrix(title: str, number: int, pack: Pack, parts: tuple[Any, ...]) -> Grid:
    """Sigmas in the first column, and the correlations beside them."""
    members, (*_, sigma, correlation) = pack.members, parts
    pairs = {pair: place for place, pair in enumerate(combinations(range(len(members)), 2), 1)}

    def cell(row: int, column: int) -> Address | Computed:
        if column == 0:
            return Address(sigma.name, (number, row + 1))
        place = pairs.get((min(row, column - 1), max(row, column - 1)))
        return Address(correlation.name, (number, place)) if place else Computed("1")

    labels = [member.label if member else "No item" for member in members]
    units = [member.displayed.unit_text.rstrip("NE") if member else "" for member in members]
    rows = list(map(labelled, labels, units))
    heat = np.where(np.eye(len(members)), np.nan, np.clip(pack.values()[1], -1, 1))
    heat = np.hstack([np.full((len(members), 1), np.nan), heat])
    return Grid(title, rows, ["Sigma", *labels], cell, heat, covers=frozenset(part.name for part in parts))


def uncertainty(packet: Packet) -> list[Panel]:
    packs = [(number, pack) for number, pack in enumerate(packet.packs, 1) if pack.has_members]
    return [_matrix(f"Pack {n}: sigmas and correlations", n, pack, nested.PACK_PARTS) for n, pack in packs]


def transformations(packet: Packet) -> list[Panel]:
    packs = [(n, pack) for n, each in enumerate(packet.transforms, 1) for pack in each.packs[:1] if pack.has_members]
    matrices = [
        _matrix(f"Transformation {n}: sigmas and correlations", n, p, nested.TRANSFORM_PACK_PARTS) for n, p in packs
    ]
    return [_coefficients(packet), *matrices] if packet.transforms else []


def _coefficients(packet: Packet) -> Grid:
    """A column for each transformation. Typing over an absent coefficient adds it."""
    fields = list(nested.TRANSFORM_ITEMS.values())

    def cell(row: int, column: int) -> Address | Computed:
        address = Address(fields[row].name, (column + 1,))
        if packet.cell(address.name, *address.indices):
            return address
        return Computed("0", lambda record, text: record.updated({address: text}))

    columns = [f"Transformation {number}" for number in range(1, len(packet.transforms) + 1)]
    return Grid(
        "Coefficients",
        [labelled(field.label, field.unit_text) for field in fields],
        columns,
        cell,
        covers=frozenset(f.name for f in fields),
    )
