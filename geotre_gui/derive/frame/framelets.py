"""A SENSRB frame cut into framelets with a transform each (Z.5.4.5.2), for an interior that bends at straight edges."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from geotre_gui.contents import Contents
from geotre_gui.derive.result import Derived
from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.model import RayModel
from geotre_gui.standards.sensrb import transform
from geotre_gui.standards.sensrb.parameters import index_of

_MOST = 512
"""Each takes 168 bytes, and all must fit into one TRE."""
_SHARES = np.linspace(0, 1, 5)
_MARGIN = 0.8
"""Of the tolerance. The rest is for what lies between the fitted points."""
_VARYING = transform.PARAMETERS[:6]


class Framelets(NamedTuple):
    size: tuple[int, int]
    """The rows and columns of each."""
    counts: tuple[int, int]
    """How many there are, down and across."""
    pixels: Floats
    """(n, 2): a pixel of each, in reading order."""
    maps: Floats
    """(n, 2, 3): from the single frame's pixels to each one's, both right and up from the centre."""
    error: float


def framelets_for(source: RayModel, single: Derived, block: tuple[float, float]) -> Framelets | None:
    """The fewest that meet the tolerance, as equal parts of a block; or else the most. None if no cut is possible."""
    found = None
    for parts in itertools.count(1):
        down, across = (_part_of(side, whole, parts) for side, whole in zip(block, source.pixel_counts, strict=True))
        counts = math.ceil(source.pixel_counts[0] / down), math.ceil(source.pixel_counts[1] / across)
        if math.prod(counts) > _MOST:
            break
        if counts != (1, 1) and not (found and found.counts == counts):
            found = _fitted(source, single, (down, across), counts)
        if (found and found.error <= _MARGIN * single.tolerance) or down == across == 1:
            break
    return found if found and np.isfinite(found.error) else None


def as_mosaic(single: Contents, framelets: Framelets) -> Contents:
    """The single values stay those of the one frame, for a reader that knows no module 13."""
    (entry,) = single.entries
    nominal = transform.centred_matrix(
        [entry.record.get(name) for name in transform.PARAMETERS[: entry.record.get("TRANSFORM_PARAMS") or 0]]
    )
    varying = (framelets.maps @ nominal).reshape(-1, 6).T
    rows, cols = (np.tile(part, (len(_VARYING), 1)).tolist() for part in framelets.pixels.T)
    values = {"METHOD": "Multi-Frame", "ROW_SET": framelets.size[0], "COLUMN_SET": framelets.size[1]}
    values |= {"TRANSFORM_PARAMS": 8} | dict(zip(transform.PARAMETERS, nominal.flat, strict=False))
    values |= {"PIXEL_REFERENCE_TYPE": list(map(index_of, _VARYING)), "PIXEL_REFERENCE_VALUE": varying.tolist()}
    values |= {"PIXEL_REFERENCE_ROW": rows, "PIXEL_REFERENCE_COLUMN": cols}
    if entry.record.get("SENSOR_VELOCITY_DATA") != "Y":  # Higher levels ask a mosaic for a velocity (Table Z.5.1-1).
        values["CONTENT_LEVEL"] = 2
    return single.updated(entry.id, values)


def _part_of(block: float, whole: int, parts: int) -> int:
    """About a part of a block's side; one that divides it, if there is any, so that each bend falls on an edge."""
    side = min(max(round(abs(block)), 1), whole)
    most = math.ceil(side / parts)
    return next((size for size in range(most, most // 2, -1) if side % size == 0), most)


def _fitted(source: RayModel, single: Derived, size: tuple[int, int], counts: tuple[int, int]) -> Framelets:
    whole = np.array(source.pixel_counts)
    first = np.indices(counts).reshape(2, -1).T * size
    extent = np.minimum(size, whole - first)
    pixels = first[:, None] + np.stack(np.meshgrid(_SHARES, _SHARES), axis=-1).reshape(-1, 2) * extent[:, None]
    origin, direction = source.rays(pixels[..., 0], pixels[..., 1])
    distance = np.median(np.linalg.norm(earth.to_ecef(*single.misfit.points.places) - origin[0, 0], axis=-1))
    row, col = single.model.to_image(*earth.to_geodetic(origin + distance * direction))
    seen = np.nan_to_num(np.stack([col - whole[1] / 2, whole[0] / 2 - row, np.ones_like(row)], axis=-1))
    wanted = (pixels - (first + np.divide(size, 2))[:, None])[..., ::-1] * [1, -1]
    maps = np.linalg.pinv(seen) @ wanted
    error = float(np.linalg.norm(seen @ maps - wanted, axis=-1).max()) if np.isfinite(row + col).all() else np.inf
    return Framelets(size, counts, first + extent / 2, maps.swapaxes(1, 2), error)
