"""What balises say of a line's features."""

import pytest

from etcsim.language import packets as p
from etcsim.language.states import Validity
from etcsim.units import KMH
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import LevelCrossingState
from tests.leu.bench import Bench
from tests.railway.layouts import plain_line, scenario, track


def bench_with(engineering=(), **track_keys):
    return Bench(plain_line(track_keys=track_keys, engineering=dict(engineering)))


def area(kind, from_m, to_m, **keys):
    return {"kind": kind, "from_m": from_m, "to_m": to_m} | keys


def test_a_crossing_is_told_with_its_state():
    bench = bench_with(level_crossings=[{"id": "LX", "at_m": 1500}])
    bench.show("S1", "S2")
    start_m = 1495 - bench.at_m("S1")
    assert bench.packet("S1", p.LevelCrossing) == p.LevelCrossing(0, start_m, start_m + 10)
    bench.wait(1, Envelope(deliver_ms=2000, crossing=LevelCrossingState(crossing="LX")))
    assert bench.packet("S1", p.LevelCrossing).unprotected == p.UnprotectedCrossing(20 * KMH)


def test_a_train_going_down_is_told_what_it_will_meet():
    conditions = [
        area("change_of_traction", 1000, 1100, before="ac_15kv", after="dc_3kv"),
        area("platform", 600, 800, side="left"),
        area("sound_horn", 1200, 1300, direction="up"),
    ]
    main = track("main", 2000, stops={"A": 1700, "B": 300}, conditions=conditions)
    bench = Bench(scenario([main], ["A", "B"]))
    group, at_m = "A:start", bench.at_m("A:start")
    [condition] = bench.packet(group, p.TrackConditions).areas
    assert condition == p.Condition(at_m - 1100, at_m - 1000, p.ConditionKind.LOWER_PANTOGRAPH)
    assert bench.packet(group, p.TractionChange).system.voltage is p.Voltage.AC_15_KV
    assert bench.packet(group, p.StationPlatforms).areas[0].side is p.PlatformSide.RIGHT


def test_engineering_adds_balises_for_many_features():
    crossings = [{"id": f"LX{n}", "at_m": 1100 + 100 * n} for n in range(10)]
    bench = bench_with(level_crossings=crossings, conditions=[area("low_adhesion", 1200, 1400)])
    bench.show("S1", "S2")
    assert len(bench.plan.groups["S1"].balises_m) == 4
    assert len(bench.plan.groups["S4"].balises_m) == 3
    assert len(bench.packets("S1", p.LevelCrossing)) == 10


def test_an_authority_covers_only_the_routes_whose_features_fit():
    crossings = [{"id": f"LX{n}", "at_m": 4700 + 60 * n} for n in range(10)]
    horns = [area("sound_horn", 4700 + 50 * n, 4720 + 50 * n) for n in range(20)]
    document = plain_line(track_keys={"level_crossings": crossings, "conditions": horns})
    small = {"id": "S3", "at_m": 3380, "balises": 3, "duties": ["signal"]}
    document["tracks"][0]["balise_groups"] = [small]
    bench = Bench(document)
    bench.clear("S3", ["S3>S4", "S4>main.end"])
    assert bench.packet("S3", p.LevelOneAuthority).end_m == 4600 - 3380


def test_infill_does_not_replace_the_suitability_of_the_track_before_its_signal():
    """SUBSET-026 3.7.3.1 j)"""
    limits = [
        area("route_suitability", at_m, at_m + 50, max_axle_load="E5") for at_m in (2000, 2600)
    ]
    bench = bench_with({"infill_m": [400]}, conditions=limits)
    bench.show("S2", "S3")
    assert bench.packets("S2", p.RouteSuitability)
    assert bench.packets("S2:infill", p.LevelOneAuthority)
    assert not bench.packets("S2:infill", p.RouteSuitability)


def test_a_text_longer_than_a_telegram_is_broken_between_words():
    words = " ".join(["Engineering works"] * 7)
    bench = bench_with(texts=[{"from_m": 1500, "to_m": 1900, "text": words}])
    groups = ["main@1500:notice", "main@1500#2:notice"]
    parts = [bench.packet(group, p.PlainText) for group in groups]
    assert " ".join(part.text for part in parts) == words
    assert {bench.at_m(g) + part.start.at_m for g, part in zip(groups, parts, strict=True)} == {
        1500
    }


@pytest.mark.parametrize(("rising", "expected_m"), [("up", 10_510), ("down", 9490)])
def test_a_group_gives_the_kilometrage_and_its_next_jump(rising, expected_m):
    bench = bench_with(
        kilometre_posts=[{"at_m": 0, "km": 10, "rising": rising}, {"at_m": 800, "km": 50}]
    )
    ahead, behind = bench.packets("A:start", p.GeographicalPosition)
    assert (bench.at_m("A:start"), ahead.validity) == (510, Validity.NOMINAL)
    assert [(it.offset_m, it.kilometrage_m) for it in ahead.references] == [
        (0, expected_m),
        (290, 50_000),
    ]
    assert [it.rises_in_nominal_direction for it in behind.references] == [rising == "up"]
