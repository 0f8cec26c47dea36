"""Where the records lie, and how they name each other."""

from collections.abc import Iterator
from functools import partial
from operator import ne

from geotre_gui.contents import Contents, Entry, Finding, Fix
from geotre_gui.schema import Address
from geotre_gui.standards.glas import links, placement
from geotre_gui.standards.glas.family import DESS, TRES, Family, link_field, named_uuids, names, own_uuid, web_of
from geotre_gui.standards.glas.layouts.common import ALL, UUID_FORM
from geotre_gui.standards.reports import outside_any_image

_GARBLED_DIGITS = 4


def check(contents: Contents) -> Iterator[Finding]:
    for entry in contents.tagged(*TRES):
        yield from lies_in_the_image(contents, entry)
    yield from uuids_are_unique(contents)
    for reference in contents.tagged("CSEXRB"):
        yield from named_segments_exist(contents, reference)
    levels = {image.header.record.get("IDLVL") for image in contents.images if image.header}
    for des in contents.tagged(*DESS):
        yield from links_run_both_ways(contents, des)
        yield from levels_match(contents, des, levels)


def lies_in_the_image(contents: Contents, entry: Entry) -> Iterator[Finding]:
    """Each TRE lies once in an image subheader of a NITF 2.1 file, in the extended area while that has room."""
    image = contents.image_of(entry)
    if contents.is_old_nitf:
        yield entry.error(None, f"{entry.tag} is for NITF 2.1 only, and this file is NITF 2.0.", "AH.7.1")
    if image is None:
        alone = entry.tag == "CSEXRB" and not entry.record.get("SENSOR_TYPE")
        fix = None
        if len(contents.images) == 1:
            fix = Fix("Move it to the image", partial(placement.onto_first_image, entry_id=entry.id))
        yield outside_any_image(entry, "AH.5.4.2", "warning" if alone else "error", fix)
    elif area := placement.better_area(contents, entry):
        where = "an overflow DES" if entry.overflow else "the user-defined area"
        message = f"{entry.tag} lies in {where}, where some readers do not look, and there is room in {area}."
        fix = Fix(f"Move it to {area}", partial(placement.moved, entry_id=entry.id, area=area))
        yield entry.warning(None, message, "AH.5.4.2", fix)
    if image and entry.tag != "CSEXRB" and not image.tagged("CSEXRB"):
        yield entry.error(None, f"{entry.tag} means nothing without a CSEXRB in the same image.", "Table AH.7-1")
    if image and image.tagged(entry.tag)[0] is not entry:
        yield entry.warning(None, f"This image has an earlier {entry.tag}, and only that one is used.", "AH.5.4.2")


def uuids_are_unique(contents: Contents) -> Iterator[Finding]:
    """Each image and each DES has a UUID of its own."""
    seen: dict[str, Entry] = {}
    for entry in contents.tagged("CSEXRB", *DESS):
        name = own_uuid(entry.record)
        first = seen.setdefault(name, entry)
        at = "IMAGE_UUID" if entry.tag == "CSEXRB" else "UUID"
        fix = Fix("Give it a new UUID", partial(links.renamed, entry_id=entry.id))
        if not UUID_FORM.fullmatch(name):
            if entry.record.cell(at):
                yield entry.warning(at, "Links to this record cannot be relied on until it has a UUID.", "AH.5.5", fix)
        elif first is not entry and not first.tag == entry.tag == "CSEXRB":
            yield entry.error(at, f"An earlier {first.tag} has the same UUID, so links are ambiguous.", "AH.7.2", fix)


def named_segments_exist(contents: Contents, reference: Entry) -> Iterator[Finding]:
    """Each DES that CSEXRB names is in this file, and is named once."""
    partners = web_of(contents).partners(reference)
    present = {own_uuid(des.record) for des in partners}
    lacking = [tag for tag in DESS if partners and all(des.tag != tag for des in partners)]
    named = named_uuids(reference.record)
    for row, name in enumerate(named, 1):
        at = Address("ASSOC_DES_UUID", (row,))
        if name in named[: row - 1]:
            yield reference.warning(at, "This DES is named twice.", "AH.5.5")
        elif name not in present and not _is_undecoded(contents, name):
            fix = Fix("Remove the link", partial(links.without_name, entry_id=reference.id, name=name))
            message = f"No DES in this file has the UUID {name}. " + (
                f"It is probably the missing {' or '.join(lacking)}."
                if lacking
                else "An image's DESs must be in its own file."
            )
            # Until the missing DES is replaced, the link is the only trace of which one it was.
            yield reference.error(at, message, "AH.5.4.1", None if lacking else fix)


