"""A long job that the user waits for."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from threading import Event
from time import monotonic
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from geotre_gui.errors import CancelledError
from geotre_gui.files.forms import Progress
from geotre_gui.ui.widgets import Label

T = TypeVar("T")
_QUIET_SECONDS, _GLANCE_SECONDS = 0.25, 0.025
_STEPS = 1000


def with_progress(parent: QWidget, text: str, job: Callable[[Progress], T]) -> T:
    """Runs `job` in a thread, and gives what it returns or raises. A bar with Cancel shows unless it is quick."""
    cancelled, share = Event(), 0.0

    def progress(done: int, total: int) -> None:
        nonlocal share
        share = done / max(total, 1)
        if cancelled.is_set():
            raise CancelledError("Cancelled; nothing was changed")

    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(job, progress)
        if not _is_quick(future):
            dialog = QProgressDialog("", "Cancel", 0, 0, parent, autoClose=False, autoReset=False)
            dialog.setLabel(Label(text))
            dialog.setWindowTitle("GeoTRE")
            dialog.setWindowModality(Qt.WindowModality.WindowModal)
            dialog.canceled.connect(cancelled.set)
            loop, timer = QEventLoop(), QTimer(dialog, interval=40)

            def look() -> None:
                if future.done() or cancelled.is_set():
                    loop.quit()
                elif share:
                    dialog.setMaximum(_STEPS)
                    dialog.setValue(int(share * _STEPS))

            timer.timeout.connect(look)
            timer.start()
            dialog.show()
            loop.exec()
            timer.stop()
            dialog.hide()
            dialog.deleteLater()
        return future.result()


def _is_quick(future: Future[T]) -> bool:
    """Waits a moment for it. The window goes on painting, and keeps keys and clicks for later."""
    end = monotonic() + _QUIET_SECONDS
    while not wait([future], _GLANCE_SECONDS).done and monotonic() < end:
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    return future.done()
