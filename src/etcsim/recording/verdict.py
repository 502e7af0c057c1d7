"""Works the summary out from a recording, which need not be complete."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Final

from etcsim.errors import InputError
from etcsim.recording.layout import Expectation, Train
from etcsim.recording.reader import Event, Recording
from etcsim.recording.summary import (
    SUMMARY,
    Coupling,
    ExpectationResult,
    Loss,
    Summary,
    TrainSummary,
    Violation,
)

_COUPLINGS: Final = {
    "joins": "coupled",
    "joined_by": "joined",
    "splits_off": "split",
    "splits_from": "uncoupled",
}
"""The event by which each booking is kept."""
_OF_A_TRAIN: Final = (
    *_COUPLINGS.values(),
    *("entered", "departed", "stopped", "arrived", "left", "not_arrived", "missed_stop"),
    *("mode", "level", "trip", "emergency_brake", "service_brake"),
)


def read_summary(out: str | os.PathLike[str]) -> Summary:
    """The summary of the run in the folder `out`, also if that run was killed."""
    with suppress(OSError, ValueError):
        text = (Path(out) / SUMMARY).read_bytes()
        summary = Summary.from_json(text)
        if not _counts_missed_stops(text):
            with suppress(InputError), Recording(out) as recording:
                return _with_missed_stops(summary, recording)
        return summary
    with Recording(out) as recording:
        return summarise(recording)


def summary_of(recording: Recording) -> Summary:
    """The summary.json beside a recording if it is that run's, for it knows more; else anew."""
    with suppress(OSError, ValueError):
        text = recording.path.with_name(SUMMARY).read_bytes()
        summary = Summary.from_json(text)
        if (summary.digest, summary.complete) == (recording.fact("digest"), recording.complete):
            return summary if _counts_missed_stops(text) else _with_missed_stops(summary, recording)
    return summarise(recording)


def violation_of(event: Event) -> Violation:
    """What a `violation` event says. Older recordings do not say who is at fault."""
    detail = event.detail
    blame = {key: detail.get(key) for key in ("at_fault", "culprit", "message_id", "rule")}
    return Violation(event.t_s, detail["kind"], detail["trains"], detail["cause"], **blame)


def summarise(recording: Recording) -> Summary:
    """The summary of what a recording holds."""
    layout, end_s = recording.layout, recording.simulated_s
    stories: dict[str, _Story] = defaultdict(_Story)
    for event in recording.events(*_OF_A_TRAIN):
        stories[event.train].events[event.kind].append(event)
    for name, t_ms in _standing(recording):
        stories[name].stands_at(t_ms / 1000)
    trains = {train.id: stories[train.id].summary(train, end_s) for train in layout.trains}
    if recording.query("PRAGMA table_info(losses)"):
        trains = _with_losses(trains, recording)
    warnings = [f"{t.id} did not arrive: {t.held_by}" for t in trains.values() if t.held_by]
    warnings += [f"{name} missed {miss}" for name in trains for miss in stories[name].misses()]
    warnings += _idle_commands(recording)
    results = [_judge(it, trains[it.train], stories[it.train]) for it in layout.expectations]
    results += conduct_of(recording)
    return Summary(
        name=layout.name,
        seed=layout.seed,
        digest=recording.fact("digest"),
        complete=recording.complete,
        simulated_s=end_s,
        wall_s=round(recording.fact("wall_s"), 3),
        train_seconds=round(sum(stories[name].present_s(end_s) for name in trains), 3),
        violations=sorted(map(violation_of, recording.events("violation")), key=lambda it: it.t_s),
        trains=list(trains.values()),
        messages={"balise": 0, "radio": 0} | _message_counts(recording),
        expectations=results,
        warnings=warnings,
        strict=layout.strict,
    )


def conduct_of(recording: Recording) -> list[ExpectationResult]:
    """How the conditions in `expect` turned out. A summary recording keeps only these results."""
    if not recording.layout.conduct:
        return []
    for (judged,) in recording.query("SELECT value FROM run WHERE key = 'conduct'"):
        return [ExpectationResult(**result) for result in json.loads(judged)]
    from etcsim.recording.conduct import judge_conduct

    return list(judge_conduct(recording))


