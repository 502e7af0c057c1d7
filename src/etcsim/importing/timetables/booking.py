"""Writes a timetable's trains as a scenario has them."""

from typing import Any, Final

from etcsim.importing.draft import Draft
from etcsim.importing.names import Names, tidy_name
from etcsim.importing.timetables.services import USUAL_DWELL_S, Call, Service, clock
from etcsim.scenario.writing import Row

_ENTERS_KMH: Final = 80


def train_entries(draft: Draft) -> list[dict[str, Any]]:
    """The services' stations and platforms are those of the scenario by now."""
    names = Names()
    draft.assume(
        f"drivers are punctual, and a train stands for at least {USUAL_DWELL_S} s unless the "
        "file gives or books less"
    )
    return [_train(names.unique(each.id), each, draft) for each in draft.services]


def _train(name: str, service: Service, draft: Draft) -> dict[str, Any]:
    first, *between, last = service.calls
    stops = [
        _stop(first, depart_s=first.times_s[-1]),
        *(_on_the_way(call) for call in between if call.times_s or not call.passes),
        _stop(last, arrive_s=next(iter(last.times_s), None)),
    ]
    if first.passes:
        draft.assume(f"trains that pass their first station do so at up to {_ENTERS_KMH} km/h")
    top_kmh = draft.rolling_stock[service.stock]["max_speed_kmh"]
    train = {
        "id": name,
        "stock": service.stock,
        "category": tidy_name(service.category) if service.category else None,
        "priority": service.priority,
        "driver": "punctual" if any("arrive_s" in stop for stop in stops) else None,
        "enters_kmh": min(_ENTERS_KMH, top_kmh, service.entry_limit_kmh) if first.passes else None,
        "stops": stops,
    }
    return {key: value for key, value in train.items() if value is not None}


def _on_the_way(call: Call) -> Row:
    if call.passes:
        return _stop(call, arrive_s=call.times_s[0])
    booked_s = call.times_s[-1] - call.times_s[0] if call.times_s else 0
    dwell_s = (
        min(booked_s or USUAL_DWELL_S, USUAL_DWELL_S) if call.dwell_s is None else call.dwell_s
    )
    stop = _stop(call, arrive_s=call.arrive_s, depart_s=call.depart_s)
    return stop if dwell_s == USUAL_DWELL_S else Row(stop, dwell_s=dwell_s)


def _stop(call: Call, **times_s: float | None) -> Row:
    stop = Row(stop=call.station)
    if call.platform:
        stop["platform"] = call.platform
    stop.update({key: clock(time_s) for key, time_s in times_s.items() if time_s is not None})
    if call.passes:
        stop["pass"] = True
    return stop
