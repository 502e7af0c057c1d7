"""The mode that an authority asks for (SUBSET-026 3.12.4, 5.7, 5.9, 5.19)."""

import math
from dataclasses import dataclass
from typing import Final

from etcsim.language import packets
from etcsim.language.packets import ModeArea
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.procedures.levels import Levels
from etcsim_onboard.kernel.state.acknowledgements import ACKNOWLEDGEMENT_TIME_MS, Acknowledgements
from etcsim_onboard.kernel.state.brakes import BrakeDemands, Demand, Reason
from etcsim_onboard.kernel.state.clock import NEVER, Clock
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.stored.authority import StoredAuthority
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.retention import Stored


@dataclass(frozen=True)
class _Entry:
    """How a mode is entered, with the conditions of SUBSET-026 4.6.3."""

    request: Acknowledgement
    acknowledged: int
    reached: tuple[int, ...]
    at_a_border: int
    clause: str


_ENTRIES: Final = {
    Mode.OS: _Entry(Acknowledgement.ON_SIGHT, 15, (40, 73), 34, "5.9.3.8"),
    Mode.LS: _Entry(Acknowledgement.LIMITED_SUPERVISION, 70, (72, 74), 71, "5.19.3.8"),
    Mode.SH: _Entry(Acknowledgement.SHUNTING, 50, (51,), 61, "5.7.3.7"),
}


@dataclass
class _Area:
    start_m: float
    end_m: float
    given: ModeArea
    entered: bool = False


