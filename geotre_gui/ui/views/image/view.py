"""The image pane in the window."""

from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from geotre_gui.contents import Image
from geotre_gui.geometry.earth import Floats
from geotre_gui.scene import Scene
from geotre_gui.ui.views import marks
from geotre_gui.ui.views.image.controls import ImageControls
from geotre_gui.ui.views.image.frame import Frame, Patch, overview_of, patch_of
from geotre_gui.ui.views.image.overlay import Overlay, border
from geotre_gui.ui.views.pixels import Deferred
from geotre_gui.ui.views.sketch import Sketch, closed
from geotre_gui.ui.views.zooming import ZoomingPane
from geotre_gui.ui.widgets import Label

if TYPE_CHECKING:
    from geotre_gui.raster.picture import Picture


@dataclass(frozen=True, eq=False)
class _Opened:
    picture: "Picture"
    overview: Patch


class ImageView(ZoomingPane):
    """Its points are row and column. Pixels are read in the background, and only those that show."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("image", parent)
        self.stretch, self.hidden = "auto", frozenset[str]()
        self._image: Image | None = None
        self._size: tuple[float, float] | None = None
        self._source: object = None
        self._chosen: Frame | None = None
        self._overlay: Overlay | None = None
        self._opened: Deferred[_Opened] = Deferred(self, self._show_remark)
        self._patch: Deferred[Patch] = Deferred(self, self._show_remark)
        self.remark, self.controls = Label(tone="muted", wrap=True), ImageControls(self)
        self.remark.setContentsMargins(8, 2, 8, 0)
        self.remark.hide()
        for widget in (self.remark, self.controls):
            widget.setCursor(Qt.CursorShape.ArrowCursor)
            self._column.addWidget(widget)

    @property
    def frame(self) -> Frame | None:
        """Between the image's pixels and this widget's; None with no image."""
        width, height = self._canvas.width(), self._canvas.height()
        if self._chosen:
            return replace(self._chosen, width=width, height=height)
        return Frame.whole(self._size, width, height) if self._size else None

    @property
    def settled(self) -> bool:
        """Whether the pixels that the last painting asked for have come."""
        return self._opened.settled and self._patch.settled

    def set_image(self, image: Image | None, scene: Scene | None, message: str = "") -> None:
        """Its pixels show with or without a scene. `message` is for when there is neither."""
        model = scene.figures[0].subject.model if scene else None
        size = (image and image.size) or (model and (model.rows, model.cols)) or None
        source = size, id(image.header.payload) if image and image.header else None
        if source != self._source or self._opened.problem or self._patch.problem:
            self._opened.forget()
            self._patch.forget()
            self.remark.say("")
        if size != self._size:
            self._chosen = None
        self._image, self._size, self._source, self._overlay = image, size, source, None
        self.controls.setEnabled(size is not None)
        self._show(scene, message=message)

    def set_look(self, stretch: str, hidden: frozenset[str]) -> None:
        self.stretch, self.hidden = stretch, hidden
        self.redraw()

    def mark(self, pixel: tuple[float, float] | None) -> None:
        """Shows where the cursor of another view points, and goes there if that is out of sight."""
        if pixel and self._chosen and (frame := self.frame) and not self._on_canvas(frame.on_screen(*pixel)):
            self._chosen = frame.centred(*pixel)
        super().mark(pixel)

    def fit(self) -> None:
        """Shows the whole image; or, if that is what it shows already, its pixels at their own size."""
        frame = self.frame
        self._move(None if self._chosen or not frame else replace(frame, scale=1 / self.devicePixelRatioF()))

    def zoom(self, factor: float, about: Floats | None = None) -> None:
        if frame := self.frame:
            self._move(frame.zoomed(factor, about))

    def _move(self, frame: Frame | None) -> None:
        self._chosen = frame
        self.redraw()

    def _draw_all(self, sketch: Sketch) -> bool:
        if not (frame := self.frame):
            return False
        self._opened.want((self._source, self.stretch), partial(_open, self._image, frame.size, self.stretch))
        if opened := self._opened.result:
            wanted = opened.picture, frame, self.devicePixelRatioF(), self.stretch
            self._patch.want(wanted, partial(patch_of, *wanted))
            for patch in filter(None, (opened.overview, self._patch.result)):
                patch.paint(sketch.painter, frame)
            sketch.line(closed(border(sketch, frame)), sketch.colours.outline, 0)
        elif not self._opened.problem:
            sketch.notice("Reading the pixels…")
        if self.scene:
            self._overlay, sketch.hidden = self._overlay or Overlay(self.scene), self.hidden
            self._overlay.paint(sketch, frame)
        if self._marked:
            marks.draw_cursor(sketch, frame.on_screen(*self._marked))
        return True

    def _show_remark(self) -> None:
        from geotre_gui.raster.segment import NO_PIXELS

        opened = self._opened.result
        text = self._opened.problem or self._patch.problem or (opened.picture.remark if opened else "")
        if text == NO_PIXELS:
            self.remark.say(text, "muted")
        else:
            self.remark.flag(text, "warning")
        self.controls.stretch.setEnabled(not (opened and opened.picture.remark))
        self.redraw()

    def _on_canvas(self, at: Floats) -> bool:
        return bool(0 <= at[0] <= self._canvas.width() and 0 <= at[1] <= self._canvas.height())

    def _under(self, at: Floats) -> tuple[float, float] | None:
        if not (frame := self.frame) or not self._on_canvas(at):
            return None
        row, col = frame.pixel_at(at)
        return (row, col) if 0 <= row <= frame.size[0] and 0 <= col <= frame.size[1] else None

    def _dragged(self, step: Floats) -> None:
        if frame := self.frame:
            self._move(frame.panned(step))

    def _stepped(self, step: Floats) -> None:
        """Without a mouse, the cursor is the middle of the pane."""
        self._dragged(step)
        self._point(self._middle)
        self.mark(self._under(self._middle))


def _open(image: Image | None, size: tuple[float, float], stretch: str) -> _Opened:
    from geotre_gui.raster.segment import picture_of

    picture = picture_of(image, *size)
    return _Opened(picture, overview_of(picture, stretch))
