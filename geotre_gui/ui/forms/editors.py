"""The widgets that values are typed into, in a form's rows and in a table's cells alike."""

from PySide6.QtCore import QDate, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QComboBox, QLineEdit, QMenu, QWidget, QWidgetAction

from geotre_gui.schema import Cell, Date, Field, Flag
from geotre_gui.schema.kinds import parse_date
from geotre_gui.ui.forms import wording
from geotre_gui.ui.forms.form import Form
from geotre_gui.ui.session import Target
from geotre_gui.ui.session.pages import is_on
from geotre_gui.ui.widgets import icon

_LONGEST_TEXT = 200_000
_LIKE_A_LABEL = "QLineEdit { background: transparent; border: none; padding: 2px }"
_PASSING = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)


class Editor(QObject):
    """Ties a widget to a target. Every change goes to the session at once; nothing comes back while it is typed in."""

    became = Signal(str)
    """After each key: what the text was stored as, or nothing if that goes without saying."""
    one_step = True
    in_table = False

    def __init__(self, form: Form, target: Target, widget: QWidget) -> None:
        super().__init__(widget)
        self.form, self.target, self.widget = form, target, widget
        self._showing = False
        widget.setAccessibleName(target.label)
        widget.installEventFilter(self)

    @property
    def cell(self) -> Cell | None:
        return self.form.cell(self.target.address) if self.target.address else None

    def refresh(self) -> None:
        if (cell := self.cell) and not self.form.session.is_typing(self.target):
            self._showing = True
            try:
                self._show(cell, self.form.draft(self.target.place))
            finally:
                self._showing = False

    def finish(self) -> None:
        self.form.session.finish_typing(self.target)
        self.refresh()

    def _show(self, cell: Cell, draft: str | None) -> None:
        raise NotImplementedError

    def _send(self, text: str) -> None:
        if not self._showing and self.target.entry_id in self.form.session.contents:
            self.form.session.type(self.target, text, one_step=self.one_step)
            cell = self.cell
            self.became.emit(wording.became(text, cell) if cell and self.form.draft(cell.address) is None else "")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.FocusIn:
            self.form.workspace.focus_field(self.target.address)
        elif kind == QEvent.Type.FocusOut and isinstance(event, QFocusEvent) and event.reason() not in _PASSING:
            self.finish()
        elif kind == QEvent.Type.Wheel:  # Scrolling the page must never change a value.
            event.ignore()
            return True
        elif kind in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress) and isinstance(event, QKeyEvent):
            return self._key(event, pressed=kind == QEvent.Type.KeyPress)
        return False

    def _key(self, event: QKeyEvent, pressed: bool) -> bool:
        session, keys = self.form.session, QKeySequence.StandardKey
        if event.matches(keys.Undo) or event.matches(keys.Redo):  # The file's history, not the widget's own.
            event.accept()
            if pressed:
                session.history.undo() if event.matches(keys.Undo) else session.history.redo()
            return True
        if pressed and event.key() == Qt.Key.Key_Escape and session.is_typing(self.target):
            session.cancel_typing()
            return True
        if pressed and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.finish()
        return False


class TextEditor(Editor):
    widget: QLineEdit

    def __init__(self, form: Form, target: Target, text: str = "") -> None:
        super().__init__(form, target, QLineEdit(text, maxLength=_LONGEST_TEXT))
        self.widget.textChanged.connect(self._send)

    def _show(self, cell: Cell, draft: str | None) -> None:
        too_long = cell.width * 2 > _LONGEST_TEXT
        text = f"{cell.width:,} bytes; see the bytes pane" if too_long else self._text(cell) if draft is None else draft
        if text != self.widget.text():
            self.widget.setText(text)
            if not self.widget.hasFocus():
                self.widget.setCursorPosition(0)
        locked = too_long or self.form.is_locked(cell)
        if locked != self.widget.isReadOnly():
            self.widget.setReadOnly(locked)
            if not self.in_table:  # There the cell would show through.
                self.widget.setStyleSheet(_LIKE_A_LABEL * locked)
        self.widget.setPlaceholderText("" if locked or not cell.width else self._placeholder(cell.field))

    def _text(self, cell: Cell) -> str:
        return wording.shown(cell)

    def _placeholder(self, field: Field) -> str:
        return "" if field.fill else "required"


class DateEditor(TextEditor):
    """Text, so that a partial or impossible date can be seen and typed, with a calendar at hand."""

    def __init__(self, form: Form, target: Target) -> None:
        super().__init__(form, target)
        self.calendar_action = self.widget.addAction(icon("calendar"), QLineEdit.ActionPosition.TrailingPosition)
        self.calendar_action.setText("Pick a day")
        self.calendar_action.triggered.connect(self._open_calendar)

    def _show(self, cell: Cell, draft: str | None) -> None:
        super()._show(cell, draft)
        self.calendar_action.setVisible(not self.widget.isReadOnly())

    def _text(self, cell: Cell) -> str:
        day = parse_date(cell.text)
        return day.isoformat() if day else cell.text

    def _placeholder(self, field: Field) -> str:
        return "YYYY-MM-DD"

    def _open_calendar(self) -> None:
        menu = QMenu(self.widget)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        calendar, holder = QCalendarWidget(menu), QWidgetAction(menu)
        if (cell := self.cell) and (day := parse_date(cell.text)):
            calendar.setSelectedDate(QDate(day.year, day.month, day.day))
        for picked in (calendar.clicked, calendar.activated):
            picked.connect(lambda date: self.widget.setText(date.toString(Qt.DateFormat.ISODate)))
            picked.connect(menu.close)
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        menu.popup(self.widget.mapToGlobal(self.widget.rect().bottomLeft()))
        calendar.setFocus()


