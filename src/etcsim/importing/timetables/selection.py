"""Keeps the trains that are asked for, and mends those that a scenario would refuse."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from typing import NamedTuple

from etcsim.errors import InputError
from etcsim.importing.draft import Draft
from etcsim.importing.names import plain, some
from etcsim.importing.timetables.links import Links
from etcsim.importing.timetables.services import DAY_S, Call, Service, clock
from etcsim.scenario import limits


class Choice(NamedTuple):
    """Which of a timetable's trains are wanted, and what its stations are called on the line."""

    day: date | None = None
    hours: tuple[float, float] | None = None
    """From and before which second of the day they begin."""
    categories: tuple[str, ...] = ()
    stations: tuple[tuple[str, str], ...] = ()
    """Each of the timetable's with the line's."""
    skips_unmatched: bool = False


def select(draft: Draft, choice: Choice, source: str) -> None:
    """Leaves the draft's services mended, and in the order in which they begin."""
    categories, hours = choice.categories, choice.hours
    services = runnable((_forwards(each, draft) for each in draft.services), draft)
    if not services:
        raise InputError(f"{source}: no train has two stations and a time to leave the first")
    known = {plain(each.category): each.category for each in services if each.category}
    for category in categories:
        if plain(category) not in known:
            hint = f"there are {some(sorted(known.values()), 30)}" if known else "it has none"
            raise InputError(f'{source}: no train is of the category "{category}"; {hint}')
    wanted = set(map(plain, categories))
    kept = [each for each in services if not wanted or plain(each.category) in wanted]
    if hours:
        times_s = [each.begins_s for each in kept]
        kept = [each for each in kept if hours[0] <= each.begins_s < hours[1]]
        if not kept:
            raise InputError(
                f"{source}: no train begins between {clock(hours[0])} and {clock(hours[1])}; the "
                f"first does at {clock(min(times_s))} and the last at {clock(max(times_s))}"
            )
    if len(kept) < len(services):
        draft.leave_out(f"{len(services) - len(kept)} trains of other hours or categories")
    draft.services = sorted(kept, key=lambda each: each.begins_s)


def require_within_limits(services: Sequence[Service], source: str) -> None:
    calls = sum(len(each.calls) for each in services)
    if len(services) > limits.TRAINS or calls > limits.CALLS:
        raise InputError(
            f"{source}: {len(services):,} trains with {calls:,} stops are over the limit of "
            f"{limits.TRAINS:,} and {limits.CALLS:,}; choose some with --hours or --category"
        )


def runnable(services: Iterable[Service], draft: Draft) -> list[Service]:
    """Each begins at its first station that has a time, and is at no station twice in a row."""
    kept = []
    for service in services:
        calls: list[Call] = []
        for call in service.calls:
            if calls and calls[-1].station == call.station:
                calls[-1] = _as_one(calls[-1], call)
            elif calls or call.times_s:
                calls.append(call)
            elif not call.passes:
                draft.leave_out("the stops before the first booked time of the trains", service.id)
        if len(calls) > 1:
            kept.append(replace(service, calls=tuple(calls)))
        else:
            draft.leave_out("trains with no time, or with fewer than two stations", service.id)
    return kept


def _as_one(first: Call, second: Call) -> Call:
    times_s = [*first.times_s, *second.times_s]
    return replace(
        first,
        arrive_s=times_s[0] if len(times_s) > 1 else first.arrive_s or second.arrive_s,
        depart_s=times_s[-1] if len(times_s) > 1 else first.depart_s or second.depart_s,
        passes=first.passes and second.passes,
        dwell_s=second.dwell_s if first.dwell_s is None else first.dwell_s,
    )


def _forwards(service: Service, draft: Draft) -> Service:
    """A time that falls by over half a day is on the next. One that falls by less is wrong."""
    last_s, days_s = 0.0, 0.0

    def mended(time_s: float | None) -> float | None:
        nonlocal last_s, days_s
        if time_s is None:
            return None
        if last_s - (time_s + days_s) > DAY_S / 2:
            days_s += DAY_S
            draft.assume("trains whose times begin again at 00:00 run past midnight", service.id)
        if time_s + days_s < last_s:
            draft.leave_out("times that are earlier than the one before, of the trains", service.id)
            return None
        last_s = time_s + days_s
        return last_s

    times_s = [time_s for call in service.calls for time_s in call.times_s]
    if times_s == sorted(times_s) and min(times_s, default=0) >= 0:
        return service
    calls = (
        replace(c, arrive_s=mended(c.arrive_s), depart_s=mended(c.depart_s)) for c in service.calls
    )
    return replace(service, calls=tuple(calls))


def keep_between(draft: Draft, first: str, last: str, source: str) -> None:
    """For a timetable with no line: cuts its trains to the shortest way between two stations."""
    way = Links(draft.services, draft.stations).way(first, last)
    if way is None:
        raise InputError(f'{source}: no trains lead from "{first}" to "{last}"')
    others = {name for each in draft.services for name in each.stations}.difference(way)
    if others:
        draft.leave_out(f'stations that are not between "{first}" and "{last}"', *sorted(others))
    draft.services = cut_to(draft.services, {name: name for name in way}, others, draft)


def cut_to(
    services: Iterable[Service], names: Mapping[str, str], elsewhere: Container[str], draft: Draft
) -> list[Service]:
    """Keeps the calls at stations that have a new name. A train is cut where it goes elsewhere."""
    parts: list[Service] = []
    for service in services:
        runs = [
            tuple(replace(c, station=names[c.station]) for c in calls if c.station in names)
            for is_away, calls in groupby(service.calls, lambda call: call.station in elsewhere)
            if not is_away
        ]
        runs = [calls for calls in runs if len(calls) > 1]
        if not runs:
            draft.leave_out("trains with fewer than two stations on the line", service.id)
        elif len(runs) > 1:
            draft.assume("trains that leave the line come back as another train", service.id)
        parts += (replace(service, calls=calls) for calls in runs)
    return sorted(runnable(parts, draft), key=lambda each: each.begins_s)
