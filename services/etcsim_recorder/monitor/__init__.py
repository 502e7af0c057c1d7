"""The safety monitor: it judges the trains by where they truly are, and the trackside by its bits.

The monitor reads a run's records in order of time, and keeps its own picture of the truth:

- `line` is the track as the scenario gives it, not as engineering described it to ETCS.
- `lineside` is how points lie, what signals show, and which routes are set for whom.
- `orders` is what the dispatcher has imposed, and which faults are injected.
- `forgeries` is which messages were injected, and so are no equipment's fault.
- `trace` is where one train is. A *run* is a distance along that train's way.

`listener` decodes every telegram and message for a train, and lays it along that way. The checks in
`trackside/` hold what was sent against the truth. Those in `trains/` hold a train's movement
against it. Two rules keep false alarms out:

- Whether the on-board accepted something is never guessed. Where it matters, each check takes the
  answer that favours the party being judged, or the train's own word.
- What is new to a train binds only from where sound brakes could have met it (`allowance`).

Nothing here may import the logic that it judges, so that a mistake there is not repeated here.
"""
