"""Prints the outcome of a run."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Final

from etcsim.federation.outcome import Result
from etcsim.recording import ServiceTime, Summary, TrainSummary
from etcsim.recording.wording import account, couplings, finding, shortfall

_MOST_ROWS: Final = 20


def show_result(result: Result, *, as_json: bool, timing: bool, has_report: bool = True) -> None:
    """The summary goes to standard output; warnings and a failure to standard error."""
    summary, failure = result.summary, result.outcome.failure
    for warning in _shortened(summary.warnings if summary and summary.complete else []):
        print(f"warning: {warning}", file=sys.stderr)
    if as_json:
        print(summary.to_json() if summary else json.dumps({"complete": False, "failure": failure}))
    elif summary and result.folder:
        has_report = has_report and summary.complete
        print(_text(summary, result.folder / ("report.html" if has_report else ""), timing=timing))
    sys.stdout.flush()
    if failure:
        print(failure, file=sys.stderr)


def _text(summary: Summary, results: Path, *, timing: bool) -> str:
    speed = summary.simulated_s / max(summary.wall_s, 0.001)
    lines = [
        f"{summary.name}: {summary.simulated_s:.1f} s simulated in {summary.wall_s:.1f} s, "
        f"{speed:.{0 if speed >= 10 else 1}f} times real time",
        "",
        *_train_table(summary.trains),
        *_shortened([f"{each}." for each in couplings(summary)]),
        "",
        *([*_timing_table(summary.services), ""] if timing else []),
        *_verdict(summary),
        f"Digest   {summary.digest}",
        f"Results  {results}",
    ]
    return "\n".join(lines)


def _train_table(trains: Sequence[TrainSummary]) -> list[str]:
    if len(trains) > _MOST_ROWS:
        listed = [train for train in trains if _is_notable(train)]
        arrived = sum(train.arrived_s is not None for train in trains)
        lines = [f"{arrived} of {len(trains)} trains arrived."]
    else:
        listed, lines = list(trains), []
    if not listed:
        return lines
    heading = ("train", "departed", "arrived", "levels", "modes", "trips", "emergency", "service")
    lines += _table([heading, *map(_row, listed[:_MOST_ROWS])], "<>><<>>>")
    if len(listed) > _MOST_ROWS:
        lines.append(f"... and {len(listed) - _MOST_ROWS} more in summary.json")
    return lines


def _timing_table(services: Sequence[ServiceTime]) -> list[str]:
    rows = [
        (each.name, f"{each.computed_s:.2f} s", f"{each.waited_s:.2f} s", str(each.exchanges))
        for each in services
    ]
    return _table([("service", "computed", "waited", "exchanges"), *rows], "<>>>")


def _table(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, sides, widths, strict=True)
        )
        for row in rows
    ]


def _is_notable(train: TrainSummary) -> bool:
    interventions = train.trips + train.emergency_brakes + train.service_brakes
    return train.arrived_s is None or interventions + train.missed_stops > 0


def _row(train: TrainSummary) -> tuple[str, ...]:
    return (
        train.id,
        "-" if train.departed_s is None else f"{train.departed_s:.1f} s",
        "-" if train.arrived_s is None else f"{train.arrived_s:.1f} s",
        _sequence(train.levels),
        _sequence(train.modes),
        str(train.trips),
        str(train.emergency_brakes),
        str(train.service_brakes),
    )


def _sequence(names: Sequence[str]) -> str:
    return " ".join(names if len(names) <= 8 else [*names[:5], "...", *names[-2:]]) or "-"


def _verdict(summary: Summary) -> list[str]:
    lines = _shortened([f"VIOLATION at {account(found)}" for found in summary.violations])
    if not summary.complete:
        return [*lines, "INCOMPLETE: the run broke off, so there is no verdict."]
    if short := shortfall(summary):
        lines.append(f"{short}." if lines else f"No safety violation, but {short}.")
        if summary.strict:
            lines.append("FAILED: in a strict run every train must arrive, and miss no stop.")
        elif summary.passed:
            lines.append("That does not fail this run; with --strict it would.")
    lines = lines or ["No safety violation."]
    unmet = [result for result in summary.expectations if not result.met]
    lines += _shortened([f"NOT MET: {r.train}, {r.expectation}: {finding(r)}" for r in unmet])
    if summary.expectations:
        total = len(summary.expectations)
        lines.append(f"Expectations met: {total - len(unmet)} of {total}.")
    return lines


def _shortened(lines: Sequence[str]) -> list[str]:
    rest = len(lines) - _MOST_ROWS
    return [*lines[:_MOST_ROWS], *([f"... and {rest} more in summary.json"] if rest > 0 else [])]
