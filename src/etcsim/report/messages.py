"""The messages that a report carries, decoded. Of a large run, those that explain the most."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import nsmallest
from typing import Final

from etcsim.recording.reader import Recording
from etcsim.report.decoding import ROUTINE_MESSAGES, Field, decoded
from etcsim.report.incidents import TROUBLE
from etcsim.report.railway import Json

MESSAGES: Final = 3_000
"""As many as a report holds. Decoding them is most of the time that writing it takes."""

MESSAGES_ON_REQUEST: Final = 40_000
"""The same for a report on chosen trains, which no run waits for."""

_BEFORE_S, _AFTER_S = 60, 20
_ROUTINE: Final = frozenset(bytes([number]) for number in ROUTINE_MESSAGES)


def conversation(
    recording: Recording, trains: Sequence[str], incidents: Iterable[Json], most: int
) -> tuple[Json, str | None]:
    """The messages of `trains`, the first of which matter most; and a note, if not all fit."""
    recorded: Counter[str] = Counter()
    chosen = nsmallest(most, _ranked(recording, trains, incidents, recorded))
    messages, contents = [], []
    content_index: dict[bytes, int] = {}
    field_index: dict[Field, int] = {}
    query = "SELECT t_s, channel, sender, receiver, bits, data FROM messages WHERE id = ?"
    for identity in sorted(rank[-1] for rank in chosen):
        [(t_s, channel, sender, receiver, bits, data)] = recording.query(query, identity)
        if data not in content_index:
            content_index[data] = len(contents)
            content = decoded(channel, data)
            fields = [field_index.setdefault(it, len(field_index)) for it in content.fields]
            contents.append(content._asdict() | {"fields": fields, "hex": data.hex(), "bits": bits})
        messages.append((t_s, channel == "balise", sender, receiver, content_index[data]))
    found = {
        "messages": messages,
        "contents": contents,
        "fields": list(field_index),
        "recorded": recorded,
    }
    if recorded.total() <= most:
        return found, None
    return found, (
        f"The sequence chart holds {most:,} of {recorded.total():,} messages: first those from"
        f" {_BEFORE_S} s before to {_AFTER_S} s after a train's trouble, then train by train all"
        " but position reports and acknowledgements, and then those."
    )


def _ranked(
    recording: Recording, trains: Sequence[str], incidents: Iterable[Json], recorded: Counter[str]
) -> Iterator[tuple[int, int, int]]:
    """Each message's tier, its train's place and its id. Counts them by train as it goes."""
    places = {train: place for place, train in enumerate(trains)}
    others = {train.id for train in recording.layout.trains} - places.keys()
    troubles: dict[str, list[tuple[int, float]]] = defaultdict(list)
    for incident in incidents:
        if incident["kind"] in TROUBLE:
            troubles[incident["who"]].append((TROUBLE.index(incident["kind"]), incident["t_s"]))
    worst_first = {train: sorted(times)[:20] for train, times in troubles.items()}
    query = "SELECT id, t_s, sender, receiver, channel = 'radio', substr(data, 1, 1) FROM messages"
    for identity, t_s, sender, receiver, is_radio, number in recording.rows(query):
        if sender in others or receiver in others:
            continue
        train = receiver if receiver in places else sender if sender in places else ""
        recorded[train] += 1
        tier = len(TROUBLE) + (is_radio and number in _ROUTINE)
        for gravity, trouble_s in worst_first.get(train, ()):
            if trouble_s - _BEFORE_S <= t_s <= trouble_s + _AFTER_S:
                tier = gravity
                break
        yield tier, places.get(train, len(places)), identity
