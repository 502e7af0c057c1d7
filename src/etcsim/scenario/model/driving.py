"""What a driver can press and enter at the DMI (SUBSET-026 4.7.2)."""

from typing import Annotated, Literal

from pydantic import Field

from etcsim.errors import InputError
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.stock import LambdaBrakes, RollingStock
from etcsim.scenario.model.values import AxleLoad, CantDeficiency, Element, Kmh, TrainCategory

ButtonName = Literal[
    "start",
    "acknowledge",
    "override",
    "shunting",
    "exit_shunting",
    "track_ahead_free",
    "confirm_integrity",
    "slippery_rail",
    "non_slippery_rail",
    "show_speeds",
    "hide_speeds",
    "isolate",
]
DriverId = Annotated[str, Field(pattern=r"^[0-9A-Za-z]{1,16}$")]
RbcNumber = Annotated[int, Field(ge=0, lt=2**24)]
"""NID_C and NID_RBC as one number, with NID_RBC in the low 14 bits (ERA_ERTMS_015560 11.3.5.3)."""
RBCS_PER_COUNTRY = 2**14


class StaffResponsibleEntry(Element):
    """The driver's limits for Staff Responsible (SUBSET-026 4.4.11.1.5)."""

    kmh: Kmh
    distance_m: float | None = Field(default=None, ge=0, le=100_000)


class TrainDataEntry(Element):
    """Train data as a driver enters it. What is left out is true to the rolling stock."""

    length_m: float | None = Field(default=None, ge=5, le=4095)
    max_speed_kmh: Kmh | None = None
    brake_percent: float | None = Field(default=None, ge=30, le=250)
    position: TrainCategory | None = None
    cant_deficiency_mm: CantDeficiency | None = None
    axle_load: AxleLoad | None = None

    @classmethod
    def of(cls, stock: RollingStock) -> "TrainDataEntry":
        """All that a driver could enter for this rolling stock."""
        return cls(
            length_m=stock.length_m,
            max_speed_kmh=stock.max_speed_kmh,
            brake_percent=stock.brakes.percent if isinstance(stock.brakes, LambdaBrakes) else None,
            position=stock.brakes.position,
            cant_deficiency_mm=stock.cant_deficiency_mm,
            axle_load=stock.axle_load,
        )

    def entered(self, stock: RollingStock) -> RollingStock:
        """The rolling stock as the driver describes it to ETCS."""
        changes = self.model_dump(exclude={"brake_percent", "position"}, exclude_none=True)
        brakes = {"percent": self.brake_percent, "position": self.position}
        given = {key: value for key, value in brakes.items() if value is not None}
        return stock.model_copy(update=changes | {"brakes": stock.brakes.model_copy(update=given)})

    def check(self, stock: RollingStock) -> None:
        """Raises InputError if ETCS could not supervise such a train."""
        if self.brake_percent is not None and not isinstance(stock.brakes, LambdaBrakes):
            raise InputError("only a train with lambda brakes has a brake_percent")
        braking_data(self.entered(stock))
