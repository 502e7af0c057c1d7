"""Takes out of a failing scenario whatever the failure does not need."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Final

from etcsim.errors import InputError
from etcsim.studies.fuzzing.tracklaying import Data
from etcsim.studies.fuzzing.trial import Failure

_LISTS: Final = ("trains", "faults", "actions")
_SETTINGS: Final = ("radio", "latency", "national_values", "engineering")
_ON_TRACKS: Final = ("texts", "kilometre_posts", "balise_groups", "level_crossings", "conditions")


def reduced(
    data: Data, failure: Failure, judge: Callable[[Data], Failure | None]
) -> tuple[Data, Failure]:
    """A scenario with the same kind of failure, and that failure. Each cut is tried once."""
    for cut in list(_cuts(data)):
        smaller = _tidied(cut(data))
        if smaller != data:
            with suppress(InputError):
                if (found := judge(smaller)) and found.kind == failure.kind:
                    data, failure = smaller, found
    return data, failure


def _cuts(data: Data) -> Iterator[Callable[[Data], Data]]:
    def without(key: str, entry: object) -> Callable[[Data], Data]:
        return lambda now: now | {key: [each for each in now.get(key, ()) if each != entry]}

    def by_default(key: str, name: str) -> Callable[[Data], Data]:
        return lambda now: now | {key: _less(now.get(key, {}), name)}

    def from_each(key: str, name: str) -> Callable[[Data], Data]:
        return lambda now: now | {key: [_less(each, name) for each in now[key]]}

    for key in _LISTS:
        yield from (without(key, entry) for entry in reversed(data.get(key, ())))
    for key in _SETTINGS:
        yield from (by_default(key, name) for name in data.get(key, ()))
    yield from_each("trains", "rear_unit")
    yield from (from_each("tracks", name) for name in (*_ON_TRACKS, "gradients"))
    yield lambda now: now | {"tracks": [t | {"speeds": t["speeds"][:1]} for t in now["tracks"]]}


def _tidied(data: Data) -> Data:
    """Without what refers to a train that is gone, and without empty sections."""
    trains = {None, *(train["id"] for train in data["trains"])}
    used = {train["stock"] for train in data["trains"]}
    tidy = data | {
        "rolling_stock": {
            name: each for name, each in data["rolling_stock"].items() if name in used
        },
        "faults": [each for each in data.get("faults", ()) if each.get("train") in trains],
        "actions": [each for each in data.get("actions", ()) if each.get("train") in trains],
    }
    return {key: value for key, value in tidy.items() if value not in ([], {})}


def _less(entry: Data, key: str) -> Data:
    return {name: value for name, value in entry.items() if name != key}
