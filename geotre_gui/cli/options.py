"""Options that several commands have."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from geotre_gui.contents import Image
from geotre_gui.document import Document, load
from geotre_gui.errors import FieldError, GeoTREError, ModelError
from geotre_gui.geometry.ground import Ground, LevelGround
from geotre_gui.geometry.model import SensorModel
from geotre_gui.schema.units import parse_quantity
from geotre_gui.standards.base import ModelOptions
from geotre_gui.standards.survey import Survey

MODELS = ("sensrb", "rsm", "glas", "klv", "rpc")
_LARGEST = 1_000_000


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON value and nothing else")


def add_output(parser: ArgumentParser, help: str = "the file to write; its extension picks the form") -> None:
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help=help)


def add_partial(parser: ArgumentParser) -> None:
    parser.add_argument("--partial", action="store_true", help="write what the form can hold, even if that is not all")


def add_geometry(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--image", type=int, metavar="N", help="the segment or packet, from 1; by default the first with a model")
    add("--model", type=str.lower, choices=MODELS, help="which of the image's models to use")
    add("--height", type=metres, metavar="METRES", help="the ground's height above the ellipsoid")
    add("--dem", metavar="FILE", help="terrain, as GeoTIFF or DTED; --height then serves where it has none")
    add(
        "--dem-datum",
        type=str.lower,
        choices=("egm96", "ellipsoid"),
        help="what the terrain's heights count from; by default what its file says, or else egm96",
    )
    add("--frame", type=from_one, default=1, metavar="N", help="the frame of a GFM sequence, from 1")
    add("--image-size", type=_size, metavar="ROWSxCOLS", help="for support data that gives none, such as ST 0601")


def add_accuracy(parser: ArgumentParser) -> None:
    help = "the standard deviation of the ground's height, for a second CE90 and for the ellipses"
    parser.add_argument("--height-sigma", type=_sigma, default=0.0, metavar="METRES", help=help)


def from_one(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1")
    return int(text)


def _sigma(text: str) -> float:
    if (value := metres(text)) < 0:
        raise ArgumentTypeError(f"{text} is below zero, which no standard deviation is")
    return value


def quantity(text: str, unit: str) -> float:
    """An option's value, which may name a unit of its own."""
    try:
        value = float(parse_quantity(text.strip(), unit))
    except FieldError as error:
        raise ArgumentTypeError(str(error)) from None
    if not abs(value) < _LARGEST:
        raise ArgumentTypeError(f"{text} is not within ±{_LARGEST:,} {unit}")
    return value


def metres(text: str) -> float:
    return quantity(text, "m")


def _size(text: str) -> tuple[int, int]:
    rows, _, cols = text.lower().replace("×", "x").partition("x")
    if not (rows.isdecimal() and cols.isdecimal() and int(rows) and int(cols)):
        raise ArgumentTypeError(f"{text!r} is not rows and columns, such as 1080x1920")
    return int(rows), int(cols)


def model_options(arguments: Namespace) -> ModelOptions:
    return ModelOptions(
        _ground(arguments), arguments.frame, arguments.image_size, getattr(arguments, "height_sigma", 0.0)
    )


def _ground(arguments: Namespace) -> Ground | None:
    if arguments.dem is not None:
        from geotre_gui.raster.terrain import open_terrain

        return open_terrain(arguments.dem, arguments.height or 0.0, arguments.dem_datum)
    if arguments.dem_datum:
        raise GeoTREError("--dem-datum describes a terrain file; name that with --dem")
    return None if arguments.height is None else LevelGround(arguments.height)


def load_for_geometry(path: str, arguments: Namespace) -> Document:
    document = load(path)
    document.options = model_options(arguments)
    return document


def require_frame(arguments: Namespace, *surveys: Survey) -> None:
    """A model of one frame takes no notice of `--frame`. Some model must, or the user is shown another frame."""
    if arguments.frame == 1:
        return
    outcomes = [outcome for survey in surveys for *_, outcome in survey.models()]
    if not any(isinstance(outcome, ModelError) or outcome.frame == arguments.frame for outcome in outcomes):
        hint = "; --image picks a packet" * any(survey.contents.is_stream for survey in surveys)
        raise ModelError(f"There is no frame {arguments.frame}: only a GFM sequence has more than one{hint}")


def chosen_model(survey: Survey, arguments: Namespace) -> tuple[Image, SensorModel]:
    """Raises ModelError."""
    image, model = survey.find_model(arguments.image, arguments.model)
    if arguments.frame != model.frame:
        hint = "; --image picks a packet" * survey.contents.is_stream
        raise ModelError(
            f"There is no frame {arguments.frame}: this {model.title} model has {model.frame_count:,}{hint}"
        )
    return image, model
