"""A camera as a SENSRB record, and the interior orientation that a SENSRB model states."""

import datetime
import itertools
from dataclasses import fields, replace
from typing import Any

import numpy as np

from geotre_gui.contents import Contents
from geotre_gui.derive.camera import frame
from geotre_gui.derive.camera.frame import FrameCamera
from geotre_gui.geometry import earth, rotations
from geotre_gui.geometry.distortion import Distortion
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.pixels import PlaneMap
from geotre_gui.schema import Record
from geotre_gui.standards.sensrb import attitude, transform
from geotre_gui.standards.sensrb.interior import TERMS, interior_at
from geotre_gui.standards.sensrb.layout import LAYOUT
from geotre_gui.standards.sensrb.model import SensrbModel
from geotre_gui.standards.sensrb.parameters import index_of
from geotre_gui.standards.sensrb.timing import Moment

Values = dict[str, Any]
BENDS = tuple(name for name in frame.BENDS if name in TERMS)
UNCERTAIN = (*frame.POSITION, *frame.TURNS, frame.FOCAL_LENGTH, *frame.PRINCIPAL_POINT, *BENDS, *frame.PIXEL_SIZE)
STANDS_APART: tuple[str, ...] = ()
UNKNOWN = "Unknown"
UNKNOWN_DAY = "20------"
"""Hyphens may stand for some digits of a date, but not for all (Z.4.2)."""
_SPACE = 100e3
_LEAST_SCALE = 0.01
_STEEP = np.sin(np.radians(70))


def frame_records(camera: FrameCamera) -> Contents:
    return Contents.of([Record.build(LAYOUT, frame_values(camera))])


def frame_values(camera: FrameCamera) -> Values:
    """In the units that the standard recommends, with one attitude module, so that an edit cannot contradict it."""
    pose = camera.pose
    lat, lon, height = earth.to_geodetic(pose.position)
    ned = earth.ned_axes(lat, lon)
    model, angles = steady_angles(ned.T @ pose.axes)
    values: Values = {"SENSOR": camera.sensor[:25] or UNKNOWN, "PLATFORM": camera.platform[:25] or UNKNOWN}
    values |= {"OPERATION_DOMAIN": "Spaceborne" if height > _SPACE else "Airborne"}
    values |= moment_values("START", pose.time) | moment_values("END", pose.time) | _interior(camera)
    values |= named(attitude.POSITION, [lat, lon, height.round(4)])
    values |= {"ATTITUDE_EULER_ANGLES": "Y", "SENSOR_ANGLE_MODEL": model} | named(attitude.ANGLES, angles)
    if pose.platform is not None:
        values |= named(attitude.PLATFORM, platform_angles(ned.T @ pose.platform))
    if camera.velocity is not None:
        values |= {"SENSOR_VELOCITY_DATA": "Y"} | named(attitude.VELOCITY, (camera.velocity @ ned).round(4))
    if camera.uncertainty:
        values |= _uncertainties(camera, ned, model, angles)
    calibrated = "SENSOR_CALIBRATION_DATA" in values
    return values | {"CONTENT_LEVEL": (8 if calibrated else 6) if camera.uncertainty else 4}


def filling_its_image(camera: FrameCamera) -> FrameCamera:
    """The same camera, with pixels of such a size that the transformed array just fills the image.

    Bare records give no stored size, so a reader works it out from the transform, and counts from its centre.
    """
    if not camera.to_array:
        return camera
    matrix, size = camera.to_array.inverse().matrix, np.array([camera.cols, camera.rows])
    scales = np.linalg.lstsq(np.abs(matrix[:2, :2] / matrix[2, 2]) * size, size, rcond=None)[0]
    if not (scales > _LEAST_SCALE).all():
        return camera
    width, height = camera.pixel * scales
    to_array = PlaneMap(np.diag([*1 / scales, 1]) @ camera.to_array.matrix)
    return replace(camera, pixel=(float(width), float(height)), to_array=to_array)


def named(names: list[str], values: Any) -> Values:
    return {name: round(float(value), 10) + 0.0 for name, value in zip(names, values, strict=True)}


def moment_values(prefix: str, time: float | None) -> Values:
    if time is None:
        return {f"{prefix}_DATE": UNKNOWN_DAY, f"{prefix}_TIME": 0}
    days, seconds = divmod(round(time, 6), 86400)
    day = datetime.date(1970, 1, 1) + datetime.timedelta(days)
    return {f"{prefix}_DATE": day, f"{prefix}_TIME": round(seconds, 6)}


def steady_angles(axes: Floats) -> tuple[int, Floats]:
    """Azimuth and elevation; or near the vertical, where those lock, roll and pitch."""
    model = 2 if abs(axes[2, 2]) > _STEEP else 1
    return model, attitude.to_angles(model, axes)


