"""The tree of files, segments, records and their pages."""

from PySide6.QtCore import QEvent, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from geotre_gui.contents import Contents
from geotre_gui.ui.listing import Index
from geotre_gui.ui.panes.nodes import Branch, Node, entry_nodes, file_node
from geotre_gui.ui.session import Selection, Workspace
from geotre_gui.ui.theme import SEVERITY_SYMBOLS, colours
from geotre_gui.ui.widgets import tip
from geotre_gui.wording import counted


class Item(QTreeWidgetItem):
    node: Node
    shown: object = None


class _Delegate(QStyledItemDelegate):
    """A title, a quiet detail where there is room, and a badge at the right."""

    def __init__(self, tree: "RecordTree") -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(40, self._tree.fontMetrics().height() + 6)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        item, look = self._tree.itemFromIndex(index), colours()
        if not isinstance(item, Item):
            return
        node, selected = item.node, bool(option.state & QStyle.StateFlag.State_Selected)
        room, font = QRect(option.rect).adjusted(3, 0, -5, 0), self._tree.font()
        painter.save()
        if selected:
            painter.fillRect(option.rect, QColor(look.accent))

        def write(text: str, colour: str, right: bool = False) -> None:
            painter.setPen(QColor(look.on_accent if selected else colour))
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room.width())
            side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
            painter.drawText(room, side | Qt.AlignmentFlag.AlignVCenter, text)
            used = painter.fontMetrics().horizontalAdvance(text) + 6
            room.adjust(0 if right else used, 0, -used if right else 0, 0)

        painter.setFont(font)
        if badge := node.badge:
            write(f"{SEVERITY_SYMBOLS[badge[0]]}{badge[1]}", look.severity(badge[0]), right=True)
        font.setBold(not index.parent().isValid())
        painter.setFont(font)
        write(node.title, look.muted if node.is_off else look.text)
        font.setPointSizeF(font.pointSizeF() * 0.85)
        font.setItalic(node.is_off)
        painter.setFont(font)
        if painter.fontMetrics().horizontalAdvance(node.detail[:6]) <= room.width():
            write(node.detail, look.muted)
        painter.restore()


class RecordTree(QTreeWidget):
    drag_started = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.branches: list[Branch] = [entry_nodes]
        """Each gives some of the nodes under a file."""
        self._followed: Selection | None = None
        self._updating = False
        self._contents: Contents | None = None
        self._opened: tuple[object, Item] | None = None
        """The record that was opened to show a page, and not by the user."""
        self.setObjectName("tree")
        self.setAccessibleName("Files and records")
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setIndentation(13)
        self.setFrameShape(self.Shape.NoFrame)
        self.setItemDelegate(_Delegate(self))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.itemExpanded.connect(self._fill)
        self.currentItemChanged.connect(self._chosen)
        workspace.changed.connect(self._changed)
        workspace.surveyed.connect(self.refresh)

    def _changed(self) -> None:
        """An edit that leaves the same records is shown along with its findings, which soon follow."""
        session, before = self._workspace.session, self._contents
        edited = session and before and session.contents is not before and self._workspace.selection == self._followed
        if not (edited and session and before and _ids(session.contents) == _ids(before) and not before.is_stream):
            self.refresh()

    def refresh(self) -> None:
        self._contents = self._workspace.session.contents if self._workspace.session else None
        self._updating = True
        try:
            nodes = [file_node(session, self.branches) for session in self._workspace.sessions]
            self._show(self.invisibleRootItem(), nodes)
            self._follow()
        finally:
            self._updating = False

    def startDrag(self, supportedActions: Qt.DropAction) -> None:
        self.drag_started.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if item := self.currentItem():
            self.scrollToItem(item)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:  # Copy is for the record, not for its title.
            return False
        return super().event(event)

    def _show(self, parent: QTreeWidgetItem, nodes: list[Node]) -> None:
        """Keeps the items that are still there, and with them what is open and selected."""
        wanted = {node.key for node in nodes}
        items = {}
        for item in _children(parent):
            if item.node.key in wanted:
                items[item.node.key] = item
            else:
                parent.removeChild(item)
                self._opened = None
        for place, node in enumerate(nodes):
            new = node.key not in items
            item = Item() if new else items.pop(node.key)
            if not new and item.node is node and parent.child(place) is item:
                continue
            item.node = node
            if new or parent.child(place) is not item:
                if not new:
                    parent.removeChild(item)
                parent.insertChild(place, item)
            self._describe(item)
            if new and node.starts_open:
                item.setExpanded(True)
            elif item.isExpanded() or not node.children:
                self._fill(item)

    def _describe(self, item: Item) -> None:
        node, badge = item.node, item.node.badge
        shown = node.title, node.detail, node.about, badge, bool(node.children)
        if shown != item.shown:
            item.shown, found = shown, counted(badge[1], badge[0]) if badge else ""
            item.setText(0, node.title)
            item.setToolTip(0, tip(f"{node.title}  {node.detail}", *node.about.splitlines(), found))
            item.setData(
                0, Qt.ItemDataRole.AccessibleTextRole, ", ".join(filter(None, [node.title, node.detail, found]))
            )
            policies = QTreeWidgetItem.ChildIndicatorPolicy
            item.setChildIndicatorPolicy(policies.ShowIndicator if node.children else policies.DontShowIndicator)

    def _fill(self, item: Item) -> None:
        updating, self._updating = self._updating, True
        try:
            self._show(item, item.node.children() if item.node.children else [])
        finally:
            self._updating = updating

    def _follow(self) -> None:
        """Opens the way to what is selected, unless the user has closed it since."""
        chosen, current = self._workspace.selection, self.currentItem()
        there = isinstance(current, Item) and current.node.selection == chosen
        if chosen is None or (there and chosen == self._followed) or (there and self.hasFocus()):
            self._followed = chosen
            return
        self._followed = chosen
        item = next(item for item in _children(self.invisibleRootItem()) if item.node.key is chosen.session)
        if (opened := self._opened) and opened[0] != (chosen.session, chosen.entry_id):
            opened[1].setExpanded(False)  # Or a walk through the findings would leave every record open.
            self._opened = None
        while item.node.children:
            if not (item.isExpanded() or item.node.is_heading or item.node.starts_open):
                self._opened = (chosen.session, chosen.entry_id), item
            item.setExpanded(True)
            below = (c for c in _children(item) if c.node.selection == chosen or chosen.entry_id in c.node.holds)
            if (deeper := next(below, None)) is None:
                break
            item = deeper
        self.setCurrentItem(item)

    def _chosen(self, item: QTreeWidgetItem | None) -> None:
        if isinstance(item, Item) and not self._updating:
            self._followed = item.node.selection
            self._workspace.select(item.node.selection)


def _ids(contents: Contents) -> list[int]:
    return [entry.id for entry in contents.entries]


def _children(parent: QTreeWidgetItem) -> list[Item]:
    return [item for place in range(parent.childCount()) if isinstance(item := parent.child(place), Item)]
