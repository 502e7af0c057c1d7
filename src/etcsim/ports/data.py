"""What a unit is told about itself and its train."""

from dataclasses import dataclass

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.braking.train import BrakingData
from etcsim.errors import InputError
from etcsim.language import packets
from etcsim.language.national import NationalValues
from etcsim.language.packets import (
    CANT_DEFICIENCIES_MM,
    AxleLoad,
    LoadingGauge,
    TractionSystem,
    TrainCategory,
)
from etcsim.language.states import Level


@dataclass(frozen=True)
class TrainData:
    """SUBSET-026 3.18.3.2"""

    braking: BrakingData
    """Length, maximum speed and brakes."""
    cant_deficiency_mm: int = 130
    categories: TrainCategory = TrainCategory.PASSENGER
    loading_gauge: LoadingGauge = LoadingGauge.G1
    axle_load: AxleLoad = AxleLoad.A
    traction_systems: tuple[TractionSystem, ...] = ()
    airtight: bool = False
    axles: int | None = None

    def __post_init__(self) -> None:
        if self.cant_deficiency_mm not in CANT_DEFICIENCIES_MM:
            choices = ", ".join(map(str, CANT_DEFICIENCIES_MM))
            raise InputError(
                f"no train category has a cant deficiency of {self.cant_deficiency_mm} mm; "
                f"choose from {choices}"
            )
        if self.axles is not None and not 0 <= self.axles <= 1022:
            raise InputError(f"a train has up to 1022 axles (N_AXLE), not {self.axles}")
        if len(self.traction_systems) > 31:
            raise InputError("train data holds up to 31 traction systems")

    def packet(
        self, national_systems: tuple[int, ...], running_number: str = ""
    ) -> packets.TrainData:
        """The part that an RBC is told (SUBSET-026 3.18.3.4)."""
        return packets.TrainData(
            self.braking.length_m,
            self.braking.max_speed_ms,
            self.cant_deficiency_mm,
            self.categories,
            self.loading_gauge,
            self.axle_load,
            self.airtight,
            self.axles,
            self.traction_systems,
            national_systems,
            running_number,
        )


@dataclass(frozen=True)
class Configuration:
    """What is fixed when a unit is installed, and what it remembers from its last journey."""

    engine: int = 1
    """NID_ENGINE"""
    antenna_to_cab_a_m: float = 3.0
    antenna_to_cab_b_m: float = 3.0
    """From the one antenna to each end of the engine. These overrule the train data's figure."""
    levels: tuple[Level, ...] = tuple(Level)
    """The levels that are available for use (SUBSET-026 5.10.2.4.1)."""
    national_systems: tuple[int, ...] | None = None
    """The NID_NTC of those on board. None: whichever the trackside asks for."""
    cold_movement_detector: bool = False
    national_values: NationalValues | None = None
    """Those in force when it was last switched off. None: the defaults of A.3.2."""
    juridical: bool = True
    """Whether a juridical recorder is connected."""
    juridical_countdown: bool = True
    """Whether each new speed or distance displayed is recorded, as SUBSET-027 4.3.1.1 asks.

    That is a record in most cycles of a braking curve. Without it, speed and distance monitoring
    is recorded when its type, status, target or ceiling speed changes, and every 5 s.
    """
    baseline: Baseline = SRS_3_4_0

    def __post_init__(self) -> None:
        if not 0 <= self.engine < 2**24:
            raise InputError(f"NID_ENGINE runs from 0 to 16777215, so {self.engine} is none")
