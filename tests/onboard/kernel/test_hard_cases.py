"""Faults that users of other on-board models have met."""

from dataclasses import replace

import pytest

from etcsim.braking.supervision import Monitoring
from etcsim.conformance import Bench
from etcsim.conformance.laboratory.starts import TRAIN
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.codec import encode_message
from etcsim.language.states import GroupId, Level, Mode, Reaction, Validity
from etcsim.ports import (
    Acknowledgement,
    Button,
    Cab,
    Configuration,
    EnterDriverId,
    EnterRunningNumber,
    EnterTrainData,
    HappeningKind,
    Prompt,
)
from etcsim.units import KMH
from tests.onboard.kernel.moves import (
    authorise,
    authority,
    clauses,
    end_m,
    errors,
    gradients,
    kmh,
    permitted_kmh,
    rejections,
    restriction,
    speeds,
    speeds_ahead,
    tell,
    texts,
    train,
    where,
)


@pytest.mark.parametrize("every_s", [1, 6, 30])
def test_the_authority_is_extended_in_time_however_seldom_the_train_reports(bench, every_s):
    """SUBSET-026 3.8.2.3 a): this RBC answers requests only, and takes 2 s over it."""
    bench.start(Level.TWO, Mode.FS, authority_m=4000)
    asking = p.AuthorityRequestParameters(before_indication_ms=5000, repeat_ms=10_000)
    tell(bench, asking, p.PositionReportParameters(every_ms=every_s * 1000))
    bench.cycle_ms = 500

    def at_line_speed():
        return bench.dmi.supervision.monitoring is Monitoring.CEILING

    for next_end_m in (5000, 6000, 7000):
        bench.rbc.received.clear()
        where(bench, lambda: bench.rbc.heard(m.AuthorityRequest) or not at_line_speed(), 9000, 160)
        bench.wait(2)
        assert at_line_speed()
        authorise(bench, next_end_m)
        bench.wait(10)


@pytest.mark.parametrize(("moved_m", "mode"), [(0, Mode.FS), (300, Mode.TR), (-300, Mode.TR)])
def test_a_group_that_is_not_where_linking_says_gets_the_reaction(bench, moved_m, mode):
    """SUBSET-026 3.16.2.3.1"""
    bench.start(Level.TWO, Mode.FS)
    groups = {1000: bench.lay_group(1000), 2500: bench.lay_group(2500 + moved_m)}
    links = (p.Link(group, at_m, reaction=Reaction.TRIP) for at_m, group in groups.items())
    tell(bench, p.Linking(tuple(links)))
    bench.cycle_ms = 1000
    bench.drive(2900, 100)
    assert bench.dmi.mode is mode


def test_an_authority_beyond_its_gradients_is_refused_with_the_reason(bench):
    """SUBSET-026 3.7.2.3"""
    bench.start(Level.TWO, Mode.SR)
    authorise(bench, 3000, gradients((0, 0), end_m=2000))
    assert bench.dmi.mode is Mode.SR and rejections(bench) == ["3.7.2.3"]
    assert bench.unit.happenings[-1].cause == "the gradients end 1000.0 m short of it"


@pytest.mark.parametrize(("groups_since", "accepted"), [(2, True), (7, True), (8, False)])
def test_a_late_answer_may_refer_to_any_of_the_last_eight_groups(bench, groups_since, accepted):
    """SUBSET-026 3.6.2.2.2 c)"""
    bench.start(Level.TWO, Mode.SR)
    for index in range(groups_since):
        bench.lay_group(30 + 10 * index, reverse=index % 2 == 1)
    bench.drive(120, 36)
    authorise(bench, 2000, speeds((0, 100), (700, 60)), lrbg=GroupId(1, 1))
    assert (bench.dmi.mode is Mode.FS) == accepted
    if accepted:
        assert (end_m(bench), speeds_ahead(bench)) == (2000, [100, (700, 60)])


def test_a_slow_trip_holds_the_emergency_brake_and_asks_only_at_standstill(bench):
    """SUBSET-026 4.4.13.1"""
    bench.start(Level.TWO, Mode.FS)
    bench.drive(50, 30)
    bench.send(m.UnconditionalEmergencyStop, 1)
    for speed in (30, 10, 0.5):
        bench.act(Button.ACKNOWLEDGE)
        assert not bench.drive(
            bench.front_m + 1, speed, until=lambda: not bench.tiu.emergency_brake
        )
        assert (bench.dmi.mode, bench.dmi.acknowledgement) == (Mode.TR, None)
    bench.stop()
    assert bench.tiu.emergency_brake and bench.dmi.acknowledgement is Acknowledgement.TRIP


def test_an_end_just_behind_a_mild_limit_is_the_target_from_the_first(bench):
    """SUBSET-026 3.13.10.4.2"""
    bench.start(Level.TWO, Mode.FS, authority_m=4100, packets=(speeds((0, 160), (4000, 140)),))
    bench.drive(4000, 160, until=lambda: bench.dmi.supervision.target_speed_ms is not None)
    shown = bench.dmi.supervision
    assert shown.target_speed_ms == 0
    assert shown.target_distance_m == pytest.approx(4100 - bench.front_m - 13)


