"""What can be followed through a stream, in a table or a plot: its items, and the position on the ellipsoid."""

import math
from dataclasses import dataclass

import numpy as np

from geotre_gui.geometry.earth import Floats
from geotre_gui.schema import Address, Bytes
from geotre_gui.schema.memory import remembered
from geotre_gui.standards.misb import clock, flight
from geotre_gui.standards.misb.block import Ints
from geotre_gui.standards.misb.families import PHOTOGRAMMETRIC
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.fields import ItemField
from geotre_gui.standards.misb.layouts import st1107
from geotre_gui.standards.misb.packet import Packet
from geotre_gui.standards.misb.position import GEODETIC, geodetic
from geotre_gui.standards.misb.stream import Stream

_DECIMALS = {"°N": 7, "°E": 7, "°": 4, "°/s": 3, "m": 2, "m/s": 2, "mm": 5}
_SHORT_LABELS = {"Height above ellipsoid": "Height", "Height above sea level": "MSL height"}
_USUAL_STEP, _LONGEST_STEP = 1 / 30, 2.0
"""Seconds of play from one packet to the next: where their stamps do not say, and at most."""


@dataclass(frozen=True)
class Quantity:
    """Its values are in the unit of the forms."""

    family: PacketFamily
    tag: int
    part: int | None = None
    """0, 1 or 2 if it is the latitude, longitude or height that the ECEF position gives."""

    @property
    def field(self) -> ItemField:
        return self.family.field(self.tag)

    @property
    def address(self) -> Address:
        return Address(self.field.name)

    @property
    def label(self) -> str:
        return self.field.label if self.part is None else GEODETIC[self.part].label

    @property
    def unit(self) -> str:
        return self.field.displayed.unit if self.part is None else GEODETIC[self.part].unit

    @property
    def is_time(self) -> bool:
        return self.tag == self.family.time_tag

    @property
    def heading(self) -> str:
        label = _SHORT_LABELS.get(self.label, self.label)
        return f"{label} ({self.unit})" if self.unit else label

    def values(self, stream: Stream) -> Floats:
        """For every packet; NaN where there is no number."""
        if self.part is None:
            return stream.column(self.family, self.tag) * self.field.display_scale
        return np.where(stream.lengths(self.family, self.tag) > 0, flight.sensor_places(stream)[self.part], np.nan)

    def text(self, packet: Packet) -> str:
        """Digits that line up in a column. Empty if the item is absent."""
        if (raw := packet.raw(self.tag)) is None:
            return ""
        value = self.field.displayed.decode(raw) if self.part is None else geodetic(packet)[self.part]
        if value is None or value != value:
            return "—"
        if self.is_time:
            return clock.calendar_text(int(value) + 500, 3)[11:] or str(value)
        if not isinstance(value, float):
            return str((self.field.choices or {}).get(value, value))
        fixed = self.unit in _DECIMALS and abs(value) < 1e10
        return f"{value:z.{_DECIMALS[self.unit]}f}" if fixed else f"{value:z.6g}"


def quantities(stream: Stream, family: PacketFamily, *, absent_too: bool = False) -> list[Quantity]:
    """Time, place and pointing first; last, what seldom changes."""
    tags = [
        tag
        for tag in (family.by_tag if absent_too else stream.present(family))
        if not isinstance(family.field(tag).kind, Bytes)
    ]
    metric = family in PHOTOGRAMMETRIC

    def rank(tag: int) -> int:
        section = family.declared[family.field(tag).name][0].sections[0]
        leading = metric and tag in st1107.ATTITUDE
        return 0 if tag == family.time_tag else 2 if leading else 4 if section is family.items[0] else 3

    ranked = [(rank(tag), Quantity(family, tag)) for tag in tags]
    if metric and set(st1107.POSITION) <= set(stream.present(family)):
        ranked += [(1, Quantity(family, tag, part)) for part, tag in enumerate(st1107.POSITION)]
    return [quantity for _, quantity in sorted(ranked, key=lambda pair: pair[0])]


@remembered
def start_stamp(stream: Stream) -> float:
    """The first time stamp that can be trusted; NaN if there is none."""
    stamps = flight.stamps(stream)
    return float(next(iter(stamps[np.isfinite(stamps) & ~stream.unsound]), math.nan))


def elapsed(stream: Stream) -> Floats:
    """Each packet's seconds after the first; NaN for one with no stamp or a wrong checksum."""
    return np.where(stream.unsound, np.nan, flight.stamps(stream) - start_stamp(stream)) / 1e6


@remembered
def playing_times(stream: Stream, number: int) -> tuple[Ints, Floats]:
    """The positions of one series, and the second at which each is played. It never goes back, nor waits long."""
    positions = flight.series(stream)[number]
    steps = np.diff(elapsed(stream)[positions])
    steps = np.where(steps > 0, np.minimum(steps, _LONGEST_STEP), _USUAL_STEP)
    return positions, np.concatenate([[0], np.cumsum(steps)])
