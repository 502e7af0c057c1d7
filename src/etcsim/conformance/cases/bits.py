"""From variables, as a case lists them, to the bits of a telegram or a radio message."""

from collections.abc import Callable, Iterable, Mapping
from typing import Final

from etcsim.conformance.cases.stimuli import Balises, Packet, Radio, Variables
from etcsim.conformance.laboratory.track import COUNTRY
from etcsim.language.codec import decode_telegram
from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.inspection import assemble_message, assemble_telegram
from etcsim.language.packets import TrackPacket
from etcsim.language.raw.assembling import AssemblingReader, RawField
from etcsim.language.raw.bits import Reader
from etcsim.language.raw.framing import END_OF_INFORMATION
from etcsim.language.raw.messages import MESSAGES
from etcsim.language.raw.telegram import read_telegram
from etcsim.language.raw.variable import Variable
from etcsim.language.states import VERSION_2_0, GroupId, Level, Mode
from etcsim.scenario.problems import KeyPath, Problem, ScenarioError, likely

# fmt: off
DEFAULTS: Final[dict[str, int | None]] = {
    "L_PACKET": None, "L_MESSAGE": None,
    "Q_UPDOWN": 1, "M_VERSION": 32, "M_MCOUNT": 255, "NID_C": COUNTRY, "Q_LINK": 1,
    "Q_DIR": 1, "Q_SCALE": 1, "Q_LINKORIENTATION": 1, "Q_LOCACC": 12, "T_LOA": 1023,
    "V_MAMODE": 127, "L_MAMODE": 32767,
    "D_TEXTDISPLAY": 32767, "L_TEXTDISPLAY": 32767, "T_TEXTDISPLAY": 1023,
    "M_MODETEXTDISPLAY": 15, "M_LEVELTEXTDISPLAY": 5,
    # SUBSET-026 A.3.2
    "D_VALIDNV": 32767, "V_NVSHUNT": 6, "V_NVSTFF": 8, "V_NVONSIGHT": 6, "V_NVLIMSUPERV": 20,
    "V_NVUNFIT": 20, "V_NVREL": 8, "D_NVROLL": 2, "Q_NVSBTSMPERM": 1, "V_NVSUPOVTRP": 6,
    "D_NVOVTRP": 200, "T_NVOVTRP": 60, "D_NVPOTRP": 200, "M_NVCONTACT": 2, "T_NVCONTACT": 255,
    "M_NVDERUN": 1, "D_NVSTFF": 32767, "A_NVMAXREDADH1": 20, "A_NVMAXREDADH2": 14,
    "A_NVMAXREDADH3": 14, "Q_NVLOCACC": 12, "M_NVEBCL": 9,
}
"""For a variable that a case leaves out. Any other is 0, and a length of None is worked out."""
# fmt: on

_UNKNOWN_LRBG: Final = 2**24 - 1
Values = Mapping[str, int | tuple[int, ...]]


class _Scope:
    """The variables that were given for a header or for one packet."""

    def __init__(self, path: KeyPath, given: Values, implied: Values) -> None:
        self.path = path
        self._given = given
        self._values = {**implied, **given}
        self._taken: dict[str, int] = {}

    def next(self, name: str) -> int | None:
        index = self._taken[name] = self._taken.get(name, -1) + 1
        value = self._values.get(name, DEFAULTS.get(name, 0))
        if not isinstance(value, tuple):
            return value
        if index == len(value):
            raise self.mistake(name, f"{name} has {len(value)} values, but occurs more often")
        return value[index]

    def close(self) -> None:
        for name, value in self._given.items():
            if name not in self._taken:
                hint = likely(name, self._taken) or ", or a qualifier or N_ITER leaves it out"
                raise self.mistake(name, f"there is no {name[:40]} here{hint}")
            if isinstance(value, tuple) and len(value) > (count := self._taken[name] + 1):
                times = "once" if count == 1 else f"{count} times"
                raise self.mistake(name, f"{name} has {len(value)} values, but occurs {times}")

    def mistake(self, name: str, cause: str) -> ScenarioError:
        return ScenarioError(Problem((*self.path, name), cause))


