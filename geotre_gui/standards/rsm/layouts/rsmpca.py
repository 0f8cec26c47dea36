"""RSMPCA, Table 4."""

from geotre_gui.schema import Layout, Loop, Section
from geotre_gui.standards.rsm.layouts import units
from geotre_gui.standards.rsm.layouts.common import EDITION, IID, NOT_NEGATIVE, optional, real, shown_by, whole
from geotre_gui.standards.rsm.names import POLYNOMIALS


# fmt: off
def _polynomial(prefix: str, title: str) -> Section:
    return Section(title, [
        *(whole(f"{prefix}PWR{axis}", 1, 0, 5, f"Highest power of {axis.lower()}", "Changing it keeps the coefficients of the terms that remain.") for axis in "XYZ"),
        whole(f"{prefix}TRMS", 3, 1, 216, "Terms", "One for each combination of powers, so it follows from them.", managed=True),
        Loop(f"{prefix}TRMS", "term", [real(f"{prefix}PCF", "Coefficient", "Of one product of powers of the normalised x, y and z. The power of x runs fastest, then that of y.", default=int(prefix[1] == "D"))]),
    ], "A polynomial in the normalised ground coordinates.", clause="7.2", panels=shown_by("functions.coefficients", prefix))


LAYOUT = Layout("RSMPCA", "RSM polynomial", [
    Section("Section", [
        IID,
        EDITION,
        whole("RSN", 3, 1, 256, "Section down", "Which band of rows this polynomial serves, from 1."),
        whole("CSN", 3, 1, 256, "Section across", "Which band of columns this polynomial serves, from 1."),
        optional("RFEP", "Row fit error", "The RMS by which the polynomial alone departs from the original model's rows.", unit="px", range=NOT_NEGATIVE),
        optional("CFEP", "Column fit error", "The RMS by which the polynomial alone departs from the original model's columns.", unit="px", range=NOT_NEGATIVE),
    ], "The part of the image that this polynomial serves, and how well.", clause="7.1"),
    Section("Normalisation", [
        real("RNRMO", "Row offset", "Added to the scaled ratio to give the full image's row.", unit="px", default=0),
        real("CNRMO", "Column offset", "Added to the scaled ratio to give the full image's column.", unit="px", default=0),
        real("XNRMO", "x offset", "Taken from x before it is scaled. Radians of longitude, or metres in a rectangular system.", unit_words=units.GROUND, default=0),
        real("YNRMO", "y offset", "Taken from y before it is scaled. Radians of latitude, or metres in a rectangular system.", unit_words=units.GROUND, default=0),
        real("ZNRMO", "z offset", "Taken from z before it is scaled.", unit="m", default=0),
        real("RNRMSF", "Row scale", "Multiplies the ratio of the row polynomials. Never zero.", unit="px", default=1),
        real("CNRMSF", "Column scale", "Multiplies the ratio of the column polynomials. Never zero.", unit="px", default=1),
        real("XNRMSF", "x scale", "Divides x, in radians or metres as its offset is. Never zero.", unit_words=units.GROUND, default=1),
        real("YNRMSF", "y scale", "Divides y, in radians or metres as its offset is. Never zero.", unit_words=units.GROUND, default=1),
        real("ZNRMSF", "z scale", "Divides z. Never zero.", unit="m", default=1),
    ], "Offsets and scales that bring each coordinate to about −1 to 1. Ground x and y are radians, or metres in a rectangular system.", clause="7.2", panels=shown_by("functions.normalisation")),
    *(_polynomial(prefix, title) for prefix, title in POLYNOMIALS.items()),
], clause="Table 4")
