"""Balise group messages and their consistency (SUBSET-026 3.16.2.4, 3.16.2.5, 3.15.9, 3.17.3)."""

import pytest

from etcsim.language import packets as p
from etcsim.language.codec import encode_telegram
from etcsim.language.packets import OnboardError
from etcsim.language.states import GroupId, Level, Mode, Reaction, Validity, Version
from etcsim.language.telegram import FITS_NO_MESSAGE, Duplicate, Telegram
from etcsim.ports import Button, EnterBaliseCover
from tests.onboard.kernel.moves import (
    BOTH,
    brakes,
    end_m,
    errors,
    rejections,
    restriction,
    speeds_ahead,
    tell,
    texts,
)

GROUP = GroupId(1, 50)
DAY_MS = 86_400_000


def text(words, validity=Validity.NOMINAL):
    return p.PlainText(words, validity=validity)


def telegram(position, *packets, **header):
    return Telegram(GROUP, packets, position, 2, **header)


def spoilt(good, first_bit, bits, value):
    data = encode_telegram(good)
    shift = len(data) * 8 - first_bit - bits
    return (int.from_bytes(data) & ~((1 << bits) - 1 << shift) | value << shift).to_bytes(len(data))


def run_over(bench, *telegrams):
    """They lie 3 m apart from 40 m on. False is a balise that is missing."""
    for index, each in enumerate(telegrams):
        if each is not False:
            bench.lay_balise(40 + 3 * index, each)
    bench.drive(80, 25)


def faulty(fault, linked=True):
    first, second = telegram(0, text("heard", BOTH), linked=linked), telegram(1, linked=linked)
    with_packet = telegram(1, p.DefaultGradient(0), linked=linked)
    return {
        "first missed": (False, telegram(1, text("heard", BOTH), linked=linked)),
        "second missed": (first, False),
        "unreadable": (first, None),
        "spare direction": (first, spoilt(with_packet, 58, 2, 3)),
        "unknown packet": (first, spoilt(with_packet, 50, 8, 100)),
        "wrong packet length": (first, spoilt(with_packet, 60, 13, 40)),
        "cut short": (first, encode_telegram(with_packet)[:9]),
        "counters differ": (
            telegram(0, text("heard", BOTH), linked=linked, counter=1),
            telegram(1, linked=linked, counter=2),
        ),
        "fits no message": (first, telegram(1, linked=linked, counter=FITS_NO_MESSAGE)),
        "sound": (first, second),
    }[fault]


FAULTS = [
    "first missed",
    "second missed",
    "unreadable",
    "spare direction",
    "unknown packet",
    "wrong packet length",
    "cut short",
    "counters differ",
    "fits no message",
]


def test_a_sound_group_is_used_and_becomes_the_lrbg(bench):
    bench.start(Level.TWO, Mode.FS)
    run_over(bench, *faulty("sound"))
    assert "heard" in texts(bench) and not brakes(bench)
    assert bench.rbc.position.lrbg == GROUP


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize(
    ("linked", "error"),
    [(True, OnboardError.LINKED_GROUP_MESSAGE), (False, OnboardError.UNLINKED_GROUP_MESSAGE)],
)
def test_an_inconsistent_group_stops_the_train_and_ends_its_authority(bench, fault, linked, error):
    """SUBSET-026 3.16.2.4.4, 3.16.2.5, 3.14.1.6, 3.16.4, A.3.3.4 a)"""
    bench.start(Level.TWO, Mode.FS)
    run_over(bench, *faulty(fault, linked))
    assert bench.tiu.service_brake and end_m(bench) == 5000
    assert "Balise read error" in texts(bench) and "heard" not in texts(bench)
    assert errors(bench.rbc) == [error]
    bench.stop()
    assert not brakes(bench) and end_m(bench) == 80
    assert bench.dmi.supervision.release_speed_ms is None
    assert bench.rbc.position.lrbg == GroupId(1, 1)


@pytest.mark.parametrize("fault", ["second missed", "spare direction", "counters differ"])
@pytest.mark.parametrize("reaction", Reaction)
def test_an_inconsistent_group_that_linking_announced_gets_its_reaction(bench, fault, reaction):
    """SUBSET-026 3.16.2.4.1"""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, p.Linking((p.Link(GROUP, 40, reaction=reaction),)))
    run_over(bench, *faulty(fault))
    assert "heard" not in texts(bench)
    assert errors(bench.rbc) == [OnboardError.LINKED_GROUP_MESSAGE]
    assert (bench.dmi.mode is Mode.TR) == (reaction is Reaction.TRIP)
    assert bench.tiu.service_brake == (reaction is Reaction.SERVICE_BRAKE)


