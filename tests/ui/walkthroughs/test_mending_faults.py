"""Open each faulty file, learn from the window what is wrong, and repair what can be repaired."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

import geotre_gui
from tests.support.samples import CASES
from tests.ui.audit import lay_out, page_faults

# What the page says, and then the buttons to press or what to type, there or in another field.
# Those without steps lack data that only their author has.
_FAULTS = {
    "glas/fault-link.ntf": ("does not name that image", "Link them both ways"),
    "glas/fault-no-alignment.ntf": ("No DES in this file",),
    "glas/fault-short-ephemeris.ntf": ("falls short of the imaging time",),
    "klv/fault-crc.klv": ("the packet's bytes give 6ECC", "Accept the values and correct the CRC"),
    "rsm/fault-covariance.ntf": ("is 2.25, beyond ±1", "Use the nearest valid covariance"),
    "rsm/fault-edition.ntf": ("a set has only one", "Use “TEST-EDITION-1”"),
    "rsm/fault-missing-section.ntf": ("None is for section 2 down, 3 across",),
    "rsm/fault-no-function.ntf": ("no ground-to-image function",),
    "rsm/fault-no-index.ntf": ("the set needs an RSMPIA",),
    "rsm/fault-terms.ntf": ("powers of 2, 2 and 2 make 27", "RSMPCA.RNPWRZ=1"),
    "sensrb/fault-angle-radians.tre": ("Was it typed in degrees?", "Convert −45° to rad"),
    "sensrb/fault-attitudes-disagree.tre": ("116.7° from that of module 8", "Set module 7 from module 8"),
    "sensrb/fault-content-level.tre": ("needs uncertainties", "Set the level to 4"),
    "sensrb/fault-correlation.tre": ("lies from −1 to 1", "=0.125"),
    "sensrb/fault-date.tre": ("not a day in the calendar", "=2024-06-07"),
    "sensrb/fault-field-of-view.tre": ("the focal length give", "Set it to 16.389°", "Set it to 21.737°"),
    "sensrb/fault-latitude.tre": ("the allowed range is ±90°", "=49.461"),
    "sensrb/fault-quaternion.tre": ("it must be 1", "Scale it to length 1"),
    "sensrb/fault-short.ntf": ("ends after 492 bytes", "Add the missing fields, empty"),
    "sensrb/fault-vectors.tre": ("36.87° apart", "=1", "SENSRB.08e=0"),
}


def in_sight(user, kind):
    return {each.text(): each for each in user.window.forms.findChildren(kind) if not each.visibleRegion().isEmpty()}


def test_no_faulty_file_is_left_out():
    assert set(_FAULTS) == {path.relative_to(CASES).as_posix() for path in CASES.glob("*/fault-*")}


@pytest.mark.parametrize("standard", ["glas", "klv", "rsm", "sensrb"])
def test_f8_shows_the_fault_and_its_remedy(user, tmp_path, standard):
    window = user.window
    user.qtbot.waitUntil(lambda: QApplication.activeWindow() is window)
    for case, (words, *steps) in ((case, way) for case, way in _FAULTS.items() if case.startswith(standard)):
        user.open(case)
        QTest.keyClick(window, Qt.Key.Key_F8)
        lay_out()
        assert any(words in text for text in in_sight(user, QLabel)), case
        assert list(page_faults(window)) == []
        for step in steps:
            if "=" in step:
                path, _, keys = step.partition("=")
                QTest.keyClicks(window.reveal(path) if path else QApplication.focusWidget(), keys)
            else:
                QTest.mouseClick(in_sight(user, QPushButton)[step], Qt.MouseButton.LeftButton)
            user.wait()
            lay_out()
        if steps:
            window.save_as(out := tmp_path / case.split("/")[1])
            left = geotre_gui.load(out).findings()
            assert [each.message for each in left if each.severity == "error" or words in each.message] == [], case
        else:
            assert all(pane.message.partition("\n")[2] for pane in (window.pictures.map, window.pictures.attitude))
        user.workspace.close(user.session)
