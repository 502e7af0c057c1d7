"""What each symbol of the display stands for (ERA_ERTMS_015560 chapter 13)."""

from typing import Final

from etcsim.juridical.symbols import Symbol
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement

LEVELS: Final = {
    Level.ZERO: (Symbol.LE01, Symbol.LE06, Symbol.LE07),
    Level.NTC: (Symbol.LE02, Symbol.LE08, Symbol.LE09),
    Level.ONE: (Symbol.LE03, Symbol.LE10, Symbol.LE11),
    Level.TWO: (Symbol.LE04, Symbol.LE12, Symbol.LE13),
    Level.THREE: (Symbol.LE05, Symbol.LE14, Symbol.LE15),
}
"""In force, announced, and to be acknowledged."""

MODES: Final = {
    Mode.SH: Symbol.MO01,
    Mode.TR: Symbol.MO04,
    Mode.PT: Symbol.MO06,
    Mode.OS: Symbol.MO07,
    Mode.SR: Symbol.MO09,
    Mode.FS: Symbol.MO11,
    Mode.NL: Symbol.MO12,
    Mode.SB: Symbol.MO13,
    Mode.RV: Symbol.MO14,
    Mode.UN: Symbol.MO16,
    Mode.SF: Symbol.MO18,
    Mode.SN: Symbol.MO19,
    Mode.LS: Symbol.MO21,
}
ACKNOWLEDGEMENTS: Final[dict[Acknowledgement | None, Symbol]] = {
    Acknowledgement.SHUNTING: Symbol.MO02,
    Acknowledgement.TRIP: Symbol.MO05,
    Acknowledgement.ON_SIGHT: Symbol.MO08,
    Acknowledgement.STAFF_RESPONSIBLE: Symbol.MO10,
    Acknowledgement.REVERSING: Symbol.MO15,
    Acknowledgement.UNFITTED: Symbol.MO17,
    Acknowledgement.NATIONAL_SYSTEM: Symbol.MO20,
    Acknowledgement.LIMITED_SUPERVISION: Symbol.MO22,
}
TRACK_CONDITIONS: Final = {
    "lowered pantograph": Symbol.TC01,
    "lower pantograph announcement": Symbol.TC03,
    "raise pantograph": Symbol.TC05,
    "neutral section": Symbol.TC06,
    "neutral section announcement": Symbol.TC07,
    "end of neutral section": Symbol.TC09,
    "non stopping area": Symbol.TC10,
    "non stopping area announcement": Symbol.TC11,
    "radio hole": Symbol.TC12,
    "no magnetic shoe brake": Symbol.TC13,
    "no magnetic shoe brake announcement": Symbol.TC14,
    "no eddy current brake": Symbol.TC15,
    "no eddy current brake announcement": Symbol.TC16,
    "no regenerative brake": Symbol.TC17,
    "no regenerative brake announcement": Symbol.TC18,
    "air intake closed": Symbol.TC19,
    "close air intake announcement": Symbol.TC21,
    "open air intake": Symbol.TC22,
    "sound horn": Symbol.TC35,
    "tunnel stopping area": Symbol.TC36,
    "tunnel stopping area announcement": Symbol.TC37,
}
"""Where there is a choice, the yellow symbol: the driver acts, and not the unit."""
