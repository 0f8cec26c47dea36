"""The ground domain, illumination and trajectory of RSMIDA."""

import numpy as np

from geotre_gui.errors import ModelError
from geotre_gui.schema import Record
from geotre_gui.schema.matrix_panels import field_grid
from geotre_gui.schema.panels import Computed, Grid, Note, Panel
from geotre_gui.standards.rsm.ground import ground_system
from geotre_gui.standards.rsm.illumination import light_at
from geotre_gui.standards.rsm.names import ILLUMINATION, IMAGE_DOMAIN, REFERENCE_POINT, TRAJECTORY, VERTICES
from geotre_gui.standards.rsm.panels.places import COLUMNS, place_cell

_POINTS = np.reshape([*VERTICES, *REFERENCE_POINT], (9, 3)).tolist()


def ground_domain(record: Record) -> list[Panel]:
    def cell(row: int, col: int) -> Computed:
        return _point_cell(record, _POINTS[row], col)

    rows = [f"V{number + 1} {'top' if number > 3 else 'bottom'}" for number in range(8)] + ["Reference"]
    stored = field_grid("As stored", rows, _axes(record), _POINTS)
    return [Grid("Vertices as places", rows, COLUMNS, cell), stored] if _has_system(record) else [stored]


def illumination(record: Record) -> list[Panel]:
    rows = [
        "1 (rad)",
        "row (rad/px)",
        "column (rad/px)",
        "row² (rad/px²)",
        "row × column (rad/px²)",
        "column² (rad/px²)",
    ]
    names = list(zip(ILLUMINATION[:6], ILLUMINATION[6:], strict=True))
    panels: list[Panel] = [field_grid("Terms", rows, ["Elevation", "Azimuth"], names)]
    light = light_at(record, record.numbers(*IMAGE_DOMAIN).reshape(2, 2).mean(axis=1, keepdims=True) + 0.5)
    if light and np.isfinite(light).all():
        text = f"The light comes from azimuth {light[0][0]:.2f}°, {light[1][0]:.2f}° above the horizontal."
        panels.append(Note("In the middle of the image", text))
    return panels


def trajectory(record: Record) -> list[Panel]:
    names = np.reshape(TRAJECTORY, (3, 3)).tolist()
    panels: list[Panel] = [field_grid("Motion", _axes(record), ["Position", "Per second", "Per second²"], names)]
    position = [line[0] for line in names]
    if _has_system(record):
        panels.append(
            Grid("Position as a place", ["Sensor"], COLUMNS, lambda _, col: _point_cell(record, position, col))
        )
    return panels


def _axes(record: Record) -> list[str]:
    unit = "m" if record.get("GRNDD") == "R" else "rad"
    return [f"x ({unit})", f"y ({unit})", "z (m)"]


def _has_system(record: Record) -> bool:
    try:
        ground_system(record)
    except ModelError:
        return False
    return True


def _point_cell(record: Record, names: list[str], part: int) -> Computed:
    def place_of(record: Record) -> np.ndarray:
        return np.ravel(ground_system(record).to_geodetic(record.numbers(*names)[:, None]))

    def moved(record: Record, lat: float, lon: float, height: float) -> Record:
        point = ground_system(record).from_geodetic([lat], [lon], [height])[:, 0]
        return record.updated(dict(zip(names, point, strict=True)))

    return place_cell(record, part, place_of, moved)
