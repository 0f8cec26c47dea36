"""What the map and the attitude view have in common: a scene, a canvas, and a way to say what is wrong."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent, QSinglePointEvent
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QVBoxLayout, QWidget

from geotre_gui.geometry.earth import Floats
from geotre_gui.scene import Scene
from geotre_gui.ui.theme import SEVERITY_SYMBOLS, colours, tint
from geotre_gui.ui.views.sketch import Sketch

ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class _CanvasHolder(QWidget):
    """Holds the canvas, which is made when it is first shown: pyqtgraph takes a third of the start to import."""

    def __init__(self, paint: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._paint = paint
        self._view: QAbstractScrollArea | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setMinimumSize(200, 120)

    def redraw(self) -> None:
        if self._view:
            self._view.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._view:
            self._view.resize(self.size())

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._view is None:  # A picture is taken of a pane that was never shown.
            with QPainter(self) as painter:
                self._paint(painter)

    def showEvent(self, event: QShowEvent) -> None:
        if self._view is None:
            from geotre_gui.ui.views.canvas import Canvas

            self._view = view = Canvas(self._paint)
            view.setParent(self)
            view.resize(self.size())
            view.show()


class Pane(QWidget):
    """A picture of a scene. Subclasses give `_draw`, and may give `_dragged` and `_clicked`."""

    def __init__(self, name: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        """The last good one."""
        self.problem = ""
        """Why `scene` is out of date, if it is."""
        self.message = ""
        self._pressed_at: Floats | None = None
        self._dragging = False
        self._canvas = _CanvasHolder(self._paint)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addWidget(self._canvas, 1)
        self.setObjectName(name)
        self.setAccessibleName(name.capitalize())
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def set_scene(self, scene: Scene) -> None:
        self._show(scene if scene.figures else None)

    def show_problem(self, reason: str) -> None:
        """Dims the last good picture, if there is one, and says why it does not follow."""
        self._show(self.scene, problem=reason)

    def clear(self, message: str = "") -> None:
        self._show(None, message=message)

    def sizeHint(self) -> QSize:
        return QSize(480, 290)

    def _show(self, scene: Scene | None, problem: str = "", message: str = "") -> None:
        self.scene, self.problem, self.message = scene, problem, message
        self.setAccessibleDescription(problem or message or (scene.figures[0].reason if scene else ""))
        self.redraw()

    def redraw(self) -> None:
        self._canvas.redraw()

    def _paint(self, painter: QPainter) -> None:
        look = colours(self.palette())
        sketch = Sketch(painter, self._canvas.width(), self._canvas.height(), look, self.font())
        painter.fillRect(sketch.rect, QColor(look.base))
        with np.errstate(all="ignore"):
            drawn = self._draw_all(sketch)
        if self.problem:
            painter.fillRect(sketch.rect, tint(look.base, 0.62))
            sketch.notice(self.problem, SEVERITY_SYMBOLS["warning"])
        elif not drawn:
            sketch.notice(self.message)
        if self.hasFocus() and self.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange):
            sketch.panel(sketch.rect.adjusted(0.5, 0.5, -0.5, -0.5), tint(look.base, 0), look.accent, 0)

    def _draw_all(self, sketch: Sketch) -> bool:
        """Whether there was anything to draw."""
        if self.scene:
            self._draw(sketch, self.scene)
        return bool(self.scene)

    def _draw(self, sketch: Sketch, scene: Scene) -> None:
        raise NotImplementedError

    def _dragged(self, step: Floats) -> None:
        """The mouse moved by some pixels with its button down."""

    def _clicked(self, at: Floats) -> None:
        """The button went down and up in one place."""

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FocusIn, QEvent.Type.FocusOut):
            self.redraw()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._canvas.geometry().contains(event.position().toPoint()):
            self._pressed_at, self._dragging = position(event), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            return
        step = position(event) - self._pressed_at
        if self._dragging or np.abs(step).sum() >= QApplication.startDragDistance() / 2:
            self._pressed_at, self._dragging = position(event), True
            self._dragged(step)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is not None and not self._dragging:
            self._clicked(position(event))
        self._pressed_at = None


def position(event: QSinglePointEvent) -> Floats:
    return np.array([event.position().x(), event.position().y()])
