"""From a place on the detector array to a direction in the sensor's axes: modules 2 and 3."""

from dataclasses import dataclass

import numpy as np

from geotre_gui.errors import ModelError
from geotre_gui.geometry.distortion import Distortion
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.pinhole import in_focus
from geotre_gui.standards.sensrb.parameters import Parameters
from geotre_gui.standards.sensrb.timing import Moment

TERMS = {
    "x0": "PRINCIPAL_POINT_OFFSET_X",
    "y0": "PRINCIPAL_POINT_OFFSET_Y",
    "k1": "RADIAL_DISTORT_1",
    "k2": "RADIAL_DISTORT_2",
    "k3": "RADIAL_DISTORT_3",
    "p1": "DECENT_DISTORT_1",
    "p2": "DECENT_DISTORT_2",
    "b1": "AFFINITY_DISTORT_1",
    "b2": "AFFINITY_DISTORT_2",
}
_AXES = ("COLUMN", "ROW")


@dataclass(frozen=True, eq=False)
class Interior:
    focal_length: Floats
    """Metres; 1 if only fields of view are given."""
    pitch: tuple[Floats, Floats]
    """The width and height of a detector, in the same unit."""
    scale: tuple[Floats, Floats]
    """The same in the calibration's unit."""
    distortion: Distortion

    def direction(self, x: Floats, y: Floats) -> Floats:
        """For pixels right of and above the array's centre: (right, down, forward), with forward 1."""
        x, y = self.distortion.correct(x * self.scale[0], y * self.scale[1])
        right = x / self.scale[0] * self.pitch[0] / self.focal_length
        down = -y / self.scale[1] * self.pitch[1] / self.focal_length
        return np.stack(np.broadcast_arrays(right, down, 1.0), axis=-1)

    def detector(self, direction: Floats) -> tuple[Floats, Floats]:
        """The inverse of `direction`; NaN behind the sensor."""
        right, down = in_focus(direction, self.focal_length)
        x, y = right / self.pitch[0] * self.scale[0], -down / self.pitch[1] * self.scale[1]
        x, y = self.distortion.distort(x, y, float(np.min(self.scale[0])))
        return x / self.scale[0], y / self.scale[1]


def interior_at(parameters: Parameters, moment: Moment) -> Interior:
    def given(name: str) -> Floats | None:
        """Zero is no more a value than hyphens are (Z.5.2.2)."""
        series = parameters.series(name)
        if series and series.values.min() < 0:
            raise ModelError(f"{name} is negative")
        values = parameters.at(name, moment, 0.0)
        return values if series and series.values.all() else None

    def across(axis: str) -> Floats | None:
        """The array's size at a focal length of 1."""
        angle = given(f"{axis}_FOV")
        if angle is not None and np.any(angle >= 180):
            raise ModelError("A flat array cannot have a field of view of 180° or more")
        return None if angle is None else 2 * np.tan(np.radians(angle) / 2)

    sizes = {axis: given(f"{axis}_METRIC") for axis in _AXES}
    focal_length = given("FOCAL_LENGTH")
    for axis, size in sizes.items():
        zooms = parameters.varies(f"{axis}_FOV") and not parameters.varies("FOCAL_LENGTH")
        if (focal_length is None or zooms) and size is not None and (ratio := across(axis)) is not None:
            focal_length = size / ratio
            break
    to_scale = focal_length is not None
    focal_length = np.ones(1) if focal_length is None else focal_length
    pitch = []
    for axis, size in sizes.items():
        if size is None or not to_scale:
            if (ratio := across(axis)) is None:
                raise ModelError(
                    "Module 2 needs the array's height and width with the focal length, or both fields of view"
                )
            size = ratio * focal_length
        if (detectors := given(f"{axis}_DETECTORS")) is None:
            raise ModelError(f"Module 2 needs the number of detector {axis.lower()}s")
        pitch.append(size / detectors)
    terms = {term: parameters.at(name, moment, 0.0) for term, name in TERMS.items()}
    limit = parameters.at("RADIAL_DISTORT_LIMIT", moment, 0.0)
    unit = parameters.collection.get("CALIBRATION_UNIT")
    if any(term.any() for term in terms.values()):
        if unit not in ("mm", "px"):
            raise ModelError("The calibration unit must be mm or px")
        if unit == "mm" and not to_scale:
            raise ModelError("A calibration in millimetres needs the focal length or the array's size")
    scale = (pitch[0] * 1000, pitch[1] * 1000) if unit == "mm" else (np.ones(1), np.ones(1))
    distortion = Distortion(**terms, limit=np.where(limit > 0, limit, np.inf))
    return Interior(focal_length, (pitch[0], pitch[1]), scale, distortion)
