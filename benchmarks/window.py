"""A key press to new findings, map and attitude; and the start of the window beside a bare one.

python -m benchmarks.window [typing] [start]

Processor time is printed beside the clock's, since only it means anything on a busy machine.
"""

import gc
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

import geotre_gui
from benchmarks.timing import cost_of

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
KEYS = 30

# Each ends once its window has been painted and has nothing left to do.
_BARE = """
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow
import pyqtgraph as pg
app, window = QApplication([]), QMainWindow()
window.setCentralWidget(pg.PlotWidget())
window.centralWidget().plot([1, 3, 2])
window.resize(1366, 740)
window.show()
QTimer.singleShot(0, lambda: (window.grab(), os._exit(0)))
app.exec()
"""
_OURS = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from geotre_gui.cli import main
def look():
    window = next(each for each in app.topLevelWidgets() if each.isVisible())
    if window.is_idle():
        window.grab(), os._exit(0)
app, timer = QApplication([]), QTimer(interval=1)
timer.timeout.connect(look)
timer.start()
main(sys.argv[1:])
"""


def template(name: str) -> Callable[[Path], None]:
    return lambda path: geotre_gui.new(name).save(path)


def long_series(path: Path) -> None:
    from benchmarks.glas import write_large_set

    write_large_set(path)


def large_grid(path: Path) -> None:
    from benchmarks.rsm import grid_set

    grid_set().save(path)


WORK = [
    ("SENSRB frame", "sensrb.ntf", template("sensrb-oblique"), "SENSRB.SENSOR_ANGLE_1"),
    ("KLV frame", "frame.klv", template("klv-frame"), "ST1107.8"),
    ("GFM frame", "gfm.ntf", template("glas-framer"), "CSEPHB.EPHEM_X[11]"),
    ("RSM polynomial", "rsm.ntf", template("rsm-polynomial"), "RSMPCA.RNRMO"),
    ("99,999 positions", "series.ntf", long_series, "CSEPHB.EPHEM_X[50000]"),
    ("99,999 quaternions", "series.ntf", long_series, "CSATTB.Q1[50000]"),
    ("256 grids", "grids.ntf", large_grid, "RSMGGA#100.REFROW"),
]


def settle(window: "MainWindow", event: Callable[[], object], at_least: float = 0) -> tuple[float, float, float, float]:
    """Milliseconds until all is painted, and the longest without an answer to input: by the clock, then processor."""
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer = QEventLoop(), QTimer(interval=5)
    beats = [(time.perf_counter(), time.thread_time())]
    used = time.process_time()

    def beat() -> None:
        beats.append((time.perf_counter(), time.thread_time()))
        if window.is_idle() and beats[-1][0] - beats[0][0] >= at_least:
            loop.quit()

    timer.timeout.connect(beat)
    window.workspace.surveyed.connect(beat)
    timer.start()
    event()
    loop.exec()
    timer.stop()
    window.workspace.surveyed.disconnect(beat)
    loop.processEvents()
    beat()
    clock, processor = np.diff(beats, axis=0).T * 1000
    return clock.sum(), clock.max(), (time.process_time() - used) * 1000, processor.max()


def type_into(window: "MainWindow", path: str) -> list[tuple[float, float, float, float]]:
    """Each key puts another digit in place of the value's last. Plots catch up in the pauses, and may block too."""
    from PySide6.QtTest import QTest

    editor = window.reveal(path)
    settle(window, lambda: None)
    last, times = len(editor.text()) - 1, []
    for key in range(KEYS):
        before = window.session.outcome
        editor.setSelection(last, 1)
        digit = str((int(editor.text()[last]) + 1 + key % 2) % 10)
        times.append(settle(window, lambda digit=digit: QTest.keyClick(editor, digit)))
        if key % 5 == 4:
            pause = settle(window, lambda: None, 0.6)
            times[-1] = times[-1][0], max(times[-1][1], pause[1]), times[-1][2], max(times[-1][3], pause[3])
        assert window.session.outcome is not before and window.pictures.map.scene is window.session.outcome.scene
    return times


def typing(folder: Path) -> None:
    from geotre_gui.ui import open_window

    print(f"{'ms: clock (processor)':22}{'MB':>6}{'median key':>16}{'longest block':>16}")
    for name, file_name, write, path in WORK:
        if not (file := folder / file_name).exists():
            write(file)
        window = open_window([file])
        settle(window, lambda: None)
        gc.freeze()  # As the command does once its window shows.
        key, block, key_used, block_used = zip(*type_into(window, path), strict=True)
        median = f"{statistics.median(key):.0f} ({statistics.median(key_used):.0f})"
        print(f"{name:22}{file.stat().st_size / 1e6:6.1f}{median:>16}{f'{max(block):.0f} ({max(block_used):.0f})':>16}")
        window.session.history.setClean()
        window.close()


def start(folder: Path) -> None:
    """With compiled modules, as after installing; and with settings of its own."""
    homes = "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "PYTHONPYCACHEPREFIX"
    environment = dict.fromkeys(homes, str(folder)) | {"PYTHONDONTWRITEBYTECODE": ""}

    def run(*words: str) -> tuple[float, float]:
        cost = cost_of(sys.executable, "-c", *words, environment=environment)
        return cost.seconds * 1000, cost.processor_seconds * 1000

    geotre_gui.new("sensrb-oblique").save(folder / "frame.ntf")
    jobs = {"bare window": [_BARE], "start page": [_OURS], "a SENSRB file": [_OURS, str(folder / "frame.ntf")]}
    best = np.min([[run(*words) for words in jobs.values()] for _ in range(7)], axis=0)
    for name, (clock, used), ratios in zip(jobs, best, best / best[0], strict=True):
        print(f"{name:22}{clock:5.0f} ({used:.0f}) ms  {ratios[0]:.2f} ({ratios[1]:.2f}) ×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in (typing, start):
            if part.__name__ in sys.argv or len(sys.argv) == 1:
                part(Path(scratch))
