"""Reads a railML 2.x file: its tracks, and what lies along them."""

from collections import Counter
from collections.abc import Iterator
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, DraftSignal, DraftStop, Names, part_of
from etcsim.importing.railml.speeds import add_speeds
from etcsim.importing.railml.topology import CutTrack, cut_tracks, labels
from etcsim.scenario.model.values import Direction
from etcsim.scenario.reading.xml import XmlElement

_MAIN_TYPES: Final = ("main", "combined")
_MAIN_FUNCTIONS: Final = ("home", "exit", "blocking", "intermediate")
_OUT_OF_USE: Final = ("closed", "disabled")
_NOT_YET_BUILT: Final = ("planned", "conceptual")
_BOARDS: Final = ("speed", "milepost", "catenary", "line", "levelCrossing", "trainRadio", "braking")
_DETECTORS: Final = ("trainDetector", "trackCircuitBorder")
_STOPS: Final = ("stopPost", "crossSection", "platformEdge")
"""In the order in which they are preferred on a track."""
_READ: Final = {
    *("metadata", "trackBegin", "trackEnd", "switch", "crossing", "speedChange", "speedProfile"),
    *("infraAttributes", "infraAttrGroupRef", "gradientChange", "signal", "ocp"),
    *_DETECTORS,
    *_STOPS,
}


def read_infrastructure(root: XmlElement, name: str) -> Draft:
    if root.get("version").startswith("3") or next(root.find("netElements"), None):
        raise InputError(f"{root.where}: this is railML 3; etcsim reads railML 2.x")
    elements = [track for tracks in root.find("tracks") for track in tracks.find("track")]
    if not elements:
        raise InputError(f"{root.where}: this railML file has no infrastructure with tracks")
    draft = Draft(name)
    tracks = cut_tracks(elements, draft)
    if any(len(track.pieces) > 1 for track in tracks):
        draft.assume("tracks are cut at their switches, and positions begin at 0 on each piece")
    left_out = _unread(root)
    reader = _Lineside(draft, left_out)
    speed_changes = {track.name: reader.in_use(track, "speedChange") for track in tracks}
    add_speeds(root, {track.name: track for track in tracks}, speed_changes, draft)
    tracks = [track for track in tracks if track.pieces]
    reader.gradients(tracks)
    reader.signals(tracks)
    reader.detectors(tracks)
    reader.stops(tracks, {ocp.get("id"): ocp.get("name") for ocp in root.find("ocp")})
    draft.leave_out_counted(left_out)
    return draft


def _unread(element: XmlElement) -> Counter[str]:
    """Counts, by tag, the outermost things that have an identity and are not read."""
    counts: Counter[str] = Counter()
    for child in element.children:
        if child.tag in _READ:
            continue
        if child.attributes and child.tag not in ("infrastructure", "track"):
            counts[child.tag] += 1
        else:
            counts.update(_unread(child))
    return counts


class _Lineside:
    def __init__(self, draft: Draft, left_out: Counter[str]) -> None:
        self._draft = draft
        self._left_out = left_out

    def in_use(self, track: CutTrack, *tags: str) -> list[XmlElement]:
        found = []
        for element in track.element.find(*tags):
            states = list(element.find("state"))
            if any(s.get("disabled") == "true" or s.get("status") in _OUT_OF_USE for s in states):
                self._left_out[f"{element.tag} not in use"] += 1
                continue
            if any(state.get("status") in _NOT_YET_BUILT for state in states):
                self._draft.assume("what is planned or conceptual has been built")
            found.append(element)
        return found

    def gradients(self, tracks: list[CutTrack]) -> None:
        level_m = 0.0
        for track in tracks:
            found = self.in_use(track, "gradientChange")
            upward = [change for change in found if change.get("dir") != "down"]
            self._left_out['gradientChange with dir="down"'] += len(found) - len(upward)
            steps = [(track.position(each), each.number("slope", -254, 254)) for each in upward]
            steps.sort(key=lambda step: step[0])
            level_m += (steps[0][0] if steps else track.end_m) - track.begin_m
            steps.insert(0, (track.begin_m, 0.0))
            for start_m, piece in zip(track.starts_m, track.pieces, strict=True):
                piece.gradients = part_of(steps, start_m, piece.length_m)
        if level_m:
            self._draft.assume(f"{level_m:,.0f} m of track with no gradient is level")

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
                self._draft.assume(f'signal "{name}" faces both ways; the file does not say')
            direction = _direction(signal)
            ways: tuple[Direction, ...] = (direction,) if direction else ("up", "down")
            for way in ways:
                piece, at_m = main[signal].locate(signal, below=way == "up")
                label = names.unique(name if direction else f"{name} {way}")
                piece.signals.append(DraftSignal(label, at_m, way))

    def detectors(self, tracks: list[CutTrack]) -> None:
        for track in tracks:
            for detector in self.in_use(track, *_DETECTORS):
                piece, at_m = track.locate(detector)
                piece.detection_m.append(at_m)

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
                piece.stops.append(DraftStop(label, at_m, station, direction))


def _macroscopic_stops(track: CutTrack) -> Iterator[XmlElement]:
    """A track end that is a whole station stands for a cross section there."""
    for end in track.element.find("trackBegin", "trackEnd"):
        for node in end.find("macroscopicNode"):
            attributes = {"ocpRef": node.get("ocpRef"), "pos": end.get("pos") or "0"}
            yield XmlElement("crossSection", attributes, node.where)


def _is_main(signal: XmlElement) -> bool:
    kind = signal.get("type")
    return kind in _MAIN_TYPES or (not kind and signal.get("function") in _MAIN_FUNCTIONS)


def _is_bare(signal: XmlElement) -> bool:
    """Whether nothing says what it is, not even that it is a board."""
    is_board = signal.get("switchable") == "false" or any(signal.find(*_BOARDS))
    return not (signal.get("type") or signal.get("function") or is_board)


def _direction(element: XmlElement) -> Direction | None:
    ways: dict[str, Direction] = {"up": "up", "down": "down"}
    return ways.get(element.get("dir"))
