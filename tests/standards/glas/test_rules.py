import numpy as np
import pytest

from geotre_gui.standards.glas.motion import conjugate
from tests.standards.glas.sets import GRID, complaints, edited, entry, over_the_equator

SCANNER = {tag: entry(edited("scanner"), tag).record for tag in ("CSEPHB", "CSATTB")}
POSITION, QUATERNION = ("EPHEM_X", "EPHEM_Y", "EPHEM_Z"), ("Q1", "Q2", "Q3", "Q4")
PAIRS = {"DELTA_SMPL_PAIRS": 5334, "START_FALIGN_X": [-0.06, 0.02, 0.02], "END_FALIGN_X": [-0.02, -0.02, 0.06]}
SEGMENTS = {"SPDCF_FAM[1][1]": 1, "PL_MAX_COR[1][1]": [1, 0.5], "PL_TAU_MAX_COR[1][1]": [0, 9]}
INERTIAL = {"ECI_ECF_ATT": 0, "I_UT": 0.1, "J_UT": 1e-4}
TWO_GROUPS = {"ADJ_PARM_ID[1]": [[1, 2, 3, 4, 5, 6], [3]], "CORR_REF_DATE[1][2]": "20240101"}
NO_POINT = {f"GROUND_REF_POINT_{axis}": None for axis in "XYZ"}


def moved(tag, name, row, by):
    return {f"{name}[{row}]": SCANNER[tag].get(name, row) + by}


def first(tag, names, count):
    return {name: SCANNER[tag].array(name)[:count] for name in names}


