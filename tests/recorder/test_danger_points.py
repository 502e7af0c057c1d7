"""Trains start at 900 m, and read the group G at 1,000 m."""

import pytest

from etcsim.language import messages, packets
from etcsim.language.packets import DangerPoint, Overlap, Section
from etcsim.language.states import Validity
from tests.recorder.bench import Bench, railway


def radio(end_m, **more):
    return packets.RadioAuthority((Section(end_m),), **more)


def lineside(end_m, kmh=160, **more):
    return packets.LevelOneAuthority((Section(end_m),), signal_speed_ms=kmh / 3.6, **more)


@pytest.fixture
def bench(tmp_path):
    return Bench(railway(), tmp_path)


def at_the_group(bench, **state):
    """A train that passes G after 10 s, at 10 m/s."""
    return bench.train("A", 900, **state).drive(10, 36).reads()


def passed_at_m(bench):
    found = bench.violations()
    assert {it.kind for it in found} <= {"danger_point_passed"}
    return [round(900 + 10 * it.t_s) for it in found]


@pytest.mark.parametrize(
    ("more", "danger_m"),
    [
        ({}, [1505]),
        ({"danger_point": DangerPoint(555)}, [1555]),
        ({"danger_point": DangerPoint(555), "overlap": Overlap(705, 400)}, [1705]),
    ],
)
def test_the_supervised_location_is_what_must_not_be_passed(bench, more, danger_m):
    """SUBSET-026 3.8.4.5"""
    at_the_group(bench).hears(messages.MovementAuthority, radio(505, **more)).drive(100, 36)
    assert passed_at_m(bench) == danger_m


def test_a_trip_beyond_the_end_of_authority_but_short_of_the_danger_point_is_safe(bench):
    train = at_the_group(bench, level="1").reads(lineside(500, danger_point=DangerPoint(600)))
    train.drive(51, 36).becomes(mode="TR").drive(8, 36).drive(10, 0)
    assert passed_at_m(bench) == []


def test_an_authority_does_not_save_a_train_that_is_tripped(bench):
    train = at_the_group(bench, level="1").reads(lineside(500, danger_point=DangerPoint(600)))
    train.drive(51, 36).becomes(mode="TR").drive(2, 36).reads(lineside(3000)).drive(20, 36)
    assert passed_at_m(bench) == [1600]


def test_an_extension_moves_the_danger_point(bench):
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(500)).drive(20, 36)
    train.hears(messages.MovementAuthority, radio(900)).drive(100, 36)
    assert passed_at_m(bench) == [1900]


def test_an_authority_that_a_later_one_has_overtaken_is_not_held(bench):
    """SUBSET-026 3.16.3.3.3"""
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(900))
    train.hears(messages.MovementAuthority, radio(500), time_ms=5000).drive(100, 36)
    assert passed_at_m(bench) == [1900]


@pytest.mark.parametrize(
    "order",
    [
        (messages.MovementAuthority, radio(800)),
        (messages.ShorteningRequest, radio(800)),
        (messages.ConditionalEmergencyStop, 1, 800),
    ],
    ids=["shortened", "requested", "conditional"],
)
@pytest.mark.parametrize(("shown_m", "danger_m"), [(1800, [1800]), (3000, [3000])])
def test_a_nearer_end_binds_if_the_on_board_shows_it(bench, order, shown_m, danger_m):
    """SUBSET-026 3.8.5, 3.8.6, 3.10.2.2"""
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(2000)).drive(1, 36)
    train.hears(*order).holds_to(shown_m).drive(250, 36)
    assert passed_at_m(bench) == danger_m


@pytest.mark.parametrize(("kmh", "kinds"), [(36, []), (72, ["overspeed"])])
def test_a_limit_of_authority_is_passed_at_its_speed(bench, kmh, kinds):
    """SUBSET-026 3.8.1.1 b"""
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(500, target_speed_ms=10))
    train.drive(520 / kmh * 3.6, kmh).becomes(mode="TR").drive(2, kmh).drive(3, 0)
    assert [it.kind for it in bench.violations()] == kinds


def test_a_train_must_not_run_on_beyond_a_limit_of_authority(bench):
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(500, target_speed_ms=10))
    train.drive(100, 36)
    [at_m] = passed_at_m(bench)
    assert 1550 < at_m < 1800


@pytest.mark.parametrize(("seconds", "count"), [(30, 0), (70, 1)])
def test_the_rbc_limits_the_distance_in_staff_responsible(bench, seconds, count):
    """SUBSET-026 4.4.11.1.3 b"""
    train = bench.train("A", 900, mode="SB").hears(messages.StaffResponsibleAuthorisation, 300)
    train.becomes(mode="SR").drive(seconds, 36)
    assert len(passed_at_m(bench)) == count


def test_override_ends_that_distance(bench):
    """SUBSET-026 4.4.11.1.6.5"""
    train = bench.train("A", 900, mode="SB").hears(messages.StaffResponsibleAuthorisation, 300)
    train.becomes(mode="SR").drive(29, 36).becomes(indications={"symbols": ["override"]})
    train.drive(100, 36)
    assert passed_at_m(bench) == []


