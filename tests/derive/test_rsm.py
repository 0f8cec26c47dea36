import numpy as np
import pytest

import geotre_gui
from geotre_gui.derive.region import region_of
from geotre_gui.derive.rsm import rsm_model
from geotre_gui.document import Document
from geotre_gui.errors import CancelledError
from geotre_gui.geometry.accuracy import ce90
from geotre_gui.geometry.rational import Rational
from geotre_gui.geometry.sun import sun_angles
from geotre_gui.standards.rsm.polynomial import read_polynomial
from tests.support.cameras import GALLERY, NOON, Pinhole, Pushbroom
from tests.support.grids import grid_corrections
from tests.support.osml import osml_ground_coordinates, osml_model, osml_to_image
from tests.support.samples import CASES, known_cases


class Shaken(Pushbroom):
    """Each row is pushed sideways by `shift(row)` pixels."""

    def __init__(self, shift):
        super().__init__(fov=10)
        self.shift = shift

    def _rays(self, row, col):
        return super()._rays(row, col + self.shift(row))

    def _project(self, ecef):
        row, col = super()._project(ecef)
        return row, col - self.shift(row)


def faults(derived):
    return [finding for finding in Document(derived.contents).findings() if finding.severity != "note"]


def points_of(case):
    return np.array([[point[key] for key in ("row", "col", "lat", "lon", "height")] for point in case["points"]]).T


@pytest.mark.parametrize("case", known_cases("sensrb/", "glas/", "klv/", having="points"))
def test_a_known_case_keeps_its_points_and_ce90(case):
    derived = rsm_model(geotre_gui.load(CASES / case["file"]).model(case.get("image")))
    row, col, *place = points_of(case)
    is_plain_frame = not any(word in case["file"] for word in ("glas/", "calibration", "pushbroom", "several"))
    limit = 0.001 if is_plain_frame else 0.01
    assert derived.max_pixels < limit
    assert np.abs(np.subtract(derived.model.to_image(*place), (row, col))).max() < limit
    assert faults(derived) == []
    if "ce90" in case["points"][0]:
        assert ce90(derived.model, *place) == pytest.approx([point["ce90"] for point in case["points"]], rel=0.01)
        assert derived.ce90_change < 0.001


@pytest.mark.parametrize(
    "name", ["sensrb/euler-2.ntf", "sensrb/calibration-px.ntf", "glas/scanner.ntf", "glas/framer.ntf"]
)
def test_osml_finds_the_sources_pixels(name, tmp_path):
    source = geotre_gui.load(CASES / name).model()
    derived = rsm_model(source)
    Document(derived.contents).save(tmp_path / "rsm.ntf")
    points = derived.region.cloud(source, 60, seed=99)
    found = osml_to_image(osml_model(tmp_path / "rsm.ntf"), *points.places)
    assert found == pytest.approx(np.array(derived.model.to_image(*points.places)), abs=1e-4)
    assert found == pytest.approx(points.pixels.T, abs=0.01)


@pytest.mark.parametrize("name", ["nadir", "oblique", "horizon", "pole", "antimeridian", "narrow", "disc"])
def test_a_frame_is_linear_and_its_denominators_keep_their_sign(name):
    derived = rsm_model(GALLERY[name])
    assert derived.max_pixels < 1e-5 and faults(derived) == []
    (entry,) = derived.contents.tagged("RSMPCA")
    rational: Rational = read_polynomial(entry.record)
    assert {part.shape for part in rational.polynomials} == {(2, 2, 2)}
    x, y, z = (derived.model.domain.vertices - rational.offset[:, None]) / rational.scale[:, None]
    for denominator in rational.polynomials[1::2]:
        assert np.polynomial.polynomial.polyval3d(x, y, z, denominator).min() > 0


def test_sky_is_left_out_of_the_image_domain():
    source = geotre_gui.load(CASES / "sensrb/horizon.ntf").model()
    first = rsm_model(source).contents.tagged("RSMIDA")[0].record.get("MINR")
    assert np.isnan(source.to_ground(first - 30, 320, 0)[0])
    assert np.isfinite(source.to_ground(first, np.arange(641), 0)[0]).all()


