"""etcsim beside Eclipse SUMO on a line full of trains: `python benchmarks/speed.py`.

Each figure is the wall time of a whole command, from its start to its exit. Memory is the peak of
the resident sizes of all its processes added together, which counts shared pages several times.
SUMO (`pip install eclipse-sumo`) is left out where it is not installed.
"""

import argparse
import importlib.util
import json
import re
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from etcsim.scenario.generating import BLOCK_M, LINE_KMH, SPACING_M, line_of_trains

DURATION_S = 600
LINE = Path(__file__).resolve().parents[1] / "config/line.yaml"


class Measured(NamedTuple):
    wall_s: float
    peak_mb: float
    output: str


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


def run_sumo(trains: int) -> Measured | None:
    if importlib.util.find_spec("sumo") is None:
        return None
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
    return measured


class Table:
    """Prints each row as it is measured."""

    def __init__(self) -> None:
        self._sumo_rates: dict[int, float] = {}
        print("| trains | run | wall s | train-s per s | against SUMO | peak MB |")
        print("|---:|---|---:|---:|---:|---:|")

    def sumo(self, trains: int) -> None:
        if measured := run_sumo(trains):
            self._sumo_rates[trains] = trains * DURATION_S / measured.wall_s
            self._row(trains, "SUMO", measured, trains * DURATION_S)

    def ours(self, trains: int, level: int = 3, workers: int = 2, times_as_long: int = 1) -> None:
        """No workers is `--inline`."""
        duration_s = DURATION_S * times_as_long
        with tempfile.TemporaryDirectory() as folder:
            scenario = Path(folder, "line.yaml")
            scenario.write_text(line_of_trains(level, trains, duration_s))
            options = ("--workers", workers) if workers else ("--inline",)
            measured, summary = run_etcsim(scenario, *options)
        name = f"Level {level}, `{' '.join(map(str, options))}`"
        name += f", {duration_s} s" if times_as_long > 1 else ""
        self._row(trains, name, measured, summary["train_seconds"])

    def _row(self, trains: int, name: str, measured: Measured, train_seconds: float) -> None:
        rate = train_seconds / measured.wall_s
        ratio = f"{rate / self._sumo_rates[trains]:.2f}" if trains in self._sumo_rates else ""
        memory = f"{measured.peak_mb:,.0f}" if measured.peak_mb else ""
        cells = (f"{trains:,}", name, f"{measured.wall_s:.1f}", f"{rate:,.0f}", ratio, memory)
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
    arguments = parser.parse_args()

    print(measure(sys.executable, "-m", "etcsim", "--version").output)
    three_trains()
    table = Table()
    for trains in arguments.trains:
        table.sumo(trains)
        table.ours(trains)
        if not arguments.brief:
            table.ours(trains, workers=1)
            table.ours(trains, workers=0)
            table.ours(trains, level=2)
            table.ours(trains, level=1)
        if arguments.long:
            table.ours(trains, times_as_long=10)


if __name__ == "__main__":
    main()
