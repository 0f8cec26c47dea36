"""Records onto an image segment, and its corner coordinates from their model."""

import math
from typing import NamedTuple

from geotre_gui.attach.header import with_corners_from_model
from geotre_gui.contents import Contents, Image, marking
from geotre_gui.editing import prepared, settled
from geotre_gui.errors import FieldError, FileError, ModelError
from geotre_gui.geometry.model import SensorModel
from geotre_gui.standards.base import ModelOptions
from geotre_gui.standards.survey import Survey


class Attachment(NamedTuple):
    contents: Contents
    remarks: tuple[str, ...]
    """What the user should know, as sentences."""
    has_corners: bool = False
    """Whether the image's corner coordinates were set."""


def attached(
    records: Contents,
    target: Contents,
    image: int | None = None,
    *,
    replace: bool = False,
    options: ModelOptions | None = None,
) -> Attachment:
    """The target with the TREs and known DESs of `records` on an image, by default the first.

    With `replace`, that image's records of the same tags go first; otherwise the new ones follow them.
    """
    number = 1 if image is None else image
    require_attachable(records)
    if not target.file_header:
        raise FileError("Records can be attached only to a NITF, TIFF, PNG or JPEG file")
    if not 1 <= number <= len(target.images):
        raise FileError(f"There is no image {number} to attach to; the file has {len(target.images)}")
    _require_marking_holds(records, target)
    giving, onto = _giving_image(records), target.images[number - 1]
    entries = [entry for entry in giving.entries if entry.record.layout.role == "tre"]
    segments = [entry for entry in records.entries if entry.record.layout.role == "des"]
    if not entries and not segments:
        raise FileError("There are no TREs to attach")
    contents, remarks = target, []
    twins = onto.tagged(*(entry.tag for entry in entries))
    for old in twins if replace else ():
        contents = contents.removed(old.id)
    if twins and not replace:
        tags = ", ".join(dict.fromkeys(entry.tag for entry in twins))
        remarks.append(f"The image already has {tags}, which stays in front of the new records.")
    for entry in (*entries, *segments):
        contents = contents.added(entry.record, onto.id)
    contents = settled(target, contents)
    survey = Survey(prepared(records), options)
    try:
        own = survey.model(giving.number)
    except ModelError as error:
        cause = error if any(survey.models()) else "The records hold no sensor model"
        return Attachment(contents, (*remarks, f"The corner coordinates are not set. {cause}."))
    remarks += _size_remarks(own, onto)
    try:
        remarks += _place_remarks(own, Survey(contents, options).model(number, own.name))
        contents = with_corners_from_model(contents, number, own.name, options)
    except (FieldError, ModelError) as error:
        return Attachment(contents, (*remarks, f"The corner coordinates are not set. {error}."))
    return Attachment(contents, tuple(remarks), has_corners=True)


def require_attachable(records: Contents) -> None:
    if records.is_stream:
        raise FileError("KLV packets have no place in a NITF image; derive SENSRB or GFM from them, and attach that")


def _size_remarks(model: SensorModel, image: Image) -> list[str]:
    size = model.pixel_counts
    if image.size is None or size in (image.size, image.full_size):
        return []
    swapped = " They look swapped: was the image turned?" * (size == image.size[::-1])
    return [
        f"The sizes disagree: the records describe {size[0]:,} rows by {size[1]:,} columns, and the image has "
        f"{image.size[0]:,} by {image.size[1]:,}, so its pixels may be put in the wrong place.{swapped}"
    ]


def _place_remarks(before: SensorModel, after: SensorModel) -> list[str]:
    """A chip or a segment's location changes what pixels a model counts in."""
    was, now = (model.to_full(0.0, 0.0) if model.to_full else (0.0, 0.0) for model in (before, after))
    if math.dist(was, now) < 0.01:
        return []
    return [
        "The first pixel was row {:z,g}, column {:z,g} of the image that the records describe. ".format(
            *map(float, was)
        )
        + "Here, going by the segment's location or ICHIPB, it is row {:z,g}, column {:z,g}.".format(*map(float, now))
    ]


def _giving_image(records: Contents) -> Image:
    giving = [image for image in records.images if image.entries]
    if len(giving) > 1:
        raise FileError(f"The records belong to {len(giving)} images; give a file with those of one")
    if not giving and not records.images:
        raise FileError("There are no TREs to attach")
    return (giving or records.images)[0]


def _require_marking_holds(records: Contents, target: Contents) -> None:
    theirs, ours = records.marked_header, target.marked_header
    if records.marking in ("", marking.UNCLASSIFIED, target.marking) or theirs is None or ours is None:
        return
    if not marking.covers(ours, theirs):
        raise FileError(f"The records are marked {records.marking} and the file {target.marking}; mark the file first")
