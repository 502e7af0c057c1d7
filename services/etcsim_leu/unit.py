"""One lineside electronic unit: a signal's aspect in, its balise group's telegrams out."""

from collections.abc import Sequence
from itertools import product
from typing import Final

from etcsim.language.codec import encode_telegram
from etcsim.language.states import GroupId, Version
from etcsim.language.telegram import FITS_EVERY_MESSAGE, Duplicate, Telegram
from etcsim.railway.description.features import PACKETS
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import BaliseGroup, Duty, Purpose
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction
from etcsim_leu.composer import Composer, Message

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
    holds only while the features that the further balises tell of stay the same.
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
        self._features: Message = []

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
        features: Message = [
            [it for it in packets if isinstance(it, PACKETS)] for packets in message[1:]
        ]
        if (routes != self._routes and not self._only_grows(routes)) or (
            any(self._features) and features != self._features
        ):
            self._counter = (self._counter + 1) % _COUNTERS
        self._routes, self._features = routes, features
        return encode(self.group, message, self._version, self._counter)

    def _only_grows(self, routes: tuple[str, ...] | None) -> bool:
        if routes is None or self._routes is None:
            return False
        return routes[: len(self._routes)] == self._routes
