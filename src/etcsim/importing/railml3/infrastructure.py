"""The net elements of a railML 3 file, and what is located on them."""

from collections import Counter, defaultdict
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, DraftGroup, DraftLevelCrossing, Limit
from etcsim.importing.names import Names
from etcsim.importing.railml3.elements import children, is_true, label, labels, quantity, ref, refs
from etcsim.importing.railml3.interlocking import Interlocking
from etcsim.importing.railml3.locations import Extent, NetElements
from etcsim.importing.railml3.stations import add_stops
from etcsim.importing.railml3.topology import add_junctions
from etcsim.importing.steps import level_in_gaps
from etcsim.scenario.reading.xml import XmlElement

_READ: Final = {
    *("speedSection", "gradientCurve", "geometryPoint", "signalIS", "trainDetectionElement"),
    *("balise", "baliseGroup", "etcsArea", "operationalPoint", "platform", "platformEdge"),
    *("stoppingPlace", "switchIS", "crossing", "bufferStop", "track", "line", "levelCrossingIS"),
}
_OUT_OF_USE: Final = ("closed", "disabled", "dismantled", "withdrawn")

_Found = dict[str, list[XmlElement]]


def add_network(root: XmlElement, draft: Draft) -> None:
    net = NetElements(root, draft)
    closed = _closed(root, draft)
    found: _Found = defaultdict(list)
    _gather(root, closed, found, draft)
    legs = add_junctions(root, net, closed, draft)
    _add_limits(found, net, draft)
    _add_gradients(found, net, draft)
    _add_etcs(found, net, draft)
    for detector in found["trainDetectionElement"]:
        if detector.get("type") not in ("clearancePoint", "virtualClearancePoint"):
            for spot in filter(None, [net.spot(detector, "train detectors")]):
                spot.track.detection_m.append(spot.at_m)
    _add_level_crossings(found, net, draft)
    add_stops(found, net, draft)
    interlocking = Interlocking(found, net, draft)
    interlocking.add_signals()
    interlocking.add_routes(legs)
    _apply_tracks(root, closed, net, draft)
    holders = [
        each for part in root.find("functionalInfrastructure", "geometry") for each in part.children
    ]
    unread = Counter(e.tag for holder in holders for e in holder.children if e.tag not in _READ)
    draft.leave_out_counted(unread)


def _closed(root: XmlElement, draft: Draft) -> set[str]:
    states = {each.get("refersToElement"): each.get("value") for each in root.find("elementState")}
    if {"planned", "conceptual"} & set(states.values()):
        draft.assume("what is planned or conceptual has been built")
    return {name for name, value in states.items() if name and value in _OUT_OF_USE}


def _gather(parent: XmlElement, closed: set[str], found: _Found, draft: Draft) -> None:
    for element in parent.children:
        if element.get("id") in closed and element.tag not in ("switchIS", "crossing"):
            draft.leave_out(f"{element.tag} not in use", label(element))
        else:
            found[element.tag].append(element)
            _gather(element, closed, found, draft)


def _add_limits(found: _Found, net: NetElements, draft: Draft) -> None:
    """Only the sections of a basic profile give the line speed. The others can lower it."""
    profiles = {each.get("id"): each for each in found["speedProfile"]}
    basic = {name for name, each in profiles.items() if is_true(each, "isBasicSpeedProfile")}
    basic = basic or {n for n, each in profiles.items() if each.get("influence") != "decreasing"}
    used = set()
    for section in found["speedSection"]:
        kmh, extents = quantity(section, "maxSpeed", 9999), net.extents(section)
        if not kmh or not extents:
            draft.leave_out("speed sections with no speed or no place", label(section))
            continue
        own = set(refs(section, "validForSpeedProfile")) & profiles.keys()
        used |= own
        is_restriction = is_true(section, "isTemporary") or bool(own and own.isdisjoint(basic))
        if is_true(section, "isTemporary"):
            draft.assume("temporary speed sections are in force", label(section))
        if not all(extent.is_exact for extent in extents):
            what = "speed sections whose ends are not found reach to the ends of their net elements"
            draft.mend(what, label(section))
        said = {each.get("applicationDirection") for each in children(section, "linearLocation")}
        if said - {"both"} and not all(extent.direction for extent in extents):
            draft.assume("speed sections with no clear direction hold both ways", label(section))
        for track, from_m, to_m, direction, *_ in extents:
            track.limits.append(Limit(from_m, to_m, kmh, direction, is_restriction))
    if len(used) > 1:
        draft.assume("of the speeds of several profiles, the lowest applies")
    for line in found["line"]:
        for performance in children(line, "linePerformance"):
            for extent in (
                net.extents(line) if (kmh := quantity(performance, "maxSpeed", 9999)) else ()
            ):
                extent.track.default_kmh = min(filter(None, (kmh, extent.track.default_kmh)))


