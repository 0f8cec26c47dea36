"""Labelled inputs for dialogs."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QWidget,
)

from geotre_gui.derive.navigation.times import moment_text, parse_moment
from geotre_gui.errors import FieldError
from geotre_gui.schema import Range
from geotre_gui.schema.fields import with_unit
from geotre_gui.schema.numbers import NUMBER
from geotre_gui.schema.units import parse_quantity
from geotre_gui.ui.widgets import Label, pack, tip


class NumberInput(QLineEdit):
    """A number, which may be typed in any unit of its kind."""

    def __init__(self, label: str, unit: str, value: float | None, limits: Range, help: str = "", decimals: int = 7):
        super().__init__()
        self.unit, self._limits, self._decimals = unit, limits, decimals
        self.setAccessibleName(label)
        self.setToolTip(tip(help or label))
        self.setMinimumWidth(56)
        self.editingFinished.connect(self._in_own_unit)
        self.put(value)

    def put(self, value: float | None) -> None:
        known = value is not None and np.isfinite(value)
        self.setText(np.format_float_positional(round(value or 0, self._decimals) + 0, trim="-") if known else "")
        self.setCursorPosition(0)

    def value(self) -> float:
        """Raises a FieldError that names this field."""
        try:
            if not self.text().strip():
                raise FieldError("it needs a value")
            value = float(parse_quantity(self.text(), self.unit))
            if not self._limits.holds(value):
                raise FieldError(f"it must be {with_unit(str(self._limits), self.unit)}")
            if not self._decimals and not value.is_integer():
                raise FieldError("it must be a whole number")
        except FieldError as error:
            raise FieldError(f"{self.accessibleName()}: {error}") from None
        return value

    def _in_own_unit(self) -> None:
        """Left as typed, 9000 ft would be puzzling beside a label that says m."""
        with suppress(FieldError):
            if not NUMBER.fullmatch(self.text().strip()):
                self.put(self.value())
                self.setModified(True)


class TimeInput(QLineEdit):
    """A date, with or without a time of day."""

    def __init__(self, label: str, value: float | None = None) -> None:
        super().__init__("" if value is None else moment_text(value))
        self.setAccessibleName(label)
        self.setToolTip(tip("Such as 2024-06-07 10:30:00.5. It is UTC, unless it ends with an offset."))

    def value(self) -> float:
        """Seconds since 1970, UTC. Raises a FieldError that names this field."""
        try:
            return parse_moment(self.text().strip())
        except FieldError as error:
            raise FieldError(f"{self.accessibleName()}: {error}") from None


class Choice(QComboBox):
    def __init__(self, label: str, options: Mapping[Any, str]) -> None:
        super().__init__()
        self.setAccessibleName(label)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.offer(options)

    def offer(self, options: Mapping[Any, str]) -> None:
        self.clear()
        for key, text in options.items():
            self.addItem(text, key)

    def put(self, key: object) -> None:
        self.setCurrentIndex(max(0, self.findData(key)))


class InputGrid(QWidget):
    """Labelled inputs, two to a line, under headings."""

    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._parts: dict[QWidget, list[QWidget]] = {}
        pack(self._grid, gap=5)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        for column in (1, 4):
            self._grid.setColumnStretch(column, 1)

    def heading(self, text: str) -> QWidget:
        label = Label(text, bold=True)
        label.setContentsMargins(0, 7 * bool(self._parts), 0, 0)
        self._grid.addWidget(label, self._grid.rowCount(), 0, 1, 6)
        return label

    def line(self, *inputs: QWidget) -> None:
        """One input takes the whole width. Each is labelled with its accessible name."""
        row = self._grid.rowCount()
        for place, widget in enumerate(inputs):
            if isinstance(widget, QPushButton):
                self._grid.addWidget(widget, row, 3 * place, 1, 2, Qt.AlignmentFlag.AlignRight)
                continue
            label, unit = Label(widget.accessibleName()), Label(getattr(widget, "unit", ""), "muted")
            label.setBuddy(widget)
            label.setContentsMargins(8 * place, 0, 0, 0)
            is_wide = len(inputs) == 1 and not unit.text()
            self._grid.addWidget(label, row, 3 * place)
            self._grid.addWidget(widget, row, 3 * place + 1, 1, 4 if is_wide else 1)
            self._grid.addWidget(unit, row, 5 if is_wide else 3 * place + 2)
            self._parts[widget] = [label, widget, unit]

    def reveal(self, shown: bool, *inputs: QWidget) -> None:
        for widget in inputs:
            for part in self._parts[widget]:
                part.setVisible(shown)

    def when_edited(self, then: Callable[[QWidget], object]) -> None:
        """By the user, and not by `put`."""
        for widget in self._parts:
            signal = widget.activated if isinstance(widget, QComboBox) else widget.textEdited  # type: ignore[attr-defined]
            signal.connect(lambda _value, widget=widget: then(widget))
