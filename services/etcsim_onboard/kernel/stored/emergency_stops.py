"""Emergency stops and their revocation (SUBSET-026 3.10)."""

from etcsim.language.messages import (
    ConditionalEmergencyStop,
    EmergencyOutcome,
    EmergencyStopAcknowledgement,
    EmergencyStopRevocation,
    UnconditionalEmergencyStop,
)
from etcsim.ports import HappeningKind
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.stored.authority import StoredAuthority
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class EmergencyStops:
    def __init__(
        self,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        authority: StoredAuthority,
        reports: Reports,
        messages: SystemMessages,
        journal: Journal,
    ) -> None:
        self._modes = modes
        self._authority = authority
        self._reports = reports
        self._messages = messages
        self._journal = journal
        self._accepted: set[int] = set()
        intake.on(
            ConditionalEmergencyStop,
            Information.CONDITIONAL_EMERGENCY_STOP,
            self._take_conditional,
            otherwise=self._refuse,
        )
        intake.on(
            UnconditionalEmergencyStop,
            Information.UNCONDITIONAL_EMERGENCY_STOP,
            self._take_unconditional,
            otherwise=self._refuse,
        )
        intake.on(EmergencyStopRevocation, Information.EMERGENCY_STOP_REVOCATION, self._revoke)
        storage.on_delete(Stored.EMERGENCY_STOPS, self._delete)

    @property
    def pending(self) -> bool:
        return bool(self._accepted)

    def _take_conditional(
        self, stop: ConditionalEmergencyStop, delivery: Delivery
    ) -> Rejection | None:
        location_m = delivery.origin_m + stop.at_m
        if delivery.min_front_m > location_m:
            return Rejection("the train has already passed its location", "3.10.2.2")
        outcome = EmergencyOutcome.ACCEPTED_WITH_SAME_END
        if self._authority.stop_at(location_m):
            outcome = EmergencyOutcome.ACCEPTED_WITH_NEW_END
            cause = f"a conditional emergency stop, {location_m - delivery.front_m:.0f} m ahead"
            self._journal.note(HappeningKind.AUTHORITY, cause, "3.10.2.2")
        self._accept(stop.identity, outcome, delivery)
        return None

    def _take_unconditional(self, stop: UnconditionalEmergencyStop, delivery: Delivery) -> None:
        self._modes.hold(20)
        self._accept(stop.identity, EmergencyOutcome.UNCONDITIONAL_ACCEPTED, delivery)

    def _accept(self, identity: int, outcome: EmergencyOutcome, delivery: Delivery) -> None:
        self._accepted.add(identity)
        self._messages.show(SystemMessage.EMERGENCY_STOP, True)
        self._answer(identity, outcome, delivery)

    def _refuse(
        self, stop: ConditionalEmergencyStop | UnconditionalEmergencyStop, delivery: Delivery
    ) -> None:
        self._answer(stop.identity, EmergencyOutcome.REJECTED, delivery)

    def _answer(self, identity: int, outcome: EmergencyOutcome, delivery: Delivery) -> None:
        """SUBSET-026 3.10.1.4"""
        self._reports.tell(
            delivery.rbc, lambda header: EmergencyStopAcknowledgement(identity, outcome, **header)
        )

    def _revoke(self, revocation: EmergencyStopRevocation, delivery: Delivery) -> None:
        self._accepted.discard(revocation.identity)
        self._messages.show(SystemMessage.EMERGENCY_STOP, self.pending)

    def _delete(self) -> None:
        self._accepted.clear()
        self._messages.show(SystemMessage.EMERGENCY_STOP, False)
