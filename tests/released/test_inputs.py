"""The scenario, the cases and the RBC that were written for the released version still run."""

import json
import shutil
import sys
from pathlib import Path

import pytest

from etcsim.railway.engineering import engineer
from etcsim.recording import Recording
from etcsim.scenario import Scenario
from tests.integration.conftest import machine  # noqa: F401
from tests.integration.processes import free_port
from tests.language.command_line import etcsim  # noqa: F401
from tests.railway.layouts import scenario, track
from tests.released.comparing import columns_of_views

# ruff: noqa: F811

KEPT = Path(__file__).with_name("kept")


def test_the_scenario_loads(etcsim):
    assert etcsim("check", KEPT / "scenario.yaml")[::2] == (0, "")


@pytest.mark.slow
def test_the_scenario_passes_and_leaves_what_it_left_before(etcsim, tmp_path):
    out = tmp_path / "out"
    code, output, _ = etcsim("run", KEPT / "scenario.yaml", "--inline", "--json", "--out", out)
    assert code == 0, output
    new, old = json.loads(output), json.loads((KEPT / "run/summary.json").read_text())
    assert [it["levels"] for it in new["trains"]] == [["1", "2", "3"], ["1", "2"]]
    assert [it["met"] for it in new["expectations"]] == [True] * 6
    assert set(old) <= set(new)
    for part in ("trains", "expectations", "services"):
        assert set(old[part][0]) <= set(new[part][0])
    views = columns_of_views(out)
    for view, columns in columns_of_views(KEPT / "run").items():
        assert views[view][: len(columns)] == columns
    with Recording(out) as recording:
        kinds = {event.kind for event in recording.events()}
    assert kinds >= {"dispatcher", "fault", "handover", "route", "section", "session", "trip"}
    assert etcsim("report", shutil.copytree(KEPT / "run", tmp_path / "old"), out)[0] == 0


def test_the_conformance_case_passes_and_can_fail(etcsim, tmp_path):
    case = KEPT / "conformance-case.yaml"
    code, output, _ = etcsim("conform", case)
    assert code == 0 and "2 of 2 combinations passed" in output
    (tmp_path / "wrong.yaml").write_text(case.read_text().replace("V_TSR: 8", "V_TSR: 9"))
    assert etcsim("conform", "wrong.yaml")[0] == 1


@pytest.mark.parametrize(("percentage", "same"), [(135, True), (134, False)])
def test_the_braking_case_gives_the_same_curves(etcsim, tmp_path, percentage, same):
    case = (KEPT / "braking-case.yaml").read_text()
    (tmp_path / "case.yaml").write_text(case.replace(": 135", f": {percentage}"))
    new = json.loads(etcsim("curves", "case.yaml", "--json")[1])
    old = json.loads((KEPT / "braking-curves.json").read_text())
    rows = zip([*old["limits"], old["points"]], [*new["limits"], new["points"]], strict=True)
    assert same == all({key: now[key] for key in was} == pytest.approx(was) for was, now in rows)


async def run_with(machine, core):
    words = ("run", KEPT / "plain-line.yaml", "--inline", "--json", f"--core=rbc={core}")
    run = await machine.etcsim(*words, env={"ETCSIM_CORE_SECRET": "sesame"})
    assert await run.exit_code() == 0, run.output + run.errors
    return run.summary


@pytest.mark.slow
async def test_the_example_rbc_works_as_a_class_and_over_grpc(machine):
    address = f"127.0.0.1:{free_port()}"
    server = KEPT / "own_rbc/server.py"
    await machine.launch(sys.executable, server, address, env={"ETCSIM_CORE_SECRET": "sesame"})
    as_class = await run_with(machine, f"{KEPT / 'own_rbc/as_class.py'}:Rbc")
    for train in as_class["trains"]:
        assert train["arrived_s"] and train["modes"] == ["SB", "SR", "FS", "SB"]
    assert (await run_with(machine, f"grpc://{address}"))["digest"] == as_class["digest"]


@pytest.mark.parametrize("group", ["S:approach", "main:750"])
def test_a_fault_may_name_a_location_group_that_the_line_now_does_without(group):
    """The stop's group serves the signal too, and the line is too short to need one along it."""
    line = track("main", 1500, level=1, up={"S": 909}, stops={"A": 300, "B": 851, "Z": 1400})
    assert group not in engineer(Scenario.model_validate(scenario([line], ["A", "B", "Z"]))).groups
    faults = [{"kind": "missing_balise", "group": group}]
    plan = engineer(Scenario.model_validate(scenario([line], ["A", "B", "Z"], faults=faults)))
    assert 690 < plan.groups[group].position.at_m < 880
    assert any("laid for this fault" in warning.message for warning in plan.warnings)
