"""From variables, as a case lists them, to the bits of a telegram or a radio message."""

from collections.abc import Callable, Iterable
from typing import Final

from etcsim.conformance.cases.stimuli import Balises, Packet, Radio
from etcsim.conformance.laboratory.track import COUNTRY
from etcsim.language.codec import decode_telegram
from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.inspection import Reading, assemble_message, assemble_telegram, inspect_as
from etcsim.language.packets import TrackPacket
from etcsim.language.raw.bits import Reader
from etcsim.language.raw.messages import MESSAGES
from etcsim.language.raw.telegram import read_telegram
from etcsim.language.states import VERSION_2_0, GroupId, Level, Mode
from etcsim.scenario.composing import UNKNOWN_LRBG, Scope, Values, fill, packet_scope
from etcsim.scenario.model.conditions import Variables
from etcsim.scenario.problems import KeyPath

_OF_THE_BENCH: Final = {"NID_C": COUNTRY}

_Part = tuple[Scope, Variables]


def _given(variables: Variables) -> Values:
    """A length is first worked out, because the layout can be followed only by true ones."""
    given = variables.model_extra or {}
    return {name: value for name, value in given.items() if name != _length_of(variables)}


def _length_of(variables: Variables) -> str:
    return {Packet: "L_PACKET", Radio: "L_MESSAGE"}.get(type(variables), "")


def _with_lengths_as_written(
    data: bytes, read: Callable[[Reader], object], parts: list[_Part]
) -> bytes:
    """`parts` are the header and the packets. A length that they give is sent, right or wrong."""
    stated = {
        index: length
        for index, (_, part) in enumerate(parts)
        if (length := (part.model_extra or {}).get(_length_of(part))) is not None
    }
    if not stated:
        return data
    bits, index = int.from_bytes(data), 0
    for entry in inspect_as(data, [Reading(read)]).entries:
        name, size = entry.variable.name, entry.variable.bits
        index += name == "NID_PACKET"
        if index in stated and name == _length_of(parts[index][1]):
            length = stated.pop(index)
            if not (isinstance(length, int) and 0 <= length < 1 << size):
                raise parts[index][0].mistake(name, f"{name} is one number, 0 to {(1 << size) - 1}")
            bits ^= (entry.raw ^ length) << len(data) * 8 - entry.bit - size
    if stated:
        raise parts[min(stated)][0].mistake("L_PACKET", "this packet has no L_PACKET")
    return bits.to_bytes(len(data))


class Composer:
    """Composes for one combination. A mistake is a ScenarioError, with its path below `path`."""

    def __init__(self, level: Level, mode: Mode) -> None:
        self._level = level
        self._mode = mode

    def telegrams(self, group: Balises, path: KeyPath) -> list[bytes]:
        composed = []
        for index, telegram in enumerate(group.telegrams):
            if telegram.hex is not None:
                composed.append(telegram.hex)
                continue
            here = (*path, "telegrams", index)
            implied = {"N_PIG": index, "N_TOTAL": len(group.telegrams) - 1, "NID_BG": group.NID_BG}
            header = Scope(here, {**_given(group), **_given(telegram)}, _OF_THE_BENCH | implied)
            composed.append(self._telegram(header, self._packets(telegram.packets, here)))
        return composed

    def message(
        self, radio: Radio, path: KeyPath, time_ms: int = 0, lrbg: GroupId | None = None
    ) -> bytes:
        if radio.hex is not None:
            return radio.hex
        implied = {
            "NID_MESSAGE": radio.NID_MESSAGE,
            "T_TRAIN": time_ms // 10,
            "NID_LRBG": UNKNOWN_LRBG if lrbg is None else lrbg.country << 14 | lrbg.number,
        }
        header = Scope(path, _given(radio), _OF_THE_BENCH | implied)
        packets, read = self._packets(radio.packets, path), MESSAGES[2].read
        fields = fill(read, header, [scope for scope, _ in packets], closed=False)
        data = assemble_message(fields, VERSION_2_0)
        return _with_lengths_as_written(data, read, [(header, radio), *packets])

    def meanings(self, packets: Iterable[Packet], path: KeyPath) -> list[TrackPacket]:
        """Packets that the bench sends by balise or by radio, whichever the level calls for."""
        found: list[TrackPacket] = []
        for scope, packet in self._packets(packets, path):
            try:
                found += decode_telegram(
                    self._telegram(Scope(scope.path, {}, _OF_THE_BENCH), [(scope, packet)])
                ).packets
            except DecodeError as error:
                raise scope.mistake(error.variable, f"{error.variable}: {error.cause}") from None
        return found

    def _packets(self, packets: Iterable[Packet], path: KeyPath) -> list[_Part]:
        parts: list[_Part] = []
        for index, packet in enumerate(packets):
            if packet.only.includes(self._level, self._mode):
                here, given = (*path, "packets", index), _given(packet)
                scope = packet_scope(here, packet.NID_PACKET, packet.X_TEXT, given, _OF_THE_BENCH)
                parts.append((scope, packet))
        return parts

    def _telegram(self, header: Scope, packets: list[_Part]) -> bytes:
        scopes = [scope for scope, _ in packets]
        try:
            data = assemble_telegram(fill(read_telegram, header, scopes, closed=True))
        except EncodeError as error:
            raise header.mistake("packets", str(error)) from None
        return _with_lengths_as_written(data, read_telegram, [(header, Variables()), *packets])
