"""When each detection section was occupied, and for which train it was held."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Final

from etcsim.recording.reader import Recording

OCCUPATIONS: Final = 20_000
"""As many as a report holds, unless there are more sections than that."""

_QUERY: Final = """
    SELECT t_s, json_extract(detail, '$.section'), json_extract(detail, '$.occupied')
    FROM events WHERE kind = 'section' ORDER BY t_ms, id
"""


def occupations(
    recording: Recording, most: int = OCCUPATIONS
) -> tuple[dict[str, list[list[float]]], str | None]:
    """[from_s, to_s] by section; and a note, if the shortest gaps had to be closed."""
    spans: dict[str, list[list[float]]] = defaultdict(list)
    occupied_now: set[str] = set()
    end_s = recording.simulated_s
    for t_s, section, occupied in recording.rows(_QUERY):
        if occupied and section not in occupied_now:
            occupied_now.add(section)
            spans[section].append([t_s, end_s])
        elif not occupied and section in occupied_now:
            occupied_now.remove(section)
            spans[section][-1][1] = t_s
    excess = sum(map(len, spans.values())) - most
    gaps_s = sorted(b[0] - a[1] for times in spans.values() for a, b in pairwise(times))
    if excess <= 0 or not gaps_s:
        return spans, None
    gap_s = gaps_s[min(excess, len(gaps_s)) - 1]
    note = f"A block that was clear for {gap_s:,.0f} s or less is drawn as occupied throughout."
    return {section: _joined(times, gap_s) for section, times in spans.items()}, note


def stairways(
    recording: Recording, trains: Sequence[str], most: int = OCCUPATIONS
) -> tuple[dict[str, dict[str, list[list[float]]]], str | None]:
    """[from_s, to_s] by train and section; and a note, if only the first of `trains` fit."""
    if not recording.query("PRAGMA table_info(blocking)"):
        return {}, None
    counts = dict(recording.query("SELECT train, count(*) FROM blocking GROUP BY train"))
    totals = accumulate(counts.get(train, 0) for train in trains)
    kept = [train for train, total in zip(trains, totals, strict=True) if total <= most]
    held: dict[str, dict[str, list[list[float]]]] = {t: {} for t in kept if t in counts}
    for train, section, *times_s in recording.rows(
        "SELECT train, section, from_s, to_s FROM blocking"
    ):
        if train in held:
            held[train].setdefault(section, []).append(times_s)
    note = f"Blocking times of fixed blocks are drawn for {len(kept):,} of {len(trains):,} trains."
    return held, note if len(kept) < len(trains) else None


def _joined(times: list[list[float]], gap_s: float) -> list[list[float]]:
    joined = [times[0]]
    for from_s, to_s in times[1:]:
        if from_s - joined[-1][1] <= gap_s:
            joined[-1][1] = to_s
        else:
            joined.append([from_s, to_s])
    return joined
