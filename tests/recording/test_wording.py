import pytest

from etcsim.cli.results import show_result
from etcsim.cli.run_junit import junit_xml
from etcsim.federation.outcome import Outcome, Result
from etcsim.recording import Summary, TrainSummary, Violation
from etcsim.recording.wording import blame, shortfall


def summary(*trains, violations=()):
    """Each train as (arrived_s, missed_stops)."""
    figures = [
        TrainSummary(f"T{n}", 0, arrived_s, [], [], 0, 0, 0, missed_stops=missed)
        for n, (arrived_s, missed) in enumerate(trains, 1)
    ]
    return Summary("line", 1, "digest", True, 100, 1, 100, list(violations), figures, {})


@pytest.mark.parametrize(
    ("trains", "words"),
    [
        ([(90, 0)], ""),
        ([(None, 0), (90, 0), (None, 0)], "T1 and T3 did not arrive"),
        ([(None, 0)] * 4 + [(90, 0)], "4 of 5 trains did not arrive"),
        ([(None, 1), (90, 2)], "T1 did not arrive, and T1 and T2 missed 3 stops"),
    ],
)
def test_a_few_trains_are_named_and_many_are_counted(trains, words):
    assert shortfall(summary(*trains)) == words


@pytest.mark.parametrize(
    ("at_fault", "culprit", "words"),
    [
        (None, None, ""),
        ("driver", "T1", "At fault: the driver of T1."),
        ("rbc", None, "At fault: the RBC."),
        ("fault", "weak_brakes", "At fault: the injected fault weak_brakes."),
    ],
)
def test_who_is_at_fault(at_fault, culprit, words):
    assert blame(Violation(1, "overspeed", ["T1"], "too fast", at_fault, culprit)) == words


def test_the_terminal_and_junit_give_the_culprit_the_rule_and_the_message(capsys, tmp_path):
    found = Violation(12, "authority_beyond_route", ["T1"], "too far", "rbc", "west", 17, "3.8.1")
    result = Result(Outcome(), tmp_path, summary((None, 0), violations=[found]))
    what = "12.0 s, authority_beyond_route (T1): too far"
    why = 'At fault: RBC "west". Rule: 3.8.1. The message has id 17 in the recording.'
    show_result(result, as_json=False, timing=False)
    assert f"VIOLATION at {what}\n  {why}\nT1 did not arrive.\n" in capsys.readouterr().out
    assert f"{what}\n  {why}</failure>" in junit_xml("line", result)
