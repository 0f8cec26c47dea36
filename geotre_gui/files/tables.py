"""The one reader for tables that people type, paste or save: point lists, logs, fields."""

import csv
import io
import re
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geotre_gui.errors import FieldError, FileError
from geotre_gui.geometry.earth import Floats
from geotre_gui.schema.units import HEMISPHERES, is_unit, parse_quantity

DELIMITERS = "\t;,| "
_HEADER_WITHIN = 30
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?")
"""With commas between its thousands."""
_COMMENT = re.compile(r"\s*(%|//|```|#(?!([A-Z/0]+[!?]?|#*)\s*$)|#$)")
"""A spreadsheet's #DIV/0! is a bad value, and no comment: dropping its row would shift all the others."""
_TOTAL = re.compile(r"\s*(total|sum)s?:?\s*", re.IGNORECASE)
_BEARING = re.compile(r"(?:°|deg[a-z]*|)[ _]?([sw])(?:outh|est)?")
_MARKED = re.compile(r"[+-]?[0-9]+[.,][0-9.,]+")
_SWAP_MARKS = str.maketrans(",.", ".,")
csv.field_size_limit(2**31 - 1)

Row = tuple[int, list[str]]
"""A line number, and the cells on that line."""


@dataclass(frozen=True, eq=False)
class Cells:
    """The rows under a table's headings. Columns are given by their place."""

    name: str
    headings: Sequence[str]
    rows: Sequence[Row]
    delimiter: str

    def texts(self, place: int) -> list[str]:
        return [cells[place].strip() if place < len(cells) else "" for _, cells in self.rows]

    def numbers(self, place: int, unit: str, *, given_in: str = "", empty: float | None = None) -> Floats:
        """A column in `unit`, from plain numbers in `given_in` or else in `unit`; a cell may name its own.

        An empty cell is an error unless `empty` stands in for it.
        """
        texts = self.with_decimal_points(place)
        if given_in in ("", unit):
            with suppress(ValueError):
                if np.isfinite(values := np.array(texts, float)).all() and "_" not in "".join(texts):
                    return values
        values = np.full(len(texts), np.nan if empty is None else empty)
        for row, text in enumerate(texts):
            try:
                if text:
                    values[row] = parse_quantity(
                        f"{text} {given_in}" if given_in and text[-1].isdigit() else text, unit
                    )
                elif empty is None:
                    raise FieldError("it is empty")
            except FieldError as error:
                raise self.fault(row, place, str(error)) from None
        return values

    def in_hemisphere(self, place: int, degrees: Floats, letters: str) -> Floats:
        """A column's degrees, negative where the next column has the second of two letters, "NS" or "EW"."""
        if not self.rows or "".join(self.rows[0][1][place + 1 : place + 2]).strip().upper() not in tuple(letters):
            return degrees
        beside = np.char.upper(self.texts(place + 1))
        for row in np.flatnonzero(~np.isin(beside, list(letters)))[:1]:
            raise self.fault(row, place, f"it is not followed by {' or '.join(letters)}, as the first row's is")
        return np.where(beside == letters[1], -np.abs(degrees), degrees)

    def fault(self, row: int, place: int, reason: str) -> FileError:
        return FileError(f"{self.name}, line {self.rows[row][0]}, column {self.headings[place]}: {reason}")

    @cached_property
    def _decimal_mark(self) -> str:
        """Going by cells whose mark cannot be one between thousands; empty if nothing shows it."""
        cells = [cell.strip() for _, cells in self.rows[:200] for cell in cells]
        for mark in ",.":
            sure = re.compile(rf"[+-]?([0-9]+[{mark}]([0-9]{{1,2}}|[0-9]{{4,}})|(0|[0-9]{{4,}})[{mark}][0-9]+)")
            if any(map(sure.fullmatch, cells)):
                return mark
        return "," if self.delimiter == ";" and any("," in cell for cell in cells) else ""

    def with_decimal_points(self, place: int) -> list[str]:
        """A column's texts, without marks between thousands."""
        texts = self.texts(place)
        if self._decimal_mark == ".":
            return [text.replace(",", "") if "," in text and _GROUPED.fullmatch(text) else text for text in texts]
        if not self._decimal_mark:
            return texts
        # In a table with decimal commas a column may still have points of its own, as a logger's times often do.
        pointed = [row for row, text in enumerate(texts) if "." in text]
        if not pointed or not all(_GROUPED.fullmatch(texts[row].translate(_SWAP_MARKS)) for row in pointed):
            return [text if "." in text else text.replace(",", ".") for text in texts]
        if not any("," in text or text.count(".") > 1 for text in texts):
            reason = f"the table has decimal commas, so the point in {texts[pointed[0]]} could mark thousands"
            raise self.fault(pointed[0], place, f"{reason} or decimals; write the column without points")
        return [text.replace(".", "").replace(",", ".") for text in texts]


