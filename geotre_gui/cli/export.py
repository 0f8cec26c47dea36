"""`geotre export`"""

from argparse import ArgumentParser, Namespace
from functools import partial

from geotre_gui.batch.outcome import Request
from geotre_gui.cli import many
from geotre_gui.cli.options import (
    add_accuracy,
    add_geometry,
    add_output,
    load_for_geometry,
    model_options,
    require_frame,
)
from geotre_gui.cli.output import remark
from geotre_gui.errors import GeoTREError
from geotre_gui.wording import counted


def configure(parser: ArgumentParser) -> None:
    many.add_files(parser)
    add_output(parser, "the file to write: " + ", ".join(many.EXPORTS))
    add_geometry(parser)
    add_accuracy(parser)


def run(arguments: Namespace) -> None:
    files = many.files_of(arguments)
    if arguments.frame > 1 and many.is_alone(files):
        require_frame(arguments, load_for_geometry(files[0].path, arguments).survey)
    request = Request(
        export=many.require_output(arguments.output, many.EXPORTS, files),
        in_full=len(files) <= many.MOST_IN_FULL,
        image=arguments.image,
        model=arguments.model,
        options=partial(model_options, arguments),
    )
    unread = 0
    with many.exporting(arguments.output, request, files) as export:
        for outcome in many.outcomes_of(files, request, arguments.jobs):
            if outcome.failure:
                remark(outcome.named_failure)
                unread += outcome.file.named
            export(outcome)
    if unread:  # A folder may hold anything, but a script must hear of a name that it got wrong.
        raise GeoTREError(f"{arguments.output} is written, without {counted(unread, 'file')} that could not be read")
