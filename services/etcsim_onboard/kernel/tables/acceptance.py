"""Which information is accepted, by level and by mode (SUBSET-026 4.8.3 and 4.8.4).

A cell is A (accepted), R (rejected) or - (never sent that way), followed by the numbers of the
table's footnotes. The intake gives each footnote its meaning. NP, SF and IS accept nothing.
"""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Final

from etcsim.language.states import Level, Mode


class Information(IntEnum):
    """The rows of both tables."""

    NATIONAL_VALUES = auto()
    LINKING = auto()
    SIGNALLED_SPEED = auto()
    MOVEMENT_AUTHORITY = auto()
    REPOSITIONING = auto()
    GRADIENT_PROFILE = auto()
    STATIC_SPEED_PROFILE = auto()
    AXLE_LOAD_SPEED_PROFILE = auto()
    LEVEL_ORDER = auto()
    CONDITIONAL_LEVEL_ORDER = auto()
    SESSION_ORDER = auto()
    AUTHORITY_REQUEST_PARAMETERS = auto()
    POSITION_REPORT_PARAMETERS = auto()
    STAFF_RESPONSIBLE_AUTHORISATION = auto()
    STOP_IF_IN_STAFF_RESPONSIBLE = auto()
    TEMPORARY_SPEED_RESTRICTION = auto()
    TSR_REVOCATION = auto()
    TSR_INHIBITION = auto()
    DEFAULT_GRADIENT = auto()
    ROUTE_SUITABILITY = auto()
    ADHESION_FACTOR = auto()
    TEXT = auto()
    GEOGRAPHICAL_POSITION = auto()
    RBC_TRANSITION_ORDER = auto()
    DANGER_FOR_SHUNTING = auto()
    STOP_SHUNTING_ON_DESK_OPENING = auto()
    COORDINATE_ASSIGNMENT = auto()
    INFILL_REFERENCE = auto()
    TRACK_CONDITIONS = auto()
    STOPPING_AND_HORN_CONDITIONS = auto()
    LOCATION_IDENTITY = auto()
    TRIP_EXIT_RECOGNITION = auto()
    TRAIN_DATA_ACKNOWLEDGEMENT = auto()
    REQUEST_TO_SHORTEN = auto()
    UNCONDITIONAL_EMERGENCY_STOP = auto()
    CONDITIONAL_EMERGENCY_STOP = auto()
    EMERGENCY_STOP_REVOCATION = auto()
    SHUNTING_REFUSAL = auto()
    SHUNTING_AUTHORISATION = auto()
    SYSTEM_VERSION_ORDER = auto()
    TRACK_AHEAD_FREE_REQUEST = auto()
    RUNNING_NUMBER = auto()
    SESSION_INITIATION = auto()
    TRAIN_REJECTION = auto()
    TRAIN_ACCEPTANCE = auto()
    POSITION_CONFIRMATION = auto()
    REVERSING_AREA = auto()
    REVERSING_SUPERVISION = auto()
    DEFAULT_INFORMATION = auto()
    TRACK_FREE_TO_BORDER = auto()
    PERMITTED_BRAKING_DISTANCE = auto()
    LEVEL_CROSSING = auto()
    BALISE_COVER_ORDER = auto()
    LIMITED_SUPERVISION_MARKER = auto()
    LOWEST_SPEED_ON = auto()
    LOWEST_SPEED_OFF = auto()

    @property
    def words(self) -> str:
        return self.name.lower().replace("_", " ").replace("tsr", "TSR").replace("rbc", "RBC")


@dataclass(frozen=True)
class Cell:
    accepted: bool
    notes: tuple[int, ...]


