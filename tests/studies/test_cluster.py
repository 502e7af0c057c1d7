"""`etcsim study --scheduler`, on a real Dask cluster on this machine."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import psutil
import pytest

from etcsim.errors import InputError, ServiceError
from etcsim.studies.variants import cluster
from tests.studies.test_variants import ETCSIM, SLOW, etcsim, study_file


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def started(stack, folder, *words):
    """A part of the cluster, in a folder of its own."""
    folder.mkdir()
    command = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
    command += ["--dashboard-address", "127.0.0.1:0"]
    process = psutil.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
    stack.callback(end, process)
    return process


def end(process):
    family = [process, *process.children(recursive=True)] if process.poll() is None else []
    for each in family:
        if each.is_running():
            each.kill()
    process.wait()


def is_making_a_run(worker):
    return any("spawn_main" in " ".join(child.cmdline()) for child in worker.children())


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_figures_of_one_machine(tmp_path):
    study_file(tmp_path, {"fast": {}, "slow": SLOW}, seeds=2)
    with ExitStack() as stack:
        note = tmp_path / "scheduler.json"
        started(stack, tmp_path / "s", "scheduler", "--port", "0", "--scheduler-file", note)
        address = json.loads(until(lambda: note.exists() and note.read_text()))["address"]
        local = ["--nthreads", "1", "--local-directory", "."]
        doomed = started(stack, tmp_path / "a", "worker", address, *local, "--no-nanny")
        words = [*ETCSIM, "study", "study.yaml", "--json", "--scheduler", address]
        study = psutil.Popen(words, cwd=tmp_path, stdout=subprocess.PIPE, text=True)
        stack.callback(end, study)

        kept = tmp_path / "runs/study-results/outcomes"
        until(lambda: study.poll() or (any(kept.glob("*.json")) and is_making_a_run(doomed)))
        end(doomed)
        assert len(list(kept.glob("*.json"))) < 4
        started(stack, tmp_path / "b", "worker", address, *local)
        printed, _ = study.communicate(timeout=300)
    assert study.returncode == 0
    assert [(it["runs"], it["failed"]) for it in json.loads(printed)["variants"]] == [(2, 0)] * 2
    alone = etcsim(tmp_path, "study", "study.yaml", "--json", "--jobs", "1", "--out", "alone")
    assert printed == alone.stdout


@pytest.mark.slow
def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_S", 1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(ServiceError, match=f"no Dask scheduler answered at {address}"):
            next(cluster.on_cluster(address, {}, str, print))


def test_without_dask_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"etcsim\[cluster\]"):
        next(cluster.on_cluster("tcp://127.0.0.1:0", {}, str, print))
