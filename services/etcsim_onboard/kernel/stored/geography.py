"""The line's kilometrage at the front of the train (SUBSET-026 3.6.6)."""

from dataclasses import dataclass

from etcsim.language.packets import GeographicalPosition, KilometreReference
from etcsim.language.telegram import Telegram
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.state.position import ReferenceGroup, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


@dataclass
class _Post:
    location_m: float
    kilometrage_m: int | None
    rising: int
    """1 if the kilometrage rises forwards, -1 if backwards."""


class Geography:
    def __init__(
        self, status: UnitStatus, position: TrainPosition, storage: Storage, intake: Intake
    ) -> None:
        self._status = status
        self._position = position
        self._announced: tuple[KilometreReference, ...] = ()
        self._ahead: list[_Post] = []
        self._post: _Post | None = None
        self.applies = False
        intake.on(GeographicalPosition, Information.GEOGRAPHICAL_POSITION, self._take)
        storage.on_delete(Stored.GEOGRAPHICAL_POSITION, self._delete)

    def kilometrage_m(self) -> float | None:
        post = self._post
        if not self.applies or post is None or post.kilometrage_m is None:
            return None
        kilometrage_m = post.kilometrage_m + post.rising * (
            self._position.front_m - post.location_m
        )
        if kilometrage_m < 0:
            self._post = None  # SUBSET-026 3.6.6.9 c)
            return None
        return kilometrage_m

    def _take(self, packet: GeographicalPosition, delivery: Delivery) -> None:
        self._announced, self._ahead = packet.references, []
        for reference in packet.references:
            own = delivery.reference
            if own is not None and own.identity == reference.group:
                self._place(reference, own)
            elif (group := self._position.find(reference.group)) is not None:
                self._place(reference, group)

    def pass_group(self, header: Telegram, group: ReferenceGroup) -> None:
        for reference in self._announced:
            if reference.group == group.identity:
                self._place(reference, group)

    def _place(self, reference: KilometreReference, group: ReferenceGroup) -> None:
        if group.facing:  # SUBSET-026 3.6.6.7
            rising = group.facing if reference.rises_in_nominal_direction else -group.facing
            location_m = group.location_m + reference.offset_m
            self._ahead.append(_Post(location_m, reference.kilometrage_m, rising))
            self._ahead.sort(key=lambda post: post.location_m)

    def turn_round(self) -> None:
        """SUBSET-026 3.6.6.4.3"""
        self._announced, self._ahead, post = (), [], self._post
        if post is not None:
            self._post = _Post(-post.location_m, post.kilometrage_m, -post.rising)

    def _delete(self) -> None:
        self._announced, self._ahead, self._post = (), [], None

    def review(self) -> None:
        while self._ahead and self._position.front_passed(self._ahead[0].location_m):
            self._post = self._ahead.pop(0)
        self.applies = (
            self._post is not None and self._status.mode in functions.GEOGRAPHICAL_POSITION
        )
