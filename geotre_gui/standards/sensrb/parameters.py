"""Every numeric field as a function of the moment, in metres, degrees and seconds (Z.4.10)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from geotre_gui.contents import Entry
from geotre_gui.errors import ModelError
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.rotations import same_sign
from geotre_gui.schema import Field, Record
from geotre_gui.schema.units import FOOT
from geotre_gui.standards.sensrb.collection import Collection, generation
from geotre_gui.standards.sensrb.layout import LAYOUT
from geotre_gui.standards.sensrb.measures import DEGREES_IN
from geotre_gui.standards.sensrb.timing import Moment

QUATERNION = [f"ATTITUDE_Q{number}" for number in range(1, 5)]
_FACTORS = {"cm": 0.01, "in": FOOT / 12, "ft": FOOT, "ft/s": FOOT, **DEGREES_IN}
_ANGLES = ("°E", *DEGREES_IN)


def factor(field: Field) -> float:
    """What turns a field's value into metres or degrees. Calibration terms keep their own unit."""
    return _FACTORS.get(field.unit, 1.0)


def index_of(name: str) -> str:
    return LAYOUT.declared[name][0].field.index


@dataclass(frozen=True, eq=False)
class FieldSeries:
    """One field's samples. Unlike `geometry.series` they are uneven, may jump, and go on beyond their ends."""

    keys: Floats
    """Times, or turns, in order. Where two are equal the value jumps, and the later one counts."""
    values: Floats
    by_pixel: bool = False
    stepwise: bool = False
    """Each value holds until the next, as when a later record repeats module 2, 3 or 4."""

    def at(self, moment: Moment) -> Floats:
        if len(self.keys) == 1:
            return self.values
        key = moment.turn if self.by_pixel else moment.time
        after = np.searchsorted(self.keys, key, side="right")
        if self.stepwise:
            return self.values[np.maximum(after - 1, 0)]
        # Beyond the ends, the end pieces go on.
        after = np.clip(after, 1, len(self.keys) - 1)
        before, span = after - 1, self.keys[after] - self.keys[after - 1]
        share = np.where(span > 0, (key - self.keys[before]) / np.where(span > 0, span, 1), key >= self.keys[after])
        return self.values[before] + share * (self.values[after] - self.values[before])


