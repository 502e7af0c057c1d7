"""Text messages for the driver (SUBSET-026 3.12.3)."""

from dataclasses import dataclass
from enum import IntEnum

from etcsim.language.packets.base import TrackPacket
from etcsim.language.states import Level, Mode, RbcId


class Confirmation(IntEnum):
    """Whether the driver must acknowledge, and what follows if not in time (7.5.1.138)."""

    NONE = 0
    REQUIRED = 1
    OR_SERVICE_BRAKE = 2
    OR_EMERGENCY_BRAKE = 3


class FixedPhrase(IntEnum):
    """SUBSET-026 7.5.1.136"""

    LEVEL_CROSSING_NOT_PROTECTED = 0
    ACKNOWLEDGEMENT = 1


@dataclass(frozen=True, slots=True)
class TextStart:
    """The events that start the display. None is "no such event"."""

    at_m: float | None = None
    mode: Mode | None = None
    level: Level | None = None
    national_system: int | None = None


@dataclass(frozen=True, slots=True)
class TextEnd:
    """The events that end the display: a length run, a time, leaving a mode or a level."""

    length_m: float | None = None
    duration_ms: int | None = None
    mode: Mode | None = None
    level: Level | None = None
    national_system: int | None = None


@dataclass(frozen=True, slots=True)
class TextReport:
    """To whom the driver's acknowledgement is reported, and under which identity."""

    identity: int
    rbc: RbcId


@dataclass(frozen=True, slots=True, kw_only=True)
class TextMessage(TrackPacket):
    """What packets 72 and 76 share.

    With `all_events`, all the start or end events are needed; without it, any one. With
    `stays_after_confirmation`, the end condition is needed as well as the acknowledgement.
    """

    important: bool = False
    start: TextStart = TextStart()
    end: TextEnd = TextEnd()
    all_events: bool = False
    confirmation: Confirmation = Confirmation.NONE
    stays_after_confirmation: bool = False
    report: TextReport | None = None


@dataclass(frozen=True, slots=True)
class PlainText(TextMessage):
    """Packet 72: up to 255 characters of Latin-1."""

    text: str


@dataclass(frozen=True, slots=True)
class FixedText(TextMessage):
    """Packet 76"""

    phrase: FixedPhrase
