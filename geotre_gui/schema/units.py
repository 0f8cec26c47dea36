"""Reads a quantity as people type it (`35 mm`, `12000 ft`, `38°53'04"N`) into a field's own unit."""

import math
import re

from geotre_gui.errors import FieldError
from geotre_gui.schema.numbers import NUMBER

FOOT = 0.3048

# Dimension: {spellings: size in the dimension's base unit}
_DIMENSIONS: dict[str, dict[str, float]] = {
    "length": {
        "m meter meters metre metres": 1,
        "km": 1000,
        "cm": 0.01,
        "mm": 0.001,
        "µm μm um micron microns": 1e-6,
        "ft foot feet ' ′": FOOT,
        "kft": 1000 * FOOT,
        'in inch inches " ″': 0.0254,
        "yd": 3 * FOOT,
        "mi": 5280 * FOOT,
        "nmi": 1852,
    },
    "angle": {
        "° º deg degree degrees d": 1,
        "rad radian radians": 180 / math.pi,
        "mrad": 0.18 / math.pi,
        "µrad μrad urad": 1.8e-4 / math.pi,
        "smc sc hc semicircle semicircles": 180,
        "arcmin ' ′": 1 / 60,
        'arcsec " ″': 1 / 3600,
    },
    "speed": {"m/s": 1, "km/s": 1000, "km/h kph": 1 / 3.6, "ft/s fps": FOOT, "ft/min": FOOT / 60}
    | {"m/min": 1 / 60, "mph": 0.44704, "kt kts kn knot knots": 1852 / 3600},
    "turning rate": {"°/s deg/s": 1, "rad/s": 180 / math.pi, "hc/s": 180},
    "time": {"s sec second seconds": 1, "ms": 1e-3, "µs μs us": 1e-6, "ns": 1e-9, "min": 60, "h hr": 3600},
    "pixel count": {"px pixel pixels": 1},
}
_SIZES = {
    dimension: {spelling: size for spellings, size in units.items() for spelling in spellings.split()}
    for dimension, units in _DIMENSIONS.items()
}
HEMISPHERES = {"°N": "NS", "°E": "EW"}
"""The units of latitude and longitude: degrees that may be typed with a hemisphere."""
_LOOKALIKES = str.maketrans("−–\xa0\u202f\u2009", "--   ") | {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_SPACED_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}( [0-9]{3})+(?![0-9])")
_PART = r"([0-9]+(?:\.[0-9]*)?)"
_SEXAGESIMAL = re.compile(rf"""{_PART}\s*[°ºd:\s]\s*{_PART}\s*(?:['′’m:\s]\s*(?:{_PART}\s*(?:''|["″”s])?)?)?""")


def convert(value: float, source: str, target: str) -> float:
    """A value from one unit in another of the same dimension."""
    dimension = _dimension_of(target)
    source_size = _SIZES[dimension].get(_plain(source)) if dimension else None
    if not dimension or source_size is None:
        raise FieldError(f"{source!r} cannot be converted to {target}" if target else "this field takes no unit")
    return value * source_size / _SIZES[dimension][_plain(target)]


def parse_quantity(typed: str, unit: str) -> str | float:
    """The number that `typed` means in `unit`: still text if no arithmetic was needed, so that no digit is lost."""
    if NUMBER.fullmatch(typed):
        return typed
    text = typed.strip().translate(_LOOKALIKES)
    if _SPACED_THOUSANDS.match(text) and _dimension_of(unit) != "angle":  # In an angle, spaces part the minutes.
        text = re.sub(r"(?<=[0-9]) (?=[0-9]{3})", "", text).replace(",", ".")
    text = _decimal_point(text)
    text, negative = _hemisphere(text, unit) if unit in HEMISPHERES else (text, False)
    text = "-" + text if negative else text
    dimension = _dimension_of(unit)
    sexagesimal = _SEXAGESIMAL.fullmatch(text.lstrip("+- "))
    if sexagesimal and (dimension == "angle" or (dimension == "time" and ":" in text)):
        whole, minutes, seconds = (float(part or 0) for part in sexagesimal.groups())
        if minutes >= 60 or seconds >= 60:
            raise FieldError(f"{typed!r} has minutes or seconds of 60 or more")
        # The sign is taken from the text, because −0° 30′ has none in its degrees.
        total = (whole * 3600 + minutes * 60 + seconds) * (-1 if text.startswith("-") else 1)
        return convert(total / 3600, "°", unit) if dimension == "angle" else convert(total, "s", unit)
    number = NUMBER.match(text)
    suffix = text[number.end() :].strip() if number else ""
    if not number or re.match("[0-9.+-]", suffix):
        raise FieldError(f"{typed[:40]!r} is not a number")
    if not suffix or suffix == unit or convert(1, suffix, unit) == 1:
        return number[0]
    return convert(float(number[0]), suffix, unit)


def is_unit(word: str) -> bool:
    return _dimension_of(word) is not None


def _plain(unit: str) -> str:
    return "°" if unit in HEMISPHERES else unit.lower()


def _dimension_of(unit: str) -> str | None:
    return next((dimension for dimension, sizes in _SIZES.items() if _plain(unit) in sizes), None)


def _decimal_point(text: str) -> str:
    """Reads commas: as thousands where a point or a second comma shows it, else as the decimal mark."""
    if "," not in text:
        return text
    if re.match(r"[+-]?[0-9]{1,3}((,[0-9]{3})+\.|(,[0-9]{3}){2,}(?![0-9]))", text):
        return text.replace(",", "")
    if re.match(r"[+-]?[0-9]{1,3}(\.[0-9]{3})+,", text):
        return text.replace(".", "").replace(",", ".")
    if re.match(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", text):
        raise FieldError(f"in {text!r} the comma could mark thousands or decimals; leave it out or use a point")
    return text.replace(",", ".")


def _hemisphere(text: str, unit: str) -> tuple[str, bool]:
    """The text without its N, S, E or W, and whether that letter makes it negative."""
    if re.fullmatch(r"[-+0-9. ]+d[0-9. ]+m[0-9. ]+s", text):  # That "s" is seconds.
        return text, False
    match = re.fullmatch(r"([NSEW])\s*([-+0-9.].*)", text, re.I)
    trailing = re.fullmatch(r"(.*[^a-z]|.*[0-9](?:deg|[dms]))\s*([NSEW])", text, re.I)
    if not match and not trailing:
        return text, False
    letter, rest = (match[1], match[2]) if match else (trailing[2], trailing[1])  # type: ignore[index]
    if letter.upper() not in HEMISPHERES[unit]:
        raise FieldError(f"{letter} is not a hemisphere of this field; use {' or '.join(HEMISPHERES[unit])}")
    if rest.startswith("-"):
        raise FieldError(f"{text!r} has both a minus sign and a hemisphere; keep one")
    return rest.strip().lstrip("+"), letter.upper() in "SW"
