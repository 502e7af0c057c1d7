"""Every example meets its own expectations, and shows what it says that it shows."""

from itertools import groupby
from typing import get_args

import pytest

from etcsim.language import messages as m
from etcsim.scenario.loading import load_scenario
from etcsim.scenario.model.actions import Action
from etcsim.scenario.model.faults import Fault
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow

FILES = sorted(CONFIG.rglob("*.yaml"))
NAMES = [file.relative_to(CONFIG).with_suffix("").as_posix() for file in FILES]
UNSAFE = "faults/weak-brakes"


def standing_m(run, train, from_s=0):
    """Where a train stood longest, after that time."""
    places = (each.position_m for each in run.samples(train) if each.t_s > from_s)
    return max((len(list(group)), at_m) for at_m, group in groupby(places))[1]


@pytest.mark.parametrize("name", [name for name in NAMES if name != UNSAFE])
def test_the_example_passes(example, name):
    run = example(name)
    run.assert_safe_arrivals()
    assert run.summary.expectations
    assert [each for each in run.summary.expectations if not each.met] == []


def test_weak_brakes_end_in_a_collision(example):
    summary = example(UNSAFE).summary
    assert [each.kind for each in summary.violations] == ["danger_point_passed", "collision"]
    assert all(each.met for each in summary.expectations)


def test_there_is_an_example_of_every_fault_and_every_action():
    scenarios = [load_scenario(file) for file in FILES]
    shown = {type(each) for scenario in scenarios for each in scenario.faults + scenario.actions}
    assert shown == {kind for union in (Fault, Action) for kind in get_args(get_args(union)[0])}


@pytest.mark.parametrize("options", [{}, {"level": 2}, {"level": 3}])
def test_the_express_overtakes_the_train_in_the_loop(example, options):
    run = example("overtaking", **options)
    run.assert_safe_arrivals()
    passing_s = {each.t_s for each in run.samples("IC2") if each.track == "through"}
    assert {(s.track, s.speed_kmh) for s in run.samples("S1") if s.t_s in passing_s} == {
        ("loop", 0)
    }
    assert run.arrived_s("IC2") < run.arrived_s("S1")


@pytest.mark.parametrize("level", [1, 2, 3])
def test_opposing_trains_cross_at_the_loop(example, level):
    run = example("crossing", level=level)
    run.assert_undisturbed()
    together = {
        (a.track, b.track) for a, b in zip(run.samples("Up"), run.samples("Down"), strict=False)
    }
    assert together & {("through", "loop"), ("loop", "through")}
    assert run.summary.train("Up").levels == [str(level)]


@pytest.mark.parametrize("level", [1, 3])
@pytest.mark.parametrize("name", ["junction", "terminus"])
def test_networks_work_at_the_other_levels_too(example, name, level):
    example(name, level=level).assert_undisturbed()


def test_no_border_slows_the_train(example):
    run = example("handover")
    assert run.summary.train("IC1").levels == ["1", "2", "3"]
    samples = run.between("IC1", 3000, 18_000)
    assert {each.permitted_kmh for each in samples} == {160}
    assert min(each.speed_kmh for each in samples) > 155


def test_the_handover_follows_subset_039(example):
    run = example("handover")
    forth, back = (
        [n for n in run.numbers(*p) if n != 205] for p in [("west", "east"), ("east", "west")]
    )
    assert list(dict.fromkeys(forth)) == [223, 201, 202, 203]
    assert list(dict.fromkeys(back)) == [223, 221, 222]
    assert run.numbers("IC1", "west")[-1] == 156


def test_rbcs_may_be_hosted_apart(example):
    apart = example("moving-block", rbc_workers=2)
    assert apart.summary.digest == example("moving-block").summary.digest


def test_a_train_passes_through_every_kind_of_level(example):
    assert example("transitions").summary.train("RE1").levels == ["0", "1", "NTC", "2", "0"]


