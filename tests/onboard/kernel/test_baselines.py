"""What a unit of SRS 3.6.0 does otherwise than one of 3.4.0. Its curves are in tests/braking."""

import pytest

from etcsim.baselines import SRS_3_4_0, SRS_3_6_0
from etcsim.braking.supervision import Monitoring, Status
from etcsim.conformance import Bench
from etcsim.conformance.laboratory.starts import TRAIN
from etcsim.juridical import decode_record, events, inspect_record
from etcsim.juridical.inspection import assemble_records, inspect_records
from etcsim.juridical.symbols import Action, Sound
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.national import NationalValues, NoAdhesionLimit
from etcsim.language.states import VERSION_2_0, VERSION_2_1, GroupId, Level, Mode, RbcId, Version
from etcsim.language.telegram import Duplicate, Telegram
from etcsim.ports import (
    Acknowledgement,
    Button,
    Cab,
    Configuration,
    EnterDriverId,
    EnterLevel,
    EnterRbc,
    EnterTrainData,
)
from tests.braking.calculator import Calculator
from tests.onboard.kernel.moves import (
    BOTH,
    end_m,
    end_order,
    level_order,
    rejections,
    tell,
    texts,
    where,
)
from tests.onboard.kernel.test_track_features import crossing


def unit_of(baseline):
    return Bench(Configuration(baseline=baseline))


def approaching_an_end(baseline, special=None):
    bench, national = unit_of(baseline), NationalValues()
    if special is not None:
        national = NationalValues(slippery_passenger_ms2=special.as_ms2)
    bench.start(Level.TWO, Mode.FS, authority_m=1000, national=national)
    return bench


def indicated(bench):
    return lambda: bench.dmi.supervision.status is Status.INDICATION


def recorded(bench, kind):
    return [each.event for each in bench.jru if isinstance(each.event, kind)]


@pytest.mark.parametrize(
    ("baseline", "rbc", "packet", "operated"),
    [
        (SRS_3_4_0, VERSION_2_0, p.TelephoneNumbers, VERSION_2_0),
        (SRS_3_4_0, VERSION_2_1, p.TelephoneNumbers, VERSION_2_0),
        (SRS_3_6_0, Version(1, 0), p.TelephoneNumbers, Version(1, 1)),
        (SRS_3_6_0, VERSION_2_0, p.TelephoneNumbers, VERSION_2_1),
        (SRS_3_6_0, VERSION_2_1, p.SupportedVersions, VERSION_2_1),
    ],
)
def test_a_session_between_versions(baseline, rbc, packet, operated):
    """3.5.3.7 d), 6.6.3.4.1.1, 6.6.4.1.2, 3.17.2.1.1"""
    bench = unit_of(baseline)
    bench.rbc.version = rbc
    bench.start_of_mission(Level.TWO)
    (established,) = bench.rbc.heard(m.SessionEstablished)
    assert [type(each) for each in established.packets] == [packet]
    assert bench.jru[-1].header.version == operated
    assert [decode_record(each.bits) for each in bench.jru_tape] == bench.jru


@pytest.mark.parametrize(("baseline", "answers"), [(SRS_3_4_0, 1), (SRS_3_6_0, 0)])
def test_a_call_from_an_rbc(baseline, answers):
    """3.5.3.1"""
    bench = unit_of(baseline)
    bench.start(Level.TWO, Mode.FS)
    tell(bench, end_order())
    bench.rbc.received.clear()
    bench.rbc.call()
    bench.wait(1)
    assert len(bench.rbc.heard(m.SessionEstablished)) == answers
    assert ("3.5.3.1" in rejections(bench)) != answers


