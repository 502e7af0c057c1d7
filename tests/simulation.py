"""Runs a scenario in this process, for tests of the whole railway."""

from pathlib import Path

from etcsim.federation.core import NEVER
from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.railway.loading import load_plan
from etcsim.recording import read_summary
from etcsim.scenario import Scenario

CONFIG = Path(__file__).resolve().parents[1] / "config"


def simulate(scenario, out, *, cores=None, workers=1, rbc_workers=1, step_ms=NEVER, **loading):
    """The Summary of a run whose results go into the folder `out`.

    `scenario` is a file (with level=, seed=, settings=), a Scenario, or a dict of a file's keys.
    `cores` replaces services' classes, as in {"rbc": FaultyRbc}. `step_ms` cuts time into shorter
    calls; neither it nor the numbers of workers may change the digest.
    """
    if isinstance(scenario, str | Path):
        plan = load_plan(Path(scenario), **loading)
    else:
        assert not loading, "level, seed and settings apply to a file"
        plan = engineer(Scenario.model_validate(scenario))
    InlineRun(Roster(plan, workers, rbc_workers), out, cores=cores, step_ms=step_ms).run()
    return read_summary(out)
