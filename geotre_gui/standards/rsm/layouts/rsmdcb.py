"""RSMDCB, Table 6."""

from geotre_gui.schema import Field, Flag, Layout, Loop, Section, Text, When, equals
from geotre_gui.standards.rsm.layouts import units
from geotre_gui.standards.rsm.layouts.common import identifiers, real, shown_by, whole
from geotre_gui.standards.rsm.layouts.parameters import DEFINITION_B

# fmt: off
LAYOUT = Layout("RSMDCB", "RSM direct covariance, version B", [
    identifiers("B"),
    Section("Images", [
        whole("NROWCB", 2, 1, 36, "Rows of each block", "The number of this image's active parameters.", default=2),
        whole("NIMGE", 3, 1, 999, "Images", "How many blocks this record holds, one for each image."),
        Loop("NIMGE", "image", [
            Field("IIDI", 80, Text(), "Image", "The full image whose parameters are the block's columns. It may be this image itself."),
            whole("NCOLCB", 2, 1, 36, "Columns", "How many active parameters that image has.", default=2),
        ]),
        Field("INCAPD", 1, Flag(), "Define the parameters here", "At least one of the set's RSMDCB records must.", default="Y"),
    ], "The images that this one's errors are correlated with.", clause="9.4"),
    When(equals("INCAPD", "Y"), DEFINITION_B),
    Section("Covariance", [
        Loop("NIMGE", "block", [
            Loop(lambda scope: scope.count("NROWCB") * scope.count("NCOLCB"), "element", [real("CRSCOV", "Covariance", "Of the errors in one of this image's parameters and one of the block's image, row by row.", unit_words=units.PRODUCT, default=0)]),
        ], lambda scope: str(scope["IIDI"])),
    ], "A block of covariances for each image. Those with an image that is not listed are zero.", clause="9.4", panels=shown_by("errors.blocks")),
], clause="Table 6")