class _Filler(AssemblingReader):
    """Follows a layout, and lists each variable with the value that its scope has for it."""

    def __init__(self, header: _Scope, packets: list[_Scope], closed: bool) -> None:
        self.filled: list[RawField] = []
        super().__init__(self.filled)
        self.scope = header
        self.waiting = packets
        if closed:
            packets.append(_Scope(header.path, {}, {"NID_PACKET": END_OF_INFORMATION}))

    def take(self, variable: Variable) -> int:
        if variable.name == "NID_PACKET":
            self.scope.close()
            if not self.waiting:
                raise self.scope.mistake("packets", "this message must carry a packet")
            self.scope = self.waiting.pop(0)
        self.filled.append((variable.name, self.scope.next(variable.name)))
        return super().take(variable)

    def breach(self, bit: int, variable: str, cause: str) -> None:
        """Spare values may be sent on purpose, but a packet without a layout cannot be filled."""
        if variable == "NID_PACKET" and cause.endswith("unknown"):
            raise DecodeError(bit, variable, cause)

    def has_more(self) -> bool:
        return bool(self.waiting)


def _fill(filler: _Filler, read: Callable[[Reader], object]) -> list[RawField]:
    try:
        read(filler)
    except DecodeError as error:
        raise filler.scope.mistake(error.variable, f"{error.variable}: {error.cause}") from None
    filler.scope.close()
    if filler.waiting:
        raise filler.waiting[0].mistake("NID_PACKET", "this message cannot carry that packet")
    return filler.filled


def _given(variables: Variables) -> Values:
    return variables.model_extra or {}


def _packet(path: KeyPath, packet: Packet) -> _Scope:
    given, implied = dict(_given(packet)), {"NID_PACKET": packet.NID_PACKET}
    if packet.X_TEXT:
        given["X_TEXT"], implied["L_TEXT"] = tuple(map(ord, packet.X_TEXT)), len(packet.X_TEXT)
    return _Scope(path, given, implied)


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
            header = _Scope(here, {**_given(group), **_given(telegram)}, implied)
            composed.append(self._telegram(header, self._packets(telegram.packets, here)))
        return composed

    def message(
        self, radio: Radio, path: KeyPath, time_ms: int = 0, lrbg: GroupId | None = None
    ) -> bytes:
        implied = {
            "NID_MESSAGE": radio.NID_MESSAGE,
            "T_TRAIN": time_ms // 10,
            "NID_LRBG": _UNKNOWN_LRBG if lrbg is None else lrbg.country << 14 | lrbg.number,
        }
        header = _Scope(path, _given(radio), implied)
        filler = _Filler(header, self._packets(radio.packets, path), closed=False)
        return assemble_message(_fill(filler, MESSAGES[2].read), VERSION_2_0)

    def meanings(self, packets: Iterable[Packet], path: KeyPath) -> list[TrackPacket]:
        """Packets that the bench sends by balise or by radio, whichever the level calls for."""
        found: list[TrackPacket] = []
        for scope in self._packets(packets, path):
            try:
                found += decode_telegram(
                    self._telegram(_Scope(scope.path, {}, {}), [scope])
                ).packets
            except DecodeError as error:
                raise scope.mistake(error.variable, f"{error.variable}: {error.cause}") from None
        return found

    def _packets(self, packets: Iterable[Packet], path: KeyPath) -> list[_Scope]:
        return [
            _packet((*path, "packets", index), packet)
            for index, packet in enumerate(packets)
            if packet.only.includes(self._level, self._mode)
        ]

    def _telegram(self, header: _Scope, packets: list[_Scope]) -> bytes:
        try:
            return assemble_telegram(_fill(_Filler(header, packets, closed=True), read_telegram))
        except EncodeError as error:
            raise header.mistake("packets", str(error)) from None
