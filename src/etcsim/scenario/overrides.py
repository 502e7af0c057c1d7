"""What the command line changes in a scenario for one run: `--set` and `--level`."""

import re
from typing import Any

from etcsim.errors import InputError
from etcsim.scenario.model.actions import Send
from etcsim.scenario.model.faults import RbcRestart
from etcsim.scenario.model.layout import LevelStep
from etcsim.scenario.model.message_fault import MessageFault
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.problems import KeyPath, dotted, likely
from etcsim.scenario.reading.document import holds, parse


def apply_setting(data: dict[str, Any], setting: str) -> tuple[dict[str, Any], KeyPath]:
    """A copy of a scenario's data with `key=value` applied, and the path that was set.

    The key is dotted. An entry of a list goes by its id or, failing that, by its index from 0.
    """
    key, equals, text = setting.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {setting}: expected KEY=VALUE, such as trains.IC1.depart_s=60")
    value = parse(f"value: {text}", f"--set {setting}").data["value"]
    parts = re.sub(r"\[([^\]]*)\]", r".\1", key.strip()).split(".")
    changed = dict(data)
    node: Any = changed
    path: KeyPath = ()
    while True:
        step, parts = _next_step(node, parts, path, setting)
        path = (*path, step)
        if not parts:
            node[step] = value
            return changed, path
        child = node[step] if holds(node, step) else None
        if isinstance(child, str):
            raise InputError(f"--set {setting}: {dotted(path)} is a single value, with no keys")
        # Copied, since a YAML alias may share it with another place.
        node[step] = list(child) if isinstance(child, list) else dict(child or {})
        node = node[step]


def _next_step(
    node: Any, parts: list[str], path: KeyPath, setting: str
) -> tuple[str | int, list[str]]:
    steps: dict[str, str | int]
    if isinstance(node, list):
        ids = {
            entry["id"]: index
            for index, entry in enumerate(node)
            if isinstance(entry, dict) and isinstance(entry.get("id"), str)
        }
        steps = {**{str(index): index for index in range(len(node))}, **ids}
    else:
        steps = {key: key for key in node}
    for count in range(len(parts), 0, -1):  # A name may have dots in it.
        if (name := ".".join(parts[:count])) in steps:
            return steps[name], parts[count:]
    if isinstance(node, list):
        raise InputError(
            f'--set {setting}: {dotted(path)} has no entry "{parts[0]}"{likely(parts[0], steps)}'
        )
    return parts[0], parts[1:]


def at_level(scenario: Scenario, level: int | str) -> Scenario:
    """The scenario with its whole line re-equipped at one level.

    A line that is run by radio throughout keeps its RBC areas. Any other gets one RBC.
    """
    if str(level) not in ("1", "2", "3"):
        raise InputError(f"--level {level}: expected 1, 2 or 3")
    steps = [step for track in scenario.tracks for step in track.levels]
    if not scenario.engineering.add_balise_groups:
        if all(step.level == str(level) for step in steps):
            return scenario
        raise InputError(
            f"--level {level}: this file has its own balise groups for the levels that it states "
            f"(engineering.add_balise_groups is false); use `etcsim plan --level {level}` on the "
            "scenario that it was made from"
        )
    rbcs = [step.rbc for step in steps if step.level in ("2", "3")]
    keeps_areas = len(rbcs) == len(steps) and str(level) != "1"
    only_rbc = rbcs[0] if rbcs else steps[0].rbc

    def equipped(old: tuple[LevelStep, ...]) -> tuple[LevelStep, ...]:
        new: list[LevelStep] = []
        for step in old:
            rbc = step.rbc if keeps_areas else only_rbc
            if not new or new[-1].rbc != rbc:
                new.append(step.model_copy(update={"level": str(level), "rbc": rbc}))
        return tuple(new)

    tracks = tuple(t.model_copy(update={"levels": equipped(t.levels)}) for t in scenario.tracks)
    faults = tuple(
        fault.model_copy(update={"rbc": only_rbc})
        if isinstance(fault, RbcRestart | MessageFault) and fault.rbc and not keeps_areas
        else fault
        for fault in scenario.faults
    )
    actions = tuple(
        action.model_copy(update={"rbc": only_rbc})
        if isinstance(action, Send) and action.rbc and not keeps_areas
        else action
        for action in scenario.actions
    )
    return scenario.model_copy(update={"tracks": tracks, "faults": faults, "actions": actions})
