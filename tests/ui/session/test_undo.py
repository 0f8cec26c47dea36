"""Any sequence of edits undoes to the original bytes, and redoes to the edited ones."""

from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import geotre_gui
from geotre_gui.errors import GeoTREError
from geotre_gui.schema import Record
from geotre_gui.standards import registry
from geotre_gui.standards.sensrb.actions import with_attitude_from
from geotre_gui.standards.sensrb.attitude import MODULES
from geotre_gui.standards.sensrb.rules.pointing import conjugated
from geotre_gui.ui.commands.records import actions_for
from geotre_gui.ui.session import Session, Target
from tests.standards.sensrb.editing import edited
from tests.support.samples import CASES

FILES = [
    "sensrb/standard-sample.tre",
    "sensrb/several-tres.ntf",
    "sensrb/fault-short.ntf",
    "rsm/covariance.ntf",
    "rsm/overflow.ntf",
    "glas/framer.ntf",
    "klv/stream.klv",
]
TEXTS = st.sampled_from(
    ["", "0", "2", "-98", "35 mm", "Y", "N", "EE", "RAD", "1e99", "é<&", "123456789012345678901234"]
)


def pick(items, number):
    return items[number % len(items)]


def type_text(session, entry, number, text):
    cells = [cell for cell in entry.record.cells() if not cell.declared.managed]
    if cells:
        target = Target.of(entry.id, pick(cells, number))
        for end in range(min(len(text), 1), min(len(text), 3)):
            session.type(target, text[:end])
        session.type(target, text)
        if session.offer:
            session.answer_offer(accepted=bool(number % 2))
        elif number % 7 == 0:
            session.cancel_typing()


def resize_loop(session, entry, number, text):
    loops = [key for key in entry.record.reading.store.sizes if isinstance(key[0].count, str)]
    if loops and entry.record.layout.role in ("tre", "des"):
        change = {"add" if text else "remove": 1}
        session.edit_record("Rows", entry.id, lambda record: record.with_rows(*pick(loops, number), 1, **change))


def add(session, entry, number, text):
    if session.contents.is_stream:
        session.apply("Add", session.contents.added(entry.record, None, after=entry.id))
    else:
        layout = registry.layout_for(pick(["SENSRB", "RSMPCA", "CSEPHB"], number))
        session.apply("Add", session.contents.added(Record.build(layout), None))


def remove(session, entry, number, text):
    if entry.record.layout.role != "header":
        session.apply("Remove", session.contents.removed(entry.id))


def move(session, entry, number, text):
    if entry.record.layout.role != "header":
        session.apply("Move", session.contents.moved(entry.id, pick([-1, 1], number)))


def act(session, entry, number, text):
    if actions := actions_for(entry):
        session.apply("Action", pick(actions, number).run(session.document.survey, entry))


def mend(session, entry, number, text):
    if findings := [finding for finding in session.current_findings() if finding.fix]:
        session.fix(pick(findings, number))


def undo(session, entry, number, text):
    session.history.undo()


EDITS = st.sampled_from([type_text, type_text, type_text, resize_loop, add, remove, move, act, mend, undo])
NUMBERS = st.integers(0, 5000)


def records(session):
    return [(entry.tag, entry.record.data) for entry in session.contents.every_entry()]


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=12, suppress_health_check=list(HealthCheck))
@given(edits=st.lists(st.tuples(EDITS, NUMBERS, NUMBERS, TEXTS), min_size=3, max_size=8))
def test_any_edits_undo_to_the_original_bytes(qapp, tmp_path, name, edits):
    session, saved = Session(geotre_gui.load(CASES / name)), tmp_path / name.replace("/", "-")
    session.close()  # No checks in the background: they change nothing, and take most of the time.
    for edit, which, number, text in edits:
        if entries := list(session.contents.every_entry()):
            with suppress(GeoTREError):
                edit(session, pick(entries, which), number, text)
    edited, steps = records(session), session.history.index()
    for _ in range(steps):
        session.history.undo()
    session.document.save(saved)
    assert saved.read_bytes() == (CASES / name).read_bytes()
    assert not session.modified and not session.state.drafts
    for _ in range(steps):
        session.history.redo()
    assert records(session) == edited


def test_a_fix_that_is_pressed_twice_is_made_once(user):
    document = edited("euler-1.ntf", dict(zip(MODULES[7], (20, -70, 0), strict=True)))
    entry = document.contents.tagged("SENSRB")[0]
    document.apply(document.contents.with_record(entry.id, conjugated(with_attitude_from(entry.record, 7, (9,)))))
    session = user.workspace.add(document)
    user.wait()
    finding = next(each for each in session.findings if "other way round" in each.message)
    for _ in range(2):
        session.fix(finding)
    user.wait()
    assert session.history.count() == 1 and not user.errors()
