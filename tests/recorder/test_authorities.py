"""Trains read the group G at 1,000 m. S1 is at 2,000 m, S2 at 4,000 m, with overlaps of 100 m."""

import pytest

from etcsim.language import messages, packets
from etcsim.language.packets import DangerPoint, Overlap
from etcsim.language.states import Mode, Validity
from etcsim.recording import Recording
from tests.recorder.bench import Bench, railway
from tests.recorder.test_collisions import JUNCTION
from tests.recorder.test_danger_points import at_the_group, lineside, radio

SIGNALS = {"signals": [{"id": "S1", "at_m": 2000}, {"id": "S2", "at_m": 4000}]}
BY_THE_RBC = ("authority_beyond_route", "rbc", "rbc")
BY_THE_LEU = ("authority_beyond_route", "leu", "G")
BY_THE_INTERLOCKING = ("authority_beyond_route", "interlocking", "interlocking")


@pytest.fixture
def bench(tmp_path):
    return Bench(railway(SIGNALS), tmp_path)


@pytest.mark.parametrize(
    ("set_for", "end_m", "danger_m", "verdicts"),
    [
        (None, 1000, 1100, []),
        (None, 1000, 1150, [BY_THE_RBC]),
        (None, 1010, 1100, [BY_THE_RBC]),
        ("A", 3000, 3100, []),
        ("B", 3000, 3100, [BY_THE_RBC]),
        ("A", 3500, 3500, [BY_THE_RBC]),
    ],
)
def test_an_authority_ends_where_the_routes_of_its_train_do(
    bench, set_for, end_m, danger_m, verdicts
):
    if set_for:
        bench.clears(0, set_for, "S1")
    authority = radio(end_m, danger_point=DangerPoint(danger_m))
    at_the_group(bench).hears(messages.MovementAuthority, authority).drive(3, 36)
    assert bench.verdicts() == verdicts


def test_the_violation_is_at_the_time_of_sending_and_names_the_message(bench):
    train = at_the_group(bench).hears(messages.GeneralMessage)
    train.hears(messages.MovementAuthority, radio(3000)).drive(3, 36)
    train.hears(messages.MovementAuthority, radio(3000)).drive(3, 36)
    [found] = bench.violations()
    with Recording(bench.out) as run:
        [(t_s, data)] = run.query("SELECT t_s, data FROM messages WHERE id = ?", found.message_id)
    assert (found.t_s, t_s, data[0]) == (10, 10, 3)


def test_an_authority_that_the_radio_loses_is_judged_all_the_same(bench):
    at_the_group(bench).hears(messages.MovementAuthority, radio(3000), lost=True).drive(3, 36)
    assert bench.verdicts() == [BY_THE_RBC]


def test_a_route_that_is_set_only_afterwards_is_no_excuse(bench):
    bench.clears(11, "A", "S1")
    at_the_group(bench).hears(messages.MovementAuthority, radio(3000)).drive(3, 36)
    assert bench.verdicts() == [BY_THE_RBC]


def test_an_authority_stays_on_the_track(bench):
    bench.clears(0, "A", "S1", "S2")
    at_the_group(bench).hears(messages.MovementAuthority, radio(9100)).drive(3, 36)
    assert [it.detail for it in bench.violations()] == [
        "RBC rbc gave A an authority beyond the end of track main"
    ]


@pytest.mark.parametrize(("shown_m", "verdicts"), [(4000, [BY_THE_INTERLOCKING]), (2000, [])])
def test_a_route_is_taken_back_only_from_a_train_that_has_given_it_up(bench, shown_m, verdicts):
    """SUBSET-026 3.8.6"""
    bench.clears(0, "A", "S1")
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(3000)).holds_to(4000)
    train.drive(5, 36).holds_to(shown_m).drive(10, 36)
    bench.route(20, "A", "S1", "cancelled")
    assert bench.verdicts() == verdicts


def test_an_rbc_answers_for_saying_that_a_route_is_given_up(bench):
    bench.clears(0, "A", "S1")
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(3000)).holds_to(4000)
    train.drive(15, 36)
    for state in ("given_up", "cancelled"):
        bench.route(20, "A", "S1", state)
    assert bench.verdicts() == [BY_THE_RBC]


@pytest.mark.parametrize(("stop_s", "verdicts"), [(5, [BY_THE_LEU]), (9.5, [])])
def test_a_telegram_follows_its_signal_to_stop(bench, stop_s, verdicts):
    """It takes two links, of 0.5 s each."""
    bench.clears(0, "A", "S1")
    bench.shows(stop_s, "S1", proceed=False)
    at_the_group(bench, level="1").reads(lineside(3000)).drive(3, 36)
    assert bench.verdicts() == verdicts


