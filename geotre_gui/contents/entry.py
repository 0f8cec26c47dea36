"""A record in its place."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import BinaryIO, NamedTuple, Protocol

from geotre_gui.contents.findings import Finding, Fix
from geotre_gui.schema import Address, Layout, Record
from geotre_gui.schema.check import Problem, Severity
from geotre_gui.schema.record import Changes

STRAY = Layout("STRAY", "Bytes that are no TRE", (), role="stray")


@cache
def unknown_layout(tag: str) -> Layout:
    return Layout(tag, "Not decoded; kept as it is", ())


class Payload(Protocol):
    """A segment's data, which may be far too large to load."""

    @property
    def size(self) -> int: ...

    def read(self) -> bytes: ...

    def copy_to(self, stream: BinaryIO, advance: Callable[[int], None]) -> None:
        """Writes it in pieces, and reports the size of each."""


@dataclass(frozen=True)
class HeldBytes:
    """A payload in memory."""

    data: bytes

    @property
    def size(self) -> int:
        return len(self.data)

    def read(self) -> bytes:
        return self.data

    def copy_to(self, stream: BinaryIO, advance: Callable[[int], None]) -> None:
        stream.write(self.data)
        advance(len(self.data))


class Stated(NamedTuple):
    """A length or index as the file spelled it, and the true figure at the time.

    While that figure holds, the spelling is written back, so that even a wrong or unknown length is kept.
    """

    spelling: bytes
    actual: int


@dataclass(frozen=True, eq=False)
class Entry:
    record: Record
    owner: int | None = None
    """The id of the header that a TRE belongs to; None outside a NITF file. For a new DES, the image it is for."""
    area: str = ""
    """For a TRE, its area in the owner. For an overflow DES, the area that it continues."""
    overflow: int | None = None
    """The id of the overflow DES that holds this TRE."""
    payload: Payload | None = None
    """The data after a subheader; None for an image without pixels."""
    stated: Mapping[str, Stated] = field(default_factory=dict)
    tail: bytes = b""
    """Whatever follows a header's last area, within its stated length."""
    id: int = field(default_factory=itertools.count(1).__next__)
    """Stays the same through edits."""

    @cached_property
    def tag(self) -> str:
        return self.record.tag

    @property
    def in_area(self) -> bool:
        return self.record.layout.role in ("tre", "stray")

    @property
    def is_overflow(self) -> bool:
        return self.tag == "DES" and bool(self.area)

    def error(self, at: str | Address | None, message: str, clause: str, fix: Fix | None = None) -> Finding:
        return self.finding("error", at, message, clause, fix)

    def warning(self, at: str | Address | None, message: str, clause: str, fix: Fix | None = None) -> Finding:
        return self.finding("warning", at, message, clause, fix)

    def note(self, at: str | Address | None, message: str, clause: str, fix: Fix | None = None) -> Finding:
        return self.finding("note", at, message, clause, fix)

    def finding(
        self, severity: Severity, at: str | Address | None, message: str, clause: str, fix: Fix | None = None
    ) -> Finding:
        """A finding at one of this record's fields, or with None at the whole record."""
        return Finding(severity, message, clause, self.tag, self.id, Address.parse(at) if at else None, fix)

    def report(self, problem: Problem) -> Finding:
        """A problem of this entry's record, with its repair as the fix."""
        fix = self.fix(problem.repair.label, problem.repair.apply) if problem.repair else None
        return self.finding(problem.severity, problem.address, problem.message, problem.clause, fix)

    def fix(self, label: str, changes: Changes | Callable[[Record], Record]) -> Fix:
        """A one-click edit of this record."""
        entry_id = self.id
        edit = changes if callable(changes) else lambda record: record.updated(changes)
        return Fix(label, lambda contents: contents.with_record(entry_id, edit(contents[entry_id].record)))
