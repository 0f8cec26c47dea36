import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit

from geotre_gui.errors import FieldError
from tests.support.samples import CASES

SAMPLE = "sensrb/standard-sample.tre"
CTRL = Qt.KeyboardModifier.ControlModifier


def test_typing_moves_the_footprint_and_is_one_undo_step(user):
    user.open(SAMPLE)
    size = user.window.pictures.map.scene.figures[0].sample_distance.mean
    editor = user.type("SENSRB.FOCAL_LENGTH", "70 mm")
    assert (user.get("SENSRB.FOCAL_LENGTH"), editor.text(), editor.hasFocus()) == (7, "70 mm", True)
    assert editor.parent().became.text() == "70 mm = 7 cm"
    assert user.window.pictures.map.scene.figures[0].sample_distance.mean == pytest.approx(size / 2, rel=0.01)
    QTest.keyClick(editor, Qt.Key.Key_Z, CTRL)
    assert (editor.text(), user.session.modified) == ("3.5", False)
    user.trigger("redo")
    assert editor.text() == "7"


def test_saving_changes_only_the_bytes_of_the_field(user, tmp_path):
    user.open(SAMPLE)
    user.type("SENSRB.02f", "4.25")
    user.window.save_as(tmp_path / "out.tre")
    before, start = (CASES / SAMPLE).read_bytes(), 11 + user.session.document.cell("SENSRB.02f").offset
    after = (tmp_path / "out.tre").read_bytes()
    assert (after[:start], after[start + 8 :]) == (before[:start], before[start + 8 :])
    assert float(after[start : start + 8]) == 4.25
    assert not user.session.modified


def test_a_wrong_value_is_stored_and_listed(user):
    user.open(SAMPLE)
    user.type("SENSRB.SENSOR_ANGLE_2", "-98")
    assert user.get("SENSRB.SENSOR_ANGLE_2") == -98
    assert [row[0] for row in user.errors()] == ["SENSRB.SENSOR_ANGLE_2"]
    user.window.reveal("SENSRB.SENSOR")
    user.window.findings.go_to(0)
    assert user.window.focusWidget().objectName() == "SENSOR_ANGLE_2"


def test_text_that_cannot_be_stored_is_kept_listed_and_named_on_saving(user, tmp_path):
    user.open(SAMPLE)
    user.type("SENSRB.FOCAL_LENGTH", "123456789012")
    assert user.get("SENSRB.FOCAL_LENGTH") == 3.5
    user.window.reveal("SENSRB.SENSOR")
    assert user.window.reveal("SENSRB.FOCAL_LENGTH").text() == "123456789012"
    assert "cannot hold" in user.errors()[0][1]
    user.window.save_as(tmp_path / "out.tre")
    assert "Focal length" in user.window.message_bar.label.text()
    user.window.findings.fix(0)
    user.wait()
    assert not user.errors()


def test_escape_takes_the_typing_back(user):
    user.open(SAMPLE)
    editor = user.type("SENSRB.FOCAL_LENGTH", "-")
    QTest.keyClick(editor, Qt.Key.Key_Escape)
    assert (editor.text(), user.session.modified) == ("3.5", False)


def test_a_module_switched_off_and_on_keeps_its_values(user):
    user.open(SAMPLE)
    switch = user.window.reveal("SENSRB.SENSOR_ARRAY_DATA")
    switch.click()
    assert user.session.contents.entries[0].record.cell("FOCAL_LENGTH") is None
    switch.click()
    assert user.get("SENSRB.FOCAL_LENGTH") == 3.5


def test_changing_the_unit_offers_to_convert(user):
    user.open(SAMPLE)
    metres = user.get("SENSRB.ALTITUDE_OR_Z")
    user.type("SENSRB.LENGTH_UNIT", "EE")
    assert user.get("SENSRB.ALTITUDE_OR_Z") == metres
    user.window.forms.offer_bar.buttons[0].click()
    assert user.get("SENSRB.ALTITUDE_OR_Z") == pytest.approx(metres / 0.3048)
    user.trigger("undo")
    assert (user.get("SENSRB.LENGTH_UNIT"), user.get("SENSRB.ALTITUDE_OR_Z")) == ("SI", metres)


def test_unspecified_and_back(user):
    user.open(SAMPLE)
    switch = user.window.reveal("SENSRB.FOCAL_LENGTH").parent().unspecified
    switch.click()
    assert user.session.document.cell("SENSRB.FOCAL_LENGTH").raw == b"-" * 8
    switch.click()
    assert user.get("SENSRB.FOCAL_LENGTH") == 3.5


def test_reveal_gives_the_editor_that_suits_the_field(user):
    user.open("sensrb/many-modules.ntf")
    kinds = {"sensrb.p_row[1][4]": QLineEdit, "SENSRB.LENGTH_UNIT": QComboBox, "SENSRB.GENERAL_DATA": QCheckBox}
    for path, kind in (kinds | {"FILE.FTITLE": QLineEdit, "SENSRB.P_ROW[1]": QLineEdit}).items():
        editor = user.window.reveal(path)
        assert isinstance(editor, kind) and editor.hasFocus() and editor.accessibleName()
    assert user.window.reveal("SENSRB.POINT_COUNT[1]").isReadOnly()
    with pytest.raises(FieldError, match="not there"):
        user.window.reveal("SENSRB.P_ROW[1][9]")
    assert not user.session.modified


def test_error_ellipses_return_when_the_typing_pauses(user, qtbot):
    user.open("sensrb/uncertain.ntf")
    shapes = len(user.session.outcome.scene.figures[0].shapes)
    user.type("SENSRB.SENSOR_ANGLE_3", "5")
    assert shapes and len(user.session.current_outcome().scene.figures[0].shapes) == shapes
    qtbot.waitUntil(lambda: len(user.session.outcome.scene.figures[0].shapes) == shapes, timeout=30_000)
