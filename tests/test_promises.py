"""What released versions promised. Lines and files may be added here; none may be changed or taken away."""

import inspect
import json
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

import pytest

import geotre_gui
import geotre_gui.ui
from geotre_gui.cli import COMMANDS
from geotre_gui.standards import registry
from geotre_gui.ui.window import MainWindow

RELEASED = Path(__file__).parent / "data" / "released"
DOCS = Path(__file__).parents[1] / "docs"

PYTHON = {
    "geotre_gui": "load(path) new(template) GeoTREError __version__",
    "geotre_gui.ui": "open_window(files)",
    "document": "get(path) set(path,value) findings() model(image,name) save(path,partial)",
    "finding": "severity path message clause",
    "model": "to_ground(row,col,height) to_image(lat,lon,height) rows cols name",
    "window": "reveal(path) is_idle() save_as(path)",
    "rsm": """ground_partials(lat,lon,height,system) parameter_partials(lat,lon,height,name) direct_covariance()
        indirect_covariance(row,col,others) unmodelled_covariance(row,col,other_row,other_col) illumination(row,col)
        trajectory(seconds,system) image_id sensor_id sensor_type full_size image_domain edition triangulation_id
        height_range in_ground_domain(lat,lon,height) time_at(row,col,relative) ground_system fit_errors()
        parameter_value(name) error_parameters parameter_covariance(first,second) direct_covariance_with(others)
        indirect_covariance_with(others)""",
}
GEOMETRY = "--image --model --height --dem --dem-datum --frame --image-size"
FLAGS = {
    "info": f"{GEOMETRY} --height-sigma --json",
    "dump": "--index --headers",
    "get": "",
    "set": "-o --output --partial",
    "new": "-o --output --list --partial",
    "validate": "--jobs --report --export --json",
    "convert": "--partial",
    "attach": "-o --output --image --replace --height",
    "to-ground": f"{GEOMETRY} --points --height-sigma --json",
    "to-image": f"{GEOMETRY} --points --json",
    "export": f"{GEOMETRY} -o --output --jobs --height-sigma",
    "derive": f"{GEOMETRY} -o --output --to --tolerance --height-range --json",
    "compare": f"{GEOMETRY} --points --json",
    "import-log": """-o --output --to --image --step --start --mount --lever-arm --partial --column --time --date
        --date-order --length-unit --datum --place-unit --angle-unit --quaternion""",
}
CHOICES = {
    "info --model": "sensrb rsm glas klv rpc",
    "info --dem-datum": "egm96 ellipsoid",
    "derive --to": "rsm rpc sensrb gfm klv",
    "import-log --to": "sensrb glas klv",
}
JSON_KEYS = {
    "info a.ntf --height-sigma 5": {
        "": "file form marking counts summary segments records models",
        "segments": "path name offset rows cols",
        "records": "path tag place offset length decoded",
        "models": "image model status details notes rows cols ground_height gsd ce90 accuracy centre footprint problem",
        "models.centre": "lat lon height",
        "models.footprint": "lat lon height",
        "models.accuracy": "ellipse ellipse_with_height ce90_with_height causes unused",
        "models.accuracy.ellipse": "major minor azimuth",
        "models.accuracy.causes": "name ce90 share",
    },
    "info a.ntf --height 99km": {
        "models": "image model status details notes rows cols ground_height gsd ce90 accuracy centre footprint problem"
    },
    "validate a.ntf": {"": "findings files passed_over", "findings": "file severity path message clause"},
    "to-ground a.ntf --points p.csv --height-sigma 5": {"": "row col height lat lon ce90 ce90_with_height"},
    "to-image a.ntf --points p.csv": {"": "lat lon height row col"},
    "derive a.ntf --to rpc -o c.ntf": {
        "": """file to image source rms_pixels max_pixels tolerance meets_tolerance check_points rows cols heights
            ce90_change marking details lost"""
    },
    "compare a.ntf b.ntf": {
        "": "max_metres ground fields",
        "ground": "first second of_models max_metres rms_metres max_pixels height agrees note east north",
        "fields": "path kind first second label unit change count",
    },
    "compare a.ntf --points p.csv": {
        "": "max_metres rms_metres rms_pixels mistakes points",
        "points": "row col lat lon height d_row d_col east north metres",
    },
}
"""For a command, the keys of the objects that lie at each path of its output."""
TEMPLATES = """sensrb-nadir sensrb-oblique sensrb-pushbroom sensrb-whiskbroom sensrb-sample rsm-polynomial rsm-sectioned
    rsm-grid rsm-adjusted rpc glas-scanner glas-framer glas-rolling-shutter klv-frame klv-orbit"""


