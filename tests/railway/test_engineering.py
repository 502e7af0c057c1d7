import pytest

from etcsim.language.states import Level
from etcsim.railway.geometry import Lie, Position
from etcsim.railway.trackside import Area, Purpose
from etcsim.scenario import ScenarioError
from tests.railway.layouts import linked_line, passing_loop, plain_line, plan_of, scenario, track


def places(plan):
    return {name: signal.position.at_m for name, signal in plan.signals.items()}


def groups_for(plan, purpose):
    return [g for g in plan.groups.values() if any(d.purpose is purpose for d in g.duties)]


def warnings(plan):
    return "\n".join(problem.message for problem in plan.warnings)


def test_routes_run_from_signal_to_signal_and_to_the_end_of_the_line():
    plan = plan_of(plain_line())
    assert [
        (r.entry, r.exit, r.path.length_m, r.overlap.length_m) for r in plan.routes.values()
    ] == [
        ("S1", "S2", 1200, 100),
        ("S2", "S3", 1200, 100),
        ("S3", "S4", 1200, 100),
        ("S4", None, 1400, 0),
        (None, "S1", 650, 100),
    ]
    assert plan.warnings == ()


def test_a_signal_before_points_has_a_route_each_way_the_straight_one_first():
    straight, turning = plan_of(passing_loop()).routes_from["A"]
    assert (straight.exit, straight.points) == ("N1", (("W1", Lie.NORMAL),))
    assert (turning.exit, turning.points) == ("N2", (("W1", Lie.REVERSE),))


def test_an_overlap_stops_short_of_the_fouling_point():
    plan = plan_of(passing_loop(engineering={"overlap_m": 400}))
    assert plan.signals["N1"].overlap.end == Position("through", 670)
    assert plan.signals["A"].overlap.end == Position("west", 2970)


def test_a_signal_group_is_read_before_the_train_puts_the_signal_to_stop():
    """SUBSET-040 4.1.1.2, 4.1.1.3, 4.1.1.5"""
    plan = plan_of(plain_line())
    signal = plan.signals["S2"]
    first_m, second_m, last_m = plan.groups[signal.group].balises_m
    assert 13.8 <= 2200 - last_m < 20
    assert 0 < second_m - first_m <= 12
    standing_antenna_m = 2200 - signal.stand_m - 3
    assert first_m - standing_antenna_m >= 1.3


def test_marker_boards_have_no_leu():
    plan = plan_of(plain_line(level=2))
    assert {signal.group for signal in plan.signals.values()} == {None}
    assert all(duty.way is None for group in plan.groups.values() for duty in group.duties)


def test_junctions_get_signals_only_in_the_directions_that_trains_take():
    one_way = plan_of(passing_loop(["W", "E"], signals=False))
    assert places(one_way) == {"west@2870": 2870, "through@570": 570, "loop@570": 570}
    both_ways = plan_of(passing_loop(["W", "E"], ["E", "W"], signals=False))
    assert set(both_ways.signals) - set(one_way.signals) == {
        "through@130d",
        "loop@130d",
        "east@130d",
    }


def test_a_signal_at_a_stop_is_moved_to_leave_room_for_its_group():
    stops = [{"id": "A", "at_m": 1000}, {"id": "B", "at_m": 5800}]
    plan = plan_of(plain_line(track_keys={"stops": stops}))
    assert places(plan)["S1"] == 1012
    assert plan.warnings[0].path == ("tracks", 0, "signals", 0)
    assert 'signal "S1" is moved by 12 m, away from stop "A"' in warnings(plan)


def test_pure_moving_block_keeps_only_the_signals_at_junctions():
    plain = plan_of(plain_line(level=3))
    assert (list(plain.signals), [s.moving_block for s in plain.sections.values()]) == ([], [True])
    loop = plan_of(passing_loop(level=3))
    fixed = {s.id: s.stretches[0][:3] for s in loop.sections.values() if not s.moving_block}
    assert sorted(fixed.keys() & loop.network.nodes.keys()) == ["W1", "W2"]
    from_signals = [place for name, place in fixed.items() if name not in loop.network.nodes]
    assert all(from_m >= (2700 if track == "west" else 550) for track, from_m, _ in from_signals)


def test_a_station_track_has_the_same_signals_and_sections_in_moving_block_as_in_fixed_block():
    def on_loop(level):
        document = passing_loop(["W", "E"], ["E", "W"], level=level)
        document["tracks"][2]["signals"].append({"id": "X", "at_m": 100})
        plan = plan_of(document)
        sections = [s.stretches for s in plan.sections.values() if s.id.startswith("loop/")]
        return sections, [s.id for s in plan.signals.values() if s.position.track == "loop"]

    assert on_loop(3) == on_loop(2)


