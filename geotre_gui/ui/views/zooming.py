"""What the map and the image have in common: panning, zooming, and a cursor that tells where it is."""

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from geotre_gui.geometry.earth import Floats
from geotre_gui.ui.views.pane import ARROWS, Pane, position
from geotre_gui.ui.widgets import pack

_ZOOM_STEP, _WHEEL_STEP = 1.6, 1.3
_PAN_STEP = 40
Pair = tuple[float, float]


class ZoomingPane(Pane):
    """Subclasses give `zoom`, `fit` and `_under`. Its signals carry what `_under` gives."""

    cursor_moved = Signal(float, float)
    cursor_left = Signal()
    clicked = Signal(float, float)

    def __init__(self, name: str, parent: QWidget | None) -> None:
        super().__init__(name, parent)
        self._marked: Pair | None = None
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def zoom(self, factor: float, about: Floats | None = None) -> None:
        raise NotImplementedError

    def fit(self) -> None:
        raise NotImplementedError

    def zoom_in(self) -> None:
        self.zoom(_ZOOM_STEP)

    def zoom_out(self) -> None:
        self.zoom(1 / _ZOOM_STEP)

    def mark(self, point: Pair | None) -> None:
        """Shows where the cursor of another view points."""
        if point != self._marked:
            self._marked = point
            self.redraw()

    def _under(self, at: Floats) -> Pair | None:
        """What lies at a pixel of this widget, in the view's own coordinates."""
        raise NotImplementedError

    @property
    def _middle(self) -> Floats:
        return np.array([self._canvas.width(), self._canvas.height()]) / 2

    def _point(self, at: Floats) -> None:
        if point := self._under(at):
            self.cursor_moved.emit(*point)
        else:
            self.cursor_left.emit()

    def _clicked(self, at: Floats) -> None:
        if point := self._under(at):
            self.clicked.emit(*point)

    def _stepped(self, step: Floats) -> None:
        """An arrow key was pressed."""
        self._dragged(step)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._point(position(event))

    def leaveEvent(self, event: QEvent) -> None:
        self.cursor_left.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(_WHEEL_STEP ** (event.angleDelta().y() / 120), position(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier):
            super().keyPressEvent(event)
        elif key in ARROWS:
            self._stepped(np.array(ARROWS[key]) * -_PAN_STEP)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal):
            self.zoom_in()
        elif key == Qt.Key.Key_Minus:
            self.zoom_out()
        elif key in (Qt.Key.Key_F, Qt.Key.Key_Home):
            self.fit()
        elif key == Qt.Key.Key_Space:
            self._clicked(self._middle)
        else:
            super().keyPressEvent(event)


class ZoomButtons(QWidget):
    """For the strip under a pane."""

    def __init__(self, pane: ZoomingPane, fit_help: str) -> None:
        super().__init__()
        self.zoom_out, self.zoom_in, self.fit = (QToolButton(autoRaise=True) for _ in range(3))
        for button, text, name, help, run in (
            (self.zoom_out, "−", "Zoom out of", "Zoom out (−)", pane.zoom_out),
            (self.zoom_in, "+", "Zoom into", "Zoom in (+)", pane.zoom_in),
            (self.fit, "Fit", "Fit", fit_help, pane.fit),
        ):
            button.setText(text)
            button.setAccessibleName(f"{name} the {pane.objectName()}")
            button.setToolTip(help)
            button.setMinimumWidth(26)
            button.clicked.connect(run)
        pack(QHBoxLayout(self), self.zoom_out, self.zoom_in, self.fit, gap=0)
