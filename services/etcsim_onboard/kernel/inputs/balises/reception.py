"""Judges a balise group message, and refers the position to it (SUBSET-026 3.6, 3.16.2)."""

from collections.abc import Callable

from etcsim.language.packets import (
    DefaultInformation,
    InfillReference,
    OnboardError,
    Repositioning,
    TrackPacket,
)
from etcsim.language.states import Direction, Mode, Reaction
from etcsim.language.telegram import Telegram
from etcsim.ports import Cab
from etcsim_onboard.kernel.inputs.balises.errors import BaliseErrors
from etcsim_onboard.kernel.inputs.balises.group import Group
from etcsim_onboard.kernel.inputs.balises.linking import ExpectedGroup, LinkingSupervision
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.state.position import DIRECTIONS, ReferenceGroup, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.state.unlinked import UnlinkedReference
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information


class BaliseReception:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        linking: LinkingSupervision,
        errors: BaliseErrors,
        messages: SystemMessages,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._intake = intake
        self._linking = linking
        self._errors = errors
        self._messages = messages
        self._listeners: list[Callable[[Telegram, ReferenceGroup], None]] = []
        intake.on(DefaultInformation, Information.DEFAULT_INFORMATION, self._take_default)

    def on_group(self, listener: Callable[[Telegram, ReferenceGroup], None]) -> None:
        """The listener hears of each consistent group, before its packets are evaluated."""
        self._listeners.append(listener)

    def _take_default(self, packet: DefaultInformation, delivery: Delivery) -> None:
        """SUBSET-026 3.16.2.4.9"""
        self._messages.flash(SystemMessage.TRACKSIDE_MALFUNCTION)

    def receive(self, group: Group) -> None:
        header = group.header
        repositions = header is not None and header.linked and _repositions(group)
        if (
            repositions
            and header is not None
            and self._linking.repositions_again(header.group, group)
        ):
            return
        if header is not None and header.linked and self._linking.checked:
            link = self._linking.check(header.group, group, repositions)
            if link is None:
                return
            if fault := group.fault(linked_by_announcement=True):
                error = OnboardError.LINKED_GROUP_MESSAGE
                self._errors.react(header.group, error, link.reaction, fault, "3.16.2.4.1")
                return
            self._accept(header, group, link)
        elif fault := group.fault(linked_by_announcement=False):
            self._reject(group, fault)
        elif header is not None:
            link = self._linking.recall(header.group, group.reference) if header.linked else None
            self._accept(header, group, link)

    def _reject(self, group: Group, fault: str) -> None:
        spared = self._status.mode in functions.NO_BRAKE_FOR_BALISE_ERRORS
        reaction = Reaction.NONE if spared or group.reaction_inhibited else Reaction.SERVICE_BRAKE
        header = group.header
        if header is not None and header.linked:
            error, clause = OnboardError.LINKED_GROUP_MESSAGE, "3.16.2.4.4"
        else:
            error, clause = OnboardError.UNLINKED_GROUP_MESSAGE, "3.16.2.5.1"
        self._errors.react(header.group if header else None, error, reaction, fault, clause)

    def _accept(self, header: Telegram, group: Group, link: ExpectedGroup | None) -> None:
        status = self._status
        faces = group.crossing * group.running or (link.facing if link else 0)
        found = ReferenceGroup(header.group, group.reference.antenna_m, faces, group.running)
        if status.mode is not Mode.SB or status.inputs.cab is not Cab.NONE:
            if header.linked:
                self._refer_to(found, group, link)
            for listener in self._listeners:
                listener(header, found)
        if found is not self._position.lrbg:
            self._refer_to_unlinked(group)
        by_crossing = status.mode in functions.BY_CROSSING_DIRECTION
        direction = DIRECTIONS[found.facing * group.running if by_crossing else found.facing]
        repositioned = link is not None and link.announces_repositioning
        own, infill = _split(group.contents(), direction)
        # SUBSET-026 3.8.5.2.2
        own = [each for each in own if repositioned or not isinstance(each, Repositioning)]
        if own:
            self._intake.evaluate(self._delivery(own, found, group))
        if infill:
            delivery = self._delivery(infill, found, group)
            reference = delivery.find(InfillReference)
            delivery.infill = reference.group if reference else None
            self._intake.evaluate(delivery)

    def _refer_to(self, found: ReferenceGroup, group: Group, link: ExpectedGroup | None) -> None:
        accuracy_m = self._status.national.location_accuracy_m if link is None else link.accuracy_m
        if link is not None and not link.announces_repositioning:
            found.location_m = link.at_m
        if self._position.unlinked is not None:
            self._storage.touch()
        self._storage.relocate(self._position.refer_to(found, group.reference.passage, accuracy_m))
        self._position.accuracy_is_national = link is None

    def _refer_to_unlinked(self, group: Group) -> None:
        """SUBSET-026 3.6.4.7.1, 3.6.4.7.2"""
        position, balise = self._position, group.reference
        own_m = self._status.national.location_accuracy_m + balise.passage.accuracy_m
        unlinked = position.unlinked = position.unlinked or UnlinkedReference()
        unlinked.reset(
            own_m - (balise.max_antenna_m - balise.antenna_m),
            own_m - (balise.antenna_m - balise.min_antenna_m),
        )
        self._storage.touch()

    def _delivery(self, items: list[object], found: ReferenceGroup, group: Group) -> Delivery:
        position, time_ms = self._position, group.balises[0].passage.time_ms
        delivery = Delivery(items, found, time_ms, position.front_m, position.min_front_m)
        if self._status.mode in functions.BY_CROSSING_DIRECTION:
            delivery.way = group.running
        if found is not position.lrbg and position.unlinked is not None:
            delivery.unlinked = position.unlinked
        return delivery


def _repositions(group: Group) -> bool:
    direction = DIRECTIONS[group.crossing * group.running]
    return any(
        isinstance(packet, Repositioning) and packet.validity.holds_for(direction)
        for balise in group.balises
        if balise.telegram is not None
        for packet in balise.telegram.packets
    )


def _split(
    telegrams: list[tuple[TrackPacket, ...]], direction: Direction
) -> tuple[list[object], list[object]]:
    """What holds for a direction: the group's own information, and infill (8.4.1.4.4)."""
    own: list[object] = []
    infill: list[object] = []
    for packets in telegrams:
        part = own
        for packet in packets:
            if packet.validity.holds_for(direction):
                part = infill if isinstance(packet, InfillReference) else part
                part.append(packet)
    return own, infill
