import numpy as np
import pytest

import geotre_gui
from geotre_gui.errors import ModelError
from geotre_gui.geometry import earth
from geotre_gui.geometry.accuracy import ce90
from geotre_gui.geometry.ground import LevelGround
from geotre_gui.standards.base import ModelOptions
from geotre_gui.standards.sensrb import attitude
from geotre_gui.standards.sensrb.templates import TEMPLATES
from geotre_gui.standards.sensrb.timing import Axis, Timing
from geotre_gui.standards.sensrb.transform import centred_matrix
from tests.standards.sensrb.editing import edited, ground_points
from tests.support.known_answers import check_case
from tests.support.samples import known_cases

NO_SERIES = {"TIME_STAMPED_DATA_SETS": 0}


def same_ground(first, second, metres=0.01):
    assert np.linalg.norm(ground_points(first) - ground_points(second), axis=-1).max() < metres


@pytest.mark.parametrize("case", known_cases("sensrb/", "ordinary/"))
def test_known_answers(case):
    check_case(case)


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda template: template.name)
def test_a_template_is_valid_and_its_pixels_come_back(template):
    document = geotre_gui.new(template.name)
    assert [finding for finding in document.findings() if finding.severity != "note"] == []
    model = document.model()
    random = np.random.default_rng(4)
    row, col = random.uniform(0.1 * model.rows, model.rows, 300), random.uniform(0, model.cols, 300)
    place = model.to_ground(row, col, 50)
    # A whiskbroom's sweeps overlap, so another pixel may show the same place.
    assert earth.chord(*model.to_ground(*model.to_image(*place), 50)[:2], *place[:2]).max() < 1e-3


def test_scalars_give_floats_and_arrays_keep_their_shape():
    model = edited("nadir").model()
    assert all(type(value) is float for value in (*model.to_ground(1, 2, 0), *model.to_image(45.43, 12.33, 0)))
    assert model.to_ground(np.zeros((2, 3)), 5, 0)[0].shape == (2, 3)
    assert model.to_ground([], [], [])[0].shape == (0,)
    assert np.isnan(model.to_image(45.4341, 12.3388, 9000)).all()


def test_pixel_times_follow_the_standards_examples():
    def times(timing, pixels):
        return timing.expose(*(np.array(pixels, float).T - 0.5))[0].time

    flying_spot = Timing(Axis(512, 1, 1.024), Axis(1024, 1, 0.001))
    assert times(flying_spot, [(1, 1), (3, 7)]) == pytest.approx([0, 2 * 1.024 + 6 * 0.001])
    upward_serpentine = Timing(Axis(512, 1, -1.024), Axis(1024, 1, 0.001), serpentine=True)
    assert times(upward_serpentine, [(512, 1), (512, 1024), (511, 1024), (511, 1)]) == pytest.approx(
        [0, 1.023, 1.024, 2.047]
    )
    framelets = Timing(Axis(100, 20, 0.5), Axis(64, 64, 0))
    assert times(framelets, [(1, 1), (20, 64), (21, 1)]) == pytest.approx([0, 0, 0.5])


def test_a_column_scanner_is_the_row_scanner_turned():
    turned = {
        "ROW_COUNT": 6000,
        "COLUMN_COUNT": 8000,
        "ROW_SET": 6000,
        "COLUMN_SET": 1,
        "ROW_RATE": 0,
        "COLUMN_RATE": 0.005,
    }
    turned |= {
        "ROW_DETECTORS": 6000,
        "COLUMN_DETECTORS": 1,
        "ROW_METRIC": 3.9,
        "COLUMN_METRIC": 0.00065,
        "SENSOR_ANGLE_3": -90,
    }
    by_rows, by_columns = edited("pushbroom").model(), edited("pushbroom", turned).model()
    place = by_rows.to_ground(1000.5, 200.5, 0)
    assert by_columns.to_image(*place) == pytest.approx((200.5, 8000 - 1000.5), abs=1e-4)


def test_pixel_references_give_what_time_stamps_give():
    timed = edited("pushbroom.ntf")
    record = timed.contents.tagged("SENSRB")[0].record
    by_pixel = NO_SERIES | {
        "PIXEL_REFERENCE_TYPE": record.each("TIME_STAMP_TYPE"),
        "PIXEL_REFERENCE_ROW": [record.array("TIME_STAMP_TIME", 1) / 0.01 + 0.5] * 4,
        "PIXEL_REFERENCE_COLUMN": [[320] * 5] * 4,
        "PIXEL_REFERENCE_VALUE": [record.array("TIME_STAMP_VALUE", number) for number in range(1, 5)],
    }
    same_ground(timed, edited("pushbroom.ntf", by_pixel), 1e-6)


