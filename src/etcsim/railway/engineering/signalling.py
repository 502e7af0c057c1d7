"""Where signals and danger points stand, and which parts of a line are moving block."""

from bisect import bisect_left, insort
from collections import defaultdict
from dataclasses import dataclass, field

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Line, Way
from etcsim.railway.engineering.site import Halt, Site, unique
from etcsim.railway.geometry import Position
from etcsim.railway.trackside import Level
from etcsim.scenario import Problem, ScenarioError
from etcsim.scenario.model.layout import Signal
from etcsim.scenario.problems import KeyPath

Span = tuple[float, float]


@dataclass
class Post:
    """A signal on its way, while it is being engineered."""

    id: str
    s_m: float
    key: KeyPath
    given: Signal | None = None
    danger_m: float = 0.0
    group: str | None = None
    stand_m: float = 0.0


@dataclass
class Signalling:
    """The signals of each way in the order of travel, and the zones that follow from them."""

    posts: dict[Way, list[Post]] = field(default_factory=lambda: defaultdict(list))
    fouling_m: dict[Way, float] = field(default_factory=dict)
    """Where the section of the junction ahead begins; without one, the way's end."""
    moving: dict[Line, list[Span]] = field(default_factory=dict)
    """The spans of `x_m` that are moving block."""

    def next_post(self, way: Way, s_m: float) -> Post | None:
        """The first signal at or beyond a place."""
        posts = self.posts[way]
        index = bisect_left(posts, s_m, key=_place)
        return posts[index] if index < len(posts) else None

    def moving_spans(self, way: Way) -> list[Span]:
        """The spans of `s_m` that are moving block."""
        spans = self.moving[way.line]
        return spans if way.forward else [(-to_m, -from_m) for from_m, to_m in reversed(spans)]


