"""The layouts of SUBSET-027, and records there and back."""

import math
import re
from dataclasses import replace
from random import Random

import pytest

from etcsim.baselines import SRS_3_6_0
from etcsim.conformance.laboratory.starts import TRAIN
from etcsim.juridical import (
    Header,
    assemble_record,
    decode_record,
    encode_record,
    events,
    inspect_record,
    split_records,
    writer,
)
from etcsim.juridical.inspection import assemble_records, inspect_records
from etcsim.juridical.layouts import CONTENTS, RECORDS, RECORDS_OF
from etcsim.juridical.symbols import Symbol
from etcsim.language import DecodeError, Direction, EncodeError, GroupId, Level, Mode, RbcId
from etcsim.language.packets import PlatformSide
from etcsim.units import KMH
from tests.language.bits import drawn, pack, packet, telegram, to_train, variables_of

HEADER = Header(
    time_ms=((366 + 31 + 4) * 86_400 + 13 * 3600 + 7 * 60 + 9) * 1000 + 450,
    engine=77,
    level=Level.TWO,
    mode=Mode.OS,
    speed_ms=40 * KMH,
    driver_id="Zoë",
    lrbg=GroupId(3, 100),
    distance_m=812.3,
    orientation=Direction.NOMINAL,
    side=Direction.REVERSE,
    over_reading_m=18.2,
    under_reading_m=5.0,
)
RBC = RbcId(3, 9)
CARRY_BITS = (5, 6, 7, 8, 9, 10, 14, 255)


def by_hand(number, *content):
    """The header above, at 13:07:09.45 on 5 February 2001 (4.2.2.2)."""
    header = [(1, 7), (2, 4), (5, 5), (13, 5), (7, 6), (9, 6), (9, 5)]
    header += [(0, 2), (3, 10), (100, 14), (8123, 15), (1, 2), (0, 2), (182, 15), (50, 15)]
    header += [(40, 10), (0x5A6FEB, 24), (0, 104), (77, 24), (32, 7), (3, 3), (1, 4)]
    size = (19 + sum(width for _, width in (*header, *content)) + 7) // 8
    return pack((number, 8), (size, 11), *header, *content)


@pytest.mark.parametrize(
    ("event", "bits"),
    [
        (events.General(), by_hand(1)),
        (events.Switched(events.Switch.SERVICE_BRAKE, True), by_hand(4, (1, 1))),
        (events.Switched(events.Switch.MAGNETIC_SHOE_BRAKE, True), by_hand(34, (1, 1))),
        (
            events.RadioMessage(events.Way.FROM_RBC, RBC, b"\x12\x34"),
            by_hand(9, (3, 10), (9, 14), (0x1234, 16)),
        ),
        (events.TextDisplay("é", False), by_hand(19, (1, 8), (0xE9, 8))),
        (
            events.SpeedMonitoring(2, 1, 120 * KMH, None, 0.0, 950.0, 30 * KMH),
            by_hand(20, (2, 2), (1, 3), (120, 10), (1023, 10), (0, 10), (950, 15), (30, 10)),
        ),
        (
            events.SymbolsShown(frozenset({Symbol.LE01, Symbol.LS01})),
            by_hand(21, (1 << 86 | 1, 87)),
        ),
    ],
    ids=lambda value: type(value).__name__,
)
def test_records_packed_by_hand(event, bits):
    assert encode_record(HEADER, event) == bits
    record = decode_record(bits)
    assert (record.header, record.event, record.number) == (HEADER, event, bits[0])


def test_each_message_has_the_variables_of_the_text(spec):
    """4.2.4. Where the text gives two lengths, the number of bits that it names decides."""
    text = (spec / "subset027-v310.txt").read_text().replace("_ COMP", "_COMP")
    numbers = [int(n) for n in re.findall(r"4\.2\.1\.1\.1\.\d+ \[Entry\] (\d+);", text)]
    assert list(CONTENTS) == numbers
    true_lengths = {"DMI_SYMB_STATUS": 87, "STM_SYSTEM_STATUS_MESSAGE": 4}
    for number in numbers[:-1]:
        row = rf"\n4\.2\.4\.{number}\.[\d.]+ Complementary Variable:(\w+).* // Length:(\d*)"
        listed = [each for each in re.findall(row, text) if each[0] != "L_STMPACKET"]
        ours = variables_of(CONTENTS[number].body)
        assert [each.name for each in ours] == [name for name, _ in listed], number
        for variable, (name, bits) in zip(ours, listed, strict=True):
            assert not bits or variable.bits == true_lengths.get(name, int(bits)), name