@pytest.mark.parametrize("bits", [None, b"", b"\x00" * 104, b"\xa0"])
def test_a_group_of_which_nothing_can_be_read_counts_as_unlinked(bench, bits):
    """SUBSET-026 3.16.2.2.1"""
    bench.start(Level.TWO, Mode.FS)
    run_over(bench, bits)
    assert bench.tiu.service_brake
    assert errors(bench.rbc) == [OnboardError.UNLINKED_GROUP_MESSAGE]


@pytest.mark.parametrize("mode", [Mode.SL, Mode.NL, Mode.PS])
def test_a_slave_engine_is_not_braked_for_a_faulty_group(bench, mode):
    """SUBSET-026 4.4.6.1.12, 4.4.15.1.10, 4.4.20.1.15"""
    bench.start(Level.ONE, mode)
    run_over(bench, *faulty("unreadable"))
    assert rejections(bench) == ["3.16.2.4.4"] and not brakes(bench)


@pytest.mark.parametrize(("second", "braked"), [(False, False), (None, False), ("bad", True)])
def test_packet_145_excuses_a_missed_balise_but_not_an_invalid_one(bench, second, braked):
    """SUBSET-026 3.16.2.4.4.1 b)"""
    bench.start(Level.ONE, Mode.FS)
    first = telegram(0, p.InhibitConsistencyReaction(validity=BOTH), text("heard", BOTH))
    run_over(bench, first, faulty("spare direction")[1] if second else second)
    assert bench.tiu.service_brake == braked and "heard" not in texts(bench)


def pair(first, second):
    return (
        first and telegram(0, *first, duplicate=Duplicate.OF_NEXT),
        second and telegram(1, *second, duplicate=Duplicate.OF_PREVIOUS),
    )


@pytest.mark.parametrize(("validity", "used"), [(BOTH, True), (Validity.NOMINAL, False)])
def test_a_duplicate_stands_in_unless_the_direction_is_lost_with_its_twin(bench, validity, used):
    """SUBSET-026 3.16.2.4.4.1 a), 3.4.2.4.1"""
    bench.start(Level.ONE, Mode.FS)
    run_over(bench, *pair(False, [text("heard", validity)]))
    assert ("heard" in texts(bench)) == used and bench.tiu.service_brake != used


def test_with_linking_a_duplicate_stands_in_as_the_location_reference(bench):
    """SUBSET-026 3.16.2.4.2, 3.16.2.3.3, 3.16.2.3.4"""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, p.Linking((p.Link(GROUP, 40, accuracy_m=4),)))
    run_over(bench, *pair(None, [text("heard")]))
    bench.stop()
    assert "heard" in texts(bench) and not errors(bench.rbc)
    assert (bench.rbc.position.lrbg, bench.rbc.position.distance_m) == (GROUP, 37)


@pytest.mark.parametrize(
    ("first", "second", "shown"),
    [
        ([text("one")], [text("two")], ["two"]),
        ([text("one")], [p.DefaultInformation(), text("two")], ["Trackside malfunction", "one"]),
        ([p.DefaultInformation(), text("one")], [text("two")], ["Trackside malfunction", "two"]),
    ],
)
def test_of_two_duplicates_the_later_counts_unless_it_is_a_default(bench, first, second, shown):
    """SUBSET-026 3.16.2.4.8.1, 3.16.2.4.8.2, 3.16.2.4.9"""
    bench.start(Level.ONE, Mode.SR)
    run_over(bench, *pair(first, second))
    assert texts(bench) == shown


@pytest.mark.parametrize(
    ("group", "shown"),
    [
        ({}, ["nominal", "both"]),
        ({"reverse": True}, ["reverse", "both"]),
        ({"size": 1}, ["both"]),
    ],
)
def test_only_what_holds_for_the_train_s_direction_is_used(bench, group, shown):
    """SUBSET-026 3.6.3.1.3, 3.6.3.1.4"""
    bench.start(Level.ONE, Mode.SR)
    packets = text("nominal"), text("reverse", Validity.REVERSE), text("both", BOTH)
    bench.lay_group(40, *packets, **group)
    bench.drive(60, 25)
    assert texts(bench) == shown


