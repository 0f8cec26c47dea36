"""SENSRB's sensor model: frames, framelets, pushbrooms and whiskbrooms."""

import copy
from functools import cached_property

import numpy as np

from geotre_gui.contents import Image
from geotre_gui.errors import ModelError
from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.ground import Ground, LevelGround
from geotre_gui.geometry.model import ImageErrors, RayModel
from geotre_gui.geometry.pinhole import in_focus
from geotre_gui.geometry.pixels import Pixels
from geotre_gui.geometry.rotations import transposed, turn
from geotre_gui.geometry.shapes import Pose, Shape
from geotre_gui.geometry.solve import nearest_rays, solve_pairs
from geotre_gui.standards.base import ModelOptions
from geotre_gui.standards.sensrb import drawing, transform, uncertainty
from geotre_gui.standards.sensrb.attitude import LEVER_ARM, POSITION
from geotre_gui.standards.sensrb.collection import Collection
from geotre_gui.standards.sensrb.exterior import Exterior, State
from geotre_gui.standards.sensrb.interior import Interior, interior_at
from geotre_gui.standards.sensrb.parameters import Parameters
from geotre_gui.standards.sensrb.timing import MOSAICS, SCANNERS, Moment

_SEEDS = 25
_FRAMELET_TRIES = 12


def build_model(image: Image, options: ModelOptions) -> "SensrbModel | None":
    collection = Collection.of(image)
    return SensrbModel(Parameters(collection), options.ground) if collection.entries else None