@dataclass(frozen=True)
class Table:
    """Cells whose columns go by the names that `read_table` was given."""

    cells: Cells
    columns: Mapping[str, int]
    """Where each wanted column that is there lies."""
    units: Mapping[str, str]
    """What the headings give in brackets."""

    @property
    def name(self) -> str:
        return self.cells.name

    @property
    def rows(self) -> Sequence[Row]:
        return self.cells.rows

    def texts(self, column: str) -> list[str]:
        """As they stand, with their spaces."""
        place = self.columns.get(column)
        return [cells[place] if place is not None and place < len(cells) else "" for _, cells in self.rows]

    def numbers(self, column: str, unit: str, *, empty: float | None = None) -> Floats:
        """A column that is not there is as if its cells were empty."""
        place, given_in = self.columns.get(column, sys.maxsize), self.units.get(column, "")
        if unit not in HEMISPHERES:
            return self.cells.numbers(place, unit, given_in=given_in, empty=empty)
        # The heading of a latitude or longitude may also name a datum or a format, which changes nothing.
        bearing = _BEARING.fullmatch(given_in)
        given_in = "rad" if given_in.startswith("rad") else bearing[1] if bearing else ""
        degrees = self.cells.numbers(place, unit, given_in=given_in, empty=empty)
        return self.cells.in_hemisphere(place, degrees, HEMISPHERES[unit])


def split_rows(text: str, delimiter: str) -> list[Row]:
    """The rows that hold something."""
    if delimiter == " ":
        return [(number, cells) for number, line in enumerate(text.splitlines(), 1) if (cells := line.split())]
    reader = csv.reader(io.StringIO(text.replace("\0", ""), newline=None), delimiter=delimiter, skipinitialspace=True)
    return [(reader.line_num, cells) for cells in reader if "".join(cells).strip()]


def cells_under(
    text: str, name: str, delimiter: str, heading_row: Row, is_unit: Callable[[str], bool] = is_unit
) -> tuple[Cells, list[str]]:
    """The values under a row of headings, and what a row of units gives. Comments and a total are passed by."""
    line, headings = heading_row
    rows = [r for r in split_rows(text, delimiter) if r[0] > line and r[1] != headings and not is_comment(r[1])]
    if rows and _TOTAL.fullmatch(rows[-1][1][0]):
        del rows[-1]
    if delimiter == " " and headings[0] in ("#", "%") and not (rows and len(rows[0][1]) == len(headings)):
        headings = headings[1:]  # NumPy and MATLAB write headings as a comment; but # may also head the rows' numbers.
    if units := units_in(rows[0][1], is_unit) if rows else []:
        del rows[0]
    for number, cells in rows:
        if len(cells) > len(headings) and "".join(cells[len(headings) :]).strip():
            cause = "a space part of a value" if delimiter == " " else "a comma a decimal mark too"
            raise FileError(f"{name}, line {number}: more cells than headings; is {cause}?")
    return Cells(name, headings, rows, delimiter), (units + [""] * len(headings))[: len(headings)]


