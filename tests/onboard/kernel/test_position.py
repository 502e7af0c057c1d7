"""The train's position, and its reports (SUBSET-026 3.6, 3.4.2.3.3)."""

from itertools import pairwise

import pytest

from etcsim.conformance import Bench
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.national import NationalValues
from etcsim.language.packets import ReportAtGroups
from etcsim.language.states import Direction, GroupId, Level, Mode, Validity
from etcsim.ports import Button, Cab, Configuration, Controller, EnterDriverId, Integrity
from tests.onboard.kernel.moves import (
    authorise,
    end_m,
    gradients,
    idle,
    kmh,
    permitted_kmh,
    rejections,
    restriction,
    speeds,
    tell,
    texts,
    where,
)

NOMINAL, REVERSE, UNKNOWN = Direction.NOMINAL, Direction.REVERSE, Direction.UNKNOWN
ORIGIN = GroupId(1, 1)
NOW = p.PositionReportParameters(at_groups=ReportAtGroups.NOW)


def reports(bench):
    return bench.rbc.heard(m.TrainPositionReport)


def ask_for(bench, **parameters):
    bench.start(Level.TWO, Mode.FS)
    tell(bench, p.PositionReportParameters(**parameters))
    bench.rbc.received.clear()


def test_a_report_has_the_distance_its_doubt_and_the_directions(bench):
    """SUBSET-026 3.6.4.2, 3.6.5.1.2"""
    bench.start(Level.TWO, Mode.FS)
    bench.odometer_doubt = 0.125
    bench.drive(95, 180)
    tell(bench, NOW)
    report = bench.rbc.position
    assert (report.lrbg, report.distance_m, kmh(report.speed_ms)) == (ORIGIN, 100, 180)
    assert report.over_reading_m == report.under_reading_m == 12 + 1 + 10
    assert (report.orientation, report.side, report.movement) == (NOMINAL,) * 3
    assert (report.mode, report.level) == (Mode.FS, Level.TWO)


def test_a_group_passed_in_reverse_is_measured_from_its_first_balise(bench):
    """SUBSET-026 3.4.2.2"""
    bench.start(Level.TWO, Mode.FS)
    group = bench.lay_group(50, reverse=True)
    bench.drive(70, 36)
    bench.stop()
    report = bench.rbc.position
    assert (report.lrbg, report.distance_m) == (group, 20)
    assert (report.orientation, report.side, report.movement) == (REVERSE,) * 3


def test_without_linking_the_national_location_accuracy_applies(bench):
    """SUBSET-026 3.6.4.2.3, 3.18.2.11"""
    bench.start(Level.TWO, Mode.FS, national=NationalValues(location_accuracy_m=5))
    assert bench.rbc.position.under_reading_m == 6


def test_an_unlinked_group_has_a_confidence_interval_of_its_own(bench):
    """SUBSET-026 3.6.4.7: 13 m, where that of the LRBG is 2 m."""
    bench.start(Level.TWO, Mode.FS)
    tell(bench, p.Linking((p.Link(bench.lay_group(30), 30, accuracy_m=1),)))
    bench.lay_group(50, restriction(1, 100, 150, 40), linked=False)

    def restricted():
        return kmh(bench.dmi.supervision.mrsp_speed_ms) == 40

    assert where(bench, restricted, 200) == pytest.approx(150 - 13, abs=1)
    assert where(bench, lambda: not restricted(), 250) == pytest.approx(200 + 13, abs=1)


def test_a_single_balise_is_reported_with_the_group_before_it(bench):
    """SUBSET-026 3.4.2.3.3.1, 3.4.2.3.3.2, 3.4.2.3.3.6"""
    bench.start(Level.TWO, Mode.SR)
    single = bench.pass_group(size=1)
    report = bench.rbc.position
    assert (report.two_groups, report.lrbg, report.previous_lrbg) == (True, single, ORIGIN)
    assert report.orientation is NOMINAL
    tell(bench, p.PlainText("too soon"))
    bench.send(m.CoordinateAssignment, REVERSE)
    tell(bench, p.PlainText("heard", validity=Validity.REVERSE))
    bench.stop()
    assert texts(bench) == ["heard"] and rejections(bench) == ["3.6.3.1.3.1"]
    assert not bench.rbc.position.two_groups and bench.rbc.position.orientation is REVERSE


def test_a_single_balise_met_after_a_change_of_direction_has_no_previous_group(bench):
    """SUBSET-026 3.4.2.3.3.4"""
    bench.start(Level.TWO, Mode.NL)
    bench.lay_group(10, size=1)
    bench.drive(8, 10)
    report = bench.rbc.position
    assert report.two_groups and report.previous_lrbg is None
    assert (report.orientation, report.side, report.movement) == (UNKNOWN,) * 3


def test_a_coordinate_system_is_refused_for_a_balise_reported_in_two_ways(bench):
    """SUBSET-026 3.4.2.3.3.8"""
    bench.start(Level.TWO, Mode.SR)
    single = bench.pass_group(size=1)
    bench.pass_group()
    bench.pass_group(size=1, group=single)
    bench.send(m.CoordinateAssignment, NOMINAL)
    assert rejections(bench) == ["4.8.3 [10]"]


def test_the_rbc_may_shift_the_reference(bench):
    """SUBSET-026 3.6.3.2.5"""
    bench.start(Level.TWO, Mode.SR)
    authorise(bench, 1000, shift_m=-300)
    assert end_m(bench) == 700


