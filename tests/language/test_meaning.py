"""What bits packed by hand mean, and which bits a meaning is sent as."""

import math

import pytest

from etcsim.language import (
    Direction,
    GroupId,
    Level,
    Mode,
    Telegram,
    Validity,
    Version,
    decode_telegram,
    decode_track_message,
    decode_train_message,
    encode_message,
    encode_telegram,
    inspect_message,
    inspect_packet,
    inspect_telegram,
)
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.units import KMH
from tests.language.bits import message, pack, packet, telegram, to_train

GROUP = GroupId(3, 100)
V1 = Version(1, 0)


def meanings(decoding):
    return {entry.name: entry.meaning for entry in decoding.entries}


def only_packet(*packets, version=32):
    [found] = decode_telegram(telegram(*packets, version=version)).packets
    return found


def sent(*packets, names):
    fields = inspect_telegram(encode_telegram(Telegram(GROUP, packets))).fields
    return [raw for name, raw in fields if name in names]


def test_a_level_1_authority_with_every_option():
    """7.4.2.3: lengths add up, and the other distances count from a section's start or the end."""
    bits = packet(
        12,
        *((2, 2), (28, 7), (8, 7), (60, 10), (1, 5)),
        *((100, 15), (1, 1), (30, 10), (20, 15)),
        *((50, 15), (0, 1)),
        *((1, 1), (90, 10), (10, 15)),
        *((1, 1), (5, 15), (127, 7)),
        *((1, 1), (30, 15), (1023, 10), (20, 15), (5, 7)),
        direction=0,
    )
    assert only_packet(bits) == p.LevelOneAuthority(
        (p.Section(1000, p.SectionTimer(30_000, 200)), p.Section(1500)),
        p.DangerPoint(1550, p.ReleaseSpeed.NATIONAL),
        p.Overlap(1700, 1200, None, 25 * KMH),
        p.EndTimer(90_000, 1400),
        target_speed_ms=40 * KMH,
        target_timeout_ms=60_000,
        signal_speed_ms=140 * KMH,
        validity=Validity.REVERSE,
    )


@pytest.mark.parametrize(("scale", "words"), [(0, "123.4 m"), (1, "1234 m"), (2, "12340 m")])
def test_distances_follow_q_scale(scale, words):
    """7.5.1.129"""
    bits = packet(16, (scale, 2), (1234, 15))
    assert meanings(inspect_packet(pack(*bits)))["L_SECTION"] == words
    assert only_packet(bits).section_end_m == float(words[:-2])


def test_a_shift_is_in_twos_complement():
    """7.3.2.7, 8.7.6"""
    data = to_train(15, (9, 4), (1, 2), (65536 - 40, 16), (1, 2), (700, 15))
    assert meanings(inspect_message(data))["D_REF"] == "-40 m"
    stop = decode_track_message(data)
    assert (stop.identity, stop.shift_m, stop.at_m, stop.time_ms) == (9, -40, 700, 12_000)


def test_text_is_latin_1():
    """7.5.1.174"""
    events = [(1, 2), (0, 2), (0, 1), (32767, 15), (15, 4), (5, 3)]
    events += [(32767, 15), (1023, 10), (15, 4), (5, 3), (0, 2)]
    text = only_packet(packet(72, *events, (3, 8), (0x5A, 8), (0xFC, 8), (0xDF, 8)))
    assert text.text == "Züß"
    assert sent(text, names={"L_TEXT", "X_TEXT"}) == [3, 0x5A, 0xFC, 0xDF]


def test_numbers_are_decimal_digits_filled_with_f():
    """7.5.1.95"""
    order = only_packet(packet(42, (1, 1), (3, 10), (9, 14), (0x0031205550FFFFFF, 64), (0, 1)))
    assert order.radio_number == "0031205550"
    assert sent(order, names={"NID_RADIO"}) == [0x0031205550FFFFFF]


def test_linking_names_a_country_only_when_it_changes():
    """7.5.1.121"""
    groups = (GroupId(3, 1), GroupId(4, 2), GroupId(4, 3), GroupId(3, 4))
    linking = p.Linking(tuple(p.Link(group, 500 * group.number) for group in groups))
    assert sent(linking, names={"Q_NEWCOUNTRY"}) == [0, 1, 0, 1]
    assert sent(linking, names={"D_LINK"}) == [5000] * 4


def test_rounding_never_grants_more():
    """3.6.3.2: a long authority needs a coarser scale, and a lower speed begins earlier."""
    authority = p.LevelOneAuthority((p.Section(5000.9),), signal_speed_ms=143 * KMH)
    assert sent(authority, names={"Q_SCALE", "V_MAIN", "L_ENDSECTION"}) == [1, 28, 5000]
    steps = (p.LineSpeed(0, 40), p.LineSpeed(4000.5, 20), p.LineSpeed(5000.5, 40))
    assert sent(p.SpeedProfile(steps, math.inf), names={"D_STATIC"}) == [0, 4000, 1001]
    slope = p.GradientProfile((p.Gradient(0, -8.5), p.Gradient(100, 8.5)), math.inf)
    assert sent(slope, names={"Q_GDIR", "G_A"}) == [0, 9, 1, 8]


