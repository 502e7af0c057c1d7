"""Track conditions, and their indication to the driver (SUBSET-026 3.12.1, 5.18)."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Final

from etcsim.braking.track import BrakeInhibition
from etcsim.braking.train import SpecialBrake
from etcsim.language import packets
from etcsim.language.packets import ConditionKind as Kind
from etcsim.language.packets import CurrentChange, Platform, StationPlatforms, TractionChange
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.state.clock import NEVER, Clock
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored

ANNOUNCEMENT_S: Final = 10.0
"""The time allowed for acting, which SUBSET-026 5.18.2.2.1 leaves to the vehicle."""
# SUBSET-026 A.3.1
HORN_S: Final = 4.0
AFTERWARDS_MS: Final = 5_000


class Other(Enum):
    """The conditions that have a packet of their own."""

    TRACTION_CHANGE = auto()
    CURRENT_CHANGE = auto()
    PLATFORM = auto()


_HIGHEST_ACCELERATION_MS2: Final = 3.0
_SAME_PLACE_M: Final = 10.0
"""Two messages with different scales or references may put one place so far apart."""
_WITH_AN_AUTHORITY_ONLY: Final = frozenset(
    {Kind.NON_STOPPING, Kind.TUNNEL_STOPPING, Kind.SOUND_HORN}
)
_POWERLESS: Final = frozenset({Kind.LOWER_PANTOGRAPH, Kind.MAIN_SWITCH_OFF})
_BY_ESTIMATE: Final = frozenset({Kind.SOUND_HORN, Kind.TUNNEL_STOPPING})

_WORDS: Final[dict[Kind | Other, tuple[str, str, str]]] = {
    Kind.NON_STOPPING: ("", "", ""),  # These two depend on the brakes: see StoppingAdvice.
    Kind.TUNNEL_STOPPING: ("", "", ""),
    Kind.SOUND_HORN: ("sound horn", "sound horn", ""),
    Kind.LOWER_PANTOGRAPH: (
        "lower pantograph announcement",
        "lowered pantograph",
        "raise pantograph",
    ),
    Kind.MAIN_SWITCH_OFF: (
        "neutral section announcement",
        "neutral section",
        "end of neutral section",
    ),
    Kind.RADIO_HOLE: ("", "radio hole", ""),
    Kind.AIR_TIGHTNESS: ("close air intake announcement", "air intake closed", "open air intake"),
    Kind.NO_REGENERATIVE_BRAKE: ("no regenerative brake announcement", "no regenerative brake", ""),
    Kind.NO_MAGNETIC_SHOE_BRAKE: (
        "no magnetic shoe brake announcement",
        "no magnetic shoe brake",
        "",
    ),
    Kind.NO_EDDY_CURRENT_SERVICE_BRAKE: (
        "no eddy current brake announcement",
        "no eddy current brake",
        "",
    ),
    Kind.NO_EDDY_CURRENT_EMERGENCY_BRAKE: (
        "no eddy current brake announcement",
        "no eddy current brake",
        "",
    ),
    Other.TRACTION_CHANGE: ("change of traction system announcement", "", "new traction system"),
    Other.CURRENT_CHANGE: ("", "", ""),
    Other.PLATFORM: ("", "", ""),
}
"""Before, within and after each."""

_INHIBITS: Final[dict[Kind | Other, tuple[SpecialBrake, bool, bool]]] = {
    Kind.LOWER_PANTOGRAPH: (SpecialBrake.REGENERATIVE, True, True),
    Kind.MAIN_SWITCH_OFF: (SpecialBrake.REGENERATIVE, True, True),
    Kind.NO_REGENERATIVE_BRAKE: (SpecialBrake.REGENERATIVE, True, True),
    Kind.NO_MAGNETIC_SHOE_BRAKE: (SpecialBrake.MAGNETIC_SHOE, True, True),
    Kind.NO_EDDY_CURRENT_SERVICE_BRAKE: (SpecialBrake.EDDY_CURRENT, False, True),
    Kind.NO_EDDY_CURRENT_EMERGENCY_BRAKE: (SpecialBrake.EDDY_CURRENT, True, False),
}
"""The brake, and whether for emergency and for service braking (SUBSET-026 3.13.2.3.4)."""

_AHEAD: Final = 0
_ANNOUNCED: Final = 1
_WITHIN: Final = 2
_AFTER: Final = 3


@dataclass
class StoredCondition:
    start_m: float
    end_m: float
    kind: Kind | Other
    packet: TractionChange | CurrentChange | Platform | None = None
    stage: int = _AHEAD
    """It never goes back (SUBSET-026 A.3.5.1)."""
    gone_ms: int = NEVER


def _run_m(left_m: float, lead_s: float, speed_ms: float) -> float:
    """How far a train can surely run before an announcement that comes nearer as it speeds up."""
    half_m = max(left_m, 0.0) / 2
    faster_ms = speed_ms + half_m / lead_s
    return min(half_m, (faster_ms**2 - speed_ms**2) / (2 * _HIGHEST_ACCELERATION_MS2))


class StoredTrackConditions:
    def __init__(
        self,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        sessions: Sessions,
    ) -> None:
        self._clock = clock
        self._status = status
        self._position = position
        self._storage = storage
        self._intake = intake
        self._sessions = sessions
        self._conditions: list[StoredCondition] = []
        self.indications: tuple[str, ...] = ()
        intake.on(packets.TrackConditions, Information.TRACK_CONDITIONS, self._take)
        intake.on(TractionChange, Information.TRACK_CONDITIONS, self._take_change)
        if status.baseline.gives_conditions_to_vehicle:
            intake.on(CurrentChange, Information.TRACK_CONDITIONS, self._take_change)
            intake.on(StationPlatforms, Information.TRACK_CONDITIONS, self._take_platforms)
        storage.on_delete(Stored.TRACK_CONDITIONS, partial(self._delete, False))
        storage.on_delete(Stored.STOPPING_AND_HORN_CONDITIONS, partial(self._delete, True))
        storage.on_shorten(self._shorten)

    @property
    def is_empty(self) -> bool:
        return not self._conditions

    @property
    def inhibitions(self) -> list[BrakeInhibition]:
        return [
            BrakeInhibition(each.start_m, *_INHIBITS[each.kind])
            for each in self._conditions
            if each.kind in _INHIBITS
        ]

    @property
    def for_the_vehicle(self) -> list[StoredCondition]:
        """Those whose announcement has begun (SUBSET-026 3.6.0, 5.20)."""
        status = self._status
        if (
            status.baseline.gives_conditions_to_vehicle
            and status.mode in functions.TRACK_CONDITIONS
        ):
            return [each for each in self._conditions if each.stage > _AHEAD]
        return []

    def areas(self, kind: Kind) -> list[tuple[float, float]]:
        return [(each.start_m, each.end_m) for each in self._conditions if each.kind is kind]

    def _take(self, packet: packets.TrackConditions, delivery: Delivery) -> None:
        """SUBSET-026 3.7.3.1 g), 3.7.3.2 c)"""
        origin_m = delivery.origin_m
        from_m = origin_m + (
            packet.areas[0].start_m if packet.areas else packet.clear_from_m or 0.0
        )
        before = self._conditions
        self._conditions = [each for each in before if isinstance(each.kind, Kind)]
        self._shorten(from_m - 1e-6)
        self._conditions += [each for each in before if isinstance(each.kind, Other)]
        all_kinds = self._intake.filter(Information.STOPPING_AND_HORN_CONDITIONS, delivery) is None
        for area in packet.areas:
            if all_kinds or area.kind not in _WITH_AN_AUTHORITY_ONLY:
                self._add(
                    StoredCondition(origin_m + area.start_m, origin_m + area.end_m, area.kind),
                    before,
                )
        self._storage.touch()

    def _take_change(self, packet: TractionChange | CurrentChange, delivery: Delivery) -> None:
        """It replaces the one that is stored (SUBSET-026 3.7.3.1)."""
        kind = Other.TRACTION_CHANGE if isinstance(packet, TractionChange) else Other.CURRENT_CHANGE
        at_m, before = delivery.origin_m + packet.at_m, self._conditions
        self._conditions = [each for each in before if each.kind is not kind]
        self._add(StoredCondition(at_m, at_m, kind, packet), before)

    def _take_platforms(self, packet: StationPlatforms, delivery: Delivery) -> None:
        """SUBSET-026 3.6.0, 3.7.3.1 o), 3.7.3.2 e)"""
        origin_m, before = delivery.origin_m, self._conditions
        from_m = packet.areas[0].start_m if packet.areas else packet.clear_from_m or 0.0
        self._conditions = [each for each in before if each.kind is Other.PLATFORM]
        self._shorten(origin_m + from_m - 1e-6)
        self._conditions += [each for each in before if each.kind is not Other.PLATFORM]
        for area in packet.areas:
            start_m, end_m = origin_m + area.start_m, origin_m + area.end_m
            self._add(StoredCondition(start_m, end_m, Other.PLATFORM, area), before)

    def _add(self, new: StoredCondition, before: list[StoredCondition]) -> None:
        """One that is sent again goes on from where it was (SUBSET-026 A.3.5.1)."""
        for old in before:
            if old.kind is new.kind and abs(old.start_m - new.start_m) < _SAME_PLACE_M:
                new.stage, new.gone_ms = min(old.stage, _WITHIN), old.gone_ms
        if new.gone_ms != NEVER or not self._position.min_rear_passed(new.end_m):
            self._conditions.append(new)

    def _shorten(self, location_m: float) -> None:
        self._conditions = [each for each in self._conditions if each.start_m <= location_m]
        for each in self._conditions:
            each.end_m = min(each.end_m, location_m)

    def _delete(self, stopping_and_horn: bool) -> None:
        self._conditions = [
            each
            for each in self._conditions
            if (each.kind in _WITH_AN_AUTHORITY_ONLY) != stopping_and_horn
        ]

    def review(self) -> None:
        if not (self._conditions or self.indications or self._sessions.in_radio_hole):
            return
        for condition in list(self._conditions):
            self._advance(condition)
            if self._clock.reached_or_set_alarm(condition.gone_ms):
                self._conditions.remove(condition)
                self._storage.touch()
        mode, position = self._status.mode, self._position
        active = self._conditions if mode in functions.TRACK_CONDITIONS else []
        words = [_WORDS[each.kind][each.stage - 1] for each in active if each.stage > _AHEAD]
        self.indications = tuple(dict.fromkeys(word for word in words if word))
        self._sessions.in_radio_hole = any(
            each.kind is Kind.RADIO_HOLE
            and each.stage == _WITHIN
            and not position.front_passed(each.end_m)
            for each in active
        )

    def _advance(self, condition: StoredCondition) -> None:
        position, kind = self._position, condition.kind
        by_estimate = kind in _BY_ESTIMATE
        reached = position.front_passed if by_estimate else position.max_front_passed
        if condition.stage == _AHEAD:
            lead_s = HORN_S if kind is Kind.SOUND_HORN else ANNOUNCEMENT_S
            from_m = condition.start_m - lead_s * position.speed_ms
            if reached(from_m):
                condition.stage = _ANNOUNCED
            else:
                left_m = from_m - position.max_front_m
                position.front_passed(position.front_m + _run_m(left_m, lead_s, position.speed_ms))
        if condition.stage == _ANNOUNCED and reached(condition.start_m):
            condition.stage = _WITHIN
        left = position.front_passed if by_estimate else position.min_rear_passed
        if condition.stage == _WITHIN:
            ended = position.min_front_passed if kind in _POWERLESS else left
            if kind is Other.TRACTION_CHANGE or ended(condition.end_m):
                condition.stage = _AFTER
        if condition.stage == _AFTER and condition.gone_ms == NEVER and left(condition.end_m):
            condition.gone_ms = self._clock.now_ms + (AFTERWARDS_MS if _WORDS[kind][2] else 0)
