"""For how long each train of a run held each detection section: the view `blocking`."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from etcsim.errors import InputError
from etcsim.railway.engineering import engineer
from etcsim.railway.trackside import Trackside
from etcsim.recording import Recording
from etcsim.recording.reader import Event
from etcsim.scenario import Scenario
from etcsim.scenario.problems import ScenarioError
from etcsim.views.ways import Leg, legs_of, spans_of, ways_of


class Blocking(NamedTuple):
    """A row of the view."""

    train: str
    section: str
    from_s: float
    to_s: float


def read_blocking(recording: Recording) -> list[Blocking] | None:
    """The view, or for a recording that lacks it the same from its scenario, engineered anew.

    None if the recording has no scenario, or the line now gets other sections than it had.
    """
    if recording.query("PRAGMA table_info(blocking)") and (
        rows := recording.query("SELECT train, section, from_s, to_s FROM blocking")
    ):
        return [Blocking(*row) for row in rows]
    try:
        plan = engineer(Scenario.model_validate_json(recording.fact("scenario")))
    except (ValueError, InputError, ScenarioError):
        return None
    now = {s.id: [(p.track, p.from_m, p.to_m) for p in s.stretches] for s in plan.sections.values()}
    is_same = now == {section.id: section.parts for section in recording.layout.sections}
    return blocking_times(recording, plan) if is_same else None


def blocking_times(recording: Recording, trackside: Trackside) -> list[Blocking]:
    """In order of time. A section that a train holds by two routes in turn has one row."""
    legs = legs_of(recording, trackside)
    rows = list(_fixed_blocks(recording, trackside, legs))
    if any(section.moving_block for section in trackside.sections.values()):
        rows += _moving_blocks(recording, trackside, legs)
    joined: list[Blocking] = []
    for row in sorted(rows):
        if joined and joined[-1][:2] == row[:2] and row.from_s <= joined[-1].to_s:
            joined[-1] = joined[-1]._replace(to_s=max(joined[-1].to_s, row.to_s))
        else:
            joined.append(row)
    return sorted(joined, key=lambda row: row.from_s)


def _fixed_blocks(
    recording: Recording, trackside: Trackside, legs: Sequence[Leg]
) -> Iterator[Blocking]:
    """From when a route is set over a section or up to it, until either is free again."""
    clear_s: defaultdict[str, list[float]] = defaultdict(list)
    for t_s, section in recording.rows(
        "SELECT t_s, json_extract(detail, '$.section') FROM events"
        " WHERE kind = 'section' AND NOT json_extract(detail, '$.occupied') ORDER BY t_ms"
    ):
        clear_s[section].append(t_s)
    for leg in legs:
        route = leg.route
        # The overlap at the far end of moving block is shared by all the trains in it.
        for name in route.sections + (() if route.moving_block else route.overlap_sections):
            if not trackside.sections[name].moving_block:
                after = bisect_right(clear_s[name], leg.set_s)
                to_s = min([leg.released_s, *clear_s[name][after : after + 1]])
                yield Blocking(leg.train, name, leg.set_s, to_s)


def _moving_blocks(
    recording: Recording, trackside: Trackside, legs: Sequence[Leg]
) -> Iterator[Blocking]:
    """From when a train's authority reaches into a section, until its rear has left it."""
    lengths_m = {train.id: train.length_m for train in recording.layout.trains}
    reformed: defaultdict[str, list[Event]] = defaultdict(list)
    for event in recording.events("joined", "split"):
        reformed[event.train].append(event)
    for way in ways_of(recording, legs):
        began = [it for it in reformed[way.train] if way.t_s and it.t_s <= way.t_s[-1]]
        length_m = began[-1].detail["length_m"] if began else lengths_m[way.train]
        for start_m, leg in way.placed_legs():
            for section, from_m, to_m in spans_of(trackside, leg.route.path, start_m):
                from_s = way.authorised_s(from_m, leg.set_s)
                if not way.t_s and not from_m:  # It has never moved, so it is where it began.
                    from_s = leg.set_s
                if section.moving_block and from_s is not None:
                    to_s = way.passes_s(to_m + length_m) or leg.released_s
                    yield Blocking(way.train, section.id, from_s, round(max(to_s, from_s), 1))
