"""S1 to S4 stand at 1,000, 2,200, 3,400 and 4,600 m."""

import pytest

from etcsim.language import packets as p
from etcsim.language.states import UNKNOWN_GROUP, Level
from etcsim.language.telegram import Duplicate
from etcsim.scenario import ScenarioError
from etcsim.units import KMH
from tests.leu.bench import Bench
from tests.railway.layouts import passing_loop, plain_line, plan_of, scenario, track


def line(level=1, engineering=None, **signals):
    """The plain line, with further keys for some signals."""
    document = plain_line(level=level, engineering=engineering or {})
    for signal in document["tracks"][0]["signals"]:
        signal |= signals.get(signal["id"], {})
    return document


def authority(document, *signals):
    bench = Bench(document)
    bench.show(*signals)
    return bench.packet(signals[0], p.LevelOneAuthority), bench.at_m(signals[0])


def warnings(document):
    return " ".join(each.message for each in plan_of(document).warnings)


@pytest.mark.parametrize(("timer_s", "timeout_s"), [(90, 90), ("auto", 110 + 60)])
def test_an_overlap_is_timed_from_the_last_detection_section(timer_s, timeout_s):
    """SUBSET-026 3.8.3.3 c. That section begins where the overlap of S1 ends."""
    keys = {"overlap_timer_s": timer_s, "release_kmh": 15}
    packet, at_m = authority(line(engineering=keys), "S1", "S2")
    assert packet.danger_point == p.DangerPoint(2250 - at_m, p.ReleaseSpeed.ON_BOARD)
    assert packet.overlap == p.Overlap(2300 - at_m, 1100 - at_m, 1000 * timeout_s, 15 * KMH)


def test_a_signal_can_do_without_the_timer_of_the_line():
    document = line(engineering={"overlap_timer_s": 90}, S2={"overlap_timer_s": "none"})
    packet, at_m = authority(document, "S1", "S2")
    assert (packet.overlap, packet.danger_point.at_m) == (None, 2300 - at_m)


def test_a_timer_that_could_release_nothing_is_warned_of():
    assert "gets no overlap timer" in warnings(line(S2={"overlap_timer_s": 90, "overlap_m": 50}))


def test_each_route_is_a_section_whose_timer_stops_at_its_signal():
    """SUBSET-026 3.8.3.2"""
    packet, at_m = authority(line(engineering={"section_timer_s": 150}), "S1", "S2", "S3")
    assert packet.sections == (
        p.Section(1000 - at_m),
        p.Section(2200 - at_m, p.SectionTimer(150_000, 1000 - at_m)),
        p.Section(3400 - at_m, p.SectionTimer(150_000, 2200 - at_m)),
    )


def test_an_authority_has_at_most_five_timed_sections():
    """SUBSET-040 4.3.2.1.1 a"""
    signals = {f"S{n}": 500 * n for n in range(2, 10)}
    main = track("main", 6000, up=signals, stops={"A": 500, "B": 5800})
    keys = {"section_timer_s": 150, "overlap_timer_s": 90}
    packet, at_m = authority(scenario([main], ["A", "B"], engineering=keys), *signals)
    assert (len(packet.sections), packet.end_m) == (6, 3500 - at_m)


@pytest.mark.parametrize(
    ("own", "towards", "kmh"),
    [({}, "N2", 40), ({}, "N1", 600), ({"N1": 100}, "N1", 100), ({"N1": 100}, "N2", 40)],
)
def test_a_signal_shows_the_speed_of_its_route(own, towards, kmh):
    """SUBSET-026 3.11.6"""
    document = passing_loop(engineering={"signalled_speeds": True})
    document["tracks"][0]["signals"][0]["signalled_kmh"] = own
    assert authority(document, "A", towards)[0].signal_speed_ms == pytest.approx(kmh * KMH)


def test_the_signal_before_slows_a_train_for_a_signalled_speed():
    bench = Bench(line(S2={"signalled_kmh": 60}))
    bench.show("S1", "S2", "S3")
    assert bench.packet("S1", p.LevelOneAuthority).signal_speed_ms == pytest.approx(600 * KMH)
    _, slow, _ = bench.packet("S1", p.SpeedProfile).steps
    assert slow.speed_ms == pytest.approx(60 * KMH)
    assert bench.at_m("S1") + slow.start_m == pytest.approx(bench.at_m("S2"), abs=3)


def test_a_speed_towards_an_unknown_signal_is_refused():
    with pytest.raises(ScenarioError, match='towards the unknown signal "S33"'):
        plan_of(line(S2={"signalled_kmh": {"S33": 60}}))


