"""Which parts of Level 3 are moving block. The others keep fixed blocks."""

from etcsim.language.states import Level
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Line, Way
from etcsim.railway.engineering.signalling import Signalling, Span, clear_of_halts
from etcsim.railway.engineering.site import Site


class MovingBlock:
    """Make it once every junction has its signal and its fouling points."""

    def __init__(self, site: Site, signalling: Signalling) -> None:
        self._site = site
        self._signalling = signalling
        self._signals = signalling.signals
        self._overlap_m = site.scenario.engineering.overlap_m
        self.after_lineside = {way for way in site.routed if self._has_lineside_guard(way)}
        """The ways that begin at a junction which a lineside signal guards."""

    def _has_lineside_guard(self, way: Way) -> bool:
        site = self._site
        ways = site.lines.before(way)
        for before in ways:
            if not (signals := self._signals[before]):
                ways += [each for each in site.lines.before(before) if each not in ways]
            elif before in site.routed:
                s_m = signals[-1].s_m
                if site.has_leu(before, s_m) or not site.area(before, s_m - 1).rbc:
                    return True
        return False

    def spans(self, line: Line) -> list[Span]:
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
        return [(from_m, to_m) for from_m, to_m in spans if to_m - from_m >= rules.WAITING_PLACE_M]

    def may_have_routes(self, way: Way) -> bool:
        """A table that is to be completed may have routes where no train of the timetable goes."""
        return way in self._site.used or self._site.scenario.engineering.add_routes

    def _moving_end_m(self, way: Way, level_end_m: float) -> float:
        """Where moving block ends, for a span of Level 3 that ends at `level_end_m`."""
        site, end_m = self._site, level_end_m
        for s_m, border in site.borders[way.opposite]:
            if abs(s_m + level_end_m) < 1e-3 and border.before.level is not Level.THREE:
                unaided = border.before.rbc is None and way.opposite in site.used
                fixed_m = rules.ENTRY_BLOCKS_M if unaided else 0.0
                end_m = min(end_m, level_end_m - fixed_m - self._overlap_m)
        if way.opposite in self.after_lineside:
            end_m = min(end_m, way.end_m - rules.ENTRY_BLOCKS_M - self._overlap_m)
        end_m = min(end_m, self._signalling.fouling_m[way])
        if not self.may_have_routes(way) or (way.node_ahead is None and end_m == way.end_m):
            return end_m
        if way.node_ahead and self._signals[way]:
            end_m = min(end_m, self._signals[way][-1].s_m)
        # A signal will stand here, so keep clear of halts and of the signals that stay.
        while (halt := clear_of_halts(site, way, end_m)[1]) is not None:
            end_m = min(end_m, halt.s_m - halt.doubt_m) - rules.LEAST_BLOCK_M
        near = self._signalling.next_signal(way, end_m - rules.LEAST_BLOCK_M)
        if near and near.s_m < end_m + rules.LEAST_BLOCK_M:
            return near.s_m
        return end_m


def is_station_track(line: Line, from_m: float, to_m: float) -> bool:
    """Whether a span of moving block keeps the signals, overlaps and sections of fixed block."""
    return bool(line.first and line.last) and to_m - from_m < rules.STATION_TRACK_M
