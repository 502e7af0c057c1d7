"""Which of a station's platforms a train may use.

The best way through the train's stops (`journeys.py`) says where it changes ends, and over how many
wrong lines it must run between two stops. Any platform will do that can be reached and left on
those terms, and that the train fits. So whichever it is given, it can go on to all its other stops.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.directions import Directions
from etcsim.railway.engineering.lines import Lines, Way
from etcsim.railway.geometry import Path
from etcsim.railway.plan import DETOUR_M, Platform

Run = Callable[[int, Platform, Platform], Path | None]
"""The way to a train's call with that number, from one platform to another."""


class Choice(NamedTuple):
    """What is open to a train at one call."""

    platforms: tuple[Platform, ...]
    """By preference. The first can be reached from the first of the call before."""
    wrong_lines: frozenset[Way]
    """Those on the ways to them."""


class Platforms:
    """Sifts the platforms of all a train's calls together."""

    def __init__(self, lines: Lines, directions: Directions) -> None:
        self._lines = lines
        self._directions = directions

    def choices(
        self,
        named: Sequence[Sequence[Platform]],
        best: Sequence[Platform],
        run: Run,
        length_m: float,
    ) -> list[Choice]:
        """For each call, from the platforms that it names and the one on the best way."""
        options = [
            [
                option
                for stop, place in platforms
                for option in (Platform(stop, place), Platform(stop, place.reversed()))
                if stop != used.stop or option == used
            ]
            for platforms, used in zip(named, best, strict=True)
        ]
        ways = [{}, *(self._ways(n, options, best, run) for n in range(1, len(best)))]
        _drop_dead_ends(options, ways)
        for n in range(len(options)):
            fitting = [each for each in options[n] if self._fits(each, length_m)]
            options[n] = self._far_ends(fitting or options[n])
            _drop_dead_ends(options, ways)
        choices = [Choice(tuple(options[0]), frozenset())]
        for n in range(1, len(options)):
            before = choices[-1].platforms
            first = next(each for each in options[n] if (before[0], each) in ways[n])
            used = (ways[n].get((a, b), ()) for a in before for b in options[n])
            platforms = tuple(dict.fromkeys([first, *options[n]]))
            choices.append(Choice(platforms, frozenset[Way]().union(*used)))
        return choices

    def _ways(
        self, n: int, options: list[list[Platform]], best: Sequence[Platform], run: Run
    ) -> dict[tuple[Platform, Platform], frozenset[Way]]:
        """The wrong lines of each way to a call that is no worse than the best."""
        model = run(n, best[n - 1], best[n])
        assert model is not None
        allowed = len(self._directions.wrong_lines_on(model))
        return {
            (start, goal): wrong_lines
            for start in options[n - 1]
            for goal in options[n]
            if (path := run(n, start, goal)) and 0 < path.length_m < model.length_m + DETOUR_M
            if len(wrong_lines := self._directions.wrong_lines_on(path)) <= allowed
        }

    def _fits(self, platform: Platform, length_m: float) -> bool:
        """Whether a train that stands there is clear of the junction behind it."""
        way, s_m = self._lines.locate(platform.position)
        return way.node_behind is None or s_m - length_m - way.begin_m >= rules.FOULING_M

    def _far_ends(self, platforms: list[Platform]) -> list[Platform]:
        """Stops with no junction between them are the ends of one platform. A train draws up."""
        ends: dict[Way, Platform] = {}
        for platform in platforms:
            way, s_m = self._lines.locate(platform.position)
            if way not in ends or s_m > self._lines.locate(ends[way].position)[1]:
                ends[way] = platform
        return list(ends.values())


def _drop_dead_ends(
    options: list[list[Platform]], ways: Sequence[dict[tuple[Platform, Platform], frozenset[Way]]]
) -> None:
    for n in range(1, len(options)):
        options[n] = [b for b in options[n] if any((a, b) in ways[n] for a in options[n - 1])]
    for n in range(len(options) - 1, 0, -1):
        options[n - 1] = [a for a in options[n - 1] if any((a, b) in ways[n] for b in options[n])]
