"""Actions and faults reach the cores as commands, and are recorded in one way."""

import json
from typing import get_args

import pytest

from etcsim.federation.commands import entry_of
from etcsim.railway.engineering import engineer
from etcsim.scenario import Scenario, ScenarioError
from etcsim.scenario.model.faults import Fault
from etcsim_rbc.core import RbcCore
from tests.federation.toys import Toy
from tests.onboard.short_line import events, rows, short_line
from tests.simulation import simulate


def line(**keys):
    """Level 1 and then 2, with points beyond the last stop, and a second train that comes late."""
    levels = [{"from_m": 0, "level": 1}, {"from_m": 3000, "level": 2}]
    document = short_line(track={"levels": levels}, **keys)
    branch = {"length_m": 500, "speeds": [{"from_m": 0, "kmh": 40}]}
    document["tracks"] += [{"id": name, **branch} for name in "LR"]
    document["tracks"][-1]["level_crossings"] = [{"id": "LX", "at_m": 300}]
    document["points"] = [{"id": "P", "toe": "main.end", "normal": "L.start", "reverse": "R.start"}]
    document["trains"].append({"id": "U", "stock": "stock", "depart_s": 100, "stops": ["A", "C"]})
    return document


def plan_of(document):
    return engineer(Scenario.model_validate(document))


def one_of_each_fault():
    plan = plan_of(line())
    group = plan.signals["main-2"].group
    keys = {
        "radio_outage": {},
        "train_stall": {"train": "T"},
        "onboard_failure": {"train": "U"},
        "integrity_loss": {"train": "U"},
        "train_parts": {"train": "U", "rear_m": 20},
        "reckless_driver": {"train": "T"},
        "driver_ignores": {"train": "U", "what": "level"},
        "message": {"train": "T", "nid_message": 3, "do": "drop"},
        "weak_brakes": {"train": "T", "factor": 0.5},
        "odometer_slip": {"train": "T", "percent": 5},
        "wrong_train_data": {"train": "U", "length_m": 50},
        "wrong_key": {"train": "T"},
        "corrupt_frame": {"train": "T", "towards": "rbc", "part": "header"},
        "replayed_frame": {"train": "U", "towards": "train"},
        "leu_failure": {"signal": "main-2"},
        "missing_balise": {"group": group, "balise": 1},
        "corrupt_balise": {"group": group},
        "displaced_balise": {"group": group, "by_m": 30},
        "points_failure": {"points": "P"},
        "detection_failure": {"section": next(iter(plan.sections))},
        "level_crossing_failure": {"crossing": "LX"},
        "rbc_restart": {"rbc": "rbc"},
    }
    assert len(keys) == len(get_args(get_args(Fault)[0]))
    return [
        {"kind": kind, "from_s": 10.25 + n, "to_s": 30 + n, **own}
        for n, (kind, own) in enumerate(keys.items())
    ]


def test_every_fault_gives_one_event_when_it_begins_and_one_when_it_ends(tmp_path):
    faults = one_of_each_fault()
    simulate(line(faults=faults, max_duration_s=60), tmp_path, workers=2)
    recorded = events(tmp_path, "fault")
    for fault in faults:
        begins, ends = (each for each in recorded if each["fault"] == fault["kind"])
        own = {key: value for key, value in fault.items() if key not in ("kind", "from_s", "to_s")}
        assert begins.items() >= (own | {"t_s": fault["from_s"], "active": True}).items()
        assert ends.items() >= (own | {"t_s": fault["to_s"], "active": False}).items()
        assert begins["command"] == ends["command"]
        assert (begins["cause"].split()[-1], ends["cause"].split()[-1]) == ("begins", "ends")
    sources = {
        source for (source,) in rows(tmp_path, "select source from events where kind = 'fault'")
    }
    assert sources == {"T", "U", "rbc", "leu", "interlocking", "onboard"}


def test_the_fault_of_a_train_says_where_it_was(tmp_path):
    faults = [{"kind": "integrity_loss", "train": name, "from_s": 40} for name in "TU"]
    simulate(line(faults=faults, max_duration_s=60), tmp_path)
    [(at_m,)] = rows(tmp_path, "select position_m from samples where t_s = 40")
    places = [(each["track"], each["position_m"]) for each in events(tmp_path, "fault")]
    assert places == [("main", pytest.approx(at_m, abs=1)), (None, None)]


