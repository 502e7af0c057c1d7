"""How long the study of docs/corridor.md takes: four variants of 20 seeds, on two processes.

    python benchmarks/corridor.py [DIR]

The study's report is kept in DIR, which must be new. The exit code is 1 if a run fails, or if the
study takes more than 15 minutes. Its CPU time shows what other work on the machine has cost.
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

STUDY = Path(__file__).parents[1] / "docs" / "examples" / "corridor-study.yaml"
JOBS = 2
MOST_S = 15 * 60


def main(out):
    if out.exists():
        sys.exit(f"{out} exists, and a study would go on from the runs in it; name a new folder")
    began = os.times()
    command = ("etcsim", "study", STUDY, f"--jobs={JOBS}", f"--out={out}")
    code = subprocess.run([sys.executable, "-m", *command], check=False).returncode
    ended = os.times()
    wall_s = ended.elapsed - began.elapsed
    cpu_s = ended.children_user + ended.children_system
    print(f"\n{wall_s:.0f} s on {JOBS} processes, with {cpu_s:.0f} s of CPU time")
    print(f"{wall_s / MOST_S:.2f} of the {MOST_S} s that it may take")
    return code or int(wall_s > MOST_S)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        sys.exit(main(Path(sys.argv[1] if sys.argv[1:] else f"{folder}/study")))
