"""Modules 11 to 15."""

from collections.abc import Iterator

import numpy as np

from geotre_gui.contents import Entry, Finding
from geotre_gui.geometry.covariance import correlations_and_sigmas
from geotre_gui.schema import Address, Record
from geotre_gui.standards.sensrb import uncertainty
from geotre_gui.standards.sensrb.collection import SERIES_TYPES, Collection
from geotre_gui.standards.sensrb.layout import LAYOUT
from geotre_gui.standards.sensrb.looping_modules import DYNAMIC
from geotre_gui.standards.sensrb.parameters import factor
from geotre_gui.standards.sensrb.point_sets import sets_in_force

_UNCHANGING = {"02i", "03a", "03l", "04a", "04b", "04c", "04d", "04e", "04f", "04i", "04j", "04k", "07a", "07e"}
_UNCHANGING |= {"04g", "04h", "05a", "05b", "05c"}
_ELEVATIONS = -610, 9100
"""The standard's −500 to 9000 m, with room for the geoid."""


def times_are_in_order(entry: Entry) -> Iterator[Finding]:
    """The samples of a series are in order of time."""
    for number in entry.record.rows("TIME_STAMP_TYPE"):
        times = entry.record.array("TIME_STAMP_TIME", number)
        for row in np.flatnonzero(np.diff(times) < 0)[:1].tolist():
            message = f"{times[row + 1]:g} s follows {times[row]:g} s; samples are expected in order of time."
            yield entry.warning(Address("TIME_STAMP_TIME", (number, row + 2)), message, "Z.4.8.3")


def elevations_are_on_earth(entry: Entry) -> Iterator[Finding]:
    """A point's elevation is one that the Earth's surface has."""
    for number in entry.record.rows("POINT_SET_TYPE"):
        if (column := entry.record.column("P_ELEVATION", number)) and entry.record.get("ELEVATION_DATUM") != "AGL":
            metres = column.numbers * factor(column.field)
            for row in np.flatnonzero((metres < _ELEVATIONS[0]) | (metres > _ELEVATIONS[1]))[:1].tolist():
                message = f"An elevation of {metres[row]:.0f} m is not on the Earth's surface (−500 to 9000 m)."
                yield entry.warning(column.cell(row + 1).address, message, "Table Z.3-1")


def parameter_names_are_unique(entry: Entry) -> Iterator[Finding]:
    """Each additional parameter is named once."""
    names = entry.record.each("PARAMETER_NAME")
    for place, name in enumerate(names):
        if name and name in names[:place]:
            message = f"{name} is given twice. Put all its values under one name."
            yield entry.warning(Address("PARAMETER_NAME", (place + 1,)), message, "Table Z.3-1")


def uncertainties_are_possible(entry: Entry) -> Iterator[Finding]:
    """Standard deviations are not negative, and the correlations can all hold at once."""
    seen: set[frozenset[Address]] = set()
    faulty = False
    sigmas_of = {row.first: abs(row.value or 0) for row in uncertainty.rows_of(entry.record) if row.is_sigma}
    for row in uncertainty.rows_of(entry.record):
        at = Address("UNCERTAINTY_VALUE", (row.number,))
        if row.first is None or row.second is None or row.value is None:
            continue
        if row.is_sigma and row.value < 0:
            yield entry.error(at, f"A standard deviation cannot be negative, as {row.value:g} is.", "Z.5.14")
        elif not row.is_sigma and abs(row.value) > 1:
            faulty = True
            yield _beyond_one(entry, at, row.value, sigmas_of.get(row.first, 0) * sigmas_of.get(row.second, 0))
        if (pair := frozenset((row.first, row.second))) in seen:
            yield entry.warning(at, "An earlier row gives the same uncertainty; this later one counts.", "Z.4.8.3")
        seen.add(pair)
    correlations, sigmas = correlations_and_sigmas(uncertainty.covariance_of([entry.record])[1])
    if len(sigmas) > 2 and not faulty and np.linalg.eigvalsh(correlations)[0] < -1e-3:
        message = "These correlations cannot all hold at once: their matrix is not positive semi-definite."
        yield entry.error("UNCERTAINTY_DATA", message, "Z.5.14.2")


