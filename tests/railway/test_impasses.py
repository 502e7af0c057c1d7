"""Loading warns of a join or split that no order of moves can make."""

from random import Random

import pytest
import yaml

from etcsim.railway.loading import load_plan
from etcsim.studies.fuzzing import couplings
from etcsim.studies.fuzzing.trial import judge
from tests.railway.layouts import scenario, track
from tests.simulation import CONFIG


def turning_loop(host_at_m):
    """T2 must go round the loop in which T1 starts. Each is 400 m long."""
    line = track("line", 3000, level=1, stops={"End": 500, "Join": 1500})
    line["signals"] = {"every_m": 1200, "direction": "both"}
    loop = track("loop", 1500, level=1, stops={"Loop": host_at_m})
    points = [{"id": "P", "toe": "line.end", "normal": "loop.start", "reverse": "loop.end"}]
    host = ["Loop", {"stop": "Join", "joined_by": "T2"}, "End"]
    return scenario([line, loop], host, ["End", "Join"], points=points, train_m=400)


def split_on_a_ring(*signals_m):
    """T1 leaves T2 at B. Both must then go on round, past the signals at 1,500 and 2,500 m."""
    ring = track("ring", 3000, level=1, stops={"C": 200, "A": 600, "B": 1200})
    ring["signals"] = [{"id": f"S{at}", "at_m": at, "direction": "up"} for at in signals_m]
    host = ["A", {"stop": "B", "splits_off": "T2"}, "C"]
    return scenario([ring], host, ["B", "C"], joins=[["ring.end", "ring.start"]])


def warnings_of(document, folder):
    (folder / "line.yaml").write_text(yaml.safe_dump(document))
    warnings = []
    load_plan(folder / "line.yaml", warn=warnings.append)
    return [each for each in warnings if "deadlock" in each]


def test_a_portion_that_has_no_room_to_get_behind_its_host_is_named(tmp_path):
    document = turning_loop(740)
    (warning,) = warnings_of(document, tmp_path)
    assert '"T1" and "T2" may deadlock' in warning
    assert 'behind "T1" at "Join", "T2" must first pass it head on' in warning
    assert judge(document).kind == "deadlock"


def test_with_room_for_both_in_the_loop_there_is_no_warning_and_they_join(tmp_path):
    document = turning_loop(200)
    document["tracks"][1]["signals"] = [{"id": "L", "at_m": 850, "direction": "down"}]
    assert warnings_of(document, tmp_path) == []
    assert judge(document) is None


def test_a_split_that_fills_both_blocks_of_a_ring_is_warned_of(tmp_path):
    document = split_on_a_ring(1500, 2500)
    (warning,) = warnings_of(document, tmp_path)
    assert '"T1" and "T2" may deadlock' in warning
    assert "head on" not in warning
    assert judge(document).kind == "deadlock"


def test_with_a_third_block_in_the_ring_there_is_no_warning_and_both_arrive(tmp_path):
    document = split_on_a_ring(1500, 2000, 2500)
    assert warnings_of(document, tmp_path) == []
    assert judge(document) is None


def test_repeats_are_warned_of_once(tmp_path):
    document = turning_loop(740)
    for train in document["trains"]:
        train["repeat"] = {"count": 3, "every_s": 600}
    assert len(warnings_of(document, tmp_path)) == 1


@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_example_gets_no_such_warning(level):
    warnings = []
    load_plan(CONFIG / "joining.yaml", level=level, warn=warnings.append)
    assert not any("deadlock" in each for each in warnings)


@pytest.mark.parametrize("document", [turning_loop(740), split_on_a_ring(1500, 2500)])
def test_the_search_does_not_draw_such_a_join_or_split(monkeypatch, document):
    monkeypatch.setattr(couplings, "_pair", lambda *_: document["trains"])
    plain = document | {"trains": []}
    assert couplings.with_couplings(Random(0), plain, share=1) is plain
