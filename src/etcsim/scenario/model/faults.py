"""What goes wrong during a run: each kind of fault."""

from typing import Annotated, Final, Literal, Self

from pydantic import Field, model_validator

from etcsim.errors import InputError
from etcsim.scenario.model.driving import TrainDataEntry
from etcsim.scenario.model.message_fault import MessageFault
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.model.timed_fault import TimedFault
from etcsim.scenario.model.values import Kmh, Name, Seconds

_LEAST_FRONT_M: Final = 5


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
