import numpy as np
import pytest

import geotre_gui
from geotre_gui.document import Document
from geotre_gui.errors import CancelledError, FieldError
from geotre_gui.standards.misb import block, flight
from geotre_gui.standards.misb.choosing import ticks_for
from geotre_gui.standards.misb.families import ST0601, ST0801, ST1107
from geotre_gui.standards.misb.packet import Packet
from geotre_gui.standards.misb.quantities import Quantity, playing_times
from geotre_gui.standards.misb.ranges import Operation, edit_range
from geotre_gui.standards.misb.stream import Stream
from geotre_gui.standards.misb.templates import orbit
from tests.standards.misb.flights import document_of, floats, frame, pairs_of
from tests.support import packets
from tests.support.samples import CASES


def test_an_edit_changes_only_its_item_and_the_crc():
    before = [(99, b"kept"), (36, b"\x05\x05"), (21, b"\x01\x00\x00"), (7, b"\xc1\x23"), (100, b"")]
    packet = Packet(ST1107, packets.metric(*before)).updated({21: "5 cm"})
    assert packet.data == packets.metric(*before[:2], (21, (50 * 512).to_bytes(3)), *before[3:])


@pytest.mark.parametrize("body", range(122, 130))
def test_the_length_counts_the_checksum_before_its_size_is_chosen(body):
    packet = Packet(ST1107, packets.metric((34, b"\0\1"))).updated({99: bytes(body - 6)})
    assert packet.data == packets.metric((34, b"\0\1"), (99, bytes(body - 6)))
    assert packet.data[16] == (0x81 if body >= 124 else body + 4)


@pytest.mark.parametrize("mission", ["odd", "even"])
def test_the_datalink_checksum_at_odd_and_even_lengths(mission):
    packet = Packet(ST0601, packets.flying()).updated({"MISSION_ID": mission})
    assert packet.data == packets.flying(0, (3, mission.encode()))
    assert document_of(packet).findings() == []


def test_items_are_named_by_tag_or_name_and_take_units():
    document = geotre_gui.new("klv-orbit")
    document.set("st1107#4.sensor_absolute_heading", "45deg")
    document.set("ST1107#4.43", "2024-06-07T15:00:00.5Z")
    assert document.get("ST1107#4.7") == 0.25
    assert document.get("ST1107#4.TIME") == 1717772400_500000 + 28_999_918
    with pytest.raises(FieldError, match="for degrees write 45deg"):
        document.set("ST1107.7", 45)
    with pytest.raises(FieldError, match="cannot be set"):
        document.set("ST1107.45", "0000")


@pytest.mark.parametrize(
    ("tag", "typed"), [(7, "46.8"), (8, "-0.001"), (9, "0"), (36, "0.005"), (23, "-1.2e-07"), (41, "0.02")]
)
def test_a_form_shows_the_shortest_number_that_packs_alike(tag, typed):
    field = ST1107.field(tag).displayed
    assert field.text(field.encode(typed, field.width)) == typed


def test_items_under_their_own_keys(tmp_path):
    known = [(tag, value) for tag, value in pairs_of(frame()) if ST0801.field(tag).key]
    run = b"".join(ST0801.field(tag).key + packets.length(len(value)) + value for tag, value in known)
    (tmp_path / "a.klv").write_bytes(run * 2)
    document = geotre_gui.load(tmp_path / "a.klv")
    assert document.contents.counts == {"ST0801": 2}
    assert document.findings() == []
    assert document.model(2).to_ground(0, 0, 0) == geotre_gui.new("klv-frame").model().to_ground(0, 0, 0)
    document.set("ST0801#2.31", 1081.5)
    document.save(tmp_path / "a.klv")
    assert (tmp_path / "a.klv").read_bytes() == run * 2 + ST0801.field(31).key + b"\4" + floats(1081.5)


def test_a_pack_stays_with_its_members():
    packet = frame({"CORRELATION[1][2]": 0.5, 31: 1000}).without(2)
    [pack] = packet.packs
    sigmas, correlations = pack.values()
    assert [member.tag for member in pack.members] == [1, 3, 7, 8, 9]
    assert (list(sigmas[:2]), correlations[0, 1]) == ([2, 3], 0.5)


def test_no_tick_moves_the_footprint():
    packet, expected = frame(), document_of(frame()).model().to_ground(0, 0, 0)
    for section in ST1107.items:
        for ticks in ticks_for(packet, section.title):
            for row in np.flatnonzero(~np.array(ticks.ticked)):
                packet = ticks.toggle(packet, row, True)
        assert all(all(ticks.ticked) for ticks in ticks_for(packet, section.title))
    assert {item.tag for item in packet.items} == set(range(1, 48))
    assert document_of(packet).model().to_ground(0, 0, 0) == pytest.approx(expected, abs=5e-6)
    assert not [finding for finding in document_of(packet).findings() if finding.severity == "error"]
    for title in ("Uncertainty", "Transformations", "Boresight"):
        [ticks] = ticks_for(packet, title)
        for row in range(len(ticks.labels)):
            packet = ticks.toggle(packet, row, False)
    assert {item.tag for item in packet.items} == set(range(1, 48)) - {32, 33, *range(13, 19)}


