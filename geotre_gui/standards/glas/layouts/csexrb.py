"""Table AH.6-1."""

from dataclasses import replace

from geotre_gui.schema import (
    BLANK,
    HYPHENS,
    Binary,
    Field,
    Integer,
    Layout,
    Loop,
    Range,
    Scope,
    Section,
    Text,
    When,
    equals,
)
from geotre_gui.schema.clock import Timestamp
from geotre_gui.standards.glas.layouts import common as c

# fmt: off
_AZIMUTH = Range(0, 359.999)


def _optional(name: str, width: int, decimals: int, label: str, help: str, unit: str = "", within: Range | None = None) -> Field:
    return c.unsigned(name, width, decimals, label, help, unit, within, fill=BLANK)


def _hyphens_too(field: Field, scope: Scope) -> Field:
    """The table marks this field as not given with spaces, and the text with hyphens."""
    cell = scope.cell(field.name)
    return replace(field, fill=HYPHENS) if cell and not cell.raw.strip(HYPHENS) else field


def _reference(axis: str) -> Field:
    return c.signed(f"GROUND_REF_POINT_{axis}", 12, 2, f"Reference point {axis}", "A point on the ground in the image, Earth-centred and Earth-fixed.", "m", fill=BLANK, default=None)


def _steps(scope: Scope) -> int:
    """Steps without a width cannot be told apart."""
    if scope.count("NUMBER_DT") and not scope.count("DT_SIZE"):
        raise scope.unreadable("DT_SIZE")
    return scope.count("DT_SIZE")


