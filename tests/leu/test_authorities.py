from itertools import pairwise

import pytest

from etcsim.language.packets import (
    DefaultInformation,
    GradientProfile,
    InfillReference,
    LevelOneAuthority,
    Linking,
    NationalValuesOrder,
    ReleaseSpeed,
    RestrictionRevocation,
    SpeedProfile,
    StopIfInStaffResponsible,
    TemporarySpeedRestriction,
)
from etcsim.units import KMH
from tests.leu.bench import Bench
from tests.railway.layouts import odd_network, passing_loop, plain_line, scenario, track


def end_m(bench, group):
    return bench.at_m(group) + bench.packet(group, LevelOneAuthority).end_m


def test_a_signal_at_stop_orders_a_trip():
    """SUBSET-026 3.11.6.4"""
    bench = Bench(plain_line())
    assert bench.packet("S2", LevelOneAuthority).signal_speed_ms == 0
    assert bench.packet("S2", StopIfInStaffResponsible).stop


def test_an_authority_reaches_over_all_the_clear_blocks():
    bench = Bench(plain_line())
    assert bench.show("S2", "S3", "S4") == {"S2"}
    authority = bench.packet("S2", LevelOneAuthority)
    assert end_m(bench, "S2") == pytest.approx(4600)
    assert authority.danger_point.at_m - authority.end_m == pytest.approx(100)
    assert authority.danger_point.release_speed is ReleaseSpeed.ON_BOARD
    assert not bench.packets("S2", StopIfInStaffResponsible)
    assert bench.show("S2", "S3", "S4") == set()


def test_the_authority_follows_the_route():
    bench = Bench(passing_loop())
    for signal, lowest_kmh in (("N1", 120), ("N2", 40)):
        bench.show("A", signal)
        steps = bench.packet("A", SpeedProfile).steps
        assert min(step.speed_ms for step in steps) == pytest.approx(lowest_kmh * KMH)
        last = bench.packet("A", Linking).links[-1]
        assert last.group.number == bench.plan.groups[signal].nid_bg


def test_a_start_group_gives_the_way_to_the_signal_and_the_national_values():
    bench = Bench(plain_line(national_values={"V_NVREL": 25}))
    assert end_m(bench, "A:start") == pytest.approx(1000)
    values = bench.packet("A:start", NationalValuesOrder).values
    assert values.release_speed_ms == pytest.approx(25 * KMH)
    bench.show("S1", "S2")
    assert end_m(bench, "A:start") == pytest.approx(2200)


def test_the_falling_gradient_in_a_long_overlap_is_sent():
    """SUBSET-026 3.7.2.3"""
    gradients = [{"from_m": 0, "permille": 0}, {"from_m": 2250, "permille": -20}]
    bench = Bench(plain_line(track_keys={"gradients": gradients}, engineering={"overlap_m": 200}))
    bench.show("S1", "S2")
    profile = bench.packet("S1", GradientProfile)
    last = profile.steps[-1]
    assert (bench.at_m("S1") + last.start_m, last.permille) == (pytest.approx(2250), -20)
    assert bench.at_m("S1") + profile.end_m >= 2400


def test_a_release_speed_is_that_of_the_signal_where_the_authority_ends():
    document = plain_line()
    document["tracks"][0]["signals"][1]["release_kmh"] = 15
    bench = Bench(document)
    bench.show("S1", "S2")
    release_ms = bench.packet("S1", LevelOneAuthority).danger_point.release_speed
    assert release_ms == pytest.approx(15 * KMH)


def test_infill_repeats_the_signal_group_once_the_signal_clears():
    """SUBSET-026 3.6.2.3.1, 8.4.1.4.4"""
    bench = Bench(plain_line(engineering={"infill_m": [400]}))
    assert (bench.at_m("S2:infill"), bench.packets("S2:infill")) == (1800, [])
    bench.show("S2", "S3")
    for infill, main in zip(bench.telegrams("S2:infill"), bench.telegrams("S2"), strict=True):
        assert infill.packets == (InfillReference(main.group), *main.packets)


def test_a_failed_leu_sends_the_default_telegram_whatever_the_aspect():
    fault = {"kind": "leu_failure", "signal": "S2", "from_s": 10, "to_s": 20}
    bench = Bench(plain_line(faults=[fault]))
    bench.show("S2", "S3")
    bench.wait(10)
    bench.show("S2", "S3", "S4")
    assert all(DefaultInformation() in telegram.packets for telegram in bench.telegrams("S2"))
    assert bench.packet("S2", LevelOneAuthority).signal_speed_ms == 0
    bench.wait(10)
    assert not bench.packets("S2", DefaultInformation)
    assert end_m(bench, "S2") == pytest.approx(4600)


