"""The forms that a file can have: read by content, written by extension."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, cast

from geotre_gui.contents import Contents
from geotre_gui.contents.entry import Payload
from geotre_gui.contents.marking import UNCLASSIFIED
from geotre_gui.errors import FieldError, FileError
from geotre_gui.files import tres
from geotre_gui.files.atomic import atomic_write
from geotre_gui.files.decoding import LARGEST_TEXT, decode_text, marked_encoding
from geotre_gui.files.nitf.read import looks_like_nitf, read_nitf
from geotre_gui.files.nitf.write import pieces
from geotre_gui.files.source import Extent, Readable, Source

if TYPE_CHECKING:
    from geotre_gui.standards.misb.stream import Stream

Progress = Callable[[int, int], None]
"""Called with the bytes done and their total. It may raise CancelledError."""


@dataclass(frozen=True)
class Form:
    title: str
    extensions: tuple[str, ...]


NITF = Form("NITF", (".ntf", ".nitf", ".nsf", ".nsif"))
TRE = Form("Bare TREs", (".tre",))
JSON = Form("JSON", (".json",))
XML = Form("XML", (".xml",))
CSV = Form("Table", (".csv",))
KLV = Form("KLV", (".klv",))
FORMS = (NITF, TRE, KLV, JSON, XML, CSV)
TRANSPORT = Form("MPEG-2 transport stream", (".ts", ".m2ts", ".mts", ".mpg"))
"""Read only, and so not among FORMS."""
_SEARCHED = 1 << 20
"""How far into a file its first packet may lie."""


def form_for(path: str | os.PathLike[str]) -> Form | None:
    return next((form for form in FORMS if Path(path).suffix.lower() in form.extensions), None)


def read_file(path: str | os.PathLike[str], progress: Progress | None = None) -> tuple[Contents, Form]:
    return read_source(Source(path), progress)


def read_source(source: Readable, progress: Progress | None = None) -> tuple[Contents, Form]:
    start = source.read(0, 4096)
    if looks_like_nitf(start):
        return read_nitf(source), NITF
    try:
        return _read_packets(source, start, progress) or _read_loose(source, start)
    except (FileError, FieldError) as error:
        raise FileError(f"Cannot read {source.path}: {error}") from None


def _read_packets(source: Readable, start: bytes, progress: Progress | None) -> tuple[Contents, Form] | None:
    """KLV or a transport stream, either of which may begin anywhere within a packet."""
    if tres.looks_like_tres(start) or not re.search(rb"[\x00-\x08]", start) or marked_encoding(start[:3]):
        return None
    from geotre_gui.files.klv import read

    head = source.read(0, _SEARCHED)
    if framing := read.transport_framing(head):
        return read.read_transport(source, framing, progress), TRANSPORT
    return (read.read_klv(source, progress), KLV) if read.holds_packet(head) else None


def _read_loose(source: Readable, start: bytes) -> tuple[Contents, Form]:
    opening = decode_text(start).lstrip()
    if not opening:
        raise FileError("it is empty")
    is_tres = tres.looks_like_tres(opening[:11].encode())
    if not (is_tres or opening[0] in "{<[" or ("path" in opening.lower() and "value" in opening.lower())):
        raise FileError("it is not NITF, bare TREs, KLV, a transport stream, or GeoTRE's JSON, XML or CSV")
    if source.size > LARGEST_TEXT:
        raise FileError(f"it is not NITF, and is larger than {LARGEST_TEXT // 10**6} MB")
    data = source.read(0, source.size)
    if is_tres:
        data = decode_text(data).encode("latin-1", "replace") if marked_encoding(data) else data
        return tres.read_bare(data.lstrip()), TRE
    if opening[0] in "{[":
        from geotre_gui.files.text.json_form import read_json

        return read_json(decode_text(data)), JSON
    if opening[0] == "<":
        from geotre_gui.files.text.xml_form import read_xml

        return read_xml(decode_text(data)), XML
    from geotre_gui.files.text.csv_form import read_csv

    return read_csv(decode_text(data)), CSV


def require_fit(contents: Contents, form: Form) -> None:
    """Packets and TREs cannot stand in for one another."""
    if form is KLV and not (contents.is_stream or contents.entries):
        raise FileError("There are no packets to write")
    if form in (NITF, TRE) if contents.is_stream else form is KLV:
        has, wanted = ("KLV packets", "sensrb, rsm or gfm") if contents.is_stream else ("NITF records", "klv")
        raise FileError(
            f"{has} cannot be written as {form.extensions[0]}; `geotre derive --to {wanted}` makes a model that can"
        )


def losses(contents: Contents, form: Form) -> list[str]:
    """What a form has no room for, besides pixels and the headers around them."""
    if form is NITF or contents.is_stream:
        return []
    if form is not TRE:
        from geotre_gui.files.text.file_outline import too_large_for_text

        return [f"the data of a very large {entry.tag}" for entry in contents.entries if too_large_for_text(entry)]
    found = [entry.record.get("DESID") or "a DES" for entry in contents.extensions if not entry.is_overflow]
    found = [name for name in found if name != "STREAMING_FILE_HEADER"]
    if sum(bool(image.entries) for image in contents.images) > 1:
        found.append("which image each TRE belongs to")
    if contents.marking not in ("", UNCLASSIFIED):
        found.append(f"the marking {contents.marking}")
    return list(dict.fromkeys(found))


def own_form(contents: Contents) -> Form:
    """The form that holds the contents as they are, and is quickest to write."""
    if contents.is_stream:
        return KLV
    return NITF if contents.file_header else JSON if contents.extensions or not contents.entries else TRE


def has_pixels(contents: Contents) -> bool:
    return any(isinstance(entry.payload, Extent) for entry in contents.tagged("IMAGE"))


def write_file(contents: Contents, form: Form, path: str | os.PathLike[str], progress: Progress | None = None) -> None:
    """Writes all or nothing. The contents must fit the form, and for NITF have a file header."""
    extents = [part for part in (contents.trailer, *(e.payload for e in contents.entries)) if isinstance(part, Extent)]
    replaced = next((extent.source for extent in extents if extent.source.is_at(path)), None)
    if replaced and form is not NITF and has_pixels(contents):
        raise FileError(f"{path} holds pixels, which {form.title} cannot; save under another name")
    parts = parts_of(contents, form)
    total = sum(len(part) if isinstance(part, bytes) else part.size for part in parts)
    done = 0
    offsets: dict[Extent, int] = {}

    def advance(size: int) -> None:
        nonlocal done
        done += size
        if progress:
            progress(done, total)

    try:
        with atomic_write(path, before_replace=lambda: replaced.let_go(offsets) if replaced else None) as stream:
            for part in parts:
                if isinstance(part, Extent) and part.source is replaced:
                    offsets[part] = done
                if isinstance(part, bytes):
                    advance(stream.write(part))
                else:
                    part.copy_to(stream, advance)
    except BaseException:
        if replaced and replaced.closed:
            replaced.take_up(path, {})
        raise
    if replaced:
        replaced.take_up(path, offsets)


def parts_of(contents: Contents, form: Form) -> list[bytes | Payload]:
    """The file's bytes, in order."""
    if form is KLV:
        return list(cast("Stream", contents).pieces())
    if form is NITF:
        return [piece.ready() for piece in pieces(contents)]
    if form is TRE:
        if not any(entry.in_area for entry in contents.entries):
            raise FileError("There are no TREs to write")
        line_end = [contents.trailer] if contents.trailer and not contents.file_header else []
        return [tres.bare_bytes(contents.entries), *line_end]
    return ["".join(_text(contents, form)).encode()]


def _text(contents: Contents, form: Form) -> Iterable[str]:
    from geotre_gui.files.text import csv_form, json_form, xml_form

    return {JSON: json_form.write_json, XML: xml_form.write_xml, CSV: csv_form.write_csv}[form](contents)


def offsets_of(contents: Contents) -> dict[int, int]:
    """Where each entry begins in the file as it would be saved, by id. A TRE begins at its tag."""
    if contents.is_stream:
        stream = cast("Stream", contents)
        return dict(zip(stream.ids.tolist(), stream.offsets.tolist(), strict=False))
    found, position = {}, 0
    if not contents.file_header:
        for entry in contents.entries:
            found[entry.id], position = position, position + tres.framed_size(entry)
        return found
    for piece in pieces(contents):
        if piece.starts is not None:
            found[piece.starts] = position
        position += piece.size
    return found
