"""Table AH.6-5."""

from typing import Any

from geotre_gui.schema import Field, Item, Loop, Range, Section, Text, When, equals
from geotre_gui.schema.layout import triangle
from geotre_gui.standards.glas.covariances import FRAMES, LENS_TERMS, PARAMETERS
from geotre_gui.standards.glas.layouts import common as c
from geotre_gui.standards.glas.layouts import units
from geotre_gui.standards.glas.panels import shown_by

# fmt: off
FAMILIES = {0: "CSM four-parameter", 1: "Piecewise linear", 2: "Damped cosine"}
_TIME_GROUPS = {1: "Position with attitude", 2: "Position; attitude", 3: "Position with attitude and focal length", 4: "Position with attitude; focal length", 5: "Position; attitude; focal length"}
_SHARE, _SOME, _SPAN = Range(0, 1), Range(1e-6, 1), Range(1e-6)
_SEPARATION: dict[str, Any] = {"unit_words": units.SEPARATION, "vary": units.of_separation}


def _triangle(size: str, name: str, help: str) -> Loop:
    term = c.real(name, "Covariance", f"{help} The upper triangle, row by row.", unit_words="the row's unit × the column's")
    return Loop(triangle(size), "term", [term])


def _function(name: str, label: str = "Correlation function", help: str = "how these errors grow apart with time") -> Field:
    return c.count(name, 2, label, f"The ID of the function that says {help}.")


def _event(suffix: str) -> list[Item]:
    return [
        c.date(f"CORR_REF_DATE{suffix}", "Decorrelation date", "The last event, such as a recalibration, across which these errors are unrelated."),
        c.time_of_day(f"CORR_REF_TIME{suffix}", "Decorrelation time", "The time of that event."),
    ]


def _shared(part: str, level: str, word: str) -> list[Item]:
    """Correlation with the images of other sensors on the same platform or payload."""
    return [
        c.flag(f"{part}_{level}_FLAG", f"Shared within the {word}", f"Whether these errors are correlated with those of other sensors of this {word}."),
        When(equals(f"{part}_{level}_FLAG", 1), [
            c.count(f"NUM_{part}_{level}", 2, f"{word.title()} functions", "How many correlation functions say so."),
            Loop(f"NUM_{part}_{level}", f"{word} function", [
                _function(f"{part}_{level}_SPDCF"),
                c.count(f"NUM_PAIRINGS_{part}_{level}", 2, "Sensors", "With how many other sensors it applies."),
                Loop(f"NUM_PAIRINGS_{part}_{level}", "sensor", [
                    Field(f"{part}_{level}_SPDCF_SENSOR", 6, Text(), "Sensor", "The other sensor's SENSOR_ID, or ALL.", default="ALL"),
                ]),
            ]),
        ]),
    ]


def _delay(name: str, label: str) -> Field:
    return c.real(name, label, "A term of the covariance of the errors in the time stamps of position, attitude and focal length.", "s²")


