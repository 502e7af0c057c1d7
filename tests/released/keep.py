"""Writes the files of kept/ that the released version makes. It must be run by that version.

    git worktree add ../released 2a49205 && python -m venv ../released/.venv
    ETCSIM_PURE=1 ../released/.venv/bin/pip install ../released
    ../released/.venv/bin/python tests/released/keep.py

The rest of kept/ is input, and copies of that commit's proto/, examples/own_rbc and docs/examples.
Nothing in kept/ is ever edited to make a test pass: a failure here is a broken promise.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from surface import surface

KEPT = Path(__file__).with_name("kept")

# So that the recording has a violation, a missed stop, and a train that does not arrive.
MISHAPS = (
    "--set=max_duration_s=380",
    "--set=faults=[{kind: radio_outage, train: IC, from_s: 125, to_s: 131},"
    " {kind: train_stall, train: IC, from_s: 250},"
    " {kind: reckless_driver, train: RB, from_s: 160},"
    " {kind: weak_brakes, train: RB, from_s: 160, factor: 0}]",
)


def etcsim(*words):
    command = [sys.executable, "-m", "etcsim", *map(str, words)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False).stdout


if __name__ == "__main__":
    rows = ",\n".join(f"{json.dumps(path)}: {json.dumps(it)}" for path, it in surface().items())
    (KEPT / "surface.json").write_text(f"{{\n{rows}\n}}\n")
    curves = json.loads(etcsim("curves", KEPT / "braking-case.yaml", "--json"))
    (KEPT / "braking-curves.json").write_text(json.dumps(curves) + "\n")
    with tempfile.TemporaryDirectory() as folder:
        etcsim("run", KEPT / "scenario.yaml", "--inline", f"--out={folder}", *MISHAPS)
        etcsim("export", folder)
        (KEPT / "run").mkdir(exist_ok=True)
        for name in ("run.sqlite", "summary.json"):
            shutil.copy(Path(folder, name), KEPT / "run")
        exported = {
            file.name: file.read_text().splitlines() for file in Path(folder).glob("export/*.csv")
        }
        shapes = {name: [lines[0], len(lines)] for name, lines in sorted(exported.items())}
        (KEPT / "export.json").write_text(json.dumps(shapes, indent=1) + "\n")
