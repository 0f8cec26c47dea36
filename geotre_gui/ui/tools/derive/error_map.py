"""A derived model's errors, drawn over the image."""

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from geotre_gui.derive import report
from geotre_gui.derive.result import Derived
from geotre_gui.geometry.earth import Floats
from geotre_gui.ui.theme import colours, tint
from geotre_gui.ui.views.pixels import image_of
from geotre_gui.ui.views.sketch import Sketch

_CELLS = 20
_RAMP = np.array([[33, 102, 172], [67, 170, 170], [250, 220, 80], [215, 48, 39]])
_OPACITY = 165
_LEGEND_HEIGHT, _MARGIN = 40, 8


def largest_by_cell(derived: Derived) -> Floats:
    """The largest error in each of some equal cells of the region; NaN where no point fell."""
    region, misfit = derived.region, derived.misfit
    cells = (misfit.points.pixels - region.first[:2]) / region.size[:2] * _CELLS
    largest = np.full((_CELLS, _CELLS), np.nan)
    np.fmax.at(largest, tuple(np.clip(cells.astype(int), 0, _CELLS - 1).T), misfit.distances)
    return largest


class ErrorMap(QWidget):
    def __init__(self, rows: float, cols: float) -> None:
        super().__init__()
        self.derived: Derived | None = None
        self.cells = np.zeros((0, 0))
        self._size, self._picture, self._is_current = np.array([cols, rows], float), QImage(), True
        self.setObjectName("fit_errors")
        self.setAccessibleName("Errors over the image")
        self.setMinimumSize(280, 240)

    def set_picture(self, rgba: np.ndarray) -> None:
        """It is shown in grey, so that all colour is the errors'."""
        self._picture = image_of(rgba).convertToFormat(QImage.Format.Format_Grayscale8)
        self.update()

    def set_derived(self, derived: Derived | None) -> None:
        self.derived, self._is_current = derived, True
        self.cells = largest_by_cell(derived) if derived else np.zeros((0, 0))
        self.setAccessibleDescription(report.verdict(derived) if derived else "")
        self.update()

    def dim(self) -> None:
        self._is_current = False
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(520, 460)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            sketch = Sketch(painter, self.width(), self.height(), colours(), self.font())
            room = np.array([self.width(), self.height() - _LEGEND_HEIGHT]) - 2 * _MARGIN
            # A strip that is a hundred times as long as it is wide is widened, so that it can be seen.
            size = np.maximum(self._size * (room / self._size).min(), room / 4)
            frame = QRectF(*((room - size) / 2 + _MARGIN), *size)
            painter.fillRect(frame, QColor(sketch.colours.base))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(frame, self._picture)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
            sketch.panel(frame, tint(sketch.colours.base, 0), sketch.colours.outline, 0)
            if self.derived:
                self._errors(sketch, frame, self.derived)
                self._legend(sketch, frame.bottom() + 14, self.derived)
            elif self._is_current:
                sketch.notice("Nothing to measure")
            if not self._is_current:
                painter.fillRect(sketch.rect, tint(sketch.colours.window, 0.6))

    def _errors(self, sketch: Sketch, frame: QRectF, derived: Derived) -> None:
        def at(row: float, col: float) -> Floats:
            return np.array([col, row]) / self._size * [frame.width(), frame.height()] + [frame.x(), frame.y()]

        region, look = derived.region, sketch.colours
        first, last = (at(region.rows[end], region.cols[end]) for end in (0, 1))
        covered = QRectF(*first, *(last - first))
        for margin in _around(covered, frame):
            sketch.painter.fillRect(margin, tint(look.base, 0.7))
            sketch.painter.fillRect(margin, QBrush(QColor(look.disabled), Qt.BrushStyle.BDiagPattern))
            if min(margin.width() / 4, margin.height()) > 28:
                sketch.label(np.array(margin.center().toTuple()), "Not covered", look.text, [(0, 1)], -8, 0.9)
        sketch.painter.drawImage(covered, image_of(_coloured(self.cells / _top(derived))))
        for x, y in np.linspace(first, last, _CELLS + 1)[1:-1]:
            sketch.line([[x, first[1]], [x, last[1]]], tint("#ffffff", 0.18), 0)
            sketch.line([[first[0], y], [last[0], y]], tint("#ffffff", 0.18), 0)
        for down, across in np.argwhere(self.cells > derived.tolerance):
            sketch.dot(first + (last - first) * (np.array([across, down]) + 0.5) / _CELLS, 2, "black", "white", 0.8)
        worst = at(*derived.misfit.points.pixels[derived.misfit.distances.argmax()])
        sketch.dot(worst, 6, None, "black", 3.5)
        sketch.dot(worst, 6, None, "white", 1.5)
        sketch.label(worst, f"Largest: {report.pixels(derived.max_pixels)}", look.text, gap=12, backing=0.92)

    def _legend(self, sketch: Sketch, top: float, derived: Derived) -> None:
        bar, look = QRectF(self.width() / 2 - 130, top, 260, 10), sketch.colours
        sketch.painter.drawImage(bar, image_of(_coloured(np.linspace(0, 1, 128)[None], 255)))
        sketch.label(np.array([bar.left(), bar.center().y()]), "0", look.text, [(-1, 0)], 2, 0)
        sketch.label(np.array([bar.right(), bar.center().y()]), report.pixels(_top(derived)), look.text, [(1, 0)], 2, 0)
        text = "The largest error in each cell" + "; a dot if it is over the tolerance" * (not derived.meets_tolerance)
        sketch.text((self.width() - sketch.metrics.horizontalAdvance(text)) / 2, top + 24, text, look.muted)


def _top(derived: Derived) -> float:
    """The error at the hot end of the scale. It is at least the tolerance, or rounding noise would look alarming."""
    distances = derived.misfit.distances
    return float(distances[np.isfinite(distances)].max(initial=derived.tolerance))


def _around(inner: QRectF, outer: QRectF) -> list[QRectF]:
    above = QRectF(outer.left(), outer.top(), outer.width(), inner.top() - outer.top())
    below = QRectF(outer.left(), inner.bottom(), outer.width(), outer.bottom() - inner.bottom())
    left = QRectF(outer.left(), inner.top(), inner.left() - outer.left(), inner.height())
    right = QRectF(inner.right(), inner.top(), outer.right() - inner.right(), inner.height())
    return [part for part in (above, below, left, right) if min(part.width(), part.height()) > 0.5]


def _coloured(shares: Floats, opacity: int = _OPACITY) -> np.ndarray:
    stops, known = np.linspace(0, 1, len(_RAMP)), np.nan_to_num(shares, posinf=1)
    bands = [np.interp(known, stops, band) for band in _RAMP.T]
    return np.stack([*bands, opacity * ~np.isnan(shares)], axis=-1).astype(np.uint8)
