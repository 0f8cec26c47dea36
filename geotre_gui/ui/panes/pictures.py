"""Keeps the map, the attitude view and the time bar on the current file's scene."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout, QSpinBox, QVBoxLayout, QWidget

from geotre_gui.scene import Scene, words
from geotre_gui.scene.parts import Figure
from geotre_gui.ui.session import Session, Workspace
from geotre_gui.ui.views import AttitudeView, MapView, TimeBar
from geotre_gui.ui.widgets import Label, pack


class Pictures(QObject):
    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.map, self.attitude, self.time_bar = MapView(), AttitudeView(), TimeBar()
        self.frame, self.answer = QSpinBox(prefix="Frame ", minimum=1), Label(wrap=True)
        self.extras: list[Callable[[Session], Iterable[Figure]]] = []
        """Each gives figures to draw on the map after the current one."""
        self._shown: object = None
        self._source: object = None
        self.frame.setObjectName("frame")
        self.frame.setAccessibleName("Frame")
        self.answer.setContentsMargins(6, 2, 6, 2)
        self.map_pane = QWidget()
        self._column, row = QVBoxLayout(self.map_pane), QHBoxLayout()
        pack(self._column, self.map, self.answer, gap=0)
        self._column.setStretch(0, 1)
        self._column.addLayout(row)
        pack(row, self.frame, self.time_bar)
        for widget in (self.frame, self.answer, self.time_bar):
            widget.hide()
        self.map.ground_height_changed.connect(self._set_ground)
        self.map.clicked.connect(self._describe)
        self.time_bar.moment_changed.connect(self._set_moment)
        self.frame.valueChanged.connect(self._set_frame)
        workspace.changed.connect(self._follow)
        workspace.surveyed.connect(self._follow)

    def add_under_map(self, widget: QWidget) -> None:
        self._column.addWidget(widget)

    def with_extras(self, scene: Scene) -> Scene:
        session = self._workspace.session
        more = tuple(figure for extra in self.extras for figure in extra(session)) if session else ()
        return replace(scene, figures=scene.figures + more) if more else scene

    def refresh(self) -> None:
        session = self._workspace.session
        outcome = self._shown = session.outcome if session else None
        source = (session, outcome.focus.image, outcome.focus.standard) if outcome else None
        scene = outcome.scene if outcome else None
        if scene:
            self.map.set_scene(self.with_extras(scene))
            self.attitude.set_scene(scene)
            self._source = source
        elif outcome and source == self._source:
            self.map.show_problem(outcome.problem)
            self.attitude.show_problem(outcome.problem)
        else:  # The last good picture is of something else.
            self._source = None
            self.map.clear(f"No footprint yet\n{outcome.problem}" if outcome else "")
            self.attitude.clear(f"No attitude yet\n{outcome.problem}" if outcome else "")
        if scene or self._source is None:
            self.time_bar.set_scene(scene)
        self.answer.say("")
        self._show_frames(session, outcome.model.frame_count if outcome and outcome.model else 1)

    def _follow(self) -> None:
        session = self._workspace.session
        if (session.outcome if session else None) is not self._shown:
            self.refresh()

    def _show_frames(self, session: Session | None, count: int) -> None:
        frame = session.document.options.frame if session else 1
        self.frame.setVisible(count > 1 or frame > 1)
        with QSignalBlocker(self.frame):
            if self.frame.maximum() != max(count, frame):
                self.frame.setMaximum(max(count, frame))
                self.frame.setSuffix(f" of {count:,}" * (count > 1))
            if self.frame.value() != frame:
                self.frame.setValue(frame)

    def _set_frame(self, frame: int) -> None:
        if session := self._workspace.session:
            session.look_at(moment=None)
            session.set_options(frame=frame)

    def _set_ground(self, height: float) -> None:
        if session := self._workspace.session:
            session.set_options(ground=self._workspace.ground_at(height))

    def _set_moment(self, moment: float) -> None:
        if session := self._workspace.session:
            session.look_at(moment=moment)
            model = self.map.scene.figures[0].subject.model if self.map.scene else None
            if model and model.sequence_span and (frame := model.frame_at(moment)) != session.document.options.frame:
                session.set_options(frame=frame)

    def _describe(self, lat: float, lon: float) -> None:
        if self.map.scene is None:
            return
        figure = self.map.scene.figures[0]
        model, height = figure.subject.model, float(figure.ground.height_at(lat, lon))

        def answer() -> None:
            row, col = map(float, model.to_image(lat, lon, height))
            pixel = f"row {words.number(row, 2)}, column {words.number(col, 2)}"
            if not math.isfinite(row + col):
                pixel = "not seen by the sensor"
            elif not (0 <= row <= model.rows and 0 <= col <= model.cols):
                pixel += " (outside the image)"
            place = f"{words.latitude(lat)}, {words.longitude(lon)}: {pixel}"
            self.answer.say(" · ".join(filter(None, [place, model.describe(lat, lon, height)])))

        self._workspace.attempt(answer)
