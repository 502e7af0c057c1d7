"""The classes of train and line that both sides speak of (SUBSET-026 3.18.3.2)."""

from dataclasses import dataclass
from enum import IntEnum, IntFlag
from typing import Final

CANT_DEFICIENCIES_MM: Final = (80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300)
"""SUBSET-026 7.5.1.82.2"""


class TrainCategory(IntFlag):
    """The "other international" train categories (SUBSET-026 7.5.1.84)."""

    NONE = 0
    FREIGHT_P = 1
    FREIGHT_G = 2
    PASSENGER = 4


CATEGORY_OF_BRAKE_POSITION: Final = {
    "passenger_p": TrainCategory.PASSENGER,
    "freight_p": TrainCategory.FREIGHT_P,
    "freight_g": TrainCategory.FREIGHT_G,
}


class AxleLoad(IntEnum):
    """Axle load categories, from light to heavy (SUBSET-026 7.5.1.62)."""

    A = 0
    HS17 = 1
    B1 = 2
    B2 = 3
    C2 = 4
    C3 = 5
    C4 = 6
    D2 = 7
    D3 = 8
    D4 = 9
    D4XL = 10
    E4 = 11
    E5 = 12


class LoadingGauge(IntEnum):
    """The profile that a train fits (SUBSET-026 7.5.1.68)."""

    NONE = 0
    G1 = 1
    GA = 2
    GB = 3
    GC = 4


class LineGauges(IntFlag):
    """The profiles that a line admits (SUBSET-026 7.5.1.67.1)."""

    G1 = 1
    GA = 2
    GB = 4
    GC = 8


class Voltage(IntEnum):
    """SUBSET-026 7.5.1.78"""

    NONE = 0
    AC_25_KV = 1
    AC_15_KV = 2
    DC_3_KV = 3
    DC_1500_V = 4
    DC_750_V = 5


@dataclass(frozen=True, slots=True)
class TractionSystem:
    """A voltage and, unless there is none, the identifier of its national variant."""

    voltage: Voltage
    variant: int = 0
