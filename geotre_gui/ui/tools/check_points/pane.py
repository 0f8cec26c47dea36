"""The check points' dock."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QToolButton, QVBoxLayout, QWidget

from geotre_gui.compare.check_points import COLUMNS, CheckPoints, as_csv
from geotre_gui.errors import FileError
from geotre_gui.files.atomic import atomic_write
from geotre_gui.files.decoding import decode_text
from geotre_gui.files.points import point_table
from geotre_gui.geometry.earth import Floats
from geotre_gui.ui.file_dialogs import choose_export, choose_input, suggested_path
from geotre_gui.ui.listing import Index, Listing
from geotre_gui.ui.session import Session
from geotre_gui.ui.tools.check_points.table import KeepsTyping, PointTable
from geotre_gui.ui.tools.check_points.work import Verdict, judge, whole_rows, with_points
from geotre_gui.ui.views.image.view import ImageView
from geotre_gui.ui.widgets import Label, pack, tip, tool_button

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

_NONE = np.empty((0, len(COLUMNS)))
_PIXEL, _PLACE = slice(0, 2), slice(2, 4)
_INVITATION = "Load or paste a table with row, col, lat, lon and perhaps height; or add points, by typing or by clicks."


class CheckPointsPane(QWidget):
    """Each image of each open file has its own points."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__()
        self._window, self._workspace, self._worker = window, window.workspace, window.new_worker()
        self._points: dict[Session, dict[int, Floats]] = {}
        self._judged: object = None
        self.rows = PointTable(self)
        self.table = Listing("Check points", self.rows)
        self.summary, self.causes = Label(wrap=True, bold=True), Label(tone="warning", wrap=True)
        self.hint = Label(tone="muted", wrap=True)
        self.buttons: dict[str, QToolButton] = {}
        self._assemble()
        self.rows.edited.connect(self._set)
        self.rows.refused.connect(self._workspace.refused)
        self._worker.done.connect(self._show)
        self._workspace.changed.connect(self._follow)
        self._workspace.surveyed.connect(self._follow)
        window.pictures.map.clicked.connect(partial(self._clicked, _PLACE))
        for view in window.findChildren(ImageView):
            view.clicked.connect(partial(self._clicked, _PIXEL))
        self._follow()

    def add_table(self, text: str, name: str) -> None:
        self._set(np.vstack([self.rows.points, CheckPoints.of(point_table(text, name, COLUMNS[:4])).table]))

    def _assemble(self) -> None:
        table, row, column = self.table, QHBoxLayout(), QVBoxLayout(self)
        table.setItemDelegate(KeepsTyping(table))
        table.setEditTriggers(
            table.EditTrigger.DoubleClicked | table.EditTrigger.EditKeyPressed | table.EditTrigger.AnyKeyPressed
        )
        table.setSelectionMode(table.SelectionMode.ExtendedSelection)
        table.setSelectionBehavior(table.SelectionBehavior.SelectItems)
        table.verticalHeader().show()
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        table.activated.connect(self._edit)
        pack(row, gap=0)
        commands: list[tuple[str, str, Callable[[], object], str]] = [
            ("import", "Load…", self._load, ""),
            ("paste", "Paste", lambda: self.add_table(QGuiApplication.clipboard().text(), "The clipboard"), "Ctrl+V"),
            ("add", "Add", self._add, "Ins"),
            ("find", "Pick by clicks", self._pick, ""),
            ("remove", "Remove", self._remove, "Del"),
            ("save", "Save…", self._save, ""),
        ]
        for name, text, run, keys in commands:
            self.buttons[name] = button = tool_button(name, text, partial(self._workspace.attempt, run), with_text=True)
            row.addWidget(button)
            if keys:
                button.setToolTip(tip(f"{text} ({keys})"))
                # PySide ignores a context that is given along with a slot.
                QShortcut(QKeySequence(keys), table, button.click).setContext(Qt.ShortcutContext.WidgetShortcut)
        self.buttons["find"].setCheckable(True)
        row.addStretch(1)
        pack(column, gap=2)
        column.addLayout(row)
        for label in (self.hint, self.summary, self.causes):
            label.setContentsMargins(8, 0, 8, 0)
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            column.addWidget(label)
        column.addWidget(table, 1)

    def _edit(self, index: Index) -> None:
        if self.rows.flags(index) & Qt.ItemFlag.ItemIsEditable:
            self.table.edit(index)

    def _image_number(self, session: Session) -> int:
        return session.outcome.image.number if session.outcome and session.outcome.image else session.focus.image or 1

    def _set(self, points: Floats) -> None:
        if session := self._workspace.session:
            if session not in self._points:
                self._points[session] = {}
                session.subject_source = partial(with_points, session.subject_source, self._points[session])
            self._points[session][self._image_number(session)] = points
            self._follow()
            session.survey_again()

    def _follow(self) -> None:
        self._points = {session: each for session, each in self._points.items() if session in self._workspace.sessions}
        session = self._workspace.session
        points = self._points.get(session, {}).get(self._image_number(session), _NONE) if session else _NONE
        outcome = session.outcome if session else None
        if points is not self.rows.points:
            self.rows.put(points)
        for name in ("remove", "save"):
            self.buttons[name].setEnabled(bool(len(points)))
        self._prompt()
        if outcome and outcome.image and outcome.model and whole_rows(points).any():
            if (judged := (id(points), outcome)) != self._judged:
                self._judged = judged
                self._worker.ask(partial(judge, points, outcome.survey, outcome.image, outcome.model))
        else:
            self._judged = None
            self.rows.put(points)
            self.summary.say(outcome.problem if outcome else "")
            self.causes.say("")

    def _show(self, verdict: Verdict) -> None:
        if verdict.points is self.rows.points and self._judged:
            self.rows.put_results(verdict.results)
            self.summary.say(verdict.summary)
            self.causes.say(verdict.causes, "warning" if verdict.causes.startswith("Likely") else "muted")

    def _prompt(self) -> None:
        points, row = self.rows.points, self._unfinished()
        if not self.buttons["find"].isChecked():
            self.hint.say(_INVITATION * (not len(points)))
        elif row is None or np.isnan(points[row, :4]).all():
            self.hint.say("Click a feature in the image and its true place on the map, in either order.")
        elif np.isnan(points[row, _PLACE]).any():
            self.hint.say(f"Now click the true place of point {row + 1} on the map, or type it.")
        else:
            self.hint.say(f"Now click point {row + 1} in the image, or type its row and column.")

    def _unfinished(self) -> int | None:
        return next(iter(np.flatnonzero(~whole_rows(self.rows.points))[::-1].tolist()), None)

    def _pick(self) -> None:
        self._prompt()
        for name in ("map", "image") if self.buttons["find"].isChecked() else ():
            self._window.workbench.bring_up(name)

    def _clicked(self, half: slice, first: float, second: float) -> None:
        """A second click for the same half of an unfinished point moves it."""
        if self.buttons["find"].isChecked() and self.isVisible():
            row = self._unfinished()
            points = self._with_blank() if row is None else self.rows.points.copy()
            points[-1 if row is None else row, half] = first, second
            self._set(points)
            self.table.scrollTo(self.rows.index(len(points) - 1 if row is None else row, 0))

    def _with_blank(self) -> Floats:
        return np.vstack([self.rows.points, np.full(len(COLUMNS), np.nan)])

    def _add(self) -> None:
        self._set(self._with_blank())
        self.table.setFocus()
        self.table.setCurrentIndex(self.rows.index(len(self.rows.points) - 1, 0))
        self.table.edit(self.table.currentIndex())

    def _remove(self) -> None:
        rows = sorted({index.row() for index in self.table.selectedIndexes()})
        if not rows:
            self._workspace.said.emit("Select the points to remove; Ctrl+A selects all")
        self._set(np.delete(self.rows.points, rows, axis=0))

    def _load(self) -> None:
        if path := choose_input(self, self._workspace, "Load check points", {"Tables": (".csv", ".tsv", ".txt")}):
            try:
                data = path.read_bytes()
            except OSError as error:
                raise FileError(f"Cannot read {path}: {error.strerror}") from None
            self.add_table(decode_text(data), path.name)

    def _save(self) -> None:
        if session := self._workspace.session:
            suggestion = suggested_path(self._workspace, session, ".points.csv")
            if path := choose_export(self, self._workspace, "Save check points", suggestion, {"Table": (".csv",)}):
                whole = whole_rows(self.rows.points)
                table = np.column_stack([self.rows.points, self.rows.results[:, len(COLUMNS) :]])[whole]
                with atomic_write(path) as stream:
                    stream.write(as_csv(table, session.contents.marking).encode())
                unfinished = f", without {(~whole).sum()} unfinished" * (not whole.all())
                self._workspace.said.emit(f"Wrote {path}{unfinished}")
