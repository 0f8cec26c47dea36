from geotre_gui.ui.panes.start_page import Card, StartPage
from tests.ui.audit import lay_out


def test_a_narrow_window_gives_each_card_the_lines_it_needs(user):
    page, heights = user.window.findChild(StartPage), []
    for width in (1366, 960):
        user.window.setFixedSize(width, 512)
        lay_out()
        cards = page.widget().findChildren(Card)
        assert all(card.height() >= card.heightForWidth(card.width()) for card in cards)
        assert not page.horizontalScrollBar().maximum()
        heights.append(max(card.height() for card in cards))
    assert heights[1] > heights[0]
