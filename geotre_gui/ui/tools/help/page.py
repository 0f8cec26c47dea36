"""One page of the manual, set for reading."""

import re
from collections.abc import Iterator
from pathlib import Path

from markdown_it import MarkdownIt
from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextBlock, QTextDocument
from PySide6.QtWidgets import QTextBrowser

from geotre_gui.assets import manual_path
from geotre_gui.ui.theme import colours

_CONTENTS = manual_path("README.md")
_MARGIN = 14
_STYLE = """
h2, h3 {{ margin-top: 18px; margin-bottom: 6px }}
pre {{ background-color: {0.window}; white-space: pre-wrap }}
table {{ border-collapse: collapse; margin-top: 6px; margin-bottom: 6px }}
th, td {{ border-bottom: 1px solid {0.outline}; padding: 4px 12px 4px 0 }}
th {{ text-align: left }}
"""


def anchor_of(heading: str) -> str:
    """As Markdown sites spell it."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class Page(QTextBrowser):
    path = _CONTENTS
    """What links are relative to."""
    _html = ""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Help text")
        self.setOpenLinks(False)
        self.document().setDocumentMargin(_MARGIN)

    def show_html(self, html: str, path: Path = _CONTENTS) -> None:
        self.path, self._html = path, html
        self.document().setDefaultStyleSheet(_STYLE.format(colours()))
        self.setHtml(html)
        self._fit_pictures()

    def show_markdown(self, path: Path) -> None:
        # Qt's own Markdown reader runs code blocks together, and into a table that follows.
        self.show_html(MarkdownIt("commonmark").enable("table").render(path.read_text("utf-8")), path)

    def scroll_to(self, anchor: str) -> None:
        headings = (block for block in self._blocks() if block.blockFormat().headingLevel())
        block = next((block for block in headings if anchor_of(block.text()) == anchor), None)
        self._scroll(self.document().documentLayout().blockBoundingRect(block).top() if block else 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            scrolled = self.verticalScrollBar().value()
            self.show_html(self._html, self.path)
            self._scroll(scrolled)

    def _scroll(self, top: float) -> None:
        self.document().size()  # Finishes the layout, so that the scroll bar has its range.
        self.verticalScrollBar().setValue(round(top))

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _fit_pictures(self) -> None:
        document, density = self.document(), self.devicePixelRatioF()
        room = max(100, self.width() - 2 * _MARGIN - 24)
        for name in re.findall('<img src="(.+?)"', self._html):
            image = QImage(str(self.path.parent / name))
            if not image.isNull():
                width = round(min(room, image.width()) * density)
                image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                image.setDevicePixelRatio(density)
                document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
                document.markContentsDirty(0, document.characterCount())
