from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import orth
from scipy.optimize import linprog

import geotre_gui
from geotre_gui.derive.camera import frame, gfm, sensrb
from geotre_gui.derive.camera.design import Aircraft, Design, Satellite
from geotre_gui.derive.camera.frame import Uncertainty
from geotre_gui.derive.frame import camera_of, fitting, frame_model
from geotre_gui.derive.frame.converting import TARGETS
from geotre_gui.derive.region import region_of
from geotre_gui.derive.result import misfit_of
from geotre_gui.document import Document
from geotre_gui.errors import ModelError
from geotre_gui.geometry.accuracy import ce90
from geotre_gui.geometry.distortion import Distortion
from geotre_gui.geometry.pixels import PlaneMap
from tests.support.samples import CASES, known_cases

SCANNERS = ("pushbroom", "several-tres", "scanner", "reserved-bytes")
FRAMES = [
    case
    for case in known_cases("sensrb/", "glas/", "klv/", having="points")
    if not any(word in case.id for word in SCANNERS)
]
LENS = Distortion(0.05, -0.03, k1=-2e-4, k2=3e-7, p1=2e-5, p2=-3e-5, b1=2e-4, b2=-1e-4)
CAMERA = replace(Design(1080, 1920, 0.005, 20, Aircraft((48, 11, 2500), (70, -55, 4)), 1.7e9).camera(), distortion=LENS)


def model_of(camera, standard="sensrb"):
    return Document(TARGETS[standard].frame_records(camera)).model()


def errors_in(derived):
    return [finding for finding in Document(derived.contents).findings() if finding.severity == "error"]


@pytest.mark.parametrize("to", TARGETS)
@pytest.mark.parametrize("case", FRAMES)
def test_a_known_frame_keeps_its_points(case, to):
    derived = frame_model(geotre_gui.load(CASES / case["file"]).model(case.get("image")), to)
    row, col, *place = np.array([[p[k] for k in ("row", "col", "lat", "lon", "height")] for p in case["points"]]).T
    missed = np.hypot(*np.subtract(derived.model.to_image(*place), (row, col))).max()
    if case["file"] == "glas/framer.ntf" and to == "klv":  # Its grid sags by half a pixel between the nodes.
        assert missed <= derived.max_pixels < 0.3 and not derived.meets_tolerance and "bends" in derived.lost[0]
    else:
        assert derived.max_pixels < 0.02 and missed < 0.05
    if "ce90" in case["points"][0]:
        assert ce90(derived.model, *place) == pytest.approx([point["ce90"] for point in case["points"]], rel=0.01)
    assert (derived.ce90_change or 0) < 0.005
    assert errors_in(derived) == []


@pytest.fixture(scope="module")
def blocks():
    return geotre_gui.load(CASES / "glas/framer.ntf").model()


def test_blocks_become_framelets_that_hold_along_their_edges(blocks):
    derived = frame_model(blocks, "sensrb", tolerance=0.05)
    assert dict(derived.facts)["Framelets"].startswith("16 × 12, of 125 × 100") and "mosaic" in derived.lost[0]
    random = np.random.default_rng(0)
    row, col = random.integers(0, 13, (2, 300)) * [[125], [100]] + random.normal(0, 0.02, (2, 300))
    place = blocks.to_ground(row, col, 0)
    assert np.hypot(*np.subtract(derived.model.to_image(*place), (row, col))).max() < 0.05
    assert ce90(derived.model, *place) == pytest.approx(ce90(blocks, *place), rel=0.005)
    for to in ("sensrb", "gfm"):
        assert frame_model(derived.model, to, tolerance=0.05).meets_tolerance


