import re
from collections import Counter

import pytest
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import QAbstractButton, QWidget

from tests.ui.audit import is_nameless


def twice(things):
    return [thing for thing, count in Counter(things).items() if count > 1]


def mnemonic(action):
    return "".join(re.findall("&([^&])", action.text().replace("&&", ""))).lower()


@pytest.fixture
def busy(user):
    """With the panes that only some files and tools bring."""
    user.open("klv/stream.klv")
    user.start("sensrb-pushbroom")
    for name in ("accuracy", "check_points", "measure"):
        user.trigger(name)
    return user.window


def test_no_key_does_two_things_and_every_editor_has_a_name(busy):
    actions = [each for each in busy.findChildren(QAction) if each.shortcutContext().name != "WidgetShortcut"]
    keys = [keys for action in actions for keys in action.shortcuts()]
    keys += [each.key() for each in busy.findChildren(QShortcut)]
    keys += [button.shortcut() for button in busy.findChildren(QAbstractButton)]
    bar = [f"Alt+{mnemonic(action).upper()}" for action in busy.menuBar().actions()]
    assert twice([*filter(None, map(QKeySequence.toString, keys)), *bar, "Alt+Y", "Alt+N"]) == []
    for name, menu in busy.menus.items():
        letters = [mnemonic(action) for action in menu.actions() if not action.isSeparator()]
        assert name == "Panes" or (all(letters) and twice(letters) == []), (name, letters)
    assert [(type(each), each.parent()) for each in busy.findChildren(QWidget) if is_nameless(each)] == []


def test_the_usual_shortcuts_do_the_usual_things(user):
    usual = {"Ctrl+N": "new_from_camera", "Ctrl+O": "open", "Ctrl+S": "save", "Ctrl+Shift+S": "save_as"}
    usual |= {"Ctrl+W": "close", "Ctrl+Z": "undo", "Ctrl+Y": "redo", "Ctrl+F": "find", "F1": "explain"}
    usual |= {"Ctrl+C": "copy", "Ctrl+V": "paste", "Del": "remove", "F5": "reload"}
    for keys, name in usual.items():
        assert QKeySequence(keys) in user.window.findChild(QAction, name).shortcuts()


def test_find_is_at_hand_on_a_full_hd_screen_at_200_per_cent(user):
    user.start("sensrb-nadir")
    user.window.resize(960, 520)
    user.trigger("find")
    user.qtbot.waitUntil(lambda: user.window.width() == 960 and user.window.forms.search.hasFocus())
    assert user.window.forms.search.isVisible()


def test_every_tool_is_in_a_group(user):
    names = " ".join(action.objectName() or "|" for action in user.window.menus["Tools"].actions())
    assert names.startswith("accuracy measure check_points compare |") and names.endswith("|")
