"""Track conditions, route suitability and level crossings (SUBSET-026 3.12, 5.16, 5.18)."""

from dataclasses import replace

import pytest

from etcsim.braking.train import BrakeModel, EmergencyStep, GammaBrakes, SpecialBrake
from etcsim.conformance.laboratory.starts import TRAIN
from etcsim.language import packets as p
from etcsim.language.packets import AxleLoad, LineGauges, TractionSystem, Voltage
from etcsim.language.packets import ConditionKind as Kind
from etcsim.language.states import Level, Mode
from etcsim.units import KMH
from tests.onboard.kernel.moves import (
    brakes,
    end_m,
    permitted_kmh,
    speeds_ahead,
    tell,
    texts,
    train,
    where,
)

AC, DC = TractionSystem(Voltage.AC_25_KV, 1), TractionSystem(Voltage.DC_3_KV, 1)


def condition(kind, start_m=200, end_m=300):
    return p.TrackConditions((p.Condition(start_m, end_m, kind),))


def indications(bench, to_m=600, kmh=36):
    """Each change of the display, with the location at which it comes."""
    seen, last = [], bench.dmi.track_conditions
    while bench.drive(to_m, kmh, until=lambda last=last: bench.dmi.track_conditions != last):
        last = bench.dmi.track_conditions
        seen.append((round(bench.front_m), *last))
    return seen


# At 10 m/s, announcements come 100 m ahead, and what follows an area stays for 50 m.
@pytest.mark.parametrize(
    ("packet", "wanted"),
    [
        (
            condition(Kind.LOWER_PANTOGRAPH),
            [
                (88, "lower pantograph announcement"),
                (188, "lowered pantograph"),
                (314, "raise pantograph"),
                (564,),
            ],
        ),
        (
            condition(Kind.MAIN_SWITCH_OFF),
            [
                (88, "neutral section announcement"),
                (188, "neutral section"),
                (314, "end of neutral section"),
                (564,),
            ],
        ),
        (
            condition(Kind.AIR_TIGHTNESS),
            [
                (88, "close air intake announcement"),
                (188, "air intake closed"),
                (514, "open air intake"),
                (564,),
            ],
        ),
        (
            condition(Kind.NO_MAGNETIC_SHOE_BRAKE),
            [(88, "no magnetic shoe brake announcement"), (188, "no magnetic shoe brake"), (514,)],
        ),
        (condition(Kind.RADIO_HOLE), [(188, "radio hole"), (514,)]),
        (condition(Kind.SOUND_HORN), [(161, "sound horn"), (301,)]),
        (
            p.TractionChange(200, AC),
            [(88, "change of traction system announcement"), (188, "new traction system"), (464,)],
        ),
    ],
)
def test_a_condition_is_shown_before_within_and_after(bench, packet, wanted):
    """SUBSET-026 5.18, 3.12.1.2.1"""
    bench.start(Level.TWO, Mode.FS, packets=(packet,))
    assert indications(bench) == wanted


def test_a_condition_that_is_sent_again_is_not_gone_through_again(bench):
    """SUBSET-026 A.3.5.1"""
    bench.start(Level.TWO, Mode.FS, packets=(condition(Kind.LOWER_PANTOGRAPH),))
    bench.drive(650, 72)
    tell(bench, condition(Kind.LOWER_PANTOGRAPH))
    assert bench.dmi.track_conditions == ()


def test_conditions_can_be_cleared(bench):
    """SUBSET-026 3.7.3.2 c)"""
    bench.start(Level.TWO, Mode.FS, packets=(condition(Kind.LOWER_PANTOGRAPH),))
    tell(bench, p.TrackConditions(clear_from_m=100))
    assert indications(bench, 300) == []


def braked_at(deceleration_ms2, **special):
    steps = (EmergencyStep(0, deceleration_ms2),)
    return BrakeModel(steps, ((0, deceleration_ms2),), 2.5, 2.5, **special)


GAMMA = GammaBrakes((braked_at(0.5), braked_at(1.0, special_brakes=SpecialBrake.REGENERATIVE)))
REGENERATING = replace(TRAIN, braking=replace(TRAIN.braking, brakes=GAMMA, rotating_mass_percent=0))


def test_a_special_brake_counts_neither_where_it_is_forbidden_nor_when_it_has_failed(bench):
    """SUBSET-026 3.13.5.1, 3.13.5.2"""
    bench.start(Level.TWO, Mode.FS, authority_m=800, train=REGENERATING)
    with_it = permitted_kmh(bench)
    bench.switch(special_brakes=SpecialBrake.NONE)
    without = permitted_kmh(bench)
    bench.switch(special_brakes=SpecialBrake.ALL)
    tell(bench, condition(Kind.NO_REGENERATIVE_BRAKE, 0, 50))
    assert permitted_kmh(bench) <= without < with_it - 15


def test_a_non_stopping_area_is_shown_while_the_brake_would_stop_the_train_in_it(bench):
    """SUBSET-026 5.18.4: from 10 m/s, the service brake takes 25 m to build up and 50 m to stop."""
    bench.start(Level.TWO, Mode.FS, train=REGENERATING, packets=(condition(Kind.NON_STOPPING),))
    assert indications(bench) == [
        (200 - 75 - 13 + 1, "non stopping area announcement"),
        (200 - 13 + 1, "non stopping area"),
        (300 + 200 - 75 + 13 + 1,),
    ]


