"""System versions 2.1 to 3.0, variable by variable, against bits that are packed by hand."""

import json
import re

import pytest

from etcsim.language import (
    DecodeError,
    Version,
    assemble_telegram,
    inspect_message,
    inspect_packet,
    inspect_telegram,
)
from etcsim.language.raw.versions import tables_of
from tests.language.bits import message, pack, packet, telegram, to_train
from tests.language.test_tables import table_of

V2_1, V2_2, V2_3, V3_0 = Version(2, 1), Version(2, 2), Version(2, 3), Version(3, 0)
AUTHORITY = packet(12, (1, 2), (28, 7), (4, 7), (1023, 10), (0, 5), (900, 15), (0, 4))


def report(mode, speed=20, level=3):
    """Packet 0 with the five bits of M_MODE (4.0.0, 7.4.3.1)."""
    place = (1, 2), (49252, 24), (250, 15), (1, 2), (1, 2), (5, 15), (5, 15), (0, 2)
    return (0, 8), (115, 13), *place, (speed, 7), (1, 2), (mode, 5), (level, 3)


def text(number, mode=15, level=5):
    shown_in = (mode, 4), (level, 3)
    events = (1, 2), (0, 2), (0, 1), (0, 15), *shown_in, (9, 15), (9, 10), *shown_in
    return packet(number, *events, (0, 2), (1, 8), (65, 8))


def meaning(decoding, name):
    assert not decoding.problems
    return next(entry.meaning for entry in decoding.entries if entry.name == name)


def test_the_packets_of_2_1_are_those_of_the_text(spec):
    """3.6.0, 7.4.2 and 7.4.3. Packet 3 from the train is in 6.5.2.3.3."""
    chapter = (spec / "subset026-ch7-v360.txt").read_text()
    both = chapter[chapter.rindex("\n7.4.2 ") : chapter.rindex("\n7.4.4 ")].split("\n7.4.3 ")
    tables = tables_of(V2_1)
    for part, known, odd in zip(both, (tables.to_train, tables.to_track), (255, 3), strict=True):
        pieces = re.split(r"\n7\.4[\d.]+ Packet (?:[Nn]umber )?(\d+) ?:", part)[1:]
        sections = dict(zip(map(int, pieces[::2]), pieces[1::2], strict=True))
        assert sections.keys() ^ known.layouts.keys() == {odd}
        for number in sections.keys() - {odd}:
            row = r"\| [> ]*([A-Z]+_[A-Z_\d ]+?) ?(?:\([^)]*\))? \| (\d[\d +]*) \|"
            assert table_of(known.layouts[number]) == [
                (name.replace(" ", ""), sum(map(int, bits.split("+"))))
                for name, bits in re.findall(row, sections[number])
            ], number


def test_the_messages_of_2_1_are_those_of_the_text(spec):
    chapter = (spec / "subset026-ch8-v360.txt").read_text()
    listed = {int(each) for each in re.findall(r"\n8\.[67]\.\d+ Message (\d+):", chapter)}
    assert tables_of(V2_1).messages.layouts.keys() == listed


def test_a_renamed_variable_is_found_and_taken_by_both_names():
    bits = telegram(AUTHORITY, version=33)
    decoding = inspect_telegram(bits)
    assert ("V_EMA", 4) in decoding.fields and decoding["V_LOA"] == 4
    former = [(name.replace("_EMA", "_LOA"), raw) for name, raw in decoding.fields]
    assert assemble_telegram(former) == assemble_telegram(decoding.fields) == bits


@pytest.mark.parametrize(
    ("version", "bits", "name", "words"),
    [
        (V2_1, message(159, (7, 24), (2, 8), (33, 13), (33, 7), (0, 5)), "M_VERSION", "2.1"),
        (V2_2, message(136, (7, 24), *report(16)), "M_MODE", "Automatic Driving"),
        (V2_2, to_train(24, *text(73, mode=3)), "M_MODETEXTDISPLAY", "Automatic Driving"),
        (V2_3, message(136, (7, 24), *report(17)), "M_MODE", "Supervised Manoeuvre"),
        (V2_3, message(136, (7, 24), *report(0, speed=127)), "V_TRAIN", "standstill"),
        (V2_3, message(150, (7, 24), (1, 1), *report(6)), "Q_DESK", "a desk is open"),
        (V2_3, to_train(24, *packet(245, (0, 2))), "Q_NETWORKTYPE", "FRMCS"),
        (V2_3, to_train(24, *packet(32, (1, 1), (3, 10), (9, 14), (0, 1))), "Q_RBC", "establish"),
        (V2_3, to_train(5, (300, 32)), "T_TRAIN", "12 s"),
        (V2_3, message(38, (1, 1)), "M_ACK", "acknowledgement required"),
        (
            V2_3,
            message(133, (7, 24), *report(6), (10, 8), (94, 13), (1, 1), (0, 60), (412, 12)),
            "L_CONSISTREARENGINEMAX",
            "412 m",
        ),
        (V3_0, to_train(24, *packet(45, (2, 2), (0x26210F, 24))), "NID_MN", "26210"),
        (V3_0, to_train(24, *packet(67, (1, 2), (5, 15), (7, 15), (0, 5))), "L_TRACKCOND", "7 m"),
        (
            V3_0,
            to_train(24, *packet(70, (1, 2), (0, 1), (5, 15), (1, 2), (0b10101, 16), (0, 5))),
            "M_LINEAXLELOADCAT",
            "A, B1, C2",
        ),
    ],
)
def test_what_a_version_adds_is_read_in_it_and_not_in_the_one_before(version, bits, name, words):
    assert meaning(inspect_message(bits, version), name).startswith(words)
    assert inspect_message(bits).version == version
    before = V2_3 if version == V3_0 else Version(2, version.minor - 1)
    try:
        problems = inspect_message(bits, before).problems
    except DecodeError as error:
        problems = [error]
    assert problems


def test_level_3_has_no_code_in_3_0():
    """4.0.0, 7.5.1.65 and 7.5.1.66"""
    in_level_3 = pack(*report(0, level=4))
    assert meaning(inspect_packet(in_level_3, V2_3, from_train=True), "M_LEVEL") == "Level 3"
    assert inspect_packet(in_level_3, V3_0, from_train=True).problems[0].variable == "M_LEVEL"
    for code, words in ((35, "Level 3"), (48, "any level")):
        decoding = inspect_telegram(telegram(text(73, level=4), version=code))
        assert meaning(decoding, "M_LEVELTEXTDISPLAY") == words


def test_a_damaged_message_is_not_taken_for_one_of_a_later_version():
    spoilt = to_train(24, *text(72, mode=3))
    assert inspect_message(spoilt).version.minor in (0, 1)
    with pytest.raises(DecodeError, match="L_MESSAGE"):
        inspect_message(to_train(5, (300, 32))[:-1])


def test_the_commands_find_the_version_or_take_it(etcsim):
    digits = message(136, (7, 24), *report(16)).hex().upper()
    assert etcsim("decode", "radio", digits)[1].startswith("Read as system version 2.2,")
    assert etcsim("decode", "radio", digits, "--system-version", "2.1")[0] == 2
    _, document, _ = etcsim("decode", "radio", digits, "--system-version", "3.0", "--json")
    assert json.loads(document)["system_version"] == "3.0"
    assert etcsim("encode", "radio", "-", stdin=document) == (0, f"{digits}\n", "")
