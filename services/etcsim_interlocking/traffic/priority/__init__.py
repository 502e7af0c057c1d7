"""Decides which of two trains goes first, by priority and by booked order.

Each train has a *forecast*: its likely routes for the next half hour, and when it would need and
clear each of their sections if nothing hindered it (`forecast.py`, `running.py`). Forecasts are
filed by section, so a train is compared only with those that are to use the same track.

Before a train gets a route over a junction, or enters the network, its forecast is laid over each
of theirs, as far as the next place where the two could pass (`clash.py`). That gives what the other
would lose if this one went first, and what this one would lose by waiting. Trains that follow,
cross and oppose each other are all measured so. `rules.py` weighs the two figures, and
`giving_way.py` holds the train, or sends it into a loop.

What must stay true:
- Giving way only puts off a request, or reorders the routes that are tried. Every request still
  passes the deadlock guard, which is sound in whatever order trains ask.
- No train waits for one that cannot get past it, or that is itself waiting for it, and no wait
  outlasts `rules.LONGEST_WAIT_S`.
- A forecast errs on the fast side, and a train loses only what its timetable cannot make up. So
  trains that can all keep their booked times are left alone.
"""
