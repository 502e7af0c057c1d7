"""Location groups that a scenario's faults name, where the line does without them.

The first release laid a few in other places, and its scenarios must still load.
"""

import re

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import Signalling
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.trackbed import Trackbed
from etcsim.railway.geometry import Position
from etcsim.railway.trackside import Purpose
from etcsim.scenario.model.faults import GroupFault

_WITHIN_M = 100.0


def lay_named_groups(site: Site, signalling: Signalling, bed: Trackbed) -> None:
    for index, fault in enumerate(site.scenario.faults):
        if not isinstance(fault, GroupFault) or bed.has_named(fault.group):
            continue
        for way, s_m in _places(site, signalling, fault.group):
            window = (s_m - _WITHIN_M, s_m + _WITHIN_M)
            if slot := bed.fit(fault.group, way, rules.FIXED_BALISES, s_m, window, must=True):
                slot.add(Purpose.LOCATION, way)
                message = (
                    f'the line needs no balise group "{fault.group}": one is laid for this fault'
                )
                site.warn(("faults", index, "group"), message)
                break


def _places(site: Site, signalling: Signalling, name: str) -> list[tuple[Way, float]]:
    """Where a group would lie that is named `NAME:approach` or `TRACK:METRES`."""
    owner, _, suffix = re.sub(r"#\d+$", "", name).rpartition(":")
    if suffix.isdecimal() and int(suffix) < site.network.lengths_m.get(owner, 0):
        return [site.lines.locate(Position(owner, float(suffix), True))]
    places = []
    for way in site.ways if suffix == "approach" else ():
        signals = [s.s_m - rules.BEFORE_SIGNAL_M for s in signalling.signals[way] if s.id == owner]
        stops = [h.s_m - rules.BEFORE_STOP_M for h in site.halts[way] if h.stop == owner]
        places += [(way, max(s_m, way.begin_m)) for s_m in signals + stops]
    return places
