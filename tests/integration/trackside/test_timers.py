"""Timed releases in whole runs. S1 stands at 1,000 m, and S2 at 2,200 m."""

import pytest

from etcsim.language import messages as m
from etcsim.language.packets import StaffResponsibleGroups
from etcsim.railway.loading import load_plan
from etcsim.railway.signalling import reach
from etcsim_interlocking.vital import approach, interlocking
from etcsim_onboard.kernel.procedures.authorisation import Authorisation
from etcsim_rbc import shortening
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


def test_a_driver_slows_for_an_overlap_that_times_out_near_its_signal(tmp_path):
    document = held_at_s2(1, 45)
    document["engineering"] |= {"overlap_m": 200, "danger_point_m": 20}
    Run(document, tmp_path).assert_undisturbed()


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


def authorities(run):
    return [message.authority for message in run.received("T1", m.MovementAuthority)]


def test_an_rbc_renews_its_section_timers_before_they_run_out(tmp_path):
    """SUBSET-026 3.8.2.3 b"""
    stall = {"kind": "train_stall", "train": "T1", "from_s": 55, "to_s": 300}
    run = Run(line(2, engineering={"section_timer_s": 60}, faults=[stall]), tmp_path)
    run.assert_undisturbed()
    timers = [section.timer for it in authorities(run) for section in it.sections[1:]]
    assert {timer.timeout_ms for timer in timers} == {60_000}
    assert len(timers) > (300 - 55) / 60
    assert not [e for e in run.events("authority") if e.detail["clause"].endswith("3.8.4.2.2")]


@pytest.mark.parametrize(("level", "most"), [(2, 6), (3, 1)])
def test_an_rbc_times_five_routes_at_most_and_none_in_level_3(tmp_path, level, most):
    """SUBSET-040 4.3.2.1.1 a, SUBSET-026 3.8.3.5"""
    signals = {f"S{n}": 800 + 200 * n for n in range(9)}
    main = track("main", 3000, level=level, up=signals, stops={"A": 500, "B": 2700})
    run = Run(scenario([main], ["A", "B"], engineering={"section_timer_s": 100}), tmp_path)
    run.assert_undisturbed()
    assert max(len(it.sections) for it in authorities(run)) == most


def cancelled_in_a_radio_outage(back_s, **engineering):
    document = cancelled_before_a_standing_train(**engineering)
    document["tracks"][0]["levels"][0]["level"] = 2
    document["faults"].append({"kind": "radio_outage", "from_s": 60, "to_s": back_s})
    return document


@pytest.mark.parametrize(
    ("timer_s", "back_s", "released_s"),
    [(100, 320, [70 + 100 + 120]), (100, 90, [100]), (None, 320, [])],
)
def test_an_rbc_frees_the_route_of_a_silent_train_by_time(tmp_path, timer_s, back_s, released_s):
    """Or as soon as the train answers. The RBC asks every 15 s."""
    run = Run(cancelled_in_a_radio_outage(back_s, section_timer_s=timer_s), tmp_path)
    run.assert_safe_arrivals()
    assert [t_s for _, t_s in routes(run, "cancelled")] == pytest.approx(released_s, abs=20)


def test_the_monitor_finds_an_rbc_that_does_not_wait_for_the_timer(tmp_path, monkeypatch):
    monkeypatch.setattr(shortening, "STOPPING_MS", -80_000)
    (found,) = Run(
        cancelled_in_a_radio_outage(320, section_timer_s=100), tmp_path
    ).summary.violations
    assert (found.kind, found.at_fault) == ("authority_beyond_route", "rbc")


def leaving_level_2(level, **at_s2):
    document = line(2)
    document["tracks"][0]["levels"].append({"from_m": 2100, "level": level})
    document["tracks"][0]["signals"][1] |= at_s2
    document["tracks"][0] |= {"length_m": 4000}
    document["tracks"][0]["stops"][1]["at_m"] = 3700
    return document


@pytest.mark.parametrize("level", [0, 1])
def test_an_rbc_ends_with_a_limit_of_authority_beyond_its_area(tmp_path, level):
    run = Run(leaving_level_2(level, limit_of_authority_kmh=40), tmp_path)
    run.assert_undisturbed()
    assert authorities(run)[-1].target_speed_ms == pytest.approx(40 / 3.6)
    assert 35 < run.between("T1", 2050, 2100)[-1].speed_kmh < 55


def test_an_rbc_slows_a_train_for_a_signalled_speed_beyond_its_area(tmp_path):
    Run(leaving_level_2(1, signalled_kmh=40), tmp_path).assert_undisturbed()


def test_a_train_keeps_to_a_signalled_speed_and_to_a_limit_of_authority(example):
    run = example("authorities")
    assert 55 < max(each.speed_kmh for each in run.samples("S1") if each.track == "loop") <= 60
    at_b = [s for s in run.between("S1", 940, 980) if s.track == "east"]
    assert {each.permitted_kmh for each in at_b} == {40}


@pytest.mark.parametrize(
    ("part", "name", "defect", "verdict"),
    [
        (reach, "_signalled_ms", lambda *_: 40.0, ("track_misdescribed", "leu")),
        (Authorisation, "restrictions", [], ("overspeed", "train")),
    ],
)
def test_the_monitor_finds_a_signalled_speed_that_is_not_given_or_not_kept(
    tmp_path, monkeypatch, part, name, defect, verdict
):
    document = line(1)
    document["tracks"][0]["signals"][0]["signalled_kmh"] = 40
    monkeypatch.setattr(part, name, defect)
    (found,) = Run(document, tmp_path).summary.violations
    assert (found.kind, found.at_fault) == verdict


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
