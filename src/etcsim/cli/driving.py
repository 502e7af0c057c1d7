"""`etcsim run --drive`: a run that the live view steers."""

import shlex
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from etcsim.errors import EtcsimError, InputError
from etcsim.federation.logbook import SCENARIO
from etcsim.federation.outcome import Result
from etcsim.federation.pace import Pace
from etcsim.federation.request import LOOPBACK, Observer, Request
from etcsim.railway.engineering import engineer
from etcsim.railway.plan import Plan
from etcsim.recording.reader import DATABASE
from etcsim.scenario.model.timetable import Driver
from etcsim.scenario.problems import ScenarioError, likely
from etcsim.views.live.helm import LiveHelm
from etcsim.views.live.server import LiveView


def with_manual_drivers(plan: Plan, trains: Sequence[str], outside: Sequence[str]) -> Plan:
    """The same plan, with `driver: manual` for these trains."""
    for name in trains:
        if name not in plan.trains:
            known = ", ".join(list(plan.trains)[:8]) + (", ..." if len(plan.trains) > 8 else "")
            hint = likely(name, plan.trains) or f"; the scenario has {known}"
            raise InputError(f'--drive: unknown train "{name}"{hint}')
        if name in outside:
            raise InputError(f'--drive: "{name}" has a real unit (--outside), and so no cab here')
    manual = {"driver": Driver(kind="manual")}
    entries = [
        it.model_copy(update=manual) if it.id in trains else it for it in plan.scenario.trains
    ]
    try:
        return (
            engineer(plan.scenario.model_copy(update={"trains": tuple(entries)}))
            if trains
            else plan
        )
    except ScenarioError as error:
        raise InputError("\n".join(f"--drive: {each.message}" for each in error.problems)) from None


def run_driven(
    request: Request, folder: Path, observer: Observer, play: Callable[[Request, Observer], Result]
) -> Result:
    """The page is served from this process and not by the recorder, since the helm is here."""
    pace, views = Pace(request.realtime or 1.0), []

    def serve() -> None:
        views.append(LiveView(folder / DATABASE, LOOPBACK, request.ui_port or 0, pace, helm))
        views[0].start()

    helm = LiveHelm(request.roster.plan, folder, pace, serve)
    is_complete = False
    try:
        result = play(replace(request, helm=helm, ui_port=None, realtime=None), observer)
        is_complete = not result.outcome.failure
    finally:
        with suppress(EtcsimError):  # The run's own failure is the one to report.
            helm.close(is_complete=is_complete)
        for view in views:
            view.stop()
    observer.notice(f"Repeat it: etcsim run {shlex.quote(str(folder / SCENARIO))}")
    return result