# fmt: off
MISTAKES = [
    ("scanner", {"CSEXRB": {"SUN_ELEVATION": b"+95.000"}}, "error CSEXRB.SUN_ELEVATION", "allowed range"),
    ("scanner", {"CSATTB": {"T0_ATT": b"256000.000000000"}}, "error CSATTB.T0_ATT", "not a time of day"),
    ("scanner", {"CSEXRB": {"PLATFORM_ID": b"      "}}, "error CSEXRB.PLATFORM_ID", "needs a value"),
    ("scanner", {"CSEXRB": {"CLOUD_COVER": 150}}, "error CSEXRB.CLOUD_COVER", "999 for unknown"),
    ("scanner", {"CSEXRB": {"GRD_COVER": 0, "SNOW_DEPTH_CATEGORY": 2}}, "warning CSEXRB.SNOW_DEPTH_CATEGORY", "no snow"),
    ("scanner", {"CSEXRB": {"GROUND_REF_POINT_Y": None}}, "error CSEXRB.GROUND_REF_POINT_Y", "all three"),
    ("scanner", {"CSEXRB": {"TIME_IMAGE_DURATION": 0}}, "error CSEXRB.TIME_IMAGE_DURATION", "one time"),
    ("framer", {"CSEXRB": {"NUMBER_FRAMES": 0}}, "warning CSEXRB.NUMBER_FRAMES", "no frames"),
    ("framer", {"CSEXRB": {"NUMBER_FRAMES": 3}}, "error CSEXRB.NUMBER_DT", "at least one step"),
    ("framer", {"CSEXRB": {"DT": [1, 2]}}, "warning CSEXRB.NUMBER_DT", "2 steps for 1"),
    ("rolling-shutter", {"CSEXRB": {"DT": [0]}}, "warning CSEXRB.DT[1]", "same time"),
    *(("scanner", {tag: None}, "error CSEXRB.NUM_ASSOC_DES", f"no {tag} is linked") for tag in ("CSEPHB", "CSATTB", "CSSFAB", "CSCSDB")),
    ("scanner", {"CSEXRB": {"SENSOR_TYPE": None}}, "error CSEXRB.SENSOR_TYPE", "must be given"),
    ("scanner", {"CSSFAB": {"SENSOR_TYPE": "F"}}, "error CSSFAB.SENSOR_TYPE", "for a framer"),
    ("framer", {"CSWRPB": {"SENSOR_TYPE": "S"}}, "error CSWRPB.SENSOR_TYPE", "for a line scanner"),
    ("scanner", {"CSRLSB": {}}, "error CSRLSB", "takes no CSRLSB"),
    ("rolling-shutter", {"CSEXRB": {"ROLLING_SHUTTER_FLAG": 0}}, "error CSEXRB.ROLLING_SHUTTER_FLAG", "not used"),
    ("framer", {"CSEXRB": {"ROLLING_SHUTTER_FLAG": 1}}, "error CSEXRB.ROLLING_SHUTTER_FLAG", "no CSRLSB"),
    ("rolling-shutter", {"CSRLSB": {"RS_DT_3[1][1]": 15000}}, "warning CSRLSB.RS_DT_1[1][1]", "unit is ms"),
    ("rolling-shutter", {"CSEXRB": None}, "error CSRLSB", "without a CSEXRB"),
    ("framer.ntf", {"CSEXRB": {"NUM_LINES": 77}}, "error CSEXRB.NUM_LINES", "the image has"),
    ("framer.ntf", {"CSEXRB": {"NUM_SAMPLES": 77777}}, "error CSEXRB.NUM_SAMPLES", "needs an ICHIPB"),
    ("scanner", {"CSWRPB": {"NUM_SETS_WARP_DATA": 2}}, "error CSWRPB.NUM_SETS_WARP_DATA", "exactly one"),
    ("framer", {"CSWRPB": {"FL_WARP": [0.08, 0.08]}}, "error CSWRPB.FL_WARP[2]", "same focal length"),
    ("framer", {"CSSFAB": GRID, "CSWRPB": {}}, "error CSSFAB.FIELD_ANGLE_TYPE", "needs a calibration"),
    ("framer", {"CSSFAB": {"NUM_FP_ARRAYS_LINE": 2}, "CSWRPB": {}}, "error CSSFAB.NUM_FP_ARRAYS_LINE", "exactly one"),
    ("scanner", {"CSWRPB": {"LINE_POLY_ORDER_M1": [2], "A": [[[0, 1, 2]]]}}, "warning CSWRPB.A[1][1][1]", "folds"),
    ("scanner", {"CSEPHB": first("CSEPHB", POSITION, 4)}, "error CSEPHB.NUM_EPHEM", "takes 6 samples"),
    ("scanner", {"CSATTB": first("CSATTB", QUATERNION, 30)}, "error CSATTB.NUM_ATT", "falls short"),
    ("scanner", {"CSEPHB": {"T0_EPHEM": "08:44:59"}}, "error CSEPHB.T0_EPHEM", "by 0.5 s"),
    ("scanner", {"CSEPHB": {"T0_EPHEM": "08:44:58.6"}}, "warning CSEPHB.T0_EPHEM", "by 0.1 s"),
    ("scanner", {"CSATTB": first("CSATTB", QUATERNION, 40)}, "warning CSATTB.NUM_ATT", "3 samples after"),
    ("rolling-shutter", {"CSEXRB": {"NUMBER_FRAMES": 300}}, "error CSATTB.NUM_ATT", "falls short"),
    ("scanner", {"CSATTB": moved("CSATTB", "Q2", 9, 0.01)}, "error CSATTB.Q1[9]", "must have 1"),
    ("scanner", {"CSATTB": moved("CSATTB", "Q1", 9, 1e-5)}, "warning CSATTB.Q1[9]", "must have 1"),
    ("scanner", {"CSATTB": {"DESVER": 1, "ECI_ECF_ATT": 0}}, "warning CSATTB.ECI_ECF_ATT", "no Earth orientation"),
    ("scanner", {"CSATTB": {"ECI_ECF_ATT": 0}}, "warning CSATTB.I_UT", "are zero"),
    ("scanner", {"CSATTB": INERTIAL}, "warning CSATTB.TB_UT", "about a week"),
    ("scanner", {"CSATTB": INERTIAL | {"KN1_UT": b" " * 12}}, "error CSATTB.KN1_UT", "needs a value"),
    ("scanner", {"CSEPHB": {"QUAL_FLAG_EPH": 0}}, "note CSEPHB.QUAL_FLAG_EPH", "suspect"),
    *(("scanner", {"CSEPHB": moved("CSEPHB", "EPHEM_Y", row, 40)}, f"warning CSEPHB.EPHEM_X[{row}]", "about 40.0 m") for row in (1, 2, 3, 30, 64, 65)),
    ("scanner", {"CSATTB": moved("CSATTB", "Q2", 9, 0.01)}, "warning CSATTB.Q1[9]", "jumps"),
    ("scanner", {"CSEPHB": {name: SCANNER["CSEPHB"].array(name) / 1000 for name in POSITION}}, "warning CSEPHB.EPHEM_X", "kilometres"),
    ("scanner", {"CSEPHB": {"DT_EPHEM": 0.5}}, "warning CSEPHB.DT_EPHEM", "fall to the ground"),
    ("scanner", {"CSEPHB": {"DT_EPHEM": 0.16}}, "warning CSEPHB.DT_EPHEM", "leave the Earth"),
    ("framer", {"CSEPHB": {"DT_EPHEM": 0.002}}, "warning CSEPHB.DT_EPHEM", "Nothing flies"),
    ("scanner", {"CSSFAB": {"DESVER": 1}}, "warning CSSFAB.DESVER", "version 2"),
    ("framer", {"CSSFAB": {"DESVER": 1, "TELESCOPE_OPTICS_FLAG": 1}}, "error CSSFAB.TELESCOPE_OPTICS_FLAG", "Version 1"),
    ("scanner", {"CSSFAB": {"FOC_LENGTH": [0]}}, "error CSSFAB.FOC_LENGTH[1]", "above zero"),
    ("scanner", {"CSSFAB": {"DELTA_SMPL_PAIRS": 0}}, "error CSSFAB.DELTA_SMPL_PAIRS", "span some"),
    ("scanner", {"CSSFAB": {"FOC_LENGTH": [5, 5], "FOC_LENGTH_TIME": [9, 8]}}, "error CSSFAB.FOC_LENGTH_TIME[2]", "later"),
    ("scanner", {"CSSFAB": {"BAND_INDEX": [1, 1]}}, "error CSSFAB.BAND_INDEX[2]", "same band"),
    ("scanner", {"CSSFAB": {"BAND_INDEX": [4]}}, "warning CSSFAB.BAND_INDEX[1]", "has 1 band"),
    ("scanner", {"CSSFAB": PAIRS}, "error CSSFAB.START_FALIGN_X[2]", "runs against"),
    ("scanner", {"CSSFAB": {"DELTA_SMPL_PAIRS": 8000}}, "warning CSSFAB.DELTA_SMPL_PAIRS", "columns 0 to 8,000"),
    ("framer", {"CSSFAB": GRID | {"NUM_FIR_LINE": [50]}}, "warning CSSFAB.NUM_FIR_LINE[1]", "rows 50 to"),
    ("framer", {"CSSFAB": GRID | {"FA_X2": [[[0, -0.01]]]}}, "error CSSFAB.FA_X1[1][1][2]", "folded"),
    ("framer", {"CSSFAB": {"LS_FID_TRANS_T2[1][1]": 0}}, "error CSSFAB.LS_FID_TRANS_T1[1][1]", "one line"),
    ("framer", {"CSSFAB": {"RADIUS_OF_VALIDITY": [10]}}, "warning CSSFAB.RADIUS_OF_VALIDITY[1]", "corners are at 25"),
    ("rolling-shutter", {"CSSFAB": {"TELESCOPE_OPTICS_FLAG": 1}}, "error CSSFAB.N_FRAMES", "CSEXRB has 30"),
    ("scanner", {"CSCSDB": {"ERRCOV_C1[1][1][2]": 5}}, "error CSCSDB.ERRCOV_C1[1][1][2]", "semi-definite"),
    ("scanner", {"CSCSDB": {"ERRCOV_C2[1][1][21]": -1e-12}}, "error CSCSDB.ERRCOV_C2[1][1][21]", "semi-definite"),
    ("scanner", {"CSCSDB": {"TS_CAL_AP": 1, "TSRR": 1, "TSCC": 1, "TSRC": 2}}, "error CSCSDB.TSRC", "semi-definite"),
    ("scanner", {"CSCSDB": {"IO_CAL_AP": 1, "ERRCOV_C3": [[[-1]]]}}, "error CSCSDB.ERRCOV_C3[1][1][1]", "semi-definite"),
    ("scanner", {"CSCSDB": {"URC[1][1]": 1}}, "error CSCSDB.URC[1][1]", "beyond ±1"),
    ("scanner", {"CSCSDB": {"ADJ_PARM_ID[1][1][2]": 1}}, "error CSCSDB.ADJ_PARM_ID[1][1][2]", "same parameter"),
    ("scanner", {"CSCSDB": TWO_GROUPS}, "warning CSCSDB.ADJ_PARM_ID[1][2][1]", "counts twice"),
    ("scanner", {"CSCSDB": TWO_GROUPS}, "warning CSCSDB.BASIC_SUB_ALLOC[1][2]", "says nothing"),
    ("scanner", {"CSCSDB": {"POST_DT[1][1]": 0}}, "error CSCSDB.POST_DT[1][1]", "some time"),
    ("scanner", {"CSCSDB": {"NUM_POSTS[1][1]": 2}}, "warning CSCSDB.POST_START_TIME[1][1]", "do not cover"),
    ("scanner", {"CSCSDB": {"POST_SR_SPDCF[1][1]": 9}}, "error CSCSDB.POST_SR_SPDCF[1][1]", "defined are 1, 2"),
    ("scanner", {"CSCSDB": {"SPDCF_FLAG": 0}}, "error CSCSDB.LINE_SPDCF", "none is defined"),
    ("scanner", {"CSCSDB": {"SPDCF_ID[2]": 1}}, "error CSCSDB.SPDCF_ID[2]", "same ID"),
    ("scanner", {"CSCSDB": {"SPDCF_WEIGHT[1][1]": 0.7}}, "error CSCSDB.SPDCF_WEIGHT[1][1]", "add up to 0.700"),
    ("scanner", {"CSCSDB": SEGMENTS | {"PL_MAX_COR[1][1]": [0.5, 1]}}, "error CSCSDB.PL_MAX_COR[1][1][2]", "below"),
    ("scanner", {"CSCSDB": SEGMENTS | {"PL_TAU_MAX_COR[1][1]": [1, 9]}}, "error CSCSDB.PL_TAU_MAX_COR[1][1][1]", "zero"),
    ("scanner", {"CSCSDB": {"DIRECT_COVARIANCE_FLAG": 1}}, "warning CSCSDB.NUM_PARA", "describes 36"),
    ("scanner", {"CSATTB": {"RESERVED": b"new"}}, "note CSATTB.RESERVED_LEN", "later edition"),
    ("scanner", {"CSATTB": {"RESERVEDSUBH": b"new"}}, "note CSATTB.RESERVEDSUBH_LEN", "later edition"),
    ("scanner", {"CSATTB": {"NUM_ASSOC_ELEM": 0}}, "error CSATTB.NUM_ASSOC_ELEM", "does not name that image"),
    ("scanner", {"CSEXRB": {"NUM_ASSOC_DES": 3}}, "error CSEXRB.NUM_ASSOC_DES", "does not name it in turn"),
    ("scanner", {"CSATTB": {"UUID": "dbe26dc7-e003-4d29-8edb-41acc0e86b6e"}}, "error CSEXRB.ASSOC_DES_UUID[2]", "No DES in this file"),
    ("scanner", {"CSATTB": {"UUID": SCANNER["CSEPHB"].get("UUID")}}, "error CSATTB.UUID", "same UUID"),
    ("scanner", {"CSATTB": {"UUID": b"U4".ljust(36)}}, "warning CSATTB.UUID", "until it has a UUID"),
    ("scanner", {"CSEXRB": {"ASSOC_DES_UUID[2]": SCANNER["CSEPHB"].get("UUID")}}, "warning CSEXRB.ASSOC_DES_UUID[2]", "twice"),
    ("scanner", {"CSEXRB": {"NUM_ASSOC_DES": 3}, "CSCSDB": {"NUM_ASSOC_ELEM": 0}}, "warning CSCSDB", "not used"),
    ("scanner", {"CSATTB": {"AISDLVL": [7]}}, "error CSATTB.AISDLVL[1]", "display level 7"),
    ("scanner", {"ICHIPB": {}, "CSATTB": {"AISDLVL": [7]}}, "warning CSATTB.AISDLVL[1]", "display level 7"),
    ("scanner", dict.fromkeys(("CSEPHB", "CSATTB", "CSSFAB", "CSCSDB")), "warning CSEXRB.SENSOR_TYPE", "promises a sensor model"),
    ("scanner", {"CSATTB": {"AISDLVL": [1, 2]}}, "error CSATTB.NUMAIS", "the file has 1"),
    ("scanner", {"CSEXRB": {"GROUND_REF_POINT_Z": 0}}, "warning CSEXRB.GROUND_REF_POINT_X", "not on the ground"),
    ("scanner", {"CSSFAB": {"ANGOFF_Y": 0.1}}, "warning CSEXRB.GROUND_REF_POINT_X", "outside the footprint"),
    ("scanner", {"CSSFAB": {"ANGOFF_X": 3}}, "warning CSATTB.Q1[1]", "line of sight reaches the Earth"),
    ("scanner", {"CSATTB": conjugate(SCANNER["CSATTB"])}, "warning CS", "conjugated"),
    *(("scanner", {"CSEXRB": {name: 5}}, f"warning CSEXRB.{name}", "the model gives") for name in (
        "ALONG_SCAN_GSD", "CROSS_SCAN_GSD", "GEO_MEAN_GSD", "GSD_BETA_ANGLE", "ANGLE_TO_NORTH", "OBLIQUITY_ANGLE", "AZ_OF_OBLIQUITY", "SUN_AZIMUTH", "SUN_ELEVATION",
    )),
]
# fmt: on