def _add_gradients(found: _Found, net: NetElements, draft: Draft) -> None:
    points = {each.get("id"): net.spots(each) for each in found["geometryPoint"]}
    slopes = defaultdict(list)
    for curve in found["gradientCurve"]:
        extents = [extent for extent in net.extents(curve) if extent.is_exact]
        first, last = (points.get(ref(curve, f"{e}InGeometryPoint")) for e in ("begins", "ends"))
        if not extents and first and last and first[0].track is last[0].track:
            from_m, to_m = sorted((first[0].at_m, last[0].at_m))
            extents = [Extent(first[0].track, from_m, to_m, None, first[0].at_m == from_m, True)]
        if not extents or not curve.get("gradient"):
            draft.leave_out("gradient curves with no gradient or no place", label(curve))
            continue
        permille = curve.number("gradient", -254, 254)
        for track, from_m, to_m, _, runs_up, _ in extents:
            slopes[track.id].append((from_m, to_m, permille if runs_up else -permille))
    level_m = 0.0
    for track in draft.tracks:
        track.gradients = level_in_gaps(slopes[track.id], track.length_m)
        level_m += max(track.length_m - sum(b - a for a, b, _ in slopes[track.id]), 0)
    if level_m >= 1:
        draft.assume(f"{level_m:,.0f} m of track with no gradient is level")


def _add_etcs(found: _Found, net: NetElements, draft: Draft) -> None:
    for extent in (extent for area in found["etcsArea"] for extent in net.extents(area)):
        extent.track.fitted.append((extent.from_m, extent.to_m))
        draft.unfitted_level = "ntc" if found["trainProtectionElement"] else "0"
    parents = ("belongsToBaliseGroup", "belongsToParent")
    members = defaultdict(list)
    for balise in found["balise"]:
        members[next(filter(None, map(balise.get, parents)), "")].append(balise)
    names = Names()
    for group in (*found["baliseGroup"], *members[""]):
        own = members.get(group.get("id") or group.tag, [])
        placed = next((each for each in (group, *own) if net.spots(each)), group)
        if (spot := net.spot(placed, "balise groups")) is None:
            continue
        is_single = group.tag == "balise" and not is_true(group, "isBaliseGroup")
        count = quantity(group, "numberOfBalisesInGroup", 8) or len(own) or (1 if is_single else 2)
        numbers = [each.get("groupID") for each in (group, *group.children)]
        nid_bg = next((int(n) for n in numbers if n.isdecimal() and float(n) < 16_383), None)
        name = names.unique(label(group))
        spot.track.groups.append(DraftGroup(name, spot.at_m, min(max(round(count), 1), 8), nid_bg))


def _add_level_crossings(found: _Found, net: NetElements, draft: Draft) -> None:
    """One that `belongsToParent` is the part of its parent's road that lies on one track."""
    speeds = {
        ref(e, "refersTo"): quantity(e, "unprotectedSpeed", 600) for e in found["levelCrossingIL"]
    }
    names = {each.get("id"): name for each, name in labels(found["levelCrossingIS"]).items()}
    parents = {each.get("belongsToParent") for each in found["levelCrossingIS"]}
    for crossing in found["levelCrossingIS"]:
        own, parent = crossing.get("id"), crossing.get("belongsToParent")
        if own and own in parents:
            continue
        name, kmh = names.get(parent) or names[own], speeds.get(own) or speeds.get(parent)
        extents = [extent for extent in net.extents(crossing) if extent.is_exact]
        lengths_m = {e.track.id: min(max(e.to_m - e.from_m, 1), 500) for e in extents}
        places = [(spot.track, spot.at_m) for spot in net.spots(crossing)]
        places = places or [(e.track, round((e.from_m + e.to_m) / 2, 3)) for e in extents]
        if not places:
            draft.leave_out("level crossings that lie beyond their track, or on none", name)
        for track, at_m in places:
            length_m = lengths_m.get(track.id, DraftLevelCrossing.length_m)
            track.level_crossings.append(
                DraftLevelCrossing(name, at_m, length_m, kmh and max(kmh, 5))
            )


def _apply_tracks(root: XmlElement, closed: set[str], net: NetElements, draft: Draft) -> None:
    """railML's tracks say which way their net elements are used, and whether at all."""
    gone = {net.tracks[part].id for name in closed for part in net.parts(name)}
    for track in root.find("track"):
        main = track.get("mainDirection")
        for extent in net.extents(track) if main in ("normal", "reverse") else ():
            extent.track.preferred_direction = (
                "up" if extent.runs_up == (main == "normal") else "down"
            )
        if track.get("id") in closed:
            gone.update(extent.track.id for extent in net.extents(track))
    draft.keep_only({track.id for track in draft.tracks} - gone)
    if not draft.tracks:
        raise InputError(f"{root.where}: none of this file's tracks is in use")
