"""The strip under the map: ground height, ground sample distance, zoom and fit."""

from PySide6.QtCore import QLocale, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QHBoxLayout, QLabel, QSizePolicy, QSlider, QWidget

from geotre_gui.scene import Figure, words
from geotre_gui.ui.views.zooming import ZoomButtons, ZoomingPane
from geotre_gui.ui.widgets import WholeLabel

_SLIDER_STEPS = 200
_LEVEL = "The height of the ground above the WGS 84 ellipsoid"


class MapControls(QWidget):
    height_edited = Signal(float)

    def __init__(self, parent: ZoomingPane) -> None:
        super().__init__(parent)
        self.ground_height = 0.0
        """Unrounded, unlike the box that shows it."""
        self._range: tuple[float, float] | None = None
        self.height_box = QDoubleSpinBox(self, decimals=1, minimum=-12000, maximum=99999, singleStep=10, suffix=" m")
        self.height_box.setLocale(QLocale.c())
        self.height_box.setAccessibleName("Ground height")
        self.height_box.setToolTip(_LEVEL)
        self.height_slider = QSlider(Qt.Orientation.Horizontal, self)
        self.height_slider.setMaximum(_SLIDER_STEPS)
        self.height_slider.setAccessibleName("Ground height within the model's range")
        self.height_slider.hide()
        self.sample_label = WholeLabel()
        self.sample_label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.zoom = ZoomButtons(parent, "Fit the footprint (F); again for the sensor and its whole track")
        caption = self._caption = QLabel("Ground", self)
        caption.setBuddy(self.height_box)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 2, 2, 2)
        row.setSpacing(0)
        for widget, stretch in ((caption, 0), (self.height_box, 0), (self.height_slider, 1), (self.sample_label, 1)):
            row.addWidget(widget, stretch)
            row.addSpacing(6)
        row.addWidget(self.zoom)
        self.height_box.valueChanged.connect(self._edit)
        self.height_slider.valueChanged.connect(self._slid)

    def show_figure(self, figure: Figure) -> None:
        span, size = figure.subject.model.height_range, figure.sample_distance
        self._range = span if span and span[1] > span[0] else None
        self.height_slider.setVisible(self._range is not None and not figure.ground.spacing)
        self._caption.setText("Off the terrain" if figure.ground.spacing else "Ground")
        self.height_box.setToolTip(_LEVEL + ", outside the terrain and in its voids" * bool(figure.ground.spacing))
        if self._range:
            low, high = (words.number(height, 0) for height in self._range)
            self.height_slider.setToolTip(f"The model is valid from {low} m to {high} m")
        self.sample_label.setText(f"GSD {words.length(size.mean)}" if size else "")
        detail = f"{words.length(size.row)} between rows, {words.length(size.col)} between columns" if size else ""
        self.sample_label.setToolTip(detail and f"Ground sample distance at the image's centre: {detail}")
        # A scene that arrives while the user types or slides may be for an earlier value.
        busy = self.height_box.hasFocus() or self.height_slider.isSliderDown()
        self.set_height(self.ground_height if busy else figure.ground.height)

    def set_height(self, height: float) -> None:
        self.ground_height = height
        with QSignalBlocker(self.height_box), QSignalBlocker(self.height_slider):
            if self.height_box.value() != height:
                self.height_box.setValue(height)
            if self._range:
                low, high = self._range
                self.height_slider.setValue(round(min(max((height - low) / (high - low), 0), 1) * _SLIDER_STEPS))

    def _edit(self, height: float) -> None:
        self.set_height(height)
        self.height_edited.emit(height)

    def _slid(self, step: int) -> None:
        if self._range:
            self._edit(self._range[0] + (self._range[1] - self._range[0]) * step / _SLIDER_STEPS)
