"""What the dispatcher does during a run."""

from typing import Annotated, ClassVar, Final, Literal, Self

from pydantic import Field, model_validator

from etcsim.scenario.model.values import Element, Extent, Kmh, Name, Seconds
from etcsim.units import milliseconds

_AND_DRIVERS: Final = ("interlocking", "onboard")
"""Drivers learn of a restriction from boards and written orders, apart from ETCS."""


class TimedAction(Element):
    """Something done at `at_s`."""

    services: ClassVar[tuple[str, ...]] = ("interlocking",)
    """The services that carry it out."""

    at_s: Seconds

    @property
    def at_ms(self) -> int:
        return milliseconds(self.at_s)

    @property
    def settled_ms(self) -> int:
        """When it has had its last effect."""
        return self.at_ms

    @property
    def entity(self) -> str | None:
        """The one train or RBC of those services that is told. None: the whole service."""
        return None


class HeldAction(TimedAction):
    """Something that is undone after `hold_s`."""

    hold_s: Seconds = 60

    @property
    def settled_ms(self) -> int:
        return self.at_ms + milliseconds(self.hold_s)


class ImposeTsr(TimedAction, Extent):
    """Imposes a temporary speed restriction, for both directions."""

    services = _AND_DRIVERS

    kind: Literal["impose_tsr"]
    id: Name
    kmh: Kmh


class RevokeTsr(TimedAction):
    """Revokes the temporary speed restriction `id`."""

    services = _AND_DRIVERS

    kind: Literal["revoke_tsr"]
    id: Name


class CancelRoute(HeldAction):
    """Takes back the route from a signal, and sets none from it for `hold_s`."""

    kind: Literal["cancel_route"]
    signal: Name


class StopTrain(HeldAction):
    """Stops a train with an emergency stop, which is revoked after `hold_s`."""

    kind: Literal["stop_train"]
    train: Name


class SetRoute(TimedAction):
    """Sets a route: the one named `route`, or the one from `signal` to `to_signal`."""

    kind: Literal["set_route"]
    route: Name | None = None
    signal: Name | None = None
    to_signal: Name | None = None
    train: Name | None = None
    """The train that it is for. Left out: the next that comes."""

    @model_validator(mode="after")
    def _names_one_route(self) -> Self:
        by_name = self.route is not None
        if (self.signal is None, self.to_signal is None) != (by_name, by_name):
            raise ValueError("give either route, or both signal and to_signal")
        return self


class AutomaticRouteSetting(TimedAction):
    """Switches automatic route setting on or off, at `signal` or else on the whole line."""

    kind: Literal["automatic_route_setting"]
    enabled: bool
    signal: Name | None = None


Action = Annotated[
    ImposeTsr | RevokeTsr | CancelRoute | StopTrain | SetRoute | AutomaticRouteSetting,
    Field(discriminator="kind"),
]
