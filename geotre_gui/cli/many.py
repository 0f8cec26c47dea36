"""What `validate` and `export` share: folders, worker processes, progress, and one export for all."""

import os
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from geotre_gui.batch.listing import Listed, list_files
from geotre_gui.batch.outcome import Outcome, Request
from geotre_gui.batch.pool import examine_all
from geotre_gui.cli.options import from_one
from geotre_gui.cli.output import remark
from geotre_gui.errors import FileError, GeoTREError, ModelError

if TYPE_CHECKING:
    from geotre_gui.scene import Scene

EXPORTS = (".kml", ".kmz", ".geojson", ".png")
MOST_IN_FULL = 12
"""Of more files than this, an export holds no pixels and no time steps."""
_SECONDS_BETWEEN_UPDATES = 0.1


def add_files(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE_OR_FOLDER", help="a folder stands for all files under it")
    parser.add_argument("--jobs", type=from_one, metavar="N", help="how many processes to use; by default all cores")


def files_of(arguments: Namespace) -> list[Listed]:
    files = list_files(arguments.files)
    if not files:
        raise FileError(f"There are no files in {', '.join(arguments.files)}")
    return files


def is_alone(files: Sequence[Listed]) -> bool:
    """Whether the user named just this file, so that its failure is the command's."""
    return len(files) == 1 and (files[0].named or bool(files[0].obstacle))


def require_output(path: str, extensions: Sequence[str], files: Sequence[Listed]) -> str:
    """The extension. A mistake here should show before the work, and not after it."""
    extension = Path(path).suffix.lower()
    if extension not in extensions:
        raise FileError(f"Cannot tell what to write from the name {path}; use {', '.join(extensions)}")
    if not Path(path).absolute().parent.is_dir():
        raise FileError(f"Cannot write {path}: there is no such folder")
    if any(file.named and os.path.realpath(file.path) == os.path.realpath(path) for file in files):
        raise FileError(f"{path} is one of the files to be read; write to another")
    return extension


def outcomes_of(files: Sequence[Listed], request: Request, jobs: int | None) -> Iterator[Outcome]:
    """In order, with progress on a terminal. The line is wiped whenever there may be something to print."""
    showing = len(files) > 1 and sys.stderr is not None and sys.stderr.isatty()
    line, shown_at = "", 0.0

    def show(text: str) -> None:
        nonlocal line
        if text != line:
            print(f"\r{text:{len(line)}}\r", end="", file=sys.stderr, flush=True)
            line = text

    try:
        for done, outcome in enumerate(examine_all(files, request, jobs), 1):
            if outcome.failure and is_alone(files):
                raise FileError(outcome.named_failure)
            if outcome.findings or outcome.remarks or outcome.left_out:
                show("")
            yield outcome
            if showing and (not line or time.monotonic() > shown_at + _SECONDS_BETWEEN_UPDATES):
                show(f"{done:,} of {len(files):,} files ({done / len(files):.0%})")
                shown_at = time.monotonic()
    finally:
        show("")


@contextmanager
def exporting(path: str, request: Request, files: Sequence[Listed]) -> Iterator[Callable[[Outcome], None]]:
    """Gives a function that takes each outcome; the file is written at the end."""
    from geotre_gui.batch.merging import merged_export

    with merged_export(path, request, _write_scene) as export:

        def take(outcome: Outcome) -> None:
            if outcome.left_out and is_alone(files):
                raise ModelError(outcome.left_out)
            for text in filter(None, [outcome.left_out, *outcome.remarks]):
                remark(text)
            export(outcome)

        yield take


def _write_scene(scene: "Scene", path: str) -> None:
    if Path(path).suffix.lower() != ".png":
        from geotre_gui.export import write_scene

        write_scene(scene, path)
        return
    from geotre_gui.ui.preflight import offscreen_obstacle

    if obstacle := offscreen_obstacle():
        raise GeoTREError(obstacle)
    from geotre_gui.ui.views import save_map_png

    save_map_png(scene, path)