def test_target_speed_monitoring_begins_at_an_indication_that_comes_4_s_sooner():
    """3.13.9.3.6.2, 3.13.10.6.1 [1]"""
    older, newer = approaching_an_end(SRS_3_4_0), approaching_an_end(SRS_3_6_0)
    older_m = where(older, indicated(older), 1000)
    newer_m = where(newer, lambda: newer.dmi.supervision.monitoring is not Monitoring.CEILING, 1000)
    assert newer_m == pytest.approx(older_m - 40, abs=1)
    assert newer.dmi.supervision.monitoring is Monitoring.TARGET and indicated(newer)()
    assert recorded(newer, events.SpeedMonitoring)[-1].monitoring == 1
    assert newer.jru[-2].event == events.SoundsPlayed(frozenset({Sound.INFORMATION}))


def test_an_authority_is_asked_for_before_the_perturbation_location():
    """3.13.11.8: at 160 km/h, 7 s of pre-indication fall away, and 4 s of indication are added."""

    def asked_m(baseline):
        bench = unit_of(baseline)
        bench.start(Level.TWO, Mode.FS, authority_m=4000)
        tell(bench, p.AuthorityRequestParameters(2000, validity=BOTH))
        bench.rbc.received.clear()
        return where(bench, lambda: bench.rbc.heard(m.AuthorityRequest), 4000, kmh=72)

    assert asked_m(SRS_3_6_0) - asked_m(SRS_3_4_0) == pytest.approx(3 * 160 / 3.6, abs=2)


def test_the_time_to_indication_is_shown_and_recorded_for_its_last_14_s():
    """3.13.10.3.10; SUBSET-027 4.2.4.20"""
    bench = approaching_an_end(SRS_3_6_0, NoAdhesionLimit.TIME_TO_INDICATION)
    shown_m = where(bench, lambda: bench.dmi.supervision.time_to_indication_s, 1000)
    assert where(bench, indicated(bench), 1000) - shown_m == pytest.approx(140, abs=1)
    steps = [each.time_to_indication for each in recorded(bench, events.SpeedMonitoring)]
    assert [step for step in steps if step] == list(range(1, 11)) and steps[-1] == 0


@pytest.mark.parametrize("special", [None, *NoAdhesionLimit])
def test_the_target_is_shown_in_ceiling_speed_monitoring_if_the_national_value_asks(special):
    """3.13.10.3.9"""
    bench = approaching_an_end(SRS_3_6_0, special)
    bench.drive(100, 36)
    shown, asked = bench.dmi.supervision, special is NoAdhesionLimit.TARGET_INFORMATION
    assert shown.monitoring is Monitoring.CEILING
    assert shown.target_distance_m == (pytest.approx(1000 - 100 - 13) if asked else None)


def test_the_records_are_those_of_subset_027_3_3_0():
    bench = unit_of(SRS_3_6_0)
    bench.start(Level.TWO, Mode.FS, national=NationalValues(driver_may_set_adhesion=True))
    bench.act(Button.SLIPPERY_RAIL)
    assert {each.number for each in bench.jru} >= {2, 20, 24, 47, 49}
    assert recorded(bench, events.DriverActed)[-1].action is Action.SLIPPERY_RAIL
    last = {each.bits[0]: each.bits for each in bench.jru_tape}
    # The header tells the layout, to a reader that knows nothing of the unit.
    assert decode_record(last[24]).event.rbc == bench.rbc.identity
    assert inspect_record(last[20]).fields[-1] == ("M_TTI", 0)
    fields = inspect_record(last[2]).fields
    # A.3.9 for 200 m in P: 6.4 s, and 1.2 times that towards a speed; in steps of 0.05 s.
    assert [raw for name, raw in fields if name == "T_BRAKE_SERVICE"] == [128, 154]
    assert "M_REGENERATIVEBRAKE" not in dict(fields)
    file = b"".join(last.values())
    assert assemble_records(inspect_records(file).fields) == file


@pytest.fixture(params=[SRS_3_4_0, SRS_3_6_0], ids=lambda each: each.srs)
def either(request):
    return unit_of(request.param)


def is_3_6_0(bench):
    return bench.baseline is SRS_3_6_0


