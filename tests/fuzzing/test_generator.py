"""The random scenarios are repeatable, valid, and cover what they are meant to."""

from collections import Counter
from itertools import pairwise
from typing import get_args

import pytest

from etcsim.railway.engineering import engineer
from etcsim.scenario.loading import checked_scenario
from etcsim.scenario.model.actions import Action
from etcsim.scenario.model.faults import Fault
from etcsim.studies.fuzzing.generator import random_scenario
from etcsim.studies.fuzzing.lineside import _leave_time_for_written_orders


@pytest.fixture(scope="module")
def plans():
    return [engineer(checked_scenario(random_scenario(seed), "random")) for seed in range(80)]


def kinds(union):
    models = get_args(get_args(union)[0])
    return {get_args(model.model_fields["kind"].annotation)[0] for model in models}


def test_a_seed_always_gives_the_same_scenario():
    assert random_scenario(7) == random_scenario(7)
    assert random_scenario(7)["tracks"] != random_scenario(8)["tracks"]


def test_every_fault_that_etcs_can_survive_and_every_action_occurs(plans):
    assert {f.kind for p in plans for f in p.scenario.faults} == kinds(Fault) - {
        "weak_brakes",
        "wrong_train_data",
        "driver_ignores",
        "message",
    }
    assert {a.kind for p in plans for a in p.scenario.actions} >= kinds(Action) - {
        "set_route",
        "automatic_route_setting",
        "conditional_stop",
        *("press", "enter", "drive", "ask_signaller", "end_run"),
        "send",
    }


def test_line_features_rear_units_and_shunting_occur():
    drawn = [random_scenario(seed) for seed in range(12)]
    keys = {key for data in drawn for track in data["tracks"] for key in track}
    assert keys >= {"level_crossings", "conditions", "texts", "kilometre_posts", "balise_groups"}
    trains = [train for data in drawn for train in data["trains"]]
    assert any("rear_unit" in train for train in trains)
    assert any("shunts" in call for train in trains for call in train["stops"])


def test_some_railways_have_trains_that_join_or_split():
    drawn = (random_scenario(seed) for seed in range(100))
    calls = (
        call for data in drawn for call in data["trains"][0]["stops"] if isinstance(call, dict)
    )
    assert any("joined_by" in call or "splits_off" in call for call in calls)


@pytest.mark.parametrize(
    ("outage", "from_s"),
    [({}, 0), ({"train": "T1"}, 0), ({"train": "T2"}, 100), ({"from_s": 110}, 100)],
)
def test_a_crossing_fails_from_the_start_only_ahead_of_a_reckless_driver_without_radio(
    outage, from_s
):
    failure = {"kind": "level_crossing_failure", "from_s": 100, "to_s": 400}
    reckless = {"kind": "reckless_driver", "train": "T1", "from_s": 90, "to_s": 200}
    silence = {"kind": "radio_outage", "from_s": 10} | outage
    _leave_time_for_written_orders([failure, reckless, silence])
    assert failure["from_s"] == from_s


def test_every_kind_of_junction_level_and_border_occurs(plans):
    nodes = {node.kind for plan in plans for node in plan.network.nodes.values()}
    assert nodes == {"join", "points", "crossing", "slip"}
    borders = [
        duty.border
        for plan in plans
        for group in plan.groups.values()
        for duty in group.duties
        if duty.border
    ]
    assert {border.after.level.label for border in borders} == {"0", "NTC", "1", "2", "3"}
    assert any(border.before.level is border.after.level for border in borders)


def test_rings_double_track_and_large_stations_occur(plans):
    def has_no_end(plan):
        tracks = plan.scenario.tracks
        return all(plan.network.exits(track.id, up) for track in tracks for up in (True, False))

    def facing(plan):
        """For each pair of like tracks, the ways that the signals of each of them face."""
        return {
            tuple(len({signal.direction for signal in track.signals}) for track in pair)
            for pair in pairwise(plan.scenario.tracks)
            if pair[0].speeds == pair[1].speeds and all(t.stops and t.signals for t in pair)
            if pair[0].stops[0].at_m == pair[1].stops[0].at_m
        }

    def platforms(plan):
        return max(Counter(t.length_m for t in plan.scenario.tracks if t.stops).values())

    assert any(has_no_end(plan) and len(plan.trains) > 2 for plan in plans)
    assert {ways for plan in plans if plan.scenario.points for ways in facing(plan)} == {
        (1, 1),
        (2, 2),
    }
    assert any(platforms(plan) >= 10 and len(plan.trains) > 3 for plan in plans)


def test_trains_differ_change_ends_and_meet_on_single_track(plans):
    trains = [train for plan in plans for train in plan.trains.values()]
    assert {train.stock.brakes.model for train in trains} == {"lambda", "gamma"}
    assert sum(len(train.missions) > 1 for train in trains) > len(trains) / 10
    ends = [{(t.stops[0].stop, t.stops[-1].stop) for t in p.scenario.trains} for p in plans]
    opposed = [any((b, a) in each for a, b in each if a != b) for each in ends]
    assert sum(opposed) > len(plans) / 10
