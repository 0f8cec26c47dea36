"""Two files or records side by side. It stays open, and follows the edits."""

from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from PySide6.QtCore import QModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QGuiApplication, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from geotre_gui.compare import words
from geotre_gui.compare.fields import Difference
from geotre_gui.contents.marking import combined
from geotre_gui.contents.paths import locate, path_of
from geotre_gui.ui.file_dialogs import READABLE, choose_input
from geotre_gui.ui.listing import Listing
from geotre_gui.ui.session import Session, Workspace
from geotre_gui.ui.theme import flagged
from geotre_gui.ui.tools.compare.sides import Comparison, Side, compare
from geotre_gui.ui.views import MapView
from geotre_gui.ui.widgets import Label, pack, tip

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_MOST_RECORDS = 300
_MOST_ROWS = 5000


class SideChooser(QWidget):
    """An open file, and all of it or one record."""

    chosen = Signal()

    def __init__(self, workspace: Workspace, title: str) -> None:
        super().__init__()
        self._workspace = workspace
        self._sessions: list[Session] = []
        self.file, self.record = QComboBox(), QComboBox(maxVisibleItems=20)
        label = Label(f"&{title}")
        label.setBuddy(self.file)
        pack(row := QHBoxLayout(self), label)
        for box, what, share in ((self.file, "file", 3), (self.record, "record", 2)):
            box.setAccessibleName(f"{title} {what}")
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            row.addWidget(box, share)
        self.file.currentIndexChanged.connect(lambda: self.fill(self.session))
        self.file.currentIndexChanged.connect(self.chosen)
        self.record.currentIndexChanged.connect(self.chosen)

    @property
    def session(self) -> Session:
        return self._sessions[self.file.currentIndex()]

    @property
    def side(self) -> Side:
        session, entry_id = self.session, self.record.currentData()
        return Side(session.name, session.document.survey, session.contents[entry_id] if entry_id else None)

    def fill(self, session: Session, entry_id: int | None = None) -> None:
        """A file that has been closed gives way to the last one, and a record that is gone to its whole file."""
        self._sessions = list(self._workspace.sessions)
        session = session if session in self._sessions else self._sessions[-1]
        contents = session.contents
        entries = {entry.id: entry for entry in islice(contents.every_entry(), _MOST_RECORDS)}
        selected = self._workspace.entry if session is self._workspace.session else None
        entries |= {n: contents[n] for n in (entry_id, selected and selected.id) if n and n in contents}
        with QSignalBlocker(self.file), QSignalBlocker(self.record):
            self.file.clear()
            self.file.addItems([each.name for each in self._sessions])
            self.file.setCurrentIndex(self._sessions.index(session))
            self.record.clear()
            self.record.addItem("Whole file", 0)
            for entry in entries.values():
                self.record.addItem(path_of(contents, entry), entry.id)
            self.record.setCurrentIndex(max(self.record.findData(entry_id or 0), 0))


