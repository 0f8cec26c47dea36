"""Units that follow from other fields, as the standards' texts give them."""

import pytest

from geotre_gui.errors import FieldError
from geotre_gui.schema import Record
from geotre_gui.standards import registry

_FUNCTION = {"SPDCF_FLAG": 1, "SPDCF_ID[1]": 7}
_JITTER = {"UE_FLAG": 1, "LINE_SPDCF": 7}
_TIMING = {"TS_CAL_AP": 1, "TS_SPDCF": 7}
_TELESCOPE = {"SENSOR_TYPE": "F", "TELESCOPE_OPTICS_FLAG": 2, "TIME_VARYING_IO_PARM_ID": [1, 4]}
_VERSION_A = {"NPAR": 4, "IRO": 4, "ICXY": 2, "GXO": 3, "GZR": 1}


@pytest.mark.parametrize(
    ("tag", "values", "units"),
    [
        ("RSMAPA", _VERSION_A, {"PARVAL[1]": "rad", "PARVAL[2]": "px/m²", "PARVAL[3]": "m", "PARVAL[4]": "px"}),
        ("RSMAPB", {"APTYP": "I", "LOCTYP": "N"}, {"PARVAL[1]": "px", "NSFX": "px", "NOFFY": "px", "NSFZ": "m"}),
        ("RSMAPB", {"APTYP": "G", "LOCTYP": "R"}, {"PARVAL[1]": "m", "NSFX": "m"}),
        ("RSMPIA", {}, {"R0": "px", "CZZ": "px/m²", "RX": "px/rad or px/m", "RXZ": "px/rad/m or px/m²"}),
        ("RSMPCA", {}, {"XNRMO": "rad or m"}),
        ("CSCSDB", _FUNCTION | _JITTER, {"FP_T[1][1]": "px"}),
        ("CSCSDB", _FUNCTION | _TIMING, {"FP_T[1][1]": "s"}),
        ("CSCSDB", _FUNCTION | _JITTER | _TIMING, {"FP_T[1][1]": "s, px or m"}),
        ("CSSFAB", _TELESCOPE, {"TIME_VARYING_IO_M[1][1]": "mm", "TIME_VARYING_IO_M[1][2]": "1/mm²"}),
        ("SENSRA", {"GROUND_SPD_UNIT": "k", "VERT_VEL_UNIT": "m"}, {"GROUND_SPD": "kt", "VERT_VEL": "m/min"}),
        ("SENSRA", {}, {"SENSOR_ALT": "ft or m"}),
    ],
)
def test_a_unit_follows_the_fields_that_settle_it(tag, values, units):
    record = Record.build(registry.layout_for(tag), values)
    assert {path: record.find(path).field.unit_text for path in units} == units


def test_a_value_is_converted_to_a_true_unit_and_never_to_words():
    record = Record.build(registry.layout_for("SENSRA"), {"GROUND_SPD_UNIT": "m"})
    assert record.updated({"GROUND_SPD": "36 km/h"}).get("GROUND_SPD") == 10
    with pytest.raises(FieldError, match="bare number, in ft or m"):
        record.updated({"SENSOR_ALT": "100 ft"})
