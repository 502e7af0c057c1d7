"""The content of message 45, whose distances have a scale of their own (SUBSET-027 4.2.4.45)."""

from collections.abc import Sequence
from typing import Any, Final

from etcsim.juridical import variables as j
from etcsim.juridical.events import ConditionAhead, ConditionOutput
from etcsim.language import packets as p
from etcsim.language.mapping.distances import frame_of
from etcsim.language.mapping.fields import Field, Frame, Listed, Single, member, nearest
from etcsim.language.mapping.structure import Each, IfSent, Record, Together
from etcsim.language.mapping.track_packets import CURRENT, TRACTION_SYSTEM
from etcsim.language.raw import packets as raw
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.raw.layout import nested, repeated, when

_KIND: Final = j.M_TRACKCOND_TI
_METRES: Final = 1
"""Q_SCALE"""
_NOT_RELEVANT: Final = 1 << 15

# fmt: off
LAYOUT: Final = nested("given", v.Q_SCALE, repeated(
    "conditions",
    _KIND,
    when(_KIND, (0, 1, 9), j.D_MINSFE_TO_END),
    when(_KIND, (2, 3, 4, 5, 6), j.D_MINSRE_TO_END),
    when(_KIND, 7, raw.TRACTION_SYSTEM),
    when(_KIND, 8, v.M_CURRENT),
    when(_KIND, 9, v.M_PLATFORM, v.Q_PLATFORM),
    j.D_MAXSFE_TO_START,
    count=j.N_TRACKCOND_TI,
))
# fmt: on


def _read_m(units: int, frame: Frame) -> float:
    return frame.metres(units - (units >> 15 << 16))


def _units(metres: float, least: int) -> int:
    return max(least, min(nearest(metres), 32767)) & 0xFFFF


class _ToStart(Single):
    def read(self, row: Row, frame: Frame) -> float | None:
        return None if row[self.name] == _NOT_RELEVANT else _read_m(row[self.name], frame)

    def write(self, value: float | None, row: Row, frame: Frame) -> None:
        row[self.name] = _NOT_RELEVANT if value is None else _units(value, -32767)


class _ToEnd(Field):
    """From the front end or from the rear end: the layout takes whichever the kind has."""

    def read(self, row: Row, frame: Frame) -> float | None:
        units = row.get(j.D_MINSFE_TO_END.name, row.get(j.D_MINSRE_TO_END.name))
        return None if units is None else _read_m(units, frame)

    def write(self, value: float | None, row: Row, frame: Frame) -> None:
        if value is not None:
            row[j.D_MINSFE_TO_END.name] = _units(value, -32768)
            row[j.D_MINSRE_TO_END.name] = _units(value, 0)


_PLATFORM: Final = Together(
    Listed(v.M_PLATFORM, v.PLATFORM_HEIGHTS_MM), member(v.Q_PLATFORM, p.PlatformSide)
)
_CONDITION: Final = Record(
    ConditionAhead,
    kind=member(_KIND, ConditionOutput),
    start_m=_ToStart(j.D_MAXSFE_TO_START),
    end_m=_ToEnd(),
    traction=IfSent(v.M_VOLTAGE, TRACTION_SYSTEM),
    current_a=IfSent(v.M_CURRENT, CURRENT),
    platform=IfSent(v.M_PLATFORM, _PLATFORM),
)


class Conditions(Each):
    """They are read in any scale, and written in metres."""

    def __init__(self) -> None:
        super().__init__("conditions", _CONDITION)

    def read(self, row: Row, frame: Frame) -> tuple[Any, ...]:
        return super().read(row["given"], frame_of(row["given"], 0))

    def write(self, value: Sequence[Any], row: Row, frame: Frame) -> None:
        row["given"] = {v.Q_SCALE.name: _METRES}
        super().write(value, row["given"], frame)
