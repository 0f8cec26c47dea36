"""MISB ST 1010 packs: standard deviations and correlations of the items that come just before them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from geotre_gui.errors import FieldError
from geotre_gui.geometry.earth import Floats
from geotre_gui.schema import Bytes, Range
from geotre_gui.standards.misb import wire
from geotre_gui.standards.misb.fields import ItemField
from geotre_gui.standards.misb.kinds import Ieee, Imapb, Oid, Packed

CLAUSE = "ST 1010.2, 6 to 8"
LARGEST = 64
"""No local set has this many items that can have an uncertainty."""
_CORRELATIONS = Imapb(-1, 1)

SIZE = ItemField("PACK_SIZE", 1, Oid(), "Members", "How many of the items before the pack it covers.", managed=True)
FORMAT = ItemField("PACK_FORMAT", 2, Bytes(), "Format", "Parse control, and a sparse pack's bit vector.", managed=True)
SIGMA = ItemField(
    "SIGMA",
    4,
    Ieee(),
    "Standard deviation",
    "One sigma, in the member's unit.",
    unit_words="its item's unit",
    range=Range(0),
    clause=CLAUSE,
)
CORRELATION = ItemField(
    "CORRELATION", 4, Ieee(), "Correlation", "The upper triangle, row by row.", range=Range(-1, 1), clause=CLAUSE
)


@dataclass(frozen=True)
class Form:
    """What a pack's first bytes say of the rest."""

    size: int
    mode: int
    sigma_length: int
    sigma_mapped: bool
    rho_length: int
    rho_mapped: bool
    sent: tuple[bool, ...]
    """For each correlation, whether it is there. One that is not is zero."""
    control_at: int
    sigmas_at: int

    @property
    def rhos_at(self) -> int:
        return self.sigmas_at + self.size * self.sigma_length

    @property
    def length(self) -> int:
        return self.rhos_at + sum(self.sent) * self.rho_length

    @property
    def needlessly_sparse(self) -> bool:
        return self.sigmas_at > self.control_at + self.mode and all(self.sent)

    @property
    def rho_kind(self) -> Packed:
        return _CORRELATIONS if self.rho_mapped else Ieee()

    def sigma_kind(self, member: ItemField | None) -> Packed | None:
        """None where the pack maps a sigma that has no range."""
        if not self.sigma_mapped:
            return Ieee()
        return Imapb(0, member.sigma) if member and member.sigma and math.isfinite(member.sigma) else None

    def rho_spans(self) -> list[tuple[int, int]]:
        """The offset and length of each correlation."""
        spans, position = [], self.rhos_at
        for sent in self.sent:
            spans.append((position, self.rho_length * sent))
            position += self.rho_length * sent
        return spans


