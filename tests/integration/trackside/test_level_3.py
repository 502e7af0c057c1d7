"""Hybrid Level 3 in whole runs (16E042), and trains that come apart at every level."""

import pytest
import yaml

from etcsim.errors import InputError
from etcsim.railway.loading import load_plan
from tests.integration.trackside.runs import Run
from tests.simulation import CONFIG

slow = pytest.mark.slow


def write(folder, *, level=3, hybrid=True, border_m=None, trains=2, faults=None, **keys):
    """The example, in which RE1 leaves its rear at about 2,730 m until 400 s."""
    document = yaml.safe_load((CONFIG / "faults/train-parts.yaml").read_text())
    main = document["tracks"][0]
    main["levels"] = [{"from_m": 0, "level": level} | ({"rbc": "west"} if level > 1 else {})]
    if border_m:
        main["levels"].append({"from_m": border_m, "level": 3, "rbc": "east"})
    document |= {"engineering": {"hybrid_level_3": hybrid}, "expect": [], "strict": False}
    document["trains"] = document["trains"][:trains]
    document["faults"] = document["faults"] if faults is None else faults
    (folder / "line.yaml").write_text(yaml.safe_dump(document | keys))
    return folder / "line.yaml"


def run(folder, **keys):
    return Run(write(folder, **keys), folder / "out")


def transitions(result):
    return {number for (number,) in result.query("SELECT transition FROM sub_sections")}


def state_at(result, t_s, at_m):
    sql = "SELECT state FROM sub_sections WHERE t_s <= ? AND ? BETWEEN from_m AND to_m ORDER BY id"
    return ["free", *(state for (state,) in result.query(sql, t_s, at_m))][-1]


def parted_end_m(result):
    (standing,) = (it for it in result.events("parted_rear") if it.detail["state"] == "standing")
    return standing.detail["stretches"][0][1]


@slow
def test_a_follower_stops_on_sight_short_of_a_parted_rear_and_then_sweeps_the_line(example):
    result = example("faults/train-parts")
    end_m = parted_end_m(result)
    waiting = next(it for it in result.samples("RE2") if it.t_s == 390)
    assert (waiting.mode, waiting.speed_kmh) == ("OS", 0)
    assert waiting.position_m == pytest.approx(end_m - 30, abs=5)
    assert state_at(result, 390, end_m + 300) == "unknown"
    assert "12B" in transitions(result)
    assert "OS" not in result.summary.train("RE3").modes
    result.assert_undisturbed()


@slow
@pytest.mark.parametrize(
    "keys",
    [{"level": 1}, {"level": 2}, {"hybrid": False}, {"border_m": 2200}],
    ids=["Level 1", "Level 2", "moving block", "hybrid, beyond a border"],
)
def test_no_follower_reaches_a_parted_rear(tmp_path, keys):
    result = run(tmp_path, **keys)
    assert result.arrived_s("RE1") < 400
    reached_m = max(it.position_m for it in result.samples("RE2") if it.t_s <= 400)
    assert 1500 < reached_m < parted_end_m(result) - 20
    result.assert_safe_arrivals()


@slow
def test_a_driver_who_does_not_stop_on_sight_collides_with_the_rear(tmp_path):
    parts = {"kind": "train_parts", "train": "RE1", "from_s": 100, "rear_m": 80}
    reckless = {"kind": "reckless_driver", "train": "RE2", "from_s": 200}
    result = run(tmp_path, faults=[parts, reckless], max_duration_s=320)
    (found,) = result.summary.violations
    assert (found.kind, list(found.trains)) == ("collision", ["RE2", "RE1 (parted)"])


@slow
@pytest.mark.parametrize(
    "fault", [{"kind": "radio_outage"}, {"kind": "rbc_restart", "rbc": "west"}], ids=str
)
def test_a_train_that_is_heard_again_has_its_sub_sections_back(tmp_path, fault):
    result = run(tmp_path, trains=1, faults=[fault | {"from_s": 110, "to_s": 140}])
    assert state_at(result, 140, 3000) == state_at(result, 140, 3900) == "unknown"
    assert {"7A", "1B", "12A"} <= transitions(result)
    assert "OS" not in result.summary.train("RE1").modes
    result.assert_safe_arrivals()


@slow
def test_a_failed_section_is_swept_once(tmp_path):
    result = run(tmp_path, faults=[{"kind": "detection_failure", "section": "main/4"}])
    assert {"1A", "12B"} <= transitions(result)
    assert ["OS" in train.modes for train in result.summary.trains] == [True, False]
    result.assert_undisturbed()


@slow
def test_a_train_that_changes_ends_is_ambiguous_until_it_leaves_its_section(tmp_path):
    path = write(tmp_path, trains=1, faults=[])
    document = yaml.safe_load(path.read_text())
    document["trains"][0]["stops"] = ["West", "East", "West"]
    path.write_text(yaml.safe_dump(document))
    result = Run(path, tmp_path / "out")
    (turned,) = result.events("changed_ends")
    assert state_at(result, turned.t_s + 1, 4650) == "ambiguous"
    assert transitions(result) & {"11A", "11B"}
    assert "OS" not in result.summary.train("RE1").modes
    result.assert_undisturbed()


@slow
def test_a_train_that_hangs_over_the_end_of_the_line_parts_once_it_is_on_it(tmp_path):
    faults = [{"kind": "train_parts", "train": "RE1", "rear_m": 80}]
    path = write(tmp_path, trains=1, faults=faults, max_duration_s=60)
    document = yaml.safe_load(path.read_text())
    document["tracks"][0]["stops"][0]["at_m"] = 60
    path.write_text(yaml.safe_dump(document))
    result = Run(path, tmp_path / "out")
    ((_, from_m, to_m, _),) = result.events("parted_rear")[0].detail["stretches"]
    assert to_m - from_m == pytest.approx(80, abs=1)
    assert result.summary.violations == []


@pytest.mark.parametrize(
    ("rears_m", "why"), [([150], "leave it a front of at least 5 m"), ([20, 30], "only once")]
)
def test_a_parting_that_cannot_happen_is_refused(tmp_path, rears_m, why):
    faults = [{"kind": "train_parts", "train": "RE1", "rear_m": rear_m} for rear_m in rears_m]
    with pytest.raises(InputError, match=why):
        load_plan(write(tmp_path, faults=faults))