def matching(document, place, words):
    return [f for f in document.findings() if f"{f.severity} {f.path}".startswith(place) and words in f.message]


@pytest.mark.parametrize(("source", "changes", "place", "words"), MISTAKES, ids=[f"{m[2]} {m[3]}" for m in MISTAKES])
def test_a_mistake_is_found_and_its_fix_mends_it(source, changes, place, words):
    document = edited(source, **changes)
    found = matching(document, place, words)
    assert found, document.findings()
    assert found[0].clause
    if found[0].fix:
        document.apply(found[0].fix.apply(document.contents))
        assert not matching(document, place, words)


def test_a_sensor_that_sees_the_earth_only_when_conjugated_is_told_so():
    document = over_the_equator(600e3)
    attitude = entry(document, "CSATTB")
    document.apply(document.contents.with_record(attitude.id, conjugate(attitude.record)))
    (finding,) = matching(document, "warning CSATTB.Q1[1]", "only with the quaternions conjugated")
    document.apply(finding.fix.apply(document.contents))
    assert entry(document, "CSATTB").record.data == attitude.record.data


@pytest.mark.parametrize(
    "changes",
    [
        {"CSCSDB": {"SPDCF_WEIGHT[1]": [0.333] * 3}},
        {"CSCSDB": SEGMENTS},
        {"CSATTB": {"NUMAIS": "ALL"}},
        {"CSATTB": {"UUID": SCANNER["CSATTB"].get("UUID").upper()}},
        {"CSATTB": {name: np.round(SCANNER["CSATTB"].array(name), 9) for name in QUATERNION}},
        {"CSSFAB": {"FOC_LENGTH": [5, 5], "FOC_LENGTH_TIME": [86399, 1]}},
        {"CSSFAB": {"SMPL_NUM_FIRST": 0.5, "DELTA_SMPL_PAIRS": 15999}},
        {"CSEXRB": NO_POINT | {"CLOUD_COVER": 999}},
        {"CSEXRB": {"ANGLE_TO_NORTH": b"-------"}},
    ],
)
def test_what_is_right_is_left_alone(changes):
    assert complaints(edited("scanner", **changes)) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "level 1: the sensor model is complete. Level 2 takes NGA's own tests"),
        ({"CSCSDB": None}, "level 0: the sensor model is not complete. Level 1 needs a linked CSCSDB"),
        ({"CSEPHB": {"DESVER": 1, "ECI_ECF_EPHEM": 0}}, "Level 1 needs Earth orientation in CSEPHB"),
        ({"CSATTB": {"Q1[1]": 0}}, "Level 1 needs the errors in CSATTB mended"),
        ({"CSEXRB": None}, "level 0: without a CSEXRB"),
    ],
)
def test_the_conformance_level_says_what_is_missing(changes, words):
    assert matching(edited("scanner", **changes), "note", words)


