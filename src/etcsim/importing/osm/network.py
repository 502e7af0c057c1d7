"""Makes tracks and junctions of OpenStreetMap's ways.

A way ends wherever a tag changes, and runs on through switches. A track here runs from junction
to junction, and takes its name from its first way. Junctions are judged with the tracks of yards
in place, even where those are then left out, since a switch that has lost its toe is no join.
"""

from collections import Counter
from itertools import accumulate
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, DraftTrack, Junction, Limit, Way
from etcsim.importing.geography import offset_m, outline
from etcsim.importing.names import Names
from etcsim.importing.osm.extract import Extract, OsmWay, Tags
from etcsim.importing.osm.graph import Arm, Passage, arms_of, passages
from etcsim.importing.osm.lineside import Laid, add_lineside, node_labels
from etcsim.importing.osm.tags import RAILWAYS, TRAMWAYS, incline_permille, side_kmh, speed_kmh
from etcsim.importing.steps import level_in_gaps
from etcsim.scenario.model.values import Direction, TrackEnd

CREDIT: Final = "© OpenStreetMap contributors, under the Open Database License (ODbL)"
_SLIP_KMH: Final = 40.0
_SCRAP_M: Final = 500.0
"""Track that is cut off from the rest and shorter than this is of no use to a train."""
_SIDES: Final[tuple[tuple[Direction, bool], ...]] = (("up", True), ("down", False))


def read_network(extract: Extract, name: str, *, trams: bool, yards: bool) -> Draft:
    draft = Draft(name, credit=CREDIT)
    kinds = RAILWAYS + TRAMWAYS * trams
    ways = [way for way in extract.ways.values() if way.tags["railway"] in kinds]
    ways = [way for way in ways if way.tags.get("area") != "yes"]
    builder = _Builder(extract, ways, draft, yards=yards)
    laid = builder.lay_tracks()
    others = Counter(way.tags["railway"] for way in extract.ways.values())
    urban = sum(others[kind] for kind in TRAMWAYS if kind not in kinds)
    in_yards = sum(not builder.keeps(way) for way in ways)
    if not laid:
        raise InputError(f"{extract.name}: {_why_empty(len(ways), urban, in_yards)}")
    builder.connect()
    _drop_scraps(draft)
    kept = {track.id for track in draft.tracks}
    add_lineside(extract, [each for each in laid if each.track.id in kept], kinds, draft)
    draft.leave_out_counted(
        {
            "ways of trams and metros, without --trams": urban,
            "ways of yards, without --yards": in_yards,
        }
    )
    unread = {kind: n for kind, n in others.most_common() if kind not in RAILWAYS + TRAMWAYS}
    draft.leave_out_counted({f"ways with railway={kind}": n for kind, n in unread.items()})
    return draft


def _why_empty(ways: int, trams: int, yards: int) -> str:
    if ways > yards:
        return "the file has ways, but not their nodes; in Overpass, end with `(._;>;); out;`"
    if options := [option for option, n in (("--trams", trams), ("--yards", yards)) if n]:
        return f"the file has only trams, metros or yards; give {' or '.join(options)}"
    return "the file has no way with railway=rail"


