"""Stamps each event with the time, position, speed, level and mode (SUBSET-027 4.1.1.2)."""

import math
from functools import lru_cache
from typing import Final

from etcsim.juridical import events
from etcsim.juridical.mapping import is_recorded
from etcsim.juridical.writer import (
    GENERAL,
    Content,
    RecordWriter,
    content_of,
    radio_content,
)
from etcsim.language.errors import EncodeError
from etcsim.language.packets import OnboardError
from etcsim.language.states import UNKNOWN_GROUP, GroupId, Level, Mode, RbcId, Version
from etcsim.ports import Configuration, HappeningKind, TrainData
from etcsim_onboard.kernel.state.clock import Clock
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.juridical_train_data import brake_interfaces, train_data_entered
from etcsim_onboard.kernel.state.position import DIRECTIONS, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus

_NO_POWER: Final = Mode.NP
_NTC: Final = Level.NTC
_FROM_RBC: Final = int(events.Way.FROM_RBC)
_TO_RBC: Final = int(events.Way.TO_RBC)
_CODES: Final = {sign: int(direction) for sign, direction in DIRECTIONS.items()}

_content_of: Final = lru_cache(maxsize=1024)(content_of)


class JuridicalLog:
    def __init__(
        self,
        configuration: Configuration,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        journal: Journal,
    ) -> None:
        self._configuration = configuration
        self._clock = clock
        self._status = status
        self._position = position
        self._journal = journal
        self._writer = RecordWriter(configuration.engine)
        self._mode = _NO_POWER
        self._level: Level | None = None
        self._version: Version | None = None
        self._national_system: int | None = None
        self._driver_id = ""
        self.connected = configuration.juridical
        self.driver_id = ""
        self.records: list[bytes] = []

    def message_to_rbc(self, rbc: RbcId, data: bytes) -> None:
        self.write(radio_content(_TO_RBC, rbc, data))

    def message_from_rbc(self, rbc: RbcId, data: bytes) -> None:
        self.write(radio_content(_FROM_RBC, rbc, data))

    def balise_error(self, group: GroupId | None, error: OnboardError) -> None:
        lrbg = self._position.lrbg
        unknown = GroupId(0 if lrbg is None else lrbg.identity.country, UNKNOWN_GROUP)
        self.note(events.BaliseGroupError(group or unknown, error))

    def radio_error(self, rbc: RbcId, error: OnboardError) -> None:
        self.note(events.RadioError(rbc, error))

    def train_data(self, train: TrainData) -> None:
        apart = self.has_message_for(events.BrakeInterfaces)
        entered = train_data_entered(train, self._configuration.national_systems or (), apart)
        if apart:
            self.note(brake_interfaces(entered, train.braking))
        self.note(entered)

    def has_message_for(self, kind: type[events.Event]) -> bool:
        return is_recorded(kind, self._configuration.baseline)

    def note(self, event: events.Event) -> None:
        """What cannot be recorded is reported, and does not stop the train."""
        if not self.connected:
            return
        try:
            self.write(_content_of(event, self._configuration.baseline))
        except EncodeError as error:
            cause = f"a juridical record is lost: {error}"
            self._journal.note(HappeningKind.FAULT, cause, "SUBSET-027 4.2.4")

    def write(self, content: Content) -> None:
        if self.follow_state():
            self._append(content)

    def follow_state(self) -> bool:
        """Record a new mode, level or version (4.3.1.1). True if anything can be recorded now."""
        status = self._status
        if status.mode is _NO_POWER or not self.connected:
            self._mode, self._national_system = _NO_POWER, None
            return False
        if (
            status.mode is not self._mode
            or status.level is not self._level
            or status.version != self._version
        ):
            self._mode, self._level, self._version = status.mode, status.level, status.version
            self._writer.set_state(status.version, status.level, status.mode)
            self._append(GENERAL)
        system = status.national_system if status.level is _NTC else None
        if system != self._national_system:
            self._national_system = system
            if system is not None:
                self.note(events.NationalSystemSelected(system))
        return True

    def _append(self, content: Content) -> None:
        writer, position, lrbg = self._writer, self._position, self._position.lrbg
        if self.driver_id is not self._driver_id:
            self._driver_id = self.driver_id
            writer.set_driver(self.driver_id)
        writer.set_time(self._clock.now_ms)
        writer.set_speed(position.speed_ms)
        if lrbg is None:
            writer.set_position(None, math.inf, _CODES[0], _CODES[0], math.inf, math.inf)
        else:
            front_m = position.front_m
            beyond_m = front_m - lrbg.location_m
            writer.set_position(
                lrbg.identity,
                abs(beyond_m),
                _CODES[lrbg.facing],
                _CODES[lrbg.facing if beyond_m >= 0 else -lrbg.facing],
                front_m - position.min_front_m,
                position.max_front_m - front_m,
            )
        self.records.append(writer.record(content))
