"""Warns of what a scenario says but cannot take effect. Engineering has its own warnings."""

from collections.abc import Iterator

from etcsim.scenario.bookings import idle_bookings
from etcsim.scenario.model.actions import ImposeTsr, RevokeTsr
from etcsim.scenario.model.faults import EuroradioFault, RadioOutage, RbcRestart
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.problems import Problem
from etcsim.scenario.scripting import unknown_events


def doubts(scenario: Scenario) -> list[Problem]:
    """Things that a run will pass over in silence."""
    return [
        *_after_the_end(scenario),
        *_revoked_too_soon(scenario),
        *_without_radio(scenario),
        *unknown_events(scenario),
        *idle_bookings(scenario),
    ]


def _after_the_end(scenario: Scenario) -> Iterator[Problem]:
    end_s = scenario.max_duration_s
    for section, what, times_s in (
        ("trains", "the train departs", [train.depart_s for train in scenario.trains]),
        ("faults", "the fault begins", [fault.from_s for fault in scenario.faults]),
        ("actions", "the action comes", [action.at_s or 0 for action in scenario.actions]),
    ):
        for index, time_s in enumerate(times_s):
            if time_s >= end_s:
                message = f"{what} at {time_s:.10g} s, but max_duration_s is {end_s:.10g}"
                yield Problem((section, index), message)


def _revoked_too_soon(scenario: Scenario) -> Iterator[Problem]:
    imposed_ms = {each.id: each.at_ms for each in scenario.actions if isinstance(each, ImposeTsr)}
    for index, action in enumerate(scenario.actions):
        if (
            isinstance(action, RevokeTsr)
            and not action.when
            and action.at_ms < imposed_ms[action.id]
        ):
            message = f'speed restriction "{action.id}" is revoked before it is imposed'
            yield Problem(("actions", index), message)


def _without_radio(scenario: Scenario) -> Iterator[Problem]:
    has_rbc = any(step.level in ("2", "3") for track in scenario.tracks for step in track.levels)
    for index, fault in enumerate(scenario.faults):
        if isinstance(fault, RadioOutage | RbcRestart | EuroradioFault) and not has_rbc:
            yield Problem(("faults", index), f"{fault.kind} has no effect without Level 2 or 3")
        elif isinstance(fault, EuroradioFault) and not scenario.radio.euroradio:
            message = f"{fault.kind} has no effect without radio: {{euroradio: true}}"
            yield Problem(("faults", index), message)
