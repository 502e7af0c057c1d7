"""Co-operative shortening of an authority (SUBSET-026 3.8.6)."""

from etcsim.language.messages import ShorteningGranted, ShorteningRejected, ShorteningRequest
from etcsim_onboard.kernel.delivery import Delivery, Rejection
from etcsim_onboard.kernel.intake import Intake, Rank
from etcsim_onboard.kernel.monitoring import Monitoring
from etcsim_onboard.kernel.radio.reports import Reports
from etcsim_onboard.kernel.stored.authorisation import Authorisation
from etcsim_onboard.kernel.stored.authority import granted
from etcsim_onboard.kernel.tables.acceptance import Information


class Shortening:
    def __init__(
        self, intake: Intake, authorisation: Authorisation, monitoring: Monitoring, reports: Reports
    ) -> None:
        self._authorisation = authorisation
        self._monitoring = monitoring
        self._reports = reports
        row = Information.REQUEST_TO_SHORTEN
        intake.on(ShorteningRequest, row, self._take, Rank.AUTHORITY, otherwise=self._refuse)

    def _take(self, request: ShorteningRequest, delivery: Delivery) -> Rejection | None:
        grant = granted(request.authority, delivery)
        if (objection := self._authorisation.objection(grant, delivery)) is not None:
            return objection
        if not self._monitoring.is_in_rear_of_indication(grant.for_braking(level_one=False)):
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
