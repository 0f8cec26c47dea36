"""How values are spelled in bytes.

Reading is generous, so that a badly padded number still shows and still places the image. `fault` is strict.
"""

import datetime
import math
import re
import unicodedata
from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar

from geotre_gui.errors import FieldError
from geotre_gui.schema import numbers
from geotre_gui.wording import counted

Value = str | int | float

_CONTROL_PICTURES = {code: 0x2400 + code for code in range(32)} | dict.fromkeys(range(127, 160), 0x2421)


def visible(raw: bytes) -> str:
    """Bytes as ISO 8859-1 text, with a picture for each control byte."""
    return raw.decode("latin-1").translate(_CONTROL_PICTURES)


class Kind(ABC):
    numeric: ClassVar[bool] = False
    binary: ClassVar[bool] = False
    spelling: ClassVar[str] = ""
    """How its text is arranged, for forms to show where a number would have its unit."""

    @abstractmethod
    def decode(self, raw: bytes) -> Value | None:
        """The value; None if these bytes hold none."""

    @abstractmethod
    def encode(self, value: object, width: int) -> bytes:
        """Exactly `width` bytes, or a FieldError that says why the value cannot be held."""

    def fault(self, raw: bytes) -> str | None:
        """What is wrong with the spelling, worded to follow the quoted value."""
        return None

    def text(self, raw: bytes) -> str:
        """The value for people, without padding."""
        return visible(raw).rstrip(" ")


@dataclass(frozen=True)
class Text(Kind):
    """Left-justified BCS-A; ISO 8859-1 (ECS-A) if `extended`."""

    extended: bool = False

    def decode(self, raw: bytes) -> str:
        return raw.decode("latin-1").rstrip(" ")

    def encode(self, value: object, width: int) -> bytes:
        text = unicodedata.normalize("NFC", str(value)).rstrip(" ")
        if odd := self._odd_character(text):
            raise FieldError(f"{odd!r} is not allowed; use {self._allowed}")
        if len(text) > width:
            raise FieldError(f"the text has {len(text)} characters, and there is room for {width}")
        return text.encode("latin-1").ljust(width)

    def fault(self, raw: bytes) -> str | None:
        odd = self._odd_character(raw.decode("latin-1"))
        return f"holds the byte 0x{ord(odd):02X}; use {self._allowed}" if odd else None

    @property
    def _allowed(self) -> str:
        return "printable ISO 8859-1 characters" if self.extended else "printable ASCII characters"

    def _odd_character(self, text: str) -> str | None:
        match = re.search("[^ -~\xa0-\xff]" if self.extended else "[^ -~]", text)
        return match[0] if match else None


@dataclass(frozen=True)
class Flag(Text):
    """Yes or no, shown as a switch."""

    yes: str = "Y"
    no: str = "N"

    def encode(self, value: object, width: int) -> bytes:
        word = str(value).strip().lower()
        if word in ("y", "yes", "true", "on", "1", self.yes.lower()):
            return self.yes.encode()
        if word in ("n", "no", "false", "off", "0", self.no.lower()):
            return self.no.encode()
        raise FieldError(f"{value!r} is neither {self.yes} nor {self.no}")

    def fault(self, raw: bytes) -> str | None:
        return None if self.decode(raw) in (self.yes, self.no) else f"must be {self.yes} or {self.no}"


@dataclass(frozen=True)
class Date(Text):
    """YYYYMMDD. If `partial`, hyphens may stand for digits that are not known."""

    partial: bool = False

    def encode(self, value: object, width: int) -> bytes:
        text = value.strftime("%Y%m%d") if isinstance(value, datetime.date) else str(value).strip()
        if match := re.fullmatch(r"([0-9]{4})[-/. ]([0-9]{1,2})[-/. ]([0-9]{1,2})", text):
            text = f"{match[1]}{match[2]:0>2}{match[3]:0>2}"
        if not re.fullmatch("[0-9-]{8}", text):
            raise FieldError(f"{text!r} is not a date; write the year first, as 2024-06-07")
        return text.encode()

    def fault(self, raw: bytes) -> str | None:
        text = raw.decode("latin-1")
        if not re.fullmatch("[0-9-]{8}" if self.partial else "[0-9]{8}", text):
            return "is not a date in the form YYYYMMDD"
        if "-" not in text:
            return None if parse_date(text) else f"is not a day in the calendar: {_why_no_day(text)}"
        year = 2000 if "-" in text[:4] else int(text[:4])
        days = (f"{month:02}{day:02}" for month in range(1, 13) for day in range(1, 32))
        possible = any(re.fullmatch(text[4:].replace("-", "."), day) and parse_date(f"{year:04}{day}") for day in days)
        return None if possible else "matches no day in the calendar"


