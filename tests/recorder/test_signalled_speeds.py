"""V_MAIN (SUBSET-026 3.11.6). The group G is at 1,000 m, and H at 3,000 m."""

import pytest

from etcsim.language import packets
from tests.recorder.bench import Bench, railway
from tests.recorder.test_danger_points import at_the_group, lineside
from tests.recorder.test_overspeed import overspeeds

GROUPS = {"balise_groups": [{"id": "G", "at_m": 1000}, {"id": "H", "at_m": 3000}]}
LEVEL_1 = {"levels": [{"from_m": 0, "level": 1}]}


@pytest.fixture
def bench(tmp_path):
    return Bench(railway(GROUPS), tmp_path)


def told_60(bench):
    return at_the_group(bench, level="1").reads(lineside(6000, kmh=60))


@pytest.mark.parametrize(("kmh", "times_s"), [(65, []), (80, [11])])
def test_a_train_keeps_to_it_from_the_group_on(bench, kmh, times_s):
    told_60(bench).drive(10, kmh)
    assert overspeeds(bench) == times_s


@pytest.mark.parametrize(("fast_s", "count"), [(10, 0), (60, 1)])
def test_a_faster_train_gets_the_room_to_brake(bench, fast_s, count):
    train = bench.train("A", 900, level="1").drive(4, 90).reads(lineside(6000, kmh=60))
    train.drive(fast_s, 90)
    assert len(overspeeds(bench)) == count


@pytest.mark.parametrize("read", [{}, {"balises": 1}, {"displaced_m": 5}])
@pytest.mark.parametrize(("next_kmh", "count"), [(100, 0), (60, 1)])
def test_it_lasts_until_the_next_group_may_have_raised_it(bench, read, next_kmh, count):
    train = told_60(bench).drive(200, 36).reads(lineside(4000, kmh=next_kmh), group="H", **read)
    train.drive(5, 100)
    assert len(overspeeds(bench)) == count


@pytest.mark.parametrize(("slow_s", "count"), [(100, 1), (200, 0)])
def test_infill_raises_it_only_from_its_signal_on(bench, slow_s, count):
    train = told_60(bench)
    train.reads(packets.InfillReference(train.group("H")), lineside(4000, kmh=100))
    train.drive(slow_s, 36).drive(5, 100)
    assert len(overspeeds(bench)) == count


def test_it_ends_with_level_1(bench):
    told_60(bench).drive(5, 36).becomes(level="2").drive(5, 100)
    assert overspeeds(bench) == []


def test_it_does_not_bind_a_train_that_rejects_the_group(bench):
    told_60(bench).record("rejected").drive(10, 100)
    assert overspeeds(bench) == []


def misdescribed(scenario, tmp_path, kmh, *way):
    """A train reads the group of the signal S, which is clear."""
    bench = Bench(scenario, tmp_path)
    bench.clears(0, "A", "S", to=way[-1] if way else None)
    group = bench.plan.groups[bench.plan.signals["S"].group]
    train = bench.train("A", group.position.at_m - 100, *way, level="1").drive(10, 36)
    train.reads(lineside(600, kmh=kmh), group=group.id, balises=len(group.balises_m)).drive(2, 36)
    return [verdict[:2] for verdict in bench.verdicts()] == [("track_misdescribed", "leu")]


@pytest.mark.parametrize("shown", [60, {"T": 60}])
@pytest.mark.parametrize(("kmh", "is_wrong"), [(55, False), (60, False), (65, True)])
def test_a_group_gives_no_more_than_its_signal_shows(tmp_path, shown, kmh, is_wrong):
    signals = [{"id": "S", "at_m": 2000, "signalled_kmh": shown}, {"id": "T", "at_m": 4000}]
    assert misdescribed(railway(LEVEL_1 | {"signals": signals}), tmp_path, kmh) == is_wrong
