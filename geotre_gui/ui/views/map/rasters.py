"""The layers that are made of pixels: the user's base map, hill shading, and the draped image.

Each is worked out for the screen in the background. Until a new one is ready, the last is moved into place.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QPolygonF, QTransform

from geotre_gui.geometry import earth
from geotre_gui.geometry.earth import Floats
from geotre_gui.scene import Figure
from geotre_gui.ui.views.map.projection import Projection
from geotre_gui.ui.views.pixels import Deferred, image_of
from geotre_gui.ui.views.sketch import Sketch

if TYPE_CHECKING:
    from geotre_gui.raster.base_map import RasterMap
    from geotre_gui.raster.drape import Places
    from geotre_gui.raster.relief import Relief

Colouring = Callable[["Places", int, int], np.ndarray]
"""Gives the colours of a grid of some height and width."""
_MOST_PIXELS = 2_500_000
_SIGHT_LINES = 6000
_PAUSE_AFTER_EDIT = 150
"""Milliseconds. Draping between one key and the next would slow the typing."""


@dataclass(frozen=True, eq=False)
class Rendering:
    image: QImage
    view: Projection
    area: QRectF
    """What it covers of that view."""
    figure: Figure | None = None
    remark: str = ""


class RasterLayer:
    def __init__(self, renderings: Deferred[Rendering]) -> None:
        self.renderings = renderings
        self._source: object = None

    def paint(self, sketch: Sketch, view: Projection, source: "RasterMap | Relief | None") -> None:
        if source is not self._source:
            self._source = source
            self.renderings.forget()
        if source is not None:
            ratio = sketch.painter.device().devicePixelRatioF()
            self.renderings.want((view, ratio), partial(_rendering, view, sketch.rect, ratio, partial(_warped, source)))
            if rendering := self.renderings.result:
                _draw(sketch, rendering, _moved(rendering.view, view), 1)


class DrapeLayer:
    def __init__(self, renderings: Deferred[Rendering]) -> None:
        self.renderings = renderings
        self._name: str | None = None
        self._geometry: object = None

    def paint(self, sketch: Sketch, view: Projection, figure: Figure | None, opacity: float, stretch: str) -> None:
        name, geometry = (figure.subject.key, (figure.subject.model, figure.ground)) if figure else (None, None)
        edited, self._geometry = geometry != self._geometry, geometry
        if name != self._name:
            self._name, edited = name, False
            self.renderings.forget()
        if figure is None:
            return
        ratio = sketch.painter.device().devicePixelRatioF()
        job = partial(_draped, figure, view, ratio, stretch)
        self.renderings.want((geometry, view, ratio, stretch), job, _PAUSE_AFTER_EDIT * edited)
        if not (rendering := self.renderings.result):
            return
        assert rendering.figure
        before, after = _corners(rendering.figure, rendering.view), _corners(figure, view)
        stale = rendering.figure.subject.model is not figure.subject.model or rendering.figure.ground != figure.ground
        follows = stale and np.isfinite([before, after]).all()
        opacity **= 3.5 if rendering.remark else 1  # A test pattern's flat colours would drown the lines over them.
        _draw(sketch, rendering, _between(before, after) if follows else _moved(rendering.view, view), opacity)
        sketch.draped = True
        sketch.over_pixels |= not rendering.remark


def _warped(source: "RasterMap | Relief", places: "Places", height: int, width: int) -> np.ndarray:
    from geotre_gui.raster.warp import warp

    return warp(source, lambda y, x: source.place.to_image(*places(y, x)), height, width)


def _draped(figure: Figure, view: Projection, ratio: float, stretch: str) -> Rendering | None:
    from geotre_gui.raster.drape import drape
    from geotre_gui.raster.segment import picture_of

    assert figure.footprint
    model, area = figure.subject.model, QRectF(0, 0, view.width, view.height)
    xy, facing = view.flattened(earth.up(figure.footprint.lat, figure.footprint.lon))
    if facing.all():
        area &= QRectF(QPointF(*np.floor(xy.min(axis=0) - 2)), QPointF(*np.ceil(xy.max(axis=0) + 2)))
    if area.isEmpty():
        return None
    picture = picture_of(figure.subject.image, model.rows, model.cols)
    rendering = _rendering(
        view, area, ratio, partial(drape, picture, model, figure.ground, stretch=stretch, sight_lines=_SIGHT_LINES)
    )
    return replace(rendering, figure=figure, remark=picture.remark)


def _rendering(view: Projection, area: QRectF, ratio: float, colouring: Colouring) -> Rendering:
    ratio = min(ratio, np.sqrt(_MOST_PIXELS / (area.width() * area.height())))
    height, width = (max(round(side * ratio), 1) for side in (area.height(), area.width()))
    left, top, across, down = area.left(), area.top(), area.width() / width, area.height() / height

    def places(y: Floats, x: Floats) -> tuple[Floats, Floats]:
        return view.places(np.stack([left + x * across, top + y * down], axis=-1))

    return Rendering(image_of(colouring(places, height, width)), view, area)


def _corners(figure: Figure, view: Projection) -> Floats:
    return view.pixels(*np.array([corner[:2] if corner else (np.nan, np.nan) for corner in figure.corners]).T)


def _moved(old: Projection, new: Projection) -> QTransform | None:
    if old == new:
        return QTransform()
    square = old.middle + np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * old.middle.min() / 2
    return _between(square, new.pixels(*old.places(square)))


def _between(before: Floats, after: Floats) -> QTransform | None:
    transform = QTransform()
    one, other = (QPolygonF([QPointF(x, y) for x, y in xy.tolist()]) for xy in (before, after))
    return transform if np.isfinite(after).all() and QTransform.quadToQuad(one, other, transform) else None


def _draw(sketch: Sketch, rendering: Rendering, transform: QTransform | None, opacity: float) -> None:
    if transform is not None:
        painter = sketch.painter
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.setOpacity(opacity)
        painter.setTransform(transform, True)
        painter.drawImage(rendering.area, rendering.image)
        painter.restore()
