"""The dispatcher's restrictions and stops. Trains pass the group G, at 1,000 m, at 10 s."""

import pytest

from etcsim.language import messages, packets
from tests.recorder.bench import Bench, railway
from tests.recorder.test_authorities import SIGNALS
from tests.recorder.test_danger_points import at_the_group, lineside, radio

NOT_SENT = [("restriction_not_sent", "rbc", "rbc")]
TOO_FAST = [("overspeed", "train", "A")]
STOP = {"kind": "stop_train", "at_s": 20, "train": "A", "hold_s": 100}
PACKET = packets.TemporarySpeedRestriction(130, 3000, 3200, 40 / 3.6)


def restriction(at_s, kmh=40):
    where = {"track": "main", "from_m": 4000, "to_m": 4200}
    return {"kind": "impose_tsr", "at_s": at_s, "id": "works", "kmh": kmh} | where


def under_way(tmp_path, *actions, **state):
    """A train with an authority to 8,000 m. At 108 km/h it is at 4,000 m after 100 s more."""
    bench = Bench(railway(actions=list(actions)), tmp_path)
    train = at_the_group(bench, **state).hears(messages.MovementAuthority, radio(7000))
    return bench, train.holds_to(8000)


@pytest.mark.parametrize(("kmh", "seconds"), [(108, 120), (36, 330)])
def test_a_restriction_that_is_not_sent_is_a_violation_at_any_speed(tmp_path, kmh, seconds):
    bench, train = under_way(tmp_path, restriction(20))
    train.drive(seconds, kmh)
    assert bench.verdicts() == NOT_SENT


@pytest.mark.parametrize(
    ("packet", "verdicts"),
    [
        (PACKET, TOO_FAST),
        (packets.TemporarySpeedRestriction(130, 3000, 3200, 60 / 3.6), NOT_SENT),
        (packets.TemporarySpeedRestriction(130, 3050, 3200, 40 / 3.6), NOT_SENT + TOO_FAST),
    ],
    ids=["as imposed", "too high", "too short"],
)
def test_a_restriction_counts_as_it_was_imposed(tmp_path, packet, verdicts):
    bench, train = under_way(tmp_path, restriction(20))
    train.drive(12, 108).hears(messages.GeneralMessage, packets=(packet,)).drive(100, 108)
    assert bench.verdicts()[0] == verdicts[0]


def test_a_restriction_that_is_sent_too_late_to_brake_for(tmp_path):
    bench, train = under_way(tmp_path, restriction(20))
    train.drive(95, 108).hears(messages.GeneralMessage, packets=(PACKET,)).drive(20, 108)
    [found] = bench.violations()
    assert (found.kind, found.detail[-12:]) == ("restriction_not_sent", " it too late")


def test_a_restriction_that_is_imposed_too_late_to_brake_for_is_nobodys_fault(tmp_path):
    bench, train = under_way(tmp_path, restriction(100))
    train.drive(92, 108).hears(messages.GeneralMessage, packets=(PACKET,)).drive(20, 108)
    assert bench.verdicts() == []


def test_a_revocation_that_the_dispatcher_did_not_order(tmp_path):
    bench, train = under_way(tmp_path, restriction(0))
    train.hears(messages.GeneralMessage, packets=(PACKET,)).drive(20, 108)
    train.hears(messages.GeneralMessage, packets=(packets.RestrictionRevocation(130),))
    train.drive(100, 108)
    assert bench.verdicts() == NOT_SENT


def test_a_restriction_that_has_been_revoked_binds_nobody(tmp_path):
    revoked = {"kind": "revoke_tsr", "at_s": 80, "id": "works"}
    bench, train = under_way(tmp_path, restriction(0), revoked)
    train.hears(messages.GeneralMessage, packets=(PACKET,)).drive(120, 108)
    assert bench.verdicts() == []


@pytest.mark.parametrize("action", [restriction(20), STOP], ids=["restriction", "stop"])
def test_an_rbc_cannot_tell_a_train_that_it_has_no_contact_with(tmp_path, action):
    bench, train = under_way(tmp_path, action)
    train.becomes(radio="lost").drive(120, 108)
    assert bench.verdicts() == []


@pytest.mark.parametrize(("is_back", "count"), [(False, 0), (True, 1)])
def test_a_lost_connection_excuses_the_rbc_until_the_train_is_heard_again(tmp_path, is_back, count):
    bench, train = under_way(tmp_path, STOP)
    train.drive(9, 36).record("radio", cause="the safe connection is lost").drive(30, 36)
    if is_back:
        train.says(bytes([136]))
    train.drive(60, 36)
    assert len(bench.violations()) == count


def test_what_waits_in_the_transition_buffer_binds_only_from_the_border(tmp_path):
    """SUBSET-026 4.8.5"""
    bench, train = under_way(tmp_path, restriction(20), level="1")
    train.drive(12, 108).hears(messages.GeneralMessage, packets=(PACKET,)).drive(85, 108)
    train.becomes(level="2").drive(20, 108)
    assert bench.verdicts() == []


