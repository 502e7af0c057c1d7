"""The interlocking service: a vital interlocking, and the traffic management that works it.

`vital` locks routes and knows no train. `traffic` decides which route, for which train, when.
`lineside` stands for the equipment out on the line, and `core` joins the three to a run.
docs/interlocking.md gives the rules.
"""
