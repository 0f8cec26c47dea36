"""Modules 1, 5 and 6, and how several records of one image go together."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from geotre_gui.contents import Entry, Finding
from geotre_gui.schema import Record
from geotre_gui.standards.sensrb.attitude import FLAGS, LEVER_ARM, PLATFORM, POSITION, in_si
from geotre_gui.standards.sensrb.collection import Collection, generation, instant
from geotre_gui.standards.sensrb.timing import MOSAICS

_STATIC_MODULES = {
    "SENSOR_ARRAY_DATA": 2,
    "SENSOR_CALIBRATION_DATA": 3,
    "IMAGE_FORMATION_DATA": 4,
    "POINT_SET_DATA": 11,
    "UNCERTAINTY_DATA": 14,
    "ADDITIONAL_PARAMETER_DATA": 15,
}
_LEAST_RADIUS = 6_350_000


def is_on(entry: Entry, switch: str) -> bool:
    value = entry.record.get(switch)
    return value == "Y" or (isinstance(value, int) and value > 0)


def end_follows_start(entry: Entry) -> Iterator[Finding]:
    """Imaging does not end before it starts."""
    record = entry.record
    start, end = instant(record, "START_DATE", "START_TIME"), instant(record, "END_DATE", "END_TIME")
    if start is not None and end is not None and end < start:
        at = "END_TIME" if record.get("START_DATE") == record.get("END_DATE") else "END_DATE"
        yield entry.error(at, f"Imaging ends {start - end:.6g} s before it starts.", "Z.5.1.4")


def generation_is_dated(entry: Entry) -> Iterator[Finding]:
    """From generation 1 on, a record has its generation's date and time."""
    record = entry.record
    time = record.cell("GENERATION_TIME")
    if time is None or not generation(record):
        return
    for name in ("GENERATION_DATE", "GENERATION_TIME"):
        if record.find(name).unspecified:
            yield entry.error(name, f"{record.find(name).field.label} is needed from generation 1 on.", "Z.5.1.5")
    if isinstance(time.value, float) and 0 <= time.value < 240000:
        spelled = f"{time.value:010.3f}"
        if time.value % 100 >= 60 or time.value // 100 % 100 >= 60:
            yield entry.error("GENERATION_TIME", f"{spelled} is no time of day in the form HHMMSS.sss.", "Z.5.1.5")
        elif time.raw != spelled.encode():
            fix = entry.fix(f"Write it as {spelled}", {"GENERATION_TIME": spelled})
            yield entry.error(
                "GENERATION_TIME", "The generation time must be written in full, as HHMMSS.sss.", "Z.5.1.5", fix
            )


def reference_is_given(entry: Entry) -> Iterator[Finding]:
    """There is a reference time, or a reference row and column."""
    time, row, col = (entry.record.cell(f"REFERENCE_{part}") for part in ("TIME", "ROW", "COLUMN"))
    if time and row and col and time.unspecified and (row.unspecified or col.unspecified):
        yield entry.error("REFERENCE_TIME", "Give a reference time, or both a reference row and column.", "Z.5.5")


def position_is_on_earth(entry: Entry) -> Iterator[Finding]:
    """The position is not inside the Earth, and latitude and longitude carry their signs."""
    record = entry.record
    if record.get("GEODETIC_TYPE") == "C":
        if (radius := np.linalg.norm(in_si(record, POSITION))) < _LEAST_RADIUS:
            message = (
                f"The position is {radius / 1000:,.1f} km from the Earth's centre, deep inside it. "
                "Are these latitude and longitude, or kilometres?"
            )
            yield entry.error(POSITION[0], message, "Z.5.6.1")
        return
    for name in POSITION[:2]:
        cell = record.cell(name)
        if cell and isinstance(cell.value, float) and cell.raw[:1].isdigit():
            fix = entry.fix("Add the plus sign", {name: cell.text}) if cell.raw[:1] == b"0" else None
            yield entry.warning(
                name, f"{cell.field.label} has no sign; its hemisphere must be given.", "Z.4.6.1.1", fix
            )


def position_is_not_mixed_up(entry: Entry) -> Iterator[Finding]:
    """An impossible latitude is tried as a longitude, and as an Earth-fixed X."""
    record = entry.record
    lat, lon, _ = record.numbers(*POSITION)
    if record.get("GEODETIC_TYPE") != "G" or not abs(lat) > 90:
        return
    if abs(lat) <= 180 and abs(lon) <= 90:
        message = "Were latitude and longitude swapped? The other way round, both are possible."
        fix = entry.fix("Swap them", {POSITION[0]: lon, POSITION[1]: lat})
        yield entry.warning(POSITION[0], message, "Z.5.6.1", None if _has_series(record) else fix)
    elif np.linalg.norm(in_si(record.updated({"GEODETIC_TYPE": "C"}), POSITION)) > _LEAST_RADIUS:
        message = "The position is marked as geodetic, but has the size of Earth-fixed X, Y and Z."
        yield entry.warning(
            "GEODETIC_TYPE", message, "Z.5.6.1", entry.fix("Mark it as geocentric", {"GEODETIC_TYPE": "C"})
        )


