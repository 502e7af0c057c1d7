"""The cost of speed and distance monitoring: `python benchmarks/braking.py`.

A lambda train runs at 160 km/h over 30 gradient steps, towards eight speed decreases, an EOA and an
SvL with a calculated release speed. Each figure is the CPU time of the best of 15 rounds.
"""

import time
from collections.abc import Callable

from etcsim.braking.monitor import SpeedMonitor
from etcsim.braking.supervision import Monitoring, Status
from etcsim.braking.track import Authority, ReleaseSpeed, Restriction
from etcsim.braking.train import BrakePosition, BrakingData, LambdaBrakes
from etcsim.language.national import NationalValues
from etcsim.units import KMH

TRAIN = BrakingData(200, 200 * KMH, BrakePosition.PASSENGER_P, LambdaBrakes(160))
FIRST_TARGET_M = 10_000.0
SPEED_MS = 160 * KMH
TARGET = Monitoring.TARGET


def monitor_with_targets(spacing_m: float) -> SpeedMonitor:
    monitor = SpeedMonitor(TRAIN, NationalValues())
    end_m = FIRST_TARGET_M + 8 * spacing_m
    decreases = [
        Restriction(FIRST_TARGET_M + n * spacing_m, end_m + 500, (145 - 15 * n) * KMH)
        for n in range(8)
    ]
    monitor.set_restrictions([Restriction(0, end_m + 500, SPEED_MS), *decreases])
    monitor.set_gradients(
        [(end_m - 200 * (30 - n), n * 7 % 15 - 7) for n in range(30)], end_m + 500
    )
    monitor.set_reference(end_m - 300, 2)
    monitor.set_authority(Authority(end_m, end_m + 100, release_speed=ReleaseSpeed.ON_BOARD))
    return monitor


def microseconds(work: Callable[[int], object], count: int) -> float:
    rounds = []
    for _ in range(15):
        start = time.process_time()
        for step in range(count):
            work(step)
        rounds.append((time.process_time() - start) / count)
    return min(rounds) * 1e6


def cycle(spacing_m: float, front_m: float, monitoring: Monitoring, status: Status) -> float:
    supervise = monitor_with_targets(spacing_m).supervise
    shown = supervise(front_m, front_m + 9, front_m - 9, SPEED_MS, 1.0, 0.0)
    assert (shown.monitoring, shown.status) == (monitoring, status), shown.status

    def work(step: int) -> None:
        at_m = front_m + step * 0.01
        supervise(at_m, at_m + 9, at_m - 9, SPEED_MS, 1.0, 0.0)

    return microseconds(work, 2000)


def rebuild(spacing_m: float, front_m: float) -> float:
    monitor = monitor_with_targets(spacing_m)
    end_m = FIRST_TARGET_M + 8 * spacing_m

    def work(step: int) -> None:
        monitor.set_authority(Authority(end_m + step, end_m + 200, 0, ReleaseSpeed.ON_BOARD))
        monitor.supervise(front_m, front_m + 9, front_m - 9, SPEED_MS, 1.0, 0.0)

    return microseconds(work, 40)


def main() -> None:
    for name, figure in (
        ("cycle, all targets far ahead", cycle(500, 1000, Monitoring.CEILING, Status.NORMAL)),
        ("cycle, indication, 10 targets 500 m apart", cycle(500, 8900, TARGET, Status.INDICATION)),
        ("cycle, indication, 10 targets 20 m apart", cycle(20, 7950, TARGET, Status.INDICATION)),
        ("cycle, overspeed, 10 targets 20 m apart", cycle(20, 8000, TARGET, Status.OVERSPEED)),
        ("rebuild, all targets far ahead", rebuild(500, 1000)),
        ("rebuild, with the curves of all 10 targets", rebuild(20, 8100)),
    ):
        print(f"{name:45}{figure:8.2f} µs")


if __name__ == "__main__":
    main()
