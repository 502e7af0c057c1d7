"""The time and the memory that `etcsim import` takes, its check of the result included.

Run it with `python benchmarks/large_import.py FILE [OPTION...]`, on Linux.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from etcsim.scenario.loading import load_scenario


def main(arguments):
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "scenario.yaml")
        command = [sys.executable, "-m", "etcsim", "import", *arguments, "--out", out]
        started_s = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        wall_s = time.perf_counter() - started_s
        if done.returncode:
            return done.stderr
        scenario = load_scenario(out, warn=lambda _: None)
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    print("track km  points and crossings  signals  CPU s  wall s  peak MB")
    print(
        f"{sum(track.length_m for track in scenario.tracks) / 1000:8.0f}"
        f"{len(scenario.points) + len(scenario.crossings):22}"
        f"{sum(len(track.signals) for track in scenario.tracks):9}"
        f"{used.ru_utime + used.ru_stime:7.1f}{wall_s:8.1f}{used.ru_maxrss / 1024:9.0f}"
    )
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
