"""The symbols that stand for the state of the display (ERA_ERTMS_015560 chapter 13)."""

from typing import Final

from etcsim.juridical.symbols import Symbol
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement, Display, Prompt, RadioStatus

_LEVELS: Final = {
    Level.ZERO: (Symbol.LE01, Symbol.LE06, Symbol.LE07),
    Level.NTC: (Symbol.LE02, Symbol.LE08, Symbol.LE09),
    Level.ONE: (Symbol.LE03, Symbol.LE10, Symbol.LE11),
    Level.TWO: (Symbol.LE04, Symbol.LE12, Symbol.LE13),
    Level.THREE: (Symbol.LE05, Symbol.LE14, Symbol.LE15),
}
"""In force, announced, and to be acknowledged."""

_MODES: Final = {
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
_ACKNOWLEDGEMENTS: Final[dict[Acknowledgement | None, Symbol]] = {
    Acknowledgement.SHUNTING: Symbol.MO02,
    Acknowledgement.TRIP: Symbol.MO05,
    Acknowledgement.ON_SIGHT: Symbol.MO08,
    Acknowledgement.STAFF_RESPONSIBLE: Symbol.MO10,
    Acknowledgement.REVERSING: Symbol.MO15,
    Acknowledgement.UNFITTED: Symbol.MO17,
    Acknowledgement.NATIONAL_SYSTEM: Symbol.MO20,
    Acknowledgement.LIMITED_SUPERVISION: Symbol.MO22,
}
_TRACK_CONDITIONS: Final = {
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


def symbols_shown(display: Display, braking: bool) -> frozenset[Symbol]:
    """With a desk open. `braking` is whether the unit commands either brake."""
    shown = [_MODES.get(display.mode), _ACKNOWLEDGEMENTS.get(display.acknowledgement)]
    shown += [_TRACK_CONDITIONS.get(words) for words in display.track_conditions]
    if display.level is not None:
        shown.append(_LEVELS[display.level][0])
    if display.acknowledgement is Acknowledgement.LEVEL:
        shown.append(_LEVELS[level_to_acknowledge(display)][2])
    elif display.announced_level is not None:
        shown.append(_LEVELS[display.announced_level][1])
    lamps = (
        (Symbol.MO03, display.override),
        (Symbol.ST01, braking),
        (Symbol.ST02, display.slippery_rail),
        (Symbol.ST03, display.radio is RadioStatus.UP),
        (Symbol.ST04, display.radio is RadioStatus.LOST),
        (Symbol.ST05, display.prompt is Prompt.WAITING),
        (Symbol.ST06, display.reversing_permitted),
        (Symbol.DR02, display.track_ahead_free_request),
        (Symbol.LX01, display.level_crossing_not_protected),
        (Symbol.LS01, display.lowest_speed_ms is not None),
    )
    shown += [symbol for symbol, lit in lamps if lit]
    return frozenset([symbol for symbol in shown if symbol is not None])


def level_to_acknowledge(display: Display) -> Level:
    """The announced level or, once the border is passed, the present one."""
    level = display.level if display.announced_level is None else display.announced_level
    return Level.ZERO if level is None else level
