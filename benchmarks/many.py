"""Validating and exporting a folder of small files in one command: time, and memory against their number (POSIX)."""

import shutil
import tempfile
from itertools import cycle
from pathlib import Path

from benchmarks.timing import GEOTRE, cost_of

CASES = Path(__file__).parents[1] / "tests/data/cases"
KINDS = {
    "SENSRB": [path for path in sorted(CASES.glob("sensrb/*.ntf")) if not path.name.startswith("fault")],
    "every case in turn": sorted(CASES.glob("*/*")),
}


def measure(sources: list[Path], count: int, scratch: Path) -> str:
    folder, output = Path(tempfile.mkdtemp(dir=scratch)), scratch / "all.kml"
    for number, source in zip(range(count), cycle(sources), strict=False):
        shutil.copy(source, folder / f"{number:05}{source.suffix}")
    cost = cost_of(*GEOTRE, "validate", folder, "--export", output, worst_status=1)
    with output.open(encoding="utf-8") as lines:
        footprints = sum(line.count("<name>Footprint of") for line in lines)
    return (
        f"{count:,} files: {cost.seconds:.1f} s ({cost.processor_seconds:.1f} s of processor time), "
        f"{cost.megabytes:.0f} MB in the largest process; "
        f"{footprints:,} footprints in {output.stat().st_size / 1e6:.0f} MB"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for kind, count in (("every case in turn", 1000), ("SENSRB", 1000), ("SENSRB", 3000)):
            print(f"{kind}, {measure(KINDS[kind], count, Path(scratch))}", flush=True)
