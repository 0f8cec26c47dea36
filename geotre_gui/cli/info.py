"""`geotre info`"""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from itertools import islice, product
from typing import Any

from geotre_gui.cli.options import add_accuracy, add_geometry, add_json, load_for_geometry, require_frame
from geotre_gui.cli.output import print_json
from geotre_gui.contents import Contents, Entry, Image
from geotre_gui.contents.paths import path_of
from geotre_gui.document import Document
from geotre_gui.errors import ModelError
from geotre_gui.files.forms import offsets_of
from geotre_gui.geometry.error_budget import Budget, error_budget
from geotre_gui.geometry.footprint import footprint, ground_sample_distance, why_no_footprint
from geotre_gui.geometry.model import SensorModel
from geotre_gui.scene import accuracy_words, words
from geotre_gui.standards.survey import Survey

Facts = dict[str, Any]
_OF_A_MODEL = "rows", "cols", "ground_height", "footprint", "centre", "gsd", "accuracy", "problem"
"""Always there, so that a script finds null and no missing key."""
_PACKETS_LISTED = 100
_CAUSES_PRINTED = 5


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    add_geometry(parser)
    add_accuracy(parser)
    add_json(parser)


def run(arguments: Namespace) -> None:
    document = load_for_geometry(arguments.file, arguments)
    require_frame(arguments, document.survey)
    facts = _facts(document, arguments)
    if arguments.json:
        print_json(facts | {"models": [model | _accuracy(model["accuracy"]) for model in facts["models"]]})
    else:
        _print(facts, arguments)


def _facts(document: Document, arguments: Namespace) -> Facts:
    contents, survey = document.contents, document.survey
    offsets, header = offsets_of(contents), contents.file_header
    form = document.form.title if document.form else ""
    if header and form == "NITF":
        form = f"{header.record.get('FHDR')} {header.record.get('FVER')}"
    models = []
    images = _images(contents, arguments.image)
    for image, standard in product(images, survey.standards):
        if arguments.model in (None, standard.name) and (outcome := survey.attempt(image, standard.name)):
            facts: Facts = {"image": image.number, "model": standard.name, "status": standard.status(survey, image)}
            facts |= {"details": dict(standard.details(image)), **dict.fromkeys(_OF_A_MODEL), "notes": ()}
            models.append(
                facts | ({"problem": str(outcome)} if isinstance(outcome, ModelError) else _model(survey, outcome))
            )
    segments = [entry for entry in contents.entries if not entry.in_area]
    records = [entry for entry in contents.entries if entry.record.layout.role != "header"]
    if contents.is_stream:
        records = list(islice(contents.every_entry(), _PACKETS_LISTED))
    return {
        "file": arguments.file,
        "form": form,
        "marking": contents.marking,
        "counts": contents.counts,
        "summary": [{"label": label, "value": value} for label, value in contents.summary()],
        "segments": [_segment(contents, entry) | {"offset": offsets.get(entry.id)} for entry in segments],
        "records": [_record(contents, entry) | {"offset": offsets.get(entry.id)} for entry in records],
        "models": models,
    }


def _images(contents: Contents, number: int | None) -> Sequence[Image]:
    return contents.sampled_images() if number is None else [contents.image(number)]


def _segment(contents: Contents, entry: Entry) -> Facts:
    record = entry.record
    name = next(filter(None, map(record.get, ("FTITLE", "IID1", "SID", "LID", "TEXTID", "DESID", "RESID"))), "")
    facts = {"path": path_of(contents, entry), "name": "".join(c if c.isprintable() else "?" for c in name)}
    size = {"rows": record.get("NROWS"), "cols": record.get("NCOLS")} if entry.tag == "IMAGE" else {}
    return facts | size


def _record(contents: Contents, entry: Entry) -> Facts:
    record = entry.record
    facts = {"path": path_of(contents, entry), "tag": entry.tag, "place": contents.place(entry)}
    return facts | {"length": len(record.data), "decoded": bool(record.layout.items)}


