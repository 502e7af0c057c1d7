"""The transitions between the states of a virtual sub-section: 16E042 5.1.1.8, Table 2."""

from collections.abc import Callable, Collection
from typing import Final, NamedTuple

from etcsim_rbc.hybrid.track import State, SubSection, Train


class Event(NamedTuple):
    """What holds for one run of the state machine only."""

    came_from: State | None = None
    """A train has just been located here: the state of the sub-section that it was on before."""
    is_unexpected: bool = False
    """The section has become occupied, with no train on it and no authority onto it."""
    reconnects: Train | None = None
    is_vouched_for: bool = False
    """That train is whole and as long as before, and nothing can have followed it."""
    timer: str = ""
    """The transition that an expired propagation timer brings here, if nothing else forbids."""
    threatened: Collection[SubSection] = ()
    """Those under a train whose rear the propagation has reached."""
    shadow_timer: str = ""
    """A or B, if that has shown that no shadow train follows."""
    is_taken_away: bool = False


def _unexpected(part: SubSection, event: Event) -> bool:
    return event.is_unexpected


def _ahead_of_mute_train(part: SubSection, event: Event) -> bool:
    return part.detection.is_occupied and any(
        place.train.is_mute and not place.is_located for place in part.places
    )


def _on_timers_section(part: SubSection, event: Event) -> bool:
    return event.timer == "1C"


def _beyond_it(part: SubSection, event: Event) -> bool:
    return event.timer == "1D" and not part.places


def _beside_lost_vehicles(part: SubSection, event: Event) -> bool:
    return event.timer == "1E"


def _beside_ghost(part: SubSection, event: Event) -> bool:
    return event.timer == "1F"


def _has_train(part: SubSection, event: Event) -> bool:
    return part.detection.is_occupied and bool(part.located())


def _entered_from_occupied(part: SubSection, event: Event) -> bool:
    return event.came_from is State.OCCUPIED and _has_train(part, event)


def _detected_free(part: SubSection, event: Event) -> bool:
    return not part.detection.is_occupied


def _ahead_of_reconnected(part: SubSection, event: Event) -> bool:
    return event.reconnects is not None and all(
        place.train is event.reconnects and not (place.is_located or place.is_on_sight)
        for place in part.places
    )


def _taken_away(part: SubSection, event: Event) -> bool:
    return event.is_taken_away and not part.places


def _left(part: SubSection, event: Event) -> bool:
    """Only a confirmed rear end, or train detection, takes a train off an occupied sub-section."""
    return not any(place.is_located for place in part.places)


def _memorised(part: SubSection, event: Event) -> bool:
    return any(place.is_located and not place.train.is_connected for place in part.places)


def _memorised_alone(part: SubSection, event: Event) -> bool:
    return _memorised(part, event) and not part.located()


def _not_integer(part: SubSection, event: Event) -> bool:
    return any(not train.is_integer for train in part.located())


def _threatened(part: SubSection, event: Event) -> bool:
    return part in event.threatened


def _shared(part: SubSection, event: Event) -> bool:
    return any(
        other is not train
        for train in part.located()
        for each in train.location()
        for other in each.located()
    )


def _whole_and_alone(part: SubSection, event: Event) -> bool:
    return _has_train(part, event) and not (_not_integer(part, event) or _shared(part, event))


def _within_timer_a(part: SubSection, event: Event) -> bool:
    return event.shadow_timer == "A" and _whole_and_alone(part, event)


def _within_timer_b(part: SubSection, event: Event) -> bool:
    return event.shadow_timer == "B" and _whole_and_alone(part, event)


def _restored(part: SubSection, event: Event) -> bool:
    return event.is_vouched_for and _whole_and_alone(part, event)


def _swept(part: SubSection, event: Event) -> bool:
    is_alone = len(part.located()) == 1
    return event.reconnects is None and is_alone and _entered_from_occupied(part, event)


class Transition(NamedTuple):
    number: str
    before: State
    after: State
    condition: Callable[[SubSection, Event], bool]


_S: Final = State
_T: Final = Transition

# Of the rows for one state, the first whose condition holds is taken.
# fmt: off
TABLE: Final = [
    _T("2A",  _S.FREE,      _S.OCCUPIED,  _entered_from_occupied),
    _T("3A",  _S.FREE,      _S.AMBIGUOUS, _has_train),
    _T("1A",  _S.FREE,      _S.UNKNOWN,   _unexpected),             # 4.2.2
    _T("1B",  _S.FREE,      _S.UNKNOWN,   _ahead_of_mute_train),    # 4.2.1.3
    _T("1C",  _S.FREE,      _S.UNKNOWN,   _on_timers_section),      # 4.2.1.4
    _T("1D",  _S.FREE,      _S.UNKNOWN,   _beyond_it),              # 4.2.1.4
    _T("1E",  _S.FREE,      _S.UNKNOWN,   _beside_lost_vehicles),   # 4.3.1.1
    _T("1F",  _S.FREE,      _S.UNKNOWN,   _beside_ghost),           # 4.2.2.1

    _T("4A",  _S.UNKNOWN,   _S.FREE,      _detected_free),          # 3.1.1.5
    _T("4B",  _S.UNKNOWN,   _S.FREE,      _ahead_of_reconnected),   # 3.9.2
    _T("out", _S.UNKNOWN,   _S.FREE,      _taken_away),             # 3.11.1.2; not in Table 2
    _T("12A", _S.UNKNOWN,   _S.OCCUPIED,  _restored),               # 3.9.2
    _T("12B", _S.UNKNOWN,   _S.OCCUPIED,  _swept),                  # 3.10.1
    _T("5A",  _S.UNKNOWN,   _S.AMBIGUOUS, _has_train),

    _T("7A",  _S.OCCUPIED,  _S.UNKNOWN,   _memorised),              # 4.2.1.2
    _T("6A",  _S.OCCUPIED,  _S.FREE,      _left),                   # 3.6.1.1
    _T("8A",  _S.OCCUPIED,  _S.AMBIGUOUS, _not_integer),            # 4.3.1.1
    _T("8B",  _S.OCCUPIED,  _S.AMBIGUOUS, _threatened),             # 4.5.1.2
    _T("8C",  _S.OCCUPIED,  _S.AMBIGUOUS, _shared),                 # 4.4.1.1

    _T("9A",  _S.AMBIGUOUS, _S.FREE,      _detected_free),          # 3.1.1.5
    _T("10A", _S.AMBIGUOUS, _S.UNKNOWN,   _left),                   # 3.7, 3.8
    _T("10B", _S.AMBIGUOUS, _S.UNKNOWN,   _memorised_alone),        # 4.2.1.2
    _T("11A", _S.AMBIGUOUS, _S.OCCUPIED,  _within_timer_a),         # 4.5.1.4
    _T("11B", _S.AMBIGUOUS, _S.OCCUPIED,  _within_timer_b),         # 4.5.1.4
]
# fmt: on

_FROM: Final = {state: [row for row in TABLE if row.before is state] for state in State}


def due(part: SubSection, event: Event) -> Transition | None:
    """The transition that a sub-section is to make now."""
    for row in _FROM[part.state]:
        if row.condition(part, event):
            return row
    return None
