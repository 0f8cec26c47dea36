"""A slider through the time of imaging."""

from PySide6.QtCore import QElapsedTimer, QEvent, QPointF, QRectF, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSlider, QToolButton, QWidget

from geotre_gui.scene import Scene, words

_STEPS = 1000
_PLAY_MILLISECONDS = 6000
"""A scan may take a blink or ten minutes; it is played at a pace that can be followed."""


class PlayButton(QToolButton):
    def __init__(self, help: str) -> None:
        super().__init__(autoRaise=True)
        self.setCheckable(True)
        self.setAccessibleName("Play")
        self.setToolTip(help)
        self.toggled.connect(lambda: self._draw())
        self._draw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    def _draw(self) -> None:
        """Drawn here because the style's own icons stay black in the dark theme."""
        pixmap = QPixmap(48, 48)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.palette().buttonText())
            if self.isChecked():
                painter.drawRects([QRectF(11, 9, 9, 30), QRectF(28, 9, 9, 30)])
            else:
                painter.drawPolygon([QPointF(13, 8), QPointF(40, 24), QPointF(13, 40)])
        self.setIcon(QIcon(pixmap))


def _resting_share(scene: Scene, span: tuple[float, float]) -> float:
    """The middle of a scan, or of the frame that is shown of a sequence."""
    model = scene.figures[0].subject.model
    return (
        (sum(model.time_span) / 2 - span[0]) / (span[1] - span[0]) if model.sequence_span and model.time_span else 0.5
    )


class TimeBar(QWidget):
    """Hidden until `set_scene` gives it a model that takes some time."""

    moment_changed = Signal(float)
    """Seconds since 1970, UTC, for `build_scene`."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.span: tuple[float, float] | None = None
        self.play_button = PlayButton("Play or pause the scan")
        self.slider = QSlider(Qt.Orientation.Horizontal, self)
        self.slider.setMaximum(_STEPS)
        self.slider.setSingleStep(_STEPS // 100)
        self.slider.setPageStep(_STEPS // 10)
        self.slider.setValue(_STEPS // 2)
        self.slider.setAccessibleName("Time")
        self._label = QLabel(self)
        self._timer, self._clock = QTimer(self, interval=33), QElapsedTimer()
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 1, 8, 1)
        for widget in (self.play_button, self.slider, self._label):
            row.addWidget(widget)
        self.play_button.toggled.connect(self._play)
        self.slider.valueChanged.connect(self._moved)
        self.slider.sliderPressed.connect(self._pause)
        self._timer.timeout.connect(self._advance)
        self.setObjectName("time")
        self.hide()

    @property
    def moment(self) -> float | None:
        """None while there is no time to move through."""
        return self.span and self.span[0] + (self.span[1] - self.span[0]) * self.slider.value() / _STEPS

    def set_scene(self, scene: Scene | None) -> None:
        """Takes the scene's time span. The slider keeps its place, unless the scene was built for another moment."""
        span, self.span = self.span, scene.time_span if scene else None
        self.setVisible(self.span is not None)
        if scene is None or self.span is None:
            self._pause()
            return
        if scene.moment is None and not (self._timer.isActive() or self.slider.isSliderDown()):
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(_resting_share(scene, self.span) * _STEPS))
        self._write_time()
        if span and span != self.span and scene.moment not in (None, self.moment):
            self.moment_changed.emit(self.moment)  # An edit moved the span from under the scene's moment.

    def hideEvent(self, event: QHideEvent) -> None:
        self._pause()

    def _pause(self) -> None:
        self.play_button.setChecked(False)

    def _play(self, playing: bool) -> None:
        if playing:
            self._clock.start()
            self._timer.start()
        else:
            self._timer.stop()

    def _advance(self) -> None:
        steps = max(1, round(self._clock.restart() * _STEPS / _PLAY_MILLISECONDS))
        self.slider.setValue((self.slider.value() + steps) % (_STEPS + 1))

    def _moved(self) -> None:
        if self.span:
            self._write_time()
            self.moment_changed.emit(self.moment)

    def _write_time(self) -> None:
        date, _, time = (words.timestamp(self.moment) or "").rstrip("Z").partition("T")
        seconds, _, fraction = time.partition(".")
        self._label.setText(f"{seconds}.{fraction:0<3.3} UTC" if time else "")
        self._label.setToolTip(date)