def test_a_telegram_is_held_to_the_routes_too(bench):
    at_the_group(bench, level="1").reads(lineside(3000)).drive(3, 36)
    assert bench.verdicts() == [BY_THE_LEU]


@pytest.mark.parametrize(
    ("lies", "verdicts"),
    [
        ([], []),
        ([(5, "moving")], [BY_THE_INTERLOCKING]),
        ([(15, "moving")], [BY_THE_INTERLOCKING]),
    ],
)
def test_points_lie_still_under_an_authority(tmp_path, lies, verdicts):
    bench = Bench(railway(**JUNCTION), tmp_path)
    bench.clears(0, "A", "main@9870", to="left")
    for t_s, lie in lies:
        bench.points(t_s, "P", lie)
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(9500)).holds_to(10_500)
    train.drive(10, 36)
    assert bench.verdicts() == verdicts


@pytest.mark.parametrize(("rear_m", "count"), [(2101, 0), (2090, 1)])
def test_no_other_train_stands_short_of_the_danger_point(bench, rear_m, count):
    bench.train("B", rear_m + 100, mode="SB").drive(15, 0)
    authority = radio(1000, danger_point=DangerPoint(1100))
    at_the_group(bench).hears(messages.MovementAuthority, authority).drive(3, 36)
    assert bench.verdicts() == [BY_THE_INTERLOCKING] * count


def test_in_moving_block_it_is_the_rbc_that_keeps_trains_apart(tmp_path):
    bench = Bench(railway({"levels": [{"from_m": 0, "level": 3}]}), tmp_path)
    bench.train("B", 3000, mode="SB", level="3").drive(15, 0)
    at_the_group(bench, level="3").hears(messages.MovementAuthority, radio(1950)).drive(3, 36)
    [found] = bench.violations()
    assert (found.at_fault, found.trains) == ("rbc", ["A", "B"])
    assert found.detail == "the authority of A covers track at 2,900 m on main that B occupies"


def test_a_train_must_not_enter_under_the_authority_of_another(bench):
    at_the_group(bench).hears(messages.MovementAuthority, radio(1000)).holds_to(2000).drive(9, 36)
    bench.train("B", 1800, mode="SB", t_s=15).drive(3, 0)
    assert bench.verdicts() == [BY_THE_INTERLOCKING]


def test_two_authorities_must_not_meet(tmp_path):
    groups = [{"id": "G", "at_m": 1000}, {"id": "H", "at_m": 5000}]
    bench = Bench(railway({"balise_groups": groups}), tmp_path)
    at_the_group(bench).hears(messages.MovementAuthority, radio(2100)).holds_to(3100).drive(9, 36)
    other = bench.train("B", 5100, "-main").drive(12, 36).reads(group="H")
    authority = radio(2000, validity=Validity.REVERSE)
    other.hears(messages.MovementAuthority, authority, lrbg=other.group("H")).drive(3, 36)
    [found] = bench.violations()
    assert found.detail == "the authority of B covers track at 3,099 m on main that A may reach"


def test_on_sight_an_authority_may_lead_up_to_another_train(bench):
    """SUBSET-026 4.4.12.1.1"""
    bench.train("B", 1800, mode="SB").drive(15, 0)
    on_sight = packets.ModeProfile((packets.ModeArea(500, 1000, Mode.OS),))
    at_the_group(bench).hears(messages.MovementAuthority, radio(1000), packets=(on_sight,))
    assert bench.verdicts() == []


@pytest.mark.parametrize(("timed", "count"), [(True, 0), (False, 1)])
def test_a_train_that_stands_gives_up_an_overlap_but_not_a_danger_point(bench, timed, count):
    """SUBSET-026 3.8.4.4.3"""
    beyond = {"overlap": Overlap(1100, 0, 60_000)} if timed else {"danger_point": DangerPoint(1100)}
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(1000, **beyond))
    train.holds_to(2000).drive(90, 36).drive(20, 0)
    bench.train("B", 2150, mode="SB", t_s=110).drive(3, 0)
    assert len(bench.violations()) == count


def test_a_limit_of_authority_is_not_at_a_signal_at_stop(bench):
    at_the_group(bench).hears(messages.MovementAuthority, radio(1000, target_speed_ms=20))
    assert bench.verdicts() == [BY_THE_RBC]


def test_a_request_to_shorten_is_held_to_the_routes_too(bench):
    request = radio(1000, danger_point=DangerPoint(1300))
    at_the_group(bench).hears(messages.ShorteningRequest, request)
    assert bench.verdicts() == [BY_THE_RBC]
