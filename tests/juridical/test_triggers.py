"""What the kernel records, and when (SUBSET-027 4.3.1.1)."""

from dataclasses import replace
from itertools import pairwise

import pytest

from etcsim.braking.train import SpecialBrake
from etcsim.conformance import Bench
from etcsim.conformance.laboratory.starts import NATIONAL_SYSTEM, TRAIN
from etcsim.juridical import events as e
from etcsim.juridical.symbols import Action, Sound, StatusMessage, Symbol
from etcsim.language import Direction, GroupId, Level, Mode, Telegram, encode_telegram
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.ports import (
    Button,
    Cab,
    Configuration,
    EnterBaliseCover,
    EnterDriverId,
    EnterStaffResponsibleLimits,
    HappeningKind,
    Primitive,
    RadioEvent,
)
from etcsim.units import KMH


def started(level=Level.ONE, mode=Mode.FS, configuration=None, **given):
    bench = Bench(configuration)
    bench.start(level, mode, **given)
    bench.jru.clear()
    return bench


def switched(bench, switch):
    return [each.on for each in bench.recorded(e.Switched) if each.switch is switch]


def actions(bench):
    return [each.action for each in bench.recorded(e.DriverActed)]


def test_every_input_is_recorded_at_start_up_and_nothing_without_power():
    bench = Bench()
    for _ in range(2):
        bench.wait(6)
        assert not bench.jru
        bench.switch(powered=True, cab=Cab.B)
        assert {each.number for each in bench.jru} >= {1, 3, 15, 21, 30, 31, 32, 38, 39}
        assert bench.recorded(e.CabStatus) == [e.CabStatus(False, True)]
        assert {each.header.mode for each in bench.jru} == {Mode.SB}
        bench.jru.clear()
        bench.switch(powered=False)


def test_only_the_input_that_changes_is_recorded():
    bench = started()
    bench.switch(passive_shunting=True)
    assert [each.event for each in bench.jru] == [e.Switched(e.Switch.PASSIVE_SHUNTING, True)]


def test_a_general_message_every_five_seconds_says_where_the_train_is():
    bench = started(configuration=Configuration(engine=77))
    bench.drive(to_m=220, kmh=36)
    headers = [each.header for each in bench.jru if each.number == 1]
    assert len(headers) >= 4
    for earlier, later in pairwise(headers[-3:]):
        assert later.time_ms - earlier.time_ms == 5000
        assert later.distance_m - earlier.distance_m == pytest.approx(50, abs=0.1)
    last = headers[-1]
    assert last.distance_m == pytest.approx(
        bench.front_m - (bench.now_ms - last.time_ms) / 100, abs=0.6
    )
    assert (last.engine, last.lrbg, last.side) == (77, GroupId(1, 1), Direction.NOMINAL)
    assert (last.mode, last.level, last.speed_ms) == (Mode.FS, Level.ONE, 10)


def test_start_of_mission():
    bench = Bench()
    bench.start(Level.TWO, Mode.SR)
    assert actions(bench) == [
        Action.LEVEL_2,
        Action.TRAIN_DATA_VALIDATION,
        Action.START,
        Action.ACK_STAFF_RESPONSIBLE,
    ]
    [entered] = bench.recorded(e.TrainDataEntered)
    assert entered.train.length_m == TRAIN.braking.length_m
    additional = bench.recorded(e.AdditionalData)[-1]
    assert additional.rbc and additional.running_number
    sent = [each.data for each in bench.recorded(e.RadioMessage) if each.way is e.Way.TO_RBC]
    assert sent == [each.bits for each in bench.rtm_tape]
    shown = [each.symbols for each in bench.recorded(e.SymbolsShown)]
    assert {Symbol.MO13, Symbol.MO10, Symbol.LE04, Symbol.ST03} in shown
    assert shown[-1] == {Symbol.MO09, Symbol.LE04, Symbol.ST03}