class ChoiceEditor(Editor):
    """A closed list of codes. One that is stored but not on the list is shown as it is."""

    widget: QComboBox

    def __init__(self, form: Form, target: Target) -> None:
        super().__init__(form, target, QComboBox(maxVisibleItems=20, minimumContentsLength=6))
        self.widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._items: dict[str, str] = {}
        self._connect()

    def _connect(self) -> None:
        self.widget.currentIndexChanged.connect(lambda: self._send(self.widget.currentData() or ""))

    def _show(self, cell: Cell, draft: str | None) -> None:
        items, code = _items(cell.field), _code(cell) if draft is None else draft
        if cell.field.fill:
            items.setdefault("", "(unspecified)")
        items.setdefault(code, f"{code} (not allowed)" if code else "(choose)")
        self._fill(items)
        self.widget.setCurrentIndex(list(items).index(code))
        self.widget.setEnabled(not self.form.is_locked(cell))

    def _fill(self, items: dict[str, str]) -> None:
        if items != self._items:
            self._items = items
            self.widget.clear()
            for code, text in items.items():
                self.widget.addItem(text, code)
            widest = max(map(self.widget.fontMetrics().horizontalAdvance, items.values()), default=0)
            self.widget.view().setMinimumWidth(min(widest + 40, 640))


class SuggestionEditor(ChoiceEditor):
    """Any text, with a list of the usual ones."""

    def _connect(self) -> None:
        self.widget.setEditable(True)
        self.widget.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.widget.setCompleter(None)  # type: ignore[arg-type]  # It would store the end of a name unasked.
        self.widget.editTextChanged.connect(self._edited)

    def _edited(self, text: str) -> None:
        self._send(next((code for code, shown in self._items.items() if shown == text), text))

    def _show(self, cell: Cell, draft: str | None) -> None:
        self._fill(_items(cell.field))
        code = _code(cell) if draft is None else draft
        text = self._items.get(code, code)
        if text != self.widget.currentText():
            self.widget.setCurrentIndex(self.widget.findData(code))
            self.widget.setEditText(text)
        if line := self.widget.lineEdit():
            line.setPlaceholderText("" if cell.field.fill else "required")
            line.setAccessibleName(self.widget.accessibleName())
        self.widget.setEnabled(not self.form.is_locked(cell))


class FlagEditor(Editor):
    """A flag, or a count that switches a section. Off and straight on again brings the section's values back."""

    widget: QCheckBox
    one_step = False

    def __init__(self, form: Form, target: Target) -> None:
        super().__init__(form, target, QCheckBox())
        self._on, self._off = "1", "0"
        self.widget.checkStateChanged.connect(self._toggled)

    def _key(self, event: QKeyEvent, pressed: bool) -> bool:
        """Its codes may be typed, as in any other editor."""
        wanted = {"Y": True, "1": True, "N": False, "0": False}.get(event.text().upper())
        if not pressed or wanted is None or event.modifiers() & Qt.KeyboardModifier.AltModifier:
            return super()._key(event, pressed)
        self.widget.setCheckState(Qt.CheckState.Checked if wanted else Qt.CheckState.Unchecked)
        return True

    def _toggled(self, state: Qt.CheckState) -> None:
        if state != Qt.CheckState.PartiallyChecked:
            self.widget.setTristate(False)
            self._send(self._on if state == Qt.CheckState.Checked else self._off)

    def _show(self, cell: Cell, draft: str | None) -> None:
        kind, legal = cell.field.kind, isinstance(cell.value, int)
        if isinstance(kind, Flag):
            self._on, self._off, legal = kind.yes, kind.no, cell.value in (kind.yes, kind.no)
        elif legal and cell.value:
            self._on = cell.text
        state = Qt.CheckState.Checked if is_on(cell) else Qt.CheckState.Unchecked
        self.widget.setCheckState(state if legal else Qt.CheckState.PartiallyChecked)
        self.widget.setEnabled(not cell.declared.managed)


def editor_class(field: Field) -> type[TextEditor | ChoiceEditor | FlagEditor]:
    if field.managed:
        return TextEditor
    if isinstance(field.kind, Flag):
        return FlagEditor
    if field.choices:
        return SuggestionEditor if field.open else ChoiceEditor
    return DateEditor if isinstance(field.kind, Date) else TextEditor


def editor_for(form: Form, cell: Cell, *, in_table: bool = False) -> Editor:
    counts = cell.declared.name in form.record.layout.derived and not cell.field.choices
    editor = (TextEditor if counts else editor_class(cell.field))(form, Target.of(form.entry_id, cell))
    editor.in_table = in_table
    editor.widget.setObjectName(str(cell.address))
    editor.widget.setAccessibleDescription(cell.field.help)
    editor.refresh()
    return editor


def take_keyboard(widget: QWidget) -> None:
    """Focuses an editor so that what is typed next replaces its text."""
    widget.setFocus(Qt.FocusReason.OtherFocusReason)
    line = widget.lineEdit() if isinstance(widget, QComboBox) else widget
    if isinstance(line, QLineEdit):
        line.selectAll()


def _items(field: Field) -> dict[str, str]:
    return {str(code): wording.choice(code, meaning) for code, meaning in (field.choices or {}).items()}


def _code(cell: Cell) -> str:
    return str(cell.value) if cell.value in (cell.field.choices or ()) else cell.text
