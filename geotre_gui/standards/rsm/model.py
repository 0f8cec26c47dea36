"""RSM as a sensor model."""

from contextlib import suppress
from functools import cached_property
from typing import Self

import numpy as np

from geotre_gui.errors import ModelError
from geotre_gui.geometry.covariance import made_possible
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.ground import Ground, LevelGround
from geotre_gui.geometry.model import ImageErrors, SensorModel
from geotre_gui.geometry.pixels import PlaneMap
from geotre_gui.geometry.rational import in_blocks
from geotre_gui.geometry.shapes import Shape
from geotre_gui.standards.rsm.covariance import (
    Direct,
    Indirect,
    Unmodelled,
    read_direct,
    read_indirect,
    read_unmodelled,
)
from geotre_gui.standards.rsm.domain import ground_domain
from geotre_gui.standards.rsm.function import GroundToImage
from geotre_gui.standards.rsm.names import REFERENCE_POINT
from geotre_gui.standards.rsm.support import Support
from geotre_gui.standards.rsm.timing import read_timing


class RsmModel(SensorModel):
    name, title = "rsm", "RSM"

    def __init__(self, support: Support, ground: Ground | None = None) -> None:
        identification = support.first("RSMIDA")
        if identification is None:
            raise ModelError("The set has no RSMIDA")
        self.support, self.identification = support, identification
        self.function = GroundToImage(support, identification)
        self.domain, self.timing = ground_domain(identification), read_timing(identification)
        self.rows, self.cols = self.extent = self._extent()
        self._find_heights()
        self.ground = ground or LevelGround(self.default_height)
        if self.timing.start is not None:
            first, last = self.timing.span(self.function.image)
            self.time_span = self.timing.start + first, self.timing.start + last
        self.notes = tuple(self._notes())
        self.fit_error = support.fit_error

    def shapes(self) -> list[Shape]:
        from geotre_gui.standards.rsm.drawing import shapes

        with np.errstate(all="ignore"):
            return list(shapes(self))

    def uncut(self) -> Self:
        image = self.function.image
        return self.placed(PlaneMap.shift(*image.low[:, 0]), *(image.high - image.low)[:, 0])

    def describe(self, lat: float, lon: float, height: float) -> str:
        function = self.function
        with np.errstate(all="ignore"):
            point = function.system.from_geodetic([lat], [lon], [height])
            pixel, inside = function(point)[:, 0], self.domain.contains(point)[0]
            parts = [f"{'inside' if inside else 'outside'} the ground domain"] * self.domain.known
            if np.isfinite(pixel).all() and not function.image.contains(pixel)[0]:
                parts.append("outside the image domain")
            for sections in filter(None, (function.polynomial_sections, function.grid_sections)):
                place = sections.of(function.moved(point))
                down, across = sections.numbers(0 if place is None else int(place[0]))
                parts.append(f"{sections.kind.noun} section {down}, {across}")
        return "; ".join(parts)

    @cached_property
    def direct(self) -> Direct | None:
        return read_direct(self.support)

    @property
    def indirect(self) -> Indirect | None:
        record = self.support.first("RSMEC")
        return read_indirect(record) if record else None

    @property
    def unmodelled(self) -> Unmodelled | None:
        record = self.support.first("RSMEC")
        return read_unmodelled(record) if record else None

    @property
    def modelled(self) -> Direct | Indirect | None:
        """The direct covariance takes precedence (12.5)."""
        return self.direct or self.indirect

    def _to_image(self, lat: Floats, lon: Floats, height: Floats) -> tuple[Floats, Floats]:
        function = self.function
        return in_blocks(lambda *place: function(function.system.from_geodetic(*place))[:, 0], lat, lon, height)

    def _to_ground(self, row: Floats, col: Floats, height: Floats) -> tuple[Floats, Floats]:
        def locate(row: Floats, col: Floats, height: Floats) -> Floats:
            lat, lon, _ = self.function.system.to_geodetic(self.function.inverse(np.stack([row, col]), height))
            return np.where(np.abs(lat) <= 90, [lat, lon], np.nan)

        return in_blocks(locate, row, col, height)

    def _image_errors(self, lat: Floats, lon: Floats, height: Floats) -> ImageErrors | None:
        try:
            modelled, unmodelled = self.modelled, self.unmodelled
        except ModelError:  # The positions are still good, and `notes` says why they have no accuracy.
            return None
        if not (modelled or unmodelled):
            return None
        unused = ["The indirect covariance gives way to the direct one."] * bool(
            self.direct and (record := self.support.first("RSMEC")) and record.get("INCLIC") == "Y"
        )
        rest = None
        if unmodelled:
            each, changed = made_possible(unmodelled.covariance, ("Unmodelled row", "Unmodelled column"))
            rest, unused = np.broadcast_to(each, (len(lat), 2, 2)), unused + changed
        if not modelled:
            return ImageErrors((), np.zeros((0, 0)), np.zeros((len(lat), 2, 0)), rest, tuple(unused))
        matrix, changed = made_possible(modelled.matrix, modelled.parameters.names)
        partials = self.function.partials(modelled.parameters, self.function.system.from_geodetic(lat, lon, height))
        return ImageErrors(modelled.parameters.names, matrix, partials, rest, (*unused, *changed))

    def _extent(self) -> tuple[float, float]:
        """The full image's size; where that is not stated, as far as the image domain reaches."""
        stated = self.identification.numbers("FULLR", "FULLC")
        rows, cols = np.where(stated > 0, stated, self.function.image.high[:, 0]).astype(int).tolist()
        return rows, cols

    def _find_heights(self) -> None:
        """The domain's range; and the reference height of 5.7, which is the reference point's or else the mean."""
        system = self.function.system
        heights = system.to_geodetic(self.domain.vertices)[2]
        if np.isfinite(heights).all() and np.ptp(heights) > 0:
            self.height_range = float(heights.min()), float(heights.max())
        reference = system.to_geodetic(self.identification.numbers(*REFERENCE_POINT)[:, None])[2][0]
        choices = reference, heights.mean(), system.to_geodetic(self.function.centre)[2][0]
        self.default_height = round(float(next(filter(np.isfinite, choices), 0.0)), 3) + 0.0

    def _notes(self) -> list[str]:
        notes = []
        grids = self.support.all("RSMGGA")
        if any(entry.record.get("INTORD") == 0 for entry in grids):
            notes.append("A grid that asks for its nearest point is interpolated linearly from image to ground.")
        with suppress(ModelError):
            _ = self.modelled, self.unmodelled
            return notes
        return [*notes, "The covariance has errors, so no accuracy is given."]
