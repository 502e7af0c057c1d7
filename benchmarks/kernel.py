"""The cost of the on-board kernel: `python benchmarks/kernel.py`.

One unit runs at 160 km/h in Level 2 and Full Supervision, far from its end of authority, with its
juridical recorder connected. Each figure is the CPU time of the best of 7 rounds.
"""

import time
from collections.abc import Callable

from etcsim.conformance import Bench
from etcsim.conformance.laboratory.track import RBC, plain_line, radio_authority
from etcsim.language.codec import encode_message
from etcsim.language.messages import GeneralMessage, MovementAuthority
from etcsim.language.packets import PositionReportParameters
from etcsim.language.states import Level, Mode
from etcsim.ports import Primitive, RadioEvent
from etcsim.units import KMH

ROUNDS = 7
SPEED_MS = 160 * KMH
END_M = 300_000


def running() -> Bench:
    bench = Bench()
    bench.start(Level.TWO, Mode.FS, authority_m=END_M)
    bench.drive(500, 160)
    return bench


def microseconds(
    bench: Bench, count: int, cycle_ms: int, before: Callable[[], None] | None
) -> float:
    unit, odometry, rounds = bench.unit, bench.odometry, []
    for _ in range(ROUNDS):
        now_ms, start = bench.now_ms, time.process_time()
        for _ in range(count):
            now_ms += cycle_ms
            odometry.distance_m += SPEED_MS * cycle_ms / 1000
            if before is not None:
                before()
            unit.cycle(now_ms, odometry)
        rounds.append((time.process_time() - start) / count)
        bench.now_ms = now_ms
    assert bench.dmi.mode is Mode.FS and not bench.tiu.service_brake
    return min(rounds) * 1e6


def with_reports() -> float:
    bench = running()
    bench.send(GeneralMessage, packets=(PositionReportParameters(every_ms=1000),))
    return microseconds(bench, 500, 1000, None)


def with_authorities(count: int = 300) -> float:
    bench, events = running(), []
    for index in range(count * ROUNDS):
        authority = radio_authority(END_M + 10 * index)
        message = MovementAuthority(authority, packets=plain_line(), **bench.rbc.header())
        events.append(RadioEvent(Primitive.DATA, RBC, encode_message(message)))
    events.reverse()
    return microseconds(bench, count, 100, lambda: bench.unit.receive(events.pop()))


if __name__ == "__main__":
    print(f"cycle with nothing to do    {microseconds(running(), 7000, 100, None):7.1f} us")
    print(f"cycle that sends a report   {with_reports():7.1f} us")
    print(f"cycle with a new authority  {with_authorities():7.1f} us")
