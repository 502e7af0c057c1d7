"""Start and End of Mission, the trip, and mission data (SUBSET-026 5.4, 5.5, 5.11, 5.17)."""

import pytest

from etcsim.conformance import Bench
from etcsim.conformance.laboratory.starts import TRAIN
from etcsim.conformance.laboratory.track import RBC
from etcsim.errors import InputError
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.messages import PositionStatus
from etcsim.language.national import NationalValues
from etcsim.language.packets import AxleLoad
from etcsim.language.states import GroupId, Level, Mode, RbcId
from etcsim.ports import (
    Acknowledgement,
    Button,
    Cab,
    Configuration,
    Controller,
    EnterBaliseCover,
    EnterDriverId,
    EnterLevel,
    EnterRbc,
    EnterRunningNumber,
    EnterTrainData,
    Prompt,
    RadioStatus,
)
from tests.onboard.kernel.moves import (
    approach_level_two,
    authorise,
    brakes,
    end_m,
    idle,
    rejections,
    tell,
    texts,
    train,
)

DRIVER, NUMBER = EnterDriverId("1234"), EnterRunningNumber(5678)
TO_THE_RBC = DRIVER, EnterLevel(Level.TWO), EnterRbc(RBC)


def prompts(bench, *actions):
    seen = [bench.dmi.prompt]
    for action in actions:
        bench.act(action)
        seen.append(bench.dmi.prompt)
    return " ".join(prompt.value for prompt in seen)


def wake(bench):
    bench.switch(powered=True, cab=Cab.A, controller=Controller.FORWARD)


def test_start_of_mission_in_level_one(bench):
    """SUBSET-026 5.4.3.2"""
    wake(bench)
    steps = DRIVER, EnterLevel(Level.ONE), EnterTrainData(TRAIN), NUMBER, Button.START
    assert prompts(bench, *steps) == "driver_id level train_data running_number start none"
    assert bench.dmi.acknowledgement is Acknowledgement.STAFF_RESPONSIBLE and bench.rbc.calls == 0


def test_start_of_mission_in_level_two(bench):
    """SUBSET-026 5.4.3.2"""
    wake(bench)
    seen = prompts(bench, *TO_THE_RBC, EnterTrainData(TRAIN), NUMBER, Button.START)
    assert seen == "driver_id level rbc train_data running_number start waiting"
    told = [
        type(each) for each in bench.rbc.received if not isinstance(each, m.TrainPositionReport)
    ]
    assert told[2:] == [m.StartPositionReport, m.ValidatedTrainData, m.AuthorityRequest]
    assert bench.rbc.heard(m.StartPositionReport)[0].status is PositionStatus.UNKNOWN
    bench.send(m.StaffResponsibleAuthorisation, 300)
    bench.act(Button.ACKNOWLEDGE)
    assert (bench.dmi.mode, end_m(bench)) == (Mode.SR, bench.front_m + 300)


