"""Random railways, run in search of a safety violation, a crash, a hang or a deadlock.

`generator` makes a whole scenario from a seed, out of `networks`, `traffic` and `mishaps`. It draws
only what ETCS claims to cope with, so every failure is somebody's mistake. `trial` runs a scenario
and judges it, `reduction` cuts a failing one down, and `sweep` spreads seeds over processes, each
under a `watchdog`.
"""