def read_table(text: str, name: str, headings: Mapping[str, Collection[str]], required: Collection[str]) -> Table:
    """Finds the delimiter and the heading row. `headings` gives each column's other names, in lower case."""
    known = {other: column for column, others in headings.items() for other in (column, *others)}
    start = "\n".join(re.split(r"\r\n|\r|\n", text[:100_000], maxsplit=_HEADER_WITHIN)[:_HEADER_WITHIN])
    for delimiter in DELIMITERS:
        for line, cells in split_rows(start, delimiter):
            columns = [column for word, _ in map(split_heading, cells) if (column := known.get(word))]
            if not all(column in columns for column in required):
                continue
            if twice := next((column for column in columns if columns.count(column) > 1), None):
                raise FileError(f"{name}, line {line}: two columns could be {twice}; rename or remove one")
            return _named(*cells_under(text, name, delimiter, (line, cells)), known)
    raise FileError(f"{name} has no heading row with the columns {', '.join(required)}")


def _named(cells: Cells, units_below: Sequence[str], known: Mapping[str, str]) -> Table:
    headings, places, units = list(cells.headings), {}, {}
    for place, (word, unit) in enumerate(map(split_heading, cells.headings)):
        if column := known.get(word):
            headings[place], places[column], units[column] = column, place, unit or units_below[place].lower()
    return Table(replace(cells, headings=headings), places, units)


def is_comment(cells: Sequence[str]) -> bool:
    return bool(_COMMENT.match(cells[0]))


def units_in(cells: Sequence[str], is_unit: Callable[[str], bool] = is_unit) -> list[str]:
    """What a row of units gives for each column; nothing if it is no such row."""
    units = [cell.strip(" ()[]-") for cell in cells]
    return units if all(not unit or is_unit(unit) for unit in units) else []


def split_heading(heading: str) -> tuple[str, str]:
    """`Height (ft)` as ("height", "ft")."""
    text = heading.strip().lstrip("#%").strip().lower()
    match = re.fullmatch(r"(.+?)\s*[(\[](.*)[)\]]", text) or re.fullmatch(r"(.+?)[ _](m|ft|km|deg|rad|px|s)", text)
    word, unit = (match[1], match[2].strip()) if match else (text, "")
    return re.sub(r"[\s_.-]+", " ", word).strip(), unit


def pasted_cells(text: str) -> list[list[str]]:
    """What a spreadsheet, or a text file, put on the clipboard. Commas divide cells only if nothing else does."""
    delimiter = next((mark for mark in "\t;" if mark in text), None)
    if delimiter is None:
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        delimiter = "\t" if all(re.fullmatch(r"[+-]?[0-9]*,?[0-9]+", line) for line in lines) else ","
    return [[unguarded(cell.strip()) for cell in cells] for _, cells in split_rows(text, delimiter)]


def settle_marks(lines: list[list[str]], places: Collection[int]) -> None:
    """Gives the numbers in some columns of pasted cells decimal points, going by all of them together."""
    if not any("," in cell for line in lines for cell in line):
        return
    numbers = [
        [cell if n in places and _MARKED.fullmatch(cell) else "" for n, cell in enumerate(line)] for line in lines
    ]
    headings = [str(place + 1) for place in range(max(places, default=0) + 1)]
    cells = Cells("Among the values", headings, list(enumerate(numbers, 1)), "\t")
    for place in places:
        for line, text in zip(lines, cells.with_decimal_points(place), strict=True):
            if text:
                line[place] = text


def guarded(text: str) -> str:
    """Text that a spreadsheet will neither run as a formula nor turn into a number."""
    return "'" + text if re.match(r"\s*[=+\-@']|0[0-9]+$|[0-9]+[eE][0-9]+$|[0-9]{16,}$", text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text