def _is_undecoded(contents: Contents, name: str) -> bool:
    """Whether a DES of a kind that we do not know has this UUID in its subheader."""
    return any(name.encode().hex().upper() in (des.record.get("DESSHF") or "") for des in contents.tagged("DES"))


def links_run_both_ways(contents: Contents, des: Entry) -> Iterator[Finding]:
    """Each DES is linked to an image, and the two name each other."""
    references = links.served(contents, des)
    for reference in references:
        fix = Fix("Link them both ways", partial(links.linked, reference_id=reference.id, des_id=des.id))
        if garbled := _garbled_link(contents, des, reference) or _garbled_link(contents, reference, des):
            yield garbled
        elif not names(des, reference):
            message = (
                f"An image ({own_uuid(reference.record)}) names this {des.tag}, which does not name that image in turn."
            )
            yield des.error("NUM_ASSOC_ELEM", message, "AH.5.5", fix)
        elif not names(reference, des):
            message = f"A {des.tag} ({own_uuid(des.record)}) names this image, which does not name it in turn."
            yield reference.error("NUM_ASSOC_DES", message, "AH.5.5", fix)
    if not references and contents.tagged("CSEXRB"):
        families = [family for image in contents.images if (family := Family.of(image))]
        lacking = [family.reference for family in families if not family.first(des.tag)]
        fix_all = (
            Fix("Link it to the image without one", partial(links.linked, reference_id=lacking[0].id, des_id=des.id))
            if len(lacking) == 1
            else None
        )
        yield des.warning(None, f"No image is linked to this {des.tag}, so it is not used.", "AH.5.5", fix_all)
    elif not references:
        message = f"Conformance level 0: without a CSEXRB, this {des.tag} is part of no sensor model."
        yield des.note(None, message, "AH.9.2.1")


def _garbled_link(contents: Contents, entry: Entry, partner: Entry) -> Finding | None:
    """Where a record does not name its partner, but does name something absent whose UUID is nearly the same."""
    wanted = own_uuid(partner.record)
    if names(entry, partner):
        return None
    present = {own_uuid(each.record) for each in contents.tagged("CSEXRB", *DESS)}
    for row, name in enumerate(named_uuids(entry.record), 1):
        if name not in present and len(name) == len(wanted) and sum(map(ne, name, wanted)) <= _GARBLED_DIGITS:
            at = Address(link_field(entry.record), (row,))
            message = f"This UUID is garbled: the {partner.tag} that names this record has {wanted}."
            return entry.error(at, message, "AH.5.5", entry.fix("Correct the UUID", {at: wanted}))
    return None


def levels_match(contents: Contents, des: Entry, present: set[int]) -> Iterator[Finding]:
    """A DES lists the display levels of the images that it serves, and none that the file lacks."""
    record = des.record
    if not contents.file_header or not record.cell("NUM_ASSOC_ELEM") or record.get("NUMAIS") == ALL:
        return
    wanted, stated = links.wanted_levels(contents, des), record.each("AISDLVL")
    fix = Fix("Set the display levels from the links", partial(links.with_levels, des_id=des.id)) if wanted else None
    # Chipping may take images away or renumber them, and must leave the DES as it is (AH.7.6).
    report = des.warning if contents.tagged("ICHIPB") else des.error
    if len(stated) > len(contents.images):
        message = f"It names {len(stated)} image segments, and the file has {len(contents.images)}."
        yield report("NUMAIS", message, "Table AH.9-1, 8", fix)
    elif strays := [row for row, level in enumerate(stated, 1) if level not in present]:
        message = f"No image segment has the display level {stated[strays[0] - 1]}."
        yield report(Address("AISDLVL", (strays[0],)), message, "AH.5.5", fix)
    elif lacking := [level for level in wanted if level not in stated]:
        message = f"The image at display level {lacking[0]} is linked to this DES, which does not list that level."
        yield report("NUMAIS", message, "AH.5.5", fix)
