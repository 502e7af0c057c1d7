"""Warns of booked times that a train cannot keep, even with the line to itself."""

from collections.abc import Iterator
from typing import Final

from etcsim.railway.geometry import Path
from etcsim.railway.plan import Call, Mission, Plan, TimetabledTrain
from etcsim.railway.running import Running
from etcsim.scenario.model import timetable
from etcsim.scenario.problems import Problem

_LEAST_SHORTFALL_S: Final = 3.0


def shortfalls(plan: Plan) -> Iterator[Problem]:
    """Each shortfall is counted from the booked time before it, as though that had been kept."""
    times_s: dict[object, list[float]] = {}
    for train in plan.trains.values():
        entry = plan.scenario.trains[train.entry]
        if not entry.is_booked:
            continue
        places = tuple((c.position, c.passes) for m in train.missions for c in m.calls)
        formations = tuple((m.body, m.hauls) for m in train.missions)
        like = (entry.stock, entry.performance, entry.enters_kmh, formations, places)
        if like not in times_s:
            times_s[like] = [s for each in train.missions for s in _running_s(plan, train, each)]
        yield from _compare(train.entry, entry, times_s[like])


def _compare(number: int, train: timetable.Train, running_s: list[float]) -> Iterator[Problem]:
    since, since_s = train.stops[0].stop, train.leaves_s
    time_s = since_s
    for index, (call, leg_s) in enumerate(zip(train.stops[1:], running_s, strict=True), 1):
        time_s += leg_s
        steps = [("arrive_s", call.arrive_s, 0.0, "pass" if call.passes else "reach")]
        if call.passes:
            steps.append(("depart_s", call.depart_s, 0.0, "pass"))
        elif call.arrive_s == call.depart_s is not None:
            # One time for both, as published timetables have it, books no dwell of 0 s.
            steps = [("depart_s", call.depart_s, call.dwell_s * (index < len(running_s)), "leave")]
        elif index < len(train.stops) - 1:
            steps.append(("depart_s", call.depart_s, call.dwell_s, "leave"))
        for key, booked_s, dwell_s, verb in steps:
            time_s += dwell_s
            if booked_s is None:
                continue
            if time_s - booked_s >= _LEAST_SHORTFALL_S:
                needs = f'from "{since}" it needs at least {time_s - since_s:.0f} s'
                if since == call.stop:
                    needs = f"its dwell_s is {dwell_s:g}"
                yield Problem(
                    ("trains", number, "stops", index, key),
                    f'the train cannot {verb} "{call.stop}" at its booked time, by '
                    f"{time_s - booked_s:.0f} s: {needs}, and it has {booked_s - since_s:.0f} s",
                )
            if call.passes and time_s < booked_s:
                continue  # It may pass early.
            since, since_s, time_s = call.stop, booked_s, booked_s


def _running_s(plan: Plan, train: TimetabledTrain, mission: Mission) -> Iterator[float]:
    """To each of a mission's stops, from the one before."""
    stock = mission.stock or train.stock
    way, ahead = mission.body, list[tuple[Call, float]]()
    from_m = way.length_m
    for call in mission.calls:
        way += mission.network.shortest_path(way.end, call.position) or Path.at(way.end)
        ahead.append((call, way.length_m))
        if call.passes:
            continue
        running, speed_ms = Running(plan, stock, way), 0.0
        if not call.is_run_out:
            running.slow_to(way.length_m, 0.0)
        for each, to_m in ahead:
            if each.index == 0:
                speed_ms = min(train.entry_speed_ms, running.ceiling_ms(to_m))
            elif not each.is_run_out:
                time_s, speed_ms = running.run(from_m, to_m, speed_ms)
                yield time_s
            from_m = to_m
        way, ahead = way.between(way.length_m - stock.length_m, way.length_m), []
        from_m = way.length_m