def test_the_drivers_entries_but_not_those_that_are_refused():
    bench = started(mode=Mode.SR)
    bench.act(
        EnterStaffResponsibleLimits(30 * KMH, 500), EnterDriverId("Zoë"), Button.EXIT_SHUNTING
    )
    assert bench.recorded(e.StaffResponsibleLimits) == [e.StaffResponsibleLimits(500, 30 * KMH)]
    assert (bench.jru[-1].header.driver_id, actions(bench)) == ("Zoë", [])
    bench = started(mode=Mode.SB)
    bench.act(EnterBaliseCover(3, 9, days=2), EnterBaliseCover(3, 9, days=0))
    covers = [each.event for each in bench.jru if each.number != 1]
    assert covers == [e.CoverSet(9, 3, 172_800_000), e.CoverRemoved(9, 3)]


def test_a_trip():
    bench = started(authority_m=300)
    bench.drive(to_m=400, kmh=20, until=lambda: bench.dmi.mode is Mode.TR)
    bench.stop()
    bench.act(Button.ACKNOWLEDGE)
    modes = [each.header.mode for each in bench.jru if each.number == 1]
    assert list(dict.fromkeys(modes)) == [Mode.FS, Mode.TR, Mode.PT]
    assert switched(bench, e.Switch.EMERGENCY_BRAKE)[-2:] == [True, False]
    assert StatusMessage.UNAUTHORISED_PASSING in bench.recorded(e.StatusMessagesShown)[-1].messages
    assert actions(bench) == [Action.ACK_TRIP]
    assert bench.recorded(e.SpeedMonitoring)[-1] == e.SpeedMonitoring(0, 0)


def approach(configuration=None):
    bench = started(configuration=configuration, authority_m=1500)
    bench.drive(to_m=1450, kmh=72, until=lambda: bench.tiu.service_brake)
    return bench, bench.recorded(e.SpeedMonitoring)


def test_each_change_of_a_displayed_figure_and_each_sound():
    """4.2.4.20, 4.2.4.22"""
    bench, figures = approach()
    assert all(earlier != later for earlier, later in pairwise(figures))
    assert list(dict.fromkeys(each.status for each in figures)) == [0, 1, 2, 3, 4]
    shown, last = bench.dmi.supervision, figures[-1]
    assert last.target_distance_m == pytest.approx(shown.target_distance_m, abs=0.5)
    assert last.permitted_speed_ms == pytest.approx(shown.permitted_speed_ms, abs=0.5 * KMH)
    distances = [each.target_distance_m for each in figures[-50:]]
    assert all(1 <= earlier - later <= 3 for earlier, later in pairwise(distances))
    sounds = [each.sounds for each in bench.recorded(e.SoundsPlayed)]
    assert sounds[-2:] == [{Sound.OVERSPEED}, {Sound.WARNING}]
    assert switched(bench, e.Switch.SERVICE_BRAKE) == [True]
    assert Symbol.ST01 in bench.recorded(e.SymbolsShown)[-1].symbols


def test_without_the_countdown_each_change_of_status_is_still_recorded():
    _, figures = approach(Configuration(juridical_countdown=False))
    assert list(dict.fromkeys(each.status for each in figures)) == [0, 1, 2, 3, 4]
    assert len(figures) < 25


def test_a_telegram_is_recorded_where_it_was_read_and_an_error_with_it():
    bench = started()
    lonely = encode_telegram(Telegram(GroupId(1, 50), group_size=2, linked=False))
    bench.lay_balise(100, lonely)
    bench.drive(to_m=200, kmh=100)
    [record] = [each for each in bench.jru if each.number == 6]
    assert (record.event.data, record.header.distance_m) == (lonely, 103)
    error = e.BaliseGroupError(GroupId(1, 50), p.OnboardError.UNLINKED_GROUP_MESSAGE)
    assert bench.recorded(e.BaliseGroupError) == [error]


def test_noise_from_the_rbc_is_recorded_as_it_came():
    bench = started(Level.TWO)
    bench.send(m.GeneralMessage)
    rbc = bench.recorded(e.RadioMessage)[0].peer
    bench.unit.receive(RadioEvent(Primitive.DATA, rbc, b"\x01" * 3000))
    bench.settle()
    assert e.RadioMessage(e.Way.FROM_RBC, rbc, b"\x01" * 2000) in bench.recorded(e.RadioMessage)
    assert bench.recorded(e.RadioError) == [e.RadioError(rbc, p.OnboardError.RADIO_MESSAGE)]


