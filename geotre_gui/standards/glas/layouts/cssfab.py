"""Table AH.6-7."""

from geotre_gui.schema import BLANK, Binary, Field, Item, Loop, Range, Section, Text, When, equals
from geotre_gui.standards.glas.covariances import LENS_TERMS
from geotre_gui.standards.glas.layouts import common as c
from geotre_gui.standards.glas.layouts import units
from geotre_gui.standards.glas.panels import shown_by

# fmt: off
_BANDS = {"M": "Panchromatic", "R": "Red", "G": "Green", "B": "Blue", "N": "Near infrared"}
_CORNERS = ("Upper left", "Upper right", "Lower right", "Lower left")


def _place(name: str, label: str, help: str) -> Field:
    return c.signed(name, 11, 7, label, help, "m")


def _first(name: str, label: str, help: str) -> Field:
    return c.signed(name, 12, 5, label, help, "px")


def _spacing(name: str, label: str, help: str) -> Field:
    return c.unsigned(name, 11, 5, label, help, "px")


def _transform(prefix: str, first: str, second: str, per: str, identity: int) -> list[Item]:
    help = f"x = (t0 + t1 {first} + t2 {second}) / w and y = (t5 + t6 {first} + t7 {second}) / w, with w = 1 + t3 {first} + t4 {second}."
    units = ("mm", f"mm/{per}", f"mm/{per}", f"1/{per}", f"1/{per}", "mm", f"mm/{per}", f"mm/{per}")
    return [c.real(f"{prefix}_T{n}", f"t{n}", help, unit, identity * (n in (1, 7))) for n, unit in enumerate(units)]


def _lens(suffix: str) -> list[Item]:
    return [
        c.focal_length(f"FL_CAL_IOP{suffix}", "The focal length at which this calibration holds."),
        c.real(f"PPO_X0{suffix}", "Principal point x", "Where the optical axis meets the focal plane.", "mm"),
        c.real(f"PPO_Y0{suffix}", "Principal point y", "Where the optical axis meets the focal plane.", "mm"),
        c.real(f"RLD_K0{suffix}", "Radial K0", "The radial correction that grows with the radius."),
        c.real(f"RLD_K1{suffix}", "Radial K1", "The radial correction that grows with the cube of the radius.", "1/mm²"),
        c.real(f"RLD_K2{suffix}", "Radial K2", "The radial correction that grows with the fifth power of the radius.", "1/mm⁴"),
        c.real(f"RLD_K3{suffix}", "Radial K3", "The radial correction that grows with the seventh power of the radius.", "1/mm⁶"),
        c.real(f"DCD_P1{suffix}", "Decentring P1", "Corrects for lenses that are off the axis along x.", "1/mm"),
        c.real(f"DCD_P2{suffix}", "Decentring P2", "Corrects for lenses that are off the axis along y.", "1/mm"),
        c.real(f"DCD_P3{suffix}", "Decentring P3", "How P1 and P2 grow with the square of the radius.", "1/mm²"),
        c.real(f"AD_A1{suffix}", "Affine A1", "By how much x is scaled against y."),
        c.real(f"AD_A2{suffix}", "Affine A2", "The skew between x and y."),
        c.real(f"RADIUS_OF_VALIDITY{suffix}", "Valid radius", "How far from the principal point the radial terms hold; 0 is read as no limit.", "mm", range=Range(0)),
    ]