@pytest.mark.parametrize(("at_s", "count"), [(5, 1), (11, 0)])
def test_a_balise_group_tells_of_what_was_imposed_before_it_was_read(tmp_path, at_s, count):
    bench = Bench(railway(actions=[restriction(at_s)]), tmp_path)
    at_the_group(bench, level="1").reads(lineside(7000)).holds_to(8000).drive(120, 108)
    assert bench.verdicts() == [("restriction_not_sent", "leu", "G")] * count


@pytest.mark.parametrize(("mode", "level"), [("UN", "0"), ("SN", "ntc")])
@pytest.mark.parametrize(("at_s", "count"), [(0, 1), (115, 0)])
def test_without_etcs_the_driver_obeys_a_restriction(tmp_path, mode, level, at_s, count):
    bench = Bench(railway(actions=[restriction(at_s)]), tmp_path)
    bench.train("A", 1000, mode=mode, level=level).drive(140, 90)
    assert bench.verdicts() == [("overspeed", "driver", "A")] * count


def test_an_emergency_stop_that_is_not_sent(tmp_path):
    bench, train = under_way(tmp_path, STOP)
    train.drive(60, 108)
    [found] = bench.violations()
    assert (found.kind, found.at_fault) == ("emergency_stop_not_sent", "rbc")
    assert 25 < found.t_s <= 30


@pytest.mark.parametrize(
    ("repeated", "verdicts"), [(True, []), (False, [("emergency_stop_not_sent", "rbc", "rbc")])]
)
def test_an_emergency_stop_that_is_lost_must_be_sent_again(tmp_path, repeated, verdicts):
    """SUBSET-026 3.10.2"""
    bench, train = under_way(tmp_path, STOP)
    train.drive(11, 36).hears(messages.UnconditionalEmergencyStop, 1, lost=True).drive(15, 36)
    if repeated:
        train.hears(messages.UnconditionalEmergencyStop, 1).becomes(mode="TR")
    train.drive(8, 36).drive(30, 0 if repeated else 36)
    assert bench.verdicts() == verdicts


@pytest.mark.parametrize(("put_back", "count"), [(True, 0), (False, 1)])
def test_in_level_1_an_emergency_stop_puts_signals_back(tmp_path, put_back, count):
    bench = Bench(railway(SIGNALS, actions=[STOP]), tmp_path)
    bench.clears(0, "A", "S1")
    bench.shows(21 if put_back else 115, "S1", proceed=False)
    bench.train("A", 900, level="1").drive(112, 36)
    assert bench.verdicts() == [("emergency_stop_not_sent", "interlocking", "interlocking")] * count


NO_STOP = [("emergency_stop_not_sent", "rbc", "rbc")]


def test_an_emergency_stop_is_due_however_soon_it_is_revoked(tmp_path):
    bench, train = under_way(tmp_path, STOP | {"at_s": 40, "hold_s": 3})
    train.drive(60, 36)
    assert bench.verdicts() == NO_STOP


@pytest.mark.parametrize(("stands_s", "verdicts"), [(20, NO_STOP), (100, [])])
def test_an_emergency_stop_is_not_revoked_before_its_time(tmp_path, stands_s, verdicts):
    bench, train = under_way(tmp_path, STOP)
    train.drive(11, 36).hears(messages.UnconditionalEmergencyStop, 1).becomes(mode="TR")
    train.drive(stands_s, 0).hears(messages.EmergencyStopRevocation, 1).becomes(mode="SR")
    train.drive(40, 36)
    assert bench.verdicts() == verdicts


def test_a_message_with_the_time_stamp_of_the_last_has_not_reached_the_train(tmp_path):
    """SUBSET-026 3.16.3.3.3"""
    bench, train = under_way(tmp_path, STOP)
    train.drive(11, 36).hears(messages.TrainAccepted, time_ms=20_000)
    train.hears(messages.UnconditionalEmergencyStop, 1, time_ms=20_000).drive(60, 36)
    assert bench.verdicts() == NO_STOP


@pytest.mark.parametrize(("at_m", "verdicts"), [(None, NO_STOP), (4500, NO_STOP), (4000, [])])
def test_a_conditional_stop_is_sent_for_its_place_or_short_of_it(tmp_path, at_m, verdicts):
    """SUBSET-026 3.10.2.2"""
    bench, train = under_way(tmp_path, STOP | {"kind": "conditional_stop", "at_m": 5000})
    train.drive(11, 36)
    if at_m:
        train.hears(messages.ConditionalEmergencyStop, 2, at_m)
    train.drive(30, 36)
    assert bench.verdicts() == verdicts


def test_a_restriction_that_the_train_cannot_exceed_need_not_be_sent(tmp_path):
    bench, train = under_way(tmp_path, restriction(20, kmh=200))
    train.drive(120, 108)
    assert bench.verdicts() == []


def test_restrictions_that_cannot_be_revoked_do_not_replace_one_another(tmp_path):
    """SUBSET-026 3.11.5"""
    bench, train = under_way(tmp_path, restriction(0))
    for start_m in (3000, 5000):
        packet = packets.TemporarySpeedRestriction(255, start_m, start_m + 200, 40 / 3.6)
        train.hears(messages.GeneralMessage, packets=(packet,))
    train.drive(340, 36)
    assert bench.verdicts() == []
