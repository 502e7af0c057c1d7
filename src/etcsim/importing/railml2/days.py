"""The days of railML 2's operating periods."""

from datetime import date

from etcsim.importing.timetables.days import ANY_WEEK, days_from
from etcsim.importing.xml_times import day_digits, day_of, marked_days
from etcsim.scenario.reading.xml import XmlElement


def operating_days(root: XmlElement, wanted: date | None) -> dict[str, set[date]]:
    """By the period's id. One that says nothing of its days is not among them."""
    timetables = {each.get("id"): each for each in root.find("timetablePeriod")}
    only = next(iter(timetables.values())) if len(timetables) == 1 else None
    found = {
        period.get("id"): _days(
            period, timetables.get(period.get("timetablePeriodRef"), only), wanted
        )
        for period in root.find("operatingPeriod")
    }
    return {name: days for name, days in found.items() if days is not None}


def _days(
    period: XmlElement, timetable: XmlElement | None, wanted: date | None
) -> set[date] | None:
    """A `bitMask` has a digit for each day of the timetable period, and says all."""
    whole = _span(timetable, (None, None)) if timetable else (None, None)
    first, last = _span(period, whole)
    if (mask := day_digits(period, "bitMask")) and (origin := whole[0] or first):
        if first and last and len(mask) == (last - first).days + 1:
            origin = first
        return marked_days(mask, origin)
    rules, specials = list(period.find("operatingDay")), list(period.find("specialService"))
    if not rules and not specials:
        return set(days_from(first, last, wanted)) if first and last else None
    holidays = [day_of(each, "holidayDate") for each in (timetable or period).find("holiday")]
    week = (wanted, wanted) if wanted else ANY_WEEK
    days: set[date] = set()
    for rule in rules:
        begin, end = _span(rule, (first, last))
        span = days_from(
            begin or min(week[0], end or date.max), end or max(week[1], begin or date.min), wanted
        )
        codes = _codes_near_holidays(rule, list(filter(None, holidays)))
        usual = day_digits(rule, "operatingCode", "{7}") or "0000000"
        days.update(day for day in span if codes.get(day.toordinal(), usual)[day.weekday()] == "1")
    for special in specials:
        begin, end = _span(special, (day_of(special, "singleDate"),) * 2)
        named = set(days_from(begin, end, wanted)) if begin and end else set()
        days = days - named if special.get("type") == "exclude" else days | named
    return days


def _codes_near_holidays(rule: XmlElement, holidays: list[date]) -> dict[int, str]:
    """By the day's ordinal. Of several deviances, that with the lowest `ranking` holds."""
    deviances = sorted(
        rule.find("operatingDayDeviance"),
        key=lambda each: -each.number("ranking", 0, 1e6) if each.get("ranking") else 0,
    )
    return {
        holiday.toordinal() + round(offset): day_digits(each, "operatingCode", "{7}") or "0000000"
        for each in deviances
        for offset in [each.number("holidayOffset", -366, 366) if each.get("holidayOffset") else 0]
        for holiday in holidays
    }


def _span(
    element: XmlElement, otherwise: tuple[date | None, date | None]
) -> tuple[date | None, date | None]:
    return day_of(element, "startDate") or otherwise[0], day_of(element, "endDate") or otherwise[1]
