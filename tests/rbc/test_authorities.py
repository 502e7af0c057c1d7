"""What an authority holds, and how it is taken back."""

from functools import partial

import pytest

from etcsim.language import messages as m
from etcsim.language.codec import encode_message
from etcsim.language.packets import (
    GradientProfile,
    Linking,
    ModeProfile,
    PositionReport,
    RestrictionRevocation,
    SpeedProfile,
    TemporarySpeedRestriction,
)
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS
from etcsim.language.states import Level, Mode
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim.wire.v1.trackside_pb2 import PermissionRequest
from tests.interlocking.bench import Bench
from tests.railway.layouts import plain_line, scenario, track
from tests.rbc.test_sessions import started


def restriction(name, from_m, at_s=0):
    extent = {"track": "main", "from_m": from_m, "to_m": from_m + 50}
    return {"kind": "impose_tsr", "at_s": at_s, "id": name, "kmh": 40, **extent}


def cancelling_s2():
    bench, train = started(actions=[{"kind": "cancel_route", "at_s": 40, "signal": "S2"}])
    assert train.end_of_authority_m() >= 3400
    bench.wait_until(42)
    (request,) = train.received(m.ShorteningRequest)
    assert train.place_of(request, request.authority.end_m) == pytest.approx(2200, abs=1)
    assert bench.routes("T1", "cancelled") == []
    return bench, train, request


def test_an_authority_ends_at_the_signal_behind_the_train_ahead():
    main = track("main", 6000, level=2, up={"S1": 1000, "S2": 2200, "S3": 3400})
    main["stops"] = [{"id": n, "at_m": at_m} for n, at_m in (("A", 500), ("M", 3000), ("B", 5800))]
    bench = Bench(scenario([main], ["M", "B"], ["A", "B"]))
    bench.train("T1").start()
    second = bench.train("T2").start()
    assert second.end_of_authority_m() == pytest.approx(2200, abs=1)
    assert second.danger_point_m() == pytest.approx(2300, abs=1)


def test_the_track_is_described_as_far_as_the_supervised_location():
    """SUBSET-026 3.7.2.3: the gradient in an overlap of 200 m is sent as well."""
    gradients = [{"from_m": 0, "permille": 0}, {"from_m": 2250, "permille": -20}]
    _, train = started(
        track_keys={"gradients": gradients},
        engineering={"overlap_m": 200},
        actions=[{"kind": "cancel_route", "at_s": 0, "signal": "S2"}],
    )
    (authority,) = train.received(m.MovementAuthority)
    (slopes,), (speeds,) = train.packets(GradientProfile), train.packets(SpeedProfile)
    assert train.danger_point_m() == pytest.approx(2400, abs=1)
    assert train.place_of(authority, min(slopes.end_m, speeds.end_m)) >= 2400
    assert slopes.steps[-1].permille == -20
    assert train.place_of(authority, slopes.steps[-1].start_m) == pytest.approx(2250, abs=1)


def test_linking_announces_every_group_within_the_authority():
    bench, train = started()
    last, (linking,) = train.received(m.MovementAuthority)[-1], train.packets(Linking)
    places_m, _ = bench.plan.group_marks.on_track("main")
    ahead_m = [at_m for at_m in places_m if train.front_m < at_m < train.danger_point_m()]
    assert ahead_m
    assert [train.place_of(last, link.at_m) for link in linking.links] == pytest.approx(ahead_m)


def test_a_restriction_reaches_a_train_that_already_holds_the_authority():
    actions = [
        restriction("works", 1500, at_s=40),
        {"kind": "revoke_tsr", "at_s": 60, "id": "works"},
    ]
    bench, train = started(actions=actions)
    assert not train.packets(TemporarySpeedRestriction)
    bench.wait_until(43)
    (imposed,) = train.packets(TemporarySpeedRestriction)
    assert train.place_of(train.heard[-1], imposed.start_m) == pytest.approx(1500, abs=1)
    bench.wait_until(63)
    assert not train.packets(TemporarySpeedRestriction)
    assert imposed.identity in [each.identity for each in train.packets(RestrictionRevocation)]


def test_restrictions_for_which_a_message_has_no_room_go_into_the_speed_profile():
    """SUBSET-040 4.3.2.1.1"""
    starts_m = range(700, 3100, 200)
    _, train = started(actions=[restriction(f"R{at_m}", at_m) for at_m in starts_m])
    last, (speeds,) = train.received(m.MovementAuthority)[-1], train.packets(SpeedProfile)
    slow = [
        *train.packets(TemporarySpeedRestriction),
        *(s for s in speeds.steps if s.speed_ms < 12),
    ]
    assert [train.place_of(last, each.start_m) for each in slow] == pytest.approx(starts_m, abs=1)
    assert len(encode_message(last)) <= 500


