"""Bits that break the language, and values that do not fit it."""

import math
import pickle

import pytest

from etcsim.conformance import Bench
from etcsim.language import (
    DecodeError,
    EncodeError,
    GroupId,
    Level,
    Mode,
    Telegram,
    Version,
    assemble_message,
    assemble_telegram,
    decode_telegram,
    decode_track_message,
    encode_message,
    encode_telegram,
    inspect_message,
    inspect_telegram,
    parse_hex,
)
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.ports import Primitive, RadioEvent
from tests.language.bits import packet, telegram, to_train

GROUP = GroupId(3, 100)
RESTRICTION = ((1, 2), (7, 8), (100, 15), (200, 15), (0, 1), (8, 7))
SPARE_SPEED = packet(65, *RESTRICTION[:-1], (121, 7))
UNKNOWN = packet(99, (0b1011, 4))


def refusal(read, data):
    with pytest.raises(DecodeError) as caught:
        read(data)
    return caught.value.bit, caught.value.variable


@pytest.mark.parametrize("read", [decode_telegram, inspect_telegram])
@pytest.mark.parametrize(
    ("data", "where"),
    [
        (b"", (0, "Q_UPDOWN")),
        (telegram()[:5], (35, "NID_BG")),
        (telegram(packet(65, *RESTRICTION))[:13], (98, "L_TSR")),
        (telegram(packet(65, *RESTRICTION, wrong_by=1)), (60, "L_PACKET")),
        (telegram(packet(65, *RESTRICTION, wrong_by=-9)), (60, "L_PACKET")),
        (telegram(packet(44, (5, 9), wrong_by=-32)), (82, "L_PACKET")),
        (telegram(packet(65, *RESTRICTION), end=()), (121, "NID_PACKET")),
        (telegram(packet(65, *RESTRICTION), end=[(0, 400)]), (121, "NID_PACKET")),
    ],
)
def test_an_error_in_a_telegram_names_the_bit_and_the_variable(read, data, where):
    assert refusal(read, data) == where


@pytest.mark.parametrize("read", [decode_track_message, inspect_message])
@pytest.mark.parametrize(
    ("data", "where"),
    [
        (to_train(16, (9, 4))[:-1], (8, "L_MESSAGE")),
        (to_train(16, (9, 4), wrong_by=1), (8, "L_MESSAGE")),
        (to_train(16, (9, 4), wrong_by=-1), (8, "L_MESSAGE")),
        (to_train(16, (9, 4), (0, 16)), (8, "L_MESSAGE")),
        (to_train(24, *packet(65, *RESTRICTION, wrong_by=3)), (85, "L_PACKET")),
        (to_train(3, *packet(65, *RESTRICTION)), (75, "NID_PACKET")),
        (to_train(77), (0, "NID_MESSAGE")),
    ],
)
def test_an_error_in_a_message_names_the_bit_and_the_variable(read, data, where):
    """8.4.4.2.1"""
    assert refusal(read, data) == where


@pytest.mark.parametrize(
    ("bits", "where", "last"),
    [(SPARE_SPEED, (114, "V_TSR"), "spare"), (UNKNOWN, (50, "NID_PACKET"), "1011")],
)
def test_equipment_refuses_what_an_engineer_is_shown(bits, where, last):
    """3.16.1.1.1, 7.3.3.4"""
    assert refusal(decode_telegram, telegram(bits)) == where
    decoding = inspect_telegram(telegram(bits))
    assert [(each.bit, each.variable) for each in decoding.problems] == [where]
    assert decoding.entries[-2].meaning == last
    assert assemble_telegram(decoding.fields) == telegram(bits)


def test_a_later_compatible_version_may_send_unknown_packets():
    """3.17.3.11"""
    known = packet(65, *RESTRICTION)
    assert len(decode_telegram(telegram(UNKNOWN, known, version=33)).packets) == 1
    assert len(decode_track_message(to_train(24, *UNKNOWN, *known), Version(2, 1)).packets) == 1


def test_a_message_may_carry_only_its_own_packets():
    """8.4.4.4"""
    data = to_train(24, *packet(137, (0, 1)))
    assert refusal(decode_track_message, data) == (75, "NID_PACKET")
    assert "may not carry packet 137" in str(inspect_message(data).problems[0])
    with pytest.raises(EncodeError, match="may not carry packet 137"):
        encode_message(m.GeneralMessage(time_ms=0, packets=(p.StopIfInStaffResponsible(True),)))


