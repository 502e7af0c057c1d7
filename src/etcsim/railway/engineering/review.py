"""Checks of the finished plan: what cannot work is refused, and what is doubtful is warned of."""

from collections.abc import Iterator, Mapping

from etcsim.braking.distances import emergency_distance_m
from etcsim.errors import InputError
from etcsim.language.states import Level
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.aspects import doubtful_aspects, unknown_exits
from etcsim.railway.engineering.couplings import misplaced_couplings
from etcsim.railway.engineering.features import awkward_features
from etcsim.railway.engineering.given.review import calls, doubtful_groups, unknown_routes
from etcsim.railway.engineering.repositioning import unworkable_repositioning
from etcsim.railway.engineering.shunting import misplaced_shunts
from etcsim.railway.geometry import Position
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Purpose, Signal
from etcsim.scenario import Problem, ScenarioError
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.actions import SetRoute
from etcsim.scenario.model.faults import BaliseFault, DetectionFailure, DisplacedBalise, LeuFailure
from etcsim.scenario.national_values import national_values
from etcsim.scenario.objections import objections
from etcsim.scenario.problems import KeyPath, likely
from etcsim.units import KMH


def review(plan: Plan, signal_keys: Mapping[str, KeyPath]) -> list[Problem]:
    """The warnings about a plan. Raises ScenarioError for its mistakes."""
    unknown = [*_unknown_equipment(plan), *_unknown_routes(plan), *unknown_routes(plan)]
    unknown += [*unknown_exits(plan, signal_keys), *unworkable_repositioning(plan, signal_keys)]
    unknown += [*misplaced_shunts(plan), *misplaced_couplings(plan)]
    if mistakes := [*unknown, *objections(plan.scenario)]:
        raise ScenarioError(*mistakes)
    tracks = {track.id: ("tracks", n) for n, track in enumerate(plan.scenario.tracks)}
    return [
        *_idle_faults(plan),
        *_release_speeds(plan, signal_keys),
        *doubtful_aspects(plan, signal_keys),
        *_unprepared_borders(plan, tracks),
        *_starts_at_borders(plan),
        *_crowded_balises(plan, tracks),
        *doubtful_groups(plan),
        *awkward_features(plan),
    ]


def _unknown_equipment(plan: Plan) -> Iterator[Problem]:
    for index, fault in enumerate(plan.scenario.faults):
        if isinstance(fault, DetectionFailure) and fault.section not in plan.sections:
            hint = likely(fault.section, plan.sections)
            message = f'there is no detection section "{fault.section}"{hint}'
            yield Problem(("faults", index, "section"), message)
        elif isinstance(fault, BaliseFault | DisplacedBalise) and fault.group not in plan.groups:
            message = f'there is no balise group "{fault.group}"{likely(fault.group, plan.groups)}'
            yield Problem(("faults", index, "group"), message)
        elif isinstance(fault, BaliseFault):
            count = len(plan.groups[fault.group].balises_m)
            if (fault.balise or 0) >= count:
                message = f'balise group "{fault.group}" has only balises 0 to {count - 1}'
                yield Problem(("faults", index, "balise"), message)


def _unknown_routes(plan: Plan) -> Iterator[Problem]:
    for index, action in enumerate(plan.scenario.actions):
        if not isinstance(action, SetRoute):
            continue
        exits = {each.exit for each in plan.routes.values() if each.entry == action.signal}
        if action.route is not None and action.route not in plan.routes:
            message = f'there is no route "{action.route}"{likely(action.route, plan.routes)}'
            yield Problem(("actions", index, "route"), message)
        elif action.route is None and action.to_signal not in exits:
            known = ", ".join(sorted(filter(None, exits)))
            hint = f"its routes lead to {known}" if known else "no route from it ends at a signal"
            message = (
                f'no route leads from signal "{action.signal}" to "{action.to_signal}"; {hint}'
            )
            yield Problem(("actions", index, "to_signal"), message)


def _idle_faults(plan: Plan) -> Iterator[Problem]:
    for index, fault in enumerate(plan.scenario.faults):
        if isinstance(fault, LeuFailure):
            signal = plan.signals.get(fault.signal)
            if signal is None or signal.group is None:
                message = (
                    f'signal "{fault.signal}" has no LEU, so this fault does nothing: only the '
                    "Level 1 signals that a train can pass have one"
                )
                yield Problem(("faults", index, "signal"), message)