_BY_LEVEL: Final = """
                                from a balise group         from the RBC
-                               0    NTC  1    2    3       0   NTC 1   2       3
NATIONAL_VALUES                 A    A    A    A    A       R2  R2  R2  A       A
LINKING                         R1   R1   A    R1   R1      R2  R2  R2  A3      A3
SIGNALLED_SPEED                 R1   R1   A    R1   R1      -   -   -   -       -
MOVEMENT_AUTHORITY              R1   R1   A4   R1   R1      R2  R2  R2  A3,4,5  A3,4,5
REPOSITIONING                   R    R    A    R    R       -   -   -   -       -
GRADIENT_PROFILE                R1   R1   A    R1   R1      R2  R2  R2  A3      A3
STATIC_SPEED_PROFILE            R1   R1   A    R1   R1      R2  R2  R2  A3      A3
AXLE_LOAD_SPEED_PROFILE         R1   R1   A    R1   R1      R2  R2  R2  A3      A3
LEVEL_ORDER                     A    A    A    A    A       A   A   A   A       A
CONDITIONAL_LEVEL_ORDER         A11  A11  A11  A11  A11     -   -   -   -       -
SESSION_ORDER                   A    A    A    A    A       A   A   A   A       A
AUTHORITY_REQUEST_PARAMETERS    -    -    -    -    -       A   A   A   A       A
POSITION_REPORT_PARAMETERS      -    -    -    -    -       A   A   A   A       A
STAFF_RESPONSIBLE_AUTHORISATION -    -    -    -    -       R   R   R   A3      A3
STOP_IF_IN_STAFF_RESPONSIBLE    R    R    A    A    A       -   -   -   -       -
TEMPORARY_SPEED_RESTRICTION     A    R1,2 A    A8   A8      R2  R2  R2  A3      A3
TSR_REVOCATION                  A    R1,2 A    A    A       R2  R2  R2  A3      A3
TSR_INHIBITION                  -    -    -    -    -       R2  R2  R2  A       A
DEFAULT_GRADIENT                A    R1,2 A    A    A       -   -   -   -       -
ROUTE_SUITABILITY               R1   R1   A    R1   R1      R2  R2  R2  A3      A3
ADHESION_FACTOR                 R1   R1   A    R    R       R2  R2  R2  A       A
TEXT                            A    R1,2 A    A    A       R2  R2  R2  A12     A12
GEOGRAPHICAL_POSITION           A    R1,2 A    A    A       R2  R2  R2  A       A
RBC_TRANSITION_ORDER            R    R    R    A    A       R   R   R   A3      A3
DANGER_FOR_SHUNTING             A13  A13  A    A    A       -   -   -   -       -
STOP_SHUNTING_ON_DESK_OPENING   A    A    A    A    A       -   -   -   -       -
COORDINATE_ASSIGNMENT           -    -    -    -    -       A10 A10 A10 A10     A10
INFILL_REFERENCE                R    R    A    R1   R1      -   -   -   -       -
TRACK_CONDITIONS                R1   R1   A    R1   R1      R2  R2  R2  A3      A3
STOPPING_AND_HORN_CONDITIONS    R1   R1   A    R1   R1      R2  R2  R2  A3      A3
LOCATION_IDENTITY               A    A    A    A    A       -   -   -   -       -
TRIP_EXIT_RECOGNITION           -    -    -    -    -       R   R   R   A       A
TRAIN_DATA_ACKNOWLEDGEMENT      -    -    -    -    -       A   A   A   A       A
REQUEST_TO_SHORTEN              -    -    -    -    -       R   R   R   A3,4,5  A3,4,5
UNCONDITIONAL_EMERGENCY_STOP    -    -    -    -    -       R2  R2  R2  A       A
CONDITIONAL_EMERGENCY_STOP      -    -    -    -    -       R2  R2  R2  A       A
EMERGENCY_STOP_REVOCATION       -    -    -    -    -       R   R   R   A       A
SHUNTING_REFUSAL                -    -    -    -    -       R   R   R   A3      A3
SHUNTING_AUTHORISATION          -    -    -    -    -       R   R   R   A3      A3
SYSTEM_VERSION_ORDER            A    A    A    A    A       -   -   -   -       -
TRACK_AHEAD_FREE_REQUEST        -    -    -    -    -       R   R   R   A3      A3
RUNNING_NUMBER                  -    -    -    -    -       R   R   R   A       A
SESSION_INITIATION              -    -    -    -    -       R   R   R   A       A
TRAIN_REJECTION                 -    -    -    -    -       R   R   R   A       A
TRAIN_ACCEPTANCE                -    -    -    -    -       R   R   R   A       A
POSITION_CONFIRMATION           -    -    -    -    -       R   R   R   A       A
REVERSING_AREA                  R1   R1   A    R1   R1      R2  R2  R2  A3      A3
REVERSING_SUPERVISION           R1   R1   A    R1   R1      R2  R2  R2  A3      A3
DEFAULT_INFORMATION             A    A    A    A    A       -   -   -   -       -
TRACK_FREE_TO_BORDER            A9   A9   A9   R    R       -   -   -   -       -
PERMITTED_BRAKING_DISTANCE      R1   R1   A    R1   R1      R2  R2  R2  A3      A3
LEVEL_CROSSING                  R1,2 R1,2 A    A    A       R2  R2  R2  A3      A3
BALISE_COVER_ORDER              A    A    A    A    A       -   -   -   -       -
LIMITED_SUPERVISION_MARKER      A    A    A    A    A       -   -   -   -       -
LOWEST_SPEED_ON                 R1   R1   A    R1   R1      R2  R2  R2  A3,5    A3,5
LOWEST_SPEED_OFF                R    R    A    R    R       R   R   R   A       A
"""

