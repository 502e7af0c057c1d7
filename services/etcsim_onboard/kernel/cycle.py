"""The kernel's outside, and its cycle."""

from typing import Final

from etcsim.ports import (
    BalisePassage,
    Configuration,
    Display,
    DriverAction,
    Happening,
    Odometry,
    RadioEvent,
    TrainCommands,
    TrainData,
    TrainInputs,
)
from etcsim_onboard.kernel.assembly import assemble
from etcsim_onboard.kernel.state.clock import NEVER

_MOST_TRANSITIONS: Final = 8
"""In one review. No chain of them is as long."""


class Kernel:
    """The ETCS kernel of one engine (SRS 3.4.0 or 3.6.0): an `etcsim.ports.OnboardUnit`.

    The parts are reviewed only after an input, or once an instant, a location or a speed that
    one of them asked about has been reached. Any other cycle just supervises the speed.
    """

    def __init__(self, configuration: Configuration | None = None) -> None:
        parts = self._parts = assemble(configuration or Configuration())
        self._clock = parts.clock
        self._position = parts.position
        self._monitoring = parts.monitoring
        self._geography = parts.geography
        self._triggers = parts.triggers
        self._passages: list[BalisePassage] = []
        self._inputs: list[TrainInputs | TrainData | RadioEvent | DriverAction] = []
        self.display: Display = parts.screen.display
        self.commands: TrainCommands = parts.train_interface.commands
        self.radio_requests: list[RadioEvent] = parts.sessions.requests
        self.juridical_records: list[bytes] = parts.log.records
        self.happenings: list[Happening] = parts.journal.happenings

    def set_inputs(self, inputs: TrainInputs) -> None:
        self._inputs.append(inputs)

    def set_brake_pressure(self, pipe_kpa: float) -> None:
        self._monitoring.brake_pressure_kpa = pipe_kpa

    def change_train_data(self, train: TrainData) -> None:
        self._inputs.append(train)

    def pass_balise(self, passage: BalisePassage) -> None:
        self._passages.append(passage)

    def receive(self, event: RadioEvent) -> None:
        self._inputs.append(event)

    def act(self, action: DriverAction) -> None:
        self._inputs.append(action)

    def cycle(self, now_ms: int, odometry: Odometry) -> None:
        clock, position, display = self._clock, self._position, self.display
        eventful = crossed = False
        if self._passages:
            eventful = self._cross_balises(now_ms, odometry)
            crossed = True
        clock.now_ms = now_ms
        if position.advance(odometry) or eventful or now_ms >= clock.alarm_ms or self._inputs:
            self._take_inputs()
            eventful = True
        if self._monitoring.active and self._monitoring.supervise(now_ms):
            eventful = True
        if eventful or crossed:
            self._parts.publish()
        elif now_ms >= self._triggers.due_ms:
            self._triggers.tick()
        display.speed_ms = position.speed_ms
        display.front_m = position.front_m
        if eventful or self._geography.applies:
            display.kilometre_post_m = self._geography.kilometrage_m()

    def _cross_balises(self, now_ms: int, odometry: Odometry) -> bool:
        """Each where and when it was crossed, before all that lies beyond (SUBSET-026 A.3.5.2).

        True if that called for a review.
        """
        passages, self._passages = self._passages, []
        reviewed = False
        for passage in passages:
            self._clock.now_ms = max(self._clock.now_ms, min(passage.time_ms, now_ms))
            if self._position.visit(passage, odometry):
                self._review()
                reviewed = True
            if self._parts.reader.cross(passage):
                self._review()
                reviewed = True
        return reviewed

    def _take_inputs(self) -> None:
        if not self._inputs:
            self._review()
            return
        parts = self._parts
        inputs, self._inputs = self._inputs, []
        for each in inputs:
            if isinstance(each, RadioEvent):
                parts.radio.receive(each)
            elif isinstance(each, TrainInputs):
                if parts.train_interface.close_desk_before(each):
                    self._review()
                parts.train_interface.sense(each)
            elif isinstance(each, TrainData):
                parts.data.change_train(each)
            else:
                parts.controls.act(each)
            self._review()

    def _review(self) -> None:
        for _ in range(_MOST_TRANSITIONS):
            self._clock.alarm_ms = NEVER
            self._position.clear_alarms()
            self._parts.review()
            if not self._parts.modes.decide():
                return
