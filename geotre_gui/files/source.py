"""An open file whose pixels are copied from it when saving, and never loaded."""

import os
import threading
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import BinaryIO, NamedTuple, Protocol

from geotre_gui.contents.entry import Payload
from geotre_gui.errors import FileError

_PIECE = 8 << 20


class Stamp(NamedTuple):
    """Tells whether a file has been written to."""

    size: int
    modified: int

    @classmethod
    def of(cls, file: str | os.PathLike[str] | int) -> "Stamp | None":
        """By path or descriptor; None if it is not there."""
        try:
            status = os.stat(file)  # noqa: PTH116
        except OSError:
            return None
        return cls(status.st_size, status.st_mtime_ns)


class Readable(Protocol):
    """What the readers need of a file."""

    path: Path
    size: int

    def read(self, offset: int, size: int) -> bytes:
        """Fewer bytes where the file ends."""

    def extent(self, offset: int, size: int, *, hold: bool = False) -> Payload:
        """A stretch that is read when it is wanted; with `hold` now, so that it outlives the file."""


class Source:
    """Stays open, so that the file may be renamed or deleted meanwhile without harm."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()
        self._lock = threading.Lock()
        self._extents: weakref.WeakSet[Extent] = weakref.WeakSet()
        self._open()

    def _open(self) -> None:
        try:
            if self.path.exists() and not self.path.is_file():
                raise OSError("it is a folder" if self.path.is_dir() else "it is not an ordinary file")
            self._file = self.path.open("rb", buffering=0)
        except OSError as error:
            raise FileError(f"Cannot read {self.path}: {error.strerror or error}") from error
        self._close = weakref.finalize(self, self._file.close)
        self._status = os.fstat(self._file.fileno())
        self.size = self._status.st_size
        self.stamp = Stamp(self.size, self._status.st_mtime_ns)

    def read(self, offset: int, size: int) -> bytes:
        try:
            with self._lock:
                self._file.seek(offset)
                wanted = max(0, min(size, self.size - offset))
                data = self._file.read(wanted)
                while len(data) < wanted and (more := self._file.read(wanted - len(data))):
                    data += more
                return data
        except OSError as error:
            raise FileError(f"Cannot read {self.path}: {error.strerror or error}") from error

    def extent(self, offset: int, size: int, *, hold: bool = False) -> "Extent":
        extent = Extent(self, offset, max(0, min(size, self.size - offset)))
        if hold:
            extent.held = extent.read()
        self._extents.add(extent)
        return extent

    @property
    def closed(self) -> bool:
        return self._file.closed

    def is_at(self, path: str | os.PathLike[str]) -> bool:
        try:
            return os.path.samestat(self._status, Path(path).stat())
        except OSError:
            return False

    def require_unchanged(self) -> None:
        if Stamp.of(self._file.fileno()) != self.stamp:
            raise FileError(
                f"{self.path} was changed by another program since it was opened, so its pixels cannot be copied. "
                "Save the records as .json, and attach them to the new file"
            )

    def let_go(self, keeping: Mapping["Extent", int]) -> None:
        """Closes the file so that it can be replaced. What the new file lacks is loaded, since undo may want it."""
        for extent in list(self._extents):
            if extent not in keeping and extent.held is None:
                extent.held = extent.read()
        self._close()

    def take_up(self, path: str | os.PathLike[str], offsets: Mapping["Extent", int]) -> None:
        """Opens the file again after `let_go`, with the extents where they now are."""
        self.path = Path(path).absolute()
        self._open()
        for extent, offset in offsets.items():
            extent.offset = offset

    def copy(self, offset: int, size: int, stream: BinaryIO) -> int:
        """Copies up to `size` bytes, inside the kernel where it can, and says how many."""
        if hasattr(os, "copy_file_range"):
            try:
                stream.flush()
                start = stream.tell()
                if copied := os.copy_file_range(self._file.fileno(), stream.fileno(), size, offset, start):
                    stream.seek(start + copied)
                    # This starts the disk writing now, so that little is left for the sync at the end.
                    os.posix_fadvise(stream.fileno(), start, copied, os.POSIX_FADV_DONTNEED)
                    return copied
            except OSError:
                pass  # Not between these file systems. A real fault shows again below.
        return stream.write(self.read(offset, size))


class Extent:
    """A stretch of a source, as a segment's payload."""

    def __init__(self, source: Source, offset: int, size: int) -> None:
        self.source, self.offset, self.size = source, offset, size
        self.held: bytes | None = None

    def read(self) -> bytes:
        if self.held is not None:
            return self.held
        self.source.require_unchanged()
        return self.source.read(self.offset, self.size)

    def copy_to(self, stream: BinaryIO, advance: Callable[[int], None]) -> None:
        if self.held is not None:
            advance(stream.write(self.held))
            return
        done = 0
        while done < self.size:
            copied = self.source.copy(self.offset + done, min(_PIECE, self.size - done), stream)
            self.source.require_unchanged()
            if not copied:
                raise FileError(f"{self.source.path} ended while its pixels were being copied")
            done += copied
            advance(copied)
