"""The verdict in words, the same in the terminal, the JUnit file, the report and pytest."""

from collections.abc import Sequence
from typing import Final

from etcsim.recording.summary import ExpectationResult, Summary, TrainSummary, Violation

_MOST_NAMED: Final = 3

_PARTIES: Final = {
    "train": ("train {}", "the train"),
    "driver": ("the driver of {}", "the driver"),
    "rbc": ('RBC "{}"', "the RBC"),
    "leu": ("the LEU of balise group {}", "an LEU"),
    "interlocking": ("the interlocking", "the interlocking"),
    "fault": ("the injected fault {}", "an injected fault"),
}
"""For each `at_fault`, how to say it with a culprit's name and without."""


def shortfall(summary: Summary) -> str:
    """Such as "T1 did not arrive, and T2 missed a stop". Empty if the timetable was run in full."""
    clauses = []
    if unarrived := [train for train in summary.trains if train.arrived_s is None]:
        clauses.append(f"{_named(unarrived, summary)} did not arrive")
    if missing := [train for train in summary.trains if train.missed_stops]:
        count = sum(train.missed_stops for train in missing)
        stops = "a stop" if count == 1 else f"{count:,} stops"
        clauses.append(f"{_named(missing, summary)} missed {stops}")
    return ", and ".join(clauses)


def couplings(summary: Summary) -> list[str]:
    """Such as "B joined A at Mid, at 208 s", for each join and split in order of time."""
    verbs = {"joins": "joined", "splits_from": "was split from"}
    made = [(it.t_s, train.id, it) for train in summary.trains for it in train.couplings]
    return [
        f"{name} {verbs[it.kind]} {it.other_train} at {it.stop}, at {t_s:.10g} s"
        for t_s, name, it in sorted(made, key=lambda each: each[0])
        if it.kind in verbs
    ]


def blame(violation: Violation) -> str:
    """Who is at fault, and by which rule. Empty if the recording does not say."""
    sentences = []
    if violation.at_fault:
        named, unnamed = _PARTIES.get(violation.at_fault, ("{}", violation.at_fault))
        party = named.format(violation.culprit) if violation.culprit else unnamed
        sentences.append(f"At fault: {party}.")
    if violation.rule:
        sentences.append(f"Rule: {violation.rule.removesuffix('.')}.")
    return " ".join(sentences)


def account(violation: Violation) -> str:
    """A violation in full. Whatever is known of its cause is on a second, indented line."""
    trains = ", ".join(violation.trains)
    what = f"{violation.t_s:.1f} s, {violation.kind} ({trains}): {violation.detail}"
    why = blame(violation)
    if violation.message_id is not None:
        why += f" The message has id {violation.message_id} in the recording."
    return f"{what}\n  {why.strip()}" if why else what


def finding(result: ExpectationResult) -> str:
    """How an expectation turned out. What happened around it follows on indented lines."""
    return "\n  ".join([result.detail, *result.context])


def _named(trains: Sequence[TrainSummary], summary: Summary) -> str:
    if len(trains) > _MOST_NAMED:
        return f"{len(trains):,} of {len(summary.trains):,} trains"
    *others, last = (train.id for train in trains)
    return f"{', '.join(others)} and {last}" if others else last
