"""Chooses the one day of a timetable that is imported."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft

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
        draft.assume(f"the trains of {wanted:%A} {wanted}, the busiest day; --date picks another")
    elif wanted not in counts:
        nearest = min(counts, key=lambda day: (abs(day - wanted), day))
        raise InputError(
            f"{source}: no train runs on {wanted}. The timetable runs from {min(counts)} to "
            f"{max(counts)}, and the nearest day with trains is {nearest}"
        )
    return wanted
