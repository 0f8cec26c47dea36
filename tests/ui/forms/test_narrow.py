"""A page whose limits follow its size can swing between two sizes until the stack overflows."""

from geotre_gui.ui.session import Selection
from geotre_gui.ui.session.pages import pages_of
from tests.ui.audit import lay_out


def test_the_least_width_of_a_page_does_not_follow_its_width(user):
    user.open("sensrb/calibration-mm.ntf")
    forms, entry = user.window.forms, user.workspace.entry
    for page in pages_of(entry.record):
        user.workspace.select(Selection(user.session, entry.id, page.title))
        least = set()
        for width in (700, 520, 460):
            forms.area.setFixedWidth(width)
            lay_out()
            least.add(forms.page.minimumSizeHint().width())
        assert len(least) == 1, page.title


def test_the_width_of_a_page_does_not_follow_its_height(user):
    user.open("sensrb/calibration-mm.ntf")
    forms, seen = user.window.forms, []
    for height in (200, 2000):
        forms.area.setFixedSize(600, height)
        user.qtbot.wait(20)
        seen.append((forms.page.width(), bool(forms.area.verticalScrollBar().maximum())))
    assert seen == [(seen[0][0], True), (seen[0][0], False)]


def test_a_shrinking_window_takes_room_from_the_panes_before_the_form_scrolls_sideways(user):
    user.open("sensrb/calibration-mm.ntf")
    user.window.resize(1900, 900)
    user.trigger("reset_layout")
    user.window.reveal("SENSRB.RADIAL_DISTORT_1")
    user.window.resize(960, 700)
    user.qtbot.wait(20)
    assert user.window.width() == 960 and not user.window.forms.area.horizontalScrollBar().maximum()
