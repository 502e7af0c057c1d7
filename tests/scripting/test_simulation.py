"""A run that a test steps through."""

import asyncio
from dataclasses import fields

import psutil
import pytest

from etcsim.errors import InputError, ServiceError
from etcsim.recording import read_summary
from etcsim.testing import NotReachedError, Simulation, TrainState
from tests.integration.processes import is_alive
from tests.scripting.lines import TWO_RBCS, line, steer, written
from tests.simulation import simulate

pytestmark = pytest.mark.slow


def test_a_steered_run_has_one_digest_inline_as_processes_and_from_its_file(tmp_path):
    inline = steer(tmp_path / "inline")
    assert inline.passed and inline.train("T").trips == 1
    with inline.recording() as recording:
        assert [len(recording.events(kind)) for kind in ("trigger", "injected")] == [1, 4]
    assert steer(tmp_path / "apart", runtime="processes", workers=2).digest == inline.digest
    assert simulate(inline.folder / "scenario.yaml", tmp_path / "again").digest == inline.digest


def test_what_is_done_puts_off_the_end_as_it_does_in_the_file(etcsim_simulation, tmp_path):
    """Nothing can move, and the run would be given up 300 s after the last change."""
    sim = etcsim_simulation(written(line(900), tmp_path))
    sim.do({"kind": "automatic_route_setting", "enabled": False})
    sim.run_for(250)
    sim.do({"kind": "automatic_route_setting", "enabled": True, "after_s": 200})
    result = sim.finish()
    assert result.train("T").arrived_s > 450
    assert simulate(sim.folder / "scenario.yaml", tmp_path / "again").digest == result.digest


async def test_an_async_test_runs_looks_and_acts(etcsim_simulation, tmp_path):
    sim = etcsim_simulation(written(line(100, TWO_RBCS), tmp_path))
    sim.run_until(lambda: sim.train("T").speed_kmh > 20)
    assert 20 < sim.train("T").speed_kmh < 23
    sim.run_until({"train": "T", "passes_m": 1100})
    seen = sim.train("T")
    assert seen.t_s == sim.now_s and 1100 <= seen.position_m < 1100 + seen.speed_kmh / 3.6
    sim.run_until({"train": "T", "mode": "FS"})
    assert sim.now_s == seen.t_s
    sim.do({"kind": "stop_train", "train": "T"})
    sim.run_until({"train": "T", "nid_message": 16})
    sim.run_until({"train": "T", "nid_message": 147}, within_s=0)  # It came in the same second.
    await asyncio.to_thread(sim.run_for, 30)
    assert (sim.now_s, sim.train("T").speed_kmh) == (seen.t_s + 32, 0)
    with sim.recording() as recording:
        columns = [row[1] for row in recording.query("PRAGMA table_info(samples)")]
    assert [field.name for field in fields(TrainState)] == columns
    with pytest.raises(NotReachedError, match=r"time was up(.|\n)*its modes were PT"):
        sim.run_until({"train": "T", "mode": "SH"}, within_s=2)
    with pytest.raises(NotReachedError, match="the run ended at 100 s"):
        sim.run_until({"train": "T", "passes_m": 2900})
    assert sim.finish().complete


def test_a_mistake_is_refused_and_the_run_goes_on(etcsim_simulation, tmp_path):
    sim = etcsim_simulation(written(line(20), tmp_path))
    with pytest.raises(InputError, match="has not entered"):
        sim.train("T")
    sim.run_for(5)
    stop = {"kind": "stop_train", "train": "T"}
    for call, argument, complaint in [
        (sim.train, "T1", 'did you mean "T"'),
        (sim.run_for, -1, "no time"),
        (sim.run_until, {"mode": "FS"}, "name the train"),
        (sim.run_until, {"train": "T", "mode": "XX"}, "expected FS"),
        (sim.run_until, {"train": "T", "nid_message": 3, "V_X": 1}, 'no variable "V_X"'),
        (sim.do, stop | {"kind": "stop"}, "no kind of action"),
        (sim.do, stop | {"train": "X"}, 'unknown train "X"'),
        (sim.do, stop | {"at_s": 2}, "has passed"),
        (sim.do, stop | {"hold_s": {1}}, "only what a scenario"),
        (sim.do, stop | {"when": {"train": "T", "mode": "FS"}}, "call run_until"),
        (sim.do, {"kind": "missing_balise", "group": "nowhere"}, "nowhere"),
    ]:
        with pytest.raises(InputError, match=complaint):
            call(argument)
    assert sim.finish().digest == simulate(line(20), tmp_path / "untouched").digest
    with pytest.raises(InputError, match="the run is over"):
        sim.do(stop)


def test_a_scenario_yaml_that_is_there_is_kept(tmp_path):
    file = written(line(), tmp_path).rename(tmp_path / "scenario.yaml")
    text = file.read_text()
    with pytest.raises(InputError, match=r"already holds a scenario\.yaml"):
        Simulation(file, out=tmp_path)
    assert file.read_text() == text


@pytest.mark.parametrize("runtime", ["inline", "processes"])
def test_leaving_early_keeps_the_recording_and_leaves_no_process(runtime, tmp_path):
    before = set(psutil.Process().children(recursive=True))
    with Simulation(written(line(), tmp_path), out=tmp_path / "out", runtime=runtime) as sim:
        sim.run_for(12)
        started = set(psutil.Process().children(recursive=True)) - before
    assert started and not any(map(is_alive, started))
    summary = read_summary(tmp_path / "out")
    assert not summary.complete and summary.simulated_s >= 12


async def test_a_core_beside_the_test_is_found_and_its_failure_is_raised(
    etcsim_simulation, etcsim_run, tmp_path
):
    file, cores = written(line(), tmp_path), {"rbc": "failing_rbc.py:FailingRbc"}
    with pytest.raises(ServiceError, match=r"rbc failed .* no trains today"):
        etcsim_simulation(file, cores=cores).run_for(30)
    with pytest.raises(ServiceError, match="no trains today"):
        await etcsim_run(file, cores=cores)
