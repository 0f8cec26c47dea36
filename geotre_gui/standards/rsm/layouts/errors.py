"""The fields of indirect and unmodelled error, which RSMECA and RSMECB share."""

from dataclasses import replace

from geotre_gui.schema import BLANK, Date, Field, Flag, Integer, Item, Loop, Range, Section
from geotre_gui.schema.layout import triangle
from geotre_gui.standards.rsm.layouts.common import NOT_NEGATIVE, POSITIVE, identifiers, real, shown_by, whole
from geotre_gui.standards.rsm.names import Correlated


# fmt: off
def head(version: str) -> Section:
    section = identifiers(version)
    return replace(section, items=[
        *section.items,
        Field("INCLIC", 1, Flag(), "Indirect covariance", "Whether the record gives the original sensor model's errors and how they map to adjustable parameters."),
        Field("INCLUC", 1, Flag(), "Unmodelled error", "Whether the record gives the error in pixels that no adjustable parameter explains."),
    ], help="What this record belongs to, and which kinds of error it gives.")


def originals(most: int) -> list[Item]:
    return [
        whole("NPARO", 2, 1, most, "Original parameters", "How many the groups have in all.", managed=True),
        whole("IGN", 2, 1, 36, "Groups", "Into how many groups with independent errors the original parameters fall."),
        Field("CVDATE", 8, Date(), "Error model's date", "Images of one sequence whose dates differ are taken to be uncorrelated.", fill=BLANK),
    ]


def segments(of: Correlated) -> list[Item]:
    return [
        whole(of.corners, 1, 2, 9, f"Corners in {of.noun}", "How many corners the broken line has."),
        Loop(of.corners, f"{of.noun.removesuffix('s')} corner", [
            real(of.correlation, "Correlation", "At this corner: 1 at the first, falling ever more slowly, and 0 at the last.", range=Range(0, 1)),
            real(of.distance, f"Apart in {of.noun}", "Where this corner is: 0 at the first, and then rising.", unit=of.unit, range=NOT_NEGATIVE),
        ]),
    ]


def four_parameters(of: Correlated) -> list[Item]:
    start, floor, shape, decay = of.parameters
    return [
        real(start, f"A in {of.noun}", "The correlation of two errors that are only just apart.", range=Range(0, 1, open_low=True), default=1),
        real(floor, f"α in {of.noun}", "The share of A that is left however far apart they are.", range=Range(0, 1, open_high=True), default=0),
        real(shape, f"β in {of.noun}", "The larger it is, the longer the correlation stays high before it falls.", range=Range(0, 10), default=0),
        real(decay, f"T in {of.noun}", "The distance over which the correlation decays.", unit=of.unit, range=POSITIVE, default=100),
    ]


def groups(most: int, correlation: list[Item]) -> list[Item]:
    return [
        Section("Original errors", [
            Loop("IGN", "group", [
                Section("Covariance", [
                    whole("NUMOPG", 2, 1, most, "Parameters", "How many original parameters this group has. Changing it keeps the values that remain."),
                    Loop(triangle("NUMOPG"), "element", [real("ERRCVG", "Covariance", "Of the errors in two of the group's parameters. The upper triangle is stored, row by row.", unit_words="the original sensor model's units, which RSM does not record", default=0)]),
                ], panels=shown_by("errors.group_covariance")),
                Section("Correlation in time", [
                    Field("TCDF", 1, Integer(), "Applies", "Between which pixels the correlation function holds.", default=1, choices={0: "Within and between images", 1: "Between images; constant within one", 2: "Within an image; none between"}),
                    *correlation,
                ], panels=shown_by("errors.time_correlation")),
            ]),
        ], "The errors of the original sensor model's parameters, in groups that are independent of each other.", clause="12.3"),
        Section("Mapping", [
            Loop(lambda scope: scope.count("NPAR") * scope.count("NPARO"), "mapping element", [real("MAP", "Mapping element", "How far an error of one in an original parameter moves an adjustable one, row by row.", unit_words="the row's unit per unit of the original parameter", default=0)]),
        ], "From the original parameters' errors to those of the adjustable parameters.", clause="12.3", panels=shown_by("errors.mapping")),
    ]


def unmodelled(correlation: list[Item]) -> Section:
    return Section("Unmodelled error", [
        real("URR", "Row variance", "Of the error that no parameter explains.", unit="px²", range=NOT_NEGATIVE, default=0),
        real("URC", "Row and column covariance", "Of the error that no parameter explains.", unit="px²", default=0),
        real("UCC", "Column variance", "Of the error that no parameter explains.", unit="px²", range=NOT_NEGATIVE, default=0),
        *correlation,
    ], "Error in the image that no adjustable parameter explains, and how alike it is at two pixels.", clause="12.5", panels=shown_by("errors.unmodelled"))
