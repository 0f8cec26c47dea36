"""What the benchmarks share."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

GEOTRE = sys.executable, "-m", "geotre_gui"

# A child's peak memory starts at its parent's size, so the command is started, and timed, by a small process.
_STARTER = """
import json, os, subprocess, sys, time
start = time.perf_counter()
_, status, used = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
cost = time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024
print(json.dumps([os.waitstatus_to_exitcode(status), *cost]))
"""


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float
    """The peak of the largest process."""


def cost_of(*words: object, environment: Mapping[str, str] | None = None, worst_status: int = 0) -> Cost:
    """Runs a command in silence (POSIX), with some more variables in its environment."""
    command = [str(word) for word in words]
    done = subprocess.run(
        [sys.executable, "-S", "-c", _STARTER, *command],
        env={**os.environ, **(environment or {})},
        capture_output=True,
        text=True,
    )
    status, *cost = json.loads(done.stdout or "[-1]")
    if not 0 <= status <= worst_status:
        sys.exit(f"{command} failed: {done.stderr}")
    return Cost(*cost)


def best_of(repeats: int, *jobs: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> list[float]:
    """Each job's shortest time in seconds. The jobs take turns, so that a busy spell slows all alike."""
    times = [[_seconds(job, clock) for job in jobs] for _ in range(repeats)]
    return [min(column) for column in zip(*times, strict=True)]


def _seconds(job: Callable[[], object], clock: Callable[[], float]) -> float:
    start = clock()
    job()
    return clock() - start
