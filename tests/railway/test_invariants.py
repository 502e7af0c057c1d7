"""What the services rely on holds for any layout, however oddly it is signalled."""

from itertools import pairwise

import pytest

from etcsim.language.states import Level
from etcsim.railway.trackside import Duty, Purpose
from tests.railway.layouts import odd_network, plan_of


def check_path(plan, path):
    assert all((s.to_m >= s.from_m) == s.up or s.length_m == 0 for s in path.stretches)
    assert len(plan.network.passages(path)) == len(path.stretches) - 1
    for stretch in path.stretches[:-1]:
        assert plan.network.rest_of_track(stretch.start) == stretch


def check_sections(plan):
    covered_m = sum(s.length_m for section in plan.sections.values() for s in section.stretches)
    assert covered_m == pytest.approx(sum(plan.network.lengths_m.values()))
    for node in plan.network.nodes.values():
        if node.is_junction:
            assert len(plan.sections[node.id].stretches) == len(node.ends)
    for signal in plan.signals.values():
        for place in (signal.position, signal.overlap.end):
            cuts_m = plan.section_profile.on_track(place.track)[0]
            assert place.at_m in (*cuts_m, plan.network.lengths_m[place.track])


def check_routes(plan):
    for route in plan.routes.values():
        check_path(plan, route.path + route.overlap)
        assert not any(plan.sections[name].junction for name in route.overlap_sections)
        moving = [plan.sections[name].moving_block for name in route.sections]
        if route.entry:
            assert route.path.start == plan.signals[route.entry].position
            assert moving == sorted(moving)
            passed = [
                s.id for _, s, up in plan.signal_marks.on_path(route.path) if s.position.up == up
            ]
            assert passed == [name for name in (route.entry, route.exit) if name]
        if route.exit:
            assert route.path.end == plan.signals[route.exit].position
        else:
            assert not plan.network.exits(route.path.end.track, route.path.end.up)


def check_balises(plan):
    for track, length_m in plan.network.lengths_m.items():
        at_m, _ = plan.balise_marks.on_track(track)
        assert all(0 < place_m < length_m + 1e-6 for place_m in at_m)
        assert all(b - a > 2.3 for a, b in pairwise(at_m))
    for group in plan.groups.values():
        assert group.duties
        for duty in group.duties:
            if duty.way:
                assert duty.way.start == group.position
                assert not any(way.node.is_junction for _, way in plan.network.passages(duty.way))


def check_room_to_override(plan):
    for track in plan.network.lengths_m:
        for up in (True, False):
            order = Duty(Purpose.STOP_IF_IN_SR, up)
            guards = [g for g in plan.group_marks.on_track(track)[1] if order in g.duties]
            assert all(min(b.balises_m) - max(a.balises_m) > 14 for a, b in pairwise(guards))


def check_missions(plan):
    for mission in (m for train in plan.trains.values() for m in train.missions):
        route, group = plan.routes[mission.route], plan.groups[mission.group]
        front_m = route.path.offset_of(*mission.start[:2])
        assert route.path.offset_of(*mission.body.start[:2]) < front_m
        for at_m in group.balises_m:
            assert front_m - 3 < route.path.offset_of(group.position.track, at_m)
        if mission.area.level is Level.ONE:
            assert any(duty.way and duty.up == group.position.up for duty in group.duties)


@pytest.mark.parametrize("seed", range(40))
def test_any_layout_is_engineered_soundly(seed):
    plan = plan_of(odd_network(seed))
    for check in (
        check_sections,
        check_routes,
        check_balises,
        check_room_to_override,
        check_missions,
    ):
        check(plan)
