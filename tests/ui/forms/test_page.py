from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from geotre_gui.document import Document
from geotre_gui.standards.misb.stream import Stream
from geotre_gui.ui.forms.field_row import FieldRow
from geotre_gui.ui.forms.ticks import TickList
from tests.support import packets
from tests.ui.audit import lay_out


def test_an_item_that_is_not_decoded_is_found_on_its_page(user):
    user.workspace.add(Document(Stream.of_packets([packets.flying(0, (120, b"own"))])))
    assert user.window.reveal("ST0601.TAG_120").text() == b"own".hex().upper()
    assert user.window.forms.page.title == "Other items"


def test_the_row_that_was_made_for_a_field_goes_when_the_field_does(user):
    user.start("glas-scanner")
    last = user.get("CSCSDB.NUM_ADJ_PARM[1][1]")
    row = user.window.reveal(f"CSCSDB.ADJ_PARM_ID[1][1][{last}]").parent()
    assert isinstance(row, FieldRow) and row.isVisible()
    user.window.forms.page.findChild(TickList).item(0).setCheckState(Qt.CheckState.Unchecked)
    assert user.get("CSCSDB.NUM_ADJ_PARM[1][1]") == last - 1 and not row.isVisible()


def test_the_page_follows_the_keys_down_a_long_list_of_ticks(user):
    user.window.setFixedSize(960, 512)
    user.start("rsm-adjusted")
    user.window.reveal("RSMAPA.IRO")
    lay_out()
    ticks = user.window.forms.page.findChild(TickList)
    ticks.setFocus()
    for key in (Qt.Key.Key_End, Qt.Key.Key_Home):
        QTest.keyClick(ticks, key)
        assert ticks.viewport().visibleRegion().contains(ticks.visualItemRect(ticks.currentItem()).center())
