"""Which routes of an authority have a timer, and where it ends in a limit of authority."""

from etcsim.language.states import Level
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.signalling.reach import limit_of_authority_ms
from etcsim.railway.signalling.timers import TIMED_SECTIONS
from etcsim_rbc.location import Location
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Territory, Way


def timed_signals(way: Way, from_m: float, to_m: float) -> list[End]:
    """Those between two places whose routes time out. None does in Level 3 (SUBSET-026 3.8.3.5)."""
    trackside = way.trackside
    if trackside.engineering.section_timer_s is None:
        return []
    return [
        signal
        for signal, route in zip(way.ends, way.routes[1:], strict=False)
        if from_m < signal.at_m < to_m - SAME_PLACE_M
        and not trackside.routes[route].moving_block
        and trackside.signals[signal.signal or ""].area.level is not Level.THREE
    ]


def timers_m(train: SupervisedTrain, way: Way, location: Location, end: End) -> list[float] | None:
    """Where the timed sections of an authority begin, from its balise group.

    None if it may have no timers: in another level the train could not ask for it again in time.
    """
    if not train.is_in_radio_level:
        return None
    signals = timed_signals(way, _ahead_of_m(train, location), end.at_m)
    return [signal.at_m - location.group_m for signal in signals]


def within_timers(train: SupervisedTrain, way: Way, location: Location, end: End) -> End:
    """An end of authority, or the last for which a packet has enough sections."""
    too_many = timed_signals(way, _ahead_of_m(train, location), end.at_m)[TIMED_SECTIONS:]
    return too_many[0]._replace(is_open=True) if too_many else end


def limit_beyond(train: SupervisedTrain, way: Way, territory: Territory, end: End) -> End:
    """An end of authority, or the limit of a signal that lies between the radio's area and that.

    Within the area a limit would be of no use: the RBC would extend it before the train slowed.
    """
    trackside, location = way.trackside, train.location
    if territory.next_rbc or train.visit.ceiling or end.at_m < territory.exit_m:
        return end
    from_m = territory.exit_m if location is None else max(territory.exit_m, location.front_m)
    for signal, name, beyond in zip(way.ends, way.routes[1:], way.ends[1:], strict=False):
        route = trackside.routes[name]
        if not from_m < signal.at_m < end.at_m + SAME_PLACE_M or route.moving_block:
            continue
        # A train passes it at speed, so the route beyond must be proved clear.
        is_clear = not any(to_m > signal.at_m for _, to_m in way.on_sight)
        if is_clear and (limit_ms := limit_of_authority_ms(trackside, route)):
            return End(signal.at_m, beyond.danger_m, signal.signal, limit_ms=limit_ms)
    return end


def _ahead_of_m(train: SupervisedTrain, location: Location) -> float:
    return max(location.min_front_m, location.group_m, train.territory.entry_m + SAME_PLACE_M)
