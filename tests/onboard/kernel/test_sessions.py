"""Sessions, and the checks on what an RBC sends (SUBSET-026 3.5, 3.16.3, 3.17)."""

import pytest

from etcsim.conformance.laboratory.track import RBC
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.codec import encode_message
from etcsim.language.national import NationalValues
from etcsim.language.packets import ConditionKind, OnboardError
from etcsim.language.states import LAST_KNOWN_RBC, Level, Mode, RbcId, Reaction, Version
from etcsim.ports import RadioStatus
from tests.onboard.kernel.moves import (
    BOTH,
    authorise,
    brakes,
    call_order,
    end_m,
    end_order,
    errors,
    idle,
    level_order,
    tell,
    texts,
)

OTHER = RbcId(1, 2)
HEARD = p.PlainText("heard")


def numbers(centre):
    return [encode_message(message)[0] for message in centre.received]


def order_a_call(bench, *packets):
    bench.pass_group(*packets or [call_order()])
    bench.stop()


def test_a_balise_orders_a_session_and_the_unit_introduces_itself(bench):
    """SUBSET-026 3.5.3.7, 3.5.3.8, 3.6.5.1.4 h), 3.18.3.4, 3.18.4.5.4"""
    bench.start(Level.ONE, Mode.FS)
    order_a_call(bench)
    assert numbers(bench.rbc)[:2] == [155, 159] and bench.dmi.radio is RadioStatus.UP
    [data] = bench.rbc.heard(m.ValidatedTrainData)
    assert data.train.length_m == 200
    assert (p.RunningNumber("5678"),) in [each.packets for each in bench.rbc.received]
    stamps = [message.time_ms for message in bench.rbc.received]
    assert stamps == sorted(set(stamps))
    order_a_call(bench)
    assert bench.rbc.calls == 1


def test_an_order_ends_the_session(bench):
    """SUBSET-026 3.5.5.2"""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, end_order())
    assert numbers(bench.rbc)[-1] == 156 and not bench.rbc.connected
    assert bench.dmi.radio is RadioStatus.NONE


def test_an_unanswered_termination_is_repeated_three_times(bench):
    """SUBSET-026 3.5.5.3, 3.5.5.6"""
    bench.start(Level.TWO, Mode.FS)
    bench.rbc.ignores.add(m.SessionTermination)
    bench.rbc.received.clear()
    tell(bench, end_order())
    tell(bench, HEARD, acknowledge=True)
    idle(bench, 59)
    assert bench.rbc.connected
    idle(bench, 4)
    assert numbers(bench.rbc) == [156] * 4 and not bench.rbc.connected
    assert "heard" not in texts(bench)


def test_an_order_for_another_rbc_ends_the_first_session(bench):
    """SUBSET-026 3.5.3.5.2"""
    bench.start(Level.TWO, Mode.FS)
    order_a_call(bench, call_order(OTHER))
    assert bench.centre(OTHER).connected and not bench.rbc.connected


@pytest.mark.parametrize(("level", "calls"), [(Level.TWO, 2), (Level.ONE, 0)])
def test_the_last_known_rbc_is_called_if_there_is_one(bench, level, calls):
    """SUBSET-026 3.5.3.13"""
    bench.start(level, Mode.FS)
    order_a_call(bench, end_order())
    order_a_call(bench, call_order(RbcId(1, LAST_KNOWN_RBC)))
    assert bench.rbc.calls == calls


@pytest.mark.parametrize(
    ("mode", "sleepers_too", "calls"), [(Mode.SL, False, 0), (Mode.SL, True, 1), (Mode.SH, True, 0)]
)
def test_sleeping_and_shunting_units_call_less(bench, mode, sleepers_too, calls):
    """SUBSET-026 3.5.3.5 d), 4.4.8.1.5.1"""
    bench.start(Level.ONE, mode)
    order_a_call(bench, call_order(also_when_sleeping=sleepers_too))
    assert bench.rbc.calls == calls and not bench.rbc.heard(m.ValidatedTrainData)


def test_the_rbc_may_call_the_train(bench):
    """SUBSET-026 3.5.3.10"""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, end_order())
    bench.rbc.received.clear()
    bench.rbc.call()
    bench.settle()
    authorise(bench, 6000)
    assert numbers(bench.rbc)[0] == 159 and end_m(bench) == 6000


def test_an_rbc_of_too_new_a_version_is_told_so(bench):
    """SUBSET-026 3.5.3.8 b)"""
    bench.start(Level.ONE, Mode.SR)
    bench.rbc.ignores.add(m.SessionInitiation)
    order_a_call(bench)
    bench.send(m.SystemVersion, Version(3, 0))
    assert numbers(bench.rbc) == [155, 154, 156] and not bench.rbc.connected
    assert texts(bench) == ["Trackside not compatible"]


