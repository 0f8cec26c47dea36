"""Reads a stream of packets, and indexes it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from geotre_gui.errors import FileError
from geotre_gui.files.klv.transport import Channel, Framing, demultiplex, find_framing
from geotre_gui.files.source import Readable
from geotre_gui.standards.misb.framing import frame, holds_packet
from geotre_gui.standards.misb.stream import Stream
from geotre_gui.standards.misb.wire import KEY_START

__all__ = ["holds_packet", "read_klv", "read_transport", "transport_framing"]

LARGEST = 2_000_000_000
_SHARES = 1000
Advance = Callable[[float], None]


def _stage(progress: Callable[[int, int], None] | None, start: float, end: float) -> Advance:
    return lambda done: progress(round(_SHARES * (start + (end - start) * done)), _SHARES) if progress else None


def transport_framing(head: bytes) -> Framing | None:
    """KLV packets of 188 bytes could pass for a transport stream, so any whole packets before the first sync decide."""
    framing = find_framing(head, whole=True)
    if framing is None or len(frame(head[: framing.start + framing.stride]).packets) > 1:
        return None
    bare = frame(head[:8192])
    if len(bare.packets) > 2 and not bare.gaps.keys() - {0, len(bare.packets)}:
        return None
    return None if head.startswith(KEY_START) and bare.packets and not bare.gaps else framing


def read_klv(source: Readable, progress: Callable[[int, int], None] | None = None) -> Stream:
    if source.size > LARGEST:
        raise FileError(f"it is KLV, and larger than {LARGEST // 10**9} GB")
    advance = _stage(progress, 0, 0.4)
    framed = frame(source.read(0, source.size), lambda position: advance(position / source.size))
    if not framed.packets:
        raise FileError("it has a KLV key, but no whole packet")
    return _indexed(Stream.of_packets(framed.packets, framed.gaps), _stage(progress, 0.4, 1))


def read_transport(source: Readable, framing: Framing, progress: Callable[[int, int], None] | None = None) -> Stream:
    """The packets of all its metadata streams, in the order in which they begin in the file."""
    channels, damage = demultiplex(source, framing, _stage(progress, 0, 0.8))
    stream = _merged(channels)
    return _indexed(replace(stream, damage=damage), _stage(progress, 0.8, 1))


def _merged(channels: list[Channel]) -> Stream:
    packets, gaps, names = list[bytes](), dict[int, bytes](), list[str]()
    places, owners, tail = [], [], b""
    for channel in channels:
        framed = frame(bytes(channel.data))
        if not framed.packets:
            continue
        tail += framed.gaps.pop(len(framed.packets), b"")
        gaps |= {len(packets) + position: gap for position, gap in framed.gaps.items()}
        packets += framed.packets
        places.append(np.array(channel.places)[np.searchsorted(channel.starts, framed.starts, "right") - 1])
        owners += [len(names)] * len(framed.packets)
        names.append(channel.name)
    if not packets:
        raise FileError("it is a transport stream with no KLV metadata")
    order = np.argsort(np.concatenate(places), kind="stable").tolist()
    moved = {position: gaps[old] for position, old in enumerate(order) if old in gaps} | {len(order): tail}
    stream = Stream.of_packets([packets[old] for old in order], moved)
    return replace(stream, channels=np.array(owners)[order], channel_names=tuple(names))


def _indexed(stream: Stream, advance: Advance) -> Stream:
    for done, block in enumerate(stream.blocks, 1):
        for family in stream.families:
            block.spans(family)
        block.unsound()
        advance(done / len(stream.blocks))
    return stream
