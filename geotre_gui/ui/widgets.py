"""Small parts that several panes use. Every label here shows plain text, whatever a file put into it."""

import html
from collections.abc import Callable, Mapping
from functools import cache

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPaintEvent, QPalette, QPixmap
from PySide6.QtWidgets import QApplication, QHBoxLayout, QLabel, QLayout, QMessageBox, QPushButton, QToolButton, QWidget

from geotre_gui.assets import asset_path
from geotre_gui.ui.theme import SEVERITY_SYMBOLS, colours, flagged, tint

Answers = Mapping[str, Callable[[], object] | None]
"""Buttons by their text, each with what it does."""


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(asset_path("icons", f"{name}.svg")))


def severity_icon(severity: str) -> QIcon:
    return _symbol_icon(SEVERITY_SYMBOLS[severity], colours().severity(severity), colours().on_accent)


@cache
def _symbol_icon(symbol: str, colour: str, selected: str) -> QIcon:
    symbol_icon = QIcon(_symbol_picture(symbol, colour))
    symbol_icon.addPixmap(_symbol_picture(symbol, selected), QIcon.Mode.Selected)
    return symbol_icon


def _symbol_picture(symbol: str, colour: str) -> QPixmap:
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    font = QFont()
    font.setPixelSize(40)
    with QPainter(pixmap) as painter:
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(pixmap.rect(), Qt.AlignmentFlag.AlignCenter, symbol)
    return pixmap


def tip(*lines: str) -> str:
    """A tool tip that wraps, and in which markup stays text."""
    text = "<br>".join(html.escape(line) for line in lines if line)
    return text and f"<qt>{text}</qt>"


def literal(text: str) -> str:
    """For a button or menu, where & would mark a shortcut."""
    return text.replace("&", "&&")


def pack(layout: QLayout, *widgets: QWidget, margins: tuple[int, int, int, int] = (0, 0, 0, 0), gap: int = 6) -> None:
    layout.setContentsMargins(*margins)
    layout.setSpacing(gap)
    for widget in widgets:
        layout.addWidget(widget)


def resize_within_screen(widget: QWidget, width: int, height: int) -> None:
    """Leaves room for a title bar. Without a display, the screen's size means nothing."""
    wanted, room = QSize(width, height), widget.screen().availableSize() - QSize(0, 28)
    widget.resize(wanted if QApplication.platformName() == "offscreen" else wanted.boundedTo(room))


def paint_notice(viewport: QWidget, text: str, colour: str = "") -> None:
    """Says why a view is empty."""
    with QPainter(viewport) as painter:
        painter.setPen(QColor(colour or colours().muted))
        painter.drawText(viewport.rect(), Qt.AlignmentFlag.AlignCenter, text)


def tool_button(name: str, text: str, clicked: Callable[[], object], *, with_text: bool = False) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setIcon(icon(name))
    button.setText(literal(text))
    button.setToolTip(tip(text))
    button.setAccessibleName(text)
    if with_text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.clicked.connect(lambda: clicked())
    return button


def ask(parent: QWidget, question: str, details: str, answers: Answers) -> QMessageBox:
    """Puts a question, with Cancel as one more answer, and returns at once. The first answer is the default."""
    box = QMessageBox(QMessageBox.Icon.Warning, "GeoTRE", f"{question}\n\n{details}".strip(), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    buttons = {box.addButton(text, QMessageBox.ButtonRole.AcceptRole): then for text, then in answers.items()}
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(next(iter(buttons)))
    box.finished.connect(lambda: (buttons.get(box.clickedButton()) or (lambda: None))())  # type: ignore[call-overload]
    box.open()
    return box


class Label(QLabel):
    """`tone` names one of the theme's colours."""

    def __init__(
        self, text: str = "", tone: str = "text", *, wrap: bool = False, bold: bool = False, scale: float = 1
    ) -> None:
        super().__init__()
        self._tone = tone
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        if bold or scale != 1:
            font = self.font()
            font.setBold(bold)
            font.setPointSizeF(font.pointSizeF() * scale)
            self.setFont(font)
        self._colour()

    def say(self, text: str, tone: str | None = None) -> None:
        """Shows the text, or takes no room if there is none."""
        self.setText(text)
        self.setHidden(not text)
        if tone and tone != self._tone:
            self._tone = tone
            self._colour()

    def flag(self, text: str, tone: str) -> None:
        """Says it with a symbol as well as a colour."""
        self.say(text and flagged(tone, text), tone)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._colour()
        super().changeEvent(event)

    def _colour(self) -> None:
        colour = QColor(getattr(colours(), self._tone))
        if self.palette().color(QPalette.ColorRole.WindowText) != colour:
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)


class ShortLabel(Label):
    """One line that ends in … where there is no room for it."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), text)


class WholeLabel(Label):
    """For numbers, of which a part would mislead: without room for its whole text it shows `least`."""

    least = ""

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance(self.least), self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        fits = self.fontMetrics().horizontalAdvance(self.text()) <= self.width() + 1
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), self.text() if fits else self.least)


class MessageBar(QWidget):
    """A question or a refusal that does not stop the user's work."""

    def __init__(self, name: str, severity: str) -> None:
        super().__init__()
        self.setObjectName(name)
        self._severity = severity
        self.label = Label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        pack(self._row, Label(SEVERITY_SYMBOLS[severity], severity), self.label, margins=(12, 6, 8, 6), gap=8)
        self._row.setStretch(1, 1)
        self.hide()

    def put(self, text: str, answers: Answers | None = None) -> None:
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = []
        for label, then in (answers or {"Dismiss": None}).items():
            self.buttons.append(button := QPushButton(literal(label)))
            button.clicked.connect(self.hide)
            if then:
                button.clicked.connect(lambda _checked=False, then=then: then())
            self._row.addWidget(button)
        self.label.setText(text)
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = colours().severity(self._severity)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(colour, 0.13))
            painter.fillRect(QRectF(0, 0, 3, self.height()), QColor(colour))
