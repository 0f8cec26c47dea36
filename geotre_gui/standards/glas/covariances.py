"""The matrices and correlation functions in a CSCSDB, for the rules, the form and the model alike."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from geotre_gui.geometry.correlation import DampedCosine, FourParameter
from geotre_gui.geometry.covariance import from_upper
from geotre_gui.geometry.earth import Floats
from geotre_gui.schema import Address, Record, clock, per_record
from geotre_gui.schema.address import Indices
from geotre_gui.schema.matrix_panels import Elements, upper_triangle

FRAMES = {
    1: "Earth-fixed",
    2: "Sensor",
    3: "Orbital",
    4: "Local at the target",
    5: "Inertial",
    6: "Local at the sensor",
}
PARAMETERS = dict(
    enumerate(("Position x", "Position y", "Position z", "Attitude ω", "Attitude φ", "Attitude κ", "Focal length"), 1)
)
LENS_TERMS = dict(enumerate(("X0", "Y0", "K0", "K1", "K2", "K3", "P1", "P2", "P3", "A1", "A2"), 1))
PARAMETER_UNITS = dict(enumerate(("m", "m", "m", "rad", "rad", "rad", "m"), 1))
LENS_UNITS = dict(
    enumerate(("mm", "mm", "mm/mm", "1/mm²", "1/mm⁴", "1/mm⁶", "1/mm", "1/mm", "1/mm²", "mm/mm", "mm/mm"), 1)
)
DELAYS = ("Position time", "Attitude time", "Focal length time")
JITTER = ("URR", "URC", "UCC")
ROUNDING = 1e-5
"""How far a correlation may be off in a matrix that was written with few digits."""
_DELAY_FIELDS = {
    (0, 0): ("TS_POS_COV", "TSRR"),
    (0, 1): ("TS_POS_ATT_COV", "TSRC"),
    (0, 2): ("TS_POS_FL_COV",),
    (1, 1): ("TS_ATT_COV", "TSCC"),
    (1, 2): ("TS_ATT_FL_COV",),
    (2, 2): ("TS_FL_COV",),
}
_DELAY_GROUPS: dict[int, list[tuple[int, ...]]] = {
    1: [(0, 1)],
    2: [(0,), (1,)],
    3: [(0, 1, 2)],
    4: [(0, 1), (2,)],
    5: [(0,), (1,), (2,)],
}


class Matrix(NamedTuple):
    labels: list[str]
    values: Floats
    element: Elements


def core_groups(record: Record) -> list[Indices]:
    return [(n, j) for n in record.rows("NUM_GROUPS") for j in record.rows("NUM_ADJ_PARM", n)]


def _triangle(record: Record, name: str, indices: Indices, labels: list[str]) -> Matrix | None:
    terms = record.column(name, *indices)
    if not terms or not labels or terms.count != len(labels) * (len(labels) + 1) // 2:
        return None
    return Matrix(labels, from_upper(terms.numbers), upper_triangle(name, len(labels), indices))


def _core_labels(record: Record, group: Indices) -> list[str]:
    return [PARAMETERS.get(code, "?") for code in record.each("ADJ_PARM_ID", *group)]


def constant_matrix(record: Record, group: Indices) -> Matrix | None:
    return _triangle(record, "ERRCOV_C1", group, _core_labels(record, group))


def post_matrix(record: Record, group: Indices, post: int) -> Matrix | None:
    own = record.get("COMMON_POSTS_COV", *group) == 0
    return _triangle(record, "ERRCOV_C2", (*group, post) if own else group, _core_labels(record, group))


def post_times(record: Record, group: Indices, epoch: int) -> Floats | None:
    """In seconds after `epoch`."""
    start = clock.moment_of(record.get("POST_START_DATE", *group), record.get("POST_START_TIME", *group))
    step, count = record.get("POST_DT", *group), record.get("NUM_POSTS", *group)
    if start is None or step is None or not count or count < 0:
        return None
    return (start - epoch) / clock.SECOND + step * np.arange(count)


def improper(rows: Floats, both: Floats, cols: Floats) -> Floats:
    """Which of some 2×2 matrices are no covariance."""
    return np.asarray((rows < 0) | (cols < 0) | (both**2 > rows * cols * (1 + ROUNDING)))


def lens_matrix(record: Record, group: int, focal_set: int) -> Matrix | None:
    labels = [LENS_TERMS.get(code, "?") for code in record.each("CAL_AP_ID", group)]
    return _triangle(record, "ERRCOV_C3", (group, focal_set), labels)


def adjusted_matrix(record: Record) -> Matrix | None:
    return _triangle(record, "ERRCOV_C4", (), [str(n) for n in record.rows("ADJ")])


def delay_matrices(record: Record) -> Iterator[Matrix]:
    def field(row: int, col: int) -> Address:
        options = _DELAY_FIELDS[min(row, col), max(row, col)]
        return Address(next((name for name in options if record.cell(name)), options[0]))

    def matrix(members: tuple[int, ...]) -> Matrix:
        values = np.array([record.numbers(*(field(row, col).name for col in members)) for row in members])
        return Matrix([DELAYS[n] for n in members], values, lambda row, col: field(members[row], members[col]))

    return map(matrix, _DELAY_GROUPS.get(record.get("NUM_TS_GRP"), []))


def all_matrices(record: Record) -> Iterator[Matrix]:
    found = []
    for group in core_groups(record):
        own = record.get("COMMON_POSTS_COV", *group) == 0
        posts = range(1, (record.get("NUM_POSTS", *group) or 0) + 1) if own else [1]
        found += [constant_matrix(record, group), *(post_matrix(record, group, post) for post in posts)]
    found += [lens_matrix(record, n, j) for n in record.rows("N1CAL") for j in record.rows("FOCAL_LENGTH_CAL")]
    return (matrix for matrix in (*found, *delay_matrices(record), adjusted_matrix(record)) if matrix)


@per_record
def function_rows(record: Record) -> dict[int, int]:
    """For each correlation function's ID, its row."""
    return {record.get("SPDCF_ID", row): row for row in reversed(record.rows("SPDCF_ID"))}


