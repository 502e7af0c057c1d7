"""Given groups against the line and one another. They are sent as they are, so it only warns."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Final

from etcsim.language import packets as p
from etcsim.language.states import UNKNOWN_GROUP, Direction, Level
from etcsim.language.telegram import Telegram
from etcsim.railway.description.given import decoded, given_packets, own_packets
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.given.duties import BORDER_ORDERS
from etcsim.railway.engineering.given.rules import content_breaches, header_breaches
from etcsim.railway.geometry import Position
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import BaliseGroup, GivenContent, Purpose
from etcsim.scenario import Problem
from etcsim.scenario.problems import KeyPath, likely

_SPACING_M: Final = (2.3, 12.0)
"""Between the balises of a group (SUBSET-036 5.6.3, SUBSET-040 4.1.1.2)."""
_ROUNDING_M: Final = 1.0


def unknown_routes(plan: Plan) -> Iterator[Problem]:
    """The mistakes in what switches each group."""
    for key, group in _groups(plan):
        entry = plan.scenario.tracks[int(key[1])].balise_groups[int(key[3])]
        for index, case in enumerate(entry.by_route):
            if why := _flaw(plan, case.routes, entry.by_route[0].routes[0]):
                message = f'balise group "{group.id}" is switched by {why}'
                yield Problem((*key, "by_route", index, "routes"), message)
                break


def _flaw(plan: Plan, names: Sequence[str], first: str) -> str:
    for name in names:
        if name not in plan.routes or plan.routes[name].entry is None:
            known = [each.id for each in plan.routes.values() if each.entry]
            hint = likely(name, known) or "; `etcsim plan` lists the routes"
            return f'the unknown route "{name}"{hint}'
    for before, after in pairwise(plan.routes[name] for name in names):
        if before.exit != after.entry:
            return f'routes "{before.id}" and "{after.id}", which do not follow one another'
    if plan.routes[names[0]].entry != plan.routes[first].entry:
        return f'routes "{first}" and "{names[0]}", but an LEU follows only one signal'
    return ""


def doubtful_groups(plan: Plan) -> Iterator[Problem]:
    """One that is meant to be faulty is left alone."""
    for key, group in _groups(plan):
        if not (group.given and group.given.faulty):
            for why in dict.fromkeys(_doubts(plan, group)):
                yield Problem(key, f'balise group "{group.id}" {why}')


def calls(plan: Plan, name: str) -> bool:
    """Whether a given group orders a session with an RBC, which then announces its own border."""
    rbc = plan.rbcs[name]
    return any(
        isinstance(packet, p.SessionOrder) and packet.rbc == (rbc.nid_c, rbc.nid_rbc)
        for packet in given_packets(plan)
    )


def _groups(plan: Plan) -> Iterator[tuple[KeyPath, BaliseGroup]]:
    for t, track in enumerate(plan.scenario.tracks):
        for g, entry in enumerate(track.balise_groups):
            yield ("tracks", t, "balise_groups", g), plan.groups[entry.id]


def _doubts(plan: Plan, group: BaliseGroup) -> Iterator[str]:
    least_m, most_m = _SPACING_M
    for first_m, second_m in pairwise(group.balises_m[:2]):
        if not least_m <= (apart_m := round(abs(second_m - first_m), 6)) <= most_m:
            yield (
                f"has balises {apart_m:g} m apart; the rule is {least_m:g} to {most_m:g} m "
                "(SUBSET-040 4.1.1.1, 4.1.1.2)"
            )
    if group.given is None:
        return
    yield from _unmet_duties(group, group.given)
    yield from _under_a_start(plan, group)
    for telegrams in map(decoded, group.given.messages):
        yield from header_breaches(telegrams)
        if telegrams[0].group != (group.nid_c, group.nid_bg):
            yield f"has the identity {group.nid_c}/{group.nid_bg}, but sends {telegrams[0].group}"
        for direction in (Direction.NOMINAL, Direction.REVERSE):
            yield from content_breaches(telegrams, direction)
            yield from _against_the_line(plan, group, telegrams, direction)


def _under_a_start(plan: Plan, group: BaliseGroup) -> Iterator[str]:
    """A unit that is switched on there reads part of it, and brakes (SUBSET-026 3.16.2.4.4)."""
    for train in plan.trains.values():
        for mission in train.every_mission():
            track, at_m, _ = mission.start.moved(-rules.ANTENNA_M)
            doubt_m = rules.STOP_TOLERANCE_M if mission.origin.index else 0.0
            low_m, high_m = min(group.balises_m) - doubt_m, max(group.balises_m) + doubt_m
            if track == group.position.track and low_m <= at_m <= high_m and group.balises_m[1:]:
                yield (
                    "may lie under the antenna of a train that sets off from "
                    f'"{mission.origin.stop}", which would miss a balise and be braked; move it'
                )


def _unmet_duties(group: BaliseGroup, given: GivenContent) -> Iterator[str]:
    for duty in group.duties:
        direction = Direction.NOMINAL if duty.up == group.position.up else Direction.REVERSE
        packets = [it for each in given.messages for it in own_packets(decoded(each), direction)]
        border = duty.border if duty.purpose is Purpose.BORDER else None
        if duty.way and duty.purpose is not Purpose.INFILL:
            if not any(isinstance(packet, p.LevelOneAuthority) for packet in packets):
                yield "should give an authority, but sends only its own content, with no packet 12"
            elif duty.purpose is Purpose.SIGNAL and not given.by_route:
                yield f'says the same whatever signal "{duty.signal}" shows; give it by_route'
        # An RBC announces the way into its own area, and on into that of the next.
        needs_order = border is not None and border.after.level not in (Level.TWO, Level.THREE)
        if needs_order and not any(isinstance(packet, BORDER_ORDERS) for packet in packets):
            yield "is the group of a border, but has no packet 41 or 46 for trains that cross it"


def _against_the_line(
    plan: Plan, group: BaliseGroup, telegrams: Sequence[Telegram], direction: Direction
) -> Iterator[str]:
    start = group.position if direction is Direction.NOMINAL else group.position.reversed()
    rbcs = {(rbc.nid_c, rbc.nid_rbc) for rbc in plan.rbcs.values()}
    for packet in own_packets(telegrams, direction):
        if isinstance(packet, p.Linking):
            yield from _linking(plan, start, packet)
        elif isinstance(packet, p.SessionOrder | p.RbcTransition):
            calls = isinstance(packet, p.RbcTransition) or packet.establish
            if calls and packet.rbc not in rbcs:
                yield f"names RBC {packet.rbc}, which the line lacks; see engineering.nid_rbc"
    for packet in (it for telegram in telegrams for it in telegram.packets):
        if isinstance(packet, p.InfillReference) and packet.group not in plan.groups_by_identity:
            yield f"gives infill for group {packet.group}, which the line lacks"


def _linking(plan: Plan, start: Position, linking: p.Linking) -> Iterator[str]:
    """Each link is measured from the one before. After a bad one, the rest cannot be placed."""
    before_m = 0.0
    for link in linking.links:
        if link.group.number == UNKNOWN_GROUP:
            return  # It stands for any group with repositioning information.
        other = plan.groups_by_identity.get(link.group)
        if other is None:
            yield f"links to group {link.group}, which the line lacks"
            return
        said_m, before_m = link.at_m - before_m, link.at_m
        is_nominal = link.direction is Direction.NOMINAL
        goal = other.position if is_nominal else other.position.reversed()
        path, links_to = plan.network.shortest_path(start, goal), f'links to "{other.id}"'
        if path is None:
            is_turned = plan.network.shortest_path(start, goal.reversed()) is not None
            why = "with the wrong Q_LINKORIENTATION" if is_turned else "which does not lie ahead"
            yield f"{links_to}, {why}"
            return
        if not other.linked:
            yield f"{links_to}, which is marked as unlinked (SUBSET-040 4.2.4.8.1)"
        if abs(path.length_m - said_m) > link.accuracy_m + _ROUNDING_M:
            yield f"{links_to} with D_LINK {said_m:.10g} m, but that is {path.length_m:.10g} m"
        for at_m, between, _ in plan.group_marks.on_path(path):
            if between.linked and _ROUNDING_M < at_m < path.length_m - _ROUNDING_M:
                yield f'{links_to}, but not to "{between.id}" before it, which trains will reject'
        start = goal