class _Builder:
    def __init__(self, extract: Extract, ways: list[OsmWay], draft: Draft, *, yards: bool) -> None:
        self._extract = extract
        self._keeps_yards = yards
        self._draft = draft
        self._arms: list[Arm] = []
        self._through: dict[Arm, Arm] = {}
        """Where a track simply runs on: the arm that leaves a node, by the one that leads back."""
        self._junctions: dict[int, list[Passage]] = {}
        self._ends: dict[Arm, TrackEnd] = {}
        self._names = Names()
        for node, arms in arms_of(extract, ways, draft).items():
            self._judge(node, arms)

    def keeps(self, way: OsmWay) -> bool:
        return self._keeps_yards or way.tags.get("service") != "yard"

    def _judge(self, node: int, arms: list[Arm]) -> None:
        kept = [arm for arm in arms if self.keeps(arm.way)]
        self._arms += kept
        if len(kept) < 2:
            return
        found, assumed = passages(self._extract, arms)
        unconnected = set(kept).difference(*(each[:2] for each in found))
        found = [each for each in found if each.a in kept and each.b in kept]
        if assumed and len(found) > 1:
            self._draft.assume(assumed, str(node))
        if unconnected and self._extract.tags.get(node, {}).get("railway") != "buffer_stop":
            what = "tracks end where they meet at too sharp an angle, at the nodes"
            self._draft.assume(what, str(node))
        if (
            len(found) == 1
            and len(kept) == 2
            and _are_alike(*kept)
            and not self._kmh(node, found[0])
        ):
            self._through |= {kept[0]: kept[1], kept[1]: kept[0]}
        elif found:
            self._junctions[node] = found

    def _kmh(self, node: int, passage: Passage) -> float | None:
        """A switch's speed for a way over it, unless the tracks' own limits are as low."""
        key = f"railway:maxspeed:{'diverging' if passage.is_curved else 'straight'}"
        kmh = self._speed(key, self._extract.tags.get(node, {}))
        if kmh and not passage.is_curved:
            for arm in (passage.a, passage.b):
                if sum(limit.kmh <= kmh for limit in self._limits(arm, 0, 0)) == len(_SIDES):
                    return None
        return kmh and min(max(kmh, 5), 600)

    def _speed(self, key: str, tags: Tags) -> float | None:
        kmh = speed_kmh(tags.get(key, ""))
        if tags.get(key) and not kmh:
            self._draft.leave_out(f'{key}="{tags[key][:40]}", which is no speed')
        return kmh

    def lay_tracks(self) -> list[Laid]:
        """From the ends of tracks, forwards along a way if possible; what is left is a ring."""
        laid: list[Laid] = []
        done: set[Arm] = set()
        along = sorted(self._arms, key=lambda arm: (arm.way.id, arm.number))
        for arm in sorted(along, key=lambda arm: (arm in self._through, not arm.is_forward)):
            if arm in done:
                continue
            chain = [arm]
            while (onward := self._through.get(chain[-1].reversed())) and onward != arm:
                chain.append(onward)
            done.update(chain, (each.reversed() for each in chain))
            laid.append(self._track(chain))
            if onward:
                self._junctions[arm.node] = [Passage(arm, chain[-1].reversed())]
        self._draft.tracks = [each.track for each in laid]
        level_m = sum(t.length_m for t in self._draft.tracks if t.gradients == [(0, 0)])
        self._draft.assume(f"{level_m:,.0f} m of track with no gradient is level")
        return laid

    def _track(self, chain: list[Arm]) -> Laid:
        places, first = self._extract.places, chain[0]
        runs_m = accumulate(abs(offset_m(places[arm.node], places[arm.to])) for arm in chain)
        at_m = [0.0, *(round(run_m, 1) for run_m in runs_m)]
        track = DraftTrack(self._names.unique(f"w{first.way.id}", "{}_{}"), max(at_m[-1], 0.1))
        track.side_kmh = side_kmh(first.way.tags)
        if (preferred := _preferred(first)) == "both":
            track.direction = preferred
        elif preferred:
            track.preferred_direction = "up" if preferred == "up" else "down"
        slopes = []
        for arm, from_m, to_m in zip(chain, at_m, [*at_m[1:-1], track.length_m], strict=False):
            track.limits += self._limits(arm, from_m, to_m)
            if (permille := incline_permille(arm.way.tags.get("incline", ""))) is not None:
                slopes.append((from_m, to_m, permille if arm.is_forward else -permille))
        track.gradients = level_in_gaps(slopes, track.length_m)
        track.coordinates = outline([places[first.node], *(places[arm.to] for arm in chain)])
        self._ends[first] = TrackEnd(track.id, "start")
        self._ends[chain[-1].reversed()] = TrackEnd(track.id, "end")
        return Laid(track, chain, at_m)

    def _limits(self, arm: Arm, from_m: float, to_m: float) -> list[Limit]:
        limits = []
        for direction, is_along in _SIDES:
            key = f"maxspeed:{'forward' if is_along == arm.is_forward else 'backward'}"
            if kmh := self._speed(key if key in arm.way.tags else "maxspeed", arm.way.tags):
                limits.append(Limit(from_m, to_m, kmh, direction))
        return limits

    def connect(self) -> None:
        names = node_labels(self._extract, list(self._junctions))
        for node, found in self._junctions.items():
            ways = [
                Way(self._ends[each.a], self._ends[each.b], each.is_curved, self._kmh(node, each))
                for each in found
            ]
            if sum(not way.is_curved for way in ways) > 1 and any(
                way.is_curved and not way.kmh for way in ways
            ):
                self._draft.assume(f"{_SLIP_KMH:g} km/h over slips with no speed", names[node])
                ways = [w._replace(kmh=w.kmh or _SLIP_KMH) if w.is_curved else w for w in ways]
            self._draft.junctions.append(Junction(names[node], ways))


def _preferred(arm: Arm) -> str:
    """up (along the arm), down, both, or nothing."""
    said = arm.way.tags.get("railway:preferred_direction", "")
    said = said or {"yes": "forward", "-1": "backward"}.get(arm.way.tags.get("oneway", ""), "")
    if said in ("forward", "backward"):
        return "up" if (said == "forward") == arm.is_forward else "down"
    return said if said == "both" else ""


def _are_alike(a: Arm, b: Arm) -> bool:
    """Whether one track can stand for two arms of a node."""
    same_use = _preferred(a.reversed()) == _preferred(b)
    return same_use and side_kmh(a.way.tags) == side_kmh(b.way.tags)


def _drop_scraps(draft: Draft) -> None:
    lengths_m, onward = {track.id: track.length_m for track in draft.tracks}, draft.onward()
    parts: list[tuple[float, list[str]]] = []
    while lengths_m:
        name, length_m = lengths_m.popitem()
        part = [name]
        for name in part:
            for end in (TrackEnd(name, "start"), TrackEnd(name, "end")):
                for other, _ in onward.get(end, ()):
                    if other.track in lengths_m:
                        length_m += lengths_m.pop(other.track)
                        part.append(other.track)
        parts.append((length_m, part))
    least_m = min(_SCRAP_M, max(length_m for length_m, _ in parts))
    if scraps := [name for length_m, part in parts if length_m < least_m for name in part]:
        draft.leave_out("short tracks that lead nowhere", *scraps)
        draft.keep_only({track.id for track in draft.tracks}.difference(scraps))
