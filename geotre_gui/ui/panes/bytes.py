"""The selected record's bytes. Only the lines in sight are ever looked at."""

from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QFontMetricsF,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea

from geotre_gui.schema import Cell, Record, tree
from geotre_gui.ui.session import Workspace
from geotre_gui.ui.theme import colours, tint
from geotre_gui.ui.widgets import paint_notice

_OFFSET_WIDTH = 10
"""In characters, like all places across."""
_PRINTABLE = bytes(code if 32 <= code < 127 else 0xB7 for code in range(256))


class BytesView(QAbstractScrollArea):
    """Text and hexadecimal. The focused field is highlighted, and a click or an arrow key goes to a byte's field."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.record: Record | None = None
        self._entry_id: int | None = None
        self.highlighted = range(0)
        self.setObjectName("bytes")
        self.setAccessibleName("Bytes")
        self.setFrameShape(self.Shape.NoFrame)
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(self.font().pointSizeF())
        self.setFont(font)
        metrics = QFontMetricsF(font)
        self._advance, self._line_height = metrics.horizontalAdvance("0"), round(metrics.height()) + 2
        for signal in (workspace.changed, workspace.surveyed, workspace.field_focused):
            signal.connect(self._refresh)

    @property
    def per_line(self) -> int:
        return max(8, int((self.viewport().width() / self._advance - _OFFSET_WIDTH - 3) / 4) // 8 * 8)

    def position_of(self, offset: int) -> QPoint:
        """The middle of a byte's character, in the viewport."""
        return self._boxes(offset)[0].center().toPoint()

    def offset_at(self, position: QPoint) -> int | None:
        across = position.x() / self._advance - _OFFSET_WIDTH
        column = across if across < self.per_line else (across - self.per_line - 2) / 3
        offset = (self.verticalScrollBar().value() + position.y() // self._line_height) * self.per_line + int(column)
        return offset if self.record and 0 <= column < self.per_line and 0 <= offset < len(self.record.data) else None

    def go_to(self, offset: int) -> None:
        session, entry = self._workspace.session, self._workspace.entry
        if session and entry and (cell := entry.record.cell_at(offset)):
            self._workspace.go_to(session, entry.id, cell.address, focus=False)
            self._workspace.focus_field(cell.address)
        else:
            self._workspace.said.emit(f"Byte {offset:,} belongs to no field that can be read")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (offset := self.offset_at(event.position().toPoint())) is not None:
            self.go_to(offset)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        start, stop = self.highlighted.start, self.highlighted.stop
        offset = {
            Qt.Key.Key_Left: start - 1,
            Qt.Key.Key_Right: stop,
            Qt.Key.Key_Up: start - self.per_line,
            Qt.Key.Key_Down: max(stop, start + self.per_line),
        }.get(Qt.Key(event.key()))
        if offset is None:
            super().keyPressEvent(event)
        elif self.record and 0 <= offset < len(self.record.data):
            self.go_to(offset)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._scroll(to_interest=True)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.record is None or not self.record.data:
            paint_notice(self.viewport(), "This record is empty" if self.record else "Select a record to see its bytes")
            return
        look, data, per_line = colours(), self.record.data, self.per_line
        start = self.verticalScrollBar().value() * per_line
        shown = range(start, min(len(data), start + (self.viewport().height() // self._line_height + 1) * per_line))
        with QPainter(self.viewport()) as painter:
            for span, colour in self._shades(self.record, shown):
                for offset in range(max(span.start, shown.start), min(span.stop, shown.stop)):
                    for box in self._boxes(offset):
                        painter.fillRect(box, colour)
            for line, offset in enumerate(shown[::per_line]):
                piece, y = (
                    data[offset : offset + per_line],
                    line * self._line_height + painter.fontMetrics().ascent() + 1,
                )
                painter.setPen(QColor(look.muted))
                painter.drawText(0, y, f"{offset:>{_OFFSET_WIDTH - 2}}")
                for column, byte in enumerate(piece):
                    painter.setPen(QColor(look.text if offset + column in self.highlighted else look.muted))
                    painter.drawText(
                        round((_OFFSET_WIDTH + per_line + 2.5 + 3 * column) * self._advance), y, f"{byte:02X}"
                    )
                    painter.setPen(QColor(look.text))
                    painter.drawText(round((_OFFSET_WIDTH + column) * self._advance), y, chr(_PRINTABLE[byte]))

    def _shades(self, record: Record, shown: range) -> list[tuple[range, QColor]]:
        """Every other field, so that their ends can be seen; what is wrong or unread; and the focused field."""
        look, session = colours(), self._workspace.session
        shades = [(span, tint(look.muted, 0.13)) for span in _every_other_field(record, shown)]
        if record.layout.items:
            shades.append((range(record.reading.end, len(record.data)), tint(look.warning, 0.22)))
        for finding in session.findings if session else ():
            if finding.entry_id == self._entry_id and finding.address and finding.severity != "note":
                cell = record.cell(finding.address.name, *finding.address.indices)
                shades.append((_span(cell), tint(look.severity(finding.severity), 0.22)))
        return [*shades, (self.highlighted, tint(look.accent, 0.38))]

    def _boxes(self, offset: int) -> tuple[QRectF, QRectF]:
        line, column = divmod(offset, self.per_line)
        top, step = (line - self.verticalScrollBar().value()) * self._line_height, self._advance
        text = QRectF((_OFFSET_WIDTH + column) * step, top, step, self._line_height)
        return text, QRectF((_OFFSET_WIDTH + self.per_line + 2 + 3 * column) * step, top, 3 * step, self._line_height)

    def _refresh(self) -> None:
        entry, address = self._workspace.entry, self._workspace.address
        before = self._entry_id, self.highlighted
        self.record, self._entry_id = (entry.record, entry.id) if entry else (None, None)
        cell = self.record.cell(address.name, *address.indices) if self.record and address else None
        self.highlighted = _span(cell)
        self.setAccessibleDescription(f"{address}: {cell.width} bytes from byte {cell.offset}" if cell else "")
        if before[0] != self._entry_id:
            self.verticalScrollBar().setValue(0)
        self._scroll(to_interest=before != (self._entry_id, self.highlighted))
        self.viewport().update()

    def _scroll(self, to_interest: bool) -> None:
        """What is of interest is the focused field, or else the place where the reading stops."""
        bar, lines = self.verticalScrollBar(), max(1, self.viewport().height() // self._line_height)
        bar.setPageStep(lines)
        bar.setMaximum(max(0, -(-len(self.record.data) // self.per_line) - lines) if self.record else 0)
        broken = self.record.broken if self.record and self.record.layout.items else None
        offset = self.highlighted.start if self.highlighted else broken.offset if broken else None
        if to_interest and offset is not None and not 0 <= offset // self.per_line - bar.value() < lines:
            bar.setValue(offset // self.per_line - lines // 2)


def _span(cell: Cell | None) -> range:
    return range(cell.offset, cell.offset + cell.width) if cell else range(0)


def _every_other_field(record: Record, shown: range) -> list[range]:
    spans, place = [], 0
    for leaf in tree.leaves(record.root):
        if isinstance(leaf, Cell):
            if leaf.offset >= shown.stop:
                break
            spans += [_span(leaf)] * (place % 2)
            place += 1
        elif leaf.count:
            first, across = leaf.columns[0], len(leaf.columns)
            low, high = ((end - first.offset) // first.stride for end in (shown.start, shown.stop))
            for row in range(max(0, low), min(leaf.count, high + 1)):
                spans += [_span(c.cell(row + 1)) for n, c in enumerate(leaf.columns) if (place + row * across + n) % 2]
            place += leaf.count * across
    return spans