_BASIC = Section("Constant errors", [
    c.flag("BASIC_SUB_ALLOC", "Constant errors", "Whether these parameters have an error that is the same all through the image."),
    When(equals("BASIC_SUB_ALLOC", 1), [
        _triangle("NUM_ADJ_PARM", "ERRCOV_C1", "Of the constant errors, in metres and radians."),
        *_shared("BASIC", "PF", "platform"),
        *_shared("BASIC", "PL", "payload"),
        c.flag("BASIC_SR_FLAG", "Shared between images", "Whether these errors are correlated with those of this sensor's other images."),
        When(equals("BASIC_SR_FLAG", 1), [_function("BASIC_SR_SPDCF")]),
    ]),
], switch="BASIC_SUB_ALLOC", panels=shown_by("covariance.constant"))
_POSTS = Section("Varying errors", [
    c.flag("POST_SUB_ALLOC", "Varying errors", "Whether these parameters have an error that changes, given at posts in time."),
    When(equals("POST_SUB_ALLOC", 1), [
        c.date("POST_START_DATE", "First date", "The day of the first post."),
        c.unsigned("POST_START_TIME", 15, 9, "First time", "The time of the first post, in seconds from midnight UTC.", "s", c.DAY, default=0),
        c.unsigned("POST_DT", 13, 9, "Time step", "From one post to the next.", "s", default=1),
        c.count("NUM_POSTS", 3, "Posts", "How many there are.", 2),
        c.code("COMMON_POSTS_COV", "One covariance for all", "Whether every post has the same covariance.", c.NO_YES, 1),
        When(equals("COMMON_POSTS_COV", 1), [_triangle("NUM_ADJ_PARM", "ERRCOV_C2", "Of the errors at any one post, in metres and radians.")]),
        When(equals("COMMON_POSTS_COV", 0), [
            # The count is typed, since with one covariance for all there is no loop for it to follow.
            Loop(lambda scope: scope.count("NUM_POSTS"), "post", [
                Section("At this post", [_triangle("NUM_ADJ_PARM", "ERRCOV_C2", "Of the errors at this post, in metres and radians.")], panels=shown_by("covariance.one_post")),
            ]),
        ]),
        c.code("POST_INTERP", "Interpolation", "How the error between posts is found.", c.NEAREST_LINEAR, 1, open=True),
        *_shared("POST", "PF", "platform"),
        *_shared("POST", "PL", "payload"),
        c.flag("POST_SR_FLAG", "Correlated between posts", "Whether a function says how this sensor's posts are correlated."),
        When(equals("POST_SR_FLAG", 1), [
            _function("POST_SR_SPDCF"),
            c.flag("POST_CORR", "Within one image only", "Whether the posts of different images are unrelated."),
        ]),
    ]),
], switch="POST_SUB_ALLOC", panels=shown_by("covariance.common_posts"))
_CORE = Section("Core sets", [
    c.date("COV_VERSION_DATE", "Version date", "Images with the same date have the same sets, groups and parameters."),
    c.count("CORE_SETS", 1, "Core sets", "How many sets of position, attitude and focal length errors there are.", 0, 6),
    Loop("CORE_SETS", "core set", [
        c.code("REF_FRAME_POSITION", "Position axes", "The axes along which this set's position errors are given.", FRAMES, 1),
        c.code("REF_FRAME_ATTITUDE", "Attitude axes", "The axes about which this set's attitude errors are given.", FRAMES, 2),
        c.count("NUM_GROUPS", 1, "Groups", "Errors are correlated within a group, and not between groups.", 1, 7),
        Loop("NUM_GROUPS", "group", [
            *_event(""),
            Section("Parameters", [
                c.count("NUM_ADJ_PARM", 1, "Parameters", "How many this group has.", 1, 7),
                Loop("NUM_ADJ_PARM", "parameter", [
                    c.code("ADJ_PARM_ID", "Parameter", "What is uncertain. ω, φ and κ are small turns about x, y and z.", PARAMETERS, 1),
                ]),
            ], panels=shown_by("covariance.parameters")),
            _BASIC,
            _POSTS,
        ]),
    ]),
], "The uncertainty of position, attitude and focal length.", panels=shown_by("covariance.outline"))
_CALIBRATION = Section("Calibration errors", [
    c.flag("IO_CAL_AP", "Calibration errors", "Whether the uncertainty of the lens calibration is given."),
    When(equals("IO_CAL_AP", 1), [
        c.count("NUM_SETS_CAL_AP", 2, "Focal lengths", "At how many focal lengths it is given."),
        Loop("NUM_SETS_CAL_AP", "focal length", [
            c.focal_length("FOCAL_LENGTH_CAL", "A focal length at which each group has a covariance."),
        ]),
        c.count("NCAL_CPG", 2, "Groups", "Errors are correlated within a group, and not between groups.", 1, 11),
        Loop("NCAL_CPG", "calibration group", [
            *_event("_IO"),
            Section("Terms", [
                c.count("N1CAL", 2, "Terms", "How many calibration terms this group has.", 1, 11),
                Loop("N1CAL", "calibration term", [
                    c.code("CAL_AP_ID", "Term", "Which term of the calibration is uncertain.", LENS_TERMS, 1, 2),
                ]),
            ], panels=shown_by("covariance.lens_terms")),
            Loop("NUM_SETS_CAL_AP", "focal length", [
                Section("At this focal length", [_triangle("N1CAL", "ERRCOV_C3", "Of the terms at this focal length, each in its own unit.")], panels=shown_by("covariance.lens")),
            ]),
            c.code("CAL_INTERP", "Interpolation", "How the error between those focal lengths is found.", c.NEAREST_LINEAR, 0),
            _function("SPDCF_ID_TIME", "Correlation in time"),
            _function("SPDCF_ID_FL", "Correlation in focal length", "how these errors grow apart with the focal length"),
        ]),
    ]),
], "The uncertainty of the lens calibration.", switch="IO_CAL_AP")
_POSITION, _ATTITUDE, _FOCAL = _delay("TS_POS_COV", "Position"), _delay("TS_ATT_COV", "Attitude"), _delay("TS_FL_COV", "Focal length")
_BOTH = _delay("TS_POS_ATT_COV", "Position with attitude")
_TIMING = Section("Timing errors", [
    c.flag("TS_CAL_AP", "Timing errors", "Whether the uncertainty of the time stamps is given."),
    When(equals("TS_CAL_AP", 1), [
        c.code("NUM_TS_GRP", "Groups", "Which time stamps are uncertain, and which of them are correlated.", _TIME_GROUPS, 1),
        When(equals("NUM_TS_GRP", 1), [
            Section("Position and attitude times", [*_event("_TS"), _delay("TSRR", "Position"), _delay("TSRC", "Position with attitude"), _delay("TSCC", "Attitude"), _function("TS_SPDCF")]),
        ]),
        When(equals("NUM_TS_GRP", 2, 5), [
            Section("Position time", [*_event("_TSP"), _POSITION, _function("TS_POS_SPDCF")]),
            Section("Attitude time", [*_event("_TSA"), _ATTITUDE, _function("TS_ATT_SPDCF")]),
        ]),
        When(equals("NUM_TS_GRP", 3), [
            Section("All times", [*_event("_TS"), _POSITION, _BOTH, _delay("TS_POS_FL_COV", "Position with focal length"), _ATTITUDE, _delay("TS_ATT_FL_COV", "Attitude with focal length"), _FOCAL, _function("TS_SPDCF")]),
        ]),
        When(equals("NUM_TS_GRP", 4), [
            Section("Position and attitude times", [*_event("_TSPA"), _POSITION, _BOTH, _ATTITUDE, _function("TS_PA_SPDCF")]),
        ]),
        When(equals("NUM_TS_GRP", 4, 5), [
            Section("Focal length time", [*_event("_TSFL"), _FOCAL, _function("TS_FL_SPDCF")]),
        ]),
    ]),
], "The uncertainty of the time stamps, as variances and covariances.", switch="TS_CAL_AP")
_UNMODELLED = Section("Unmodelled error", [
    c.flag("UE_FLAG", "Unmodelled error", "Whether the jitter that no adjustment can remove is given."),
    When(equals("UE_FLAG", 1), [
        c.count("LINE_DIMENSION", 3, "Grid points down", "Spread evenly from the top of the unwarped image to its bottom."),
        c.count("SAMPLE_DIMENSION", 2, "Grid points across", "Spread evenly from its left edge to its right."),
        Loop("LINE_DIMENSION", "row of grid points", [
            Loop("SAMPLE_DIMENSION", "grid point", [
                c.real("URR", "Line variance", "Of the error in the line, at this point.", "px²"),
                c.real("URC", "Covariance", "Between the errors in line and sample.", "px²"),
                c.real("UCC", "Sample variance", "Of the error in the sample, at this point.", "px²"),
            ]),
        ]),
        _function("LINE_SPDCF", "Correlation along lines", "how the errors of two points grow apart with the lines between them"),
        _function("SAMPLE_SPDCF", "Correlation along samples", "how the errors of two points grow apart with the samples between them"),
    ]),
], "Jitter that no adjustment can remove, on a grid over the image.", switch="UE_FLAG")
_FUNCTIONS = Section("Correlation functions", [
    c.flag("SPDCF_FLAG", "Correlation functions", "Whether any are defined."),
    When(equals("SPDCF_FLAG", 1), [
        c.count("NUM_SPDCF", 2, "Functions", "How many are defined."),
        Loop("NUM_SPDCF", "function", [
            c.count("SPDCF_ID", 2, "ID", "The number by which other fields name this function."),
            Section("Curve", [], panels=shown_by("covariance.function")),
            c.count("SPDCF_P", 2, "Parts", "The function is the weighted sum of this many."),
            Loop("SPDCF_P", "part", [
                c.code("SPDCF_FAM", "Family", "The formula of this part.", FAMILIES, 0),
                c.unsigned("SPDCF_WEIGHT", 5, 3, "Weight", "The weights of a function's parts add up to 1.", within=_SHARE, default=1),
                When(equals("SPDCF_FAM", 0), [
                    c.unsigned("FP_A", 8, 6, "A", "The correlation just above no separation: ρ = A (α + (1 − α)(1 + β) / (β + exp(τ / T))).", within=_SOME, default=1),
                    c.unsigned("FP_ALPHA", 8, 6, "α", "The share of the correlation that never fades.", within=_SHARE, default=0),
                    c.unsigned("FP_BETA", 9, 6, "β", "The larger, the longer the correlation holds before it falls.", within=Range(0, 10), default=0),
                    c.real("FP_T", "T", "The separation over which it fades: seconds, pixels or metres, by its use.", default=1, range=_SPAN, **_SEPARATION),
                ]),
                When(equals("SPDCF_FAM", 1), [
                    c.count("NUM_SEGS", 2, "Segments", "The last one goes on level for ever.", 2, 10),
                    Loop("NUM_SEGS", "segment", [
                        c.unsigned("PL_MAX_COR", 8, 6, "Correlation", "At the segment's start; each is below the one before.", within=_SHARE, default=0),
                        c.real("PL_TAU_MAX_COR", "Separation", "At which the segment starts: 0 for the first, then rising.", range=Range(0), **_SEPARATION),
                    ]),
                ]),
                When(equals("SPDCF_FAM", 2), [
                    c.unsigned("DC_A", 8, 6, "A", "The correlation just above no separation: ρ = A exp(−τ / T) cos(2π τ / P).", within=_SOME, default=1),
                    c.real("DC_T", "T", "The separation over which it fades.", default=1, range=_SPAN, **_SEPARATION),
                    c.real("DC_P", "P", "The period with which it swings.", default=1, range=_SPAN, **_SEPARATION),
                ]),
            ]),
        ], lambda scope: f"ID {scope['SPDCF_ID']}"),
    ]),
], "How errors become unrelated as the time or distance between them grows.", switch="SPDCF_FLAG")
_ADJUSTED = Section("Adjustment", [
    c.flag("DIRECT_COVARIANCE_FLAG", "Adjustment", "Whether the results of a triangulation or registration are stored here."),
    When(equals("DIRECT_COVARIANCE_FLAG", 1), [
        c.code("DC_TYPE", "Form", "Only 0 is defined; 1 to 9 are reserved.", {0: "Corrections and their covariance"}, 0, open=True),
        When(equals("DC_TYPE", 0), [
            c.count("NUM_PARA", 4, "Parameters", "All the adjustable parameters that this DES describes."),
            Loop("NUM_PARA", "correction", [
                c.real("ADJ", "Correction", "What the adjustment found for this parameter. The standard does not say in which order the parameters come.", unit_words="each parameter's unit"),
            ]),
            _triangle("NUM_PARA", "ERRCOV_C4", "Of the parameters after the adjustment."),
        ]),
    ]),
], "What a triangulation or registration found.", switch="DIRECT_COVARIANCE_FLAG", panels=shown_by("covariance.adjusted"))

LAYOUT = c.des("CSCSDB", "Covariance", {1: "The only version"}, [_CORE, _CALIBRATION, _TIMING, _UNMODELLED, _FUNCTIONS, _ADJUSTED], "Table AH.6-5")
