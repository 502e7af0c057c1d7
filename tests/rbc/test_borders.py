"""Leaving an RBC's area and coming into it, with real on-board units."""

from itertools import pairwise

import pytest
import yaml

from etcsim.language import messages as m
from etcsim.language.codec import decode_telegram, decode_track_message
from etcsim.language.packets import (
    GradientProfile,
    LevelTransition,
    PositionReportParameters,
    TemporarySpeedRestriction,
)
from tests.integration.trackside.runs import Run
from tests.railway.layouts import scenario, track

pytestmark = pytest.mark.slow


@pytest.fixture
def run(tmp_path_factory):
    def run(document):
        tmp_path = tmp_path_factory.mktemp("run")
        (tmp_path / "line.yaml").write_text(yaml.safe_dump({"format": 1, **document}))
        return Run(tmp_path / "line.yaml", tmp_path / "out")

    return run


def line(areas, length_m, *journeys, stops=(), **keys):
    """`areas` are (from_m, level) or (from_m, level, RBC)."""
    stops = {"A": 400, "B": length_m - 200, **dict(stops)}
    levels = [dict(zip(("from_m", "level", "rbc"), each, strict=False)) for each in areas]
    main = track("main", length_m, stops=stops, levels=levels, signals={"every_m": 700})
    return scenario([main], *(journeys or [["A", "B"]]), **keys)


def heard(result, train="T1"):
    sql = "SELECT t_s, data FROM messages WHERE channel = 'radio' AND receiver = ? ORDER BY id"
    return [(t_s, decode_track_message(data)) for t_s, data in result.query(sql, train)]


def carries(message, kind):
    return [packet for packet in message.packets if isinstance(packet, kind)]


def sessions(result):
    return [event.detail["state"] for event in result.events("session")]


@pytest.mark.parametrize(
    ("level", "gap_m"), [(0, 300), (0, 1000), (0, 2200), (1, 600), ("ntc", 2200)]
)
def test_a_session_is_kept_through_a_short_stretch_without_radio(run, level, gap_m):
    result = run(line([(0, 2), (1500, level), (1500 + gap_m, 2)], 2500 + gap_m))
    result.assert_undisturbed()
    assert result.summary.train("T1").levels == ["2", str(level).upper(), "2"]
    assert sessions(result) == ["established", "ending", "terminated"]


def test_it_is_kept_for_a_train_that_stands_there_with_no_route_back_in(run):
    journey = ["A", {"stop": "M", "dwell_s": 120}, "B"]
    result = run(line([(0, 2), (1200, 0), (3700, 2)], 4500, journey, stops={"M": 2000}))
    result.assert_undisturbed()
    assert sessions(result) == ["established", "ending", "terminated"]


@pytest.mark.parametrize("level", [0, 1])
def test_a_train_that_has_left_gets_nothing_but_the_order_to_end_its_session(run, level):
    """SUBSET-026 4.8.3, 5.10.3.6.3"""
    result = run(line([(0, 2), (1500, level)], 3000))
    left_s = result.events("level")[-1].t_s
    later = [type(message) for t_s, message in heard(result) if t_s > left_s + 1.3]
    assert later == [m.GeneralMessage, m.TerminationAcknowledgement]
    assert result.events("rejected") == []


def test_each_authority_for_the_transition_buffer_is_whole(run):
    """SUBSET-026 4.8.5.3: the buffer keeps only the last three."""
    works = {"kind": "impose_tsr", "at_s": 0, "id": "w", "track": "main", "kmh": 60}
    actions = [works | {"from_m": 3300, "to_m": 3400}]
    result = run(line([(0, 1), (2500, 3)], 7000, actions=actions))
    result.assert_undisturbed()
    entered_s = result.events("level")[-1].t_s
    buffered = [
        each for t_s, each in heard(result) if t_s < entered_s and type(each) is m.MovementAuthority
    ]
    assert len(buffered) > 1
    for kind in (GradientProfile, TemporarySpeedRestriction, LevelTransition):
        assert all(carries(each, kind) for each in buffered)


def test_radio_and_balise_give_one_acknowledgement_distance(run):
    result = run(line([(0, 0), (2500, 2)], 3300))
    sql = "SELECT data FROM messages WHERE channel = 'balise'"
    sources = (
        [decode_telegram(data) for (data,) in result.query(sql)],
        result.received("T1", object),
    )
    by_balise, by_radio = (
        {
            order.levels[0].acknowledgement_m
            for each in source
            for order in carries(each, LevelTransition)
            if order.at_m is not None
        }
        for source in sources
    )
    assert len(by_radio) == 1
    assert by_balise == by_radio != {0}


def test_a_border_of_both_rbc_and_level_brings_parameters_and_an_authority_once(run):
    result = run(line([(0, 2, "west"), (2000, 3, "east")], 3200))
    result.assert_undisturbed()
    messages = heard(result)
    assert len([each for _, each in messages if carries(each, PositionReportParameters)]) == 2
    authorities = [(t_s, each) for t_s, each in messages if type(each) is m.MovementAuthority]
    taken_over_s = result.events("handover")[-1].t_s
    after_s = [t_s for t_s, _ in authorities if t_s > taken_over_s - 1]
    assert after_s
    assert all(later - earlier > 2 for earlier, later in pairwise(after_s))


def test_sub_sections_do_not_slow_a_train_that_sets_off(run):
    """Its driver would creep towards the first signal, if that cleared only at the first report."""
    plain, hybrid = (
        run(line([(0, 3)], 2000, engineering={"hybrid_level_3": is_hybrid})).between("T1", 800, 900)
        for is_hybrid in (False, True)
    )
    assert hybrid[0].t_s == pytest.approx(plain[0].t_s, abs=1)