def test_a_route_is_released_once_the_train_has_agreed_to_a_shorter_authority():
    """SUBSET-026 3.8.6"""
    bench, train, request = cancelling_s2()
    train.report(partial(m.ShorteningGranted, request.time_ms))
    assert bench.routes("T1", "cancelled")[0] == "S2>S3"
    train.heard.clear()
    train.run_to(2000)
    assert not train.received(m.MovementAuthority)
    bench.wait_until(105)
    assert train.end_of_authority_m() >= 3400


@pytest.mark.parametrize("answer", [m.ShorteningRejected, None])
def test_a_route_stays_locked_if_the_train_refuses_or_says_nothing(answer):
    bench, train, request = cancelling_s2()
    if answer:
        train.report(partial(answer, request.time_ms))
    bench.wait(20)
    assert (bench.routes("T1", "cancelled"), bench.routes("T1", "kept")) == ([], ["S2>S3"])


def test_an_emergency_stop_is_repeated_until_the_train_answers_and_then_revoked():
    """SUBSET-026 3.10"""
    bench, train = started(actions=[{"kind": "stop_train", "at_s": 40, "train": "T1"}])
    bench.wait_until(50)
    first, again, *_ = train.received(m.UnconditionalEmergencyStop)
    assert again.identity == first.identity
    train.mode = Mode.TR
    outcome = m.EmergencyOutcome.UNCONDITIONAL_ACCEPTED
    train.report(partial(m.EmergencyStopAcknowledgement, first.identity, outcome))
    train.heard.clear()
    train.mode = Mode.PT
    train.report(m.TrainPositionReport)
    train.report(partial(m.AuthorityRequest, m.RequestReason.START))
    bench.wait_until(105)
    kinds = [m.TripExitRecognised, m.EmergencyStopRevocation, m.MovementAuthority]
    assert [type(each) for each in train.heard] == kinds


def test_a_revocation_waits_until_the_train_has_left_trip():
    """SUBSET-026 4.8.4: it would be rejected, and acknowledged all the same."""
    bench, train = started(actions=[{"kind": "stop_train", "at_s": 30, "train": "T1", "hold_s": 9}])
    bench.wait_until(32)
    train.mode = Mode.TR
    train.report(m.TrainPositionReport)
    bench.wait(20)
    assert not train.received(m.EmergencyStopRevocation)
    train.mode = Mode.PT
    train.report(m.TrainPositionReport)
    bench.wait()
    assert [type(each) for each in train.heard[-2:]] == [
        m.TripExitRecognised,
        m.EmergencyStopRevocation,
    ]


def test_a_train_in_stand_by_is_not_tripped_but_gets_no_leave_to_start():
    bench = Bench(plain_line(level=2, actions=[{"kind": "stop_train", "at_s": 4, "train": "T1"}]))
    train = bench.train("T1").ask_to_start()
    train.call()
    unknown = PositionReport(Mode.SB, Level.TWO)
    train.say(partial(m.AuthorityRequest, m.RequestReason.START, position=unknown))
    bench.wait_until(63)
    assert not train.received(m.UnconditionalEmergencyStop | m.StaffResponsibleAuthorisation)
    bench.wait()
    assert train.received(m.StaffResponsibleAuthorisation)


def test_the_end_of_the_line_has_no_danger_point():
    _, train = started()
    train.run_to(5000)
    assert train.end_of_authority_m() == pytest.approx(6000, abs=1)
    assert train.received(m.MovementAuthority)[-1].authority.danger_point is None


def test_a_revocation_that_was_not_acknowledged_outlives_a_restart():
    bench, train = started(
        actions=[{"kind": "stop_train", "at_s": 30, "train": "T1", "hold_s": 10}],
        faults=[{"kind": "rbc_restart", "rbc": "rbc", "from_s": 42, "to_s": 50}],
    )
    train.acknowledges = False
    bench.wait_until(55)
    train.heard.clear()
    train.transmit(RadioFrame(kind=RadioFrame.KIND_CONNECT_REQUEST))
    train.report(m.TrainPositionReport)
    assert train.received(m.EmergencyStopRevocation)


def test_a_train_is_stopped_short_of_another_that_has_run_onto_its_route():
    """SUBSET-026 3.10.2.2"""
    tracks = [
        track("main", 2000, level=2, up={"M": 1800}, stops={"A": 400}),
        track("branch", 1000, level=2, up={"B": 800}, stops={"Q": 400}),
        track("onward", 3000, level=2, stops={"Z": 2800}),
    ]
    points = [{"id": "P", "toe": "onward.start", "normal": "main.end", "reverse": "branch.end"}]
    bench = Bench(scenario(tracks, ["A", "Z"], ["Q", "Z"], points=points))
    train = bench.train("T1", ("main", "onward")).start()
    bench.train("T2", ("branch", "onward")).start().move_to(990)
    stop = train.received(m.ConditionalEmergencyStop)[0]
    assert 1800 < train.place_of(stop, stop.at_m) < 1970


