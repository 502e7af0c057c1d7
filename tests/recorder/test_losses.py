"""Each charge is held against the difference of two runs: with its cause, and without."""

import csv
import re

import pytest

from etcsim.federation.inline import InlineRun
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.recording import Recording, read_summary
from etcsim.scenario import Scenario
from etcsim.views.export.files import export
from tests.onboard.short_line import FREIGHT, rows, short_line
from tests.simulation import simulate

slow = pytest.mark.slow
SLOW_TRAIN = {"stock": "slow", "stops": ["A", "C"]}
DWELLING = {"stock": "stock", "stops": ["A", {"stop": "B", "dwell_s": 150}, "C"]}
PASSING = {"depart_s": 70, "enters_kmh": 100, "stops": ["A", {"stop": "C", "pass": True}]}
PUNCTUAL = {
    "driver": "punctual",
    "stops": [{"stop": "A", "depart_s": 60}, {"stop": "C", "arrive_s": 330}],
}


def behind(ahead, own, level=2, **keys):
    line = short_line(level, **keys)
    line["rolling_stock"]["slow"] = FREIGHT | {"max_speed_kmh": 50}
    line["trains"] = [{"id": "S"} | ahead, line["trains"][0] | own]
    return line


def charged_and_lost(tmp_path, line):
    """Train T's losses by cause, and how much later it arrives than alone and undisturbed."""
    train = simulate(line, tmp_path / "with").train("T")
    quiet = {"trains": line["trains"][-1:], "faults": [], "actions": [], "disturbances": []}
    [alone] = simulate(line | quiet, tmp_path / "without").trains
    assert (alone.losses, alone.knock_on_s) == ([], 0)
    lost_s = train.arrived_s - alone.arrived_s
    assert lost_s > 40
    charged = {(it.kind, it.cause): it.lost_s for it in train.losses}
    return charged, pytest.approx(lost_s, rel=0.06, abs=5)


@pytest.mark.parametrize("level", [2, *(pytest.param(n, marks=slow) for n in (0, 1, 3))])
@pytest.mark.parametrize(
    ("ahead", "own"),
    [
        pytest.param(SLOW_TRAIN, {"depart_s": 120}, id="running slower"),
        pytest.param(DWELLING, {"depart_s": 100}, id="standing", marks=slow),
        pytest.param(SLOW_TRAIN, {"depart_s": 5}, id="waiting to enter", marks=slow),
        pytest.param(SLOW_TRAIN, PASSING, id="entering at speed", marks=slow),
        pytest.param(SLOW_TRAIN, PUNCTUAL, id="with slack", marks=slow),
    ],
)
def test_time_lost_behind_a_train_is_charged_to_it(tmp_path, level, ahead, own):
    charged, lost_s = charged_and_lost(tmp_path, behind(ahead, own, level))
    assert charged == {("train", "S"): lost_s}


@slow
@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_way_round_a_standing_train_through_a_slow_loop_is_charged_to_it(tmp_path, level):
    line = behind(DWELLING, {"depart_s": 150}, level)
    main = line["tracks"][0]
    line["tracks"] = [
        main | {"length_m": 2500, "stops": main["stops"][:1]},
        main | {"id": "through", "length_m": 800, "stops": [{"id": "B", "at_m": 600}]},
        main | {"id": "loop", "length_m": 800, "stops": [], "speeds": [{"from_m": 0, "kmh": 40}]},
        main | {"id": "on", "length_m": 2500, "stops": [{"id": "C", "at_m": 2200}]},
    ]
    line["trains"][0]["stops"] = ["A", {"stop": "B", "dwell_s": 500}, "C"]
    line["points"] = [
        {"id": "P1", "toe": "main.end", "normal": "through.start", "reverse": "loop.start"},
        {"id": "P2", "toe": "on.start", "normal": "through.end", "reverse": "loop.end"},
    ]
    charged, lost_s = charged_and_lost(tmp_path, line)
    assert charged == {("train", "S"): lost_s}
    assert rows(tmp_path / "with", "select distinct train from samples where track = 'loop'")


