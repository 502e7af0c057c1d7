"""What the dispatcher does during a run."""

from typing import Annotated, Literal

from pydantic import Field

from etcsim.scenario.model.values import Element, Extent, Kmh, Name, Seconds
from etcsim.units import milliseconds


class TimedAction(Element):
    """Something done at `at_s`."""

    at_s: Seconds

    @property
    def at_ms(self) -> int:
        return milliseconds(self.at_s)


class ImposeTsr(TimedAction, Extent):
    """Imposes a temporary speed restriction, for both directions."""

    kind: Literal["impose_tsr"]
    id: Name
    kmh: Kmh


class RevokeTsr(TimedAction):
    """Revokes the temporary speed restriction `id`."""

    kind: Literal["revoke_tsr"]
    id: Name


class CancelRoute(TimedAction):
    """Takes back the route from a signal, and sets none from it for `hold_s`."""

    kind: Literal["cancel_route"]
    signal: Name
    hold_s: Seconds = 60


class StopTrain(TimedAction):
    """Stops a train with an emergency stop, which is revoked after `hold_s`."""

    kind: Literal["stop_train"]
    train: Name
    hold_s: Seconds = 60


Action = Annotated[ImposeTsr | RevokeTsr | CancelRoute | StopTrain, Field(discriminator="kind")]
