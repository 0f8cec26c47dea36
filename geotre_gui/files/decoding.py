"""Turns a text file's bytes into text, whichever program saved it."""

import codecs
import os
import re
from contextlib import suppress

from geotre_gui.errors import FileError
from geotre_gui.files.source import Source

LARGEST_TEXT = 500_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
"""For the bytes that are no UTF-8, as the handler "surrogateescape" leaves them."""


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or UTF-16's zero bytes, show."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:16:2], data[1:16:2]
    if len(data) >= 4 and all(even) and not any(odd):
        return "utf-16-le"
    return "utf-16-be" if len(data) >= 4 and all(odd) and not any(even) else None


def decode_text(data: bytes) -> str:
    """By its mark; else UTF-8; else as XML declares; else Windows' Western code page.

    That last goes byte by byte, so that one character pasted from elsewhere does not garble the accents around it.
    """
    if encoding := marked_encoding(data):
        return data.decode(encoding, "replace").lstrip("\ufeff")
    with suppress(UnicodeDecodeError):
        return data.decode()
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith((b"utf", b"ucs")):  # Those would have shown by now.
        with suppress(LookupError, UnicodeError):
            return data.decode(declared[1].decode(), "replace")
    if data.decode("utf-8", "ignore").isascii():  # Nothing is UTF-8, and this is many times quicker.
        return data.decode("cp1252", "replace")
    return data.decode("utf-8", "surrogateescape").translate(_WESTERN)


def read_text(path: str | os.PathLike[str]) -> str:
    """Raises FileError."""
    source = Source(path)
    if source.size > LARGEST_TEXT:
        raise FileError(f"{path} is larger than {LARGEST_TEXT // 10**6} MB; cut out the part that you need")
    return decode_text(source.read(0, source.size))
