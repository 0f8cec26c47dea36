"""The Help menu: the manual, and F1 on a field or a finding."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from geotre_gui.ui.tools.help.viewer import HelpViewer
    from geotre_gui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    menu = window.menus["Help"]
    others = menu.actions()
    window.add_command("Help", "&Explain this field or finding", lambda: _explain(window), keys="F1", name="explain")
    window.add_command("Help", "&Manual", lambda: _viewer(window).show_page("README.md"), name="manual")
    window.add_command("Help", "Field and rule &reference", lambda: _viewer(window).show_page("reference/README.md"))
    menu.addSeparator()
    menu.addActions(others)


def _viewer(window: "MainWindow") -> "HelpViewer":
    from geotre_gui.ui.tools.help.viewer import HelpViewer

    viewer = window.findChild(HelpViewer) or HelpViewer(window)
    viewer.show()
    viewer.raise_()
    viewer.activateWindow()
    return viewer


def _explain(window: "MainWindow") -> None:
    from geotre_gui.ui.tools.help import explaining

    workspace, session = window.workspace, window.session
    if session and window.focusWidget() is window.findings and session.findings:
        text = explaining.finding_page(session, window.findings.selected or session.findings[0])
    elif session and workspace.entry:
        text = explaining.entry_page(session, workspace.entry, workspace.address)
    else:
        _viewer(window).show_page("README.md")
        return
    _viewer(window).show_explanation(text)
