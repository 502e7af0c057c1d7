"""What recording and reporting cost, in a run of `etcsim generate --level 3`.

Run it with `python benchmarks/recording.py [TRAINS [SECONDS [FOLDER]]]`; the default is 1,000
trains for 600 s. The run is inline. Times are CPU times, but that of opening the report in
Chromium, which is wall time and is left out where Playwright or Chromium is missing.
"""

import shutil
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.railway.loading import load_plan
from etcsim.recording import Recording
from etcsim.scenario.generating import line_of_trains
from etcsim_recorder.core import RecorderCore


class TimedRecorder:
    records = 0
    recording_s = finishing_s = 0.0

    def __init__(self, assignment):
        self._core = RecorderCore(assignment)
        self.next_wake_ms = self._core.next_wake_ms

    def advance(self, until_ms, inbox):
        started_s = time.process_time()
        sent = self._core.advance(until_ms, inbox)
        TimedRecorder.recording_s += time.process_time() - started_s
        TimedRecorder.records += sum(len(each.packed.records) or 1 for each in inbox)
        return sent

    def finish(self, end_ms, *, complete):
        started_s = time.process_time()
        self._core.finish(end_ms, complete=complete)
        TimedRecorder.finishing_s = time.process_time() - started_s


def opening_s(report):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        started_s = time.monotonic()
        page.goto(report.resolve().as_uri(), timeout=0)
        page.wait_for_selector("body[data-ready]", timeout=0)
        page.evaluate("new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))")
        return time.monotonic() - started_s


def measure(folder, trains=1000, seconds=600):
    scenario, out = folder / "scenario.yaml", folder / "run"
    scenario.write_text(line_of_trains(3, trains, seconds))
    InlineRun(Roster(load_plan(scenario)), out, cores={"recorder": TimedRecorder}).run()
    with Recording(out) as recording:
        [(samples,)] = recording.query("SELECT count(*) FROM samples")
    spent_us, records = TimedRecorder.recording_s * 1e6, TimedRecorder.records
    print(f"{trains} trains, {seconds} s: {records:,} records, of which {samples:,} samples")
    print(f"recording           {spent_us / records:.1f} us a record")
    print(f"                    {spent_us / samples:.1f} us a train-second")
    print(f"summary and report  {TimedRecorder.finishing_s:.2f} s")
    for name in ("run.sqlite", "report.html"):
        print(f"{name:20}{(out / name).stat().st_size / 1e6:.1f} MB")
    if find_spec("playwright") and shutil.which("chromium"):
        print(f"opening the report  {opening_s(out / 'report.html'):.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(sys.argv[3] if sys.argv[3:] else scratch), *map(int, sys.argv[1:3]))
