"""The kernel's tables, cell for cell against the text of SUBSET-026 chapter 4."""

import csv
import re

import pytest

from etcsim.language.states import Level, Mode
from etcsim_onboard.kernel.tables import acceptance, retention
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored
from etcsim_onboard.kernel.tables.transitions import TRANSITIONS

LEVELS = [Level.ZERO, Level.NTC, Level.ONE, Level.TWO, Level.THREE]
MODES = [Mode[name] for name in re.findall("..", "NPSBPSSHFSLSSROSSLNLUNTRPTSFISSNRV")]

# Each row's number in the transcription: of its "from a balise" line in 4.8.3, and in 4.8.4.
INFORMATION = """
NATIONAL_VALUES 1 1  LINKING 3 2  SIGNALLED_SPEED 5 3  MOVEMENT_AUTHORITY 7 4  REPOSITIONING 9 5
GRADIENT_PROFILE 11 6  STATIC_SPEED_PROFILE 13 7  AXLE_LOAD_SPEED_PROFILE 15 8  LEVEL_ORDER 17 11
CONDITIONAL_LEVEL_ORDER 19 11  SESSION_ORDER 21 12  AUTHORITY_REQUEST_PARAMETERS 25 14
POSITION_REPORT_PARAMETERS 27 15  STAFF_RESPONSIBLE_AUTHORISATION 29 16
STOP_IF_IN_STAFF_RESPONSIBLE 31 17  TEMPORARY_SPEED_RESTRICTION 35 19  TSR_REVOCATION 37 20
TSR_INHIBITION 39 21  DEFAULT_GRADIENT 41 22  ROUTE_SUITABILITY 43 23  ADHESION_FACTOR 45 24
TEXT 47 25  GEOGRAPHICAL_POSITION 51 27  RBC_TRANSITION_ORDER 53 28  DANGER_FOR_SHUNTING 55 29
STOP_SHUNTING_ON_DESK_OPENING 57 30  COORDINATE_ASSIGNMENT 65 34  INFILL_REFERENCE 67 35
TRACK_CONDITIONS 69 36  STOPPING_AND_HORN_CONDITIONS 69 37  LOCATION_IDENTITY 73 39
TRIP_EXIT_RECOGNITION 75 40  TRAIN_DATA_ACKNOWLEDGEMENT 77 41  REQUEST_TO_SHORTEN 79 42
UNCONDITIONAL_EMERGENCY_STOP 81 43  CONDITIONAL_EMERGENCY_STOP 83 44
EMERGENCY_STOP_REVOCATION 85 45  SHUNTING_REFUSAL 87 46  SHUNTING_AUTHORISATION 89 47
SYSTEM_VERSION_ORDER 93 49  TRACK_AHEAD_FREE_REQUEST 95 50  RUNNING_NUMBER 97 51
SESSION_INITIATION 99 52  TRAIN_REJECTION 103 54  TRAIN_ACCEPTANCE 105 55
POSITION_CONFIRMATION 107 56  REVERSING_AREA 109 57  REVERSING_SUPERVISION 111 58
DEFAULT_INFORMATION 113 59  TRACK_FREE_TO_BORDER 115 60  PERMITTED_BRAKING_DISTANCE 117 61
LEVEL_CROSSING 119 62  BALISE_COVER_ORDER 121 63  LIMITED_SUPERVISION_MARKER 123 64
LOWEST_SPEED_ON 125 65  LOWEST_SPEED_OFF 127 66
"""
STORED = """
PENDING_NATIONAL_VALUES 2  LINKING 3  MOVEMENT_AUTHORITY 4  GRADIENT_PROFILE 5
STATIC_SPEED_PROFILE 6  AXLE_LOAD_SPEED_PROFILE 7  LEVEL_ORDER 10  STOP_SHUNTING_ORDER 11
SHUNTING_BALISES 12  AUTHORITY_REQUEST_PARAMETERS 13  POSITION_REPORT_PARAMETERS 14
STAFF_RESPONSIBLE_LIMITS 15  TEMPORARY_SPEED_RESTRICTIONS 16  TSR_INHIBITION 17
DEFAULT_GRADIENT 18  SIGNALLED_SPEED 19  ROUTE_SUITABILITY 20  TRACKSIDE_ADHESION 21
DRIVER_ADHESION 22  TEXTS 23  GEOGRAPHICAL_POSITION 25  MODE_PROFILE 26  RBC_TRANSITION_ORDER 27
TRACK_CONDITIONS 30  STOPPING_AND_HORN_CONDITIONS 31  EMERGENCY_STOPS 33  TRAIN_POSITION 35
TRAIN_DATA 36  LEVEL 37  SUPPORTED_LEVELS 38  DRIVER_ID 39  RBC_CONTACT 41  RUNNING_NUMBER 42
REVERSING_AREA 43  REVERSING_SUPERVISION 44  TRACK_AHEAD_FREE_REQUEST 45
PERMITTED_BRAKING_DISTANCE 46  LEVEL_CROSSINGS 47  LOWEST_SPEED_ORDER 53
"""


@pytest.fixture(scope="module")
def row(spec):
    text = (spec / "subset026-ch4-v340.txt").read_text()
    entries = dict(re.findall(r"^(\S+) \[Entry\] (.*)", text, re.MULTILINE))
    return lambda number, count: [cell.strip() for cell in entries[number].split(";")[-count:]]


def cells(texts):
    return [
        acceptance.Cell(text.startswith("A"), tuple(map(int, re.findall(r"\d+", text))))
        for text in texts
    ]


def test_transitions_and_their_priorities(spec):
    """SUBSET-026 4.6.2"""
    wanted = {mode: {} for mode in Mode}
    with (spec / "subset026-4.6.2-mode-transitions-v330.tsv").open() as file:
        for source, target, priority, numbers in list(csv.reader(file, delimiter="\t"))[1:]:
            for number in numbers.split(","):
                wanted[Mode[source]][int(number)] = int(priority), Mode[target]
    assert wanted == TRANSITIONS


def test_acceptance_by_level_and_by_mode(row):
    """SUBSET-026 4.8.3, 4.8.4"""
    numbers = {name: rest for name, *rest in re.findall(r"(\w+) (\d+) (\d+)", INFORMATION)}
    for kind in Information:
        by_level, by_mode = map(int, numbers[kind.name])
        for number, table in enumerate((acceptance.FROM_BALISE, acceptance.FROM_RBC), by_level):
            ours = [table[kind][level] for level in LEVELS]
            assert ours == cells(row(f"4.8.3.1.1.2.{number}", 5)), kind
        ours = [acceptance.IN_MODE[kind].get(mode, acceptance.REJECTED) for mode in MODES]
        assert ours == cells(row(f"4.8.4.2.2.{by_mode}", 17)), kind


def test_what_is_kept_on_entering_each_mode(row):
    """SUBSET-026 4.10"""
    numbers = dict(re.findall(r"(\w+) (\d+)", STORED))
    deleted = {"D": True, "R": True, "TBR": False, "U": None, "NR": None}
    for kind in Stored:
        wanted = [deleted[cell.split()[0]] for cell in row(f"4.10.1.3.3.{numbers[kind.name]}", 17)]
        assert [dict(retention.ON_ENTERING.get(mode, ())).get(kind) for mode in MODES] == wanted
