"""The ETCS kernel. It knows only what comes through `etcsim.ports`.

It is made of parts, each with a few rules of SUBSET-026, in folders that are layers: `state`,
`inputs`, `stored`, `procedures`, `supervision`, `outputs`. A part imports only from its own layer
and those before it. Where it must reach a later one, `assembly` hands it a function.

The parts are reviewed lazily. Most cycles only move the position and supervise the speed. A review
follows an input, a start or a stop, or an alarm. Parts set alarms by asking: when
`clock.reached_or_set_alarm(t)` or `position.front_passed(x)` answers no, it notes what was asked.
Every review clears the alarms, and each part sets again those that it still needs. So:

- A rule that waits for a time or a place must ask in that way, in every review. One that compares
  `now_ms` or `front_m` itself works only when something else happens to cause a review.
- A review must be harmless to repeat. The parts `hold` the conditions of 4.6.3 that they find true,
  then the mode is decided, and a change of mode starts the review again.
- The order in `assembly` matters. No part is woken by another's result: one that runs too early
  sees it only in the next review, which may be minutes away.
"""

from etcsim_onboard.kernel.cycle import Kernel

__all__ = ["Kernel"]