def test_velocity_carries_a_scanner_that_has_one_position():
    sway = {"TIME_STAMP_TYPE[3]": "10c"}
    same_ground(edited("pushbroom", sway), edited("pushbroom", NO_SERIES), 0.02)
    with pytest.raises(ModelError, match="Nothing moves"):
        edited("pushbroom", NO_SERIES | {"SENSOR_VELOCITY_DATA": "N"}).model()


def series(index, times, values):
    return {"TIME_STAMP_TYPE": [index], "TIME_STAMP_TIME": [times], "TIME_STAMP_VALUE": [values]}


@pytest.mark.parametrize(
    ("changing", "fixed"),
    [
        (series("07d", [-1, 1], [170, -170]), {"SENSOR_ANGLE_3": 180}),
        (series("06b", [-1, 3], [179.99, -179.97]), {"LONGITUDE_OR_Y": 180}),
        (series("02f", [-1, 1], [4, 8]), {"FOCAL_LENGTH": 6}),
        (series("06c", [-1, 0, 0, 1], [1, 2, 2000, 4]), {"ALTITUDE_OR_Z": 2000}),
    ],
)
def test_a_frame_takes_changing_values_at_its_start_time(changing, fixed):
    same_ground(edited("nadir", changing), edited("nadir", fixed), 1e-6)


def test_a_quaternion_series_may_change_sign():
    record = edited("quaternion.ntf").contents.tagged("SENSRB")[0].record
    flipping = {
        "TIME_STAMP_TYPE": ["09a", "09b", "09c", "09d"],
        "TIME_STAMP_TIME": [[-1, 1]] * 4,
        "TIME_STAMP_VALUE": [[value, -value] for value in record.numbers(*attitude.MODULES[9])],
    }
    same_ground(edited("quaternion.ntf", flipping), edited("quaternion.ntf"), 1e-6)


def test_the_latest_generation_counts_and_inherits_the_rest():
    document = edited("nadir")
    adjusted = {"GENERATION_COUNT": 1, "GENERATION_DATE": "20240608", "GENERATION_TIME": "120000.000"}
    adjusted |= {"SENSOR_ARRAY_DATA": "N", "IMAGE_FORMATION_DATA": "N", "ALTITUDE_OR_Z": 3100, "REFERENCE_TIME": 2}
    document.apply(document.contents.added(document.contents.entries[0].record.updated(adjusted), None))
    assert not [finding for finding in document.findings() if finding.severity != "note"]
    same_ground(document, edited("nadir", {"ALTITUDE_OR_Z": 3100}), 1e-6)


def test_height_above_the_ground_needs_the_ground():
    document = edited("nadir", {"ELEVATION_DATUM": "AGL", "ALTITUDE_OR_Z": 2700})
    document.options = ModelOptions(LevelGround(300))
    same_ground(document, edited("nadir"), 1e-6)
    assert "above the ground" in document.model().notes[0]


def test_a_method_from_the_registry_scans_if_its_rates_say_so():
    other = edited("pushbroom", {"METHOD": "Line Scan"})
    same_ground(edited("pushbroom"), other, 1e-6)
    assert any("taken as a pushbroom" in note for note in other.model().notes)
    same_ground(edited("nadir"), edited("nadir", {"METHOD": "Snapshot", "ROW_RATE": 0.01}), 1e-6)


def test_a_reference_pixel_outside_the_image_is_not_one_of_its_framelets():
    timing = Timing(Axis(100, 20, 0.5), Axis(64, 64, 0))
    assert timing.turn_of(np.array([-10.0, 0, 100, 110]), np.full(4, 70.0)) == pytest.approx([-0.5, 0, 2, 2.5])


def test_a_mosaics_framelets_have_a_pose_each():
    mosaic = {"METHOD": "Multi-Frame", "COLUMN_COUNT": 2 * 11660, "PIXEL_REFERENCE_TYPE": ["07b"]}
    mosaic |= {
        "PIXEL_REFERENCE_ROW": [[10, 10]],
        "PIXEL_REFERENCE_COLUMN": [[10, 12000]],
        "PIXEL_REFERENCE_VALUE": [[29, -29]],
    }
    model = edited("nadir", mosaic | {"SENSOR_ANGLE_3": 0}).model()
    place = edited("nadir", {"SENSOR_ANGLE_1": -29, "SENSOR_ANGLE_3": 0}).model().to_ground(700, 9000, 0)
    assert model.to_ground(700, 11660 + 9000, 0) == pytest.approx(place, abs=1e-10)
    assert model.to_image(*place) == pytest.approx((700, 11660 + 9000), abs=1e-4)