def _standing(recording: Recording) -> Iterator[tuple[str, int]]:
    """The train and the time of each sample in which it stood."""
    if not recording.is_summary:
        return recording.rows("SELECT train, t_ms FROM sample_rows WHERE speed = 0")
    stands = recording.rows("SELECT train, from_ms, to_ms FROM stand_rows")
    return ((name, t_ms) for name, first, last in stands for t_ms in range(first, last + 1, 1000))


def _message_counts(recording: Recording) -> dict[str, int]:
    if recording.is_summary:
        return dict(json.loads(recording.fact("messages")))
    return dict(recording.query("SELECT channel, count(*) FROM message_rows GROUP BY channel"))


def _with_losses(trains: dict[str, TrainSummary], recording: Recording) -> dict[str, TrainSummary]:
    losses: dict[str, list[Loss]] = defaultdict(list)
    for train, *loss in recording.rows(
        "SELECT train, kind, cause, sum(lost) / 10.0 FROM loss_rows"
        " GROUP BY 1, 2, 3 ORDER BY 4 DESC, 3"
    ):
        losses[train].append(Loss(*loss))
    return {
        name: replace(
            train,
            knock_on_s=round(sum((it.lost_s for it in losses[name] if it.kind == "train"), 0.0), 1),
            losses=losses[name],
        )
        for name, train in trains.items()
    }


def _idle_commands(recording: Recording) -> list[str]:
    """What was scripted and came to nothing. A test that relies on it has tested nothing."""
    events = recording.events("trigger", "fault", "injected", "message_lost", "dispatcher")
    named = [(it.kind, it.detail["command"], it.detail) for it in events if "command" in it.detail]
    fired = {name for kind, name, _ in named if kind == "trigger"}
    struck = {
        name for kind, name, it in named if kind != "fault" and it.get("do", "nothing") != "nothing"
    }
    warnings = [
        f"{name} never came: its trigger {when} did not occur"
        for name, when in recording.layout.triggers.items()
        if name not in fired
    ]
    for kind, name, it in named:
        if kind == "dispatcher":
            warnings.append(it["cause"])
        elif kind == "fault" and it["fault"] == "message" and it["active"] and name not in struck:
            warnings.append(f"{name} found no message {it['nid_message']} to {_verb(it['do'])}")
    return warnings


def _verb(do: str) -> str:
    return "alter" if do == "set" else do


def _counts_missed_stops(text: bytes) -> bool:
    """An older summary.json does not, although its recording has them."""
    return all("missed_stops" in train for train in json.loads(text)["trains"])


def _with_missed_stops(summary: Summary, recording: Recording) -> Summary:
    if summary.digest != recording.fact("digest"):
        return summary
    anew = summarise(recording)
    return replace(summary, trains=anew.trains, warnings=anew.warnings)


