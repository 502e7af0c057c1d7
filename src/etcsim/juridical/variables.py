"""The variables that SUBSET-027 defines for itself (4.2.3, 4.2.4)."""

from collections.abc import Iterable
from enum import Enum

from etcsim.juridical.events import ConditionOutput
from etcsim.juridical.symbols import Action, Sound, StatusMessage, Symbol
from etcsim.language.raw.variable import (
    Variable,
    bitset,
    choice,
    digits,
    distance,
    number,
    quantity,
    signed_distance,
)


def _words(members: Iterable[Enum]) -> list[str]:
    return [member.name.lower().replace("_", " ") for member in members]


def _speed(name: str, highest: str | None = None) -> Variable:
    special = {1023: highest} if highest else None
    return quantity(name, 10, 1, "km/h", special, range(601, 1023 if highest else 1024))


def _clock(name: str, bits: int, valid: range, unknown: int) -> Variable:
    spare = set(range(1 << bits)) - {*valid, unknown}
    return Variable(name, bits, special={unknown: "unknown"}, spare=spare)


def _driver(raw: int, _: int) -> str:
    return repr(raw.to_bytes(16, "big").decode("latin-1").rstrip("\0"))


# fmt: off
_ACTIVE = ("not active", "active")
_COMMANDED = ("not commanded", "commanded")
_IMPLEMENTED = ("not implemented", "implemented")
_PERMITTED = ("not permitted", "permitted")
_NONE, _EMERGENCY, _SERVICE, _BOTH = (
    "no interface", "affects the emergency brake", "affects the service brake", "affects both"
)
_ACTIONS = dict(zip(Action, _words(Action), strict=True))
_STM_PACKETS = {6, *range(14, 19), *range(20, 24), 31, 32, 34, 35, 38, 39, 40, 43, 46, 47, 128, 129, 130, 161}  # noqa: E501

L_MESSAGE = quantity("L_MESSAGE", 11, 1, "bytes")
YEAR = _clock("YEAR", 7, range(100), 127)
MONTH = _clock("MONTH", 4, range(1, 13), 15)
DAY = number("DAY", 5, {0: "unknown"})
HOUR = _clock("HOUR", 5, range(24), 31)
MINUTES = _clock("MINUTES", 6, range(60), 63)
SECONDS = _clock("SECONDS", 6, range(60), 63)
TTS = quantity("TTS", 5, 50, "ms", {31: "unknown"}, range(20, 31))
V_TRAIN = _speed("V_TRAIN", "standstill")
DRIVER_ID = Variable("DRIVER_ID", 128, _driver)

T_TRACTION_CUT_OFF = quantity("T_TRACTION_CUT_OFF", 12, 0.01, "s")
M_BRAKE_POSITION = choice(
    "M_BRAKE_POSITION", 2, "passenger train in P", "freight train in P", "freight train in G"
)
M_NOM_ROT_MASS = quantity("M_NOM_ROT_MASS", 5, 1, "%", {16: "unknown"}, range(17, 32))
M_REGENERATIVEBRAKE = choice("M_REGENERATIVEBRAKE", 2, _NONE, _EMERGENCY, _SERVICE, _BOTH)
M_EDDYCURRENTBRAKE = choice("M_EDDYCURRENTBRAKE", 2, _NONE, _EMERGENCY, _SERVICE, _BOTH)
M_MAGNETICSHOEBRAKE = choice("M_MAGNETICSHOEBRAKE", 2, _NONE, _EMERGENCY)
M_ELECTROPNEUMATICBRAKE = choice("M_ELECTROPNEUMATICBRAKE", 2, _NONE, _SERVICE, _BOTH)
Q_TRACTIONCUTOFFINTERFACE = choice("Q_TRACTIONCUTOFFINTERFACE", 1, *_IMPLEMENTED)
Q_SERVICEBRAKEINTERFACE = choice("Q_SERVICEBRAKEINTERFACE", 1, *_IMPLEMENTED)
Q_SERVICEBRAKEFEEDBACK = choice("Q_SERVICEBRAKEFEEDBACK", 1, *_IMPLEMENTED)
Q_BRAKE_CAPT_TYPE = choice("Q_BRAKE_CAPT_TYPE", 1, "lambda", "gamma")
M_BRAKE_PERCENTAGE = quantity("M_BRAKE_PERCENTAGE", 8, 1, "%", spare=range(251, 256))
N_BRAKE_CONF = Variable("N_BRAKE_CONF", 4, lambda raw, _: f"{raw + 1} to follow")
M_BRAKE_LAMBDA_CONF = bitset(
    "M_BRAKE_LAMBDA_CONF", 3, ("regenerative", "eddy current", "electro-pneumatic")
)
M_BRAKE_GAMMA_CONF = bitset(
    "M_BRAKE_GAMMA_CONF", 4, ("regenerative", "eddy current", "magnetic shoe", "electro-pneumatic")
)
T_BRAKE_SERVICE = quantity("T_BRAKE_SERVICE", 12, 0.05, "s")
T_BRAKE_EMERGENCY = quantity("T_BRAKE_EMERGENCY", 12, 0.05, "s")
N_BRAKE_SECTIONS = Variable("N_BRAKE_SECTIONS", 3, spare={0})
V_BRAKE_EMERGENCY_COMP = _speed("V_BRAKE_EMERGENCY_COMP")
A_BRAKE_EMERGENCY_COMP = quantity("A_BRAKE_EMERGENCY_COMP", 8, 0.01, "m/s2")
M_KDRY_RST = quantity("M_KDRY_RST", 5, 0.05)
M_KWET_RST = quantity("M_KWET_RST", 5, 0.05)
V_BRAKE_SERVICE_COMP = _speed("V_BRAKE_SERVICE_COMP")
A_BRAKE_SERVICE_COMP = quantity("A_BRAKE_SERVICE_COMP", 8, 0.01, "m/s2")

