"""Running times of three railtoolkit trains on three paths, beside those of TrainRuns.jl.

Run it with `python benchmarks/running_times.py PATHS TRAINS`, the folders test/data/paths and
test/data/trains of TrainRuns.jl. The exit is 1 if a time without ETCS differs by more than 2 %.
"""

import sys
from pathlib import Path

from reference_files import LEVELS, blemishes, run, unheard

from etcsim.importing.conversion import import_scenario

TRAINRUNS_S = {
    "freight": {"const": 745.07, "speed": 750.45, "realworld": 8795.03},
    "local": {"const": 391.62, "speed": 523.31, "realworld": 3437.53},
    "longdistance": {"const": 330.75, "speed": 501.02, "realworld": 2913.11},
}
"""Mass point, steps of 20 m, constant braking."""

UNFITTED = [
    "tracks.main.levels=[{from_m: 0, level: 0}]",
    "tracks.main.signals=[]",
    "national_values.V_NVUNFIT=600",
]


def running_s(text, stock, *settings, driver="standard", level=None):
    """Of one train, alone on the line."""
    train = f"trains=[{{id: T, stock: {stock}, stops: [Start, End], driver: {driver}}}]"
    summary = run(text, settings=[train, *settings], level=level)
    assert not blemishes(summary), blemishes(summary)
    return summary.train("T").running_s


def main(paths, trains):
    worst_percent = 0
    print("train         path       TrainRuns.jl  no ETCS  difference  Level 1  Level 2  Level 3")
    for train, times_s in TRAINRUNS_S.items():
        for path, expected_s in times_s.items():
            imported = import_scenario(
                paths / f"{path}.yaml", stock=[trains / f"{train}.yaml"], warn=unheard
            )
            [(stock, rate)] = imported.braking_ms2.items()
            driver = f"{{kind: unsupervised, braking_ms2: {rate}}}"
            free_s = running_s(imported.text, stock, *UNFITTED, driver=driver)
            percent = 100 * (free_s / expected_s - 1)
            worst_percent = max(worst_percent, abs(percent))
            etcs = "".join(f"{running_s(imported.text, stock, level=n):9.1f}" for n in LEVELS)
            row = f"{train:13} {path:10} {expected_s:12.1f} {free_s:8.1f} {percent:+9.2f} %{etcs}"
            print(row, flush=True)
    return 1 if worst_percent > 2 else 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])) if len(sys.argv) == 3 else __doc__)
