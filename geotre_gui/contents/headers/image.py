"""The image subheader."""

from dataclasses import replace
from functools import cache

from geotre_gui.contents.headers.common import CLAUSE, ENCRYPTION, number, part, security, text
from geotre_gui.schema import HYPHENS, Bytes, Field, Item, Layout, Loop, Section, When, equals

_TAKEN = replace(text("IDATIM", 14, "Taken at", "UTC, as YYYYMMDDhhmmss. Hyphens mean not known."), fill=HYPHENS)


def _storage(name: str, width: int, label: str, help: str, default: int | str, unit: str = "") -> Field:
    """Says how the pixels are stored. They are never rewritten, so a form does not offer to change it."""
    if isinstance(default, int):
        return number(name, width, label, help, default, unit=unit, managed=True)
    return text(name, width, label, help, default=default, managed=True)


_BAND: list[Item] = [
    text("IREPBAND", 2, "Representation", "How the band is shown: M, R, G, B, LU and so on.", default="M"),
    text("ISUBCAT", 6, "Subcategory", "The wavelength, or what else the band holds."),
    text("IFC", 1, "Filter condition", "Always N.", default="N"),
    text("IMFLT", 3, "Filter code", "Reserved."),
    _storage("NLUTS", 1, "Look-up tables", "How many the band has.", 0),
    When(
        lambda scope: scope.count("NLUTS") > 0,
        [
            _storage("NELUT", 5, "Entries", "The length of each table.", 1),
            Loop(
                "NLUTS", "look-up table", [Field("LUTD", "NELUT", Bytes(), "Table", "A byte an entry.", managed=True)]
            ),
        ],
    ),
]
_PIXELS: list[Item] = [
    _storage("IC", 2, "Compression", "NC none, NM none with a mask, C3 JPEG, C8 JPEG 2000.", "NC"),
    When(lambda scope: scope["IC"] not in ("NC", "NM"), [_storage("COMRAT", 4, "Compression rate", "By method.", "")]),
    _storage("NBANDS", 1, "Bands", "0 if there are more than nine.", 1),
    When(equals("NBANDS", 0), [_storage("XBANDS", 5, "Bands, if over nine", "The number of bands.", 10)]),
    Loop(lambda scope: scope.count("NBANDS") or scope.count("XBANDS"), "band", _BAND),
    _storage("ISYNC", 1, "Sync code", "Always 0.", 0),
    _storage("IMODE", 1, "Interleaving", "By block (B), pixel (P), row (R) or band (S).", "B"),
    _storage("NBPR", 4, "Blocks across", "Blocks in each row of blocks.", 1),
    _storage("NBPC", 4, "Blocks down", "Blocks in each column of blocks.", 1),
    _storage("NPPBH", 4, "Block width", "In pixels; 0 for one block wider than 8192.", 0, "px"),
    _storage("NPPBV", 4, "Block height", "In pixels; 0 for one block taller than 8192.", 0, "px"),
    _storage("NBPP", 2, "Bits stored", "For each pixel of each band.", 8, "bits"),
]
_PLACEMENT = [
    number("IDLVL", 3, "Display level", "Unique in the file; higher levels are drawn on top.", 1),
    number("IALVL", 3, "Attached to", "The display level that the location counts from; 0 for none."),
    text("ILOC", 10, "Location", "Row and column of the first pixel, five characters each.", default="0" * 10),
    text("IMAG", 4, "Magnification", "Against the source image: 1.0, or /2 for a half.", default="1.0"),
]


@cache
def image_header(old: bool) -> Layout:
    identity = [
        part("IM", "IM"),
        text("IID1", 10, "Short name", "Identifies the image within the file."),
        text("IDATIM", 14, "Taken at", "UTC, as DDhhmmssZMONYY.") if old else _TAKEN,
        text("TGTID", 17, "Target", "The target's identifier."),
        text("IID2", 80, "Long name", "Identifies the image anywhere."),
    ]
    corners = text("IGEOLO", 60, "Corners", "The four corner pixels, clockwise from the first, in that form.")
    image: list[Item] = [
        ENCRYPTION,
        text("ISORCE", 42, "Source", "Where the image came from."),
        _storage("NROWS", 8, "Rows", "The height of this segment in pixels.", 1, "px"),
        _storage("NCOLS", 8, "Columns", "The width of this segment in pixels.", 1, "px"),
        _storage("PVTYPE", 3, "Pixel type", "INT, SI, R, C or B.", "INT"),
        _storage("IREP", 8, "Representation", "MONO, RGB, MULTI and so on.", "MONO"),
        text("ICAT", 8, "Category", "The kind of sensor: VIS, IR, MS, SAR and so on.", default="VIS"),
        _storage("ABPP", 2, "Bits used", "For each pixel of each band.", 8, "bits"),
        _storage("PJUST", 1, "Justification", "Whether the used bits lie left or right.", "R"),
        text(
            "ICORDS",
            1,
            "Corner form",
            "G degrees, minutes and seconds; D decimal degrees; U MGRS; N or S UTM.",
            default="N" if old else None,
        ),
        When(lambda scope: scope["ICORDS"] != ("N" if old else None), [corners]),
        number("NICOM", 1, "Comments", "How many lines of comment follow."),
        Loop("NICOM", "comment", [text("ICOM", 80, "Comment", "Free text.")]),
    ]
    sections = [
        Section("Identity", identity, "What the image is called, and when it was taken."),
        security("IS", old),
        Section("Image", image, "Its size and kind, and where its corners lie."),
        Section("Pixels", _PIXELS, "How the pixels are stored. GeoTRE never changes them."),
        Section("Placement", _PLACEMENT, "Where a viewer puts this segment among the others."),
    ]
    return Layout("IMAGE", "Image subheader", sections, clause=CLAUSE, role="header")
