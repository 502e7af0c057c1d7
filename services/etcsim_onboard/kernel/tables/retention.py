"""What becomes of stored information (SUBSET-026 4.10 and A.3.4).

D: deleted or reset. V: to be revalidated. A dot: unchanged. The columns are the mode entered, then
`desk`, for a desk closed during Start of Mission. What is never touched has no row; nothing is
touched in SF and IS. What a shortened authority cuts back is up to the part that holds it.
"""

from enum import IntEnum, auto
from functools import cache
from typing import Final

from etcsim.baselines import Baseline
from etcsim.language.states import Mode


class Stored(IntEnum):
    """The rows of the table."""

    PENDING_NATIONAL_VALUES = auto()
    LINKING = auto()
    MOVEMENT_AUTHORITY = auto()
    GRADIENT_PROFILE = auto()
    STATIC_SPEED_PROFILE = auto()
    AXLE_LOAD_SPEED_PROFILE = auto()
    LEVEL_ORDER = auto()
    STOP_SHUNTING_ORDER = auto()
    SHUNTING_BALISES = auto()
    AUTHORITY_REQUEST_PARAMETERS = auto()
    POSITION_REPORT_PARAMETERS = auto()
    STAFF_RESPONSIBLE_LIMITS = auto()
    TEMPORARY_SPEED_RESTRICTIONS = auto()
    TSR_INHIBITION = auto()
    DEFAULT_GRADIENT = auto()
    SIGNALLED_SPEED = auto()
    ROUTE_SUITABILITY = auto()
    TRACKSIDE_ADHESION = auto()
    DRIVER_ADHESION = auto()
    TEXTS = auto()
    GEOGRAPHICAL_POSITION = auto()
    MODE_PROFILE = auto()
    RBC_TRANSITION_ORDER = auto()
    TRACK_CONDITIONS = auto()
    STOPPING_AND_HORN_CONDITIONS = auto()
    EMERGENCY_STOPS = auto()
    TRAIN_POSITION = auto()
    TRAIN_DATA = auto()
    LEVEL = auto()
    SUPPORTED_LEVELS = auto()
    DRIVER_ID = auto()
    RBC_CONTACT = auto()
    RUNNING_NUMBER = auto()
    REVERSING_AREA = auto()
    REVERSING_SUPERVISION = auto()
    TRACK_AHEAD_FREE_REQUEST = auto()
    PERMITTED_BRAKING_DISTANCE = auto()
    LEVEL_CROSSINGS = auto()
    LOWEST_SPEED_ORDER = auto()