@pytest.mark.parametrize(
    ("parameters", "moved"),
    [([3, 4], (4, 6)), ([2, 90, 3, 4], (7, 2)), ([2, 5, 90, 3, 4], (7, -1)), ([1, 2, 3, 4, 5, 6], (10, 17)),
     ([1, 2, 3, 4, 5, 6, 1, 0], (4, 10))],
)  # fmt: skip
def test_each_transform_of_the_standard_moves_the_point_1_2(parameters, moved):
    x, y, weight = centred_matrix(parameters) @ [1, 2, 1]
    assert (x / weight, y / weight) == pytest.approx(moved)


def test_ce90_agrees_with_random_draws():
    sigmas = {"02f": 0.01, "06c": 6.0, "07b": 0.05, "07c": 0.03, "07f": 0.1}
    names = ["FOCAL_LENGTH", "ALTITUDE_OR_Z", "SENSOR_ANGLE_1", "SENSOR_ANGLE_2", "PLATFORM_HEADING"]
    rows = {
        "UNCERTAINTY_FIRST_TYPE": [*sigmas, "07b", "11g"],
        "UNCERTAINTY_SECOND_TYPE": [None] * 5 + ["07f", None],
        "UNCERTAINTY_VALUE": [*sigmas.values(), -0.6, 1],
    }
    model = edited("oblique", rows).model()
    correlations = np.eye(5)
    correlations[2, 4] = correlations[4, 2] = -0.6
    draws = np.random.default_rng(5).multivariate_normal(np.zeros(5), correlations, 1500) * list(sigmas.values())
    draws[:, 0] /= 100  # Biases are in metres.
    place = model.to_ground(300, 400, 0)
    moved = [
        model.biased(model.parameters.biased(dict(zip(names, draw, strict=True)))).to_ground(300, 400, 0)
        for draw in draws
    ]
    distances = earth.chord(*np.array(moved).T[:2], *place[:2])
    assert ce90(model, *place) == pytest.approx(np.quantile(distances, 0.9), rel=0.05)
    assert "11g is not used" in model.image_errors(*place).unused[0]


def test_an_error_in_the_euler_angles_counts_although_the_unit_vectors_rule():
    document = edited("uncertain.ntf")
    before = ce90(document.model(), *document.model().to_ground(100, 100, 0))
    document.apply(next(f for f in document.findings() if "unit vectors" in f.message).fix.apply(document.contents))
    assert document.model().exterior.module == 8
    assert ce90(document.model(), *document.model().to_ground(100, 100, 0)) == pytest.approx(before, rel=1e-4)


def test_a_huge_sigma_moves_the_image_as_a_small_one_does():
    def partials(sigma):
        stated = {"UNCERTAINTY_FIRST_TYPE": ["07b"], "UNCERTAINTY_SECOND_TYPE": [None], "UNCERTAINTY_VALUE": [sigma]}
        model = edited("nadir", stated).model()
        return model.image_errors(*model.to_ground([100], [200], 0)).partials

    assert partials(90) == pytest.approx(partials(0.01), rel=1e-4)


def test_ce90_takes_no_jump_between_framelets_for_a_slope():
    mosaic = {"METHOD": "Multi-Frame", "COLUMN_COUNT": 2 * 11660, "PIXEL_REFERENCE_TYPE": ["07b"], "SENSOR_ANGLE_3": 0}
    mosaic |= {"PIXEL_REFERENCE_ROW": [[10, 10]], "PIXEL_REFERENCE_COLUMN": [[10, 12000]]}
    mosaic |= {"PIXEL_REFERENCE_VALUE": [[29, -29]], "UNCERTAINTY_FIRST_TYPE": ["06a", "06b"]}
    model = edited("nadir", mosaic | {"UNCERTAINTY_SECOND_TYPE": [None, None], "UNCERTAINTY_VALUE": [3, 3]}).model()
    place = model.to_ground(4000, 11660 + np.array([-50, -1, -0.01, 0.01, 1, 50]), 0)
    assert ce90(model, *place) == pytest.approx(3 * np.sqrt(-2 * np.log(0.1)), rel=0.005)
