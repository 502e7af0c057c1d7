"""What a large network costs: to import, and for each train-second against a plain line.

    python benchmarks/large_import.py FILE [FOLDER]

The import is timed with its check, on Linux. Then 100 trains, one every 30 s, run between 20 pairs
of its stations that are 5 to 20 km apart by the right line. They run again with priority for every
third, which sets the dispatcher to work. The plain line and the timing are those of trackside.py.
FOLDER keeps the scenarios. The exit code is 1 if the import takes over 60 s or 2 GB, a ratio is
over 2, or a train does not arrive.
"""

import csv
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

import yaml
from trackside import MOST_RATIO, beside_plain, whole_run

from etcsim.railway.engineering.directions import Directions
from etcsim.railway.engineering.layout import build_network
from etcsim.railway.engineering.lines import Lines
from etcsim.railway.geometry import Position
from etcsim.scenario.loading import load_scenario

MOST_S, MOST_MB = 60, 2048
TRAINS, PAIRS, APART_S = 100, 20, 30


def timed_import(*arguments):
    """The wall seconds."""
    command = [sys.executable, "-m", "etcsim", "import", "--force", *arguments]
    started_s = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - started_s


def station_pairs(scenario):
    network = build_network(scenario)
    directions = Directions(scenario.tracks, Lines(network))
    wrong = directions.forbidden | directions.avoided
    right_lines = network.barring(wrong)
    station_of = {stop: station.id for station in scenario.stations for stop in station.stops}
    places = [
        (station_of.get(stop.id, stop.id), Position(track.id, stop.at_m, up))
        for track in scenario.tracks
        for stop in track.stops
        for up in (True, False)
        if (track.id, up) not in wrong
    ]
    random, pairs = Random(1), {}
    for _ in range(100 * PAIRS):
        (first, start), (last, goal) = random.sample(places, 2)
        if first != last and 5000 < right_lines.distance_m(start, goal) < 20_000:
            pairs[first, last] = None
        if len(pairs) == PAIRS:
            return list(pairs)
    sys.exit(f"the network does not have {PAIRS} such pairs of stations")


def write_timetable(pairs, path):
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["train", "station", "departure (s)"])
        for n in range(TRAINS):
            first, last = pairs[n % PAIRS]
            rows.writerows([[f"T{n + 1}", first, APART_S * (n + 1)], [f"T{n + 1}", last, ""]])


def main(source, folder):
    network, trains, busy = (folder / name for name in ("network.yaml", "trains.csv", "busy.yaml"))
    wall_s = timed_import(source, "--out", network)
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    scenario = load_scenario(network, warn=lambda _: None)
    print("track km  points and crossings  signals  CPU s  wall s  peak MB")
    print(
        f"{sum(track.length_m for track in scenario.tracks) / 1000:8.0f}"
        f"{len(scenario.points) + len(scenario.crossings):22}"
        f"{sum(len(track.signals) for track in scenario.tracks):9}"
        f"{used.ru_utime + used.ru_stime:7.1f}{wall_s:8.1f}{used.ru_maxrss / 1024:9.0f}",
        flush=True,
    )
    write_timetable(station_pairs(scenario), trains)
    timed_import(source, "--timetable", trains, "--out", busy)
    document = yaml.load(busy.read_text(encoding="utf-8"), yaml.CSafeLoader)
    failed = wall_s > MOST_S or used.ru_maxrss / 1024 > MOST_MB
    print("trains  with priority  plain us  this us  interlocking us  ratio  not arrived")
    for first in ([], document["trains"][::3]):
        for train in first:
            train["priority"] = 1
        cost, plain = beside_plain(whole_run, document, 2, APART_S * PAIRS)
        ratio = cost.whole_us / plain.whole_us
        failed |= ratio > MOST_RATIO or cost.not_arrived > 0
        print(
            f"{len(document['trains']):6} {len(first):14} {plain.whole_us:9.0f} "
            f"{cost.whole_us:8.0f} {cost.interlocking_us:16.1f} {ratio:6.2f} {cost.not_arrived:12}",
            flush=True,
        )
    return int(failed)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1], Path([*sys.argv[2:], scratch][0])))
