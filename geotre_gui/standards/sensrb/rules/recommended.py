"""The recommendations of Z.7, as notes."""

from collections.abc import Iterator
from functools import partial

from geotre_gui.contents import Contents, Entry, Finding, Fix
from geotre_gui.geometry.ground import LevelGround
from geotre_gui.standards.sensrb.actions import with_attitude_from
from geotre_gui.standards.sensrb.attitude import FLAGS, LEVER_ARM, MODULES, stated_axes
from geotre_gui.standards.sensrb.collection import Collection, generation

_CODES = [
    ("LENGTH_UNIT", "SI", "metres and centimetres", "metres"),
    ("ANGULAR_UNIT", "DEG", "degrees", "degrees"),
    ("GEODETIC_TYPE", "G", "geodetic positions", "geodetic"),
    ("ELEVATION_DATUM", "HAE", "heights above the ellipsoid", "ellipsoid heights"),
    ("CALIBRATION_UNIT", "mm", "a calibration in millimetres", "millimetres"),
]


def uniform_implementation(collection: Collection) -> Iterator[Finding]:
    """The records follow the standard's recommendations for units, datum and modules."""

    def note(entry: Entry, at: str, what: str, fix: Fix | None = None) -> Finding:
        return entry.note(at, f"The standard recommends {what}.", "Z.7", fix)

    for name, code, what, target in _CODES:
        entry = collection.holder(name)
        cell = entry.record.find(name) if entry else None
        if entry and cell and cell.value != code and cell.value in (cell.field.choices or ()):
            certain = cell.value != "AGL"  # That would need the true height of the ground.
            fix = Fix(f"Convert to {target}", partial(_convert, entry.id, name, code))
            yield note(entry, name, what, fix if certain else None)
    if (entry := collection.holder(LEVER_ARM[0])) and any(entry.record.get(name) for name in LEVER_ARM):
        yield note(entry, LEVER_ARM[0], "the position of the lens itself, with no lever arm")
    to_scale = all(map(collection.get, ("FOCAL_LENGTH", "ROW_METRIC", "COLUMN_METRIC")))
    if (entry := collection.holder("FOCAL_LENGTH")) and collection.get("ROW_FOV") and not to_scale:
        yield note(entry, "FOCAL_LENGTH", "the focal length and the array's size rather than fields of view")
    first = collection.entries[0]
    source = next((module for module in MODULES if stated_axes(first.record, module) is not None), None)
    single = len(collection.entries) == 1 and not first.record.get("TIME_STAMPED_DATA_SETS")
    for module, what in ((8, "the attitude as unit vectors"), (7, "Euler angles as well, for people to read")):
        if source and not collection.holder(MODULES[module][0]):
            fill = first.fix(f"Fill module {module}", partial(with_attitude_from, source=source, targets=(module,)))
            yield note(
                first,
                FLAGS[module],
                what,
                fill if single and not first.record.get("PIXEL_REFERENCED_DATA_SETS") else None,
            )
    for entry in collection.entries[1:]:
        for switch in ("TIME_STAMPED_DATA_SETS", "PIXEL_REFERENCED_DATA_SETS"):
            if entry.record.get(switch) and generation(entry.record) == generation(first.record):
                yield note(entry, switch, "modules 12 and 13 in the image's first record only")


def _convert(entry_id: int, name: str, code: str, contents: Contents) -> Contents:
    from geotre_gui.standards.sensrb.conversions import converted

    return converted(contents, contents[entry_id], name, code, LevelGround())