class Parameters:
    def __init__(self, collection: Collection) -> None:
        self.collection = collection
        self.biases: Mapping[str, float | Floats] = {}
        """Added to a field's samples, to see how an error in it moves the image."""
        self._series: dict[str, FieldSeries | None] = {}
        self._unreadable: dict[str, str] = {}

    def biased(self, biases: Mapping[str, float | Floats]) -> "Parameters":
        other = Parameters(self.collection)
        other._series, other._unreadable, other.biases = self._series, self._unreadable, biases
        return other

    def series(self, name: str) -> FieldSeries | None:
        """None if the field is absent, unspecified or unreadable."""
        if name not in self._series:
            self._series[name] = self._gather(name)
            if name in QUATERNION:
                self._align_quaternions()
        return self._series[name]

    @property
    def steady(self) -> bool:
        """Whether every field that was asked for so far has one value at all moments."""
        return not self.biases and all(each is None or len(each.keys) == 1 for each in list(self._series.values()))

    def varies(self, *names: str) -> bool:
        return any((series := self.series(name)) and np.ptp(series.values) > 0 for name in names)

    def at(self, name: str, moment: Moment, default: float | None = None) -> Floats:
        """Shape (1,) for a field that does not change."""
        series = self.series(name)
        if name in self._unreadable:
            raise ModelError(self._unreadable[name])
        if series is None and default is None:
            self.collection.need(name)
            raise ModelError(f"{name} has no usable value")
        series = series or FieldSeries(np.zeros(1), np.array([default], float))
        if name in self.biases:
            series = replace(series, values=series.values + self.biases[name])
        return series.at(moment)

    def reference(self, record: Record) -> tuple[float, bool]:
        """The moment that a record describes, and whether it is given by a pixel, which takes precedence."""
        row, col = record.numbers("REFERENCE_ROW", "REFERENCE_COLUMN")
        time = record.get("REFERENCE_TIME")
        # Every pixel of a frame has the same moment, so there only a time can tell records apart.
        if np.isnan(row + col) or (self.collection.timing.is_frame and time is not None):
            return time or 0.0, False
        return float(self.turn_of(np.array([row]), np.array([col]))[0]), True

    def turn_of(self, row: Floats, col: Floats) -> Floats:
        """When pixels of the stored image were taken."""
        to_stored = self.collection.stored[1]
        return self.collection.timing.turn_of(*(to_stored.inverse()(row, col) if to_stored else (row, col)))

    def samples(self, record: Record, kind: str, number: int) -> tuple[Floats, Floats]:
        """The keys and values of one set of module 12 or 13, as they are stored."""
        if kind == "TIME_STAMP_TYPE":
            return record.array("TIME_STAMP_TIME", number), record.array("TIME_STAMP_VALUE", number)
        row, col = record.array("PIXEL_REFERENCE_ROW", number), record.array("PIXEL_REFERENCE_COLUMN", number)
        return self.turn_of(row, col), record.array("PIXEL_REFERENCE_VALUE", number)

    def _gather(self, name: str) -> FieldSeries | None:
        index = index_of(name)
        singles, sets = self.collection.having(name), self.collection.series_of(index)
        latest = max((generation(entry.record) for entry in (*singles, *(entry for entry, *_ in sets))), default=0)
        sets = [found for found in sets if generation(found[0].record) == latest]
        # Beside a series, the single values of a record that has any series are only nominal.
        singles = [e for e in singles if generation(e.record) == latest and not (sets and _has_series(e))]
        parts: list[tuple[Entry, Floats, Floats, bool, Field]] = []
        for entry in singles:
            cell = entry.record.find(name)
            if not isinstance(cell.value, int | float) and not cell.unspecified and cell.text:
                self._unreadable[name] = f"{cell.field.label} “{cell.text}” is not a number"
            key, by_pixel = self.reference(entry.record) if len(singles) > 1 or sets else (0.0, False)
            parts.append((entry, np.array([key]), entry.record.numbers(name), by_pixel, cell.field))
        for entry, kind, number in sets:
            if column := entry.record.column(kind.replace("TYPE", "VALUE"), number):
                parts.append(
                    (entry, *self.samples(entry.record, kind, number), kind != "TIME_STAMP_TYPE", column.field)
                )
        if not parts:
            return None
        parts.sort(key=lambda part: self.collection.entries.index(part[0]) if sets else 0)
        keys = np.concatenate([part[1] for part in parts])
        values = np.concatenate([part[2] * factor(part[4]) for part in parts])
        usable = np.flatnonzero(np.isfinite(keys + values))
        order = usable[np.argsort(keys[usable], kind="stable")]
        if not len(order):
            return None
        if keys[order[0]] == keys[order[-1]]:
            order = order[-1:]
        values = (
            np.unwrap(values[order], period=360) if parts[-1][4].unit in _ANGLES and len(order) > 1 else values[order]
        )
        return FieldSeries(keys[order], values, any(part[3] for part in parts), stepwise=index < "05" and not sets)

    def _align_quaternions(self) -> None:
        """q and −q are one attitude, but halfway between them lies none."""
        found = [self._series[name] if name in self._series else self._gather(name) for name in QUATERNION]
        self._series.update(zip(QUATERNION, found, strict=True))
        whole = [series for series in found if series and found[0] and np.array_equal(series.keys, found[0].keys)]
        if len(whole) == 4:
            aligned = same_sign(np.column_stack([series.values for series in whole]))
            for name, series, values in zip(QUATERNION, whole, aligned.T, strict=True):
                self._series[name] = replace(series, values=values)


def _has_series(entry: Entry) -> bool:
    return bool(entry.record.get("TIME_STAMPED_DATA_SETS") or entry.record.get("PIXEL_REFERENCED_DATA_SETS"))
