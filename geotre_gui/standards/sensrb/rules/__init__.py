"""SENSRB's rules across fields. Each is a function from a collection, or from one of its records, to findings."""

from collections.abc import Iterator
from dataclasses import replace

from geotre_gui.contents import Finding
from geotre_gui.standards.reports import outside_any_image, without_a_model
from geotre_gui.standards.sensrb.collection import Collection
from geotre_gui.standards.sensrb.model import SensrbModel
from geotre_gui.standards.sensrb.rules import formation, general, loops, plausibility, pointing, recommended
from geotre_gui.standards.survey import Survey

_RECORD_RULES = (*general.RECORD_RULES, *formation.RECORD_RULES, *pointing.RECORD_RULES, *loops.RECORD_RULES)
_COLLECTION_RULES = (*general.COLLECTION_RULES, *loops.COLLECTION_RULES)


def check(survey: Survey) -> Iterator[Finding]:
    """SENSRB lies in an image's subheader, and records of content level 4 or more place the image on the ground."""
    faulty = set()
    for entry in survey.contents.tagged("SENSRB"):
        if survey.contents.image_of(entry) is None:
            yield outside_any_image(entry, "Z.4.9.1")
        found = [finding for record_rule in _RECORD_RULES for finding in record_rule(entry)]
        if entry.record.problems or any(finding.severity == "error" for finding in found):
            faulty.add(entry)
        yield from found
    for image in survey.contents.images:
        collection = Collection.of(image)
        if not collection.entries:
            continue
        for rule in _COLLECTION_RULES:
            yield from rule(collection)
        for note in recommended.uniform_implementation(collection):
            # Converting or copying a wrong value would hide where it came from.
            yield note if faulty.isdisjoint(collection.entries) else replace(note, fix=None)
        yield from formation.image_size(collection, image)
        model = survey.attempt(image, "sensrb")
        if isinstance(model, SensrbModel):
            yield from plausibility.check(model.placed(None, *collection.stored[0]), survey.options.ground)
        elif model:
            promised = (collection.get("CONTENT_LEVEL") or 0) >= 4
            yield without_a_model(collection.entries[0], model, "Z.5.1.2", promised=promised)
