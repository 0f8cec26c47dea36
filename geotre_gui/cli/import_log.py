"""`geotre import-log`"""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from dataclasses import fields, replace

from geotre_gui.cli.options import add_output, add_partial, quantity
from geotre_gui.cli.output import remark, save_edited
from geotre_gui.derive.navigation import reading as choices
from geotre_gui.derive.navigation.guessing import guess_reading
from geotre_gui.derive.navigation.importing import PLACEHOLDER, TARGETS, Destination, OtherTimeError
from geotre_gui.derive.navigation.reading import Reading, read_track
from geotre_gui.derive.navigation.summary import summary
from geotre_gui.derive.navigation.table import ROLES, LogTable, guess_columns, read_log_table, with_column
from geotre_gui.derive.navigation.times import DATE_ORDERS, TIME_FORMS, parse_moment
from geotre_gui.derive.navigation.track import Mounting, Triple
from geotre_gui.document import Document, load
from geotre_gui.errors import FieldError, FileError, GeoTREError, ModelError
from geotre_gui.files import forms
from geotre_gui.files.source import Source

_PLACEHOLDER_NOTE = (
    f"The camera is a placeholder: {PLACEHOLDER.cols} × {PLACEHOLDER.rows} pixels of {PLACEHOLDER.pixel * 1000:g} µm "
    f"behind a {PLACEHOLDER.focal_length:g} mm lens. Name a FILE to use its camera."
)


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("log", metavar="LOG", help="a table of times, positions and attitudes")
    add("file", nargs="?", metavar="FILE", help="the model to put it into; without one, a placeholder camera is used")
    add_output(parser)
    add("--to", choices=TARGETS, type=str.lower, help="by default klv if OUT ends in .klv, and else what FILE has")
    add("--image", type=int, metavar="N", help="the segment or packet, from 1")
    add("--step", type=_step, metavar="SECONDS", help="resample at even steps")
    add("--start", metavar="TIME", help="move the image's start to this date and time, or to `log` for the log's")
    add("--mount", type=_triple("°"), metavar="AZ,EL,ROLL", help="the sensor on the platform; 0,-90,0 looks down")
    add("--lever-arm", type=_triple("m"), metavar="FWD,RIGHT,DOWN", help="from the logged position to the lens")
    add_partial(parser)
    add = parser.add_argument_group(
        "how to read the log", "Whatever is not given is guessed, and printed."
    ).add_argument
    roles = f"a heading or a number from 1, or nothing for none; ROLE is {', '.join(ROLES)}"
    add("--column", action="append", default=[], metavar="ROLE=COLUMN", help=roles)
    add("--time", dest="time_form", choices=TIME_FORMS, metavar="FORM", help=", ".join(TIME_FORMS))
    add("--date", type=_moment, help="for times that have none; by default the image's")
    add("--date-order", choices=DATE_ORDERS, help="for dates such as 01/02/2024")
    add("--length-unit", choices=choices.LENGTH_UNITS, help="of heights and ECEF positions")
    add("--datum", choices=choices.DATUMS, help="of heights")
    add("--place-unit", choices=choices.ANGLE_UNITS, help="of latitude and longitude")
    add("--angle-unit", choices=choices.ANGLE_UNITS, help="of heading, pitch and roll")
    add("--quaternion", dest="quaternion_form", choices=choices.QUATERNION_FORMS, help="what the platform is turned to")


def run(arguments: Namespace) -> None:
    if Source(arguments.log).is_at(arguments.output):
        raise FileError(f"{arguments.output} is the log itself; write the model to another file")
    table = read_log_table(arguments.log)
    form = forms.form_for(arguments.output)
    standard = arguments.to or ("klv" if form is forms.KLV else None)
    document = load(arguments.file) if arguments.file else None
    if document:
        destination = Destination.find(document.survey, arguments.image, standard)
    elif arguments.image is not None:
        raise GeoTREError("--image picks an image of FILE, and no FILE is given")
    else:
        destination = Destination.placeholder(standard or "sensrb")
    if destination.standard == "klv" and form in (forms.NITF, forms.TRE):
        cause = "--to klv is given" if standard else f"{arguments.file} has no SENSRB or GLAS/GFM to take the log"
        raise FileError(f"{cause}, so the result is a KLV stream, which {arguments.output} cannot hold; use .klv")
    start = None if arguments.start in (None, "log") else parse_moment(arguments.start)
    known_start = destination.start if start is None else start
    reading = _reading(table, arguments, known_start)
    track, notes = read_track(table, reading, known_start)
    usual = destination.usual_mounting(reading.has_ecef_attitude)
    mounting = Mounting(arguments.mount or usual.angles, arguments.lever_arm or usual.lever_arm)
    start = track.span[0] if arguments.start == "log" else start
    try:
        contents, more = destination.imported(track, mounting, arguments.step, start)
    except OtherTimeError as error:
        raise ModelError(f"{error}, or move the image with --start log or --start TIME") from None
    known = document.findings() if document else []
    result = Document(contents, document.path, document.form) if document else Document(contents)
    save_edited(result, known, arguments.output, partial=arguments.partial)
    for label, text in summary(table, reading, track, mounting):
        print(f"{label + ':':10}{text}")
    for note in notes + more + [_PLACEHOLDER_NOTE] * destination.is_placeholder:
        remark(note)


def _reading(table: LogTable, arguments: Namespace, start: float | None) -> Reading:
    columns = guess_columns(table.headings)
    for choice in arguments.column:
        role, equals, name = choice.partition("=")
        if role.lower() not in ROLES or not equals:
            raise GeoTREError(f"--column {choice}: write ROLE=COLUMN, where ROLE is one of {', '.join(ROLES)}")
        columns = with_column(columns, role.lower(), table.column_named(name) if name else None)
    given = {field.name: getattr(arguments, field.name, None) for field in fields(Reading)}
    return replace(guess_reading(table, start, columns), **{k: v for k, v in given.items() if v is not None})


def _step(text: str) -> float:
    if (step := quantity(text, "s")) < 1e-6:
        raise ArgumentTypeError("a step must be at least a microsecond")
    return step


def _triple(unit: str) -> Callable[[str], Triple]:
    def parse(text: str) -> Triple:
        if text.count(",") != 2:
            raise ArgumentTypeError(f"{text!r} is not three numbers with commas between")
        first, second, third = (quantity(part, unit) for part in text.split(","))
        return first, second, third

    return parse


def _moment(text: str) -> float:
    try:
        return parse_moment(text)
    except FieldError as error:
        raise ArgumentTypeError(str(error)) from None
