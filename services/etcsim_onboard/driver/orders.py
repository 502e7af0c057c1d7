"""The commands that work a train's DMI, whoever drives it."""

import math
from collections.abc import Callable

from etcsim.language.states import Level, RbcId
from etcsim.ports import (
    Button,
    DriverAction,
    EnterDriverId,
    EnterLevel,
    EnterRbc,
    EnterRunningNumber,
    EnterStaffResponsibleLimits,
    EnterTrainData,
    TrainData,
)
from etcsim.scenario.model.actions import CabAction, Drive, Enter, Press
from etcsim.scenario.model.driving import RBCS_PER_COUNTRY, TrainDataEntry
from etcsim.scenario.model.stock import RollingStock
from etcsim.units import KMH


def no_driver(command: str, action: CabAction) -> dict[str, object]:
    """The detail of the event that says why nothing was done."""
    cause = f"{command} did nothing: {action.train} has no driver on the network"
    return {"action": "refused", "command": command, "cause": cause}


def in_words(action: CabAction) -> str:
    """Such as "presses start"."""
    if isinstance(action, Press):
        return f"presses {action.button.replace('_', ' ')}"
    said = ", ".join([f"{key.replace('_', ' ')} {_plain(it)}" for key, it in action.given.items()])
    if isinstance(action, Enter):
        return f"enters {said}"
    return f"sets {said}" if isinstance(action, Drive) else "asks the signaller for permission"


def _plain(value: object) -> str:
    if isinstance(value, dict):
        pairs = ", ".join([f"{key} {_plain(each)}" for key, each in value.items()])
        return f"({pairs or 'as they are'})"
    if isinstance(value, bool):
        return "on" if value else "off"
    return f"{value:g}" if isinstance(value, float) else str(value)


class DmiOrders:
    """Turns `press` and `enter` into what the unit's port takes, for one mission."""

    def __init__(
        self,
        stock: RollingStock,
        level: Level,
        rbc: RbcId | None,
        train_data: Callable[[TrainDataEntry], TrainData],
    ) -> None:
        self._stock, self._level, self._rbc = stock, level, rbc
        self._train_data = train_data
        self.entered: dict[str, object] = {}
        """What was last entered, whether or not the unit took it."""

    def proposals(self) -> dict[str, object]:
        """The true values, by the keys of `enter`."""
        rbc = self._rbc
        return {
            "level": self._level.label.lower(),
            "rbc_id": None if rbc is None else rbc.country * RBCS_PER_COUNTRY + rbc.number,
            "train_data": TrainDataEntry.of(self._stock).model_dump(exclude_none=True),
        }

    def translate(self, order: Press | Enter) -> list[DriverAction]:
        if isinstance(order, Press):
            return [Button(order.button)]
        self.entered.update(order.given)
        actions: list[DriverAction] = []
        if order.driver_id is not None:
            actions.append(EnterDriverId(order.driver_id))
        if order.level is not None:
            actions.append(EnterLevel(Level.from_label(order.level)))
        if isinstance(order.rbc_id, int):
            actions.append(EnterRbc(RbcId(*divmod(order.rbc_id, RBCS_PER_COUNTRY))))
        elif order.rbc_id is not None:
            actions.append(EnterRbc(self._rbc))
        if order.train_data is not None:
            actions.append(EnterTrainData(self._train_data(order.train_data)))
        if order.running_number is not None:
            actions.append(EnterRunningNumber(order.running_number))
        if (limits := order.staff_responsible) is not None:
            distance_m = math.inf if limits.distance_m is None else float(limits.distance_m)
            actions.append(EnterStaffResponsibleLimits(limits.kmh * KMH, distance_m))
        return actions
