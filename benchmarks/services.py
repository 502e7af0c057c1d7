"""Three trains as separate services: speed, time to the first cycle, and exchanges.

Run it with `python benchmarks/services.py`. Times are wall times of the whole command, report
included; each figure is the median of five runs.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from datetime import datetime
from pathlib import Path
from statistics import median

LINE = Path(__file__).resolve().parents[1] / "config/line.yaml"
COMMAND = [sys.executable, "-m", "etcsim"]
REPEATS = int(sys.argv[1]) if len(sys.argv) > 1 else 5


def timed(*words):
    """The finished process, when it began, and its wall and CPU times."""
    started_s, cpu_s = time.time(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run([*COMMAND, *words], capture_output=True, text=True, check=True)
    cpu_s = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - cpu_s
    return done, started_s, time.time() - started_s, cpu_s


def measure(level):
    with tempfile.TemporaryDirectory() as out:
        options = (f"--level={level}", f"--out={out}", "--json", "--log-level=info")
        done, started_s, wall_s, cpu_s = timed("run", LINE, *options)
    summary = json.loads(done.stdout)
    logs = [json.loads(line) for line in done.stderr.splitlines() if line.startswith("{")]
    [first] = [it for it in logs if (it["service"], it["message"]) == ("onboard", "started")]
    exchanges = sum(service["exchanges"] for service in summary["services"])
    return (
        summary["simulated_s"] / wall_s,
        wall_s,
        cpu_s,
        datetime.fromisoformat(first["time"]).timestamp() - started_s,
        exchanges / summary["simulated_s"],
    )


if __name__ == "__main__":
    print("| level | times real time | wall | CPU | first cycle | exchanges per simulated second |")
    print("|---|---|---|---|---|---|")
    for level in (1, 2, 3):
        figures = map(median, zip(*(measure(level) for _ in range(REPEATS)), strict=True))
        print("| {} | {:.0f} | {:.1f} s | {:.1f} s | {:.1f} s | {:.1f} |".format(level, *figures))
    help_s = median(timed("run", "--help")[2] for _ in range(REPEATS))
    print(f"\n`etcsim run --help` takes {help_s:.2f} s.")
