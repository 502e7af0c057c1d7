"""The report of one run, and the comparison of two."""

from collections.abc import Collection
from pathlib import Path
from typing import Final

from pydantic_core import to_json

from etcsim.errors import InputError
from etcsim.recording.reader import Recording
from etcsim.recording.summary import Summary, TrainSummary, write_whole
from etcsim.recording.verdict import summary_of
from etcsim.views.report.blocks import occupations, stairways
from etcsim.views.report.difference import differences
from etcsim.views.report.incidents import TROUBLE, gravity, incidents
from etcsim.views.report.layouts import layouts
from etcsim.views.report.losses import charges
from etcsim.views.report.messages import conversations
from etcsim.views.report.page import render
from etcsim.views.report.railway import Json, crossing_failures, railway, ways
from etcsim.views.report.series import POINTS, series
from etcsim.views.report.sub_sections import spells

REPORT: Final = "report.html"

_CLOCK_FROM_S: Final = 3600
"""A run that ends later than this is shown in clock times."""

_ROWS_IN_VIEW: Final = 12
"""A longer table of trains has the eventful ones on top."""

_TIMES: Final = (
    ("arrived_s", "Arrived"),
    ("running_s", "Running time"),
    ("delay_s", "Late start and standing"),
    ("knock_on_s", "Lost to other trains"),
)
_COUNTS: Final = (
    ("trips", "Trips"),
    ("emergency_brakes", "Emergency brakes"),
    ("service_brakes", "Service brakes"),
    ("missed_stops", "Missed stops"),
)


def write_report(recording: Recording, path: Path, trains: Collection[str] = ()) -> None:
    """Report on `trains`, or on all of a run."""
    summary = summary_of(recording)
    check_trains(trains, recording)
    blocks, few_blocks = occupations(recording)
    sub_sections, few_spells = spells(recording)
    events, few_events = incidents(recording, trains)
    gravest_first = sorted(events, key=lambda it: gravity(it["kind"]))
    troubles = [(it["who"], it["t_s"]) for it in gravest_first if it["kind"] in TROUBLE]
    samples, few_samples = _as_json(*series(recording, trains, incidents=troubles))
    only = f"Only these trains are shown: {', '.join(trains)}." if trains else None
    shown = {it.id: it for it in summary.trains if not trains or it.id in trains}
    ranked = _most_eventful_first(summary, shown)
    messages, few_messages = _as_json(*conversations(recording, [train.id for train in ranked]))
    lost, few_losses = charges(recording, shown)
    blocking, few_stairways = stairways(recording, [train.id for train in ranked])
    notes = (only, few_samples, few_blocks, few_stairways, few_events, few_messages, few_losses)
    page = render(
        "report",
        {
            **_plotted(recording, samples),
            "blocks": blocks,
            "sub_sections": sub_sections,
            "blocking": blocking,
            "incidents": events,
            "conversations": messages,
            "layouts": layouts(),
        },
        is_summary=recording.is_summary,
        events=events,
        summary=summary,
        by_clock=_is_by_clock(recording),
        juridical_start=recording.layout.juridical_start,
        trains=shown,
        rows=ranked if len(shown) > _ROWS_IN_VIEW else list(shown.values()),
        chosen=ranked[0].id,
        kinds=sorted({event["kind"] for event in events}, key=lambda kind: (gravity(kind), kind)),
        losses=lost,
        notes=[note for note in (*notes, few_spells) if note],
    )
    write_whole(path, page)


def write_comparison(
    a: Recording, b: Recording, path: Path, trains: Collection[str] = ()
) -> list[str]:
    """Set two runs side by side. Returns where they first differ, in words."""
    check_trains(trains, a, b)
    summaries = [summary_of(a), summary_of(b)]
    by_id = [{train.id: train for train in summary.trains} for summary in summaries]
    shown = [name for name in by_id[0] | by_id[1] if not trains or name in trains]
    runs, notes = [], []
    for label, recording in (("A", a), ("B", b)):
        samples, note = series(recording, trains, POINTS // 2)
        runs.append({"label": label} | _plotted(recording, samples))
        notes += [f"{label}: {note}"] if note else []
    found = differences(a, b)
    page = render(
        "comparison",
        runs,
        is_summary=a.is_summary or b.is_summary,
        names=_names(a.path, b.path),
        summaries=summaries,
        differences=found,
        pairs={name: [figures.get(name) for figures in by_id] for name in shown},
        chosen=shown[0],
        times=_TIMES,
        counts=_COUNTS,
        notes=notes,
    )
    write_whole(path, page)
    return found


def check_trains(trains: Collection[str], *recordings: Recording) -> None:
    """Refuse a name that is no train of any of the runs."""
    known = list({train.id: None for it in recordings for train in it.layout.trains})
    for train in trains:
        if train not in known:
            some = ", ".join(known[:8]) + (", ..." if len(known) > 8 else "")
            raise InputError(f'{recordings[0].path}: there is no train "{train}"; there are {some}')


def _as_json(part: Json, note: str | None) -> tuple[bytes, str | None]:
    """So that the large parts are never in memory as objects together."""
    return to_json(part), note


def _plotted(recording: Recording, samples: Json | bytes) -> Json:
    return {
        "end_s": recording.simulated_s,
        "by_clock": _is_by_clock(recording),
        "railway": railway(recording.layout),
        "ways": ways(recording),
        "failures": crossing_failures(recording),
        "series": samples,
    }


def _is_by_clock(recording: Recording) -> bool:
    return recording.simulated_s > _CLOCK_FROM_S


def _most_eventful_first(summary: Summary, shown: Collection[str]) -> list[TrainSummary]:
    unsafe = {train for violation in summary.violations for train in violation.trains[:1]}
    return sorted(
        (train for train in summary.trains if train.id in shown),
        key=lambda it: (it.id in unsafe, it.trips, it.emergency_brakes, it.service_brakes),
        reverse=True,
    )


def _names(a: Path, b: Path) -> list[str]:
    """As little of each path as tells the two apart."""
    parts = [path.resolve().parts[:-1] if path.stem == "run" else path.parts for path in (a, b)]
    depth = next((n for n in range(1, 4) if parts[0][-n:] != parts[1][-n:]), 1)
    return ["/".join(part[-depth:]) for part in parts]
