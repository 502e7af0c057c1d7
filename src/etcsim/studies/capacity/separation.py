"""How close one train path can follow another, and where their stairways then touch."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from etcsim.railway.plan import Plan
from etcsim.studies.capacity.stairway import Step, points_of
from etcsim.studies.capacity.stretch import Pattern

Relation = Literal["follows", "crosses", "opposes"]


class Touch(NamedTuple):
    """The follower's offset must exceed the leader's by `shift_s`, because of these two steps."""

    shift_s: float
    leader: Step
    follower: Step
    throw_s: float
    """For points that the leader leaves in the other lie."""


class Meeting(NamedTuple):
    """An unbroken run of track that two paths both need, so that neither can pass the other."""

    lead_s: float
    """By how much the first comes to it before the second, at equal offsets."""
    first_leads: Touch
    second_leads: Touch
    layover_leads: tuple[Touch, Touch]
    """The same two, with a leader that turns round standing for as long as it is booked to."""


class Separation(NamedTuple):
    """All that keeps two patterns apart."""

    meetings: Sequence[Meeting]
    relation: Relation
    first_m: float
    """Where along its way each comes to the track that they share."""
    second_m: float


class Separations:
    """Compares each two patterns once."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._known: dict[tuple[Pattern, Pattern], Separation] = {}

    def between(self, first: Pattern, second: Pattern) -> Separation:
        """It has no meetings if neither is ever in the other's way."""
        if (first, second) not in self._known:
            self._known[first, second] = self._compare(first, second)
        return self._known[first, second]

    def touch(self, leader: Pattern, follower: Pattern) -> Touch | None:
        """The closest that one can follow the other, if it is to be behind it everywhere."""
        touches = (meeting.first_leads for meeting in self.between(leader, follower).meetings)
        return max(touches, key=lambda touch: touch.shift_s, default=None)

    def _compare(self, first: Pattern, second: Pattern) -> Separation:
        runs: list[list[tuple[Step, Step]]] = [[]]
        shared, before = [], None
        for key, ours in first.by_key.items():
            theirs = second.by_key.get(key)
            if ours.part is None:
                if not (theirs and before and _adjoin(theirs, before)):
                    runs.append([])
                before = theirs
            if theirs is None:
                continue
            shared.append((ours, theirs))
            if ours.direction is None or ours.direction != theirs.direction:
                runs[-1].append((ours, theirs))
        meetings = [self._meeting(first, second, run) for run in runs if run]
        if not meetings:
            return Separation((), "crosses", 0.0, 0.0)
        return Separation(meetings, *self._measured_from(first, second, shared))

    def _meeting(self, first: Pattern, second: Pattern, run: list[tuple[Step, Step]]) -> Meeting:
        back = [(theirs, ours) for ours, theirs in run]
        # Moving block is locked for a direction long before a train comes to any one place in it.
        entered_s = [min(pair[side].times.running_s for pair in run) for side in (0, 1)]
        plain = self._touch(first, run, 0.0), self._touch(second, back, 0.0)
        layovers_s = first.stairway.layover_s, second.stairway.layover_s
        cut = plain
        if any(layovers_s):
            cut = self._touch(first, run, layovers_s[0]), self._touch(second, back, layovers_s[1])
        return Meeting(entered_s[1] - entered_s[0], *cut, plain)

    def _touch(self, leader: Pattern, run: list[tuple[Step, Step]], cut_s: float) -> Touch:
        lies, nodes = leader.stairway.lies, self._plan.network.nodes
        throws_s = {
            name: max(
                [0, *(nodes[p].throw_ms for p, lie in points_of(route) if lies.get(p, lie) != lie)]
            )
            / 1000
            for name, route in {step.route.id: step.route for _, step in run}.items()
        }
        best = None
        for ahead, behind in run:
            throw_s = throws_s[behind.route.id] if behind.part is None else 0.0
            shift_s = ahead.times.free_s - cut_s * ahead.is_held - behind.times.setting_s + throw_s
            if best is None or shift_s > best.shift_s:
                best = Touch(shift_s, ahead, behind, throw_s)
        assert best is not None
        return best

    def _measured_from(
        self, first: Pattern, second: Pattern, shared: list[tuple[Step, Step]]
    ) -> tuple[Relation, float, float]:
        """Trains in one direction are timed at one place: the first that both fronts pass."""
        first_m = max(shared[0][0].from_m, first.begin_m)
        second_m = max(min(theirs.from_m for _, theirs in shared), second.begin_m)
        for ours, theirs in shared:
            if not self._plan.sections[ours.section].junction:
                at = first.stairway.way.path.position_at((ours.from_m + ours.to_m) / 2)
                there = second.stairway.way.path.position_at((theirs.from_m + theirs.to_m) / 2)
                if at.up != there.up:
                    return "opposes", first_m, second_m
                ahead_m = theirs.to_m - ours.to_m
                first_m = max(first_m, second_m - ahead_m)
                return "follows", first_m, first_m + ahead_m
        return "crosses", first_m, second_m


def _adjoin(one: Step, other: Step) -> bool:
    return one.from_m < other.to_m + 1 and other.from_m < one.to_m + 1
