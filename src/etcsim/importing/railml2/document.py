"""Reads a railML 2.x file, which may have any of infrastructure, rolling stock and timetable."""

from collections import Counter
from datetime import date
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, Station
from etcsim.importing.geography import in_degrees
from etcsim.importing.names import tidy_name
from etcsim.importing.railml2 import infrastructure
from etcsim.importing.railml2.stock import add_rolling_stock
from etcsim.importing.railml2.timetable import add_timetable
from etcsim.scenario.reading.xml import XmlElement

_READ: Final = {"metadata", "ocp", "rollingstock", "timetable", *infrastructure.READ}


def read_railml_2(root: XmlElement, name: str, day: date | None, *, timetable: bool) -> Draft:
    """A mistake in the rolling stock or the timetable does not spoil a file that has tracks."""
    draft, left_out = Draft(name), _unread(root)
    tracks = [track for tracks in root.find("tracks") for track in tracks.find("track")]
    stations, stock = {}, {}
    for ocp in root.find("ocp"):
        stations[ocp.get("id")] = tidy_name(ocp.get("name") or ocp.get("code") or ocp.get("id"))
        draft.stations[stations[ocp.get("id")]] = _station(ocp)
    try:
        stock = add_rolling_stock(root, draft)
    except InputError as error:
        if not tracks:
            raise
        draft.rolling_stock.clear()
        draft.leave_out(f"the rolling stock, because of {error}")
    if tracks:
        infrastructure.add_network(root, tracks, stations, draft, left_out)
    try:
        if timetable:
            add_timetable(root, stations, stock, day, draft)
        else:
            left_out["trainPart"] = len(list(root.find("trainPart")))
    except InputError as error:
        if not tracks or day:
            raise
        draft.services.clear()
        draft.leave_out(f"the timetable, because of {error}")
    if not (tracks or draft.rolling_stock or draft.services):
        raise InputError(
            f"{root.where}: this railML file has neither tracks nor rolling stock nor trains"
        )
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


def _station(ocp: XmlElement) -> Station:
    codes = [ocp.get(key) for key in ("code", "abbrevation", "number", "description")]
    codes += [
        each.get("entry") or each.get("name") for each in ocp.find("designator", "additionalName")
    ]
    station = Station(list(dict.fromkeys(filter(None, codes))))
    for place in ocp.find("geoCoord"):
        if place.get("epsgCode").rpartition(":")[2] in ("", "4326"):
            station.coordinates = in_degrees(place.get("coord"))
    return station