def correlation(record: Record, row: int, separation: Floats) -> Floats:
    """The function in a row of the loop. It is 1 at no separation, and NaN if a value is missing."""
    tau, total = np.abs(separation), np.zeros(np.shape(separation))
    for part in record.rows("SPDCF_FAM", row):

        def values(*names: str, part: int = part) -> Floats:
            return np.array([record.get(name, row, part) for name in names], float)

        family = record.get("SPDCF_FAM", row, part)
        with np.errstate(all="ignore"):
            if family == 0:
                shape = FourParameter(*values("FP_A", "FP_ALPHA", "FP_BETA", "FP_T"))(tau)
            elif family == 2:
                shape = DampedCosine(*values("DC_A", "DC_T", "DC_P"))(tau)
            elif len(starts := record.array("PL_TAU_MAX_COR", row, part)):
                # Unlike RSM's broken line, it stays level after its last corner.
                shape = np.interp(tau, starts, record.array("PL_MAX_COR", row, part))
            else:
                shape = np.full_like(total, np.nan)
        total += values("SPDCF_WEIGHT")[0] * shape
    return np.where(tau == 0, 1.0, total)


def reach(record: Record, row: int) -> float:
    """The separation by which a function has done what it does."""
    parts = record.rows("SPDCF_FAM", row)
    spans = [5.0 * (record.get(name, row, part) or 0) for part in parts for name in ("FP_T", "DC_T")]
    spans += [1.2 * np.nan_to_num(record.array("PL_TAU_MAX_COR", row, part)).max(initial=0) for part in parts]
    return max(spans, default=0.0) or 1.0
