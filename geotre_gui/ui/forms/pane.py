"""The middle of the window: one page of the selected record."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QLayout, QScrollArea, QScrollBar, QVBoxLayout, QWidget

from geotre_gui.errors import FieldError
from geotre_gui.schema import Address
from geotre_gui.standards.base import Offer
from geotre_gui.ui.forms.block import Block, discard
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.forms.help_strip import HelpStrip
from geotre_gui.ui.forms.page import PageView
from geotre_gui.ui.forms.search import FieldSearch
from geotre_gui.ui.forms.sheet import Sheet
from geotre_gui.ui.session import Workspace
from geotre_gui.ui.session.pages import page_titled
from geotre_gui.ui.widgets import Label, MessageBar, pack

_NARROWEST = 54
"""In widths of a digit."""


class _StandingBar(QScrollBar):
    """Keeps its room while there is nothing to scroll. Were a page's width to follow its height, it could swing."""

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.maximum():
            super().paintEvent(event)


class FormPane(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.page: PageView | None = None
        self.revealed: QWidget | None = None
        """The editor of the field that was last asked for."""
        self._offer: Offer | None = None
        self.search, self.notice = FieldSearch(workspace), Label(tone="muted", wrap=True)
        self.offer_bar = MessageBar("offer", "note")
        self.area = QScrollArea(widgetResizable=True)
        self.area.setFrameShape(QFrame.Shape.NoFrame)
        self.area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.area.setVerticalScrollBar(_StandingBar())
        self.area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.area.setMinimumWidth(_NARROWEST * self.fontMetrics().horizontalAdvance("0"))
        self.help = HelpStrip()
        self._lay_out()
        workspace.changed.connect(self._refresh)
        workspace.surveyed.connect(self._mark)
        workspace.field_wanted.connect(self._reveal)
        workspace.field_focused.connect(self._follow)

    def _lay_out(self) -> None:
        self.notice.setContentsMargins(14, 14, 14, 14)
        column = QVBoxLayout(self)
        pack(column, self.notice, self.offer_bar, self.area, self.help, gap=0)
        column.setStretch(2, 1)

    def focus_first(self) -> bool:
        """Gives the keyboard to the page's first editor, if it has one."""
        stops = [each for each in _tab_stops(self.page.layout()) if each.isVisibleTo(self)] if self.page else []
        editors = [each for each in stops if not isinstance(each, QAbstractButton)]
        if stops:
            (editors or stops)[0].setFocus(Qt.FocusReason.TabFocusReason)
        return bool(stops)

    def _refresh(self) -> None:
        workspace = self._workspace
        chosen, entry = workspace.selection, workspace.entry
        self._show_offer()
        if chosen is None or entry is None:
            self._replace(None)
            self.notice.say("This file has no records. Add one from the Records menu." if chosen else "")
            return
        page, view = page_titled(entry.record, chosen.page), self.page
        self.notice.say("")
        if not view or (view.form.session, view.form.entry_id, view.title) != (chosen.session, entry.id, page.title):
            view = PageView(Form(workspace, chosen.session, entry.id), entry, page.title)
        view.form.read_record()
        view.present(page)
        if view is not self.page:
            self._replace(view)
        if view.form.tab_order_stale:
            self._mark()
        self._show_help()

    def _replace(self, view: PageView | None) -> None:
        if self.page:
            discard(self.page)
            self.area.takeWidget().setParent(self)
        self.page, self.revealed = view, None
        if view:
            self.area.setWidget(view)
            view.show()

    def _mark(self) -> None:
        if self.page:
            self.page.form.read_findings()
            self.page.mark()
            self._order_tabs()

    def _order_tabs(self) -> None:
        if self.page and self.page.form.tab_order_stale:
            self.page.form.tab_order_stale = False
            for first, second in pairwise([self.search, *_tab_stops(self.page.layout())]):
                QWidget.setTabOrder(first, second)

    def _reveal(self, address: Address, focus: bool) -> None:
        self.revealed = None
        if self.page is None:
            return
        record = self.page.form.record
        depth = min((len(each.loops) for each in record.layout.declared.get(address.name, [])), default=0)
        address = Address(address.name, address.indices + (1,) * (depth - len(address.indices)))
        self.page.form.session.finish_typing()
        self.revealed = self.page.reveal(address, focus)
        if self.revealed is None:
            try:
                record.find(address)
            except FieldError as error:
                self._workspace.said.emit(str(error))
            return
        self._workspace.focus_field(address)
        for _ in range(3):  # Each pass sizes one more level of the blocks that were just made.
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self._scroll_to(self.revealed, self.page)

    def _scroll_to(self, widget: QWidget, page: PageView) -> None:
        """With the findings below it, as far as there is room."""
        block = widget
        while not isinstance(block, Block) and (parent := block.parentWidget()):
            block = parent
            if isinstance(block, Sheet):  # Only now has it its true size.
                block.scrollTo(block.currentIndex())
        self.area.ensureVisible(0, block.mapTo(page, QPoint(0, block.height())).y(), 0, 8)
        self.area.ensureVisible(0, widget.mapTo(page, QPoint(0, widget.height() // 2)).y(), 0, 60)

    def _follow(self) -> None:
        if self.page and self._workspace.address:
            self.page.group.follow(self._workspace.address)
        self._order_tabs()
        self._show_help()

    def _show_help(self) -> None:
        address = self._workspace.address
        cell = self.page.form.cell(address) if self.page and address else None
        self.help.explain(cell, kept=bool(self.page and cell and self.page.form.is_locked(cell)))

    def _show_offer(self) -> None:
        session = self._workspace.session
        offer = session.offer if session else None
        if offer is None or session is None:
            self.offer_bar.hide()
        elif offer is not self._offer:
            answers = {offer.accept.label: True, offer.decline: False}
            attempt = self._workspace.attempt
            self.offer_bar.put(
                offer.question,
                {text: partial(attempt, partial(session.answer_offer, yes)) for text, yes in answers.items()},
            )
            for button, keys in zip(self.offer_bar.buttons, ("Alt+Y", "Alt+N"), strict=True):
                button.setShortcut(keys)
                button.setToolTip(keys)
        self._offer = offer


def _tab_stops(layout: QLayout | None) -> Iterator[QWidget]:
    for place in range(layout.count() if layout else 0):
        item = layout.itemAt(place) if layout else None
        widget = item.widget() if item else None
        if widget and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield widget
        elif item:
            yield from _tab_stops(widget.layout() if widget else item.layout())
