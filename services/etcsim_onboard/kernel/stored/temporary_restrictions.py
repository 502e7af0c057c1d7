"""Temporary speed restrictions, and the gradient assumed for them (SUBSET-026 3.11.5, 3.11.12)."""

from dataclasses import dataclass, replace

from etcsim.braking.track import Restriction, RestrictionKind
from etcsim.language.packets import (
    NOT_REVOCABLE,
    DefaultGradient,
    InhibitBaliseRestrictions,
    RestrictionRevocation,
    TemporarySpeedRestriction,
)
from etcsim.language.states import RbcId
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake, Rank
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.unlinked import LINKED, POINT_M, UnlinkedReference
from etcsim_onboard.kernel.stored.profile import KEPT_BEHIND_M
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


@dataclass
class _Stored:
    identity: int
    restriction: Restriction
    unlinked: UnlinkedReference
    left: bool = False
    """Whether the train has left one that the MRSP cannot end."""

    def supervised(self, train_m: float) -> Restriction:
        """SUBSET-026 3.6.4.7.1. If it ends before it starts, it is a point until it is `left`."""
        given = self.restriction
        if self.unlinked is LINKED:
            return given
        start_m = self.unlinked.for_max_safe_m(given.start_m)
        end_m = max(self.end_m(train_m), start_m + POINT_M)
        return replace(given, start_m=start_m, end_m=end_m, length_delay=False)

    def end_m(self, train_m: float) -> float:
        """Where the min safe front end leaves it."""
        given = self.restriction
        return self.unlinked.for_min_safe_m(given.end_m + (train_m if given.length_delay else 0.0))


class TemporaryRestrictions:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        sessions: Sessions,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._sessions = sessions
        self._stored: list[_Stored] = []
        self._inhibited_by: RbcId | None = None
        self.default_gradient_permille: float | None = None
        intake.on(TemporarySpeedRestriction, Information.TEMPORARY_SPEED_RESTRICTION, self._take)
        intake.on(RestrictionRevocation, Information.TSR_REVOCATION, self._revoke, Rank.AUTHORITY)
        intake.on(InhibitBaliseRestrictions, Information.TSR_INHIBITION, self._inhibit)
        intake.on(DefaultGradient, Information.DEFAULT_GRADIENT, self._take_gradient)
        storage.on_delete(Stored.TEMPORARY_SPEED_RESTRICTIONS, self._delete)
        storage.on_delete(Stored.TSR_INHIBITION, self._end_inhibition)
        storage.on_delete(Stored.DEFAULT_GRADIENT, self._delete_gradient)

    @property
    def restrictions(self) -> list[Restriction]:
        return [each.supervised(self._position.length_m) for each in self._stored if not each.left]

    def _take(self, packet: TemporarySpeedRestriction, delivery: Delivery) -> Rejection | None:
        revocable = packet.identity != NOT_REVOCABLE
        if revocable and delivery.rbc is None and self._inhibited_by is not None:
            return Rejection("the RBC has inhibited revocable ones from balises", "4.8.3 [8]")
        restriction = Restriction(
            delivery.origin_m + packet.start_m,
            delivery.origin_m + packet.end_m,
            packet.speed_ms,
            RestrictionKind.TEMPORARY,
            packet.length_delay,
        )
        behind_m = self._position.min_front_m - self._position.length_m - KEPT_BEHIND_M
        self._stored = [
            each
            for each in self._stored
            if each.unlinked.for_estimated_m(each.restriction.end_m) >= behind_m
            and (
                each.identity != packet.identity
                or not (revocable or each.restriction == restriction)
            )
        ]
        self._stored.append(_Stored(packet.identity, restriction, delivery.unlinked))
        self._storage.touch()
        return None

    def _revoke(self, packet: RestrictionRevocation, delivery: Delivery) -> None:
        if packet.identity != NOT_REVOCABLE:
            self._stored = [each for each in self._stored if each.identity != packet.identity]
            self._storage.touch()

    def _inhibit(self, packet: InhibitBaliseRestrictions, delivery: Delivery) -> None:
        self._inhibited_by = delivery.rbc

    def _take_gradient(self, packet: DefaultGradient, delivery: Delivery) -> None:
        self.default_gradient_permille = packet.permille
        self._storage.touch()

    def review(self) -> None:
        position = self._position
        for each in self._stored:
            if each.unlinked is not LINKED:
                # After a long way without an LRBG, the intervals differ by more than its length.
                end_m = each.end_m(position.length_m)
                short = end_m < each.unlinked.for_max_safe_m(each.restriction.start_m) + POINT_M
                left = short and position.min_front_passed(end_m)
                if left != each.left:
                    each.left = left
                    self._storage.touch()
        if self._inhibited_by is not None:  # SUBSET-026 3.11.5.14, 4.9.1.3.1
            session = self._sessions.supervising if self._status.in_radio_level else None
            if session is None or not session.established or session.rbc != self._inhibited_by:
                self._end_inhibition()

    def _delete(self) -> None:
        self._stored = []

    def _end_inhibition(self) -> None:
        self._inhibited_by = None

    def _delete_gradient(self) -> None:
        self.default_gradient_permille = None
