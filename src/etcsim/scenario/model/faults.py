"""What goes wrong during a run."""

from typing import Annotated, ClassVar, Final, Literal, Self

from pydantic import Field, model_validator

from etcsim.errors import InputError
from etcsim.scenario.model.conditions import BETWEEN_RBCS_FROM, MessageNumber, Scripted
from etcsim.scenario.model.driving import TrainDataEntry
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.model.values import Kmh, Name, Seconds
from etcsim.units import milliseconds

_LEAST_FRONT_M: Final = 5


class TimedFault(Scripted):
    """A fault that lasts from `from_s` to `to_s`, or without `to_s` until the run ends."""

    services: ClassVar[tuple[str, ...]] = ("onboard",)
    """The service that simulates what it strikes. A balise fails where a train reads it."""

    from_s: Seconds = 0
    to_s: Seconds | None = None
    for_s: Annotated[Seconds, Field(gt=0)] | None = None
    """How long it lasts, in place of `to_s`."""

    @property
    def from_ms(self) -> int:
        return milliseconds(self.from_s)

    @property
    def to_ms(self) -> int | None:
        if self.for_s is not None:
            return self.from_ms + milliseconds(self.for_s)
        return None if self.to_s is None else milliseconds(self.to_s)

    @property
    def settled_ms(self) -> int:
        """When it last changes anything."""
        return self.to_ms or self.from_ms

    @property
    def entity(self) -> str | None:
        """The one train or RBC of that service which is told. None: the whole service."""
        return None

    @property
    def equipment(self) -> str:
        """What it strikes, in words, unless that is a train."""
        return ""

    def timed(self, now_ms: int) -> Self:
        """The same with a time in place of its trigger, which has its effect at `now_ms`."""
        from_s = self.begins_s(now_ms)
        return self.model_copy(update={"when": None, "after_s": 0.0, "from_s": from_s})

    @model_validator(mode="after")
    def _ends_after_it_begins(self) -> Self:
        if self.when is not None and (self.from_s or self.to_s is not None):
            raise ValueError("when stands in place of from_s, and for_s in place of to_s")
        if self.to_s is not None and self.for_s is not None:
            raise ValueError("give either to_s or for_s")
        if self.to_s is not None and self.to_s <= self.from_s:
            raise ValueError(f"to_s ({self.to_s:.10g}) must be after from_s ({self.from_s:.10g})")
        return self


class RadioOutage(TimedFault):
    """No frame reaches the train or leaves it. Without `train`, it strikes them all."""

    kind: Literal["radio_outage"]
    train: Name | None = None

    @property
    def entity(self) -> str | None:
        return self.train


class TrainFault(TimedFault):
    """A fault of one train."""

    train: Name

    @property
    def entity(self) -> str:
        return self.train

    def check(self, stock: RollingStock) -> None:
        """Raises InputError if it cannot befall a train of that rolling stock."""


class TrainStall(TrainFault):
    """The train brakes to a stand and waits."""

    kind: Literal["train_stall"]


class IntegrityLoss(TrainFault):
    """The train can no longer confirm that it is whole."""

    kind: Literal["integrity_loss"]


class TrainParts(TrainFault):
    """The train comes apart. Its last `rear_m` brake, and stay on the line until the fault ends."""

    kind: Literal["train_parts"]
    rear_m: float = Field(ge=1)

    def check(self, stock: RollingStock) -> None:
        if self.rear_m > stock.length_m - _LEAST_FRONT_M:
            raise InputError(
                f"rear_m is {self.rear_m:.10g}, but the train is {stock.length_m:.10g} m long; "
                f"leave it a front of at least {_LEAST_FRONT_M} m"
            )


class OnboardFailure(TrainFault):
    """The leading unit has a fault that affects safety. It is restarted when that ends."""

    kind: Literal["onboard_failure"]
    isolate_after_s: Seconds | None = None
    """After so long at a stand, the driver isolates the unit and goes on without ETCS."""


class RecklessDriver(TrainFault):
    """The driver applies full traction and never brakes."""

    kind: Literal["reckless_driver"]


class DriverIgnores(TrainFault):
    """The driver does not give an acknowledgement that the display asks for."""

    kind: Literal["driver_ignores"]
    what: (
        Literal[
            "level",
            "trip",
            "on_sight",
            "staff_responsible",
            "limited_supervision",
            "shunting",
            "unfitted",
            "national_system",
            "reversing",
            "brake_release",
            "text",
            "track_ahead_free",
        ]
        | None
    ) = None
    """Left out: any."""


class WeakBrakes(TrainFault):
    """The brakes give only `factor` of their force. The kernel is not told."""

    kind: Literal["weak_brakes"]
    factor: float = Field(ge=0, le=1)


class OdometerSlip(TrainFault):
    """The odometer reads `percent` too far (slip) or, if negative, too short (slide)."""

    kind: Literal["odometer_slip"]
    percent: float = Field(ge=-50, le=50)


class WrongTrainData(TrainFault):
    """The driver enters these values, at each Start of Mission that begins while it lasts."""

    kind: Literal["wrong_train_data"]
    length_m: float | None = Field(default=None, ge=5, le=4095)
    max_speed_kmh: Kmh | None = None
    brake_percent: float | None = Field(default=None, ge=30, le=250)

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if {self.length_m, self.max_speed_kmh, self.brake_percent} == {None}:
            raise ValueError("give length_m, max_speed_kmh or brake_percent")
        return self

    @property
    def entry(self) -> TrainDataEntry:
        return TrainDataEntry(**self.model_dump(include=set(TrainDataEntry.model_fields)))

    def check(self, stock: RollingStock) -> None:
        self.entry.check(stock)


class EuroradioFault(TrainFault):
    """A fault that needs `radio.euroradio`."""


