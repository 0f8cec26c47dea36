"""Everything that can be worked out from one state of a file. Safe to use in a worker thread."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from geotre_gui.contents import Contents, Entry, Finding, Image
from geotre_gui.contents.findings import SEVERITIES
from geotre_gui.contents.paths import path_of
from geotre_gui.errors import GeoTREError, ModelError
from geotre_gui.geometry.ground import Ground, LevelGround
from geotre_gui.geometry.model import SensorModel
from geotre_gui.geometry.pixels import PlaneMap
from geotre_gui.standards import registry
from geotre_gui.standards.base import ModelOptions, Standard

LONGEST_TRE = 99985


class Survey:
    def __init__(self, contents: Contents, options: ModelOptions | None = None) -> None:
        self.contents = contents
        self.options = options or ModelOptions()
        self.standards = registry.standards_for(contents.tags)
        self._models: dict[tuple[int, str], SensorModel | ModelError | None] = {}

    @cached_property
    def findings(self) -> list[Finding]:
        """Errors first; then in the order of the file."""
        contents = self.contents
        found = [finding for entry in contents.entries for finding in _field_findings(entry)]
        found += [finding for finding in contents.damage if finding.entry_id is None or finding.entry_id in contents]
        with np.errstate(all="ignore"):
            found += [finding for standard in self.standards for finding in self._rule_findings(standard)]
            found += self._disagreements()
        found.sort(key=lambda f: (SEVERITIES.index(f.severity), contents.order(f.entry_id) if f.entry_id else -1))
        return list(dict.fromkeys(map(self._with_path, found)))

    def model(self, image: int | None = None, name: str | None = None) -> SensorModel:
        """An image's model; by default the best of the first image that has one. Raises ModelError."""
        return self.find_model(image, name)[1]

    def find_model(self, image: int | None = None, name: str | None = None) -> tuple[Image, SensorModel]:
        """`model`, with the image that it belongs to."""
        reason = None
        images = self.contents.sampled_images() if image is None else [self.contents.image(image)]
        for candidate in images:
            for standard in self.standards:
                outcome = (
                    self.attempt(candidate, standard.name) if (name or "").lower() in ("", standard.name) else None
                )
                if isinstance(outcome, SensorModel):
                    return candidate, outcome
                reason = reason or outcome
        if reason:
            raise ModelError(str(reason))
        others = [each.name for each in self.standards if any(self.attempt(one, each.name) for one in images)]
        where, hint = "This file" if image is None else f"Image {image}", f"; it has {', '.join(others)}" * bool(others)
        raise ModelError(f"{where} has no {name + ' ' if name else ''}sensor model{hint}")

    def models(self) -> Iterator[tuple[Image, Standard, SensorModel | ModelError]]:
        """Every model in the file, or the reason why its records give none. Of a stream, only the first."""
        for image in self.contents.sampled_images():
            for standard in self.standards:
                if outcome := self.attempt(image, standard.name):
                    yield image, standard, outcome

    def attempt(self, image: Image, name: str) -> SensorModel | ModelError | None:
        """One standard's model of an image, in the stored segment's pixels; or why not; None without its records."""
        key = image.number, name
        if key not in self._models:
            standard = next((standard for standard in self.standards if standard.name == name), None)
            try:
                with np.errstate(all="ignore"):
                    model = standard.model(image, self.options) if standard else None
                self._models[key] = self._placed(model, image, standard) if model and standard else None
            except ModelError as error:
                self._models[key] = error
        return self._models[key]

    def ground_for(self, model: SensorModel) -> Ground:
        """The user's ground, or else the model's own height."""
        return self.options.ground or LevelGround(model.default_height)

    def to_full(self, image: Image, standard: Standard) -> PlaneMap | None:
        """From a stored segment's pixels to those of a standard's records. Raises ModelError."""
        offset = image.offset() if standard.spans_segments else (0, 0)
        to_full = PlaneMap.shift(*offset) if any(offset) else None
        for other in self.standards:
            if chip := other.chip(image):
                to_full = to_full.then(chip) if to_full else chip
        return to_full

    def _rule_findings(self, standard: Standard) -> Iterator[Finding]:
        """A model reads some values only when a rule asks for them. A bad one must not cost the other findings."""
        try:
            yield from standard.check(self)
        except GeoTREError as error:
            yield Finding("note", f"Some {standard.title} rules wait until this is mended: {error}.", standard.title)

    def _placed(self, model: SensorModel, image: Image, standard: Standard) -> SensorModel:
        return model.placed(self.to_full(image, standard), *(image.size or (model.rows, model.cols)))

    def _disagreements(self) -> Iterator[Finding]:
        for image in () if self.contents.is_stream else self.contents.images:
            if len(self.standards) > 1 or (image.header and image.header.record.get("ICORDS")):
                from geotre_gui.standards import agreement  # Most files have nothing to compare.

                yield from agreement.check(self, image)

    def _with_path(self, finding: Finding) -> Finding:
        if finding.entry_id is None:
            return finding
        return replace(finding, path=path_of(self.contents, self.contents[finding.entry_id], finding.address))


def _field_findings(entry: Entry) -> Iterator[Finding]:
    record = entry.record
    for problem in record.problems:
        finding = entry.report(problem)
        if record.layout.role != "header":
            yield finding
        elif record.broken:
            yield replace(finding, fix=None)  # Its areas were not found, so nothing may move.
        else:
            yield replace(finding, severity="warning")  # An odd value in a header does no harm to a sensor model.
    if record.layout.role == "tre" and len(record.data) > LONGEST_TRE:
        message = f"{entry.tag} has {len(record.data):,} bytes, and a TRE holds at most {LONGEST_TRE:,}. Split it."
        yield entry.error(None, message, "MIL-STD-2500C, 5.8.1")
