"""One lineside electronic unit: a signal's aspect in, its balise group's telegrams out."""

from collections.abc import Sequence
from itertools import product
from typing import Final

from etcsim.language.codec import encode_telegram, packet_bits
from etcsim.language.packets import LevelCrossing, TrackPacket
from etcsim.language.states import GroupId, Version
from etcsim.language.telegram import FITS_EVERY_MESSAGE, Duplicate, Telegram
from etcsim.railway.description.features import PACKETS
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import BaliseGroup, Duty, Purpose
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction
from etcsim_leu.composer import Composer, Message, free_bits_in

_COUNTERS: Final = 16


def encode(
    group: BaliseGroup, message: Message, version: Version, counter: int = FITS_EVERY_MESSAGE
) -> list[bytes]:
    """The user bits of each balise (SUBSET-026 8.4.2). A duplicated group sends each part twice."""
    identity, size = GroupId(group.nid_c, group.nid_bg), len(group.balises_m)
    copies = (Duplicate.OF_NEXT, Duplicate.OF_PREVIOUS) if group.duplicated else (Duplicate.NONE,)
    return [
        encode_telegram(
            Telegram(identity, tuple(packets), n, size, group.linked, copy, counter, version)
        )
        for n, (packets, copy) in enumerate(product(message, copies))
    ]


class Unit:
    """Drives a group that gives authorities.

    M_MCOUNT changes with the message, so that a train which reads part of the old one and part of
    the new uses neither (SUBSET-026 3.16.2.4.7). It stays the same when an authority only grows:
    the old authority is read first, and the longer description that follows still covers it. That
    holds for the line's features too, as long as none is told by an earlier balise than before.
    """

    def __init__(
        self, group: BaliseGroup, duty: Duty, way: Path, composer: Composer, version: Version
    ) -> None:
        self._version = version
        self.group = group
        self.signal = duty.signal
        self._duty = duty
        self._way = way
        self._composer = composer
        self._routes: tuple[str, ...] | None = ()
        self._counter = 0
        self._message: Message = []

    def telegrams(
        self, routes: tuple[str, ...] | None, restrictions: Sequence[SpeedRestriction]
    ) -> list[bytes]:
        """The telegrams for the routes that are clear, or with None for a failure at the signal."""
        at_signal = self._duty.purpose in (Purpose.SIGNAL, Purpose.INFILL)
        if self._duty.purpose is Purpose.REPOSITIONING:
            routes = ()
        elif not at_signal:
            routes = routes or ()
        if routes is None:
            message = self._composer.default(self.group, self._duty, self._way)
        else:
            message = self._composer.switched(
                self.group, self._duty, self._way, routes, restrictions
            )
        is_new = routes != self._routes
        if (is_new and not self._only_grows(routes)) or not _keep_features(
            message, self._message or message, has_grown=is_new
        ):
            self._counter = (self._counter + 1) % _COUNTERS
        self._routes, self._message = routes, message
        return encode(self.group, message, self._version, self._counter)

    def _only_grows(self, routes: tuple[str, ...] | None) -> bool:
        if routes is None or self._routes is None:
            return False
        return routes[: len(self._routes)] == self._routes


def _keep_features(message: Message, before: Message, *, has_grown: bool) -> bool:
    """Move packets on, so that a train misses none if the message changes while it is read.

    False if there is no room for that, or one has gone, or they differ for the same routes.
    """
    old, new = _features(before), _features(message)
    for key, (number, _) in old.items():
        if key not in new:
            return False
        now, packet = new[key]
        if now < number:
            roomy = [it for it in message[number:] if packet_bits(packet) <= free_bits_in(it)]
            if not roomy:
                return False
            message[now].remove(packet)
            roomy[0].append(packet)
    return has_grown or all(key in old and old[key][1] == it for key, (_, it) in new.items())


def _features(message: Message) -> dict[tuple[type, int], tuple[int, TrackPacket]]:
    """Each packet and the number of its balise, by its kind and a crossing's identity."""
    return {
        (type(packet), packet.identity if isinstance(packet, LevelCrossing) else 0): (
            number,
            packet,
        )
        for number, packets in enumerate(message)
        for packet in packets
        if isinstance(packet, PACKETS)
    }
