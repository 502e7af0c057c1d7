"""An etcsim scenario as the line for a timetable: all of it is kept but its trains."""

import re
from collections import defaultdict
from typing import Any, Final

from etcsim.importing.draft import Draft, DraftStop, Station
from etcsim.importing.geography import Course
from etcsim.importing.sample_trains import SAMPLE_STOCK
from etcsim.importing.timetables.booking import train_entries
from etcsim.importing.timetables.laying import lay
from etcsim.importing.timetables.matching import Matcher
from etcsim.importing.writing import station_entries
from etcsim.scenario.loading import ScenarioFile
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.reading.document import Document
from etcsim.scenario.writing import Row

_OF_ITS_TRAINS: Final = ("trains", "faults", "actions", "expect")
_PLATFORM: Final = re.compile(
    r"(.+?)(?:[ _/-]*\d+[a-z]?|[ _/-]+(?:up|down)(?: \d+)?|(?<=[A-Z])[ud][A-Z\d]?)"
)


def line_of(document: Document, draft: Draft) -> Scenario:
    """It need have no trains or rolling stock of its own. The draft gets the rolling stock."""
    data = document.data
    has_stock = bool(data.get("rolling_stock"))
    if not data.get("trains") and len(stops := _stop_names(data)) > 1:
        data["rolling_stock"] = data.get("rolling_stock") or {"emu": SAMPLE_STOCK}
        data["trains"] = [
            {"id": "T", "stock": next(iter(data["rolling_stock"])), "stops": stops[:2]}
        ]
    else:
        draft.leave_out_counted(
            {f"the scenario's {key}": _count(data, key) for key in _OF_ITS_TRAINS}
        )
    scenario = ScenarioFile(document).scenario
    draft.name, draft.credit = scenario.name, scenario.attribution or ""
    if has_stock:
        draft.rolling_stock = _data(scenario)["rolling_stock"]
        draft.running = [scenario.trains[0].stock]
    return scenario


def with_timetable(draft: Draft, scenario: Scenario, matcher: Matcher) -> dict[str, Any]:
    """The scenario's data, less its head, with the draft's services as its trains."""
    stations = _stations(scenario, draft)
    matcher.match(draft, stations)
    called = {name for each in draft.services for name in each.stations}
    stations = {name: own for name, own in stations.items() if name in called}
    lay(draft, scenario, stations, matcher.source)
    data = _kept(scenario)
    for each in scenario.stations:
        stations.pop(each.id, None)
    for entry in station_entries(stations):
        draft.assume("stops such as Mid1 and Mid2 are platforms of one station", entry["id"])
        data.setdefault("stations", []).append(entry)
    return data | {"rolling_stock": draft.rolling_stock, "trains": train_entries(draft)}


def _stations(scenario: Scenario, draft: Draft) -> dict[str, list[DraftStop]]:
    """Its stations, its stops, and the stations that stops such as Mid1 and Mid2 make."""
    stops, places = {}, {}
    for track in scenario.tracks:
        course = Course(list(track.coordinates)) if len(track.coordinates) > 1 else None
        for stop in track.stops:
            stops[stop.id] = DraftStop(stop.id, stop.at_m)
            places[stop.id] = (
                course.at(course.length_m * stop.at_m / track.length_m) if course else None
            )
    stations = {each.id: [stops[name] for name in each.stops] for each in scenario.stations}
    listed = {stop.id for own in stations.values() for stop in own}
    platforms = defaultdict(list)
    for name, each in stops.items():
        if name not in listed:
            numbered = _PLATFORM.fullmatch(name)
            is_new = numbered and numbered[1] not in stops and numbered[1] not in stations
            platforms[numbered[1] if numbered and is_new else name].append(each)
    stations |= platforms
    draft.stations = {name: Station([], places[own[0].id]) for name, own in stations.items()}
    for name in stops.keys() - stations.keys():
        stations[name], draft.stations[name] = [stops[name]], Station()
    return stations


def _kept(scenario: Scenario) -> dict[str, Any]:
    """The scenario's data, less the head and what is about its trains."""
    head = ("format", "name", "attribution", "max_duration_s")
    data = {k: v for k, v in _data(scenario).items() if k not in (*head, *_OF_ITS_TRAINS)}
    for key in data.keys() & {"points", "crossings", "stations", "routes"}:
        data[key] = list(map(Row, data[key] or ()))
    return data


def _data(scenario: Scenario) -> dict[str, Any]:
    return scenario.model_dump(mode="json", by_alias=True, exclude_unset=True)


def _count(data: dict[str, Any], key: str) -> int:
    return len(data[key]) if isinstance(data.get(key), list) else 0


def _stop_names(data: dict[str, Any]) -> list[Any]:
    """Of data that has not been checked yet."""
    try:
        return [stop["id"] for track in data["tracks"] for stop in track.get("stops") or ()]
    except (TypeError, KeyError, AttributeError):
        return []
