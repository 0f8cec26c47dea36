import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor

from geotre_gui.scene import Subject, build_scene
from geotre_gui.ui.theme import colours
from geotre_gui.ui.views import AttitudeView
from geotre_gui.ui.views.attitude.viewer import Viewer
from tests.support.cameras import GALLERY, Pinhole, scene_of


@pytest.fixture
def view(qtbot):
    widget = AttitudeView()
    qtbot.addWidget(widget)
    widget.resize(480, 290)
    widget.show()
    return widget


def pixels_of(view, colour):
    image = view.grab().toImage()
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    return np.argwhere(pixels == QColor(colour).rgba())[:, ::-1]


def test_seen_from_above_north_is_up_and_east_is_right():
    assert Viewer(0, 90).pixels(np.eye(3)) == pytest.approx(np.array([[0, -1], [1, 0], [0, 0]]))


@pytest.mark.parametrize("name", GALLERY)
def test_axes_and_first_row_are_drawn_where_the_model_has_them(view, name):
    view.set_scene(scene_of(GALLERY[name]))
    assert bool(len(pixels_of(view, colours().axes[0]))) == (name != "solid")
    assert bool(len(pixels_of(view, colours().first_row))) == (name not in ("horizon", "sky", "disc", "narrow"))


def test_the_picture_and_the_angles_follow_an_edit_but_the_viewer_stays(view):
    view.set_scene(scene_of(Pinhole(azimuth=90, elevation=-40)))
    camera = view.viewer
    for azimuth, side in ((90, 1), (270, -1)):
        view.set_scene(scene_of(Pinhole(azimuth=azimuth, elevation=-40, roll=-2)))
        first_row, row_axis = (pixels_of(view, c)[:, 0].mean() for c in (colours().first_row, colours().axes[1]))
        assert np.sign(first_row - row_axis) == side
    assert view.viewer == camera
    assert view.angles == {"Azimuth": "270.00°", "Elevation": "−40.00°", "Roll": "−2.00°"}


def test_dragging_and_keys_turn_it(view, qtbot):
    view.set_scene(scene_of(Pinhole()))
    start, picture = view.viewer, view.grab().toImage()
    qtbot.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(100, 100))
    qtbot.mouseMove(view, QPoint(140, 100))
    qtbot.mouseRelease(view, Qt.MouseButton.LeftButton, pos=QPoint(140, 100))
    qtbot.keyClick(view, Qt.Key.Key_Down)
    assert view.viewer == start.turned(20, 10)
    assert view.grab().toImage() != picture
    qtbot.keyClick(view, Qt.Key.Key_Home)
    assert view.viewer == start


@pytest.mark.parametrize("name", ["oblique", "solid"])
def test_other_models_are_drawn_in_their_own_colours(view, name):
    first = GALLERY[name]
    other = first.camera if name == "solid" else Pinhole(azimuth=55, elevation=-38, fov=30)
    view.set_scene(build_scene([Subject("a", first), Subject("b", other)]))
    assert (pixels_of(view, colours().model(1))[:, 0] > 100).sum() > 20  # To the right of the legend.
