"""How the moves of trains that join and split depend on one another.

The portion of a join comes up directly behind its host, and is pictured there until the host moves
on. So is the portion of a split, which comes onto the board in that place. The host cannot move on
before that.
"""

from collections.abc import Sequence
from typing import Final, NamedTuple

from etcsim.railway.moves.itinerary import Itineraries, Step, ends_mission
from etcsim.railway.plan import TimetabledTrain


class Progress(NamedTuple):
    """A train has come at least so far."""

    train: str
    rank: int


class Ties(NamedTuple):
    """What a stand has to do with other trains."""

    rank: int = 0
    """Rises as the train begins a mission, and again as it gets the route that ends it."""
    to_come: tuple[Progress, ...] = ()
    """What must have happened before the train can come here."""
    to_go: tuple[Progress, ...] = ()
    """And before it can move on."""
    partners: tuple[str, ...] = ()
    """The trains that are one with it here, and so not in its way."""
    host: str = ""
    """The train that it must be directly behind."""
    is_awaited: bool = False
    """Another train waits for a move that it has still to make."""

    def has_joined(self) -> bool:
        """Whether it is a portion that has come up to its host."""
        return bool(self.host) and self.rank > 0


UNTIED: Final = Ties()
EXPECTED: Final = Ties(rank=-1, is_awaited=True)
"""Those of a train that has yet to enter, or to be split off."""


class _Booking(NamedTuple):
    host: TimetabledTrain
    mission: int
    """The host's mission that ends there."""
    portion: Progress
    """It is behind the host."""
    joins: bool


class Bookings:
    """The joins and splits of a timetable."""

    def __init__(self, trains: Sequence[TimetabledTrain], itineraries: Itineraries) -> None:
        self._itineraries = itineraries
        self._trains = {train.id: train for train in trains if train.couples}
        self._by_host: dict[str, list[_Booking]] = {}
        self._by_portion: dict[tuple[str, bool], _Booking] = {}
        for host in self._trains.values():
            for number, mission in enumerate(host.missions):
                call = mission.calls[-1]
                if name := call.joined_by or call.splits_off:
                    joins = bool(call.joined_by)
                    rank = 2 * len(self._trains[name].missions) - 1 if joins else 0
                    booking = _Booking(host, number, Progress(name, rank), joins)
                    self._by_host.setdefault(host.id, []).append(booking)
                    self._by_portion[name, joins] = booking

    def party(self, name: str) -> list[TimetabledTrain]:
        """A train and all that it depends on, or that depend on it. Hosts come first."""
        names = [name]
        for each in names:
            train = self._trains[each]
            tied = [train.missions[0].origin.host, train.missions[-1].calls[-1].host]
            tied += [it.portion.train for it in self._by_host.get(each, [])]
            names += [it for it in dict.fromkeys(tied) if it and it not in names]
        names.sort(key=lambda each: (each not in self._by_host, each))
        return [self._trains[each] for each in names]

    def last_in_place(self, train: TimetabledTrain, step: Step) -> Step:
        """The step itself, or the last of the starts after it that keep the train's stand."""
        while (
            train.couples and ends_mission(train, step) and step.mission + 1 < len(train.missions)
        ):
            start = self._itineraries.start(train, step.mission + 1)
            if not is_in_place(train, start):
                break
            step = start
        return step

    def gives_up_route(self, train: TimetabledTrain, step: Step) -> bool:
        """Whether a step leads a host to where it waits for its portion with nothing locked."""
        is_joined = ends_mission(train, step) and train.missions[step.mission].calls[-1].joined_by
        return (
            bool(is_joined)
            and not step.route.moving_block
            and self.last_in_place(train, step) == step
        )

    def ties(self, train: TimetabledTrain, step: Step) -> Ties:
        """Those of a train at the end of a step."""
        if not train.couples:
            return UNTIED
        rank = self._rank(train, step)
        if join := self._by_portion.get((train.id, True)):
            is_there = rank == join.portion.rank
            return self._behind_host(join) if is_there else Ties(rank, is_awaited=True)
        own = self._by_host.get(train.id, [])
        ahead = [it for it in own if it.mission >= step.mission]
        return Ties(
            rank,
            to_go=tuple(it.portion for it in ahead if 2 * it.mission < rank),
            partners=tuple(it.portion.train for it in own if it.joins and it not in ahead),
            is_awaited=bool(ahead),
        )

    def ties_at_split(self, portion: str) -> Ties:
        """Those of a portion where its host leaves it."""
        return self._behind_host(self._by_portion[portion, False])

    def _rank(self, train: TimetabledTrain, step: Step) -> int:
        if not ends_mission(train, step):
            return 2 * step.mission
        last = self.last_in_place(train, step)
        return 2 * last.mission + (1 if ends_mission(train, last) else -1)

    def _behind_host(self, booking: _Booking) -> Ties:
        host, mission = booking.host, booking.mission
        earlier = [it for it in self._by_host[host.id] if it.mission < mission]
        calls_made = len(host.missions[mission].calls)
        rank = self._rank(
            host, self._itineraries.start(host, mission)._replace(calls_made=calls_made)
        )
        # Those that were split off before are in rear of one that goes on.
        leads = not booking.joins and self._trains[booking.portion.train].missions[0].goes_on
        return Ties(
            booking.portion.rank,
            to_come=(Progress(host.id, rank), *(it.portion for it in earlier)),
            to_go=(Progress(host.id, rank + 1),),
            partners=(host.id, *(it.portion.train for it in earlier if it.joins or leads)),
            host=host.id,
        )


def is_in_place(train: TimetabledTrain, step: Step) -> bool:
    """Whether a step is a start after a join or a split that leaves the train's stand as it is.

    In moving block a train so keeps its place in the queue. A host that splits always keeps its
    stand, which its portion shares.
    """
    mission = train.missions[step.mission]
    if step.route.entry is not None or not mission.goes_on:
        return False
    is_to_join = ends_mission(train, step) and bool(mission.calls[-1].host)
    return bool(mission.origin.splits_off) or (step.route.moving_block and not is_to_join)
