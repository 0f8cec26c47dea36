"""The sensor model of a scanner (GLAS), or of one frame of a sequence (GFM)."""

import copy
from collections.abc import Callable
from typing import Self

import numpy as np

from geotre_gui.contents import Entry, Image
from geotre_gui.errors import ModelError
from geotre_gui.geometry import earth, light
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.model import ImageErrors, RayModel
from geotre_gui.geometry.pinhole import in_focus
from geotre_gui.geometry.pixels import Pixels, PlaneMap
from geotre_gui.geometry.rotations import from_euler, transposed, turn
from geotre_gui.geometry.shapes import Pose, Shape
from geotre_gui.geometry.solve import solve_pairs
from geotre_gui.schema import Record
from geotre_gui.schema.needed import needed_number
from geotre_gui.standards.base import ModelOptions
from geotre_gui.standards.glas import search
from geotre_gui.standards.glas.assumptions import assumptions
from geotre_gui.standards.glas.family import DESS, Family
from geotre_gui.standards.glas.focal_plane import FocalLength, FocalPlane
from geotre_gui.standards.glas.motion import FIELDS, Track, shortfall
from geotre_gui.standards.glas.timing import Timing, image_size, nearest_frame
from geotre_gui.standards.glas.warp import Warp

REFERENCE_POINT = ("GROUND_REF_POINT_X", "GROUND_REF_POINT_Y", "GROUND_REF_POINT_Z")
_TRACK_POINTS = 200
_MOST_ROUNDS, _SETTLED = 6, 0.005  # Metres. Each round moves a point by a small share of the one before.


def build_model(image: Image, options: ModelOptions) -> "GlasModel | None":
    family = Family.of(image)
    if family is None:
        if any(b"CSEXRB" in entry.record.data for entry in image.tagged("FSYNWA", "FASYWA")):
            raise ModelError("CSEXRB is wrapped in a motion imagery TRE, which GeoTRE does not open")
        return None
    if family.sensor_type is None and len(family.members) == 1 and not family.record.broken:
        return None
    return GlasModel(family, options.frame)


def chosen_series(family: Family, tag: str, timing: Timing) -> Entry | None:
    """Of several, the one that covers the imaging time best; then the most refined."""

    def rank(entry: Entry) -> tuple[float, int]:
        return shortfall(entry.record, timing.epoch, timing.span), -(entry.record.get(FIELDS[tag].source) or 0)

    return min(family.tagged(tag), key=rank, default=None)


def chosen_alignment(family: Family) -> Entry | None:
    """Of several, that of the first band."""
    return min(
        family.tagged("CSSFAB"), key=lambda e: min(filter(None, e.record.each("BAND_INDEX")), default=1), default=None
    )


