"""Imports files of lines and trains, and runs each at Levels 1, 2 and 3.

Run it with `python benchmarks/reference_files.py FILE...`. The exit is 1 unless every file imports
and checks, and all its trains arrive with no violation, trip or brake intervention.
"""

import sys
import tempfile
from pathlib import Path

from etcsim.errors import EtcsimError
from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.importing.conversion import import_scenario
from etcsim.railway.loading import load_plan
from etcsim.recording import read_summary

LEVELS = (1, 2, 3)


def unheard(warning):
    pass


def run(text, **loading):
    """The summary of a scenario's run."""
    with tempfile.TemporaryDirectory() as folder:
        path, out = Path(folder, "scenario.yaml"), Path(folder, "run")
        path.write_text(text, encoding="utf-8")
        InlineRun(Roster(load_plan(path, warn=unheard, **loading), 1, 1), out, report=False).run()
        return read_summary(out)


def blemishes(summary):
    """Everything that keeps a run from being clean."""
    found = [f"{each.kind} at {each.t_s:g} s: {each.detail}" for each in summary.violations]
    for train in summary.trains:
        if train.arrived_s is None:
            found.append(f"{train.id} did not arrive: {train.held_by}")
        for count in ("trips", "emergency_brakes", "service_brakes"):
            if getattr(train, count):
                found.append(f"{train.id} {count}: {getattr(train, count)}")
    return found


def main(paths):
    failures = 0
    print(f"{'file':36} level  last arrival s")
    for path in paths:
        for level in LEVELS:
            try:
                summary = run(import_scenario(path, level=level, warn=unheard).text)
                last_s = max(train.arrived_s or 0 for train in summary.trains)
                found = blemishes(summary)
            except EtcsimError as error:
                last_s, found = 0, [str(error)]
            failures += bool(found)
            print(f"{path.name:36} {level:5} {last_s:15.0f}  {'; '.join(found)}", flush=True)
    runs = len(paths) * len(LEVELS)
    print(f"{runs - failures} of {runs} runs were clean")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]]) if sys.argv[1:] else __doc__)