def test_symbols_have_the_bits_of_the_text(spec):
    listed = re.findall(
        r"Bit = (\d+), Value = (\w\w\d\d)", (spec / "subset027-v310.txt").read_text()
    )
    assert [(each + 1, each.name) for each in Symbol] == [(int(n), name) for n, name in listed]


@pytest.mark.parametrize("number", [each for each in CONTENTS if each not in CARRY_BITS])
def test_a_record_keeps_its_variables_its_bits_and_its_meaning(number):
    random = Random(number)
    for _ in range(8):
        fields, data = drawn(random, RECORDS.read, NID_MESSAGE=[number])
        decoding = inspect_record(data)
        assert (decoding.fields[2:], decoding.problems) == (fields[2:], ())
        assert assemble_record(fields) == data
        record = decode_record(data)
        assert decode_record(encode_record(record.header, record.event)) == record


@pytest.mark.parametrize(
    "event",
    [
        *(events.RadioMessage(way, RBC, to_train(16, (9, 4))) for way in events.Way),
        events.RadioMessage(events.Way.FROM_RBC, RBC, to_train(15, (9, 4), (5, 4), (700, 15))),
        events.RadioMessage(events.Way.FROM_RBC, RBC, b"\x01noise"),
        events.BaliseTelegram(telegram(packet(254)).ljust(103, b"\xff") + b"\xfc"),
        events.BaliseTelegram(telegram(packet(254)).ljust(26, b"\xff") + b"\xc0"),
        events.BaliseTelegram(telegram(packet(254, wrong_by=1)).ljust(26, b"\xff") + b"\xc0"),
        events.LoopMessage(pack((1, 1), (32, 7), (1, 1), (44, 24), (255, 8), (0, 165)) + b"\0"),
        events.StmInformation(9, disconnection=(True, False, 3)),
        events.StmInformation(9, status_messages=5),
        events.StmInformation(9, packet=(14, "0110" * 11)),
        events.Proprietary("1010" + "01" * 20),
    ],
    ids=lambda event: type(event).__name__,
)
def test_a_record_keeps_the_bits_that_it_carries(event):
    data = encode_record(HEADER, event)
    assert decode_record(data).event == event
    decoding = inspect_record(data)
    assert assemble_record(decoding.fields, decoding.padding) == data


def test_what_a_record_carries_is_decoded_too():
    data = encode_record(
        HEADER, events.RadioMessage(events.Way.FROM_RBC, RBC, to_train(16, (9, 4)))
    )
    assert inspect_record(data)["NID_EM"] == 9
    noise = inspect_record(encode_record(HEADER, events.BaliseTelegram(b"\xa0\x00")))
    assert noise.entries[-1].name == "DATA" and len(noise.problems) == 1


