"""The covariance packs (ST 1010) and transformations (ST 1202) that lie within a packet."""

from dataclasses import replace
from typing import Any

from geotre_gui.schema import Bytes, Loop, Section
from geotre_gui.schema.layout import panels_in
from geotre_gui.standards.misb import sdcc
from geotre_gui.standards.misb.fields import ItemField, item
from geotre_gui.standards.misb.kinds import Ieee, Whole

shown_by = panels_in("geotre_gui.standards.misb.panels")

TYPE_TAG, VERSION_TAG, PACK_TAG = 11, 10, 9
CHIPPING, PIXEL_TO_IMAGE = 1, 3
TYPES = {0: "Not defined", 1: "Chipping", 2: "Child to parent", 3: "Pixel to image space", 4: "Optical"}
WHOLE_PACK = "SDCC_FLP"
UNCERTAINTY, TRANSFORMATIONS = "Uncertainty", "Transformations"
_EQUATION = "x′ = ((1 − A) x + B y + C) / w and y′ = (D x + (1 − E) y + F) / w, with w = G x + H y + 1."
_UNITS = dict.fromkeys("CF", "px or mm") | dict.fromkeys("GH", "1/px or 1/mm")
"""The type says whether x and y are pixels or lie in the focal plane."""

TRANSFORM_ITEMS = {
    TYPE_TAG: ItemField(
        "TRANSFORM_TYPE",
        1,
        Whole(),
        "Type",
        "Which step from pixel to ray it is. Types 1 to 4 apply in that order.",
        choices=TYPES,
        clause="ST 1202",
    ),
    **{
        tag: ItemField(
            f"TRANSFORM_{letter}",
            4,
            Ieee(),
            letter,
            _EQUATION,
            unit_words=_UNITS.get(letter, ""),
            sigma=float("inf"),
            clause="ST 1202",
        )
        for tag, letter in enumerate("ABCDEFGH", 1)
    },
    VERSION_TAG: ItemField(
        "TRANSFORM_VERSION", 1, Whole(), "ST 1202 version", "The edition that the set follows.", clause="ST 1202"
    ),
}
PACK_PARTS = (sdcc.SIZE, sdcc.FORMAT, sdcc.SIGMA, sdcc.CORRELATION)
TRANSFORM_PACK_PARTS = tuple(replace(part, name=f"TRANSFORM_{part.name}") for part in PACK_PARTS)


def _values(parts: tuple[ItemField, ...]) -> list[Any]:
    size, form, sigma, correlation = parts
    return [size, form, Loop(lambda scope: 0, "member", [sigma]), Loop(lambda scope: 0, "pair", [correlation])]


def pack_section(tag: int, **more: Any) -> Section:
    whole = item(tag, WHOLE_PACK, 0, Bytes(), "Covariance pack", "A whole ST 1010 pack.", clause=sdcc.CLAUSE, **more)
    help = (
        "Standard deviations and correlations (ST 1010). Those of attitude are small turns about the sensor's own axes."
    )
    return Section(
        UNCERTAINTY,
        [Loop(lambda scope: 0, "pack", [whole, *_values(PACK_PARTS)])],
        help,
        panels=shown_by("uncertainty"),
    )


def transform_section(tag: int, **more: Any) -> Section:
    whole = item(
        tag,
        "GENERALIZED_TRANSFORMATION",
        0,
        Bytes(),
        "Transformation",
        "A whole ST 1202 set.",
        clause="ST 1202",
        **more,
    )
    loop = Loop(lambda scope: 0, "transformation", [whole, *TRANSFORM_ITEMS.values(), *_values(TRANSFORM_PACK_PARTS)])
    return Section(
        TRANSFORMATIONS,
        [loop],
        f"Chips, digital zoom and other maps of the image plane (ST 1202): {_EQUATION}",
        panels=shown_by("transformations"),
    )
