"""Signals, stops and the like, from the nodes on and beside OpenStreetMap's tracks."""

import math
from collections import Counter, defaultdict
from typing import Final, NamedTuple

from etcsim.importing.draft import (
    Draft,
    DraftLevelCrossing,
    DraftSignal,
    DraftStop,
    DraftTrack,
    Station,
)
from etcsim.importing.geography import Coordinates, nearest_share, offset_m
from etcsim.importing.names import Names
from etcsim.importing.osm.extract import Extract, Tags
from etcsim.importing.osm.graph import Arm
from etcsim.importing.osm.tags import codes, is_main_signal, is_station, is_stop

_BESIDE_M: Final = 60.0
"""A station that has no stop on a track gets one on each that passes this near."""
_SAME_STATION_M: Final = 400.0
_SAME_ROAD_M: Final = 15.0
"""A road has a node on each track. Those that are this near are taken for one level crossing."""
_CELL_DEGREES: Final = 0.01
_READ: Final = ("switch", "railway_crossing", "buffer_stop", "vacancy_detection", "level_crossing")


class Laid(NamedTuple):
    """A track, with its arms from start to end, and the position of each of its nodes."""

    track: DraftTrack
    arms: list[Arm]
    at_m: list[float]


class _Visit(NamedTuple):
    """A node on a track."""

    track: DraftTrack
    at_m: float
    forward: set[bool]
    """For each of the track's ways at the node, whether it runs up the track."""


def node_labels(extract: Extract, nodes: list[int]) -> dict[int, str]:
    """A node's `ref`, and unless that tells it from the others, its id."""
    refs = {node: extract.tags.get(node, {}).get("ref", "")[:40] for node in nodes}
    uses = Counter(refs.values())
    return {n: ref if ref and uses[ref] == 1 else f"{ref} n{n}".strip() for n, ref in refs.items()}


def add_lineside(extract: Extract, laid: list[Laid], kinds: tuple[str, ...], draft: Draft) -> None:
    visits: dict[int, list[_Visit]] = defaultdict(list)
    for track, arms, places_m in laid:
        for index, node in enumerate([arms[0].node, *(arm.to for arm in arms)]):
            if extract.tags.get(node):
                forward = {arm.is_forward for arm in arms[max(index - 1, 0) : index + 1]}
                visits[node].append(_Visit(track, places_m[index], forward))
    signals = [node for node in visits if is_main_signal(extract.tags[node])]
    names = Names()
    for node, label in node_labels(extract, signals).items():
        _add_signal(label, extract.tags[node], visits[node], names, draft)
    unread: Counter[str] = Counter()
    for node, (first, *_) in visits.items():
        tags = extract.tags[node]
        kind = tags.get("railway")
        if kind == "vacancy_detection":
            first.track.detection_m.append(first.at_m)
        elif kind and kind not in _READ and not is_stop(tags) and not is_main_signal(tags):
            unread["signals that bound no block" if kind == "signal" else kind] += 1
    draft.leave_out_counted(dict(unread.most_common()))
    _add_level_crossings(extract, visits)
    _Stops(extract, kinds, draft).add(visits, laid)


def _add_level_crossings(extract: Extract, visits: dict[int, list[_Visit]]) -> None:
    nodes = [node for node in visits if extract.tags[node].get("railway") == "level_crossing"]
    places, names, roads = extract.places, Names(), dict[int, str]()
    grid = _Grid([(places[node], node) for node in nodes])
    for first, label in node_labels(extract, nodes).items():
        if first in roads:
            continue
        roads[first], road = names.unique(label), [first]
        for node in road:
            visit = visits[node][0]
            visit.track.level_crossings.append(DraftLevelCrossing(roads[first], visit.at_m))
            for other in grid.near(places[node]):
                if other not in roads and abs(offset_m(places[node], places[other])) < _SAME_ROAD_M:
                    roads[other] = roads[first]
                    road.append(other)


def _add_signal(label: str, tags: Tags, visits: list[_Visit], names: Names, draft: Draft) -> None:
    """Its direction is that of its way, so it has none where two opposed ways meet."""
    said = tags.get("railway:signal:direction")
    wanted = {"forward": [True], "backward": [False], "both": [True, False]}.get(said or "", [])
    leaving = [forward == (v.at_m == 0) for v in visits for forward in v.forward]
    is_clear = len(visits[0].forward) == 1 and (len(visits) == 1 or len(set(leaving)) == 2)
    if not wanted or (said != "both" and not is_clear) or len(visits) > 2:
        draft.leave_out("main signals whose direction or track is not clear", label)
        return
    for is_forward in wanted:
        facing = [(visit, is_forward == min(visit.forward)) for visit in visits]
        # Where two tracks meet, it stands on the one by which trains come to it.
        visit, is_up = max(facing, key=lambda each: each[1] == (each[0].at_m > 0))
        name = names.unique(label if is_forward or said != "both" else f"{label} back")
        visit.track.signals.append(DraftSignal(name, visit.at_m, "up" if is_up else "down"))


