from PySide6.QtCore import Qt
from PySide6.QtTest import QTest


def test_a_pane_opens_below_while_the_findings_float(user):
    user.start("sensrb-nadir")
    workbench = user.window.workbench
    workbench.docks["findings"].setFloating(True)
    user.trigger("accuracy")
    QTest.qWait(10)
    assert workbench.docks["findings"].isFloating()
    assert workbench.dockWidgetArea(workbench.docks["accuracy"]) == Qt.DockWidgetArea.BottomDockWidgetArea


def test_a_reset_docks_a_floating_pane_that_was_closed(user):
    user.start("sensrb-nadir")
    chart = user.window.workbench.docks["map"]
    chart.setFloating(True)
    chart.close()
    user.trigger("reset_layout")
    assert chart.isVisible() and not chart.isFloating()
