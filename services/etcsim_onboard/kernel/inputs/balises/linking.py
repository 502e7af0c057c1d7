"""Expects balise groups where they were announced (SUBSET-026 3.4.4, 3.16.2.3, 3.16.2.7)."""

from typing import Final

from etcsim.language import packets
from etcsim.language.packets import Link, OnboardError
from etcsim.language.states import UNKNOWN_GROUP, Direction, GroupId, Reaction
from etcsim_onboard.kernel.inputs.balises.errors import BaliseErrors
from etcsim_onboard.kernel.inputs.balises.group import Group, ReceivedBalise
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake, Rank
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.position import ReferenceGroup, TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored

_ROUNDING_M: Final = 1e-6


class ExpectedGroup:
    """A link, in the kernel's coordinate."""

    def __init__(self, link: Link, origin_m: float) -> None:
        self.group = link.group
        self.at_m = origin_m + link.at_m
        self.accuracy_m = link.accuracy_m
        self.reaction = link.reaction
        self.facing = _facing(link)
        self.announces_repositioning = self.group.number == UNKNOWN_GROUP
        self.window_end_m = self.at_m + self.accuracy_m + _ROUNDING_M


def _facing(link: Link) -> int:
    return 1 if link.direction is Direction.NOMINAL else -1


