"""Units that follow from other fields, or that RSMIDA's ground system settles."""

from geotre_gui.geometry.rational import Powers
from geotre_gui.schema import Field, Scope
from geotre_gui.schema.fields import in_unit
from geotre_gui.standards.rsm.names import CHOICE_SET, Term

GROUND = "rad or m"
"""Of x and y: radians in a geodetic ground system, and metres in a rectangular one."""
PRODUCT = "the row's unit × the column's"
"""Of a covariance."""
SPACES = {"I": "px", "G": "m"}
"""Of version B's parameters, by APTYP. They multiply normalised coordinates (9.3.2)."""


def coarse_unit(powers: Powers) -> dict[str, str]:
    """The unit of a section index's coefficient, as arguments of its field."""
    x, y, z = powers
    metres = _pixels_per("m", x + y + z)
    if not x + y:
        return {"unit": metres}
    return {"unit_words": f"{'px/rad/m' if z else _pixels_per('rad', x + y)} or {metres}"}


def term_unit(term: Term) -> str:
    """Of a parameter of version A, which multiplies local coordinates in metres (10.2.2)."""
    if isinstance(term, str):
        return {"OFF": "m", "ROT": "rad"}.get(term[:3], "m/m")
    return _pixels_per("m", sum(term.powers))


def in_local_system(field: Field, scope: Scope) -> Field:
    return in_unit(field, {"R": "m", "N": "px"}.get(str(scope["LOCTYP"]), ""))


def of_parameter(field: Field, scope: Scope) -> Field:
    if scope["APTYP"] is not None:
        return in_unit(field, SPACES.get(str(scope["APTYP"]), ""))
    terms = (term for name, term in CHOICE_SET.items() if (scope[name],) == scope.indices)
    return in_unit(field, next(map(term_unit, terms), ""))


def _pixels_per(unit: str, power: int) -> str:
    return ("px", f"px/{unit}", f"px/{unit}²")[power]
