"""The panels of CSCSDB."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from geotre_gui.errors import FieldError
from geotre_gui.schema import Address, Record
from geotre_gui.schema.address import Indices
from geotre_gui.schema.fields import labelled
from geotre_gui.schema.matrix_panels import covariance_panels
from geotre_gui.schema.panels import Arrow, Box, Curve, Diagram, Panel, Plot, Ticks
from geotre_gui.standards.glas import covariances
from geotre_gui.standards.glas.covariances import LENS_TERMS, LENS_UNITS, PARAMETER_UNITS, PARAMETERS, Matrix
from geotre_gui.standards.glas.layouts.units import SEPARATION, separation_units

_UNITS = {
    **{PARAMETERS[code]: unit for code, unit in PARAMETER_UNITS.items()},
    **{LENS_TERMS[code]: unit for code, unit in LENS_UNITS.items()},
}


def _matrix(matrix: Matrix | None) -> list[Panel]:
    labels = [labelled(label, _UNITS.get(label, "")) for label in matrix.labels] if matrix else []
    return covariance_panels("Covariance", labels, matrix.values, matrix.element) if matrix else []


def constant(record: Record, *group: int) -> list[Panel]:
    return _matrix(covariances.constant_matrix(record, group))


def common_posts(record: Record, *group: int) -> list[Panel]:
    return _matrix(covariances.post_matrix(record, group, 1)) if record.get("COMMON_POSTS_COV", *group) == 1 else []


def one_post(record: Record, core: int, number: int, post: int) -> list[Panel]:
    return _matrix(covariances.post_matrix(record, (core, number), post))


def lens(record: Record, group: int, focal_set: int) -> list[Panel]:
    return _matrix(covariances.lens_matrix(record, group, focal_set))


def adjusted(record: Record) -> list[Panel]:
    return _matrix(covariances.adjusted_matrix(record))


def parameters(record: Record, *group: int) -> list[Panel]:
    return _ticks(record, "ADJ_PARM_ID", "NUM_ADJ_PARM", PARAMETERS, group)


def lens_terms(record: Record, *group: int) -> list[Panel]:
    return _ticks(record, "CAL_AP_ID", "N1CAL", LENS_TERMS, group)


def _ticks(record: Record, name: str, count: str, labels: Mapping[int, str], group: Indices) -> list[Panel]:
    """A list with repeats or unknown codes is left as a table, where they can be mended."""
    codes = record.each(name, *group)
    if len(set(codes) & set(labels)) != len(codes):
        return []
    ticked = [code in codes for code in labels]
    return [Ticks("", list(labels.values()), ticked, partial(_toggled, name, group), covers=frozenset({name, count}))]


def _toggled(name: str, group: Indices, record: Record, index: int, on: bool) -> Record:
    codes = [code for code in record.each(name, *group) if code != index + 1]
    if on:
        codes.insert(sum(code <= index for code in codes), index + 1)
    if not codes:
        raise FieldError("A group needs at least one parameter; remove the group instead")
    return record.updated({Address(name, group): codes})


def outline(record: Record) -> list[Panel]:
    """The whole nest as a tree: core sets, their groups, and each group's matrices."""
    boxes: list[Box] = []
    arrows: list[Arrow] = []

    def branch(parent: int | None, label: str, address: Address) -> int:
        if parent is not None:
            arrows.append(Arrow(parent, len(boxes)))
        boxes.append(Box(label, 0 if parent is None else boxes[parent].column + 1, address=address))
        return len(boxes) - 1

    for n in record.rows("NUM_GROUPS"):
        core = branch(None, f"Core set {n}", Address("REF_FRAME_POSITION", (n,)))
        for j in record.rows("NUM_ADJ_PARM", n):
            group = branch(core, f"Group {j}\n{_members(record, (n, j))}", Address("CORR_REF_DATE", (n, j)))
            if record.get("BASIC_SUB_ALLOC", n, j) == 1:
                branch(group, "Constant errors", Address("BASIC_SUB_ALLOC", (n, j)))
            if posts := record.get("NUM_POSTS", n, j):
                branch(group, f"Varying errors\nat {posts} posts", Address("POST_SUB_ALLOC", (n, j)))
    return [Diagram("", boxes, arrows, before="COV_VERSION_DATE")] if boxes else []


def _members(record: Record, group: Indices) -> str:
    symbols = dict(zip(PARAMETERS, "xyzωφκf", strict=True))
    return " ".join(symbols.get(code, "?") for code in record.each("ADJ_PARM_ID", *group))


def function(record: Record, row: int) -> list[Panel]:
    def curves() -> list[Curve]:
        separation = np.linspace(1e-9, 1, 400) * covariances.reach(record, row)
        return [
            Curve(
                f"Function {record.get('SPDCF_ID', row)}", separation, covariances.correlation(record, row, separation)
            )
        ]

    unit = separation_units(record.reading.store).get(record.get("SPDCF_ID", row), SEPARATION)
    return [Plot("", f"Separation τ ({unit})", "Correlation", curves)]
