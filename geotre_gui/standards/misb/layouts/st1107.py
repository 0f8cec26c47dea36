"""ST 0801.8's items, under the tags that the Metric Geopositioning Local Set (ST 1107) gives them."""

from math import inf

from geotre_gui.schema import Bytes, Range, Section
from geotre_gui.standards.misb import wire
from geotre_gui.standards.misb.clock import Stamp
from geotre_gui.standards.misb.family import Checksum, PacketFamily
from geotre_gui.standards.misb.fields import item
from geotre_gui.standards.misb.kinds import Ieee, Imapb, Oid, Whole
from geotre_gui.standards.misb.layouts.nested import pack_section, shown_by, transform_section

POSITION, VELOCITY, ATTITUDE, RATES = (1, 2, 3), (4, 5, 6), (7, 8, 9), (10, 11, 12)
OFFSET, BORESIGHT = (13, 14, 15), (16, 17, 18)
POINT_Y, POINT_X, FOCAL, LONG_FOCAL = 19, 20, 21, 47
DISTORTION = {"k0": 22, "k1": 23, "k2": 24, "k3": 25, "p1": 26, "p2": 27, "p3": 28, "b1": 29, "b2": 30}
RANGE, PACK, TRANSFORM, ROWS, COLUMNS, PIXEL_X, PIXEL_Y = 31, 32, 33, 34, 35, 36, 37
PEDIGREE, RANGE_ROW, RANGE_COLUMN, VALID_RADIUS, TIME, VERSION, CRC = 38, 39, 40, 42, 43, 44, 45

_ECEF, _SPEED, _TURN, _LEVER = Imapb(-1e9, 1e9), Imapb(-25e3, 25e3), Imapb(-1, 1), Imapb(-300, 300)
_TILT, _POINT, _PIXEL, _FLOAT = Imapb(-0.25, 0.25), Imapb(-25, 25), Imapb(1e-4, 0.1), Ieee()
_EXTERNAL, _INTERNAL = "0E010201", "0E010202"

