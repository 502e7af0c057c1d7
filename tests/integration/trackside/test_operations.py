"""Failed, isolated and hauled units, and shunting, in whole runs."""

import pytest

from etcsim.errors import InputError
from etcsim.language import messages as m
from etcsim.language.codec import decode_train_message
from etcsim.railway.loading import load_plan
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow

FAILURE = "faults/onboard-failure"


def alone(*settings):
    return ("trains=[{id: RE1, stock: emu, stops: [West, East]}]", "expect=[]", *settings)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_failed_unit_is_isolated_or_restarted(example, level):
    run = example(FAILURE, **({} if level == 2 else {"level": level}))
    run.assert_safe_arrivals()
    assert run.summary.train("RE1").modes == ["SB", "SR", "FS", "SF", "IS"]
    assert " ".join(run.summary.train("RE2").modes) == "SB SR FS SF NP SB SR FS SB"
    (taken, *_) = run.events("permission_taken", train="RE1")
    isolated = [each for each in run.samples("RE1") if each.mode == "IS"]
    assert {each.speed_kmh for each in isolated if each.t_s <= taken.t_s} == {0}


def test_in_moving_block_a_follower_stays_behind_the_last_report_of_a_failed_unit(example):
    run = example(FAILURE, level=3)
    failed_m = next(each.position_m for each in run.samples("RE1") if each.mode == "SF")
    on_the_line = [each for each in run.samples("RE2") if each.t_s < run.arrived_s("RE1")]
    assert max(each.position_m for each in on_the_line) < failed_m - 150


def test_the_monitor_holds_the_driver_of_an_isolated_train_to_the_line(example):
    actions = [
        "{kind: press, train: RE1, button: isolate, at_s: 5}",
        "{kind: drive, train: RE1, handle: 1, direction: forward, at_s: 6}",
        "{kind: end_run, at_s: 75}",
    ]
    settings = alone("faults=[]", "trains.0.driver=manual", f"actions=[{', '.join(actions)}]")
    found = example(FAILURE, settings=settings).summary.violations
    assert ("overspeed", "driver") in [(each.kind, each.at_fault) for each in found]


def test_a_train_in_system_failure_must_still_stop_short_of_its_danger_point(example):
    faults = [
        "{kind: onboard_failure, train: RE1, from_s: 130}",
        "{kind: weak_brakes, train: RE1, from_s: 130, factor: 0}",
    ]
    barred = "{kind: automatic_route_setting, signal: main-4, enabled: false, at_s: 0}"
    settings = alone(f"faults=[{', '.join(faults)}]", f"actions=[{barred}]", "max_duration_s=180")
    first = example(FAILURE, settings=settings).summary.violations[0]
    assert first.kind == "danger_point_passed"
    assert (first.at_fault, first.culprit) == ("fault", "weak_brakes")


@pytest.mark.parametrize("options", [{}, {"level": 3}])
@pytest.mark.parametrize(("train", "mode"), [("A", "SL"), ("B", "NL")])
def test_the_rear_unit_starts_from_the_position_that_it_has_kept(example, options, train, mode):
    run = example("turn-round", **options)
    run.assert_undisturbed()
    assert run.events("rejected") == []
    assert run.summary.train(train).modes == ["SB", "SR", "FS", "SB", "FS", "SB"]
    (turned,) = run.events("changed_ends", train=train)
    before = [it.detail for it in run.events("rear_unit", train=train) if it.t_s < turned.t_s]
    assert [it["mode"] for it in before if "mode" in it] == ["SB", mode]
    sql = "SELECT data FROM messages WHERE sender = ? ORDER BY id"
    sent = [decode_train_message(data) for (data,) in run.query(sql, train)]
    first, second = [it for it in sent if isinstance(it, m.StartPositionReport)]
    assert (first.status, second.status) == (m.PositionStatus.UNKNOWN, m.PositionStatus.VALID)
    assert second.position.side is not second.position.orientation


def test_a_shifted_authority_ends_at_the_signal(example):
    """SUBSET-026 3.6.3.2.5. From platform "one", signal line-3d is 300 m beyond the points."""
    barred = "{kind: automatic_route_setting, signal: line-3d, enabled: false, at_s: 0}"
    run = example("turn-round", settings=(f"actions=[{barred}]", "max_duration_s=270"))
    last = run.samples("A")[-1]
    assert (last.mode, last.speed_kmh) == ("FS", 0)
    assert last.position_m - last.authority_m == pytest.approx(-300, abs=2)


OUT_OF_THE_SIDING = "trains.0.stops=[{stop: Siding, shunts: true}, Neck]"
RECKLESS = "{kind: reckless_driver, train: A}"