def test_failed_detection_is_passed_on_sight_until_the_driver_sees_the_track_free():
    """SUBSET-026 3.12.4, 3.15.5"""
    bench, train = started(faults=[{"kind": "detection_failure", "section": "main/5"}])
    assert train.end_of_authority_m() == pytest.approx(2200, abs=1)
    bench.wait(60)
    train.run_to(2100)
    last, (profile,) = train.received(m.MovementAuthority)[-1], train.packets(ModeProfile)
    (area,) = profile.areas
    assert area.mode is Mode.OS
    assert [train.place_of(last, at_m) for at_m in (area.start_m, area.end_m)] == [2300, 3400]
    train.mode = Mode.OS
    train.run_to(3300)
    assert train.received(m.TrackAheadFreeRequest)
    train.report(m.TrackAheadFreeGranted)
    assert not train.packets(ModeProfile)


def test_a_request_to_shorten_keeps_what_is_to_be_run_on_sight():
    """SUBSET-026 3.8.6.1 a, 3.12.4.3"""
    failure = {"kind": "detection_failure", "section": "main/3", "from_s": 35}
    cancel = {"kind": "cancel_route", "at_s": 40, "signal": "S2"}
    bench, train = started(faults=[failure], actions=[cancel])
    bench.wait_until(43)
    (request,) = train.received(m.ShorteningRequest)
    assert [area.mode for profile in request.packets for area in profile.areas] == [Mode.OS]


def test_the_accepting_rbc_keeps_its_route_information_up_to_date():
    """SUBSET-026 3.15.1.4.1"""
    levels = [{"from_m": 0, "level": 2, "rbc": "west"}, {"from_m": 1600, "level": 2, "rbc": "east"}]
    actions = [restriction("works", 2000, at_s=40)]
    bench = Bench(plain_line(track_keys={"levels": levels}, actions=actions))
    train = bench.train("T1").start()
    bench.wait_until(45)
    rows = [BETWEEN_RBCS.decode(data) for data in bench.between_rbcs]
    first, *_, last = (row for row in rows if row["NID_NRBCMESSAGE"] == 221)
    assert (first["Q_RRIMACHANGE"], last["Q_RRIMACHANGE"], last["Q_TDCHANGE"]) == (1, 0, 1)
    assert 65 in [packet["NID_PACKET"] for packet in last["packets"]]
    assert train.packets(TemporarySpeedRestriction)


def test_an_authority_becomes_on_sight_when_detection_fails_within_it():
    failure = {"kind": "detection_failure", "section": "main/5", "from_s": 40, "to_s": 60}
    bench, train = started(faults=[failure])
    on_sight = []
    for time_s in (39, 43, 63):
        bench.wait_until(time_s)
        on_sight.append(bool(train.packets(ModeProfile)))
    assert on_sight == [False, True, False]


def test_a_train_that_starts_near_a_border_gets_a_first_authority_that_leads_over_it():
    levels = [{"from_m": 0, "level": 2, "rbc": "west"}, {"from_m": 600, "level": 2, "rbc": "east"}]
    train = Bench(plain_line(track_keys={"levels": levels})).train("T1")
    train.mode = Mode.SR
    first = train.start().received(m.MovementAuthority)[0]
    assert train.place_of(first, first.authority.end_m) >= 1000


def test_a_driver_gets_permission_once_start_has_long_brought_no_authority():
    bench = Bench(plain_line(level=2))
    train = bench.train("T1").start()
    train.mode = Mode.PT
    for _ in range(4):
        train.report(m.TrainPositionReport)
        train.tell(permission_request=PermissionRequest())
        bench.wait(30)
    assert [each.start_only for each in train.permissions] == [True, True, True, False]


def test_a_tripped_train_is_not_taken_over_before_it_has_read_the_border_group():
    """SUBSET-026 4.10: it has deleted the order to change RBC."""
    levels = [{"from_m": 0, "level": 2, "rbc": "west"}, {"from_m": 1600, "level": 2, "rbc": "east"}]
    bench = Bench(plain_line(track_keys={"levels": levels}))
    train = bench.train("T1").start()
    train.rbc, train.mode = "east", Mode.TR
    train.call()
    train.run_to(1601)
    assert not bench.events("handover", state="taken over")
    train.run_to(1620)
    assert bench.events("handover", state="taken over")