LAYOUT = Layout("CSEXRB", "Exploitation reference", [
    Section("Links", [
        c.uuid("IMAGE_UUID", "This image", "The identifier by which DESs name this image; all its segments share it. GeoTRE makes it."),
        c.count("NUM_ASSOC_DES", 3, "Linked DESs", "How many DESs hold this image's sensor model.", 0, managed=True),
        Loop("NUM_ASSOC_DES", "linked DES", [
            c.uuid("ASSOC_DES_UUID", "DES", "The UUID of a DES that this image needs."),
        ]),
    ], "The DESs that hold this image's sensor model. Click a box to open one."),
    Section("Sensor", [
        Field("PLATFORM_ID", 6, Text(), "Platform", "The vehicle's name, as registered together with the payload's and the sensor's."),
        Field("PAYLOAD_ID", 6, Text(), "Payload", "The registered name of the instrument package."),
        Field("SENSOR_ID", 6, Text(), "Sensor", "The registered name of the sensor."),
        Field("SENSOR_TYPE", 1, Text(), "Sensor type", "Picks GLAS (scanner) or GFM (framer). Unspecified if this record stands alone, without a model.", choices=c.SENSOR_TYPES, fill=BLANK),
        _reference("X"),
        _reference("Y"),
        _reference("Z"),
    ], "What took the image, and a point on the ground that it saw."),
    When(equals("SENSOR_TYPE", "S"), [Section("Line times", [
        c.date("DAY_FIRST_LINE_IMAGE", "Date", "The day of the first line."),
        c.unsigned("TIME_FIRST_LINE_IMAGE", 15, 9, "First line", "When the top edge of the top line was taken, in seconds from midnight UTC; 13:05:09.25 may be typed.", "s", c.DAY),
        c.signed("TIME_IMAGE_DURATION", 16, 9, "Duration", "From the top line to the bottom line; negative if the bottom one came first.", "s", 86399.999999999, default=None),
    ], "When the first line was taken, and how long the scan lasted.")]),
    When(equals("SENSOR_TYPE", "F"), [Section("Frame times", [
        c.code("TIME_STAMP_LOC", "Times are in", "Which record holds the frames' times.", {0: "This record", 1: "MTIMSA"}, 0),
        When(equals("TIME_STAMP_LOC", 0), [
            Field("REFERENCE_FRAME_NUM", 9, Integer(), "First frame number", "The collector's own number for the first frame, if it counts them.", range=Range(1, 999_999_999), fill=BLANK),
            Field("BASE_TIMESTAMP", 24, Timestamp(), "First frame", "UTC, as YYYYMMDDhhmmss.nnnnnnnnn; 2024-06-07 13:05:09.25 may be typed."),
            Field("DT_MULTIPLIER", 8, Binary(), "Tick", "The unit in which the steps between frames are counted.", unit="ns", range=Range(1), default=1000),
            Field("DT_SIZE", 1, Binary(), "Size of a step", "How many bytes each step takes.", unit="bytes", range=Range(1, 8), default=4),
            Field("NUMBER_FRAMES", 4, Binary(), "Frames", "How many frames this image segment holds.", default=1),
            Field("NUMBER_DT", 4, Binary(), "Steps", "How many steps follow. One is enough for an even frame rate.", default=0),
            Loop("NUMBER_DT", "step", [
                Field("DT", _steps, Binary(), "Step", "The time from one frame to the next.", unit="ticks", default=0),
            ]),
        ]),
    ], "When each frame was taken.")]),
    Section("Size and resolution", [
        _optional("MAX_GSD", 12, 1, "Largest mean GSD", "The largest mean ground sample distance that was predicted, at the target or the centre.", "in"),
        _optional("ALONG_SCAN_GSD", 12, 1, "Along-scan GSD", "On the ground, from one line to the next.", "in"),
        _optional("CROSS_SCAN_GSD", 12, 1, "Cross-scan GSD", "On the ground, from one sample to the next.", "in"),
        _optional("GEO_MEAN_GSD", 12, 1, "Mean GSD", "The geometric mean of those two.", "in"),
        _optional("A_S_VERT_GSD", 12, 1, "Along-scan vertical GSD", "The sample distance on upright surfaces, from line to line.", "in"),
        _optional("C_S_VERT_GSD", 12, 1, "Cross-scan vertical GSD", "The sample distance on upright surfaces, from sample to sample.", "in"),
        _optional("GEO_MEAN_VERT_GSD", 12, 1, "Mean vertical GSD", "The geometric mean of those two.", "in"),
        _optional("GSD_BETA_ANGLE", 5, 1, "Angle between axes", "On the ground, between the along-scan and cross-scan directions.", "°", Range(0, 180)),
        Field("DYNAMIC_RANGE", 5, Integer(), "Dynamic range", "The span of the pixel values over all bands.", unit="DN", fill=BLANK),
        c.count("NUM_LINES", 7, "Lines", "The rows of the whole image, before any cutting into segments or chips.", 0, unit="px", default=None),
        c.count("NUM_SAMPLES", 5, "Samples", "The columns of the whole image.", 0, unit="px", default=None),
    ], "The image's size, and how much ground a pixel covers."),
    Section("Viewing geometry", [
        replace(_optional("ANGLE_TO_NORTH", 7, 3, "Angle to north", "In the image, clockwise from the direction along the first row to true north.", "°", _AZIMUTH), vary=_hyphens_too),
        _optional("OBLIQUITY_ANGLE", 6, 3, "Obliquity", "At the sensor, between straight down and the target, when the first line is taken.", "°", Range(0, 90)),
        _optional("AZ_OF_OBLIQUITY", 7, 3, "Azimuth of obliquity", "The direction from the sensor to the target, clockwise from north at the target.", "°", _AZIMUTH),
        c.flag("ATM_REFR_FLAG", "Correct for refraction", "Whether the model must allow for the bending of light in the air."),
        c.flag("VEL_ABER_FLAG", "Correct for aberration", "Whether the model must allow for the sensor's speed against that of light."),
    ], "How the sensor stood to the scene, and which corrections the model is to make."),
    Section("Scene", [
        c.code("GRD_COVER", "Ground cover", "Whether there is snow in the scene.", {0: "No snow", 1: "Snow", 9: "Not known"}, 9),
        c.code("SNOW_DEPTH_CATEGORY", "Snow depth", "The average over the scene.", {0: "None", 1: "1 to 8 inches", 2: "9 to 17 inches", 3: "Over 17 inches", 9: "Not known"}, 9),
        _optional("SUN_AZIMUTH", 7, 3, "Sun azimuth", "Clockwise from north, seen from the target when imaging starts.", "°", _AZIMUTH),
        c.signed("SUN_ELEVATION", 7, 3, "Sun elevation", "Above the target's horizon when imaging starts.", "°", 90, fill=BLANK, default=None),
    ], "The snow and the sun at the time."),
    Section("Quality", [
        _optional("PREDICTED_NIIRS", 3, 1, "Predicted NIIRS", "How much can be made out in the image, from 0 to 9.", "", Range(0, 9)),
        _optional("CIRCL_ERR", 5, 1, "Circular error", "The radius that holds 90 % of the horizontal error.", "ft"),
        _optional("LINEAR_ERR", 5, 1, "Linear error", "The height error, at 90 %, that was assumed for it.", "ft"),
        Field("CLOUD_COVER", 3, Integer(), "Cloud cover", "The share of the image under cloud, from 0 to 100; 999 if it is not known.", unit="%", fill=BLANK),
        When(equals("SENSOR_TYPE", "F"), [
            c.code("ROLLING_SHUTTER_FLAG", "Rolling shutter", "Whether the time changes across a frame, as CSRLSB then says.", c.NO_YES, 0, fill=BLANK),
        ]),
        c.code("UE_TIME_FLAG", "Unmodelled time error", "Whether parameters for unmodelled errors of time are given.", c.NO_YES, fill=BLANK),
    ], "How good the producer expects the image and its positions to be."),
    Section("Reserved", c.reserved("RESERVED", 5), "Bytes set aside for later editions. GeoTRE keeps any that are there."),
], clause="Table AH.6-1")
