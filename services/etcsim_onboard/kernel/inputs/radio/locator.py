"""Puts the train's position and integrity as a report has them (SUBSET-026 3.6.5)."""

from etcsim.language import packets
from etcsim.language.packets import PositionReport
from etcsim.language.states import Level
from etcsim.ports import Integrity
from etcsim_onboard.kernel.state.position import DIRECTIONS, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage


class Locator:
    def __init__(self, status: UnitStatus, position: TrainPosition, storage: Storage) -> None:
        self._status = status
        self._position = position
        self._confirmed_rear_m: float | None = None
        """The min safe rear end when the driver confirmed integrity (SUBSET-026 3.6.5.2.5)."""
        storage.on_relocate(self._relocate)

    def confirm_integrity(self) -> None:
        self._confirmed_rear_m = self._position.min_front_m - self._position.length_m

    def doubt_integrity(self) -> None:
        self._confirmed_rear_m = None

    def _relocate(self, jump_m: float) -> None:
        if self._confirmed_rear_m is not None:
            self._confirmed_rear_m += min(jump_m, 0.0)

    def _integrity(self) -> tuple[packets.Integrity, float | None]:
        """SUBSET-026 3.6.5.2.4"""
        position, monitor = self._position, self._status.inputs.integrity
        if self._status.train is not None and position.lrbg is not None:
            if monitor is Integrity.CONFIRMED:
                length_m = position.front_m - position.min_front_m + position.length_m
                return packets.Integrity.CONFIRMED_BY_DEVICE, length_m
            if self._confirmed_rear_m is not None:
                length_m = position.front_m - self._confirmed_rear_m
                if 0 <= length_m < 32_000:
                    return packets.Integrity.CONFIRMED_BY_DRIVER, length_m
        lost = monitor is Integrity.LOST
        return packets.Integrity.LOST if lost else packets.Integrity.UNKNOWN, None

    def report(self) -> PositionReport:
        status, position, lrbg = self._status, self._position, self._position.lrbg
        integrity, safe_length_m = self._integrity()
        system = (status.national_system or 0) if status.level is Level.NTC else None
        if lrbg is None:
            return PositionReport(
                status.mode,
                status.level,
                speed_ms=position.speed_ms,
                integrity=integrity,
                national_system=system,
            )
        # SUBSET-026 3.4.2.3.3.2: without an orientation, the way in which it was passed is nominal.
        facing = lrbg.facing or (0 if lrbg.previous is None else lrbg.passed)
        beyond_m = position.front_m - lrbg.location_m
        return PositionReport(
            status.mode,
            status.level,
            lrbg.identity,
            abs(beyond_m),
            DIRECTIONS[facing],
            DIRECTIONS[facing if beyond_m >= 0 else -facing],
            position.front_m - position.min_front_m,
            position.max_front_m - position.front_m,
            position.speed_ms,
            DIRECTIONS[facing * position.running],
            integrity,
            safe_length_m,
            system,
            two_groups=lrbg.facing == 0,
            previous_lrbg=lrbg.previous if lrbg.facing == 0 else None,
        )