M_BRAKE_COMMAND_STATE = choice("M_BRAKE_COMMAND_STATE", 1, *_COMMANDED)
M_DRIVER_ACTION = Variable(
    "M_DRIVER_ACTION", 8,
    special={int(action): words for action, words in _ACTIONS.items()},
    spare=set(range(256)) - set(Action),
)
NID_ERRORBG = number("NID_ERRORBG", 14, {16383: "unknown"})

NID_STMX = number("NID_STMX", 8, {255: "all STMs"})
NID_STMEVENT = choice("NID_STMEVENT", 2, "disconnection", "system status message", "STM packet")
M_DISCSENDER = choice("M_DISCSENDER", 1, "the STM", "the STM control function")
M_DISCTYPE = choice("M_DISCTYPE", 1, "final", "not final")
M_DISCREASON = number("M_DISCREASON", 8)
STM_SYSTEM_STATUS_MESSAGE = bitset(
    "STM_SYSTEM_STATUS_MESSAGE", 4, ("brake demand", "needs data", "failed", "not available")
)
NID_STMPACKET = Variable("NID_STMPACKET", 8, spare=set(range(256)) - _STM_PACKETS)
L_STMPACKET = quantity("L_STMPACKET", 13, 1, "bits", spare=range(1868, 8192))

M_COLD_MVT = choice("M_COLD_MVT", 2, "no cold movement", "cold movement", "no information")
M_SDMTYPE = choice(
    "M_SDMTYPE", 2, "ceiling speed", "pre-indication", "target speed", "release speed"
)
M_SDMSUPSTAT = choice(
    "M_SDMSUPSTAT", 3, "normal", "indication", "overspeed", "warning", "intervention"
)
V_PERM = _speed("V_PERM", "none")
V_SBI = _speed("V_SBI", "none")
V_TARGET = _speed("V_TARGET", "none")
D_TARGET = quantity("D_TARGET", 15, 1, "m", {32767: "none"})
V_RELEASE = _speed("V_RELEASE", "none")
DMI_SYMB_STATUS = bitset("DMI_SYMB_STATUS", 87, [symbol.name for symbol in Symbol])
DMI_SOUND_STATUS = bitset("DMI_SOUND_STATUS", 3, _words(Sound))
SYSTEM_STATUS_MESSAGE = bitset("SYSTEM_STATUS_MESSAGE", 23, _words(StatusMessage))

Q_RBCENTRY = choice("Q_RBCENTRY", 2, "last known RBC", "short number", "RBC data entered")
# The driver enters other additional data before there is a running number.
NID_OPERATIONAL = digits("NID_OPERATIONAL", 8, blank="not entered")
D_SR = quantity("D_SR", 17, 1, "m", spare=range(100_001, 1 << 17))
V_SR = _speed("V_SR")

M_SLEEPING = choice("M_SLEEPING", 1, "not requested", "requested")
M_PASSIVE_SHUNTING = choice("M_PASSIVE_SHUNTING", 1, *_PERMITTED)
M_NON_LEADING = choice("M_NON_LEADING", 1, *_PERMITTED)
M_RB_STATUS = choice("M_RB_STATUS", 1, *_ACTIVE)
M_MSB_STATUS = choice("M_MSB_STATUS", 1, *_ACTIVE)
M_ECB_STATUS = choice("M_ECB_STATUS", 1, *_ACTIVE)
M_EP_STATUS = choice("M_EP_STATUS", 1, *_ACTIVE)
M_AB_STATUS = choice("M_AB_STATUS", 1, *_ACTIVE)
M_CAB_A_STATUS = choice("M_CAB_A_STATUS", 1, *_ACTIVE)
Q_CAB_B = choice("Q_CAB_B", 1, "no cab B", "cab B follows")
M_CAB_B_STATUS = choice("M_CAB_B_STATUS", 1, *_ACTIVE)
M_DIRECTION_CONTROLLER = choice("M_DIRECTION_CONTROLLER", 2, "neutral", "backward", "forward")
M_TRACTION_STATUS = choice("M_TRACTION_STATUS", 1, "off", "on")
M_TRAIN_DATA_ENTRY = choice("M_TRAIN_DATA_ENTRY", 2, "fixed", "flexible", "switchable")
M_NATIONAL_SYSTEM_ISOLATION = choice("M_NATIONAL_SYSTEM_ISOLATION", 1, "isolated", "not isolated")
M_TCO_COMMAND_STATE = choice("M_TCO_COMMAND_STATE", 1, *_COMMANDED)
V_LSSMA = _speed("V_LSSMA", "none")

# SUBSET-027 3.3.0 only
M_SDMTYPE_3_3_0 = choice("M_SDMTYPE", 2, "ceiling speed", "target speed", "release speed")
M_TTI = quantity("M_TTI", 4, 5, "cells", {0: "none"}, range(11, 16))
N_TRACKCOND_TI = Variable("N_TRACKCOND_TI", 5, spare={0, *range(28, 32)})
M_TRACKCOND_TI = choice("M_TRACKCOND_TI", 4, *_words(ConditionOutput))
D_MAXSFE_TO_START = signed_distance("D_MAXSFE_TO_START")
D_MAXSFE_TO_START.special = {1 << 15: "not relevant"}
D_MINSFE_TO_END = signed_distance("D_MINSFE_TO_END")
D_MINSRE_TO_END = distance("D_MINSRE_TO_END")
V_SETSPEED = _speed("V_SETSPEED", "none")
Q_SPECADDBRAKEINDADH = choice("Q_SPECADDBRAKEINDADH", 1, *_IMPLEMENTED)
# fmt: on