@pytest.mark.parametrize(("seconds", "count"), [(20, 0), (60, 1)])
def test_the_national_distance_in_staff_responsible(tmp_path, seconds, count):
    bench = Bench(railway(national_values={"D_NVSTFF": 200}), tmp_path)
    bench.train("A", 900, mode="SR", level="1").drive(seconds, 36)
    assert len(passed_at_m(bench)) == count


@pytest.mark.parametrize(
    ("faults", "at_fault"),
    [
        ([], ("train", "A")),
        ([{"kind": "weak_brakes", "train": "A", "factor": 0.5}], ("fault", "weak_brakes")),
    ],
)
def test_an_overrun_is_the_fault_of_the_train_unless_one_was_injected(tmp_path, faults, at_fault):
    bench = Bench(railway(faults=faults), tmp_path)
    at_the_group(bench).hears(messages.MovementAuthority, radio(500)).drive(100, 36)
    assert bench.verdicts() == [("danger_point_passed", *at_fault)]


def test_an_authority_from_the_transition_buffer_outlasts_a_shorter_one_before_the_border(bench):
    """SUBSET-026 4.8.5"""
    train = at_the_group(bench, level="1").hears(messages.MovementAuthority, radio(2000))
    train.reads(lineside(800)).holds_to(1800).drive(60, 36)
    train.becomes(level="2").holds_to(3000).drive(200, 36)
    assert passed_at_m(bench) == [3000]


def test_a_shorter_authority_from_a_displaced_group_does_not_bind(bench):
    """Linking makes the on-board reject it (SUBSET-026 3.16.2.3.1)."""
    train = at_the_group(bench, level="1").reads(lineside(900)).holds_to(1900).drive(10, 36)
    train.reads(lineside(300), displaced_m=100).drive(70, 36)
    assert passed_at_m(bench) == []


def test_a_shifted_reference_counts(bench):
    at_the_group(bench).hears(messages.MovementAuthority, radio(700), -200).drive(100, 36)
    assert passed_at_m(bench) == [1500]


def test_an_authority_for_the_other_direction_is_not_held(bench):
    train = at_the_group(bench, level="1")
    train.reads(lineside(700), lineside(400, validity=Validity.REVERSE)).drive(100, 36)
    assert passed_at_m(bench) == [1700]


def test_after_changing_ends_the_group_lies_the_other_way(bench):
    train = at_the_group(bench).drive(30, 36).drive(1, 0).change_ends()  # The front is at 1,200 m.
    train.hears(messages.MovementAuthority, radio(400, validity=Validity.REVERSE)).drive(80, 36)
    [found] = bench.violations()
    assert found.t_s == pytest.approx(41 + 60)  # At 600 m.


@pytest.mark.parametrize(("runs_on_s", "count"), [(8, 0), (60, 1)])
@pytest.mark.parametrize(
    "order",
    [
        (messages.MovementAuthority, radio(220)),
        (messages.ConditionalEmergencyStop, 1, 220),
        (messages.UnconditionalEmergencyStop, 1),
    ],
    ids=["shortened", "conditional", "unconditional"],
)
def test_a_stop_that_comes_too_late_binds_from_where_it_can_be_made(bench, order, runs_on_s, count):
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(5000)).drive(20, 36)
    train.hears(*order).holds_to(1220).drive(runs_on_s, 36).drive(5, 0)
    assert len(passed_at_m(bench)) == count


def test_a_signal_put_back_in_front_of_a_train_must_stop_it(bench):
    """SUBSET-026 3.11.6.4"""
    train = at_the_group(bench, level="1").reads(lineside(5000)).drive(1, 36)
    train.reads(lineside(0, kmh=0)).drive(100, 36)
    [at_m] = passed_at_m(bench)
    assert 1050 < at_m < 1400


def test_in_staff_responsible_the_old_authority_no_longer_binds(bench):
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(500))
    train.drive(45, 36).becomes(mode="SR").drive(60, 36).becomes(mode="TR").drive(3, 36)
    assert passed_at_m(bench) == []


def test_an_authority_received_in_staff_responsible_binds_once_it_is_supervised(bench):
    train = at_the_group(bench, mode="SR").hears(messages.MovementAuthority, radio(500))
    train.drive(2, 36).becomes(mode="FS").drive(60, 36)
    assert passed_at_m(bench) == [1500]


@pytest.mark.parametrize(("level", "danger_m"), [("2", [1900]), ("0", [])])
def test_beyond_a_border_the_old_authority_no_longer_binds(bench, level, danger_m):
    train = at_the_group(bench, level="1").reads(lineside(500))
    train.hears(messages.MovementAuthority, radio(900)).drive(20, 36)
    train.becomes(level=level, mode="UN" if level == "0" else "FS").drive(100, 36)
    assert passed_at_m(bench) == danger_m
