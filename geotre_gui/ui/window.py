"""The main window. It only puts the parts together."""

import os
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QHBoxLayout,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from geotre_gui.assets import asset_path
from geotre_gui.contents.paths import locate
from geotre_gui.errors import FieldError, FileError
from geotre_gui.ui import tools
from geotre_gui.ui.commands import about, dragging, edit, file, records, saving, view
from geotre_gui.ui.forms.pane import FormPane
from geotre_gui.ui.panes.bytes import BytesView
from geotre_gui.ui.panes.findings import FindingsView
from geotre_gui.ui.panes.pictures import Pictures
from geotre_gui.ui.panes.start_page import StartPage
from geotre_gui.ui.panes.status import Banner, StatusBar
from geotre_gui.ui.panes.tree import RecordTree
from geotre_gui.ui.preferences import Preferences
from geotre_gui.ui.progress import with_progress
from geotre_gui.ui.session import Session, Workspace
from geotre_gui.ui.session.worker import Worker
from geotre_gui.ui.widgets import MessageBar, icon, pack
from geotre_gui.ui.workbench import Workbench

_MENUS = ("File", "Edit", "Records", "View", "Tools", "Help")


class MainWindow(QMainWindow):
    """Scripts are promised `reveal`, `is_idle` and `save_as`. ui/tools/__init__.py lists what additions may use."""

    shown: ClassVar[list["MainWindow"]] = []
    """Keeps each open window alive."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        workspace = self.workspace = Workspace(preferences, partial(with_progress, self), self)
        self.forms, self.tree, self.start_page = FormPane(workspace), RecordTree(workspace), StartPage(workspace)
        self.findings, self.bytes = FindingsView(workspace), BytesView(workspace)
        self.pictures, self.status = Pictures(workspace, self), StatusBar(workspace)
        self.banner, self.message_bar = Banner(workspace), MessageBar("message", "error")
        self.workbench = Workbench(self.forms, preferences.saved_state("docks"))
        self.menus = {name: self.menuBar().addMenu(f"&{name}") for name in _MENUS}
        self.tool_bar = self.addToolBar("Tools")
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        self._workers: list[Worker] = []
        self._assemble()
        self._install_commands()
        workspace.changed.connect(self._refresh)
        workspace.surveyed.connect(self._enable_commands)
        workspace.refused.connect(self.message_bar.put)
        self.findings.counted.connect(self._count_findings)
        self.status.verdict_clicked.connect(lambda: self.workbench.bring_up("findings"))
        self.pictures.map.cursor_moved.connect(self.status.show_position)
        self.pictures.map.cursor_left.connect(self.status.position.clear)
        if not self.restoreGeometry(preferences.saved_state("geometry")):
            room = self.screen().availableSize() - QSize(0, 28)
            self.resize(
                QSize(1366, 740) if QApplication.platformName() == "offscreen" else room.boundedTo(QSize(1600, 960))
            )
            if self.size() == room:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self._refresh()

    def reveal(self, path: str) -> QWidget:
        """Shows a field and returns its focused editor. It is sought in the current file, then in the others."""
        failures = []
        for session in sorted(self.workspace.sessions, key=lambda each: each is not self.session):
            try:
                entry, address = locate(session.contents, path)
            except FieldError as error:
                failures.append(error)
                continue
            self.activateWindow()
            QApplication.processEvents()  # Only an active window has a focused editor.
            self.workspace.go_to(session, entry.id, address)
            if address is None:
                self.tree.setFocus()
                return self.tree
            if self.forms.revealed is None:
                entry.record.find(address)
                raise FieldError(f"{path} has no editor")
            return self.forms.revealed
        raise failures[0] if failures else FieldError("No file is open")

    def is_idle(self) -> bool:
        """Whether findings and pictures have caught up with the edits."""
        return all(session.idle for session in self.workspace.sessions) and all(each.idle for each in self._workers)

    def save_as(self, path: str | os.PathLike[str]) -> None:
        """Saves the current file, errors and all, without a dialog. Raises FileError."""
        if self.session is None:
            raise FileError("No file is open")
        saving.write_file(self, self.session, Path(path), asked=False)

    @property
    def session(self) -> Session | None:
        return self.workspace.session

    def add_command(
        self,
        menu: str,
        text: str,
        run: Callable[[], object],
        *,
        keys: str | QKeySequence.StandardKey = "",
        enabled: Callable[[], object] | None = None,
        name: str = "",
        tool: bool = False,
        after: str = "",
    ) -> QAction:
        """`name` is the object name, and picks the icon if there is one. With `tool` it is on the tool bar too.

        It comes last in its menu, or `after` the command of that name.
        """
        action = QAction(text, self)
        action.setObjectName(name)
        action.setShortcut(QKeySequence(keys))
        if asset_path("icons", f"{name}.svg").exists():
            action.setIcon(icon(name))
        action.triggered.connect(lambda: self._run(run))
        actions = self.menus[menu].actions()
        following = [later for earlier, later in pairwise(actions) if after and earlier.objectName() == after]
        if following:
            self.menus[menu].insertAction(following[0], action)
        else:
            self.menus[menu].addAction(action)
        self.menus[menu].menuAction().setVisible(True)
        if tool:
            self.tool_bar.addAction(action)
        if enabled:
            self._conditions.append((action, enabled))
        return action

    def add_file_command(self, menu: str, text: str, run: Callable[[Session], object], **more: Any) -> QAction:
        """A command on the current file."""
        return self.add_command(
            menu, text, lambda: self.session and run(self.session), enabled=lambda: self.session, **more
        )

    def add_menu_button(self, menu: QMenu, text: str, name: str, enabled: Callable[[], object] | None = None) -> None:
        """A button on the tool bar that drops a menu down."""
        action = self.tool_bar.addAction(icon(name), f"{text} ▾")
        button = self.tool_bar.widgetForAction(action)
        button.setAccessibleName(text)
        action.setToolTip(text)
        action.triggered.connect(lambda: menu.popup(button.mapToGlobal(button.rect().bottomLeft())))
        if enabled:
            self._conditions.append((action, enabled))

    def fill_on_demand(self, menu: QMenu, fill: Callable[[QMenu], object]) -> None:
        menu.setToolTipsVisible(True)

        def refill() -> None:
            menu.clear()
            fill(menu)

        menu.aboutToShow.connect(refill)

    def add_dock(self, name: str, title: str, widget: QWidget, beside: str | None = None) -> QDockWidget:
        dock = self.workbench.add(name, title, widget, beside)
        self.menus["Panes"].addAction(dock.toggleViewAction())
        return dock

    def show_below(self, name: str, title: str, pane: QWidget) -> None:
        """Brings a pane to the front beside the findings. The first time, it is added, with room for some rows."""
        is_new = name not in self.workbench.docks
        if is_new:
            self.add_dock(name, title, pane, beside="findings")
        self.workbench.bring_up(name)
        # A tab that was not laid out yet can be neither raised nor sized.
        settle = self.workbench.make_room if is_new else self.workbench.bring_up
        QTimer.singleShot(0, self, partial(settle, name))

    def new_worker(self) -> Worker:
        self._workers.append(Worker(self))
        return self._workers[-1]

    def close_all(self) -> None:
        for window in list(self.shown):
            window.close()

    def showEvent(self, event: QShowEvent) -> None:
        if self not in self.shown:
            self.shown.append(self)

    def closeEvent(self, event: QCloseEvent) -> None:
        """The question about unsaved work does not block: the window closes again once it is answered."""
        if unsaved := next((session for session in self.workspace.sessions if session.modified), None):
            event.ignore()
            saving.close_session(self, unsaved, then=lambda: QTimer.singleShot(0, self, self.close))
            return
        self.workspace.preferences.set("geometry", self.saveGeometry())
        if self.workbench.arranged:
            self.workspace.preferences.set("docks", self.workbench.saveState())
        for session in self.workspace.sessions:
            session.close()
        for worker in self._workers:
            worker.stop()
        if self in self.shown:
            self.shown.remove(self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)  # After a move, the file manager would delete the file.
        event.accept()
        self.workspace.open_files([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def _assemble(self) -> None:
        self._stack, centre = QStackedWidget(), QWidget()
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(self.workbench)
        column = QVBoxLayout(centre)
        pack(column, self.banner, self.message_bar, self._stack, gap=0)
        column.setStretch(2, 1)
        self.setCentralWidget(centre)
        self.setStatusBar(self.status)
        self.setWindowIcon(icon("geotre"))
        self.setAcceptDrops(True)
        self.tool_bar.setMovable(False)
        self.tool_bar.setIconSize(QSize(16, 16))
        self.tool_bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.tool_bar.toggleViewAction().setVisible(False)

    def _install_commands(self) -> None:
        self.menus["Tools"].menuAction().setVisible(False)
        self.menus["Records"].setToolTipsVisible(True)
        for commands in (file, edit, view, records, dragging, about):
            commands.install(self)
        self.add_dock("tree", "Files", self.tree)
        self.add_dock("map", "Map", self.pictures.map_pane)
        self.add_dock("attitude", "Attitude", self.pictures.attitude)
        self.add_dock("findings", "Findings", self.findings)
        self.add_dock("bytes", "Bytes", self.bytes, beside="findings")
        self.add_menu_button(self.menus["Export"], "Export", "export", lambda: self.session)
        self.tool_bar.addActions(self.findChildren(QAction, "earth"))
        tools.install_all(self)
        self.workbench.note_standing_panes()
        corner = QWidget()
        corner.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        row = QHBoxLayout(corner)
        pack(row)
        row.addStretch()
        row.addWidget(self.forms.search, 1)
        self._conditions.append((self.tool_bar.addWidget(corner), lambda: self.session))

    def _run(self, command: Callable[[], object]) -> None:
        self.message_bar.hide()
        self.workspace.attempt(command)

    def _refresh(self) -> None:
        session = self.session
        if self._stack.currentWidget() is not (shown := self.workbench if session else self.start_page):
            self._stack.setCurrentWidget(shown)
            (self.tree if session else self.start_page).setFocus()
        self.setWindowTitle(f"{session.name.replace('[*]', '[*][*]')}[*] – GeoTRE" if session else "GeoTRE[*]")
        self.setWindowModified(bool(session and session.modified))
        self._enable_commands()

    def _count_findings(self, count: int) -> None:
        self.workbench.docks["findings"].setWindowTitle(f"Findings ({count:,})" if count else "Findings")

    def _enable_commands(self) -> None:
        for action, enabled in self._conditions:
            action.setEnabled(bool(enabled()))