class Signaller:
    """Takes the scenario's signals, and adds those without which trains could not run."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._result = Signalling()
        self._posts = self._result.posts
        self._overlap_m = site.scenario.engineering.overlap_m
        self._names = {signal.id for track in site.scenario.tracks for signal in track.signals}

    def signal(self) -> Signalling:
        site = self._site
        for track in site.scenario.tracks:
            for index, given in enumerate(track.signals):
                way, s_m = site.lines.locate(
                    Position(track.id, given.at_m, given.direction == "up")
                )
                key = (*site.track_key(track.id), "signals", index)
                self._posts[way].append(Post(given.id, s_m, key, given))
        for line in site.lines.all:
            for way in line.ways:
                self._posts[way].sort(key=_place)
                self._make_room(way)
                if way in site.used:
                    self._protect_junction(way)
            for way in line.ways:
                self._result.fouling_m[way] = self._fouling_m(way)
            self._result.moving[line] = self._moving_block(line)
            for way in line.ways:
                self._bound_moving_block(way)
        for way in site.used:
            self._break_circuit(way)
        for line in site.lines.all:
            for way in line.ways:
                self._set_danger_points(way)
        return self._result

    def _add(self, way: Way, s_m: float) -> None:
        track, at_m, up = way.position(s_m)
        name = unique(f"{track}@{at_m:.0f}{'' if up else 'd'}", self._names)
        insort(self._posts[way], Post(name, s_m, self._site.track_key(track)), key=_place)

    def _clear_of_halts(self, way: Way, s_m: float) -> tuple[float, Halt | None]:
        """The first place from `s_m` on that leaves room for a balise group after each halt."""
        cause = None
        halts = self._site.halts[way]
        reach_m = rules.STOP_TOLERANCE_M + rules.OPPOSED_START_M + rules.LEAST_STOP_TO_SIGNAL_M
        for index in range(bisect_left(halts, s_m - reach_m, key=_place), len(halts)):
            halt = halts[index]
            if halt.s_m - reach_m > s_m:
                break
            if halt.s_m - halt.doubt_m <= s_m < _first_signal_m(halt):
                s_m, cause = _first_signal_m(halt), halt
        return s_m, cause

    def _make_room(self, way: Way) -> None:
        """Move or leave out the signals that could not be worked where the file has them."""
        kept: list[Post] = []
        last_m = way.end_m - 1 if way.node_ahead else way.end_m
        for post in self._posts[way]:
            first_m = way.begin_m + rules.LEAST_ROOM_IN_REAR_M
            s_m, halt = self._clear_of_halts(way, min(max(post.s_m, first_m), last_m))
            why = f'stop "{halt.stop}"' if halt else "the end of its track"
            if not first_m <= s_m <= last_m:
                self._remark(way, post, f"is left out: it is too near {why}")
                continue
            if s_m != post.s_m:
                self._remark(way, post, f"is moved by {abs(s_m - post.s_m):.3g} m, away from {why}")
            post.s_m = s_m
            if kept and s_m - kept[-1].s_m < rules.LEAST_BLOCK_M:
                self._remark(way, kept.pop(), f'is left out: it is too near signal "{post.id}"')
            kept.append(post)
        self._posts[way] = kept

    def _remark(self, way: Way, post: Post, what: str) -> None:
        if way in self._site.used:
            self._site.warn(post.key, f'signal "{post.id}" {what}')

    def _protect_junction(self, way: Way) -> None:
        """Put a signal between the junction ahead and any place where a train may stand."""
        site, posts, node = self._site, self._posts[way], way.node_ahead
        if node is None:
            return
        if not node.is_junction and len(posts) < 2:
            # On a ring, a train must be able to leave the block that it is to enter again.
            for share in (0.3, 0.6):
                self._add_apart(way, way.begin_m + share * way.line.length_m)
        last_m = posts[-1].s_m if posts else -float("inf")
        exposed = [halt for halt in site.halts[way] if halt.s_m + halt.doubt_m >= last_m]
        least_m = max([way.begin_m + rules.LEAST_ROOM_IN_REAR_M, last_m + rules.LEAST_BLOCK_M])
        wanted = not posts and way.line.length_m >= rules.WAITING_PLACE_M
        if posts and site.area(way, way.end_m).level is Level.THREE:
            wanted = way.end_m - last_m > rules.GUARD_REACH_M
        needs_m = [_first_signal_m(halt) for halt in exposed] + [
            s_m + 2 * rules.LEAST_BLOCK_M
            for s_m, border in site.borders[way]
            if border.after.level is Level.ONE and s_m + rules.LEAST_BLOCK_M >= last_m
        ]
        if node.is_junction and node is way.node_behind:
            # Round a turning loop, a train must clear the junction before it can ask for it again.
            clear_m = way.begin_m + rules.FOULING_M + site.longest_m + 2 * rules.LEAST_BLOCK_M
            needs_m += [min(clear_m, way.end_m - rules.FOULING_M)] if last_m < clear_m else []
        for halt in exposed:
            if halt.begins and max(least_m, _first_signal_m(halt)) > way.end_m - 1:
                message = (
                    f'train "{halt.begins.train}" sets off from stop "{halt.stop}" with its front '
                    f'{way.end_m - halt.s_m:.3g} m from "{node.id}", which leaves no room for '
                    "a balise group and a signal; move the stop"
                )
                raise ScenarioError(Problem(halt.begins.key, message))
        needs_m = [need_m for need_m in needs_m if max(least_m, need_m) <= way.end_m - 1]
        if wanted or needs_m:
            least_m = max([least_m, *needs_m])
            spare_m = rules.STOP_TO_SIGNAL_M - rules.LEAST_STOP_TO_SIGNAL_M
            roomy_m = least_m + min(spare_m, (way.end_m - 1 - least_m) / 4)
            s_m = max(roomy_m, way.end_m - rules.FOULING_M - self._overlap_m)
            self._add(way, min(s_m, way.end_m - 1))

    def _add_apart(self, way: Way, s_m: float) -> bool:
        """Add a signal at or just beyond a place, unless one is about there. Say if it did."""
        s_m, _ = self._clear_of_halts(way, max(s_m, way.begin_m + rules.LEAST_ROOM_IN_REAR_M))
        near = self._result.next_post(way, s_m - rules.LEAST_BLOCK_M)
        if s_m < self._result.fouling_m.get(way, way.end_m - 1) and (
            near is None or near.s_m > s_m + rules.LEAST_BLOCK_M
        ):
            self._add(way, s_m)
            return True
        return False

    def _fouling_m(self, way: Way) -> float:
        if way.node_ahead is None or not way.node_ahead.is_junction:
            return way.end_m
        reach_m = min(rules.FOULING_M, way.line.length_m / 2)
        if facing := self._posts[way]:
            # Where room is short, most of it goes to the overlap.
            reach_m = min(reach_m, (way.end_m - facing[-1].s_m) / 3)
        if leaving := self._posts[way.opposite]:
            reach_m = min(reach_m, (way.end_m + leaving[0].s_m) / 2)
        return way.end_m - reach_m

    def _moving_block(self, line: Line) -> list[Span]:
        """The Level 3 spans, less the fixed blocks at junctions and at borders."""
        steps = self._site.areas.on_path(line.path)
        ends_m = [from_m for from_m, _ in steps[1:]] + [line.length_m]
        spans: list[Span] = []
        for (from_m, area), to_m in zip(steps, ends_m, strict=True):
            if area.level is Level.THREE:
                spans.append((spans.pop()[0] if spans and spans[-1][1] == from_m else from_m, to_m))
        forward, backward = line.ways
        spans = [
            (-self._moving_end_m(backward, -a), self._moving_end_m(forward, b)) for a, b in spans
        ]
        least_m = rules.LEAST_MOVING_BLOCK_M if line.first and line.last else rules.WAITING_PLACE_M
        return [(from_m, to_m) for from_m, to_m in spans if to_m - from_m >= least_m]

    def _moving_end_m(self, way: Way, level_end_m: float) -> float:
        """Where moving block ends, for a span of Level 3 that ends at `level_end_m`."""
        site, end_m = self._site, level_end_m
        for s_m, border in site.borders[way.opposite]:
            if abs(s_m + level_end_m) < 1e-3 and border.before.level is not Level.THREE:
                unaided = border.before.rbc is None and way.opposite in site.used
                fixed_m = rules.ENTRY_BLOCKS_M if unaided else 0.0
                end_m = min(end_m, level_end_m - fixed_m - self._overlap_m)
        end_m = min(end_m, self._result.fouling_m[way])
        if way not in site.used or (way.node_ahead is None and end_m == way.end_m):
            return end_m
        if way.node_ahead and self._posts[way]:
            end_m = min(end_m, self._posts[way][-1].s_m)
        # A signal will stand here, so keep clear of halts and of the signals that stay.
        while (halt := self._clear_of_halts(way, end_m)[1]) is not None:
            end_m = min(end_m, halt.s_m - halt.doubt_m) - rules.LEAST_BLOCK_M
        near = self._result.next_post(way, end_m - rules.LEAST_BLOCK_M)
        if near and near.s_m < end_m + rules.LEAST_BLOCK_M:
            return near.s_m
        return end_m

    def _bound_moving_block(self, way: Way) -> None:
        """Drop the signals within pure moving block, and mark where it begins and ends."""
        site = self._site
        for from_m, to_m in self._result.moving_spans(way):
            if not site.scenario.engineering.hybrid_level_3:
                self._posts[way] = [p for p in self._posts[way] if not from_m <= p.s_m < to_m]
            if way not in site.used:
                continue
            exit_post = self._result.next_post(way, to_m)
            if to_m < way.end_m and (exit_post is None or exit_post.s_m != to_m):
                self._add(way, to_m)
            if any(s_m < from_m and b.before.rbc is None for s_m, b in site.borders[way]):
                # A balise can give an authority up to here, and no further.
                self._add_apart(way, from_m - self._overlap_m)

    def _break_circuit(self, way: Way) -> None:
        """Round a circuit with one signal, a train would wait for the block that it stands in."""
        if len(self._posts[way]) != 1:
            return
        between = self._site.lines.circuit(way, lambda other: not self._posts[other])
        if between is None:
            return
        ahead_m = self._posts[way][0].s_m - way.begin_m
        ahead_m += rules.CIRCUIT_SHARE * sum(each.line.length_m for each in (way, *between))
        for each in (way, *between, way):
            if ahead_m < each.line.length_m and self._add_apart(each, each.begin_m + ahead_m):
                return
            ahead_m -= each.line.length_m

    def _set_danger_points(self, way: Way) -> None:
        moving = self._result.moving_spans(way)
        for post in self._posts[way]:
            own_m = post.given.overlap_m if post.given else None
            limits_m = [self._result.fouling_m[way]]
            limits_m += [from_m for from_m, _ in moving if from_m > post.s_m]
            wanted_m = post.s_m + (self._overlap_m if own_m is None else own_m)
            post.danger_m = max(post.s_m, min(wanted_m, *limits_m))


def _first_signal_m(halt: Halt) -> float:
    return halt.s_m + halt.doubt_m + halt.extra_m + rules.LEAST_STOP_TO_SIGNAL_M


def _place(thing: Post | Halt) -> float:
    return thing.s_m
