"""The inputs of New from camera."""

import time
from contextlib import suppress

from PySide6.QtWidgets import QPushButton, QWidget

from geotre_gui.derive.camera.design import Aircraft, Design, Satellite, field_of_view, focal_length_for
from geotre_gui.derive.camera.making import STANDARDS
from geotre_gui.errors import FieldError, GeoTREError
from geotre_gui.schema import Range
from geotre_gui.ui.inputs import Choice, InputGrid, NumberInput, TimeInput

_LATITUDE, _LONGITUDE, _TURN = Range(-90, 90), Range(-180, 180), Range(-360, 360)
_FIRST_LENSES = {"aircraft": 50.0, "satellite": 2500.0}


def data_sheet(cols: int, rows: int, pitch: float, focal_length: float) -> tuple[NumberInput, ...]:
    """The inputs for these, with their first values."""
    side = Range(2, 1_000_000)
    return (
        NumberInput("Columns", "px", cols, side, "The image's width.", decimals=0),
        NumberInput(
            "Rows", "px", rows, side, "The image's height; for a line scanner, the lines it takes.", decimals=0
        ),
        NumberInput("Pixel pitch", "µm", pitch, Range(0.2, 1000), "From one pixel's centre to the next."),
        NumberInput("Focal length", "mm", focal_length, Range(0.1, 99_999), "The true one, not a 35 mm equivalent.", 5),
    )


