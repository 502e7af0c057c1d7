"""The CPU time of the RBC and the interlocking, as the line and the fleet grow together.

Run it with `python benchmarks/trackside.py [TRAINS ...]`. Trains start 3 km apart on a straight
160 km/h line with an RBC every 150 km, and run for 300 s.
"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from etcsim.federation.discovery import find_core
from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.scenario import Scenario

DURATION_S = 300
STOCK = {
    "length_m": 200,
    "mass_t": 400,
    "max_speed_kmh": 160,
    "traction": {"max_force_kn": 300, "max_power_kw": 6000},
    "brakes": {"model": "lambda", "percent": 150},
}


def long_line(trains, level):
    length_m = 3000 * trains + 30_000
    stops = [{"id": f"H{n}", "at_m": 1450 + 3000 * n} for n in range(trains)]
    track = {
        "id": "main",
        "length_m": length_m,
        "speeds": [{"from_m": 0, "kmh": 160}],
        "levels": [
            {"from_m": at_m, "level": level, "rbc": f"R{at_m // 1000}"}
            for at_m in range(0, length_m, 150_000)
        ],
        "signals": {"every_m": 1500},
        "stops": [*stops, {"id": "End", "at_m": length_m - 100}],
    }
    return Scenario.model_validate(
        {
            "max_duration_s": DURATION_S,
            "tracks": [track],
            "rolling_stock": {"emu": STOCK},
            "trains": [{"id": s["id"], "stock": "emu", "stops": [s["id"], "End"]} for s in stops],
        }
    )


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
            roster = Roster(engineer(long_line(trains, level)))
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
