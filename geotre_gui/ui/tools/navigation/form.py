"""The inputs of a log's import: how to read it, how the sensor is mounted, and where it goes."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from geotre_gui.derive.camera.design import Design
from geotre_gui.derive.navigation import reading as choices
from geotre_gui.derive.navigation.importing import PLACEHOLDER, Destination
from geotre_gui.derive.navigation.reading import Reading
from geotre_gui.derive.navigation.table import ECEF, EULER, QUATERNION
from geotre_gui.derive.navigation.times import DATE_ORDERS, DATELESS_FORMS, TIME_FORMS
from geotre_gui.derive.navigation.track import Mounting
from geotre_gui.schema import Range
from geotre_gui.ui.inputs import Choice, InputGrid, NumberInput, TimeInput
from geotre_gui.ui.tools.camera.form import data_sheet

_TURN, _ARM = Range(-360, 360), Range(-1000, 1000)


class LogForm(InputGrid):
    """A guess never replaces what the user has chosen."""

    def __init__(self, destinations: Mapping[int, str]) -> None:
        super().__init__()
        self.choices = {
            "time_form": Choice("Times", TIME_FORMS),
            "date_order": Choice("Date order", {"": "Automatic"} | DATE_ORDERS),
            "length_unit": Choice("Lengths", choices.LENGTH_UNITS),
            "place_unit": Choice("Places", choices.ANGLE_UNITS),
            "datum": Choice("Heights", choices.DATUMS),
            "angle_unit": Choice("Angles", choices.ANGLE_UNITS),
            "quaternion_form": Choice("Quaternions", choices.QUATERNION_FORMS),
        }
        self.date = TimeInput("Date")
        self.angles = [
            NumberInput("Azimuth", "°", 0, _TURN, "Of the line of sight, clockwise from the platform's nose."),
            NumberInput(
                "Elevation", "°", 0, _TURN, "−90 looks down. Use 0, 0, 0 if the log gives the sensor's own angles."
            ),
            NumberInput("Roll", "°", 0, _TURN, "About the line of sight, clockwise as seen from behind."),
        ]
        self.arm = [
            NumberInput(way, "m", 0, _ARM, "From the logged position to the lens.")
            for way in ("Forward", "Right", "Down")
        ]
        self.destination = Choice("Into", destinations)
        self.start = Choice(
            "The image", {"own": "Keeps its own time", "log": "Starts when the log does", "given": "Starts at…"}
        )
        self.start_time = TimeInput("Start, UTC")
        first = PLACEHOLDER
        self.camera = data_sheet(first.cols, first.rows, first.pixel * 1000, first.focal_length)
        self.step = NumberInput(
            "Resample at", "s", None, Range(1e-6, 1e6), "Empty keeps the log's times, where that is allowed."
        )
        self.step.setPlaceholderText("As logged")
        self._chosen: set[QWidget] = set()
        self._lay_out()
        self.when_edited(self._chosen.add)

    def fit_to(self, destination: Destination) -> None:
        """Shows only the inputs that it uses."""
        self._camera_heading.setVisible(destination.is_placeholder)
        self.reveal(destination.is_placeholder, *self.camera)
        self.start.model().item(0).setEnabled(not destination.is_placeholder)  # type: ignore[attr-defined]
        if self.start not in self._chosen or self.start.currentData() == "own":
            self.start.put("log" if destination.is_placeholder else "own")
        has_image = destination.standard != "klv"
        self.reveal(has_image, self.start)
        self.reveal(has_image and self.start.currentData() == "given", self.start_time)
        form = self.choices["time_form"].currentData()
        self.date.setEnabled(form in DATELESS_FORMS)

    def design(self) -> Design:
        cols, rows, pitch, focal_length = (quantity.value() for quantity in self.camera)
        return replace(PLACEHOLDER, rows=int(rows), cols=int(cols), pixel=pitch / 1000, focal_length=focal_length)

    def suggest_reading(self, guess: Reading) -> None:
        for name, choice in self.choices.items():
            if choice not in self._chosen:
                choice.put(getattr(guess, name))
        self.reveal(not guess.has(ECEF), self.choices["place_unit"], self.choices["datum"])
        self.reveal(guess.has(EULER), self.choices["angle_unit"])
        self.reveal(guess.has(QUATERNION), self.choices["quaternion_form"])

    def suggest_mounting(self, mounting: Mounting) -> None:
        for group, values in ((self.angles, mounting.angles), (self.arm, mounting.lever_arm)):
            if not self._chosen.intersection(group):
                for quantity, value in zip(group, values, strict=True):
                    quantity.put(value)

    def reading(self, columns: Mapping[str, int]) -> Reading:
        date = self.date.value() if self.date.isEnabled() and self.date.text().strip() else None
        return replace(Reading(columns, date=date), **{name: box.currentData() for name, box in self.choices.items()})

    def mounting(self) -> Mounting:
        azimuth, elevation, roll, forward, right, down = (quantity.value() for quantity in self.angles + self.arm)
        return Mounting((azimuth, elevation, roll), (forward, right, down))

    def _lay_out(self) -> None:
        choice = self.choices
        self.heading("The log")
        self.line(choice["time_form"])
        self.line(self.date, choice["date_order"])
        self.line(choice["length_unit"], choice["place_unit"])
        for name in ("datum", "angle_unit", "quaternion_form"):
            self.line(choice[name])
        self.heading("The sensor on the platform")
        for pair in zip(self.angles, self.arm, strict=True):
            self.line(*pair)
        self._camera_heading = self.heading("Camera")
        self.line(*self.camera[:2])
        self.line(*self.camera[2:])
        self.heading("Result")
        for widget in (self.destination, self.start, self.start_time, self.step):
            self.line(widget)