RESTRICTION = {"id": "x", "kmh": 40, "track": "main", "from_m": 2500, "to_m": 2800, "at_s": 0}


@slow
@pytest.mark.parametrize(
    ("level", "kind", "entry"),
    [
        (2, "fault", {"kind": "train_stall", "train": "T", "from_s": 70, "to_s": 150}),
        (2, "fault", {"kind": "radio_outage", "from_s": 30, "to_s": 250}),
        (1, "fault", {"kind": "leu_failure", "signal": "main-3", "to_s": 250}),
        (1, "fault", {"kind": "detection_failure", "section": "main/4", "to_s": 200}),
        (2, "action", {"kind": "stop_train", "train": "T", "at_s": 70}),
        (1, "action", {"kind": "cancel_route", "signal": "main-3", "at_s": 1, "hold_s": 200}),
        (3, "action", {"kind": "impose_tsr", **RESTRICTION}),
        (0, "action", {"kind": "impose_tsr", **RESTRICTION}),
    ],
)
def test_time_lost_to_a_fault_or_an_action_is_charged_to_it(tmp_path, level, kind, entry):
    charged, lost_s = charged_and_lost(tmp_path, short_line(level, **{f"{kind}s": [entry]}))
    assert charged == {(kind, f"{entry['kind']} ({kind}s[0])"): lost_s}


@slow
def test_disturbances_are_charged_less_the_slack_in_a_booked_dwell(tmp_path):
    kinds = [{"kind": "entry_delay", "mean_s": 50}, {"kind": "dwell_extension", "mean_s": 800}]
    stops = ["A", {"stop": "B", "depart_s": 260}, "C"]
    charged, _ = charged_and_lost(tmp_path, short_line(stops=stops, disturbances=kinds))
    query = "select disturbance_s, departure_s from calls"
    (entry_s, _), (drawn_s, left_s), _ = rows(tmp_path / "with", query)
    assert charged["disturbance", "entry_delay"] == entry_s
    assert charged["disturbance", "dwell_extension"] == pytest.approx(left_s - 260, abs=3)
    assert left_s - 260 < drawn_s - 20


@slow
def test_each_train_of_a_queue_is_charged_to_the_one_before_it(tmp_path):
    line = behind(DWELLING, {"depart_s": 60, "repeat": {"count": 2, "every_s": 110}}, level=3)
    summary = simulate(line, tmp_path)
    assert [[it.cause for it in train.losses] for train in summary.trains] == [[], ["S"], ["T-1"]]


def test_a_train_that_never_gets_in_loses_all_the_time_that_it_waited(tmp_path):
    stall = {"kind": "train_stall", "train": "S"}
    line = behind(DWELLING, {"depart_s": 20}, faults=[stall], max_duration_s=120)
    assert simulate(line, tmp_path).train("T").knock_on_s == pytest.approx(100, abs=3)


@slow
def test_the_report_the_export_and_a_run_without_samples_have_the_same_losses(tmp_path):
    line = behind(SLOW_TRAIN, {"depart_s": 120})
    train = simulate(line, tmp_path).train("T")
    roster = Roster(engineer(Scenario.model_validate(line)))
    InlineRun(roster, tmp_path / "brief", report=False, brief=True).run()
    assert read_summary(tmp_path / "brief").train("T").losses == train.losses

    [section] = re.findall('id="losses".*?</section>', (tmp_path / "report.html").read_text(), re.S)
    assert f"T train S {train.knock_on_s}" in " ".join(re.sub("<.*?>", " ", section).split())

    with Recording(tmp_path) as recording:
        list(export(recording, tmp_path / "export"))
    table = list(csv.DictReader((tmp_path / "export/losses.csv").read_text().splitlines()))
    assert sum(float(row["lost_s"]) for row in table) == pytest.approx(train.knock_on_s)
