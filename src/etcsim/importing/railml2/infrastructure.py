"""The tracks of a railML 2.x file, and what lies along them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import (
    Draft,
    DraftGroup,
    DraftLevelCrossing,
    DraftRoute,
    DraftSignal,
    DraftStop,
    DraftTrack,
    Place,
)
from etcsim.importing.names import Names
from etcsim.importing.railml2.speeds import add_limits
from etcsim.importing.railml2.topology import (
    CutTrack,
    Legs,
    cut_tracks,
    is_in_use,
    labels,
    statuses,
)
from etcsim.importing.steps import part_of
from etcsim.scenario.model.values import Direction, TrackEnd
from etcsim.scenario.reading.xml import XmlElement

_MAIN_TYPES: Final = ("main", "combined")
_MAIN_FUNCTIONS: Final = ("home", "exit", "blocking", "intermediate")
_NOT_YET_BUILT: Final = ("planned", "conceptual")
_BOARDS: Final = ("speed", "milepost", "catenary", "line", "levelCrossing", "trainRadio", "braking")
_DETECTORS: Final = ("trainDetector", "trackCircuitBorder")
_STOPS: Final = ("stopPost", "crossSection", "platformEdge")
"""In the order in which they are preferred on a track."""
_WITHIN_GROUP_M: Final = 12.0
"""The most between two balises of a group (SUBSET-040 4.1.1.2)."""
READ: Final = {
    *("trackBegin", "trackEnd", "switch", "crossing", "speedChange", "speedProfile"),
    *("infraAttributes", "infraAttrGroupRef", "gradientChange", "signal"),
    *("balise", "baliseGroup", "route", "levelCrossing"),
    *_DETECTORS,
    *_STOPS,
}


def add_network(
    root: XmlElement,
    elements: list[XmlElement],
    stations: dict[str, str],
    draft: Draft,
    left_out: Counter[str],
) -> None:
    """`elements` are the tracks, and `stations` the names of the `ocp`s by their id."""
    tracks, legs = cut_tracks(elements, draft)
    if any(len(track.pieces) > 1 for track in tracks):
        draft.assume("tracks are cut at their switches, and positions begin at 0 on each piece")
    tracks = [track for track in tracks if track.pieces]
    reader = _Lineside(draft, left_out)
    add_limits(root, [(track, reader.changes(track, "speedChange")) for track in tracks], draft)
    reader.gradients(tracks)
    reader.signals(tracks)
    reader.detectors(tracks)
    reader.level_crossings(tracks)
    reader.balises(tracks, list(root.find("baliseGroup")))
    reader.stops(tracks, stations)
    reader.routes(tracks, list(root.find("route")), legs)
    closed: set[str] = set()
    for track in tracks:
        for piece in track.pieces:
            piece.preferred_direction = _direction(track.element, "mainDir")
        if not is_in_use(track.element):
            draft.leave_out("tracks that are not in use", track.name)
            closed.update(piece.id for piece in track.pieces)
    draft.keep_only({piece.id for piece in draft.tracks} - closed)
    if not draft.tracks:
        raise InputError(f"{root.where}: none of this file's tracks is in use")


class _Lineside:
    def __init__(self, draft: Draft, left_out: Counter[str]) -> None:
        self._draft = draft
        self._left_out = left_out
        self._signals: dict[str, tuple[str, Place]] = {}

    def changes(
        self, track: CutTrack, *tags: str, within: XmlElement | None = None
    ) -> list[XmlElement]:
        """A change beyond an end of its track still holds from there on."""
        found: dict[object, XmlElement] = {}
        for element in (within or track.element).find(*tags):
            if element.get("dir") not in ("up", "down", "both", "none", "unknown", ""):
                raise element.mistake(f'has dir="{element.get("dir")[:40]}": expected up or down')
            if not is_in_use(element):
                self._left_out[f"{element.tag} not in use"] += 1
                continue
            if not statuses(element).isdisjoint(_NOT_YET_BUILT):
                self._draft.assume("what is planned or conceptual has been built")
            key = (element.tag, *element.attributes.items()) if element.get("id") else element
            if key in found:
                self._left_out[f"{element.tag} listed twice"] += 1
            found[key] = element
        for element in found.values():
            if element.tag.endswith("Change") and not track.holds(element):
                what = f"a {element.tag} beyond its track is put at the track's end"
                self._draft.mend(what, _label(element))
        return list(found.values())

    def in_use(
        self, track: CutTrack, *tags: str, within: XmlElement | None = None
    ) -> list[XmlElement]:
        found = self.changes(track, *tags, within=within)
        for element in found:
            if not track.holds(element):
                self._draft.leave_out(f"{element.tag}s beyond their track's end", _label(element))
        return [element for element in found if track.holds(element)]

    def gradients(self, tracks: list[CutTrack]) -> None:
        """A gradient holds up to the next change, also where one track runs on as another."""
        following = {way.a: way.b for j in self._draft.junctions if not j.id for way in j.ways}
        following |= {b: a for a, b in following.items()}
        by_start = {TrackEnd(track.pieces[0].id, "start"): track for track in tracks}
        steps = {track.name: self._slopes(track) for track in tracks}
        before: dict[str, float] = {}
        sloped = [track for track in tracks if steps[track.name]]
        for track in sloped:
            slope = steps[track.name][-1][1] if steps[track.name] else before[track.name]
            end = TrackEnd(track.pieces[-1].id, "end")
            if (onward := by_start.get(following.get(end, end))) and onward.name not in before:
                before[onward.name] = slope
                sloped += [] if steps[onward.name] else [onward]
        level_m = 0.0
        for track in tracks:
            own = steps[track.name]
            if track.name not in before:
                level_m += (own[0][0] if own else track.end_m) - track.begin_m
            own.insert(0, (track.begin_m, before.get(track.name, 0.0)))
            for start_m, piece in zip(track.starts_m, track.pieces, strict=True):
                piece.gradients = part_of(own, start_m, piece.length_m)
        if level_m:
            self._draft.assume(f"{level_m:,.0f} m of track with no gradient is level")

    def _slopes(self, track: CutTrack) -> list[tuple[float, float]]:
        found = self.changes(track, "gradientChange")
        upward = [change for change in found if change.get("dir") != "down"]
        self._left_out['gradientChange with dir="down"'] += len(found) - len(upward)
        steps = [(track.position(each), each.number("slope", -254, 254)) for each in upward]
        return sorted(steps, key=lambda step: step[0])

    def signals(self, tracks: list[CutTrack]) -> None:
        found = {signal: track for track in tracks for signal in self.in_use(track, "signal")}
        main = {signal: track for signal, track in found.items() if _is_main(signal)}
        if not main and (main := {s: track for s, track in found.items() if _is_bare(s)}):
            self._draft.assume("the signals of no type are main signals, as the file has no others")
        for kind in (signal.get("type") for signal in found if signal not in main):
            self._left_out[f'signal of type "{kind}"' if kind else "signal of no type"] += 1
        names = Names()
        for signal, name in labels(list(main), "name", "code").items():
            if signal.get("dir") not in ("up", "down", "both"):
                self._draft.assume("signals with no direction face both ways", name)
            direction = _direction(signal)
            ways: tuple[Direction, ...] = (direction,) if direction else ("up", "down")
            for way in ways:
                piece, at_m = main[signal].locate(signal, below=way == "up")
                label = names.unique(name if direction else f"{name} {way}")
                piece.signals.append(DraftSignal(label, at_m, way))
                self._signals[signal.get("id")] = label, Place(piece.id, at_m)

    def detectors(self, tracks: list[CutTrack]) -> None:
        for track in tracks:
            for detector in self.in_use(track, *_DETECTORS):
                piece, at_m = track.locate(detector)
                piece.detection_m.append(at_m)

    def level_crossings(self, tracks: list[CutTrack]) -> None:
        """Those of one name at one kilometre are one road. A signal's child of this tag is none."""
        names, roads = Names(), dict[object, str]()
        for track in tracks:
            for holder in track.element.find("levelCrossings"):
                for crossing in self.in_use(track, "levelCrossing", within=holder):
                    road = (_label(crossing), crossing.get("absPos") or crossing)
                    name = roads[road] = roads.get(road) or names.unique(_label(crossing))
                    piece, at_m = track.locate(crossing)
                    found = DraftLevelCrossing(name, at_m)
                    if crossing.get("length") and (
                        length_m := crossing.number("length", 0, 10_000)
                    ):
                        found = replace(found, length_m=min(max(length_m, 1), 500))
                    piece.level_crossings.append(found)

    def balises(self, tracks: list[CutTrack], groups: list[XmlElement]) -> None:
        """Balises that no group lists make one with their near neighbours."""
        group_of = {ref.get("ref"): group for group in groups for ref in group.find("baliseRef")}
        names = Names()
        for track in tracks:
            found: list[tuple[XmlElement, DraftTrack, list[float]]] = []
            for balise in sorted(self.in_use(track, "balise"), key=track.position):
                piece, at_m = track.locate(balise, below=False)
                owner = group_of.get(balise.get("id"), balise)
                last, last_piece, places_m = found[-1] if found else (owner, None, [])
                is_alike = last is owner or last.tag == owner.tag == "balise"
                if last_piece is piece and is_alike and at_m - places_m[-1] <= _WITHIN_GROUP_M:
                    places_m.append(at_m)
                else:
                    found.append((owner, piece, [at_m]))
            for owner, piece, places_m in found:
                number = owner.get("groupID")
                nid_bg = int(number) if number.isdecimal() and float(number) < 16_383 else None
                name = names.unique(_label(owner))
                piece.groups.append(DraftGroup(name, places_m[0], min(len(places_m), 8), nid_bg))

    def routes(self, tracks: list[CutTrack], routes: list[XmlElement], legs: Legs) -> None:
        places: dict[str, Place] = {}
        for track in tracks if routes else ():
            for element in track.element.find("signal", "trackBegin", "trackEnd", *_DETECTORS):
                if element.get("pos"):
                    piece, at_m = track.locate(element)
                    for each in (element, *element.children):
                        places[each.get("id")] = Place(piece.id, at_m)
        places |= {ref: place for ref, (_, place) in self._signals.items()}
        places.pop("", None)
        for route in routes:
            entry, exit_ = (places.get(route.get(key)) for key in ("entryRef", "exitRef"))
            if entry is None or exit_ is None:
                self._draft.leave_out("routes whose entry or exit is not found", _label(route))
                continue
            set_to = [
                (each.get("switchRef"), each.get("switchPosition"))
                for each in route.find("switchAndPosition")
            ]
            release = route.get("releaseSpeed")
            self._draft.routes.append(
                DraftRoute(
                    _label(route),
                    entry,
                    exit_,
                    entry_signal=self._signals.get(route.get("entryRef"), (None,))[0],
                    via=[legs[key] for key in set_to if key in legs],
                    overlap=places.get(route.get("overlapEndRef")),
                    release_kmh=route.number("releaseSpeed", 0, 600) if release else None,
                )
            )

    def stops(self, tracks: list[CutTrack], stations: dict[str, str]) -> None:
        names = Names()
        marks = [(track, self.in_use(track, *_STOPS)) for track in tracks]
        met = {element.get("ocpRef") for _, found in marks for element in found}
        for track, found in marks:
            found += [node for node in _macroscopic_stops(track) if node.get("ocpRef") not in met]
            met.update(element.get("ocpRef") for element in found)
            best: dict[str, int] = {}
            for element in found:
                rank = _STOPS.index(element.tag)
                best[element.get("ocpRef")] = min(rank, best.get(element.get("ocpRef"), rank))
            for element in found:
                ref = element.get("ocpRef")
                if element.tag != _STOPS[best[ref]]:
                    self._left_out[f"{element.tag} beside a better mark of the stop"] += 1
                    continue
                piece, at_m = track.locate(element)
                direction = _direction(element) if element.tag == "stopPost" else None
                if element.tag == "platformEdge" and element.get("length"):
                    at_m = min(at_m + element.number("length", 0, 10_000) / 2, piece.length_m)
                station = stations.get(ref) or element.get("name") or ref or element.get("id")
                platform = track.element.get("name") or track.name if len(tracks) > 1 else ""
                label = names.unique(f"{station} {platform} {direction or ''}")
                codes = tuple(filter(None, map(track.element.get, ("id", "name", "code"))))
                piece.stops.append(DraftStop(label, at_m, station, direction, codes))


def _macroscopic_stops(track: CutTrack) -> Iterator[XmlElement]:
    """A track end that is a whole station stands for a cross section there."""
    for end in track.element.find("trackBegin", "trackEnd"):
        for node in end.find("macroscopicNode"):
            attributes = {"ocpRef": node.get("ocpRef"), "pos": end.get("pos") or "0"}
            yield XmlElement("crossSection", attributes, node.where)


def _label(element: XmlElement) -> str:
    return element.get("name") or element.get("code") or element.get("id") or element.tag


def _is_main(signal: XmlElement) -> bool:
    kind = signal.get("type")
    return kind in _MAIN_TYPES or (not kind and signal.get("function") in _MAIN_FUNCTIONS)


def _is_bare(signal: XmlElement) -> bool:
    """Whether nothing says what it is, not even that it is a board."""
    is_board = signal.get("switchable") == "false" or any(signal.find(*_BOARDS))
    return not (signal.get("type") or signal.get("function") or is_board)


def _direction(element: XmlElement, attribute: str = "dir") -> Direction | None:
    ways: dict[str, Direction] = {"up": "up", "down": "down"}
    return ways.get(element.get(attribute))