def _beyond_one(entry: Entry, at: Address, value: float, both_sigmas: float) -> Finding:
    message, fix = f"A correlation lies from −1 to 1, and this is {value:g}.", None
    if abs(value) <= both_sigmas:
        message += " Is it a covariance? Then divide it by both standard deviations."
        fix = entry.fix(f"Divide it, to {value / both_sigmas:.4g}", {at: value / both_sigmas})
    elif abs(value) <= 100:
        message += " Is it a percentage?"
    return entry.error(at, message, "Z.5.14.2", fix)


def series_name_fields(collection: Collection) -> Iterator[Finding]:
    """A series is of a field that the records have and that can change during an image."""
    for entry in collection.entries:
        for kind in SERIES_TYPES:
            for number, index in enumerate(entry.record.each(kind), 1):
                field, at = DYNAMIC.get(index), Address(kind, (number,))
                if field and index in _UNCHANGING:
                    message = f"{field.label} ({index}) does not change during an image, so this series is not used."
                    yield entry.warning(at, message, "Table Z.3-1")
                elif field and not collection.holder(field.name):
                    yield entry.warning(
                        at, f"This series is of {field.label} ({index}), which no record has.", "Z.5.12"
                    )


def uncertainties_name_fields(collection: Collection) -> Iterator[Finding]:
    """An uncertainty names numbers that the records have, and a correlation has its standard deviations."""
    records = [entry.record for entry in collection.entries]
    sigmas = uncertainty.covariance_of(records)[0]
    for entry in collection.entries:
        for row in uncertainty.rows_of(entry.record):
            sides = [("FIRST", row.first)] + [("SECOND", row.second)] * (not row.is_sigma)
            for side, address in sides:
                cell = entry.record.cell(f"UNCERTAINTY_{side}_TYPE", row.number)
                if cell is None or not cell.text:
                    continue
                if address is None:
                    message = f"“{cell.text}” is not the index of a field from 02b to 15d, such as 06a or 12d7.14."
                    yield entry.error(cell.address, message, "Z.4.8.2")
                elif not any(_holds(record, address) for record in records):
                    yield entry.error(cell.address, f"{cell.text} names {address}, which no record has.", "Z.5.14.1")
                elif not LAYOUT.declared[address.name][0].field.kind.numeric and address.name != "PARAMETER_VALUE":
                    yield entry.error(
                        cell.address, f"{cell.text} is not a number, so it has no uncertainty.", "Z.5.14.1"
                    )
                elif not row.is_sigma and address not in sigmas and Address(address.name) not in sigmas:
                    message = (
                        f"{cell.text} has a correlation but no standard deviation, so the correlation is not used."
                    )
                    yield entry.warning(cell.address, message, "Z.5.14.2")


def _holds(record: Record, address: Address) -> bool:
    missing = len(LAYOUT.declared[address.name][0].loops) - len(address.indices)
    return missing >= 0 and record.cell(address.name, *address.indices, *[1] * missing) is not None


def one_footprint(collection: Collection) -> Iterator[Finding]:
    """There is at most one Image Footprint, of three points or more, and an odd content level has one."""
    sets = sets_in_force(collection)
    footprints = [(e, number) for e, number in sets if e.record.get("POINT_SET_TYPE", number) == "Image Footprint"]
    for place, (entry, number) in enumerate(footprints):
        at = Address("POINT_SET_TYPE", (number,))
        if place:
            yield entry.error(at, "An image may have only one Image Footprint.", "Z.5.11.3")
        if entry.record.size("P_ROW", number) < 3:
            yield entry.error(at, "An Image Footprint needs at least three points.", "Z.5.11.3")
    holder = collection.holder("CONTENT_LEVEL")
    if holder and sets and not footprints and (collection.get("CONTENT_LEVEL") or 0) % 2:
        yield holder.warning(
            "CONTENT_LEVEL", "An odd content level promises an Image Footprint in module 11.", "Z.5.11"
        )


RECORD_RULES = (times_are_in_order, elevations_are_on_earth, parameter_names_are_unique, uncertainties_are_possible)
COLLECTION_RULES = (series_name_fields, uncertainties_name_fields, one_footprint)
