"""The primitives of a safe radio connection (SUBSET-037), in both directions."""

from dataclasses import dataclass
from enum import Enum

from etcsim.language.states import RbcId


class Primitive(Enum):
    """From the unit these are requests; towards it, confirmations and indications.

    Every CONNECT that the unit asks for must be answered: by CONNECT once the connection stands,
    or by DISCONNECT if it could not be set up. An unasked CONNECT is a call from the RBC, and an
    unasked DISCONNECT the loss of the connection. The unit's own DISCONNECT needs no answer.
    """

    CONNECT = "connect"
    DATA = "data"
    DISCONNECT = "disconnect"


@dataclass(frozen=True)
class RadioEvent:
    """A primitive on the connection with one RBC."""

    primitive: Primitive
    rbc: RbcId
    data: bytes = b""
    """With DATA: a SUBSET-026 chapter 8 message."""
