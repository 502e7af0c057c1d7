"""Linking, and the track description, as trains meet them."""

import pytest

from etcsim.recording import Recording
from tests.integration.railway.runs import Run
from tests.railway.layouts import scenario, stock, track

pytestmark = pytest.mark.slow


def linked_line(level, reaction, **keys):
    """G1, G2 and G3 lie 1,000 m and then 1,500 m apart."""
    groups = [
        {"id": "G1", "at_m": 500, "linking": [{"to": "G2", "distance_m": 1000}]},
        {
            "id": "G2",
            "at_m": 1500,
            "linking": [{"to": "G3", "distance_m": 1500, "reaction": reaction}],
        },
        {"id": "G3", "at_m": 3000},
    ]
    stops = {"A": 300, "B": 4900}
    main = track("main", 5000, level=level, up={"S1": 2000, "S2": 4200}, stops=stops)
    return scenario([main | {"balise_groups": groups}], ["A", "B"], **keys)


@pytest.mark.parametrize("level", [1, 2])
@pytest.mark.parametrize("reaction", ["trip", "service_brake"])
def test_a_displaced_group_brings_the_linking_reaction(level, reaction, tmp_path):
    """SUBSET-026 3.16.2.3.1 b): it comes when the window closes, long before the group."""
    fault = {"kind": "displaced_balise", "group": "G3", "by_m": 300}
    run = Run(linked_line(level, reaction, faults=[fault]), tmp_path)
    first = run.events("trip", "service_brake")[0]
    assert first.kind == reaction
    assert 3000 < first.detail["position_m"] < 3100


@pytest.mark.parametrize("level", [1, 2])
def test_groups_that_lie_as_linked_bring_no_reaction(level, tmp_path):
    assert Run(linked_line(level, "trip"), tmp_path).interventions() == (0, 0, 0)


def test_close_groups_are_each_read_once_and_in_order_at_300_kmh(tmp_path):
    """SUBSET-026 3.4.4.4: one that was mislocated by a cycle's run would miss its window."""
    link = {"distance_m": 30, "reaction": "trip"}
    groups = [
        {"id": "G1", "at_m": 6000, "linking": [link | {"to": "G2"}]},
        {"id": "G2", "at_m": 6030, "balises": 1, "linking": [link | {"to": "G3"}]},
        {"id": "G3", "at_m": 6060},
    ]
    main = track("main", 14000, kmh=300, level=2, stops={"A": 300, "B": 13900})
    brakes = {
        "model": "gamma",
        "emergency": [{"from_kmh": 0, "a_ms2": 1.2}],
        "service": [{"from_kmh": 0, "a_ms2": 1.0}],
        "emergency_build_up_s": 2,
        "service_build_up_s": 2,
    }
    traction = {"max_force_kn": 300, "max_power_kw": 20000}
    fleet = {"emu": stock(kmh=300) | {"brakes": brakes, "traction": traction}}
    document = scenario([main | {"balise_groups": groups}], ["A", "B"], rolling_stock=fleet)
    run = Run(document, tmp_path)

    assert min(run.values("speed_kmh", 5900, 6200)) > 295
    with Recording(tmp_path) as recording:
        read = recording.query("SELECT sender FROM messages WHERE sender GLOB 'G?' ORDER BY id")
    assert [sender for (sender,) in read] == ["G1", "G1", "G2", "G3", "G3"]
    assert run.interventions() == (0, 0, 0)


def test_authorities_are_accepted_when_they_refer_to_a_group_long_passed(tmp_path):
    """SUBSET-026 3.6.2.2.2: an answer takes 10 s, in which the train passes three groups."""
    groups = [{"id": f"G{at_m}", "at_m": at_m} for at_m in range(650, 5500, 100)]
    main = track("main", 6000, level=2, stops={"A": 300, "B": 5900}, signals={"every_m": 1000})
    document = scenario([main | {"balise_groups": groups}], ["A", "B"], latency={"radio_ms": 5000})
    run = Run(document, tmp_path)
    ends_m = [sum(row) for row in run.values("position_m, authority_m", 1000, 5500)]
    assert {round(end_m, -3) for end_m in ends_m} >= {5000, 6000}
    assert all(abs(end_m - round(end_m, -3)) < 10 for end_m in ends_m)
    assert run.events("rejected") == []


@pytest.mark.parametrize("level", [1, 2])
def test_a_spike_in_the_speed_profile_is_never_permitted(level, tmp_path):
    """SUBSET-026 3.11.3.1.3"""
    speeds = [{"from_m": at_m, "kmh": kmh} for at_m, kmh in ((0, 30), (600, 300), (601, 100))]
    main = track("main", 3000, level=level, stops={"A": 300, "B": 2900}, speeds=speeds)
    run = Run(scenario([main], ["A", "B"]), tmp_path)
    assert max(run.values("permitted_kmh", 400, 750)) == 30
    assert max(run.values("permitted_kmh", 400, 2800)) == 100


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_train_that_changes_ends_keeps_the_limit_that_is_under_it(level, tmp_path):
    """SUBSET-026 3.11.3.1.3: at B the train covers 1,400 to 1,800 m, and so all of the limit."""
    speeds = [{"from_m": at_m, "kmh": kmh} for at_m, kmh in ((0, 100), (1450, 40), (1550, 100))]
    main = track("main", 2000, level=level, stops={"A": 410, "B": 1800}, speeds=speeds)
    document = scenario([main], ["A", "B", "A"], train_m=400)
    document["rolling_stock"]["emu"]["mass_t"] = 300
    run = Run(document, tmp_path)
    (changed,) = run.events("changed_ends")
    back = run.values("t_s, position_m, speed_kmh")
    back = [(at_m, kmh) for t_s, at_m, kmh in back if t_s > changed.t_s]
    assert 35 < max(kmh for at_m, kmh in back if at_m > 1050) <= 40.5
    assert max(kmh for _, kmh in back) > 45


def test_no_group_lies_under_the_antenna_of_a_train_that_sets_off(tmp_path):
    """SUBSET-026 3.16.2.4.4: the infill group would lie where the train begins."""
    main = track("main", 2000, up={"S1": 1000}, stops={"A": 306, "B": 1900})
    run = Run(scenario([main], ["A", "B"], engineering={"infill_m": [700]}), tmp_path)
    assert "S1:infill" in run.plan.groups
    assert run.interventions() == (0, 0, 0)
