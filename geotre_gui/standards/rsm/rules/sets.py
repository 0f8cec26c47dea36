"""Rules across the records of a set, and across sets."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from geotre_gui.contents import Entry, Finding, Fix
from geotre_gui.errors import ModelError
from geotre_gui.geometry.covariance import find_flaw
from geotre_gui.schema import Record, per_record
from geotre_gui.standards.rsm import mending
from geotre_gui.standards.rsm.covariance import listed_images, own_place
from geotre_gui.standards.rsm.ground import Rectangular
from geotre_gui.standards.rsm.joint import joint_direct
from geotre_gui.standards.rsm.layouts.rsmida import ANGLE_RANGES
from geotre_gui.standards.rsm.model import RsmModel
from geotre_gui.standards.rsm.names import IDENTIFIERS, IMAGE_DOMAIN, SECTIONINGS, Sectioning
from geotre_gui.standards.rsm.parameters import defines_parameters, is_version_b, stated_terms
from geotre_gui.standards.rsm.sections import section_number
from geotre_gui.standards.rsm.support import Support
from geotre_gui.standards.rsm.timing import read_timing
from geotre_gui.standards.rsm.values import count_of

_AT_MOST_ONE = {"RSMID": "4.3 (1)", "RSMPI": "6.1", "RSMGI": "14.1", "RSMDCA": "4.3 (7)", "RSMAP": "4.3 (8)"} | {
    "RSMEC": "4.3 (9)"
}
_RESTORE = "Paste it from a sound copy of the file"


def members(support: Support) -> Iterator[Finding]:
    """A set has one RSMIDA, a polynomial or a grid, no second record where one is allowed, and one version."""
    first = (support.all("RSMIDA") or support.entries)[0]
    if not support.first("RSMIDA"):
        message = f"The set has no RSMIDA, which says what its coordinates mean. {_RESTORE}."
        yield first.error(None, message, "4.3 (1)")
    if not support.all("RSMPCA", "RSMGGA"):
        message = (
            "The set has no ground-to-image function (RSMPCA or RSMGGA), and its other records cannot supply one. "
            f"{_RESTORE}, or derive a new set from another model of the image."
        )
        yield first.error(None, message, "4.3 (2)")
    for kind, clause in _AT_MOST_ONE.items():
        for entry in support.all(kind)[1:]:
            yield entry.error(None, f"A set may have only one {kind} record. The first is used.", clause)
    versioned = support.all("RSMAP", "RSMDC", "RSMEC")
    for entry in versioned:
        if entry.tag[5] != versioned[0].tag[5]:
            message = f"{entry.tag} stands beside {versioned[0].tag}, but a set uses version A or B throughout."
            yield entry.error(None, message, "1.1")


@per_record
def _identifiers(record: Record) -> dict[str, str]:
    return {name: record.get(name) or "" for name in IDENTIFIERS if record.cell(name)}


def same_identifiers(support: Support) -> Iterator[Finding]:
    """IID, EDITION and TID are the same throughout the set.

    The value that most records have is taken to be the right one; in a tie, that of the RSMIDA.
    """
    entries = sorted(support.entries, key=lambda entry: entry.tag != "RSMIDA")
    for name in IDENTIFIERS:
        values = {entry: known[name] for entry in entries if name in (known := _identifiers(entry.record))}
        for usual, _ in Counter(values.values()).most_common(1):
            source = next(entry for entry, value in values.items() if value == usual)
            for entry in (entry for entry, value in values.items() if value != usual):
                message = f"{name} is “{values[entry]}” here and “{usual}” in {source.tag}; a set has only one."
                message += " If this record is from another set, replace it instead."
                fix = entry.fix(f"Use “{usual}”", {name: source.record.find(name).raw})
                yield entry.error(name, message, "4.2.1", fix)


def sections(support: Support) -> Iterator[Finding]:
    """Several sections have an index, and each section appears exactly once."""
    for number, kind in enumerate(SECTIONINGS):
        entries, indexes = support.all(kind.tag), support.all(kind.index_tag)
        if not indexes and len(entries) > 1:
            message = f"There are {len(entries)} {kind.tag} records, so the set needs an {kind.index_tag}."
            fix = None
            if support.first("RSMIDA") and mending.whole_array(entries):
                message += " It can be worked out from them, though near a border it may pick the other section."
                fix = Fix(f"Work out the {kind.index_tag}", partial(mending.with_index, entries[0].id))
            yield entries[0].error(None, message, f"4.3 ({3 + number})", fix)
            continue
        counts = tuple(count_of(indexes[0].record, name) for name in kind.counts) if indexes else (1, 1)
        if not all(counts):
            continue
        yield from _each_once(support, kind, counts)
        present = {section_number(entry.record) for entry in entries}
        if indexes and len(entries) != counts[0] * counts[1]:
            absent = next(((r + 1, c + 1) for r, c in np.ndindex(counts) if (r + 1, c + 1) not in present), None)
            message = f"There are {counts[0] * counts[1]} sections and {len(entries)} {kind.tag} records."
            if absent:
                message += f" None is for section {absent[0]} down, {absent[1]} across{_pixels(support, kind, absent)}."
                message += f" The others do not hold there. {_RESTORE}, or derive the set again."
            yield indexes[0].error(kind.total, message, f"4.3 ({5 + number})")


def _pixels(support: Support, kind: Sectioning, section: tuple[int, int]) -> str:
    identification, index = support.first("RSMIDA"), support.first(kind.index_tag)
    if not (identification and index):
        return ""
    ends = identification.numbers("MINR", "MINC") + (np.array(section) - [[1], [0]]) * index.numbers(*kind.sizes)
    return " (rows {:,.0f} to {:,.0f}, columns {:,.0f} to {:,.0f})".format(*ends.T.ravel()) * bool(
        np.isfinite(ends).all()
    )


def _each_once(support: Support, kind: Sectioning, counts: tuple[int, ...]) -> Iterator[Finding]:
    seen: dict[tuple[int, int], Entry] = {}
    for entry in support.all(kind.tag):
        section = section_number(entry.record)
        for name, given, count, way in zip(kind.numbers, section, counts, ("down", "across"), strict=True):
            if given > count:
                message = f"This is section {given} {way}, and the set has only {count}."
                yield entry.error(name, message, kind.clause, mending.renumbering(support, entry))
        if section in seen and all(section):
            fixes = ((twin, mending.renumbering(support, twin)) for twin in (entry, seen[section]))
            blamed, fix = next(((twin, fix) for twin, fix in fixes if fix), (entry, None))
            message = (
                f"Another {kind.tag} is for section {section[0]} down, {section[1]} across too; each has only one."
            )
            yield blamed.error(kind.numbers[0], message, kind.clause, fix)
        seen[section] = entry


def section_sizes(support: Support) -> Iterator[Finding]:
    """The sections together are as large as the image domain."""
    if not (identification := support.first("RSMIDA")):
        return
    extents = np.diff(identification.numbers(*IMAGE_DOMAIN))[::2] + 1
    for kind in SECTIONINGS:
        for entry in support.all(kind.index_tag)[:1]:
            for counter, name, extent, noun in zip(kind.counts, kind.sizes, extents, ("rows", "columns"), strict=True):
                count, size = entry.record.numbers(counter, name)
                if min(count, size, extent) > 0 and abs(count * size - extent) > 1.001:
                    message = f"{count:g} sections of {size:g} {noun} do not make the image domain's {extent:.0f}."
                    fix = entry.fix(f"Set it to {extent / count:g}", {name: extent / count})
                    yield entry.warning(name, message, kind.clause, fix)


@per_record
def _grid_origin(record: Record) -> list[float]:
    return record.numbers("XIPLN1", "YIPLN1").tolist()


def grid_origins(support: Support) -> Iterator[Finding]:
    """In a geodetic ground system, a grid starts at a legal longitude and latitude."""
    identification = support.first("RSMIDA")
    system = identification.get("GRNDD") if identification else None
    for entry in support.all("RSMGGA") if system in ("G", "H") else ():
        for axis, value in zip("XY", _grid_origin(entry.record), strict=True):
            if not np.isnan(value) and not (limits := ANGLE_RANGES[str(system), axis]).holds(value):
                message = f"It is {value:g} rad; in the ground system {system} the allowed range is {limits} rad."
                yield entry.error(f"{axis}IPLN1", message, "Table 12")


def one_local_system(support: Support) -> Iterator[Finding]:
    """Adjustment and covariances share one local system."""
    framed = [entry for entry in support.all("RSMAP", "RSMDC", "RSMEC") if entry.record.cell("XUOL")]
    for entry in framed[1:]:
        first, own = (Rectangular.stated(each.record, "L") for each in (framed[0], entry))
        if np.abs(own.origin - first.origin).max() > 1e-3 or np.abs(own.axes - first.axes).max() > 1e-9:
            message = f"The local system differs from that of {framed[0].tag}, and a set is meant to have only one."
            yield entry.warning("XUOL", message, "11.3.2" if is_version_b(entry.record) else "10.2.4")


def split_covariance(support: Support) -> Iterator[Finding]:
    """The RSMDCB records of a set agree on the parameters, and hold each block once, the image's own among them."""
    if not (entries := support.all("RSMDCB")) or any(entry.record.broken for entry in entries):
        return
    defining = [entry for entry in entries if defines_parameters(entry.record)]
    if not defining:
        yield entries[0].error("INCAPD", "At least one RSMDCB of the set must define the parameters.", "9.3.1")
    for entry in defining[1:]:
        if stated_terms(entry.record) != stated_terms(defining[0].record):
            yield entry.error("INCAPD", "An earlier RSMDCB of the set defines other parameters.", "9.3.1")
    if all(own_place(entry.record) is None for entry in entries):
        yield entries[0].error("IIDI[1]", "No RSMDCB of the set has the block of the image itself, by its IID.", "9.1")
    seen: set[str] = set()
    for entry in entries:
        if entry.record.get("NROWCB") != (rows := (defining or entries)[0].record.get("NROWCB")):
            yield entry.error("NROWCB", f"Another RSMDCB of the set has blocks of {rows} rows.", "9.1")
        names = [name for name, _ in listed_images(entry.record)]
        for place in (place for place, name in enumerate(names) if name in seen):
            yield entry.error(f"IIDI[{place + 1}]", "An earlier RSMDCB has the block of this image too.", "9.1")
        seen.update(names)


