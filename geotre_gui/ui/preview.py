"""A dialog whose result is worked out as the user types."""

import logging
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QVBoxLayout,
)

from geotre_gui.errors import CancelledError, GeoTREError
from geotre_gui.ui.widgets import Label, pack

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_log = logging.getLogger(__name__)


class PreviewDialog(QDialog):
    """Works out a result in the background after each edit, and lets it be accepted once it is there."""

    def __init__(self, window: "MainWindow", name: str, title: str, verb: str) -> None:
        super().__init__(window)
        self.main, self.workspace = window, window.workspace
        self.outcome: Any = None
        """None while it is being worked out, and when there is none."""
        self.status = Label(wrap=True)
        self.status.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.button = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.body, column, foot = QHBoxLayout(), QVBoxLayout(self), QHBoxLayout()
        pack(column, margins=(12, 12, 12, 12), gap=10)
        pack(self.body, gap=14)
        pack(foot, self.status, buttons, gap=14)
        foot.setStretch(0, 1)
        column.addLayout(self.body, 1)
        column.addLayout(foot)
        self.button.setDefault(True)  # It holds only once the button is in the dialog.
        self.button.setFocus()  # Or Cancel would have it, and Enter with it.
        self._turn, self._waiting, self._accept_next = 0, False, False
        self._worker = window.new_worker()
        self._worker.done.connect(self._take)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._worker.stop)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setObjectName(name)
        self.setWindowTitle(title)

    def job(self) -> Callable[[], object]:
        """Reads the inputs, and gives the work to do with them. Either may raise a GeoTREError."""
        raise NotImplementedError

    def show_outcome(self) -> None:
        raise NotImplementedError

    def show_problem(self, reason: str) -> None:
        self.status.flag(f"{reason.rstrip('.')}.", "error")

    def finish(self) -> None:
        """Puts the outcome to use. A GeoTREError keeps the dialog open."""
        raise NotImplementedError

    def refresh(self) -> None:
        self._turn, self._waiting, self._accept_next, self.outcome = self._turn + 1, True, False, None
        turn = self._turn
        try:
            job = self.job()
        except GeoTREError as error:
            self._take((turn, error))
        else:
            self._worker.ask(lambda: (turn, _attempted(job)))

    def accept(self) -> None:
        self._accept_next = self._waiting
        if self.outcome is not None:
            try:
                self.finish()
            except CancelledError:
                pass
            except GeoTREError as error:
                self.show_problem(str(error))
            else:
                super().accept()

    def _take(self, answer: tuple[int, object]) -> None:
        turn, outcome = answer
        if turn != self._turn:
            return
        self._waiting = False
        self.button.setEnabled(not isinstance(outcome, GeoTREError))
        if isinstance(outcome, GeoTREError):
            self.show_problem(str(outcome))
            return
        self.outcome = outcome
        self.show_outcome()
        if self._accept_next:
            self.accept()


def _attempted(job: Callable[[], object]) -> object:
    try:
        with np.errstate(all="ignore"):
            return job()
    except GeoTREError as error:
        return error
    except Exception as error:
        _log.exception("A preview failed")
        return GeoTREError(f"A defect in GeoTRE stopped the preview ({error!r})")
