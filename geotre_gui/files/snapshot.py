"""A copy of unsaved work that is quick to make at any file size, because it only points at the pixels.

A snapshot is one line of JSON that lists the parts of the file as it would be saved, then the bytes of those parts that
are not in another file.
"""

import bisect
import json
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any, BinaryIO

from geotre_gui.contents import Contents
from geotre_gui.contents.entry import HeldBytes, Payload
from geotre_gui.errors import FileError
from geotre_gui.files import forms
from geotre_gui.files.atomic import atomic_write
from geotre_gui.files.source import Extent, Source, Stamp

_VERSION = 1


def write_snapshot(path: Path, contents: Contents, about: dict[str, Any]) -> None:
    """`about` is the caller's own, and comes back from `read_snapshot`."""
    listed: list[dict[str, Any]] = []
    held: list[bytes] = []
    for part in forms.parts_of(contents, forms.own_form(contents)):
        if isinstance(part, Extent) and part.held is None:
            source = part.source
            listed.append({"size": part.size, "file": str(source.path), "stamp": source.stamp, "offset": part.offset})
        else:
            held.append(part if isinstance(part, bytes) else part.read())
            listed.append({"size": len(held[-1])})
    with atomic_write(path) as stream:
        stream.write(json.dumps({"version": _VERSION, "about": about, "parts": listed}).encode() + b"\n")
        stream.writelines(held)


def read_snapshot(path: Path) -> tuple[Contents, dict[str, Any]]:
    try:
        first_line, _, data = path.read_bytes().partition(b"\n")
        manifest = json.loads(first_line)
        if manifest["version"] != _VERSION:
            raise ValueError("it is from a later GeoTRE")
        spliced = _Spliced(path, manifest["parts"], data)
        return forms.read_source(spliced)[0], dict(manifest["about"])
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise FileError(f"Cannot recover {path}: {error}") from error


@dataclass(frozen=True)
class _Gone:
    """Pixels whose file is no longer as it was."""

    size: int
    file: str

    def read(self) -> bytes:
        raise FileError(
            f"{self.file} has changed or gone since these edits were made, so its pixels cannot be copied. "
            "Save the records as .json, and attach them to the image"
        )

    def copy_to(self, stream: BinaryIO, advance: Callable[[int], None]) -> None:
        self.read()


class _Spliced:
    """The file that would have been saved. Pixels read as zeros here; their extents are those of their own files."""

    def __init__(self, path: Path, parts: list[dict[str, Any]], data: bytes) -> None:
        self.path, self._parts, self._data = path, parts, data
        self._starts = [0, *accumulate(part["size"] for part in parts)]
        self._places = [0, *accumulate(0 if "file" in part else part["size"] for part in parts)]
        self._sources: dict[str, Source] = {}
        self.size = self._starts[-1]
        if self._places[-1] != len(data):
            raise ValueError("it is cut short")

    def read(self, offset: int, size: int) -> bytes:
        found, end = [], min(offset + size, self.size)
        while offset < end:
            index = bisect.bisect_right(self._starts, offset) - 1
            count = min(end, self._starts[index + 1]) - offset
            place = self._places[index] + offset - self._starts[index]
            found.append(bytes(count) if "file" in self._parts[index] else self._data[place : place + count])
            offset += count
        return b"".join(found)

    def extent(self, offset: int, size: int, *, hold: bool = False) -> Payload:
        index = bisect.bisect_right(self._starts, offset) - 1
        if not size or index == len(self._parts) or "file" not in self._parts[index]:
            return HeldBytes(self.read(offset, size))
        part = self._parts[index]
        if Stamp.of(part["file"]) != Stamp(*part["stamp"]):
            return _Gone(part["size"], part["file"])
        if part["file"] not in self._sources:
            self._sources[part["file"]] = Source(part["file"])
        return self._sources[part["file"]].extent(part["offset"], part["size"], hold=hold)
