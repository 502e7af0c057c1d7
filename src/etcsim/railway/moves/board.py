"""The railway as a board game: each train stands where it would if it were given no more routes."""

import math
from typing import Final

from etcsim.railway.moves.stands import Stand, Use
from etcsim.railway.moves.ties import Progress
from etcsim.railway.trackside import Trackside

_QUEUE_GAP_M: Final = 150.0
"""The most that pure moving block leaves between two standing trains."""


class Move:
    """One train goes to a stand. With None, it leaves the network."""

    def __init__(self, train: str, to: Stand | None) -> None:
        self.train, self.to = train, to

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Move) and self.to is other.to and self.train == other.train

    def __hash__(self) -> int:
        return hash((self.train, self.to))


class Board:
    """Moves can be tried and taken back. Trains queue in moving block, and leave it in order."""

    def __init__(self, trackside: Trackside) -> None:
        rules = trackside.engineering
        self._is_hybrid = rules.hybrid_level_3
        self._gap_m = _QUEUE_GAP_M + (rules.sub_section_m if rules.hybrid_level_3 else 0.0)
        self.stands: dict[str, Stand] = {}
        self._holders: dict[str, tuple[str, ...]] = {}
        self._queues: dict[int, tuple[str, ...]] = {}
        self._history: list[tuple[str, Stand | None, tuple[str, ...]]] = []

    def holders(self, resource: str) -> tuple[str, ...]:
        return self._holders.get(resource, ())

    def queue(self, stand: Stand) -> tuple[str, ...]:
        """The trains in the moving block of a stand, the first to leave it first."""
        return () if stand.queue is None else self._queues.get(stand.queue, ())

    def blockers(self, move: Move) -> list[str]:
        """Trains of which one at least must move, or come to head its queue, before this move."""
        name, stand = move.train, move.to
        before = self.stands.get(name)
        if before is not None and (queue := self.queue(before)) and queue[0] != name:
            return [queue[0]]
        if before is not None and before.ties.to_go and (late := self.late(before.ties.to_go)):
            return late
        if stand is None:
            return []
        ties = stand.ties
        if ties.to_come and (late := self.late(ties.to_come) or self._between(name, stand)):
            return late
        for need in stand.needs:
            for other in self.holders(need.resource):
                if other == name or other in ties.partners:
                    continue
                held = self.stands[other].holds[need.resource]
                if not need.is_barred_by(held):
                    continue
                if held.side != need.side or not self._has_cleared(other, need.resource):
                    return [other]
        if stand.queue is None:
            return []
        ahead = self._lack_of_room(name, stand)
        if ahead and ties.partners:  # There is room for the whole train, once it is alone there.
            there = dict.fromkeys(
                other
                for span in stand.footprint.spans
                for other in self.holders(span.section.id)
                if self.stands[other].holds[span.section.id].use is Use.ROUTE
            )
            return [other for other in there if other != name and other not in ties.partners]
        return ahead

    def late(self, awaited: tuple[Progress, ...]) -> list[str]:
        """The first of those trains that has not come so far yet, if any."""
        stands = self.stands
        return [name for name, rank in awaited if name in stands and stands[name].ties.rank < rank][
            :1
        ]

    def faces(self, move: Move, other: str) -> bool:
        """Whether a train stands where a move would end, facing the other way."""
        theirs = self.stands[other].holds
        return move.to is not None and any(
            name in theirs and theirs[name].side != claim.side
            for name, claim in move.to.holds.items()
        )

    def ahead_of(self, move: Move) -> list[str]:
        """The trains that stand where a move would end, facing the same way."""
        if move.to is None:
            return []
        return [
            other
            for name, claim in move.to.holds.items()
            for other in self.holders(name)
            if claim.use is Use.ROUTE
            and other != move.train
            and (held := self.stands[other].holds[name]).use is Use.ROUTE
            and held.side == claim.side
        ]

    def place(self, move: Move) -> None:
        """Make a move, whatever is in the way."""
        name, stand = move.train, move.to
        before = self.stands.get(name)
        self._history.append((name, before, self.queue(before) if before else ()))
        self._shift(name, stand)

    def mark(self) -> int:
        """A state to come back to."""
        return len(self._history)

    def take_back(self, mark: int) -> None:
        """Undo every move since the mark."""
        while len(self._history) > mark:
            name, stand, queue = self._history.pop()
            self._shift(name, stand)
            if stand is not None and stand.queue is not None:
                self._queues[stand.queue] = queue

    def settle(self) -> None:
        """The moves so far stand for good."""
        self._history.clear()

    def _shift(self, name: str, stand: Stand | None) -> None:
        holders = self._holders
        if (before := self.stands.pop(name, None)) is not None:
            for resource in before.holds:
                holders[resource] = _without(holders[resource], name)
            if before.queue is not None:
                self._queues[before.queue] = _without(self.queue(before), name)
        if stand is not None:
            self.stands[name] = stand
            alone: tuple[str, ...] = (name,)
            for resource in stand.holds:
                others = holders.get(resource)
                holders[resource] = (*others, name) if others else alone
            if stand.queue is not None:
                queue, host = self.queue(stand), stand.ties.host
                is_split = host in queue and not stand.ties.has_joined()
                place = queue.index(host) + 1 if is_split else len(queue)
                self._queues[stand.queue] = (*queue[:place], name, *queue[place:])

    def _has_cleared(self, host: str, section: str) -> bool:
        """Whether a host that waits in moving block has left a section of its route behind.

        Other trains are taken to be anywhere in their block, but its portion has to come up.
        """
        stand = self.stands[host]
        return (
            bool(stand.ties.to_go)
            and stand.holds[section].use is Use.ROUTE
            and section not in stand.depths_m
            and self.queue(stand)[:1] == (host,)
        )

    def _between(self, name: str, stand: Stand) -> list[str]:
        """A train in moving block that would be between a portion and its host."""
        queue, ties = self.queue(stand), stand.ties
        behind = queue[queue.index(ties.host) :] if ties.host in queue else queue
        return [other for other in behind if other != name and other not in ties.partners][:1]

    def _lack_of_room(self, name: str, stand: Stand) -> list[str]:
        """A train may follow others into moving block only if all of it then fits in there."""
        queue = [other for other in self.queue(stand) if other != name]
        footprint, length_m = stand.footprint, stand.step.route.path.length_m
        ahead, taken_m = list(queue), -math.inf
        by_sections = self._counts_whole_sections(name, stand)
        for span in footprint.with_overlap:
            section = span.section.id
            for other in self.holders(section):
                theirs = self.stands[other]
                if other == name or other in queue or theirs.holds[section].use is Use.OVERLAP:
                    continue
                if self._has_cleared(other, section):
                    continue
                is_beyond = span.to_m > length_m or section not in theirs.step.route.sections
                if footprint.route.entry is None and not is_beyond:
                    # It may be in rear of the train that is to start here.
                    return [other]
                depth_m = span.to_m - span.from_m
                is_first = theirs.queue is None or self.queue(theirs)[0] == other
                takes_all = by_sections and section in theirs.depths_m
                if is_first and theirs.stock.integrity_monitoring and not takes_all:
                    depth_m = theirs.depths_m.get(section, -math.inf)
                ahead.append(other)
                taken_m = max(taken_m, length_m - span.to_m + depth_m)
        for other in queue:
            theirs = self.stands[other]
            taken_m = max(taken_m + self._gap_m, theirs.front_m) + theirs.stock.length_m
            if not theirs.stock.integrity_monitoring:
                return [other]
            if by_sections:
                edges_m = [length_m - span.from_m for span in footprint.spans]
                taken_m = min((it for it in edges_m if it >= taken_m), default=taken_m)
        front_m = taken_m + self._gap_m
        fits = front_m + stand.stock.length_m <= length_m - footprint.exclusive_m
        return [] if fits or front_m <= stand.front_m else ahead

    def _counts_whole_sections(self, name: str, stand: Stand) -> bool:
        """Whether a train must find room outside the detection sections of those ahead.

        In hybrid Level 3 any train may become ambiguous, and the next then waits outside its
        section. That is allowed for where it could be left on track that trains do not share.
        """
        if not self._is_hybrid:
            return False
        before = self.stands.get(name)
        claims = [*stand.needs, *(before.holds.values() if before else ())]
        return any(claim.use is Use.ROUTE and not claim.follows for claim in claims)


def _without(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return () if len(names) == 1 else tuple([each for each in names if each != name])