def test_the_other_cab_is_the_front_once_it_is_active():
    """SUBSET-026 3.6.1.5, 5.12.2.5: the antenna is at 17 m, and cab B 27 m behind it."""
    bench = Bench(Configuration(antenna_to_cab_b_m=27))
    bench.start(Level.TWO, Mode.FS)
    bench.switch(cab=Cab.B, controller=Controller.FORWARD)
    assert bench.dmi.mode is Mode.SB and bench.rbc.heard(m.EndOfMission)
    bench.act(EnterDriverId("2"))
    start = bench.rbc.heard(m.StartPositionReport)[-1]
    assert start.status is m.PositionStatus.VALID
    report = start.position
    assert (report.distance_m, report.orientation, report.side) == (10, REVERSE, REVERSE)


def test_without_parameters_it_reports_at_each_group_at_standstill_and_on_a_new_mode(bench):
    """SUBSET-026 3.6.5.1.4 a), b), j)"""
    bench.start(Level.TWO, Mode.FS)
    bench.rbc.received.clear()
    group = bench.pass_group()
    bench.drive(100, 36)
    bench.stop()
    idle(bench, 60)
    bench.act(Button.OVERRIDE)
    told = [(r.position.lrbg, kmh(r.position.speed_ms), r.position.mode) for r in reports(bench)]
    assert told == [(group, 20, Mode.FS), (group, 0, Mode.FS), (group, 0, Mode.SR)]


def test_reports_by_time(bench):
    """SUBSET-026 3.6.5.1.5 a)"""
    ask_for(bench, every_ms=6000)
    bench.wait(25)
    assert [b.time_ms - a.time_ms for a, b in pairwise(reports(bench))] == [6000] * 3


def test_reports_by_distance(bench):
    """SUBSET-026 3.6.5.1.5 b)"""
    ask_for(bench, every_m=50)
    bench.drive(180, 36)
    assert [r.position.distance_m for r in reports(bench)] == pytest.approx([70, 120, 170], abs=3)


def test_reports_at_locations_by_the_front_and_by_the_rear(bench):
    """SUBSET-026 3.6.5.1.5 c)"""
    ask_for(bench, locations=(p.ReportLocation(100), p.ReportLocation(110, by_front=False)))
    bench.drive(400, 36)
    assert [r.position.distance_m for r in reports(bench)] == [100 - 13 + 1, 110 + 200 + 13 + 1]


@pytest.mark.parametrize(
    ("at_groups", "count"), [(ReportAtGroups.EVERY_GROUP, 1), (ReportAtGroups.NOT_AT_GROUPS, 0)]
)
def test_reports_at_groups(bench, at_groups, count):
    """SUBSET-026 3.6.5.1.5 d)"""
    ask_for(bench, at_groups=at_groups)
    bench.pass_group()
    bench.pass_group(linked=False)
    assert len(reports(bench)) == count


def test_a_device_confirms_integrity_and_its_loss_is_reported_at_once(bench):
    """SUBSET-026 3.6.5.2.4, 3.6.5.1.4 d)"""
    bench.start(Level.THREE, Mode.FS)
    assert bench.rbc.position.integrity is p.Integrity.UNKNOWN
    bench.switch(integrity=Integrity.CONFIRMED)
    tell(bench, NOW)
    report = bench.rbc.position
    assert (report.integrity, report.safe_length_m) == (p.Integrity.CONFIRMED_BY_DEVICE, 213)
    bench.switch(integrity=Integrity.LOST)
    report = bench.rbc.position
    assert (report.integrity, report.safe_length_m) == (p.Integrity.LOST, None)


def test_the_safe_length_grows_from_where_the_driver_confirmed_integrity(bench):
    """SUBSET-026 3.6.5.2.2, 3.6.5.2.5, 3.6.5.1.4 c)"""
    bench.start(Level.THREE, Mode.FS)
    bench.act(Button.CONFIRM_INTEGRITY)
    assert bench.rbc.position.integrity is p.Integrity.CONFIRMED_BY_DRIVER
    bench.drive(100, 36)
    bench.act(Button.CONFIRM_INTEGRITY)
    bench.stop()
    assert rejections(bench) == ["4.7.2"]
    assert bench.rbc.position.safe_length_m == 213 + bench.front_m - 20


def test_the_kilometrage_counts_from_its_reference(bench):
    """SUBSET-026 3.6.6.4.2, 3.6.6.5, 3.6.6.9"""
    bench.start(Level.TWO, Mode.FS)
    later = bench.lay_group(200)
    falling = p.KilometreReference(later, 0, 50, rises_in_nominal_direction=False)
    tell(bench, p.GeographicalPosition((p.KilometreReference(ORIGIN, 50, 12_000), falling)))
    seen = []
    for to_m in (40, 150, 230, 260):
        bench.drive(to_m, 72)
        seen.append(bench.dmi.kilometre_post_m)
    assert seen == [None, pytest.approx(12_100), pytest.approx(20), None]


def test_track_that_was_described_long_ago_is_known_after_setting_back(bench):
    """SUBSET-026 A.3.6.2.1"""
    bench.start(Level.TWO, Mode.FS, packets=(speeds((0, 40), (100, 160)),))
    bench.drive(400, 36)
    authorise(bench, 6000, speeds((500, 160)), gradients((500, 0)))
    bench.drive(90, 36)
    assert bench.dmi.mode is Mode.FS and permitted_kmh(bench) == 40
