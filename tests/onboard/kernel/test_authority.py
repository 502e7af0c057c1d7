"""Authorities: acceptance, timers, infill, shortening and requests (SUBSET-026 3.7, 3.8)."""

from itertools import pairwise

import pytest

from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.messages import RequestReason
from etcsim.language.national import NationalValues
from etcsim.language.packets import ReleaseSpeed
from etcsim.language.states import GroupId, Level, Mode
from etcsim.ports import Button
from etcsim.units import KMH
from tests.onboard.kernel.moves import (
    authorise,
    authority,
    end_m,
    errors,
    gradients,
    idle,
    kmh,
    rejections,
    signal,
    speeds,
    speeds_ahead,
    tell,
    texts,
    where,
)

SIGNAL_GROUP = GroupId(1, 70)


def requests(bench):
    return bench.rbc.heard(m.AuthorityRequest)


def release_kmh(bench):
    return kmh(bench.dmi.supervision.release_speed_ms)


@pytest.fixture
def running(bench):
    bench.start(Level.TWO, Mode.FS)
    bench.rbc.received.clear()
    return bench


@pytest.mark.parametrize(
    ("description", "accepted"),
    [
        ((speeds((0, 100), end_m=1050), gradients((0, 0), end_m=1050)), True),
        ((speeds((0, 100), end_m=1049), gradients((0, 0), end_m=1050)), False),
        ((speeds((0, 100)), gradients((0, 0), end_m=1000)), False),
        ((speeds((21, 100)), gradients((0, 0))), False),
        ((speeds((0, 100)),), False),
    ],
)
def test_speeds_and_gradients_must_reach_from_the_front_to_the_svl(bench, description, accepted):
    """SUBSET-026 3.7.2.3"""
    bench.start(Level.TWO, Mode.SR)
    given = authority(1000, danger_point=p.DangerPoint(1050))
    bench.send(m.MovementAuthority, given, packets=description)
    assert bench.dmi.mode is (Mode.FS if accepted else Mode.SR)


def test_the_description_may_come_before_the_authority_and_in_parts(bench):
    """SUBSET-026 3.7.2.1, 3.7.3.1"""
    bench.start(Level.TWO, Mode.SR)
    tell(bench, speeds((0, 100), (600, 50), end_m=700), gradients((0, 0)))
    bench.send(m.MovementAuthority, authority(1000), packets=(speeds((500, 80), end_m=1000),))
    assert speeds_ahead(bench)[:2] == [100, (500, 80)] and end_m(bench) == 1000


def test_a_shorter_authority_deletes_what_lay_beyond_it(running):
    """SUBSET-026 3.8.5.1.3, A.3.4"""
    tell(running, p.Linking((p.Link(SIGNAL_GROUP, 150),)))
    running.send(m.MovementAuthority, authority(100))
    running.send(m.MovementAuthority, authority(2000))
    assert end_m(running) == 100 and rejections(running) == ["3.7.2.3"]
    authorise(running, 2000)
    running.drive(200, 72)
    assert not errors(running.rbc)


@pytest.mark.parametrize(("level", "trip_m"), [(Level.ONE, 117), (Level.TWO, 114)])
def test_the_trip_comes_with_the_min_safe_antenna_or_front(bench, level, trip_m):
    """SUBSET-026 3.13.10.2.6, 3.13.10.2.7"""
    bench.start(level, Mode.FS, authority_m=100)
    assert where(bench, lambda: bench.dmi.mode is Mode.TR, 150) == trip_m
    assert texts(bench) == ["Unauthorized passing of EOA / LOA"]


@pytest.mark.parametrize(("last_balise_m", "mode"), [(112.5, Mode.FS), (113.5, Mode.TR)])
def test_what_happens_within_a_cycle_happens_in_the_order_of_its_places(bench, last_balise_m, mode):
    """SUBSET-026 A.3.5.2.1: the trip is due with the antenna at 113 m."""
    bench.start(Level.ONE, Mode.FS, authority_m=100)
    bench.lay_group(last_balise_m - 3, signal(1000))
    bench.cycle_ms = 5000
    bench.drive(150, 36)
    assert bench.dmi.mode is mode


