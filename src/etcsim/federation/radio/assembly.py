"""Puts the relays that a run needs around an RBC core."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from etcsim.federation.core import Assignment, Core
from etcsim.federation.radio.caller import Caller
from etcsim.federation.radio.front_end import FrontEnd
from etcsim.federation.radio.listener import Listener


def behind_euroradio(make_core: Callable[[Assignment], Core], assignment: Assignment) -> Core:
    """The core is given neither the keys nor the RBCs that are outside."""
    outside = assignment.outside
    if outside is None:
        return FrontEnd(make_core, assignment)
    ours = tuple(name for name in assignment.names if name not in outside.rbcs)
    inner = replace(assignment, names=ours, outside=None)
    if any(name in outside.listeners for name in ours):
        make_core = partial(Listener, make_core, outside)
    front_end = partial(FrontEnd, make_core, inner, outside.trains)
    return front_end() if ours == assignment.names else Caller(front_end, outside, assignment)
