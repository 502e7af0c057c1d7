"""On Sight, Limited Supervision and Shunting by order (SUBSET-026 3.12.4, 5.7, 5.9, 5.19)."""

import pytest

from etcsim.conformance.laboratory.track import plain_line
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement, Button
from etcsim.units import KMH
from tests.onboard.kernel.moves import (
    area,
    authorise,
    authority,
    brakes,
    end_m,
    kmh,
    level_order,
    permitted_kmh,
    signal,
    speeds,
    where,
)

REQUESTS = {
    Mode.OS: Acknowledgement.ON_SIGHT,
    Mode.LS: Acknowledgement.LIMITED_SUPERVISION,
    Mode.SH: Acknowledgement.SHUNTING,
}
each_mode = pytest.mark.parametrize("mode", REQUESTS, ids=lambda mode: mode.name)


def approach(bench, mode, **fields):
    profile = area(mode, 300, 400, speed_ms=20 * KMH, acknowledgement_m=200, **fields)
    bench.start(Level.TWO, Mode.FS, packets=(profile,))


@each_mode
def test_the_driver_is_asked_when_near_and_slow_and_the_request_then_stays(bench, mode):
    """SUBSET-026 5.9.3.2, 5.9.3.4, 5.9.3.6, 3.11.7.1.1"""
    approach(bench, mode)
    assert end_m(bench) == 300
    bench.drive(99, 18)
    bench.drive(120, 25)
    assert bench.dmi.acknowledgement is None
    bench.drive(121, 18)
    bench.drive(130, 25)
    assert (bench.dmi.mode, bench.dmi.acknowledgement) == (Mode.FS, REQUESTS[mode])
    bench.act(Button.ACKNOWLEDGE)
    assert (bench.dmi.mode, bench.dmi.acknowledgement, permitted_kmh(bench)) == (mode, None, 20)


@each_mode
def test_a_mode_that_is_not_acknowledged_in_five_seconds_brakes_the_train(bench, mode):
    """SUBSET-026 5.9.2, 5.7.2, 5.19.2"""
    bench.start(Level.TWO, Mode.FS)
    authorise(bench, 1000, area(mode))
    bench.wait(4.5)
    assert (bench.dmi.mode, bench.dmi.acknowledgement) == (mode, REQUESTS[mode])
    assert not brakes(bench)
    bench.wait(0.5)
    assert bench.tiu.service_brake
    bench.act(Button.ACKNOWLEDGE)
    assert not brakes(bench)


@pytest.mark.parametrize("mode", [Mode.OS, Mode.LS])
def test_an_area_runs_from_the_max_safe_front_end_to_the_min(bench, mode):
    """SUBSET-026 3.12.4.5, 3.12.4.6, 5.9.3.7, 5.9.6"""
    approach(bench, mode)
    assert where(bench, lambda: bench.dmi.mode is mode, 500) == 300 - 13
    assert end_m(bench) == 5000
    assert where(bench, lambda: bench.dmi.mode is Mode.FS, 500) == 400 + 13 + 1


@pytest.mark.parametrize(("supervised", "distance_m"), [(False, 280), (True, 280 - 13)])
def test_the_start_of_an_area_may_be_the_supervised_location(bench, supervised, distance_m):
    """SUBSET-026 5.9.3.5"""
    approach(bench, Mode.OS, start_is_supervised=supervised)
    assert bench.dmi.supervision.target_distance_m == pytest.approx(distance_m)
    assert bench.dmi.supervision.release_speed_ms is None


def test_a_renewed_profile_is_not_acknowledged_again(bench):
    """SUBSET-026 5.9.2.7"""
    approach(bench, Mode.OS)
    bench.drive(150, 18)
    bench.act(Button.ACKNOWLEDGE)
    authorise(bench, 6000, area(Mode.OS, 300, 400, acknowledgement_m=200))
    assert (bench.dmi.mode, bench.dmi.acknowledgement) == (Mode.OS, None)


def test_a_renewed_profile_does_not_undo_an_early_change_from_one_area_to_the_next(bench):
    """SUBSET-026 4.6.3 [74]"""
    areas = p.ModeArea(0, 300, Mode.LS), p.ModeArea(300, 400, Mode.OS, acknowledgement_m=290)
    bench.start(Level.TWO, Mode.LS)
    authorise(bench, 6000, p.ModeProfile(areas))
    bench.act(Button.ACKNOWLEDGE)
    authorise(bench, 6000, p.ModeProfile(areas))
    assert (bench.dmi.mode, bench.dmi.acknowledgement) == (Mode.OS, None)


