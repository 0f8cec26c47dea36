"""Modules 11 to 15 of Table Z.3-1."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from geotre_gui.schema import Field, Item, Layout, Loop, Range, Real, Scope, Section
from geotre_gui.schema.fields import in_unit
from geotre_gui.standards.sensrb import measures as m
from geotre_gui.standards.sensrb.single_modules import (
    COUNT,
    REAL,
    SINGLE_MODULES,
    TEXT,
    field,
    optional,
    registered,
)

DYNAMIC: dict[str, Field] = {
    declared.field.index: declared.field
    for (declared,) in Layout("", "", SINGLE_MODULES).declared.values()
    if len(declared.field.index) == 3 and "02b" <= declared.field.index <= "10c"
}
"""The fields that modules 12 and 13 may name, by index."""
_DYNAMIC_CHOICES = {index: named.label for index, named in DYNAMIC.items()}
_POINT_UNITS = {"11c": "px", "11d": "px", "11e": "m", "11f": "m", "11g": "m", "11h": "m", "12c": "s"}


def _named(scope: Scope, type_name: str) -> Field | None:
    return DYNAMIC.get(str(scope[type_name]).strip().lower())


def _dynamic_value(index: str, name: str, type_name: str) -> Field:
    """A value with the width, form, unit and range of the field that its set names."""

    def width(scope: Scope) -> int:
        named = _named(scope, type_name)
        if named is None or not isinstance(named.width, int):
            raise scope.unreadable(type_name)
        return named.width

    def vary(value: Field, scope: Scope) -> Field:
        named = _named(scope, type_name)
        return replace(named.within(scope), name=name, index=index, vary=None) if named else value

    return field(index, name, width, REAL, "Value", "In the unit and form of the field that this set names.", vary=vary)


def _set_title(type_name: str, scope: Scope) -> str:
    named = _named(scope, type_name)
    return f"{named.index} {named.within(scope).label}" if named else str(scope[type_name])


def _uncertainty(value: Field, scope: Scope) -> Field:
    """A standard deviation is in its parameter's unit, except that latitude and longitude have theirs in lengths."""
    first, second = (str(scope[f"UNCERTAINTY_{place}_TYPE"] or "").strip().lower() for place in ("FIRST", "SECOND"))
    if not first:
        return value
    if second not in ("", first):
        return _as_correlation(value)
    named = DYNAMIC.get(first[:3])
    if first.startswith("12d") and first[3:].partition(".")[0].isdigit():
        timed = scope.store.cell("TIME_STAMP_TYPE", (int(first[3:].partition(".")[0]),))
        named = DYNAMIC.get(timed.text.lower()) if timed else None
    unit = named.within(scope).unit if named else _POINT_UNITS.get(first[:3], "")
    if unit in ("°N", "°E", "m"):
        unit = "ft" if scope["LENGTH_UNIT"] == "EE" else "m"
    return in_unit(value, unit)


@cache
def _as_correlation(value: Field) -> Field:
    return replace(value, unit_words="")


def _module(
    index: str,
    count: str,
    width: int,
    title: str,
    help: str,
    noun: str,
    items: list[Item],
    row_title: Callable[[Scope], str] | None = None,
) -> Section:
    counter = field(index, count, width, COUNT, f"Number of {noun.removesuffix('s')}s", "Follows from the rows below.")
    loop = Loop(count, noun, items, row_title)
    return Section(f"{index} {title}", [counter, loop], help, clause=f"Z.5.{index}", switch=count)


# fmt: off
_POINTS = _module("11", "POINT_SET_DATA", 2, "Point sets", "Pixels with their places on the ground, such as the footprint's corners or a laser range.", "point set", [
    field("11a", "POINT_SET_TYPE", 25, TEXT, "Type", "What the points mark, as registered with the NTB.", default="Ground Points", clause="Z.5.11.3", **registered(
        "Sensor Aimpoint", "Image Center", "Image Footprint", "Ground Area", "Ground Points", "Point of Interest", "Area of Interest", "LRF Measurements")),
    field("11b", "POINT_COUNT", 3, COUNT, "Points", "How many points the set has.", range=Range(1, 999)),
    Loop("POINT_COUNT", "point", [
        field("11c", "P_ROW", 8, REAL, "Row", "In the stored image; 0.5 is the middle of the first row.", unit="px"),
        field("11d", "P_COLUMN", 8, REAL, "Column", "In the stored image; 0.5 is the middle of the first column.", unit="px"),
        optional("11e", "P_LATITUDE", 10, Real(signed=True), "Latitude", "Of the place seen there, even if the sensor's position is geocentric.", unit="°N", range=m.LATITUDE),
        optional("11f", "P_LONGITUDE", 11, Real(signed=True), "Longitude", "Of the place seen there, even if the sensor's position is geocentric.", unit="°E", range=m.LONGITUDE),
        optional("11g", "P_ELEVATION", 6, REAL, "Elevation", "Of that place, above the record's height datum.", unit="m", vary=m.length),
        optional("11h", "P_RANGE", 8, REAL, "Range", "The distance from the sensor to that place.", unit="m", range=Range(0), vary=m.length),
    ]),
], lambda scope: str(scope["POINT_SET_TYPE"]))

