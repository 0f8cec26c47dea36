"""A rectangular system as an origin and a matrix."""

import numpy as np

from geotre_gui.geometry import earth
from geotre_gui.schema import Address, Record
from geotre_gui.schema.matrix_panels import field_grid
from geotre_gui.schema.panels import Computed, Grid, Note, Panel
from geotre_gui.standards.rsm.ground import Rectangular
from geotre_gui.standards.rsm.names import LOCAL_OFFSETS, LOCAL_SCALES, axis_fields, origin_fields
from geotre_gui.standards.rsm.panels.places import COLUMNS, place_cell


def ground_system(record: Record) -> list[Panel]:
    names = [*origin_fields("R"), *axis_fields("R")]
    if record.get("GRNDD") in ("G", "H") and all(cell.unspecified for cell in filter(None, map(record.cell, names))):
        text = "x is longitude and y is latitude, both in radians; z is metres above the ellipsoid."
        return [Note("Coordinates", text, covers=frozenset(names))]
    return _frame(record, "R")


def local_system(record: Record) -> list[Panel]:
    panels: list[Panel] = []
    if record.cell("NSFX"):
        rows = ["x: row (px)", "y: column (px)"] if record.get("LOCTYP") == "N" else ["x (m)", "y (m)"]
        names = list(zip(LOCAL_OFFSETS, LOCAL_SCALES, strict=True))
        panels.append(field_grid("Normalisation", [*rows, "z (m)"], ["Offset", "Scale"], names))
    return panels + _frame(record, "L") if record.cell("XUOL") else panels


def _frame(record: Record, suffix: str) -> list[Panel]:
    frame, origin = Rectangular.stated(record, suffix), origin_fields(suffix)

    def place_of(record: Record) -> np.ndarray:
        return np.array(earth.to_geodetic(record.numbers(*origin)))

    def moved(record: Record, lat: float, lon: float, height: float) -> Record:
        return record.updated(dict(zip(origin, earth.to_ecef(lat, lon, height), strict=True)))

    def cell(row: int, col: int) -> Address | Computed:
        return Address(origin[row]) if col == 0 else place_cell(record, row, place_of, moved)

    rows = [f"{axis} (m) · {name}" for axis, name in zip("XYZ", COLUMNS, strict=True)]
    axes = [axis_fields(suffix)[row::3] for row in range(3)]
    return [
        Grid("Origin", rows, ["Earth-centred", "As a place"], cell, covers=frozenset(origin)),
        field_grid("Axes, in Earth-centred parts", ["x axis", "y axis", "z axis"], ["X", "Y", "Z"], axes),
        Note("", _bearing(frame, *place_of(record)[:2])),
    ]


def _bearing(frame: Rectangular, lat: float, lon: float) -> str:
    (east, north, _), _, (*level, up) = earth.unit(frame.axes) @ earth.enu_axes(lat, lon)
    if np.isnan(east + north + up):
        return "The origin and the axes are not all given."
    azimuth, tilt = np.degrees([np.arctan2(east, north), np.arctan2(np.hypot(*level), up)]).round(2)
    return f"The x axis points to azimuth {azimuth % 360:g}°, and the z axis leans {tilt:g}° from straight up."
