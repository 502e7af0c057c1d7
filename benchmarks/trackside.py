"""What a train-second costs where trains can deadlock, against a plain line.

    python benchmarks/trackside.py [--stand-ins] [--list] [PATTERN ...]

The plain line has the same level, and ten trains that are due as far apart as in the case. It is
run before and after each case, since a machine's speed drifts. A run is timed from the start of
its services to its summary, with the recording and the monitor but without the report.
A pattern such as "L2 single 10x*" selects cases by name; all of them take about 15 minutes.
--stand-ins runs the interlocking service alone, with trains that cost next to nothing. Their ratio
is of the plain line's whole cost, plus what the interlocking costs more than it does there.
The exit code is 1 if a ratio is over 2 or a train does not arrive.
"""

import argparse
import gc
import sys
import time
from fnmatch import fnmatch
from functools import cache, partial
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).parents[1]))

from etcsim.cli.app import OBJECTS_BETWEEN_COLLECTIONS
from etcsim.federation.discovery import find_core
from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.recording import read_summary
from tests.interlocking.networks import open_line, ring, single_line, station
from tests.interlocking.stand_ins import StandIns
from tests.railway.layouts import plan_of

MOST_RATIO = 2.0
PLAIN_RUNS = 2
"""Both before a case and after it."""


class Cost(NamedTuple):
    """In microseconds of CPU time for each second that a train is on the network."""

    whole_us: float
    interlocking_us: float
    not_arrived: int


class Timed:
    """Stands in for the interlocking's core, and adds up its CPU time."""

    cpu_s = 0.0

    def __call__(self, assignment):
        self._core = find_core("interlocking")(assignment)
        self.next_wake_ms, self.finish = self._core.next_wake_ms, self._core.finish
        return self

    def advance(self, until_ms, inbox):
        began_s = time.process_time()
        sent = self._core.advance(until_ms, inbox)
        self.cpu_s += time.process_time() - began_s
        return sent


def cases():
    for level in (1, 2, 3):
        for loops in (10, 50):
            for trains in (10, 100):
                for apart_s in (60, 600):
                    name = f"L{level} single {loops}x{trains} every {apart_s} s"
                    yield (
                        name,
                        (level, apart_s),
                        partial(single_line, level, loops, trains, apart_s),
                    )
        yield f"L{level} station 24x48", (level, 60), partial(station, level, 24, 48, 60)
        yield f"L{level} ring 10x20", (level, 60), partial(ring, level, 10, 20, 60)


def whole_run(document):
    roster, core = Roster(plan_of(document)), Timed()
    gc.unfreeze()
    gc.collect()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)  # This and the freeze are as in `etcsim run`.
    gc.freeze()
    with TemporaryDirectory() as out:
        began_s = time.process_time()
        InlineRun(roster, Path(out), cores={"interlocking": core}, report=False).run()
        cpu_s = time.process_time() - began_s
        summary = read_summary(Path(out))
    arrived = [train for train in summary.trains if train.arrived_s is not None]
    train_s = sum(train.arrived_s - train.departed_s for train in arrived)
    return Cost(
        1e6 * cpu_s / train_s, 1e6 * core.cpu_s / train_s, len(summary.trains) - len(arrived)
    )


def with_stand_ins(document):
    run = StandIns(document).run()
    return Cost(0.0, 1e6 * run.cpu_s / run.train_s, len(run.not_arrived))


@cache
def warm_up(level):
    """So that no timed run pays for imports."""
    whole_run(open_line(level, 1))


def beside_plain(measure, document, level, apart_s):
    """The cost of a case, and the mean cost of the plain line around it."""
    warm_up(level)
    plain = open_line(level, 10, apart_s)
    costs = [measure(plain) for _ in range(PLAIN_RUNS)]
    cost = measure(document)
    costs += [measure(plain) for _ in range(PLAIN_RUNS)]
    return cost, Cost(*map(mean, zip(*costs, strict=True)))


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--stand-ins", action="store_true")
    parser.add_argument("--list", action="store_true")
    options = parser.parse_args()
    chosen = [case for case in cases() if any(fnmatch(case[0], p) for p in options.patterns)]
    if options.list or not chosen:
        print("\n".join(name for name, _, _ in chosen or cases()))
        return 0 if chosen else 2
    print(f"{'case':32} plain us  this us  interlocking us  ratio  not arrived")
    failed = False
    for name, like, document in chosen:
        if options.stand_ins:
            cost, plain = beside_plain(with_stand_ins, document(), *like)
            plain_us = whole_run(open_line(like[0], 10, like[1])).whole_us
            us = plain_us + cost.interlocking_us - plain.interlocking_us
        else:
            cost, plain = beside_plain(whole_run, document(), *like)
            us, plain_us = cost.whole_us, plain.whole_us
        failed |= us / plain_us > MOST_RATIO or cost.not_arrived > 0
        print(
            f"{name:32} {plain_us:8.0f} {us:8.0f} {cost.interlocking_us:16.1f} "
            f"{us / plain_us:6.2f} {cost.not_arrived:12}",
            flush=True,
        )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
