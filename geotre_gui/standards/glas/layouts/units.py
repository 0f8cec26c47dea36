"""Units that follow from other fields."""

from geotre_gui.schema import Field, Scope
from geotre_gui.schema.fields import in_unit
from geotre_gui.schema.memory import remembered
from geotre_gui.schema.tree import Store
from geotre_gui.standards.glas.covariances import LENS_TERMS, LENS_UNITS

SEPARATION = "s, px or m"
_SEPARATIONS = {"LINE_SPDCF": "px", "SAMPLE_SPDCF": "px", "SPDCF_ID_FL": "m", "SPDCF_ID_TIME": "s"}


def of_separation(field: Field, scope: Scope) -> Field:
    """A correlation function has the unit of whatever uses it, provided that all its uses agree."""
    return in_unit(field, separation_units(scope.store).get(scope["SPDCF_ID"], ""))


@remembered
def separation_units(store: Store) -> dict[object, str]:
    """By function ID. Every use comes before the functions, so they are all there even while a record is written."""
    uses: dict[object, set[str]] = {}
    for (name, _), cell in store.cells.items():
        if name in _SEPARATIONS or (name.endswith("_SPDCF") and name != "NUM_SPDCF"):
            uses.setdefault(cell.value, set()).add(_SEPARATIONS.get(name, "s"))
    return {function: units.pop() for function, units in uses.items() if len(units) == 1}


def varying_term(scope: Scope) -> str:
    return LENS_TERMS.get(_varying_code(scope), "?")


def of_varying_term(field: Field, scope: Scope) -> Field:
    return in_unit(field, LENS_UNITS.get(_varying_code(scope), ""))


def _varying_code(scope: Scope) -> int:
    """The scope is a time, and a term within it."""
    cell = scope.store.cell("TIME_VARYING_IO_PARM_ID", scope.indices[1:])
    return cell.value if cell and isinstance(cell.value, int) else 0