def test_a_new_authority_deletes_the_profile_and_its_request(bench):
    """SUBSET-026 3.12.4.3"""
    approach(bench, Mode.OS)
    bench.drive(150, 18)
    authorise(bench, 6000)
    assert (end_m(bench), bench.dmi.acknowledgement) == (6000, None)


def test_the_driver_confirms_that_the_track_ahead_is_free(bench):
    """SUBSET-026 3.15.5"""
    bench.start(Level.TWO, Mode.OS)
    bench.send(m.TrackAheadFreeRequest, 50, 100)
    bench.act(Button.TRACK_AHEAD_FREE)
    assert where(bench, lambda: bench.dmi.track_ahead_free_request, 90, kmh=18) == 50
    bench.act(Button.TRACK_AHEAD_FREE)
    assert len(bench.rbc.heard(m.TrackAheadFreeGranted)) == 1
    assert not bench.dmi.track_ahead_free_request


def test_an_unanswered_question_about_the_track_ahead_just_lapses(bench):
    """SUBSET-026 3.15.5.2 b), 3.15.5.5"""
    bench.start(Level.TWO, Mode.OS)
    bench.send(m.TrackAheadFreeRequest, 0, 60)
    assert where(bench, lambda: not bench.dmi.track_ahead_free_request, 90, kmh=18) == 60.5
    assert bench.dmi.mode is Mode.OS and not brakes(bench)


@pytest.mark.parametrize(("target_kmh", "shown"), [(0, 0), (80, 60), (120, None)])
def test_limited_supervision_shows_the_lowest_speed_of_a_restrictive_authority(
    bench, target_kmh, shown
):
    """SUBSET-026 4.4.19.1.4, 4.4.19.1.4.7"""
    given = authority(3000, target_speed_ms=target_kmh * KMH)
    bench.start(Level.TWO, Mode.LS, packets=(given, speeds((0, 160), (900, 60), (1000, 160))))
    assert kmh(bench.dmi.lowest_speed_ms) == shown


def test_with_the_marker_the_lowest_speed_is_shown_on_order(bench):
    """SUBSET-026 4.4.19.1.4.2 to 4.4.19.1.4.6"""
    bench.start(Level.ONE, Mode.LS)
    profile = signal(3000), area(Mode.LS), p.LimitedSupervisionMarker()
    bench.pass_group(*profile, p.LowestSpeedDisplay(5000))
    bench.wait(4)
    assert bench.dmi.lowest_speed_ms is None
    bench.wait(0.5)
    assert bench.dmi.lowest_speed_ms == 0
    bench.pass_group(p.LowestSpeedDisplay(None))
    assert bench.dmi.lowest_speed_ms is None


def two_areas(bench, second_from_m):
    first = p.ModeArea(0, 100, Mode.OS, speed_ms=15 * KMH)
    second = p.ModeArea(second_from_m, 400, Mode.OS, speed_ms=40 * KMH, acknowledgement_m=150)
    bench.start(Level.TWO, Mode.OS, packets=(p.ModeProfile((first, second)),))


@pytest.mark.parametrize("second_from_m", [100, 200])
def test_an_area_s_speed_holds_until_the_min_safe_front_end_has_left_it(bench, second_from_m):
    """SUBSET-026 3.12.4.6, 3.11.7.1.1"""
    two_areas(bench, second_from_m)
    assert where(bench, lambda: kmh(bench.dmi.supervision.mrsp_speed_ms) > 15, 200) == 100 + 13 + 1


def test_after_a_gap_the_next_area_is_acknowledged_anew(bench):
    """SUBSET-026 5.9.6.1.1, 5.9.3.2"""
    two_areas(bench, 200)
    bench.drive(120, 12)
    assert (bench.dmi.mode, bench.dmi.acknowledgement) == (Mode.FS, Acknowledgement.ON_SIGHT)


def test_the_delay_of_a_buffered_order_for_the_lowest_speed_runs_from_the_border(bench):
    """SUBSET-026 4.4.19.1.4.2 c)"""
    bench.start(Level.ZERO, Mode.UN)
    profile = signal(3000), *plain_line(), area(Mode.LS), p.LimitedSupervisionMarker()
    bench.pass_group(level_order(Level.ONE, 100), *profile, p.LowestSpeedDisplay(3000))
    border_m = where(bench, lambda: bench.dmi.mode is Mode.LS, 200)
    assert where(bench, lambda: bench.dmi.lowest_speed_ms is not None, 200) == border_m + 30
