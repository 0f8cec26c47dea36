"""`geotre compare`"""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from itertools import islice
from typing import Any

from geotre_gui.cli.options import add_geometry, add_json, chosen_model, load_for_geometry, require_frame
from geotre_gui.cli.output import print_json, remark
from geotre_gui.cli.points import read_points
from geotre_gui.compare import fields, ground, words
from geotre_gui.compare.check_points import COLUMNS, RESIDUALS, CheckPoints, Residuals
from geotre_gui.compare.mistakes import likely_mistakes
from geotre_gui.errors import GeoTREError, ModelError
from geotre_gui.standards.survey import Survey


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("other", nargs="?", metavar="FILE2", help="without it, FILE's models are compared")
    parser.add_argument("--points", metavar="P.csv", help="check points for FILE's model: row,col,lat,lon[,height]")
    add_geometry(parser)
    add_json(parser)


def run(arguments: Namespace) -> None:
    if arguments.points and arguments.other:
        raise GeoTREError("Check points are for one file; leave out FILE2 or --points")
    surveys = [load_for_geometry(file, arguments).survey for file in (arguments.file, arguments.other) if file]
    if arguments.points:
        _check(surveys[0], arguments)
        return
    require_frame(arguments, *surveys)
    if arguments.other:
        differences = list(fields.between_files(surveys[0].contents, surveys[1].contents))
        distances = list(ground.between(surveys[0], surveys[1], arguments.image, arguments.model))
    else:
        differences, distances = [], list(ground.within(surveys[0], arguments.image, arguments.model))
    if arguments.image is None and distances and min(len(s.contents.images) for s in surveys) > ground.MOST_IMAGES:
        remark(f"only the first {ground.MOST_IMAGES} images are compared on the ground; --image picks another")
    if arguments.json:
        listed = {"ground": list(map(_distance, distances)), "fields": list(map(asdict, differences))}
        print_json({"max_metres": ground.max_metres(distances), **listed})
        return
    if arguments.other:
        _print_fields(differences)
    for distance in distances:
        print(f"{distance.first} against {distance.second}: {words.of_distance(distance)}")
    if not distances:
        print("There are no two models to compare on the ground.")
        for file, survey in zip((arguments.file, arguments.other), surveys, strict=False):
            for *_, outcome in islice((each for each in survey.models() if isinstance(each[2], ModelError)), 1):
                print(f"{file}: {outcome}")


def _distance(distance: ground.Distance) -> dict[str, Any]:
    names = ("first", "second", "of_models", "max_metres", "rms_metres", "max_pixels", "height", "agrees", "note")
    return {name: getattr(distance, name) for name in names} | dict(zip(("east", "north"), distance.shift, strict=True))


def _print_fields(differences: list[fields.Difference]) -> None:
    width = max((len(difference.path) for difference in differences), default=0)
    for difference in sorted(differences, key=lambda difference: difference.kind == "spelling"):
        sides = (text or "(unspecified)" for text in (difference.first, difference.second) if text is not None)
        print(f"{difference.path:{width}}  {' → '.join(sides)}" + f"  ({difference.remark})" * bool(difference.remark))
    print(words.of_differences(differences))


def _check(survey: Survey, arguments: Namespace) -> None:
    image, model = chosen_model(survey, arguments)
    points = CheckPoints.of(read_points(arguments, *COLUMNS[:4]))
    residuals = Residuals(model, points, survey.ground_for(model))
    mistakes = [str(mistake) for mistake in likely_mistakes(residuals, survey, image)]
    if arguments.json:
        rows = [dict(zip(COLUMNS + RESIDUALS, row, strict=True)) for row in residuals.table.tolist()]
        largest = max((row["metres"] for row in rows if row["metres"] >= 0), default=None)
        rms = {"rms_metres": residuals.rms_metres, "rms_pixels": residuals.rms_pixels}
        print_json({"max_metres": largest, **rms, "mistakes": mistakes, "points": rows})
        return
    shown = ("row", "col", *RESIDUALS)
    print("point" + "".join(f"{name:>12}" for name in shown))
    for number, row in enumerate(residuals.table.tolist(), 1):
        print(f"{number:5}" + "".join(f" {value:z11.2f}" for value in (*row[:2], *row[5:])).replace("nan", "  –"))
    print("\n".join([words.of_residuals(residuals), *words.of_mistakes(mistakes)]))
