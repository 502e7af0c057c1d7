"""An ETCS on-board unit, as seen from outside."""

from typing import Protocol

from etcsim.ports.data import TrainData
from etcsim.ports.diagnostics import Happening
from etcsim.ports.dmi import Display, DriverAction
from etcsim.ports.odometry import BalisePassage, Odometry
from etcsim.ports.radio import RadioEvent
from etcsim.ports.train_interface import TrainCommands, TrainInputs


class OnboardUnit(Protocol):
    """Inputs are queued, and take effect in the next cycle: balises first, the rest in order.

    The outputs are the same objects for the unit's whole life. The caller empties the three lists.
    A new unit has no power.
    """

    @property
    def display(self) -> Display: ...

    @property
    def commands(self) -> TrainCommands: ...

    @property
    def radio_requests(self) -> list[RadioEvent]: ...

    @property
    def juridical_records(self) -> list[bytes]:
        """SUBSET-027 messages."""

    @property
    def happenings(self) -> list[Happening]: ...

    def set_inputs(self, inputs: TrainInputs) -> None: ...

    def set_brake_pressure(self, pipe_kpa: float) -> None:
        """Only for trains with service brake feedback (SUBSET-034 2.3.2)."""

    def change_train_data(self, train: TrainData) -> None:
        """The vehicle, not the driver, reports new train data (SUBSET-026 5.17)."""

    def pass_balise(self, passage: BalisePassage) -> None: ...

    def receive(self, event: RadioEvent) -> None: ...

    def act(self, action: DriverAction) -> None:
        """An action that is not available is ignored, with a happening that says why."""

    def cycle(self, now_ms: int, odometry: Odometry) -> None: ...
