"""Boxes and arrows: how records point at one another."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from geotre_gui.schema.panels import Diagram
from geotre_gui.ui.forms.block import TitledBlock
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.theme import SEVERITY_SYMBOLS, colours, tint

_GAP = 10
_CENTRED = Qt.AlignmentFlag.AlignCenter


class DiagramView(QWidget):
    def __init__(self, form: Form) -> None:
        super().__init__()
        self._form = form
        self._diagram = Diagram("", (), ())

    def show_diagram(self, diagram: Diagram) -> None:
        self._diagram = diagram
        columns = [box.column for box in diagram.boxes]
        self.setFixedHeight(max(map(columns.count, columns), default=0) * (self._box_height() + _GAP))
        self.setAccessibleName(diagram.title)
        links = (
            (diagram.boxes[a.start].label, "broken to" if a.broken else "to", diagram.boxes[a.end].label)
            for a in diagram.arrows
        )
        self.setAccessibleDescription("; ".join(map(" ".join, links)))
        self.update()

    def places(self) -> list[QRectF]:
        columns = [box.column for box in self._diagram.boxes]
        pitch, height = self.width() / (max(columns, default=0) + 1), self._box_height()
        width = min(pitch * 0.72, 220)
        found = []
        for place, column in enumerate(columns):
            top = (self.height() - columns.count(column) * (height + _GAP) + _GAP) / 2
            top += columns[:place].count(column) * (height + _GAP)
            found.append(QRectF((column + 0.5) * pitch - width / 2, top, width, height))
        return found

    def paintEvent(self, event: QPaintEvent) -> None:
        look, places = colours(), self.places()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for arrow in self._diagram.arrows:
                _draw_arrow(painter, places[arrow.start], places[arrow.end], arrow.broken)
            for box, place in zip(self._diagram.boxes, places, strict=True):
                current = box.entry_id == self._form.entry_id
                painter.setPen(_pen(box.missing, look.accent if current else look.outline))
                for fill in (QColor(look.base), tint(look.accent, 0.12 * current)):
                    painter.setBrush(fill)
                    painter.drawRoundedRect(place, 4, 4)
                painter.setPen(QColor(look.error if box.missing else look.text))
                lines = (f"{SEVERITY_SYMBOLS['error']} " * box.missing + box.label).splitlines()
                room = int(place.width()) - 8
                shortened = (self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, room) for line in lines)
                painter.drawText(place, _CENTRED, "\n".join(shortened))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        for box, place in zip(self._diagram.boxes, self.places(), strict=True):
            if (box.entry_id or box.address) and place.contains(event.position()):
                self._form.workspace.go_to(self._form.session, box.entry_id or self._form.entry_id, box.address)
                return

    def _box_height(self) -> int:
        lines = max((box.label.count("\n") + 1 for box in self._diagram.boxes), default=1)
        return lines * self.fontMetrics().lineSpacing() + 12


def _pen(wrong: bool, colour: str) -> QPen:
    return QPen(
        QColor(colours().error if wrong else colour), 1.4, Qt.PenStyle.DashLine if wrong else Qt.PenStyle.SolidLine
    )


def _draw_arrow(painter: QPainter, start: QRectF, end: QRectF, broken: bool) -> None:
    """Between boxes of one column it bows out to the right."""
    leaves = 1 if end.left() >= start.left() else -1
    enters = -1 if end.left() > start.left() else 1
    tail = start.center() + QPointF(leaves * start.width() / 2, 0)
    head = end.center() + QPointF(enters * end.width() / 2, 0)
    reach = max(24, QLineF(tail, head).dx() * leaves / 2)
    path = QPainterPath(tail)
    path.cubicTo(tail + QPointF(leaves * reach, 0), head + QPointF(enters * reach, 0), head)
    pen = _pen(broken, colours().muted)
    painter.strokePath(path, pen)
    painter.setPen(pen.color())
    painter.setBrush(pen.color())
    painter.drawPolygon([head, head + QPointF(enters * 7, -3.5), head + QPointF(enters * 7, 3.5)])
    if broken:
        painter.drawText(
            QRectF(-10, -10, 20, 20).translated(path.pointAtPercent(0.5)), _CENTRED, SEVERITY_SYMBOLS["error"]
        )


class DiagramBlock(TitledBlock):
    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.view = DiagramView(form)
        self.column.addWidget(self.view)

    def present(self, node: Diagram, covered: frozenset[str]) -> None:
        self.title.setText(node.title)
        self.view.show_diagram(node)