def test_a_version_1_rbc_gets_the_running_number_in_the_train_data(bench):
    """SUBSET-026 6.6.3.4.2"""
    bench.rbc.version = Version(1, 0)
    bench.start(Level.TWO, Mode.FS)
    assert bench.rbc.heard(m.ValidatedTrainData)[-1].train.running_number == "5678"


def test_an_rbc_that_never_gives_its_version_is_called_again(bench):
    bench.start(Level.ONE, Mode.SR)
    bench.rbc.ignores.add(m.SessionInitiation)
    order_a_call(bench)
    idle(bench, 17)
    assert bench.rbc.calls == 2


def test_a_lost_connection_is_restored_within_the_session(bench):
    """SUBSET-026 3.5.4.2, 3.5.7"""
    bench.start(Level.TWO, Mode.FS)
    bench.rbc.received.clear()
    bench.rbc.reachable = False
    bench.rbc.drop()
    idle(bench, 44)
    assert bench.dmi.radio is RadioStatus.UP
    idle(bench, 2)
    assert bench.dmi.radio is RadioStatus.LOST
    bench.rbc.reachable = True
    idle(bench, 3)
    assert bench.dmi.radio is RadioStatus.UP and numbers(bench.rbc) == [136]


def test_after_five_minutes_without_a_connection_a_new_session_is_opened(bench):
    """SUBSET-026 3.5.4.2.1, 3.5.3.4 f)"""
    bench.start(Level.TWO, Mode.FS)
    bench.rbc.received.clear()
    bench.rbc.reachable = False
    bench.rbc.drop()
    bench.step()
    bench.step(301_000)
    bench.rbc.reachable = True
    bench.wait(1)
    assert numbers(bench.rbc)[:2] == [155, 159] and 129 in numbers(bench.rbc)


def test_a_message_is_acknowledged_if_it_asks_to_be(bench):
    """SUBSET-026 3.16.3.5"""
    bench.start(Level.TWO, Mode.FS)
    bench.wait(1)
    stamp_ms = bench.now_ms // 1000 * 1000
    tell(bench, acknowledge=True, time_ms=stamp_ms)
    tell(bench)
    assert [each.answers_ms for each in bench.rbc.heard(m.Acknowledgement)] == [stamp_ms]


@pytest.mark.parametrize("older_ms", [0, 10])
def test_a_message_out_of_sequence_is_reported_and_not_used(bench, older_ms):
    """SUBSET-026 3.16.3.3.3, 3.16.3.1.1.2"""
    bench.start(Level.TWO, Mode.FS)
    bench.wait(1)
    stamp_ms = bench.now_ms // 1000 * 1000
    tell(bench, time_ms=stamp_ms)
    tell(bench, HEARD, time_ms=stamp_ms - older_ms, acknowledge=True)
    assert "heard" not in texts(bench) and not bench.rbc.heard(m.Acknowledgement)
    assert errors(bench.rbc) == [OnboardError.RADIO_SEQUENCE]