def test_no_klv_lens_can_follow_the_blocks(blocks):
    """The least largest error of all terms together, to first order, seen from 16 directions."""
    camera, _ = camera_of(blocks, TARGETS["klv"])
    seen = fitting.sightings_of(blocks, region_of(blocks))
    terms = frame.MAP + frame.TURNS + frame.PIXEL_SIZE + frame.PRINCIPAL_POINT + frame.BENDS
    slopes = fitting.slopes(camera, seen, terms)[0]
    # Six terms repeat others. What rounding leaves of them would be freedoms that no lens has.
    effects = orth(slopes / np.linalg.norm(slopes, axis=0), rcond=1e-7)
    count = effects.shape[1]
    ways = np.array([[np.cos(angle), np.sin(angle)] for angle in np.arange(16) * np.pi / 8])
    limits = np.pad((ways @ effects.reshape(-1, 2, count)).reshape(-1, count), ((0, 0), (0, 1)), constant_values=-1)
    errors = (camera.misfit(*seen) @ ways.T).ravel()
    assert linprog(np.eye(count + 1)[-1], limits, -errors, bounds=(None, None)).fun == pytest.approx(0.23, abs=0.005)


def test_without_module_13_a_mosaic_is_the_nearest_single_frame(blocks):
    single, mosaic = (frame_model(blocks, "sensrb", tolerance=tolerance) for tolerance in (0.5, 0.05))
    assert Document(single.contents).get("SENSRB.METHOD") == "Single Frame" and single.meets_tolerance
    bare = Document(mosaic.contents)
    bare.set("SENSRB.PIXEL_REFERENCED_DATA_SETS", 0)
    places = single.misfit.points.places
    assert np.abs(np.subtract(bare.model().to_image(*places), single.model.to_image(*places))).max() < 1e-6


@pytest.mark.parametrize(("size", "block"), [((1009, 1511), (400, 600)), ((900, 1200), (300, 1200))])
def test_any_blocks_become_valid_framelets(size, block):
    camera = replace(CAMERA, rows=size[0], cols=size[1], distortion=Distortion(k1=-1e-4))
    lines = (np.arange(0, side + step, step) for side, step in zip(size, block, strict=True))
    nodes = np.dstack(camera.ideal(*np.meshgrid(*lines, indexing="ij"))) * [1, -1]
    corners = np.dstack([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]])
    source = Document(gfm.frame_records(camera, gfm._grid(camera, (0, 0), block, corners))).model()
    derived = frame_model(source, "sensrb", tolerance=0.05)
    assert "Framelets" in dict(derived.facts) and derived.meets_tolerance and errors_in(derived) == []


@pytest.mark.parametrize("to", TARGETS)
@pytest.mark.parametrize("through", TARGETS)
def test_lens_and_covariance_keep_their_numbers_through_any_two_standards(through, to):
    names = ("X", "Y", "Z", "about right", "about down", "about sight", "focal length", "x0", "y0", "k1", "p2", "b2")
    sigmas = np.array([3, 2, 5, 1e-3, 2e-3, 3e-3, 0.05, 0.02, 0.03, 1e-4, 2e-4, 2e-3])
    root = np.random.default_rng(1).normal(size=(12, 30))
    known = Uncertainty(names, np.corrcoef(root) * np.outer(sigmas, sigmas))
    source = model_of(replace(CAMERA, uncertainty=known))
    derived = frame_model(frame_model(source, through).model, to)
    assert derived.max_pixels < 0.01
    place = source.to_ground([5, 540, 1000], [1900, 960, 30], 0)
    assert ce90(derived.model, *place) == pytest.approx(
        ce90(source, *place), rel=0.01 if "gfm" in (through, to) else 0.002
    )
    back = Document(frame_model(derived.model, "sensrb").contents)
    fields = ("FOCAL_LENGTH", "COLUMN_METRIC", "PRINCIPAL_POINT_OFFSET_Y", "RADIAL_DISTORT_1", "DECENT_DISTORT_2")
    assert [back.get(f"SENSRB.{name}") for name in fields] == pytest.approx([2, 0.96, -0.03, -2e-4, -3e-5], rel=2e-3)
    assert derived.model.time_span[0] == pytest.approx(1.7e9, abs=1e-5)


