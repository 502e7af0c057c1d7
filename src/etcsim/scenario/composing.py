"""From the few variables that a person lists to all the variables of a message or a telegram."""

from collections.abc import Callable, Mapping
from typing import Final

from etcsim.language.errors import DecodeError
from etcsim.language.raw.assembling import AssemblingReader, RawField
from etcsim.language.raw.bits import Reader
from etcsim.language.raw.framing import END_OF_INFORMATION
from etcsim.language.raw.variable import Variable
from etcsim.scenario.problems import KeyPath, Problem, ScenarioError, likely

# fmt: off
DEFAULTS: Final[dict[str, int | None]] = {
    "L_PACKET": None, "L_MESSAGE": None,
    "Q_UPDOWN": 1, "M_VERSION": 32, "M_MCOUNT": 255, "Q_LINK": 1,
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
"""For a variable that is left out. Any other is 0, and a length of None is worked out."""
# fmt: on

UNKNOWN_LRBG: Final = 2**24 - 1
Values = Mapping[str, int | tuple[int, ...]]


class Scope:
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

    def __init__(self, header: Scope, packets: list[Scope], closed: bool) -> None:
        self.filled: list[RawField] = []
        super().__init__(self.filled)
        self.scope = header
        self.waiting = packets
        if closed:
            packets.append(Scope(header.path, {}, {"NID_PACKET": END_OF_INFORMATION}))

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


def fill(
    read: Callable[[Reader], object], header: Scope, packets: list[Scope], *, closed: bool
) -> list[RawField]:
    """Every variable that `read` asks for. Packet 255 is added if they are `closed`.

    A mistake is a ScenarioError, with the path of its scope.
    """
    filler = _Filler(header, packets, closed)
    try:
        read(filler)
    except DecodeError as error:
        raise filler.scope.mistake(error.variable, f"{error.variable}: {error.cause}") from None
    filler.scope.close()
    if filler.waiting:
        raise filler.waiting[0].mistake("NID_PACKET", "this message cannot carry that packet")
    return filler.filled


def packet_scope(
    path: KeyPath, number: int, text: str | None, given: Values, implied: Values
) -> Scope:
    """`text` is X_TEXT, in letters."""
    values, defaults = dict(given), {**implied, "NID_PACKET": number}
    if text:
        values["X_TEXT"], defaults["L_TEXT"] = tuple(map(ord, text)), len(text)
    return Scope(path, values, defaults)