class CameraForm(InputGrid):
    """Of two ways to say one thing, the one that was last typed in rules, and the other shows what follows."""

    def __init__(self) -> None:
        super().__init__()
        self.kind = Choice("Kind", {"frame": "Frame camera", "scanner": "Line scanner"})
        self.cols, self.rows, self.pitch, self.focal_length = data_sheet(6000, 4000, 3.9, _FIRST_LENSES["aircraft"])
        self.from_picture = QPushButton("Size from a picture…", autoDefault=False)
        self.view = NumberInput("Field of view", "°", None, Range(1e-5, 179), "The whole angle across the columns.", 5)
        self.carrier = Choice("Carried by", {"aircraft": "An aircraft, or a mast", "satellite": "A satellite"})
        self.lat = NumberInput("Latitude", "°N", 37.795, _LATITUDE, "Of the camera. 37°47'42\"N may be typed.")
        self.lon = NumberInput("Longitude", "°E", -122.455, _LONGITUDE, "Of the camera. 122°27'W may be typed.")
        self.altitude = NumberInput("Height", "m", 3000, Range(-500, 4e7), "Above the ellipsoid. 9000 ft may be typed.")
        self.speed = NumberInput("Speed", "m/s", 100, Range(0.01, 1e4), "Over the ground, towards the image's top.")
        self.orbit = NumberInput("Orbit height", "km", 600, Range(150, 40_000), "Of a circular orbit, over the target.")
        self.inclination = NumberInput("Inclination", "°", 97.8, Range(0, 180), "Of the orbit against the equator.")
        self.direction = Choice("Pass", {"south": "Southwards", "north": "Northwards"})
        self.look = NumberInput("Look aside", "°", 0, Range(-80, 80), "From straight down, to the right of the track.")
        self.pointing = Choice("Aimed", {"angles": "By angles", "target": "At a point (click on the map)"})
        self.azimuth = NumberInput("Azimuth", "°", 325, _TURN, "Of the line of sight, clockwise from north.", 5)
        self.elevation = NumberInput("Elevation", "°", -42, _LATITUDE, "Above the horizontal: −90 is straight down.", 5)
        self.roll = NumberInput("Roll", "°", 0, _TURN, "About the line of sight, clockwise as seen from behind.")
        self.target_lat = NumberInput("Target latitude", "°N", None, _LATITUDE, "Of the place at the image's centre.")
        self.target_lon = NumberInput("Target longitude", "°E", None, _LONGITUDE, "Of the place at the image's centre.")
        self.ground = NumberInput("Ground height", "m", 0, Range(-500, 9000), "At the target, above the ellipsoid.")
        self.time = TimeInput("Time, UTC", time.time() // 60 * 60)
        self.standard = Choice("Standard", STANDARDS)
        self._lens_ruler: QWidget = self.focal_length
        self._lay_out()
        self.when_edited(self.follow)
        self.follow(self.kind)

    def design(self) -> Design:
        """Raises a FieldError that names the input at fault."""
        cols, rows, pixel = int(self.cols.value()), int(self.rows.value()), self.pitch.value() / 1000
        by_angle = self._lens_ruler is self.view
        focal_length = focal_length_for(cols, pixel, self.view.value()) if by_angle else self.focal_length.value()
        carrier, ground = self._carrier(), self.ground.value()
        if isinstance(carrier, Aircraft) and carrier.place[2] <= ground:
            raise FieldError(f"Height: the camera must be above the ground, which is at {ground:g} m")
        return Design(rows, cols, pixel, focal_length, carrier, self.time.value(), self._scans, ground)

    def aim_at(self, lat: float, lon: float) -> None:
        self.target_lat.put(lat)
        self.target_lon.put(lon)
        self.follow(self.target_lat)

    def follow(self, edited: QWidget) -> None:
        in_orbit = self.in_orbit
        if edited in (self.focal_length, self.view):
            self._lens_ruler = edited
        elif edited in (self.azimuth, self.elevation):
            self.pointing.put("angles")
        elif edited in (self.target_lat, self.target_lon) and not in_orbit:
            self.pointing.put("target")
        elif edited is self.carrier and self._lens_ruler is self.focal_length and not self.focal_length.isModified():
            self.focal_length.put(_FIRST_LENSES[self.carrier.currentData()])
        if in_orbit and not self.target_lat.text():  # The aircraft was looking at the sky.
            self.target_lat.setText(self.lat.text())
            self.target_lon.setText(self.lon.text())
        self.reveal(in_orbit, self.orbit, self.inclination, self.direction, self.look)
        self.reveal(
            not in_orbit, self.lat, self.lon, self.altitude, self.pointing, self.azimuth, self.elevation, self.roll
        )
        self.reveal(self._scans and not in_orbit, self.speed)
        with suppress(GeoTREError):  # The preview says what is wrong.
            size = int(self.cols.value()), self.pitch.value() / 1000
            if self._lens_ruler is self.view:
                self.focal_length.put(focal_length_for(*size, self.view.value()))
            else:
                self.view.put(field_of_view(*size, self.focal_length.value()))

    def show_what_follows(self, design: Design, centre: tuple[float, float] | None) -> None:
        if isinstance(design.carrier, Satellite):
            return
        if design.carrier.target:
            self.azimuth.put(design.carrier.pointing[0] % 360)
            self.elevation.put(design.carrier.pointing[1])
        else:
            self.target_lat.put(centre[0] if centre else None)
            self.target_lon.put(centre[1] if centre else None)

    @property
    def in_orbit(self) -> bool:
        return self.carrier.currentData() == "satellite"

    @property
    def _scans(self) -> bool:
        return self.kind.currentData() == "scanner"

    def _carrier(self) -> Aircraft | Satellite:
        def target() -> tuple[float, float, float]:
            return self.target_lat.value(), self.target_lon.value(), self.ground.value()

        if self.in_orbit:
            southwards = self.direction.currentData() == "south"
            return Satellite(
                self.orbit.value() * 1000, self.inclination.value(), target(), southwards, self.look.value()
            )
        place = self.lat.value(), self.lon.value(), self.altitude.value()
        speed = self.speed.value() if self._scans else 0.0
        if self.pointing.currentData() == "target":
            return Aircraft(place, (0, 0, self.roll.value()), target(), speed)
        return Aircraft(place, (self.azimuth.value(), self.elevation.value(), self.roll.value()), None, speed)

    def _lay_out(self) -> None:
        lines: dict[str, list[tuple[QWidget, ...]]] = {
            "Camera": [
                (self.kind,),
                (self.cols, self.rows),
                (self.pitch, self.from_picture),
                (self.focal_length, self.view),
            ],
            "Position": [
                *((self.carrier,), (self.lat, self.lon), (self.altitude, self.speed)),
                *((self.orbit, self.inclination), (self.direction, self.look), (self.time,)),
            ],
            "Pointing": [
                *((self.pointing,), (self.azimuth, self.elevation), (self.roll,)),
                *((self.target_lat, self.target_lon), (self.ground,)),
            ],
            "Result": [(self.standard,)],
        }
        for heading, group in lines.items():
            self.heading(heading)
            for inputs in group:
                self.line(*inputs)