class _Stops:
    def __init__(self, extract: Extract, kinds: tuple[str, ...], draft: Draft) -> None:
        self._extract = extract
        self._draft = draft
        self._names = Names()
        self._stations = [
            node
            for node, tags in extract.tags.items()
            if node in extract.places and is_station(tags, kinds)
        ]

    def add(self, visits: dict[int, list[_Visit]], laid: list[Laid]) -> None:
        tags, places = self._extract.tags, self._extract.places
        stations = _Grid([(places[node], node) for node in self._stations])
        served = set()
        for node, (visit, *_) in visits.items():
            if not is_stop(tags[node]):
                continue
            near = sorted(
                (tags[other]["name"] != tags[node].get("name"), away_m, other)
                for other in stations.near(places[node])
                if (away_m := abs(offset_m(places[node], places[other]))) < _SAME_STATION_M
            )
            known = [node, *(other for _, _, other in near[:1])]
            served.update(known)
            name = next(
                (tags[each]["name"] for each in known if tags[each].get("name")), f"n{node}"
            )
            platform = tags[node].get("local_ref") or tags[node].get("ref", "")
            self._add(name, platform, known, visit.track, visit.at_m)
        if waiting := [node for node in self._stations if node not in served]:
            self._add_beside(waiting, laid)

    def _add_beside(self, stations: list[int], laid: list[Laid]) -> None:
        tags, places = self._extract.tags, self._extract.places
        grid = _Grid([(places[node], node) for node in stations])
        nearest: dict[tuple[int, int], tuple[float, float]] = {}
        for number, (_, arms, places_m) in enumerate(laid):
            for arm, from_m, to_m in zip(arms, places_m, places_m[1:], strict=False):
                for node in grid.near(places[arm.node], places[arm.to]):
                    a, b = (offset_m(places[node], places[end]) for end in (arm.node, arm.to))
                    share = nearest_share(a, b, 0)
                    found = abs(a + (b - a) * share), round(from_m + share * (to_m - from_m), 1)
                    nearest[node, number] = min(found, nearest.get((node, number), found))
        served = {tags[node]["name"] for node in stations} & self._draft.stations.keys()
        for (node, number), (away_m, at_m) in nearest.items():
            name, track = tags[node]["name"], laid[number].track
            if away_m < _BESIDE_M and 0 < at_m < track.length_m and name not in served:
                self._add(name, "", [node], track, at_m)
        for name in (tags[node]["name"] for node in stations if tags[node]["name"] not in served):
            if name in self._draft.stations:
                self._draft.assume(
                    "stations with no stop mapped have one on each track beside", name
                )
            else:
                self._draft.leave_out("stations that lie beside no track", name)

    def _add(
        self, name: str, platform: str, nodes: list[int], track: DraftTrack, at_m: float
    ) -> None:
        station = self._draft.stations.setdefault(
            name, Station([], self._extract.places[nodes[-1]])
        )
        for tags in (self._extract.tags[node] for node in nodes):
            others = [*codes(tags), tags.get("name", name)]
            station.codes += [code for code in others if code not in (name, *station.codes)]
        track.stops.append(
            DraftStop(self._names.unique(f"{name} {platform}"), at_m, name, codes=(platform,))
        )


class _Grid:
    """Finds the nodes within a few hundred metres of a place, and some more."""

    def __init__(self, nodes: list[tuple[Coordinates, int]]) -> None:
        self._cells: dict[tuple[int, int], list[int]] = defaultdict(list)
        for place, node in nodes:
            row, column = _cell(place)
            for cell in ((row + i, column + j) for i in (-1, 0, 1) for j in (-1, 0, 1)):
                self._cells[cell].append(node)

    def near(self, a: Coordinates, b: Coordinates | None = None) -> list[int]:
        """With `b`, near the straight from `a` to there."""
        b = b or a
        steps = min(math.ceil(math.dist(a, b) / _CELL_DEGREES), 1000) or 1
        shares = (step / steps for step in range(steps + 1))
        cells = dict.fromkeys(
            _cell((a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1]))) for s in shares
        )
        return list(dict.fromkeys(node for cell in cells for node in self._cells.get(cell, ())))


def _cell(place: Coordinates) -> tuple[int, int]:
    return math.floor(place[0] / _CELL_DEGREES), math.floor(place[1] / _CELL_DEGREES)
