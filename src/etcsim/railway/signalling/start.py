"""How much track a train is given to begin a mission on."""

from typing import Final, Protocol

from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Trackside

BEYOND_GROUP_M: Final = 100.0
"""Room to run on in Staff Responsible while the first report and the authority are on their way."""

SAFETY_MARGIN_M: Final = 40.0
"""In moving block, from where a train is told to stop to what it must not reach."""

CLEARANCE_M: Final = 20.0
"""From a danger point to the next claim. A train that has changed ends may stand 10 m out, and
after a kilometre without a group, linking accepts one that lies 20 m wrong."""

SHORT_OF_STOP_M: Final = 15.0
"""A train that has called at a stop stands no further short of it than this."""


class StartingPlace(Protocol):
    """A `Start` of the trackside, or a mission that begins at one."""

    @property
    def body(self) -> Path: ...
    @property
    def route(self) -> str: ...
    @property
    def group(self) -> str: ...


def places_m(trackside: Trackside, start: StartingPlace) -> tuple[float, float]:
    """Where along its start route a train's front stands, and where its first balise group lies.

    The route of a train that has changed ends begins some way behind it.
    """
    path, body = trackside.routes[start.route].path, start.body
    front_m = (path.offset_of(body.start.track, body.start.at_m) or 0.0) + body.length_m
    group = trackside.groups[start.group].position
    return front_m, path.offset_of(group.track, group.at_m) or front_m


def staff_responsible_m(trackside: Trackside, start: StartingPlace) -> float:
    """How far a train may run on its start route alone, before it has reported a position.

    The end of this distance is supervised as a danger point is, so it may lie in the overlap.
    """
    route = trackside.routes[start.route]
    front_m, group_m = places_m(trackside, start)
    return min(group_m + BEYOND_GROUP_M, route.path.length_m + route.overlap.length_m) - front_m
