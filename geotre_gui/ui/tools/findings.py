"""Going through the findings by keyboard."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from geotre_gui.ui.panes.findings import FIX_KEYS

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    findings = window.findings
    window.add_file_command("Edit", "&Next finding", lambda _: findings.step(1), keys="F8", name="next")
    window.add_file_command("Edit", "&Previous finding", lambda _: findings.step(-1), keys="Shift+F8", name="previous")
    fix = window.add_file_command("Edit", "Fi&x the selected finding", lambda _: findings.fix_selected(), name="fix")
    fix.setShortcuts([QKeySequence(FIX_KEYS), QKeySequence("Ctrl+Enter")])
