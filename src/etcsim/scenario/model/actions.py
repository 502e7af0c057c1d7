"""What the dispatcher, or a driver, does during a run."""

from typing import Annotated, Any, ClassVar, Final, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from etcsim.scenario.model.conditions import (
    BETWEEN_RBCS_FROM,
    MessageNumber,
    Packet,
    Scripted,
    Variables,
)
from etcsim.scenario.model.driving import (
    ButtonName,
    DriverId,
    RbcNumber,
    StaffResponsibleEntry,
    TrainDataEntry,
)
from etcsim.scenario.model.values import Extent, Kmh, LevelName, Metres, Name, Seconds
from etcsim.units import milliseconds

_AND_DRIVERS: Final = ("interlocking", "onboard")
"""Drivers learn of a restriction from boards and written orders, apart from ETCS."""


class TimedAction(Scripted):
    """Something done at `at_s`, or `when` a condition is met."""

    services: ClassVar[tuple[str, ...]] = ("interlocking",)
    """The services that carry it out."""

    at_s: Seconds | None = None

    @property
    def at_ms(self) -> int:
        return milliseconds(self.at_s or 0)

    @property
    def settled_ms(self) -> int:
        """When it has had its last effect."""
        return self.at_ms

    @property
    def entity(self) -> str | None:
        """The one train or RBC of those services that is told. None: the whole service."""
        return None

    def timed(self, now_ms: int) -> Self:
        """The same with a time in place of its trigger, which has its effect at `now_ms`."""
        at_s = self.begins_s(now_ms)
        return self.model_copy(update={"when": None, "after_s": 0.0, "at_s": at_s})

    @model_validator(mode="after")
    def _has_one_beginning(self) -> Self:
        if (self.at_s is None) == (self.when is None):
            raise ValueError("give either at_s or when")
        return self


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


class ConditionalStop(HeldAction):
    """Stops a train short of a place by radio, unless it has passed it. Revoked after `hold_s`."""

    kind: Literal["conditional_stop"]
    train: Name
    track: Name | None = None
    """Of `at_m`, if there are several."""
    at_m: Metres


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


class Message(Variables):
    """Any further key is one of its variables, as it is transmitted."""

    NID_MESSAGE: MessageNumber
    packets: tuple[Packet, ...] = ()


def _form(message: object) -> str:
    return "hex" if isinstance(message, str) else "variables"


class Send(TimedAction):
    """Puts a message on a train's radio connection, as if the RBC or the train had sent it."""

    services = ("onboard",)

    kind: Literal["send"]
    train: Name
    message: Annotated[
        Annotated[Message, Tag("variables")] | Annotated[str, Tag("hex")], Discriminator(_form)
    ]
    """Its variables, or its bits as hex. NID_MESSAGE says which way it goes."""
    rbc: Name | None = None
    """The other end, while the train is connected with two. Left out: the one it called first."""
    from_rbc: Name | None = None
    """The message goes from this RBC to `rbc`, and is about the train."""

    @property
    def entity(self) -> str | None:
        return self.rbc if self.from_rbc else self.train

    @property
    def told(self) -> tuple[str, ...]:
        return ("rbc",) if self.from_rbc else self.services

    @model_validator(mode="after")
    def _has_both_ends(self) -> Self:
        if self.from_rbc and self.rbc in (None, self.from_rbc):
            raise ValueError("from_rbc needs rbc, another RBC, to which the message goes")
        message = self.message
        if isinstance(message, Message) and (message.NID_MESSAGE >= BETWEEN_RBCS_FROM) != bool(
            self.from_rbc
        ):
            raise ValueError("a message between two RBCs, from 201 up, and no other, has from_rbc")
        return self


class EndRun(TimedAction):
    """Ends the run, with a verdict on what has happened so far."""

    kind: Literal["end_run"]


class CabAction(TimedAction):
    """Something that a train's driver does."""

    services = ("onboard",)
    needs_manual_driver: ClassVar[bool] = False

    train: Name

    @property
    def entity(self) -> str:
        return self.train

    @property
    def given(self) -> dict[str, Any]:
        """The keys that say what is done."""
        return self.model_dump(exclude={"kind", *CabAction.model_fields}, exclude_none=True)


class Press(CabAction):
    """The driver presses a button of the DMI."""

    kind: Literal["press"]
    button: ButtonName


class Enter(CabAction):
    """The driver enters data at the DMI. Several keys are entered in the order given here."""

    kind: Literal["enter"]
    driver_id: DriverId | None = None
    level: LevelName | None = None
    rbc_id: RbcNumber | Literal["own"] | None = None
    """As on the DMI, NID_C * 16384 + NID_RBC; or `own`, the RBC where the mission begins."""
    train_data: TrainDataEntry | None = None
    running_number: int | None = Field(default=None, ge=0, lt=10**8)
    staff_responsible: StaffResponsibleEntry | None = None

    @model_validator(mode="after")
    def _enters_something(self) -> Self:
        if not self.given:
            raise ValueError(
                "give driver_id, level, rbc_id, train_data, running_number or staff_responsible"
            )
        return self


class Drive(CabAction):
    """A manual driver moves the controls. Each stays where it is put."""

    needs_manual_driver = True

    kind: Literal["drive"]
    handle: float | None = Field(default=None, ge=-1, le=1)
    """From -1, the full service brake, through 0 to 1, full power."""
    emergency_brake: bool | None = None
    direction: Literal["forward", "neutral", "backward"] | None = None
    """`backward` gives power only in Reversing."""

    @model_validator(mode="after")
    def _moves_something(self) -> Self:
        if not self.given:
            raise ValueError("give handle, emergency_brake or direction")
        return self


class AskSignaller(CabAction):
    """A manual driver asks for permission to go on without an authority."""

    needs_manual_driver = True

    kind: Literal["ask_signaller"]


Action = Annotated[
    ImposeTsr
    | RevokeTsr
    | CancelRoute
    | StopTrain
    | ConditionalStop
    | SetRoute
    | AutomaticRouteSetting
    | Send
    | EndRun
    | Press
    | Enter
    | Drive
    | AskSignaller,
    Field(discriminator="kind"),
]