class SensrbModel(RayModel):
    name, title = "sensrb", "SENSRB"

    def __init__(self, parameters: Parameters, ground: Ground | None) -> None:
        self.collection = collection = parameters.collection
        self.parameters = parameters
        self.exterior = Exterior(parameters, ground or LevelGround())
        self.exterior.require_declarations()
        if not collection.holder("ROW_DETECTORS"):
            raise ModelError("There is no sensor array: switch on module 2")
        self.timing = collection.timing
        (self.rows, self.cols), self.to_stored = collection.stored
        if self.timing.is_frame and collection.transforms_framelets:
            self._transform_frame()
        self._require_usable()
        if collection.start is not None:
            self.time_span = collection.start, collection.start + self.timing.duration
        self.notes = tuple(self._notes())

    @property
    def is_cut_from_one_frame(self) -> bool:
        """Whether it is a mosaic whose framelets differ in their transforms alone."""
        together = not (self.timing.is_frame or self.collection.scans or self.exterior.moves)
        return together and self.collection.transforms_framelets

    def biased(self, parameters: Parameters) -> "SensrbModel":
        """The same model on other values of its parameters, with no chip."""
        model = copy.copy(self)
        vars(model).pop("_frame", None)
        model.parameters, model.exterior, model.to_full = parameters, Exterior(parameters, self.exterior.ground), None
        if self.to_stored:
            model._transform_frame()
        return model

    def shapes(self) -> list[Shape]:
        return [
            *drawing.track(self.exterior),
            *drawing.point_sets(self.exterior, self.placed(None, self.rows, self.cols)),
        ]

    def _transform_frame(self) -> None:
        matrix = self._transform_at(Moment(np.zeros(1), np.zeros(1)))[0]
        collected = self.timing.rows.count, self.timing.cols.count
        self.to_stored = transform.to_stored(matrix, collected, self.collection.stored[0])

    def _transform_at(self, moment: Moment) -> Floats:
        return transform.centred_matrix([self.parameters.at(name, moment) for name in self.collection.transform_names])

    def _require_usable(self) -> None:
        latitudes = self.parameters.series(POSITION[0])
        if latitudes and not self.exterior.geocentric and np.abs(latitudes.values).max() > 90:
            raise ModelError("The latitude is beyond the pole")
        origin, direction = self._rays(np.array([self.rows / 2]), np.array([self.cols / 2]))
        if not np.isfinite(origin).all():
            raise ModelError("The position is no place")
        if not np.isfinite(direction).all():
            raise ModelError(f"Module {self.exterior.module} gives no attitude")
        if not (self.timing.is_frame or self.exterior.moves or self.is_cut_from_one_frame):
            raise ModelError(
                "Nothing moves this scanner: give its velocity, or positions or attitudes in module 12 or 13"
            )

    def _notes(self) -> list[str]:
        notes = []
        if self.exterior.datum == "AGL" and not self.exterior.geocentric:
            notes.append(
                "The altitude is above the ground, so the position depends on the ground height that you give."
            )
        arm = (self.parameters.series(name) for name in LEVER_ARM)
        if not self.exterior.has_platform and any(series and series.values.any() for series in arm):
            notes.append("The lever arm is left out, because the platform's attitude is not given.")
        if self.exterior.coasts:
            notes.append("The scanner has one position, so it is carried along by its velocity.")
        if self.collection.scans and self.collection.method not in SCANNERS:
            notes.append("The method is not one that the standard lists. By its rates it is taken as a pushbroom.")
        if self.collection.method in MOSAICS and self.timing.is_frame:
            notes.append("No framelet has a pose of its own, so the mosaic is taken as one frame.")
        if str(self.collection.get("GEODETIC_SYSTEM")).upper() != "WGS84":
            notes.append("The geodetic system is not WGS84, but is taken to be.")
        return notes

    def _collected(self, row: Floats, col: Floats) -> Pixels:
        return self.to_stored.inverse()(row, col) if self.to_stored else (row, col)

    def _sight(self, row: Floats, col: Floats, framelets: Pixels | None = None) -> tuple[Floats, Floats, Floats]:
        """For pixels of the collected image: the sensor's position and axes, and the direction in those axes."""
        moment, x, y = self.timing.expose(row, col, framelets)
        if self.collection.transforms_framelets and not self.timing.is_frame:
            back = turn(np.linalg.inv(self._transform_at(moment)), np.stack([x, y, np.ones_like(x)], axis=-1))
            x, y = back[:, 0] / back[:, 2], back[:, 1] / back[:, 2]
        state, interior = self._frame if self.timing.is_frame else self._at(moment)
        return state.position, state.axes, interior.direction(x, y)

    def _at(self, moment: Moment) -> tuple[State, Interior]:
        return self.exterior.state(moment), interior_at(self.parameters, moment)

    @cached_property
    def _frame(self) -> tuple[State, Interior]:
        return self._at(Moment(np.zeros(1), np.zeros(1)))

    def _rays(self, row: Floats, col: Floats) -> tuple[Floats, Floats]:
        position, axes, direction = self._sight(*self._collected(row, col))
        return position, turn(axes, direction)

    def _project(self, ecef: Floats) -> Pixels:
        if self.timing.is_frame:
            state, interior = self._frame
            x, y = interior.detector((ecef - state.position) @ state.axes[0])
            row, col = self.timing.rows.count / 2 - y, self.timing.cols.count / 2 + x
        else:
            row, col = self._search(ecef)
        return self.to_stored(row, col) if self.to_stored else (row, col)

    def _search(self, ecef: Floats) -> Pixels:
        """For a scanner: solves within one framelet, and goes on to the framelet in which that solution lies."""
        found = np.full((2, len(ecef)), np.nan)
        best = np.full(len(ecef), np.inf)
        left = np.flatnonzero(np.isfinite(ecef).all(axis=1))
        guess = self._nearest_seeds(ecef[left])
        for _ in range(_FRAMELET_TRIES):
            if not len(left):
                break
            framelets = self.timing.framelets(*guess)
            solved = self._solve(ecef[left], guess, framelets)
            landed = self.timing.framelets(*solved)
            astray = np.hypot(landed[0] - framelets[0], landed[1] - framelets[1]) + 0 * solved[0]
            better = astray < best[left]
            found[:, left[better]], best[left[better]] = np.array(solved)[:, better], astray[better]
            again = astray > 0
            left, guess = left[again], (solved[0][again], solved[1][again])
        return found[0], found[1]

    def _solve(self, ecef: Floats, start: Pixels, framelets: Pixels) -> Pixels:
        def misfit(row: Floats, col: Floats) -> Pixels:
            position, axes, direction = self._sight(row, col, framelets)
            right, down = in_focus(turn(transposed(axes), ecef - position))
            return right - direction[:, 0], down - direction[:, 1]

        return solve_pairs(misfit, start, step=1e-2, tolerance=1e-5)

    def _nearest_seeds(self, ecef: Floats) -> Pixels:
        """For each point, the pixel of a coarse grid whose ray points most nearly at it."""
        shares = (np.arange(_SEEDS) + 0.5) / _SEEDS
        row, col = (
            grid.ravel() for grid in np.meshgrid(shares * self.timing.rows.count, shares * self.timing.cols.count)
        )
        position, axes, direction = self._sight(row, col)
        nearest = nearest_rays(position, turn(axes, direction), ecef)
        return row[nearest], col[nearest]

    def _pose(self, row: float, col: float) -> Pose:
        moment = self.timing.expose(*self._collected(np.array([row]), np.array([col])))[0]
        position, axes, platform = self.exterior.state(moment)
        time = None if self.collection.start is None else self.collection.start + float(moment.time[0])
        return Pose(position[0], axes[0], None if platform is None else platform[0], time)

    def _seen_at(self, time: float) -> Pixels | None:
        if not self.timing.is_timed or self.collection.start is None:
            return None
        line = self.timing.line_at(time - self.collection.start)
        return self.to_stored(*line) if self.to_stored else line

    def _image_errors(self, lat: Floats, lon: Floats, height: Floats) -> ImageErrors | None:
        ecef = earth.to_ecef(lat, lon, height)
        stated = bool(uncertainty.records_in_force(self.collection))
        near = self._search(ecef) if stated and not self.timing.is_frame else None

        def project(parameters: Parameters) -> Floats:
            biased = self.biased(parameters)
            if near is None:
                return np.stack(biased.to_image(lat, lon, height), axis=-1)
            # Within the same framelet, or the jump to the next would count as a slope.
            found = biased._solve(ecef, near, self.timing.framelets(*near))
            return np.stack(biased.to_stored(*found) if biased.to_stored else found, axis=-1)

        return uncertainty.image_errors(self.parameters, self.exterior.geocentric, project)
