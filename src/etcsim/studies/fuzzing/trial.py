"""Runs one scenario, and judges it."""

import traceback
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final, Literal, NamedTuple

from etcsim.federation.discovery import find_core
from etcsim.federation.inline import InlineRun, OnTurn
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.railway.plan import Plan
from etcsim.recording import Event, Recording, Summary
from etcsim.recording.verdict import summarise
from etcsim.scenario.loading import checked_scenario
from etcsim.studies.fuzzing.tracklaying import Data

FailureKind = Literal["crash", "hang", "violation", "deadlock", "missed_stop", "intervention"]

_BRAKING_S: Final = 120
"""From 200 km/h to a stand, at 0.5 m/s²: a stop that is nearer may be out of reach."""


class Failure(NamedTuple):
    """What went wrong in a run."""

    kind: FailureKind
    detail: str


def judge(
    data: Data, cores: Mapping[str, str] | None = None, on_turn: OnTurn | None = None
) -> Failure | None:
    """The worst that happens in a scenario. `cores` is as `--core` has it.

    Raises InputError if the scenario is refused.
    """
    plan = engineer(checked_scenario(data, str(data.get("name"))))
    classes = {service: find_core(name) for service, name in (cores or {}).items()}
    with TemporaryDirectory(prefix="etcsim-") as folder:
        run = InlineRun(Roster(plan), Path(folder), cores=classes, report=False, brief=True)
        run.on_turn = on_turn
        try:
            run.run()
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            where = f"{run.acting.name} at {run.reached_ms / 1000:g} s"
            source = f"{Path(frame.filename).name}:{frame.lineno}"
            return Failure("crash", f"{where}: {type(error).__name__}: {error} ({source})")
        with Recording(folder) as recording:
            return _verdict(plan, summarise(recording), recording.events("missed_stop"))


def _verdict(plan: Plan, summary: Summary, missed_stops: list[Event]) -> Failure | None:
    if summary.violations:
        first = summary.violations[0]
        return Failure("violation", f"{first.kind} at {first.t_s:g} s: {first.detail}")
    held = [f"{t.id}: {t.held_by}" for t in summary.trains if t.arrived_s is None]
    if held and all(fault.to_s is not None for fault in plan.scenario.faults):
        return Failure("deadlock", "; ".join(held))
    missed = [
        f"{event.train}: {event.detail['stop']} at {event.t_s:g} s"
        for event in missed_stops
        if _could_brake(plan, event.train, event.t_s)
    ]
    if missed:
        return Failure("missed_stop", "; ".join(missed))
    braked = [
        f"{t.id}: trips {t.trips}, emergency {t.emergency_brakes}, service {t.service_brakes}"
        for t in summary.trains
        if t.trips or t.emergency_brakes or t.service_brakes
    ]
    if braked and _is_undisturbed(plan):
        return Failure("intervention", "; ".join(braked))
    return None


def _could_brake(plan: Plan, train: str, t_s: float) -> bool:
    """Whether its driver and its brakes were sound throughout the approach to a stop."""
    return not any(
        fault.kind in ("reckless_driver", "weak_brakes")
        and fault.train == train
        and fault.from_s <= t_s
        and (fault.to_s is None or t_s <= fault.to_s + _BRAKING_S)
        for fault in plan.scenario.faults
    )


def _is_undisturbed(plan: Plan) -> bool:
    """Whether ETCS has no reason ever to brake a train."""
    scenario = plan.scenario
    foretold = any("will be tripped" in warning.message for warning in plan.warnings)
    has_hole = any(it.kind == "radio_hole" for track in scenario.tracks for it in track.conditions)
    poor_radio = scenario.radio.loss or scenario.radio.holes or has_hole
    return not (scenario.faults or scenario.actions or poor_radio or foretold)
