"""Derives from a scenario everything that ETCS needs and that the file does not give.

It works in three steps, each on the result of the one before.

1. The *site* (`site.py`) is what the file settles by itself: the network cut into plain lines,
   the levels, and each train's missions. It tells the later steps where trains stand and run.
2. The *design* (`design.py`) adds what the file leaves out, in this order: signals and overlaps,
   detection sections, balise groups, routes. Its result is another scenario, in the same format,
   in which all of these stand.
3. The *builder* (`building/`) makes the `Plan` from that scenario, and checks it.

What must stay true:

- All that the design decides passes to the builder as scenario entries, and nothing else does. So
  the file that `etcsim plan` writes gives the same `Plan`, and a person's plan is checked by the
  same code as a derived one.
- The same scenario gives the same plan in every process: nothing depends on the order of a set.
- Faults name derived equipment, so a new rule must not rename or move what earlier rules derive.
  It lays its groups last.
"""

from etcsim.railway.engineering.building.plan import build
from etcsim.railway.engineering.design import design
from etcsim.railway.engineering.site import Site
from etcsim.railway.plan import Plan
from etcsim.scenario import Scenario

__all__ = ["engineer"]


def engineer(scenario: Scenario) -> Plan:
    """The plan of a scenario, always the same. Raises ScenarioError if there can be none."""
    site = Site(scenario)
    return build(site, design(site))
