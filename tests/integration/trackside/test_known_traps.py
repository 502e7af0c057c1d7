"""Cases in which other ETCS systems have gone wrong."""

import pytest

from etcsim.language import messages as m
from etcsim.language.packets import GradientProfile, Linking, SpeedProfile
from etcsim.railway.loading import load_plan
from tests.integration.trackside.runs import Run
from tests.railway.layouts import passing_loop, plain_line, plan_of, scenario, track
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow


def speeds(*steps):
    return [{"from_m": from_m, "kmh": kmh} for from_m, kmh in steps]


@pytest.mark.parametrize("level", [2, 3])
@pytest.mark.parametrize("every_s", [1, 6, 30])
def test_an_authority_is_extended_in_time_however_seldom_the_train_reports(
    tmp_path, level, every_s
):
    stops = {"A": 500, "B": 17_800}
    main = track("main", 18_000, kmh=160, level=level, stops=stops, signals={"every_m": 1000})
    run = Run(scenario([main], ["A", "B"], engineering={"position_report_s": every_s}), tmp_path)
    run.assert_undisturbed()
    assert len(run.received("T1", m.MovementAuthority)) > 2
    assert {each.permitted_kmh for each in run.between("T1", 1000, 15_000)} == {160}


def test_a_displaced_group_brings_the_linking_reaction(tmp_path):
    """SUBSET-026 3.16.2.3.1"""
    groups = [
        {"id": "G1", "at_m": 1300, "linking": [{"to": "G2", "distance_m": 1000}]},
        {
            "id": "G2",
            "at_m": 2300,
            "linking": [{"to": "G3", "distance_m": 1500, "reaction": "trip"}],
        },
        {"id": "G3", "at_m": 3800},
    ]
    fault = {"kind": "displaced_balise", "group": "G3", "by_m": 300}
    document = plain_line(level=2, track_keys={"balise_groups": groups}, faults=[fault])
    run, names = Run(document, tmp_path), plan_of(document).groups_by_identity
    run.assert_safe_arrivals()
    linked = {
        (names[link.group].id, names[message.lrbg].position.at_m + link.at_m)
        for message in run.received("T1", m.MovementAuthority)
        for packet in message.packets
        if isinstance(packet, Linking)
        for link in packet.links
    }
    assert {each for each in linked if each[0][0] == "G"} == {
        ("G1", 1300),
        ("G2", 2300),
        ("G3", 3800),
    }
    (trip,) = run.events("trip")
    assert 3800 < trip.detail["position_m"] < 3900


@pytest.mark.parametrize("name", ["line", "handover", "moving-block", "hybrid"])
def test_no_authority_reaches_beyond_its_track_description(example, name):
    """SUBSET-026 3.7.2.3"""
    run, plan = example(name), load_plan(CONFIG / f"{name}.yaml")
    for train in run.summary.trains:
        described_m = {GradientProfile: 0, SpeedProfile: 0}
        authorities = run.received(train.id, m.MovementAuthority)
        assert authorities
        for each in authorities:
            group_m = plan.groups_by_identity[each.lrbg].position.at_m
            described_m |= {
                type(p): group_m + p.end_m for p in each.packets if type(p) in described_m
            }
            danger = each.authority.danger_point
            supervised_m = group_m + (danger.at_m if danger else each.authority.end_m)
            assert min(described_m.values()) >= supervised_m


def test_an_answer_that_comes_several_groups_later_leads_to_the_same_place(tmp_path):
    """SUBSET-026 3.6.2.2.2: the train passes a group every 3 s, and an answer takes 10 s."""
    groups = [{"id": f"G{at_m}", "at_m": at_m, "balises": 2} for at_m in range(1150, 4400, 100)]
    document = plain_line(level=2, track_keys={"balise_groups": groups}, latency={"radio_ms": 5000})
    run = Run(document, tmp_path)
    run.assert_undisturbed()
    ends_m = {s.position_m + s.authority_m for s in run.between("T1", 1200, 4400)}
    assert max(ends_m) - min(ends_m) > 1000
    assert max(min(abs(end_m - at_m) for at_m in (3400, 4600, 6000)) for end_m in ends_m) < 10


@pytest.mark.parametrize("level", [1, 2])
def test_a_spike_in_the_speed_profile_is_never_permitted(tmp_path, level):
    profile = speeds((0, 30), (1500, 300), (1501, 100))
    run = Run(plain_line(level=level, track_keys={"speeds": profile}), tmp_path)
    assert max(each.permitted_kmh for each in run.between("T1", 600, 1640)) == 30
    assert max(each.permitted_kmh for each in run.between("T1", 600, 5000)) == 100


