"""Carries a model's stated uncertainties to the ground."""

import numpy as np
from numpy.typing import ArrayLike

from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.model import SensorModel, flatten, shaped
from geotre_gui.geometry.rotations import transposed, turn
from geotre_gui.geometry.solve import inverted

_STEP_METRES = 0.5
_UNEVEN = 1e-3


def metres_per_pixel(model: SensorModel, lat: Floats, lon: Floats, height: Floats) -> Floats:
    """East and north against row and column, with the height held: (n, 2, 2)."""
    with np.errstate(all="ignore"):
        return inverted(_pixels_per_metre(model, lat, lon, height, 2))


def metres_per_height(model: SensorModel, lat: Floats, lon: Floats, height: Floats) -> Floats:
    """East and north against height, with the pixel held: (n, 2)."""
    with np.errstate(all="ignore"):
        slopes = _pixels_per_metre(model, lat, lon, height, 3)
        return turn(inverted(slopes[..., :2]), -slopes[..., 2])


def _pixels_per_metre(model: SensorModel, lat: Floats, lon: Floats, height: Floats, ways: int) -> Floats:
    """Row and column against the first `ways` of east, north and up: (n, 2, ways).

    A model may jump between framelets, arrays or sections. Of several steps in a row, the median has no jump in it.
    """
    centre = earth.to_ecef(lat, lon, height).reshape(-1, 1, 3)
    steps = transposed(earth.enu_axes(lat, lon)).reshape(-1, 3, 3)[:, :ways] * _STEP_METRES

    def differences(chosen: np.ndarray | slice, reach: int) -> Floats:
        places = centre[chosen] + steps[chosen] * np.arange(-reach, reach + 1).reshape(-1, 1, 1, 1)
        return np.diff(np.stack(model.to_image(*earth.to_geodetic(places)), axis=-2), axis=0) / _STEP_METRES

    before, after = differences(slice(None), 1)
    slopes = (before + after) / 2
    uneven = np.abs(after - before).max(axis=(1, 2)) > _UNEVEN * np.abs(slopes).max(axis=(1, 2))
    if uneven.any():
        median = np.median(differences(uneven, 3), axis=0)
        slopes[uneven] = np.where(np.isnan(median), slopes[uneven], median)
    return slopes


def ground_covariance(
    model: SensorModel, lat: ArrayLike, lon: ArrayLike, height: ArrayLike, height_sigma: float = 0.0
) -> Floats | None:
    """The covariance of east and north in square metres, (n, 2, 2); None if nothing is uncertain.

    `height_sigma` is the standard deviation of the ground's height, in metres.
    """
    _, (lat, lon, height) = flatten(lat, lon, height)
    parts = []
    with np.errstate(all="ignore"):  # A model that puts all places on one pixel gives NaN.
        if errors := model.image_errors(lat, lon, height):
            slopes = metres_per_pixel(model, lat, lon, height)
            parts.append(slopes @ errors.total() @ transposed(slopes))
        if height_sigma:
            slide = metres_per_height(model, lat, lon, height) * height_sigma
            parts.append(slide[:, :, None] * slide[:, None, :])
        total = np.sum(parts, axis=0)
    return np.where(np.isfinite(total), total, np.nan) if parts else None


def circular_error(covariance: Floats, probability: float = 0.9) -> Floats:
    """The radius that holds this share of a two-dimensional normal error, for the true ellipse."""
    mean = (covariance[..., 0, 0] + covariance[..., 1, 1]) / 2
    spread = np.hypot((covariance[..., 0, 0] - covariance[..., 1, 1]) / 2, covariance[..., 0, 1])
    major = mean + spread
    with np.errstate(all="ignore"):
        ratio = np.clip(np.where(major > 0, (mean - spread) / major, 1.0), 0, 1)[..., None]
        # In whitened polar coordinates each direction has a Rayleigh tail; the midpoint rule averages them.
        angle = (np.arange(48) + 0.5) * np.pi / 96
        variance = np.cos(angle) ** 2 + ratio * np.sin(angle) ** 2
        square = -2 * np.log(1 - probability) * variance.mean(axis=-1)
        for _ in range(6):
            tail = np.exp(-square[..., None] / (2 * variance))
            outside = tail.mean(axis=-1)
            square = square + np.log(outside / (1 - probability)) * outside / (tail / (2 * variance)).mean(axis=-1)
        return np.sqrt(square * major)


def ce90(model: SensorModel, lat: ArrayLike, lon: ArrayLike, height: ArrayLike, height_sigma: float = 0.0) -> Floats:
    """Metres that hold 90 % of the horizontal error; NaN if nothing is uncertain. By default the height is held."""
    shape, (lat, lon, height) = flatten(lat, lon, height)
    covariance = ground_covariance(model, lat, lon, height, height_sigma)
    return shaped(np.full(len(lat), np.nan) if covariance is None else circular_error(covariance), shape)
