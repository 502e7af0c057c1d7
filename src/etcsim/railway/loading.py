"""From a scenario's file to its plan, with what engineering finds traced to its line."""

from collections.abc import Sequence
from pathlib import Path

from etcsim.railway.engineering import engineer
from etcsim.railway.moves.impasses import impasses
from etcsim.railway.performance import short_blocks, steep_gradients
from etcsim.railway.plan import Plan
from etcsim.railway.punctuality import shortfalls
from etcsim.scenario.doubts import doubts
from etcsim.scenario.loading import ScenarioFile, read_document, to_standard_error
from etcsim.scenario.problems import ScenarioError
from etcsim.scenario.reading.text import Warn


def load_plan(
    path: str | Path,
    *,
    level: int | None = None,
    seed: int | None = None,
    settings: Sequence[str] = (),
    warn: Warn = to_standard_error,
) -> Plan:
    """Like `load_scenario`, and then engineers the line, passing what is doubtful to `warn`."""
    return plan_of(ScenarioFile(read_document(Path(path), warn), level, seed, settings), warn)


def plan_of(file: ScenarioFile, warn: Warn) -> Plan:
    """The engineered line."""
    try:
        plan = engineer(file.scenario)
    except ScenarioError as error:
        raise file.refusal(error.problems) from None
    unsuited = [*short_blocks(plan), *steep_gradients(plan), *shortfalls(plan), *impasses(plan)]
    for message in file.warnings([*plan.warnings, *unsuited, *doubts(file.scenario)]):
        warn(message)
    return plan