def _has_series(record: Record) -> bool:
    return bool(record.get("TIME_STAMPED_DATA_SETS") or record.get("PIXEL_REFERENCED_DATA_SETS"))


def first_record_is_complete(collection: Collection) -> Iterator[Finding]:
    """An image's first record has module 1, and every static module that a later one has."""
    first, *later = collection.entries
    if first.record.get("GENERAL_DATA") == "N":
        fix = first.fix("Switch module 1 on", {"GENERAL_DATA": "Y"})
        yield first.error("GENERAL_DATA", "An image's first SENSRB must have module 1.", "Z.2.1", fix)
    for switch, module in _STATIC_MODULES.items():
        late = next((e for e in later if is_on(e, switch) and generation(e.record) == generation(first.record)), None)
        if late and not is_on(first, switch):
            yield late.error(
                switch, f"Module {module} is given here, so the image's first SENSRB must have it too.", "Z.4.9.3"
            )


def records_are_in_order(collection: Collection) -> Iterator[Finding]:
    """An image's records are in order of generation, then of time."""
    for earlier, entry in pairwise(collection.entries):
        before, now = (e.record.get("REFERENCE_TIME") for e in (earlier, entry))
        if generation(entry.record) < generation(earlier.record):
            message = "An older generation follows a newer one. Move it up; the newest is the one used."
            yield entry.error("GENERATION_COUNT", message, "Z.5.1.5")
        elif generation(entry.record) == generation(earlier.record) and None not in (before, now) and now < before:
            message = f"This record, at {now:g} s, follows one at {before:g} s; records are expected in order of time."
            yield entry.warning("REFERENCE_TIME", message, "Z.4.9.1")


def lever_arm_has_a_platform(collection: Collection) -> Iterator[Finding]:
    """A lever arm comes with the platform's angles."""
    entry = collection.holder(LEVER_ARM[0])
    length = np.linalg.norm(in_si(entry.record, LEVER_ARM)) if entry else 0
    if entry and length > 0 and any(collection.get(name) is None for name in PLATFORM):
        message = f"The lever arm of {length:.3g} m cannot be applied without the platform's angles in module 7."
        yield entry.warning(LEVER_ARM[0], message, "Z.5.6.2")


def missing_for(collection: Collection, level: int) -> list[str]:
    """What the records lack for a content level (Table Z.5.1-1)."""

    def has(*switches: str) -> bool:
        return any(is_on(entry, switch) for entry in collection.entries for switch in switches)

    moving = level >= 4 and (collection.scans or collection.method in MOSAICS)
    # Several records carry changing values just as modules 12 and 13 do (Z.4.9.4.3).
    synchronised = has("TIME_STAMPED_DATA_SETS", "PIXEL_REFERENCED_DATA_SETS") or len(collection.entries) > 1
    needs = [
        (level >= 2 and not has("SENSOR_ARRAY_DATA"), "the sensor array (module 2)"),
        (level >= 2 and not has("IMAGE_FORMATION_DATA"), "image formation (module 4)"),
        (level >= 4 and not has(*FLAGS.values()), "an attitude (module 7, 8 or 9)"),
        (moving and not has("SENSOR_VELOCITY_DATA"), "a velocity (module 10)"),
        (moving and not synchronised, "changing values (module 12 or 13)"),
        (level >= 6 and not has("UNCERTAINTY_DATA"), "uncertainties (module 14)"),
        (level >= 8 and not has("SENSOR_CALIBRATION_DATA"), "a calibration (module 3)"),
        (level % 2 == 1 and not has("POINT_SET_DATA"), "footprint points (module 11)"),
    ]
    return [what for lacking, what in needs if lacking]


def content_level_is_met(collection: Collection) -> Iterator[Finding]:
    """The records hold what their content level promises."""
    entry, level = collection.holder("CONTENT_LEVEL"), collection.get("CONTENT_LEVEL")
    if entry is None or level is None or any(other.record.broken for other in collection.entries):
        return
    reached = max(candidate for candidate in range(10) if not missing_for(collection, candidate))
    fix = entry.fix(f"Set the level to {reached}", {"CONTENT_LEVEL": reached})
    if missing := missing_for(collection, level):
        message = f"Content level {level} needs {' and '.join(missing)}. The records reach level {reached}."
        yield entry.error("CONTENT_LEVEL", message, "Table Z.5.1-1", fix)
    elif reached > level:
        message = f"The records have what level {reached} needs, but claim only level {level}."
        yield entry.note("CONTENT_LEVEL", message, "Table Z.5.1-1", fix)


RECORD_RULES = (
    end_follows_start,
    generation_is_dated,
    reference_is_given,
    position_is_on_earth,
    position_is_not_mixed_up,
)
COLLECTION_RULES = (first_record_is_complete, records_are_in_order, lever_arm_has_a_platform, content_level_is_met)