def _why_no_day(digits: str) -> str:
    year, month = int(digits[:4]), int(digits[4:6])
    if not (year and 1 <= month <= 12):
        return "the year comes first, then the month (01 to 12), then the day"
    length = next(day for day in (31, 30, 29, 28) if parse_date(f"{digits[:6]}{day}"))
    return f"the days of {digits[:4]}-{digits[4:6]} run from 01 to {length}"


def parse_date(text: object) -> datetime.date | None:
    """The day that YYYYMMDD names, if it names one."""
    try:
        return datetime.date.fromisoformat(text) if isinstance(text, str) and text.isdigit() else None
    except ValueError:
        return None


@dataclass(frozen=True)
class Number(Kind):
    """Right-justified decimal digits. With `signed`, a plus sign is written too."""

    numeric: ClassVar[bool] = True
    signed: bool = False

    def decode(self, raw: bytes) -> float | None:
        text = raw.decode("latin-1").strip(" ")
        number = float(text) if numbers.NUMBER.fullmatch(text) else math.nan
        return number if math.isfinite(number) else None

    def encode(self, value: object, width: int) -> bytes:
        if isinstance(value, float) and (quick := self.quickly(value, width)) and len(quick) == width:
            return quick.encode()
        text = self.spell(numbers.to_decimal(value), width)
        if text is None or len(text) != width:
            raise FieldError(f"{value} does not fit in {counted(width, 'character')}")
        return text.encode()

    def fault(self, raw: bytes) -> str | None:
        if Number.decode(self, raw) is None:
            return "is not a number"
        return None if re.fullmatch(self.form(len(raw)), raw.decode("latin-1")) else self.advice(raw)

    def text(self, raw: bytes) -> str:
        return visible(raw).strip(" ") if Number.decode(self, raw) is None else numbers.readable(raw.decode())

    def quickly(self, value: float, width: int) -> str | None:
        """The spelling of an ordinary float without decimal arithmetic, for long columns; None leaves it to `spell`."""
        return None

    def advice(self, raw: bytes) -> str:
        return "is padded with spaces, where only leading zeros are allowed" if b" " in raw else self.rule(len(raw))

    @abstractmethod
    def spell(self, number: Decimal, width: int) -> str | None: ...

    @abstractmethod
    def form(self, width: int) -> str:
        """A regular expression that treats all digits alike, so that long columns can be checked by pattern."""

    @abstractmethod
    def rule(self, width: int) -> str: ...


@dataclass(frozen=True)
class Integer(Number):
    """BCS-NPI, which has no sign; BCS-NI if `negative` or `signed`."""

    negative: bool = False

    def decode(self, raw: bytes) -> int | None:
        if raw.isdigit():
            return int(raw)
        number = super().decode(raw)
        # "9E99" has room in four bytes, but no count, index or year is ready for it.
        return int(number) if number is not None and number.is_integer() and abs(number) <= 10 ** len(raw) else None

    def quickly(self, value: float, width: int) -> str | None:
        return f"{value:{'+' * self.signed}0{width}.0f}" if 0 < value < 1e15 and value.is_integer() else None

    def spell(self, number: Decimal, width: int) -> str | None:
        whole = numbers.rounded(number, 0)
        if whole != number:
            raise FieldError(f"{number} is not a whole number")
        if whole < 0 and not (self.negative or self.signed):
            raise FieldError(f"{number} is negative, and this field has no sign")
        return numbers.padded(whole, f"{whole.copy_abs():f}", width, self.signed)

    def form(self, width: int) -> str:
        return "[+-]?[0-9]+" if self.negative or self.signed else "[0-9]+"

    def rule(self, width: int) -> str:
        return "must be a whole number" + ("" if self.negative or self.signed else " without a sign")


