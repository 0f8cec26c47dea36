"""A packet's sensor model."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial

import numpy as np

from geotre_gui.contents import Image
from geotre_gui.errors import ModelError
from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.model import ImageErrors, RayModel, SensorModel
from geotre_gui.geometry.pixels import PlaneMap
from geotre_gui.geometry.shapes import Pose, Shape
from geotre_gui.standards.base import ModelOptions
from geotre_gui.standards.misb import clock, datalink, flight
from geotre_gui.standards.misb.camera import Camera, Nudges, datalink_camera, datalink_size, metric_camera
from geotre_gui.standards.misb.families import PHOTOGRAMMETRIC, ST0601
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.layouts import nested, st1107
from geotre_gui.standards.misb.stream import Stream
from geotre_gui.standards.misb.uncertainty import image_errors


class PacketModel(SensorModel):
    name = "klv"

    def __init__(self, stream: Stream, position: int, size: tuple[float, float]) -> None:
        self.stream, self.position, self.packet = stream, position, stream.packet(position)
        self.rows, self.cols = size
        self.title = f"ST {self.packet.tag[2:]}"
        if math.isfinite(time := float(clock.to_utc(flight.stamps(stream)[position]))):
            self.time_span = time, time
        self.time = time if self.time_span else None

    def shapes(self) -> list[Shape]:
        track = flight.track(self.stream, flight.series_number(self.stream, self.position))
        return [track] if track else []


class FrameModel(PacketModel, RayModel):
    def __init__(
        self, stream: Stream, position: int, size: tuple[float, float], make: Callable[[Nudges], Camera]
    ) -> None:
        super().__init__(stream, position, size)
        self._make, self.camera = make, make({})

    def _rays(self, row: Floats, col: Floats) -> tuple[Floats, Floats]:
        return self.camera.centre, self.camera.directions(row, col)

    def _project(self, ecef: Floats) -> tuple[Floats, Floats]:
        return self.camera.project(ecef)

    def _pose(self, row: float, col: float) -> Pose:
        camera = self.camera
        along = camera.directions(row + np.array([0, 0, 1.0]), col + np.array([0, 1.0, 0]))
        axes = np.stack([along[1] - along[0], along[2] - along[0]])
        sight = camera.axes[:, 0]
        return Pose(camera.centre, np.vstack([earth.unit(axes), sight]).T, camera.platform, self.time)

    def _image_errors(self, lat: Floats, lon: Floats, height: Floats) -> ImageErrors | None:
        return image_errors(self.packet, self._make, earth.to_ecef(lat, lon, height))


class CornerModel(PacketModel):
    """A footprint with no camera: the projective map that takes the image's corners to the stated ones."""

    def __init__(self, stream: Stream, position: int, size: tuple[float, float], lat: Floats, lon: Floats) -> None:
        super().__init__(stream, position, size)
        self._ups = earth.up(lat, lon)
        middle = earth.unit(self._ups.sum(axis=0))
        self._axes = earth.enu_axes(*earth.place_of_normal(middle))

    @cached_property
    def _to_plane(self) -> PlaneMap:
        def from_basis(points: Floats) -> Floats:
            return points[:3].T * np.linalg.solve(points[:3].T, points[3])

        pixels = np.array([[0, 0, 1], [0, self.cols, 1], [self.rows, self.cols, 1], [self.rows, 0, 1]], float)
        return PlaneMap(from_basis(self._ups @ self._axes) @ np.linalg.inv(from_basis(pixels)))

    def _to_ground(self, row: Floats, col: Floats, height: Floats) -> tuple[Floats, Floats]:
        local = np.stack([row, col, np.ones_like(row)], axis=-1) @ self._to_plane.matrix.T
        return earth.place_of_normal(
            np.where((local[:, 2:] > 0) & np.isfinite(height)[:, None], local, np.nan) @ self._axes.T
        )

    def _to_image(self, lat: Floats, lon: Floats, height: Floats) -> tuple[Floats, Floats]:
        row, col, weight = self._to_plane.inverse().matrix @ (earth.up(lat, lon) @ self._axes).T
        return row / np.where(weight > 0, weight, np.nan), col / np.where(weight > 0, weight, np.nan)


def build_model(image: Image, options: ModelOptions) -> SensorModel | None:
    stream, position = image.contents, image.number - 1
    if not isinstance(stream, Stream):
        return None
    family = stream.packet(position).layout
    if family in PHOTOGRAMMETRIC:
        model: PacketModel = _metric_model(stream, position)
    elif family is ST0601:
        model = _datalink_model(stream, position, options)
    else:
        raise ModelError(f"Packet {position + 1} ({family.tag}) is of a kind that holds no geometry that GeoTRE reads")
    if stream.unsound[position]:
        model.notes = ("The packet's checksum is wrong, so any of its values may be.", *model.notes)
    return model