def _model(survey: Survey, model: SensorModel) -> Facts:
    ground = survey.ground_for(model)
    facts: Facts = {"rows": model.rows, "cols": model.cols, "ground_height": ground.height, "notes": model.notes}
    outline = footprint(model, ground)
    if outline is None:
        return facts | {"problem": why_no_footprint(model, ground)}
    lat, lon, height = map(float, ground.locate(model, model.rows / 2, model.cols / 2))
    distance = ground_sample_distance(model, ground)
    return facts | {
        "footprint": [corner._asdict() if corner else None for corner in outline.corners],
        "centre": {"lat": lat, "lon": lon, "height": height} if distance else None,
        "gsd": distance.mean if distance else None,
        "accuracy": error_budget(model, lat, lon, height, survey.options.height_sigma) if distance else None,
    }


def _accuracy(budget: Budget | None) -> Facts:
    """At the centre, for JSON."""
    if budget is None:
        return {"ce90": None, "accuracy": None}
    ellipses = {"ellipse": budget.ellipse, "ellipse_with_height": budget.ellipse_with_height}
    parts: Facts = {name: found._asdict() if found else None for name, found in ellipses.items()}
    parts |= {"ce90_with_height": budget.ce90_with_height, "unused": budget.unused}
    return {"ce90": budget.ce90, "accuracy": parts | {"causes": [cause._asdict() for cause in budget.contributions]}}


def _print(facts: Facts, arguments: Namespace) -> None:
    print(", ".join(filter(None, [f"{facts['file']}: {facts['form']}", facts["marking"]])))
    for line in facts["summary"]:
        print(f"  {line['label']:24}{line['value']}")
    if facts["segments"]:
        print("\nSegments")
    for segment in facts["segments"]:
        size = f"  {segment['rows']} rows × {segment['cols']} columns" if "rows" in segment else ""
        print(f"  {segment['path']:10} at {segment['offset']:<10} {segment['name']}{size}".rstrip())
    print("\nRecords" if facts["records"] else "\nNo records")
    shown = facts["records"][:5] if facts["summary"] else facts["records"]
    for record in shown:
        kept = "" if record["decoded"] else "; not decoded"
        print(f"  {record['path']:10} at {record['offset']:<10} {record['length']} bytes; {record['place']}{kept}")
    if facts["summary"] and (more := sum(facts["counts"].values()) - len(shown)):
        print(f"  and {more:,} more")
    if not facts["models"]:
        print(" ".join(filter(None, ["\nNo", arguments.model, "sensor model"])))
    for model in facts["models"]:
        print(", ".join(filter(None, [f"\nImage {model['image']}: {model['model']}", model["status"]])))
        for label, value in _lines(model, arguments.height_sigma):
            print(f"  {label:23} {value}")


def _lines(model: Facts, height_sigma: float) -> list[tuple[str, str]]:
    def place(found: Facts | None) -> str:
        return f"{found['lat']:.7f}, {found['lon']:.7f}" if found else "in the sky"

    lines = list(model["details"].items())
    if model["problem"] is not None:
        return [*lines, ("No footprint", model["problem"])]
    lines += [("Image", f"{model['rows']:g} rows × {model['cols']:g} columns")]
    lines += [("Ground height", f"{model['ground_height']:g} m"), ("Centre", place(model["centre"]))]
    corners = ("upper left", "upper right", "lower right", "lower left")
    lines += [(f"Footprint, {name}", place(corner)) for name, corner in zip(corners, model["footprint"], strict=True)]
    if model["gsd"]:
        lines.append(("Ground sample distance", f"{model['gsd']:.4g} m"))
    if budget := model["accuracy"]:
        lines += accuracy_words.sizes(budget, height_sigma)
        for rank, cause in enumerate(budget.contributions[:_CAUSES_PRINTED]):
            text = f"{cause.name}: {accuracy_words.share(cause.share)}, {words.length(cause.ce90)} alone"
            lines.append(("" if rank else "Largest causes", text))
        lines += [("Not in the CE90", sentence) for sentence in budget.unused]
    return lines + [("Note", note) for note in model["notes"]]