@pytest.mark.parametrize(("given", "shown"), [(15 * KMH, 15), (ReleaseSpeed.NATIONAL, 25)])
def test_the_release_speed_is_given_or_national(bench, given, shown):
    """SUBSET-026 3.13.9.4.3"""
    bench.start(Level.TWO, Mode.FS, national=NationalValues(release_speed_ms=25 * KMH))
    authorise(bench, authority(100, danger_point=p.DangerPoint(300, given)))
    assert release_kmh(bench) == shown
    bench.drive(95, shown - 1)
    assert not bench.tiu.emergency_brake
    bench.drive(97, shown + 1)
    assert bench.tiu.emergency_brake


def test_a_calculated_release_speed_rises_with_the_overlap(running):
    """SUBSET-026 3.13.9.4.8"""
    shown = []
    for beyond_m in (0, 100, 300):
        point = p.DangerPoint(100 + beyond_m, ReleaseSpeed.ON_BOARD)
        authorise(running, authority(100, danger_point=point))
        shown.append(release_kmh(running))
    assert 0 == shown[0] < shown[1] < shown[2] < 80


def timed_sections(stop_m=520):
    return p.RadioAuthority((p.Section(60), p.Section(1000, p.SectionTimer(20_000, stop_m))))


def test_a_section_that_times_out_is_withdrawn(running):
    """SUBSET-026 3.8.4.2.2, 3.8.2.7.3"""
    authorise(running, timed_sections())
    idle(running, 19)
    assert end_m(running) == 1000
    idle(running, 1)
    assert (end_m(running), release_kmh(running)) == (60, 40)
    assert [each.reasons for each in requests(running)] == [RequestReason.TRACK_DESCRIPTION_DELETED]


@pytest.mark.parametrize(("to_m", "mode"), [(82, Mode.TR), (84, Mode.FS)])
def test_a_section_timer_stops_at_the_min_safe_front_end(running, to_m, mode):
    """SUBSET-026 3.8.4.2.3"""
    authorise(running, timed_sections(stop_m=70))
    running.drive(to_m, 36)
    running.stop()
    idle(running, 20)
    assert running.dmi.mode is mode


def test_in_level_one_a_timer_runs_from_the_first_balise(bench):
    """SUBSET-026 3.8.4.3.1 b): the second balise is passed 3 s after the first."""
    bench.start(Level.ONE, Mode.FS)
    bench.lay_group(18, signal(900, target_speed_ms=20, target_timeout_ms=10_000))
    first_ms = bench.now_ms + 1000
    bench.drive(25, 3.6)
    assert bench.wait(20, until=lambda: bench.dmi.planning.end_speed_ms == 0)
    assert bench.now_ms - first_ms == 10_100


def test_the_end_section_timer_ends_the_authority_where_the_train_is(running):
    """SUBSET-026 3.8.4.1.1, 3.8.4.1.2, 3.8.4.1.4"""
    given = authority(1000, end_timer=p.EndTimer(20_000, 100))
    authorise(running, given)
    idle(running, 30)
    running.drive(88, 36)
    running.stop()
    idle(running, 10)
    authorise(running, given)
    idle(running, 9)
    assert end_m(running) == 1000
    idle(running, 1)
    assert end_m(running) == 88


def test_an_end_section_timer_that_should_have_started_has_run_out(running):
    """SUBSET-026 3.8.4.1.3"""
    authorise(running, authority(1000, end_timer=p.EndTimer(200_000, 30)))
    assert end_m(running) == 20


def with_overlap(timer_start_m=50):
    overlap = p.Overlap(400, timer_start_m, 10_000, 30 * KMH)
    return authority(150, danger_point=p.DangerPoint(200, 15 * KMH), overlap=overlap)


@pytest.mark.parametrize("by", ["time", "standstill", "a start in rear"])
def test_the_overlap_is_released(running, by):
    """SUBSET-026 3.8.4.4.2 to 3.8.4.4.4"""
    authorise(running, with_overlap())
    idle(running, 15)
    assert release_kmh(running) == 30
    if by == "a start in rear":
        authorise(running, with_overlap(30))
    else:
        running.drive(40, 5)
        assert release_kmh(running) == 30
        running.wait(10) if by == "time" else running.stop()
    assert (release_kmh(running), end_m(running)) == (15, 150)


def test_a_limit_of_authority_is_a_speed_and_passing_it_trips(running):
    """SUBSET-026 3.8.1.1 b), 3.13.10.2.6"""
    authorise(running, authority(200, target_speed_ms=60 * KMH))
    running.drive(205, 58)
    assert running.dmi.mode is Mode.FS and not running.tiu.service_brake
    running.drive(215, 58)
    assert running.dmi.mode is Mode.TR


