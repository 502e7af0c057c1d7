"""The signals from and to the vehicle (SUBSET-034, SUBSET-026 3.14.1)."""

from collections.abc import Callable
from dataclasses import replace

from etcsim.language.states import Mode
from etcsim.ports import Cab, HappeningKind, TrainCommands, TrainInputs
from etcsim_onboard.kernel.state.brakes import BrakeDemands
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.supervision.monitoring import SpeedSupervision
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.retention import ON_TURNING_ROUND

Why = tuple[str, str] | None
"""The cause and the clause of a command, if it is given."""


class TrainInterface:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        modes: Modes,
        brakes: BrakeDemands,
        monitoring: SpeedSupervision,
        journal: Journal,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._modes = modes
        self._listeners: list[Callable[[], None]] = []
        self._brakes = brakes
        self._monitoring = monitoring
        self._journal = journal
        self._problem = ""
        self.commands = TrainCommands()

    def on_turning_round(self, listener: Callable[[], None]) -> None:
        self._listeners.append(listener)

    def close_desk_before(self, inputs: TrainInputs) -> bool:
        """One desk closes before the other opens (SUBSET-034 2.5.1.4.7). True if that is so now."""
        old = self._status.inputs
        if Cab.NONE in (old.cab, inputs.cab) or old.cab is inputs.cab:
            return False
        self._status.inputs = replace(old, cab=Cab.NONE)
        return True

    def sense(self, inputs: TrainInputs) -> None:
        self._status.inputs = inputs
        self._storage.touch()
        if self._position.activate(inputs.cab):
            # In TR the desks change nothing, yet what lay ahead now lies behind.
            if self._status.mode is Mode.TR:
                self._storage.apply(ON_TURNING_ROUND)
            for listener in self._listeners:
                listener()

    def publish(self) -> None:
        status, commands, shown = self._status, self.commands, self._monitoring.supervision
        service = self._demanded(emergency=False)
        emergency = self._demanded(emergency=True)
        if shown.emergency_brake or (shown.service_brake and status.mode is Mode.RV):
            emergency = shown.cause, shown.clause  # SUBSET-026 4.4.18.1.6
        if shown.service_brake and status.mode is not Mode.RV:
            service = shown.cause, shown.clause
        if status.train is not None and not status.train.braking.service_brake_command:
            emergency, service = emergency or service, None  # SUBSET-026 3.13.10.2.3
        if service and not emergency and status.inputs.service_brake_failed:
            emergency = f"the service brake failed: {service[0]}", "3.14.1.2"
        if status.mode in functions.PERMANENT_EMERGENCY_BRAKE:
            emergency = self._modes.cause, self._modes.clause
        if status.mode is Mode.IS:
            emergency = service = None  # SUBSET-026 4.4.3.1.1: cut off from the brakes
        if emergency and not commands.emergency_brake and status.mode is not Mode.NP:
            self._journal.note(HappeningKind.EMERGENCY_BRAKE, emergency[0], emergency[1])
        if service and not commands.service_brake:
            self._journal.note(HappeningKind.SERVICE_BRAKE, service[0], service[1])
        if shown.problem != self._problem:
            self._problem = shown.problem
            if shown.problem:
                self._journal.note(HappeningKind.FAULT, shown.problem, "3.13.4")
        commands.emergency_brake = emergency is not None
        commands.service_brake = service is not None
        commands.traction_cut_off = shown.traction_cut_off
        commands.isolated = status.mode is Mode.IS

    def _demanded(self, emergency: bool) -> Why:
        demand = self._brakes.first(emergency)
        return None if demand is None else (demand.cause, demand.clause)
