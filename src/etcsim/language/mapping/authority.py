"""Packets 12 and 15: authorities, rounded so that nothing is granted that was not meant."""

from collections.abc import Sequence
from typing import Any, Final

from etcsim.language import packets as p
from etcsim.language.errors import EncodeError
from etcsim.language.mapping.distances import Before, Beyond, Onward
from etcsim.language.mapping.fields import Field, Frame, duration, speed, up
from etcsim.language.mapping.structure import Qualified, Record
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.raw.variable import Variable

_RELEASE: Final = {126: p.ReleaseSpeed.ON_BOARD, 127: p.ReleaseSpeed.NATIONAL}


def _section(length: Variable) -> Record:
    # The timer comes first, as its stop location counts from the start of the section.
    timer = Record(
        p.SectionTimer,
        timeout_ms=duration(v.T_SECTIONTIMER),
        stop_m=Beyond(v.D_SECTIONTIMERSTOPLOC, up),
    )
    return Record(p.Section, timer=Qualified(v.Q_SECTIONTIMER, timer), end_m=Onward(length))


_EARLIER: Final = _section(v.L_SECTION)
_LAST: Final = _section(v.L_ENDSECTION)


class _Sections(Field):
    """The sections in their list, then the end section in the packet's own row."""

    def read(self, row: Row, frame: Frame) -> tuple[Any, ...]:
        earlier = [_EARLIER.read(each, frame) for each in row["sections"]]
        return (*earlier, _LAST.read(row, frame))

    def write(self, value: Sequence[p.Section], row: Row, frame: Frame) -> None:
        if not value:
            raise EncodeError("an authority needs at least its end section")
        row["sections"] = [{} for _ in value[:-1]]
        for section, each in zip(value, row["sections"], strict=False):
            _EARLIER.write(section, each, frame)
        _LAST.write(value[-1], row, frame)


AUTHORITY: Final[dict[str, Field]] = {
    "target_speed_ms": speed(v.V_LOA),
    "target_timeout_ms": duration(v.T_LOA),
    "sections": _Sections(),
    "end_timer": Qualified(
        v.Q_ENDTIMER,
        Record(p.EndTimer, timeout_ms=duration(v.T_ENDTIMER), start_m=Before(v.D_ENDTIMERSTARTLOC)),
    ),
    "danger_point": Qualified(
        v.Q_DANGERPOINT,
        Record(p.DangerPoint, at_m=Beyond(v.D_DP), release_speed=speed(v.V_RELEASEDP, _RELEASE)),
    ),
    "overlap": Qualified(
        v.Q_OVERLAP,
        Record(
            p.Overlap,
            end_m=Beyond(v.D_OL),
            timer_start_m=Before(v.D_STARTOL),
            timeout_ms=duration(v.T_OL),
            release_speed=speed(v.V_RELEASEOL, _RELEASE),
        ),
    ),
}
