"""Packets that order levels, sessions, reports and rules (SUBSET-026 3.5, 3.18, 5.10).

Radio numbers are strings of digits; the empty one means "use the short number".
"""

from dataclasses import dataclass, replace
from enum import IntEnum

from etcsim.language.national import NationalValues
from etcsim.language.packets.base import TrackPacket
from etcsim.language.states import GroupId, Level, RbcId, Version


@dataclass(frozen=True, slots=True)
class VersionOrder(TrackPacket):
    """Packet 2"""

    version: Version


@dataclass(frozen=True, slots=True)
class NationalValuesOrder(TrackPacket):
    """Packet 3. A `start_m` of None is "now".

    A version 1 set is not complete: it lacks two values and, unless packet 203 came with it,
    those for braking curves. `values` holds the defaults for what is lacking.
    """

    values: NationalValues
    countries: tuple[int, ...]
    start_m: float | None = None
    has_braking_values: bool = True
    has_version_2_values: bool = True

    def applied_to(self, stored: NationalValues, operated: Version) -> NationalValues:
        """The values in force once this set takes over (SUBSET-026 6.6.3.2.3 [1a], [1b], [2])."""
        values = self.values
        if not self.has_version_2_values and operated.major > 1:
            values = replace(
                values,
                location_accuracy_m=stored.location_accuracy_m,
                limited_supervision_speed_ms=stored.limited_supervision_speed_ms,
            )
        if not self.has_braking_values:
            values = replace(
                values,
                guidance_curve=stored.guidance_curve,
                service_brake_feedback=stored.service_brake_feedback,
                inhibit_speed_inaccuracy=stored.inhibit_speed_inaccuracy,
                slippery_passenger_special_ms2=stored.slippery_passenger_special_ms2,
                slippery_passenger_ms2=stored.slippery_passenger_ms2,
                slippery_freight_ms2=stored.slippery_freight_ms2,
                adhesion_weight=stored.adhesion_weight,
                confidence_level=stored.confidence_level,
                correction=stored.correction,
            )
        return values


@dataclass(frozen=True, slots=True)
class LevelOption:
    """A level on offer. Only packet 41 has a length of acknowledgement area."""

    level: Level
    national_system: int | None = None
    acknowledgement_m: float = 0.0


@dataclass(frozen=True, slots=True)
class LevelTransition(TrackPacket):
    """Packet 41. The levels go from the highest priority down. An `at_m` of None is "now"."""

    at_m: float | None
    levels: tuple[LevelOption, ...]


@dataclass(frozen=True, slots=True)
class ConditionalLevelTransition(TrackPacket):
    """Packet 46"""

    levels: tuple[LevelOption, ...]


@dataclass(frozen=True, slots=True)
class TrackAheadFreeToBorder(TrackPacket):
    """Packet 90: the track is free up to the group at the border of Level 2 or 3."""

    border_group: GroupId


@dataclass(frozen=True, slots=True)
class SessionOrder(TrackPacket):
    """Packet 42: establish or terminate a session."""

    establish: bool
    rbc: RbcId
    radio_number: str = ""
    also_when_sleeping: bool = False


@dataclass(frozen=True, slots=True)
class RbcTransition(TrackPacket):
    """Packet 131: where the accepting RBC takes over."""

    at_m: float
    rbc: RbcId
    radio_number: str = ""
    also_when_sleeping: bool = False


@dataclass(frozen=True, slots=True)
class NetworkRegistration(TrackPacket):
    """Packet 45"""

    network: str


@dataclass(frozen=True, slots=True)
class RadioInfillArea(TrackPacket):
    """Packet 133"""

    establish: bool
    unit: RbcId
    radio_number: str
    at_m: float
    main_signal_group: GroupId


@dataclass(frozen=True, slots=True)
class InfillSessionOrder(TrackPacket):
    """Packet 143"""

    establish: bool
    unit: RbcId
    radio_number: str = ""


@dataclass(frozen=True, slots=True)
class AuthorityRequestParameters(TrackPacket):
    """Packet 57: when to ask for an authority (3.8.2). None is "never"."""

    before_indication_ms: int | None = None
    before_timeout_ms: int | None = None
    repeat_ms: int | None = None


class ReportAtGroups(IntEnum):
    """SUBSET-026 7.5.1.69"""

    NOW = 0
    EVERY_GROUP = 1
    NOT_AT_GROUPS = 2


@dataclass(frozen=True, slots=True)
class ReportLocation:
    """Report when the max safe front end passes here, or else the min safe rear end."""

    at_m: float
    by_front: bool = True


@dataclass(frozen=True, slots=True)
class PositionReportParameters(TrackPacket):
    """Packet 58: when to report (3.6.5.1.5). None is "not cyclically"."""

    every_ms: int | None = None
    every_m: float | None = None
    at_groups: ReportAtGroups = ReportAtGroups.EVERY_GROUP
    locations: tuple[ReportLocation, ...] = ()


@dataclass(frozen=True, slots=True)
class RunningNumberOrder(TrackPacket):
    """Packet 140"""

    running_number: str


@dataclass(frozen=True, slots=True)
class DataForTrain(TrackPacket):
    """Packet 44: data for an application outside ETCS, as a string of 0 and 1."""

    application: int
    bits: str = ""
    national_system: int | None = None
