"""The laboratory's track: its balises, and the plainest description of a line."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final

from etcsim.language.codec import packet_bits
from etcsim.language.packets import (
    Gradient,
    GradientProfile,
    LevelOneAuthority,
    LineSpeed,
    RadioAuthority,
    Section,
    SpeedProfile,
    TrackPacket,
)
from etcsim.language.states import GroupId, RbcId
from etcsim.language.telegram import PACKET_ROOM_BITS
from etcsim.units import KMH

COUNTRY: Final = 1
RBC: Final = RbcId(COUNTRY, 1)
ORIGIN: Final = GroupId(COUNTRY, 1)
"""The group at 0 m, which a train has just passed when it is ready in its starting mode."""
BALISE_GAP_M: Final = 3.0
LINE_KMH: Final = 160


@dataclass(frozen=True)
class Balise:
    at_m: float
    telegram: bytes | None
    """None: it is detected, but cannot be read."""


def share_out(packets: Iterable[TrackPacket], balises: int) -> list[tuple[TrackPacket, ...]]:
    """The packets of each telegram, in a group of so many balises, or more if they need it."""
    shares: list[tuple[TrackPacket, ...]] = [()]
    room = PACKET_ROOM_BITS
    for packet in packets:
        bits = packet_bits(packet, COUNTRY)
        if bits > room and shares[-1]:
            shares.append(())
            room = PACKET_ROOM_BITS
        shares[-1] += (packet,)
        room -= bits
    return shares + [()] * (balises - len(shares))


def level_one_authority(end_m: float) -> LevelOneAuthority:
    return LevelOneAuthority((Section(end_m),), signal_speed_ms=LINE_KMH * KMH)


def radio_authority(end_m: float) -> RadioAuthority:
    return RadioAuthority((Section(end_m),))


def plain_line(
    kmh: float = LINE_KMH, end_m: float = math.inf
) -> tuple[SpeedProfile, GradientProfile]:
    """One speed, on the level."""
    speeds = SpeedProfile((LineSpeed(0, kmh * KMH),), end_m)
    return speeds, GradientProfile((Gradient(0, 0),), end_m)
