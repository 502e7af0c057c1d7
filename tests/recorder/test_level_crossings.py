"""A failed crossing from 4,005 to 4,015 m. Trains pass the group G, at 1,000 m, at 10 s."""

import pytest

from etcsim.language import messages, packets
from tests.recorder.bench import Bench, railway
from tests.recorder.test_danger_points import at_the_group, radio
from tests.recorder.test_orders import NOT_SENT, TOO_FAST


def told(kmh=20, stopping_area_m=None):
    rule = packets.UnprotectedCrossing(kmh / 3.6, stopping_area_m)
    return (packets.LevelCrossing(130, 3005, 3015, rule),)


def under_way(tmp_path, content, **crossing):
    main = {"level_crossings": [{"id": "LX", "at_m": 4010} | crossing]}
    bench = Bench(
        railway(main, faults=[{"kind": "level_crossing_failure", "crossing": "LX"}]), tmp_path
    )
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(7000), packets=content)
    return bench, train.holds_to(8000)


@pytest.mark.parametrize(
    ("content", "verdicts"), [(told(), TOO_FAST), (told(40), NOT_SENT), ((), NOT_SENT)]
)
def test_a_crossing_that_lies_between_two_samples_is_judged(tmp_path, content, verdicts):
    bench, train = under_way(tmp_path, content)
    train.drive(120, 108)
    assert bench.verdicts() == verdicts


def test_a_train_may_speed_up_once_its_front_has_passed(tmp_path):
    bench, train = under_way(tmp_path, told())
    train.drive(96, 108).drive(30, 18).drive(10, 72)
    assert bench.verdicts() == []


@pytest.mark.parametrize(("area_m", "verdicts"), [(100, []), (None, NOT_SENT)])
def test_a_train_must_be_told_to_stop_first(tmp_path, area_m, verdicts):
    bench, train = under_way(tmp_path, told(20, area_m), stop=True)
    train.drive(96, 108).drive(40, 18)
    assert bench.verdicts() == verdicts