def test_each_assumption_is_a_note_on_the_file_that_uses_it():
    assert not matching(edited("scanner.ntf"), "note", "Assumed")
    assert matching(edited("scanner", CSSFAB={"PPOFF_X": 1}), "note CSSFAB.PPOFF_X", "Assumed")
    assert matching(edited("scanner"), "note CSEXRB.ATM_REFR_FLAG", "Assumed")
    assert matching(edited("scanner"), "note CSEXRB.VEL_ABER_FLAG", "Assumed")
    assert matching(edited("framer"), "note CSSFAB.FIELD_ANGLE_TYPE", "Assumed")


def test_the_link_to_a_lost_des_stays_until_another_takes_its_place():
    document = edited("fault-no-alignment.ntf")
    (link,) = matching(document, "error CSEXRB.ASSOC_DES_UUID", "probably the missing CSSFAB")
    assert link.fix is None
    document.apply(matching(document, "error CSEXRB", "no CSSFAB")[0].fix.apply(document.contents))
    assert matching(document, "error CSSFAB.FOC_LENGTH[1]", "needs a value")
    assert matching(document, "error CSEXRB.ASSOC_DES_UUID", "its own file")[0].fix


def test_an_added_field_alignment_is_for_the_images_kind_of_sensor():
    document = edited("framer", CSSFAB=None)
    document.apply(matching(document, "error CSEXRB", "no CSSFAB")[0].fix.apply(document.contents))
    assert document.get("CSSFAB.SENSOR_TYPE") == "F"


@pytest.mark.parametrize(("tag", "name"), [("CSEPHB", "ASSOC_ELEM_UUID[1]"), ("CSEXRB", "ASSOC_DES_UUID[2]")])
def test_a_garbled_uuid_is_corrected_where_it_stands(tag, name):
    sound = entry(edited("scanner.ntf"), tag).record
    document = edited("scanner.ntf", **{tag: {name: sound.find(name).text[:-3] + "000"}})
    document.apply(matching(document, f"error {tag}.{name}", "is garbled")[0].fix.apply(document.contents))
    assert entry(document, tag).record.data == sound.data