def test_the_time_stamp_may_wrap_around(bench):
    """SUBSET-026 3.16.3.2.3"""
    bench.start(Level.TWO, Mode.FS)
    period_ms = 10 * 2**32
    for now_ms in (period_ms // 2, period_ms - 1000, period_ms + 1000):
        bench.step(now_ms - bench.now_ms)
        tell(bench, p.PlainText(str(now_ms)), time_ms=now_ms % period_ms, acknowledge=True)
        assert str(now_ms) in texts(bench)
    assert bench.rbc.received[-1].time_ms == 1100


SPOILERS = {
    "cut short": lambda data: data[:-3],
    "too long": lambda data: data + b"\xff\xff",
    "unknown message": lambda data: b"\x63" + data[1:],
    "from a train": lambda data: encode_message(m.SessionInitiation(time_ms=0, engine=1)),
    "unknown packet": lambda data: data[:9] + bytes([data[9] | 0x1E]) + data[10:],
    "empty": lambda data: b"",
}


@pytest.mark.parametrize("fault", SPOILERS)
def test_a_malformed_message_is_reported_and_has_no_other_effect(bench, fault):
    """SUBSET-026 3.16.3.1.1, 3.16.4"""
    bench.start(Level.TWO, Mode.FS)
    message = m.GeneralMessage(packets=(HEARD,), acknowledge=True, **bench.rbc.header())
    bench.rbc.send_bits(SPOILERS[fault](encode_message(message)))
    bench.settle()
    assert errors(bench.rbc) == [OnboardError.RADIO_MESSAGE]
    assert "heard" not in texts(bench) and not bench.rbc.heard(m.Acknowledgement)
    assert bench.dmi.mode is Mode.FS and not brakes(bench)


def test_an_unknown_message_of_a_later_minor_version_is_no_error(bench):
    """SUBSET-026 3.17.3.11 b)"""
    bench.rbc.version = Version(2, 1)
    bench.start(Level.TWO, Mode.FS)
    data = encode_message(m.GeneralMessage(**bench.rbc.header()))
    bench.rbc.send_bits(SPOILERS["unknown message"](data))
    bench.settle()
    assert not errors(bench.rbc)


def supervised(bench, reaction, level=Level.TWO):
    values = NationalValues(contact_timeout_ms=10_000, contact_reaction=reaction)
    bench.start(level, Mode.FS, national=values)


@pytest.mark.parametrize("reaction", Reaction)
def test_silence_is_measured_from_the_last_time_stamp(bench, reaction):
    """SUBSET-026 3.16.3.4.1, 3.16.3.4.2, 3.16.3.4.4"""
    supervised(bench, reaction)
    bench.drive(60, 36)
    stamp_ms = bench.now_ms // 10 * 10 - 3000
    tell(bench, time_ms=stamp_ms)
    bench.wait((stamp_ms + 10_000 - bench.now_ms) / 1000)
    assert not brakes(bench)
    bench.step()
    assert (bench.dmi.mode is Mode.TR) == (reaction is Reaction.TRIP)
    assert bench.tiu.service_brake == (reaction is Reaction.SERVICE_BRAKE)
    assert ("Communication error" in texts(bench)) == (reaction is not Reaction.NONE)


def test_a_new_message_releases_the_brake(bench):
    """SUBSET-026 3.14.1.7, 3.16.4.1"""
    supervised(bench, Reaction.SERVICE_BRAKE)
    bench.drive(150, 36)
    assert bench.tiu.service_brake
    tell(bench)
    assert not brakes(bench) and end_m(bench) == 5000
    assert errors(bench.rbc) == [OnboardError.RADIO_CONNECTION]


def test_a_train_that_stops_in_silence_loses_its_authority_and_redials(bench):
    """SUBSET-026 3.16.3.4.5, 3.16.3.4.3"""
    supervised(bench, Reaction.SERVICE_BRAKE)
    bench.drive(150, 36)
    bench.stop()
    assert not brakes(bench) and end_m(bench) == 150
    idle(bench, 55)
    assert bench.rbc.calls == 1
    idle(bench, 5)
    assert bench.rbc.calls == 2 and len(bench.rbc.heard(m.SessionInitiation)) == 1


def test_in_a_radio_hole_silence_is_expected_and_nobody_is_called(bench):
    """SUBSET-026 3.5.4.4, 3.16.3.4.1.3, 5.18.5"""
    supervised(bench, Reaction.TRIP)
    tell(bench, p.TrackConditions((p.Condition(50, 300, ConditionKind.RADIO_HOLE),)))
    bench.drive(60, 36)
    bench.rbc.drop()
    bench.drive(299, 36)
    assert bench.rbc.calls == 1 and bench.dmi.track_conditions == ("radio hole",)
    bench.drive(400, 36)
    assert bench.rbc.calls == 2 and bench.dmi.mode is Mode.FS
    bench.drive(403, 36)
    assert bench.dmi.mode is Mode.TR


@pytest.mark.parametrize(("session", "trip_s"), [(False, 10), (True, 4)])
def test_on_entering_level_two_silence_counts_from_the_border_only_without_a_session(
    bench, session, trip_s
):
    """SUBSET-026 3.16.3.4.1.1"""
    supervised(bench, Reaction.TRIP, Level.ONE)
    order_a_call(bench, call_order() if session else HEARD)
    tell(bench, p.PlainText("the last word", validity=BOTH))
    idle(bench, 5)
    bench.pass_group(level_order(Level.TWO))
    border_ms = bench.now_ms
    assert bench.wait(20, until=lambda: bench.dmi.mode is Mode.TR)
    assert (bench.now_ms - border_ms) / 1000 == pytest.approx(trip_s, abs=0.5)


def test_nothing_is_taken_from_an_rbc_without_a_session(bench):
    """SUBSET-026 3.5.2.1"""
    bench.start(Level.TWO, Mode.FS)
    bench.centre(OTHER).send(m.UnconditionalEmergencyStop, 1)
    bench.settle()
    assert bench.dmi.mode is Mode.FS and bench.centre(RBC).connected


def test_a_call_from_the_rbc_leaves_the_measure_of_silence_alone(bench):
    """SUBSET-026 3.16.3.4.1, 3.5.3.11: the RBC's first message has no time stamp."""
    supervised(bench, Reaction.TRIP)
    for _ in range(3):
        idle(bench, 5)
        tell(bench)
    tell(bench, end_order())
    bench.rbc.call()
    bench.settle()
    idle(bench, 9)
    assert bench.dmi.mode is Mode.FS
    idle(bench, 2)
    assert bench.dmi.mode is Mode.TR
