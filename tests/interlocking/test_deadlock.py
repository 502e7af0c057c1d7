"""Every train arrives, and none is held that could safely go."""

from random import Random

import pytest

from etcsim.railway.moves.board import Move
from etcsim.studies.fuzzing.generator import bare_railway
from etcsim_interlocking.traffic.deadlock.guard import DeadlockGuard
from tests.interlocking.networks import ring, single_line, station
from tests.interlocking.stand_ins import StandIns
from tests.railway.layouts import scenario, track


def crowded(seed, level, copies):
    """A random railway at one level, with nothing amiss and each train several times."""
    random, document = Random(seed), bare_railway(Random(seed), seed)[0]
    del document["latency"]
    for each in document["tracks"]:
        each["levels"] = [{"from_m": 0, "level": level}]
    document["trains"] = [
        train | {"id": f"{train['id']}.{n}", "depart_s": random.randrange(200 * copies)}
        for train in document["trains"]
        for n in range(copies)
    ]
    return document | {"seed": seed, "max_duration_s": 100_000}


def assert_all_arrive(document):
    run = StandIns(document).run()
    assert run.not_arrived == {}
    assert all(train.arrived_ms for train in run.trains.values())
    return run


@pytest.mark.slow
@pytest.mark.parametrize("level", [2, 3])
@pytest.mark.parametrize("seed", range(6))
def test_every_train_arrives_on_a_crowded_random_railway(seed, level):
    assert_all_arrive(crowded(seed, level, 3))


@pytest.mark.parametrize("level", [1, 3])
def test_trains_that_are_too_long_for_the_loops_get_through_among_those_that_fit(level):
    document = single_line(level, 3, 9, 60)
    for train in document["trains"][::3]:
        train["stock"] = "freight"
    assert_all_arrive(document)


def test_a_station_with_more_trains_than_platforms_does_not_fill_up():
    assert_all_arrive(station(2, 3, 10, 30))


@pytest.mark.parametrize("level", [2, 3])
def test_a_ring_keeps_room_for_its_trains_to_move(level):
    assert_all_arrive(ring(level, 2, 10, 30))


def test_a_crowd_on_a_ring_is_no_slower_in_moving_block_than_in_fixed_block():
    fixed, moving = (assert_all_arrive(ring(level, 4, 12, 60, laps=1)) for level in (2, 3))
    assert moving.now_ms <= fixed.now_ms


def test_opposing_trains_both_enter_at_once_and_cross_half_way():
    run = assert_all_arrive(single_line(2, 5, 2, 0))
    alone = assert_all_arrive(single_line(2, 5, 1, 0))
    assert max(train.arrived_ms for train in run.trains.values()) < alone.now_ms + 60_000


@pytest.mark.parametrize("level", [2, 3])
def test_a_train_enters_at_once_against_one_that_ends_short_of_it(level):
    signals = {"every_m": 1500, "direction": "both"}
    line = track("a", 9000, level=level, stops={"W": 500, "M": 3000, "E": 8500}, signals=signals)
    run = assert_all_arrive(scenario([line], ["W", "M"], ["E", "W"]))
    assert run.trains["T2"].entered_ms <= 10_000


@pytest.mark.parametrize("level", [2, 3])
def test_a_train_enters_a_ring_at_once_well_ahead_of_another(level):
    document = ring(level, 3, 2, 0)
    document["trains"][1]["depart_s"] = 10
    assert assert_all_arrive(document).trains["T2"].entered_ms <= 20_000


def test_a_train_that_waits_for_its_own_rear_says_so():
    line = track("r", 1500, level=2, up={"A": 300, "B": 600}, stops={"H": 100, "K": 1000})
    document = scenario([line], ["H", "K", "H"], joins=[["r.end", "r.start"]], train_m=400)
    run = StandIns(document | {"engineering": {"add_signals": False}}).run()
    assert "its next route leads round to section r/" in run.not_arrived["T1"]


def has_way_out(guard):
    """By trying every order of every move."""
    board, seen = guard._board, set()

    def search():
        position = frozenset((name, each, board.queue(each)) for name, each in board.stands.items())
        if position in seen or not position:
            return not position
        seen.add(position)
        moves = [Move(n, to) for n, at in board.stands.items() for to in guard._stands.onward(at)]
        return any(tried(board, move, search) for move in moves)

    return search


def tried(board, move, then):
    if board.blockers(move):
        return False
    mark = board.mark()
    board.place(move)
    found = then()
    board.take_back(mark)
    return found


@pytest.mark.slow
def test_among_a_few_trains_a_route_is_refused_exactly_if_there_would_be_no_way_out(monkeypatch):
    reserve, answers = DeadlockGuard.reserve, []

    def checked(guard, train, step, now_ms):
        if not guard._is_needed:
            return None
        is_safe = tried(guard._board, Move(train.id, guard._stand(train, step)), has_way_out(guard))
        obstacle = reserve(guard, train, step, now_ms)
        answers.append((is_safe, obstacle is None))
        return obstacle

    monkeypatch.setattr(DeadlockGuard, "reserve", checked)
    for seed in range(12):
        assert_all_arrive(crowded(seed, 2 + seed % 2, 1))
    assert_all_arrive(single_line(2, 2, 4, 30))
    assert set(answers) == {(True, True), (False, False)}
