from itertools import permutations

import pytest

from etcsim.language.packets import (
    LevelOneAuthority,
    LevelTransition,
    RbcTransition,
    SessionOrder,
    TemporarySpeedRestriction,
)
from etcsim.language.states import Direction, Level, RbcId
from tests.leu.bench import Bench
from tests.railway.layouts import scenario, track

LEVELS = ["0", "ntc", "1", "2", "3"]


def two_areas(first, second, *journeys, rbcs=("rbc", "rbc")):
    """12 km with the border in the middle, and signals every 1,300 m both ways."""
    levels = [
        {"from_m": 0, "level": first, "rbc": rbcs[0]},
        {"from_m": 6000, "level": second, "rbc": rbcs[1]},
    ]
    signals = {"every_m": 1300, "direction": "both"}
    main = track("main", 12_000, stops={"A": 300, "B": 11_800}, levels=levels, signals=signals)
    return scenario([main], *(journeys or (["A", "B"], ["B", "A"])))


def read(bench, kind, *, up):
    """(distance run, packet) for the packets that hold for a train over the whole line."""
    found = []
    for group in bench.plan.groups.values():
        direction = Direction.NOMINAL if group.position.up == up else Direction.REVERSE
        run_m = group.position.at_m if up else 12_000 - group.position.at_m
        found += [
            (run_m, p) for p in bench.packets(group.id, kind) if p.validity.holds_for(direction)
        ]
    return sorted(found, key=lambda pair: pair[0])


@pytest.mark.parametrize("up", [True, False])
@pytest.mark.parametrize(("before", "after"), list(permutations(LEVELS, 2)))
def test_a_level_is_announced_and_then_ordered(before, after, up):
    """SUBSET-026 5.10.1, 5.10.3"""
    bench = Bench(two_areas(*((before, after) if up else (after, before))))
    (announced_m, announcement), (ordered_m, order) = read(bench, LevelTransition, up=up)
    assert [each.level for each in order.levels] == [Level.from_label(after)]
    assert [each.level for each in announcement.levels] == [Level.from_label(after)]
    assert (order.at_m, ordered_m) == (None, pytest.approx(6000, abs=20))
    assert 6000 - announced_m > 20 * 120 / 3.6
    late_m = announced_m + announcement.at_m - ordered_m
    if after == "1":
        assert late_m > 6 + 3 + 5 + 0.05 * announcement.at_m
        assert ordered_m in dict(read(bench, LevelOneAuthority, up=up))
    else:
        assert late_m == pytest.approx(0, abs=0.1)

    sessions = read(bench, SessionOrder, up=up)
    if before in "23" or after not in "23":
        assert not sessions
    else:
        assert 6000 - sessions[0][0] > 50 * 120 / 3.6
        assert {(order.establish, order.rbc) for _, order in sessions} == {(True, RbcId(1, 1))}


@pytest.mark.parametrize(("up", "number"), [(True, 2), (False, 1)])
def test_the_group_at_an_rbc_border_names_the_rbc_beyond(up, number):
    """SUBSET-026 3.15.1.3"""
    bench = Bench(two_areas("2", "2", rbcs=("west", "east")))
    ((run_m, order),) = read(bench, RbcTransition, up=up)
    assert (run_m, order.at_m, order.rbc) == (6000, 0, RbcId(1, number))
    assert not read(bench, LevelTransition, up=up)


@pytest.mark.parametrize("before", ["0", "ntc"])
@pytest.mark.parametrize("after", ["1", "2"])
@pytest.mark.parametrize("up", [True, False])
def test_a_restriction_just_inside_etcs_is_announced_a_braking_distance_ahead(before, after, up):
    """From 120 km/h, 1.1 m/s2 takes 505 m, and the brake's 5 s of build-up 167 m more."""
    bench = Bench(two_areas(*((before, after) if up else (after, before))))
    from_m = 6020 if up else 5600
    bench.restrict(id=7, track="main", from_m=from_m, to_m=from_m + 380, speed_ms=20 / 3.6)
    run_m, packet = read(bench, TemporarySpeedRestriction, up=up)[0]
    assert run_m < 6020 - 505 - 167
    assert run_m + packet.start_m == pytest.approx(6020, abs=1)
    assert run_m + packet.end_m == pytest.approx(6400, abs=1)

    bench.restrict(id=7, track="main", from_m=from_m, to_m=from_m + 380, revoked=True)
    assert not read(bench, TemporarySpeedRestriction, up=up)
