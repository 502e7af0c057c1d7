"""What a balise or a loop sends (SUBSET-026 8.4.2, 8.4.3)."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Final

from etcsim.language.packets import TrackPacket
from etcsim.language.states import VERSION_2_0, GroupId, Version

LONG_TELEGRAM_BITS: Final = 830
SHORT_TELEGRAM_BITS: Final = 210

PACKET_ROOM_BITS: Final = LONG_TELEGRAM_BITS - 50 - 8
"""What a long telegram has left for packets, beside its header and packet 255."""

FITS_NO_MESSAGE: Final = 254
FITS_EVERY_MESSAGE: Final = 255
"""The special values of the message counter (SUBSET-026 7.5.1.71)."""


class Duplicate(IntEnum):
    """Whether a balise repeats its neighbour in the nominal direction (SUBSET-026 7.5.1.63)."""

    NONE = 0
    OF_NEXT = 1
    OF_PREVIOUS = 2


@dataclass(frozen=True, slots=True)
class Telegram:
    """One balise's telegram. `position` counts from 0; `group_size` is 1 to 8 balises."""

    group: GroupId
    packets: tuple[TrackPacket, ...] = ()
    position: int = 0
    group_size: int = 1
    linked: bool = True
    duplicate: Duplicate = Duplicate.NONE
    counter: int = FITS_EVERY_MESSAGE
    version: Version = VERSION_2_0
