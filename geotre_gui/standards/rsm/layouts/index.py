"""The fields of RSMPIA and RSMGIA, which differ only in their names."""

from geotre_gui.geometry.rational import term_name
from geotre_gui.schema import Item, Section
from geotre_gui.standards.rsm.layouts import units
from geotre_gui.standards.rsm.layouts.common import EDITION, IID, POSITIVE, real, shown_by, whole
from geotre_gui.standards.rsm.names import QUADRATIC, Sectioning, powers_of


# fmt: off
def index_items(kind: Sectioning) -> list[Item]:
    g = kind.prefix
    return [
        Section("Identifiers", [IID, EDITION], "What this record belongs to."),
        Section("Coarse polynomial", [
            *(real(f"{g}R{term or 0}", f"Row, term {term_name(powers_of(term))}", "A coefficient of the rough row, on ground coordinates that are not normalised. x and y are radians, or metres if RSMIDA's ground system is rectangular.", default=0, **units.coarse_unit(powers_of(term))) for term in QUADRATIC),
            *(real(f"{g}C{term or 0}", f"Column, term {term_name(powers_of(term))}", "A coefficient of the rough column, on ground coordinates that are not normalised. x and y are radians, or metres if RSMIDA's ground system is rectangular.", default=0, **units.coarse_unit(powers_of(term))) for term in QUADRATIC),
        ], f"A rough row and column for a ground point, which pick the {kind.noun} to use for it.", clause=kind.clause, panels=shown_by("functions.coarse_polynomial", kind)),
        Section("Sections", [
            whole(f"{g}RNIS", 3, 1, 256, "Sections down", "Into how many equal bands the image domain's rows are cut."),
            whole(f"{g}CNIS", 3, 1, 256, "Sections across", "Into how many equal bands the image domain's columns are cut."),
            whole(f"{g}TNIS", 3, 1, 256, "Sections in all", f"Down times across. Each has one {kind.tag}.", managed=True),
            real(f"{g}RSSIZ", "Rows in a section", "The image domain's rows over the sections down; it need not be whole.", unit="px", range=POSITIVE),
            real(f"{g}CSSIZ", "Columns in a section", "The image domain's columns over the sections across; it need not be whole.", unit="px", range=POSITIVE),
        ], "How the image domain is cut up.", clause=kind.clause),
    ]
