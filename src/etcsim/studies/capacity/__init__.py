"""`etcsim capacity`: headways, conflicts and occupation, from blocking times.

A train's *blocking time* of a section is the time for which no other train may have it, if this one
is to run unhindered. Along its way these make a *stairway*. One train can follow another as soon as
their stairways no longer overlap.

    unhindered     one whole run for each kind of train, alone on the line
    indication     when that train would be told to brake for an end of authority
    stairway       from those two, its blocking times in their parts
    stretch        the part of each stairway that lies between two stops: a train path
    separation     how close two paths can be, and where they then touch
    compression    all the paths pushed together in their order, as in UIC 406
    analysis       the figures; `presentation` and `picture` show them

What must stay true:
- The stairway allows for what the interlocking, the RBC and the LEU really do. A change of their
  rules is a change here, and the tests hold the headways to those of whole runs.
- A stairway's times are those of its own run. A train of the timetable is a stairway and an offset,
  so a thousand like trains cost one run and one comparison.
"""
