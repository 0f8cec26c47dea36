"""Tells packets apart by their keys."""

from geotre_gui.standards.misb import wire
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.layouts import other, st0102, st0601, st0801, st1107

ST1107, ST0801, ST0601, ST0102, OTHER = FAMILIES = tuple(m.LAYOUT for m in (st1107, st0801, st0601, st0102, other))
PHOTOGRAMMETRIC = ST1107, ST0801
GEOMETRIC = *PHOTOGRAMMETRIC, ST0601
BY_KEY = {family.key: family for family in FAMILIES if family.key} | dict.fromkeys(ST0801.tags_by_key, ST0801)


def family_of(data: bytes) -> PacketFamily:
    return BY_KEY.get(data[: wire.KEY_SIZE], OTHER)
