"""A field, declared once."""

import math
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from geotre_gui.errors import FieldError
from geotre_gui.schema.kinds import Flag, Kind, Value
from geotre_gui.schema.units import parse_quantity

if TYPE_CHECKING:
    from geotre_gui.schema.tree import Scope

BLANK = b" "
HYPHENS = b"-"

Size = int | str | Callable[["Scope"], int]
"""A width or a count: a number, the name of the field that holds it, or a function of earlier fields."""


@dataclass(frozen=True)
class Range:
    low: float = -math.inf
    high: float = math.inf
    open_low: bool = False
    open_high: bool = False
    slack: float = 0.0
    """Allowed beyond either end, where the limit cannot be written exactly (π)."""

    def holds(self, values: Any) -> Any:
        """For a number or an array."""
        above = values > self.low if self.open_low else values >= self.low - self.slack
        return above & (values < self.high if self.open_high else values <= self.high + self.slack)

    def __str__(self) -> str:
        low, high = (f"{end:.{5 if self.slack else 14}g}".replace("-", "−") for end in (self.low, self.high))
        if math.isinf(self.high):
            return f"above {low}" if self.open_low else f"{low} or more"
        if math.isinf(self.low):
            return f"under {high}" if self.open_high else f"at most {high}"
        if self.low == -self.high and not (self.open_low or self.open_high):
            return f"±{high}"
        return f"{'above ' * self.open_low}{low} to {'under ' * self.open_high}{high}"


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    """The standard's name, less its loop suffix."""
    width: Size
    kind: Kind
    label: str
    help: str = ""
    _: KW_ONLY
    index: str = ""
    """The standard's short reference, if it has one: 02f."""
    unit: str = ""
    """Latitude and longitude are "°N" and "°E", so that a hemisphere may be typed."""
    unit_words: str = ""
    """What is shown for want of a `unit`, where that differs by row or another record settles it: "rad or m"."""
    range: Range | None = None
    choices: Mapping[Any, str] | None = None
    """Codes and their meanings."""
    open: bool = False
    """The choices are suggestions; other values are legal."""
    fill: bytes = b""
    """The byte that marks the field as unspecified. Without one, a value is required."""
    default: Value | None = None
    clause: str = ""
    managed: bool = False
    """The tool keeps this value; forms show it and do not offer to change it."""
    vary: Callable[["Field", "Scope"], "Field"] | None = None
    """Gives the field as other values make it: its unit, range, label or kind, but never its width."""

    def within(self, scope: "Scope") -> "Field":
        return self.vary(self, scope) if self.vary else self

    @property
    def displayed(self) -> "Field":
        """The field as forms show and take it: the same bytes, perhaps in a friendlier unit."""
        return self

    @property
    def unit_text(self) -> str:
        """For people to read, and never to convert by."""
        return self.unit or self.unit_words

    def remark(self, raw: bytes) -> str:
        """A few words that forms show beside the value, such as what it became when packed."""
        return ""

    def is_unspecified(self, raw: bytes) -> bool:
        return bool(self.fill) and not raw.strip(self.fill)

    def decode(self, raw: bytes) -> Value | None:
        return None if self.is_unspecified(raw) else self.kind.decode(raw)

    def text(self, raw: bytes) -> str:
        return "" if self.is_unspecified(raw) else self.kind.text(raw)

    def encode(self, value: object, width: int) -> bytes:
        """The bytes for a number, text with or without a unit, None for unspecified, or ready bytes of the width."""
        if type(value) is float and value == value and width:
            return self.kind.encode(value, width)
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, bytes):
            if len(value) != width:
                raise FieldError(f"{len(value)} bytes were given, and the field has {width}")
            return value
        if not width and not value:
            return b""
        if _means_nothing(value):
            if not self.fill:
                raise FieldError("it needs a value")
            return self.fill * width
        if isinstance(value, str):
            if self.fill == HYPHENS and len(value) >= min(width, 3) and not value.strip("-"):
                return HYPHENS * width
            value = self._code(value)
            if self.kind.numeric and isinstance(value, str):
                value = self._quantity(value)
        return self.kind.encode(value, width)

    def encode_as_typed(self, text: str, width: int) -> bytes:
        """Like `encode`, but a wrong value that has room is stored as it is, for the checks to point at."""
        try:
            return self.encode(text, width)
        except FieldError:
            if self.kind.binary or len(text) > width or max(map(ord, text), default=0) > 255:
                raise
            raw = text.encode("latin-1")
            return raw.rjust(width) if self.kind.numeric else raw.ljust(width)

    def empty(self, width: int) -> bytes:
        """What a new record holds. A required value with no default is blank, so that it is asked for."""
        if self.default is not None:
            return self.encode(self.default, width)
        if isinstance(self.kind, Flag) and not self.fill:
            return self.kind.no.encode()
        return (self.fill or (b"\0" if self.kind.binary else BLANK)) * width

    def allowed(self) -> str:
        """The legal values in words; empty if any value of the kind will do."""
        if self.choices and not self.open:
            return ", ".join(map(str, self.choices))
        return with_unit(str(self.range), self.unit) if self.range else ""

    def _quantity(self, typed: str) -> str | float:
        try:
            return parse_quantity(typed, self.unit)
        except FieldError:
            if self.unit or not self.unit_words:
                raise
            raise FieldError(f"give {typed[:40]!r} as a bare number, in {self.unit_words}") from None

    def _code(self, typed: str) -> Value:
        """The code for one of the choices, whatever its case, or for its meaning."""
        word = typed.strip().casefold()
        choices = self.choices or {}
        by_code = (code for code in choices if str(code).casefold() == word)
        by_meaning = (code for code, meaning in choices.items() if meaning.casefold() == word and not self.open)
        return typed if typed in choices else next(by_code, next(by_meaning, typed))


def with_unit(number: str, unit: str) -> str:
    """`12°` but `12 m`."""
    if unit in ("°", "°N", "°E"):
        return f"{number}°"
    return f"{number} {unit}".rstrip()


@cache
def in_unit(field: Field, unit: str) -> Field:
    """For `Field.vary`."""
    return replace(field, unit=unit)


def labelled(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _means_nothing(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip(" ")
    return value is None or (isinstance(value, float) and math.isnan(value))
