"""Gives the missions of trains that join and split their formations, and checks their places."""

from collections.abc import Iterator
from dataclasses import replace

from etcsim.errors import InputError
from etcsim.railway.formation import coupled
from etcsim.railway.geometry import Path
from etcsim.railway.plan import Mission, Plan, TimetabledTrain
from etcsim.railway.signalling.start import (
    CLEARANCE_M,
    SAFETY_MARGIN_M,
    SHORT_OF_STOP_M,
    staff_responsible_m,
)
from etcsim.scenario import Problem, Scenario, ScenarioError
from etcsim.scenario.couplings import Booking, Couplings
from etcsim.scenario.model.timetable import PREPARATION_S
from etcsim.units import milliseconds


def with_formations(
    scenario: Scenario, couplings: Couplings, trains: dict[str, TimetabledTrain]
) -> dict[str, TimetabledTrain]:
    """A portion that is split off is due with its host, and has the unit that it joined with."""
    if not couplings.by_host:
        return trains
    listed = list(trains.values())
    for index, bookings in couplings.by_host.items():
        hauled, missions = couplings.hauled(index), []
        for mission in listed[index].missions:
            portions = [listed[n] for n in hauled[mission.origin.index]]
            stock = listed[index].stock
            try:
                stock = coupled([stock, *(it.stock for it in portions)]) if portions else stock
            except InputError as error:
                names = " and ".join(f'"{it.id}"' for it in (listed[index], *portions))
                key = next(it.key for it in bookings if it.portion == portions[-1].entry)
                raise ScenarioError(Problem(key, f"{names} cannot be coupled: {error}")) from None
            missions.append(replace(mission, stock=stock, hauls=tuple(it.id for it in portions)))
        others = (
            tuple(replace(o, stock=m.stock, hauls=m.hauls) for o in m.others) for m in missions
        )
        ways = tuple(replace(m, others=each) for m, each in zip(missions, others, strict=True))
        listed[index] = replace(listed[index], missions=ways).starting_at(0, "")
    for index, booking in couplings.splits.items():
        train, was = listed[index], index
        while was in couplings.joined_as:
            was = couplings.joined_as[was]
        first, *later = train.missions
        has_time = scenario.trains[index].stops[0].depart_s is not None
        leaves_ms = train.depart_ms + milliseconds(PREPARATION_S)
        origin = first.origin if has_time else replace(first.origin, depart_ms=leaves_ms)
        listed[index] = replace(
            train,
            nid_engine=listed[was].nid_engine,
            depart_ms=listed[booking.host].depart_ms,
            missions=(replace(first, origin=origin), *later),
        )
    return {train.id: train for train in listed}


def misplaced_couplings(plan: Plan) -> Iterator[Problem]:
    """The places at which the line leaves no room for a booking."""
    couplings, trains = Couplings(plan.scenario), list(plan.trains.values())
    for index, bookings in couplings.by_host.items():
        for booking in bookings:
            check = _no_call_on if booking.joins else _no_split
            if why := check(plan, trains[index], trains[booking.portion], booking):
                yield Problem(booking.key, why)


def _around(host: TimetabledTrain, booking: Booking) -> tuple[int, Mission]:
    """The number of the mission that begins at a booking, and the mission before."""
    number = next(n for n, it in enumerate(host.missions) if it.origin.index == booking.call)
    return number, host.missions[number - 1]


def _no_split(plan: Plan, host: TimetabledTrain, portion: TimetabledTrain, booking: Booking) -> str:
    number, before = _around(host, booking)
    if not host.missions[number].goes_on:
        return (
            f'"{host.id}" cannot split where it changes ends; let it go on, and send '
            f'"{portion.id}" back'
        )
    for mission in host.missions[1:number]:
        entries = [plan.scenario.trains[plan.trains[it].entry] for it in (host.id, *mission.hauls)]
        if not mission.goes_on and len({each.stock for each in entries}) > 1:
            return (
                f'"{host.id}" changes ends at "{mission.origin.stop}", which would put other '
                "rolling stock in front; only like portions can split after that"
            )
    return _off_plain_track(plan, host, _standing(plan, before, host.length_on(number - 1)))


def _no_call_on(
    plan: Plan, host: TimetabledTrain, portion: TimetabledTrain, booking: Booking
) -> str:
    number, before = _around(host, booking)
    whole = _standing(plan, before, host.length_on(number))
    if why := _off_plain_track(plan, host, whole):
        return why
    body = _standing(plan, before, host.length_on(number - 1))
    under = {section.id: section for _, section in plan.section_profile.on_path(body)}
    stands = f'"{portion.id}" cannot be called on to "{host.id}", which would stand'
    for _, signal, up in plan.signal_marks.on_path(body):
        if signal.position.up == up:
            return f'{stands} across signal "{signal.id}"; move the stop or the signal'
    for section in under.values():
        if section.junction:
            return f'{stands} foul of "{section.junction}"; move the stop'
    ways = {(stretch.track, stretch.up) for stretch in body.stretches}
    for route in plan.routes.values():
        is_in_rear = any((it.track, it.up) in ways for it in route.overlap.stretches)
        if is_in_rear and not under.keys().isdisjoint(route.overlap_sections):
            return f'{stands} in the overlap of signal "{route.exit}"; move the stop or the signal'
    for last in (portion.missions[-1], *portion.missions[-1].others):
        start = plan.routes[last.route]
        is_there = len(last.calls_on(start.path, 0, last.body.length_m)) == len(last.calls)
        if is_there and not all(section.moving_block for section in under.values()):
            return (
                f'{stands} in the block where it sets off from "{last.origin.stop}"; add a signal'
            )
        room_m = staff_responsible_m(plan, last) + SAFETY_MARGIN_M + CLEARANCE_M + SHORT_OF_STOP_M
        if start.moving_block and last.way().length_m - last.body.length_m < room_m:
            return (
                f"{stands} within the {room_m:.0f} m that must be free for it to set off from "
                f'"{last.origin.stop}"; move one of the stops'
            )
    return ""


def _standing(plan: Plan, mission: Mission, length_m: float) -> Path:
    """The track that a train may be on at the end of a mission, from rear to front."""
    front = mission.calls[-1].position
    return plan.network.walk(front.reversed(), length_m + SHORT_OF_STOP_M).reversed()


def _off_plain_track(plan: Plan, host: TimetabledTrain, whole: Path) -> str:
    """Each portion must begin its mission in the same area."""
    areas = {area for _, area in plan.area_profile.on_path(whole)}
    if len(areas) > 1:
        return f'"{host.id}" would stand across a border between levels or RBCs; move the stop'
    return ""