def infill(bench, end_m, kmh=80):
    reference = p.InfillReference(SIGNAL_GROUP)
    bench.pass_group(reference, signal(end_m, kmh), speeds((0, 120)), gradients((0, 0)))


def approach_signal(bench, mode=Mode.FS, authority_m=1010):
    linking = p.Linking((p.Link(GroupId(1, 2), 18), p.Link(SIGNAL_GROUP, 1000)))
    bench.start(Level.ONE, mode, authority_m=authority_m, packets=(linking,))


def test_infill_extends_the_authority_from_the_next_main_signal(bench):
    """SUBSET-026 3.8.4.6, 3.6.2.3.1, 3.11.6.2"""
    approach_signal(bench)
    infill(bench, 1500)
    assert end_m(bench) == 2500 and speeds_ahead(bench) == [160, (1000, 80)]


def test_infill_of_a_signal_at_stop_shortens_and_does_not_trip(bench):
    """SUBSET-026 3.11.6.5, 3.8.5.1 b)"""
    approach_signal(bench, authority_m=3000)
    infill(bench, 10, kmh=0)
    assert (bench.dmi.mode, end_m(bench)) == (Mode.FS, 1010)


def test_infill_is_not_used_on_sight(bench):
    """SUBSET-026 3.8.4.6.2"""
    approach_signal(bench, Mode.OS)
    infill(bench, 1500)
    assert end_m(bench) == 1010


def test_infill_needs_linking_to_the_main_signal(bench):
    """SUBSET-026 3.8.4.6.4"""
    bench.start(Level.ONE, Mode.FS, authority_m=1010)
    infill(bench, 1500)
    assert end_m(bench) == 1010 and rejections(bench) == ["3.8.4.6.4"]


@pytest.mark.parametrize(("new_end_m", "granted"), [(3000, True), (500, False)])
def test_a_shortening_is_granted_only_in_rear_of_its_indication(running, new_end_m, granted):
    """SUBSET-026 3.8.6: from 120 km/h, the train needs more than 500 m and less than 3 km."""
    running.drive(50, 120)
    stamp_ms = running.now_ms - running.now_ms % 10
    running.send(m.ShorteningRequest, authority(new_end_m), time_ms=stamp_ms)
    [answer] = running.rbc.heard(m.ShorteningGranted if granted else m.ShorteningRejected)
    assert answer.answers_ms == stamp_ms
    assert end_m(running) == (new_end_m if granted else 5000)


def test_it_asks_for_more_so_long_before_the_pre_indication(running):
    """SUBSET-026 3.8.2.3 a): 20 s at the warning speed of 165 km/h are 917 m."""
    tell(running, p.AuthorityRequestParameters(before_indication_ms=20_000))
    asked_m = where(running, lambda: requests(running), 5000, kmh=160)
    shown_m = where(running, lambda: running.dmi.supervision.target_distance_m, 5000, kmh=160)
    assert shown_m - asked_m == pytest.approx(917, abs=5)
    assert [each.reasons for each in requests(running)] == [RequestReason.APPROACHING_END]


def test_it_asks_before_a_timer_runs_out_and_again_until_it_is_answered(running):
    """SUBSET-026 3.8.2.3 b), 3.8.2.4"""
    tell(running, p.AuthorityRequestParameters(before_timeout_ms=10_000, repeat_ms=3000))
    sent_ms = running.now_ms
    authorise(running, timed_sections())
    running.wait(17)
    authorise(running, 2000)
    idle(running, 20)
    asked = [(each.reasons, (each.time_ms - sent_ms) // 1000) for each in requests(running)]
    assert asked == [(RequestReason.TIMER, seconds) for seconds in (10, 13, 16)]


def test_without_parameters_a_request_is_repeated_every_minute(bench):
    """SUBSET-026 3.8.2.6, 3.8.2.7"""
    bench.start(Level.TWO, Mode.SB)
    bench.rbc.received.clear()
    bench.act(Button.START)
    idle(bench, 130)
    assert {each.reasons for each in requests(bench)} == {RequestReason.START}
    assert [(b.time_ms - a.time_ms) // 1000 for a, b in pairwise(requests(bench))] == [60, 60]
