"""From variables, as a case lists them, to the bits of a telegram or a radio message."""

from collections.abc import Iterable
from typing import Final

from etcsim.conformance.cases.stimuli import Balises, Packet, Radio
from etcsim.conformance.laboratory.track import COUNTRY
from etcsim.language.codec import decode_telegram
from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.inspection import assemble_message, assemble_telegram
from etcsim.language.packets import TrackPacket
from etcsim.language.raw.messages import MESSAGES
from etcsim.language.raw.telegram import read_telegram
from etcsim.language.states import VERSION_2_0, GroupId, Level, Mode
from etcsim.scenario.composing import UNKNOWN_LRBG, Scope, Values, fill, packet_scope
from etcsim.scenario.model.conditions import Variables
from etcsim.scenario.problems import KeyPath

_OF_THE_BENCH: Final = {"NID_C": COUNTRY}


def _given(variables: Variables) -> Values:
    return variables.model_extra or {}


class Composer:
    """Composes for one combination. A mistake is a ScenarioError, with its path below `path`."""

    def __init__(self, level: Level, mode: Mode) -> None:
        self._level = level
        self._mode = mode

    def telegrams(self, group: Balises, path: KeyPath) -> list[bytes]:
        composed = []
        for index, telegram in enumerate(group.telegrams):
            here = (*path, "telegrams", index)
            implied = {"N_PIG": index, "N_TOTAL": len(group.telegrams) - 1, "NID_BG": group.NID_BG}
            header = Scope(here, {**_given(group), **_given(telegram)}, _OF_THE_BENCH | implied)
            composed.append(self._telegram(header, self._packets(telegram.packets, here)))
        return composed

    def message(
        self, radio: Radio, path: KeyPath, time_ms: int = 0, lrbg: GroupId | None = None
    ) -> bytes:
        implied = {
            "NID_MESSAGE": radio.NID_MESSAGE,
            "T_TRAIN": time_ms // 10,
            "NID_LRBG": UNKNOWN_LRBG if lrbg is None else lrbg.country << 14 | lrbg.number,
        }
        header = Scope(path, _given(radio), _OF_THE_BENCH | implied)
        fields = fill(MESSAGES[2].read, header, self._packets(radio.packets, path), closed=False)
        return assemble_message(fields, VERSION_2_0)

    def meanings(self, packets: Iterable[Packet], path: KeyPath) -> list[TrackPacket]:
        """Packets that the bench sends by balise or by radio, whichever the level calls for."""
        found: list[TrackPacket] = []
        for scope in self._packets(packets, path):
            try:
                found += decode_telegram(
                    self._telegram(Scope(scope.path, {}, _OF_THE_BENCH), [scope])
                ).packets
            except DecodeError as error:
                raise scope.mistake(error.variable, f"{error.variable}: {error.cause}") from None
        return found

    def _packets(self, packets: Iterable[Packet], path: KeyPath) -> list[Scope]:
        return [
            packet_scope(
                (*path, "packets", index),
                packet.NID_PACKET,
                packet.X_TEXT,
                _given(packet),
                _OF_THE_BENCH,
            )
            for index, packet in enumerate(packets)
            if packet.only.includes(self._level, self._mode)
        ]

    def _telegram(self, header: Scope, packets: list[Scope]) -> bytes:
        try:
            return assemble_telegram(fill(read_telegram, header, packets, closed=True))
        except EncodeError as error:
            raise header.mistake("packets", str(error)) from None
