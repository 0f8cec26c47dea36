"""The About box."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, qVersion
from PySide6.QtWidgets import QMessageBox

from geotre_gui import version
from geotre_gui.ui.widgets import icon

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    window.add_command("Help", "&About GeoTRE", partial(_about, window), name="about")


def _about(window: "MainWindow") -> None:
    text = (
        f"<h3>GeoTRE {version.__version__}</h3>"
        "<p>Writes and checks the sensor models that travel with imagery. It never uses the network.</p>"
        f"<p>MIT licence. Runs on Qt {qVersion()} through PySide6 (LGPL). "
        "Coasts and borders are from Natural Earth, and the EGM96 geoid from NGA; both are in the public domain.</p>"
    )
    box = QMessageBox(QMessageBox.Icon.NoIcon, "About GeoTRE", text, QMessageBox.StandardButton.Close, window)
    box.setIconPixmap(icon("geotre").pixmap(64, 64))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
