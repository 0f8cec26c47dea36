"""RSM's rules across fields.

A rule on one record yields problems, which are kept for as long as that record is; a rule on a set yields findings.
"""

from collections.abc import Iterator

from geotre_gui.contents import Finding
from geotre_gui.errors import ModelError
from geotre_gui.schema import Record, per_record
from geotre_gui.schema.check import Problem
from geotre_gui.standards.reports import outside_any_image
from geotre_gui.standards.rsm import RECORDS
from geotre_gui.standards.rsm.model import RsmModel
from geotre_gui.standards.rsm.rules import behaviour, errors, functions, identification, parameters, sets
from geotre_gui.standards.rsm.support import Support
from geotre_gui.standards.survey import Survey

_RECORD_RULES = {
    "ID": identification.RULES,
    "PI": functions.INDEX_RULES,
    "GI": functions.INDEX_RULES,
    "PC": functions.POLYNOMIAL_RULES,
    "GG": functions.GRID_RULES,
    "AP": parameters.RULES,
    "DC": (*parameters.RULES, *errors.DIRECT_RULES),
    "EC": (*parameters.RULES, *errors.INDIRECT_RULES),
}


def check(survey: Survey) -> Iterator[Finding]:
    models = []
    for image in survey.contents.images:
        support = Support(image.tagged(*RECORDS))
        if not support.entries:
            continue
        found = [*_record_findings(support), *(finding for rule in sets.RULES for finding in rule(support))]
        yield from found
        model = survey.attempt(image, "rsm")
        if isinstance(model, RsmModel):
            models.append(model)
            yield from behaviour.check(model)
        elif not any(f.severity == "error" for f in found) and not any(e.record.problems for e in support.entries):
            yield from gives_a_model(support)
    yield from sets.across_images(models)
    yield from in_subheaders(survey)


def in_subheaders(survey: Survey) -> Iterator[Finding]:
    """Each record is in the subheader of an image, or in its overflow."""
    owners = {image.id for image in survey.contents.images}
    for entry in survey.contents.tagged(*RECORDS):
        if entry.owner not in owners:
            yield outside_any_image(entry, "2.1")


def gives_a_model(support: Support) -> Iterator[Finding]:
    """The set has all that it takes to place a pixel."""
    try:
        RsmModel(support)
    except ModelError as error:
        yield support.entries[0].warning(None, f"The set places no pixel on the ground. {error}.", "3.1")


def _record_findings(support: Support) -> Iterator[Finding]:
    for entry in support.entries:
        yield from map(entry.report, _problems(entry.record))


@per_record
def _problems(record: Record) -> list[Problem]:
    if record.incomplete:  # The schema has said where, and the rest would follow from it.
        return []
    return [problem for rule in _RECORD_RULES.get(record.tag[3:5], ()) for problem in rule(record)]