@pytest.mark.parametrize(("validity", "mode"), [(Validity.REVERSE, "TR"), (Validity.NOMINAL, "SH")])
def test_in_shunting_the_direction_of_crossing_counts(bench, validity, mode):
    """SUBSET-026 3.6.3.1.3"""
    bench.start(Level.ONE, Mode.SH)
    bench.lay_group(10, p.DangerForShunting(validity=validity))
    bench.drive(8, 10)
    assert bench.dmi.mode is Mode[mode]


def test_balises_are_ignored_while_the_train_rolls_back(bench):
    """SUBSET-026 3.14.3.6"""
    bench.start(Level.ONE, Mode.SR)
    bench.lay_group(10, p.StopIfInStaffResponsible(validity=BOTH))
    bench.drive(8, 10)
    assert bench.dmi.mode is Mode.SR


@pytest.mark.parametrize(
    ("level", "mode", "version"),
    [(Level.ONE, Mode.FS, Version(0, 1)), (Level.ZERO, Mode.UN, Version(3, 0))],
)
def test_a_version_that_the_unit_cannot_read_may_be_ignored(bench, level, mode, version):
    """SUBSET-026 3.17.3.5 a), e)"""
    bench.start(level, mode)
    number = version.major << 4 | version.minor
    run_over(bench, *(spoilt(each, 1, 7, number) for each in faulty("sound")))
    assert bench.dmi.mode is mode and not brakes(bench) and "heard" not in texts(bench)


def test_an_unknown_packet_of_a_later_minor_version_is_skipped(bench):
    """SUBSET-026 3.17.3.11 a)"""
    bench.start(Level.ONE, Mode.SR)
    newer = telegram(0, p.DefaultGradient(0), text("heard"), version=Version(2, 1))
    run_over(bench, spoilt(newer, 50, 8, 100), telegram(1, version=Version(2, 1)))
    assert texts(bench) == ["heard"] and not brakes(bench)


def is_covered(bench, marker=5, country=1):
    """A covered group goes unnoticed, though one of its balises is missing (3.15.9.3 b)."""
    before = len(rejections(bench))
    hidden = Telegram(GroupId(country, 60), (p.CoverMarker(marker),), 0, 2)
    bench.lay_balise(bench.front_m, hidden)
    bench.drive(bench.front_m + 25, 25)
    bench.stop()
    return len(rejections(bench)) == before


def test_a_cover_hides_the_telegrams_with_its_marker_until_it_is_removed(bench):
    """SUBSET-026 3.15.9.3, 3.15.9.5 a)"""
    bench.start(Level.ONE, Mode.SR, packets=(p.CoverOrder(5, 1, DAY_MS),))
    assert is_covered(bench)
    assert not is_covered(bench, marker=6) and not is_covered(bench, country=2)
    bench.pass_group(p.CoverOrder(5, 1, None))
    assert not is_covered(bench)


def test_a_cover_lapses_with_its_period(bench):
    """SUBSET-026 3.15.9.5 b)"""
    bench.start(Level.ONE, Mode.SR, packets=(p.CoverOrder(5, 1, DAY_MS),))
    bench.step(DAY_MS - 60_000)
    assert is_covered(bench)
    bench.step(60_000)
    assert not is_covered(bench)


def test_a_cover_lapses_in_another_country(bench):
    """SUBSET-026 3.15.9.5 d)"""
    bench.start(Level.ONE, Mode.SR, packets=(p.CoverOrder(5, 1, DAY_MS),))
    bench.pass_group(group=GroupId(2, 1))
    assert not is_covered(bench)


def test_the_driver_s_cover_outlasts_a_loss_of_power(bench):
    """SUBSET-026 3.15.9.2, 3.15.9.5"""
    bench.start_of_mission(Level.ONE)
    bench.act(EnterBaliseCover(1, 5, days=2))
    bench.switch(powered=False)
    bench.start_of_mission(Level.ONE)
    bench.act(Button.START, Button.ACKNOWLEDGE)
    assert is_covered(bench)


@pytest.mark.parametrize("odd", [{"group_size": 3}, {"linked": False}])
def test_a_group_whose_balises_disagree_on_its_header_is_inconsistent(bench, odd):
    bench.start(Level.ONE, Mode.FS)
    for position in range(4):
        header = {"group_size": 4} | (odd if position == 2 else {})
        packets = () if position else (restriction(1, 0, 500, 40),)
        bench.lay_balise(50 + 3 * position, Telegram(GroupId(1, 9), packets, position, **header))
    bench.drive(90, 36)
    assert bench.tiu.service_brake and speeds_ahead(bench) == [160]
