"""Check points that can be typed over, with their residuals beside them."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QWidget

from geotre_gui.compare.check_points import COLUMNS, RESIDUALS
from geotre_gui.errors import FieldError
from geotre_gui.geometry.earth import Floats, wrap_longitude
from geotre_gui.scene import words
from geotre_gui.schema.units import parse_quantity
from geotre_gui.ui.listing import Index, Role, TableModel
from geotre_gui.ui.theme import colours

_COLUMNS = (
    # Heading, unit, decimals, tool tip.
    ("Row", "px", 2, "Pixels from the image's top edge; the first pixel's centre is 0.5"),
    ("Column", "px", 2, "Pixels from the image's left edge; the first pixel's centre is 0.5"),
    ("Latitude", "°N", 7, "WGS 84 degrees"),
    ("Longitude", "°E", 7, "WGS 84 degrees"),
    ("Height", "m", 2, "Metres above the ellipsoid. If it is left empty, the map's ground is used, and shown in grey"),
    ("Δ row", "px", 2, "Pixels: where the model puts the place, less the row given"),
    ("Δ col", "px", 2, "Pixels: where the model puts the place, less the column given"),
    ("Δ east", "m", 2, "Metres from the place given to where the model puts the pixel"),
    ("Δ north", "m", 2, "Metres from the place given to where the model puts the pixel"),
    ("Metres", "m", 2, "The distance on the ground"),
)
_GIVEN = len(COLUMNS)


class KeepsTyping(QStyledItemDelegate):
    """Qt fills an open editor again whenever results arrive."""

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if not (isinstance(editor, QLineEdit) and editor.isModified()):
            super().setEditorData(editor, index)


class PointTable(TableModel):
    edited = Signal(object)
    """The points after the user typed into one."""
    refused = Signal(str)

    headings = tuple(heading for heading, *_ in _COLUMNS)
    heading_tips = tuple(about for *_, about in _COLUMNS)
    points: Floats = np.empty((0, _GIVEN))
    """NaN where nothing is given yet."""
    results: Floats = np.empty((0, _GIVEN + len(RESIDUALS)))

    def put(self, points: Floats) -> None:
        resized = len(points) != len(self.points)
        if resized:
            self.beginResetModel()
        self.points = points
        self.put_results(np.full((len(points), len(_COLUMNS)), np.nan))
        if resized:
            self.endResetModel()

    def put_results(self, results: Floats) -> None:
        self.results = results
        if len(results):
            self.dataChanged.emit(self.index(0, 0), self.index(len(results) - 1, len(_COLUMNS) - 1))

    def length(self) -> int:
        return len(self.points)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if index.column() < _GIVEN else super().flags(index)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        given = self.points[row, column] if column < _GIVEN else np.nan
        if role == Role.DisplayRole:
            value = given if np.isfinite(given) else self.results[row, column]
            return words.number(value, _COLUMNS[column][2]) if np.isfinite(value) else ""
        if role == Role.EditRole:
            return f"{given:.12g}" if np.isfinite(given) else ""
        if role == Role.ForegroundRole and column < _GIVEN and np.isnan(given):
            return QColor(colours().muted)
        return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter if role == Role.TextAlignmentRole else None

    def setData(self, index: Index, text: Any, role: int = Role.EditRole) -> bool:
        heading, unit, _, _ = _COLUMNS[index.column()]
        try:
            value = float(parse_quantity(text.strip(), unit)) if text.strip() else np.nan
            if abs(value) > (limit := {"°N": 90, "°E": 360}.get(unit, 1e12)):
                raise FieldError(f"{value:g} is beyond ±{limit:g}")
        except FieldError as error:
            self.refused.emit(f"{heading} of point {index.row() + 1}: {error}")
            return False
        points = self.points.copy()
        points[index.row(), index.column()] = wrap_longitude(value) if unit == "°E" else value
        self.edited.emit(points)
        return True