def test_a_stop_where_a_mission_ends_gets_its_own_moving_block_only_if_trains_can_deadlock():
    main = track("main", 9000, level=3, stops={"W": 500, "M": 3000, "E": 8500})
    assert not plan_of(scenario([main], ["W", "M"], ["W", "E"])).signals
    opposed = plan_of(scenario([main], ["W", "M"], ["E", "W"]))
    places_m = sorted(s.position.at_m for s in opposed.signals.values() if s.position.up)
    assert places_m[0] < 3000 - 150 and places_m[1:] == [3500]


@pytest.mark.parametrize(
    ("level", "unlinked", "has_own"), [(3, [], False), (3, ["stop_if_in_sr"], True), (2, [], True)]
)
def test_a_linked_stop_if_in_sr_locates_trains_before_a_level_3_marker_board(
    level, unlinked, has_own
):
    plan = plan_of(passing_loop(level=level, engineering={"unlinked_groups": unlinked}))
    assert ("A:approach" in plan.groups) == has_own
    linked = [g.position for g in plan.groups.values() if g.linked and g.position.track == "west"]
    assert any(abs(position.at_m - (2700 - 120)) <= 25 for position in linked)


def test_a_fault_may_name_an_approach_group_that_a_stop_if_in_sr_stands_in_for():
    faults = [{"kind": "missing_balise", "group": "A:approach"}]
    plan = plan_of(passing_loop(level=3, faults=faults))
    assert plan.groups["A:approach"].position.at_m == 2700 - 120


def test_hybrid_level_3_divides_the_detection_sections():
    plan = plan_of(plain_line(level=3, engineering={"hybrid_level_3": True, "sub_section_m": 300}))
    section = plan.section_profile.ahead_of(Position("main", 1500))
    assert section.stretches[0][1:3] == (1100, 2200)
    assert [part.length_m for part in section.sub_sections] == [275] * 4


def test_fixed_blocks_lead_from_level_1_into_level_3():
    levels = [{"from_m": 0, "level": 1}, {"from_m": 1500, "level": 3}]
    plan = plan_of(plain_line(track_keys={"levels": levels}))
    assert places(plan) == {"S1": 1000, "S2": 2200, "S3": 3400, "main@4000": 4000}
    assert [route.entry for route in plan.routes.values() if route.moving_block] == ["main@4000"]


def test_an_rbc_border_has_one_group_for_both_directions():
    levels = [{"from_m": 0, "level": 2, "rbc": "w"}, {"from_m": 3000, "level": 2, "rbc": "e"}]
    document = plain_line(track_keys={"levels": levels})
    document["trains"].append({"id": "back", "stock": "emu", "stops": ["B", "A"]})
    (group,) = groups_for(plan_of(document), Purpose.BORDER)
    assert group.position.at_m == 3000
    assert {(d.up, d.border.after.rbc) for d in group.duties} == {(True, "e"), (False, "w")}


def test_a_train_that_starts_close_to_a_border_is_prepared_by_its_start_group():
    levels = [{"from_m": 0, "level": 1}, {"from_m": 900, "level": 2}]
    plan = plan_of(plain_line(track_keys={"levels": levels}))
    start = plan.groups[plan.trains["T1"].missions[0].group]
    assert {duty.purpose for duty in start.duties} == {"start", "session", "announcement"}


def test_a_train_changes_ends_where_its_next_stop_lies_behind():
    out, back = plan_of(passing_loop(["W", "L", "W"])).trains["T1"].missions
    assert [call.position for call in out.calls] == [Position("loop", 450)]
    assert (back.origin.index, back.start) == (1, Position("loop", 300, up=False))
    assert back.calls[0].position == Position("west", 400, up=False)
    assert back.area == Area(Level.ONE)


def test_a_train_goes_round_a_balloon_loop_rather_than_change_ends():
    tracks = [track("stem", 2000, stops={"A": 500}), track("balloon", 1500, stops={"B": 700})]
    points = [{"id": "P", "toe": "stem.end", "normal": "balloon.start", "reverse": "balloon.end"}]
    (mission,) = plan_of(scenario(tracks, ["A", "B", "A"], points=points)).trains["T1"].missions
    assert mission.calls[-1].position == Position("stem", 500, up=False)