def time_for_indirect_covariance(support: Support) -> Iterator[Finding]:
    """An indirect covariance needs a date and a time model to be used across images."""
    identification = support.first("RSMIDA")
    for entry in support.all("RSMEC")[:1]:
        if identification and entry.record.get("INCLIC") == "Y":
            timing = read_timing(identification)
            if timing.start is None or not timing.stated:
                message = "RSMIDA does not say when each pixel was taken, so this covariance serves this image alone."
                yield entry.note("INCLIC", message, "5.2")


def across_images(models: Sequence[RsmModel]) -> Iterator[Finding]:
    """Sets for one full image have one edition, and the blocks of several images make a covariance together."""
    firsts: dict[str, RsmModel] = {}
    for model in models:
        name, edition = model.identification.get("IID"), model.identification.get("EDITION")
        if name and firsts.setdefault(name, model).identification.get("EDITION") != edition:
            message = "An earlier segment has another edition for the same full image; use only one of them at a time."
            yield model.support.all("RSMIDA")[0].note("EDITION", message, "2.1")
    for model in firsts.values() if len(firsts) > 1 else ():
        with suppress(ModelError):
            direct = model.direct
            others = [firsts[name] for name in direct.sizes if name in firsts] if direct else []
            if len(others) > 1 and model.support.first("RSMDCB"):
                alone = any(other.direct and find_flaw(other.direct.matrix) for other in others)
                if not alone and (flaw := find_flaw(joint_direct([model, *others]).matrix)):
                    message = f"Together with the other images' blocks this is no covariance: {flaw.reason}."
                    yield model.support.all("RSMDCB")[0].error("CRSCOV[1][1]", message, "Table 6")


RULES = (
    members,
    same_identifiers,
    sections,
    section_sizes,
    grid_origins,
    one_local_system,
    split_covariance,
    time_for_indirect_covariance,
)
