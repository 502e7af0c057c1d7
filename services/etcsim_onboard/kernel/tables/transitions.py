"""The transitions between modes (SUBSET-026 4.6.2), and their conditions (4.6.3)."""

from typing import Final

from etcsim.language.states import Mode

_TABLE: Final = """
from  to  priority  any of the conditions
NP    IS  1         1
NP    SB  2         4
SB    IS  1         1
SB    NP  2         29
SB    SF  3         13
SB    TR  4         20
SB    SL  5         14
SB    NL  6         46
SB    SH  7         5 6 50
SB    FS  7         10
SB    LS  7         70
SB    SR  7         8 37
SB    OS  7         15
SB    UN  7         60
SB    SN  7         58
PS    IS  1         1
PS    NP  2         29
PS    SF  3         13
PS    SB  4         22
PS    SH  4         23
PS    SL  4         14
SH    IS  1         1
SH    NP  2         29
SH    SF  3         13
SH    TR  4         49 52 65
SH    SB  5         19 27 30
SH    PS  5         26
SH    NL  5         46
FS    IS  1         1
FS    NP  2         29
FS    SF  3         13
FS    TR  4         12 16 17 18 20 41 65 66 69
FS    SB  5         28
FS    SH  6         5 6 50 51
FS    LS  6         70 72
FS    SR  6         37
FS    OS  6         15 40
FS    NL  6         46
FS    UN  6         21
FS    SN  6         56
FS    RV  6         59
LS    IS  1         1
LS    NP  2         29
LS    SF  3         13
LS    TR  4         12 16 17 18 20 41 65 66 69
LS    SB  5         28
LS    SH  6         5 6 50 51
LS    FS  6         31 32
LS    SR  6         37
LS    OS  6         15 73
LS    NL  6         46
LS    UN  6         21
LS    SN  6         56
LS    RV  6         59
SR    IS  1         1
SR    NP  2         29
SR    SF  3         13
SR    TR  4         18 20 42 43 36 54 65
SR    SB  5         28
SR    SH  6         5 6 51
SR    FS  6         31 32
SR    LS  6         72
SR    OS  6         40
SR    NL  6         46
SR    UN  6         21
SR    SN  6         56
OS    IS  1         1
OS    NP  2         29
OS    SF  3         13
OS    TR  4         12 16 17 18 20 41 65 66 69
OS    SB  5         28
OS    SH  6         5 6 50 51
OS    FS  6         31 32
OS    LS  6         70 74
OS    SR  6         37
OS    NL  6         46
OS    UN  6         21
OS    SN  6         56
OS    RV  6         59
SL    IS  1         1
SL    NP  2         29
SL    SB  3         2 3
NL    IS  1         1
NL    NP  2         29
NL    SB  3         28 47
UN    IS  1         1
UN    NP  2         29
UN    SF  3         13
UN    SR  4         44 45
UN    TR  5         67 39 20
UN    SB  6         28
UN    SH  7         5 61
UN    FS  7         25
UN    LS  7         71
UN    OS  7         34
UN    SN  7         56
TR    IS  1         1
TR    NP  2         29
TR    SF  3         13
TR    SH  4         68
TR    UN  4         62
TR    PT  4         7
TR    SN  4         63
PT    IS  1         1
PT    NP  2         29
PT    SF  3         13
PT    SB  4         28
PT    SH  5         5 6 50
PT    FS  5         31
PT    LS  5         70
PT    SR  5         8 37
PT    OS  5         15
SF    IS  1         1
SF    NP  2         29
SN    IS  1         1
SN    NP  2         29
SN    SF  3         13
SN    SR  4         44 45
SN    TR  5         67 39 38 35 20
SN    SB  6         28
SN    SH  7         5 61
SN    FS  7         25
SN    LS  7         71
SN    OS  7         34
SN    UN  7         21
RV    IS  1         1
RV    NP  2         29
RV    SF  3         13
RV    SB  4         28
"""

CAUSES: Final = {
    1: "the driver isolated the unit",
    2: "a desk was opened",
    3: "the sleeping signal ended at standstill",
    4: "the unit was powered",
    5: "the driver selected Shunting",
    6: "the RBC granted Shunting",
    7: "the driver acknowledged the trip",
    8: "the driver acknowledged Staff Responsible",
    10: "the train has an authority, with speeds and gradients",
    12: "the antenna passed the end of authority",
    13: "the unit has a fault that affects safety",
    14: "the sleeping signal came with the desks closed",
    15: "the driver acknowledged On Sight",
    16: "the front end passed the end of authority",
    17: "a linked balise group was not as announced",
    18: "the train passed a signal at stop",
    19: "the driver left Shunting",
    20: "the RBC ordered an unconditional emergency stop",
    21: "the level changed to 0",
    22: "a desk was opened after an order to stop shunting",
    23: "a desk was opened",
    25: "the train entered an equipped area with an authority",
    26: "the desk was closed, with shunting to continue",
    27: "the desk was closed",
    28: "the desk was closed",
    29: "the unit lost its power",
    30: "the desk was closed, with passive shunting not permitted",
    31: "the train has an authority, with speeds and gradients",
    32: "the train has an authority, with speeds and gradients",
    34: "the train entered an equipped area inside an On Sight area",
    35: "the driver selected Shunting during a national trip",
    36: "the train passed a balise group that its Staff Responsible authorisation does not list",
    37: "the driver selected Override",
    38: "the level changed during a national trip",
    39: "the train entered an equipped area without an authority",
    40: "the train reached an On Sight area",
    41: "no message came from the RBC within T_NVCONTACT",
    42: "the train overran its distance in Staff Responsible",
    43: "the train passed its former end of authority after Override had ended",
    44: "the train entered Level 1 under Override",
    45: "the train entered Level 2 or 3 under Override",
    46: "the driver selected Non Leading",
    47: "the non-leading signal ended at standstill",
    49: "a balise group ordered shunting movements to stop",
    50: "the driver acknowledged Shunting",
    51: "the train reached a shunting area",
    52: "the train passed a balise group outside its shunting area",
    54: "a balise group ordered trains in Staff Responsible to stop",
    56: "the level changed to NTC",
    58: "the driver acknowledged the national system",
    59: "the driver acknowledged Reversing",
    60: "the driver acknowledged Unfitted",
    61: "the train entered an equipped area inside a shunting area",
    62: "the driver acknowledged the trip",
    63: "the driver acknowledged the trip",
    65: "a balise has a system version that is too new",
    66: "a linked balise group was passed in the wrong direction",
    67: "the train entered Level 1 past a signal at stop",
    68: "the driver acknowledged the trip, with no valid train data",
    69: "the front end is in rear of the known speeds or gradients",
    70: "the driver acknowledged Limited Supervision",
    71: "the train entered an equipped area inside a Limited Supervision area",
    72: "the train reached a Limited Supervision area",
    73: "the train reached an On Sight area",
    74: "the train reached a Limited Supervision area",
}

_ROWS: Final = [line.split() for line in _TABLE.strip().splitlines()[1:]]

TRANSITIONS: Final = {
    mode: {
        int(condition): (int(priority), Mode[to])
        for source, to, priority, *conditions in _ROWS
        if source == mode.name
        for condition in conditions
    }
    for mode in Mode
}
"""For each mode: condition -> (priority, new mode). Priority 1 is the highest."""