_TABLE: Final = """
-                             NP SB PS SH FS LS SR OS SL NL UN TR PT SN RV desk
PENDING_NATIONAL_VALUES       D  .  .  .  .  .  .  .  .  .  .  .  .  .  .  D
LINKING                       D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
MOVEMENT_AUTHORITY            D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
GRADIENT_PROFILE              D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
STATIC_SPEED_PROFILE          D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
AXLE_LOAD_SPEED_PROFILE       D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
LEVEL_ORDER                   D  D  .  D  .  .  D  .  D  D  D  .  .  D  D  D
STOP_SHUNTING_ORDER           D  D  .  .  .  .  .  .  D  .  .  .  .  .  .  .
SHUNTING_BALISES              D  D  .  .  .  .  D  .  D  D  D  D  .  D  D  D
AUTHORITY_REQUEST_PARAMETERS  D  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .
POSITION_REPORT_PARAMETERS    D  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .
STAFF_RESPONSIBLE_LIMITS      D  D  D  D  D  D  .  D  D  D  D  D  .  D  D  D
TEMPORARY_SPEED_RESTRICTIONS  D  D  D  D  .  .  .  .  D  D  .  .  .  D  D  D
TSR_INHIBITION                D  D  D  D  .  .  D  .  D  D  D  .  .  D  D  D
DEFAULT_GRADIENT              D  D  D  D  .  .  .  .  D  D  .  .  .  D  D  D
SIGNALLED_SPEED               D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
ROUTE_SUITABILITY             D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
TRACKSIDE_ADHESION            D  D  D  D  .  .  .  .  D  D  .  .  .  D  .  D
DRIVER_ADHESION               D  D  D  D  .  .  .  .  D  D  .  .  .  .  .  D
TEXTS                         D  D  D  D  .  .  .  .  D  .  .  .  .  D  .  D
GEOGRAPHICAL_POSITION         D  .  D  D  .  .  .  .  D  .  .  .  .  D  D  .
MODE_PROFILE                  D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
RBC_TRANSITION_ORDER          D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
TRACK_CONDITIONS              D  D  D  D  .  .  D  .  D  .  D  .  .  D  D  D
STOPPING_AND_HORN_CONDITIONS  D  D  D  D  .  .  D  .  D  D  D  D  D  D  D  D
EMERGENCY_STOPS               D  D  D  D  .  .  D  .  D  D  D  .  .  D  D  D
TRAIN_POSITION                V  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .
TRAIN_DATA                    D  V  .  V  .  .  .  .  .  .  .  .  .  .  .  V
LEVEL                         V  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .
SUPPORTED_LEVELS              V  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .
DRIVER_ID                     D  V  .  .  .  .  .  .  D  .  .  .  .  .  .  V
RBC_CONTACT                   V  .  .  .  .  .  .  .  .  .  D  .  .  D  .  .
RUNNING_NUMBER                D  V  .  .  .  .  .  .  D  .  .  .  .  .  .  V
REVERSING_AREA                D  D  D  D  .  .  D  .  D  D  D  D  .  D  .  D
REVERSING_SUPERVISION         D  D  D  D  .  .  D  .  D  D  D  D  .  D  .  D
TRACK_AHEAD_FREE_REQUEST      D  D  D  D  D  D  .  .  D  D  D  D  .  D  D  D
PERMITTED_BRAKING_DISTANCE    D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
LEVEL_CROSSINGS               D  D  D  D  .  .  D  .  D  D  D  D  .  D  D  D
LOWEST_SPEED_ORDER            D  D  D  D  D  .  D  D  D  D  D  D  .  D  D  D
"""

KEEPS_LEVEL_ORDER: Final = frozenset(
    {
        (Mode.SH, Mode.SB),
        (Mode.SH, Mode.NL),
        (Mode.PS, Mode.SB),
        (Mode.PS, Mode.SH),
        (Mode.PS, Mode.SL),
    }
)
"""The transitions of footnotes [1] and [2]."""

Fates = tuple[tuple[Stored, bool], ...]
"""What is touched, each with whether it is deleted rather than kept for revalidation."""

_ROWS: Final = [line.split() for line in _TABLE.strip().splitlines()]


def _column(name: str) -> Fates:
    at = _ROWS[0].index(name)
    return tuple((Stored[row[0]], row[at] == "D") for row in _ROWS[1:] if row[at] != ".")


ON_ENTERING: Final = {Mode[name]: _column(name) for name in _ROWS[0][1:-1]}
ON_CLOSING_THE_DESK: Final = _column("desk")
ON_TURNING_ROUND: Final = tuple(
    fate for fate in ON_CLOSING_THE_DESK if fate[1] and fate[0] is not Stored.EMERGENCY_STOPS
)
"""SUBSET-026 3.11.5.10"""


@cache
def on_entering(baseline: Baseline) -> dict[Mode, Fates]:
    """The table, which is that of SRS 3.4.0, with the cells that a baseline changes."""
    fates = dict(ON_ENTERING)
    if not baseline.texts_in_non_leading:
        fates[Mode.NL] += ((Stored.TEXTS, True),)
    if baseline.keeps_rbc_when_unfitted:
        for mode in (Mode.UN, Mode.SN):
            fates[mode] = tuple(fate for fate in fates[mode] if fate[0] is not Stored.RBC_CONTACT)
    return fates
