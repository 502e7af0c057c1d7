"""What the scenario's own telegrams say, for whoever has to fit in with them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import takewhile

from etcsim.language.codec import decode_telegram
from etcsim.language.errors import DecodeError
from etcsim.language.packets import InfillReference, NationalValuesOrder, TrackPacket
from etcsim.language.states import VERSION_2_1, Direction
from etcsim.language.telegram import Telegram
from etcsim.railway.trackside import Trackside


def decoded(message: Sequence[bytes]) -> list[Telegram]:
    """Those of a message's telegrams that can be decoded."""
    telegrams = []
    for data in message:
        with suppress(DecodeError):
            telegrams.append(decode_telegram(data, highest=VERSION_2_1))
    return telegrams


def own_packets(telegrams: Sequence[Telegram], direction: Direction) -> Iterator[TrackPacket]:
    """Those for one direction that measure from the group itself, and so are no infill."""
    for telegram in telegrams:
        valid = (packet for packet in telegram.packets if packet.validity.holds_for(direction))
        yield from takewhile(lambda packet: not isinstance(packet, InfillReference), valid)


def given_packets(plan: Trackside) -> Iterator[TrackPacket]:
    """Every packet that a given group may send."""
    for group in plan.groups.values():
        for message in group.given.messages if group.given else ():
            for telegram in decoded(message):
                yield from telegram.packets


def shortest_contact_ms(plan: Trackside) -> int | None:
    """The least T_NVCONTACT that a train may have, from the line or from a given group."""
    own_s = plan.national_values.T_NVCONTACT
    times_ms = [None if own_s is None else 1000 * own_s] + [
        packet.values.contact_timeout_ms
        for packet in given_packets(plan)
        if isinstance(packet, NationalValuesOrder)
    ]
    return min((time_ms for time_ms in times_ms if time_ms is not None), default=None)
