"""Takes the KLV out of an MPEG-2 transport stream (MISB ST 1402), a piece at a time.

Metadata is found by what it holds and not by the program map, which captures often lack or get wrong.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geotre_gui.contents import Finding
from geotre_gui.files.source import Readable
from geotre_gui.standards.misb.wire import KEY_START
from geotre_gui.wording import counted

CLAUSE = "MISB ST 1402"
_SIZE, _SYNC = 188, 0x47
_STRIDES = 188, 192, 204
"""Plain; with a time code before each packet; with error correction after it."""
_IN_STEP = 5
_PIECE = 8 << 20
_PES_START, _PRIVATE, _METADATA = b"\0\0\1", 0xBD, 0xFC
_CELL_HEAD = 5


class Framing(NamedTuple):
    start: int
    stride: int


@dataclass
class Channel:
    """The bytes of one metadata stream."""

    name: str
    data: bytearray = field(default_factory=bytearray)
    starts: list[int] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    """For the stretch of `data` at each of `starts`, where it began in the file."""


def find_framing(data: bytes, strides: tuple[int, ...] = _STRIDES, whole: bool = False) -> Framing | None:
    """Where packets begin to follow one another. If `data` is a `whole` small file, fewer will do at its start."""
    start = data.find(_SYNC)
    while start >= 0:
        for stride in strides:
            marks = data[start : start + stride * _IN_STEP : stride]
            enough = len(marks) == _IN_STEP or (whole and start == 0 and len(data) % stride == 0)
            if enough and not marks.strip(b"G"):
                return Framing(start, stride)
        start = data.find(_SYNC, start + 1)
    return None


class _Elementary:
    """Joins the transport packets of one PID into PES packets, and files their payloads."""

    def __init__(self, pid: int, channels: dict[tuple[int, int | None], Channel]) -> None:
        self.pid, self.channels = pid, channels
        self.parts: list[bytes] = []
        self.place, self.last, self.losses = 0, b"", 0

    def take(self, packet: bytes, place: int) -> None:
        if not packet[3] & 0x10 or packet == self.last:  # No payload, or the one repeat that is allowed.
            return
        reset = packet[3] & 0x20 and packet[4] and packet[5] & 0x80
        self.losses += bool(self.last) and not reset and (packet[3] - self.last[3]) & 15 != 1
        self.last = packet
        if packet[1] & 0x40:
            self.finish()
            self.parts, self.place = [_payload(packet)], place
        elif self.parts:
            self.parts.append(_payload(packet))

    def finish(self) -> None:
        pes, self.parts = b"".join(self.parts), []
        if not pes.startswith(_PES_START) or len(pes) < 9:
            return
        length = int.from_bytes(pes[4:6])
        body = pes[9 + pes[8] : 6 + length if length else None]
        cells = None if body.startswith(KEY_START) else _cells(body, sure=pes[3] == _METADATA)
        for service, data in cells or [(None, body)]:
            if (self.pid, service) not in self.channels:
                kind = "asynchronous" if service is None else "synchronous" + f", service {service}" * bool(service)
                self.channels[self.pid, service] = Channel(f"PID {self.pid} ({kind})")
            channel = self.channels[self.pid, service]
            channel.starts.append(len(channel.data))
            channel.places.append(self.place)
            channel.data += data


def _payload(packet: bytes) -> bytes:
    return packet[5 + packet[4] if packet[3] & 0x20 else 4 :]


def _cells(body: bytes, sure: bool) -> list[tuple[int | None, bytes]] | None:
    """The services and data of a synchronous stream's access unit cells; None if the bytes are not such."""
    cells: list[tuple[int | None, bytes]] = []
    position = 0
    while position + _CELL_HEAD <= len(body):
        start = position + _CELL_HEAD
        end = start + int.from_bytes(body[position + 3 : start])
        cells.append((body[position], body[start:end]))
        position = end
    return cells if body.startswith(KEY_START, _CELL_HEAD) or (sure and position == len(body)) else None


def _pieces(source: Readable, framing: Framing, skipped: list[int]) -> Iterator[tuple[int, NDArray[np.uint8]]]:
    """Runs of packets as rows, each with its place in the file. What lies between runs is counted in `skipped`."""
    position, stride = framing
    while len(data := source.read(position, _PIECE)) >= _SIZE:
        used = 0
        while count := (len(data) - used + stride - _SIZE) // stride:
            rows: NDArray[np.uint8] = np.ndarray((count, _SIZE), np.uint8, data, used, (stride, 1))
            good = int(np.argmin(np.append(rows[:, 0] == _SYNC, False)))
            if good:
                yield position + used, rows[:good]
                used += good * stride
                continue
            near = data[used : used + 64 * stride]
            found = find_framing(near, (stride,))
            lost = found.start if found else max(len(near) - _IN_STEP * stride, stride)
            skipped.append(lost)
            used += lost
        position += used


def demultiplex(
    source: Readable, framing: Framing, advance: Callable[[float], None]
) -> tuple[list[Channel], tuple[Finding, ...]]:
    channels: dict[tuple[int, int | None], Channel] = {}
    streams: dict[int, _Elementary] = {}
    skipped: list[int] = []
    for place, rows in _pieces(source, framing, skipped):
        pids = (rows[:, 1].astype(np.int32) & 31) << 8 | rows[:, 2]
        for row in np.flatnonzero((rows[:, 1] & 0x40 > 0) & ~np.isin(pids, list(streams))).tolist():
            pes = _payload(rows[row].tobytes())
            if pes[:4] == _PES_START + bytes([_METADATA]) or (
                pes[:4] == _PES_START + bytes([_PRIVATE]) and KEY_START in pes
            ):
                streams.setdefault(int(pids[row]), _Elementary(int(pids[row]), channels))
        wanted = np.flatnonzero(np.isin(pids, list(streams)))
        data = rows[wanted].tobytes()
        for number, (row, pid) in enumerate(zip(wanted.tolist(), pids[wanted].tolist(), strict=True)):
            streams[pid].take(data[number * _SIZE : (number + 1) * _SIZE], place + row * framing.stride)
        advance(place / source.size)
    for stream in streams.values():
        stream.finish()
    messages = [f"Skipped {sum(skipped):,} bytes that are no transport packets."] * bool(skipped)
    messages += [
        f"Transport packets of PID {pid} are missing in {counted(stream.losses, 'place')}."
        for pid, stream in streams.items()
        if stream.losses
    ]
    ordered = [channels[key] for key in sorted(channels, key=lambda key: (key[0], key[1] or 0))]
    return ordered, tuple(Finding("warning", message, CLAUSE) for message in messages)
