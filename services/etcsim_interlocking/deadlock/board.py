"""The railway as a board game: each train stands where it would if it were given no more routes."""

from typing import Final, NamedTuple

from etcsim.railway.plan import Plan, Train
from etcsim_interlocking.footprint import Footprints
from etcsim_interlocking.itinerary import Itineraries, Step, ends_mission

_SHORT_OF_SIGNAL_M: Final = 25.0
"""How much further from a signal than it must a train may come to a stand."""
_SHORT_OF_STOP_M: Final = 15.0
_QUEUE_GAP_M: Final = 150.0
"""The most that moving block leaves between two standing trains."""
_PLATFORM_M: Final = 200.0
"""A train whose stop is this near the signal may wait at the stop, and not draw up."""


class Move(NamedTuple):
    """A train takes its next route or, with None, leaves the network."""

    train: Train
    step: Step | None


class Stand(NamedTuple):
    """Where a train waits at the end of a step."""

    step: Step
    tail_m: float
    """From the end of the route back to the train's rear."""
    trail: tuple[tuple[str, float], ...]
    """The sections that this covers, from the end backwards, with their lengths."""
    holds: tuple[str, ...]
    """Those, and the overlap."""


class Board:
    """Moves can be tried and taken back. Trains queue in moving block, and leave it in order."""

    def __init__(self, plan: Plan, footprints: Footprints, itineraries: Itineraries) -> None:
        self._plan = plan
        self._footprints = footprints
        self._itineraries = itineraries
        self.stands: dict[str, Stand] = {}
        self._holders: dict[str, tuple[str, ...]] = {}
        self._onward: dict[tuple[str, str, int, int], list[Move]] = {}
        self._history: list[tuple[str, Stand | None, dict[str, tuple[str, ...]]]] = []

    def holders(self, section: str) -> tuple[str, ...]:
        """The trains that stand on a section, the first to leave it first."""
        return self._holders.get(section, ())

    def moves(self, train: Train) -> list[Move]:
        """What a train could do next if the line were empty."""
        step = self.stands[train.id].step
        key = (train.id, step.route.id, step.mission, step.calls_made)
        if key not in self._onward:
            steps: list[Step | None] = [None]
            if not ends_mission(train, step):
                steps = [*self._itineraries.onward(train, step)]
            elif step.mission + 1 < len(train.missions):
                steps = [self._itineraries.start(train, step.mission + 1)]
            self._onward[key] = [Move(train, each) for each in steps]
        return self._onward[key]

    def play(self, move: Move) -> bool:
        """Make a move, if no train is in its way."""
        train, step = move
        before = self.stands.get(train.id)
        queued = before is not None and before.step.route.moving_block
        if before and queued and any(self._holders[s][0] != train.id for s in before.holds):
            return False
        after = None if step is None else self._stand(train, before, step)
        if step is not None and after is None:
            return False
        self.place(train.id, after)
        return True

    def place(self, name: str, stand: Stand | None) -> None:
        """Put a train somewhere, or off the board, whatever is in the way."""
        before = self.stands.get(name)
        old, new = before.holds if before else (), stand.holds if stand else ()
        changed = {section: self.holders(section) for section in old + new}
        for section, holders in changed.items():
            if section not in new:
                self._holders[section] = tuple(other for other in holders if other != name)
            elif section not in old:
                self._holders[section] = (*holders, name)
        self._history.append((name, before, changed))
        self._set(name, stand)

    def mark(self) -> int:
        """A state to come back to."""
        return len(self._history)

    def take_back(self, mark: int) -> None:
        """Undo every move since the mark."""
        while len(self._history) > mark:
            name, stand, holders = self._history.pop()
            self._holders.update(holders)
            self._set(name, stand)

    def settle(self) -> None:
        """The moves so far stand for good."""
        self._history.clear()

    def _set(self, name: str, stand: Stand | None) -> None:
        if stand is None:
            self.stands.pop(name, None)
        else:
            self.stands[name] = stand

    def _stand(self, train: Train, before: Stand | None, step: Step) -> Stand | None:
        footprint = self._footprints.of(step.route)
        goes_on = before if before is not None and before.step.mission == step.mission else None
        ahead_m = 0.0
        for span in footprint.spans + footprint.overlap:
            if goes_on and span.section.id in goes_on.holds:
                continue
            for other in self.holders(span.section.id):
                if other != train.id:
                    theirs = self.stands[other]
                    if span.from_m < footprint.exclusive_m or not _same_queue(step, theirs.step):
                        return None
                    ahead_m = max(ahead_m, theirs.tail_m + _QUEUE_GAP_M)
        tail_m = max(ahead_m, self._front_m(train, step)) + train.stock.length_m
        if ahead_m and tail_m > step.route.path.length_m - footprint.exclusive_m:
            return None
        passed = [(span.section.id, span.to_m - span.from_m) for span in reversed(footprint.spans)]
        trail, covered_m = [], 0.0
        for section, length_m in (*passed, *(goes_on.trail if goes_on else ())):
            if covered_m >= tail_m:
                break
            trail.append((section, length_m))
            covered_m += length_m
        holds = [section for section, _ in trail] + [span.section.id for span in footprint.overlap]
        return Stand(step, tail_m, tuple(trail), tuple(holds))

    def _front_m(self, train: Train, step: Step) -> float:
        """How far short of the route's end the train's front may stand."""
        route = step.route
        front_m = _SHORT_OF_SIGNAL_M + (self._plan.signals[route.exit].stand_m if route.exit else 0)
        if step.last_call_m is not None:
            stop_m = route.path.length_m - step.last_call_m + _SHORT_OF_STOP_M
            if ends_mission(train, step):
                return stop_m
            if stop_m < _PLATFORM_M:
                return max(front_m, stop_m)
        return front_m


def _same_queue(step: Step, other: Step) -> bool:
    return other.route.moving_block and step.route.path.end == other.route.path.end