_SCANNER: list[Item] = [
    _first("SMPL_NUM_FIRST", "First sample", "The column at which the first pair starts."),
    _spacing("DELTA_SMPL_PAIRS", "Samples a pair", "The columns from the start of one pair to the start of the next."),
    c.count("NUM_FA_PAIRS", 3, "Pairs", "Into how many straight pieces the line of detectors is divided."),
    Loop("NUM_FA_PAIRS", "pair", [
        _place("START_FALIGN_X", "Start x", "Where this piece starts in the focal plane."),
        _place("START_FALIGN_Y", "Start y", "Where this piece starts in the focal plane."),
        _place("END_FALIGN_X", "End x", "Where this piece ends in the focal plane."),
        _place("END_FALIGN_Y", "End y", "Where this piece ends in the focal plane."),
    ]),
]
_GRIDS = Loop("NUM_SETS_FA_DATA", "grid", [
    c.focal_length("FL_CAL", "The focal length at which this grid holds."),
    _first("NUM_FIR_LINE", "First line", "The row at which the first block starts."),
    _spacing("DELTA_LINE", "Lines a block", "The height of a block."),
    c.count("NUM_FA_BLOCKS_LINE", 3, "Blocks down", "How many rows of blocks there are."),
    _first("NUM_FIR_SAMP", "First sample", "The column at which the first block starts."),
    _spacing("DELTA_SAMP", "Samples a block", "The width of a block."),
    c.count("NUM_FA_BLOCKS_SAMP", 3, "Blocks across", "How many blocks each row has."),
    Loop("NUM_FA_BLOCKS_LINE", "row of blocks", [
        Loop("NUM_FA_BLOCKS_SAMP", "block", [
            _place(f"FA_{axis}{n}", f"{corner} {axis.lower()}", "Where this corner of the block lies in the focal plane.") for n, corner in enumerate(_CORNERS, 1) for axis in "XY"
        ]),
    ]),
])
_CALIBRATION: list[Item] = [
    c.count("NUM_FP_ARRAYS_LINE", 3, "Arrays down", "How many detector arrays share the image's rows equally."),
    c.count("NUM_FP_ARRAYS_SAMP", 3, "Arrays across", "How many detector arrays share the image's columns equally."),
    Loop("NUM_FP_ARRAYS_LINE", "row of arrays", [
        Loop("NUM_FP_ARRAYS_SAMP", "array", _transform("LS_FID_TRANS", "line", "sample", "px", 0)),
    ]),
    Loop("NUM_SETS_FA_DATA", "calibration", [Section("Lens", _lens(""))]),
]
_TO_TELESCOPE = _transform("TELE_TRANS", "x", "y", "mm", 1)
_TELESCOPE: list[Item] = [
    c.code("TELESCOPE_OPTICS_FLAG", "Telescope optics", "Whether a second set of optics lies in front of the first. It takes version 2 of this DES.", {0: "None", 1: "By frame", 2: "By time"}, 0),
    When(equals("TELESCOPE_OPTICS_FLAG", 1, 2), [
        c.count("NUM_TELE_SETS_FA_DATA", 1, "Calibrations", "Whether the telescope has a calibration of its own.", 0, 1),
        When(equals("TELESCOPE_OPTICS_FLAG", 1), [
            Field("N_FRAMES", 4, Binary(), "Frames", "The same as NUMBER_FRAMES in CSEXRB.", default=1),
            Loop("N_FRAMES", "frame", _TO_TELESCOPE),
        ]),
        When(equals("TELESCOPE_OPTICS_FLAG", 2), [
            Field("N_FRAME_TIMES", 4, Binary(), "Times", "At how many times the telescope's state is given.", default=1),
            c.count("N_VARYING_IO", 2, "Varying terms", "How many of the telescope's calibration terms change with time.", 0, 11),
            Loop("N_VARYING_IO", "varying term", [
                c.code("TIME_VARYING_IO_PARM_ID", "Term", "A calibration term that is given at each time.", LENS_TERMS, 1, 2),
            ]),
            c.date("TELE_DATE", "Date", "The day from which the times count."),
            Loop("N_FRAME_TIMES", "time", [
                c.unsigned("TELE_TIME", 15, 9, "Time", "Seconds from midnight UTC.", "s", c.DAY, default=0),
                *_TO_TELESCOPE,
                Loop("N_VARYING_IO", "varying term", [
                    c.real("TIME_VARYING_IO_M", "Value", "That term at this time, in the term's own unit.", unit_words="each term's unit", vary=units.of_varying_term),
                ], units.varying_term),
            ]),
        ]),
        Loop("NUM_TELE_SETS_FA_DATA", "telescope calibration", [Section("Telescope lens", _lens("_TELE"))]),
    ]),
]

