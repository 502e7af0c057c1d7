"""Hybrid Level 3, after the ERTMS Users Group's 16E042, version 1C. Clauses here are that paper's.

A detection section (its TTD) is divided into virtual sub-sections (VSS). Each of those is free,
occupied, ambiguous or unknown. `transitions` has the paper's Table 2. The `machine` is told of
train detection, position reports, authorities and lost connections; it moves the trains' locations,
runs the timers, and applies the table to the sub-sections that an event touches. It knows nothing
of RBCs or of the line's geometry. `area` connects it to both.

What must stay true:

- A sub-section becomes free only by train detection, or behind a train that has confirmed that it
  is whole and has nothing unknown close behind it.
- An authority in Full Supervision is extended only over free sub-sections. One over unknown
  sub-sections is On Sight, and never leads into another train's claim.
- An event costs as much as the sub-sections that it touches, whatever the size of the network.
"""