def test_the_counter_of_the_unused_duplicate(either):
    """3.16.2.4.7"""
    either.start(Level.ONE, Mode.FS)
    for position, duplicate in enumerate((Duplicate.OF_NEXT, Duplicate.OF_PREVIOUS)):
        telegram = Telegram(GroupId(1, 9), (), position, 2, duplicate=duplicate, counter=position)
        either.lay_balise(50 + 3 * position, telegram)
    either.drive(90, 36)
    assert either.tiu.service_brake != is_3_6_0(either)


def test_the_driver_chooses_another_rbc_during_a_mission(either):
    """3.18.4.3.2, 3.5.3.4 h)"""
    either.start(Level.TWO, Mode.SR)
    other = either.centre(RbcId(1, 2))
    either.drive(40, 20)
    either.act(EnterRbc(other.identity))
    assert not other.calls
    either.stop()
    either.act(EnterRbc(other.identity))
    assert bool(other.heard(m.SessionEstablished)) == is_3_6_0(either)


def test_an_order_to_show_the_lowest_speed_from_the_accepting_rbc(either):
    """4.8.2.1 c)"""
    either.start(Level.TWO, Mode.FS)
    tell(either, p.RbcTransition(100, RbcId(1, 2)))
    either.centre(RbcId(1, 2)).send(m.GeneralMessage, packets=(p.LowestSpeedDisplay(0),))
    either.settle()
    assert ("4.8.2.1" in rejections(either)) == is_3_6_0(either)


def test_override_without_a_running_number(either):
    """5.8.2.1 c)"""
    either.switch(powered=True, cab=Cab.A)
    for entry in EnterDriverId("7"), EnterLevel(Level.TWO), EnterRbc(either.rbc.identity):
        either.act(entry)
    either.act(EnterTrainData(TRAIN))
    either.act(Button.OVERRIDE)
    assert either.dmi.mode is (Mode.SB if is_3_6_0(either) else Mode.SR)


def test_override_into_level_ntc(either):
    """5.8.3.7.2"""
    either.start(Level.ONE, Mode.SR)
    either.act(Button.OVERRIDE)
    either.pass_group(level_order(Level.NTC))
    assert either.dmi.mode is Mode.SN and either.dmi.override != is_3_6_0(either)


def test_an_announced_level_in_stand_by(either):
    """5.10.4.1.2"""
    either.start(Level.TWO, Mode.SB)
    tell(either, level_order(Level.ZERO, 100, 100))
    assert either.dmi.announced_level is Level.ZERO
    assert (either.dmi.acknowledgement is Acknowledgement.LEVEL) != is_3_6_0(either)


@pytest.mark.parametrize("stored_before", [False, True])
def test_a_text_in_non_leading(either, stored_before):
    """4.8.4, 4.10"""
    either.start(Level.ONE, Mode.SR if stored_before else Mode.NL)
    either.pass_group(p.PlainText("Mind the gap"))
    either.stop()
    either.switch(non_leading=True)
    either.act(Button.NON_LEADING)
    assert either.dmi.mode is Mode.NL
    assert ("Mind the gap" in texts(either)) != is_3_6_0(either)


@pytest.mark.parametrize("a_ms2", [0, 0.4])
def test_where_the_speed_of_a_crossing_replaces_the_stop(either, a_ms2):
    """3.13.9.3.5.12. The train measures no speed inaccuracy, and 3.4.0 assumes 2 km/h."""
    brakes = {"type": "lambda", "brake_percentage": 135, "length_m": 200, "max_speed_kmh": 160}
    svl = Calculator(brakes | {"brake_position": "passenger_p"}).target("svl", 300)
    measured = {"acceleration": a_ms2, "under_reading": 0} if is_3_6_0(either) else {}
    crossing(either)
    either.drive(50, 18)
    either.odometry.acceleration_ms2 = a_ms2
    at_m = where(either, lambda: end_m(either) == 5000, 300, 18)
    assert at_m == pytest.approx(svl.limits(20, **measured)["permitted"] - 13, abs=1)
