"""Shares out what a balise group has to say among its telegrams.

In a group that gives an authority, the first balise always carries the authority, the second the
gradients, and the third the speeds and the linking. The fixed packets go where there is room, and
so do those of the line's features, for which engineering adds further balises.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Final

from etcsim.errors import InputError
from etcsim.language.codec import packet_bits
from etcsim.language.packets import (
    DefaultInformation,
    InfillReference,
    LevelOneAuthority,
    ModeProfile,
    Repositioning,
    RestrictionRevocation,
    ReversingArea,
    ReversingSupervision,
    RouteSuitability,
    StopIfInStaffResponsible,
    TemporarySpeedRestriction,
    TrackPacket,
    TractionChange,
)
from etcsim.language.states import GroupId, Level, Validity
from etcsim.language.telegram import PACKET_ROOM_BITS
from etcsim.railway.description import Describer, Restriction, validity_along
from etcsim.railway.description.features import MODE_AREAS, FeatureDescriber, Told
from etcsim.railway.geometry import Path
from etcsim.railway.signalling.limited_supervision import limited_areas
from etcsim.railway.signalling.reach import Reach, timer_bits
from etcsim.railway.trackside import BaliseGroup, Duty, Purpose, Route, Trackside
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction
from etcsim_leu.calling_on import with_on_sight
from etcsim_leu.orders import Orders

Message = list[list[TrackPacket]]
"""The packets of each balise, by N_PIG; in a duplicated group, of each pair."""

_AUTHORITY, _GRADIENTS, _SPEEDS = range(3)
_KEPT_FREE_BITS: Final = (200, 300, 300)
"""In each of the three, for what changes."""
_KEPT_FOR_PROFILES_BITS: Final = (24, 400, 500)
"""What features leave in each: in the first, only the room for packet 254."""
_REPLACE_ALL: Final = (TractionChange, RouteSuitability, ReversingArea, ReversingSupervision)
_OF_AN_AUTHORITY: Final = (LevelOneAuthority, ModeProfile)
_LEAST_LINKING_BITS: Final = 160
_RESTRICTIONS: Final = 10
"""SUBSET-040 4.3.2.1.1 e"""
_AT_THE_GROUP_M: Final = 0.5
_BEYOND_M: Final = 500.0
"""An announcement tells of restrictions as far beyond its border as it lies before, and this."""


def announces_restrictions(duty: Duty) -> bool:
    """Whether it tells of the restrictions beyond a border from Level 0 or NTC."""
    border = duty.border if duty.purpose in (Purpose.ANNOUNCEMENT, Purpose.RESTRICTIONS) else None
    return border is not None and border.before.level in (Level.ZERO, Level.NTC)


class Composer:
    """Makes the message of any group of one plan."""

    def __init__(self, plan: Trackside) -> None:
        self._plan = plan
        self._orders = Orders(plan)
        self.features = FeatureDescriber(plan)
        self._kept_free_bits = (_KEPT_FREE_BITS[0] + timer_bits(plan), *_KEPT_FREE_BITS[1:])
        self._calling_on: list[Route] = []

    @cached_property
    def _describer(self) -> Describer:
        """It indexes the whole network, and only Level 1 needs it."""
        return Describer(self._plan)

    def call_on(self, route: Route, *, locked: bool) -> None:
        """A call-on route has been locked, or released."""
        (self._calling_on.append if locked else self._calling_on.remove)(route)

    def fixed(self, group: BaliseGroup, kept_free_bits: Sequence[int] = ()) -> Message:
        """The packets that do not depend on any signal."""
        message: Message = [[] for _ in group.balises_m[:: 2 if group.duplicated else 1]]
        packets = sorted(self._orders.of(group), key=packet_bits, reverse=True)
        if over := _share_out(packets, message, kept_free_bits):
            why = f"has packets that are {over} bits over its room; give it another balise"
            raise InputError(f'balise group "{group.id}" {why}')
        return message

    def announcing(self, group: BaliseGroup, restrictions: Sequence[SpeedRestriction]) -> Message:
        """The fixed packets, and the restrictions beyond each border that the group announces.

        A train in Level 0 or NTC has no track description, and would learn of them only at the
        border, too late to brake (SUBSET-026 3.11.5, 4.8.3).
        """
        message = self.fixed(group)
        network = self._plan.network
        for duty in {d.up: d for d in group.duties if announces_restrictions(d)}.values():
            path = network.walk(group.position._replace(up=duty.up), 2 * duty.border_m + _BEYOND_M)
            packets = max(message, key=free_bits_in)
            self._restrict(packets, path, restrictions, validity_along(group, path), duty.border_m)
        return message

    def default(self, group: BaliseGroup, duty: Duty, way: Path) -> Message:
        """What the balises send when their LEU is silent (SUBSET-026 3.16.2.4.9): stop."""
        message = self.switched(group, duty, way, (), ())
        for packets in message:
            packets.append(DefaultInformation())
        return message

    def switched(
        self,
        group: BaliseGroup,
        duty: Duty,
        way: Path,
        routes: Sequence[str],
        restrictions: Sequence[SpeedRestriction],
    ) -> Message:
        """The message while those routes are clear from the signal at the end of `way`."""
        message = self.fixed(group, self._kept_free_bits)
        own = duty.purpose in (Purpose.SIGNAL, Purpose.INFILL)
        reach = Reach.over(self._plan, way, duty.signal, routes, own=own)
        at_stop = reach.path == way
        if duty.purpose is Purpose.SIGNAL and at_stop:
            message[_AUTHORITY] += [reach.packet(stop=True), StopIfInStaffResponsible()]
        elif duty.purpose is Purpose.REPOSITIONING:
            self._authorise(message, way, duty.signal, (), restrictions, own=False)
            # No group may have both (SUBSET-026 3.8.5.2.3).
            rest = [it for it in message[_AUTHORITY] if not isinstance(it, _OF_AN_AUTHORITY)]
            message[_AUTHORITY] = [Repositioning(reach.way.length_m), *rest]
        elif duty.purpose is not Purpose.INFILL:
            self._authorise(message, way, duty.signal, routes, restrictions, own=own)
        elif not at_stop:
            self._give_infill(message, duty, routes, restrictions)
        return message

    def _give_infill(
        self,
        message: Message,
        duty: Duty,
        routes: Sequence[str],
        restrictions: Sequence[SpeedRestriction],
    ) -> None:
        """What the signal's own group says, measured from that group (SUBSET-026 3.6.2.3.1)."""
        signal = self._plan.signals[duty.signal or ""]
        main = self._plan.groups[signal.group or ""]
        way = next(each.way for each in main.duties if each.way is not None)
        for packets in message:
            packets.append(InfillReference(GroupId(main.nid_c, main.nid_bg)))
        reach = Reach.over(self._plan, way, signal.id, routes, own=True)
        # A packet 65 replaces the one of its identity (3.11.5.9), so one that is measured from the
        # signal would lift the part of its restriction that the train has yet to pass before it.
        cut = [
            each
            for each in restrictions
            if not each.revoked
            and (span := Describer.span_of(each, reach.supervised))
            and span[0] < _AT_THE_GROUP_M
        ]
        whole = [each for each in restrictions if each not in cut]
        self._authorise(message, way, signal.id, routes, whole, cut, own=True)
        # These replace all that a train holds of their kind (3.7.3.1), so also what it has yet to
        # pass before the signal.
        before = self.features.tell(duty.way or way, Validity.NOMINAL, lambda _: True).packets
        kept = tuple(type(it) for it in before if isinstance(it, _REPLACE_ALL))
        for packets in message if kept else ():
            packets[:] = [it for it in packets if not isinstance(it, kept)]

    def _authorise(
        self,
        message: Message,
        way: Path,
        signal: str | None,
        routes: Sequence[str],
        restrictions: Sequence[SpeedRestriction],
        within_profile: Sequence[SpeedRestriction] = (),
        *,
        own: bool,
    ) -> None:
        """Over as many of the routes as the group has room to tell the features of, or one."""
        for count in range(len(routes), -1, -1):
            reach = Reach.over(self._plan, way, signal, routes[:count], own=own)
            authority, told = self._with_features(message, reach)
            if told.complete_m == math.inf or count <= 1:
                break
        path, describer = reach.supervised, self._describer
        message[_AUTHORITY] += authority
        _share_out(told.packets, message, _KEPT_FOR_PROFILES_BITS)
        left_over: list[Restriction] = [
            *within_profile,
            *reach.speeds_ahead(),
            *self._restrict(message[_AUTHORITY], path, restrictions),
            *told.unlisted,
        ]
        gradients, speeds = message[_GRADIENTS], message[_SPEEDS]
        gradients.append(describer.gradients(path, Validity.NOMINAL, free_bits_in(gradients)))
        bits = free_bits_in(speeds) - _LEAST_LINKING_BITS
        speeds += describer.speeds(path, Validity.NOMINAL, bits, left_over)
        if linking := describer.linking(path, Validity.NOMINAL, free_bits_in(speeds)):
            speeds.append(reach.linking(linking))

    def _with_features(self, message: Message, reach: Reach) -> tuple[list[TrackPacket], Told]:
        """The authority with its mode profile, and what else there is room to tell."""
        authority: list[TrackPacket] = [reach.packet()]
        limited = limited_areas(self._plan, self.features.features, reach.path, 0.0)
        if areas := with_on_sight(self._plan, limited[:MODE_AREAS], reach.path, self._calling_on):
            authority.append(ModeProfile(tuple(areas)))
        if not self.features.features:
            return authority, Told([], [])

        def fits(packets: list[TrackPacket]) -> bool:
            trial = [message[_AUTHORITY] + authority, *map(list, message[1:])]
            return not _share_out(packets, trial, _KEPT_FOR_PROFILES_BITS)

        told = self.features.tell(reach.supervised, Validity.NOMINAL, fits)
        left_out_m = [area.start_m for area in limited[MODE_AREAS:]]
        return authority, told._replace(complete_m=min([told.complete_m, *left_out_m]))

    def _restrict(
        self,
        packets: list[TrackPacket],
        path: Path,
        restrictions: Sequence[SpeedRestriction],
        validity: Validity = Validity.NOMINAL,
        first_m: float = 0.0,
    ) -> list[SpeedRestriction]:
        """Add the speed restrictions on a path from `first_m` on; return those left over."""
        spans = [
            ((max(span[0], first_m), span[1]), each)
            for each in restrictions
            if (span := Describer.span_of(each, path)) and span[1] > first_m
        ]
        spans.sort(key=lambda pair: (pair[1].revoked, pair[0]))
        left_over = []
        for count, ((from_m, to_m), each) in enumerate(spans):
            packet: TrackPacket = RestrictionRevocation(each.id, validity=validity)
            if not each.revoked:
                packet = TemporarySpeedRestriction(
                    each.id, from_m, to_m, each.speed_ms, validity=validity
                )
            if count < _RESTRICTIONS and packet_bits(packet) <= free_bits_in(packets):
                packets.append(packet)
            elif not each.revoked:
                left_over.append(each)
        return left_over


def _share_out(packets: list[TrackPacket], message: Message, kept_free_bits: Sequence[int]) -> int:
    """Put each in the first balise that has room. Returns by how many bits one fails to fit."""
    if not packets:
        return 0
    free_bits = [free_bits_in(listed) for listed in message]
    for number, kept in enumerate(kept_free_bits):
        free_bits[number] -= kept
    for packet in packets:
        bits = packet_bits(packet)
        balise = next((n for n, free in enumerate(free_bits) if bits <= free), None)
        if balise is None:
            return bits - max(free_bits)
        message[balise].append(packet)
        free_bits[balise] -= bits
    return 0


def free_bits_in(packets: list[TrackPacket]) -> int:
    """What a balise that has these packets has left."""
    return PACKET_ROOM_BITS - sum(map(packet_bits, packets))
