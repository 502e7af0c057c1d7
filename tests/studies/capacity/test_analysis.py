"""Conflicts, compression and the stretch, on lines where the answer can be told beforehand."""

import pytest

from etcsim.errors import InputError
from tests.studies.capacity.lines import analysed, headways, junction, loop, plain, train


def test_like_trains_occupy_their_headway_in_each_interval():
    repeat = {"count": 6, "every_s": 200}
    capacity = analysed(plain([train("T", repeat=repeat)]))
    found = headways(capacity)
    assert len(found) == 36 and len({it.headway_s for it in found.values()}) == 1
    assert capacity.window_s == pytest.approx((60, 1260), abs=0.5)
    assert capacity.occupation_percent == pytest.approx(found["T-1", "T-2"].headway_s / 2, abs=0.1)
    assert capacity.conflicts == []


def test_a_mixed_timetable_occupies_the_sum_of_its_headways_with_the_closing_one():
    slow = {"stock": "freight", "kmh": 60, "stops": "ABC"}
    line = plain([train("G", 100, **slow), train("IC", 200), train("IC2", 900)])
    capacity = analysed(line, window_s=(0, 1800))
    h = {pair: it.headway_s for pair, it in headways(capacity).items()}
    assert h["G", "IC"] > h["IC", "G"] + 60
    total_s = h["G", "IC"] + h["IC", "IC2"] + h["IC2", "G"]
    assert capacity.occupation_percent == pytest.approx(100 * total_s / 1800, abs=0.05)
    [conflict] = capacity.conflicts
    assert (conflict.leader, conflict.follower) == ("G", "IC")
    assert conflict.overlap_s == pytest.approx(h["G", "IC"] - 100, abs=1)


@pytest.mark.slow
def test_each_step_towards_moving_block_shortens_the_headway_of_a_train_that_proves_its_length():
    def headway_s(level, stock="emu", **keys):
        line = plain([train("T", stops="ABC", stock=stock)], level, **keys)
        return next(analysed(line).headways()).headway_s

    today_s, hybrid_s, moving_s = headway_s("L2"), headway_s("hybrid"), headway_s("moving")
    assert headway_s("L1") > today_s > headway_s("L2", every_m=300) > moving_s
    assert today_s > hybrid_s > moving_s
    # Without integrity, hybrid Level 3 falls back on its detection; moving block has none.
    assert headway_s("moving", "unproved") > headway_s("hybrid", "unproved") > hybrid_s


@pytest.mark.slow
def test_trains_that_merge_or_cross_count_and_others_do_not():
    trains = [train("W", 60, "WE"), train("N", 400, "NE"), train("S", 800, "SF")]
    found = headways(analysed(junction(trains), "W", "E"))
    assert (found["W", "S"].relation, found["W", "S"].critical) == ("crosses", "X")
    assert found["W", "S"].headway_s < found["W", "W"].headway_s
    assert (found["W", "N"].relation, found["W", "N"].measured_at) == ("follows", "link 0 m")
    thrown = junction(trains)
    thrown["engineering"] = {"throw_s": 60}
    slower = headways(analysed(thrown, "W", "E"))
    assert slower["N", "W"].headway_s > found["N", "W"].headway_s + 30
    assert slower["W", "W"].headway_s == found["W", "W"].headway_s

    across = headways(analysed(junction(trains), "S", "F"))
    assert across["W", "N"].critical == "X"


@pytest.mark.slow
def test_an_overtaking_is_kept_and_saves_time():
    def occupied(dwell_s, express_s):
        local = train("RB", 60, ("W", {"stop": "M2", "dwell_s": dwell_s}, "E"))
        capacity = analysed(loop([local, train("IC", express_s, "WE")]), "W", "E")
        h = {pair: it.headway_s for pair, it in headways(capacity).items()}
        return capacity, h["RB", "IC"] + h["IC", "RB"]

    overtaken, in_turn_s = occupied(400, 300)
    assert (overtaken.conflicts, overtaken.compressed.straightened) == ([], [])
    assert overtaken.compressed.occupied_s < in_turn_s - 60

    hurried, in_turn_s = occupied(60, 100)
    assert hurried.conflicts and hurried.compressed.straightened == [(0, 1)]
    assert hurried.compressed.occupied_s == pytest.approx(in_turn_s, abs=0.2)


@pytest.mark.slow
def test_a_turn_round_counts_with_its_least_dwell_but_conflicts_with_its_booked_one():
    def shuttle(name, at_s):
        stops = ["W", {"stop": "M1", "dwell_s": 60, "depart_s": at_s + 900}, "W"]
        return {"id": name, "stock": "emu", "depart_s": at_s, "stops": stops}

    capacity = analysed(loop([shuttle("A", 0), shuttle("B", 700)]), "W", "Mid")
    assert len(capacity.paths) == 4 and len({path.name for path in capacity.paths}) == 4
    assert any(it.critical.startswith("one/") for it in capacity.conflicts)
    assert max(it.headway_s for it in capacity.headways()) < 400


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        ("W", "m1", '--to: there is no stop or station "m1"; did you mean "M1"'),
        ("Mid", "M2", "are the same place"),
        ("M1", "M2", "no way leads .* without reversing"),
    ],
)
def test_a_stretch_that_does_not_exist_is_refused(start, end, message):
    with pytest.raises(InputError, match=message):
        analysed(loop([train("T", stops="WE")]), start, end)


def test_a_stretch_or_a_window_without_trains_is_refused():
    short = {"id": "T", "stock": "emu", "stops": ["E", "M1"]}
    line = loop([short])
    line["tracks"][0]["stops"].append({"id": "V", "at_m": 1000})
    with pytest.raises(InputError, match='no train runs between "W" and "V"'):
        analysed(line, "W", "V")
    with pytest.raises(InputError, match="no train enters the stretch then; they do so from 60 s"):
        analysed(plain([train("T")]), window_s=(100, 200))


@pytest.mark.slow
def test_opposing_trains_wait_for_the_whole_single_line_unless_they_cross_in_the_loop():
    def crossing(up, down):
        calls = [{"stop": stop, "dwell_s": 120} for stop in (up, down)]
        trains = [train("U", 60, ("W", calls[0], "E")), train("D", 60, ("E", calls[1], "W"))]
        return analysed(loop(trains, level=3), "W", "E")

    apart, together = crossing("M1", "M2"), crossing("M1", "M1")
    assert not apart.conflicts and together.conflicts
    assert apart.compressed.occupied_s < 0.7 * together.compressed.occupied_s
    found = headways(together)
    assert (found["U", "D"].measured_at, found["D", "U"].measured_at) == ("W and E", "E and W")
    # 5.9 km at 100 km/h, and the stop.
    assert min(found["U", "D"].headway_s, found["D", "U"].headway_s) > 5900 / 27.8 + 120