@pytest.mark.parametrize("level", [1, 2])
def test_a_falling_gradient_in_the_overlap_is_used(tmp_path, level):
    """With no release speed to hide it, the curve to the supervised location is lower."""

    def permitted_kmh(permille):
        gradients = [{"from_m": 0, "permille": 0}, {"from_m": 2200, "permille": permille}]
        gradients.append({"from_m": 2400, "permille": 0})
        document = plain_line(
            level=level,
            track_keys={"gradients": gradients},
            engineering={"overlap_m": 200},
            actions=[{"kind": "cancel_route", "at_s": 0, "signal": "S2", "hold_s": 200}],
            max_duration_s=190,
        )
        out = tmp_path / str(permille)
        out.mkdir()
        sql = "SELECT max(release_kmh) FROM samples WHERE position_m BETWEEN 2000 AND 2200"
        return Run(document, out).query(sql)[0][0]

    assert permitted_kmh(-30) < permitted_kmh(0) - 3


@pytest.mark.parametrize(("at_s", "is_released"), [(35, True), (85, False)])
def test_points_stay_locked_inside_an_authority(tmp_path, at_s, is_released):
    """T2 wants the points that T1 has. T1 gives them up only while it can still stop."""
    tracks = [
        track("main", 2500, level=2, up={"M": 2300}, stops={"A": 400}),
        track("branch", 1000, level=2, up={"B": 800}, stops={"Q": 400}),
        track("onward", 2000, level=2, up={"S": 500}, stops={"Z": 1800}),
    ]
    points = [{"id": "P", "toe": "onward.start", "normal": "main.end", "reverse": "branch.end"}]
    cancel = {"kind": "cancel_route", "at_s": at_s, "signal": "M"}
    document = scenario(tracks, ["A", "Z"], ["Q", "Z"], points=points, actions=[cancel])
    document["trains"][1]["depart_s"] = 5
    run = Run(document, tmp_path)
    run.assert_undisturbed()
    [(moved_s,)] = run.query("SELECT min(t_s) FROM points")
    if is_released:
        [(agreed_s,)] = run.query(
            "SELECT t_s FROM messages WHERE sender = 'T1' AND hex(substr(data, 1, 1)) = '89'"
        )
        assert agreed_s < moved_s < agreed_s + 5
    else:
        assert 138 in run.numbers("T1", "rbc")
        cleared = (s.t_s for s in run.samples("T1") if s.track == "onward" and s.position_m > 150)
        assert moved_s > next(cleared)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_train_that_changes_ends_keeps_the_limit_that_is_under_it(tmp_path, level):
    """The 400 m train stands from 2,600 to 3,000 m, over a limit and a gradient."""
    keys = {
        "speeds": speeds((0, 120), (2850, 40), (2950, 120)),
        "gradients": [{"from_m": 0, "permille": 0}, {"from_m": 2700, "permille": 20}],
        "signals": {"every_m": 1100, "direction": "both"},
    }
    main = track("main", 3400, level=level, stops={"A": 600, "B": 3000}, **keys)
    run = Run(scenario([main], ["A", "B", "A"], train_m=400), tmp_path)
    run.assert_undisturbed()
    (turned,) = run.events("changed_ends")
    back = [each for each in run.samples("T1") if each.t_s > turned.t_s and each.mode == "FS"]
    assert max(each.permitted_kmh for each in back if each.position_m > 2850 - 400) == 40
    assert max(each.speed_kmh for each in back) > 80
    [(gradients,)] = run.query(
        "SELECT gradients FROM planning_rows WHERE t_ms >= ? LIMIT 1", 1000 * back[0].t_s
    )
    assert "-20" in gradients


@pytest.mark.parametrize("level", [2, 3])
def test_a_train_whose_end_of_mission_was_not_heard_can_begin_the_next(tmp_path, level):
    main = track("main", 2000, level=level, stops={"A": 500, "B": 1500})
    hole = {"track": "main", "from_m": 1450, "to_m": 1600}
    Run(scenario([main], ["A", "B", "A"], radio={"holes": [hole]}), tmp_path).assert_safe_arrivals()


@pytest.mark.parametrize("level", [1, 2, 3])
def test_more_opposing_trains_than_a_loop_can_hold_do_not_deadlock(tmp_path, level):
    journeys = [["W", "E"], ["E", "W"], ["W", "L", "E"], ["E", "L", "W"], ["W", "L", "W"]]
    Run(passing_loop(*journeys, level=level), tmp_path).assert_safe_arrivals()
