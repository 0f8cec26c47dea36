import pytest

import geotre_gui
from geotre_gui.errors import FieldError, FileError
from geotre_gui.geometry.covariance import from_upper
from geotre_gui.schema.tree import Table
from geotre_gui.standards.rsm.panels.errors import direct
from geotre_gui.standards.rsm.panels.identification import ground_domain
from geotre_gui.ui.forms.table_text import as_text, into_grid, into_loop

AXES = ("EPHEM_X", "EPHEM_Y", "EPHEM_Z")


def imported(text):
    record = geotre_gui.new("glas-scanner").contents.tagged("CSEPHB")[0].record
    columns = [record.column(name) for name in AXES]
    table = Table(record.layout.declared[AXES[0]][0].loops[0], record.root.scope, columns, columns[0].count)
    return into_loop(record, table, columns, text, None, True, lambda done, total: None)


@pytest.mark.parametrize("text", ["1,5;2.000;3\n4;5.000,25;6", '1.5,"2,000",3\n4,"5,000.25",6'])
def test_a_mark_between_thousands_is_told_by_the_rest_of_the_table(text):
    assert [imported(text).array(name).tolist() for name in AXES] == [[1.5, 4], [2000, 5000.25], [3, 6]]


def test_a_point_that_could_be_either_mark_is_refused():
    with pytest.raises(FileError, match=r"line 1, column 2: .* 2\.000 could mark thousands"):
        imported("1,5;2.000;3\n4;5.000;6")


def test_a_cell_that_is_no_number_gets_a_finding():
    assert any("“(2.5)” is not a number" in each.message for each in imported("1;(2.5);3\n4;5;6").problems)


@pytest.mark.parametrize(
    "rows", ["-,-,-\n1000,2000,3000\n4000,5000,6000", "km,km,m\n1,2,3000\n# second pass\n4,5,6000\n% end"]
)
def test_units_and_comments_are_no_samples_of_an_imported_series(rows):
    record = imported(",".join(AXES) + "\n" + rows)
    assert [record.array(name).tolist() for name in AXES] == [[1000, 4000], [2000, 5000], [3000, 6000]]


def pasted(record, grid, text, at=(0, 0)):
    return into_grid(record, grid, text, at, lambda done, total: None)


@pytest.fixture
def covariance():
    return geotre_gui.new("rsm-adjusted").contents.tagged("RSMDCA")[0].record


def test_a_pasted_place_keeps_all_three_of_its_parts():
    record = geotre_gui.new("rsm-polynomial").contents.tagged("RSMIDA")[0].record
    record = pasted(record, ground_domain(record)[0], "10\t20\t30")
    assert [float(ground_domain(record)[0].cell(0, part).text) for part in range(3)] == [10, 20, 30]


def test_sigmas_and_correlations_are_pasted_together(covariance):
    empty = covariance.updated({"DERCOV": [0] * covariance.size("DERCOV")})
    for record in (covariance, empty):
        after = pasted(record, direct(record)[0], "2\t0.5\n0.5\t3")
        assert from_upper(after.array("DERCOV"))[:2, :2].tolist() == [[4, 3], [3, 9]]


def test_a_table_that_comes_back_unchanged_loses_no_digit(covariance):
    record = covariance.updated({"DERCOV[1]": 1.23456789012345})
    for grid in direct(record):
        assert pasted(record, grid, as_text(record, grid, None, ",", lambda done, total: None)) is record


@pytest.mark.parametrize("mirror", ["0", ""])
def test_one_half_of_a_symmetric_matrix_is_enough(covariance, mirror):
    record = covariance.updated({"DERCOV[2]": 0})
    assert pasted(record, direct(record)[1], f"4\t0.5\n{mirror}\t9").get("DERCOV", 2) == 0.5


def test_halves_that_disagree_are_refused(covariance):
    with pytest.raises(FieldError, match=r"DERCOV\[2\] is given both as 0.5 and as 0.25"):
        pasted(covariance, direct(covariance)[1], "4\t0.5\n0.25\t9")
