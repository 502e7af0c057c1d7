"""Reads the trains of one service day from a GTFS feed."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace
from datetime import date
from functools import cache
from typing import Final, NamedTuple

from etcsim.errors import InputError
from etcsim.importing.draft import Draft
from etcsim.importing.geography import Coordinates, Course
from etcsim.importing.gtfs.feed import Feed, Row
from etcsim.importing.gtfs.stations import Stations
from etcsim.importing.names import some
from etcsim.importing.timetables.days import choose_day, days_from
from etcsim.importing.timetables.services import Call, Service, clock
from etcsim.scenario import limits

_MODES: Final = {
    **dict.fromkeys((2, *range(100, 110), *range(111, 118), 300), ""),
    **dict.fromkeys((1, 12, *range(400, 406), 500, 600), "metro"),
    **dict.fromkeys((0, *range(900, 907)), "tram"),
}
"""By `route_type`, the extended ones too; "" is a railway. 110 replaces trains, and is none."""
_WEEKDAYS: Final = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_NOT_AVAILABLE: Final = 1
_ADDED: Final = 1
_BESIDE_SHAPE_M: Final = 400.0


class _Route(NamedTuple):
    name: str
    mode: str


def read_gtfs(feed: Feed, name: str, day: date | None, trams: bool) -> Draft:
    draft = Draft(name)
    agencies = (row["agency_name"] for row in feed.rows("agency.txt", optional=True))
    if named := some(dict.fromkeys(filter(None, agencies))):
        draft.credit = f"Timetable: {named}"
    trips = _trips(feed, routes := _routes(feed, trams, draft), draft)
    starts = _starts(feed, trips)
    trains: Counter[str] = Counter()
    for trip, row in trips.items():
        trains[row["service_id"]] += sum(map(len, starts.get(trip, [range(1)])))
    days = _days(feed, trains, day)
    day = choose_day(day, days, trains, feed.name, draft)
    draft.name = f"{name}, {day}"
    if (count := sum(n for key, n in trains.items() if day in days[key])) > 10 * limits.TRAINS:
        raise InputError(f"{feed.name}: {count:,} trains are over the limit of {limits.TRAINS:,}")
    if unknown := [t for t, row in trips.items() if not days[row["service_id"]]]:
        draft.leave_out("trips that no calendar gives a day", *unknown)
    trips = {trip: row for trip, row in trips.items() if day in days[row["service_id"]]}
    for trip, service in _services(feed, trips, routes, draft):
        if trip not in starts or not any(call.times_s for call in service.calls):
            draft.services.append(service)
            continue
        draft.assume("trips with frequencies leave at exactly that interval")
        for start_s in sorted({start_s for each in starts[trip] for start_s in each}):
            calls = tuple(call.later(start_s - service.begins_s) for call in service.calls)
            numbered = f"{service.id} {clock(start_s).removesuffix(':00')}"
            draft.services.append(replace(service, id=numbered, calls=calls))
    return draft


def _routes(feed: Feed, trams: bool, draft: Draft) -> dict[str, _Route | None]:
    """None for a route that is left out."""
    routes: dict[str, _Route | None] = {}
    has_trams = False
    for row in feed.rows("routes.txt", "route_id", "route_type"):
        name = row["route_short_name"] or row["route_long_name"] or row["route_id"]
        mode = _MODES.get(row.choice("route_type", 0, 9999))
        routes[row["route_id"]] = None
        if mode is None:
            draft.leave_out("routes of buses, ferries and the like", name)
        elif mode and not trams:
            draft.leave_out("routes of metros and trams, which --trams keeps", name)
            has_trams = True
        else:
            routes[row["route_id"]] = _Route(name, mode)
    if not any(routes.values()):
        hint = "--trams keeps its metros and trams" if has_trams else "their route_type is 2"
        raise InputError(f"{feed.name}: this GTFS feed has no railway routes; {hint}")
    return routes


def _trips(feed: Feed, routes: dict[str, _Route | None], draft: Draft) -> dict[str, Row]:
    trips: dict[str, Row] = {}
    for row in feed.rows("trips.txt", "route_id", "service_id", "trip_id"):
        if row["route_id"] not in routes:
            draft.leave_out("trips of a route that is not in routes.txt", row["trip_id"])
        elif routes[row["route_id"]]:
            first = trips.setdefault(row["trip_id"], row)
            if any(first[key] != row[key] for key in ("route_id", "service_id")):
                raise row.mistake("trip_id", "another trip has this identity already")
    if not trips:
        raise InputError(f"{feed.name}: its railway routes have no trips")
    return trips


def _starts(feed: Feed, trips: Container[str]) -> dict[str, list[range]]:
    """When each trip with frequencies leaves its first stop. None does at an `end_time`."""
    starts = defaultdict(list)
    columns = ("trip_id", "start_time", "end_time", "headway_secs")
    for row in feed.rows("frequencies.txt", *columns, optional=True):
        if row["trip_id"] in trips:
            first_s, end_s = row.time_s("start_time"), row.time_s("end_time")
            if end_s < first_s:
                raise row.mistake("end_time", "past midnight, count on from 24:00:00")
            headway_s = row.choice("headway_secs", 1, limits.DURATION_S)
            starts[row["trip_id"]].append(range(first_s, max(end_s, first_s + 1), headway_s))
    return dict(starts)


def _days(feed: Feed, used: Container[str], wanted: date | None) -> dict[str, set[date]]:
    if not feed.has("calendar.txt") and not feed.has("calendar_dates.txt"):
        raise InputError(f"{feed.name}: this GTFS feed has no calendar.txt or calendar_dates.txt")
    days: dict[str, set[date]] = defaultdict(set)
    columns = ("service_id", *_WEEKDAYS, "start_date", "end_date")
    for row in feed.rows("calendar.txt", *columns, optional=True):
        if row["service_id"] in used:
            runs = [row.choice(weekday, 0, 1) for weekday in _WEEKDAYS]
            period = days_from(row.date("start_date"), row.date("end_date"), wanted)
            days[row["service_id"]].update(day for day in period if runs[day.weekday()])
    for row in feed.rows(
        "calendar_dates.txt", "service_id", "date", "exception_type", optional=True
    ):
        if row["service_id"] not in used:
            continue
        if row.choice("exception_type", 1, 2) == _ADDED:
            days[row["service_id"]].add(row.date("date"))
        else:
            days[row["service_id"]].discard(row.date("date"))
    return days


def _services(
    feed: Feed, trips: dict[str, Row], routes: dict[str, _Route | None], draft: Draft
) -> Iterator[tuple[str, Service]]:
    stations = Stations(feed, draft)
    shapes = _shapes(feed, {row["shape_id"] for row in trips.values()})
    calls: dict[str, dict[float, Call]] = {trip: {} for trip in trips}

    @cache
    def on_shape_m(shape: str, place: Coordinates | None) -> float | None:
        if shape not in shapes or place is None:
            return None
        at_m, aside_m = shapes[shape].nearest(place)
        return at_m if aside_m < _BESIDE_SHAPE_M else None

    route_of = {trip: route for trip, row in trips.items() if (route := routes[row["route_id"]])}
    columns = ("trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence")
    for row in feed.rows("stop_times.txt", *columns):
        if (trip := row["trip_id"]) not in trips:
            continue
        station = stations.of(row, route_of[trip].mode)
        arrive_s, depart_s = (row.time_s(key) if row[key] else None for key in columns[1:3])
        is_closed = all(
            row.choice(key, 0, 3, default=0) == _NOT_AVAILABLE
            for key in ("pickup_type", "drop_off_type")
        )
        passes = is_closed and (None in (arrive_s, depart_s) or arrive_s == depart_s)
        if passes:
            draft.assume("a train runs through a stop where nobody may board or alight")
        at_m = on_shape_m(trips[trip]["shape_id"], draft.stations[station].coordinates)
        call = Call(station, arrive_s, depart_s, passes, None, stations.platform(row), at_m)
        if calls[trip].setdefault(row.number("stop_sequence", 0, 2**32), call) != call:
            raise row.mistake("stop_sequence", f'trip "{trip}" has this number already')
    numbers = Counter(row["trip_short_name"] for row in trips.values())
    for trip, row in trips.items():
        number = row["trip_short_name"]
        name = number if number and numbers[number] == 1 else trip
        in_order = tuple(call for _, call in sorted(calls[trip].items()))
        yield trip, Service(name, in_order, route_of[trip].name, course=shapes.get(row["shape_id"]))


def _shapes(feed: Feed, used: Container[str]) -> dict[str, Course]:
    """`shape_dist_traveled` has no stated unit, so lengths come from the points."""
    points = defaultdict(list)
    columns = ("shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence")
    for row in feed.rows("shapes.txt", *columns, optional=True):
        if row["shape_id"] in used:
            points[row["shape_id"]].append(
                (row.number(columns[3], 0, 2**32), row.place("shape_pt"))
            )
    return {
        shape: Course([place for _, place in sorted(numbered)])
        for shape, numbered in points.items()
        if len(numbered) > 1
    }
