import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pyproj
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QImage

from geotre_gui.geometry.ground import LevelGround
from geotre_gui.ui.theme import DARK, LIGHT, apply_theme
from geotre_gui.ui.views import MapView
from geotre_gui.ui.views.map.projection import Projection
from tests.support.cameras import GALLERY, Pinhole, scene_of


@pytest.fixture
def view(qtbot, qapp):
    apply_theme(qapp, "light")
    widget = MapView()
    qtbot.addWidget(widget)
    widget.resize(480, 290)
    widget.show()
    yield widget
    apply_theme(qapp, "light")


def colour_at(view, lat, lon):
    return view.grab().toImage().pixelColor(*map(int, view.projection.pixels(lat, lon))).name()


@pytest.mark.parametrize("centre", [(0, 0), (45, 180), (-89.999, 20)])
def test_the_projection_has_true_scale_and_bearing_and_an_inverse(centre):
    projection = Projection(*centre, 2.0, 400, 300)
    lon, lat, _ = pyproj.Geod(ellps="WGS84").fwd([centre[1]] * 2, [centre[0]] * 2, [0, 90], [200, 200])
    assert projection.pixels(lat, lon) == pytest.approx(np.array([[200, 50], [300, 150]]), abs=0.01)
    assert projection.pixels(*projection.places([13, 250])) == pytest.approx([13, 250], abs=1e-6)


def test_zooming_keeps_the_ground_under_the_cursor():
    projection, at = Projection(60, 179, 3000, 400, 300), np.array([40.0, 60.0])
    assert projection.zoomed(2, at).pixels(*projection.places(at)) == pytest.approx(at, abs=0.01)


@pytest.mark.parametrize("name", [name for name in GALLERY if name != "sky"])
def test_the_footprint_fills_the_map_with_its_first_pixel_marked(view, name):
    view.set_scene(scene_of(GALLERY[name]))
    outline = view.scene.figures[0].footprint
    xy = view.projection.pixels(outline.lat, outline.lon)
    assert ((xy > 0) & (xy < view.projection.middle * 2)).all()
    assert np.ptp(xy, axis=0).max() > 90
    if outline.first_pixel:
        assert colour_at(view, *outline.first_pixel[:2]) == LIGHT.first_row
    else:
        assert colour_at(view, outline.lat[0], outline.lon[0]) not in (LIGHT.sea, LIGHT.land, LIGHT.base)


@pytest.mark.parametrize("metres_per_pixel", [0.002, 300, 3000, 20000])
@pytest.mark.parametrize(
    ("lat", "lon", "kind"),
    [(23, 12, "land"), (33, -41, "sea"), (-89.9, 50, "land"), (89.9, 50, "sea"), (67.3, 179.9, "land")],
)
def test_land_and_sea_at_every_level_of_detail(view, metres_per_pixel, lat, lon, kind):
    view.set_scene(scene_of(Pinhole(lat=0, lon=100)))
    view._move(Projection(lat, lon, metres_per_pixel, *view.projection.middle * 2))
    image, (x, y) = view.grab().toImage(), view.projection.middle.astype(int).tolist()
    near = {image.pixelColor(x + i, y + j).name() for i in range(-3, 4) for j in range(-3, 4)}
    assert near & {LIGHT.land, LIGHT.sea} == {getattr(LIGHT, kind)}


def test_the_map_stands_still_for_a_small_edit_and_follows_a_large_one(view):
    view.set_scene(scene_of(Pinhole()))
    before = view.projection
    view.set_scene(scene_of(Pinhole(azimuth=3, height=2900)))
    assert view.projection == before
    view.set_scene(scene_of(Pinhole(lat=-10)))
    assert view.projection.lat == pytest.approx(-10, abs=1e-3)


def test_keys_move_the_map_which_then_stays_until_fitted(view, qtbot):
    view.set_scene(scene_of(GALLERY["narrow"]))
    fitted = view.projection
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Plus):
        qtbot.keyClick(view, key)
    view.set_scene(scene_of(GALLERY["narrow"]))
    assert view.projection.lon > fitted.lon
    assert view.projection.metres_per_pixel < fitted.metres_per_pixel
    view.controls.zoom.fit.click()
    assert view.projection == fitted
    qtbot.keyClick(view, Qt.Key.Key_F)
    assert (np.abs(view.projection.pixels(37.8, -122.45) - view.projection.middle) < view.projection.middle).all()


def test_the_mouse_reports_places_and_a_drag_is_no_click(view, qtbot):
    view.set_scene(scene_of(Pinhole()))
    clicks, at, left = [], QPoint(100, 80), Qt.MouseButton.LeftButton
    place = pytest.approx(view.projection.places([100, 80]), abs=1e-6)
    view.clicked.connect(lambda *where: clicks.append(where))
    qtbot.mouseClick(view, left, pos=at)
    qtbot.mousePress(view, left, pos=at)
    with qtbot.waitSignal(view.cursor_moved) as moved:
        qtbot.mouseMove(view, at + QPoint(50, 20))
    qtbot.mouseRelease(view, left, pos=at + QPoint(50, 20))
    assert clicks == [place]
    assert tuple(moved.args) == place  # The ground came along.


def test_ground_height_is_typed_or_slid_and_only_the_user_emits(view, qtbot):
    heights = []
    view.ground_height_changed.connect(heights.append)
    view.set_scene(scene_of(GALLERY["solid"]))
    assert (view.ground_height, view.controls.height_slider.isVisible()) == (300, True)
    view.set_ground_height(12.345)
    assert (view.ground_height, heights) == (12.345, [])
    qtbot.keyClick(view.controls.height_slider, Qt.Key.Key_End)
    view.controls.height_box.selectAll()
    qtbot.keyClicks(view.controls.height_box, "-45")
    assert heights == [700, -4, -45]
    view.set_scene(scene_of(Pinhole(), name="other", ground=LevelGround(7)))
    assert (view.ground_height, view.controls.height_slider.isVisible()) == (7, False)


def test_a_problem_dims_the_last_picture_and_the_theme_is_followed(view, qapp):
    view.show_problem("No focal length")
    assert (view.scene, view.accessibleDescription()) == (None, "No focal length")
    scene = scene_of(Pinhole())
    corner = scene.figures[0].corners[0][:2]
    view.set_scene(scene)
    view.show_problem("No focal length")
    assert view.scene is scene
    assert QColor(LIGHT.first_row).lightness() < QColor(colour_at(view, *corner)).lightness() < 240
    view.set_scene(scene)
    apply_theme(qapp, "dark")
    qapp.processEvents()
    assert colour_at(view, *corner) == DARK.first_row
    view.clear("Nothing is open")
    assert (view.scene, view.problem, view.message) == (None, "", "Nothing is open")


def test_png_needs_no_display_and_carries_the_marking(tmp_path, qapp):
    script = (
        "import sys; from tests.support.cameras import *; from geotre_gui.ui.views import save_map_png;"
        "save_map_png(scene_of(Pinhole(), marking='SECRET'), sys.argv[1])"
    )
    bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and key != "QT_QPA_PLATFORM"}
    subprocess.run(
        [sys.executable, "-c", script, tmp_path / "a.png"], env=bare, cwd=Path(__file__).parents[3], check=True
    )
    image = QImage(str(tmp_path / "a.png"))
    assert image.text("Marking") == "SECRET"
    for y in (22, image.height() - 22):
        assert {LIGHT.text, LIGHT.base} <= {image.pixelColor(x, y).name() for x in range(image.width())}
