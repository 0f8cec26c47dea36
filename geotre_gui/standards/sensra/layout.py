"""The SENSRA record: the fields of SENSRB's Table Z.6-1, in 132 bytes. Any of them may be blank."""

from typing import Any

from geotre_gui.schema import BLANK, Field, Fixed, Integer, Layout, Range, Scope, Section, Text
from geotre_gui.schema.fields import in_unit
from geotre_gui.schema.kinds import Kind

_LENGTHS = {"f": "ft", "m": "m"}
_ANGLE, _QUARTER_TURN, _HALF_TURN, _BEARING = Fixed(3, signed=True), Range(-90, 90), Range(-180, 180), Range(0, 360)


def _field(name: str, width: int, kind: Kind, label: str, help: str, **more: Any) -> Field:
    return Field(name, width, kind, label, help, fill=BLANK, **more)


def _unit_by(name: str, units: dict[str, str]) -> dict[str, Any]:
    """For a field whose unit another one gives as a letter."""

    def vary(field: Field, scope: Scope) -> Field:
        return in_unit(field, units.get(str(scope[name]).lower(), ""))

    return {"unit_words": " or ".join(units.values()), "vary": vary}


_ALTITUDE = _unit_by("SENSOR_ALT_UNIT", _LENGTHS)
_SPEED = _unit_by("GROUND_SPD_UNIT", {"k": "kt", "f": "ft/s", "m": "m/s"})
_CLIMB = _unit_by("VERT_VEL_UNIT", {"f": "ft/min", "m": "m/min"})

# fmt: off
LAYOUT = Layout("SENSRA", "Sensor parameters, older form", [
    Section("Sensor", [
        _field("REF_ROW", 8, Integer(), "Reference row", "The row that was being taken when these values held.", unit="px"),
        _field("REF_COL", 8, Integer(), "Reference column", "The column that was being taken when these values held.", unit="px"),
        _field("SENSOR_MODEL", 6, Text(), "Sensor", "The sensor's model name."),
        _field("SENSOR_MOUNT", 3, Integer(signed=True), "Mounting pitch", "Between the platform's long axis and the axis that the sensor scans about.", unit="°"),
    ], "Tools ▸ Convert SENSRA to SENSRB carries this record over to the standard that replaces it."),
    Section("Position", [
        _field("SENSOR_LOC", 21, Text(), "Latitude and longitude", "As ±dd.dddddd±ddd.dddddd, or as ddmmss.ssNdddmmss.ssE."),
        _field("SENSOR_ALT_SOURCE", 1, Text(), "Altitude source", "Says what the altitude is measured from.", choices={"B": "Barometer, above sea level", "G": "GPS, above the ellipsoid", "M": "Entered by hand", "R": "Radar, above the ground"}),
        _field("SENSOR_ALT", 6, Integer(signed=True), "Altitude", "In the altitude unit.", **_ALTITUDE),
        _field("SENSOR_ALT_UNIT", 1, Text(), "Altitude unit", "Of the altitude and the height above the ground.", choices={"f": "Feet", "m": "Metres"}),
        _field("SENSOR_AGL", 5, Integer(), "Height above the ground", "As a radar altimeter gives it.", **_ALTITUDE),
    ], "Where the sensor was. Heights are in the altitude unit."),
    Section("Attitude", [
        _field("SENSOR_PITCH", 7, _ANGLE, "Sensor pitch", "The line of sight seen from the side: from the platform's belly towards its nose.", unit="°", range=_QUARTER_TURN),
        _field("SENSOR_ROLL", 8, _ANGLE, "Sensor roll", "The line of sight seen from behind: from the right wing towards the belly.", unit="°", range=_HALF_TURN),
        _field("SENSOR_YAW", 8, _ANGLE, "Sensor yaw", "The line of sight seen from above: from the nose towards the right wing.", unit="°", range=_HALF_TURN),
        _field("PLATFORM_PITCH", 7, _ANGLE, "Platform pitch", "Positive with the nose up.", unit="°", range=_QUARTER_TURN),
        _field("PLATFORM_ROLL", 8, _ANGLE, "Platform roll", "Positive with the right wing down.", unit="°", range=_HALF_TURN),
        _field("PLATFORM_HDG", 5, Fixed(1), "Platform heading", "Clockwise from true north.", unit="°", range=_BEARING),
    ], "The sensor's three angles are projections of one line, not successive turns.", clause="Z.6.1.2"),
    Section("Motion", [
        _field("GROUND_SPD_SOURCE", 1, Text(), "Speed source", "What measured the ground speed.", choices={"R": "Radar", "N": "Navigation system", "G": "GPS", "M": "Entered by hand"}, open=True),
        _field("GROUND_SPD", 6, Fixed(1), "Ground speed", "In the speed unit.", range=Range(0), **_SPEED),
        _field("GROUND_SPD_UNIT", 1, Text(), "Speed unit", "Of the ground speed.", choices={"k": "Knots", "f": "Feet a second", "m": "Metres a second"}),
        _field("GROUND_TRACK", 5, Fixed(1), "Ground track", "The direction of travel, clockwise from true north.", unit="°", range=_BEARING),
        _field("VERT_VEL", 5, Integer(signed=True), "Rate of climb", "Positive upwards, in the climb unit.", **_CLIMB),
        _field("VERT_VEL_UNIT", 1, Text(), "Climb unit", "Of the rate of climb.", choices={"f": "Feet a minute", "m": "Metres a minute"}),
    ], "How the platform moved. Each speed is in the unit chosen below it."),
    Section("Scene", [
        _field("SWATH_FRAMES", 4, Integer(), "Frames in a swath", "How many frames one sweep takes."),
        _field("N_SWATHS", 4, Integer(), "Swaths", "How many sweeps make up the scene."),
        _field("SPOT_NUM", 3, Integer(), "Spot", "The number of the spot, when the sensor takes points."),
    ], "How the frames make up the scene."),
], clause="Table Z.6-1")
# fmt: on
