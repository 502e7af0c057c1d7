"""The CPU time of the RBC and the interlocking, as the line and the fleet grow together.

Run it with `python benchmarks/trackside.py [TRAINS ...]`. The lines are those of `etcsim generate`.
"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from etcsim.federation.discovery import find_core
from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.scenario import Scenario
from etcsim.scenario.generating import line_of_trains

DURATION_S = 300


class Timed:
    """Stands in for a service's core, and adds up its CPU time and the messages that it gets."""

    def __init__(self, service):
        self.cpu_s, self.messages = 0.0, 0
        self._build = find_core(service)

    def __call__(self, assignment):
        self._core = self._build(assignment)
        self.next_wake_ms, self.finish = self._core.next_wake_ms, self._core.finish
        return self

    def advance(self, until_ms, inbox):
        began_s = time.process_time()
        sent = self._core.advance(until_ms, inbox)
        self.cpu_s += time.process_time() - began_s
        self.messages += len(inbox)
        return sent


def main():
    print("level  trains  service       us per message  us per train-second")
    for level in (2, 3):
        for trains in map(int, sys.argv[1:] or (10, 100, 1000)):
            cores = {service: Timed(service) for service in ("rbc", "interlocking")}
            text = line_of_trains(level, trains, DURATION_S)
            roster = Roster(engineer(Scenario.model_validate(yaml.safe_load(text))))
            with TemporaryDirectory() as out:
                InlineRun(roster, Path(out), cores=cores, report=False).run()
            for service, core in cores.items():
                per_message = 1e6 * core.cpu_s / core.messages
                per_second = 1e6 * core.cpu_s / trains / DURATION_S
                print(
                    f"{level:5}  {trains:6}  {service:12}  {per_message:14.0f}  {per_second:19.1f}"
                )


if __name__ == "__main__":
    main()
