from functools import cache

import numpy as np

import geotre_gui
from geotre_gui.contents import Entry
from geotre_gui.document import Document
from geotre_gui.geometry import earth
from geotre_gui.schema import Record
from geotre_gui.standards import registry
from geotre_gui.standards.glas import RECORDS, build
from tests.support.samples import CASES

NOON = build.moment("2024-06-07T12:00:00")
STRAIGHT = {"ATM_REFR_FLAG": 0, "VEL_ABER_FLAG": 0}
GRID = {
    "FIELD_ANGLE_TYPE": 0, "FL_CAL": [0.08], "DELTA_LINE": [6000], "DELTA_SAMP": [4000],
    "FA_X1": [[[-0.02, 0]]], "FA_X2": [[[0, 0.02]]], "FA_X3": [[[0, 0.02]]], "FA_X4": [[[-0.02, 0]]],
    "FA_Y1": [[[-0.015] * 2]], "FA_Y2": [[[-0.015] * 2]], "FA_Y3": [[[0.015] * 2]], "FA_Y4": [[[0.015] * 2]],
}  # fmt: skip
"""The framer template's array, as two blocks without a lens."""
PERFECT_LENS = {"PPO_X0": [0], "PPO_Y0": [0], "RLD_K1": [0]}


@cache
def _contents(source):
    return (geotre_gui.load(CASES / "glas" / source) if "." in source else geotre_gui.new(f"glas-{source}")).contents


def edited(source, **changes):
    """A template or a case, with changes by tag. A record that it lacks is added first, and None removes one."""
    document = Document(_contents(source))
    for tag, values in changes.items():
        if not document.contents.tagged(tag):
            add(document, Record.build(registry.layout_for(tag)))
        contents, first = document.contents, entry(document, tag)
        if values is None:
            document.apply(contents.removed(first.id))
        elif isinstance(values, Record):
            document.apply(contents.removed(first.id))
            add(document, values)
        else:
            document.apply(contents.updated(first.id, values))
    return document


def add(document, record, image=1):
    document.apply(document.contents.added(record, document.contents.images[image - 1].id))


def add_set(document, source, image):
    contents = document.contents
    for each in edited(source).contents.tagged(*RECORDS):
        contents = contents.added(each.record, contents.images[image - 1].id)
    document.apply(contents)


def entry(document, tag, number=1):
    return document.contents.tagged(tag)[number - 1]


def complaints(document):
    return [finding for finding in document.findings() if finding.severity != "note"]


def act(document, label, tag, number=1):
    (action,) = (action for action in registry.standard_of(tag).actions if action.label.startswith(label))
    document.apply(action.run(document.survey, entry(document, tag, number)))


def pixels(model):
    row, col = np.meshgrid(np.linspace(0.02, 0.97, 4) * model.rows, np.linspace(0.03, 0.99, 4) * model.cols)
    return row.ravel(), col.ravel()


def ground(model, row=None, col=None):
    """ECEF of some pixels; by default, of a grid."""
    return earth.to_ecef(*model.to_ground(*(pixels(model) if row is None else (row, col)), 50))


def apart(first, second):
    return np.linalg.norm(first - second, axis=-1).max()


def with_second_image(document, **header):
    """A copy of the first image's subheader, with no TREs."""
    contents, first = document.contents, entry(document, "IMAGE")
    place = contents.entries.index(contents.extensions[0])
    second = Entry(first.record.updated({"IDLVL": 2, **header}))
    document.apply(contents.with_entries((*contents.entries[:place], second, *contents.entries[place:])))
    return document


def over_the_equator(height, speed=0.0, tilt=0.0, **reference):
    """A frame camera above 0° 0°, flying north, turned east by `tilt`. Its columns run east."""
    times = np.arange(-2.0, 3)[:, None]
    positions = [earth.SEMI_MAJOR + height, 0, 0] + times * [0, 0, speed]
    sight = np.array([-np.cos(tilt), np.sin(tilt), 0])
    axes = np.column_stack([np.cross([0, 0, -1], sight), [0, 0, -1], sight])
    flight = build.Flight(NOON - 2 * 10**9, 1, positions, np.array([axes] * 5))
    alignment = build.area_array(0.1, build.square_pixels((1000, 1000), 1e-5))
    return Document(build.framer_set(flight, alignment, (1000, 1000), NOON, reference=reference))
