"""Where shunting areas end, and whether the timetable's shunting moves keep within them."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from etcsim.railway.engineering.journeys import MissionDraft
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.site import Site
from etcsim.railway.features import Features, Placed
from etcsim.railway.geometry import Stretch
from etcsim.railway.graph import Heading
from etcsim.railway.network import Network
from etcsim.railway.plan import Mission, Plan
from etcsim.railway.signalling.shunting import reaches_level_3, shunting_area_at, stretches_of
from etcsim.scenario.model.features import ShuntingArea
from etcsim.scenario.problems import Problem

_TOUCHING_M = 0.5


def shunting_limits(site: Site, features: Features) -> Iterator[tuple[Way, float, Placed]]:
    """Each place where a train leaves an area: along a way, or as it comes onto that."""
    on_way = {
        way: [
            it
            for it in features.on_path(way.between(way.begin_m, way.end_m), way.begin_m)
            if isinstance(it.feature, ShuntingArea)
        ]
        for way in site.ways
    }
    found: dict[tuple[Way, float], Placed] = {}
    for way, areas in on_way.items():
        for area in areas:
            places = [(way, area.to_m)]
            if area.to_m > way.end_m - _TOUCHING_M:
                places = [(onward, onward.begin_m) for _, onward in site.lines.after(way)]
            for onward, s_m in places:
                if not any(
                    it.from_m < s_m + _TOUCHING_M < it.to_m and _is_same(it, area)
                    for it in on_way.get(onward, ())
                ):
                    found[onward, s_m] = area
    return ((way, s_m, area) for (way, s_m), area in found.items())


def _is_same(one: Placed, other: Placed) -> bool:
    return getattr(one.feature, "id", None) == getattr(other.feature, "id", None)


def kept_within_area(site: Site, network: Network, move: MissionDraft) -> Network:
    """The network without the tracks by which a move in SH would leave its area on the way."""
    area = shunting_area_at(site.scenario.tracks, move.body.end)
    parts = stretches_of(site.scenario.tracks, area.id) if area else []
    called = {position.track for call in move.calls for _, position in call.choices}
    last = {(position.track, position.up) for _, position in move.calls[-1].choices}
    reached, barred = [(move.body.end.track, move.body.end.up)], set[Heading]()
    places = [move.body.end, *(call.position for call in move.calls)]
    if any(a.track != b.track or a.ahead_m(b.at_m) < 0 for a, b in pairwise(places)):
        last.discard(reached[0])  # Round a ring, it ends on the track that it has first to leave.
    for heading in reached:
        for passage in () if heading in last else network.exits(*heading):
            track, _, up = passage.onto
            if track not in called and not _is_within(network.rest_of_track(passage.onto), parts):
                barred.add((track, up))
            elif (track, up) not in reached:
                reached.append((track, up))
    return network.barring(network.barred | barred)


def _is_within(stretch: Stretch, parts: Iterable[Stretch]) -> bool:
    covered_m = stretch.low_m
    for track, from_m, to_m, _ in sorted(parts):
        if track == stretch.track and from_m < covered_m + _TOUCHING_M:
            covered_m = max(covered_m, to_m)
    return covered_m > stretch.high_m - _TOUCHING_M


def misplaced_shunts(plan: Plan) -> Iterator[Problem]:
    """A move in SH begins with a mission, and has all its stops in one area."""
    for train in plan.trains.values():
        entry = plan.scenario.trains[train.entry]
        for index, call in enumerate(entry.stops):
            if not call.shunts:
                continue
            missions = [it for it in train.every_mission() if it.origin.index == index]
            reasons = [_objection(plan, mission) for mission in missions]
            if not missions or (entry.enters_kmh is not None and not index):
                reasons = ["shunting begins only where a train sets off from rest or changes ends"]
            if why := next(filter(None, reasons), ""):
                yield Problem(("trains", train.entry, "stops", index, "shunts"), why)


def _objection(plan: Plan, mission: Mission) -> str:
    area = shunting_area_at(plan.tracks, mission.start)
    if area is None:
        return f'at "{mission.origin.stop}" the front is in no shunting_area; add one to its track'
    for call in mission.calls:
        for stop, position in call.choices:
            there = shunting_area_at(plan.tracks, position)
            if there is None or there.id != area.id:
                return f'the move leads to "{stop}", which is not in shunting area "{area.id}"'
    front, parts = mission.start, stretches_of(plan.tracks, area.id)
    for call in mission.calls:
        way = mission.network.shortest_path(front, call.position)
        if way is None or not all(_is_within(stretch, parts) for stretch in way.stretches):
            return f'the way to "{call.stop}" leaves shunting area "{area.id}"; extend the area'
        front = call.position
    if reaches_level_3(plan, area.id):
        return f'shunting area "{area.id}" reaches into Level 3, where a train needs its session'
    return ""
