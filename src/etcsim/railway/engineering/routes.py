"""Routes: from each signal, and from each place where a mission begins, to the next signal."""

import heapq
from collections.abc import Iterator
from itertools import count

from etcsim.railway.along import Profile
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.flank import FlankProtection
from etcsim.railway.engineering.journeys import Leg
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import Post, Signalling
from etcsim.railway.engineering.site import Site, unique
from etcsim.railway.geometry import Lie, Path
from etcsim.railway.trackside import Route, Section


class RouteFinder:
    """Makes the routes. They are named ENTRY>EXIT, with a track's end for a missing signal."""

    def __init__(self, site: Site, signalling: Signalling, sections: Profile[Section]) -> None:
        self._site = site
        self._signalling = signalling
        self._sections = sections
        self._names: set[str] = set()
        self._starts: dict[tuple[Path, bool], Route] = {}
        self.routes: dict[str, Route] = {}
        signalled = {track.id for track in site.scenario.tracks if track.stops} | {
            way.position(post.s_m).track
            for way, posts in signalling.posts.items()
            for post in posts
        }
        self._flanks = FlankProtection(site.network, signalled)

    def from_signal(self, way: Way, post: Post) -> tuple[Route, ...]:
        """The straightest route to each signal that can come next, by each choice of stops."""
        if way not in self._site.routed or (post.s_m == way.end_m and way.node_ahead is None):
            return ()
        return tuple(
            self._route(post.id, post.id, path, last, exit_post)
            for path, last, exit_post in self._explore(way, post.s_m)
        )

    def for_start(self, leg: Leg) -> Route:
        """From the rear of the train to the signal ahead. Trains that stand alike share it."""
        if (leg.body, leg.reversed) not in self._starts:
            way, front_m = self._site.lines.locate(leg.body.end)
            post = self._signalling.next_post(way, front_m)
            end_m = post.s_m if post else way.end_m
            rear_way, rear_m = self._site.lines.locate(leg.body.start)
            if rear_way == way and rear_m <= front_m:
                doubt_m = rules.STOP_TOLERANCE_M if leg.reversed else 0.0
                path = way.between(max(rear_m - doubt_m, way.begin_m), end_m)
            else:
                ahead = way.between(way.begin_m, end_m)
                firsts = [stretch.start for stretch in leg.body.stretches]
                path = Path(leg.body.stretches[: firsts.index(ahead.start, 1)]) + ahead
            route = self._route(f"[{leg.origin.stop}]", None, path, way, post)
            self._starts[leg.body, leg.reversed] = route
        return self._starts[leg.body, leg.reversed]

    def _explore(self, way: Way, from_m: float) -> Iterator[tuple[Path, Way, Post | None]]:
        order = count()
        start = way.between(from_m, from_m)
        queue: list[tuple[int, float, int, Path, Way, tuple[Way, ...]]] = []
        queue.append((0, 0.0, next(order), start, way, ()))
        seen: set[tuple[Way, frozenset[Way]]] = set()
        first = True
        while queue:
            turns, _, _, path, way, passed = heapq.heappop(queue)
            if not first:
                stops = frozenset(other for other in passed[1:] if self._site.halts[other])
                if (way, stops) in seen:
                    continue
                seen.add((way, stops))
                from_m = way.begin_m
            post = self._signalling.next_post(way, from_m + 1e-3)
            part = way.between(from_m, post.s_m if post else way.end_m)
            path, first = part if first else path + part, False
            if post or way.node_ahead is None:
                yield path, way, post
            elif way not in passed:
                for passage, onward in self._site.lines.after(way):
                    turned = turns + (passage.lie is Lie.REVERSE)
                    entry = (turned, path.length_m, next(order), path, onward, (*passed, way))
                    if onward in self._site.routed and self._is_consistent(path, passage.node.id):
                        heapq.heappush(queue, entry)

    def _is_consistent(self, path: Path, node: str) -> bool:
        """A route may not pass a junction twice, as round a balloon loop with no signal."""
        return all(
            way.node.id != node or not way.node.is_junction
            for _, way in self._site.network.passages(path)
        )

    def _route(
        self, name: str, entry: str | None, path: Path, way: Way, post: Post | None
    ) -> Route:
        overlap = way.between(post.s_m, post.danger_m) if post else Path.at(path.end)
        sections = self._sections_on(path)
        end = f"{path.end.track}.{'end' if path.end.up else 'start'}"
        route = Route(
            id=unique(f"{name}>{post.id if post else end}", self._names),
            entry=entry,
            exit=post.id if post else None,
            path=path,
            points=self._site.network.lies(path),
            sections=tuple(sections),
            overlap=overlap,
            overlap_sections=tuple(self._sections_on(overlap)),
            moving_block=bool(sections) and list(sections.values())[-1].moving_block,
            flank=self._flanks.of(path) if entry else (),
        )
        self.routes[route.id] = route
        return route

    def _sections_on(self, path: Path) -> dict[str, Section]:
        return {
            section.id: section
            for stretch in path.stretches
            for _, section in self._sections.on_stretch(stretch)
        }
