"""The test cases of SUBSET-092-2 3.1.0, by their numbers there."""

import pytest

from etcsim.euroradio import Primitive as P
from etcsim.euroradio.safety import ESTABLISHMENT_MS, Event, State
from tests.euroradio.environment import ENGINE, RBC, Iut, ar, au1, au2, au3, di, dt, spoilt

both_roles = pytest.mark.parametrize("own", [ENGINE, RBC], ids=["train", "rbc"])


def cases(names, **rows):
    return pytest.mark.parametrize(names, rows.values(), ids=rows)


@cases("called", tc1=RBC, tc2=b"\xff\xff\xff")
def test_a_call_is_set_up(called):
    iut = Iut(ENGINE, State.IDLE)
    assert iut.gets(Event.CONNECT_REQUEST, called) == [(P.T_CONNECT_REQUEST, au1())]
    assert iut.gets(Event.T_CONNECT_CONFIRM, au2()) == [(P.T_DATA, au3())]
    assert iut.gets(Event.T_DATA, ar()) == [(P.CONNECT_CONFIRM, b"")]
    assert (iut.layer.state, iut.layer.peer.number) == (State.DATA, 0x123456)


@cases("state, pdu", tc3=(State.WFAR, di(RBC, 7, 3)), tc4=(State.WFTC, b""))
def test_a_call_times_out(state, pdu):
    iut = Iut(ENGINE, state)
    assert iut.gets(Event.TIME_OUT) == [(P.T_DISCONNECT, pdu), (P.DISCONNECT, 7, 3)]
    assert iut.gets(Event.T_CONNECT_CONFIRM, au2()) == iut.gets(Event.T_DATA, ar()) == []
    assert iut.is_idle
    assert ESTABLISHMENT_MS == 40_000  # SUBSET-037 table 27


@cases(
    "pdu, reason",
    tc5=(au2(responder=b"\x12\x34\x57"), (8, 4)),
    tc6=(spoilt(au2()), (4, 2)),
    tc8=(au2(0b001_0010_0), (6, 1)),
    tc10=(au2(0b010_0010_1), (9, 1)),
    tc11=(au2(feature=2), (3, 29)),
    tc12=(au2(0b001_0011_1), (9, 1)),
    tc13=(b"", (9, 1)),
    tc15a=(au2()[:-1], (10, 2)),
    tc15b=(au2() + b"\0", (10, 2)),
)
def test_an_unacceptable_au2_ends_the_call(pdu, reason):
    iut = Iut(ENGINE, State.WFTC)
    assert iut.gets(Event.T_CONNECT_CONFIRM, pdu) == [
        (P.T_DISCONNECT, b""),
        (P.DISCONNECT, *reason),
    ]
    assert iut.is_idle


@cases(
    "pdu, reason",
    tc7=(spoilt(ar()), (4, 4)),
    tc9=(ar(0b000_1001_0), (6, 1)),
    tc14=(ar(0b000_0101_1), (9, 3)),
    tc16a=(ar()[:-1], (10, 8)),
    tc16b=(ar() + b"\0", (10, 8)),
)
def test_an_unacceptable_ar_ends_the_call(pdu, reason):
    iut = Iut(ENGINE, State.WFAR)
    expected = [(P.T_DISCONNECT, di(RBC, *reason)), (P.DISCONNECT, *reason)]
    assert iut.gets(Event.T_DATA, pdu) == expected
    assert iut.is_idle


@pytest.mark.parametrize("state", [State.WFTC, State.WFAR])
def test_tc17_a_call_is_revoked(state):
    iut = Iut(ENGINE, state)
    assert iut.gets(Event.DISCONNECT_REQUEST, b"\x2a") == [(P.T_DISCONNECT, di(RBC, 0, 42))]
    assert iut.gets(Event.T_CONNECT_CONFIRM, au2()) == iut.gets(Event.T_DATA, ar()) == []
    assert iut.is_idle


@cases("own, state", tc18=(ENGINE, State.WFTC), tc41a=(ENGINE, State.DATA), tc41b=(RBC, State.DATA))
def test_there_is_no_transport(own, state):
    iut = Iut(own, state)
    assert iut.gets(Event.T_DISCONNECT) == [(P.DISCONNECT, 1, 1)]
    assert iut.is_idle


def test_tc19_a_call_is_accepted():
    iut = Iut(RBC, State.IDLE)
    assert iut.gets(Event.T_CONNECT_INDICATION, au1()) == [(P.T_CONNECT_RESPONSE, au2())]
    assert iut.gets(Event.T_DATA, au3()) == [(P.CONNECT_INDICATION, b"")]
    assert iut.gets(Event.CONNECT_RESPONSE) == [(P.T_DATA, ar())]
    assert (iut.layer.state, iut.layer.peer.number) == (State.DATA, 0x987654)


def test_tc20_a_caller_without_a_key_is_refused():
    iut = Iut(RBC, State.IDLE, keys=lambda number: None)
    assert iut.gets(Event.T_CONNECT_INDICATION, au1()) == [(P.T_DISCONNECT, di(ENGINE, 3, 2))]
    assert iut.is_idle


