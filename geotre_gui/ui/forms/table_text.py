"""A table's cells to and from the text that spreadsheets copy and save."""

import csv
import io
from collections.abc import Callable, Sequence
from functools import cache
from itertools import dropwhile

from geotre_gui.errors import FieldError
from geotre_gui.files.forms import Progress
from geotre_gui.files.tables import guarded, is_comment, pasted_cells, settle_marks, split_heading, unguarded, units_in
from geotre_gui.schema import Address, Cell, Field, Record
from geotre_gui.schema.numbers import NUMBER
from geotre_gui.schema.panels import Computed, Grid
from geotre_gui.schema.tree import Column, Table
from geotre_gui.ui.forms import wording

_ROWS_A_STEP = 2000
_MOST_TITLE_LINES = 5


def comment(text: str) -> str:
    """A line above a CSV table, which reading passes over."""
    return '"# ' + " ".join(text.split()).replace('"', '""') + '"\n'


def as_text(record: Record, grid: Grid, chosen: tuple[range, range] | None, delimiter: str, progress: Progress) -> str:
    """Some rows and columns; or with None, all of them under a row of headings."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=delimiter, lineterminator="\n")
    rows, columns = chosen or (range(len(grid.rows)), range(len(grid.columns)))
    if chosen is None:
        writer.writerow(guarded(str(heading)) for heading in grid.columns)
    text = _speller(record)
    for start in range(0, len(rows), _ROWS_A_STEP):
        progress(start, len(rows))
        writer.writerows([text(grid.cell(row, each)) for each in columns] for row in rows[start : start + _ROWS_A_STEP])
    return out.getvalue()


def _speller(record: Record) -> Callable[[Address | Computed | None], str]:
    """A long column's field and bytes are fetched once, and not for each of its cells."""

    @cache
    def whole(name: str, indices: tuple[int, ...]) -> tuple[Field, list[bytes]] | None:
        column = record.column(name, *indices)
        return (column.field.displayed, column.raws()) if column else None

    def spell(item: Address | Computed | None) -> str:
        if not isinstance(item, Address):
            text, numeric = item.text if item else "", True
        elif item.indices and (found := whole(item.name, item.indices[:-1])) and item.indices[-1] <= len(found[1]):
            text, numeric = found[0].text(found[1][item.indices[-1] - 1]), found[0].kind.numeric
        else:
            cell = record.cell(item.name, *item.indices)
            text, numeric = (wording.shown(cell), cell.field.kind.numeric) if cell else ("", True)
        return text if numeric and NUMBER.fullmatch(text) else guarded(text)

    return spell


def into_loop(
    record: Record,
    table: Table,
    columns: Sequence[Column],
    text: str,
    at: tuple[int, int] | None,
    resizable: bool,
    progress: Progress,
) -> Record:
    """Text pasted at a row and column, with the loop grown to hold it; or with None, in place of all the rows."""
    top, left = at or (0, 0)
    lines, places, units = _read(text, [column.field for column in columns], left)
    settle_marks(lines, [source for source, place in places.items() if columns[place].field.kind.numeric])
    needed = top + len(lines)
    if needed > table.count or (at is None and needed != table.count):
        count = table.scope.cell(table.loop.count) if resizable and isinstance(table.loop.count, str) else None
        if count is None:
            raise FieldError(f"That would take {needed:,} rows, and other fields fix this table at {table.count:,}")
        record = record.updated({count.address: needed})
    for step, (source, place) in enumerate(places.items()):
        name, indices = columns[place].declared.name, columns[place].indices
        column = record.column(name, *indices)
        if column is None or column.count < needed:
            raise FieldError(f"{name} has no room for {needed:,} rows")
        stretches = isinstance(column.declared.width, str) and not column.field.kind.numeric
        values: list[object] = [*column.values()] if stretches else [*column.raws()]
        field, unit = column.field.displayed, units.get(source)
        for row, line in enumerate(lines, top):
            if row % _ROWS_A_STEP == 0:
                progress(step * needed + row, len(places) * needed)
            if source < len(line):
                typed = line[source]
                typed += f" {unit}" if unit and NUMBER.fullmatch(typed) else ""
                try:
                    values[row] = typed if stretches and typed else field.encode_as_typed(typed, column.width)
                except FieldError as error:
                    raise _refusal(column.cell(row + 1), typed, error) from None
        record = record.updated({Address(name, indices): values})
    return record


def into_grid(record: Record, grid: Grid, text: str, at: tuple[int, int], progress: Progress) -> Record:
    """Only cells that differ are taken. Those that are worked out give way to a changed field in their row."""
    top, left = at
    lines = _without_title(pasted_cells(text))
    if lines and lines[0] == list(grid.columns[left : left + len(lines[0])]):
        lines = lines[1:]
    if not lines:
        raise FieldError("There are no cells to paste")
    height, width = len(lines), max(map(len, lines))
    if top + height > len(grid.rows) or left + width > len(grid.columns):
        raise FieldError(f"{height} rows of {width} cells do not fit here in {grid.title}")
    settle_marks(lines, range(width))
    given: dict[Address, list[str]] = {}
    edits: list[tuple[bool, Callable[[Record, str], Record], str]] = []
    spell = _speller(record)
    for row, line in enumerate(lines, top):
        progress(row - top, 2 * height)
        items = [(column, grid.cell(row, column), typed) for column, typed in enumerate(line, left)]
        fields = [(item, typed) for _, item, typed in items if isinstance(item, Address)]
        for address, typed in fields:
            given.setdefault(address, []).append(typed)
        if all(_says_the_same(typed, spell(address)) for address, typed in fields):
            edits += [
                (row != column, item.edit, typed)
                for column, item, typed in items
                if isinstance(item, Computed) and item.edit and not _says_the_same(typed, item.text)
            ]
    changes = {}
    for address, texts in given.items():
        cell, new = record.find(address), _new_text(address, texts, spell(address))
        if new is not None and not cell.declared.managed:
            changes[address] = _encoded(cell, new)
    record = record.updated(changes) if changes else record
    # The diagonal comes first, since a correlation needs its sigmas.
    for done, (_, edit, typed) in enumerate(sorted(edits, key=lambda each: each[0])):
        progress(len(edits) + done, 2 * len(edits))
        record = edit(record, typed)
    return record