@pytest.mark.parametrize("to", TARGETS)
@pytest.mark.parametrize(
    "matrix",
    [
        [[1, 0, 700], [0, 1, 1400], [0, 0, 1]],
        [[2, 0, 10], [0, 2, 300], [0, 0, 1]],
        [[0, 1, 100], [-1, 0, 900], [0, 0, 1]],
        [[1, 0, 100], [0, -1, 900], [0, 0, 1]],
        [[1.5, 0.4, 50], [-0.2, 1.2, 400], [2e-4, -1e-4, 1]],
    ],
    ids=["chip", "reduced", "turned", "mirrored", "projective"],
)
def test_a_resampled_part_of_a_distorted_image(matrix, to):
    derived = frame_model(model_of(CAMERA).placed(PlaneMap(np.array(matrix, float)), 300, 400), to)
    assert derived.max_pixels < 0.02
    assert any("stored pixels" in sentence for sentence in derived.lost)
    assert errors_in(derived) == []
    assert misfit_of(Document(derived.contents).model(), derived.misfit.points).distances.max() < 0.02


def test_records_that_cannot_give_their_images_size_say_so():
    turned = np.array([[0.7, 0.7, 100], [-0.7, 0.7, 900], [2e-4, 0, 1]])
    derived = frame_model(model_of(CAMERA).placed(PlaneMap(turned), 100, 600), "sensrb")
    assert derived.max_pixels < 0.02 and any("only once attached" in sentence for sentence in derived.lost)


@pytest.mark.parametrize("to", TARGETS)
def test_the_last_digits_of_a_long_lens_do_not_shift_the_image(to):
    camera = Design(4000, 4000, 0.004, 12000, Satellite(600e3, 97, (33.3, -117.7, 0), look=25), 1.7e9).camera()
    assert frame_model(model_of(camera, "gfm"), to).max_pixels < 0.03


def test_an_image_of_one_pixel_keeps_its_uncertainty():
    known = Uncertainty(("X", "Y", "about right"), np.diag([4, 9, 1e-6]))
    source = model_of(replace(CAMERA, rows=1, cols=1, distortion=Distortion(), uncertainty=known))
    assert frame_model(source, "sensrb").ce90_change < 0.01


def test_a_principal_point_that_goes_with_the_attitude_keeps_its_ce90_in_gfm():
    """As after a self-calibration. CSCSDB cannot correlate the two, and their errors all but cancel."""
    sigmas, correlation = np.array([2e-3, 0.04, 1, 1]), np.eye(4)
    correlation[0, 1] = correlation[1, 0] = 0.95
    for sign in (1, -1):
        scale = sigmas * [sign, 1, 1, 1]
        known = Uncertainty(("about down", "x0", "X", "Y"), correlation * np.outer(scale, scale))
        derived = frame_model(model_of(replace(CAMERA, uncertainty=known)), "gfm")
        assert derived.ce90_change < 0.01 and any("cannot be correlated" in sentence for sentence in derived.lost)


def test_terms_that_sensrb_lacks_are_fitted():
    source = model_of(replace(CAMERA, distortion=replace(LENS, k0=0.01)), "klv")
    assert frame_model(source, "sensrb").max_pixels < 0.01


def test_an_rsm_of_a_frame_gives_the_camera_back():
    from geotre_gui.derive.rsm import rsm_model

    source = Document(sensrb.frame_records(replace(CAMERA, distortion=Distortion()))).model()
    derived = frame_model(rsm_model(source).model, "sensrb")
    assert derived.max_pixels < 0.02
    assert np.linalg.norm(derived.model.pose().position - source.pose().position) < 0.05


@pytest.mark.parametrize("name", ["sensrb/pushbroom.ntf", "glas/scanner.ntf"])
def test_a_scanner_is_refused(name):
    with pytest.raises(ModelError, match="as a scanner does"):
        frame_model(geotre_gui.load(CASES / name).model(), "klv")


def test_what_is_lost_is_listed():
    lost = " ".join(frame_model(geotre_gui.load(CASES / "sensrb/many-modules.ntf").model(), "gfm").lost)
    assert all(words in lost for words in ("module 11", "module 15", "velocity"))
