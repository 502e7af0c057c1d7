"""The vital interlocking alone: safe whatever it is asked, and whatever detection shows."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest

from etcsim.federation.timers import Timers
from etcsim_interlocking.vital.interlocking import Interlocking
from etcsim_interlocking.vital.states import Refusal, State
from tests.interlocking.networks import station
from tests.railway.layouts import odd_network, passing_loop, plain_line, plan_of
from tests.railway.test_flank import crossover


class Frame:
    """The vital interlocking, with points that take 6 s and signals that can be looked at."""

    def __init__(self, document):
        self.trackside = plan_of(document).trackside()
        self.timers = Timers()
        self.vital = Interlocking(self.trackside, self.timers, self)
        self.now_ms = 0
        self.lies = {}
        self.aspects = {}
        self.call_ons = []
        self.occupied = set()

    def throw(self, points, lie, now_ms):
        def land(landed_ms):
            self.lies[points] = lie
            self.vital.detect_points(points, lie, landed_ms)

        self.lies[points] = None
        self.timers.at(now_ms + 6000, land)

    def show(self, signal, aspect, _now_ms):
        self.aspects[signal] = aspect

    def call_on(self, route, _now_ms, *, locked):
        self.call_ons.append((route, locked))

    def wait(self, seconds):
        self.now_ms += round(seconds * 1000)
        self.timers.run_before(self.now_ms + 1)

    def lock(self, route, **how):
        return self.vital.lock(self.trackside.routes[route], self.now_ms, **how)

    def set(self, route):
        locking = self.lock(route)
        self.wait(6)
        assert self.vital.clear(locking, self.now_ms)
        self.wait(0)
        return locking

    def occupy(self, *sections):
        """A train moves on, until it is in those sections alone."""
        for section in sections:
            self.detect(section, occupied=True)
        for section in sorted(self.occupied - set(sections)):
            self.detect(section, occupied=False)
        self.wait(0)

    def run_through(self, route):
        for section in self.trackside.routes[route].sections:
            self.occupy(section)

    def detect(self, section, *, occupied, failed=False):
        (self.occupied.add if occupied else self.occupied.discard)(section)
        self.vital.detect(section, self.now_ms, occupied=occupied, failed=failed)


class Oracle(Frame):
    """Judges by the track's geometry and by what the signals have shown, and by no locking."""

    def __init__(self, document):
        super().__init__(document)
        self.seen = Counter()
        self.owed = {}
        """For each locking whose signal has cleared, the junctions that no train has passed yet."""

    def throw(self, points, lie, now_ms):
        assert points not in self.occupied, "points moved under a train"
        assert self.lies.get(points, "normal") is not None, "points turned back in mid-throw"
        for locking, junctions in self.owed.items():
            route = locking.route
            locked = {name for name, _ in route.points if name in junctions}
            locked |= {flank.points for flank in route.flank if flank.protects in junctions}
            assert points not in locked, f"points moved in {route.id}"
        self.seen["throws"] += 1
        super().throw(points, lie, now_ms)

    def detect(self, section, *, occupied, failed=False):
        if section in self.occupied and not occupied:
            for junctions in self.owed.values():
                junctions.discard(section)
        super().detect(section, occupied=occupied, failed=failed)

    def check(self):
        shown = {name for aspect in self.aspects.values() for name in aspect}
        routes = [self.trackside.routes[name] for name in sorted(shown)]
        for route in routes:
            for name, lie, *_ in route.points + route.flank:
                assert self.lies.get(name, "normal") == lie, f"{route.id} is clear over {name}"
            fixed = {name for name in route.sections if not self.is_moving_block(name)}
            assert not fixed & self.occupied, f"{route.id} is clear into a train"
        for one, other in combinations(routes, 2):
            assert not self.conflict(one, other), f"{one.id} and {other.id} are both clear"
        self.seen["pairs"] += len(routes) > 1

    def is_moving_block(self, section):
        return self.trackside.sections[section].moving_block

    def conflict(self, one, other):
        if self.junctions(one) & self.junctions(other):
            return True
        if any(a.up != b.up for a, b in common(one.path + one.overlap, other.path + other.overlap)):
            return True
        return any(common(one.path, other.path)) and not (one.moving_block and other.moving_block)

    def junctions(self, route):
        passages = self.trackside.network.passages(route.path)
        return {passage.node.id for _, passage in passages if passage.node.is_junction}


def common(one, other):
    return [
        (a, b)
        for a in one.stretches
        for b in other.stretches
        if a.track == b.track and min(a.high_m, b.high_m) - max(a.low_m, b.low_m) > 0.01
    ]


