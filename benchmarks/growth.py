"""Time and memory of each reader at a large usual size and at ten times that (POSIX)."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import geotre_gui
from benchmarks.timing import GEOTRE, Cost, cost_of
from geotre_gui.document import Document

CASES = Path(__file__).parents[1] / "tests/data/cases"
Maker = Callable[[Path, int], list[object]]
"""Writes an input of some size into a folder, and gives the command that reads it."""


def tres(folder: Path, count: int) -> list[object]:
    (folder / "a.tre").write_bytes((CASES / "sensrb/standard-sample.tre").read_bytes() * count)
    geotre_gui.load(folder / "a.tre").save(folder / "a.ntf")
    return ["validate", folder / "a.ntf"]


def _long_series(count: int) -> Document:
    document = geotre_gui.load(CASES / "glas/scanner.ntf")
    entry = document.contents.tagged("CSEPHB")[0]
    known = {name: entry.record.array(name) for name in ("EPHEM_X", "EPHEM_Y", "EPHEM_Z")}
    old = len(known["EPHEM_X"])
    places = np.linspace(0, old - 1, count)
    changes = {name: np.polynomial.Polynomial.fit(range(old), values, 5)(places) for name, values in known.items()}
    step = entry.record.get("DT_EPHEM") * (old - 1) / (count - 1)
    document.apply(document.contents.updated(entry.id, {**changes, "DT_EPHEM": step}))
    return document


def series(ending: str, folder: Path, count: int) -> list[object]:
    _long_series(count).save(folder / f"a.{ending}")
    return ["validate", folder / f"a.{ending}"]


def packets(folder: Path, count: int) -> list[object]:
    (folder / "a.klv").write_bytes((CASES / "klv/plain.klv").read_bytes() * count)
    return ["validate", folder / "a.klv"]


def points(folder: Path, count: int) -> list[object]:
    np.savetxt(folder / "a.csv", np.random.default_rng(1).uniform(0, 400, (count, 2)), "%.3f", ",", header="row,col")
    return ["to-ground", CASES / "sensrb/euler-1.ntf", "--points", folder / "a.csv"]


WORK: dict[str, tuple[Maker, int]] = {
    "NITF, SENSRB records": (tres, 300),
    **{f"{form.upper()}, positions": (partial(series, form), 9_999) for form in ("ntf", "json", "xml", "csv")},
    "KLV, packets": (packets, 108_000),
    "Point list, rows": (points, 100_000),
}


def cost(words: list[object]) -> Cost:
    return cost_of(*GEOTRE, *words, environment={"OPENBLAS_NUM_THREADS": "1"}, worst_status=1)


if __name__ == "__main__":
    for title, (make, usual) in WORK.items():
        with tempfile.TemporaryDirectory() as scratch:
            costs = {size: cost(make(Path(scratch), size)) for size in (usual, 10 * usual)}
        figures = (f"{size:,}: {each.processor_seconds:.2f} s, {each.megabytes:.0f} MB" for size, each in costs.items())
        print(f"{title}: {'; '.join(figures)}", flush=True)
