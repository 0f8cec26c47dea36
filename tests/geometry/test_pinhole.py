import numpy as np

from geotre_gui.geometry.pinhole import in_focus, pixel_grid


def test_the_first_corner_is_left_of_and_above_the_centre():
    assert pixel_grid(100, 300, 2, 5)(0, 0) == (-300, 250)
    assert pixel_grid(100, 300)(50, 150) == (0, 0)


def test_what_is_beside_or_behind_the_sensor_has_no_image():
    x, y = in_focus(np.array([[1.0, -2, 10], [1, 2, 0], [1, 2, -10]]), 50)
    assert (x[0], y[0]) == (5, -10) and np.isnan([x[1:], y[1:]]).all()
