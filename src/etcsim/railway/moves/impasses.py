"""Warns of joins and splits that no order of moves makes, even with no other train about.

It asks what the deadlock guard will ask in the run. The board leaves some margins, so trains might
get through where it finds no order. That is why this is a warning, and refuses nothing.
"""

from collections.abc import Hashable, Iterator
from itertools import product

from etcsim.railway.moves.board import Move
from etcsim.railway.moves.itinerary import Itineraries
from etcsim.railway.moves.order import SafeOrder
from etcsim.railway.moves.party import joint_order
from etcsim.railway.moves.stands import Stands
from etcsim.railway.moves.ties import Bookings
from etcsim.railway.plan import Mission, Plan, TimetabledTrain
from etcsim.railway.signalling.footprint import Footprints
from etcsim.scenario.problems import Problem


def impasses(plan: Plan) -> Iterator[Problem]:
    """One for each party, but not for its repeats."""
    trains = [train for train in plan.trains.values() if train.couples]
    itineraries = Itineraries(plan)
    bookings = Bookings(trains, itineraries)
    stands = Stands(plan, bookings, Footprints(plan), itineraries)
    tried: set[Hashable] = set()
    for train in trains:
        party = bookings.party(train.id)
        likeness = tuple(_likeness(each) for each in party)
        if likeness not in tried:
            tried.add(likeness)
            expected = [Move(each.id, stands.expected(each)) for each in party]
            if joint_order(plan, stands, SafeOrder(), expected) is None:
                yield Problem(("trains", party[0].entry, "stops"), _explanation(party))


def _likeness(train: TimetabledTrain) -> Hashable:
    return tuple((it.route, it.body, *(call.choices for call in it.calls)) for it in train.missions)


def _explanation(party: list[TimetabledTrain]) -> str:
    names = " and ".join(f'"{each.id}"' for each in party)
    return (
        f"{names} may deadlock: no order of moves was found that takes them to their last stops, "
        f"even with the line to themselves{next(_head_on(party), '')}"
    )


def _head_on(party: list[TimetabledTrain]) -> Iterator[str]:
    """The usual cause."""
    by_name = {each.id: each for each in party}
    for host in party:
        for mission in host.missions:
            call = mission.calls[-1]
            portion = by_name.get(call.joined_by)
            if portion is not None and any(_are_opposed(mission, it) for it in portion.missions):
                yield (
                    f'. To come up behind "{host.id}" at "{call.stop}", "{portion.id}" must first '
                    "pass it head on, which takes a loop with room for both"
                )


def _are_opposed(one: Mission, other: Mission) -> bool:
    ways = product(one.way().stretches, other.way().stretches)
    return any(
        a.track == b.track and a.up != b.up and a.low_m < b.high_m and b.low_m < a.high_m
        for a, b in ways
    )