class _Story:
    """One train's events, by kind."""

    def __init__(self) -> None:
        self.events: dict[str, list[Event]] = defaultdict(list)
        self._stood_s = 0

    def stands_at(self, t_s: float) -> None:
        departed_s, arrived_s = self._first_s("departed"), self._first_s("arrived")
        if departed_s is not None and departed_s < t_s and (arrived_s is None or t_s < arrived_s):
            self._stood_s += 1

    def present_s(self, end_s: float) -> float:
        entered_s, left_s = self._first_s("entered"), self._first_s("left")
        return 0 if entered_s is None else (end_s if left_s is None else left_s) - entered_s

    def summary(self, train: Train, end_s: float) -> TrainSummary:
        departed_s, arrived_s = self._first_s("departed"), self._first_s("arrived")
        running_s = delay_s = lateness_s = energy_kwh = None
        if arrived_s is not None:
            energy_kwh = self.events["arrived"][0].detail.get("energy_kwh")
            if (booked_s := train.calls[-1].arrive_s) is not None:
                lateness_s = round(arrived_s - booked_s, 1)
        if departed_s is not None:
            unbooked_s = max(self._stood_s - self._booked_s(train), 0)
            due_s = train.calls[0].depart_s
            # In a recording of the first release, a train may have left before that time.
            due_s = train.depart_s if due_s is None or departed_s < due_s else due_s
            due_s = (
                max(due_s, self._first_s("uncoupled") or 0) if due_s == train.depart_s else due_s
            )
            delay_s = round(departed_s - due_s + unbooked_s, 1)
            if arrived_s is not None:
                running_s = round(arrived_s - departed_s, 3)
        return TrainSummary(
            id=train.id,
            departed_s=departed_s,
            arrived_s=arrived_s,
            modes=self._sequence("mode"),
            levels=self._sequence("level"),
            trips=len(self.events["trip"]),
            emergency_brakes=len(self.events["emergency_brake"]),
            service_brakes=len(self.events["service_brake"]),
            running_s=running_s,
            delay_s=delay_s,
            held_by=self._held_by(train, end_s) if arrived_s is None else None,
            missed_stops=len(self.events["missed_stop"]),
            lateness_s=lateness_s,
            energy_kwh=energy_kwh,
            couplings=[
                Coupling(call.coupling, call.other_train, call.stop, event.t_s)
                for call in train.calls
                if call.coupling and call.other_train
                for event in self.events[_COUPLINGS[call.coupling]]
                if event.detail["other"] == call.other_train
            ],
        )

    def misses(self) -> list[str]:
        """Each stop that it missed, in words."""
        return [self._miss(event) for event in self.events["missed_stop"]]

    def miss_of_last_stop(self) -> str | None:
        """If it ended its journey beyond its last stop, that in words."""
        if self.events["missed_stop"] and self.events["arrived"]:
            missed = self.events["missed_stop"][-1]
            stand = self._stand_after(missed)
            if stand and stand.t_s == self.events["arrived"][0].t_s:
                return self._miss(missed)
        return None

    def _miss(self, missed: Event) -> str:
        text = f"its stop {missed.detail.get('stop')} at {missed.t_s:.10g} s"
        stand = self._stand_after(missed)
        if stand and "beyond_m" in stand.detail:
            text += f": it stopped {stand.detail['beyond_m']:,.0f} m beyond it"
        return text

    def _stand_after(self, missed: Event) -> Event | None:
        """Its next call, if that was for the stop that it had overrun."""
        stand = next((it for it in self.events["stopped"] if it.t_s >= missed.t_s), None)
        return stand if stand and stand.detail.get("stop") == missed.detail.get("stop") else None

    def _first_s(self, kind: str) -> float | None:
        events = self.events[kind]
        return events[0].t_s if events else None

    def _sequence(self, kind: str) -> list[str]:
        return [name for name, _ in groupby(str(event.detail[kind]) for event in self.events[kind])]

    def _booked_s(self, train: Train) -> float:
        """How long the timetable has it stand at the intermediate stops that it reached."""
        booked_s, calls = 0.0, iter(train.calls[1:-1])
        call = next(calls, None)
        for stopped in self.events["stopped"]:
            if (number := stopped.detail.get("call")) is not None:
                call = train.calls[number] if number < len(train.calls) - 1 else None
            # A recording of the first release has only the stop's name.
            if call and (number or call.stop == stopped.detail.get("stop")):
                booked_s += max(call.dwell_s, (call.depart_s or 0) - stopped.t_s)
                call = next(calls, None)
        return booked_s

    def _held_by(self, train: Train, end_s: float) -> str:
        if self.events["not_arrived"]:
            return str(self.events["not_arrived"][-1].detail.get("cause"))
        due_s = max(train.depart_s, train.calls[0].depart_s or 0) + train.calls[0].disturbance_s
        if due_s >= end_s:
            return f"it was not due to depart until {due_s:.10g} s"
        state = "on its way" if self.events["entered"] else "waiting to enter the network"
        return f"it was still {state} when the recording ended, at {end_s:.10g} s"


def _judge(wish: Expectation, train: TrainSummary, story: _Story) -> ExpectationResult:
    if wish.key != "arrives_by_s":
        count: int = getattr(train, wish.key)
        met, detail = count == wish.value, f"it had {count}"
    elif train.arrived_s is None:
        met, detail = False, f"it did not arrive: {train.held_by}"
    elif miss := story.miss_of_last_stop():
        met, detail = False, f"it missed {miss}"
    else:
        met, detail = train.arrived_s <= wish.value, f"it arrived at {train.arrived_s:.10g} s"
    return ExpectationResult(train.id, f"{wish.key}: {wish.value:.10g}", met, detail)
