"""The other open files on the map: shown unasked while they lie together, with arrows to those of the same image."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject

from geotre_gui.errors import ModelError
from geotre_gui.geometry import earth
from geotre_gui.scene import Figure, Scene
from geotre_gui.together import arrows_between
from geotre_gui.ui.session import Session

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_NEAR = 3
"""In widths of the smaller footprint. A map that took in more would shrink it to a speck."""


class OpenFiles(QObject):
    """It works View ▸ Show all open files until the user does."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._workspace, self._pictures = window.workspace, window.pictures
        self._by_hand = False
        self._shown: list[Scene] = []
        self._switch = window.add_command(
            "View", "Show all &open files on the map", self._leave_to_user, name="all_files", after="fit_map"
        )
        self._switch.setCheckable(True)
        window.pictures.extras.append(self._figures)
        window.workspace.surveyed.connect(self._follow)
        window.workspace.changed.connect(self._follow)

    def _leave_to_user(self) -> None:
        self._by_hand = True
        self._follow()

    def _follow(self) -> None:
        if not self._by_hand:
            figures = list(filter(None, map(_leader, self._workspace.sessions)))
            self._switch.setChecked(len(figures) > 1 and all(_are_near(figures[0], other) for other in figures[1:]))
        wanted = self._other_scenes()
        if list(map(id, wanted)) != list(map(id, self._shown)):
            self._shown = wanted
            self._pictures.refresh()

    def _other_scenes(self) -> list[Scene]:
        others = (each.outcome for each in self._workspace.sessions if each is not self._workspace.session)
        return [outcome.scene for outcome in others if outcome and outcome.scene and self._switch.isChecked()]

    def _figures(self, session: Session) -> Iterator[Figure]:
        ours = _leader(session)
        for scene in self._other_scenes():
            for place, figure in enumerate(scene.figures):
                arrows = []
                if ours and not place and figure.footprint and _of_one_image(ours, figure):
                    with suppress(ModelError):
                        arrows = arrows_between(ours.subject.model, figure.subject.model, ours.ground)
                yield replace(figure, shapes=(*figure.shapes, *arrows)) if arrows else figure


def _leader(session: Session) -> Figure | None:
    scene = session.outcome.scene if session.outcome else None
    return scene.figures[0] if scene and scene.figures and scene.figures[0].footprint else None


def _are_near(first: Figure, second: Figure, widths: float = _NEAR) -> bool:
    one, other = (earth.up(ring.lat, ring.lon) for ring in (first.footprint, second.footprint) if ring)
    smaller = min(float(np.linalg.norm(np.ptp(normals, axis=0))) for normals in (one, other))
    return bool(np.linalg.norm(one.mean(axis=0) - other.mean(axis=0)) < widths * smaller)


def _of_one_image(first: Figure, second: Figure) -> bool:
    """Two frames of one flight have the same size and may overlap, but the way between them is no error."""
    one, other = first.subject.model, second.subject.model
    if one.time_span and other.time_span and one.name == other.name and one.time_span != other.time_span:
        return False
    return (one.rows, one.cols) == (other.rows, other.cols) and _are_near(first, second, 0.5)
