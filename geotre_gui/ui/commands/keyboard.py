"""Getting about by keyboard: from page to page, and from pane to pane."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from geotre_gui.ui.session import Selection, Session
from geotre_gui.ui.session.pages import page_titled, pages_of

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    add = partial(window.add_file_command, "View")
    add("&Next page", partial(_turn_page, window, 1), keys="Ctrl+PgDown", name="next_page")
    add("Pre&vious page", partial(_turn_page, window, -1), keys="Ctrl+PgUp", name="previous_page")
    add("Next p&ane", lambda _: _next_pane(window), keys="F6", name="next_pane")


def _turn_page(window: "MainWindow", step: int, session: Session) -> None:
    """Past a record's last page comes the next record."""
    entry, chosen = window.workspace.entry, window.workspace.selection
    if entry is None or chosen is None:
        return
    pages = [(each.id, page.title) for each in session.listed_entries for page in pages_of(each.record)]
    here = entry.id, page_titled(entry.record, chosen.page).title
    if here in pages and 0 <= (place := pages.index(here) + step) < len(pages):
        window.workspace.select(Selection(session, *pages[place]))
        window.forms.focus_first()


def _next_pane(window: "MainWindow") -> None:
    # A pane behind another's tab counts as visible to Qt, which parks it out of sight.
    docks = (each for each in window.workbench.docks.values() if each.isFloating() or each.geometry().right() > 0)
    panes = [pane for dock in docks if dock.isVisible() and (pane := dock.widget())]
    panes.insert(window.tree in panes, window.forms)
    focused = window.focusWidget()
    here = next((n for n, pane in enumerate(panes) if focused and (pane is focused or pane.isAncestorOf(focused))), -1)
    for pane in panes[here + 1 :] + panes[: here + 1]:
        if pane is window.forms and window.forms.focus_first():
            return
        for widget in (pane, *pane.findChildren(QWidget)):
            if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.isVisible() and widget.isEnabled():
                widget.setFocus(Qt.FocusReason.TabFocusReason)
                return