def test_sections_end_at_the_seams_of_a_focal_plane():
    assert dict(rsm_model(geotre_gui.load(CASES / "glas/framer.ntf").model()).facts)["Sections"] == "4 × 3"


def test_sections_end_at_bends_that_lie_at_the_centres_of_rows():
    source = geotre_gui.new("sensrb-pushbroom").model()
    derived = rsm_model(source)
    assert derived.meets_tolerance and faults(derived) == []
    row, col = np.meshgrid(np.arange(1000, 8000, 1000)[:, None] + np.linspace(-2, 2, 41), [1, 3000, 5999])
    assert np.abs(np.subtract(derived.model.to_image(*source.to_ground(row, col, 200)), (row, col))).max() < 0.01
    assert np.abs(np.subtract(source.to_image(*derived.model.to_ground(row, col, 200)), (row, col))).max() < 0.01


def test_a_slow_sway_gets_sections_and_a_fast_one_a_grid():
    slow, fast = (Shaken(lambda row, waves=waves: 0.5 * np.sin(row / 3000 * waves * 2 * np.pi)) for waves in (12, 150))
    for source, tag in ((slow, "RSMPIA"), (fast, "RSMGGA")):
        derived = rsm_model(source, region_of(source, (0, 100)), tolerance=0.05)
        assert derived.contents.tagged(tag) and derived.meets_tolerance and faults(derived) == []


def test_a_grid_as_gdal_decodes_it_gives_the_sources_pixels(tmp_path):
    """osml has no grids, so it evaluates only the polynomial under them."""
    source = Shaken(lambda row: 0.5 * np.sin(row / 30 * 2 * np.pi))
    derived = rsm_model(source, region_of(source, (0, 100)), tolerance=0.05)
    Document(derived.contents).save(path := tmp_path / "rsm.ntf")
    points, smooth = derived.region.cloud(source, 300, seed=99), osml_model(path)
    uncorrected = osml_to_image(smooth, *points.places)
    found = uncorrected + grid_corrections(path, osml_ground_coordinates(smooth, *points.places))
    assert len(derived.contents.tagged("RSMGGA")) > 1 and np.abs(uncorrected - points.pixels.T).max() > 0.4
    assert found == pytest.approx(np.array(derived.model.to_image(*points.places)), abs=1e-4)
    assert found == pytest.approx(points.pixels.T, abs=0.05)


def test_a_jump_is_named_and_the_tolerance_is_not_claimed():
    derived = rsm_model(Shaken(lambda row: 3.0 * (row > 1234)))
    assert not derived.meets_tolerance and derived.max_pixels > 1
    assert "jumps by 3 pixels near row 1234" in " ".join(derived.lost)


def test_the_stated_fit_errors_are_those_measured():
    derived = rsm_model(geotre_gui.load(CASES / "sensrb/calibration-mm.ntf").model())
    stated = derived.contents.tagged("RSMPCA")[0].record.numbers("RFEP", "CFEP")
    assert np.hypot(*stated) == pytest.approx(derived.rms_pixels, rel=0.01)


def test_time_sun_and_trajectory_are_the_sources():
    source = Pushbroom()
    derived = rsm_model(source)
    record = derived.contents.tagged("RSMIDA")[0].record
    assert derived.model.time_span == pytest.approx((NOON, NOON + 10), abs=0.01)
    assert np.linalg.norm(record.numbers("SVX", "SVY", "SVZ")) == pytest.approx(100)
    start = derived.model.function.system.to_ecef(record.numbers("SPX", "SPY", "SPZ")[:, None])[:, 0]
    assert start == pytest.approx(source.pose(0.5, 0.5).position, abs=0.01)
    azimuth, elevation = sun_angles(NOON, *source.to_ground(0, 0)[:2])
    assert np.degrees(record.numbers("IE0", "IA0")) % 360 == pytest.approx([elevation % 360, azimuth % 360], abs=0.01)


def test_a_rich_covariance_stays_within_the_standards_limits():
    derived = rsm_model(geotre_gui.new("glas-scanner").model())
    assert faults(derived) == [] and derived.ce90_change < 0.01


def test_it_can_be_cancelled():
    def cancel(step):
        raise CancelledError(step)

    with pytest.raises(CancelledError):
        rsm_model(Pinhole(), report=cancel)