class LinkingSupervision:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        errors: BaliseErrors,
        journal: Journal,
    ) -> None:
        self._status = status
        self._position = position
        self._errors = errors
        self._journal = journal
        self._links: list[ExpectedGroup] = []
        self._missed_in_a_row = 0
        self._repositioned: ExpectedGroup | None = None
        """Found, but its window is still open (SUBSET-026 3.16.2.7.2)."""
        intake.on(packets.Linking, Information.LINKING, self._align, Rank.REFERENCE)
        intake.on(packets.Linking, Information.LINKING, self._store)
        intake.locate = self._locate
        storage.on_delete(Stored.LINKING, self._delete)
        storage.on_shorten(self._shorten)

    @property
    def checked(self) -> bool:
        """SUBSET-026 3.4.4.2.1.1, 4.5.2"""
        return bool(self._links) and self._status.mode in functions.WITH_AUTHORITY

    def _align(self, linking: packets.Linking, delivery: Delivery) -> None:
        """Linking that leads up to the LRBG says best where its own reference was (3.6.4.3 a)."""
        lrbg, reference = self._position.lrbg, delivery.reference
        if lrbg is None or reference is None or delivery.infill is not None:
            return
        index = self._index_of_lrbg(linking, delivery)
        if index is None:
            return
        link = linking.links[index]
        if reference.identity != lrbg.identity:
            reference.location_m += lrbg.location_m - (delivery.origin_m + link.at_m)
        lrbg.facing = lrbg.facing or _facing(link)
        self._position.learn_accuracy(link.accuracy_m, national=False)

    def _index_of_lrbg(self, linking: packets.Linking, delivery: Delivery) -> int | None:
        """Where linking from the LRBG itself names that group again, the line is a ring."""
        lrbg = self._position.lrbg
        for index, link in enumerate(linking.links):
            if lrbg is not None and link.group == lrbg.identity:
                return None if index > 0 and delivery.reference is lrbg else index
        return None

    def _store(self, linking: packets.Linking, delivery: Delivery) -> None:
        """SUBSET-026 3.7.3.1 m), n)"""
        origin_m, position = delivery.origin_m, self._position
        links = [ExpectedGroup(link, origin_m) for link in linking.links]
        if delivery.infill is not None:
            self._shorten(origin_m + _ROUNDING_M)
            self._links += links
            return
        # After a change of orientation the LRBG may lie ahead, and is then to be passed again.
        is_ahead = position.lrbg is not None and position.lrbg.location_m > position.front_m
        if (index := self._index_of_lrbg(linking, delivery)) is not None and not is_ahead:
            del links[: index + 1]
        expected = {link.group for link in self._links}
        behind_m = position.min_front_m - position.antenna_to_front_m
        self._links = [
            link
            for link in links
            if link.at_m + link.accuracy_m >= behind_m or link.group in expected
        ]

    def _locate(self, delivery: Delivery) -> ReferenceGroup | None:
        for link in self._links:
            if link.group == delivery.infill:
                return ReferenceGroup(link.group, link.at_m, link.facing, 1)
        return None

    def _delete(self) -> None:
        self._links = []
        self._missed_in_a_row = 0
        self._repositioned = None

    def _shorten(self, location_m: float) -> None:
        self._links = [link for link in self._links if link.at_m <= location_m]

    def review(self) -> None:
        """Give up the groups whose windows have closed (SUBSET-026 3.16.2.3.1 b)."""
        while self._links and self._position.min_antenna_passed(self._links[0].window_end_m):
            checked = self.checked
            link = self._links.pop(0)
            if checked:
                self._miss(link, "it was not found where linking announced it", "3.16.2.3.1 b)")

    def _miss(self, link: ExpectedGroup, cause: str, clause: str) -> None:
        self._errors.react(link.group, OnboardError.LINKING, link.reaction, cause, clause)
        self._missed_in_a_row += 1
        if self._missed_in_a_row >= 2:
            self._missed_in_a_row = 0
            cause = "it is the second linked group in a row that was missed"
            error, reaction = OnboardError.DOUBLE_LINKING, Reaction.SERVICE_BRAKE
            self._errors.react(link.group, error, reaction, cause, "3.16.2.7.1.1")

    def recall(self, identity: GroupId, reference: ReceivedBalise) -> ExpectedGroup | None:
        """Where linking is not checked, it still tells where a group is and how it faces."""
        self._missed_in_a_row = 0
        for index, link in enumerate(self._links):
            if link.group == identity:
                del self._links[: index + 1]
                return link if _within(link, reference) else None
        return None

    def check(self, identity: GroupId, group: Group, repositions: bool) -> ExpectedGroup | None:
        """The link that a group marked as linked fulfils. Without one, its message is rejected."""
        index = next((i for i, link in enumerate(self._links) if link.group == identity), None)
        if index is None:
            return self._check_unannounced(identity, group, repositions)
        self._repositioned = None
        link, reference = self._links[index], group.reference
        skipped = self._links[:index]
        del self._links[: index + 1]
        for earlier in skipped:
            self._miss(earlier, f"group {identity} was found in its place", "3.16.2.3.1 c)")
        self._missed_in_a_row = 0
        if not _within(link, reference):
            off_m = reference.antenna_m - link.at_m
            side = "beyond" if off_m > 0 else "short of"
            cause = f"it was found {abs(off_m):.0f} m {side} where linking announced it"
            self._errors.react(identity, OnboardError.LINKING, link.reaction, cause, "3.16.2.3.1")
            return None
        if group.crossing == -link.facing:
            cause = "it was passed in the other direction than linking announced"
            error = OnboardError.LINKING
            self._errors.react(identity, error, Reaction.TRIP, cause, "3.16.2.3.2", 66)
            return None
        return link

    def _check_unannounced(
        self, identity: GroupId, group: Group, repositions: bool
    ) -> ExpectedGroup | None:
        """SUBSET-026 3.4.4.4.2"""

        if repositions and self._links[0].announces_repositioning and _fits(self._links[0], group):
            self._missed_in_a_row = 0
            self._repositioned = self._links.pop(0)
            return self._repositioned
        cause = "it is marked as linked, but linking did not announce it"
        self._journal.reject(f"balise group {identity}", cause, "3.16.2.4.3")
        return None

    def repositions_again(self, identity: GroupId, group: Group) -> bool:
        """Cross-talk, watched for with or without further linking (SUBSET-026 3.16.2.7.2)."""
        found = self._repositioned
        if found is None or not _fits(found, group):
            return False
        if any(link.group == identity for link in self._links):
            return False
        cause = "it is a second group with repositioning information"
        error, reaction = OnboardError.DOUBLE_REPOSITIONING, Reaction.SERVICE_BRAKE
        self._errors.react(identity, error, reaction, cause, "3.16.2.7.2.2")
        return True


def _fits(link: ExpectedGroup, group: Group) -> bool:
    """SUBSET-026 3.4.4.4.2.1, 3.4.4.4.4"""
    return group.reference.min_antenna_m <= link.window_end_m and group.crossing == link.facing


def _within(link: ExpectedGroup, reference: ReceivedBalise) -> bool:
    """SUBSET-026 3.4.4.4.3"""
    start_m = link.at_m - link.accuracy_m - _ROUNDING_M
    return reference.max_antenna_m >= start_m and reference.min_antenna_m <= link.window_end_m