@pytest.mark.parametrize("owner", PYTHON)
def test_python_names_keep_their_arguments_and_are_in_the_manual(owner):
    document = geotre_gui.new("rsm-adjusted" if owner == "rsm" else "sensrb-sample")
    objects = {"document": document, "model": document.model(), "rsm": document.model(), "window": MainWindow}
    held = document.findings()[0] if owner == "finding" else objects.get(owner) or import_module(owner)
    manual = (DOCS / ("rsm.md" if owner == "rsm" else "python.md")).read_text("utf-8")
    for name, _, arguments in (word.partition("(") for word in PYTHON[owner].split()):
        assert hasattr(held, name) and name in manual, name
        if arguments:
            promised = list(filter(None, arguments[:-1].split(",")))
            parameters = [
                each for each in inspect.signature(getattr(held, name)).parameters.values() if each.name != "self"
            ]
            assert [each.name for each in parameters[: len(promised)]] == promised
            assert all(each.default is not each.empty for each in parameters[len(promised) :])


def test_the_packages_export_nothing_else():
    for package in (geotre_gui, geotre_gui.ui):
        assert set(package.__all__) == {word.partition("(")[0] for word in PYTHON[package.__name__].split()}


def parser_of(command):
    import_module(f"geotre_gui.cli.{command.replace('-', '_')}").configure(parser := ArgumentParser(add_help=False))
    return parser


@pytest.mark.parametrize("command", COMMANDS | FLAGS)
def test_flags_are_the_promised_ones_and_are_in_the_manual(command):
    assert set(parser_of(command)._option_string_actions) == set(FLAGS[command].split())
    manual = "".join(page.read_text("utf-8") for page in DOCS.glob("*.md"))
    assert [flag for flag in FLAGS[command].split() if flag not in manual] == []


@pytest.mark.parametrize("where", CHOICES)
def test_flags_keep_their_choices(where):
    command, flag = where.split()
    assert set(parser_of(command)._option_string_actions[flag].choices) == set(CHOICES[where].split())


def objects_at(value, path):
    if isinstance(value, list):
        return [found for each in value for found in objects_at(each, path)]
    return objects_at(value[path[0]], path[1:]) if path else [value]


@pytest.mark.parametrize("command", JSON_KEYS)
def test_json_keys_are_the_promised_ones_and_are_in_the_manual(geotre, command):
    geotre("new", "glas-framer", "-o", "a.ntf")
    geotre("set", "a.ntf", "CSSFAB.FOC_LENGTH[1]=0.1", "-o", "b.ntf")
    Path("p.csv").write_text("row,col,lat,lon\n5,5,37.8,-122.43\n")
    printed = json.loads(geotre(*command.split(), "--json").out)
    manual = "".join(page.read_text("utf-8") for page in DOCS.glob("*.md"))
    for path, keys in JSON_KEYS[command].items():
        found = objects_at(printed, path.split(".") if path else [])
        assert {key for each in found for key in each} == set(keys.split()), path
        assert [key for key in keys.split() if f"`{key}`" not in manual] == []


def test_templates_keep_their_names():
    assert {template.name for template in registry.templates()} == set(TEMPLATES.split())


@pytest.mark.parametrize("form", ["json", "xml", "csv"])
@pytest.mark.parametrize("whole", sorted([*RELEASED.glob("*/*.ntf"), *RELEASED.glob("*/*.klv")]), ids=lambda path: f"{path.parent.name}/{path.stem}")  # fmt: skip
def test_what_a_released_version_saved_opens_whole(whole, form, tmp_path):
    geotre_gui.load(whole.with_suffix(f".{form}")).save(tmp_path / whole.name)
    assert (tmp_path / whole.name).read_bytes() == whole.read_bytes()
