"""A section's curves."""

import html
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from geotre_gui.schema import Address
from geotre_gui.schema.panels import Curve, Plot
from geotre_gui.ui.forms.block import TitledBlock
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.session.worker import Worker
from geotre_gui.ui.theme import colours, tint

_HEIGHT, _SQUARE_HEIGHT = 150, 260
_MANY_POINTS = 2000
_MOST_NAMED = 6
_PAUSE_MILLISECONDS = 200


class _Axis(pg.AxisItem):
    """pyqtgraph's own gives six digits at most, which cannot tell 7,561.25 from 7,561.255."""

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        decimals = max(0, int(np.ceil(-np.log10(spacing) - 1e-9))) if spacing > 0 else 0
        plain = decimals <= 6 and all(abs(value) < 1e9 for value in values)
        return [f"{value + 0.0:.{decimals}f}" if plain else f"{value:.7g}" for value in values]


class _Canvas(pg.PlotWidget):
    def __init__(self, exposed: Callable[[], None]) -> None:
        super().__init__(enableMenu=False, axisItems={side: _Axis(side) for side in ("left", "bottom")})
        self._exposed = exposed
        self.setAcceptDrops(False)
        self.setBackground(colours().base)
        self.setToolTip("Drag to pan, and Ctrl+wheel to zoom. The A in the corner shows everything again.")
        self.getPlotItem().setContentsMargins(0, 8, 8, 0)
        self.getAxis("left").setWidth(10 * self.fontMetrics().horizontalAdvance("0"))
        self.getAxis("left").setTickDensity(1.4)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(maxTickLevel=1)
            self.getAxis(side).enableAutoSIPrefix(False)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._exposed()
        super().paintEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the page; with Ctrl it zooms."""
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            event.ignore()


class PlotBlock(TitledBlock):
    """Its curves are worked out in the background, once it is in sight and the typing pauses."""

    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self._stale = False
        self._worker = Worker(self)
        self._worker.done.connect(self._show_curves)
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._ask)
        self.canvas, self.readout = _Canvas(self._exposed), QLabel()
        self.curves: list[Curve] = []
        self.row: int | None = None
        """Where the cursor is, from 0."""
        self.cursor_line = pg.InfiniteLine()
        self.title.setWordWrap(False)
        self.readout.setTextFormat(Qt.TextFormat.RichText)
        self.readout.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar.setStretch(0, 0)
        self.bar.addWidget(self.readout, 1)
        self.column.addWidget(self.canvas)
        self.canvas.scene().sigMouseClicked.connect(self._clicked)

    def present(self, node: Plot, covered: frozenset[str]) -> None:
        self._plot, self._stale = node, True
        self.title.setText(node.title)
        self.canvas.setAccessibleName(node.title or f"{node.y_label} against {node.x_label}")
        self.canvas.setFixedHeight(_SQUARE_HEIGHT if node.equal_axes else _HEIGHT)
        if not self.canvas.visibleRegion().isEmpty():
            self._timer.start()

    def follow(self, address: Address) -> None:
        """Any column of the table that it follows moves the cursor."""
        column, declared = self._plot.follows, self.form.record.layout.declared
        if not column or not address.indices or address.name not in declared:
            return
        same_loop = declared[address.name][0].loops == declared[column.name][0].loops
        if same_loop and address.indices[:-1] == column.indices[: len(address.indices) - 1]:
            self.row = address.indices[-1] - 1
            self._place_cursor()

    def draw(self) -> None:
        """At once, in sight or not."""
        self._stale = False
        self._show_curves(_curves(self._plot))

    def _ask(self) -> None:
        self._stale = False
        self._timer.setInterval(_PAUSE_MILLISECONDS)
        self._worker.ask(partial(_curves, self._plot))

    def _show_curves(self, curves: list[Curve]) -> None:
        plot, canvas, look = self._plot, self.canvas, colours()
        self.curves = curves
        canvas.clear()
        canvas.setBackground(look.base)
        canvas.setAspectLocked(plot.equal_axes)
        for side, label in (("bottom", plot.x_label), ("left", plot.y_label)):
            axis = canvas.getAxis(side)
            axis.setPen(look.outline)
            axis.setTextPen(look.muted)
            axis.setLabel(html.escape(label), color=look.muted)
        if plot.shaded and np.isfinite(plot.shaded).all():
            edge = pg.mkPen(tint(look.accent, 0.4))
            canvas.addItem(pg.LinearRegionItem(plot.shaded, brush=tint(look.accent, 0.13), pen=edge, movable=False))
        for place, curve in enumerate(self.curves):
            self._draw_curve(curve, look.model(place))
        self.cursor_line.setPen(pg.mkPen(look.first_row))
        canvas.addItem(self.cursor_line, ignoreBounds=True)
        self._place_cursor()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._stale = True

    def _draw_curve(self, curve: Curve, colour: str) -> None:
        few = len(curve.x) <= _MANY_POINTS
        style: dict[str, Any] = {
            "pen": pg.mkPen(colour, width=1.6 * self.devicePixelRatioF() if few else 1),
            "antialias": few,
        }
        if curve.points and few:
            style = {"pen": None, "symbol": "o", "symbolSize": 5, "symbolBrush": colour, "symbolPen": None}
        item = self.canvas.plot(curve.x, curve.y, connect="finite", **style)
        if not few and (np.diff(curve.x) > 0).all():
            item.setDownsampling(auto=True, method="peak")

    def _exposed(self) -> None:
        if self._stale and not self._timer.isActive():
            self._timer.start()

    def _place_cursor(self) -> None:
        """The readout is the legend too."""
        first, row, look = self.curves[0] if self.curves else None, self.row, colours()
        if first is None or row is None or row >= len(first.x) or not np.isfinite(first.x[row]):
            row = None
        else:
            self.cursor_line.setValue(float(first.x[row]))
        self.cursor_line.setVisible(row is not None)
        words = [] if row is None else [f"Row {row + 1:,}:"]
        for place, curve in enumerate(self.curves[:_MOST_NAMED]):
            value = f"{curve.y[row]:.7g}" if first and row is not None and len(curve.y) == len(first.x) else ""
            key = f"{'●' if curve.points else '━'} {curve.name} " if len(self.curves) > 1 and curve.name else ""
            words.append(f'<font color="{look.model(place)}">{html.escape(key + value)}</font>')
        if not any(np.isfinite(curve.x + curve.y).any() for curve in self.curves):
            words = [f'<font color="{look.muted}">Nothing to draw until its values are given</font>']
        self.readout.setText("&nbsp;&nbsp;".join(words))

    def _clicked(self, event: Any) -> None:
        self.point_at(self.canvas.getViewBox().mapSceneToView(event.scenePos()).x())

    def point_at(self, x: float) -> None:
        """Moves the cursor, and the table with it, to the nearest point."""
        column = self._plot.follows
        if column and self.curves and np.isfinite(self.curves[0].x).any():
            row = int(np.nanargmin(np.abs(self.curves[0].x - x)))
            depth = len(self.form.record.layout.declared[column.name][0].loops)
            self.form.workspace.focus_field(Address(column.name, (*column.indices[: depth - 1], row + 1)))


def _curves(plot: Plot) -> list[Curve]:
    with np.errstate(all="ignore"):
        return list(plot.curves())
