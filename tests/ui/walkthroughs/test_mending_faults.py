"""Open each faulty file, learn from the window what is wrong, and repair it."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

import geotre_gui
from geotre_gui.geometry import earth
from tests.support.samples import CASES
from tests.ui.audit import lay_out, page_faults

EXTRAPOLATE = "Extrapolate, and mark as suspect"
# What the page says after F8, and then the steps: a button to press, F8, "=text" to type, or "TAG from file" to paste.
FAULTS = {
    "glas/fault-link.ntf": ("This UUID is garbled", "Correct the UUID"),
    "glas/fault-no-alignment.ntf": (
        "probably the missing CSSFAB",
        "CSSFAB from glas/scanner.ntf",
        "F8",
        "Remove the link",
    ),
    "glas/fault-short-ephemeris.ntf": ("falls short of the imaging time", EXTRAPOLATE, "F8", EXTRAPOLATE),
    "klv/fault-crc.klv": ("probably in the CRC itself", "Accept the values and correct the CRC"),
    "rsm/fault-covariance.ntf": ("“Offset in x” and “Offset in y” is 2.25", "Use the nearest valid covariance"),
    "rsm/fault-edition.ntf": ("a set has only one", "Use “TEST-EDITION-1”"),
    "rsm/fault-missing-section.ntf": ("Paste it from a sound copy", "RSMPCA#6 from rsm/sections.ntf"),
    "rsm/fault-no-function.ntf": ("Paste it from a sound copy", "RSMPCA from rsm/bare-set.tre"),
    "rsm/fault-no-index.ntf": ("the set needs an RSMPIA", "Work out the RSMPIA"),
    "rsm/fault-terms.ntf": ("powers of 2, 2 and 2 make 27", "Set the power of z to 1"),
    "sensrb/fault-angle-radians.tre": ("Was it typed in degrees?", "Convert −45° to rad"),
    "sensrb/fault-attitudes-disagree.tre": ("116.7° from that of module 8", "Set module 7 from module 8"),
    "sensrb/fault-content-level.tre": ("needs uncertainties", "Set the level to 4"),
    "sensrb/fault-correlation.tre": ("Is it a covariance?", "Divide it, to 0.125"),
    "sensrb/fault-date.tre": ("run from 01 to 28", "=2024-06-07"),
    "sensrb/fault-field-of-view.tre": ("the focal length is 0.9891 cm", "Set it to 16.389°", "Set it to 21.737°"),
    "sensrb/fault-latitude.tre": ("longitude swapped?", "Swap them"),
    "sensrb/fault-quaternion.tre": ("more than rounding", "Scale it to length 1"),
    "sensrb/fault-short.ntf": ("ends after 492 bytes", "Add the missing fields, empty"),
    "sensrb/fault-vectors.tre": ("X or Y may be the wrong one", "Work out the Y axis from the other two"),
}
SOUND_TWINS = {
    "glas/fault-no-alignment.ntf": "glas/fault-link.ntf",
    "klv/fault-crc.klv": "klv/stream.klv",
    **{f"rsm/fault-{name}.ntf": "rsm/bare-set.tre" for name in ("edition", "no-function", "terms")},
    **{f"rsm/fault-{name}.ntf": "rsm/sections.ntf" for name in ("missing-section", "no-index")},
    **{f"sensrb/fault-{name}": "sensrb/euler-1.ntf" for name in ("attitudes-disagree.tre", "date.tre", "short.ntf")},
}


def in_sight(user, kind):
    return {each.text(): each for each in user.window.forms.findChildren(kind) if not each.visibleRegion().isEmpty()}


def take(user, step):
    path, _, source = step.partition(" from ")
    if step == "F8":
        QTest.keyClick(user.window, Qt.Key.Key_F8)
    elif step.startswith("="):
        QTest.keyClicks(QApplication.focusWidget(), step[1:])
    elif "/" in source:
        user.open(source)
        user.window.reveal(path)
        for command in ("copy", "close", "paste"):
            user.trigger(command)
    else:
        QTest.mouseClick(in_sight(user, QPushButton)[step], Qt.MouseButton.LeftButton)
    user.wait()
    lay_out()


def corners(path):
    model = geotre_gui.load(path).model()
    return earth.to_ecef(*model.to_ground(np.array([0, 0, 1, 1]) * model.rows, np.array([0, 1, 0, 1]) * model.cols, 0))


def test_no_faulty_file_is_left_out():
    assert set(FAULTS) == {path.relative_to(CASES).as_posix() for path in CASES.glob("*/fault-*")}


@pytest.mark.parametrize("standard", ["glas", "klv", "rsm", "sensrb"])
def test_f8_shows_the_fault_and_its_remedy(user, tmp_path, standard):
    window = user.window
    user.qtbot.waitUntil(lambda: QApplication.activeWindow() is window)
    for case, (words, *steps) in ((case, way) for case, way in FAULTS.items() if case.startswith(standard)):
        user.open(case)
        take(user, "F8")
        assert any(words in text for text in in_sight(user, QLabel)), case
        assert list(page_faults(window)) == []
        if user.session.outcome.model is None:
            assert all(pane.message.partition("\n")[2] for pane in (window.pictures.map, window.pictures.attitude))
        for step in steps:
            take(user, step)
        window.save_as(out := tmp_path / case.split("/")[1])
        left = geotre_gui.load(out).findings()
        assert [each.message for each in left if each.severity == "error" or words in each.message] == [], case
        if case in SOUND_TWINS:
            assert np.abs(corners(out) - corners(CASES / SOUND_TWINS[case])).max() < 0.001, case
        user.workspace.close(user.session)
