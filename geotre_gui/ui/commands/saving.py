"""Saving and closing, with the questions that keep work from being lost."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from geotre_gui.files import forms
from geotre_gui.ui.file_dialogs import choose_output, suggested_path
from geotre_gui.ui.progress import with_progress
from geotre_gui.ui.session import Selection, Session
from geotre_gui.ui.widgets import ask
from geotre_gui.wording import counted

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

Then = Callable[[], object]


def save(window: "MainWindow", session: Session, *, rename: bool = False, then: Then = lambda: None) -> None:
    """Asks first if there are errors, or if the form cannot hold everything."""
    path = session.document.path
    if session.contents.is_stream and (rename or path is None or session.document.form is forms.TRANSPORT):
        kinds = {each.title: each.extensions for each in (forms.KLV, forms.JSON, forms.XML, forms.CSV)}
        path = choose_output(window, "Save the packets as", suggested_path(window.workspace, session, ".klv"), kinds)
    elif rename or path is None:
        whole = (form for form in (forms.TRE, *forms.FORMS) if not forms.losses(session.contents, form))
        form = forms.NITF if session.contents.file_header else next(whole, forms.NITF)
        kinds = {each.title: each.extensions for each in forms.FORMS if each is not forms.KLV}
        path = choose_output(
            window, "Save as", path or suggested_path(window.workspace, session, form.extensions[0]), kinds
        )
    if path:
        save_to(window, session, path, then)


def save_to(window: "MainWindow", session: Session, path: Path, then: Then = lambda: None) -> None:
    def write() -> None:
        if window.workspace.attempt(lambda: write_file(window, session, path, asked=True)):
            then()

    form = session.document.form_for(path)
    findings = with_progress(window, "Checking…", lambda _progress: session.current_findings())
    errors = [finding for finding in findings if finding.severity == "error"]
    lost = forms.losses(session.contents, form)
    doubts = []
    if errors:
        lines = [f"• {finding.path}: {finding.message}" for finding in errors[:3]] + ["• …"] * (len(errors) > 3)
        doubts.append("\n".join([f"It has {counted(len(errors), 'error')}, so other software may refuse it:", *lines]))
    if lost:
        doubts.append(f"{form.title} cannot hold {', '.join(lost)}. The saved file will lack that.")
    if doubts:
        ask(window, f"Save {path.name} all the same?", "\n\n".join(doubts), {"Save anyway": write})
    else:
        write()


def write_file(window: "MainWindow", session: Session, path: Path, *, asked: bool) -> None:
    """Unless the user was `asked`, there is no dialog of any kind, and dropping a record is refused."""
    workspace, document = window.workspace, session.document
    session.finish_typing()
    if asked:
        with_progress(window, f"Saving {path.name}…", lambda step: document.save(path, partial=True, progress=step))
    else:
        document.save(path)
    workspace.preferences.remember(path.absolute())
    whole = session.was_saved_as(path)
    workspace.said.emit(f"Saved {path}" if whole else f"Saved a copy of the records as {path}")
    if drafts := [draft.target.label for draft in session.state.drafts.values()]:
        workspace.refused.emit(f"Saved without what was typed into {', '.join(drafts)}, which could not be stored.")


def close_session(window: "MainWindow", session: Session, then: Then = lambda: None) -> None:
    workspace = window.workspace

    def close() -> None:
        workspace.close(session)
        then()

    def save_first() -> None:
        workspace.attempt(lambda: save(window, session, then=lambda: close_session(window, session, then)))

    if not session.modified:
        close()
        return
    if workspace.session is not session:
        workspace.select(Selection(session, next((entry.id for entry in session.listed_entries), None)))
    question = f"Save the edits to {session.name}?"
    ask(window, question, "They are lost if you do not.", {"Save": save_first, "Discard": close})
