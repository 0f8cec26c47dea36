"""New from camera: a data sheet and a place on the left, and what the camera sees on the right."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QVBoxLayout

from geotre_gui.attach.wrapping import size_of
from geotre_gui.derive.camera.design import Design
from geotre_gui.derive.camera.making import model_of, records_of, require_possible
from geotre_gui.document import Document
from geotre_gui.errors import GeoTREError
from geotre_gui.geometry.ground import LevelGround
from geotre_gui.scene import Scene, Subject, build_scene, words
from geotre_gui.ui.preview import PreviewDialog
from geotre_gui.ui.progress import with_progress
from geotre_gui.ui.tools.attach import choose_image
from geotre_gui.ui.tools.camera.form import CameraForm
from geotre_gui.ui.tools.drag.handles import SENSOR, Handles
from geotre_gui.ui.views import AttitudeView, MapView
from geotre_gui.ui.widgets import pack, resize_within_screen

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


class CameraDialog(PreviewDialog):
    outcome: tuple[Design, Scene] | None

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window, "camera_dialog", "New from camera", "Create")
        self.form, self.map, self.attitude = CameraForm(), MapView(), AttitudeView()
        self.map.setObjectName("preview_map")
        self.attitude.setObjectName("preview_attitude")
        self.form.setFixedWidth(self.fontMetrics().averageCharWidth() * 76)
        pictures = QVBoxLayout()
        pack(pictures)
        pictures.addWidget(self.map, 3)
        pictures.addWidget(self.attitude, 2)
        self.body.addWidget(self.form)
        self.body.addLayout(pictures, 1)
        self.handles = Handles(self.map, self._why_fixed)
        self.handles.dragged.connect(self._drag)
        self.handles.released.connect(lambda _kept: self.refresh())  # The map held still until now.
        self.form.from_picture.clicked.connect(self._take_size)
        self.map.clicked.connect(self._aim_at)
        self.map.ground_height_changed.connect(self._set_ground)
        self.form.when_edited(lambda _input: self.refresh())
        resize_within_screen(self, 1120, 660)
        self.form.cols.setFocus()
        self.refresh()

    def job(self) -> Callable[[], object]:
        design = self.form.design()
        require_possible(design, self.form.standard.currentData())
        name = "Satellite" if self.form.in_orbit else "Camera"
        return lambda: (design, build_scene([Subject(name, model_of(design))], LevelGround(design.ground_height)))

    def show_outcome(self) -> None:
        assert self.outcome
        design, scene = self.outcome
        figure = scene.figures[0]
        self.map.set_scene(scene)
        self.map.set_ground_height(design.ground_height)
        self.attitude.set_scene(scene)
        self.form.show_what_follows(design, figure.centre[:2] if figure.centre else None)
        if figure.sample_distance is None:
            self.status.flag(figure.reason or "The centre is sky.", "warning")
            return
        scan = f", and a line takes {abs(design.line_time()) * 1000:.4g} ms" if design.scans else ""
        size = words.length(figure.sample_distance.mean)
        self.status.say(
            f"At the centre a pixel covers {size}{scan}. Drag the sensor, or click on the map to aim.", "muted"
        )

    def show_problem(self, reason: str) -> None:
        super().show_problem(reason)
        self.map.show_problem(reason)
        self.attitude.show_problem(reason)

    def finish(self) -> None:
        assert self.outcome
        design, standard = self.outcome[0], self.form.standard.currentData()
        contents = with_progress(
            self, "Making the records…", lambda progress: records_of(design, standard, lambda _step: progress(0, 1))
        )
        session = self.workspace.add(Document(contents), f"camera-{standard}", unsaved=True)
        if design.ground_height:
            session.set_options(ground=self.workspace.ground_at(design.ground_height))

    def _take_size(self) -> None:
        if not (path := choose_image(self, self.workspace, "Take the size of a picture")):
            return
        try:
            rows, cols = size_of(path)
        except GeoTREError as error:
            super().show_problem(str(error))
            return
        self.form.rows.put(rows)
        self.form.cols.put(cols)
        self.form.follow(self.form.cols)
        self.refresh()

    def _why_fixed(self, handle: str) -> str:
        return "The orbit follows from the target; drag that instead." * (handle == SENSOR and self.form.in_orbit)

    def _drag(self, handle: str, lat: float, lon: float) -> None:
        if handle == SENSOR:
            self.form.lat.put(lat)
            self.form.lon.put(lon)
            self.refresh()
        else:
            self._aim_at(lat, lon)

    def _aim_at(self, lat: float, lon: float) -> None:
        self.form.aim_at(lat, lon)
        self.refresh()

    def _set_ground(self, height: float) -> None:
        self.form.ground.put(height)
        self.refresh()
