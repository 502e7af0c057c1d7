"""etcsim beside Eclipse SUMO on a line full of trains: `python benchmarks/speed.py`.

Each figure is the wall time of a whole command, from its start to its exit. Memory is the peak of
the resident sizes of all its processes added together, which counts shared pages several times.
SUMO (`pip install eclipse-sumo`) is left out where it is not installed.
"""

import argparse
import importlib.util
import json
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import psutil

from etcsim.scenario.generating import BLOCK_M, LINE_KMH, SPACING_M, line_of_trains

DURATION_S = 600
MOST_FOR_SUMO = 2000
"""Its rate falls as trains are added, so beyond this it would take most of the time."""
LINE = Path(__file__).resolve().parents[1] / "config/line.yaml"


class Measured(NamedTuple):
    wall_s: float
    peak_mb: float
    output: str
    train_seconds: float = 0.0


def measure(*command: object) -> Measured:
    peak_bytes, ended = 0, threading.Event()

    def watch(root: psutil.Process) -> None:
        nonlocal peak_bytes
        while not ended.wait(0.25):
            with suppress(psutil.Error):
                tree = [root, *root.children(recursive=True)]
                peak_bytes = max(peak_bytes, sum(each.memory_info().rss for each in tree))

    started_s = time.perf_counter()
    process = psutil.Popen(
        [str(word) for word in command], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )
    threading.Thread(target=watch, args=(process,), daemon=True).start()
    output, errors = process.communicate()
    wall_s = time.perf_counter() - started_s
    ended.set()
    if process.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{errors}")
    return Measured(wall_s, peak_bytes / 2**20, output)


def run_etcsim(scenario: Path, *options: object) -> tuple[Measured, dict]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "etcsim", "run", scenario, "--json", *options]
        measured = measure(*command, "--out", Path(folder, "run"))
    summary = json.loads(measured.output)
    assert summary["complete"]
    assert not any(train["trips"] or train["departed_s"] is None for train in summary["trains"])
    return measured, summary


def write_sumo_line(folder: Path, trains: int) -> None:
    """The generated line as SUMO's nodes, edges and routes."""
    speed_ms, between = LINE_KMH / 3.6, SPACING_M // BLOCK_M
    journey = int(DURATION_S * speed_ms / BLOCK_M) + 3
    blocks = trains * between + journey
    elements = {
        "nodes": [
            f'<node id="n{n}" x="{n * BLOCK_M}" y="0" '
            f'type="{"rail_signal" if 0 < n < blocks else "dead_end"}"/>'
            for n in range(blocks + 1)
        ],
        "edges": [
            f'<edge id="e{n}" from="n{n}" to="n{n + 1}" speed="{speed_ms}" allow="rail"/>'
            for n in range(blocks)
        ],
        "routes": [
            f'<vType id="emu" vClass="rail" carFollowModel="Rail" trainType="ICE3" length="200" '
            f'maxSpeed="{200 / 3.6}"/>',
            *(
                f'<vehicle id="T{n}" type="emu" depart="0" departPos="{BLOCK_M - 100}"><route '
                f'edges="{" ".join(f"e{n * between + k}" for k in range(journey))}"/></vehicle>'
                for n in range(trains)
            ),
        ],
    }
    for tag, lines in elements.items():
        (folder / f"{tag}.xml").write_text("\n".join([f"<{tag}>", *lines, f"</{tag}>"]))


def run_sumo(trains: int) -> Measured:
    tools = Path(importlib.import_module("sumo").SUMO_HOME, "bin")
    with tempfile.TemporaryDirectory() as name:
        folder, net = Path(name), Path(name, "net.xml")
        write_sumo_line(folder, trains)
        nodes, edges = folder / "nodes.xml", folder / "edges.xml"
        measure(tools / "netconvert", "-n", nodes, "-e", edges, "-o", net)
        measured = measure(
            *(tools / "sumo", "-n", net, "-r", folder / "routes.xml", "--end", DURATION_S),
            *("--step-length", 0.1, "--railsignal-moving-block", "--no-step-log", "--verbose"),
        )
    assert re.search(rf"Running: {trains}\b", measured.output), measured.output
    return measured._replace(train_seconds=trains * DURATION_S)


def run_line(trains: int, level: int, duration_s: int, *options: object) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder, "line.yaml")
        scenario.write_text(line_of_trains(level, trains, duration_s))
        measured, summary = run_etcsim(scenario, *options)
    return measured._replace(train_seconds=summary["train_seconds"])


def runs_of(trains: int, arguments: argparse.Namespace) -> dict[str, Callable[[], Measured]]:
    """By their names in the table."""
    variants = [(3, "--workers 2"), (3, "--workers 2 --record summary")]
    if not arguments.brief:
        variants += [(3, "--workers 1"), (3, "--inline"), (2, "--workers 2"), (1, "--workers 2")]
    with_sumo = trains <= MOST_FOR_SUMO and importlib.util.find_spec("sumo") is not None
    runs = {"SUMO": partial(run_sumo, trains)} if with_sumo else {}
    for level, options in variants:
        run = partial(run_line, trains, level, DURATION_S, *options.split())
        runs[f"Level {level}, `{options}`"] = run
    if arguments.long:
        run = partial(run_line, trains, 3, 10 * DURATION_S, "--workers", 2)
        runs[f"Level 3, `--workers 2`, {10 * DURATION_S} s"] = run
    return runs


def print_rows(trains: int, runs: dict[str, Callable[[], Measured]], rounds: int) -> None:
    """The runs take turns, so that a change in the machine's pace meets them all."""
    turns = [{name: run() for name, run in runs.items()} for _ in range(rounds)]
    sumo_rate = None
    for name in runs:
        wall_s = statistics.median(each[name].wall_s for each in turns)
        peak_mb = max(each[name].peak_mb for each in turns)
        rate = turns[0][name].train_seconds / wall_s
        sumo_rate = rate if name == "SUMO" else sumo_rate
        ratio = f"{rate / sumo_rate:.2f}" if sumo_rate else ""
        cells = (f"{trains:,}", name, f"{wall_s:.1f}", f"{rate:,.0f}", ratio, f"{peak_mb:,.0f}")
        print(f"| {' | '.join(cells)} |", flush=True)


def three_trains() -> None:
    for level in (1, 2, 3):
        measured, summary = run_etcsim(LINE, "--level", level)
        factor = summary["simulated_s"] / measured.wall_s
        print(f"{LINE.name}, Level {level}: {measured.wall_s:.1f} s, {factor:.0f} times real time")
    measured, _ = run_etcsim(
        LINE, "--set=max_duration_s=250", "--set=expect=[]", "--set=strict=false"
    )
    print(f"{LINE.name} cut to 250 s, which bounds the start-up: {measured.wall_s:.1f} s\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trains", type=int, nargs="+", default=[10, 100, 1000])
    parser.add_argument("--brief", action="store_true", help="only Level 3 with 2 workers")
    parser.add_argument("--long", action="store_true", help="also run 10 times as long")
    parser.add_argument("--rounds", type=int, default=3, help="of which the median is given")
    arguments = parser.parse_args()

    print(measure(sys.executable, "-m", "etcsim", "--version").output)
    three_trains()
    print("| trains | run | wall s | train-s per s | against SUMO | peak MB |")
    print("|---:|---|---:|---:|---:|---:|")
    for trains in arguments.trains:
        print_rows(trains, runs_of(trains, arguments), arguments.rounds)


if __name__ == "__main__":
    main()
