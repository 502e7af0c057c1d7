"""The words that many packets share. Each enumeration is numbered as its variable is."""

from enum import IntEnum
from typing import Final, NamedTuple


class Level(IntEnum):
    """The application levels (SUBSET-026 7.5.1.65). The number is a code, not the level."""

    ZERO = 0
    NTC = 1
    ONE = 2
    TWO = 3
    THREE = 4

    @property
    def label(self) -> str:
        """The level as people write it: 0, NTC, 1, 2 or 3."""
        return _LEVEL_LABELS[self]

    @classmethod
    def from_label(cls, label: str | int) -> "Level":
        """The level called 0, ntc, 1, 2 or 3."""
        return cls(_LEVEL_LABELS.index(str(label).upper()))


_LEVEL_LABELS: Final = ("0", "NTC", "1", "2", "3")


class Mode(IntEnum):
    """The on-board modes (SUBSET-026 7.5.1.72). No Power has no code: it is never sent."""

    FS = 0
    OS = 1
    SR = 2
    SH = 3
    UN = 4
    SL = 5
    SB = 6
    TR = 7
    PT = 8
    SF = 9
    IS = 10
    NL = 11
    LS = 12
    SN = 13
    RV = 14
    PS = 15
    NP = 16


class Direction(IntEnum):
    """A direction in relation to the orientation of a balise group (SUBSET-026 7.5.1.104)."""

    REVERSE = 0
    NOMINAL = 1
    UNKNOWN = 2


class Validity(IntEnum):
    """For which trains information holds, by their direction at the group (7.5.1.103)."""

    REVERSE = 0
    NOMINAL = 1
    BOTH = 2

    def holds_for(self, direction: Direction) -> bool:
        """With an unknown direction, only information for both directions holds (3.6.3.1.4)."""
        return self is Validity.BOTH or int(self) == int(direction)


class Reaction(IntEnum):
    """What follows a linking error or a silent radio (SUBSET-026 7.5.1.117, 7.5.1.74)."""

    TRIP = 0
    SERVICE_BRAKE = 1
    NONE = 2


class GroupId(NamedTuple):
    """The identity of a balise group."""

    country: int
    number: int

    def __str__(self) -> str:
        return f"{self.country}-{self.number}"


UNKNOWN_GROUP: Final = 16383
"""The group number with which linking announces repositioning (SUBSET-026 7.5.1.85)."""


class RbcId(NamedTuple):
    """The identity of a radio block centre, or of a radio infill unit."""

    country: int
    number: int

    def __str__(self) -> str:
        return f"{self.country}-{self.number}"


LAST_KNOWN_RBC: Final = 16383
"""The RBC number that means "contact the last known RBC" (SUBSET-026 7.5.1.96)."""


class Version(NamedTuple):
    """A system version X.Y (SUBSET-026 7.5.1.79)."""

    major: int
    minor: int

    def __str__(self) -> str:
        return f"{self.major}.{self.minor}"


VERSION_2_0: Final = Version(2, 0)
VERSION_2_1: Final = Version(2, 1)
