"""The geometry of the UAS Datalink Local Set (ST 0601.19), and the items that say whose it is."""

from geotre_gui.schema import Bytes, Section
from geotre_gui.standards.misb import wire
from geotre_gui.standards.misb.clock import Stamp
from geotre_gui.standards.misb.family import Checksum, PacketFamily
from geotre_gui.standards.misb.fields import ItemField, item
from geotre_gui.standards.misb.kinds import Mapped, Whole, Words
from geotre_gui.standards.misb.layouts.nested import pack_section, shown_by

_HEIGHT, _VIEW, _LATITUDE, _LONGITUDE = (
    Mapped(-900, 19000, 2),
    Mapped(0, 180, 2),
    Mapped(-90, 90, 4),
    Mapped(-180, 180, 4),
)
_NEAR, _CIRCLE = Mapped(-0.075, 0.075, 2), Mapped(0, 360, 4)
_CORNERS = ("Upper left", "Upper right", "Lower right", "Lower left")
_IEEE = float("inf")


def _corner(point: int, name: str) -> list[ItemField]:
    return [
        item(
            24 + 2 * point,
            f"OFFSET_CORNER_LATITUDE_POINT_{point}",
            2,
            _NEAR,
            f"{name}, north of centre",
            "Added to the frame centre's latitude.",
            unit="°",
        ),
        item(
            25 + 2 * point,
            f"OFFSET_CORNER_LONGITUDE_POINT_{point}",
            2,
            _NEAR,
            f"{name}, east of centre",
            "Added to the frame centre's longitude.",
            unit="°",
        ),
        item(
            80 + 2 * point,
            f"CORNER_LATITUDE_POINT_{point}_FULL",
            4,
            _LATITUDE,
            f"{name} latitude",
            "Used before the offset.",
            unit="°N",
        ),
        item(
            81 + 2 * point,
            f"CORNER_LONGITUDE_POINT_{point}_FULL",
            4,
            _LONGITUDE,
            f"{name} longitude",
            "Used before the offset.",
            unit="°E",
        ),
    ]


