"""The list of the current file's findings."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QHeaderView,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionButton,
    QStyleOptionViewItem,
    QTableView,
)

from geotre_gui.contents import Contents, Finding
from geotre_gui.ui.listing import Index, Role, TableModel
from geotre_gui.ui.session import Session, Workspace
from geotre_gui.ui.theme import colours
from geotre_gui.ui.widgets import literal, paint_notice, severity_icon, tip

FIX_KEYS = "Ctrl+Return"
_HEADINGS = ("Severity", "Field", "Message", "Clause", "Fix")
SEVERITY, PATH, MESSAGE, CLAUSE, FIX = range(5)
_MEASURED_ROWS = 200
_PADDING = 4
_NARROW = 95
"""In widths of a digit."""
_CENTRED_LINES = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


def _texts(finding: Finding) -> tuple[str, ...]:
    return finding.severity, finding.path, finding.message, finding.clause, finding.fix.label if finding.fix else ""


def _row_of(finding: Finding, findings: Sequence[Finding]) -> int | None:
    """Its row after an edit, which may have changed the figures in its message."""
    if finding in findings:
        return findings.index(finding)
    alike = (row for row, each in enumerate(findings) if (each.path, each.severity) == (finding.path, finding.severity))
    return next(alike, None)


class FindingsModel(TableModel):
    headings: Sequence[str] = _HEADINGS
    findings: Sequence[Finding] = ()

    def length(self) -> int:
        return len(self.findings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        if role == Role.DisplayRole:
            return _texts(self.findings[index.row()])[index.column()]
        if role == Role.DecorationRole and index.column() == SEVERITY:
            return severity_icon(self.findings[index.row()].severity)
        if role == Role.ForegroundRole and index.column() == CLAUSE:
            return QColor(colours().muted)
        return tip(*_texts(self.findings[index.row()])[1:]) if role == Role.ToolTipRole else None


class _FixButton(QStyledItemDelegate):
    """Painted, since there may be thousands."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, option.palette.highlight())
        if label := index.data():
            button = QStyleOptionButton()
            spare = max(1, (option.rect.height() - self.sizeHint(option, index).height()) // 2)
            button.rect, button.palette = option.rect.adjusted(2, spare, -2, -spare), option.palette
            button.state = QStyle.StateFlag.State_Enabled | QStyle.StateFlag.State_Raised
            option.widget.style().drawControl(QStyle.ControlElement.CE_PushButton, button, painter, option.widget)
            painter.setPen(option.palette.buttonText().color())
            painter.drawText(button.rect.adjusted(4, 0, -4, 0), _CENTRED_LINES, label)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        """A long label takes several lines, since half of one would not say what the button does."""
        room = QRect(0, 0, option.widget.columnWidth(FIX) - 12, 0)  # type: ignore[attr-defined]
        return QSize(0, option.fontMetrics.boundingRect(room, _CENTRED_LINES, index.data() or " ").height() + 6)


class FindingsView(QTableView):
    """A click or Return goes to the field; a click on the fix applies it."""

    counted = Signal(int)
    _second_click = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._model = workspace, FindingsModel(self)
        self._session: Session | None = None
        self._gap = 0
        """With no row selected: where the finding that was selected stood, so that F8 goes on from there."""
        self.setObjectName("findings")
        self.setAccessibleName("Findings")
        self.setModel(self._model)
        self.setItemDelegateForColumn(FIX, _FixButton(self))
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setFrameShape(self.Shape.NoFrame)
        self.setIconSize(QSize(13, 13))
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSectionResizeMode(MESSAGE, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().setHighlightSections(False)
        self.clicked.connect(self._clicked)
        self.verticalScrollBar().valueChanged.connect(self._wrap)
        # A scroll bar that appears narrows the messages, and Qt tells of that before the column has its new width.
        self.horizontalHeader().sectionResized.connect(self._wrap, Qt.ConnectionType.QueuedConnection)
        workspace.changed.connect(self._refresh)
        workspace.surveyed.connect(self._refresh)

    @property
    def selected(self) -> Finding | None:
        row = self.currentIndex().row()
        return self._model.findings[row] if row >= 0 else None

    def go_to(self, row: int) -> None:
        finding = self._model.findings[row]
        self._show(finding, focus=True)
        self._workspace.said.emit(f"{FIX_KEYS}: {finding.fix.label}" if finding.fix else "")

    def step(self, by: int) -> None:
        """To the next finding (1) or the previous one (−1), round the ends."""
        if count := self._model.length():
            row = self.currentIndex().row()
            row = (row + by if row >= 0 else self._gap - (by < 0)) % count
            self.selectRow(row)
            self.go_to(row)

    def fix(self, row: int) -> None:
        session, finding = self._workspace.session, self._model.findings[row]
        if session:
            before = session.contents
            if self._workspace.fix(session, finding):
                self._show_change(session, before, finding)

    def fix_selected(self) -> None:
        if self.selected is None:
            self._workspace.said.emit("No finding is selected; F8 goes to the next")
        elif self.selected.fix is None:
            self._workspace.said.emit("This finding has no ready fix; F1 explains it")
        else:
            self.fix(self.currentIndex().row())

    def copy(self, rows: Iterable[int]) -> None:
        lines = ("\t".join(_texts(self._model.findings[row])[:FIX]) for row in rows)
        QGuiApplication.clipboard().setText("\n".join(lines))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        row, menu = self.currentIndex().row(), QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if row >= 0:
            menu.addAction("&Go to the field", lambda: self.go_to(row))
            if fix := self._model.findings[row].fix:
                menu.addAction(literal(fix.label), lambda: self.fix(row))
            menu.addAction("&Copy", lambda: self.copy([row]))
        menu.addAction("Copy &all", lambda: self.copy(range(len(self._model.findings))))
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row = self.currentIndex().row()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and row >= 0:
            self.go_to(row)
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy(sorted(index.row() for index in self.selectionModel().selectedRows()))
        else:
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click has acted, and by now another finding's fix may lie under the mouse."""
        self._second_click = True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        ignored, self._second_click = self._second_click, False
        if not ignored:
            super().mouseReleaseEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._model.findings and (session := self._workspace.session):
            if session.outcome:
                paint_notice(self.viewport(), "✔ Nothing is wrong", colours().valid)
            else:
                paint_notice(self.viewport(), "Checking…")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _show(self, finding: Finding, *, focus: bool) -> None:
        if self._session and finding.entry_id is not None:
            self._workspace.go_to(self._session, finding.entry_id, finding.address, focus=focus)

    def _show_change(self, session: Session, before: Contents, finding: Finding) -> None:
        """The record that a fix added, or else the field that it was about."""
        if added := next((entry for entry in session.contents.entries if entry.id not in before), None):
            self._workspace.go_to(session, added.id, None)
        else:
            self._show(finding, focus=False)

    def _clicked(self, index: QModelIndex) -> None:
        (self.fix if index.column() == FIX and index.data() else self.go_to)(index.row())

    def _refresh(self) -> None:
        session = self._workspace.session
        findings, same_file = session.findings if session else [], session is self._session
        self._session = session
        if same_file and list(map(_texts, findings)) == list(map(_texts, self._model.findings)):
            self._model.findings = findings  # Their fixes are for the newest contents.
            if not findings:
                self.viewport().update()
            return
        scrolled, row, selected = self.verticalScrollBar().value(), self.currentIndex().row(), self.selected
        self._model.beginResetModel()
        self._model.findings = findings
        self._model.endResetModel()
        if not same_file:
            scrolled = self._gap = 0
        elif selected:
            # Once the last error is mended, those before it come ahead of any note.
            self._gap = row if row < len(findings) and findings[row].severity == selected.severity else 0
            if (still := _row_of(selected, findings)) is not None:
                self.selectRow(still)
        self._fit()
        self.verticalScrollBar().setValue(scrolled)
        self.counted.emit(len(findings))

    def _fit(self) -> None:
        """A narrow list leaves the clause to the tool tip and F1, and the severity to its symbol."""
        texts = [_texts(finding) for finding in self._model.findings[:_MEASURED_ROWS]]
        narrow = self.width() < _NARROW * self.fontMetrics().horizontalAdvance("0")
        for column, share, extra in ((SEVERITY, 0.2, 36), (PATH, 0.27, 14), (CLAUSE, 0.12, 14), (FIX, 0.19, 24)):
            words = {_HEADINGS[column], *(row[column] for row in texts)}
            widest = max(map(self.fontMetrics().horizontalAdvance, words)) + extra
            self.setColumnWidth(column, min(widest, int(self.width() * share)))
        if narrow:
            self.setColumnWidth(SEVERITY, self.iconSize().width() + 10)
        self._model.headings = ("", *_HEADINGS[1:]) if narrow else _HEADINGS
        self.setColumnHidden(CLAUSE, narrow)
        self.setColumnHidden(FIX, not any(finding.fix for finding in self._model.findings))
        self._wrap()

    def _wrap(self) -> None:
        """Only the rows in sight get the height that their whole message needs."""
        for row in range(max(0, self.rowAt(0)), self._model.length()):
            self.setRowHeight(row, self.sizeHintForRow(row) + _PADDING)
            if self.rowViewportPosition(row) > self.viewport().height():
                break