def test_a_position_report():
    """7.4.3.1, 8.6.4"""
    report = [(0, 8), (129, 13), (0, 2), (3, 10), (100, 14), (8123, 15), (1, 2), (0, 2)]
    report += [(182, 15), (50, 15), (1, 2), (219, 15), (32, 7), (1, 2), (1, 4), (4, 3)]
    data = message(136, (77, 24), *report)
    position = p.PositionReport(
        *(Mode.OS, Level.THREE, GROUP, 812.3, Direction.NOMINAL, Direction.REVERSE, 18.2, 5.0),
        *(160 * KMH, Direction.NOMINAL, p.Integrity.CONFIRMED_BY_DEVICE, 219),
    )
    expected = m.TrainPositionReport(time_ms=12_000, engine=77, position=position)
    assert decode_train_message(data) == expected
    assert encode_message(expected) == data


def test_a_loop_message_has_a_header_of_its_own():
    """8.4.3.1"""
    data = pack((1, 1), (32, 7), (1, 1), (3, 10), (44, 14), (255, 8))
    assert inspect_telegram(data).fields[3:] == [
        ("NID_C", 3),
        ("NID_LOOP", 44),
        ("NID_PACKET", 255),
    ]


def test_version_1_is_recognised_where_version_2_does_not_fit():
    """6.5.1.6.7"""
    data = to_train(15, (9, 4), (1, 2), (1, 2), (700, 15))
    assert (inspect_message(data).major_version, inspect_message(data)["D_EMERGENCYSTOP"]) == (
        1,
        700,
    )
    assert decode_track_message(data, V1).shift_m == 0
    assert inspect_message(to_train(16, (9, 4))).major_version == 2


def test_version_1_train_categories_are_translated():
    """6.6.3.2.3 [3]"""
    categories = [(2, 5), (0, 4), (30, 7), (10, 4), (16, 7)]
    profile = only_packet(
        packet(27, (1, 2), (0, 15), (20, 7), (1, 1), *categories, (0, 5)), version=16
    )
    assert profile.steps[0].categories == (
        p.CategorySpeed(p.CategoryKind.CANT_DEFICIENCY, 275, 150 * KMH),
        p.CategorySpeed(p.CategoryKind.REPLACING, p.TrainCategory.FREIGHT_G, 80 * KMH),
    )


@pytest.mark.parametrize(
    ("half_tonnes", "category"),
    [(32, "A"), (33, "HS17"), (36, "B1"), (37, "C2"), (45, "D2"), (46, "E4"), (126, "E4")],
)
def test_version_1_axle_loads_are_translated(half_tonnes, category):
    """6.6.3.2.3 [5]"""
    area = [(0, 15), (90, 15), (0, 1), (1, 5), (half_tonnes, 7), (8, 7), (0, 5)]
    profile = only_packet(packet(51, (1, 2), (0, 1), *area), version=16)
    assert profile.areas[0].speeds[0].category.name == category


def test_a_packet_of_version_1_1_takes_the_place_of_the_older_one():
    """6.6.3.2.3 [8], [9], [13], [17]"""
    area = [(1, 2), (0, 1), (10, 15), (90, 15), (2, 4), (0, 5)]
    assert only_packet(packet(68, *area), version=16).areas[0].kind is p.ConditionKind.NON_STOPPING
    both = only_packet(packet(68, *area), packet(206, *area), version=17)
    assert both.areas[0].kind is p.ConditionKind.SOUND_HORN
    dutch = only_packet(packet(39, (1, 2), (10, 15), (6, 8)), version=16)
    assert (int(dutch.system.voltage), dutch.system.variant) == (4, 1)
    assert not decode_telegram(telegram(packet(39, (1, 2), (10, 15), (4, 8)), version=16)).packets


def test_what_a_train_tells_a_version_1_rbc():
    """6.6.3.4.5 [1], [3], [4]"""
    header = {"time_ms": 0, "engine": 1, "position": p.PositionReport(Mode.PS, Level.TWO)}
    train = p.TrainData(200, 160 * KMH, 150, axle_load=p.AxleLoad.D4, running_number="4711")
    told = inspect_message(encode_message(m.ValidatedTrainData(train, **header), V1), V1)
    names = ("M_MODE", "NID_OPERATIONAL", "NC_TRAIN", "M_LOADINGGAUGE", "M_AXLELOAD")
    assert [told[name] for name in names] == [3, 0x4711FFFF, 0b000_1000_0001_0000, 0, 45]
    request = m.AuthorityRequest(m.RequestReason.TRACK_DESCRIPTION_DELETED, **header)
    assert inspect_message(encode_message(request, V1))["Q_TRACKDEL"] == 1
