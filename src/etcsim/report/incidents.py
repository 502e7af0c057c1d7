"""Events as sentences, each with its cause and its clause."""

from collections import Counter
from collections.abc import Collection
from typing import Any, Final

from etcsim.recording.reader import Event, Recording

INCIDENTS: Final = 20_000
"""As many as a report holds."""

_VERBS: Final = {
    "violation": "safety violation",
    "derailed": "derailed",
    "trip": "tripped",
    "emergency_brake": "emergency brake",
    "service_brake": "service brake",
    "not_arrived": "did not arrive",
    "missed_stop": "missed a stop",
    "fault": "fault",
    "rejected": "message rejected",
    "authority_refused": "authority refused",
    "dispatcher": "dispatcher",
    "permission": "the signaller gave permission",
    "waiting": "waited",
    "message_lost": "message lost",
    "text": "text message",
    "handover": "handover",
    "mode": "mode",
    "level": "level",
    "entered": "entered the network",
    "departed": "departed",
    "stopped": "stopped",
    "changed_ends": "changed ends",
    "arrived": "arrived",
    "left": "left the network",
}
"""The kinds that a report lists. When there are too many, those lower down give way."""

KINDS: Final = tuple(_VERBS)
TROUBLE: Final = KINDS[: KINDS.index("dispatcher")]
_NAMED_BY: Final = ("mode", "level", "stop", "text", "kind", "action")
_TOLD_OTHERWISE: Final = frozenset({"train", "trains", "track", "position_m", "cause", "clause"})


def sentence(event: Event, *, name_track: bool = False) -> str:
    """Such as: tripped at 12,410 m: passed the end of authority (4.6.3 [12])."""
    detail = event.detail
    text = _VERBS.get(event.kind, event.kind.replace("_", " "))
    name = next((key for key in _NAMED_BY if key in detail), None)
    if name in ("mode", "level"):
        text += f" {detail[name]}"
    elif name:
        value = str(detail[name])
        text += f" ({value if name in ('stop', 'text') else value.replace('_', ' ')})"
    if detail.get("position_m") is not None:
        text += f" at {detail['position_m']:,.0f} m"
        text += f" on {detail['track']}" if name_track and detail.get("track") else ""
    rest = [key for key in detail if key not in _TOLD_OTHERWISE and key != name]
    if detail.get("cause"):
        text += f": {detail['cause']}"
    elif rest:
        text += ": " + ", ".join(f"{key.replace('_', ' ')} {_plain(detail[key])}" for key in rest)
    if detail.get("clause"):
        text += f" ({str(detail['clause']).removeprefix('SUBSET-026 ')})"
    return text


def incident(event: Event, *, name_track: bool) -> dict[str, Any]:
    """An event as the pages' scripts take it."""
    return {
        "t_s": event.t_s,
        "who": event.train,
        "others": event.detail.get("trains", [])[1:],
        "kind": event.kind,
        "text": sentence(event, name_track=name_track),
        "track": event.detail.get("track"),
        "position_m": event.detail.get("position_m"),
    }


def incidents(
    recording: Recording, trains: Collection[str] = (), most: int = INCIDENTS
) -> tuple[list[dict[str, Any]], str | None]:
    """What happened to `trains`, or to all; and a note, if anything was left out."""
    layout = recording.layout
    others = {train.id for train in layout.trains} - set(trains) if trains else set()
    events = [
        e for e in recording.events(*KINDS) if {e.train, *e.detail.get("trains", ())} - others
    ]
    events.sort(key=lambda event: KINDS.index(event.kind))
    dropped = Counter(event.kind for event in events[most:])
    kept = sorted(events[:most], key=lambda event: event.t_s)
    found = [incident(event, name_track=len(layout.tracks) > 1) for event in kept]
    counts = ", ".join(f"{count:,} {kind.replace('_', ' ')}" for kind, count in dropped.items())
    return found, f"These events are left out: {counts}." if dropped else None


def _plain(value: object) -> str:
    if isinstance(value, list):
        return " and ".join(map(str, value)) or "none"
    return "none" if value is None else str(value)
