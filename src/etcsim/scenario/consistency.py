"""Checks that the parts of a scenario agree: names, positions and track ends.

They work on the data as it was read, and pass over what is malformed, so that they can be
reported together with the mistakes that the model finds.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from etcsim.errors import InputError
from etcsim.language.national_names import NationalValueError, national_values_from
from etcsim.scenario import limits
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.features import LevelCrossing
from etcsim.scenario.model.layout import DEFAULT_RBC, SignalSpacing
from etcsim.scenario.model.national import NationalValues
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.model.timetable import Repeat
from etcsim.scenario.problems import KeyPath, Problem, ScenarioError, dotted, likely
from etcsim.scenario.scripting import CONDITION_KEYS

_Entry = dict[str, Any]

_NAMED_BY_KEY = {
    "train": "train",
    "signal": "signal",
    "points": "points",
    "rbc": "RBC",
    "from_rbc": "RBC",
    "crossing": "level crossing",
    "track": "track",
}
_NAMED_ON_TRACK = {"signals": "signal", "stops": "stop", "balise_groups": "balise group"}
_STEPS_ON_TRACK = {"speeds": "a speed", "gradients": "a gradient", "levels": "a level"}
_AREAS_ON_TRACK = {"conditions": "a condition", "texts": "a text"}
_COMPARISONS = 10_000
"""About how many names are compared, in all, to find likely ones."""
_LIMITS = {
    "km of track": limits.NETWORK_M // 1000,
    "signals": limits.SIGNALS,
    "trains": limits.TRAINS,
    "calls": limits.CALLS,
}


def inconsistencies(data: _Entry) -> list[Problem]:
    """Every disagreement between the parts of a scenario's data.

    Raises ScenarioError at once past a limit, before anything is expanded.
    """
    checks = _Checks(data)
    checks.tracks()
    checks.connections()
    checks.rolling_stock()
    checks.national_values()
    checks.stations()
    checks.trains()
    checks.references()
    return checks.problems


class _Checks:
    def __init__(self, data: _Entry) -> None:
        self.problems: list[Problem] = []
        self._data = data
        self._names: dict[str, dict[str, None]] = defaultdict(dict)
        self._in_doubt: set[str] = set()
        self._repeated: dict[str, int] = {}
        self._lengths: dict[str, float] = {}
        self._connected: dict[str, str] = {}
        self._platforms: dict[str, list[str]] = {}
        self._totals: dict[str, float] = defaultdict(float)

    def tracks(self) -> None:
        for path, track in _entries(self._data, "tracks"):
            name = self._define("track", track.get("id"), path)
            length_m = _number(track.get("length_m"))
            if name and length_m and length_m > 0:
                self._lengths.setdefault(name, length_m)
                self._count(
                    "km of track", min(length_m, limits.TRACK_M) / 1000, (*path, "length_m")
                )
            self._along(track, name, path)

    def _along(self, track: _Entry, name: str, path: KeyPath) -> None:
        if isinstance(track.get("signals"), list):
            self._count("signals", len(track["signals"]), (*path, "signals"))
        for key, kind in _NAMED_ON_TRACK.items():
            for at, element in _entries(track, key, path):
                what = f'{kind} "{self._define(kind, element.get("id"), at)}" is'
                self._on_track(name, element.get("at_m"), what, (*at, "at_m"))
        for key, kind in _STEPS_ON_TRACK.items():
            for at, step in _entries(track, key, path):
                self._on_track(name, step.get("from_m"), f"{kind} begins", (*at, "from_m"))
        self._features(track, name, path)
        for at, position in _items(track, "detection_m", path):
            self._on_track(name, position, "a detection boundary is", at)
        for at, step in _entries(track, "sections", path):
            what = f'section "{step.get("id")}" begins'
            self._on_track(name, step.get("from_m"), what, (*at, "from_m"))
        if isinstance(track.get("signals"), dict):
            self._spaced_signals(track["signals"], name, (*path, "signals"))
        for _, step in list(_entries(track, "levels")) or [((), {"level": 2})]:
            if str(step.get("level")) in ("2", "3"):
                self._names["RBC"][str(step.get("rbc", DEFAULT_RBC))] = None

    def _features(self, track: _Entry, name: str, path: KeyPath) -> None:
        for key, what in _AREAS_ON_TRACK.items():
            for at, area in _entries(track, key, path):
                self._on_track(name, area.get("to_m"), f"{what} ends", (*at, "to_m"))
        for at, post in _entries(track, "kilometre_posts", path):
            self._on_track(name, post.get("at_m"), "a kilometre post is", (*at, "at_m"))
        crossings: dict[str, LevelCrossing] = {}
        for at, entry in _entries(track, "level_crossings", path):
            try:
                new = LevelCrossing.model_validate(entry)
            except ValidationError:
                self._in_doubt.add("level crossing")
                continue
            what = f'level crossing "{new.id}"'
            self._names["level crossing"][new.id] = None
            self._on_track(name, new.at_m, f"{what} is", (*at, "at_m"))
            for old in crossings.values():
                if old.id == new.id:
                    self._refuse(at, f"{what} is on this track twice")
                elif old.from_m < new.to_m and new.from_m < old.to_m:  # SUBSET-040 4.2.4.13
                    self._refuse((*at, "at_m"), f'{what} lies on "{old.id}"; make them one')
            crossings[new.id] = new

    def _spaced_signals(self, entry: _Entry, track: str, path: KeyPath) -> None:
        try:
            spacing = SignalSpacing.model_validate(entry)
            length_m = self._lengths[track]
        except (ValidationError, KeyError):
            self._in_doubt.add("signal")
            return
        self._count(
            "signals", spacing.count(min(length_m, limits.TRACK_M)) * len(spacing.directions), path
        )
        for signal in spacing.signals(track, min(length_m, limits.TRACK_M)):
            self._define("signal", signal["id"], path)

    def connections(self) -> None:
        for path, join in _items(self._data, "joins"):
            for index, end in enumerate(join if isinstance(join, list) else ()):
                self._connect(end, "a join", (*path, index))
        for path, points in _entries(self._data, "points"):
            name = self._define("points", points.get("id"), path)
            for leg in ("toe", "normal", "reverse"):
                self._connect(points.get(leg), f'points "{name}"', (*path, leg))
        for path, crossing in _entries(self._data, "crossings"):
            name = self._define("points", crossing.get("id"), path)
            for at, end in (*_items(crossing, "first", path), *_items(crossing, "second", path)):
                self._connect(end, f'crossing "{name}"', at)

    def _connect(self, end: object, user: str, path: KeyPath) -> None:
        if not isinstance(end, str) or not end.endswith((".start", ".end")):
            return
        self._refer("track", end.rpartition(".")[0], path)
        if end in self._connected:
            self._refuse(path, f"track end {end} is already taken by {self._connected[end]}")
        self._connected[end] = user

    def rolling_stock(self) -> None:
        fleet = self._data.get("rolling_stock")
        if not isinstance(fleet, dict):
            self._in_doubt.add("rolling stock")
            return
        for name, entry in fleet.items():
            self._define("rolling stock", name, ("rolling_stock", name))
            try:
                braking_data(RollingStock.model_validate(entry))
            except ValidationError:
                continue
            except InputError as error:
                self._refuse(("rolling_stock", name, "brakes"), f'rolling stock "{name}": {error}')

    def national_values(self) -> None:
        try:
            given = NationalValues.model_validate(self._data.get("national_values", {}))
            national_values_from(given.model_dump())
        except ValidationError:
            return
        except NationalValueError as error:
            self._refuse(("national_values", error.name), str(error))

    def stations(self) -> None:
        stops = self._names["stop"]
        for path, station in _entries(self._data, "stations"):
            name, platforms = self._define("station", station.get("id"), path), []
            for at, stop in _items(station, "stops", path):
                self._refer("stop", stop, at)
                if str(stop) in platforms:
                    self._refuse(at, f'station "{name}" lists stop "{stop}" twice')
                platforms.append(str(stop))
            if name in stops and platforms and name not in platforms:
                why = "has the name of a stop that is not one of its own; rename either"
                self._refuse((*path, "id"), f'station "{name}" {why}')
            self._platforms[name] = platforms
        stops.update(self._names["station"])
        if "station" in self._in_doubt:
            self._in_doubt.add("stop")

    def _platform(self, stop: str, platform: object, path: KeyPath) -> None:
        if platforms := self._platforms.get(stop):
            if str(platform) not in platforms:
                has = ", ".join(platforms)
                self._refuse(path, f'station "{stop}" has no stop "{platform}"; it has {has}')
        elif stop in self._names["stop"] and stop not in self._platforms:
            self._refuse(path, f'"{stop}" is a stop; only a call at a station takes a platform')

    def trains(self) -> None:
        for path, train in _entries(self._data, "trains"):
            self._define_trains(train, path)
            self._refer("rolling stock", train.get("stock"), (*path, "stock"))
            before = None
            for at, call in _items(train, "stops", path):
                stop = call.get("stop") if isinstance(call, dict) else call
                self._refer("stop", stop, at)
                if isinstance(call, dict) and call.get("platform") is not None:
                    self._platform(str(stop), call["platform"], (*at, "platform"))
                if stop is not None and stop == before:
                    self._refuse(at, f'stop "{stop}" follows itself')
                before = stop

    def _define_trains(self, train: _Entry, path: KeyPath) -> None:
        try:
            repeat = None if train.get("repeat") is None else Repeat.model_validate(train["repeat"])
        except ValidationError:
            self._in_doubt.add("train")
            return
        count, stops = repeat.count if repeat else 1, train.get("stops")
        self._count("trains", count, (*path, "repeat") if repeat else path)
        self._count("calls", count * len(stops) if isinstance(stops, list) else 0, (*path, "stops"))
        if repeat is None or train.get("id") is None:
            self._define("train", train.get("id"), path)
            return
        self._repeated[str(train["id"])] = count
        for number in range(1, count + 1):
            self._define("train", f"{train['id']}-{number}", path)

    def references(self) -> None:
        for path, action in _entries(self._data, "actions"):
            if action.get("kind") == "impose_tsr":
                self._define("speed restriction", action.get("id"), path)
        for path, entry in (
            *_entries(self._data, "faults"),
            *_entries(self._data, "actions"),
            *_entries(self._data, "expect"),
            *_entries(self._data.get("radio"), "holes", ("radio",)),
        ):
            for key, kind in _NAMED_BY_KEY.items():
                self._refer(kind, entry.get(key), (*path, key))
            if entry.get("kind") == "revoke_tsr":
                self._refer("speed restriction", entry.get("id"), (*path, "id"))
            if "track" in entry:
                self._on_track(str(entry["track"]), entry.get("to_m"), "it ends", (*path, "to_m"))
            for key in CONDITION_KEYS:
                if isinstance(entry.get(key), dict):
                    self._refer("train", entry[key].get("train"), (*path, key, "train"))
                    self._refer("track", entry[key].get("track"), (*path, key, "track"))
        engineering = self._data.get("engineering")
        if isinstance(engineering, dict) and isinstance(engineering.get("nid_rbc"), dict):
            for name in engineering["nid_rbc"]:
                self._refer("RBC", name, ("engineering", "nid_rbc", name))

    def _define(self, kind: str, name: object, path: KeyPath) -> str:
        if not isinstance(name, str | int):
            self._in_doubt.add(kind)
            return ""
        if str(name) in self._names[kind]:
            self._refuse(path, f'{kind} "{name}" is defined twice')
        self._names[kind][str(name)] = None
        return str(name)

    def _refer(self, kind: str, name: object, path: KeyPath) -> None:
        known = self._names[kind]
        if not isinstance(name, str | int) or str(name) in known or kind in self._in_doubt:
            return
        if kind == "train" and (count := self._repeated.get(str(name))):
            names = f"{name}-1" if count == 1 else f"one of {name}-1 to {name}-{count}"
            self._refuse(path, f'train "{name}" is repeated; name {names}')
            return
        hint = likely(str(name), known) if len(self.problems) * len(known) < _COMPARISONS else ""
        if not hint and 0 < len(known) <= 8:
            hint = f"; the file has {', '.join(known)}"
        self._refuse(path, f'unknown {kind} "{name}"{hint}')

    def _on_track(self, track: str, position: object, what: str, path: KeyPath) -> None:
        at_m, length_m = _number(position), self._lengths.get(track)
        if at_m is not None and length_m is not None and at_m > length_m:
            self._refuse(
                path, f'{what} at {at_m:.10g} m, but track "{track}" is only {length_m:.10g} m long'
            )

    def _count(self, things: str, count: float, path: KeyPath) -> None:
        self._totals[things] += count
        if self._totals[things] > _LIMITS[things]:
            total = f"{self._totals[things]:,.0f} {things}"
            message = f"{dotted(path)}: this makes {total}; the limit is {_LIMITS[things]:,}"
            raise ScenarioError(Problem(path, message))

    def _refuse(self, path: KeyPath, message: str) -> None:
        self.problems.append(Problem(path, message))


def _items(parent: object, key: str, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(parent, dict) and isinstance(parent.get(key), list):
        for index, item in enumerate(parent[key]):
            yield (*path, key, index), item


def _entries(parent: object, key: str, path: KeyPath = ()) -> Iterator[tuple[KeyPath, _Entry]]:
    return ((at, item) for at, item in _items(parent, key, path) if isinstance(item, dict))


def _number(value: Any) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError):
        return None
    return number if math.isfinite(number) else None
