"""The list of the current file's findings."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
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

from geotre_gui.contents import Finding
from geotre_gui.ui.listing import ROOT, Index
from geotre_gui.ui.session import Workspace
from geotre_gui.ui.theme import colours
from geotre_gui.ui.widgets import literal, severity_icon, tip

Role = Qt.ItemDataRole
_HEADINGS = ("Severity", "Field", "Message", "Clause", "Fix")
SEVERITY, PATH, MESSAGE, CLAUSE, FIX = range(5)
_WRAPPED_ROWS = 12
_CENTRED_LINES = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


def _texts(finding: Finding) -> tuple[str, ...]:
    return finding.severity, finding.path, finding.message, finding.clause, finding.fix.label if finding.fix else ""


class FindingsModel(QAbstractTableModel):
    findings: list[Finding] = []  # noqa: RUF012  # Replaced, never changed.

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.findings)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return _HEADINGS[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return _texts(self.findings[index.row()])[index.column()] if index.isValid() else None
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
        return QSize(0, option.fontMetrics.boundingRect(room, _CENTRED_LINES, index.data() or " ").height() + 8)


class FindingsView(QTableView):
    """A click or Return goes to the field; a click on the fix, or Ctrl+Return, applies it."""

    counted = Signal(int)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._model = workspace, FindingsModel(self)
        self._resume = 0
        """The row at which F8 goes on, once the finding that it was at has been mended."""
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
        workspace.changed.connect(self._refresh)
        workspace.surveyed.connect(self._refresh)

    def go_to(self, row: int) -> None:
        session, finding = self._workspace.session, self._model.findings[row]
        if session and finding.entry_id is not None:
            self._workspace.go_to(session, finding.entry_id, finding.address)

    def go_to_next(self) -> None:
        if self._model.findings:
            self.selectRow(max(self.currentIndex().row() + 1, self._resume) % len(self._model.findings))
            self._resume = 0
            self.go_to(self.currentIndex().row())

    def fix(self, row: int) -> None:
        if session := self._workspace.session:
            self._workspace.attempt(lambda: session.fix(self._model.findings[row]))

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
            (self.fix if event.modifiers() & Qt.KeyboardModifier.ControlModifier else self.go_to)(row)
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy(sorted(index.row() for index in self.selectionModel().selectedRows()))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._model.findings and (session := self._workspace.session):
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().valid if session.outcome else colours().muted))
                text = "✔ Nothing is wrong" if session.outcome else "Checking…"
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _clicked(self, index: QModelIndex) -> None:
        (self.fix if index.column() == FIX and index.data() else self.go_to)(index.row())

    def _refresh(self) -> None:
        session = self._workspace.session
        findings = session.findings if session else []
        if findings == self._model.findings:
            self._model.findings = findings  # Their fixes are for the newest contents.
            if not findings:
                self.viewport().update()
            return
        scrolled = self.verticalScrollBar().value()
        row = self.currentIndex().row()
        current = self._model.findings[row] if row >= 0 else None
        self._model.beginResetModel()
        self._model.findings = findings
        self._model.endResetModel()
        if current:
            same = (
                n for n, each in enumerate(findings) if (each.entry_id, each.path) == (current.entry_id, current.path)
            )
            self._resume = min(row, len(findings))
            if (still := next(same, None)) is not None:
                self._resume = 0
                self.selectRow(still)
        self._fit()
        self.verticalScrollBar().setValue(scrolled)
        self.counted.emit(len(findings))

    def _fit(self) -> None:
        texts = [_texts(finding) for finding in self._model.findings[:200]]
        for column, share, extra in ((SEVERITY, 0.2, 36), (PATH, 0.27, 14), (CLAUSE, 0.12, 14), (FIX, 0.19, 24)):
            words = {_HEADINGS[column], *(row[column] for row in texts)}
            widest = max(map(self.fontMetrics().horizontalAdvance, words)) + extra
            self.setColumnWidth(column, min(widest, int(self.width() * share)))
        self.setColumnHidden(FIX, not any(finding.fix for finding in self._model.findings))
        self._wrap()

    def _wrap(self) -> None:
        """Only the rows in sight get the height that their whole message needs."""
        first = max(0, self.rowAt(0))
        for row in range(first, min(first + _WRAPPED_ROWS, len(self._model.findings))):
            self.resizeRowToContents(row)
            if self.rowViewportPosition(row) > self.viewport().height():
                break
