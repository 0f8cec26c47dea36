"""The ICHIPB record."""

from collections.abc import Sequence

from geotre_gui.schema import Field, Fixed, Integer, Layout, Range, Record, Scope, Section
from geotre_gui.schema.matrix_panels import field_grid
from geotre_gui.schema.panels import Panel

CORNERS = {"11": "upper left", "12": "upper right", "21": "lower left", "22": "lower right"}
_COLUMNS = {"OP_ROW": "Chip row", "OP_COL": "Chip column", "FI_ROW": "Full image row", "FI_COL": "Full image column"}


def _corner_table(record: Record, scope: Scope) -> Sequence[Panel]:
    names = [[f"{column}_{corner}" for column in _COLUMNS] for corner in CORNERS]
    return [
        field_grid("Corners (px)", [name.capitalize() for name in CORNERS.values()], list(_COLUMNS.values()), names)
    ]


def _corners(prefix: str, help: str) -> list[Field]:
    names = [(f"{prefix}_{axis}", corner) for corner in CORNERS for axis in ("ROW", "COL")]
    return [
        Field(f"{name}_{corner}", 12, Fixed(3), f"{_COLUMNS[name]}, {CORNERS[corner]}", help, unit="px", range=Range(0))
        for name, corner in names
    ]


# fmt: off
LAYOUT = Layout("ICHIPB", "Image chip", [
    Section("Chip", [
        Field("XFRM_FLAG", 2, Integer(), "Transform", "Whether the corners below tie the chip to the full image. A dewarped image has no such tie.", default=0, choices={0: "Corners are given", 1: "Dewarped; no corners"}),
        Field("SCALE_FACTOR", 10, Fixed(5), "Reduction", "How many pixels of the full image one of the chip spans: 1 at full resolution, 2 at half.", range=Range(0), default=1),
        Field("ANAMRPH_CORR", 2, Integer(), "Anamorphic correction", "Whether the pixels were stretched to make them square on the ground.", default=0, choices={0: "None", 1: "Applied"}),
        Field("SCANBLK_NUM", 2, Integer(), "Scan block", "The scan block that the chip was cut from; 0 if the image has none.", default=0),
    ], "How the chip was made."),
    Section("Corners", [
        *_corners("OP", "A corner of the chip, in the chip. The middle of its first pixel is at 0.5."),
        *_corners("FI", "The same corner in the full image. The middle of its first pixel is at 0.5."),
        Field("FI_ROW", 8, Integer(), "Rows of the full image", "The height of the image that the chip was cut from; 0 if it is not known.", unit="px", default=0),
        Field("FI_COL", 8, Integer(), "Columns of the full image", "The width of the image that the chip was cut from; 0 if it is not known.", unit="px", default=0),
    ], "Four pixels of the chip, and where they are in the full image.", panels=_corner_table),
], clause="STDI-0002, Appendix B")
