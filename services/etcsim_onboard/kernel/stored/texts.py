"""Text messages from the trackside (SUBSET-026 3.12.3)."""

from dataclasses import dataclass
from typing import Final

from etcsim.language.messages import TextAcknowledgement
from etcsim.language.packets import Confirmation, FixedPhrase, FixedText, PlainText
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement, HappeningKind, Text, TextKind
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.state.acknowledgements import Acknowledgements
from etcsim_onboard.kernel.state.brakes import BrakeDemands, Demand, Reason
from etcsim_onboard.kernel.state.clock import Clock
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored

PHRASES: Final = {
    FixedPhrase.LEVEL_CROSSING_NOT_PROTECTED: "Level crossing not protected",
    FixedPhrase.ACKNOWLEDGEMENT: "Acknowledgement",
}

MOST_TEXTS: Final = 30
"""A text need have no end. SUBSET-040 4.3.2.1.1 h) asks for room for ten."""


@dataclass(eq=False)
class _Message:
    packet: PlainText | FixedText
    text: Text
    start_m: float | None
    unconfirmed: bool
    shown_ms: int | None = None
    shown_m: float = 0.0
    was_in_mode: bool = False
    was_in_level: bool = False
    ended: bool = False


class Texts:
    def __init__(
        self,
        clock: Clock,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        brakes: BrakeDemands,
        acknowledgements: Acknowledgements,
        reports: Reports,
        journal: Journal,
    ) -> None:
        self._clock = clock
        self._status = status
        self._position = position
        self._brakes = brakes
        self._acknowledgements = acknowledgements
        self._reports = reports
        self._journal = journal
        self._messages: list[_Message] = []
        self.shown: tuple[Text, ...] = ()
        self.to_acknowledge: Text | None = None
        intake.on(PlainText, Information.TEXT, self._take)
        intake.on(FixedText, Information.TEXT, self._take)
        storage.on_delete(Stored.TEXTS, self._delete)
        storage.on_shorten(self._shorten)

    def _take(self, packet: PlainText | FixedText, delivery: Delivery) -> Rejection | None:
        if self._status.mode is Mode.NL and not self._status.baseline.texts_in_non_leading:
            return Rejection("not used in NL", "4.8.4")
        report = packet.report
        waiting = [each.packet.report for each in self._messages if each.unconfirmed]
        if report is not None and any(r and r.identity == report.identity for r in waiting):
            return Rejection("a text with its identity is still to be acknowledged", "3.12.3.5.3")
        if len(self._messages) >= MOST_TEXTS:
            oldest = next((each for each in self._messages if not each.unconfirmed), None)
            if oldest is None:
                return Rejection(f"{MOST_TEXTS} texts are still to be acknowledged", "3.12.3")
            self._messages.remove(oldest)
        if isinstance(packet, PlainText):
            text = Text(packet.text, TextKind.PLAIN, packet.important)
        else:
            text = Text(PHRASES[packet.phrase], TextKind.FIXED, packet.important)
        at_m = packet.start.at_m
        start_m = None if at_m is None else delivery.origin_m + at_m - 1e-6
        confirm = packet.confirmation is not Confirmation.NONE
        self._messages.append(_Message(packet, text, start_m, confirm))
        return None

    def _delete(self) -> None:
        self._messages = []

    def _shorten(self, location_m: float) -> None:
        self._messages = [m for m in self._messages if m.start_m is None or m.start_m <= location_m]

    def review(self) -> None:
        if not (self._messages or self.shown):
            return
        active = self._status.mode in functions.TEXTS
        for message in list(self._messages) if active else ():
            self._advance(message)
        shown = [each for each in self._messages if active and each.shown_ms is not None]
        self.shown = tuple(each.text for each in shown)
        waiting = [each for each in shown if each.unconfirmed]
        self.to_acknowledge = waiting[0].text if waiting else None
        if waiting:
            self._acknowledgements.ask(Acknowledgement.TEXT, lambda: self._confirm(waiting[0]))
        else:
            self._acknowledgements.withdraw(Acknowledgement.TEXT)
        strictest = max((m.packet.confirmation for m in waiting if m.ended), default=0)
        protecting = self._status.mode not in functions.SLAVE  # SUBSET-026 4.4.15.3.1
        if protecting and strictest >= Confirmation.OR_SERVICE_BRAKE:
            emergency = strictest == Confirmation.OR_EMERGENCY_BRAKE
            demand = Demand(
                "the driver did not acknowledge a text", "3.12.3.4.7", emergency=emergency
            )
            self._brakes.demand(Reason.TEXT_NOT_ACKNOWLEDGED, demand)
        else:
            self._brakes.release(Reason.TEXT_NOT_ACKNOWLEDGED)

    def _advance(self, message: _Message) -> None:
        starts = message.shown_ms is None
        if starts:
            if not self._starts(message):
                return
            message.shown_ms = self._clock.now_ms
            message.shown_m = self._position.front_m if message.start_m is None else message.start_m
        message.ended = message.ended or self._ends(message, message.shown_ms or 0)
        if message.ended and (starts or not message.unconfirmed):
            self._messages.remove(message)  # SUBSET-026 3.12.3.4.4
        elif starts:
            self._journal.note(
                HappeningKind.TEXT, "from the trackside", "3.12.3", message.text.text
            )

    def _starts(self, message: _Message) -> bool:
        """SUBSET-026 3.12.3.4.2"""
        start, events = message.packet.start, []
        if message.start_m is not None:
            events.append(self._position.front_passed(message.start_m))
        if start.mode is not None:
            events.append(self._status.mode is start.mode)
        if start.level is not None:
            events.append(self._in_level(start.level, start.national_system))
        return all(events) if message.packet.all_events or not events else any(events)

    def _ends(self, message: _Message, shown_ms: int) -> bool:
        """SUBSET-026 3.12.3.4.3"""
        end, events = message.packet.end, []
        if end.length_m is not None:
            events.append(self._position.front_passed(message.shown_m + end.length_m))
        if end.duration_ms is not None:
            events.append(self._clock.reached_or_set_alarm(shown_ms + end.duration_ms))
        if end.mode is not None:
            message.was_in_mode |= self._status.mode is end.mode
            events.append(message.was_in_mode and self._status.mode is not end.mode)
        if end.level is not None:
            in_level = self._in_level(end.level, end.national_system)
            message.was_in_level |= in_level
            events.append(message.was_in_level and not in_level)
        return all(events) if message.packet.all_events and events else any(events)

    def _in_level(self, level: Level, system: int | None) -> bool:
        status = self._status
        return status.level is level and (
            level is not Level.NTC or status.national_system == system
        )

    def _confirm(self, message: _Message) -> None:
        """SUBSET-026 3.12.3.4.3.2, 3.12.3.5.2, 6.6.2.1.1"""
        message.unconfirmed, report = False, message.packet.report
        if not message.packet.stays_after_confirmation or self._status.version.major == 1:
            message.ended = True
        if report is not None and self._status.version.major > 1:
            self._reports.tell(report.rbc, lambda h: TextAcknowledgement(report.identity, **h))
