"""The modes in which each function is active (SUBSET-026 4.5.2), and each input offered (4.7.2)."""

from typing import Final

from etcsim.language.states import Level, Mode


def _modes(names: str) -> frozenset[Mode]:
    return frozenset(Mode[name] for name in names.split())


ETCS_LEVELS: Final = frozenset({Level.ONE, Level.TWO, Level.THREE})
RADIO_LEVELS: Final = frozenset({Level.TWO, Level.THREE})

OUT_OF_SERVICE: Final = _modes("NP SF IS")
PERMANENT_EMERGENCY_BRAKE: Final = _modes("NP TR SF")
WITH_AUTHORITY: Final = _modes("FS LS OS")
"""Linking, T_NVCONTACT, the authority and the track description are all supervised in these."""
SHUNTING: Final = _modes("SH PS")
BY_CROSSING_DIRECTION: Final = _modes("SL PS SH")
"""SUBSET-026 3.6.3.1.3"""
NO_BRAKE_FOR_BALISE_ERRORS: Final = _modes("SL NL PS PT RV")
"""SUBSET-026 4.4.6.1.12, 4.4.14.1.9, 4.4.15.1.10, 4.4.18.1.10, 4.4.20.1.15"""
SLAVE: Final = _modes("SL NL")
NO_LEVEL_ACKNOWLEDGEMENT: Final = OUT_OF_SERVICE | SLAVE
"""SUBSET-026 4.7.2, 5.10.4.1.1"""
MISSION: Final = _modes("FS LS SR OS NL UN SN")
"""SUBSET-026 5.4.6.1"""

SPEED_MONITORING: Final = _modes("FS LS OS SR SH UN RV")
TEMPORARY_RESTRICTIONS: Final = _modes("FS LS OS SR UN")
SPEEDS_ON_REQUEST: Final = _modes("SR OS SH")
ROLL_AWAY_PROTECTION: Final = _modes("SH FS LS SR OS UN PT RV")
FORWARDS_ONLY: Final = _modes("FS LS SR OS")
BACKWARDS_ONLY: Final = _modes("PT RV")
OVERRIDE: Final = _modes("SH SR UN SN")
TEXTS: Final = _modes("SB FS LS SR OS NL UN TR PT RV")
TRACK_CONDITIONS: Final = _modes("FS LS OS NL TR PT")
GEOGRAPHICAL_POSITION: Final = _modes("SB FS LS SR OS NL UN TR PT")
TRACK_AHEAD_FREE: Final = _modes("SB LS SR OS PT")

REPORT_STANDSTILL: Final = _modes("FS LS SR OS RV")
REPORT_LOST_INTEGRITY: Final = _modes("SB FS LS SR OS TR PT RV")
REPORT_AS_REQUESTED: Final = _modes("SB FS LS SR OS NL UN TR PT SN RV")
REPORT_BALISE_GROUPS: Final = _modes("FS LS SR OS NL UN TR PT SN RV")

ENTER_TRAIN_DATA: Final = _modes("SB FS LS SR OS UN SN")
ENTER_DRIVER_ID: Final = _modes("SB SH FS LS SR OS NL UN SN")
ENTER_LEVEL_OR_NUMBER: Final = _modes("SB FS LS SR OS NL UN SN")
ENTER_RBC: Final = _modes("SB FS LS SR OS NL PT")
CONFIRM_INTEGRITY: Final = _modes("SB FS LS SR OS PT")
SELECT_OVERRIDE: Final = _modes("SB SH FS LS SR OS UN PT SN")
SELECT_SHUNTING: Final = _modes("SB FS LS SR OS UN PT SN")
SELECT_NON_LEADING: Final = _modes("SB SH FS LS SR OS")
