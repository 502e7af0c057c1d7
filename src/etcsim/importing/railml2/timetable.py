"""The trains of one day, from railML 2's train parts."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Final

from etcsim.importing.draft import Draft
from etcsim.importing.railml2.days import operating_days
from etcsim.importing.timetables.days import calendars_of_the_day
from etcsim.importing.timetables.services import Call, Service
from etcsim.importing.xml_times import days_s, in_order, seconds, time_s
from etcsim.scenario.reading.xml import XmlElement

_SCOPES: Final = ("scheduled", "published", "calculated", "expected", "actual")
"""Of a train part's times, the first of these that it has are read."""
_IN_USE: Final = (
    ("speed", "max_speed_kmh", 9999),
    ("length", "length_m", 4095),
    ("weight", "mass_t", 1e5),
)


def add_timetable(
    root: XmlElement,
    stations: Mapping[str, str],
    stock: Mapping[str, str],
    day: date | None,
    draft: Draft,
) -> None:
    """`stations` and `stock` are the draft's names, by the id of the `ocp` and the `formation`."""
    parts = {part.get("id"): part for part in root.find("trainPart")}
    used = list(map(_period, parts.values()))
    today = calendars_of_the_day(day, operating_days(root, day), used, root.where, draft)
    running = {part for part in parts.values() if _period(part) in today}
    categories = {
        each.get("id"): each.get("code") or each.get("abbreviation") or each.get("name")
        for each in root.find("category")
    }
    periods = {each.get("id"): each for each in root.find("operatingPeriod")}
    for train, own in _trains(root, parts, running, draft):
        name = next(
            filter(
                None,
                (e.get(k) for k in ("trainNumber", "name", "code", "id") for e in (train, own[0])),
            ),
            "unnamed",
        )
        calls: list[Call] = []
        for part in own:
            period = periods.get(_period(part))
            later_s = days_s(period, "dayOffset") if period else 0
            calls += (call.later(later_s) for call in _calls(part, stations, calls, draft))
        formations = [each.get("formationRef") for part in own for each in part.find("formationTT")]
        if len(set(formations)) > 1:
            draft.assume("trains that change their formation keep the first", name)
        formation = next(iter(formations), "")
        category = categories.get(own[0].get("categoryRef")) or own[0].get("categoryRef")
        draft.services.append(
            Service(
                name, tuple(calls), category, stock.get(formation, formation), _as_it_runs(own[0])
            )
        )


def _as_it_runs(part: XmlElement) -> tuple[tuple[str, float], ...]:
    """What `formationTT` says of the formation while it is in use."""
    return tuple(
        (key, value)
        for each in list(part.find("formationTT"))[:1]
        for attribute, key, most in _IN_USE
        if each.get(attribute) and (value := each.number(attribute, 0, most))
    )


def _period(part: XmlElement) -> str:
    return next((each.get("ref") for each in part.find("operatingPeriodRef")), "")


def _trains(
    root: XmlElement, parts: dict[str, XmlElement], running: set[XmlElement], draft: Draft
) -> Iterator[tuple[XmlElement, list[XmlElement]]]:
    """Each operational train, with its parts one after another; then the parts that are in none."""
    listed: set[XmlElement] = set()
    for train in root.find("train"):
        if train.get("type") == "commercial":
            continue
        own = []
        for step in in_order(list(train.find("trainPartSequence")), "sequence"):
            refs = in_order(list(step.find("trainPartRef")), "position")
            for ref in refs:
                if ref.get("ref") not in parts:
                    raise ref.mistake(
                        f'has ref="{ref.get("ref")[:40]}": there is no such trainPart'
                    )
            coupled = [parts[ref.get("ref")] for ref in refs]
            listed.update(coupled)
            coupled = [
                part for part in coupled if part in running and not _is_cancelled(part, draft)
            ]
            own += coupled[:1]
            for part in coupled[1:]:
                draft.leave_out("train parts that run coupled behind another", part.get("id"))
        if own and not _is_cancelled(train, draft):
            yield train, own
    for part in parts.values():
        if part in running and part not in listed and not _is_cancelled(part, draft):
            yield part, [part]


def _is_cancelled(element: XmlElement, draft: Draft) -> bool:
    if is_cancelled := element.get("cancellation") in ("true", "1"):
        draft.leave_out("what is cancelled", element.get("id"))
    return is_cancelled


def _calls(
    part: XmlElement, stations: Mapping[str, str], before: list[Call], draft: Draft
) -> list[Call]:
    points = in_order(list(part.find("ocpTT")), "sequence")
    given = [
        t.get("scope")
        for p in points
        for t in p.find("times")
        if t.get("arrival") or t.get("departure")
    ]
    scope = next((each for each in (*_SCOPES, *given) if each in given), _SCOPES[0])
    if scope != _SCOPES[0]:
        draft.assume(
            f'trains with no scheduled times keep their "{scope[:40]}" ones', part.get("id")
        )
    calls = []
    at_m = before[-1].at_m if before else 0.0
    track = ""
    for point in points:
        if point.get("ocpRef") not in stations:
            raise point.mistake(f'has ocpRef="{point.get("ocpRef")[:40]}": there is no such ocp')
        times = next((each for each in point.find("times") if each.get("scope") == scope), point)
        call = Call(
            stations[point.get("ocpRef")],
            time_s(times, "arrival", "arrivalDay"),
            time_s(times, "departure", "departureDay"),
        )
        least = next(point.find("stopTimes"), None)
        is_end = point in (points[0], points[-1])
        stands = is_end or len(set(call.times_s)) > 1 or any(point.find("stopDescription"))
        if not point.get("ocpType") and not stands:
            draft.assume("trains pass where they have no ocpType and no time to stand")
        sections = list(point.find("sectionTT"))
        onward = [ref.get("ref") for each in sections for ref in each.find("trackRef")]
        calls.append(
            replace(
                call,
                passes=point.get("ocpType") == "pass" if point.get("ocpType") else not stands,
                dwell_s=seconds(least, "minimalTime") if least else None,
                platform=point.get("trackRef")
                or point.get("trackInfo")
                or track
                or next(iter(onward), ""),
                at_m=at_m,
            )
        )
        track = next(reversed(onward), "")
        is_measured = at_m is not None and sections and sections[0].get("distance")
        at_m = (at_m or 0) + sections[0].number("distance", 0, 1e7) if is_measured else None
    return calls
