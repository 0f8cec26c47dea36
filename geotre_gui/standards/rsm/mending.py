"""What a set's polynomials and grids can tell of their own sections: a lost index, or a wrong number."""

import itertools
from collections.abc import Sequence

import numpy as np

from geotre_gui.contents import Contents, Entry, Fix
from geotre_gui.errors import ModelError
from geotre_gui.geometry.earth import Floats
from geotre_gui.schema import Record
from geotre_gui.standards.rsm.domain import ImageDomain, ground_domain, image_domain
from geotre_gui.standards.rsm.function import GroundToImage
from geotre_gui.standards.rsm.names import GRID, POLYNOMIAL
from geotre_gui.standards.rsm.sections import kind_of, section_number
from geotre_gui.standards.rsm.support import Support

_SHARES = np.linspace(0.02, 0.98, 5)
_LEVELS = 3


def whole_array(entries: Sequence[Entry]) -> tuple[int, int] | None:
    """The sections down and across, if these records are each of them once."""
    numbers = sorted(section_number(entry.record) for entry in entries)
    down, across = numbers[-1]
    whole = down * across == len(numbers) and numbers == list(
        itertools.product(range(1, down + 1), range(1, across + 1))
    )
    return (down, across) if whole else None


@np.errstate(all="ignore")
def with_index(entry_id: int, contents: Contents) -> Contents:
    """A set with the RSMPIA or RSMGIA for this record and its fellows, fitted to points that each of them places."""
    from geotre_gui.standards.rsm import build

    first = contents[entry_id]
    support, kind = Support(contents.owned_by(first.owner)), kind_of(first.record)
    identification, counts = support.first("RSMIDA"), whole_array(support.all(kind.tag))
    if identification is None or counts is None or support.first(kind.index_tag):
        return contents
    image, points, pixels = image_domain(identification), [], []
    size = (image.high - image.low) / np.array(counts)[:, None]
    for entry in support.all(kind.tag):
        function = _function_of(support, entry, identification)
        heights = function.system.to_geodetic(ground_domain(identification).vertices)[2]
        corner = image.low + (np.array(section_number(entry.record))[:, None] - 1) * size
        own = ImageDomain(corner, corner + size).at(_SHARES, _SHARES)
        for height in np.linspace(heights.min(), heights.max(), _LEVELS):
            points.append(function.inverse(own, np.full(own.shape[1], height)))
            pixels.append(own)
    ground = np.hstack(points)
    placed = np.isfinite(ground).all(axis=0)
    if placed.mean() < 0.5 or not np.ptp(ground[:, placed], axis=1).all():
        raise ModelError(f"The {kind.noun}s place too little of the image in the ground domain to work out their index")
    identity = build.Identity(identification.get("IID") or "", identification.get("EDITION") or "")
    rows, cols = (image.high - image.low)[:, 0].astype(int).tolist()
    index = build.section_index(identity, kind, counts, (rows, cols), ground[:, placed], np.hstack(pixels)[:, placed])
    earlier = support.entries[: support.entries.index(support.all(kind.tag)[0])]
    return contents.added(index, first.owner, after=earlier[-1].id if earlier else None)


def renumbering(support: Support, entry: Entry) -> Fix | None:
    """For a record whose middle lies in a section that no record claims."""
    kind, identification = kind_of(entry.record), support.first("RSMIDA")
    index = support.first(kind.index_tag)
    if identification is None or index is None:
        return None
    try:
        middle = _middle(support, entry, identification) - image_domain(identification).low[:, 0]
    except ModelError:
        return None
    place = middle // index.numbers(*kind.sizes) + 1
    if not ((place >= 1) & (place <= index.numbers(*kind.counts))).all():
        return None
    down, across = place.astype(int).tolist()
    if any(section_number(other.record) == (down, across) for other in support.all(kind.tag)):
        return None
    return entry.fix(f"Make it {down} down, {across} across", dict(zip(kind.numbers, (down, across), strict=True)))


def _middle(support: Support, entry: Entry, identification: Record) -> Floats:
    function = _function_of(support, entry, identification)
    return function(function.centre)[:, 0, 0]


def _function_of(support: Support, entry: Entry, identification: Record) -> GroundToImage:
    """One section's function, unadjusted, as if it served the whole image. A grid may only correct polynomials."""
    under = support.all(POLYNOMIAL.index_tag, POLYNOMIAL.tag) if entry.tag == GRID.tag else []
    return GroundToImage(Support([entry, *under]), identification)
