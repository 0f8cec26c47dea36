"""Keeps a snapshot of each file with unsaved edits, and offers those that a crash left behind."""

import os
import shutil
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QLockFile, QObject, QTimer

from geotre_gui.contents import Contents
from geotre_gui.document import Document
from geotre_gui.errors import GeoTREError
from geotre_gui.files import forms
from geotre_gui.files.source import Stamp
from geotre_gui.ui.session import Session
from geotre_gui.ui.widgets import MessageBar
from geotre_gui.wording import counted

if TYPE_CHECKING:
    from geotre_gui.ui.window import MainWindow

DELAY = 2000
"""Milliseconds from an edit to its snapshot."""


def install(window: "MainWindow") -> None:
    if folder := window.workspace.preferences.recovery_folder:
        _offer_recovery(window, Keeper(window, folder), folder)


class Keeper(QObject):
    """Each window has a folder of snapshots, locked for as long as its process lives."""

    def __init__(self, window: "MainWindow", home: Path) -> None:
        super().__init__(window)
        self._workspace, self._folder = window.workspace, home / os.urandom(6).hex()
        self._lock = _lock_of(self._folder)
        self._kept: dict[Session, tuple[Path, Contents]] = {}
        self._failed = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY)
        self._timer.timeout.connect(self.keep)
        self._worker = window.new_worker()
        self._worker.done.connect(self._report)
        self._workspace.changed.connect(self._changed)

    def keep(self) -> None:
        """Brings the folder up to date, in the background."""
        unsaved = [session for session in self._workspace.sessions if session.modified]
        names = {session: self._kept[session][0] for session in unsaved if session in self._kept}
        self._kept = {each: (names.get(each) or self._new_name(), each.contents) for each in unsaved}
        self._worker.ask(partial(self._write, {path: (c, _about(s)) for s, (path, c) in self._kept.items()}))

    def adopt(self, session: Session, snapshot: Path) -> None:
        """Takes over the snapshot that a session was recovered from, so that there is no moment without one."""
        with suppress(OSError):
            self._claim_folder()
            self._kept[session] = snapshot.replace(self._folder / snapshot.name), session.contents

    def _new_name(self) -> Path:
        return self._folder / f"{os.urandom(6).hex()}.snapshot"

    def _claim_folder(self) -> None:
        if not self._lock.isLocked():
            self._folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._lock.tryLock(0)
        self._folder.mkdir(mode=0o700, exist_ok=True)

    def _changed(self) -> None:
        unsaved = [session for session in self._workspace.sessions if session.modified]
        for session in self._kept.keys() - set(unsaved):
            # At once and in this thread: the program may be about to end, and must leave nothing to recover.
            path, _ = self._kept.pop(session)
            with suppress(OSError):
                path.unlink()
        stale = any(s not in self._kept or self._kept[s][1] is not s.contents for s in unsaved)
        if stale and not self._timer.isActive():
            self._timer.start()

    def _write(self, wanted: dict[Path, tuple[Contents, dict[str, Any]]]) -> str:
        from geotre_gui.files.snapshot import write_snapshot

        try:
            if wanted:
                self._claim_folder()
            for path, (contents, about) in wanted.items():
                write_snapshot(path, contents, about)
                if all(path != kept for kept, _ in list(self._kept.values())):  # It was saved or closed meanwhile.
                    path.unlink(missing_ok=True)
        except (GeoTREError, OSError) as error:
            return str(error)
        return ""

    def _report(self, failure: str) -> None:
        if failure and not self._failed:
            self._workspace.refused.emit(f"These edits could not be recovered after a crash, so save soon. {failure}")
        self._failed = bool(failure)


def _lock_of(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale only when its process is gone, however old.
    return lock


def _about(session: Session) -> dict[str, Any]:
    document = session.document
    path, form = document.path and str(document.path), document.form and document.form.title
    return {"title": session.name, "path": path, "form": form, "stamp": document.stamp}


def _offer_recovery(window: "MainWindow", keeper: Keeper, home: Path) -> None:
    abandoned = {folder: lock for folder in sorted(home.glob("*/")) if (lock := _lock_of(folder)).tryLock(0)}
    snapshots = [path for folder in abandoned for path in sorted(folder.glob("*.snapshot"))]

    def clear_away(keeping: list[Path]) -> None:
        for folder, lock in abandoned.items():
            if not any(path.parent == folder for path in keeping):
                shutil.rmtree(folder, ignore_errors=True)
            lock.unlock()

    def recover() -> None:
        for path in snapshots:
            window.workspace.attempt(partial(_reopen, window, keeper, path))
        clear_away([path for path in snapshots if path.exists()])

    if not snapshots:
        clear_away([])
        return
    bar = MessageBar("recovery", "warning")
    window.centralWidget().layout().insertWidget(1, bar)  # type: ignore[union-attr]
    bar.put(
        f"GeoTRE did not close properly, and has unsaved edits to {counted(len(snapshots), 'file')}.",
        {"Recover": recover, "Discard": lambda: clear_away([]), "Ask me next time": None},
    )


def _reopen(window: "MainWindow", keeper: Keeper, snapshot: Path) -> None:
    from geotre_gui.files.snapshot import read_snapshot

    contents, about = read_snapshot(snapshot)
    path = Path(about["path"]) if about["path"] else None
    form = next((form for form in (*forms.FORMS, forms.TRANSPORT) if form.title == about["form"]), None)
    document = Document(contents, path, form)
    document.stamp = Stamp(*about["stamp"]) if about["stamp"] else None
    keeper.adopt(window.workspace.add(document, about["title"], unsaved=True), snapshot)