def emptied(record: Record, grid: Grid, chosen: tuple[range, range], progress: Progress) -> Record:
    """The fields in some rows and columns made unspecified, if every one of them may be."""
    rows, columns = chosen
    changes = {}
    for done, row in enumerate(rows):
        if done % _ROWS_A_STEP == 0:
            progress(done, len(rows))
        for item in (grid.cell(row, column) for column in columns):
            if isinstance(item, Address) and not (cell := record.find(item)).declared.managed:
                try:
                    changes[item] = cell.field.encode(None, cell.width)
                except FieldError as error:
                    raise FieldError(f"Nothing was changed, because {item} cannot be empty: {error}") from None
    return record.updated(changes) if changes else record


def _new_text(address: Address, texts: list[str], old: str) -> str | None:
    """A symmetric matrix has a field in two places. Either may be changed alone, or be left empty."""
    new = [text for text in list(filter(None, texts)) or texts if not _says_the_same(text, old)]
    if any(not _says_the_same(text, new[0]) for text in new):
        raise FieldError(f"Nothing was changed, because {address} is given both as {new[0][:40]} and as {new[-1][:40]}")
    return new[0] if new else None


def _says_the_same(typed: str, old: str) -> bool:
    old = unguarded(old)
    return typed == old or bool(NUMBER.fullmatch(typed) and NUMBER.fullmatch(old) and float(typed) == float(old))


def _encoded(cell: Cell, typed: str) -> bytes:
    try:
        return cell.field.displayed.encode_as_typed(typed, cell.width)
    except FieldError as error:
        raise _refusal(cell, typed, error) from None


def _refusal(cell: Cell, typed: str, error: FieldError) -> FieldError:
    return FieldError(f"Nothing was changed, because {cell.address} cannot hold “{typed[:40]}”: {error}")


def _without_title(lines: list[list[str]]) -> list[list[str]]:
    """A comment, or words alone in their line above a line of headings, are no row."""
    for count, line in enumerate(lines[: _MOST_TITLE_LINES + 1]):
        if not line[0].startswith("# ") and (any(line[1:]) or NUMBER.match(line[0])):
            if any(line[1:]) and not any(map(NUMBER.match, line)):
                return lines[count:]
            break
    return list(dropwhile(lambda line: line[0].startswith("# ") and not any(line[1:]), lines))


def _read(text: str, fields: Sequence[Field], left: int) -> tuple[list[list[str]], dict[int, int], dict[int, str]]:
    """The rows of values; for each of their cells, its column; and the units that headings give."""
    lines = _without_title(pasted_cells(text))
    known = {split_heading(name)[0]: n for n, field in enumerate(fields) for name in (field.label, field.name)}
    headings = [split_heading(cell) for cell in lines[0]] if lines else []
    named = {source: known[word] for source, (word, _) in enumerate(headings) if word in known}
    words = [
        cell and not any(map(str.isdigit, cell[:2])) and cell.strip("-")
        for cell, field in zip(lines[0] if lines else (), fields[left:], strict=False)
        if field.kind.numeric and not field.choices
    ]
    has_headings = len(named) > len(headings) / 2 or (len(lines) > 1 and bool(words) and all(words))
    lines = lines[has_headings:]
    if has_headings and all(field.kind.numeric for field in fields):  # Text could look like a comment or a unit.
        lines = [line for line in lines if not is_comment(line)]
        # A run of hyphens is an unspecified value.
        if lines and "--" not in " ".join(lines[0]) and (below := units_in(lines[0])):
            given = dict(enumerate(below))
            headings = [(word, unit or given.get(n, "").lower()) for n, (word, unit) in enumerate(headings)]
            lines = lines[1:]
    if not lines:
        raise FieldError("There are no rows of values")
    width = max(map(len, lines))
    if has_headings and len(set(named.values())) >= min(width, len(fields)):
        places = named
    elif left + width > len(fields):
        raise FieldError(f"The rows have {width} cells, and there are {len(fields) - left} columns from here on")
    else:
        places = {source: left + source for source in range(width)}
        if has_headings and any(places.get(source) != place for source, place in named.items()):
            odd = next((word for word, _ in headings if word not in known), "")
            raise FieldError(f"The heading “{odd}” is none of {', '.join(field.label for field in fields)}")
    units = {
        source: unit
        for source, (_, unit) in enumerate(headings if has_headings else ())
        if source in places and (own := fields[places[source]].displayed.unit) and unit != own.lower()
    }
    return lines, places, units