_BY_MODE: Final = """
-                               SB   PS SH FS LS SR OS SL NL UN TR PT   SN RV
NATIONAL_VALUES                 A2   A  A  A  A  A  A  A  A  A  A  A1   A  A
LINKING                         A2,4 R  R  A  A  A  A  R  A  A  R  A1   A  R
SIGNALLED_SPEED                 A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
MOVEMENT_AUTHORITY              A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
REPOSITIONING                   R    R  R  A  A  R  A  R  R  R  R  R    R  R
GRADIENT_PROFILE                A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
STATIC_SPEED_PROFILE            A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
AXLE_LOAD_SPEED_PROFILE         A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
LEVEL_ORDER                     A2   A7 A7 A  A  A  A  A  A  A  A  A1,5 A  R
CONDITIONAL_LEVEL_ORDER         A2   A7 A7 A  A  A  A  A  A  A  A  A1,5 A  R
SESSION_ORDER                   A    A3 A3 A  A  A  A  A  A  A  A  A1   A  A
AUTHORITY_REQUEST_PARAMETERS    A2   R  R  A  A  A  A  R  R  A  R  A1   A  R
POSITION_REPORT_PARAMETERS      A2   R  R  A  A  A  A  R  A  A  R  A1   A  A
STAFF_RESPONSIBLE_AUTHORISATION A2,4 R  R  R  R  A  R  R  R  R  R  A1   R  R
STOP_IF_IN_STAFF_RESPONSIBLE    R    R  R  R  R  A  R  R  R  R  R  R    R  R
TEMPORARY_SPEED_RESTRICTION     A2,4 R  R  A  A  A  A  R  R  A  A  A1   A  R
TSR_REVOCATION                  A2,4 R  R  A  A  A  A  R  R  A  A  A1   A  R
TSR_INHIBITION                  A2   R  R  A  A  A  A  R  R  A  A  A1   A  R
DEFAULT_GRADIENT                A2,4 R  R  A  A  A  A  R  R  A  A  A1   A  R
ROUTE_SUITABILITY               A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
ADHESION_FACTOR                 A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
TEXT                            A2   R  R  A  A  A  A  R  A  A  A  A1   A  A
GEOGRAPHICAL_POSITION           A2   R  R  A  A  A  A  R  A  A  A  A1   A  R
RBC_TRANSITION_ORDER            A2,4 A8 A8 A  A  A  A  A  A  R  A  A1   R  R
DANGER_FOR_SHUNTING             R    R  A  R  R  R  R  R  R  R  R  R    R  R
STOP_SHUNTING_ON_DESK_OPENING   R    A  R  R  R  R  R  R  R  R  R  R    R  R
COORDINATE_ASSIGNMENT           A2   R  R  R  R  A  R  R  A  A  R  A1   A  R
INFILL_REFERENCE                R    R  R  A  A  R  R  R  R  R  R  R    R  R
TRACK_CONDITIONS                A2,4 R  R  A  A  A  A  R  A  A  A  A1   A  R
STOPPING_AND_HORN_CONDITIONS    A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
LOCATION_IDENTITY               A2   A  A  A  A  A  A  A  A  A  A  A    A  A
TRIP_EXIT_RECOGNITION           R    R  R  R  R  R  R  R  R  R  R  A    R  R
TRAIN_DATA_ACKNOWLEDGEMENT      A2   R  R  A  A  A  A  R  R  A  A  A    A  A
REQUEST_TO_SHORTEN              R    R  R  A  A  R  A  R  R  R  R  R    R  R
UNCONDITIONAL_EMERGENCY_STOP    A2   R  R  A  A  A  A  R  R  A  R  R    A  R
CONDITIONAL_EMERGENCY_STOP      R    R  R  A  A  R  A  R  R  A  R  R    A  R
EMERGENCY_STOP_REVOCATION       R    R  R  A  A  R  A  R  R  R  R  A1   R  R
SHUNTING_REFUSAL                A2   R  R  A  A  A  A  R  R  R  R  A1   R  R
SHUNTING_AUTHORISATION          A2   R  R  A  A  A  A  R  R  R  R  A1   R  R
SYSTEM_VERSION_ORDER            A    A  A  A  A  A  A  A  A  A  A  A    A  A
TRACK_AHEAD_FREE_REQUEST        A2   R  R  R  A  A  A  R  R  R  R  A1   R  R
RUNNING_NUMBER                  A2   R  R  A  A  A  A  R  A  R  A  A    R  A
SESSION_INITIATION              A    R  R  A  A  A  A  A  A  R  A  A    R  A
TRAIN_REJECTION                 A2   R  R  R  R  R  R  R  R  R  R  R    R  R
TRAIN_ACCEPTANCE                A2   R  R  R  R  R  R  R  R  R  R  R    R  R
POSITION_CONFIRMATION           A2   R  R  R  R  R  R  R  R  R  R  R    R  R
REVERSING_AREA                  A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  A
REVERSING_SUPERVISION           A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  A
DEFAULT_INFORMATION             A2   A  A  A  A  A  A  A  A  A  A  A    A  A
TRACK_FREE_TO_BORDER            A2   R  R  A  A  A  A  R  R  A  A  A    A  R
PERMITTED_BRAKING_DISTANCE      A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
LEVEL_CROSSING                  A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R
BALISE_COVER_ORDER              A    A  A  A  A  A  A  A  A  A  A  A    A  A
LIMITED_SUPERVISION_MARKER      A    A  A  A  A  A  A  A  A  A  A  A    A  A
LOWEST_SPEED_ON                 R    R  R  A9 A  A9 A9 R  R  A9 R  R    A9 R
LOWEST_SPEED_OFF                R    R  R  R  A  R  R  R  R  R  R  R    R  R
"""


def _cells(line: str) -> tuple[Information, list[Cell]]:
    name, *cells = line.split()
    return Information[name], [
        Cell(cell[0] == "A", tuple(int(note) for note in cell[1:].split(",") if note))
        for cell in cells
    ]


_LEVELS: Final = (Level.ZERO, Level.NTC, Level.ONE, Level.TWO, Level.THREE)
_LEVEL_ROWS: Final = [_cells(line) for line in _BY_LEVEL.strip().splitlines()[2:]]
_MODE_LINES: Final = _BY_MODE.strip().splitlines()
_MODES: Final = [Mode[name] for name in _MODE_LINES[0].split()[1:]]

REJECTED: Final = Cell(False, ())
FROM_BALISE: Final = {row: dict(zip(_LEVELS, cells[:5], strict=True)) for row, cells in _LEVEL_ROWS}
FROM_RBC: Final = {row: dict(zip(_LEVELS, cells[5:], strict=True)) for row, cells in _LEVEL_ROWS}
IN_MODE: Final = {
    row: dict(zip(_MODES, cells, strict=True)) for row, cells in map(_cells, _MODE_LINES[1:])
}
