"""The symbols that stand for the state of the display (ERA_ERTMS_015560 chapter 13)."""

from etcsim.juridical.meanings import ACKNOWLEDGEMENTS, LEVELS, MODES, TRACK_CONDITIONS
from etcsim.juridical.symbols import Symbol
from etcsim.language.states import Level
from etcsim.ports import Acknowledgement, Display, Prompt, RadioStatus


def symbols_shown(display: Display, braking: bool) -> frozenset[Symbol]:
    """With a desk open. `braking` is whether the unit commands either brake."""
    shown = [MODES.get(display.mode), ACKNOWLEDGEMENTS.get(display.acknowledgement)]
    shown += [TRACK_CONDITIONS.get(words) for words in display.track_conditions]
    if display.level is not None:
        shown.append(LEVELS[display.level][0])
    if display.acknowledgement is Acknowledgement.LEVEL:
        shown.append(LEVELS[level_to_acknowledge(display)][2])
    elif display.announced_level is not None:
        shown.append(LEVELS[display.announced_level][1])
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