def test_a_train_shunts_by_leave_of_the_rbc_and_without_a_session(example):
    run = example("shunting")
    run.assert_undisturbed()
    assert " ".join(run.summary.train("A").modes) == "SB SR FS SB SR FS SB SH SB SH SB"
    assert [len(it.packets) for it in run.received("A", m.ShuntingAuthorised)] == [1, 1]
    sql = "SELECT DISTINCT radio FROM samples WHERE mode = 'SH' AND speed_kmh > 25"
    assert [radio for (radio,) in run.query(sql) if radio == "up"] == []


@pytest.mark.parametrize(
    ("cut_off", "modes"),
    [
        ("radio.holes=[{track: two, from_m: 100, to_m: 300}]", ["SB", "SR"]),
        ("faults=[{kind: radio_outage, train: A, to_s: 600}]", ["SB", "SR"]),
        ("faults=[{kind: radio_outage, train: A, to_s: 60}]", ["SB", "SH"]),
    ],
    ids=["hole", "long outage", "short outage"],
)
def test_a_move_is_made_by_override_if_the_rbc_stays_out_of_reach(example, cut_off, modes):
    """SUBSET-026 5.6.4.1.3"""
    run = example("shunting", settings=(OUT_OF_THE_SIDING, cut_off, "expect=[]"))
    run.assert_safe_arrivals()
    assert run.summary.train("A").modes[:2] == modes
    assert bool(run.events("permission_taken")) == ("SR" in modes)


@pytest.mark.parametrize(
    "radio",
    ["radio.euroradio=true", *(f"radio.connection_s={s}" for s in (20, 33, 100, 400))],
)
def test_a_move_from_a_hole_is_made_however_long_a_call_takes_to_fail(example, radio):
    hole = "radio.holes=[{track: two, from_m: 100, to_m: 300}]"
    settings = (OUT_OF_THE_SIDING, hole, radio, "max_duration_s=3600", "expect=[]")
    run = example("shunting", settings=settings)
    run.assert_safe_arrivals()
    assert run.summary.train("A").modes[:2] == ["SB", "SR"]


@pytest.mark.parametrize("level", [2, 3])
@pytest.mark.parametrize(
    ("name", "track", "from_m", "to_m"),
    [
        ("turn-round", "one", 100, 600),
        ("joining", "main", 100, 480),
        ("joining", "main", 2500, 2880),
    ],
    ids=["change of ends", "join", "split"],
)
def test_a_mission_begins_by_override_in_a_radio_hole(example, level, name, track, from_m, to_m):
    """SUBSET-026 5.4.5.3"""
    hole = f"radio.holes=[{{track: {track}, from_m: {from_m}, to_m: {to_m}}}]"
    run = example(name, level=level, settings=(hole, "national_values={}", "expect=[]"))
    run.assert_safe_arrivals()
    places = [each.detail for each in run.events("permission_taken", train="A")]
    assert any(it["track"] == track and from_m < it["position_m"] < to_m for it in places)


@pytest.mark.parametrize(("level", "condition"), [(1, "[49]"), (2, "[52]")])
def test_a_move_beyond_the_area_is_tripped(example, level, condition):
    """SUBSET-026 4.4.8.1.1: by packet 132, or by the list that only an RBC sends."""
    settings = (OUT_OF_THE_SIDING, f"faults=[{RECKLESS}]", "max_duration_s=150")
    run = example("shunting", level=level, settings=settings)
    (trip,) = run.events("trip")
    assert trip.detail["clause"].endswith(condition)
    assert 1580 < trip.detail["position_m"] < 1600
    assert run.summary.violations == []


def test_the_monitor_sees_a_move_that_nothing_trips(example):
    missing = "{kind: missing_balise, group: 'line@1600d:notice'}"
    settings = (OUT_OF_THE_SIDING, f"faults=[{RECKLESS}, {missing}]", "max_duration_s=150")
    (found,) = example("shunting", level=1, settings=settings).summary.violations
    assert "beyond its shunting area" in found.detail


def test_the_rbc_refuses_shunting_outside_an_area(example):
    press = "actions=[{kind: press, train: A, button: shunting, at_s: 9}]"
    run = example("shunting", settings=(press, "max_duration_s=30"))
    assert len(run.received("A", m.ShuntingRefused)) == 1


@pytest.mark.parametrize(
    ("stops", "level", "words"),
    [
        ("[{stop: Town, shunts: true}, Neck]", 2, "in no shunting_area"),
        ("[{stop: Neck, shunts: true}, Pier]", 2, '"Pier", which is not in shunting area'),
        ("[Town, {stop: Neck, shunts: true}, Siding]", 2, "begins only where"),
        ("[{stop: Neck, shunts: true}, Siding]", 3, "Level 3"),
    ],
)
def test_a_move_that_cannot_be_made_is_refused_at_load(stops, level, words):
    with pytest.raises(InputError, match=words):
        load_plan(CONFIG / "shunting.yaml", level=level, settings=(f"trains.0.stops={stops}",))
