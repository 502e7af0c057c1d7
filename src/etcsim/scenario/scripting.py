"""Checks a scenario's conditions, sent messages and message faults against the line and ETCS.

The language's tables are slow to load, so only a scenario that names a message loads them.
"""

from collections.abc import Iterator, Mapping
from typing import Final

from etcsim.scenario.model.actions import ConditionalStop, Send
from etcsim.scenario.model.conditions import Condition
from etcsim.scenario.model.message_fault import MessageFault
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.problems import KeyPath, Problem, ScenarioError, dotted, likely

CONDITION_KEYS: Final = ("when", "after", "then", "eventually", "never")

_ONLY_RECORDED: Final = ("violation", "fault", "trigger")
"""No equipment learns of these events, so none of them can be a trigger."""
_EVENTS: Final = (
    "rear_unit",
    *("entered", "departed", "changed_ends", "left", "stopped", "arrived", "missed_stop"),
    *("left_stop", "driver", "desk"),
    *("coupled", "joined", "split", "uncoupled", "new_mission"),
    *("mode", "level", "text", "trip", "emergency_brake", "service_brake", "derailed"),
    *("rejected", "radio", "authority", "message_lost", "injected", "euroradio", "waiting"),
    *("permission", "permission_taken", "session", "handover", "route", "not_arrived"),
    *_ONLY_RECORDED,
)


def misfits(scenario: Scenario) -> Iterator[Problem]:
    """Every mistake that the model alone cannot see."""
    for path, condition in conditions(scenario):
        yield from condition_misfits(scenario, condition, path)
        if path[-1] == "when" and condition.event in _ONLY_RECORDED:
            message = f'only the recorder knows of a "{condition.event}", so it cannot be a trigger'
            yield Problem((*path, "event"), message)
    for index, fault in enumerate(scenario.faults):
        if isinstance(fault, MessageFault):
            path = ("faults", index)
            yield from _in_message(fault.nid_message, fault.set or {}, path, (*path, "set"))
    for index, action in enumerate(scenario.actions):
        if isinstance(action, ConditionalStop):
            yield from _on_track(scenario, action.track, action.at_m, ("actions", index, "at_m"))
        elif isinstance(action, Send):
            from etcsim.scenario.radio_messages import compose

            try:
                compose(action.message, {}, ("actions", index, "message"))
            except ScenarioError as error:
                yield from error.problems


def condition_misfits(scenario: Scenario, condition: Condition, path: KeyPath) -> Iterator[Problem]:
    """The mistakes of one condition, which stands at `path`."""
    if condition.passes_m is not None:
        yield from _on_track(scenario, condition.track, condition.passes_m, (*path, "passes_m"))
    variables = {}
    for key, value in (condition.model_extra or {}).items():
        hint = likely(key, Condition.model_fields)
        if condition.nid_message is None or (hint and not key.isupper()):
            hint = hint or "; a message's variable needs nid_message beside it"
            yield Problem((*path, key), f'unknown key "{key[:60]}" in {dotted(path)}{hint}')
        elif str(value).isascii() and str(value).isdigit() and len(str(value)) <= 20:
            variables[key] = int(value)
        else:
            yield Problem(
                (*path, key), f"{key[:60]}: expected a whole number, as it is transmitted"
            )
    if condition.nid_message is not None:
        yield from _in_message(condition.nid_message, variables, path, path)


def unknown_events(scenario: Scenario) -> Iterator[Problem]:
    """These are only doubts, since a core of the user's own may record any kind."""
    for path, condition in conditions(scenario):
        if condition.event is not None and condition.event not in _EVENTS:
            hint = likely(condition.event, _EVENTS)
            message = f'etcsim records no event "{condition.event}" for a train{hint}'
            yield Problem((*path, "event"), message)


def conditions(scenario: Scenario) -> Iterator[tuple[KeyPath, Condition]]:
    """Every condition, and where it stands."""
    for section in ("faults", "actions", "expect"):
        for index, entry in enumerate(getattr(scenario, section)):
            for key in CONDITION_KEYS:
                if condition := getattr(entry, key, None):
                    yield (section, index, key), condition


def _on_track(
    scenario: Scenario, name: str | None, at_m: float, path: KeyPath
) -> Iterator[Problem]:
    if name is None and len(scenario.tracks) > 1:
        yield Problem(path, f"{path[-1]} needs a track beside it, since there are several")
        return
    for track in scenario.tracks:
        if name in (None, track.id) and at_m > track.length_m:
            length = f'track "{track.id}" is only {track.length_m:.10g} m long'
            yield Problem(path, f"{path[-1]} is {at_m:.10g}, but {length}")


def _in_message(
    number: int, values: Mapping[str, int], path: KeyPath, values_path: KeyPath
) -> Iterator[Problem]:
    from etcsim.scenario.radio_messages import widths_in

    widths = widths_in(number)
    if not widths:
        yield Problem((*path, "nid_message"), f"there is no message {number}")
        return
    for name, value in values.items():
        bits = widths.get(name.upper())
        if bits is None:
            message = f'message {number} has no variable "{name[:60]}"{likely(name, widths)}'
            yield Problem((*values_path, name), message)
        elif not 0 <= value < 1 << bits:
            message = f"{name} cannot be {value}: its {bits} bits hold 0 to {(1 << bits) - 1}"
            yield Problem((*values_path, name), message)