def test_every_datalink_item_but_the_marking_can_be_ticked():
    packet = Packet(ST0601, packets.datalink((2, bytes(8))))
    for section in ST0601.items[:-1]:
        for ticks in ticks_for(packet, section.title):
            for row in range(len(ticks.labels)):
                packet = ticks.toggle(packet, row, True)
    assert {item.tag for item in packet.items} == set(ST0601.by_tag) - {48, 102}


@pytest.fixture
def stream(monkeypatch):
    monkeypatch.setattr(block, "SIZE", 7)
    return orbit(20, 1 / 3)


def raws(stream):
    return [raw for each in stream.blocks for raw in each.raws()]


def test_a_range_edit_is_the_same_as_editing_each_packet(stream):
    for tag, text in ((21, "35.1"), (8, "-45"), (31, "1 km"), (34, "70000")):
        edited = edit_range(stream, np.arange(5, 16), Quantity(ST1107, tag), Operation.SET, text)
        expected = raws(stream)
        expected[5:16] = [stream.packet(n).updated({tag: text + "°" * (tag == 8)}).data for n in range(5, 16)]
        assert (raws(edited.stream), edited.packets) == (expected, 11)


def test_adding_wraps_angles_and_can_be_taken_back(stream):
    heading, everything = Quantity(ST1107, 7), np.arange(20)
    turned = edit_range(stream, everything, heading, Operation.ADD, "100.1").stream
    assert heading.values(turned) == pytest.approx((heading.values(stream) + 100.1) % 360)
    assert all(map(packets.has_good_crc, raws(turned)))
    assert raws(edit_range(turned, everything, heading, Operation.ADD, "-100.1").stream) == raws(stream)


def test_height_time_and_sign_over_a_range(stream):
    everything = np.arange(20)
    raised = edit_range(stream, everything, Quantity(ST1107, 3, part=2), Operation.ADD, "100 ft").stream
    change = flight.sensor_places(raised) - flight.sensor_places(stream)
    assert np.abs(change[:2]).max() < 1e-9
    assert change[2] == pytest.approx(30.48, abs=1e-4)
    later = edit_range(stream, everything, Quantity(ST1107, 43), Operation.ADD, "-28.999918 s").stream
    assert later.packet(1).numbers_by_tag[43] == packets.START + 3_000_000
    flipped = edit_range(stream, everything, Quantity(ST1107, 8), Operation.MULTIPLY, "-1").stream
    assert (flipped.column(ST1107, 8) == -stream.column(ST1107, 8)).all()
    fewer = edit_range(stream, everything[3:], Quantity(ST1107, 4), Operation.REMOVE).stream
    assert list(fewer.lengths(ST1107, 4)) == [3] * 3 + [-1] * 17


def test_a_range_edit_spares_damaged_packets_and_other_kinds(stream):
    damaged = stream.packet(1).data[:-1] + b"?"
    mixed = stream.with_packets({1: damaged, 2: packets.flying()})
    edited = edit_range(mixed, np.arange(4), Quantity(ST1107, 21), Operation.SET, "30")
    assert (edited.packets, edited.damaged, raws(edited.stream)[1:3]) == (2, 1, [damaged, packets.flying()])


@pytest.mark.parametrize(
    ("quantity", "operation", "text", "reason"),
    [
        (Quantity(ST1107, 21), Operation.ADD, "-30", "Focal length in packet 1: -5 is outside"),
        (Quantity(ST1107, 21), Operation.ADD, "wide", "not a number"),
        (Quantity(ST1107, 21), Operation.MULTIPLY, "1e308", "too large"),
        (Quantity(ST1107, 8), Operation.SET, "200", "outside"),
        (Quantity(ST1107, 43), Operation.MULTIPLY, "1e9", "too large"),
        (Quantity(ST1107, 1, part=0), Operation.ADD, "60", "within ±90"),
    ],
)
def test_a_range_edit_that_does_not_fit_is_refused(stream, quantity, operation, text, reason):
    with pytest.raises(FieldError, match=reason):
        edit_range(stream, np.arange(20), quantity, operation, text)


def test_a_range_edit_can_be_cancelled(stream):
    def cancel(done, total):
        raise CancelledError("Cancelled")

    with pytest.raises(CancelledError):
        edit_range(stream, np.arange(20), Quantity(ST1107, 31), Operation.SET, "5", cancel)


def test_removing_packets_never_lowers_the_marking():
    secret = packets.flying(1, (48, packets.items((1, b"\4"), (5, b"NOFORN"))))
    stream = Stream.of_packets([packets.flying(0, (48, packets.items((1, b"\1")))), secret, packets.flying(2)])
    assert stream.picked(np.array([1])).marking == stream.marking == "SECRET // NOFORN"
    with pytest.raises(FieldError, match="marking SECRET // NOFORN"):
        stream.removed(2)
    document = Document(stream)
    document.set("ST0601#2.13", 41)
    assert document.contents.marking == "SECRET // NOFORN"


def test_play_never_goes_back_nor_waits_through_a_long_gap():
    stream = Stream.of_packets([packets.flying(number) for number in (0, 15, 3, 90_000)])
    assert np.diff(playing_times(stream, 0)[1]) == pytest.approx([0.5, 1 / 30, 2])


def test_a_repeated_items_tag_stands_apart_from_its_counter():
    assert geotre_gui.load(CASES / "klv/boresight.klv").cell("ST1107.SDCC_FLP[1]").index == "32[1]"
