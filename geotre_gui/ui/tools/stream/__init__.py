"""A stream of KLV packets: their table and plot, the timeline under the map, and edits of a range."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QVBoxLayout, QWidget

from geotre_gui.ui.widgets import Label, pack

if TYPE_CHECKING:
    from geotre_gui.ui.tools.stream.pane import PacketPane
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    StreamTools(window)


class StreamTools(QObject):
    """Shows its dock while the current file is a stream, and builds what is in it when the first one opens."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.pane: PacketPane | None = None
        holder, self._empty = QWidget(), Label("The packets of a KLV file or a video are listed here.", "muted")
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._column = QVBoxLayout(holder)
        pack(self._column, self._empty)
        self.dock = window.add_dock("packets", "Packets", holder, beside="findings")
        self.dock.hide()
        self._was_stream = False
        for text, run, name, keys in (
            ("Edit a ran&ge of packets…", lambda: self.pane and self.pane.edit_range(), "edit_range", ""),
            ("Pla&y or pause the flight", lambda: self.pane and self.pane.timeline.play.toggle(), "play", "Ctrl+Space"),
        ):
            menu = "View" if name == "play" else "Records"
            window.menus[menu].addSeparator()
            window.add_command(menu, text, run, keys=keys, enabled=self._is_stream, name=name)
        window.workspace.changed.connect(self._follow)

    def _is_stream(self) -> bool:
        return bool(self._window.session and self._window.session.contents.is_stream)

    def _follow(self) -> None:
        is_stream = self._is_stream()
        if is_stream and self.pane is None:
            from geotre_gui.ui.tools.stream.pane import PacketPane

            self.pane = PacketPane(self._window)
            self._column.addWidget(self.pane)
            self._window.pictures.add_under_map(self.pane.timeline)
        if self.pane:
            self.pane.setVisible(is_stream)
            self.pane.refresh()
        self._empty.setHidden(is_stream)
        if is_stream != self._was_stream or not self._window.workbench.arranged:
            self._was_stream = is_stream
            QTimer.singleShot(0, self, self._arrange)  # After the workbench has restored its docks.

    def _arrange(self) -> None:
        self.dock.setVisible(self._is_stream())
        if self.pane and (count := self.pane.table.packets.rowCount()):
            if count > 1:
                self._window.workbench.make_room("packets")
            else:  # The findings say more than a table of one row.
                self._window.workbench.docks["findings"].raise_()