@pytest.mark.parametrize(
    ("before", "action"),
    [
        ((), EnterLevel(Level.ONE)),
        ((), EnterDriverId("")),
        ((), EnterDriverId("x" * 17)),
        ((), EnterRunningNumber(10**8)),
        ((), EnterBaliseCover(1, 64, 1)),
        ((DRIVER,), Button.SHUNTING),
        ((DRIVER,), EnterLevel(Level.NTC, 256)),
        ((DRIVER, EnterLevel(Level.ONE)), Button.START),
        ((DRIVER, EnterLevel(Level.ONE)), EnterRbc(RBC)),
        ((DRIVER, EnterLevel(Level.TWO)), EnterRbc(None)),
        ((DRIVER, EnterLevel(Level.TWO)), EnterRbc(RbcId(1024, 1))),
    ],
)
def test_what_is_out_of_turn_or_out_of_range_is_refused(bench, before, action):
    wake(bench)
    bench.act(*before)
    prompt = bench.dmi.prompt
    bench.act(action)
    assert rejections(bench) == ["4.7.2"] and bench.dmi.prompt is prompt


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: train(cant_deficiency_mm=131), "cant deficiency of 131 mm"),
        (lambda: train(axles=5000), "up to 1022 axles"),
        (lambda: Configuration(engine=2**24), "NID_ENGINE"),
    ],
)
def test_data_that_no_message_could_carry_is_refused_when_it_is_made(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_after_three_failed_calls_the_mission_starts_without_the_rbc(bench):
    """SUBSET-026 5.4.3.2 A32, 5.4.5.3 h), 3.5.3.4 g)"""
    bench.rbc.reachable = False
    bench.start_of_mission(Level.TWO)
    assert bench.rbc.calls == 3 and bench.dmi.radio is RadioStatus.LOST
    bench.rbc.reachable = True
    bench.act(Button.START, Button.ACKNOWLEDGE)
    assert bench.rbc.position.mode is Mode.SR


def test_a_rejected_train_ends_its_session(bench):
    """SUBSET-026 5.4.3.2 A39, A40"""
    bench.rbc.ignores.add(m.StartPositionReport)
    wake(bench)
    bench.act(*TO_THE_RBC)
    assert bench.dmi.prompt is Prompt.WAITING
    bench.send(m.TrainRejected)
    assert texts(bench) == ["Train is rejected"] and not bench.rbc.connected


@pytest.mark.parametrize(
    ("answer", "lrbg"), [(m.StartPositionConfirmed, GroupId(1, 1)), (m.TrainAccepted, None)]
)
def test_a_position_from_before_a_loss_of_power_needs_the_rbc_s_word(bench, answer, lrbg):
    """SUBSET-026 4.10, 5.4.3.2 A34, A35, A24"""
    bench.start(Level.TWO, Mode.FS)
    bench.switch(powered=False)
    bench.rbc.ignores.add(m.StartPositionReport)
    wake(bench)
    bench.act(DRIVER, EnterLevel(Level.TWO), EnterRbc(None))
    assert bench.rbc.heard(m.StartPositionReport)[-1].status is PositionStatus.INVALID
    bench.send(answer)
    bench.act(EnterTrainData(TRAIN), NUMBER)
    assert bench.rbc.position.lrbg == lrbg


@pytest.mark.parametrize(("moved", "prompt"), [(False, Prompt.TRAIN_DATA), (True, Prompt.LEVEL)])
def test_a_cold_movement_detector_keeps_level_and_position_valid(moved, prompt):
    """SUBSET-026 4.11, 3.15.8"""
    bench = Bench(Configuration(cold_movement_detector=True))
    bench.start(Level.TWO, Mode.FS)
    bench.switch(powered=False)
    if moved:
        bench.drive(30, 5)
        bench.stop()
    wake(bench)
    bench.act(DRIVER)
    assert bench.dmi.prompt is prompt and bench.rbc.connected != moved


def test_closing_the_desk_abandons_the_start(bench):
    """SUBSET-026 3.5.5.1 d), A.3.4.1.2 k)"""
    bench.start_of_mission(Level.TWO)
    bench.switch(cab=Cab.NONE)
    assert not bench.rbc.connected and not bench.rbc.heard(m.EndOfMission)
    wake(bench)
    assert bench.dmi.prompt is Prompt.DRIVER_ID


def test_end_of_mission_is_repeated_and_a_new_start_waits_for_the_session_s_end(bench):
    """SUBSET-026 5.5.3.1.3, 5.5.4.1.1, 5.4.3.2 S0"""
    bench.start(Level.TWO, Mode.FS)
    bench.rbc.ignores.add(m.EndOfMission)
    bench.switch(cab=Cab.NONE)
    wake(bench)
    idle(bench, 55)
    assert bench.dmi.prompt is Prompt.WAITING
    idle(bench, 10)
    assert len(bench.rbc.heard(m.EndOfMission)) == 4
    assert bench.dmi.prompt is Prompt.DRIVER_ID and not bench.rbc.connected


def test_in_post_trip_nothing_is_taken_until_the_rbc_recognises_it(bench):
    """SUBSET-026 5.11.2.2 A115, S120, 4.8.4 [1]"""
    bench.start(Level.TWO, Mode.TR)
    bench.rbc.ignores.add(m.TrainPositionReport)
    bench.act(Button.ACKNOWLEDGE)
    assert not brakes(bench) and bench.dmi.prompt is Prompt.WAITING
    authorise(bench, 1000)
    bench.act(Button.SHUNTING)
    assert bench.dmi.mode is Mode.PT
    bench.send(m.TripExitRecognised)
    bench.act(Button.START)
    authorise(bench, 1000)
    assert bench.dmi.mode is Mode.FS and "SR stop order" not in texts(bench)


def test_without_recognition_the_session_ends_and_override_is_left(bench):
    """SUBSET-026 5.11.4"""
    bench.start(Level.TWO, Mode.TR)
    bench.rbc.ignores.add(m.TrainPositionReport)
    bench.rbc.received.clear()
    bench.act(Button.ACKNOWLEDGE)
    idle(bench, 65)
    assert len(bench.rbc.heard(m.TrainPositionReport)) == 4 and not bench.rbc.connected
    bench.act(Button.OVERRIDE)
    assert bench.dmi.mode is Mode.SR


def test_new_train_data_goes_to_the_rbc_and_again_after_a_lost_connection(bench):
    """SUBSET-026 3.18.3.4, 3.18.3.4.2"""
    bench.start(Level.TWO, Mode.FS)
    bench.rbc.ignores.add(m.ValidatedTrainData)
    bench.act(EnterTrainData(train(150)))
    bench.rbc.drop()
    bench.settle()
    assert [d.train.length_m for d in bench.rbc.heard(m.ValidatedTrainData)] == [200, 150, 150]
    assert end_m(bench) == 5000


def test_a_new_axle_load_ends_the_authority(bench):
    """SUBSET-026 3.18.3.7 a)"""
    bench.start(Level.TWO, Mode.FS)
    bench.act(EnterTrainData(train(axle_load=AxleLoad.D4)))
    assert end_m(bench) == 20


def test_a_new_axle_load_deletes_the_authority_that_waits_for_the_border(bench):
    """SUBSET-026 3.18.3.7 b)"""
    bench.start(Level.ZERO, Mode.UN)
    border_m = approach_level_two(bench)
    authorise(bench, 1000)
    bench.act(EnterTrainData(train(axle_load=AxleLoad.D4)))
    bench.drive(border_m + 1, 36)
    assert bench.dmi.mode is Mode.TR


def test_a_longer_train_stands_partly_on_unknown_track(bench):
    """SUBSET-026 3.18.3.8"""
    bench.start(Level.ONE, Mode.FS)
    bench.drive(600, 72)
    bench.stop()
    assert texts(bench) == []
    bench.act(EnterTrainData(train(300)))
    assert texts(bench) == ["Entering FS"]


def test_a_category_that_the_vehicle_changes_while_running_stops_the_train(bench):
    """SUBSET-026 5.17.2.2 S2, S3, A5, A7"""
    bench.start(Level.TWO, Mode.FS)
    bench.drive(50, 36)
    bench.unit.change_train_data(train(cant_deficiency_mm=275))
    bench.drive(60, 36)
    bench.stop()
    assert bench.tiu.service_brake and "Train data changed" in texts(bench)
    bench.act(Button.ACKNOWLEDGE)
    assert not brakes(bench) and end_m(bench) == 60
    assert bench.rbc.heard(m.ValidatedTrainData)[-1].train.cant_deficiency_mm == 275


def test_other_changes_by_the_vehicle_are_only_announced(bench):
    """SUBSET-026 5.17.2.2 A1"""
    bench.start(Level.TWO, Mode.FS)
    bench.drive(50, 36)
    bench.unit.change_train_data(train(airtight=True))
    bench.settle()
    assert not brakes(bench) and "Train data changed" in texts(bench)
    assert bench.rbc.heard(m.ValidatedTrainData)[-1].train.airtight


def test_a_running_number_goes_to_the_rbc_unless_it_came_from_there(bench):
    """SUBSET-026 3.18.4.5.4"""
    bench.start(Level.TWO, Mode.FS)
    bench.rbc.received.clear()
    tell(bench, p.RunningNumberOrder("11"))
    bench.act(EnterRunningNumber(22))
    assert [each.packets for each in bench.rbc.received] == [(p.RunningNumber("22"),)]


@pytest.mark.parametrize("allowed", [True, False])
def test_the_national_values_say_whether_drivers_may_change_while_running(bench, allowed):
    """SUBSET-026 3.18.4.1.2"""
    bench.start(Level.ONE, Mode.FS, national=NationalValues(driver_id_while_running=allowed))
    bench.drive(30, 36)
    bench.act(DRIVER)
    assert bool(rejections(bench)) != allowed


@pytest.mark.parametrize("offer", ["an authority", "Staff Responsible"])
def test_a_tripped_shunter_gets_no_leave_to_run_without_train_data(bench, offer):
    """SUBSET-026 4.4.9.1.1, 5.11.2.2 S140: Shunting has made the train data invalid."""
    bench.start(Level.TWO, Mode.SH)
    bench.pass_group(p.DangerForShunting())
    bench.stop()
    bench.act(Button.ACKNOWLEDGE)
    if offer == "an authority":
        authorise(bench, 1000)
    else:
        bench.send(m.StaffResponsibleAuthorisation, 1000)
    assert (bench.dmi.mode, bench.dmi.acknowledgement) == (Mode.PT, None)
    assert bench.unit.happenings[-1].cause == "there is no valid train data"


@pytest.mark.parametrize("latest", [TRAIN, train(300)], ids=["as before", "longer"])
def test_of_the_vehicle_s_changes_during_a_stop_the_latest_counts(bench, latest):
    """SUBSET-026 5.17.2.2 A7"""
    bench.start(Level.TWO, Mode.FS)
    for to_m, change in ((50, train(cant_deficiency_mm=275)), (60, latest)):
        bench.drive(to_m, 36)
        bench.unit.change_train_data(change)
    bench.stop()
    bench.act(Button.ACKNOWLEDGE)
    told = bench.rbc.heard(m.ValidatedTrainData)[-1].train
    assert told.cant_deficiency_mm == TRAIN.cant_deficiency_mm
    assert told.length_m == latest.braking.length_m and not brakes(bench)
