"""An RBC does not take a train's word for where its balise group lies, nor for its RBC."""

from functools import partial

import pytest

from etcsim.language import messages as m
from etcsim.language.packets import (
    ErrorReport,
    Linking,
    OnboardError,
    RbcTransition,
    TemporarySpeedRestriction,
)
from etcsim.language.states import Mode
from etcsim.wire.v1 import interlocking_rbc_pb2 as wire
from tests.rbc.test_inputs import running
from tests.rbc.test_moving_block import MARGIN_M, TRAIN_M, line, pair
from tests.rbc.test_neighbours import side


def reporting(error):
    return partial(m.TrainPositionReport, packets=(ErrorReport(error),))


def packets(rbc, kind):
    sent = rbc.received(m.GeneralMessage)
    return [packet for each in sent for packet in each.packets if isinstance(packet, kind)]


@pytest.mark.parametrize(("at_m", "took_s"), [(2500, 5), (600, 300)], ids=["too far", "backwards"])
def test_no_authority_is_measured_from_a_group_that_the_train_cannot_have_reached(at_m, took_s):
    rbc = running()
    rbc.report(at_m=1500)
    rbc.report(at_m=at_m, took_s=took_s)
    rbc.tell(way=rbc.way("S4"))
    assert rbc.end_of_authority_m() == pytest.approx(3000, abs=1)
    rbc.report(at_m=2950)
    assert rbc.end_of_authority_m() == pytest.approx(4000, abs=1)


@pytest.mark.parametrize(
    ("errors", "is_doubted"),
    [
        ([OnboardError.LINKING], False),
        ([OnboardError.LINKING, OnboardError.LINKING], True),
        ([OnboardError.DOUBLE_LINKING], True),
    ],
)
def test_a_train_that_finds_two_groups_out_of_place_is_to_believe_the_next(errors, is_doubted):
    rbc = running()
    rbc.report(at_m=2500)
    for error in errors:
        rbc.report(reporting(error))
    rbc.tell(way=rbc.way("S4"))
    assert rbc.end_of_authority_m() == pytest.approx(3000 if is_doubted else 4000, abs=1)
    links = [[link.at_m for link in each.links] for each in packets(rbc, Linking)]
    assert links == ([[0]] if is_doubted else [])
    rbc.report(at_m=2950)
    assert rbc.end_of_authority_m() == pytest.approx(4000, abs=1)


def test_one_group_out_of_place_is_enough_after_one_that_the_train_cannot_have_reached():
    rbc = running()
    rbc.report(at_m=1500)
    rbc.report(at_m=2500, took_s=5)
    assert not packets(rbc, Linking)
    rbc.report(reporting(OnboardError.LINKING))
    assert [[link.at_m for link in each.links] for each in packets(rbc, Linking)] == [[0]]


def test_stops_and_restrictions_reach_a_train_whose_group_is_in_doubt():
    rbc = running()
    rbc.report(reporting(OnboardError.DOUBLE_LINKING))
    rbc.tell(restriction=wire.SpeedRestriction(track="main", from_m=1500, to_m=1600, speed_ms=10))
    rbc.tell(emergency_stop=wire.EmergencyStop(train="T1", at_m=2400))
    assert len(packets(rbc, TemporarySpeedRestriction)) == 1
    assert rbc.received(m.ConditionalEmergencyStop)


def test_a_group_that_was_read_without_linking_after_a_silence_frees_no_track():
    first, second = pair(line())
    first.run_to(1600)
    first.mode = Mode.SR
    first.run_to(2600)
    first.mode = Mode.FS
    first.run_to(2650)
    assert second.danger_point_m() == pytest.approx(1600 - TRAIN_M - MARGIN_M, abs=1)
    first.run_to(4000)
    assert second.danger_point_m() == pytest.approx(4000 - TRAIN_M - MARGIN_M, abs=1)


def test_a_train_that_has_missed_the_border_is_sent_to_the_next_rbc_once():
    rbc, _ = side("west")
    rbc.call()
    rbc.report(at_m=1500)
    assert not packets(rbc, RbcTransition)
    rbc.report(at_m=2100)
    rbc.report(at_m=2200)
    (order,) = packets(rbc, RbcTransition)
    assert (order.at_m, order.rbc.number) == (0, rbc.plan.rbcs["east"].nid_rbc)


def test_a_train_that_has_been_taken_over_is_not():
    rbc, east = side("west")
    rbc.call()
    rbc.report(at_m=1500)
    east(222)
    rbc.report(at_m=2100)
    assert not packets(rbc, RbcTransition)