def test_the_short_cuts_give_what_the_layouts_give():
    random = Random(1)
    for size in (0, 9, 27, 104, 500):
        data = random.randbytes(size)
        assert writer.telegram_content(data) == writer.content_of(events.BaliseTelegram(data))
        message = events.RadioMessage(events.Way.TO_RBC, RBC, data)
        assert writer.radio_content(10, RBC, data) == writer.content_of(message)
    for _ in range(300):
        speeds = [random.choice((None, 0.0, -1.0, 200.0, random.uniform(0, 99))) for _ in range(4)]
        distance_m = random.choice((None, 0.0, 32766.6, math.inf, random.uniform(0, 9000)))
        figures = (random.randrange(4), random.randrange(5), *speeds[:3], distance_m, speeds[3])
        event = events.SpeedMonitoring(*figures)
        content = writer.monitoring_content(writer.monitoring_figures(*figures, 0))
        assert content == writer.content_of(event)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"speed_ms": 0.0}, {"V_TRAIN": 1023}),
        ({"speed_ms": 0.01}, {"V_TRAIN": 0}),
        ({"time_ms": None}, {"YEAR": 127, "MONTH": 15, "DAY": 0, "HOUR": 31, "TTS": 31}),
        ({"driver_id": ""}, {"DRIVER_ID": int.from_bytes(b"?" * 16)}),
        ({"distance_m": 3276.7}, {"Q_SCALE": 1, "D_LRBG": 3277, "L_DOUBTOVER": 19}),
        ({"distance_m": 40_000.0}, {"Q_SCALE": 2, "D_LRBG": 4000, "L_DOUBTUNDER": 1}),
        ({"distance_m": 400_000.0}, {"D_LRBG": 32767}),
        ({"lrbg": None, "distance_m": math.inf}, {"NID_LRBG": 0xFFFFFF, "D_LRBG": 32767}),
    ],
)
def test_special_values_and_scales_of_the_header(changes, expected):
    """4.2.3"""
    decoding = inspect_record(encode_record(replace(HEADER, **changes), events.General()))
    assert {name: decoding[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("changes", "event", "variable"),
    [
        ({"mode": Mode.NP}, events.General(), "M_MODE"),
        ({"engine": 1 << 24}, events.General(), "NID_ENGINE"),
        ({"time_ms": -1}, events.General(), "YEAR"),
        ({}, events.NationalSystemSelected(256), "NID_NTC"),
        ({}, events.Proprietary("0" * 16_100), "L_MESSAGE"),
    ],
    ids=range(5),
)
def test_what_does_not_fit_is_refused(changes, event, variable):
    with pytest.raises(EncodeError, match=variable):
        encode_record(replace(HEADER, **changes), event)


def test_a_file_is_its_records_and_an_error_counts_bits_from_its_start():
    records = [by_hand(1), by_hand(4, (1, 1)), by_hand(15, (3, 2))]
    file = b"".join(records)
    assert list(split_records(file)) == records
    decoding = inspect_records(file)
    assert [(each.bit, each.variable) for each in decoding.problems] == [(932, "M_COLD_MVT")]
    assert assemble_records(decoding.fields) == file
    with pytest.raises(DecodeError, match="bit 632, L_MESSAGE: it says 39 bytes, but only 38"):
        inspect_records(file[:-1])
    [unknown] = inspect_records(by_hand(1) + by_hand(99)).problems
    assert str(unknown).startswith("bit 312, NID_MESSAGE: message 99 is unknown")


@pytest.mark.parametrize(("setting", "code"), [("FREIGHT_P", 1), ("FREIGHT_G", 2)])
def test_the_brake_position_of_a_freight_train(setting, code):
    """SUBSET-027 3.3.0, 4.2.4.2"""
    capture = events.LambdaCapture(70, ((0, 12.0),))
    event = events.TrainDataEntered(TRAIN.packet(()), events.BrakeSetting[setting], capture)
    assert inspect_record(encode_record(HEADER, event))["M_BRAKE_POSITION"] == code


def test_track_conditions_and_the_set_speed_of_3_3_0():
    """4.2.4.45, 4.2.4.46"""

    def conditions(scale):
        platform = (9, 4), (0x10000 - 20, 16), (6, 4), (1, 2), (0x8000, 16)
        return by_hand(45, (scale, 2), (2, 5), *platform, (2, 4), (700, 15), (40, 16))

    def event(unit_m):
        kinds, platform = events.ConditionOutput, (730, PlatformSide.RIGHT)
        return events.TrackConditionsGiven(
            (
                events.ConditionAhead(kinds.PLATFORM, None, -20 * unit_m, platform=platform),
                events.ConditionAhead(kinds.AIR_TIGHTNESS, 40 * unit_m, 700 * unit_m),
            )
        )

    assert encode_record(HEADER, event(1), SRS_3_6_0) == conditions(1)
    assert decode_record(conditions(2)).event == event(10)
    assert decode_record(by_hand(46, (90, 10))).event == events.SetSpeed(90 * KMH)


@pytest.mark.parametrize("number", [2, 20, 24, 45, 46, 47, 48, 49])
def test_a_record_of_3_3_0_keeps_its_variables_and_its_bits(number):
    random = Random(number)
    for _ in range(4):
        fields, data = drawn(random, RECORDS_OF[SRS_3_6_0].read, NID_MESSAGE=[number])
        decoding = inspect_record(data, baseline=SRS_3_6_0)
        assert (decoding.fields[2:], decoding.problems) == (fields[2:], ())
        assert assemble_record(fields) == data
        assert decode_record(data, SRS_3_6_0).number == number