@lru_cache(256)
def read_form(raw: bytes) -> Form:
    """Raises a FieldError, worded to follow "the pack", if the bytes are no pack."""
    size, control_at = wire.read_oid(raw, 0) or (0, len(raw))
    mode = 2 if raw[control_at : control_at + 1] >= b"\x80" else 1
    if len(raw) < control_at + mode:
        raise FieldError("ends before its parse control" if raw else "is empty")
    if not 1 <= size <= LARGEST:
        raise FieldError(f"says that it has {size} members")
    first, last = raw[control_at], raw[control_at + mode - 1]
    if mode == 1:
        # The parent standard fixes the sigmas' format. Those we know use IEEE wherever the length allows it.
        sigma_length, sparse, rho_length, rho_mapped = first >> 4, first & 8, first & 7, True
        sigma_mapped = sigma_length not in (0, 4)
    else:
        sparse, rho_mapped, rho_length = first & 32, bool(first & 16), first & 15
        sigma_mapped, sigma_length = bool(last & 16), last & 15
    if not sigma_length and not (rho_length and size > 1):
        raise FieldError("has neither sigmas nor correlations")
    pairs, position = size * (size - 1) // 2, control_at + mode
    sent = (rho_length > 0,) * pairs
    if sparse and rho_length:
        vector = raw[position : position + (pairs + 7) // 8].ljust((pairs + 7) // 8, b"\0")
        sent = tuple(bool(vector[bit // 8] & 128 >> bit % 8) for bit in range(pairs))
        position += len(vector)
    form = Form(size, mode, sigma_length, sigma_mapped, rho_length, rho_mapped, sent, control_at, position)
    if form.length != len(raw):
        raise FieldError(f"has {len(raw)} bytes, where its size and parse control call for {form.length}")
    return form


def form_of(raw: bytes) -> Form | None:
    try:
        return read_form(raw)
    except FieldError:
        return None


def read_values(raw: bytes, members: Sequence[ItemField | None]) -> tuple[Floats, Floats]:
    """The sigmas, NaN where there is none, and the correlation matrix."""
    form = read_form(raw)
    sigmas, rhos = read_all(form, np.frombuffer(raw, np.uint8)[None], members)
    return sigmas[0], matrices(rhos, form.size)[0]


def read_all(form: Form, block: np.ndarray, members: Sequence[ItemField | None]) -> tuple[Floats, Floats]:
    """The sigmas and upper triangles of many packs of one form."""

    def column(kind: Packed | None, offset: int, width: int) -> Floats:
        usable = kind is not None and kind.takes(width)
        return kind.decode_all(block[:, offset : offset + width]) if kind and usable else np.full(len(block), np.nan)

    sigmas, rhos = np.empty((len(block), form.size)), np.zeros((len(block), len(form.sent)))
    for place, member in enumerate(members):
        offset = form.sigmas_at + place * form.sigma_length
        sigmas[:, place] = column(form.sigma_kind(member), offset, form.sigma_length)
    for place, (offset, width) in enumerate(form.rho_spans()):
        if width:
            rhos[:, place] = column(form.rho_kind, offset, width)
    return sigmas, rhos


def matrices(rhos: Floats, size: int) -> Floats:
    full = np.tile(np.eye(size), (len(rhos), 1, 1))
    rows, cols = np.triu_indices(size, 1)
    full[:, rows, cols] = full[:, cols, rows] = rhos
    return full


def impossible(form: Form, correlations: Floats) -> np.ndarray:
    """Which matrices are further from positive semi-definite than their packing explains."""
    step = _CORRELATIONS.step(form.rho_length) if form.rho_mapped else 1e-3 if form.rho_length == 2 else 1e-7
    return np.linalg.eigvalsh(np.clip(np.nan_to_num(correlations), -1, 1))[..., 0] < -step * form.size


def pack(sigmas: Floats, correlations: Floats | None = None) -> bytes:
    """Mode 2 with IEEE numbers, which every reader takes alike. Correlations are left out if all are zero."""
    rhos = np.zeros(0) if correlations is None else correlations[np.triu_indices(len(sigmas), 1)]
    rhos = rhos if rhos.any() else rhos[:0]
    control = bytes([0x80 + 4 * bool(len(rhos)), 4])
    return wire.oid_bytes(len(sigmas)) + control + np.concatenate([sigmas, rhos]).astype(">f4").tobytes()


def with_value(raw: bytes, members: Sequence[ItemField | None], field: ItemField, place: int, value: object) -> bytes:
    """A pack with another sigma or correlation (from 0). It keeps its form if that has room for the value."""
    form = read_form(raw)
    is_sigma = field.name.endswith(SIGMA.name)
    spans = [(form.sigmas_at + n * form.sigma_length, form.sigma_length) for n in range(form.size)]
    offset, width = (spans if is_sigma else form.rho_spans())[place]
    if not isinstance(field.kind, Packed) or not field.kind.takes(width):
        sigmas, correlations = read_values(raw, members)
        field = replace(field, kind=Ieee()) if not isinstance(field.kind, Packed) else field
        number = field.decode(field.encode(value, field.usual_width))
        if is_sigma:
            sigmas[place] = np.nan if number is None else number
        elif not number and not width:
            return raw
        else:
            rows, cols = np.triu_indices(form.size, 1)
            correlations[rows[place], cols[place]] = number
        return pack(sigmas, correlations)
    new = field.encode(value, width)
    if not new:
        new = field.kind.encode(math.nan if is_sigma else 0.0, width)
    if len(new) != width:
        raise FieldError(f"{len(new)} bytes were given, and the pack has room for {width}")
    return raw[:offset] + new + raw[offset + width :]


@cache
def sigma_field(declared: ItemField, member: ItemField | None, kind: Packed | None) -> ItemField:
    label = f"Sigma of {member.label[0].lower()}{member.label[1:]}" if member else declared.label
    unit = member.unit.replace("°N", "°").replace("°E", "°") if member else ""
    words = "" if unit or not member else member.unit_words or "a ratio"
    return replace(declared, kind=kind or Bytes(), label=label, unit=unit, unit_words=words)


@lru_cache(4096)
def correlation_field(declared: ItemField, first: str, second: str, kind: Packed) -> ItemField:
    return replace(declared, kind=kind, label=f"Correlation of {first} with {second}", default=0)
