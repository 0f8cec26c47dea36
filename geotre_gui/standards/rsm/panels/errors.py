"""Covariances as matrices, and correlation functions as plots."""

from functools import partial

import numpy as np

from geotre_gui.geometry.correlation import BrokenLine
from geotre_gui.geometry.covariance import from_upper
from geotre_gui.schema import Address, Record
from geotre_gui.schema.matrix_panels import covariance_panels, matrix_grid, row_by_row, upper_triangle
from geotre_gui.schema.panels import Curve, Pages, Panel, Plot
from geotre_gui.standards.rsm.correlation import stated_correlation
from geotre_gui.standards.rsm.covariance import listed_images, own_place
from geotre_gui.standards.rsm.names import IN_COLUMNS, IN_ROWS, IN_TIME, UNMODELLED, Correlated
from geotre_gui.standards.rsm.panels.parameters import names_with_units
from geotre_gui.standards.rsm.values import count_of, matrix_of


def direct(record: Record) -> list[Panel]:
    matrix, images, own = from_upper(record.array("DERCOV")), listed_images(record), own_place(record)
    labels = [f"Parameter {number + 1}" for number in range(len(matrix))]
    if sum(count for _, count in images) == len(matrix):
        labels = [
            name
            for place, (_, count) in enumerate(images)
            for name in (
                names_with_units(record, count) if place == own else _numbered(f"Image {place + 1}, no.", count)
            )
        ]
    return covariance_panels("Covariance", labels, matrix, upper_triangle("DERCOV", len(matrix))) if labels else []


def blocks(record: Record) -> list[Panel]:
    """The image's own block, and a page for each of the others."""
    images, own, count = listed_images(record)[: record.size("CRSCOV")], own_place(record), count_of(record, "NROWCB")
    rows, panels = names_with_units(record, count), []
    others = list(range(len(images)))
    if own in others and images[own][1] == count:
        others.remove(own)
        matrix = matrix_of(record, "CRSCOV", count, count, own + 1)
        panels += covariance_panels("This image", rows, matrix, row_by_row("CRSCOV", count, (own + 1,)))

    def page(number: int) -> Panel:
        size = images[others[number]][1]
        element = row_by_row("CRSCOV", size, (others[number] + 1,))
        return matrix_grid("This image's parameters against that one's", rows, _numbered("Parameter", size), element)

    labels = [images[place][0] or f"Image {place + 1}" for place in others]
    return panels + [Pages("Other images", labels, page, covers=frozenset(["CRSCOV"]))] * bool(others)


def group_covariance(record: Record, group: int) -> list[Panel]:
    matrix = from_upper(record.array("ERRCVG", group))
    first = sum(count_of(record, "NUMOPG", earlier) for earlier in range(1, group))
    labels = _numbered("Original", first + len(matrix))[first:]
    return (
        covariance_panels("Errors", labels, matrix, upper_triangle("ERRCVG", len(matrix), (group,))) if labels else []
    )


def time_correlation(record: Record, group: int) -> list[Panel]:
    return [Plot("Correlation", "Time apart (s)", "Correlation", partial(_curves, record, [IN_TIME], group))]


def mapping(record: Record) -> list[Panel]:
    rows, cols = count_of(record, "NPAR"), count_of(record, "NPARO")
    return [matrix_grid("Matrix", names_with_units(record, rows), _numbered("Original", cols), row_by_row("MAP", cols))]


def unmodelled(record: Record) -> list[Panel]:
    matrix = from_upper(record.numbers(*UNMODELLED))
    return [
        *covariance_panels(
            "Error in pixels", ["Row (px)", "Column (px)"], matrix, lambda r, c: Address(UNMODELLED[r + c])
        ),
        Plot("Correlation", "Pixels apart", "Correlation", partial(_curves, record, [IN_ROWS, IN_COLUMNS])),
    ]


def _numbered(noun: str, count: int) -> list[str]:
    return [f"{noun} {number + 1}" for number in range(count)]


def _curves(record: Record, functions: list[Correlated], *indices: int) -> list[Curve]:
    curves = []
    for of in functions:
        function = stated_correlation(record, of, *indices)
        if not function.known:
            continue
        if isinstance(function, BrokenLine):
            apart, alike = np.append(function.distances, function.reach * 1.2), np.append(function.correlations, 0)
        else:
            apart = np.append([0, 1e-9], np.linspace(0.05, 7, 100)) * function.decay
            with np.errstate(all="ignore"):
                alike = function(apart)
        curves.append(Curve(f"In {of.noun}", apart, alike))
    return curves
