"""What a unit of SRS 3.6.0 tells the vehicle (5.20). Its safe front ends are 13 m off."""

import pytest

from etcsim.baselines import SRS_3_4_0, SRS_3_6_0
from etcsim.juridical.events import ConditionAhead, ConditionOutput, TrackConditionsGiven
from etcsim.language import packets as p
from etcsim.language.states import Level, Mode
from etcsim.ports import Button
from tests.onboard.kernel.moves import tell, where
from tests.onboard.kernel.test_baselines import unit_of

Kind = p.ConditionKind
SYSTEM = p.TractionSystem(p.Voltage(1), 12)
PLATFORM = p.StationPlatforms((p.Platform(300, 400, 760, p.PlatformSide.LEFT),))


def area(kind):
    return p.TrackConditions((p.Condition(300, 400, kind),))


def given(*packets, baseline=SRS_3_6_0):
    bench = unit_of(baseline)
    bench.start(Level.TWO, Mode.FS, packets=packets)
    return bench


def told_at(bench, front_m):
    bench.drive(front_m, 36)
    bench.stop()
    return [(each.start_m, each.end_m) for each in bench.tiu.track_conditions]


@pytest.mark.parametrize(
    "packet", [area(Kind.LOWER_PANTOGRAPH), area(Kind.MAIN_SWITCH_OFF), PLATFORM]
)
def test_an_area_that_each_vehicle_meets_by_itself(packet):
    """5.20.2, 5.20.3, 5.20.8. It is announced 10 s ahead, and the train is 200 m long."""
    bench = given(packet)
    assert where(bench, lambda: bench.tiu.track_conditions, 300) == pytest.approx(187, abs=1)
    assert told_at(bench, 250) == [(37, 163)]
    assert told_at(bench, 512) == [(-225, -99)]
    assert told_at(bench, 514) == [(None, -101)]
    assert told_at(bench, 612) == [(None, -199)]
    assert told_at(bench, 614) == []


@pytest.mark.parametrize("output", list(ConditionOutput)[2:7])
def test_an_area_that_holds_for_the_whole_train(output):
    """5.20.4, 5.20.5"""
    bench = given(area(Kind[output.name]))
    assert told_at(bench, 286) == [(1, 327)]
    assert bench.tiu.track_conditions[0].kind is output
    assert told_at(bench, 288) == [(None, 325)]
    assert told_at(bench, 614) == []


def test_changes_of_traction_and_current_last_until_the_rear_has_passed():
    """5.20.6, 5.20.7, 3.7.3.1 p)"""
    bench = given(p.TractionChange(300, SYSTEM), p.CurrentChange(100, 900))
    tell(bench, p.CurrentChange(310, 500))
    told_at(bench, 512)
    assert bench.tiu.track_conditions == (
        ConditionAhead(ConditionOutput.TRACTION_CHANGE, -225, traction=SYSTEM),
        ConditionAhead(ConditionOutput.CURRENT_CHANGE, -215, current_a=500),
    )
    assert bench.recorded(TrackConditionsGiven)[-1].conditions == bench.tiu.track_conditions
    assert told_at(bench, 514) == [(-217, None)]


def test_platforms_and_other_conditions_are_replaced_apart():
    """3.7.3.1 o), 3.7.3.2 c) and e), 5.20.8.8"""
    bench = given(PLATFORM, area(Kind.AIR_TIGHTNESS))
    tell(bench, p.StationPlatforms(clear_from_m=350))
    assert sorted(told_at(bench, 250)) == [(37, 113), (37, 363)]
    tell(bench, p.TrackConditions(clear_from_m=0))
    assert [each.platform for each in bench.tiu.track_conditions] == [(760, p.PlatformSide.LEFT)]
    bench.act(Button.OVERRIDE)
    assert not bench.tiu.track_conditions


def test_the_distances_are_given_and_recorded_each_second():
    bench = given(PLATFORM)
    bench.drive(290, 36)
    starts_m = [each.conditions[0].start_m for each in bench.recorded(TrackConditionsGiven)]
    assert starts_m == list(range(int(starts_m[0]), -3, -10)) and len(starts_m) == 11


@pytest.mark.parametrize(
    ("baseline", "kind"), [(SRS_3_4_0, Kind.LOWER_PANTOGRAPH), (SRS_3_6_0, Kind.RADIO_HOLE)]
)
def test_what_is_not_passed_on(baseline, kind):
    assert told_at(given(area(kind), baseline=baseline), 350) == []
