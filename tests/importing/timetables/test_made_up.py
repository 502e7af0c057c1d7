"""The line that a timetable gets when it comes with none."""

import pytest

from etcsim.importing.conversion import import_scenario
from etcsim.importing.timetables.selection import Choice
from tests.importing.feeds import booked
from tests.scenario.samples import imported, refusal, stops, written
from tests.simulation import simulate

OVERTAKING = """\
Station,km,Local,Express,Back
Category,,S,IC,S
A,0,7:00,7:04:30,7:12
B,3,7:03/7:03:30,|,7:08
C,6,7:07/7:11,|,7:04
D,9,7:14:30,7:11,7:00
"""
BRANCHES = """\
Station,1,2,3,4
North,7:00,,,
South,,7:03,,
Junction,7:04,7:07,,7:15
Middle,7:08,|,7:08,
End,7:12,7:14,,
Quay,,,7:04,
Hill,,,7:12,
Port,,,,7:20
"""


def platforms(scenario):
    return {station.id: sorted(station.stops) for station in scenario.stations}


def test_each_direction_has_its_track_and_a_loop_where_it_overtakes(tmp_path):
    scenario, notes = imported(tmp_path, OVERTAKING)
    assert platforms(scenario)["B"] == ["B down", "B up"]
    assert platforms(scenario)["C"] == ["C down", "C up", "C up 2"]
    assert [call.platform for call in scenario.trains[0].stops] == [None, None, "C up 2", None]
    assert "Express passes Local at C" in notes
    [down] = (track for track in scenario.tracks if track.direction == "down")
    assert [at_m - stops(down)["A down"] for at_m in stops(down).values()] == [0, 3000, 6000, 9000]


@pytest.mark.slow
@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_express_does_pass_the_local(tmp_path, level):
    text = import_scenario(written(tmp_path, OVERTAKING), level=level, warn=print).text
    summary = simulate(written(tmp_path, text), tmp_path / "run")
    assert summary.violations == []
    assert summary.train("Express").arrived_s < summary.train("Local").arrived_s
    assert all(abs(train.lateness_s) < 60 for train in summary.trains)


def test_branches_share_their_trunk_and_a_line_that_crosses_it_shares_nothing(tmp_path):
    table = BRANCHES.replace("Quay,,,7:04,\n", "").replace("Middle,", "Quay,,,7:04,\nMiddle,")
    scenario, _ = imported(tmp_path, table)
    assert len(scenario.points) == 1
    assert [len(platforms(scenario)[name]) for name in ("Junction", "Middle", "End")] == [2, 2, 1]
    assert booked(scenario)["2"] == "South 07:03, Junction 07:07-07:07, End 07:14"


def test_a_ring_is_run_round(tmp_path):
    calls = "".join(f"R,{name},7:{4 * n:02}\n" for n, name in enumerate("ABCDAB"))
    scenario, _ = imported(tmp_path, f"train,station,time\n{calls}")
    assert list(booked(scenario)) == ["R"]
    assert [len(platforms(scenario).get(name)) for name in "ABCD"] == [2, 1, 1, 1]


def test_a_train_that_changes_ends_goes_on_as_another(tmp_path):
    table = "train,station,time\nR,A,7:00\nR,B,7:05/7:10\nR,A,7:15\n"
    scenario, notes = imported(tmp_path, table)
    assert booked(scenario) == {"R": "A 07:00, B 07:05", "R (2)": "B 07:10, A 07:15"}
    assert "trains that change ends go on as another train (1): R" in notes


@pytest.mark.parametrize(("minutes", "kmh"), [(70, 100), (47, 140), (28, 250)])
def test_the_line_is_as_fast_as_the_times_need(tmp_path, minutes, kmh):
    table = f"station,km,T1\nA,0,7:00\nB,100,{7 + minutes // 60}:{minutes % 60:02}\n"
    scenario, _ = imported(tmp_path, table)
    assert [step.kmh for step in scenario.tracks[0].speeds] == [kmh]
    assert scenario.rolling_stock[scenario.trains[0].stock].max_speed_kmh >= kmh


def test_trains_are_chosen_by_hour_category_and_stations(tmp_path):
    def chosen(**options):
        return booked(imported(tmp_path, OVERTAKING, **options)[0])

    assert list(chosen(choice=Choice(hours=(25_201, 30_000)))) == ["Express"]
    assert list(chosen(choice=Choice(categories=("s",)))) == ["Local", "Back"]
    assert chosen(between=("a", "B")) == {
        "Local": "A 07:00, B 07:03",
        "Back": "B 07:08, A 07:12",
        "Express": "A 07:04:30, |B",
    }
    assert refusal(imported, tmp_path, OVERTAKING, choice=Choice(categories=("RE",))) == [
        'source: no train is of the category "RE"; there are IC, S'
    ]
