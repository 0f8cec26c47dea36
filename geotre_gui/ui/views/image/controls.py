"""The strip under the image: stretch, the drape's opacity, zoom and fit."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QSlider, QWidget

from geotre_gui.raster.picture import STRETCHES
from geotre_gui.ui.views.zooming import ZoomButtons, ZoomingPane
from geotre_gui.ui.widgets import pack


def opacity_slider() -> QSlider:
    slider = QSlider(Qt.Orientation.Horizontal)
    slider.setMaximum(100)
    slider.setSingleStep(5)
    slider.setAccessibleName("Opacity of the draped image")
    slider.setToolTip("The opacity of the image on the map")
    return slider


class ImageControls(QWidget):
    def __init__(self, parent: ZoomingPane) -> None:
        super().__init__(parent)
        self.stretch, self.opacity = QComboBox(), opacity_slider()
        for name, title in STRETCHES.items():
            self.stretch.addItem(title, name)
        self.stretch.setAccessibleName("Contrast stretch")
        self.stretch.setToolTip("Which of the pixels' values are black and white")
        self.zoom = ZoomButtons(parent, "Fit the image (F); again for its pixels at their own size")
        parts = QLabel("Stretch"), self.stretch, QLabel(" On map"), self.opacity, self.zoom
        pack(QHBoxLayout(self), *parts, margins=(8, 2, 2, 2))
