"""Reads a railML 3 file, which may have any of infrastructure, rolling stock and timetable."""

from datetime import date
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, Station
from etcsim.importing.geography import in_degrees
from etcsim.importing.railml2.stock import add_rolling_stock
from etcsim.importing.railml3.elements import label, names_of, quantity
from etcsim.importing.railml3.infrastructure import add_network
from etcsim.importing.railml3.timetable import add_timetable
from etcsim.scenario.reading.xml import XmlElement

_WEIGHTS: Final = ("totalWeight", "bruttoWeight", "timetableWeight", "tareWeight")
_DRIVEN_SHARE: Final = 0.3


def read_railml_3(root: XmlElement, name: str, day: date | None, *, timetable: bool) -> Draft:
    """A mistake in the rolling stock or the timetable does not spoil a file that has tracks."""
    draft = Draft(name)
    for point in root.find("operationalPoint"):
        places = (in_degrees(each.text) for each in point.find("pos"))
        draft.stations[label(point)] = Station(
            names_of(point)[1:], next(filter(None, places), None)
        )
    if any(root.find("netElement")):
        add_network(root, draft)
    try:
        stock = _add_formations(root, draft)
        if timetable:
            add_timetable(root, stock, day, draft)
        else:
            draft.leave_out_counted({"operationalTrain": len(list(root.find("operationalTrain")))})
    except InputError as error:
        if not draft.tracks or day:
            raise
        draft.services.clear()
        draft.leave_out(f"the timetable, because of {error}")
    if not (draft.tracks or draft.rolling_stock or draft.services):
        raise InputError(f"{root.where}: this file has no net elements, formations or trains")
    return draft


def _add_formations(root: XmlElement, draft: Draft) -> dict[str, str]:
    """Only a formation's totals are read. They are those of one powered vehicle of railML 2."""
    vehicles = []
    for formation in root.find("formation"):
        mass_t = next(filter(None, (quantity(formation, key, 1e5) for key in _WEIGHTS)), 0)
        hauled_t = quantity(formation, "haulingWeight", mass_t) if mass_t else None
        driven_t = mass_t - hauled_t if hauled_t and hauled_t < mass_t else mass_t * _DRIVEN_SHARE
        totals = {key: formation.get(key) for key in ("id", "length", "speed")} | {
            "name": label(formation),
            "bruttoWeight": str(mass_t),
            "bruttoAdhesionWeight": str(driven_t),
            "numberDrivenAxles": "1",
        }
        vehicles.append(XmlElement("vehicle", totals, formation.where))
    if not vehicles:
        return {}
    read = Draft("", rolling_stock=draft.rolling_stock)
    names = add_rolling_stock(XmlElement("rollingstock", {}, root.where, vehicles), read)
    draft.leave_out("all of a formation but its length, weight and speed")
    draft.assume(f"a formation's driven weight is what it does not haul, or {_DRIVEN_SHARE} of it")
    draft.remarks |= {kind: own for kind, own in read.remarks.items() if own}
    return names
