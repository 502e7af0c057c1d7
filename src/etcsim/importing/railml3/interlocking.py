"""Main signals, routes and overlaps: railML 3's signals as its interlocking part sees them."""

from collections import defaultdict
from typing import Final

from etcsim.importing.draft import Draft, DraftRoute, DraftSignal, Place
from etcsim.importing.names import Names
from etcsim.importing.railml3.elements import children, label, labels, quantity, ref, refs
from etcsim.importing.railml3.locations import NetElements
from etcsim.importing.railml3.topology import Legs
from etcsim.scenario.model.values import Direction
from etcsim.scenario.reading.xml import XmlElement

_NOT_MAIN: Final = ("distant", "repeater", "shunting")
_OVERLAP_M: Final = 5000


class Interlocking:
    """`found` has the elements in use, by tag."""

    def __init__(self, found: dict[str, list[XmlElement]], net: NetElements, draft: Draft) -> None:
        self._found = found
        self._net = net
        self._draft = draft
        self._physical = {
            each.get("id"): ref(each, "refersTo")
            for tag in ("signalIL", "switchIL", "destinationPoint")
            for each in found[tag]
        }
        """The id in the infrastructure part, by that in the interlocking part."""
        self._placed = {
            each.get("id"): each
            for tag in ("signalIS", "bufferStop", "border", "trainDetectionElement", "derailerIS")
            for each in found[tag]
        }
        self._signals: dict[str, str] = {}

    def add_signals(self) -> None:
        kinds = self._kinds()
        names = Names()
        for signal, name in labels([s for s, kind in kinds.items() if kind == "main"]).items():
            if (spot := self._net.spot(signal, "signals")) is None:
                continue
            if not spot.direction:
                self._draft.assume("signals with no direction face both ways", name)
            ways: list[Direction] = [spot.direction] if spot.direction else ["up", "down"]
            for way in ways:
                unique = names.unique(name if spot.direction else f"{name} {way}")
                spot.track.signals.append(DraftSignal(unique, spot.at_m, way))
                self._signals[signal.get("id")] = unique
        for signal, kind in kinds.items():
            if kind != "main":
                self._draft.leave_out(f"signals that bound no block, {kind}", label(signal))

    def _kinds(self) -> dict[XmlElement, str]:
        """For each signal "main", or why it is not."""
        functions = {ref(il, "refersTo"): il.get("function") for il in self._found["signalIL"]}
        ends = ("routeEntry", "routeExit")
        in_routes = {self._end(route, tag) for route in self._found["route"] for tag in ends}
        if not any(functions.values()):
            functions = dict.fromkeys(functions, "main")
        for name in in_routes & functions.keys():
            functions[name] = functions[name] or "main"
        for name in (ref(each, "refersToSignal") for each in self._found["distantAspect"]):
            if (name := self._physical.get(name, name)) not in in_routes:
                functions[name] = "distant"
        kinds = {signal: _kind(signal, functions) for signal in self._found["signalIS"]}
        if "main" not in kinds.values() and "of no type" in kinds.values():
            self._draft.assume("the signals of no type are main signals, as the file has no others")
            return {s: "main" if kind == "of no type" else kind for s, kind in kinds.items()}
        return kinds

    def add_routes(self, legs: Legs) -> None:
        shunting = {
            each.get("id")
            for each in self._found["hasRouteType"]
            if each.get("genericRouteType") == "shunting"
        }
        beyond = {e.get("id"): e for tag in ("dangerPoint", "overlap") for e in self._found[tag]}
        approached = defaultdict(list)
        for overlap in self._found["overlap"]:
            for name in refs(overlap, "activeForApproachRoute"):
                approached[name].append(overlap.get("id"))
        for route in self._found["route"]:
            entry, exit_ = (self._end(route, tag) for tag in ("routeEntry", "routeExit"))
            first, last = self._place(entry), self._place(exit_)
            types = set(refs(route, "handlesRouteType"))
            if types and types <= shunting:
                self._draft.leave_out("shunting routes", label(route))
            elif first is None or last is None:
                self._draft.leave_out("routes whose entry or exit is not found", label(route))
            else:
                row = DraftRoute(label(route), first, last, self._signals.get(entry))
                for each in children(route, "facingSwitchInPosition", "trailingSwitchInPosition"):
                    switch = ref(each, "refersToSwitch")
                    row.via += legs.get(
                        (self._physical.get(switch, switch), each.get("inPosition")), ()
                    )
                # The end of an overlap is the supervised location, if there is one (3.8.4.5).
                own = (*refs(route, "hasDangerPoint"), *refs(route, "hasOverlap"))
                for name in (*own, *approached.get(route.get("id"), ())):
                    if name in beyond:
                        self._take_overlap(row, beyond[name])
                self._draft.routes.append(row)

    def _take_overlap(self, row: DraftRoute, overlap: XmlElement) -> None:
        length_m = quantity(overlap, "distance", _OVERLAP_M) or quantity(
            overlap, "length", _OVERLAP_M
        )
        ends = map(self._place, refs(overlap, "isLimitedBy", "situatedAtTrackAsset"))
        row.overlap = length_m or next(filter(None, ends), row.overlap)
        row.release_kmh = quantity(overlap, "releaseSpeed", 600) or row.release_kmh

    def _end(self, route: XmlElement, tag: str) -> str:
        name = next((ref(end, "refersTo") for end in children(route, tag)), "")
        return self._physical.get(name, name)

    def _place(self, name: str) -> Place | None:
        element = self._placed.get(self._physical.get(name, name))
        spots = self._net.spots(element) if element else []
        return Place(spots[0].track.id, spots[0].at_m) if spots else None


def _kind(signal: XmlElement, functions: dict[str, str]) -> str:
    """`functions` has what the interlocking part says of each signal that it knows."""
    roles = {
        c.tag: c.get("type") for c in signal.children if c.tag[:2] == "is" and c.tag != "isValid"
    }
    function = functions.get(signal.get("id"))
    moves = roles.get("isTrainMovementSignal")
    if not_main := [kind for kind in _NOT_MAIN if kind in (function, moves)]:
        return not_main[0]
    if function or moves or (moves is not None and function is not None):
        return "main"
    if moves is not None or "isEtcsSignal" in roles:
        return "as the interlocking gives them no function" if functions else "main"
    return "boards" if roles else "of no type"