def named(family: PacketFamily, groups: Sequence[Sequence[int]]) -> str:
    """Items in words, each with the tags that would do."""
    names = [f"{family.field(group[-1]).label} (tag {' or '.join(map(str, sorted(group)))})" for group in groups]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _metric_model(stream: Stream, position: int) -> FrameModel:
    packet = stream.packet(position)
    values = {tag: value for tag, value in packet.numbers_by_tag.items() if math.isfinite(value)}
    transforms = {int(t.type): t.coefficients for t in reversed(packet.transforms) if t.type in range(1, 5)}
    needed: list[tuple[int, ...]] = [(tag,) for tag in (*st1107.POSITION, *st1107.ATTITUDE)]
    sizes = [(st1107.LONG_FOCAL, st1107.FOCAL), (st1107.ROWS,), (st1107.COLUMNS,)]
    sizes += [(st1107.PIXEL_X,)] * (nested.PIXEL_TO_IMAGE not in transforms)
    lacking = [group for group in needed if group[0] not in values]
    lacking += [group for group in sizes if next((values[tag] for tag in group if tag in values), 0) <= 0]
    if lacking:
        raise ModelError(f"Packet {position + 1} gives no sensor model: it lacks {named(packet.layout, lacking)}")
    size = values[st1107.ROWS], values[st1107.COLUMNS]
    model = FrameModel(stream, position, size, partial(metric_camera, values, transforms))
    if not np.isfinite([*model.camera.axes.flat, *model.camera.to_plane.inverse().matrix.flat]).all():
        raise ModelError(f"Packet {position + 1} has a position or a transformation that cannot be used")
    notes = list(_metric_notes(model.camera, transforms))
    if values.get(st1107.RANGE, 0) > 0:
        row, col = values.get(st1107.RANGE_ROW, size[0] / 2), values.get(st1107.RANGE_COLUMN, size[1] / 2)
        origin, direction = model.rays(row, col)
        height = float(earth.to_geodetic(origin + values[st1107.RANGE] * direction)[2])
        if earth.LOWEST_GROUND <= height <= earth.HIGHEST_GROUND:
            model.default_height = round(height, 2) + 0.0
            notes.append(f"The slant range ends {height:z,.1f} m above the ellipsoid, which is the default ground.")
    model.notes = tuple(notes)
    return model


def _metric_notes(camera: Camera, transforms: dict[int, Floats]) -> Iterator[str]:
    if camera.distortion.bends:
        yield "ST 0801 does not give the sign of its distortion terms; they are added to measured coordinates."
    if transforms:
        yield "ST 1202 transformations are applied in the order of their types, with 1 − A and 1 − E on the diagonal."
    if nested.CHIPPING in transforms:
        yield "ST 1202 gives no size for a chip, so it is taken to have the rows and columns of the full image."


def _datalink_values(stream: Stream, position: int) -> datalink.Values:
    columns = flight.columns(stream, ST0601)
    return lambda tag: float(columns(tag)[position])


def assumed_size(stream: Stream, position: int) -> tuple[int, int]:
    """An ST 0601 packet's rows and columns, until the user gives them."""
    return datalink_size(_datalink_values(stream, position))


def _datalink_model(stream: Stream, position: int, options: ModelOptions) -> PacketModel:
    values = _datalink_values(stream, position)
    size = options.image_size or datalink_size(values)
    notes = [f"ST 0601 gives no image size; {size[0]} rows × {size[1]} columns are assumed."] * (not options.image_size)
    model: PacketModel
    if datalink.has_camera(values):
        model = FrameModel(stream, position, size, partial(datalink_camera, values, size))
        notes += ["With no relative roll (tag 20), zero is assumed."] * math.isnan(values(20))
        notes += ["With no vertical field of view (tag 17), pixels are taken as square."] * (not values(17) > 0)
    elif datalink.has_corners(values):
        model = CornerModel(stream, position, size, *datalink.corners(values))
        notes.insert(
            0, f"The packet {lack(values)}. Its stated corners stand in for a camera, and heights have no effect."
        )
    else:
        raise ModelError(f"Packet {position + 1} gives no sensor model: it {lack(values)}, and has no usable corners")
    ground, sensor = float(datalink.centre_place(values)[2]), float(datalink.sensor_place(values)[2])
    if math.isfinite(ground) and not ground >= sensor:
        model.default_height = round(ground, 2) + 0.0
    model.notes = tuple(notes)
    return model


def lack(values: datalink.Values) -> str:
    """Why an ST 0601 packet gives no camera, worded to follow "it"."""
    lacking = [group for group in datalink.NEEDED if np.isnan(datalink.first_of(values, *group))]
    return f"lacks {named(ST0601, lacking)}" if lacking else "has a field of view of 0° or 180°"
