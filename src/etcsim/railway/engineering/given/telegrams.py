"""The bits of a group's given content. What does not decode, or does not fit, is refused."""

from collections.abc import Sequence
from typing import Final, NoReturn

from etcsim.language.codec import decode_telegram
from etcsim.language.errors import DecodeError
from etcsim.language.hexadecimal import parse_hex
from etcsim.language.raw.assembling import AssemblingReader
from etcsim.language.raw.bits import Writer
from etcsim.language.raw.telegram import read_telegram
from etcsim.language.states import VERSION_2_1
from etcsim.language.telegram import (
    FITS_EVERY_MESSAGE,
    LONG_TELEGRAM_BITS,
    PACKET_ROOM_BITS,
)
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.trackbed import Slot
from etcsim.railway.trackside import GivenContent
from etcsim.scenario import Problem, ScenarioError
from etcsim.scenario.composing import Scope, Values, fill, packet_scope
from etcsim.scenario.model.conditions import Packet
from etcsim.scenario.model.content import Content
from etcsim.scenario.problems import KeyPath

_INFILL_REFERENCE: Final = 136
_COVER_MARKER: Final = 0
_LONG_BYTES: Final = (LONG_TELEGRAM_BITS + 7) // 8
_FRAME_BITS: Final = LONG_TELEGRAM_BITS - PACKET_ROOM_BITS
_COUNTERS: Final = 253
"""The values of M_MCOUNT below the special ones."""


def given_content(site: Site, slot: Slot, identity: tuple[int, int]) -> GivenContent | None:
    """None for a group whose packets follow from its duties. Raises ScenarioError."""
    entry = slot.entry
    if entry is None or not entry.is_given:
        return None
    key = site.key("balise_groups", slot.id, slot.position.track)
    version = site.scenario.engineering.version
    header = {
        "M_VERSION": version.major * 16 + version.minor,
        "N_TOTAL": entry.balises - 1,
        "NID_C": identity[0],
        "NID_BG": identity[1],
        "Q_LINK": int(slot.is_linked),
    }
    maker = _Maker(slot, header, is_checked=not entry.faulty)
    if not entry.by_route:
        return GivenContent(maker.message(entry, key, FITS_EVERY_MESSAGE), faulty=entry.faulty)
    # Each message has its own M_MCOUNT, so that no train uses parts of two (3.16.2.4.7).
    by_route = [
        (case.routes, maker.message(case, (*key, "by_route", index), index % (_COUNTERS - 2) + 2))
        for index, case in enumerate(entry.by_route)
    ]
    return GivenContent(
        maker.message(entry, key, 0),
        by_route=tuple(sorted(by_route, key=lambda case: -len(case[0]))),
        default=maker.message(entry.default, (*key, "default"), 1) if entry.default else None,
        faulty=entry.faulty,
    )


def _written(header: Values, packets: Sequence[tuple[KeyPath, Packet]], key: KeyPath) -> Writer:
    """A telegram, however long. A mistake in a variable is a ScenarioError."""
    implied = {"NID_C": header.get("NID_C", 0)}
    scopes = [
        packet_scope(path, it.NID_PACKET, it.X_TEXT, it.model_extra or {}, implied)
        for path, it in packets
    ]
    reader = AssemblingReader(fill(read_telegram, Scope(key, {}, header), scopes, closed=True))
    read_telegram(reader)
    return reader.writer


class _Maker:
    """Makes the messages of one group."""

    def __init__(self, slot: Slot, header: Values, *, is_checked: bool) -> None:
        self._slot, self._header, self._is_checked = slot, header, is_checked

    def message(self, content: Content, key: KeyPath, counter: int) -> tuple[bytes, ...]:
        """Each balise's telegram, from the group's location reference on."""
        if content.telegrams is None:
            return self._composed(content.packets or (), (*key, "packets"), counter)
        message = [
            self._read(text, (*key, "telegrams", n)) for n, text in enumerate(content.telegrams)
        ]
        header = self._slot.header
        return tuple(reversed(message) if header and header.lies_reversed else message)

    def _read(self, text: str, key: KeyPath) -> bytes:
        try:
            data = parse_hex(text)
        except DecodeError as error:
            self._refuse(key, f"has a telegram that is not hex: {error.cause}")
        if len(data) > _LONG_BYTES:
            self._refuse(
                key,
                f"has a telegram of {8 * len(data)} bits, which is "
                f"{8 * len(data) - LONG_TELEGRAM_BITS} over the {LONG_TELEGRAM_BITS} user bits of "
                "a long one; if it comes from the air gap, unshape it first",
            )
        return self._checked(data, key)

    def _checked(self, data: bytes, key: KeyPath) -> bytes:
        try:
            if self._is_checked:
                decode_telegram(data, highest=VERSION_2_1)
        except DecodeError as error:
            why = f"has a telegram that does not decode: {error}"
            self._refuse(key, f"{why}; if that is meant, give the group faulty: true")
        return data

    def _composed(self, packets: Sequence[Packet], key: KeyPath, counter: int) -> tuple[bytes, ...]:
        message = []
        for position, listed in enumerate(self._shared_out(packets, key)):
            header = {**self._header, "N_PIG": position, "M_MCOUNT": counter}
            writer = _written(header, [((*key, n), packets[n]) for n in listed], key)
            writer.fill(LONG_TELEGRAM_BITS)
            message.append(self._checked(writer.to_bytes(), key))
        return tuple(message)

    def _shared_out(self, packets: Sequence[Packet], key: KeyPath) -> list[list[int]]:
        """The packets of each balise. Infill has its packet 136 in each (SUBSET-026 8.4.1.4.4)."""
        sizes = [
            _written(self._header, [((*key, n), packet)], key).size - _FRAME_BITS
            for n, packet in enumerate(packets)
        ]
        balises: list[list[int]] = [[] for _ in range(self._slot.balises)]
        infill: list[int] = []
        for number, packet in enumerate(packets):
            if packet.NID_PACKET == _INFILL_REFERENCE:
                infill = [number]
            filled = [list(dict.fromkeys([*listed, *infill, number])) for listed in balises]
            over = [sum(sizes[n] for n in listed) - PACKET_ROOM_BITS for listed in filled]
            if min(over) > 0:
                self._overflow(sizes, number, min(over), key)
            position = next(n for n, bits in enumerate(over) if bits <= 0)
            balises[position] = filled[position]
        for listed in balises:
            listed.sort(key=lambda n: packets[n].NID_PACKET != _COVER_MARKER)  # 8.4.2.3
        return balises

    def _overflow(self, sizes: list[int], number: int, over: int, key: KeyPath) -> NoReturn:
        size, balises = sizes[number], self._slot.balises
        room = balises * PACKET_ROOM_BITS
        more = "give it more balises" if balises < 8 else "share them out among two groups"
        if size > PACKET_ROOM_BITS:
            why = f"has a packet of {size} bits, which is {size - PACKET_ROOM_BITS} bits over the"
            self._refuse((*key, number), f"{why} {PACKET_ROOM_BITS} of a telegram; shorten it")
        if sum(sizes) > room:
            why = f"has packets of {sum(sizes):,} bits, which is {sum(sizes) - room:,} bits over"
            self._refuse(key, f"{why} the {room:,} of its balises; {more}")
        why = f"has a packet of {size} bits, which is {over} bits over what any balise has left"
        self._refuse((*key, number), f"{why}; {more}")

    def _refuse(self, key: KeyPath, why: str) -> NoReturn:
        raise ScenarioError(Problem(key, f'balise group "{self._slot.id}" {why}'))
