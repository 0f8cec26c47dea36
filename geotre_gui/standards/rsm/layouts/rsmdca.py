"""RSMDCA, Table 5."""

from geotre_gui.schema import Field, Layout, Loop, Section, Text
from geotre_gui.schema.layout import triangle
from geotre_gui.standards.rsm.layouts import units
from geotre_gui.standards.rsm.layouts.common import identifiers, real, shown_by, whole
from geotre_gui.standards.rsm.layouts.parameters import DEFINITION_A, NPAR_A

# fmt: off
LAYOUT = Layout("RSMDCA", "RSM direct covariance", [
    identifiers("A"),
    Section("Images", [
        NPAR_A,
        whole("NIMGE", 3, 1, 999, "Images", "How many images the covariance covers, this one included."),
        whole("NPART", 5, 1, 35964, "Parameters of all images", "The size of the covariance matrix.", managed=True),
        Loop("NIMGE", "image", [
            Field("IIDI", 80, Text(), "Image", "The full image whose parameters come at this place in the matrix."),
            whole("NPARI", 2, 1, 36, "Parameters", "How many active parameters that image has."),
        ]),
    ], "The images whose errors the matrix covers, in its order.", clause="8.2"),
    *DEFINITION_A,
    Section("Covariance", [
        Loop(triangle("NPART"), "element", [real("DERCOV", "Covariance", "Of the errors in two parameters. The upper triangle is stored, row by row.", unit_words=units.PRODUCT, default=0)]),
    ], "How uncertain the adjustable parameters are, within and between the images.", clause="8.4", panels=shown_by("errors.direct")),
], clause="Table 5")