def test_a_tunnel_stopping_area_is_shown_while_the_train_can_stop_in_it(bench):
    """SUBSET-026 5.18.8: as above, and 40 m for the driver to react."""
    stop = condition(Kind.TUNNEL_STOPPING, 200, 400)
    bench.start(Level.TWO, Mode.FS, train=REGENERATING, packets=(stop,))
    assert bench.dmi.track_conditions == ("tunnel stopping area announcement",)
    assert indications(bench) == [(201, "tunnel stopping area"), (400 - 115 + 1,)]


@pytest.mark.parametrize(
    ("rule", "lacking"),
    [
        ({"axle_load": AxleLoad.C2}, None),
        ({"axle_load": AxleLoad.B2}, "axle load category"),
        ({"gauges": LineGauges.G1 | LineGauges.GA}, None),
        ({"gauges": LineGauges.GC}, "loading gauge"),
        ({"traction": AC}, None),
        ({"traction": DC}, "traction system"),
    ],
)
def test_an_unsuitable_route_ends_the_authority(bench, rule, lacking):
    """SUBSET-026 3.12.2.3, 3.12.2.4, 3.12.2.8"""
    stock = train(axle_load=AxleLoad.C2, traction_systems=(AC,))
    rules = p.RouteSuitability((p.Suitability(60, **rule),))
    bench.start(Level.TWO, Mode.FS, train=stock, packets=(rules,))
    assert end_m(bench) == (60 if lacking else 5000)
    assert (f"Route unsuitable - {lacking}" in texts(bench)) == bool(lacking)
    bench.drive(80, 36)
    assert bench.dmi.mode is (Mode.TR if lacking else Mode.FS)


def test_route_suitability_can_be_cleared(bench):
    """SUBSET-026 3.7.3.2 d)"""
    rules = p.RouteSuitability((p.Suitability(60, traction=DC),))
    bench.start(Level.TWO, Mode.FS, packets=(rules,))
    tell(bench, p.RouteSuitability(clear_from_m=0))
    assert end_m(bench) == 5000 and texts(bench) == ["Entering FS"]


def crossing(bench, at_m=300, **rule):
    packet = p.LevelCrossing(1, at_m, at_m + 20, p.UnprotectedCrossing(20 * KMH, **rule))
    bench.start(Level.TWO, Mode.FS, packets=(packet,))
    assert end_m(bench) == at_m


def test_a_train_stops_before_an_unprotected_crossing_and_then_crosses_slowly(bench):
    """SUBSET-026 5.16.2, 5.16.1.5 b)"""
    crossing(bench, stopping_area_m=50)
    for to_m, wanted_m in ((240, 300), (260, 5000)):
        bench.drive(to_m, 10)
        bench.stop()
        assert end_m(bench) == wanted_m and bench.dmi.level_crossing_not_protected
    bench.drive(262, 18)
    assert speeds_ahead(bench) == [20, (320, 160)]
    assert where(bench, lambda: not bench.dmi.level_crossing_not_protected, 400, 18) == 333.5


def test_a_train_that_need_not_stop_keeps_the_crossing_s_speed_from_its_curve_on(bench):
    """SUBSET-026 5.16.3"""
    crossing(bench)
    lowest = []
    bench.drive(340, 19, until=lambda: lowest.append(permitted_kmh(bench)) or brakes(bench))
    assert min(lowest) == pytest.approx(20, abs=0.2) and not brakes(bench)
    assert permitted_kmh(bench) == 160


def test_a_crossing_is_indicated_once_it_is_the_target_and_until_it_is_protected(bench):
    """SUBSET-026 5.16.1.4 a), 5.16.1.5 a), 3.12.5.3"""
    crossing(bench, at_m=4000)
    where(bench, lambda: bench.dmi.level_crossing_not_protected, 3000, kmh=160)
    assert bench.dmi.supervision.target_speed_ms == 0
    tell(bench, p.LevelCrossing(1, 4000, 4020))
    assert not bench.dmi.level_crossing_not_protected and end_m(bench) == 5000


def test_a_crossing_that_is_sent_again_has_its_new_extent(bench):
    """SUBSET-026 3.12.5.3"""
    crossing(bench, stopping_area_m=50)
    rule = p.UnprotectedCrossing(20 * KMH, stopping_area_m=50)
    tell(bench, p.LevelCrossing(1, 295, 340, rule))
    assert end_m(bench) == 295
    bench.drive(260, 10)
    bench.stop()
    tell(bench, p.LevelCrossing(1, 295, 360, rule))
    bench.drive(262, 18)
    assert speeds_ahead(bench) == [20, (360, 160)]


def test_a_route_that_has_been_entered_does_not_trip_a_train_whose_data_changes(bench):
    """SUBSET-026 3.18.3.7, A.3.6.1.1"""
    rules = p.RouteSuitability((p.Suitability(60, traction=AC),))
    bench.start(Level.TWO, Mode.FS, train=train(traction_systems=(AC,)), packets=(rules,))
    bench.drive(100, 36)
    bench.stop()
    bench.unit.change_train_data(train(traction_systems=(DC,)))
    bench.settle()
    assert (bench.dmi.mode, end_m(bench)) == (Mode.FS, 100)
