"""Commands that fill some of a record's fields from others."""

from functools import partial

import numpy as np

from geotre_gui.contents import Contents, Entry
from geotre_gui.errors import ModelError
from geotre_gui.geometry.ground import Ground
from geotre_gui.schema import Address, Record
from geotre_gui.standards.base import Action
from geotre_gui.standards.sensrb import attitude
from geotre_gui.standards.sensrb.model import SensrbModel
from geotre_gui.standards.sensrb.parameters import factor
from geotre_gui.standards.survey import Survey

_TITLES = {7: "07 Euler angles", 8: "08 Unit vectors", 9: "09 Quaternion"}


def with_attitude_from(record: Record, source: int, targets: tuple[int, ...] = (7, 8, 9)) -> Record:
    axes = attitude.stated_axes(record, source)
    if axes is None:
        raise ModelError(f"Module {source} must be switched on and give a whole attitude first")
    for module in targets:
        if module != source:
            record = attitude.stating(record, module, axes)
    return record


def with_axis_from_others(record: Record, axis: int) -> Record:
    """One of module 8's three vectors, from 0, at right angles to the other two."""
    vectors = record.numbers(*attitude.VECTORS).reshape(3, 3)
    normal = np.cross(vectors[axis - 2], vectors[axis - 1])
    if not np.linalg.norm(normal) > 1e-3:
        raise ModelError("Give the other two axes first, in different directions")
    values = np.round(normal / np.linalg.norm(normal), 10) + 0.0
    return record.updated(dict(zip(attitude.VECTORS[3 * axis : 3 * axis + 3], values, strict=True)))


def with_footprint_points(record: Record, model: SensrbModel, ground: Ground) -> Record:
    """The corners, clockwise from the first pixel, as the record's one Image Footprint."""
    row, col = np.array([0, 0, model.rows, model.rows]), np.array([0, model.cols, model.cols, 0])
    lat, lon, height = ground.locate(model, row, col)
    if np.isnan(lat).any():
        raise ModelError("A corner of the image does not reach the ground")
    kinds = record.each("POINT_SET_TYPE")
    number = (kinds.index("Image Footprint") if "Image Footprint" in kinds else len(kinds)) + 1
    elevation = height - model.exterior.point_datum(lat, lon)
    columns = {
        "POINT_SET_TYPE": "Image Footprint",
        "P_ROW": row,
        "P_COLUMN": col,
        "P_LATITUDE": lat,
        "P_LONGITUDE": lon,
        "P_ELEVATION": np.round(elevation / factor(record.find("ALTITUDE_OR_Z").field), 2),
        "P_RANGE": [None] * 4,
    }
    changes: dict[object, object] = {Address(name, (number,)): values for name, values in columns.items()}
    return record.updated({"POINT_SET_DATA": max(number, len(kinds))}).updated(changes)


def _fill_attitude(source: int, survey: Survey, entry: Entry) -> Contents:
    return survey.contents.with_record(entry.id, with_attitude_from(entry.record, source))


def _fill_axis(axis: int, survey: Survey, entry: Entry) -> Contents:
    return survey.contents.with_record(entry.id, with_axis_from_others(entry.record, axis))


def _fill_footprint(survey: Survey, entry: Entry) -> Contents:
    image = survey.contents.image_of(entry)
    if image is None:
        raise ModelError("This record belongs to no image")
    placed = survey.model(image.number, "sensrb")
    assert isinstance(placed, SensrbModel)
    model = placed.placed(None, *placed.collection.stored[0])
    return survey.contents.with_record(entry.id, with_footprint_points(entry.record, model, survey.ground_for(model)))


AXIS_LABELS = [f"Work out the {axis} axis from the other two" for axis in "XYZ"]

ACTIONS = [
    *(
        Action(
            f"Fill the other attitude modules from module {module}",
            "Switches modules 7, 8 and 9 on, and gives them all this module's attitude.",
            ("SENSRB",),
            partial(_fill_attitude, module),
            (title,),
        )
        for module, title in _TITLES.items()
    ),
    Action(
        "Set the footprint points from the model",
        "Writes the image's four corners, at the map's ground height, as an Image Footprint.",
        ("SENSRB",),
        _fill_footprint,
        ("11 Point sets",),
    ),
    *(
        Action(
            label,
            "Replaces one of module 8's unit vectors by the one at right angles to the other two.",
            ("SENSRB",),
            partial(_fill_axis, axis),
            (_TITLES[8],),
        )
        for axis, label in enumerate(AXIS_LABELS)
    ),
]