LAYOUT = c.des("CSSFAB", "Field alignment", {1: "Without telescope optics", 2: "With telescope optics"}, [
    Section("Sensor and bands", [
        Field("SENSOR_TYPE", 1, Text(), "Sensor type", "The same as in CSEXRB.", choices=c.SENSOR_TYPES, default="S"),
        Field("BAND_TYPE", 1, Text(), "Band", "The kind of band; of bands that were registered together, the one that the others follow.", choices=_BANDS, fill=BLANK),
        c.unsigned("BAND_WAVELENGTH", 11, 8, "Wavelength", "That band's mean wavelength, on which refraction depends.", "µm", default=0.55),
        c.count("N_BANDS", 5, "Bands", "How many of the image's bands this DES is for; 0 for all.", 0),
        Loop("N_BANDS", "band", [
            c.count("BAND_INDEX", 5, "Band number", "The band's place in the image, from 1."),
            Field("IREPBAND", 2, Text(), "Representation", "As in the image subheader.", fill=BLANK),
            Field("ISUBCAT", 6, Text(), "Wavelength", "The image subheader's ISUBCAT, in micrometres instead of nanometres.", unit_words="µm", fill=BLANK),
        ]),
    ], "The kind of sensor, and the bands for which this alignment holds."),
    Section("Focal length", [
        c.count("NUM_FL_PTS", 3, "Focal lengths", "At how many times the focal length is given."),
        c.code("FL_INTERP", "Interpolation", "How the focal length between those times is found.", c.NEAREST_LINEAR, 0),
        c.date("FOC_LENGTH_DATE", "Date", "The day from which the times count."),
        Loop("NUM_FL_PTS", "focal length", [
            c.unsigned("FOC_LENGTH_TIME", 15, 9, "Time", "Seconds from midnight UTC; beyond 86,400 on the next day.", "s", default=0),
            c.focal_length("FOC_LENGTH", "From the perspective centre to the focal plane."),
        ]),
    ], "One value, or several if it changed while the image was taken.", panels=shown_by("optics.focal_lengths")),
    Section("Mounting", [
        *(c.signed(f"PPOFF_{axis}", 10, 6, f"Offset {axis.lower()}", "From the platform's centre of mass to the sensor, taken along the attitude frame's axes.", "m") for axis in "XYZ"),
        *(c.signed(f"ANGOFF_{axis}", 10, 7, f"Turn about {axis.lower()}", "The sensor frame is the attitude frame turned about z, then the new y, then the new x.", "rad", 3.1415927) for axis in "XYZ"),
    ], "Where the sensor sits on the platform, and how it is turned."),
    When(equals("SENSOR_TYPE", "S"), [Section("Focal plane", _SCANNER, "Where each pixel lies behind the lens.")]),
    When(equals("SENSOR_TYPE", "F"), [
        Section("Focal plane", [
            c.count("NUM_SETS_FA_DATA", 1, "Sets", "For how many focal lengths the alignment is given."),
            c.code("FIELD_ANGLE_TYPE", "Given as", "A grid of measured places, or the terms of a calibration. Warped images need the latter.", {0: "Grid", 1: "Calibration"}, 1),
            c.code("FA_INTERP", "Interpolation", "How the alignment at a focal length between two sets is found.", c.NEAREST_LINEAR, 0),
            When(equals("FIELD_ANGLE_TYPE", 0), [_GRIDS]),
            When(equals("FIELD_ANGLE_TYPE", 1), _CALIBRATION),
        ], "Where each pixel lies behind the lens."),
        Section("Telescope", _TELESCOPE, "Optics in front of the sensor, which may change from frame to frame."),
    ]),
], "Table AH.6-7")
