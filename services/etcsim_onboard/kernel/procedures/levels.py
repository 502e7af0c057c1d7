"""Level transitions, and their acknowledgement (SUBSET-026 5.10)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from etcsim.language.packets import ConditionalLevelTransition, LevelOption, LevelTransition
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement, Configuration, HappeningKind
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake, Rank
from etcsim_onboard.kernel.state.acknowledgements import ACKNOWLEDGEMENT_TIME_MS, Acknowledgements
from etcsim_onboard.kernel.state.brakes import BrakeDemands, Demand, Reason
from etcsim_onboard.kernel.state.clock import NEVER, Clock
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.unlinked import LINKED, UnlinkedReference
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


@dataclass
class _Order:
    border_m: float
    """Minus infinity for an immediate order."""
    chosen: LevelOption
    table: tuple[LevelOption, ...]
    way: int = 1
    unlinked: UnlinkedReference = LINKED
    asked: bool = False


class Levels:
    def __init__(
        self,
        configuration: Configuration,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        brakes: BrakeDemands,
        acknowledgements: Acknowledgements,
        journal: Journal,
    ) -> None:
        self._configuration = configuration
        self._clock = clock
        self._status = status
        self._position = position
        self._intake = intake
        self._modes = modes
        self._brakes = brakes
        self._acknowledgements = acknowledgements
        self._journal = journal
        self._order: _Order | None = None
        self._supported: tuple[LevelOption, ...] = ()
        self._overdue_ms = NEVER
        self._listeners: list[Callable[[Level, Level], None]] = []
        self._known = False
        self.border_m: float | None = None
        """Where the latest transition was, unless the driver made it."""
        self.to_acknowledge = Level.ZERO
        intake.on(LevelTransition, Information.LEVEL_ORDER, self._take, Rank.LEVEL)
        row = Information.CONDITIONAL_LEVEL_ORDER
        intake.on(ConditionalLevelTransition, row, self._take_conditional, Rank.LEVEL)
        storage.on_delete(Stored.LEVEL_ORDER, self._delete_order)
        storage.on_invalidate(Stored.LEVEL, self.invalidate)
        storage.on_invalidate(Stored.SUPPORTED_LEVELS, lambda: None)  # decided at power-up, by 4.11
        modes.on_change(self._mode_changed)

    def on_change(self, listener: Callable[[Level, Level], None]) -> None:
        """The listener gets the old level and the new, once the transition buffer is released."""
        self._listeners.append(listener)

    @property
    def announced(self) -> Level | None:
        order = self._order
        return None if order is None or self._in_force(order.chosen) else order.chosen.level

    @property
    def radio_is_offered(self) -> bool:
        """Whether the trackside's latest table of levels has Level 2 or 3."""
        return any(each.level in functions.RADIO_LEVELS for each in self._supported)

    def invalidate(self) -> None:
        self._status.level_valid = False

    def wake(self, unmoved: bool) -> None:
        """SUBSET-026 4.11"""
        self._status.level_valid = unmoved and self._known
        if not unmoved:
            self._supported = ()

    def _in_force(self, option: LevelOption) -> bool:
        status = self._status
        same_system = (
            option.level is not Level.NTC or option.national_system == status.national_system
        )
        return option.level is status.level and same_system

    def _available(self, option: LevelOption) -> bool:
        """SUBSET-026 5.10.2.4.1"""
        systems = self._configuration.national_systems
        if option.level is Level.NTC and systems is not None:
            return option.national_system in systems
        return option.level in (Level.ZERO, Level.ONE) or option.level in self._configuration.levels

    def _take(self, order: LevelTransition, delivery: Delivery) -> Rejection | None:
        mode, immediate = self._status.mode, not order.at_m
        if mode is Mode.PT and immediate:
            return Rejection("only an announcement is used in PT", "4.8.4 [5]")
        if mode in functions.SHUNTING and not immediate:
            return Rejection("an announcement is not used while shunting", "4.8.4 [7]")
        if delivery.reference is None and not immediate:
            return Rejection("it refers to no balise group that was reported", "3.6.2.2.2")
        if order.at_m:
            border_m = delivery.origin_m + delivery.way * order.at_m
            chosen = self._choose(order.levels)
            self._store(_Order(border_m, chosen, order.levels, delivery.way, delivery.unlinked))
        else:
            self._store(_Order(-math.inf, self._choose(order.levels), order.levels))
        return None

    def _take_conditional(
        self, order: ConditionalLevelTransition, delivery: Delivery
    ) -> Rejection | None:
        """SUBSET-026 5.10.3.14"""
        mode, pending = self._status.mode, self._order
        announced = pending is not None and pending.border_m > -math.inf
        if announced or delivery.find(LevelTransition) is not None:
            return Rejection("a level transition order takes precedence", "4.8.3 [11]")
        if mode is Mode.PT:
            return Rejection("only an announcement is used in PT", "4.8.4 [5]")
        current = next((each for each in order.levels if self._in_force(each)), None)
        self._store(_Order(-math.inf, current or self._choose(order.levels), order.levels))
        return None

    def _choose(self, table: tuple[LevelOption, ...]) -> LevelOption:
        """SUBSET-026 5.10.2.4, 5.10.2.7"""
        return next((each for each in table if self._available(each)), table[-1])

    def _store(self, order: _Order) -> None:
        """SUBSET-026 5.10.1.6"""
        old, self._order, chosen = self._order, order, order.chosen
        if old is not None and old.asked:
            same = old.chosen.level, old.chosen.national_system
            self._order.asked = same == (chosen.level, chosen.national_system)
            if not self._order.asked:
                self._withdraw_request()
        self._intake.announce(self.announced)

    def _delete_order(self) -> None:
        if self._order is not None and self._order.asked:
            self._withdraw_request()
        self._order = None
        self._intake.announce(None)

    def _withdraw_request(self) -> None:
        if self._overdue_ms == NEVER:
            self._acknowledgements.withdraw(Acknowledgement.LEVEL)

    def enter(self, level: Level, national_system: int) -> str:
        """SUBSET-026 3.18.4.2.4, 3.18.4.2.5, 5.10.3.15"""
        option = LevelOption(level, national_system if level is Level.NTC else None)
        offered = [(each.level, each.national_system) for each in self._supported]
        if not self._position.standstill:
            return "the train is moving"
        if not 0 <= national_system <= 255:
            return "NID_NTC runs from 0 to 255"
        if offered and (option.level, option.national_system) not in offered:
            return f"the trackside does not offer Level {level.label} here"
        if not offered and not self._available(option):
            return f"the unit is not fitted for Level {level.label}"
        self.border_m = None
        self._switch(option, "the driver selected it", "3.18.4.2")
        self._intake.announce(self.announced)
        return ""

    def review(self) -> None:
        order, position = self._order, self._position
        if order is not None and self._status.mode not in functions.SHUNTING:
            to_ask = not order.asked and self._needs_acknowledgement(order.chosen)
            from_m = order.unlinked.for_max_safe_m(order.border_m - order.chosen.acknowledgement_m)
            border_m = order.unlinked.for_estimated_m(order.border_m)
            if self._status.mode is Mode.SB and not self._status.baseline.asks_ahead_in_stand_by:
                to_ask = to_ask and position.front_passed_going(order.way, border_m)
            if to_ask and position.max_front_passed(from_m):
                order.asked, self.to_acknowledge = True, order.chosen.level
                self._acknowledgements.ask(Acknowledgement.LEVEL, self._acknowledged)
            if position.front_passed_going(order.way, border_m):
                self._execute(order)
        if self._clock.reached_or_set_alarm(self._overdue_ms):
            cause = "the driver did not acknowledge the level transition"
            self._brakes.demand(Reason.LEVEL_NOT_ACKNOWLEDGED, Demand(cause, "5.10.4.2"))

    def _needs_acknowledgement(self, option: LevelOption) -> bool:
        """SUBSET-026 5.10.4.4"""
        if self._in_force(option) or self._status.mode in functions.NO_LEVEL_ACKNOWLEDGEMENT:
            return False
        return option.level not in functions.ETCS_LEVELS or self._status.level is Level.NTC

    def _execute(self, order: _Order) -> None:
        self._order, self._supported = None, order.table
        if self._acknowledgements.asked(Acknowledgement.LEVEL):
            self._overdue_ms = min(self._overdue_ms, self._clock.now_ms + ACKNOWLEDGEMENT_TIME_MS)
        if self._in_force(order.chosen) and self._known:
            return
        immediate = order.border_m == -math.inf
        border_m = order.unlinked.for_estimated_m(order.border_m)
        self.border_m = self._position.antenna_m if immediate else border_m
        if immediate:
            self._switch(order.chosen, "the trackside ordered it", "5.10.1.4")
        else:
            self._switch(order.chosen, "the train passed the announced border", "5.10.1.5")

    def _switch(self, option: LevelOption, cause: str, clause: str) -> None:
        status, changes = self._status, not self._in_force(option)
        if changes or not self._known:
            self._journal.note(HappeningKind.LEVEL, cause, clause, option.level.label)
        left, status.level, status.national_system = (
            status.level,
            option.level,
            option.national_system,
        )
        status.level_valid = self._known = True
        if not changes:
            return
        self._intake.release()
        if status.inputs.national_trip and option.level is not Level.NTC:
            self._modes.hold(38)
        if not status.in_etcs_level:
            self._modes.hold(21 if option.level is Level.ZERO else 56)
        for listener in self._listeners:
            listener(left, option.level)

    def _acknowledged(self) -> None:
        self._overdue_ms = NEVER
        self._brakes.release(Reason.LEVEL_NOT_ACKNOWLEDGED)

    def _mode_changed(self, left: Mode, mode: Mode) -> None:
        if mode is Mode.SB or mode in functions.NO_LEVEL_ACKNOWLEDGEMENT:
            self._acknowledgements.withdraw(Acknowledgement.LEVEL)
            self._acknowledged()
