"""Whole runs under Compose, in real containers."""

import json
import os
import secrets

import pytest
import yaml

from tests.deploy.engine import ROOT, UNPROBED, errors, exit_code
from tests.integration.processes import SHORT_RUN, inline_digest
from tests.scripting.lines import steer
from tests.simulation import CONFIG

pytestmark = pytest.mark.containers

USER = 1234 if os.getuid() == 0 else os.getuid()
WITH_EXIT_CODE = ("up", "--exit-code-from", "start")


async def test_up_builds_the_image_runs_the_example_and_ends_by_itself(project, request):
    project.copy("pyproject.toml", "README.md", ".dockerignore", "deploy", "src", "services")
    project.copy(*(name for name in ("setup.py", "LICENSE") if (ROOT / name).exists()))
    os.chown(project.folder / "docker-compose.yml", USER, -1)
    up = await project.compose("up", image=project.name)
    assert await up.exit_code(600) == 0, up.errors
    request.addfinalizer(lambda: project.client.images.remove(project.name, force=True))

    assert [exit_code(each) for each in project.containers()] == [0] * 7, up.output
    summary = project.summary
    assert summary.passed
    assert {tuple(train.levels) for train in summary.trains} == {("1", "2", "3")}
    assert summary.digest == inline_digest(CONFIG / "mixed.yaml")
    assert summary.digest in up.output
    runs = project.folder / "runs"
    assert (runs / "mixed-1/report.html").is_file()
    assert {path.stat().st_uid for path in (runs, *runs.rglob("*"))} == {USER}


async def test_three_workers_and_two_rbcs_give_the_same_digest_and_the_run_s_exit_code(project):
    hurried = "--set expect.0.arrives_by_s=60 --junit verdict.xml"
    up = await project.compose(*WITH_EXIT_CODE, workers=3, rbc_workers=2, options=hurried)
    assert await up.exit_code(400) == 1, up.output + up.errors
    assert "NOT MET: IC-1" in up.output
    assert "arrives_by_s: 60" in (project.results / "verdict.xml").read_text()
    assert len(project.containers()) == 10
    assert project.summary.digest == inline_digest(CONFIG / "mixed.yaml")
    computed = {each.name for each in project.summary.services if each.exchanges > 10}
    assert computed >= {"onboard-1", "onboard-2", "onboard-3", "rbc-1", "rbc-2"}


async def test_a_steered_run_with_a_trigger_repeats_from_its_file(project, tmp_path_factory):
    steered = steer(tmp_path_factory.mktemp("elsewhere") / "steered")
    file = os.path.relpath(steered.folder / "scenario.yaml", project.folder)
    assert file.startswith("../")
    up = await project.compose(*WITH_EXIT_CODE, workers=2, rbc_workers=2, scenario=file)
    assert await up.exit_code(200) == 0, up.output + up.errors
    assert project.summary.digest == steered.digest


async def test_a_hundred_trains_arrive(project, tmp_path_factory):
    scenario = yaml.safe_load(SHORT_RUN.read_text())
    del scenario["expect"]
    scenario["tracks"][0] |= {
        "length_m": 302_000,
        "levels": [{"from_m": 0, "level": 3}],
        "signals": [],
        "stops": [
            {"id": f"{end}{n}", "at_m": 3000 * n + at_m}
            for n in range(100)
            for end, at_m in (("A", 1000), ("B", 1800))
        ],
    }
    scenario["trains"] = [
        {"id": f"T{n}", "stock": "emu", "stops": [f"A{n}", f"B{n}"]} for n in range(100)
    ]
    file = tmp_path_factory.mktemp("elsewhere") / "a hundred.json"
    file.write_text(json.dumps(scenario))
    up = await project.compose(*WITH_EXIT_CODE, workers=2, scenario=file)
    assert await up.exit_code(400) == 0, up.output + up.errors
    assert "100 of 100 trains arrived" in up.output


async def test_a_bad_scenario_ends_every_container_and_gives_exit_2(project):
    (project.folder / "bad.yaml").write_text(SHORT_RUN.read_text().replace("mass_t", "mass"))
    up = await project.compose("up", scenario="bad.yaml")
    await up.exit_code(200)
    assert exit_code(project.container("start")) == 2
    assert "bad.yaml:15: " in errors(project.container("start"))


async def test_an_rbc_of_one_s_own_takes_part(project):
    project.copy("examples")
    files = ("-f", "docker-compose.yml", "-f", UNPROBED, "-f", "examples/own_rbc/compose.yml")
    up = await project.compose(
        *files, *WITH_EXIT_CODE, scenario=SHORT_RUN, core_secret=secrets.token_hex()
    )
    assert await up.exit_code(200) == 0, up.output + up.errors
    assert project.summary.digest != inline_digest(SHORT_RUN)
    assert all(train.arrived_s for train in project.summary.trains)