def test_a_train_that_reads_an_authority_as_it_grows_misses_no_feature():
    crossings = [{"id": f"X{at_m}", "at_m": at_m, "kmh": 20} for at_m in range(1300, 4500, 400)]
    platform = {"kind": "platform", "from_m": 1500, "to_m": 1700, "side": "left"}
    horns = [{"kind": "sound_horn", "from_m": m, "to_m": m + 50} for m in range(1200, 4500, 400)]
    keys = {"level_crossings": crossings, "conditions": [platform, *horns]}
    bench, read = Bench(plain_line(track_keys=keys)), []
    for signals in (["S1", "S2"], ["S1", "S2", "S3"], ["S1", "S2", "S3", "S4"]):
        bench.show(*signals)
        read.append(bench.telegrams("S1"))

    def told(telegrams):
        return {(type(it), getattr(it, "identity", 0)) for t in telegrams for it in t.packets}

    assert len({telegram.counter for telegrams in read for telegram in telegrams}) == 1
    for old, new in pairwise(read):
        assert all(told(old[:n] + new[n:]) >= told(old) for n in range(len(old)))


def test_the_message_counter_changes_unless_the_authority_only_grows():
    """SUBSET-026 3.16.2.4.7"""
    bench = Bench(plain_line())
    counters = []
    for signals in (["S1", "S2"], ["S1", "S2", "S3"], ["S1", "S2"], ["S1"]):
        bench.show(*signals)
        (counter,) = {telegram.counter for telegram in bench.telegrams("S1")}
        counters.append(counter)
    assert [a == b for a, b in pairwise(counters)] == [True, False, False]


def test_a_restriction_is_sent_while_it_lasts_and_then_revoked():
    bench = Bench(plain_line())
    bench.show("S1", "S2")
    place = {"id": 7, "track": "main", "from_m": 1500, "to_m": 1700, "speed_ms": 60 * KMH}
    bench.restrict(**place)
    sent = bench.packet("S1", TemporarySpeedRestriction)
    assert (sent.identity, sent.speed_ms) == (7, pytest.approx(60 * KMH))
    assert [bench.at_m("S1") + m for m in (sent.start_m, sent.end_m)] == pytest.approx([1500, 1700])
    bench.restrict(**place, revoked=True)
    assert not bench.packets("S1", TemporarySpeedRestriction)
    assert bench.packet("S1", RestrictionRevocation).identity == 7


def test_restrictions_that_do_not_fit_go_into_the_speed_profile():
    bench = Bench(plain_line())
    bench.show("S1", "S2")
    starts_m = range(1100, 2100, 100)
    for n, from_m in enumerate(starts_m):
        bench.restrict(id=n, track="main", from_m=from_m, to_m=from_m + 50, speed_ms=50 * KMH)
    own = [each.start_m for each in bench.packets("S1", TemporarySpeedRestriction)]
    folded = [s.start_m for s in bench.packet("S1", SpeedProfile).steps if s.speed_ms < 60 * KMH]
    assert own and folded
    assert [bench.at_m("S1") + m for m in own + folded] == pytest.approx(list(starts_m))


def test_a_block_too_long_for_one_telegram_is_described_again_along_the_way():
    speeds = [{"from_m": m, "kmh": 80 + 40 * (m // 500 % 2)} for m in range(0, 40_000, 500)]
    main = track("main", 40_000, stops={"A": 200, "B": 39_900}, speeds=speeds)
    bench = Bench(scenario([main], ["A", "B"]))
    giving = [name for name in bench.plan.groups if bench.packets(name, LevelOneAuthority)]
    assert all(bench.at_m(b) - bench.at_m(a) <= 1600 for a, b in pairwise(giving))
    for name in giving[:-3]:
        assert end_m(bench, name) == pytest.approx(40_000, abs=10)
        assert sum(step.start_m < 3000 for step in bench.packet(name, SpeedProfile).steps) >= 6


@pytest.mark.parametrize("seed", range(8))
def test_every_authority_is_covered_by_its_track_description(seed):
    """SUBSET-026 3.7.2.3"""
    bench = Bench(odd_network(seed, levels=["1"]))
    for route in bench.plan.routes.values():
        if route.entry:
            group = bench.plan.signals[route.entry].group
            bench.clear(route.entry, [route.id])
            authority = bench.packet(group, LevelOneAuthority)
            supervised_m = authority.danger_point.at_m if route.exit else authority.end_m
            assert authority.signal_speed_ms > 0
            assert bench.packet(group, GradientProfile).end_m >= supervised_m
            assert bench.packet(group, SpeedProfile).end_m >= supervised_m