def _release_speeds(plan: Plan, keys: Mapping[str, KeyPath]) -> Iterator[Problem]:
    """A release speed that is not calculated on board is the engineer's risk (3.13.9.4.3)."""
    fixed = [s for s in plan.signals.values() if s.release != "on_board" and plan.routes_from[s.id]]
    unsafe = [(signal, why) for signal in fixed if (why := _overrun(plan, signal))]
    if unsafe:
        signal, why = unsafe[0]
        others = f" ({len(unsafe) - 1} more signals are like it)" if len(unsafe) > 1 else ""
        yield Problem(keys[signal.id], f'the release speed at signal "{signal.id}" {why}{others}')


def _overrun(plan: Plan, signal: Signal) -> str | None:
    national = national_values(plan.national_values)
    speed_ms = national.release_speed_ms if isinstance(signal.release, str) else signal.release
    network = plan.network
    permille = min(
        value if signal.position.up else -value
        for _, value in network.gradients_permille.on_path(signal.overlap)
    )
    for name, stock in plan.scenario.rolling_stock.items() if speed_ms else ():
        try:
            needed_m = emergency_distance_m(braking_data(stock), national, speed_ms, permille)
        except InputError as error:
            return f'is of no use to "{name}": {error}'
        if needed_m > signal.overlap.length_m:
            return (
                f'is unsafe: tripped at {speed_ms / KMH:.0f} km/h, "{name}" may run '
                f"{needed_m:.0f} m, but the overlap is {signal.overlap.length_m:.0f} m"
            )
    return None


def _unprepared_borders(plan: Plan, keys: Mapping[str, KeyPath]) -> Iterator[Problem]:
    """From Level 0 or NTC, a train that comes with no authority is tripped (4.6.3 [39])."""
    duties = [duty for group in plan.groups.values() for duty in group.duties if duty.border]
    announced = {duty.border for duty in duties if duty.purpose is Purpose.ANNOUNCEMENT}
    for duty in duties:
        border = duty.border
        if duty.purpose is not Purpose.BORDER or border is None:
            continue
        key = (*keys[border.position.track], "levels")
        if border.before.level in (Level.ZERO, Level.NTC):
            if border.after.level is Level.ONE and duty.way is None:
                why = "a junction follows too closely for its balises to give an authority"
            elif border.after.rbc and border not in announced and not calls(plan, border.after.rbc):
                why = "no group announces it; that takes room after the last facing points"
            else:
                continue
            yield Problem(key, f"trains will be tripped at the border at {border.position}: {why}")


def _starts_at_borders(plan: Plan) -> Iterator[Problem]:
    """A train that sets off in Level 0 or NTC must reach its RBC before it reaches the border."""
    missions = {m.body: (m, train) for train in plan.trains.values() for m in train.every_mission()}
    for mission, train in missions.values():
        if mission.area.level not in (Level.ZERO, Level.NTC):
            continue
        route = plan.routes[mission.route].path
        group = plan.groups[mission.group]
        last_m = max(route.offset_of(group.position.track, at_m) or 0 for at_m in group.balises_m)
        to_m = last_m - (route.offset_of(*mission.start[:2]) or 0) + rules.BEYOND_START_GROUP_M
        ahead = plan.network.walk(mission.start, to_m - 1)
        if any(area.rbc for _, area in plan.area_profile.on_path(ahead)):
            yield Problem(
                ("trains", train.entry, "stops", mission.origin.index),
                f'trains will be tripped after stop "{mission.origin.stop}": a border into Level 2 '
                "or 3 follows too closely for them to call the RBC; move the stop",
            )


def _crowded_balises(plan: Plan, keys: Mapping[str, KeyPath]) -> Iterator[Problem]:
    """SUBSET-040 4.1.1.6"""
    for track in plan.network.lengths_m:
        at_m, balises = plan.balise_marks.on_track(track)
        for first in range(len(at_m) - rules.BALISES_IN_WINDOW):
            last = first + rules.BALISES_IN_WINDOW
            place, speeds_ms = Position(track, at_m[first]), plan.network.speeds_ms
            speed_ms = max(speeds_ms.ahead_of(place), speeds_ms.behind(place.reversed()))
            if at_m[last] - at_m[first] <= speed_ms * rules.BALISE_WINDOW_S:
                message = (
                    f'from group "{balises[first].group.id}" to "{balises[last].group.id}", a '
                    f"train at line speed passes more than {rules.BALISES_IN_WINDOW} balises in "
                    f"{rules.BALISE_WINDOW_S} s, which real equipment need not manage"
                )
                yield Problem(keys[track], message)
                break
