"""CSEXRB, and what it asks of the other records."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from geotre_gui.contents import Contents, Entry, Finding, Fix
from geotre_gui.schema import Address, Record
from geotre_gui.standards import registry
from geotre_gui.standards.glas.family import DESS, Family
from geotre_gui.standards.glas.links import served
from geotre_gui.standards.glas.model import REFERENCE_POINT
from geotre_gui.standards.glas.timing import DELAYS

_KINDS = {"S": "a line scanner", "F": "a framer"}


def cloud_cover_is_a_share(entry: Entry) -> Iterator[Finding]:
    """Cloud cover is 0 to 100, or 999."""
    if 100 < (cover := entry.record.get("CLOUD_COVER") or 0) < 999:
        yield entry.error("CLOUD_COVER", f"Cloud cover is {cover} %; use 0 to 100, or 999 for unknown.", "Table AH.6-1")


def snow_agrees(entry: Entry) -> Iterator[Finding]:
    """A scene without snow has no snow depth."""
    if entry.record.get("GRD_COVER") == 0 and entry.record.get("SNOW_DEPTH_CATEGORY") in (1, 2, 3):
        yield entry.warning("SNOW_DEPTH_CATEGORY", "A snow depth is given for a scene with no snow.", "Table AH.6-1")


def reference_point_is_whole(entry: Entry) -> Iterator[Finding]:
    """The ground reference point has all three coordinates, or none."""
    blank = [name for name in REFERENCE_POINT if (cell := entry.record.cell(name)) and cell.unspecified]
    if 0 < len(blank) < 3:
        yield entry.error(blank[0], "Give all three coordinates of the reference point, or none.", "Table AH.6-1")


def lines_take_time(entry: Entry) -> Iterator[Finding]:
    """A scan takes some time."""
    if entry.record.get("TIME_IMAGE_DURATION") == 0:
        yield entry.error("TIME_IMAGE_DURATION", "A scanner's lines cannot all be taken at one time.", "Table AH.6-1")


def frames_have_times(entry: Entry) -> Iterator[Finding]:
    """Each frame of a sequence has a time of its own."""
    record = entry.record
    frames, steps = record.get("NUMBER_FRAMES"), record.get("NUMBER_DT")
    if frames is None or steps is None:
        return
    if frames == 0:
        yield entry.warning("NUMBER_FRAMES", "There are no frames; the image is taken as one.", "Table AH.6-1")
    elif frames > 1 and not steps:
        yield entry.error("NUMBER_DT", f"{frames:,} frames need at least one step in time between them.", "AH.5.6.3")
    elif steps > frames:
        yield entry.warning("NUMBER_DT", f"There are {steps:,} steps for {frames:,} frames.", "AH.5.6.3")
    elif frames > 1 and not record.array("DT").any():
        yield entry.warning("DT[1]", "Every step is zero, so all the frames have the same time.", "AH.5.6.3")


def minimum_set_is_there(family: Family) -> Iterator[Finding]:
    """A sensor model has a sensor type, and a linked CSEPHB, CSATTB, CSSFAB and CSCSDB."""
    reference, contents = family.reference, family.image.contents
    if family.claims_a_model:
        for tag, noun in DESS.items():
            if not family.first(tag):
                message = (
                    f"A sensor model needs its {noun}, and no {tag} is linked to this image. Paste it from "
                    f"{'another image of the same sensor' if tag == 'CSSFAB' else 'a sound copy of the file'}, "
                    "or add one and give its values."
                )
                label = "Add one that states no errors" if tag == "CSCSDB" else f"Add an empty {tag}"
                waiting = any(not served(contents, des) for des in contents.tagged(tag))  # It offers to be linked.
                fix = None if waiting else Fix(label, partial(_with_new, tag, reference.id))
                yield reference.error("NUM_ASSOC_DES", message, "Table AH.7-1", fix)
    elif family.sensor_type:
        message = f"A sensor type promises a sensor model, but none of {', '.join(DESS)} is linked to this image."
        yield reference.warning("SENSOR_TYPE", message, "Table AH.6-1")
    elif (cell := family.record.cell("SENSOR_TYPE")) and cell.unspecified and all(map(family.first, DESS)):
        message = "The DESs of a sensor model are linked, so the sensor type must be given."
        yield reference.error("SENSOR_TYPE", message, "AH.5.6")


def _with_new(tag: str, reference_id: int, contents: Contents) -> Contents:
    from geotre_gui.standards.glas.build import covariance

    layout, reference = registry.layout_for(tag), contents[reference_id]
    assert layout
    record = covariance() if tag == "CSCSDB" else Record.build(layout)
    if tag == "CSSFAB" and (kind := reference.record.get("SENSOR_TYPE")) in _KINDS:
        record = record.updated({"SENSOR_TYPE": kind})
    return contents.added(record, reference.owner)


def sensor_types_agree(family: Family) -> Iterator[Finding]:
    """CSEXRB, CSSFAB and CSWRPB have the same sensor type."""
    for entry in (*family.tagged("CSSFAB"), *family.tagged("CSWRPB")):
        kind = entry.record.get("SENSOR_TYPE")
        if family.sensor_type and kind in _KINDS and kind != family.sensor_type:
            message = f"{entry.tag} is for {_KINDS[kind]}, and CSEXRB for {_KINDS[family.sensor_type]}."
            yield entry.error("SENSOR_TYPE", message, "AH.5.6")


def shutter_agrees(family: Family) -> Iterator[Finding]:
    """An image has a CSRLSB exactly if it is a framer's whose shutter rolls, and its delays are in milliseconds."""
    reference, shutter, at = family.reference, family.first("CSRLSB"), "ROLLING_SHUTTER_FLAG"
    rolls = family.record.get(at) == 1
    if shutter and family.sensor_type == "S":
        yield shutter.error(None, "A scanner's lines have their own times, so it takes no CSRLSB.", "AH.5.6.4")
    elif shutter and family.record.cell(at) and not rolls:
        message = "The image has a CSRLSB, which is not used until this says that the shutter rolls."
        yield reference.error(at, message, "AH.5.6.3", reference.fix("Say that it rolls", {at: 1}))
    elif rolls and not shutter:
        message = "The shutter is said to roll, and there is no CSRLSB to say how."
        yield reference.error(at, message, "Table AH.7-1", reference.fix("Say that it does not", {at: 0}))
    elif shutter and rolls:
        delays = np.concatenate([shutter.record.array(name, 1) for name in DELAYS])
        if np.nanmax(np.abs(delays), initial=0) > 10_000:
            message = f"A delay of {np.nanmax(np.abs(delays)) / 1000:,.0f} s is long for a shutter; the unit is ms."
            yield shutter.warning(Address(DELAYS[0], (1, 1)), message, "Table AH.6-2")


