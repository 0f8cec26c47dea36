"""Module 14: what its indices name, and how its uncertainties move the image."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from geotre_gui.errors import ModelError
from geotre_gui.geometry.covariance import made_possible
from geotre_gui.geometry.earth import Floats, chord
from geotre_gui.geometry.model import ImageErrors
from geotre_gui.geometry.solve import pixel_slopes
from geotre_gui.schema import Address, Record
from geotre_gui.schema.units import FOOT
from geotre_gui.standards.sensrb.attitude import POSITION
from geotre_gui.standards.sensrb.collection import Collection, generation
from geotre_gui.standards.sensrb.exterior import DELAY, SHIFT
from geotre_gui.standards.sensrb.layout import LAYOUT
from geotre_gui.standards.sensrb.looping_modules import DYNAMIC
from geotre_gui.standards.sensrb.parameters import Parameters, factor

_NAMES = {group[0].field.index: name for name, group in LAYOUT.declared.items()}
_SERIES = {"TIME_STAMP_VALUE": "TIME_STAMP_TYPE", "PIXEL_REFERENCE_VALUE": "PIXEL_REFERENCE_TYPE"}
_SHARE_OF_SIGMA = 0.1
"""Partials are differences over at most this much of a standard deviation, which suits every unit."""


class Row(NamedTuple):
    number: int
    first: Address | None
    """None if the index names no field."""
    second: Address | None
    value: float | None

    @property
    def is_sigma(self) -> bool:
        return self.first == self.second


def parse_index(text: object) -> Address | None:
    """The field that `06a` or `12d07.014` names. Fewer counters than loops mean all of the rest."""
    match = re.fullmatch(r"([0-9]{2}[a-z])(?:([0-9]{1,3})(?:\.([0-9]{1,4}))?)?", str(text).strip().lower())
    if not match or match[1] not in _NAMES or match[1] < "02b":
        return None
    return Address(_NAMES[match[1]], tuple(int(counter) for counter in match.groups()[1:] if counter))


def index_text(address: Address) -> str:
    return LAYOUT.declared[address.name][0].field.index + ".".join(map(str, address.indices))


def rows_of(record: Record) -> Iterator[Row]:
    columns = (record.each(f"UNCERTAINTY_{part}") for part in ("FIRST_TYPE", "SECOND_TYPE", "VALUE"))
    for number, (first, second, value) in enumerate(zip(*columns, strict=True), 1):
        yield Row(number, parse_index(first), parse_index(second or first), value)


def covariance_of(records: list[Record]) -> tuple[dict[Address, Record], Floats]:
    """The parameters that have a sigma, each with the record that gave it last, and their covariance as stated."""
    sigmas: dict[Address, tuple[Record, float]] = {}
    correlations: dict[tuple[Address, Address], float] = {}
    for record in records:
        for _, first, second, value in rows_of(record):
            if first and second and value is not None:
                if first == second:
                    sigmas[first] = record, abs(value)
                else:
                    correlations[first, second] = correlations[second, first] = value
    places = {address: place for place, address in enumerate(sigmas)}
    matrix = np.eye(len(sigmas))
    for (first, second), value in correlations.items():
        if first in places and second in places:
            matrix[places[first], places[second]] = value
    scale = np.array([sigma for _, sigma in sigmas.values()])
    return {address: record for address, (record, _) in sigmas.items()}, matrix * np.outer(scale, scale)


def records_in_force(collection: Collection) -> list[Record]:
    """Those with module 14, of the latest generation that has it."""
    records = [entry.record for entry in collection.entries if entry.record.get("UNCERTAINTY_DATA")]
    return [record for record in records if generation(record) == max(map(generation, records))]


def image_errors(
    parameters: Parameters, geocentric: bool, project: Callable[[Parameters], Floats]
) -> ImageErrors | None:
    """`project` gives rows and columns (n, 2) for some values of the parameters."""

    def nudged(name: str, amount: float | Floats, by: float) -> Floats:
        return project(parameters.biased({name: amount * by}))

    records = records_in_force(parameters.collection)
    stated, covariance = covariance_of(records)
    names, used, partials = [], [], []
    unused = ["Uncertainties change between records; the last of each is used for the whole image."] * (
        len(records) > 1
    )
    for place, (address, record) in enumerate(stated.items()):
        step = np.sqrt(covariance[place, place]) * _SHARE_OF_SIGMA
        bias = _unit_bias(parameters, record, address, geocentric)
        try:
            if bias is None:
                raise ModelError("it is no part of the sensor model")
            label, name, amount = bias
            if step:
                partials.append(pixel_slopes(partial(nudged, name, amount), step))
                names.append(f"{label} ({index_text(address)})")
                used.append(place)
        except ModelError as error:
            unused.append(f"The uncertainty of {index_text(address)} is not used: {error}.")
    if not used:
        return None
    covariance, changed = made_possible(covariance[np.ix_(used, used)], names)
    return ImageErrors(tuple(names), covariance, np.stack(partials, axis=-1), unused=(*unused, *changed))


def _unit_bias(
    parameters: Parameters, record: Record, address: Address, geocentric: bool
) -> tuple[str, str, float | Floats] | None:
    """A label, the bias to apply, and its size for an error of one of the record's units."""
    name = address.name
    if name == "REFERENCE_TIME" or (name == "TIME_STAMP_TIME" and not address.indices):
        return "Time", DELAY, 1.0
    if name in _SERIES and address.indices:
        named = DYNAMIC.get(str(record.get(_SERIES[name], address.indices[0])).lower())
        name = named.name if named else ""
    declared = LAYOUT.declared.get(name, [None])[0]
    if not declared or declared.field.index not in DYNAMIC or not declared.field.kind.numeric:
        return None
    series, field = parameters.series(name), declared.field.within(record.root.scope)
    if declared.field.index.startswith("05") or (series is None and not declared.field.index.startswith("03")):
        return None
    size: float | Floats = factor(field)
    one_sample = len(address.indices) == 2
    if name in POSITION[:2] and not geocentric:
        metres = FOOT if record.get("LENGTH_UNIT") == "EE" else 1.0
        if not one_sample:
            return field.label, SHIFT, np.eye(3)[POSITION.index(name)] * metres
        size = metres / _metres_per_degree(parameters, name)
    if one_sample and series:
        keys, _ = parameters.samples(record, _SERIES[address.name], address.indices[0])
        if not 1 <= address.indices[1] <= len(keys):
            return None
        size = size * (series.keys == keys[address.indices[1] - 1])
    return field.label, name, size


def _metres_per_degree(parameters: Parameters, name: str) -> float:
    lat, height = (float(s.values.mean()) if (s := parameters.series(n)) else 0.0 for n in (POSITION[0], POSITION[2]))
    north, east = (1e-4, 0) if name == POSITION[0] else (0, 1e-4)
    return float(chord(lat, 0, lat + north, east, height)) * 1e4
