"""Co-operative shortening of an authority (SUBSET-026 3.8.6)."""

from collections.abc import Callable

from etcsim.braking.track import Authority
from etcsim.language.messages import ShorteningGranted, ShorteningRejected, ShorteningRequest
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake, Rank
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.procedures.authorisation import Authorisation
from etcsim_onboard.kernel.stored.authority import granted
from etcsim_onboard.kernel.tables.acceptance import Information


class Shortening:
    def __init__(
        self,
        intake: Intake,
        authorisation: Authorisation,
        is_in_rear_of_indication: Callable[[Authority], bool],
        reports: Reports,
    ) -> None:
        self._authorisation = authorisation
        self._is_in_rear_of_indication = is_in_rear_of_indication
        self._reports = reports
        row = Information.REQUEST_TO_SHORTEN
        intake.on(ShorteningRequest, row, self._take, Rank.AUTHORITY, otherwise=self._refuse)

    def _take(self, request: ShorteningRequest, delivery: Delivery) -> Rejection | None:
        grant = granted(request.authority, delivery)
        if (objection := self._authorisation.objection(grant, delivery)) is not None:
            return objection
        if not self._is_in_rear_of_indication(grant.for_braking(level_one=False)):
            return Rejection("the train is past the indication limit of the new end", "3.8.6.1")
        self._authorisation.accept(grant, delivery, shortened=True)
        self._reports.tell(
            delivery.rbc, lambda header: ShorteningGranted(request.time_ms, **header)
        )
        return None

    def _refuse(self, request: ShorteningRequest, delivery: Delivery) -> None:
        self._reports.tell(
            delivery.rbc, lambda header: ShorteningRejected(request.time_ms, **header)
        )