def test_an_error_crosses_to_another_process():
    with pytest.raises(DecodeError) as caught:
        inspect_telegram(telegram(end=()))
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (p.TemporarySpeedRestriction(256, 0, 10, 10), "NID_TSR cannot be 256"),
        (p.TemporarySpeedRestriction(1, 0, 10, 170), "V_TSR cannot be 612 km/h"),
        (p.TemporarySpeedRestriction(1, 0, 10, math.nan), "V_TSR cannot be nan"),
        (p.TemporarySpeedRestriction(1, -5, 10, 10), "D_TSR cannot be -5 m"),
        (p.TemporarySpeedRestriction(1, 0, 400_000, 10), "L_TSR cannot be 400000 m"),
        (p.TemporarySpeedRestriction(1, 0, math.inf, 10), "L_TSR cannot be inf"),
        (p.PlainText("Łódź"), "X_TEXT cannot be 'Ł'"),
        (p.PlainText("x" * 86), "takes 838 bits, but a long telegram holds 830"),
        (p.RunningNumberOrder("12a"), "NID_OPERATIONAL cannot be '12a'"),
        (p.ShuntingGroups((GROUP,) * 32), "N_ITER allows 0 to 31"),
        (p.Linking(()), "N_ITER allows 1 to 32"),
    ],
)
def test_encoding_refuses_what_does_not_fit(content, cause):
    with pytest.raises(EncodeError, match=cause):
        encode_telegram(Telegram(GROUP, (content,)))


def test_a_telegram_may_be_full_to_the_last_bit():
    full = encode_telegram(Telegram(GROUP, (p.PlainText("x" * 85),)))
    assert (len(full), inspect_telegram(full).padding) == (104, "00")
    fields = inspect_telegram(full).fields
    longer = [*fields[:-1], ("NID_PACKET", 254), ("Q_DIR", 1), ("L_PACKET", None), fields[-1]]
    with pytest.raises(EncodeError, match="takes 853 bits, but at most 830 fit"):
        assemble_telegram(longer)
    with pytest.raises(EncodeError, match="a short telegram holds 210"):
        encode_telegram(Telegram(GROUP, (p.PlainText("x" * 8),)), short=True)


@pytest.mark.parametrize(
    ("index", "field", "cause"),
    [
        (5, ("NID_EM", 16), "NID_EM: 16 does not fit"),
        (5, ("NID_EM", -1), "NID_EM: -1 does not fit"),
        (5, ("NID_BG", 1), "NID_EM: it should come next, but field 6 is NID_BG"),
        (1, ("L_MESSAGE", 11), "it says 11 bytes, but the content takes 10"),
        (6, ("Q_DIR", 1), "field 7 is Q_DIR, but nothing more may follow"),
    ],
)
def test_assembling_refuses_fields_that_do_not_fit(index, field, cause):
    fields = inspect_message(to_train(16, (9, 4))).fields
    fields[index : index + 1] = [field]
    with pytest.raises(EncodeError, match=cause):
        assemble_message(fields)


@pytest.mark.parametrize(
    "text",
    [
        "0A0BFF",
        "0x0a0bff\n",
        " 0a 0b\r\n\tFF ",
        "0X0A 0x0B 0xfF",
        "{0xa, 0xb, 0xff}",
        "0a:0b:ff",
        "\ufeff0A-0B\u00a0FF",
        r'"\x0a\x0b\xff"',
    ],
)
def test_hex_as_people_paste_it(text):
    assert parse_hex(text) == b"\x0a\x0b\xff"


@pytest.mark.parametrize(("text", "bit"), [("", 0), ("0x", 0), ("0A 0G", 12), ("0A٣3", 8)])
def test_what_is_not_hex(text, bit):
    assert refusal(parse_hex, text) == (bit, "hex")


@pytest.mark.parametrize("bits", [SPARE_SPEED, UNKNOWN, packet(65, *RESTRICTION, wrong_by=1)])
def test_a_train_brakes_for_an_invalid_telegram_and_reports_an_invalid_message(bits):
    """3.16.2.5.1, 3.16.3.1.1"""
    bench = Bench()
    bench.start(Level.TWO, Mode.FS)
    [rbc] = {each.peer for each in (r.event for r in bench.jru) if hasattr(each, "peer")}
    bench.unit.receive(RadioEvent(Primitive.DATA, rbc, to_train(24, *bits)))
    bench.wait(1)
    reported = [each for message in bench.rbc.received for each in message.packets]
    assert p.ErrorReport(p.OnboardError.RADIO_MESSAGE) in reported
    assert not bench.tiu.service_brake
    bench.lay_balise(bench.antenna_m + 5, telegram(bits))
    assert bench.drive(bench.front_m + 50, 20, until=lambda: bench.tiu.service_brake)