def test_commands_give_one_digest_however_the_run_is_shared_out(tmp_path):
    document = line(faults=one_of_each_fault(), max_duration_s=130)
    whole = simulate(document, tmp_path / "whole")
    assert simulate(document, tmp_path / "shared", workers=2, step_ms=70).digest == whole.digest


RESTART = {"kind": "rbc_restart", "rbc": "rbc", "from_s": 7.123, "to_s": 9}


def commands_heard(core, out):
    heard = []

    class Listening(core):
        def receive(self, envelope):
            heard.append(envelope)

    simulate(line(faults=[RESTART], max_duration_s=10), out, cores={"rbc": Listening})
    return [each for each in heard if each.sender.startswith("commands")]


def test_a_core_is_told_of_a_fault_at_its_exact_times(tmp_path):
    begins, ends = commands_heard(RbcCore, tmp_path)
    assert (begins.deliver_ms, begins.command.ends) == (7123, False)
    assert (ends.deliver_ms, ends.command.ends) == (9000, True)
    assert entry_of(begins.command).rbc == "rbc"
    assert json.loads(ends.command.entry) == RESTART


def test_a_core_that_does_not_ask_for_commands_gets_none(tmp_path):
    assert commands_heard(Toy, tmp_path) == []


@pytest.mark.parametrize(("from_s", "to_s", "by_m"), [(0, None, 60), (45, None, 60), (45, 50, 0)])
def test_a_group_is_read_where_it_lies_when_the_train_gets_there(from_s, to_s, by_m, tmp_path):
    """At 45 s the train is already on that piece of track."""
    document = short_line(0, max_duration_s=100)
    document["tracks"][0]["balise_groups"] = [{"id": "G", "at_m": 2200}]
    moved = {"kind": "displaced_balise", "group": "G", "by_m": 60, "from_s": from_s, "to_s": to_s}
    simulate(document | {"faults": [moved]}, tmp_path)
    query = """select m.t_s, position_m + (m.t_s - s.t_s) * speed_kmh / 3.6 - 3 from messages m
        join samples s on s.t_s = cast(m.t_s as integer) where sender = 'G'"""
    read = rows(tmp_path, query)
    assert len(read) == len(plan_of(document).groups["G"].balises_m)
    assert read[0][0] > 50
    assert read[0][1] == pytest.approx(2200 + by_m, abs=4)


def restrictions(count, at_s=0, prefix="w"):
    place = {"kind": "impose_tsr", "at_s": at_s, "track": "main", "kmh": 80}
    return [
        place | {"id": f"{prefix}{n}", "from_m": 4600 + 2 * n, "to_m": 4601 + 2 * n}
        for n in range(count)
    ]


def test_more_restrictions_at_once_than_nid_tsr_can_name_are_refused():
    """SUBSET-026 7.5.1.99"""
    one_more = restrictions(1, at_s=20, prefix="x")
    with pytest.raises(ScenarioError, match='"x0", 128 are in force at 20 s'):
        plan_of(short_line(actions=one_more + restrictions(127)))
    revoke = {"kind": "revoke_tsr", "at_s": 10, "id": "w5"}
    assert plan_of(short_line(actions=[*one_more, *restrictions(127), revoke]))


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({}, "give either route, or both"),
        ({"signal": "main-1"}, "give either route, or both"),
        ({"route": "main-1>main-2", "to_signal": "main-2"}, "give either route, or both"),
        ({"route": "main-1>main2"}, 'no route "main-1>main2".*main-1>main-2'),
        ({"signal": "main-1", "to_signal": "main-3"}, "its routes lead to main-2"),
    ],
)
def test_a_route_that_does_not_exist_is_refused_at_load(keys, complaint):
    with pytest.raises((ScenarioError, ValueError), match=complaint):
        plan_of(short_line(actions=[{"kind": "set_route", "at_s": 0, **keys}]))
