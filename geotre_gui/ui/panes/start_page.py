"""What the window shows while no file is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from geotre_gui.standards import registry
from geotre_gui.ui.examples import Example, examples
from geotre_gui.ui.session import Workspace
from geotre_gui.ui.theme import colours, tint
from geotre_gui.ui.widgets import Label, icon, literal, pack, tip

_COLUMNS = 3
_RECENT_SHOWN = 5


class Card(QAbstractButton):
    """A button with a title and words that say what it opens. They take the lines they need, unless they are a path."""

    def __init__(self, title: str, description: str, run: Callable[[], object], *, path: bool = False) -> None:
        super().__init__()
        self._title, self._description, self._path = title, description, path
        self.setText(literal(title))
        self.setAccessibleName(title)
        self.setAccessibleDescription(description)
        self.setToolTip(tip(title, description))
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.clicked.connect(lambda: run())

    def sizeHint(self) -> QSize:
        return QSize(180, self.heightForWidth(180))

    def heightForWidth(self, width: int) -> int:
        return self._parts(width)[-1][2].bottom() + 9

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        look, lit = colours(), self.underMouse() or self.hasFocus()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(look.accent if lit else look.outline))
            for fill in (QColor(look.base), tint(look.accent, 0.07 * lit)):
                painter.setBrush(fill)
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            for (font, text, box), ink in zip(self._parts(self.width()), (look.text, look.muted), strict=True):
                painter.setFont(font)
                painter.setPen(QColor(ink))
                painter.drawText(box, Qt.TextFlag.TextWordWrap, text)

    def _parts(self, width: int) -> list[tuple[QFont, str, QRect]]:
        """The title and then the description, as they are painted."""
        bold, room, parts = self.font(), QRect(12, 8, width - 24, 0), []
        bold.setBold(True)
        for font, text in ((bold, self._title), (self.font(), self._description)):
            metrics = QFontMetrics(font)
            shown = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, room.width()) if self._path else text
            room.setHeight(metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, shown).height())
            parts.append((font, shown, QRect(room)))
            room.moveTop(room.bottom() + 3)
        return parts


class StartPage(QScrollArea):
    open_wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(widgetResizable=True)
        self._workspace = workspace
        self.starters: list[tuple[str, str, Callable[[], object]]] = []
        """More ways to begin: a title, a line about it, and what it does."""
        self.setObjectName("start")
        self.setFrameShape(self.Shape.NoFrame)

    def showEvent(self, event: QShowEvent) -> None:
        """Made only now, because listing the templates imports every standard."""
        if event.spontaneous():
            return
        page, body = QWidget(), QWidget(maximumWidth=1280)
        pack(QHBoxLayout(page), body, margins=(32, 22, 32, 12))
        column, halves = QVBoxLayout(body), QHBoxLayout()
        pack(column, gap=12)
        column.addLayout(_masthead())
        column.addLayout(halves)
        column.addStretch(1)
        halves.setSpacing(32)
        halves.addLayout(self._files(), 1)
        halves.addLayout(right := QVBoxLayout(), _COLUMNS)
        pack(right)
        right.addLayout(self._templates())
        right.addWidget(_heading("Examples"))
        right.addLayout(self._examples())
        right.addStretch(1)
        if old := self.takeWidget():
            old.setParent(self)
            old.deleteLater()
        self.setWidget(page)

    def _files(self) -> QVBoxLayout:
        workspace, column = self._workspace, QVBoxLayout()
        opener = Card("Open a file…", "Or drop one on this window.", self.open_wanted.emit)
        pack(column, _heading("Your files"), opener)
        for title, description, run in self.starters:
            column.addWidget(Card(title, description, run))
        if recent := workspace.preferences.recent[:_RECENT_SHOWN]:
            column.addWidget(_heading("Recent"))
        for path in recent:
            column.addWidget(Card(path.name, str(path.parent), partial(workspace.open_files, [path]), path=True))
        column.addStretch(1)
        return column

    def _examples(self) -> QHBoxLayout:
        row = QHBoxLayout()
        row.setSpacing(14)
        for example in examples():
            row.addWidget(Card(example.title, example.description, partial(open_example, self._workspace, example)), 1)
        return row

    def _templates(self) -> QHBoxLayout:
        """A pile of cards for each standard, the tallest first, each on the column that is shortest so far."""
        row, columns, heights = QHBoxLayout(), [QVBoxLayout() for _ in range(_COLUMNS)], [0.0] * _COLUMNS
        row.setSpacing(14)
        for column in columns:
            pack(column)
            row.addLayout(column, 1)
        piles = [(standard.title, standard.templates()) for standard in registry.all_standards()]
        for title, templates in sorted(piles, key=lambda pile: -len(pile[1])):
            if templates:
                place = heights.index(min(heights))
                heights[place] += len(templates) + 0.5
                columns[place].addWidget(_heading(f"New {title}"))
                for template in templates:
                    description = template.description.rstrip(".") + "."
                    card = Card(template.title, description, partial(self._workspace.open_template, template))
                    card.setObjectName(template.name)
                    card.setMinimumHeight(3 * self.fontMetrics().lineSpacing() + 18)  # So that most rows line up.
                    columns[place].addWidget(card)
        for column in columns:
            column.addStretch(1)
        return row


def open_example(workspace: Workspace, example: Example) -> None:
    workspace.attempt(lambda: workspace.add(example.open(), example.file))


def _heading(text: str) -> Label:
    label = Label(text, "muted", bold=True)
    label.setContentsMargins(1, 6, 0, 0)
    return label


def _masthead() -> QHBoxLayout:
    row, words, emblem = QHBoxLayout(), QVBoxLayout(), QLabel()
    emblem.setPixmap(icon("geotre").pixmap(52, 52))
    purpose = "Write and check the sensor models that travel with imagery. Pick a template to see its footprint."
    pack(words, Label("GeoTRE", bold=True, scale=1.9), Label(purpose, "muted", wrap=True), gap=0)
    pack(row, emblem, gap=14)
    row.addLayout(words, 1)
    return row