class OrderedModes:
    def __init__(
        self,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        modes: Modes,
        levels: Levels,
        brakes: BrakeDemands,
        acknowledgements: Acknowledgements,
        authority: StoredAuthority,
    ) -> None:
        self._clock = clock
        self._status = status
        self._position = position
        self._storage = storage
        self._modes = modes
        self._brakes = brakes
        self._acknowledgements = acknowledgements
        self._authority = authority
        self._areas: list[_Area] = []
        self._offered: _Area | None = None
        """Asked of the driver before it is entered."""
        self._unacknowledged: Mode | None = None
        """Entered before the driver acknowledged it."""
        self._overdue_ms = NEVER
        self._imposed: Mode | None = None
        self._at_a_border = False
        self._speeds_ms: dict[Mode, float | None] = {}
        storage.on_delete(Stored.MODE_PROFILE, lambda: self._shorten(-math.inf))
        storage.on_shorten(self._shorten)
        modes.on_change(self._mode_changed)
        levels.on_change(self._level_changed)

    def replace(self, delivery: Delivery) -> None:
        """With each new authority (SUBSET-026 3.12.4.3)."""
        origin_m, offered = delivery.origin_m, self._offered
        kept = [] if delivery.infill is None else [a for a in self._areas if a.start_m < origin_m]
        for area in kept:
            area.end_m = min(area.end_m, origin_m)
        profile = delivery.find(packets.ModeProfile)
        self._areas = kept + [
            _Area(origin_m + a.start_m, math.inf if a.mode is Mode.SH else origin_m + a.end_m, a)
            for a in (() if profile is None else profile.areas)
        ]
        if offered is not None and offered not in kept:
            self._withdraw_offer()
        for area in self._areas:
            in_force = area.given.mode is self._status.mode
            if in_force and not self._position.min_front_passed(area.end_m):
                # An area that was acknowledged early holds on when its authority is renewed.
                area.entered = area.entered or self._within_sight(area)
                break

    def _shorten(self, location_m: float) -> None:
        self._areas = [area for area in self._areas if area.start_m <= location_m]
        if self._offered not in self._areas:
            self._withdraw_offer()

    def speed_ms(self, mode: Mode) -> float:
        """SUBSET-026 3.11.7.1.1"""
        return self._limit_ms(mode, self._speeds_ms.get(mode))

    def _limit_ms(self, mode: Mode, given_ms: float | None) -> float:
        national = self._status.national
        if given_ms is not None:
            return given_ms
        if mode is Mode.OS:
            return national.on_sight_speed_ms
        return (
            national.shunting_speed_ms if mode is Mode.SH else national.limited_supervision_speed_ms
        )

    @property
    def stops(self) -> list[tuple[float, bool]]:
        """The starts that count as ends of authority, and whether each is supervised (5.9.3.5)."""
        return [
            (area.start_m, area.given.start_is_supervised)
            for area in self._areas
            if not area.entered and area.given.mode is not self._status.mode
        ]

    def review(self) -> None:
        status, at_a_border, self._at_a_border = self._status, self._at_a_border, False
        if self._unacknowledged is not None and self._clock.reached_or_set_alarm(self._overdue_ms):
            cause = f"the driver did not acknowledge {self._unacknowledged.name}"
            demand = Demand(cause, _ENTRIES[self._unacknowledged].clause)
            self._brakes.demand(Reason.MODE_NOT_ACKNOWLEDGED, demand)
        if self._authority.grant is None or not status.in_etcs_level:
            if at_a_border:
                self._modes.hold(39)
            return
        area = self._current() if self._areas else None
        if area is not None:
            self._require(area, at_a_border)
        elif status.mode is not Mode.FS:
            self._modes.hold(31 if status.in_radio_level else 32)
            self._modes.hold(10)
            if at_a_border:
                self._modes.hold(25)
        if status.mode in functions.WITH_AUTHORITY and self._offered is None:
            self._offer_the_next()

    def _current(self) -> _Area | None:
        """SUBSET-026 3.12.4.5, 3.12.4.6, A.3.5.1"""
        position = self._position
        current: _Area | None = None
        self._areas = [area for area in self._areas if not position.min_front_passed(area.end_m)]
        for area in self._areas:
            if not area.entered and position.max_front_passed(area.start_m - 1e-6):
                area.entered = True
                self._storage.touch()
            if area.entered and (current is None or not self._is_stricter(current, area)):
                current = area
        return current

    def _is_stricter(self, one: _Area, other: _Area) -> bool:
        """Where the front end may be in either of two areas of a mode, the lower speed holds."""
        mode = one.given.mode
        return mode is other.given.mode and (
            self._limit_ms(mode, one.given.speed_ms) < self._limit_ms(mode, other.given.speed_ms)
        )

    def _within_sight(self, area: _Area) -> bool:
        return self._position.front_passed(area.start_m - area.given.acknowledgement_m)

    def _require(self, area: _Area, at_a_border: bool) -> None:
        mode, entry = area.given.mode, _ENTRIES[area.given.mode]
        if self._speeds_ms.get(mode) != area.given.speed_ms:
            self._speeds_ms[mode] = area.given.speed_ms
            self._storage.touch()
        if self._status.mode in (Mode.SB, Mode.PT):
            self._offer(area)
        elif self._status.mode is not mode:
            self._imposed = mode
            for condition in (*entry.reached, entry.at_a_border) if at_a_border else entry.reached:
                self._modes.hold(condition)

    def _offer_the_next(self) -> None:
        """The rectangle of acknowledgement (SUBSET-026 5.9.3.2)."""
        area = next((each for each in self._areas if not each.entered), None)
        if area is None or area.given.mode is self._status.mode or not self._within_sight(area):
            return
        if self._position.slower_than(self._limit_ms(area.given.mode, area.given.speed_ms)):
            self._offer(area)

    def _offer(self, area: _Area) -> None:
        def accept() -> None:
            self._offered, self._imposed, area.entered = None, None, True
            self._speeds_ms[area.given.mode] = area.given.speed_ms
            self._modes.hold(entry.acknowledged)

        entry, self._offered = _ENTRIES[area.given.mode], area
        self._acknowledgements.ask(entry.request, accept)

    def _withdraw_offer(self) -> None:
        if self._offered is not None:
            self._acknowledgements.withdraw(_ENTRIES[self._offered.given.mode].request)
            self._offered = None

    def _acknowledged(self) -> None:
        if self._unacknowledged is not None:
            self._acknowledgements.withdraw(_ENTRIES[self._unacknowledged].request)
        self._unacknowledged, self._overdue_ms = None, NEVER
        self._brakes.release(Reason.MODE_NOT_ACKNOWLEDGED)

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        self._withdraw_offer()
        self._acknowledged()
        if mode is self._imposed and not self._modes.by_acknowledgement:
            self._unacknowledged = mode
            self._overdue_ms = self._clock.now_ms + ACKNOWLEDGEMENT_TIME_MS
            self._acknowledgements.ask(_ENTRIES[mode].request, self._acknowledged)
        self._imposed = None
        kept = Mode.SH if mode is Mode.PS else mode
        self._speeds_ms = {kept: self._speeds_ms.get(kept)}

    def _level_changed(self, left: Level, level: Level) -> None:
        self._at_a_border = level in functions.ETCS_LEVELS