def test_infill_saves_the_following_train_time(example):
    without = example("infill", settings=("engineering.infill_m=[]",))
    assert example("infill").arrived_s("RE2") < without.arrived_s("RE2")


def test_in_moving_block_a_train_closes_up_to_a_standing_one(example):
    run = example("moving-block")
    rear_m = standing_m(run, "S1") - 150
    assert 0 < rear_m - standing_m(run, "RE2") < 100


def test_in_hybrid_level_3_trains_close_up_only_to_those_that_confirm_their_integrity(example):
    run = example("hybrid")
    assert standing_m(run, "G1") == pytest.approx(3450, abs=10)
    freight_left_s = max(each.t_s for each in run.between("G1", 3440, 3460) if not each.speed_kmh)
    assert max(s.position_m for s in run.samples("S2") if s.t_s <= freight_left_s) < 2500
    unit_left_s = max(each.t_s for each in run.between("S2", 0, 3460))
    assert max(s.position_m for s in run.samples("RE3") if s.t_s <= unit_left_s) > 3100


def test_a_train_enters_only_after_the_one_with_the_authority_has_passed(example):
    run = example("admission")
    (entered,) = run.events("entered", train="S2")
    assert entered.t_s > run.between("IC1", 3500 + 150, 6000)[0].t_s
    assert "IC1" in run.events("waiting", train="S2")[0].detail["cause"]


def test_a_poor_radio_loses_messages_by_chance_and_by_place(example):
    causes = {event.detail["cause"] for event in example("radio").events("message_lost")}
    assert causes == {"the radio lost it", "there was no radio coverage"}


@pytest.mark.parametrize(
    ("name", "modes"),
    [
        ("faults/leu-failure", "TR PT SR FS"),
        ("faults/radio-outage", "TR PT SR FS"),
        ("faults/missing-balise", "SR FS"),
        ("faults/corrupt-balise", "SR FS"),
        ("faults/detection-failure", "OS FS"),
        ("dispatcher/stop-train", "TR PT FS"),
    ],
)
def test_the_train_recovers_by_the_procedure(example, name, modes):
    assert example(name).summary.train("RE1").modes == ["SB", "SR", "FS", *modes.split(), "SB"]


def test_the_driver_ends_on_sight_by_confirming_that_the_track_is_free(example):
    assert 149 in example("faults/detection-failure").numbers("RE1", "central")


def test_the_follower_stays_behind_the_place_where_integrity_was_lost(example):
    run = example("faults/integrity-loss")
    lost_m = next(each.position_m for each in run.samples("RE1") if each.t_s == 100)
    assert lost_m - 500 < standing_m(run, "RE2") < lost_m - 150


def test_trains_wait_for_an_rbc_that_is_down(example):
    run = example("faults/rbc-restart")
    assert (
        run.query("SELECT * FROM messages WHERE sender = 'central' AND t_s BETWEEN 102 AND 260")
        == []
    )
    for train in ("RE1", "RE2"):
        assert 0 < next(s.authority_m for s in run.samples(train) if s.t_s == 259) < 50


def test_a_restriction_binds_only_while_it_is_in_force(example):
    run = example("dispatcher/speed-restriction")
    assert max(each.speed_kmh for each in run.between("RE1", 3000, 3400 + 150)) <= 40
    assert min(each.speed_kmh for each in run.between("RE2", 3000, 3400)) > 110


def test_a_train_agrees_to_stop_short_of_a_cancelled_route(example):
    run = example("dispatcher/cancel-route")
    assert len(run.received("RE1", m.ShorteningRequest)) == 1
    assert 137 in run.numbers("RE1", "central")
    assert 2300 < standing_m(run, "RE1") < 2400


@pytest.mark.parametrize("level", [1, 3])
def test_the_dispatcher_can_stop_a_train_at_the_other_levels_too(example, level):
    run = example("dispatcher/stop-train", level=level)
    run.assert_safe_arrivals()
    assert [each.speed_kmh for each in run.samples("RE1") if each.t_s == 169] == [0]