@cases(
    "pdu, reason",
    tc22=(au1(0b010_0001_1), (6, 2)),
    tc24=(au1(0b011_0001_0), (8, 5)),
    tc25=(au1(feature=0), (3, 29)),
    tc26=(au1(0b010_0010_0), (8, 1)),
    tc27=(b"", (10, 1)),
    tc29a=(au1()[:-1], (10, 1)),
    tc29b=(au1() + b"\0", (10, 1)),
)
def test_an_unacceptable_au1_is_refused(pdu, reason):
    iut = Iut(RBC, State.IDLE)
    assert iut.gets(Event.T_CONNECT_INDICATION, pdu) == [(P.T_DISCONNECT, di(ENGINE, *reason))]
    assert iut.is_idle


@cases(
    "pdu, reason",
    tc21=(spoilt(au3()), (4, 3)),
    tc23=(au3(0b000_0011_1), (6, 2)),
    tc28=(au3(0b000_0101_0), (9, 2)),
    tc30a=(au3()[:-1], (10, 3)),
    tc30b=(au3() + b"\0", (10, 3)),
)
def test_an_unacceptable_au3_is_refused(pdu, reason):
    iut = Iut(RBC, State.WFAU3)
    assert iut.gets(Event.T_DATA, pdu) == [(P.T_DISCONNECT, di(ENGINE, *reason))]
    assert iut.is_idle


def test_tc31_the_user_rejects_a_call():
    iut = Iut(RBC, State.WFRESP)
    assert iut.gets(Event.DISCONNECT_REQUEST, b"\x07") == [(P.T_DISCONNECT, di(ENGINE, 0, 7))]
    assert iut.is_idle


@both_roles
def test_tc32_messages_pass_both_ways(own):
    """Without the high priority data, which packet-switched mode does not have."""
    iut = Iut(own, State.DATA)
    for size in (*range(1, 18), 1023):
        message = bytes(n % 251 for n in range(size))
        assert iut.gets(Event.DATA_REQUEST, message) == [(P.T_DATA, dt(iut.peer, message))]
        assert iut.gets(Event.T_DATA, dt(own, message)) == [(P.DATA, message)]


def assert_ends_the_connection(own, pdu, reason):
    iut = Iut(own, State.DATA)
    expected = [(P.T_DISCONNECT, di(iut.peer, *reason)), (P.DISCONNECT, *reason)]
    assert iut.gets(Event.T_DATA, pdu) == expected
    assert iut.is_idle


@both_roles
def test_tc33_an_undefined_type_ends_the_connection(own):
    for mti in (0b0000, 0b0100, 0b0110, 0b0111, 0b1010, 0b1101, 0b1110, 0b1111):
        assert_ends_the_connection(own, dt(own, b"data", mti << 1 | (own == ENGINE)), (8, 1))


@both_roles
@cases("size", tc34=0, tc35=1024)
def test_a_wrong_length_ends_the_connection(own, size):
    assert_ends_the_connection(own, dt(own, bytes(size)), (10, 5))


@cases("own, header, reason", tc36=(RBC, 0b0101_1, (6, 2)), tc37=(ENGINE, 0b0101_0, (6, 1)))
def test_a_wrong_direction_ends_the_connection(own, header, reason):
    assert_ends_the_connection(own, dt(own, b"data", header), reason)


@both_roles
def test_tc38_a_wrong_mac_loses_only_that_message(own):
    iut = Iut(own, State.DATA)
    assert iut.gets(Event.T_DATA, spoilt(dt(own, b"first"))) == [(P.REPORT, 4, 1)]
    assert iut.gets(Event.T_DATA, dt(own, b"second")) == [(P.DATA, b"second")]


@both_roles
def test_tc39_the_user_releases(own):
    iut = Iut(own, State.DATA)
    assert iut.gets(Event.DISCONNECT_REQUEST, b"\x05") == [(P.T_DISCONNECT, di(iut.peer, 0, 5))]
    assert iut.is_idle


@cases(
    "own, pdu, reason",
    tc40a=(ENGINE, di(ENGINE, 0, 9), (0, 9)),
    tc40b=(RBC, di(RBC, 200, 3), (200, 3)),
    tc42a=(ENGINE, di(RBC, 0, 0), (6, 1)),
    tc42b=(RBC, di(ENGINE, 0, 0), (6, 2)),
    tc43a=(ENGINE, bytes([0b111_1000_1, 4, 4]), (4, 4)),
    tc43b=(RBC, bytes([0b101_1000_0, 0, 1]), (0, 1)),
)
def test_the_peer_releases(own, pdu, reason):
    iut = Iut(own, State.DATA)
    assert iut.gets(Event.T_DISCONNECT, pdu) == [(P.DISCONNECT, *reason)]
    assert iut.is_idle


@cases("own, pdu", au3=(RBC, au3()), ar=(ENGINE, ar()))
def test_an_authentication_message_that_comes_again_ends_the_connection(own, pdu):
    """SUBSET-037 table 32, for which there is no test case."""
    assert_ends_the_connection(own, pdu, (5, 1))
