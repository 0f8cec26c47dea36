"""Dragging records in the tree: among their neighbours they move, and anywhere else they are copied."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QDrag, QDropEvent

from geotre_gui.contents import Entry
from geotre_gui.ui.commands.adding import MOVABLE, paste
from geotre_gui.ui.commands.clipboard import MIME_TYPE, Copied, as_mime, copied_records
from geotre_gui.ui.commands.records import chosen_entries
from geotre_gui.ui.session import Selection, Session

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_DRAGS = QEvent.Type.DragEnter, QEvent.Type.DragMove, QEvent.Type.Drop


def install(window: "MainWindow") -> None:
    RecordDrag(window)


class RecordDrag(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window.tree)
        self._window, self._tree = window, window.tree
        self._dragged: tuple[Session, list[Entry]] | None = None
        self._tree.setDragEnabled(True)
        self._tree.viewport().setAcceptDrops(True)
        self._tree.viewport().installEventFilter(self)
        self._tree.drag_started.connect(self._start)

    def drop(self, copied: Copied, target: Selection, dragged: tuple[Session, list[Entry]] | None) -> None:
        session, onto = target.session, target.entry_id
        if dragged and dragged[0] is session and onto is not None:
            first, neighbour = dragged[1][0], session.contents[onto]
            if neighbour.owner == first.owner and neighbour.record.layout.role == first.record.layout.role:
                if len(dragged[1]) == 1:
                    _move(session, first, neighbour)
                return
            if onto == first.owner:
                return
        self._window.workspace.select(target)
        paste(self._window, session, copied)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() not in _DRAGS or not isinstance(event, QDropEvent):
            return False
        if not event.mimeData().hasFormat(MIME_TYPE):  # Files are for the window.
            (self._window.dropEvent if event.type() == QEvent.Type.Drop else self._window.dragEnterEvent)(event)  # type: ignore[arg-type]
            return True
        node = getattr(self._tree.itemAt(event.position().toPoint()), "node", None)
        welcome = node is not None and not node.selection.session.contents.is_stream
        event.setAccepted(welcome or event.type() == QEvent.Type.DragEnter)
        if node and welcome and event.type() == QEvent.Type.Drop:
            self._window.workspace.attempt(partial(self._dropped, event, node.selection))
        return True

    def _dropped(self, event: QDropEvent, target: Selection) -> None:
        """A question may follow, and that has to wait until the drag has let go of the mouse."""
        work = partial(self.drop, copied_records(event.mimeData()), target, self._dragged)
        QTimer.singleShot(0, self, partial(self._window.workspace.attempt, work))

    def _start(self) -> None:
        session, entry = self._window.session, self._window.workspace.entry
        if session and entry and entry.record.layout.role in MOVABLE:
            entries = chosen_entries(self._window, session, entry)
            self._dragged, drag = (session, entries), QDrag(self._tree)
            drag.setMimeData(as_mime(session.contents, [each.record for each in entries]))
            drag.setPixmap(self._tree.viewport().grab(self._tree.visualRect(self._tree.currentIndex())))
            drag.exec(Qt.DropAction.CopyAction)
            self._dragged = None


def _move(session: Session, entry: Entry, onto: Entry) -> None:
    contents = session.contents
    distance = contents.order(onto.id) - contents.order(entry.id)
    for _ in range(abs(distance)):
        contents = contents.moved(entry.id, 1 if distance > 0 else -1)
    session.apply(f"Move {entry.tag}", contents)
