"""Start-up of a command against NumPy's, and editing a 5 GB file against `cp` (POSIX; needs 15 GB of disk)."""

import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import geotre_gui
from benchmarks.timing import GEOTRE, best_of, cost_of

CASES = Path(__file__).parents[1] / "tests/data/cases"
PIXELS = 5 * 10**9


def start_up() -> None:
    for name in ("sensrb/euler-1.ntf", "rsm/rectangular.ntf", "glas/scanner.ntf", "klv/plain.klv"):
        commands = (*GEOTRE, "validate", CASES / name), (sys.executable, "-c", "import numpy")
        ours, numpy = np.min([[cost_of(*words).seconds for words in commands] for _ in range(15)], axis=0)
        print(f"validate {name}: {ours * 1000:.0f} ms; import numpy: {numpy * 1000:.0f} ms; {ours / numpy:.2f} ×")


def large_file(folder: Path) -> None:
    small, large = CASES / "sensrb/euler-1.ntf", folder / "large.ntf"
    head = small.read_bytes()[:-14].replace(b"0009850000000014", b"000985%010d" % PIXELS)
    with large.open("wb") as stream:
        stream.write(head.replace(b"000000001403", b"%012d" % (len(head) + PIXELS)))
        noise = os.urandom(10**7)
        for _ in range(PIXELS // len(noise)):
            stream.write(noise)
    os.sync()
    opening = best_of(20, *(lambda path=path: geotre_gui.load(path).findings() for path in (large, small)))
    print(f"open 5 GB: {opening[0] * 1000:.1f} ms; 1 kB: {opening[1] * 1000:.1f} ms")
    copy = folder / "copy.ntf"

    def fresh(*commands: Sequence[object]) -> NDArray[np.float64]:
        copy.unlink(missing_ok=True)
        os.sync()
        return np.sum([cost_of(*words) for words in commands], axis=0)

    jobs = {
        "geotre set": [(*GEOTRE, "set", large, "SENSRB.FOCAL_LENGTH=3", "-o", copy)],
        "cp": [("cp", large, copy)],
        "cp, then sync": [("cp", large, copy), ("sync", copy)],
    }
    clock, _, memory = np.transpose([[fresh(*job) for job in jobs.values()] for _ in range(3)])
    times = clock.min(axis=1)
    for name, seconds in zip(jobs, times, strict=True):
        print(f"{name}: {seconds:.2f} s; ours takes {times[0] / seconds:.2f} ×")
    print(f"peak memory: {memory[0].max():.0f} MB")


if __name__ == "__main__":
    start_up()
    with tempfile.TemporaryDirectory() as scratch:
        large_file(Path(scratch))