@pytest.mark.parametrize(
    ("signals", "end_m", "kmh"),
    [("S1 S2 S3 S4", 2200, 80), ("S1 S2", 2200, 0), ("S2 S3 S4", 4600, 0)],
)
def test_a_signal_is_a_limit_of_authority_only_while_it_shows_proceed(signals, end_m, kmh):
    packet, at_m = authority(line(S2={"limit_of_authority_kmh": 80}), *signals.split())
    assert (at_m + packet.end_m, packet.target_speed_ms) == pytest.approx((end_m, kmh * KMH))


def test_a_limit_of_authority_times_out_like_the_route_beyond_it():
    document = line(engineering={"section_timer_s": 150}, S2={"limit_of_authority_kmh": 80})
    assert authority(document, "S1", "S2", "S3")[0].target_timeout_ms == 150_000


def test_a_limit_of_authority_must_leave_room_to_stop():
    assert warnings(line(S2={"limit_of_authority_kmh": 80})) == ""
    assert "is unsafe" in warnings(line(S2={"limit_of_authority_kmh": 200}))
    assert "has no effect" in warnings(line(2, S2={"limit_of_authority_kmh": 80}))


def with_repositioning(n1_m):
    """A stands 300 m before the points, and N2 550 m beyond them."""
    document = passing_loop()
    document["tracks"][0]["signals"][0]["repositioning"] = True
    document["tracks"][1]["signals"][0] |= {"at_m": n1_m, "overlap_m": 60}
    return document


def test_an_authority_is_that_of_the_shortest_route_until_the_train_is_repositioned():
    """SUBSET-026 3.8.5.3.5.3, 3.8.5.3.5.4"""
    bench = Bench(with_repositioning(400))
    bench.clear("A", ["A>N2", "N2>east.end"])
    packet, points_m = bench.packet("A", p.LevelOneAuthority), 3000 - bench.at_m("A")
    assert (packet.end_m, packet.danger_point.at_m) == (points_m + 400, points_m + 460)
    link = bench.packet("A", p.Linking).links[-1]
    furthest_m = max(bench.at_m(f"{name}:repositioning") for name in ("N1", "N2"))
    assert (link.group.number, link.at_m) == (UNKNOWN_GROUP, points_m + furthest_m)
    group = "N2:repositioning"
    assert bench.packet(group, p.Repositioning).section_end_m == 550 - bench.at_m(group)
    assert bench.packets(group, p.LevelOneAuthority) == []


def test_repositioning_is_refused_where_it_cannot_work():
    with pytest.raises(ScenarioError, match="must lead over a junction"):
        plan_of(line(S2={"repositioning": True}))
    with pytest.raises(ScenarioError, match='route "A>N1" ends after 380 m'):
        plan_of(with_repositioning(80))


def test_duplicated_balises_send_the_same():
    """SUBSET-026 3.4.1.2, 7.5.1.63"""
    bench = Bench(line(2, {"duplicate_balises": True}))
    first, second = bench.telegrams("A:start")
    assert (first.duplicate, second.duplicate) == (Duplicate.OF_NEXT, Duplicate.OF_PREVIOUS)
    assert first.packets == second.packets != ()


def test_the_group_of_a_signal_is_duplicated_in_six_balises():
    def with_group(balises):
        group = {"id": "G", "at_m": 970, "balises": balises, "duplicated": True}
        return plain_line(track_keys={"balise_groups": [group | {"duties": ["signal"]}]})

    bench = Bench(with_group(6))
    bench.show("S1", "S2")
    telegrams = bench.telegrams("G")
    assert [it.packets for it in telegrams[::2]] == [it.packets for it in telegrams[1::2]]
    assert len(bench.packets("G", p.LevelOneAuthority)) == 2
    with pytest.raises(ScenarioError, match="needs 6 balises"):
        plan_of(with_group(4))


def test_marker_boards_order_a_stop_in_staff_responsible_from_unlinked_groups():
    keys = {"stop_if_in_sr": True, "unlinked_groups": ["stop_if_in_sr"]}
    bench = Bench(line(2, keys, S2={"stop_if_in_sr": False}))
    assert bench.packet("S1:sr", p.StopIfInStaffResponsible).stop
    assert bench.at_m("S1:sr") == pytest.approx(1000, abs=10)
    assert "S2:sr" not in bench.plan.groups
    assert [it.linked for it in bench.telegrams("S1:sr")] == [False, False]
    assert [it.linked for it in bench.telegrams("S1:approach")] == [True, True]


def test_a_border_offers_the_fallback_levels_below_its_own_and_a_radio_network():
    levels = [{"from_m": 0, "level": 0}, {"from_m": 4000, "level": 2}]
    keys = {"fallback_levels": [3, 1, "ntc"], "radio_network": 26210}
    bench = Bench(plain_line(track_keys={"levels": levels}, engineering=keys))
    order = bench.packet("main:4000:border", p.LevelTransition)
    assert [it.level for it in order.levels] == [Level.TWO, Level.ONE, Level.NTC]
    assert bench.packet("main:4000:border:session", p.NetworkRegistration).network == "26210"
