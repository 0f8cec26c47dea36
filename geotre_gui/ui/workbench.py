"""The form with the docks around it."""

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

Area = Qt.DockWidgetArea
_HOMES = {
    "tree": Area.LeftDockWidgetArea,
    "map": Area.RightDockWidgetArea,
    "attitude": Area.RightDockWidgetArea,
    "findings": Area.BottomDockWidgetArea,
}


class Workbench(QMainWindow):
    """A main window inside the real one, so that the start page can take its place without disturbing the docks."""

    def __init__(self, centre: QWidget, remembered: QByteArray) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.docks: dict[str, QDockWidget] = {}
        self.arranged = False
        self._beside: dict[str, str | None] = {}
        self._remembered = remembered
        self._handles = False
        self._standing: set[str] = set()
        self._tidying = QTimer(self, singleShot=True, interval=0)
        self._tidying.timeout.connect(self._tidy_titles)
        self.setDocumentMode(True)
        self.setCentralWidget(centre)
        self.setDockOptions(self.DockOption.AllowTabbedDocks | self.DockOption.AllowNestedDocks)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)

    def add(self, name: str, title: str, widget: QWidget, beside: str | None) -> QDockWidget:
        dock = self.docks[name] = QDockWidget(title, self)
        dock.setObjectName(f"{name}_dock")
        dock.setWidget(widget)
        for moved in (dock.dockLocationChanged, dock.topLevelChanged, dock.visibilityChanged):
            moved.connect(self._moved)
        self._beside[name] = beside
        self._place(name)
        return dock

    def note_standing_panes(self) -> None:
        """Those that nobody has hidden by now belong to every layout."""
        hidden = Qt.WidgetAttribute.WA_WState_ExplicitShowHide
        self._standing = {
            name for name, dock in self.docks.items() if not (dock.isHidden() and dock.testAttribute(hidden))
        }

    def reset(self) -> None:
        """A pane that only some files call for stays away if it is not wanted now."""
        away = {name for name, dock in self.docks.items() if dock.isHidden() and name not in self._standing}
        for dock in self.docks.values():
            dock.show()  # A floating one that is hidden would float again once it is shown.
            dock.setFloating(False)
            self.removeDockWidget(dock)
        for name, dock in self.docks.items():
            dock.show()
            self._place(name)
            dock.setHidden(name in away)
        self._size_docks()

    def show_handles(self, wanted: bool) -> None:
        """A pane in a tab has no title bar, until the user wants one to drag it by."""
        self._handles = wanted
        self._tidy_titles()

    def bring_up(self, name: str) -> None:
        self.docks[name].show()
        self.docks[name].raise_()

    def make_room(self, name: str) -> None:
        """Brings up a dock below the form, with a third of the window's height or more."""
        dock = self.docks[name]
        dock.raise_()
        if not dock.isFloating() and dock.height() < (height := self.window().height() // 3):
            self.resizeDocks([dock], [height], Qt.Orientation.Vertical)

    def showEvent(self, event: QShowEvent) -> None:
        if not self.arranged:
            self.arranged = True
            self._tidy_titles()
            if self._remembered.isEmpty() or not self.restoreState(self._remembered):
                self._size_docks()

    def _moved(self) -> None:
        self._tidying.start()

    def _tidy_titles(self) -> None:
        for dock in self.docks.values():
            tabbed = not dock.isFloating() and any(not each.isHidden() for each in self.tabifiedDockWidgets(dock))
            blank = dock.titleBarWidget()
            if tabbed and not self._handles:
                if blank is None:
                    dock.setTitleBarWidget(QWidget(dock))
            elif blank:
                dock.setTitleBarWidget(None)  # type: ignore[arg-type]
                blank.deleteLater()

    def _place(self, name: str) -> None:
        dock, beside = self.docks[name], self._beside[name]
        self.addDockWidget(_HOMES.get(beside or name, Area.BottomDockWidgetArea), dock)
        if beside and not self.docks[beside].isFloating():  # Qt would take both out of the layout.
            self.tabifyDockWidget(self.docks[beside], dock)
            self.docks[beside].raise_()

    def _size_docks(self) -> None:
        width, height = self.window().width(), self.window().height()
        tree, chart, attitude, findings = (self.docks[name] for name in _HOMES)
        self.resizeDocks([tree, chart], [min(320, width * 18 // 100), width * 33 // 100], Qt.Orientation.Horizontal)
        heights = [height * share // 100 for share in (52, 36, 19)]
        self.resizeDocks([chart, attitude, findings], heights, Qt.Orientation.Vertical)
