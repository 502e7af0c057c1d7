"""The balises of one group, and the message that they make together (SUBSET-026 3.16.2)."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from itertools import pairwise
from typing import Final

from etcsim.baselines import Baseline
from etcsim.juridical.writer import telegram_content
from etcsim.language.codec import decode_group, decode_telegram
from etcsim.language.errors import DecodeError
from etcsim.language.packets import (
    DataForTrain,
    DefaultInformation,
    InhibitConsistencyReaction,
    TrackPacket,
)
from etcsim.language.states import Validity, Version
from etcsim.language.telegram import FITS_EVERY_MESSAGE, FITS_NO_MESSAGE, Duplicate, Telegram
from etcsim.ports import BalisePassage

LONGEST_GAP_M: Final = 12.0 * 1.05 + 2.0
"""Between two balises of a group (SUBSET-040 4.1.1.2), as a poor odometer may measure it."""

_CACHED_READINGS: Final = 1 << 15
_HEADER_BITS: Final = 50
_COVER_MARKER_BITS: Final = 14
_UNKNOWN_POSITION: Final = 8
"""After every N_PIG."""


class ReceivedBalise:
    """One that was detected, with the antenna's position as it crossed."""

    def __init__(
        self,
        passage: BalisePassage,
        telegram: Telegram | None,
        invalid: str,
        antenna_m: float,
        min_antenna_m: float,
        max_antenna_m: float,
    ) -> None:
        self.passage = passage
        self.telegram = telegram
        self.invalid = invalid
        """Why the telegram breaks the language, if it does. Only its beginning is then given."""
        self.position = _UNKNOWN_POSITION if telegram is None else telegram.position
        self.antenna_m = antenna_m
        self.min_antenna_m, self.max_antenna_m = min_antenna_m, max_antenna_m


class Reading:
    """What follows from a telegram's bits alone. Every train that passes it shares this."""

    def __init__(self, highest: Version, data: bytes) -> None:
        self.telegram, self.invalid = _read(data, highest)
        self.recorded = telegram_content(data)


@cache
def readings(highest: Version) -> Callable[[bytes], Reading]:
    """How the units with this highest system version read telegrams."""
    return lru_cache(_CACHED_READINGS)(partial(Reading, highest))


def _read(data: bytes, highest: Version) -> tuple[Telegram | None, str]:
    """As much of a telegram as can be decoded, and what is wrong with the rest."""
    try:
        return decode_telegram(data, highest=highest), ""
    except DecodeError as error:
        invalid = str(error)
    for bits in (_HEADER_BITS + _COVER_MARKER_BITS, _HEADER_BITS):
        ones = (1 << max(len(data) * 8 - bits, 0)) - 1
        try:
            return decode_telegram((int.from_bytes(data) | ones).to_bytes(len(data))), invalid
        except DecodeError:
            continue
    return None, invalid