@dataclass(frozen=True)
class Real(Number):
    """A point anywhere or nowhere (BCS-N). With `exponent` it is BCS-A, which allows leading spaces too."""

    exponent: bool = False
    prefers_exponent: bool = False

    def spell(self, number: Decimal, width: int) -> str | None:
        spellings = [numbers.plain(number, width, self.signed)]
        if self.exponent:
            scientific = numbers.exponential(number, width, self.signed)
            spellings = [scientific] if self.prefers_exponent else [*spellings, scientific]
        return min(filter(None, spellings), key=lambda text: abs(Decimal(text) - number), default=None)

    def form(self, width: int) -> str:
        digits = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)"
        return f" *{digits}([eE][+-]?[0-9]{{1,2}})?" if self.exponent else digits

    def advice(self, raw: bytes) -> str:
        return self.rule(len(raw)) if self.exponent else super().advice(raw)

    def rule(self, width: int) -> str:
        if self.exponent:
            return "must be right-justified, with at most two digits in its exponent"
        return "has an exponent, which this field does not allow"


@dataclass(frozen=True, init=False)
class Fixed(Real):
    """Written with the point in one place: `Fixed(2, signed=True)` gives +0012.50. Any BCS-N number is read."""

    decimals: int = 0

    def __init__(self, decimals: int, *, signed: bool = False) -> None:
        super().__init__(signed)
        object.__setattr__(self, "decimals", decimals)

    def quickly(self, value: float, width: int) -> str | None:
        # With more digits than a float has, its binary noise would show.
        ordinary = 10.0**-self.decimals <= abs(value) < 10.0 ** (15 - self.decimals)
        return f"{value:{'+' * self.signed}0{width}.{self.decimals}f}" if ordinary else None

    def spell(self, number: Decimal, width: int) -> str | None:
        shortened = numbers.rounded(number, self.decimals)
        digits = f"{shortened.copy_abs():f}"
        return numbers.padded(shortened, digits, width, self.signed) or numbers.padded(
            shortened, digits.removeprefix("0"), width, self.signed
        )


@dataclass(frozen=True)
class Scientific(Number):
    """±d.ddddddddddddddE±dd, with as many decimals as the width leaves."""

    def quickly(self, value: float, width: int) -> str | None:
        return f"{value:+.{width - 7}E}" if 1e-99 <= abs(value) < 1e99 else None

    def spell(self, number: Decimal, width: int) -> str | None:
        return f"{float(number) if number and number.adjusted() >= -99 else 0.0:+.{width - 7}E}"

    def form(self, width: int) -> str:
        return r"[+-][0-9]\.[0-9]+E[+-][0-9]{2}"

    def advice(self, raw: bytes) -> str:
        return self.rule(len(raw))

    def rule(self, width: int) -> str:
        return f"is not in the form ±d.{'d' * (width - 7)}E±dd"


@dataclass(frozen=True)
class Binary(Kind):
    """An unsigned big-endian integer."""

    numeric: ClassVar[bool] = True
    binary: ClassVar[bool] = True

    def decode(self, raw: bytes) -> int:
        return int.from_bytes(raw)

    def encode(self, value: object, width: int) -> bytes:
        number = numbers.to_decimal(value)
        if not 0 <= number < 256**width or number != int(number):
            raise FieldError(f"{value} is not a whole number from 0 to {256**width - 1}")
        return int(number).to_bytes(width)

    def text(self, raw: bytes) -> str:
        return str(self.decode(raw))


@dataclass(frozen=True)
class Bytes(Kind):
    """Bytes with no meaning that we know, shown and typed in hexadecimal."""

    binary: ClassVar[bool] = True

    def decode(self, raw: bytes) -> str:
        return raw.hex().upper()

    def encode(self, value: object, width: int) -> bytes:
        raw = self.parse(value)
        if len(raw) != width:
            raise FieldError(f"{len(raw)} bytes were given, and the field has {width}")
        return raw

    def text(self, raw: bytes) -> str:
        return self.decode(raw)

    @staticmethod
    def parse(value: object) -> bytes:
        try:
            return value if isinstance(value, bytes) else bytes.fromhex(str(value or ""))
        except ValueError:
            raise FieldError("write bytes as pairs of hexadecimal digits, such as 00 FF") from None