def size_matches_the_image(family: Family) -> Iterator[Finding]:
    """NUM_LINES and NUM_SAMPLES are the size of the whole image."""
    reference, image, extent = family.reference, family.image, family.extent
    chipped = bool(image.tagged("ICHIPB"))
    actual = image.full_size if chipped else extent and extent[1]
    for axis, (name, noun) in enumerate((("NUM_LINES", "rows"), ("NUM_SAMPLES", "columns"))):
        stated = family.record.get(name)
        if stated is None or not actual or stated == actual[axis]:
            continue
        holder = "ICHIPB's full image has" if chipped else "the image has"
        message = f"{name} is {stated:,}, and {holder} {actual[axis]:,} {noun}."
        if chipped:
            yield reference.warning(name, message, "AH.7.6")
        elif stated > actual[axis] and extent and (any(extent[0]) or len(family.segments) > 1):
            yield reference.warning(name, f"{message} Some of its segments may be missing.", "AH.7.3")
        else:
            hint = " A chip or a reduced image needs an ICHIPB." * (stated > actual[axis])
            fix = reference.fix(f"Set it to {actual[axis]:,}", {name: actual[axis]})
            yield reference.error(name, message + hint, "AH.7.3", fix)


RECORD_RULES = (cloud_cover_is_a_share, snow_agrees, reference_point_is_whole, lines_take_time, frames_have_times)
FAMILY_RULES = (minimum_set_is_there, sensor_types_agree, shutter_agrees, size_matches_the_image)