class WrongKey(EuroradioFault):
    """In each call that it makes while this lasts, the train's key is not the RBC's."""

    kind: Literal["wrong_key"]


class FrameFault(EuroradioFault):
    """A fault of each frame that carries a message to the train, or from it."""

    towards: Literal["train", "rbc"] = "train"

    def strikes(self, to_rbc: bool) -> bool:
        """Whether frames in that direction suffer it."""
        return to_rbc == (self.towards == "rbc")


class CorruptFrame(FrameFault):
    """One bit is wrong: in the message or its MAC, or in the header that the checksum covers."""

    kind: Literal["corrupt_frame"]
    part: Literal["message", "header"] = "message"


class ReplayedFrame(FrameFault):
    """The frame comes twice."""

    kind: Literal["replayed_frame"]


class LeuFailure(TimedFault):
    """The signal's switchable balises send their default telegram."""

    services = ("leu",)

    kind: Literal["leu_failure"]
    signal: Name

    @property
    def equipment(self) -> str:
        return f"signal {self.signal}"


class GroupFault(TimedFault):
    """A fault of a balise group, named as in the plan."""

    group: Name

    @property
    def equipment(self) -> str:
        return f"balise group {self.group}"


class BaliseFault(GroupFault):
    """A fault of one balise, or of each in its group."""

    balise: int | None = Field(default=None, ge=0, le=7)
    """N_PIG of the one balise that is struck. Left out: the whole group."""


class MissingBalise(BaliseFault):
    """The balise does not answer."""

    kind: Literal["missing_balise"]


class CorruptBalise(BaliseFault):
    """The balise is detected, but its telegram cannot be decoded."""

    kind: Literal["corrupt_balise"]


class DisplacedBalise(GroupFault):
    """The group lies `by_m` further up its track than linking says."""

    kind: Literal["displaced_balise"]
    by_m: float = Field(ge=-5000, le=5000)


class PointsFailure(TimedFault):
    """The points, or the slips of a crossing, cannot be moved."""

    services = ("interlocking",)

    kind: Literal["points_failure"]
    points: Name

    @property
    def equipment(self) -> str:
        return f"points {self.points}"


class DetectionFailure(TimedFault):
    """The detection section, named as in the plan, shows occupied."""

    services = ("interlocking",)

    kind: Literal["detection_failure"]
    section: Name

    @property
    def equipment(self) -> str:
        return f"section {self.section}"


class LevelCrossingFailure(TimedFault):
    """The level crossing is not protected. Drivers get a written order, apart from ETCS."""

    services = ("interlocking", "onboard")

    kind: Literal["level_crossing_failure"]
    crossing: Name

    @property
    def equipment(self) -> str:
        return f"level crossing {self.crossing}"


class RbcRestart(TimedFault):
    """The RBC goes down at `from_s`, and is back at `to_s` with no memory of its sessions."""

    services = ("rbc",)

    kind: Literal["rbc_restart"]
    rbc: Name

    @property
    def entity(self) -> str:
        return self.rbc

    @property
    def equipment(self) -> str:
        return f"RBC {self.rbc}"


class MessageFault(TimedFault):
    """Strikes single radio messages: to a train, from it, or between RBCs."""

    kind: Literal["message"]
    train: Name | None = None
    """Whose message it is. Between RBCs it may be left out, for any."""
    rbc: Name | None = None
    """Only the messages of this RBC with the train, or from this RBC to another."""
    nid_message: MessageNumber
    nth: int | None = Field(default=None, ge=1)
    """Which of them is the first to be struck, counted from when the fault begins."""
    count: Annotated[int, Field(ge=1)] | Literal["all"] | None = None
    """How many are struck. Left out: one, or all if the fault has an end and no `nth`."""
    do: Literal["drop", "delay", "duplicate", "corrupt", "set"]
    delay_s: Annotated[Seconds, Field(gt=0)] | None = None
    set: dict[str, int] | None = Field(default=None, min_length=1)
    """Variables, and the values that they get wherever they occur, as transmitted."""

    @property
    def is_between_rbcs(self) -> bool:
        return self.nid_message >= BETWEEN_RBCS_FROM

    @property
    def told(self) -> tuple[str, ...]:
        return ("rbc",) if self.is_between_rbcs else self.services

    @property
    def entity(self) -> str | None:
        return self.rbc if self.is_between_rbcs else self.train

    def strikes(self, number: int) -> bool:
        """Whether it strikes the message that is the `number`th, from 1, which it meets."""
        first = self.nth or 1
        count = self.count or ("all" if self.nth is None and self.to_ms is not None else 1)
        return number >= first and (count == "all" or number < first + count)

    @model_validator(mode="after")
    def _has_what_it_needs(self) -> Self:
        if self.train is None and not self.is_between_rbcs:
            raise ValueError(f"give the train whose message {self.nid_message} is meant")
        if (self.do == "delay") != (self.delay_s is not None):
            raise ValueError("do: delay, and no other, needs delay_s")
        if (self.do == "set") != (self.set is not None):
            raise ValueError("do: set, and no other, needs the values, as in set: {V_LOA: 8}")
        return self


Fault = Annotated[
    RadioOutage
    | TrainStall
    | IntegrityLoss
    | TrainParts
    | OnboardFailure
    | RecklessDriver
    | DriverIgnores
    | WeakBrakes
    | OdometerSlip
    | WrongTrainData
    | WrongKey
    | CorruptFrame
    | ReplayedFrame
    | LeuFailure
    | MissingBalise
    | CorruptBalise
    | DisplacedBalise
    | PointsFailure
    | DetectionFailure
    | LevelCrossingFailure
    | RbcRestart
    | MessageFault,
    Field(discriminator="kind"),
]
