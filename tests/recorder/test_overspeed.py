"""The bench's train has 4 MW for 400 t, and cuts traction off in 1 s.

At a limit of 100 km/h, ETCS intervenes at 107.5, which may truly be 111.1 km/h (SUBSET-041
5.3.1.2). Traction then gives 0.324 m/s² for 2 s more: 113.5 km/h at most.
"""

import pytest

from etcsim.language import packets
from etcsim.language.states import Mode
from tests.recorder.bench import Bench, railway
from tests.recorder.test_collisions import JUNCTION


def limits(*steps, **more):
    return {"speeds": [{"from_m": from_m, "kmh": kmh} for from_m, kmh in steps]} | more


def overspeeds(bench):
    return [it.t_s for it in bench.violations() if it.kind == "overspeed"]


@pytest.mark.parametrize(("kmh", "times_s"), [(113, []), (114, [1])])
def test_the_margin_is_that_of_a_sound_intervention(tmp_path, kmh, times_s):
    """SUBSET-026 3.13.9.2.3"""
    bench = Bench(railway(limits((0, 100))), tmp_path)
    bench.train("A", 2000).drive(10, kmh)
    assert overspeeds(bench) == times_s


@pytest.mark.parametrize(("way", "times_s"), [("main", []), ("-main", [1])])
def test_a_descent_widens_the_margin(tmp_path, way, times_s):
    """30 per mille for 1 s and the 6 s of build-up is 7.4 km/h more (SUBSET-026 A.3.8)."""
    main = limits((0, 100), gradients=[{"from_m": 0, "permille": -30}])
    bench = Bench(railway(main), tmp_path)
    bench.train("A", 5000, way).drive(10, 120)
    assert overspeeds(bench) == times_s


@pytest.mark.parametrize(("way", "at_m"), [("main", 2800), ("-main", 3700)])
def test_a_limit_begins_at_the_front_end(tmp_path, way, at_m):
    bench = Bench(railway(limits((0, 160), (3000, 60), (3500, 160))), tmp_path)
    bench.train("A", at_m, way).drive(30, 108)  # It gets there after 6.7 s.
    assert overspeeds(bench) == [7]


@pytest.mark.parametrize(("slow_s", "times_s"), [(25, [26]), (31, [])])
def test_a_limit_lasts_until_the_rear_has_left_it(tmp_path, slow_s, times_s):
    bench = Bench(railway(limits((0, 40), (3000, 160))), tmp_path)
    bench.train("A", 2800).drive(slow_s, 36).drive(5, 100)
    assert overspeeds(bench) == times_s


def test_a_short_train_cannot_skip_a_short_limit(tmp_path):
    scenario = railway(limits((0, 300), (3020, 60), (3030, 300)), stock={"length_m": 10})
    bench = Bench(scenario, tmp_path)
    bench.train("A", 2950).drive(5, 180)  # Sampled at 3,000 and 3,050 m.
    assert overspeeds(bench) == [2]


def test_each_time_that_a_train_gets_too_fast_is_reported(tmp_path):
    bench = Bench(railway(limits((0, 100))), tmp_path)
    bench.train("A", 2000).drive(5, 130).drive(5, 90).drive(5, 130)
    assert overspeeds(bench) == [1, 11]


@pytest.mark.parametrize(("leg", "lie", "count"), [("left", "normal", 0), ("right", "reverse", 1)])
def test_the_speed_over_points_counts(tmp_path, leg, lie, count):
    points = [JUNCTION["points"][0] | {"reverse_kmh": 40}]
    bench = Bench(railway(**JUNCTION | {"points": points}), tmp_path)
    bench.points(0, "P", lie)
    bench.train("A", 9800, "main", leg).drive(20, 72)
    assert len(overspeeds(bench)) == count


@pytest.mark.parametrize(("cant_mm", "count"), [(130, 1), (275, 0)])
def test_a_tilting_train_has_its_own_limit(tmp_path, cant_mm, count):
    """SUBSET-026 3.11.3.2"""
    main = {"speeds": [{"from_m": 0, "kmh": 100, "by_cant_deficiency_mm": {245: 140}}]}
    bench = Bench(railway(main, stock={"cant_deficiency_mm": cant_mm}), tmp_path)
    bench.train("A", 2000).drive(5, 140)
    assert len(overspeeds(bench)) == count


@pytest.mark.parametrize(
    ("mode", "safe_kmh"), [("SR", 50), ("UN", 110), ("OS", 40), ("LS", 110), ("SH", 40)]
)
@pytest.mark.parametrize(("more_kmh", "count"), [(0, 0), (12, 1)])
def test_each_mode_has_its_national_ceiling(tmp_path, mode, safe_kmh, more_kmh, count):
    """SUBSET-026 A.3.2"""
    bench = Bench(railway(), tmp_path)
    bench.train("A", 2000, mode=mode).drive(5, safe_kmh + more_kmh)
    assert bench.verdicts() == [("overspeed", "train", "A")] * count


@pytest.mark.parametrize(("kmh", "count"), [(65, 0), (80, 1)])
def test_a_mode_profile_may_give_another_ceiling(tmp_path, kmh, count):
    """SUBSET-026 3.11.7.1"""
    bench = Bench(railway(), tmp_path)
    profile = packets.ModeProfile((packets.ModeArea(0, 3000, Mode.OS, 60 / 3.6),))
    bench.train("A", 990).drive(2, 18).reads(profile).becomes(mode="OS").drive(2, 18).drive(9, kmh)
    assert len(overspeeds(bench)) == count


@pytest.mark.parametrize(("mode", "level"), [("UN", "0"), ("SN", "ntc"), ("SR", "1")])
def test_without_a_speed_profile_the_driver_answers_for_the_line_speed(tmp_path, mode, level):
    bench = Bench(railway(limits((0, 20))), tmp_path)
    bench.train("A", 2000, mode=mode, level=level).drive(5, 45)
    assert bench.verdicts() == [("overspeed", "driver", "A")]


@pytest.mark.parametrize(("fast_s", "count"), [(15, 0), (150, 1)])
def test_a_train_gets_the_room_to_brake_to_a_new_ceiling(tmp_path, fast_s, count):
    bench = Bench(railway(), tmp_path)
    train = bench.train("A", 500).drive(5, 160).becomes(mode="UN", level="0")
    train.drive(fast_s, 160).drive(5, 100)
    assert len(overspeeds(bench)) == count
