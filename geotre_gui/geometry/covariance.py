"""Covariance matrices: unpacked from their upper triangle, tested, and taken apart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from geotre_gui.geometry.earth import Floats


class Flaw(NamedTuple):
    """Why a matrix is no covariance, and the element (from 0, on or above the diagonal) that is most to blame."""

    row: int
    col: int
    reason: str
    """Worded to follow "The matrix is no covariance: "."""


def from_upper(elements: ArrayLike) -> Floats:
    """The symmetric matrix whose upper triangle is given row by row. Elements that are missing at the end are NaN."""
    elements = np.asarray(elements, float)
    size = math.ceil((math.sqrt(8 * len(elements) + 1) - 1) / 2)
    rows, cols = (indices[: len(elements)] for indices in np.triu_indices(size))
    matrix = np.full((size, size), np.nan)
    matrix[rows, cols] = matrix[cols, rows] = elements
    return matrix


def to_upper(matrix: ArrayLike) -> Floats:
    """The upper triangle, row by row."""
    matrix = np.asarray(matrix, float)
    return matrix[np.triu_indices(len(matrix))]


def find_flaw(
    matrix: Floats, *, definite: bool = False, tolerance: float = 1e-9, names: Sequence[str] = ()
) -> Flaw | None:
    """None for a positive semi-definite matrix (or definite, if asked), and for one with elements that are not known.

    The test is made on the correlations, so that metres and microradians weigh alike. `tolerance` is how far
    rounding in the stored digits may move one. Without `names`, the reason numbers the rows.
    """
    if not matrix.size or not np.isfinite(matrix).all():
        return None

    def pair(row: int, col: int) -> str:
        return f"“{names[row]}” and “{names[col]}”" if names else f"{row + 1} and {col + 1}"

    variances = np.diagonal(matrix)
    least = int(np.argmin(variances))
    if variances[least] < 0 or (definite and variances[least] == 0):
        return Flaw(least, least, f"variance {least + 1} is {'negative' if variances[least] else 'zero'}")
    correlations, _ = correlations_and_sigmas(matrix)
    row, col = _largest(np.abs(correlations - correlations.T))
    if abs(correlations[row, col] - correlations[col, row]) > tolerance:
        return Flaw(row, col, f"elements ({row + 1}, {col + 1}) and ({col + 1}, {row + 1}) differ")
    row, col = _largest(np.abs(correlations))
    if abs(correlations[row, col]) > 1 + tolerance:
        size = f"{correlations[row, col]:.4g}".replace("-", "−") if variances[[row, col]].all() else "infinite"
        return Flaw(row, col, f"the correlation of {pair(row, col)} is {size}, beyond ±1")
    values, vectors = np.linalg.eigh(correlations)
    if values[0] >= (np.finfo(float).eps if definite else -tolerance) * len(matrix):
        return None
    row, col = _largest(-np.outer(vectors[:, 0], vectors[:, 0]) * correlations)
    if values[0] > -tolerance * len(matrix):
        return Flaw(row, col, "it is singular, since some of its errors follow wholly from the others")
    return Flaw(row, col, f"its correlations contradict each other, most of all that of {pair(row, col)}")


def nearest_covariance(matrix: Floats) -> Floats:
    """A positive semi-definite matrix close to this one, with the same variances (less their signs)."""
    correlations, sigmas = correlations_and_sigmas((matrix + matrix.T) / 2)
    root = principal_root(np.clip(correlations, -1, 1))
    root /= np.linalg.norm(root, axis=1, keepdims=True)
    return root @ root.T * np.outer(sigmas, sigmas)


def made_possible(matrix: Floats, names: Sequence[str]) -> tuple[Floats, list[str]]:
    """A covariance fit to be carried to the ground, with a sentence if it is not the stated one."""
    if flaw := find_flaw(matrix, tolerance=1e-6, names=names):
        return nearest_covariance(matrix), [f"The covariance gives way to the nearest valid one, since {flaw.reason}."]
    return matrix, []


def principal_root(matrix: Floats) -> Floats:
    """The symmetric R with R Rᵀ equal to the matrix. Negative eigenvalues count as zero."""
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T


def correlations_and_sigmas(matrix: Floats) -> tuple[Floats, Floats]:
    """The diagonal is all ones. A covariance beside a variance of zero comes out far beyond ±1."""
    sigmas = np.sqrt(np.abs(np.diagonal(matrix)))
    with np.errstate(all="ignore"):
        correlations = np.clip(np.nan_to_num(matrix / np.outer(sigmas, sigmas)), -1e100, 1e100)
    np.fill_diagonal(correlations, 1)
    return correlations, sigmas


def _largest(weights: Floats) -> tuple[int, int]:
    """The place of the largest element above the diagonal; the first element if there is only one."""
    rows, cols = np.triu_indices(len(weights), min(1, len(weights) - 1))
    place = np.argmax(weights[rows, cols])
    return int(rows[place]), int(cols[place])
