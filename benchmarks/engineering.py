"""How engineering, the LEU's start and a track description scale with the size of a network.

Run it with `python benchmarks/engineering.py`. Times are CPU times.
"""

import time
from random import Random

from etcsim.federation.core import Assignment
from etcsim.federation.topology import link_latencies
from etcsim.railway.description import Describer
from etcsim.railway.engineering import engineer
from etcsim.scenario import Scenario
from etcsim_leu.core import LeuCore

STOCK = {
    "length_m": 200,
    "mass_t": 400,
    "max_speed_kmh": 160,
    "traction": {"max_force_kn": 300, "max_power_kw": 6000},
    "brakes": {"model": "lambda", "percent": 150},
}


def long_line(kilometres):
    """Level 1, with a gradient step every 100 m and a train every 3 km."""
    random = Random(1)
    length_m = 1000 * kilometres
    stops = [{"id": f"H{at_m}", "at_m": at_m} for at_m in range(1450, length_m, 3000)]
    track = {
        "id": "main",
        "length_m": length_m,
        "speeds": [
            {"from_m": at_m, "kmh": random.choice([100, 140, 160])}
            for at_m in range(0, length_m, 2000)
        ],
        "gradients": [
            {"from_m": at_m, "permille": random.uniform(-10, 10)}
            for at_m in range(0, length_m, 100)
        ],
        "levels": [{"from_m": 0, "level": 1}],
        "signals": {"every_m": 1500},
        "stops": stops,
    }
    trains = [
        {"id": f"T{n}", "stock": "emu", "stops": [stop["id"], stops[-1]["id"]]}
        for n, stop in enumerate(stops[:-1])
    ]
    document = {"tracks": [track], "rolling_stock": {"emu": STOCK}, "trains": trains}
    return Scenario.model_validate(document)


def timed(work, *arguments):
    began_s = time.process_time()
    result = work(*arguments)
    return result, time.process_time() - began_s


def start_leu(plan):
    return LeuCore(Assignment(plan, link_latencies())).advance(1, [])


def describe_all(describer, ways):
    for group, path in ways:
        describer.describe(group, path)


def main():
    print("    km  trains  groups  engineer s  LEU start s  describe 5 km, us")
    for kilometres in (300, 3000):
        plan, engineer_s = timed(engineer, long_line(kilometres))
        _, leu_s = timed(start_leu, plan)
        ways = [(group, plan.network.walk(group.position, 5000)) for group in plan.groups.values()]
        _, describe_s = timed(describe_all, Describer(plan), ways)
        print(
            f"{kilometres:6} {len(plan.trains):7} {len(plan.groups):7} {engineer_s:11.2f} "
            f"{leu_s:12.2f} {1e6 * describe_s / len(ways):18.0f}"
        )


if __name__ == "__main__":
    main()
