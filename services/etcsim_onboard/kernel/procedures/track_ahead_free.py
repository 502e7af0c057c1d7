"""The RBC's question whether the track ahead is free (SUBSET-026 3.15.5)."""

from etcsim.language.messages import TrackAheadFreeGranted, TrackAheadFreeRequest
from etcsim.language.states import RbcId
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class TrackAheadFree:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        reports: Reports,
    ) -> None:
        self._status = status
        self._position = position
        self._reports = reports
        self._asker: RbcId | None = None
        self._start_m = self._end_m = 0.0
        self.shown = False
        intake.on(TrackAheadFreeRequest, Information.TRACK_AHEAD_FREE_REQUEST, self._take)
        storage.on_delete(Stored.TRACK_AHEAD_FREE_REQUEST, self._delete)

    def _take(self, request: TrackAheadFreeRequest, delivery: Delivery) -> None:
        self._asker, self.shown = delivery.rbc, False
        self._start_m = delivery.origin_m + request.start_m - 1e-6
        self._end_m = delivery.origin_m + request.end_m

    def _delete(self) -> None:
        self._asker, self.shown = None, False

    def review(self) -> None:
        if self._asker is None:
            return
        if not self._status.in_radio_level or self._position.front_passed(self._end_m):
            self._delete()
        elif self._status.mode in functions.TRACK_AHEAD_FREE:
            self.shown = self.shown or self._position.front_passed(self._start_m)

    def confirm(self) -> str:
        if not self.shown:
            return "the RBC is not asking"
        self._reports.tell(self._asker, lambda header: TrackAheadFreeGranted(**header))
        self._delete()
        return ""