class GlasModel(RayModel):
    """Times are seconds after `timing.epoch`."""

    name = "glas"

    def __init__(self, family: Family, frame: int = 1) -> None:
        self.family, record = family, family.record
        self.timing = timing = Timing.read(family, frame)
        self.title = "GLAS" if family.sensor_type == "S" else "GFM"
        self.rows, self.cols = self.size = image_size(record)
        self.frame_count, self.frame = timing.frame_count, min(frame, timing.frame_count)
        self.time_span = timing.since_1970(timing.span[0]), timing.since_1970(timing.span[1])
        if self.frame_count > 1:
            self.sequence_span = timing.since_1970(timing.whole_span[0]), timing.since_1970(timing.whole_span[1])
        self.sources = self._sources()
        self.ephemeris, self.attitude = (self._track(self.sources[tag].record) for tag in ("CSEPHB", "CSATTB"))
        self._read_optics(self.sources["CSSFAB"].record)
        self.refracts, self.aberrates = (record.get(name) == 1 for name in ("ATM_REFR_FLAG", "VEL_ABER_FLAG"))
        height = float(earth.to_geodetic(record.numbers(*REFERENCE_POINT))[2])
        if earth.LOWEST_GROUND <= height <= earth.HIGHEST_GROUND:
            self.default_height = round(height, 1) + 0.0
        self._require_usable()
        self.assumptions = list(assumptions(self))
        self.notes = tuple(assumption.text for assumption in self.assumptions)

    def _sources(self) -> dict[str, Entry]:
        found = {tag: chosen_series(self.family, tag, self.timing) for tag in FIELDS}
        found["CSSFAB"] = chosen_alignment(self.family)
        if missing := [f"{DESS[tag]} ({tag})" for tag, entry in found.items() if entry is None]:
            raise ModelError(f"No {' or '.join(missing)} is linked to this image")
        return {tag: entry for tag, entry in found.items() if entry}

    def _track(self, record: Record) -> Track:
        track = Track.read(record, self.timing.epoch)
        if (lacking := shortfall(record, self.timing.epoch, self.timing.span)) > track.series.step:
            raise ModelError(f"The {DESS[record.tag]} falls short of the imaging time by {lacking:,.6g} s")
        return track

    def _read_optics(self, record: Record) -> None:
        timing = self.timing
        if record.get("SENSOR_TYPE") != self.family.sensor_type:
            raise ModelError("CSEXRB and CSSFAB disagree on whether the sensor is a scanner or a framer")
        self.focal_length = FocalLength.read(record, timing.epoch)
        nominal = float(self.focal_length.at(np.array([timing.frame_time]))[0])
        self.plane = FocalPlane(record, self.size, nominal, self.frame, timing.epoch, timing.frame_time)
        self.lever_arm = np.array([needed_number(record, f"PPOFF_{axis}") for axis in "XYZ"])
        self.mounting = from_euler("zyx", *(needed_number(record, f"ANGOFF_{axis}") for axis in "ZYX"))
        wavelength = record.get("BAND_WAVELENGTH") or 0
        self.wavelength = wavelength if wavelength >= 0.2 else light.GREEN
        warping = self.family.first("CSWRPB")
        self.warp = Warp(warping.record, nominal) if warping else None

    def _require_usable(self) -> None:
        if self.timing.line_time == 0:
            raise ModelError("The image's duration is zero, so all its lines would be the same")
        row, col = self.rows / 2 + np.array([0.0, 1, 0]), self.cols / 2 + np.array([0.0, 0, 1])
        place = self.exposure(row, col)[1]
        down, across = place[1:] - place[0]
        spread = np.hypot(*across) + np.hypot(*down) if self.timing.line_time else np.linalg.det([down, across])
        if not abs(spread) > 0:
            raise ModelError("The field alignment gives neighbouring pixels no places of their own in the focal plane")

    def placed(self, to_full: PlaneMap | None, rows: float, cols: float) -> Self:
        """An image that is all there starts at its own first segment, wherever that is put on the display."""
        extent = self.family.extent
        if to_full and extent and extent[1] == self.size and any(extent[0]) and not self.family.image.tagged("ICHIPB"):
            to_full = to_full.then(PlaneMap.shift(-extent[0][0], -extent[0][1]))
        return super().placed(to_full, rows, cols)

    def frame_at(self, time: float) -> int:
        return nearest_frame(self.family.record, time - self.timing.since_1970(0)) if self.frame_count > 1 else 1

    def in_frame(self, frame: int) -> Self:
        if frame == self.frame:
            return self
        with np.errstate(all="ignore"):
            other = type(self)(self.family, frame)
        other.to_full, other.rows, other.cols = self.to_full, self.rows, self.cols
        return other

    def whole(self) -> Self:
        """This model in the pixels of the full image."""
        return self.placed(None, *self.size)

    def smooth(self) -> Self:
        """This model without the jumps in time that nearest-neighbour interpolation makes."""
        if self.timing.is_instant or "nearest" not in (self.ephemeris.series.method, self.attitude.series.method):
            return self
        model = copy.copy(self)
        model.ephemeris, model.attitude = self.ephemeris.smooth(), self.attitude.smooth()
        return model

    def collected(self, row: Floats, col: Floats) -> Pixels:
        return self.warp(row, col) if self.warp else (row, col)

    def exposure(self, row: Floats, col: Floats, anchor: Pixels | None = None) -> tuple[Floats, Floats]:
        """When pixels were taken (one time if it is the same for all), and their places in the focal plane."""
        timing, (line, sample) = self.timing, self.collected(row, col)
        if timing.line_time is not None:
            time = line * timing.line_time
        elif timing.shutter:
            time = timing.frame_time + timing.shutter.at(row, col, anchor)[:, 0]
        else:
            time = np.array([timing.frame_time])
        return time, self.plane.at(line, sample, anchor and self.collected(*anchor))

    def state(self, time: Floats) -> tuple[Floats, Floats]:
        """The sensor's position, and its axes as columns."""
        position, axes = self.ephemeris.position(time), self.attitude.axes(time)
        if self.lever_arm.any():
            position = position + axes @ self.lever_arm
        return position, (axes.reshape(-1, 3) @ self.mounting).reshape(axes.shape)

    def sight(self, row: Floats, col: Floats) -> tuple[Floats, Floats, Floats]:
        """The time, the sensor's position, and the direction in which pixels seem to look."""
        time, place = self.exposure(row, col)
        position, axes = self.state(time)
        depth = np.broadcast_to(self.focal_length.at(time), len(place))
        return time, position, turn(axes, np.column_stack([place, depth]))

    def _displacement(self, time: Floats, position: Floats) -> Callable[[Floats], Floats]:
        """From where points are to where the sensor sees them."""
        velocity = self.ephemeris.velocity(time) if self.aberrates else None

        def shift(points: Floats) -> Floats:
            bent = light.refraction(position, points, self.wavelength) if self.refracts else np.zeros_like(points)
            return bent if velocity is None else bent + light.aberration(position, velocity, points)

        return shift

    def in_sensor_frame(self, points: Floats, time: Floats) -> Floats:
        position, axes = self.state(time)
        return turn(transposed(axes), points + self._displacement(time, position)(points) - position)

    def focused(self, points: Floats, time: Floats) -> Floats:
        """Where points are imaged in the focal plane at these times; NaN behind the sensor."""
        return np.stack(in_focus(self.in_sensor_frame(points, time), self.focal_length.at(time)), axis=-1)

    def _landing(self, time: Floats, position: Floats, direction: Floats, height: Floats | float) -> Floats:
        points = earth.intersect(position, direction, height)
        shift = self._displacement(time, position)
        for _ in range(_MOST_ROUNDS if self.refracts or self.aberrates else 0):
            points, before = earth.intersect(position - shift(points), direction, height), points
            if not (np.abs(points - before) > _SETTLED).any():
                break
        return points

    def _to_ground(self, row: Floats, col: Floats, height: Floats) -> tuple[Floats, Floats]:
        return earth.to_geodetic(self._landing(*self.sight(row, col), height))[:2]

    def _rays(self, row: Floats, col: Floats) -> tuple[Floats, Floats]:
        """Where light is bent, the straight line to the point that is seen at the model's own height."""
        time, position, direction = self.sight(row, col)
        if self.refracts or self.aberrates:
            chord = self._landing(time, position, direction, self.default_height) - position
            direction = np.where(np.isfinite(chord), chord, direction)
        return position, direction

    def _project(self, ecef: Floats) -> Pixels:
        return search.find_pixels(self, ecef)

    def _pose(self, row: float, col: float) -> Pose:
        time, place = self.exposure(
            np.array([row, row]), np.array([col, col + 1e-3]), (np.full(2, row), np.full(2, col))
        )
        position, axes = self.state(time[:1])
        x, y = place[1] - place[0]
        # The image's columns may run any way in the focal plane.
        turned = axes[0] @ from_euler("zyx", np.arctan2(y, x), 0, 0)
        return Pose(position[0], turned, None, self.timing.since_1970(float(time[0])))

    def _seen_at(self, time: float) -> Pixels | None:
        if self.timing.line_time is None:
            return None
        line = np.full(33, (time - self.timing.since_1970(0)) / self.timing.line_time)
        if self.warp is None:
            return line, np.linspace(0, self.size[1], len(line))
        corners = self.warp(np.array([0.0, 0, 1, 1]) * self.size[0], np.array([0.0, 1, 0, 1]) * self.size[1])
        sample = np.linspace(corners[1].min(), corners[1].max(), len(line))

        def misfit(row: Floats, col: Floats) -> Pixels:
            found = self.collected(row, col)
            return found[0] - line, found[1] - sample

        centre = np.full_like(line, self.size[0] / 2), np.full_like(line, self.size[1] / 2)
        return solve_pairs(misfit, centre, step=1e-2, tolerance=1e-5)

    def _image_errors(self, lat: Floats, lon: Floats, height: Floats) -> ImageErrors | None:
        from geotre_gui.standards.glas.uncertainty import image_errors

        return image_errors(self, earth.to_ecef(lat, lon, height))

    def shapes(self) -> list[Shape]:
        """The track, for as long before and after the imaging as that lasts, and at least a few samples."""
        series, (first, last) = self.ephemeris.series, self.timing.whole_span
        margin = max(last - first, 4 * series.step)
        first, last = max(first - margin, series.start), min(last + margin, series.end)
        if last <= first or not np.ptp(series.values[:: max(1, len(series.values) // 50)], axis=0).any():
            return []
        time = np.linspace(first, last, int(np.clip(4 * (last - first) / series.step, 2, _TRACK_POINTS)) + 1)
        place = earth.to_geodetic(self.ephemeris.smooth().position(time))
        return [Shape("line", "Track", "Track", *place, times=self.timing.since_1970(0) + time)]
