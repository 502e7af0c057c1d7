"""What a unit is told about itself and its train."""

from dataclasses import dataclass

from etcsim.braking.train import BrakingData
from etcsim.language.national import NationalValues
from etcsim.language.packets import AxleLoad, LoadingGauge, TractionSystem, TrainCategory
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
    is recorded when its type, status, target or ceiling speed changes.
    """