# fmt: off
SECTIONS = [
    Section("Packet", [
        item(2, "PRECISION_TIME_STAMP", 8, Stamp(), "Time stamp", "Microseconds since 1970 in MISP time, which has no leap seconds. A date and time may be typed; end it with Z for UTC.", unit="µs", required=True),
        item(3, "MISSION_ID", 0, Words(), "Mission", "Names the sortie."),
        item(4, "PLATFORM_TAIL_NUMBER", 0, Words(), "Tail number", "Names the airframe."),
        item(10, "PLATFORM_DESIGNATION", 0, Words(), "Platform", "The type of aircraft."),
        item(11, "IMAGE_SOURCE_SENSOR", 0, Words(), "Sensor", "The camera in use."),
        item(12, "IMAGE_COORDINATE_SYSTEM", 0, Words(), "Coordinate system", "As the producer names it."),
        item(65, "UAS_DATALINK_LS_VERSION_NUMBER", 1, Whole(), "ST 0601 version", "19 stands for ST 0601.19.", required=True),
        item(1, "CHECKSUM", 2, Bytes(), "Checksum", "Covers the whole packet, and is worked out again after each edit.", managed=True),
    ], "When the frame was taken, and by what."),
    Section("Position", [
        item(13, "SENSOR_LATITUDE", 4, _LATITUDE, "Latitude", "Of the sensor, in WGS 84.", unit="°N", sigma=_IEEE),
        item(14, "SENSOR_LONGITUDE", 4, _LONGITUDE, "Longitude", "Of the sensor, in WGS 84.", unit="°E", sigma=_IEEE),
        item(15, "SENSOR_TRUE_ALTITUDE", 2, _HEIGHT, "Height above sea level", "Taken as above EGM96.", unit="m", sigma=_IEEE),
        item(75, "SENSOR_ELLIPSOID_HEIGHT", 2, _HEIGHT, "Height above ellipsoid", "Used before the height above sea level.", unit="m", sigma=_IEEE),
    ], "Where the sensor was."),
    Section("Platform", [
        item(5, "PLATFORM_HEADING_ANGLE", 2, Mapped(0, 360, 2), "Platform heading", "Of the nose, clockwise from true north.", unit="°", sigma=_IEEE),
        item(6, "PLATFORM_PITCH_ANGLE", 2, Mapped(-20, 20, 2), "Platform pitch", "Positive with the nose up.", unit="°", sigma=_IEEE),
        item(7, "PLATFORM_ROLL_ANGLE", 2, Mapped(-50, 50, 2), "Platform roll", "Positive with the right wing down.", unit="°", sigma=_IEEE),
        item(90, "PLATFORM_PITCH_ANGLE_FULL", 4, _LATITUDE, "Platform pitch, full range", "Used before the short form.", unit="°", sigma=_IEEE),
        item(91, "PLATFORM_ROLL_ANGLE_FULL", 4, _LATITUDE, "Platform roll, full range", "Used before the short form.", unit="°", sigma=_IEEE),
    ], "How the aircraft was turned."),
    Section("Sensor", [
        item(18, "SENSOR_RELATIVE_AZIMUTH_ANGLE", 4, _CIRCLE, "Relative azimuth", "Clockwise from the nose, seen from above.", unit="°", sigma=_IEEE),
        item(19, "SENSOR_RELATIVE_ELEVATION_ANGLE", 4, _LONGITUDE, "Relative elevation", "From the plane of the wings; negative looks down.", unit="°", sigma=_IEEE),
        item(20, "SENSOR_RELATIVE_ROLL_ANGLE", 4, _CIRCLE, "Relative roll", "Clockwise about the line of sight, seen from behind.", unit="°", sigma=_IEEE),
        item(16, "SENSOR_HORIZONTAL_FIELD_OF_VIEW", 2, _VIEW, "Horizontal field of view", "From the left edge to the right.", unit="°", sigma=_IEEE),
        item(17, "SENSOR_VERTICAL_FIELD_OF_VIEW", 2, _VIEW, "Vertical field of view", "From the top edge to the bottom.", unit="°", sigma=_IEEE),
    ], "Where the camera points, relative to the platform, and how much it sees."),
    Section("Frame centre", [
        item(23, "FRAME_CENTER_LATITUDE", 4, _LATITUDE, "Centre latitude", "Where the middle of the image meets the ground.", unit="°N"),
        item(24, "FRAME_CENTER_LONGITUDE", 4, _LONGITUDE, "Centre longitude", "Where the middle of the image meets the ground.", unit="°E"),
        item(25, "FRAME_CENTER_ELEVATION", 2, _HEIGHT, "Centre above sea level", "Taken as above EGM96.", unit="m"),
        item(78, "FRAME_CENTER_HEIGHT_ABOVE_ELLIPSOID", 2, _HEIGHT, "Centre above ellipsoid", "Used before the height above sea level.", unit="m"),
        item(21, "SLANT_RANGE", 4, Mapped(0, 5e6, 4), "Slant range", "From the sensor to the frame centre.", unit="m", sigma=_IEEE),
        item(22, "TARGET_WIDTH", 2, Mapped(0, 1e4, 2), "Target width", "The ground that the image spans from left to right.", unit="m"),
    ], "Where the producer found the middle of the image to be."),
    Section("Corners", sorted((field for point, name in enumerate(_CORNERS, 1) for field in _corner(point, name)), key=lambda field: field.tag), "The footprint as the producer worked it out."),
    Section("Security", [
        item(48, "SECURITY_LOCAL_SET", 0, Bytes(), "Security set", "An ST 0102 set. It gives the file its marking.", clause="ST 0102"),
    ], "The marking that the packet carries.", panels=shown_by("security")),
    pack_section(102),
]
# fmt: on

LAYOUT = PacketFamily(
    "ST0601",
    "UAS Datalink Local Set",
    SECTIONS,
    clause="ST 0601.19, 6 and 7",
    role="packet",
    key=bytes.fromhex("060E2B34020B01010E01030101000000"),
    checksum=Checksum(1, wire.word_sum),
    time_tag=2,
    pack_tag=102,
    security_tag=48,
    short_names={"TIME": 2, "VERSION": 65},
)
