"""The faults and actions of a run, and which of them can have held a train."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

from etcsim.federation.commands import Entry, entry_of
from etcsim.federation.core import NEVER
from etcsim.railway.trackside import Route
from etcsim.scenario.model import actions, faults
from etcsim.scenario.model.message_fault import MessageFault
from etcsim.scenario.model.timed_fault import TimedFault
from etcsim.wire.v1.command_pb2 import Command

_LINGERS_MS: Final = 300_000
"""A train may take so long after a fault's end to be back in Full Supervision."""
_LIFTED_WITHIN_MS: Final = 20_000
"""From the end of a hold to the train's new authority."""

_BENIGN: Final = (actions.ImposeTsr, faults.IntegrityLoss, faults.LevelCrossingFailure)
"""These neither brake the train itself nor change its mode."""
_OF_RADIO: Final = (
    actions.Send,
    faults.RadioOutage,
    faults.RbcRestart,
    MessageFault,
    faults.EuroradioFault,
)
_OF_ROUTES: Final = (
    actions.CancelRoute,
    actions.AutomaticRouteSetting,
    actions.SetRoute,
    faults.LeuFailure,
    faults.PointsFailure,
    faults.DetectionFailure,
)


class Cause(NamedTuple):
    """What a loss is charged to."""

    kind: str
    """train, disturbance, fault, action or other."""
    name: str


@dataclass(slots=True)
class Order:
    """One fault or action, and when it was in force."""

    command: str
    entry: Entry
    from_ms: int
    to_ms: int

    @property
    def cause(self) -> Cause:
        kind = "fault" if isinstance(self.entry, TimedFault) else "action"
        return Cause(kind, f"{self.entry.kind} ({self.command})")


class Orders:
    """Follows the commands."""

    def __init__(self) -> None:
        self.all: list[Order] = []

    def follow(self, t_ms: int, command: Command) -> None:
        entry = entry_of(command)
        lifts = isinstance(entry, actions.AutomaticRouteSetting) and entry.enabled
        if command.ends or lifts or isinstance(entry, actions.RevokeTsr):
            for order in self.all:
                if order.command == command.id or _is_lifted_by(order.entry, entry):
                    order.to_ms = min(order.to_ms, t_ms)
        else:
            ends = isinstance(entry, actions.HeldAction | actions.Send | actions.SetRoute)
            self.all.append(Order(command.id, entry, t_ms, entry.settled_ms if ends else NEVER))

    def of_train(self, train: str) -> list[Order]:
        """Those that are not for another train, the latest first."""
        return [
            it for it in reversed(self.all) if getattr(it.entry, "train", None) in (None, train)
        ]


def slowing(orders: list[Order], t_ms: int) -> Cause | None:
    """A fault that holds the train back wherever it is."""
    for order in _in_force(orders, t_ms, 0):
        entry = order.entry
        if isinstance(entry, faults.TrainStall) or getattr(entry, "max_speed_kmh", None):
            return order.cause
    return None


def holding(orders: list[Order], t_ms: int, routes: Sequence[Route]) -> Cause | None:
    """One that keeps the train from an authority over any of those routes."""
    for order in _in_force(orders, t_ms, _LIFTED_WITHIN_MS):
        stops = isinstance(order.entry, actions.StopTrain | actions.ConditionalStop)
        if stops or any(_bars(order.entry, route) for route in routes):
            return order.cause
    return None


def silencing(orders: list[Order], t_ms: int) -> Cause | None:
    """One that keeps an authority from reaching the train."""
    found = _in_force(orders, t_ms, _LIFTED_WITHIN_MS)
    return next((order.cause for order in found if isinstance(order.entry, _OF_RADIO)), None)


def degrading(orders: list[Order], t_ms: int) -> Cause | None:
    """The latest that concerns the train or the radio, or else the latest of any equipment."""
    found = [it for it in _in_force(orders, t_ms, _LINGERS_MS) if not isinstance(it.entry, _BENIGN)]
    own = [it for it in found if not isinstance(it.entry, (_OF_ROUTES, faults.GroupFault))]
    return (own or found)[0].cause if found else None


def _in_force(orders: list[Order], t_ms: int, lingers_ms: int) -> list[Order]:
    return [order for order in orders if order.from_ms <= t_ms and t_ms - lingers_ms < order.to_ms]


def _bars(entry: Entry, route: Route) -> bool:
    match entry:
        case actions.CancelRoute() | faults.LeuFailure():
            return entry.signal == route.entry
        case actions.AutomaticRouteSetting():
            return route.entry is not None and entry.signal in (None, route.entry)
        case faults.PointsFailure():
            names = [name for name, _ in route.points] + [each.points for each in route.flank]
            return entry.points in names
        case faults.DetectionFailure():
            return entry.section in route.sections or entry.section in route.overlap_sections
    return False


def _is_lifted_by(entry: Entry, later: Entry) -> bool:
    if isinstance(later, actions.RevokeTsr):
        return isinstance(entry, actions.ImposeTsr) and entry.id == later.id
    if isinstance(later, actions.AutomaticRouteSetting):
        is_alike = isinstance(entry, actions.AutomaticRouteSetting)
        return is_alike and later.signal in (None, getattr(entry, "signal", None))
    return False
