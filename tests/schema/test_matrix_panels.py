import numpy as np
import pytest

from geotre_gui.errors import FieldError
from geotre_gui.geometry.covariance import from_upper
from geotre_gui.schema import Address, Field, Layout, Loop, Record, Scientific
from geotre_gui.schema.matrix_panels import covariance_panels, matrix_grid, row_by_row, upper_triangle

LAYOUT = Layout("MATRIX", "", [Loop(6, "element", [Field("COV", 21, Scientific(), "Element")])])
RECORD = Record.build(LAYOUT, {"COV": [4, 3, 0, 9, -1.5, 1]})
SUMMARY, STORED = covariance_panels("Errors", "abc", from_upper(RECORD.array("COV")), upper_triangle("COV", 3))


def test_both_halves_show_the_same_field():
    assert STORED.cell(2, 1) == STORED.cell(1, 2) == Address("COV", (5,))
    assert STORED.covers == {"COV"}
    assert (SUMMARY.cell(1, 1).text, SUMMARY.cell(2, 1).text, SUMMARY.heat[0, 1]) == ("σ 3", "-0.500", 0.5)


def test_a_new_sigma_keeps_the_correlations():
    assert SUMMARY.cell(1, 1).edit(RECORD, "6").each("COV") == [4, 6, 0, 36, -3, 1]


def test_a_new_correlation_keeps_the_sigmas():
    assert SUMMARY.cell(2, 0).edit(RECORD, "0,25").each("COV") == [4, 3, 0.5, 9, -1.5, 1]


@pytest.mark.parametrize("text", ["-1", "much"])
def test_what_is_no_sigma_is_refused(text):
    with pytest.raises(FieldError):
        SUMMARY.cell(0, 0).edit(RECORD, text)


@pytest.mark.parametrize("element", [row_by_row("M", 7, (2,)), upper_triangle("M", 7)])
def test_a_matrix_finds_each_of_its_fields_without_a_search(element):
    grid = matrix_grid("M", "abcdefg", "abcdefg", element)
    for row, col in np.ndindex(7, 7):
        assert element(*grid.locate(element(row, col))) == element(row, col)