def test_a_spike_in_the_speed_profile_is_never_permitted(bench):
    profile = speeds((0, 30), (100, 300), (101, 100))
    bench.start(Level.TWO, Mode.FS, packets=(profile,))
    seen = set()
    bench.drive(130, 3.6, until=lambda: seen.add(permitted_kmh(bench)))
    assert seen == {30, 100}


def test_the_gradient_between_the_end_and_the_supervised_location_is_used(bench):
    """SUBSET-026 3.7.2.3.1, 3.13.4.2"""
    bench.start(Level.TWO, Mode.SR)
    given = authority(1000, danger_point=p.DangerPoint(1200))
    authorise(bench, given, gradients((0, 0), end_m=1000))
    assert bench.dmi.mode is Mode.SR
    shown = []
    for permille in (0, -30):
        authorise(bench, given, gradients((0, 0), (1000, permille), end_m=1200))
        shown.append(kmh(bench.dmi.supervision.release_speed_ms))
    assert 0 < shown[1] < shown[0]


def test_two_groups_within_one_long_cycle_are_each_read_and_located(bench):
    """At 300 km/h, a cycle of 1 s covers both groups."""
    bench.start(Level.TWO, Mode.FS)
    first = bench.lay_group(50, p.PlainText("first"), restriction(1, 950, 960, 80))
    second = bench.lay_group(80, p.PlainText("second"), restriction(2, 1920, 1930, 60), size=1)
    tell(bench, p.Linking((p.Link(first, 50), p.Link(second, 80))))
    bench.cycle_ms = 1000
    bench.drive(20 + 300 * KMH, 300)
    assert texts(bench)[-2:] == ["first", "second"] and not errors(bench.rbc)
    assert speeds_ahead(bench) == [160, (1000, 80), (1010, 160), (2000, 60), (2010, 160)]
    assert (bench.rbc.position.lrbg, bench.rbc.position.distance_m) == (second, 23.3)


@pytest.mark.parametrize("invalid", ["the wrong time stamp", "cut short"])
def test_train_data_stays_pending_until_a_valid_acknowledgement(bench, invalid):
    """SUBSET-026 3.18.3.4.1, 4.8.3 [3]"""
    bench.start(Level.TWO, Mode.SB)
    bench.rbc.ignores.add(m.ValidatedTrainData)
    bench.act(EnterTrainData(TRAIN))
    sent_ms = bench.rbc.heard(m.ValidatedTrainData)[-1].time_ms
    if invalid == "cut short":
        answer = m.TrainDataAcknowledgement(sent_ms, **bench.rbc.header())
        bench.rbc.send_bits(encode_message(answer)[:-1])
    else:
        bench.send(m.TrainDataAcknowledgement, sent_ms - 10)
    authorise(bench, 1000)
    assert (bench.dmi.mode, bench.dmi.prompt) == (Mode.SB, Prompt.WAITING)
    bench.send(m.TrainDataAcknowledgement, sent_ms)
    assert bench.dmi.prompt is Prompt.START


def test_a_limit_of_authority_times_out_once_counting_from_its_time_stamp(bench):
    """SUBSET-026 3.8.4.3"""
    bench.start(Level.TWO, Mode.FS)
    bench.wait(4)
    stamp_ms = bench.now_ms // 10 * 10 - 3000
    given = authority(3000, target_speed_ms=80 * KMH, target_timeout_ms=20_000)
    authorise(bench, given, time_ms=stamp_ms)
    assert bench.wait(30, until=lambda: bench.dmi.planning.end_speed_ms == 0)
    assert 20_000 < bench.now_ms - stamp_ms <= 20_100 and end_m(bench) == 3000
    bench.wait(30)
    assert clauses(bench, HappeningKind.AUTHORITY) == ["3.8.4.3.2"]


def change_ends(authority_m, permille_under_the_train):
    """A 400 m train covers 20 m to -380 m. There is a limit of 40 km/h from -200 m to -300 m."""
    bench = Bench(Configuration(antenna_to_cab_b_m=397))
    bench.start(Level.TWO, Mode.FS, train=train(400), packets=(speeds((0, 20)), gradients((0, 30))))
    bench.switch(cab=Cab.B)
    bench.act(EnterDriverId("2"), EnterTrainData(train(400)), EnterRunningNumber(2), Button.START)
    line = speeds((0, 160), (200, 40), (300, 160), length_delay=True)
    slope = gradients((0, permille_under_the_train), (370, 0))
    given = authority(authority_m), line, slope
    authorise(bench, *(replace(packet, validity=Validity.REVERSE) for packet in given))
    return bench


def test_a_train_that_changes_ends_keeps_to_the_limit_that_is_now_under_it():
    """SUBSET-026 5.12.2.5, 3.11.3.1.3: cab A is now the rear."""
    bench = change_ends(5000, 0)
    assert permitted_kmh(bench) == 40
    assert where(bench, lambda: permitted_kmh(bench) > 40, -1000) == -(300 + 13)


def test_a_train_that_changes_ends_brakes_for_the_gradient_that_is_now_under_it():
    """SUBSET-026 3.13.4.2"""
    assert permitted_kmh(change_ends(500, -30)) < permitted_kmh(change_ends(500, 0)) - 3
