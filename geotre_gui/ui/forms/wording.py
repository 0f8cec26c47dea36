"""What a form says about a field."""

from collections.abc import Callable, Iterable

from geotre_gui.contents import Finding
from geotre_gui.schema import Address, Cell, Field
from geotre_gui.schema.fields import labelled, with_unit
from geotre_gui.schema.numbers import NUMBER
from geotre_gui.schema.panels import Computed
from geotre_gui.ui.theme import SEVERITY_SYMBOLS
from geotre_gui.ui.widgets import tip
from geotre_gui.wording import counted


def shown(cell: Cell) -> str:
    """The value in the unit that forms use for it."""
    return cell.field.displayed.text(cell.raw)


def in_table(item: Cell | Computed) -> str:
    """With its unit, if that differs from row to row and so cannot be in the heading."""
    if isinstance(item, Computed):
        return item.text
    if item.unspecified:
        return "—"
    field, column = item.field, item.declared.vary and item.store.columns.get((item.declared.name, item.indices[:-1]))
    if column and column.field.unit != field.unit:
        return with_unit(shown(item), field.unit)
    return choice(shown(item), (field.choices or {}).get(item.value, ""))


def reference(cell: Cell) -> str:
    """The standard's names for a field, and what it may hold."""
    field = cell.field.displayed
    allowed = field.allowed() if len(field.allowed()) < 60 else ""
    parts = (str(cell.address), cell.index, counted(cell.width, "byte"), allowed or field.unit_text, field.clause)
    return " · ".join(filter(None, parts))


def tool_tip(cell: Cell) -> str:
    return tip(cell.field.label, cell.field.help, reference(cell))


def hint(cell: Cell) -> str:
    """Unit and range, to stand after the editor."""
    field = cell.field.displayed
    allowed = f"({field.range})" if field.range and not field.choices else ""
    return "  ".join(filter(None, [field.unit_text or field.kind.spelling, allowed]))


def heading(field: Field) -> str:
    return labelled(field.label, field.displayed.unit_text)


def badges(findings: Iterable[Finding], place_of: Callable[[Address], int | None]) -> dict[int | None, str]:
    """For the lines of a picker, the sign of the worst finding in each."""
    found: dict[int | None, str] = {}
    for finding in sorted(findings, key=lambda each: list(SEVERITY_SYMBOLS).index(each.severity)):
        if finding.address:
            found.setdefault(place_of(finding.address), f"  {SEVERITY_SYMBOLS[finding.severity]}")
    return found


def choice(code: object, meaning: str) -> str:
    return f"{code} – {meaning}" if meaning and meaning != str(code) else str(code)


def became(typed: str, cell: Cell) -> str:
    """What typed text was stored as, where a unit or rounding made that something else."""
    typed, field = typed.strip(), cell.field.displayed
    value = field.decode(cell.raw)
    if not typed or not field.kind.numeric or field.choices or not isinstance(value, int | float):
        return ""
    stored = with_unit(shown(cell), field.unit)
    if NUMBER.fullmatch(typed):
        return "" if float(typed) == value else f"Stored as {stored}"
    return "" if typed == stored else f"{typed} = {stored}"