LAYOUTS = {
    "crossover": crossover(["SA", "SB"], ["SC", "SD"], ["SD", "SA"], ["SB", "SA"]),
    "station": station(1, 4, 4, 0),
    "station in Level 3": station(3, 3, 4, 0),
    "loop in Level 0": passing_loop(["W", "E"], ["E", "W"], level=0),
    "anything": odd_network(3),
}


class Monkey:
    """Makes any request, about any route, and has detection show anything."""

    def __init__(self, frame, seed):
        self.frame, self.vital, self.random = frame, frame.vital, Random(seed)
        self.lockings = []
        self.replaced_ms = {}
        """When each signal was put back in the face of a train."""

    def act(self):
        random, frame = self.random, self.frame
        # Mostly a live one, but also one that has long been released.
        live = [each for each in self.lockings if each.state is not State.RELEASED]
        choice = (live if random.random() < 0.9 else []) or self.lockings
        weights = {self.lock: 30, self.clear: 20, self.replace: 5, self.cancel: 7}
        weights |= {self.vouch: 2, self.end: 4, self.disturb: 3, self.occupy: 12, self.vacate: 16}
        action = random.choices(list(weights), list(weights.values()))[0] if choice else self.lock
        action(random.choice(choice or [None]), frame.now_ms)
        frame.wait(random.choice([0, 0, 1, 7, 40]))

    def lock(self, _locking, _now_ms):
        how = {key: self.random.random() < 0.2 for key in ("calling_on", "on_sight")}
        answer = self.frame.lock(self.random.choice(list(self.frame.trackside.routes)), **how)
        self.lockings += [] if isinstance(answer, Refusal) else [answer]

    def clear(self, locking, now_ms):
        if self.vital.clear(locking, now_ms):
            self.frame.owed[locking] = self.frame.junctions(locking.route) - self.frame.occupied

    def replace(self, locking, now_ms):
        if self.vital.replace(locking, now_ms) and locking.footprint.berth in self.frame.occupied:
            self.replaced_ms[locking] = now_ms

    def cancel(self, locking, now_ms):
        is_shown = locking.route.id in self.frame.aspects.get(locking.route.entry, ())
        if self.vital.cancel(locking, now_ms):
            assert not is_shown, "released while its signal was clear"
            since_ms = now_ms - self.replaced_ms.get(locking, -120_000)
            assert since_ms >= 120_000, "released in the face of a train"
            self.frame.seen["cancellations"] += 1
            self.frame.owed.pop(locking, None)

    def vouch(self, locking, now_ms):
        self.vital.approach_free(locking, now_ms)
        self.replaced_ms.pop(locking, None)

    def end(self, locking, now_ms):
        self.vital.end_mission(locking, now_ms)
        self.frame.owed.pop(locking, None)

    def disturb(self, locking, now_ms):
        random, nodes = self.random, self.frame.trackside.network.nodes
        section = random.choice(locking.route.sections)
        self.vital.locate(locking, section, now_ms, inside=random.random() < 0.5)
        failed = random.random() < 0.2
        self.vital.detect_points_failure(random.choice(list(nodes)), now_ms, failed=failed)

    def occupy(self, locking, _now_ms):
        random, sections = self.random, locking.route.sections
        near = [locking.footprint.berth or sections[0], *sections]
        name = random.choice(near if random.random() < 0.7 else list(self.frame.trackside.sections))
        self.frame.detect(name, occupied=True, failed=random.random() < 0.1)

    def vacate(self, _locking, _now_ms):
        if self.frame.occupied:
            self.frame.detect(self.random.choice(sorted(self.frame.occupied)), occupied=False)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_conflicting_routes_clear_and_no_locked_or_occupied_points_move(layout, seed):
    frame = Oracle(LAYOUTS[layout])
    monkey = Monkey(frame, seed)
    for _ in range(2000):
        monkey.act()
        frame.check()
    assert min(frame.seen[what] for what in ("throws", "pairs", "cancellations")) >= 5, frame.seen


def test_a_section_is_released_only_behind_a_train_that_is_seen_further_on():
    frame = Frame(passing_loop())
    route = frame.trackside.routes["A>N1"]
    frame.occupy("west/1")
    frame.set("A>N1")
    for section in route.sections[: route.sections.index("W1") + 1]:
        frame.occupy(section)
    frame.occupy()
    assert frame.vital.sections["W1"].in_route, "a train that detection has lost is still there"
    frame.occupy("W1")
    frame.occupy(route.sections[route.sections.index("W1") + 1])
    assert frame.lock("A>N2").state is State.LOCKED


