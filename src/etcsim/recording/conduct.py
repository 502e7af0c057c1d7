"""Holds a recording against the scenario's conditions, and tells what happened instead."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import Final

from etcsim.recording.facts import FOREVER, Carried, Fact, FactReader, Happened, Sampled
from etcsim.recording.reader import Recording
from etcsim.recording.summary import ExpectationResult
from etcsim.recording.watching import Search
from etcsim.scenario.model.conditions import Condition
from etcsim.scenario.model.expectations import Expectation
from etcsim.scenario.radio_messages import entries_of, name_of_message

_BEFORE: Final = 4
_AFTER: Final = 10
"""How many messages and events are shown around the moment that matters."""
_MOST_NAMED: Final = 8
_BOOKKEEPING: Final = ("route", "section", "sub_section")


def judge_conduct(recording: Recording) -> Iterator[ExpectationResult]:
    """One result for each `then`, `eventually` and `never`."""
    layout = recording.layout
    engines = {train.id: train.nid_engine for train in layout.trains}

    @cache
    def facts_of(train: str) -> list[Fact]:
        return FactReader(train, engines[train]).read(recording)

    for entry in map(Expectation.model_validate, layout.conduct):
        cause, from_ms = None, 0
        if entry.after:
            search = Search(entry.after)
            cause = search.take(facts_of(entry.after.train or entry.train), FOREVER)
            from_ms = search.found_ms
        for key in ("then", "eventually", "never"):
            if wanted := getattr(entry, key):
                if entry.after and cause is None:
                    facts = facts_of(entry.after.train or entry.train)
                    detail = f"{entry.after} never happened: {instead(entry.after, facts)}"
                    met, context = False, timeline(facts, FOREVER)
                else:
                    facts = facts_of(wanted.train or entry.train)
                    met, detail, context = _judge(entry, key, facts, from_ms, cause)
                yield ExpectationResult(entry.train, _title(entry, key), met, detail, context)


def _title(entry: Expectation, key: str) -> str:
    parts = [f"after: {entry.after}"] if entry.after else []
    parts.append(f"{key}: {getattr(entry, key)}")
    return ", ".join(
        parts + ([] if entry.within_s is None else [f"within_s: {entry.within_s:.10g}"])
    )


def _judge(
    entry: Expectation, key: str, facts: Sequence[Fact], from_ms: int, cause: Fact | None
) -> tuple[bool, str, list[str]]:
    wanted: Condition = getattr(entry, key)
    to_ms = FOREVER if entry.within_s is None else from_ms + round(1000 * entry.within_s)
    search = Search(wanted, from_ms, cause)
    found, at_ms = search.take(facts, FOREVER), search.found_ms
    in_time = found is not None and at_ms <= to_ms
    opening = f"{entry.after} was at {_time(from_ms)}, and " if entry.after else ""
    if found is not None and (in_time or key != "never"):
        later = f", {_time(at_ms - from_ms)} later" if entry.after else ""
        detail = f"{opening}{wanted} {'' if in_time else 'only '}at {_time(at_ms)}{later}"
        detail = detail if entry.after else f"it happened {detail.removeprefix(f'{wanted} ')}"
    elif key == "never":
        detail = f"{opening}it did not happen"
    else:
        since = [fact for fact in facts if fact.t_ms >= from_ms]
        missing = f"{wanted} did not follow" if entry.after else "it never happened"
        detail = f"{opening}{missing}: {instead(wanted, since, search.count)}"
    if in_time != (key == "never"):
        return True, detail, []
    moment_ms = at_ms if key == "never" else from_ms if entry.after else to_ms
    return False, detail, timeline(facts, moment_ms)


def instead(wanted: Condition, facts: Sequence[Fact], count: int | None = None) -> str:
    """What the train did in each respect that a condition names. `count` is of its occurrences."""
    if count is None:
        search = Search(wanted)
        search.take(facts, FOREVER)
        count = search.count
    if count:
        return f"it happened only {'once' if count == 1 else f'{count} times'}"
    samples = [fact for fact in facts if isinstance(fact, Sampled)]
    events = [fact for fact in facts if isinstance(fact, Happened)]
    if not samples:
        return "the train was not on the network"
    said = []
    if wanted.mode:
        said.append(_listed("its modes were", [key for key, _ in groupby(s.mode for s in samples)]))
    if wanted.level:
        levels = groupby(sample.level for sample in samples if sample.level)
        said.append(_listed("its levels were", [key for key, _ in levels]))
    if wanted.speed_above_kmh is not None or wanted.speed_below_kmh is not None:
        speeds = [abs(sample.speed_kmh) for sample in samples]
        said.append(f"it ran at {min(speeds):.1f} to {max(speeds):.1f} km/h")
    if wanted.passes_m is not None:
        said.append(f"it ran {samples[-1].run_m - samples[0].run_m:,.0f} m")
    if wanted.text:
        texts = [f'"{event.detail.get("text")}"' for event in events if event.kind == "text"]
        said.append(_listed("its texts were", list(dict.fromkeys(texts))))
    if wanted.event:
        said.append(_listed("its events were", list(dict.fromkeys(it.kind for it in events))))
    if wanted.nid_message is not None:
        said += _messages_instead(wanted, [f.data for f in facts if isinstance(f, Carried)])
    return "; ".join(said)


def _messages_instead(wanted: Condition, messages: list[bytes]) -> list[str]:
    alike = [data for data in messages if data and data[0] == wanted.nid_message]
    if not alike:
        numbers = sorted({data[0] for data in messages if data})
        return [f"its messages were {', '.join(map(str, numbers)) or 'none'}"]
    entries = [entry for data in alike for entry in entries_of(data)]
    return [
        _listed(
            f"in message {wanted.nid_message}, {name} was",
            list(dict.fromkeys(str(entry.raw) for entry in entries if entry.name == name)),
        )
        for name in wanted.variables
    ] or [f"message {wanted.nid_message} came only at other times"]


def timeline(facts: Sequence[Fact], moment_ms: int) -> list[str]:
    """A train's messages and events around a moment, one to a line."""
    told = [
        fact
        for fact in facts
        if isinstance(fact, Carried)
        or (isinstance(fact, Happened) and fact.kind not in _BOOKKEEPING)
    ]
    at = sum(fact.t_ms < moment_ms for fact in told)
    first = max(min(at - _BEFORE, len(told) - _AFTER), 0)
    return [f"{fact.t_ms / 1000:8.1f} s  {_told(fact)}" for fact in told[first : at + _AFTER]]


def _told(fact: Carried | Happened) -> str:
    if isinstance(fact, Carried):
        what = name_of_message(fact.data[0]) if fact.data else "an empty message"
        return f"{fact.sender} -> {fact.receiver}: {what}"
    detail = fact.detail
    subject = next(
        (detail[key] for key in (fact.kind, "message", "state", "stop") if key in detail), ""
    )
    text = f"{fact.kind} {subject}".rstrip() + (f": {detail['cause']}" if "cause" in detail else "")
    return "".join(each if each.isprintable() else "?" for each in text)


def _listed(opening: str, names: Sequence[str]) -> str:
    more = ", ..." if len(names) > _MOST_NAMED else ""
    return f"{opening} {', '.join(names[:_MOST_NAMED]) or 'none'}{more}"


def _time(ms: int) -> str:
    return f"{ms / 1000:.10g} s"
