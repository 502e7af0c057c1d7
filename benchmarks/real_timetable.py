"""Imports a timetable, runs all of it, and counts the trains that are on time.

    python benchmarks/real_timetable.py FILE [OPTION...]

The options are those of `etcsim import`. The exit code is 1 unless every train arrives, with no
violation, trip or brake intervention, and 90 % of those with a booked arrival are under 180 s late.
"""

import subprocess
import sys
import time
from statistics import median

from reference_files import blemishes, run

PUNCTUAL_S, LEAST_SHARE = 180, 0.9


def main(arguments):
    command = [sys.executable, "-m", "etcsim", "import", *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        return done.stderr
    began_s = time.process_time()
    summary = run(done.stdout)
    late_s = [train.lateness_s for train in summary.trains if train.lateness_s is not None]
    punctual = sum(each < PUNCTUAL_S for each in late_s)
    print("trains  booked  punctual  median lateness s  most s  CPU s")
    print(
        f"{len(summary.trains):6}{len(late_s):8}{punctual:10}{median(late_s or [0]):19.0f}"
        f"{max(late_s, default=0):8.0f}{time.process_time() - began_s:7.0f}"
    )
    print(*(found := blemishes(summary)), sep="\n")
    return int(bool(found) or punctual < LEAST_SHARE * len(late_s))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
