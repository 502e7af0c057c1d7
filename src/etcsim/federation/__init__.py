"""Joins the services into one run: the clock, the links and the two runtimes.

A service's logic is a core (`core.py`), which is given envelopes and time, and returns envelopes.
A `Federate` drives one core. It keeps the core's inbox in the order (delivery time, sender,
sequence), adds the scenario's commands (`commands.py`), and checks all that the core sends.

Every link has a least latency (`topology.py`), so what a member does now cannot reach another
before a known time (`Roster.reach_ms`). A member's horizon is the earliest time at which anything
that the others could still do might reach it. It may advance up to there without asking.

`inline.py` works the horizons out in one process. `distributed/` has Redis do so, and carries the
envelopes over gRPC. The two differ in nothing else.

What must stay true:
- No member advances past its horizon, so no step is ever undone.
- What a core sends depends on its inbox alone, not on how time is cut into calls or on which
  process hosts which train. That is why a run has one digest however it is spread.
"""
