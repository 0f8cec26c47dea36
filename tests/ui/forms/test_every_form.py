"""Every page of every record: at 1366×768, and at the 960×540 that 200 % leaves of a 1920×1080 screen."""

import re

import pytest
from PySide6.QtWidgets import QApplication

from geotre_gui.contents.paths import path_of
from geotre_gui.document import Document
from geotre_gui.schema import Integer
from geotre_gui.standards.misb.family import OTHER_ITEMS, UNREAD
from geotre_gui.ui.forms.block import Block
from geotre_gui.ui.session import Selection
from geotre_gui.ui.session.pages import page_of
from geotre_gui.ui.theme import apply_theme
from geotre_gui.ui.views.map.settings import IMAGE
from tests.ui.audit import help_faults, lay_out, page_faults
from tests.ui.forms.specimens import declared_parts, every_layout, parts_of, specimens

_PURE_NUMBERS = re.compile(
    r"[XYZ]U[XYZ][RL]|IC[XYZ]_.*|ATTITUDE_Q.|Q[1-4]"  # Unit vectors and quaternions
    r"|[RC][ND]PCF|.*_COEFF|[AB]|AEL|TRANSFORM_(PARAM_.|[ABDE])"  # Coefficients
    r"|.*(_CONSTANT|_AFFINE)_PARAMETER|AFFINITY_.*|(RLD_K0|AD_A.)(_TELE)?|SCALE_FACTOR"  # Ratios
    r"|U?COR(SEG|SR|SC)|U?(AC|ALPC|BETC)[RC]?|FP_(A|ALPHA|BETA)|DC_A|PL_MAX_COR|SPDCF_WEIGHT|.*CORRELATION"
    r"|.*VERSION.*|NUMBER_FRAMES|PREDICTED_NIIRS|GENERATION_TIME"
)


def test_the_specimens_have_every_page_section_and_field_of_every_layout():
    had = {}
    for each in specimens():
        had.setdefault(each.entry.record.layout, set()).update(parts_of(each.entry.record.root))
    for layout in every_layout():
        lacking = declared_parts(layout) - had[layout]
        if layout.role == "packet":  # A pack makes a field of its own for each member.
            lacking = {part for part in lacking if _name(part) not in map(_name, had[layout])}
        assert not list(map(_name, lacking)), layout.tag
    assert {OTHER_ITEMS, UNREAD} <= set().union(*had.values())


def _name(part):
    return getattr(part, "name", None) or part.title


def test_every_field_has_help_and_every_quantity_a_unit():
    faults = []
    for _, entry, cells, _ in specimens():
        for field in (cell.field.displayed for cell in cells):
            if not (field.label and field.help):
                faults.append(f"{entry.tag}.{field.name} has no help")
            counts = isinstance(field.kind, Integer) or field.name in entry.record.layout.derived
            told = field.unit_text or field.choices or field.managed or counts or _PURE_NUMBERS.fullmatch(field.name)
            if field.kind.numeric and not told and "correlation" not in field.label.lower():
                faults.append(f"{entry.tag}.{field.name} has no unit")
    assert not faults, "\n".join(faults)


@pytest.fixture(params=[("light", 1366, 740), ("dark", 960, 512)], ids=lambda look: look[0])
def small(request, qapp, user):
    """A theme changes no size, so each has one of the screens. Gives whether it is the smaller."""
    theme, width, height = request.param
    apply_theme(qapp, theme)
    user.window.setFixedSize(width, height)
    user.window.pictures.map.change_settings(hidden=frozenset([IMAGE]))  # Draping would take a third of the time.
    yield width < 1366
    apply_theme(qapp, "light")


def test_every_page_is_in_order_and_every_field_can_be_revealed(user, small):
    window, faults = user.window, []
    for contents, entry, cells, pages in specimens():
        if not user.session or user.session.contents is not contents:
            earlier = user.session
            user.workspace.add(Document(contents))
            if earlier:
                user.workspace.close(earlier)
            user.wait()
        for title in pages:
            user.workspace.select(Selection(user.session, entry.id, title))
            on_page = [cell for cell in cells if page_of(entry.record, cell.address).title == title]
            faults += [f"{entry.tag} {title} {fault}" for fault in _faults(window, contents, entry, on_page, small)]
    assert not faults, "\n".join(dict.fromkeys(faults))


def _faults(window, contents, entry, cells, all_of_them):
    """A field in another row of a loop brings other blocks out, and then the page is looked at again."""
    lay_out()
    yield from page_faults(window)
    blocks = window.forms.page.findChildren(Block)
    for cell in cells if all_of_them else {cell.indices: cell for cell in cells}.values():
        editor = window.reveal(path := path_of(contents, entry, cell.address))
        lay_out()
        if not (QApplication.focusWidget() is editor and editor.accessibleName()):
            yield f"has no focused editor with a name for {path}"
        seen = editor.visibleRegion().boundingRect()
        if seen.width() < editor.width() - 2 or seen.height() < min(editor.height() - 2, 100):
            yield f"leaves {path} out of sight"
        yield from help_faults(window)
        if cell.indices and blocks != (blocks := window.forms.page.findChildren(Block)):
            yield from page_faults(window)