_TIME_STAMPS = _module("12", "TIME_STAMPED_DATA_SETS", 2, "Time stamps", "Values that change while the image is taken, against time. They replace the single value in their own module.", "time series", [
    field("12a", "TIME_STAMP_TYPE", 3, TEXT, "Parameter", "The field whose values this series gives.", default="06a", choices=_DYNAMIC_CHOICES),
    field("12b", "TIME_STAMP_COUNT", 4, COUNT, "Samples", "How many samples the series has.", range=Range(1, 9999)),
    Loop("TIME_STAMP_COUNT", "sample", [
        field("12c", "TIME_STAMP_TIME", 12, REAL, "Time", "After the start time; negative if before it.", unit="s"),
        _dynamic_value("12d", "TIME_STAMP_VALUE", "TIME_STAMP_TYPE"),
    ]),
], lambda scope: _set_title("TIME_STAMP_TYPE", scope))

_PIXEL_REFERENCES = _module("13", "PIXEL_REFERENCED_DATA_SETS", 2, "Pixel references", "Values that change while the image is taken, against the pixel being taken. They replace the single value in their own module.", "pixel series", [
    field("13a", "PIXEL_REFERENCE_TYPE", 3, TEXT, "Parameter", "The field whose values this series gives.", default="06a", choices=_DYNAMIC_CHOICES),
    field("13b", "PIXEL_REFERENCE_COUNT", 4, COUNT, "Samples", "How many samples the series has.", range=Range(1, 9999)),
    Loop("PIXEL_REFERENCE_COUNT", "sample", [
        field("13c", "PIXEL_REFERENCE_ROW", 8, REAL, "Row", "In the stored image; the central row if only the column matters.", unit="px"),
        field("13d", "PIXEL_REFERENCE_COLUMN", 8, REAL, "Column", "In the stored image; the central column if only the row matters.", unit="px"),
        _dynamic_value("13e", "PIXEL_REFERENCE_VALUE", "PIXEL_REFERENCE_TYPE"),
    ]),
], lambda scope: _set_title("PIXEL_REFERENCE_TYPE", scope))

_UNCERTAINTIES = _module("14", "UNCERTAINTY_DATA", 3, "Uncertainties", "A row with one parameter gives its standard deviation; a row with two gives their correlation.", "uncertainty row", [
    field("14a", "UNCERTAINTY_FIRST_TYPE", 11, TEXT, "Parameter", "A field's index, such as 06a. In a loop its counters follow, as in 12d7.14.", choices=_DYNAMIC_CHOICES, open=True),
    optional("14b", "UNCERTAINTY_SECOND_TYPE", 11, TEXT, "Correlated with", "A second index for a correlation; unspecified for a standard deviation.", choices=_DYNAMIC_CHOICES, open=True),
    field("14c", "UNCERTAINTY_VALUE", 10, Real(exponent=True, prefers_exponent=True), "Sigma or correlation", "One standard deviation in the parameter's unit (metres or feet for latitude and longitude), or a correlation from −1 to 1.", unit_words="each parameter's unit", vary=_uncertainty),
])

_ADDITIONAL = _module("15", "ADDITIONAL_PARAMETER_DATA", 3, "Additional parameters", "Named values for which the other modules have no field.", "parameter", [
    field("15a", "PARAMETER_NAME", 25, TEXT, "Name", "As registered with the NTB.", clause="Z.5.15.1", **registered(
        "ASSOCIATED_DATA_MODULE", "DATE_STAMP", "DATE_TIME_STAMP", "LUNAR_AZIMUTH", "LUNAR_ELEVATION", "LUNAR_GLINT_LATITUDE", "LUNAR_GLINT_LONGITUDE",
        "LUNAR_PHASE", "MI_LDS_VERSION", "MI_SECURITY_VERSION", "MI_TARGET_WIDTH", "SENSOR_AZIMUTH", "SENSOR_ELEVATION", "SOLAR_AZIMUTH",
        "SOLAR_ELEVATION", "SOLAR_GLINT_LATITUDE", "SOLAR_GLINT_LONGITUDE", "TIME_STAMP")),
    field("15b", "PARAMETER_SIZE", 3, COUNT, "Value width", "Grows to hold the longest value.", unit="bytes", range=Range(1, 999)),
    field("15c", "PARAMETER_COUNT", 4, COUNT, "Values", "How many values the parameter has.", range=Range(1, 9999)),
    Loop("PARAMETER_COUNT", "value", [field("15d", "PARAMETER_VALUE", "PARAMETER_SIZE", TEXT, "Value", "Its unit and form are set when the name is registered.")]),
], lambda scope: str(scope["PARAMETER_NAME"]))
# fmt: on

LOOPING_MODULES = [_POINTS, _TIME_STAMPS, _PIXEL_REFERENCES, _UNCERTAINTIES, _ADDITIONAL]
