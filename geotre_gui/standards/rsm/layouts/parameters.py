"""The fields that say which adjustable parameters a record is about."""

from typing import Any

from geotre_gui.schema import BLANK, Field, Flag, Item, Loop, Section, Text, When, equals
from geotre_gui.standards.rsm.layouts import units
from geotre_gui.standards.rsm.layouts.common import frame, real, shown_by, whole
from geotre_gui.standards.rsm.names import CHOICE_SET, GROUND_TERMS, label

_LOCAL_HELP = "The coordinates x, y and z that the adjustable parameters work in."
_ACROSS = {"unit_words": "m or px", "vary": units.in_local_system}
_LOCAL_UNITS: dict[str, dict[str, Any]] = {"X": _ACROSS, "Y": _ACROSS, "Z": {"unit": "m"}}

# fmt: off
NPAR_A = whole("NPAR", 2, 1, 36, "Parameters", "How many adjustable parameters are ticked.", managed=True)

DEFINITION_A: list[Item] = [
    Section("Local system", frame("L", "local"), _LOCAL_HELP, clause="8.3.4", panels=shown_by("frames.local_system")),
    Section("Parameters", [
        *(whole(name, 2, 1, 36, label(term), "This parameter's place among the active ones, from 1; blank if it is not active.", fill=BLANK) for name, term in CHOICE_SET.items()),
    ], "Tick the parameters that are active. Their places follow, and the others keep their values.", clause="8.3.3", panels=shown_by("parameters.choice_set")),
]


def _image_terms(letter: str, axis: str) -> list[Item]:
    return [
        whole(f"NISAP{letter}", 2, 0, 99, f"{axis.title()} terms", f"How many terms move the {axis}.", default=1),
        Loop(f"NISAP{letter}", f"{axis} term", [whole(f"{of}PWR{letter}", 1, 0, 5, f"Power of {of.lower()}", f"Of the normalised local {of.lower()}, in a term that is added to the {axis}.") for of in "XYZ"]),
    ]


DEFINITION_B: list[Item] = [
    Section("Local system", [
        whole("NPAR", 2, 1, 36, "Active parameters", "Follows from the terms. With a basis it is the number of their combinations, which you choose.", default=2),
        Field("APTYP", 1, Text(), "Parameters move", "Whether they shift rows and columns, or the ground point before it is projected.", default="I", choices={"I": "The image", "G": "The ground"}),
        Field("LOCTYP", 1, Text(), "Local system", "What x, y and z are. Parameters that move the ground need the rectangular one.", default="N", choices={"R": "Rectangular", "N": "Row, column and height"}),
        *(real(f"NSF{axis}", f"{axis.lower()} scale", f"Divides the local {axis.lower()} after its offset is taken off, to bring it to about −1 to 1.", default=1, **_LOCAL_UNITS[axis]) for axis in "XYZ"),
        *(real(f"NOFF{axis}", f"{axis.lower()} offset", f"Taken from the local {axis.lower()} before it is scaled.", default=0, **_LOCAL_UNITS[axis]) for axis in "XYZ"),
        When(equals("LOCTYP", "R"), frame("L", "local")),
    ], _LOCAL_HELP, clause="9.3.2", panels=shown_by("frames.local_system")),
    Section("Parameters", [
        Field("APBASE", 1, Flag(), "Use a basis", "The active parameters are then combinations of the terms, given by the rows of a matrix."),
        When(equals("APTYP", "I"), [
            whole("NISAP", 2, 1, 99, "Terms in all", "The row terms and the column terms together.", default=2, managed=True),
            *_image_terms("R", "row"),
            *_image_terms("C", "column"),
        ]),
        When(equals("APTYP", "G"), [
            whole("NGSAP", 2, 1, 16, "Ground terms", "How many terms move the ground."),
            Loop("NGSAP", "ground term", [Field("GSAPID", 4, Text(), "Term", "One way to move the ground point. Its value is in metres.", default="OFFX", choices=GROUND_TERMS)]),
        ]),
        When(equals("APBASE", "Y"), [
            whole("NBASIS", 2, 1, 99, "Terms in the basis", "The number of terms, and so of the matrix's columns.", managed=True),
            Loop(lambda scope: scope.count("NPAR") * scope.count("NBASIS"), "basis element", [real("AEL", "Basis element", "The share of one term in one active parameter, row by row. The rows are orthonormal.", default=0)]),
        ]),
    ], "Tick the terms that are in use. Counts follow, and the others keep their values.", clause="9.3.2", panels=shown_by("parameters.terms")),
]

VALUES = Section("Values", [
    Loop("NPAR", "parameter", [real("PARVAL", "Value", "The adjustment, in pixels or metres, and in version A for each unit of the local coordinates that it multiplies.", default=0, unit_words="each parameter's unit", vary=units.of_parameter)]),
], "What the adjustment found for each active parameter.", panels=shown_by("parameters.values"))
