"""Turns lines and trains in other formats into scenarios.

A reader, one for each format, says what its file says and no more. It fills a `Draft`: tracks,
the ways that lead from one track end to another, and the speed limits with their extent and
direction. What is the same for every format is then done once, in `conversion`:

1. `corridor` keeps the part between two stations, if that is asked for.
2. `junctions` makes joins, points and crossings of the ways.
3. `speeds` makes a profile for each direction of the limits, and fills its gaps.
4. `tidying` leaves out what a scenario would refuse, such as two signals at one place.
5. `timetables` adds the trains of a real timetable; or `journeys` and `sample_trains` make some up.
6. `writing` writes the YAML.

Two things must stay true. Whatever is assumed, mended or left out gets a note. And a guess never
lets a train run faster than the file would: of several speeds that could apply, the lowest does.
"""
