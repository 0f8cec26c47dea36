"""Puts the map's layers together, for the window and for a PNG alike."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QImage, QPainter

from geotre_gui.scene import Figure, Scene
from geotre_gui.scene.vector_map import VectorMap
from geotre_gui.ui.theme import SEVERITY_SYMBOLS
from geotre_gui.ui.views.map.base import Graticule, Land, paint_vector_map
from geotre_gui.ui.views.map.furniture import Key, NorthArrow, Overview
from geotre_gui.ui.views.map.layers import Arrows, CornerRays, Footprints, Outlines, Points, Rings, Sensors
from geotre_gui.ui.views.map.projection import Projection
from geotre_gui.ui.views.map.rasters import DrapeLayer, RasterLayer, Rendering
from geotre_gui.ui.views.map.settings import BASE_MAP, COASTS, GRATICULE, IMAGE, SHADING, MapSettings
from geotre_gui.ui.views.pixels import Deferred
from geotre_gui.ui.views.sketch import Sketch


class SceneLayer(Protocol):
    def paint(self, sketch: Sketch, view: Projection, scene: Scene) -> None: ...


class _KeptImage:
    """A painting that is done again only when its projection, colours, font, pixel density or layers change."""

    def __init__(self, paint: Callable[[Sketch, Projection], None]) -> None:
        self._paint, self._image = paint, QImage()
        self._key: object = None

    def get(
        self, like: Sketch, view: Projection, font: QFont, hidden: frozenset[str] = frozenset(), *more: object
    ) -> QImage:
        ratio = like.painter.device().devicePixelRatioF()
        key = (view, like.colours, font.key(), ratio, like.over_pixels, hidden, more)
        if key != self._key:
            size = round(view.width * ratio), round(view.height * ratio)
            image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
            image.setDevicePixelRatio(ratio)
            image.fill(Qt.GlobalColor.transparent)
            with QPainter(image) as painter:
                sketch = Sketch(painter, view.width, view.height, like.colours, font)
                sketch.hidden, sketch.over_pixels = hidden, like.over_pixels
                self._paint(sketch, view)
            self._key, self._image = key, image
        return self._image


class Chart:
    """What depends only on where the map is, is kept as an image while it stands still."""

    def __init__(self, renderings: Callable[[], Deferred[Rendering]] = Deferred) -> None:
        self.settings = MapSettings()
        self.scene_layers: list[SceneLayer] = [
            CornerRays(),
            Outlines(),
            Footprints(),
            Rings(),
            Points(),
            Arrows(),
            Sensors(),
        ]
        """Painted in this order."""
        self.drape, self._base_map, self._shading = (
            DrapeLayer(renderings()),
            RasterLayer(renderings()),
            RasterLayer(renderings()),
        )
        self._overview, self._north, self._key = Overview(), NorthArrow(), Key()
        self._land, self._lines = _KeptImage(Land().paint), _KeptImage(self._paint_lines)
        self._globe = _KeptImage(self._overview.paint_globe)

    @property
    def renderings(self) -> list[Deferred[Rendering]]:
        return [layer.renderings for layer in (self._base_map, self._shading, self.drape)]

    def paint(self, sketch: Sketch, view: Projection, scene: Scene, font: QFont, with_reason: bool = True) -> None:
        hidden = sketch.hidden = self.settings.hidden
        sketch.painter.drawImage(QPointF(), self._land.get(sketch, view, font, hidden & {COASTS}))
        self._paint_pixels(sketch, view, scene.figures[0] if scene.figures else None)
        sketch.painter.drawImage(QPointF(), self._lines.get(sketch, view, font, hidden, self.settings.base_map))
        self._reserve(sketch)
        for layer in self.scene_layers:
            layer.paint(sketch, view, scene)
        globe = self._globe.get(sketch, self._overview.globe(sketch, view), font)
        sketch.painter.drawImage(self._overview.room(sketch).topLeft(), globe)
        self._overview.paint_place(sketch, view)
        self._north.paint(sketch, view)
        top = self._key.paint(sketch, view)
        if with_reason and scene.figures and all(figure.reason for figure in scene.figures):
            sketch.notice(scene.figures[0].reason, SEVERITY_SYMBOLS["warning"], bottom=top)
        elif problem := next((each.problem for each in self.renderings if each.problem), ""):
            sketch.notice(problem, SEVERITY_SYMBOLS["warning"], bottom=top)

    def _paint_pixels(self, sketch: Sketch, view: Projection, figure: Figure | None) -> None:
        chosen, relief = self.settings, None
        under = None if BASE_MAP in chosen.hidden or isinstance(chosen.base_map, VectorMap) else chosen.base_map
        self._base_map.paint(sketch, view, under)
        if figure and figure.ground.spacing and SHADING not in chosen.hidden:
            from geotre_gui.raster.relief import relief_of

            relief = relief_of(figure.ground)
        self._shading.paint(sketch, view, relief)
        wanted = figure and figure.footprint and figure.subject.image and chosen.opacity and IMAGE not in chosen.hidden
        sketch.over_pixels = bool(under or relief)
        self.drape.paint(sketch, view, figure if wanted else None, chosen.opacity, chosen.stretch)

    def _paint_lines(self, sketch: Sketch, view: Projection) -> None:
        self._reserve(sketch)
        if GRATICULE not in self.settings.hidden:
            Graticule().paint(sketch, view)
        if isinstance(self.settings.base_map, VectorMap) and BASE_MAP not in self.settings.hidden:
            paint_vector_map(sketch, view, self.settings.base_map)

    def _reserve(self, sketch: Sketch) -> None:
        line = self._key.line_height(sketch)
        strip = QRectF(0, sketch.height - line, sketch.width, line)
        sketch.taken += [self._overview.room(sketch), self._north.room(sketch), strip]