class CompareDialog(QDialog):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._workspace, self._worker = window.workspace, window.new_worker()
        self._asked: object = None
        self._differences: list[Difference] = []
        self.first, self.second = SideChooser(self._workspace, "First"), SideChooser(self._workspace, "Second")
        self.marking, self.summary = Label(wrap=True, bold=True), Label(wrap=True, bold=True)
        self.rows = QStandardItemModel(self)
        self.rows.setHorizontalHeaderLabels(["Field", "First", "Second", "Change"])
        self.table = Listing("Differences", self.rows)
        self.map = MapView.without_controls("compare_map", "Both footprints")
        self.ground = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.ground.setAccessibleName("Distance on the ground")
        self.setWindowTitle("Compare")
        self.setObjectName("compare_dialog")
        self._assemble()
        self.resize(window.size() * 0.8)
        for chooser in (self.first, self.second):
            chooser.chosen.connect(self._ask)
        self.table.activated.connect(self._go_to)
        self._worker.done.connect(self._show)
        self._workspace.changed.connect(self._follow)
        self._workspace.surveyed.connect(self._follow)

    def begin(self) -> None:
        """The current file against the one that was opened last; with one file open, its own models."""
        current, sessions = self._workspace.session, self._workspace.sessions
        if current:
            pair = sorted([*[each for each in sessions if each is not current][-1:], current], key=sessions.index)
            self.first.fill(pair[0])
            self.second.fill(pair[-1])
            self._ask()
            self.show()
            self.activateWindow()

    def text(self) -> str:
        """All that is shown, for the clipboard."""
        names = f"Field\t{self.first.session.name}\t{self.second.session.name}\tChange"
        rows = ["\t".join(_cells(difference)) for difference in self._differences]
        lines = [self.marking.text(), *[names] * bool(rows), *rows, self.summary.text(), self.ground.toPlainText()]
        return "\n".join(filter(None, lines))

    def _assemble(self) -> None:
        opener = QPushButton("&Open another…", autoDefault=False)
        opener.clicked.connect(self._open)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        copier = buttons.addButton("Co&py as text", QDialogButtonBox.ButtonRole.ActionRole)
        copier.clicked.connect(lambda: QGuiApplication.clipboard().setText(self.text()))
        buttons.rejected.connect(self.reject)
        for button in buttons.findChildren(QPushButton):
            button.setAutoDefault(False)
        self.marking.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.ground.setMaximumHeight(self.fontMetrics().lineSpacing() * 8)
        left, right, halves = QWidget(), QWidget(), QSplitter(childrenCollapsible=False)
        pack(QVBoxLayout(left), self.summary, self.table)
        pack(QVBoxLayout(right), self.ground, self.map)
        halves.addWidget(left)
        halves.addWidget(right)
        halves.setSizes([560, 440])
        column, top = QVBoxLayout(self), QHBoxLayout()
        column.addWidget(self.marking)
        column.addLayout(top)
        pack(top, self.first, self.second, opener, gap=16)
        column.addWidget(halves, 1)
        column.addWidget(buttons)

    def _open(self) -> None:
        if path := choose_input(self, self._workspace, "Compare with", READABLE):
            before = self._workspace.session
            self._workspace.open_files([path])
            if (session := self._workspace.session) and session is not before:
                self.second.fill(session)
                self._ask()

    def _follow(self) -> None:
        if not self._workspace.sessions:
            self.hide()
        elif self.isVisible():
            for chooser in (self.first, self.second):
                chooser.fill(chooser.session, chooser.record.currentData())
            self._ask()

    def _ask(self) -> None:
        sides = self.first.side, self.second.side
        asked = [(side.name, side.survey, side.entry and side.entry.id) for side in sides]
        if asked != self._asked:
            self._asked = asked
            self.marking.say(combined(side.survey.contents.marking for side in sides))
            self._worker.ask(partial(compare, *sides))

    def _show(self, found: Comparison) -> None:
        self._differences = sorted(found.differences, key=lambda difference: difference.kind == "spelling")
        more = f" The first {_MOST_ROWS:,} are shown; a copy has all." * (len(self._differences) > _MOST_ROWS)
        self.summary.say(found.no_fields or words.of_differences(found.differences) + more)
        self.rows.setRowCount(0)
        for difference in self._differences[:_MOST_ROWS]:
            items = [QStandardItem(text) for text in _cells(difference)]
            for item in items:
                item.setToolTip(tip(difference.label, item.text()))
            self.rows.appendRow(items)
        self.table.fit_columns()
        lines = [
            flagged("valid" if each.agrees else "warning", f"{each.first} against {each.second}: ")
            + words.of_distance(each)
            for each in found.distances
        ]
        self.ground.setPlainText("\n".join(lines) or found.no_ground)
        if found.scene.figures:
            self.map.set_scene(found.scene)
        else:
            self.map.clear("There is nothing to draw")

    def _go_to(self, index: QModelIndex) -> None:
        difference = self._differences[index.row()]
        chooser = self.second if difference.kind == "second only" else self.first
        session, path = chooser.session, difference.path
        if entry := chooser.side.entry:  # The path is the first side's.
            path = path_of(session.contents, entry) + "".join(path.partition(".")[1:])

        def go() -> None:
            entry, address = locate(session.contents, path)
            self._workspace.go_to(session, entry.id, address)

        self._workspace.attempt(go)


def _cells(difference: Difference) -> list[str]:
    sides = ("–" if text is None else text or "(unspecified)" for text in (difference.first, difference.second))
    return [difference.path, *sides, difference.remark]