def platform_angles(axes: Floats) -> Floats:
    """Heading, pitch and roll (..., 3), in the ranges of module 7."""
    heading, pitch, roll = np.degrees(rotations.to_euler("zyx", axes)).round(9)
    return np.stack([heading % 360, pitch, roll], axis=-1)


def _interior(camera: FrameCamera) -> Values:
    values: Values = {"SENSOR_ARRAY_DATA": "Y", "DETECTION": UNKNOWN, "FOCAL_LENGTH": camera.focal_length / 10}
    values |= {"IMAGE_FORMATION_DATA": "Y", "MODE": "000"}
    for axis, count, pitch in (("ROW", camera.rows, camera.pixel[1]), ("COLUMN", camera.cols, camera.pixel[0])):
        values |= {f"{axis}_{part}": count for part in ("DETECTORS", "COUNT", "SET")}
        values[f"{axis}_METRIC"] = round(count * pitch / 10, 10)
    uncertain = camera.uncertainty.names if camera.uncertainty else ()
    lens = camera.distortion
    terms = {
        name: float(getattr(lens, term)) for term, name in TERMS.items() if getattr(lens, term) or term in uncertain
    }
    if terms:
        values |= {"SENSOR_CALIBRATION_DATA": "Y", **terms}
        values["RADIAL_DISTORT_LIMIT"] = float(lens.limit) if np.isfinite(lens.limit) else None
    if camera.to_array:
        matrix = camera.to_array.inverse().matrix
        values |= {"TRANSFORM_PARAMS": 8} | dict(zip(transform.PARAMETERS, (matrix / matrix[2, 2]).flat, strict=False))
    return values


def _uncertainties(camera: FrameCamera, ned: Floats, model: int, angles: Floats) -> Values:
    assert camera.uncertainty
    names = [*attitude.POSITION, *attitude.ANGLES, "FOCAL_LENGTH", *(TERMS[term] for term in UNCERTAIN[7:-2])]
    names += ["COLUMN_METRIC", "ROW_METRIC"]
    change = np.diag([1.0] * 6 + [0.1] + [1.0] * (len(names) - 9) + [camera.cols / 10, camera.rows / 10])
    change[:3, :3] = (ned * [1, 1, -1]).T
    nudged = attitude.from_angles(model, angles).T @ attitude.from_angles(model, angles + 1e-5 * np.eye(3))
    change[3:6, 3:6] = np.linalg.inv(2 * rotations.to_quaternion(nudged)[:, :3].T / 1e-5)
    covariance = change @ camera.uncertainty.of(UNCERTAIN) @ change.T
    sigmas = np.sqrt(np.maximum(np.diag(covariance), 0))
    for part in (slice(0, 3), slice(3, 6)):  # What turning the axes leaves of a zero.
        sigmas[part] *= sigmas[part] > 1e-5 * sigmas[part].max()
    used = np.flatnonzero(sigmas)
    rows: list[tuple[str, str | None, float]] = [(index_of(names[i]), None, sigmas[i]) for i in used]
    for i, j in itertools.combinations(used, 2):
        if abs(correlation := covariance[i, j] / (sigmas[i] * sigmas[j])) > 1e-4:
            rows.append((index_of(names[i]), index_of(names[j]), float(np.clip(correlation, -1, 1))))
    columns = ("UNCERTAINTY_FIRST_TYPE", "UNCERTAINTY_SECOND_TYPE", "UNCERTAINTY_VALUE")
    return dict(zip(columns, zip(*rows, strict=True), strict=True))


def as_stated(model: SensrbModel, guess: FrameCamera) -> FrameCamera:
    """The guess with what the records say of lens, motion and names."""
    moment, collection = Moment(np.zeros(1), np.zeros(1)), model.collection
    interior = interior_at(model.parameters, moment)
    to_scale = any(collection.get(name) for name in ("FOCAL_LENGTH", "ROW_METRIC", "COLUMN_METRIC"))
    millimetres = 1000 if to_scale else guess.pixel[0] / float(interior.pitch[0][0])
    width, height = (float(side[0]) * millimetres for side in interior.pitch)
    lens = Distortion(**{f.name: float(np.ravel(getattr(interior.distortion, f.name))[0]) for f in fields(Distortion)})
    if collection.get("CALIBRATION_UNIT") == "px":
        lens = replace(guess, distortion=lens).rescaled(width).distortion
    velocity = np.array([model.parameters.at(name, moment, np.nan)[0] for name in attitude.VELOCITY])
    if not model.exterior.geocentric:
        velocity = model.exterior.reported(moment)[1][0] @ velocity
    return replace(
        guess,
        focal_length=float(interior.focal_length[0]) * millimetres,
        pixel=(width, height),
        distortion=lens,
        velocity=velocity if np.isfinite(velocity).all() else None,
        sensor=str(collection.get("SENSOR") or ""),
        platform=str(collection.get("PLATFORM") or ""),
    )
