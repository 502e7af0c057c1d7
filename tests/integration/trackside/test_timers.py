"""Timed releases in whole runs. S1 stands at 1,000 m, and S2 at 2,200 m."""

import pytest

from etcsim.language import messages as m
from etcsim.language.packets import StaffResponsibleGroups
from etcsim.railway.loading import load_plan
from etcsim_interlocking.vital import approach, interlocking
from tests.integration.trackside.runs import Run
from tests.railway.layouts import scenario, track
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow


def line(level, **keys):
    stops = {"A": 500, "B": 2700}
    main = track("main", 3000, level=level, up={"S1": 1000, "S2": 2200}, stops=stops)
    return scenario([main], ["A", "B"], **keys)


def held_at_s2(level, timer_s):
    """The train comes to S2 at stop, and waits there until 220 s."""
    actions = [{"kind": "cancel_route", "at_s": 0, "signal": "S2", "hold_s": 220}]
    return line(level, engineering={"overlap_timer_s": timer_s}, actions=actions)


def routes(run, state):
    return [(e.detail["route"], e.t_s) for e in run.events("route") if e.detail["state"] == state]


@pytest.mark.parametrize("level", [1, 2])
def test_the_interlocking_releases_an_overlap_after_the_train_has(tmp_path, level):
    """SUBSET-026 3.8.4.4. The timer is so short that it runs out before the train stands."""
    run = Run(held_at_s2(level, 20), tmp_path)
    run.assert_undisturbed()
    entered_s = run.between("T1", 1100, 2200)[0].t_s
    given_up = next(e for e in run.events("authority") if e.detail["clause"].endswith("3.8.4.4.2"))
    assert given_up.t_s == pytest.approx(entered_s + 20, abs=2.5)
    assert given_up.t_s < dict(routes(run, "overlap_released"))["S1>S2"] < entered_s + 30


def test_another_train_may_enter_in_an_overlap_only_once_it_is_released(tmp_path):
    document = held_at_s2(2, 60)
    document["engineering"]["overlap_m"] = 400
    document["tracks"][0]["stops"].append({"id": "Siding", "at_m": 2500})
    document["trains"].append(
        {"id": "T2", "stock": "emu", "depart_s": 60, "stops": ["Siding", "B"]}
    )
    run = Run(document, tmp_path)
    run.assert_undisturbed()
    (entered,) = run.events("entered", train="T2")
    assert 0 < entered.t_s - dict(routes(run, "overlap_released"))["S1>S2"] < 5


def test_the_monitor_finds_an_overlap_that_is_released_too_soon(tmp_path, monkeypatch):
    monkeypatch.setattr(interlocking, "_TIMER_MARGIN_MS", -10_000)
    (found,) = Run(held_at_s2(2, 20), tmp_path).summary.violations
    assert (found.kind, found.at_fault) == ("authority_beyond_route", "interlocking")


def cancelled_before_a_standing_train(**engineering):
    """The train has read at S1 that S2 is clear, and is stalled when S2 is put back."""
    return line(
        1,
        engineering=engineering,
        actions=[{"kind": "cancel_route", "at_s": 70, "signal": "S2", "hold_s": 260}],
        faults=[{"kind": "train_stall", "train": "T1", "from_s": 55, "to_s": 300}],
    )


def test_with_section_timers_a_cancelled_route_is_released_by_time(tmp_path):
    run = Run(cancelled_before_a_standing_train(section_timer_s=100), tmp_path)
    run.assert_safe_arrivals()
    (timed_out,) = [e for e in run.events("authority") if e.detail["clause"].endswith("3.8.4.2.2")]
    ((route, released_s),) = routes(run, "cancelled")
    assert route == "S2>main.end"
    assert timed_out.t_s < 70 + 100
    assert released_s == pytest.approx(70 + 100 + 120, abs=5)


def test_without_them_it_stays_locked(tmp_path):
    assert routes(Run(cancelled_before_a_standing_train(), tmp_path), "cancelled") == []


def test_the_monitor_finds_a_route_that_is_released_before_its_timer(tmp_path, monkeypatch):
    monkeypatch.setattr(approach, "STOPPING_MS", -60_000)
    (found,) = Run(
        cancelled_before_a_standing_train(section_timer_s=100), tmp_path
    ).summary.violations
    assert (found.kind, found.at_fault) == ("authority_beyond_route", "interlocking")


def test_a_train_keeps_to_a_signalled_speed_and_to_a_limit_of_authority(example):
    run = example("authorities")
    assert 55 < max(each.speed_kmh for each in run.samples("S1") if each.track == "loop") <= 60
    at_b = [s for s in run.between("S1", 940, 980) if s.track == "east"]
    assert {each.permitted_kmh for each in at_b} == {40}


def test_a_repositioned_train_gains_the_difference_between_the_routes(example):
    run = example("authorities")
    ends_m = [s.position_m + s.authority_m for s in run.samples("S1") if s.track == "loop"]
    assert ends_m[0] == pytest.approx(420, abs=15)
    assert ends_m[10] == pytest.approx(620, abs=15)


def test_a_duplicated_group_is_still_read_when_one_balise_is_missing(example):
    """SUBSET-026 3.16.2.4.1"""
    single = example("safeguards", settings=("engineering.duplicate_balises=false",))
    assert [e.detail["cause"] for e in single.events("rejected")] == ["balise 1 of 2 was not read"]
    assert example("safeguards").events("rejected") == []


def test_the_list_of_balises_leaves_out_those_that_order_a_stop(example):
    """SUBSET-026 4.4.11.1.3 d"""
    run = example("safeguards")
    (message,) = run.received("S2", m.StaffResponsibleAuthorisation)
    (listed,) = [it for it in message.packets if isinstance(it, StaffResponsibleGroups)]
    groups = load_plan(CONFIG / "safeguards.yaml").groups_by_identity
    names = [groups[identity].id for identity in listed.groups]
    assert {"Halt:start", "main-5:approach"} <= set(names)
    assert not any(name.endswith(":sr") for name in names)
