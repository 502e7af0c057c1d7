"""A real run of 2013, from the openETCS project: 34.5 km of Level 2 in system version 1.0.

The recording has the telegrams and the RBC's messages, by distance. The test adds the rest:

- Start of Mission in Level NTC, the session's formalities and the driver's acknowledgements.
- Speeds: from message to message the train runs evenly, so as to arrive at the time stamp, but no
  faster than the limit at the start of that stretch.
- Life signs. T_NVCONTACT is 35 s with a trip, and in Level 2 the recorded messages are up to 44 s
  apart. Where more than 30 s pass, the RBC sends an empty message.

The recording contradicts itself in two places:

- Row 092 puts a balise of group 382 at 9,497 m, 196 m before the other. The two balises of every
  other group are 3 or 4 m apart, so it is laid at 9,689 m.
- The messages' distances fit their time stamps only roughly. Rows 050 and 053 are 31 m and 10 ms
  apart, and rows 132 and 133 imply 179 km/h where 160 are allowed. Such messages arrive late.
"""

import csv
import math
from types import SimpleNamespace

import pytest

from etcsim.conformance import Bench
from etcsim.conformance.laboratory.starts import TRAIN
from etcsim.language import messages as m
from etcsim.language.codec import decode_track_message
from etcsim.language.states import Level, Mode, RbcId, Version
from etcsim.ports import (
    Button,
    Cab,
    Controller,
    EnterDriverId,
    EnterLevel,
    EnterRunningNumber,
    EnterTrainData,
    HappeningKind,
)
from etcsim.units import KMH
from tests.onboard.kernel.moves import clauses, end_m, errors

RBC = RbcId(426, 1)
NATIONAL_SYSTEM = 1
MISPLACED = {"asd-ut-092": 9689}
APPROACH_KMH = 60
LIFE_SIGN_MS = 30_000


@pytest.fixture(scope="module")
def rows(reference):
    with (reference / "lines/amsterdam-utrecht/run-2013-08-07.csv").open() as file:
        return list(csv.DictReader(file))


def start(bench, first_message_m, first_message_ms):
    bench.step(first_message_ms - round((first_message_m + 40) / (APPROACH_KMH * KMH) * 1000) - 900)
    bench.switch(powered=True, cab=Cab.A, controller=Controller.FORWARD)
    bench.act(EnterDriverId("1"), EnterLevel(Level.NTC, NATIONAL_SYSTEM), EnterTrainData(TRAIN))
    bench.act(EnterRunningNumber(1), Button.START, Button.ACKNOWLEDGE)


def replay(rows, misplaced=MISPLACED, life_signs=True):
    bench = Bench()
    rbc = bench.centre(RBC)
    rbc.version = Version(1, 0)
    run = SimpleNamespace(bench=bench, rbc=rbc, groups={}, messages=[], ends=[], stages=[])
    for row in rows:
        at_m, data = misplaced.get(row["id"], float(row["distance_m"])), bytes.fromhex(row["hex"])
        if row["medium"] != "Balise":
            run.messages.append((at_m, data, decode_track_message(data, Version(1, 0))))
            continue
        bench.lay_balise(at_m, data)
        if row["n_pig"] == "0":
            run.groups[int(row["nid_bg"])] = at_m

    def attend():
        if bench.dmi.acknowledgement is not None:
            bench.unit.act(Button.ACKNOWLEDGE)
        if not run.stages or run.stages[-1][:2] != (bench.dmi.level, bench.dmi.mode):
            run.stages.append((bench.dmi.level, bench.dmi.mode, bench.front_m))
        return life_signs and bench.now_ms > life_sign_ms

    start(bench, run.messages[0][0], run.messages[0][2].time_ms)
    bench.cycle_ms, life_sign_ms = 250, math.inf
    for at_m, data, message in run.messages:
        left_s = max(message.time_ms - bench.now_ms, 1) / 1000
        permitted_ms = bench.dmi.supervision.mrsp_speed_ms if bench.dmi.supervised else math.inf
        speed = min((at_m - bench.front_m) / left_s, permitted_ms) / KMH
        while bench.drive(at_m, speed, until=attend):
            life_sign_ms = math.inf
            if bench.now_ms < message.time_ms - 1000:
                rbc.send(m.GeneralMessage)
        rbc.send_bits(data)
        bench.step(10)
        life_sign_ms = message.time_ms + LIFE_SIGN_MS
        if isinstance(message, m.MovementAuthority) and bench.dmi.mode is Mode.FS:
            run.ends.append(
                (end_m(bench), run.groups[message.lrbg.number] + message.authority.end_m)
            )
    life_sign_ms = math.inf
    bench.drive(34_550, 80, until=attend)
    return run


@pytest.fixture(scope="module")
def run(rows):
    return replay(rows)


def test_the_train_enters_and_leaves_level_two_at_the_ordered_places_without_a_trip(run):
    """801 m beyond group 354, and 13 m beyond group 443. A cycle is up to 8 m there."""
    assert [stage[:2] for stage in run.stages] == [
        (Level.NTC, Mode.SN),
        (Level.TWO, Mode.FS),
        (Level.NTC, Mode.SN),
    ]
    assert 0 < run.stages[1][2] - (run.groups[354] + 801) < 8
    assert 0 < run.stages[2][2] - (run.groups[443] + 13) < 8
    assert not clauses(run.bench, HappeningKind.TRIP)


def test_every_authority_is_accepted_and_ends_where_the_rbc_meant(run):
    """The first two come before the border, and wait in the transition buffer."""
    assert len(run.ends) == 14
    for shown_m, meant_m in run.ends:
        assert shown_m == pytest.approx(meant_m, abs=0.1)


def test_every_conditional_emergency_stop_is_answered_as_already_passed(run):
    """SUBSET-026 3.10.2.2: the RBC sends one as the train occupies each section."""
    stops = [each for *_, each in run.messages if isinstance(each, m.ConditionalEmergencyStop)]
    answers = run.rbc.heard(m.EmergencyStopAcknowledgement)
    assert len(answers) == len(stops) == 39
    assert {answer.outcome for answer in answers} == {m.EmergencyOutcome.REJECTED}
    assert clauses(run.bench, HappeningKind.REJECTED).count("3.10.2.2") == 39


def test_every_group_is_found_and_every_message_acknowledged(run):
    assert not errors(run.rbc) and not clauses(run.bench, HappeningKind.EMERGENCY_BRAKE)
    asked = [each.time_ms for *_, each in run.messages if each.acknowledge]
    assert [each.answers_ms for each in run.rbc.heard(m.Acknowledgement)] == asked
    assert run.rbc.heard(m.SessionTermination) and not run.rbc.connected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("as_recorded", "condition"), [({"misplaced": {}}, 17), ({"life_signs": False}, 41)]
)
def test_without_either_correction_the_recording_trips_the_train(rows, as_recorded, condition):
    run = replay(rows, **as_recorded)
    assert clauses(run.bench, HappeningKind.TRIP)[0] == f"4.6.3 [{condition}]"
