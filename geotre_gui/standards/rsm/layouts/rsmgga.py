"""RSMGGA, Table 12."""

from geotre_gui.schema import BLANK, Field, Integer, Layout, Loop, Section
from geotre_gui.standards.rsm.layouts import units
from geotre_gui.standards.rsm.layouts.common import (
    EDITION,
    IID,
    NOT_NEGATIVE,
    POSITIVE,
    optional,
    real,
    shown_by,
    whole,
)

_SIGNED = Integer(signed=True)
_STEPS = "0.1, 0.01 or 0.001 px"

# fmt: off
LAYOUT = Layout("RSMGGA", "RSM grid", [
    Section("Section", [
        IID,
        EDITION,
        whole("GGRSN", 3, 1, 256, "Section down", "Which band of rows this grid serves, from 1."),
        whole("GGCSN", 3, 1, 256, "Section across", "Which band of columns this grid serves, from 1."),
        optional("GGRFEP", "Row fit error", "The RMS by which the grid, with any polynomial under it, departs from the original model's rows.", unit="px", range=NOT_NEGATIVE),
        optional("GGCFEP", "Column fit error", "The RMS by which the grid, with any polynomial under it, departs from the original model's columns.", unit="px", range=NOT_NEGATIVE),
        Field("INTORD", 1, Integer(), "Interpolation", "How to find values between the grid's points. Quadratic is used if none is given.", fill=BLANK, choices={0: "Nearest point", 1: "Linear", 2: "Quadratic", 3: "Cubic"}),
    ], "The part of the image that this grid serves, and how well.", clause="15.1"),
    Section("Spacing", [
        whole("NPLN", 3, 2, 999, "Planes", "How many levels of z the grid has. New planes start blank."),
        real("DELTAZ", "Step in z", "From one plane to the next.", unit="m", range=POSITIVE),
        real("DELTAX", "Step in x", "Between points in any plane. Radians of longitude, or metres in a rectangular system.", unit_words=units.GROUND, range=POSITIVE),
        real("DELTAY", "Step in y", "Between points in any plane. Radians of latitude, or metres in a rectangular system.", unit_words=units.GROUND, range=POSITIVE),
        real("ZPLN1", "First z", "The lowest plane.", unit="m"),
        real("XIPLN1", "First x", "In the lowest plane; radians or metres, as the step is.", unit_words=units.GROUND),
        real("YIPLN1", "First y", "In the lowest plane; radians or metres, as the step is.", unit_words=units.GROUND),
    ], "Where the grid's points lie on the ground. x and y are radians, or metres in a rectangular system.", clause="15.2"),
    Section("Storage", [
        Field("REFROW", 9, _SIGNED, "Reference row", "Added to every stored row, since those cannot be negative.", unit="px", default=0),
        Field("REFCOL", 9, _SIGNED, "Reference column", "Added to every stored column, since those cannot be negative.", unit="px", default=0),
        whole("TNUMRD", 2, 3, 11, "Digits of a row", "The width of each stored row, decimals included.", default=8),
        whole("TNUMCD", 2, 3, 11, "Digits of a column", "The width of each stored column, decimals included.", default=8),
        whole("FNUMRD", 1, 1, 3, "Decimals of a row", "How many of those digits follow the unwritten point. Changing it keeps the rows' values.", default=3),
        whole("FNUMCD", 1, 1, 3, "Decimals of a column", "How many of those digits follow the unwritten point. Changing it keeps the columns' values.", default=3),
    ], "How rows and columns are written as whole numbers.", clause="15.2.2"),
    Section("Planes", [
        Loop(lambda scope: scope.count("NPLN") - 1, "later plane", [
            Field("IXO", 4, _SIGNED, "Start in x", "Steps from the first plane's first point to this plane's.", unit_words="steps", default=0),
            Field("IYO", 4, _SIGNED, "Start in y", "Steps from the first plane's first point to this plane's.", unit_words="steps", default=0),
        ]),
        Loop("NPLN", "plane", [
            whole("NXPTS", 3, 2, 999, "Points in x", "Changing it keeps the points that remain."),
            whole("NYPTS", 3, 2, 999, "Points in y", "Changing it keeps the points that remain."),
            Loop(lambda scope: scope.count("NXPTS") * scope.count("NYPTS"), "point", [
                Field("RCOORD", "TNUMRD", Integer(), "Stored row", "The point's row less the reference row, without its decimal point. Blank where there is none.", fill=BLANK, unit_words=_STEPS),
                Field("CCOORD", "TNUMCD", Integer(), "Stored column", "The point's column less the reference column, without its decimal point. Blank where there is none.", fill=BLANK, unit_words=_STEPS),
            ]),
        ]),
    ], "The pixel that shows each point; or, in a set with polynomials, what to add to theirs.", clause="15.2", panels=shown_by("functions.planes")),
], clause="Table 12")
