"""Cells that show a point of the ground system as latitude, longitude and height, and can be typed into."""

from collections.abc import Callable

import numpy as np

from geotre_gui.errors import FieldError
from geotre_gui.geometry.earth import Floats
from geotre_gui.schema import Record
from geotre_gui.schema.panels import Computed
from geotre_gui.schema.units import parse_quantity

COLUMNS = ["Latitude (°)", "Longitude (°)", "Height (m)"]
_UNITS = ("°N", "°E", "m")


def place_cell(
    record: Record,
    part: int,
    place_of: Callable[[Record], Floats],
    moved: Callable[[Record, float, float, float], Record],
) -> Computed:
    """One part of a place. `moved` gives the record with the whole place changed; parts not yet known are zero."""

    def edit(record: Record, text: str) -> Record:
        typed = np.nan_to_num(place_of(record)).tolist()
        typed[part] = float(parse_quantity(text.strip(), _UNITS[part]))
        if abs(typed[0]) > 90:
            raise FieldError("A latitude is from −90° to 90°")
        return moved(record, *typed)

    return Computed(number_text(place_of(record)[part], 2 if part == 2 else 7), edit)


def number_text(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}" if np.isfinite(value) else ""
