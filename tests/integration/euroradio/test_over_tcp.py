"""Two runs that are joined only by TCP on 127.0.0.1, and the options that join them."""

import os
import re
import socket
import sys
from pathlib import Path

import pytest

from etcsim.recording import Recording, read_summary
from tests.integration.processes import free_port, until
from tests.language.command_line import etcsim  # noqa: F401

EXAMPLE = Path(__file__).parents[3] / "examples/euroradio"
LINE = EXAMPLE / "line.yaml"
KEY = "5a3c96e1d2b4780f1e2d3c4b5a69788796a5b4c3d2e1f00f"


def messages(folder, sender):
    with Recording(folder) as recording:
        query = "select data from messages where channel = 'radio' and sender = ? order by id"
        return [data for (data,) in recording.rows(query, sender)]


@pytest.mark.slow
async def test_a_train_runs_its_mission_under_an_rbc_in_another_process(machine, tmp_path):
    (tmp_path / "keys").write_text(f"# A comment\nRE1 * {KEY}\n")
    both = ("run", LINE, "--realtime=20", "--keys=keys", "--log-level=debug")
    trackside = await machine.etcsim(
        *both, "--listen=central=0", "--outside=RE1", "--out=trackside"
    )
    listening = await until(lambda: re.search(r"listens at (127.0.0.1:\d+)", trackside.errors))
    train = await machine.etcsim(*both, f"--call=central={listening[1]}", "--out=train")
    assert await train.exit_code() == 0, train.output
    assert await trackside.exit_code() == 0, trackside.output

    for side in ("train", "trackside"):
        [summary] = read_summary(tmp_path / side).trains
        assert summary.arrived_s and summary.modes == ["SB", "SR", "FS", "SB"]
    sent = messages(tmp_path / "train", "RE1")
    assert sent == messages(tmp_path / "trackside", "RE1")
    # Session, Start of Mission, train data, End of Mission, end of session
    assert {155, 157, 129, 150, 156} <= {data[0] for data in sent}
    assert 3 in {data[0] for data in messages(tmp_path / "train", "central")}

    written = [file for file in tmp_path.rglob("*") if file.is_file() and file.name != "keys"]
    assert {"run.sqlite", "report.html", "command-0.err"} <= {file.name for file in written}
    for file in written:
        content = file.read_bytes()
        assert KEY[:16].encode() not in content.lower() and bytes.fromhex(KEY[:16]) not in content


@pytest.mark.slow
async def test_the_example_joins_two_runs(machine, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    script = await machine.launch(
        EXAMPLE / "both-ends.sh", "both", free_port(), 20, env={"PATH": path}
    )
    await script.under_way(tmp_path / "both/train", beyond_s=0)
    assert await script.exit_code() == 0, script.output + script.errors
    assert all(read_summary(tmp_path / "both" / side).passed for side in ("train", "trackside"))


def test_an_rbc_that_does_not_listen_is_recorded_with_the_reason(etcsim):  # noqa: F811
    Path("keys").write_text(f"* * {KEY}")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        words = (f"--call=central={deaf.getsockname()[1]}", "--set=max_duration_s=10", "--out=run")
        assert etcsim("run", LINE, "--inline", "--realtime=100", "--keys=keys", *words)[0] == 1
    with Recording("run") as recording:
        first, second, *_ = (event.detail for event in recording.events("euroradio"))
    assert first["state"] == "unreachable" and "refused" in first["cause"]
    assert (second["state"], second["reason"]) == ("released", 1)


LISTEN = "--realtime=1 --keys=keys --outside=RE1 --listen"
LATE = "--set=trains.0.depart_s=100"
PASSING = '--set=trains.0.stops=[West,{"stop":"East","pass":true}]'


@pytest.mark.parametrize(
    ("words", "keys", "said"),
    [
        ("--keys=keys --outside=RE1 --listen=central=0", "", "add --realtime 1"),
        ("--realtime=1 --outside=RE1 --listen=central=0", "", "add --keys FILE"),
        ("--realtime=1 --keys=keys", "", "--keys is for --call or --listen"),
        ("--realtime=1 --keys=keys --listen=central=0", "", "--listen and --outside go together"),
        (f"{LISTEN}=central=0 --outside=RE2", "", 'no train "RE2"; it has RE1'),
        (f"{LISTEN}=central=0 {LATE} --set=trains.0.enters_kmh=60", "", '"RE1" has enters_kmh at'),
        (f"{LISTEN}=central=0 {PASSING}", "", '"RE1" has pass at'),
        (f"{LISTEN}=east=0", "", 'no RBC "east"; it has central'),
        (f"{LISTEN}=central=70000", "", "a port from 0 to 65535"),
        (f"{LISTEN}=central=[::1]:0", "", "an IPv4 address"),
        (f"{LISTEN}=central=0 --listen=central=0", "", "given twice"),
        (f"{LISTEN}=central=0 --keys=absent", "", "absent: cannot be read"),
        (f"{LISTEN}=central=0", f"RE2 central {KEY}", 'no key for train "RE1" and RBC "central"'),
        (f"{LISTEN}=central=0", f"\nRE1 central {KEY[:-1]}", "keys:2: this is not a key's line"),
        (f"{LISTEN}=central=0", f"{KEY} RE1 central", "keys:1: this is not a key's line"),
        (f"{LISTEN}=central=0", f"'RE1 central {KEY}", "keys:1: a quotation is not closed"),
        (f"{LISTEN}=central=0", f"* * {KEY}\n* * {KEY}", "keys:2: this train and RBC already"),
    ],
)
def test_bad_options_and_key_files_are_refused_without_a_key(etcsim, words, keys, said):  # noqa: F811
    Path("keys").write_text(keys)
    code, output, errors = etcsim("run", LINE, "--inline", *words.split())
    assert code == 2 and said in " ".join(errors.split())
    assert KEY[:16] not in output + errors


def test_a_port_that_is_taken_is_refused_before_the_run(etcsim):  # noqa: F811
    Path("keys").write_text(f"* * {KEY}")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        words = f"{LISTEN}=central={taken.getsockname()[1]}".split()
        code, _, errors = etcsim("run", LINE, *words)
    assert code == 2 and "in use" in errors and not Path("runs").exists()