@pytest.mark.parametrize(
    ("kind", "text", "action"),
    [
        (p.PlainText, "Acknowledgement", Action.ACK_PLAIN_TEXT),
        (p.FixedText, p.FixedPhrase.ACKNOWLEDGEMENT, Action.ACK_FIXED_TEXT),
    ],
)
def test_a_text_from_its_appearing_to_its_going(kind, text, action):
    bench = started(Level.TWO)
    bench.send(m.GeneralMessage, packets=(kind(text, confirmation=p.Confirmation(1)),))
    bench.act(Button.ACKNOWLEDGE)
    assert bench.recorded(e.TextDisplay) == [e.TextDisplay(text, True), e.TextDisplay(text, False)]
    assert actions(bench) == [action]
    assert bench.recorded(e.SoundsPlayed) == [e.SoundsPlayed(frozenset({Sound.INFORMATION}))]


def test_a_transition_to_a_national_system():
    bench = started()
    bench.pass_group(p.LevelTransition(200, (p.LevelOption(Level.NTC, NATIONAL_SYSTEM, 100),)))
    assert Symbol.LE08 in bench.recorded(e.SymbolsShown)[-1].symbols
    bench.drive(to_m=400, kmh=40, until=lambda: bench.dmi.acknowledgement)
    assert Symbol.LE09 in bench.recorded(e.SymbolsShown)[-1].symbols
    bench.act(Button.ACKNOWLEDGE)
    bench.drive(to_m=400, kmh=40)
    assert actions(bench) == [Action.ACK_LEVEL_NTC]
    assert bench.recorded(e.NationalSystemSelected) == [e.NationalSystemSelected(NATIONAL_SYSTEM)]
    assert bench.jru[-1].header.level is Level.NTC


@pytest.mark.parametrize("kind", p.ConditionKind)
def test_each_track_condition_has_its_symbols(kind):
    bench = started()
    bench.pass_group(p.TrackConditions((p.Condition(150, 200, kind),)))

    def all_have_a_symbol():
        shown = [each.symbols for each in bench.recorded(e.SymbolsShown)] or [set()]
        lit = [symbol for symbol in shown[-1] if symbol.name.startswith("TC")]
        assert len(lit) == len(bench.dmi.track_conditions)

    bench.cycle_ms = 500
    bench.drive(to_m=500, kmh=72, until=all_have_a_symbol)
    assert bench.recorded(e.SymbolsShown)


def test_a_failure_while_sleeping():
    bench = started(mode=Mode.SL)
    bench.switch(failed=True)
    assert bench.recorded(e.SafetyCriticalFault) == [e.SafetyCriticalFault()]


def test_train_data_that_no_record_can_hold_does_not_stop_the_unit():
    bench = Bench(Configuration(national_systems=tuple(range(40))))
    bench.start(Level.ONE, Mode.SR)
    faults = [each.cause for each in bench.unit.happenings if each.kind is HappeningKind.FAULT]
    assert "there are 40 national_systems" in faults[-1]


def test_nothing_is_recorded_without_a_recorder():
    bench = Bench(Configuration(juridical=False))
    bench.start(Level.TWO, Mode.FS)
    assert not bench.jru


@pytest.mark.parametrize(("fitted", "numbers"), [(False, []), (True, [37])])
def test_only_fitted_special_brakes_are_recorded(fitted, numbers):
    """SUBSET-027 4.3.1.1"""
    bench = Bench()
    braking = replace(TRAIN.braking, adhesion_independent_brake=fitted)
    bench.start(Level.ONE, Mode.FS, train=replace(TRAIN, braking=braking))
    bench.switch(special_brakes=SpecialBrake.NONE)
    recorded = [(each.number, each.event.on) for each in bench.jru if 33 <= each.number <= 37]
    assert recorded == [(number, on) for number in numbers for on in (True, False)]
