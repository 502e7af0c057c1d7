"""Chooses the one day of a timetable that is imported."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft

ANY_WEEK: Final = (date(2001, 1, 1), date(2001, 1, 7))
"""Stands for the days of the week, in a file that has no dates."""
_LONGEST_DAYS: Final = 20 * 366
"""Some calendars run to the year 9999."""


def days_from(first: date, last: date, wanted: date | None) -> Iterator[date]:
    """The days of a period. Of a very long one, its first years and the wanted day."""
    count = (last - first).days + 1
    yield from (first + timedelta(n) for n in range(min(count, _LONGEST_DAYS)))
    if wanted and _LONGEST_DAYS <= (wanted - first).days < count:
        yield wanted


def choose_day(
    wanted: date | None,
    days: Mapping[str, set[date]],
    trains: Mapping[str, int],
    source: str,
    draft: Draft,
) -> date:
    """`days` and `trains` are by calendar. Unless one is wanted, it is the first busiest day."""
    counts: Counter[date] = Counter()
    for calendar, count in trains.items():
        counts.update(dict.fromkeys(days.get(calendar, ()), count))
    if not counts:
        raise InputError(f"{source}: by its calendars, no train runs on any day")
    if wanted is None:
        wanted = min(counts, key=lambda day: (-counts[day], day))
        named = (
            f"a {wanted:%A}" if ANY_WEEK[0] <= wanted <= ANY_WEEK[1] else f"{wanted:%A} {wanted}"
        )
        draft.assume(f"the trains of {named}, the busiest day; --date picks another")
    elif wanted not in counts:
        nearest = min(counts, key=lambda day: (abs(day - wanted), day))
        raise InputError(
            f"{source}: no train runs on {wanted}. The timetable runs from {min(counts)} to "
            f"{max(counts)}, and the nearest day with trains is {nearest}"
        )
    return wanted


def calendars_of_the_day(
    wanted: date | None, days: Mapping[str, set[date]], used: list[str], source: str, draft: Draft
) -> set[str]:
    """`used` has each train's calendar. One that is not in `days` holds on every day."""
    dated = Counter(calendar for calendar in used if calendar in days)
    undated = set(used) - days.keys()
    if undated and (wanted or dated or len(undated) > 1):
        names = sorted(filter(None, undated))
        draft.assume("trains whose operating period gives no days run on any", *names)
    if not dated or (wanted and undated and not any(wanted in days[each] for each in dated)):
        return undated
    day = choose_day(wanted, days, dated, source, draft)
    return undated | {calendar for calendar in dated if day in days[calendar]}
