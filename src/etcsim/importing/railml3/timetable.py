"""The trains of one day, from the operational trains of railML 3.2 and 3.3."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Final

from etcsim.importing import xml_times
from etcsim.importing.draft import Draft
from etcsim.importing.railml3.elements import children, label, names_of
from etcsim.importing.timetables.days import calendars_of_the_day
from etcsim.importing.timetables.services import Call, Service
from etcsim.scenario.reading.xml import XmlElement

_SCOPES: Final = ("operational", "commercial")
"""Of a base itinerary's times, the first of these that it has are read."""


def add_timetable(
    root: XmlElement, stock: Mapping[str, str], day: date | None, draft: Draft
) -> None:
    """`stock` has the draft's names, by the id of the `formation`."""
    variants = {
        variant: train
        for train in root.find("operationalTrain")
        for variant in train.find("operationalTrainVariant")
    }
    days = {
        validity.get("id"): xml_times.marked_days(xml_times.day_digits(mask, "bitmask"), first)
        for validity in root.find("validity")
        for mask in validity.find("bitmaskValidity")
        if (first := xml_times.day_of(mask, "fromDate"))
    }
    used = [variant.get("validityRef") for variant in variants]
    running = calendars_of_the_day(day, days, used, root.where, draft)
    categories = {each.get("id"): each.get("code") or label(each) for each in root.find("category")}
    itineraries = _Itineraries(root)
    for variant, train in variants.items():
        numbers = (each.get("number") for each in variant.find("identifier"))
        name = next(filter(None, (*numbers, *names_of(train))), train.get("id"))
        if variant.get("validityRef") not in running:
            continue
        if any(variant.find("isCancelled")):
            draft.leave_out("trains that are cancelled, if only in part or on some days", name)
            continue
        later_s = xml_times.offset_s(variant, "offset")
        calls = tuple(call.later(later_s) for call in itineraries.calls(variant))
        category, formation = (
            next(_values(variant, k), "") for k in ("categoryRef", "formationRef")
        )
        draft.services.append(
            Service(
                name, calls, categories.get(category, category), stock.get(formation, formation)
            )
        )


def _values(element: XmlElement, attribute: str) -> Iterator[str]:
    for child in element.children:
        yield from filter(None, [child.get(attribute)])
        yield from _values(child, attribute)


class _Itineraries:
    def __init__(self, root: XmlElement) -> None:
        tags = ("itinerary", "baseItinerary", "operationalPoint")
        self._by_id = {each.get("id"): each for each in root.find(*tags)}

    def calls(self, variant: XmlElement) -> Iterator[Call]:
        """Where two ranges meet, the first gives the arrival, and the second the departure."""
        ranges = children(self._named(variant, "itineraryRef"), "range")
        for part in xml_times.in_order(ranges, "sequenceNumber"):
            base = self._named(part, "baseItineraryRef")
            points = xml_times.in_order(list(base.find("baseItineraryPoint")), "sequenceNumber")
            given = [each.get("scope") for each in base.find("times")]
            scope = next((each for each in (*_SCOPES, *given) if each in given), "")
            first, last = _index(part, "start", points) or 0, _index(part, "end", points)
            calls = [
                self._call(point, scope)
                for point in points[first : None if last is None else last + 1]
            ]
            if len(calls) > 1:
                calls[0] = replace(
                    calls[0], arrive_s=None, depart_s=max(calls[0].times_s, default=None)
                )
                calls[-1] = replace(
                    calls[-1], arrive_s=min(calls[-1].times_s, default=None), depart_s=None
                )
            yield from (call.later(xml_times.offset_s(part, "offset")) for call in calls)

    def _call(self, point: XmlElement, scope: str) -> Call:
        times = {
            time.tag: xml_times.time_s(time, "time", "dayOffset")
            for each in point.find("times")
            if each.get("scope") == scope
            for time in each.children
        }
        stop = next(iter(children(point, "stop")), None)
        return Call(
            label(self._named(point, "locationRef")),
            times.get("arrival", times.get("passingTime")),
            times.get("departure"),
            passes=bool(children(point, "pass")),
            dwell_s=xml_times.seconds(stop, "minDwellTime") if stop else None,
            platform=next((each.get("ref") for each in children(point, "trackRef")), ""),
        )

    def _named(self, element: XmlElement, attribute: str) -> XmlElement:
        if element.get(attribute) not in self._by_id:
            name = element.get(attribute)[:40]
            raise element.mistake(f'has {attribute}="{name}": the file has nothing of this id')
        return self._by_id[element.get(attribute)]


def _index(part: XmlElement, attribute: str, points: list[XmlElement]) -> int | None:
    names = [point.get("id") for point in points]
    if (name := part.get(attribute)) and name not in names:
        raise part.mistake(f'has {attribute}="{name[:40]}": its base itinerary has no such point')
    return names.index(name) if name else None