class Group:
    def __init__(self, first: ReceivedBalise, running: int, baseline: Baseline) -> None:
        self._baseline = baseline
        self.running = running
        """1 if the train is passing it forwards, -1 if backwards."""
        self.balises: list[ReceivedBalise] = []
        self._telegrams: dict[int, Telegram] = {}
        """By their position in the group, in the order in which they came."""
        self.header: Telegram | None = None
        self.reference = first
        """The first balise of the group, or its duplicate (SUBSET-026 3.4.2.2.1, 3.16.2.3.3)."""
        self.crossing = 0
        """1 if it is passed in its nominal direction, -1 if in reverse, 0 if it does not tell."""
        self._last_position = 0
        self.add(first)

    def admits(self, balise: ReceivedBalise, running: int) -> bool:
        telegram = balise.telegram
        if running != self.running:
            return False
        if telegram is None or self.header is None:
            return True
        return telegram.group == self.header.group and telegram.position not in self._telegrams

    def add(self, balise: ReceivedBalise) -> None:
        self.balises.append(balise)
        if balise.position < self.reference.position:
            self.reference = balise
        if balise.telegram is None:
            return
        self._telegrams[balise.position], self._last_position = balise.telegram, balise.position
        if self.header is None:
            self.header = balise.telegram
        else:
            self.crossing = 1 if balise.position > self.header.position else -1

    @property
    def outstanding(self) -> int:
        """How many more balises may follow."""
        if self.header is None:
            return 1
        size, last = self.header.group_size, self._last_position
        ahead = size if self.crossing == 0 else size - 1 - last if self.crossing > 0 else last
        return max(0, min(ahead, size - len(self.balises)))

    def fault(self, linked_by_announcement: bool) -> str:
        """Why the message is inconsistent, if it is (SUBSET-026 3.16.2.4.1, .4.4, .5.1)."""
        for balise in self.balises:
            if balise.invalid:
                return f"a telegram is invalid at {balise.invalid}"
        if self.header is None:
            return "no telegram could be decoded"
        counters = {each.counter for each in self._compared()} - {FITS_EVERY_MESSAGE}
        if len(counters) > 1 or FITS_NO_MESSAGE in counters:
            return "its message counters do not match"
        if any(each.group_size != self.header.group_size for each in self._telegrams.values()):
            return "its balises disagree on N_TOTAL"
        if any(each.linked != self.header.linked for each in self._telegrams.values()):
            return "its balises disagree on Q_LINK"
        for position in range(self.header.group_size):
            if position in self._telegrams:
                continue
            twin = self._twin(position)
            if twin is None or not (linked_by_announcement or self._usable_alone(twin)):
                return f"balise {position + 1} of {self.header.group_size} was not read"
        return ""

    def _compared(self) -> list[Telegram]:
        """Those whose counters must match. SRS 3.6.0 leaves out one of each pair (3.16.2.4.7)."""
        telegrams = list(self._telegrams.values())
        if not self._baseline.compares_unused_counters:
            for first, second in pairwise(self._telegrams.values()):
                if self._twin(first.position) is second and first in telegrams:
                    only_default = bool(_defaults(second.packets)) and not _defaults(first.packets)
                    telegrams.remove(second if only_default else first)
        return telegrams

    @property
    def reaction_inhibited(self) -> bool:
        """SUBSET-026 3.16.2.4.4.1 b), which holds for missed and undecoded balises only."""
        return self.fault(False).endswith("not read") and any(
            isinstance(packet, InhibitConsistencyReaction)
            for telegram in self._telegrams.values()
            for packet in telegram.packets
        )

    def _twin(self, position: int) -> Telegram | None:
        before, after = self._telegrams.get(position - 1), self._telegrams.get(position + 1)
        if before is not None and before.duplicate is Duplicate.OF_NEXT:
            return before
        return after if after is not None and after.duplicate is Duplicate.OF_PREVIOUS else None

    def _usable_alone(self, twin: Telegram) -> bool:
        """SUBSET-026 3.16.2.4.4.1 a)"""
        return self.crossing != 0 or all(
            packet.validity is Validity.BOTH or isinstance(packet, DataForTrain)
            for packet in twin.packets
        )

    def contents(self) -> list[tuple[TrackPacket, ...]]:
        """The packets of each telegram that counts (SUBSET-026 3.16.2.4.8.1, 3.16.2.4.8.2)."""
        telegrams = tuple(self._telegrams.values())
        if telegrams[0].version.major == 1:
            read = (balise for balise in self.balises if balise.telegram is not None)
            telegrams = decode_group(
                tuple(balise.passage.telegram or b"" for balise in read),
                self._baseline.highest_version,
            )
        if not any(telegram.duplicate for telegram in telegrams):
            return [telegram.packets for telegram in telegrams]
        packets = {telegram.position: telegram.packets for telegram in telegrams}
        order = list(packets)
        for position in order:
            twin = self._twin(position)
            if twin is None or order.index(twin.position) < order.index(position):
                continue
            mine, its = _defaults(packets[position]), _defaults(packets[twin.position])
            if its and not mine:
                packets[twin.position] = its
            else:
                packets[position] = () if its else mine
        return list(packets.values())


def _defaults(packets: tuple[TrackPacket, ...]) -> tuple[TrackPacket, ...]:
    return tuple(packet for packet in packets if isinstance(packet, DefaultInformation))