def test_only_a_call_on_route_leads_into_an_occupied_platform():
    frame = Frame(passing_loop())
    *approach, platform = frame.trackside.routes["A>N1"].sections
    frame.occupy("west/1", platform)
    assert str(frame.lock("A>N1")) == f"section {platform} is occupied"
    locking = frame.lock("A>N1", shared=frozenset([platform]))
    assert (frame.call_ons, frame.aspects) == ([("A>N1", True)], {})
    frame.vital.clear(locking, frame.now_ms)
    frame.wait(0)
    assert frame.aspects == {"A": ("A>N1",)}
    for section in approach:
        frame.occupy(section, platform)
    frame.occupy(platform)
    assert locking in frame.vital.sections[approach[-1]].in_route, "that is the other train"
    frame.vital.locate(locking, platform, frame.now_ms, inside=True)
    assert locking not in frame.vital.sections[approach[-1]].in_route
    frame.vital.end_mission(locking, frame.now_ms)
    assert frame.call_ons[1:] == [("A>N1", False)]


def test_no_train_is_called_on_over_occupied_points_or_into_an_occupied_overlap():
    frame = Frame(passing_loop())
    for section in ("W1", frame.trackside.routes["A>N1"].overlap_sections[0]):
        frame.occupy(section)
        assert str(frame.lock("A>N1", shared=frozenset([section]))).endswith("is occupied")


def test_flank_points_are_thrown_and_stay_locked_until_the_junction_is_cleared():
    frame = Frame(crossover(["SA", "SD"], ["SC", "SD"], ["SA", "SB"]))
    across = frame.set("A>D")
    frame.vital.end_mission(across, frame.now_ms)
    assert frame.lies == {"P": "reverse", "Q": "reverse"}
    frame.set("C>D")
    assert frame.lies == {"P": "normal", "Q": "normal"}
    assert frame.set("A>B").state is State.CLEARED, "the two lines still work apart"


def test_a_route_is_refused_while_a_train_stands_on_its_flank_points():
    frame = Frame(crossover(["SA", "SD"], ["SA", "SB"]))
    frame.vital.end_mission(frame.set("A>D"), frame.now_ms)
    frame.occupy("Q")
    assert str(frame.lock("A>B")) == "section Q is occupied"


def approached(level, routes):
    """A train stands at A, and so many routes ahead of it are clear."""
    frame = Frame(plain_line(level=level))
    lockings = [frame.set(name) for name in ("[A]>S1", "S1>S2", "S2>S3", "S3>S4")[: routes + 1]]
    frame.occupy("main/1")
    return frame, lockings[-1]


def test_a_route_that_no_train_approaches_is_released_at_once():
    frame = Frame(plain_line())
    locking = frame.set("S2>S3")
    assert not frame.vital.cancel(locking, frame.now_ms), "its signal is still clear"
    frame.vital.replace(locking, frame.now_ms)
    assert frame.vital.cancel(locking, frame.now_ms)


def test_without_etcs_approach_locking_lasts_two_minutes():
    frame, locking = approached(0, 1)
    frame.vital.replace(locking, frame.now_ms)
    frame.wait(119)
    assert not frame.vital.cancel(locking, frame.now_ms)
    frame.wait(1)
    assert frame.vital.cancel(locking, frame.now_ms)


@pytest.mark.parametrize(("level", "routes"), [(1, 1), (1, 2), (1, 3), (2, 3)])
def test_time_alone_frees_no_route_over_which_a_train_may_hold_an_authority(level, routes):
    frame, locking = approached(level, routes)
    frame.vital.replace(locking, frame.now_ms)
    frame.wait(3600)
    assert not frame.vital.cancel(locking, frame.now_ms)


def test_in_level_1_the_time_runs_from_when_the_train_has_read_the_signal_before():
    frame, locking = approached(1, 3)
    frame.vital.replace(locking, frame.now_ms)
    frame.wait(500)
    frame.run_through("S1>S2")
    frame.wait(500)
    frame.run_through("S2>S3")
    frame.wait(119)
    assert not frame.vital.cancel(locking, frame.now_ms)
    frame.wait(1)
    assert frame.vital.cancel(locking, frame.now_ms)


@pytest.mark.parametrize(("level", "is_released"), [(0, True), (1, False), (2, False)])
def test_an_overlap_is_released_after_a_time_unless_an_authority_ends_in_it(level, is_released):
    frame, locking = approached(level, 1)
    frame.run_through("S1>S2")
    overlap = frame.vital.sections[locking.route.overlap_sections[0]]
    frame.wait(60 + 1100 / 10 - 1)
    assert overlap.in_overlap
    frame.wait(1)
    assert (not overlap.in_overlap) == is_released
