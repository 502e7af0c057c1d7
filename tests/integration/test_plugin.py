"""The fixture `etcsim_run` and `--junit`, as a user's CI has them."""

import shutil
import sys
from xml.etree import ElementTree

import pytest

from etcsim.errors import InputError, ServiceError
from tests.federation import toys
from tests.integration.processes import SHORT_RUN, inline_digest

pytestmark = pytest.mark.slow

USERS_TESTS = """
import pytest

@pytest.mark.asyncio
async def test_on_time(etcsim_run):
    result = await etcsim_run("scenario.yaml")
    assert result.passed
    assert result.train("A").arrived_s < result.train("B").arrived_s
    assert all(service.exchanges for service in result.services)
    with result.recording() as recording:
        assert recording.layout.name == "Short run"
    print(result.digest)

@pytest.mark.asyncio
async def test_hurried(etcsim_run):
    result = await etcsim_run(
        "scenario.yaml", runtime="inline", settings={"expect.0.arrives_by_s": 20}
    )
    assert result.passed
"""


async def test_in_another_project_the_fixture_passes_one_test_and_explains_the_other(machine):
    folder = machine.folder / "checks"
    folder.mkdir()
    shutil.copy(SHORT_RUN, folder / "scenario.yaml")
    (folder / "test_line.py").write_text(USERS_TESTS)
    options = ("-s", "--etcsim-runtime=processes", f"--basetemp={machine.out}")
    run = await machine.launch(sys.executable, "-m", "pytest", *options)
    assert await run.exit_code(180) == 1, run.output
    assert "1 failed, 1 passed" in run.output
    assert inline_digest(SHORT_RUN) in run.output
    assert "where False = <A: " in run.output


async def test_bad_input_and_a_failed_service_raise(etcsim_run):
    with pytest.raises(InputError, match=r"absent\.yaml"):
        await etcsim_run("absent.yaml")
    cores = {name: toys.spec(it) for name, it in (toys.CORES | {"rbc": toys.CrashingRbc}).items()}
    with pytest.raises(ServiceError, match="rbc failed"):
        await etcsim_run(toys.TOY_LINE, cores=cores)


async def test_junit_reports_the_safety_monitor_and_each_expectation(machine):
    faults = "[{kind: reckless_driver, train: A}, {kind: weak_brakes, train: A, factor: 0.1}]"
    expect = "[{train: A, trips: 0}, {train: B, trips: 0}]"
    settings = (f"--set=faults={faults}", f"--set=expect={expect}", "--set=max_duration_s=200")
    run = await machine.etcsim("run", SHORT_RUN, "--inline", "--junit=ci/junit.xml", *settings)
    assert await run.exit_code() == 1, run.errors
    [suite] = ElementTree.parse(machine.folder / "ci/junit.xml").getroot()
    assert [suite.get(count) for count in ("tests", "failures", "errors")] == ["5", "2", "0"]
    failed = {case.get("name") for case in suite if case.find("failure") is not None}
    assert failed == {"no violation", "A: trips: 0"}
