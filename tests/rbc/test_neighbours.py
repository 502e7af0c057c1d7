"""What an RBC sends its neighbour, against SUBSET-039."""

from functools import partial

import pytest

from etcsim.language import messages as m
from etcsim.language.errors import EncodeError
from etcsim.language.inspection import inspect_message
from etcsim.language.mapping.train_packets import write_train_packet
from etcsim.language.packets import RunningNumber, TrainData
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction
from tests.railway.layouts import scenario, track
from tests.rbc.bench import EMU, LoneRbc

TWO_AREAS = [{"from_m": 0, "level": 2, "rbc": "west"}, {"from_m": 1600, "level": 2, "rbc": "east"}]
REQUEST = {"N_REMAINEOAINTERVALS": 31, "N_REMAINTSR": 10, "Q_ADDRESTRICTIONS": 0}


def side(name, levels=TWO_AREAS, **track_keys):
    signals = {f"S{n}": 1000 * n for n in range(1, 9)}
    main = track("main", 9000, levels=levels, up=signals, stops={"A": 500, "B": 8800})
    rbc = LoneRbc(scenario([main | track_keys], ["A", "B"]), name)
    rbc.tell(way=rbc.way("S6"))
    borders = rbc.plan.border_marks.on_track("main")[1]
    border = next(each for each in borders if each.position.up)
    other = "east" if name == "west" else "west"
    return rbc, partial(rbc.from_neighbour, other, border.group)


def accepting(remaining_m=9000, restrictions=10, **track_keys):
    rbc, west = side("east", **track_keys)
    west(201, M_MODE=0, train=write_train_packet(EMU))
    assert not rbc.sent_across(221), "4.3.1.8"
    west(202, D_REMAINDISTANCE=remaining_m, **REQUEST | {"N_REMAINTSR": restrictions})
    return rbc, west


def handing_over(**keys):
    rbc, east = side("west", **keys)
    rbc.call()
    return rbc, east


def test_life_signs_begin_at_once_and_fill_every_silence():
    """4.4.1.5, 4.4.1.6, 4.7.1.1"""
    rbc, _ = side("west")
    rbc.wait(200)
    assert [row["T_RBC"] for row in rbc.sent_across(223)] == [0, 6000, 12_000, 18_000]


def test_a_life_sign_has_the_short_header_and_can_be_decoded():
    """5.4.3: 8, 10, 10, 14 and 32 bits"""
    bits = f"{223:08b}{10:010b}{1:010b}{2:014b}{500:032b}" + "1" * 6
    data = int(bits, 2).to_bytes(10, "big")
    assert (
        BETWEEN_RBCS.encode({"NID_NRBCMESSAGE": 223, "NID_C": 1, "NID_RBC": 2, "T_RBC": 500})
        == data
    )
    assert not inspect_message(data).problems


def test_a_request_leaves_room_for_at_most_ten_restrictions():
    """5.6.1.15"""
    rbc, _ = handing_over()
    request = rbc.sent_across(202)[0]
    assert request["N_REMAINTSR"] == 10
    with pytest.raises(EncodeError, match="N_REMAINTSR"):
        BETWEEN_RBCS.encode(request | {"N_REMAINTSR": 11})


def test_train_data_and_running_number_are_passed_on_during_a_handover():
    """4.5.1.6, 4.5.1.7"""
    rbc, _ = handing_over()
    rbc.report(partial(m.ValidatedTrainData, TrainData(300, 30.0)))
    rbc.report(partial(m.TrainPositionReport, packets=(RunningNumber("4711"),)))
    (data,), (_,) = rbc.sent_across(207), rbc.sent_across(208)
    assert (data["M_ACK"], data["train"]["L_TRAIN"]) == (1, 300)


def test_nothing_is_said_of_a_train_that_has_been_taken_over():
    """4.6.2.5"""
    rbc, east = handing_over()
    east(222, M_ACK=0)
    rbc.to_neighbour.clear()
    rbc.report(at_m=1650)
    rbc.report(partial(m.ValidatedTrainData, EMU))
    assert rbc.to_neighbour == []


def test_a_handover_that_the_neighbour_cancels_is_begun_again():
    """4.5.2.8"""
    rbc, east = handing_over()
    east(204)
    rbc.report(at_m=600)
    assert len(rbc.sent_across(201)) == 2
    assert rbc.end_of_authority_m() < 1600


def test_a_request_to_confirm_a_shorter_authority_is_answered():
    """4.5.1.4"""
    offer = accepting()[0].sent_across(221)[0]
    rbc, east = handing_over()
    east(224, T_RBC=999, authority=offer["authority"])
    (answer,) = rbc.sent_across(206)
    assert (answer["T_RBCCONF"], answer["Q_RRICONFSTATUS"]) == (999, 1)


@pytest.mark.parametrize("remaining_m", [700, 4460, 4500, 4505])
def test_route_information_stays_within_the_remaining_distance(remaining_m):
    """5.3.1.2"""
    (offer,) = accepting(remaining_m)[0].sent_across(221)
    for packet, name in ((offer["gradients"], "D_GRADIENT"), (offer["speeds"], "D_STATIC")):
        (steps,) = (value for value in packet.values() if isinstance(value, list))
        length_m = sum(step[name] for step in steps) * (0.1, 1, 10)[packet["Q_SCALE"]]
        assert remaining_m - 200 < length_m <= remaining_m


@pytest.mark.parametrize("room", [0, 3, 10])
def test_route_information_holds_no_more_restrictions_than_there_is_room_for(room):
    """5.3.1.6"""
    rbc, _ = accepting(restrictions=room)
    for number in range(12):
        extent = {"track": "main", "from_m": 2000 + 100 * number, "to_m": 2050 + 100 * number}
        rbc.tell(restriction=SpeedRestriction(id=number, speed_ms=10, revoked=number < 6, **extent))
    packets = rbc.sent_across(221)[-1]["packets"]
    assert len([each for each in packets if each["NID_PACKET"] in (65, 66)]) == room


def test_route_information_resets_no_axle_load_profile():
    """5.3.1.4"""
    speeds = [{"from_m": 0, "kmh": 120, "by_axle_load": {"D4": 60}}, {"from_m": 900, "kmh": 120}]
    (offer,) = accepting(speeds=speeds)[0].sent_across(221)
    assert 51 not in [packet["NID_PACKET"] for packet in offer["packets"]]


def test_new_train_data_bring_route_information_at_once():
    """4.5.2.6"""
    rbc, west = accepting()
    west(207, train=write_train_packet(TrainData(300, 30.0)))
    assert [row["NID_NRBCMESSAGE"] for row in rbc.to_neighbour[-2:]] == [205, 221]


def test_an_offer_is_called_shortened_until_that_is_acknowledged():
    """5.3.1.11"""
    rbc, west = accepting()
    rbc.tell(way=rbc.way("S3"))
    rbc.tell(way=rbc.way("S4"))
    west(205, M_ACK=0, T_RBCACK=rbc.sent_across(221)[-1]["T_RBC"])
    rbc.tell(way=rbc.way("S5"))
    assert [row["Q_RRIMACHANGE"] for row in rbc.sent_across(221)] == [1, 3, 3, 2]