def test_a_rear_may_hang_outside_the_line_or_stand_on_points():
    document = passing_loop(["W", "E"], ["E2", "E"])
    document["tracks"][0]["stops"][0]["at_m"] = 0
    document["tracks"][3]["stops"].append({"id": "E2", "at_m": 100})
    plan = plan_of(document)
    outside, on_points = (train.missions[0] for train in plan.trains.values())
    assert outside.body.length_m == 0
    assert on_points.body.start == Position("through", 650)
    assert plan.routes[on_points.route].points == (("W2", Lie.NORMAL),)


@pytest.mark.parametrize("level", [2, 3])
@pytest.mark.parametrize(("ring_m", "train_m"), [(1900, 400), (1500, 600)])
def test_no_block_of_a_ring_is_so_long_that_a_train_at_its_entry_stands_in_it(
    level, ring_m, train_m
):
    ring = track(
        "ring", ring_m, level=level, up={"S1": 300, "S2": 650}, stops={"A": 1200, "B": 100}
    )
    joins = [["ring.end", "ring.start"]]
    plan = plan_of(scenario([ring], ["A", "B", "A"], joins=joins, train_m=train_m))
    blocks_m = [r.path.length_m + r.overlap.length_m for r in plan.routes.values() if r.entry]
    assert max(blocks_m) < ring_m - train_m - 200


def changed(document, change):
    change(document)
    return document


@pytest.mark.parametrize(
    ("document", "path", "words"),
    [
        (
            linked_line(2800),
            ("tracks", 0, "balise_groups", 1, "linking", 0),
            'links to "G3" at 1500 m, but "G3" lies 1800 m from it',
        ),
        (
            changed(passing_loop(), lambda d: d["points"][1].update(reverse="lopp.end")),
            ("points", 1),
            '"W2" joins lopp.end, which does not exist',
        ),
        (
            changed(passing_loop(), lambda d: d["points"][1].update(reverse="loop.start")),
            ("points", 1),
            'loop.start, which is already joined by "W1"',
        ),
        (
            changed(passing_loop(), lambda d: d.update(points=[])),
            ("trains", 0, "stops", 1),
            'train "T1" cannot reach stop "E" from "W"',
        ),
        (
            passing_loop(["W", "L", "E"], train_m=750),
            ("trains", 0, "stops", 1),
            'train "T1" is 750 m long, but stop "L" is on track "loop", which has only 700 m',
        ),
        (
            passing_loop(["W", "L", "W"], train_m=500),
            ("trains", 0, "stops", 2),
            "it must change ends there, but at 500 m it is too long",
        ),
        (passing_loop(["W", "W"]), ("trains", 0, "stops", 1), "both are at the same place"),
        (
            changed(passing_loop(), lambda d: d["tracks"][0]["stops"][0].update(at_m=2995)),
            ("trains", 0, "stops", 0),
            'its front 5 m from "W1"',
        ),
        (
            plain_line(faults=[{"kind": "missing_balise", "group": "S22"}]),
            ("faults", 0, "group"),
            'there is no balise group "S22"; did you mean "S2"?',
        ),
        (
            plain_line(faults=[{"kind": "corrupt_balise", "group": "S2", "balise": 3}]),
            ("faults", 0, "balise"),
            "has only balises 0 to 2",
        ),
        (
            plain_line(faults=[{"kind": "detection_failure", "section": "main/99"}]),
            ("faults", 0, "section"),
            'there is no detection section "main/99"',
        ),
    ],
)
def test_what_is_impossible_is_refused_by_name(document, path, words):
    with pytest.raises(ScenarioError) as refusal:
        plan_of(document)
    (problem,) = refusal.value.problems
    assert problem.path == path
    assert words in problem.message


def test_a_fixed_release_speed_that_the_overlap_cannot_hold_is_warned_of():
    # At 40 km/h a train runs 11 m a second, and its brakes take 5 s to build up.
    assert "is unsafe" in warnings(plan_of(plain_line(engineering={"release_kmh": 40})))
    assert not plan_of(plain_line(engineering={"release_kmh": 40, "overlap_m": 400})).warnings


def test_an_leu_failure_at_a_marker_board_is_warned_of():
    plan = plan_of(plain_line(level=2, faults=[{"kind": "leu_failure", "signal": "S2"}]))
    assert 'signal "S2" has no LEU' in warnings(plan)


def test_too_many_balises_in_a_moment_are_warned_of():
    """SUBSET-040 4.1.1.6: 26 m at 120 km/h."""
    groups = [{"id": "G", "at_m": 3000, "balises": 8}, {"id": "H", "at_m": 3024, "balises": 1}]
    assert "more than 8 balises" in warnings(
        plan_of(plain_line(track_keys={"balise_groups": groups}))
    )