# fmt: off
SECTIONS = [
    Section("Packet", [
        item(43, "PRECISION_TIME_STAMP", 8, Stamp(), "Time stamp", "Microseconds since 1970 in MISP time, which has no leap seconds. A date and time may be typed; end it with Z for UTC.", unit="µs", required=True, key="060E2B34010101030702010101050000", clause="ST 0603.5"),
        item(46, "LEAP_SECONDS", 1, Whole(signed=True), "Leap seconds", "As the producer states it. Sources differ on its sense, so it is not used.", unit="s", clause="ST 1107"),
        item(44, "DOCUMENT_VERSION", 1, Oid(), "ST 1107 version", "4 stands for ST 1107.4.", required=True, clause="ST 1107"),
        item(45, "CRC_16_CCITT", 2, Bytes(), "CRC", "Covers the whole packet, and is worked out again after each edit.", managed=True, clause="ST 1107"),
    ], "When the frame was taken, and the packet's own version and check."),
    Section("Position", [
        item(1, "SENSOR_ECEF_POSITION_COMPONENT_X", 5, _ECEF, "ECEF X", "From the Earth's centre towards 0° N 0° E.", unit="m", sigma=650, required=True, key=_EXTERNAL + "25"),
        item(2, "SENSOR_ECEF_POSITION_COMPONENT_Y", 5, _ECEF, "ECEF Y", "From the Earth's centre towards 0° N 90° E.", unit="m", sigma=650, required=True, key=_EXTERNAL + "26"),
        item(3, "SENSOR_ECEF_POSITION_COMPONENT_Z", 5, _ECEF, "ECEF Z", "From the Earth's centre towards the North Pole.", unit="m", sigma=650, required=True, key=_EXTERNAL + "27"),
    ], "The sensor's reference point, such as the centre of its gimbal, in WGS 84.", clause="ST 0801.8, Table 1", panels=shown_by("position")),
    Section("Velocity", [
        item(4, "SENSOR_ECEF_VELOCITY_COMPONENT_X", 3, _SPEED, "Velocity X", "Along the ECEF X axis.", unit="m/s", sigma=70, key=_EXTERNAL + "2E"),
        item(5, "SENSOR_ECEF_VELOCITY_COMPONENT_Y", 3, _SPEED, "Velocity Y", "Along the ECEF Y axis.", unit="m/s", sigma=70, key=_EXTERNAL + "2F"),
        item(6, "SENSOR_ECEF_VELOCITY_COMPONENT_Z", 3, _SPEED, "Velocity Z", "Along the ECEF Z axis.", unit="m/s", sigma=70, key=_EXTERNAL + "30"),
    ], "Of the reference point, relative to the Earth.", clause="ST 0801.8, Table 2"),
    Section("Orientation", [
        item(7, "SENSOR_ABSOLUTE_HEADING", 4, Imapb(0, 2), "Heading", "Of the sensor's reference axis, clockwise from true north. Applied first.", unit="hc", sigma=0.2, required=True, key=_EXTERNAL + "37"),
        item(8, "SENSOR_ABSOLUTE_PITCH", 4, _TURN, "Pitch", "Above the horizontal; −90° looks straight down. Applied second.", unit="hc", sigma=0.2, required=True, key=_EXTERNAL + "38"),
        item(9, "SENSOR_ABSOLUTE_ROLL", 4, _TURN, "Roll", "Clockwise about the line of sight, seen from behind. Applied last.", unit="hc", sigma=0.2, required=True, key=_EXTERNAL + "39"),
    ], "From north, east and down at the sensor. Stored in half circles.", clause="ST 0801.8, Table 3"),
    Section("Orientation rate", [
        item(10, "SENSOR_ABSOLUTE_HEADING_RATE", 2, _TURN, "Heading rate", "How fast the heading grows.", unit="hc/s", sigma=1, key=_EXTERNAL + "40"),
        item(11, "SENSOR_ABSOLUTE_PITCH_RATE", 2, _TURN, "Pitch rate", "How fast the pitch grows.", unit="hc/s", sigma=1, key=_EXTERNAL + "41"),
        item(12, "SENSOR_ABSOLUTE_ROLL_RATE", 2, _TURN, "Roll rate", "How fast the roll grows.", unit="hc/s", sigma=1, key=_EXTERNAL + "42"),
    ], "How fast the sensor was turning.", clause="ST 0801.8, Table 4"),
    Section("Boresight", [
        item(13, "BORESIGHT_OFFSET_DELTA_X", 2, _LEVER, "Offset X", "From the reference point to the perspective centre, forwards.", unit="m", sigma=650, key=_INTERNAL + "18"),
        item(14, "BORESIGHT_OFFSET_DELTA_Y", 2, _LEVER, "Offset Y", "From the reference point to the perspective centre, to the right.", unit="m", sigma=650, key=_INTERNAL + "19"),
        item(15, "BORESIGHT_OFFSET_DELTA_Z", 2, _LEVER, "Offset Z", "From the reference point to the perspective centre, downwards.", unit="m", sigma=650, key=_INTERNAL + "1A"),
        item(16, "BORESIGHT_DELTA_ANGLE_1", 4, _TILT, "Angle 1", "About the x axis, like roll. Applied last.", unit="hc", sigma=2, key=_INTERNAL + "1B"),
        item(17, "BORESIGHT_DELTA_ANGLE_2", 4, _TILT, "Angle 2", "About the y axis, like pitch. Applied second.", unit="hc", sigma=2, key=_INTERNAL + "1C"),
        item(18, "BORESIGHT_DELTA_ANGLE_3", 4, _TILT, "Angle 3", "About the z axis, like heading. Applied first.", unit="hc", sigma=2, key=_INTERNAL + "1D"),
    ], "Where the lens is, and how it is turned, in the sensor's reference axes.", clause="ST 0801.8, Table 5"),
    Section("Image size", [
        item(34, "IMAGE_ROWS", 2, Whole(), "Rows", "The height of the image at full resolution.", unit="px", range=Range(1), key=_INTERNAL + "06"),
        item(35, "IMAGE_COLUMNS", 2, Whole(), "Columns", "The width of the image at full resolution.", unit="px", range=Range(1), key=_INTERNAL + "07"),
        item(36, "PIXEL_SIZE_X", 2, _PIXEL, "Pixel width", "From one column to the next on the focal plane.", unit="mm", key=_INTERNAL + "82"),
        item(37, "PIXEL_SIZE_Y", 2, _PIXEL, "Pixel height", "From one row to the next. Without it, pixels are square.", unit="mm", key=_INTERNAL + "8201"),
    ], "The number of pixels, and the size of one on the focal plane.", clause="ST 0801.8, Table 6"),
    Section("Focal plane", [
        item(21, "SENSOR_CALIBRATED_EFFECTIVE_FOCAL_LENGTH", 4, Imapb(0, 10000), "Focal length", "From the perspective centre to the focal plane.", unit="mm", sigma=350, key=_INTERNAL + "05"),
        item(47, "EFFECTIVE_FOCAL_LENGTH_EXTENDED", 4, Imapb(0, 100000), "Focal length, extended", "Takes the place of the focal length, and reaches 100 m.", unit="mm", sigma=350, clause="ST 1107"),
        item(20, "FOCAL_PLANE_PRINCIPAL_POINT_OFFSET_X", 2, _POINT, "Principal point X", "To the right of the image's centre.", unit="mm", sigma=1, key=_INTERNAL + "04"),
        item(19, "FOCAL_PLANE_PRINCIPAL_POINT_OFFSET_Y", 2, _POINT, "Principal point Y", "Above the image's centre.", unit="mm", sigma=1, key=_INTERNAL + "03"),
    ], "The focal length, and where the optical axis meets the image.", clause="ST 0801.8, Table 7", panels=shown_by("field_of_view")),
    Section("Radial distortion", [
        item(22, "RADIAL_DISTORTION_CONSTANT_PARAMETER", 4, _FLOAT, "k0", "Multiplies the radius.", sigma=inf, key=_INTERNAL + "6A"),
        item(23, "FIRST_RADIAL_DISTORTION_PARAMETER", 4, _FLOAT, "k1", "Multiplies the radius cubed.", unit="mm⁻²", sigma=inf, key=_INTERNAL + "0A"),
        item(24, "SECOND_RADIAL_DISTORTION_PARAMETER", 4, _FLOAT, "k2", "Multiplies the fifth power of the radius.", unit="mm⁻⁴", sigma=inf, key=_INTERNAL + "0B"),
        item(25, "THIRD_RADIAL_DISTORTION_PARAMETER", 4, _FLOAT, "k3", "Multiplies the seventh power of the radius.", unit="mm⁻⁶", sigma=inf, key=_INTERNAL + "0C"),
        item(42, "VALID_RANGE_OF_RADIAL_DISTORTION", 4, _FLOAT, "Valid range", "How far from the principal point the terms were fitted.", unit="mm", range=Range(0), key=_INTERNAL + "69"),
    ], "Barrel or pincushion: a shift away from the principal point, added to what was measured.", clause="ST 0801.8, Table 8"),
    Section("Decentering", [
        item(26, "FIRST_TANGENTIAL_DECENTERING_PARAMETER", 4, _FLOAT, "P1", "Decentering along x.", unit="mm⁻¹", sigma=inf, key=_INTERNAL + "0D"),
        item(27, "SECOND_TANGENTIAL_DECENTERING_PARAMETER", 4, _FLOAT, "P2", "Decentering along y.", unit="mm⁻¹", sigma=inf, key=_INTERNAL + "0E"),
        item(28, "THIRD_TANGENTIAL_DECENTERING_PARAMETER", 4, _FLOAT, "P3", "Makes P1 and P2 grow with the radius squared.", unit="mm⁻²", sigma=inf, key=_INTERNAL + "83"),
    ], "Distortion from lenses that are not quite on the axis.", clause="ST 0801.8, Table 9"),
    Section("Affine correction", [
        item(29, "DIFFERENTIAL_SCALE_AFFINE_PARAMETER", 4, _FLOAT, "Scale b1", "Stretches x. It must be zero unless the pixels are square.", sigma=inf, key=_INTERNAL + "0F"),
        item(30, "SKEWNESS_AFFINE_PARAMETER", 4, _FLOAT, "Skew b2", "Shifts x in proportion to y.", sigma=inf, key=_INTERNAL + "10"),
    ], "For pixels that are stretched or skewed.", clause="ST 0801.8, Table 10"),
    Section("Slant range", [
        item(31, "SLANT_RANGE", 4, _FLOAT, "Slant range", "From the perspective centre to the ground.", unit="m", range=Range(0), sigma=650, key="0701080101"),
        item(38, "SLANT_RANGE_PEDIGREE", 1, Whole(), "Pedigree", "How the range was found. Without it, it was measured.", choices={0: "Other", 1: "Measured", 2: "Computed"}, key=_INTERNAL + "87"),
        item(39, "SPRM_ROW_COORDINATE", 4, _FLOAT, "Range row", "Where in the image the range applies, taken from the top edge; by default the centre.", unit="px", key="0E01020507"),
        item(40, "SPRM_COLUMN_COORDINATE", 4, _FLOAT, "Range column", "Where in the image the range applies, taken from the left edge; by default the centre.", unit="px", key="0E01020508"),
        item(41, "LRF_DIVERGENCE", 4, _FLOAT, "Beam divergence", "How the laser range finder's beam spreads.", unit="rad", range=Range(0), key="0E01020509"),
    ], "The distance to the ground along one pixel's line of sight.", clause="ST 0801.8, Table 11"),
    pack_section(32, key="060E2B34020501010E01030321000000"),
    transform_section(33, key="060E2B34020B01010E01030505000000"),
]
SHORT_NAMES = {
    "TIME": 43, "VERSION": 44, "SENSOR_ABSOLUTE_AZIMUTH": 7, "AZIMUTH": 7, "SDCC": 32,
    "SENSOR_ECEF_POSITION_X": 1, "SENSOR_ECEF_POSITION_Y": 2, "SENSOR_ECEF_POSITION_Z": 3,
    "SENSOR_ECEF_VELOCITY_X": 4, "SENSOR_ECEF_VELOCITY_Y": 5, "SENSOR_ECEF_VELOCITY_Z": 6,
    "PRINCIPAL_POINT_OFFSET_X": 20, "PRINCIPAL_POINT_OFFSET_Y": 19, "CALIBRATED_EFFECTIVE_FOCAL_LENGTH": 21, "EFFECTIVE_FOCAL_LENGTH": 21,
}
# fmt: on

LAYOUT = PacketFamily(
    "ST1107",
    "Metric Geopositioning Local Set",
    SECTIONS,
    clause="ST 0801.8, 6",
    role="packet",
    key=bytes.fromhex("060E2B34020B01010E01030322000000"),
    checksum=Checksum(CRC, wire.crc16),
    time_tag=TIME,
    pack_tag=PACK,
    transform_tag=TRANSFORM,
    unconfirmed=True,
    short_names=SHORT_NAMES,
)
