import pytest

from etcsim.federation.core import NEVER
from etcsim.federation.pace import Pace


@pytest.fixture
def wall(monkeypatch):
    class Wall:
        now_s = 100.0

        def monotonic(self):
            return self.now_s

    wall = Wall()
    monkeypatch.setattr("etcsim.federation.pace.time", wall)
    return wall


def follow(pace, wall, seconds, reached_ms=0):
    """Where a run that always keeps up is after that long."""
    reached_ms = pace.limit_ms(reached_ms)
    for _ in range(seconds * 4):
        wall.now_s += 0.25
        reached_ms = pace.limit_ms(reached_ms)
    return reached_ms


@pytest.mark.parametrize(("factor", "expected_ms"), [(5, 50_000), (0.5, 5000), (0.0005, 5)])
def test_simulated_time_is_wall_time_by_the_factor(wall, factor, expected_ms):
    assert follow(Pace(factor), wall, 10) == pytest.approx(expected_ms, abs=1)


def test_a_pause_holds_a_step_moves_and_resuming_does_not_jump(wall):
    pace = Pace(2)
    assert follow(pace, wall, 1) == 2000
    pace.pause()
    assert follow(pace, wall, 60, 2000) == 2000
    pace.step(100)
    assert follow(pace, wall, 60, 2000) == 2100
    pace.resume()
    assert follow(pace, wall, 1, 2100) == 4100


def test_a_run_at_full_speed_pauses_where_it_is(wall):
    pace = Pace(None)
    assert pace.limit_ms(7000) == NEVER
    pace.pause()
    assert pace.limit_ms(9000) == 9000


def test_a_run_that_was_held_up_makes_good_only_a_second(wall):
    pace = Pace(1)
    pace.limit_ms(0)
    wall.now_s += 60
    assert pace.limit_ms(0) == pytest.approx(1000, abs=1)
