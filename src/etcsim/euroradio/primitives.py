"""What passes between the safety layer, its user above and the transport below."""

from enum import Enum, IntEnum, auto
from typing import Final, NamedTuple, Self

from etcsim.euroradio.reasons import Reason

UNKNOWN_ID: Final = 0xFFFFFF
"""As the called identity: whichever RBC answers (SUBSET-037 table 26)."""


class Equipment(IntEnum):
    """The ETCS ID type (SUBSET-037 table 39)."""

    RBC = 1
    ENGINE = 2


class Identity(NamedTuple):
    """An ETCS ID of 24 bits, and its type."""

    equipment: Equipment
    number: int

    @classmethod
    def of_engine(cls, nid_engine: int) -> Self:
        """That of an on-board unit."""
        return cls(Equipment.ENGINE, nid_engine)

    @classmethod
    def of_rbc(cls, nid_c: int, nid_rbc: int) -> Self:
        """That of an RBC."""
        return cls(Equipment.RBC, nid_c << 14 | nid_rbc)


class Primitive(Enum):
    """Those that begin with T_ ask something of the transport. The others are for the user."""

    T_CONNECT_REQUEST = auto()
    """Open the transport connection, and send the data."""
    T_CONNECT_RESPONSE = auto()
    T_DATA = auto()
    T_DISCONNECT = auto()
    """Send the data, if there are any, and close the transport connection."""

    CONNECT_INDICATION = auto()
    """A caller has proved who it is. The user is to accept or release."""
    CONNECT_CONFIRM = auto()
    DATA = auto()
    DISCONNECT = auto()
    REPORT = auto()
    """A frame was discarded, and the connection stands."""
    REFUSAL = auto()
    """A call failed before the user had heard of it. This is for the log alone."""


class Output(NamedTuple):
    """One primitive with its parameters."""

    primitive: Primitive
    data: bytes = b""
    reason: Reason | None = None
