"""Events as sentences, each with its cause and its clause."""

import json
from collections import Counter
from collections.abc import Collection, Iterator
from heapq import nsmallest
from string import Formatter
from typing import Any, Final

from etcsim.recording.reader import Event, Recording
from etcsim.recording.verdict import violation_of
from etcsim.recording.wording import blame

INCIDENTS: Final = 20_000
"""As many as a report holds."""

TROUBLE: Final = (
    *("violation", "derailed", "trip", "emergency_brake", "service_brake", "missed_stop"),
    *("rejected", "authority_refused"),
)
"""The kinds that a reader will want explained, the gravest first."""

_ROUTINE: Final = (
    *("mode", "level", "handover", "entered", "departed", "stopped", "changed_ends", "arrived"),
    *("left", "left_stop", "passed", "permission_taken", "session", "driver", "new_mission"),
    "rear_unit",
)

LISTED: Final = (
    "(kind NOT IN ('section', 'sub_section', 'route', 'session', 'euroradio', 'desk')"
    """ AND NOT (kind = 'parted_rear' AND instr(detail, '"rolling"'))"""
    """ OR instr(detail, '"cause":'))"""
)
"""In SQL, the events that are told. The trackside's bookkeeping is not, unless it has a cause."""

_OPENINGS: Final = {
    "violation": ("safety violation",),
    "trip": ("tripped",),
    "rejected": ("rejected {subject}", "message rejected by {source}"),
    "authority": ("authority shortened",),
    "message_lost": ("message {message} from {sender} to {receiver} lost",),
    "euroradio": (
        "Euroradio at {source}: {state} ({reason}/{sub_reason})",
        "Euroradio at {source}: {state}",
    ),
    "injected": ("message {message} from {sender} to {receiver}",),
    "parted_rear": ("its rear: {state}",),
    "coupled": ("coupled to {other} at {speed_kmh} km/h",),
    "joined": ("took on {other}, and is {length_m:g} m and {mass_t:g} t",),
    "split": ("left {other} behind, and is {length_m:g} m and {mass_t:g} t",),
    "uncoupled": ("split from {other}",),
    "new_mission": ("began a new mission",),
    "rear_unit": ("the unit of {portion}",),
    "missed_stop": ("missed its stop {stop}",),
    "not_arrived": ("did not arrive",),
    "fault": ("fault {fault} of {signal}", "fault"),
    "permission": ("the signaller gave permission",),
    "permission_taken": ("the driver took the permission",),
    "radio": ("radio, {subject}",),
    "route": ("route {route} {state}",),
    "session": ("session with {source} {state}",),
    "handover": ("handover from {source} to {to} {state}",),
    "text": ('text "{text}"',),
    "mode": ("mode {mode}",),
    "level": ("Level {level}",),
    "entered": ("entered the network",),
    "stopped": ("stopped for {stop}",),
    "left_stop": ("left {stop}",),
    "passed": ("passed {stop}",),
    "arrived": ("reached {stop}",),
    "left": ("left the network",),
}
"""How a sentence begins: the first form whose keys the event has, or else with its kind."""

_TOLD_OTHERWISE: Final = frozenset(
    {"train", "trains", "track", "position_m", "speed_kmh", "beyond_m", "cause", "clause"}
    | {"stretches", "run_m", "front_length_m"}
)
_SYSTEM_STATUS: Final = "system status"


def sentence(event: Event, *, name_track: bool = False) -> str:
    """Such as: tripped at 12,410 m: passed the end of authority (4.6.3 [12])."""
    detail = event.detail
    text, used = _opening(event)
    if detail.get("position_m") is not None:
        text += f" at {detail['position_m']:,.0f} m"
        text += f" on {detail['track']}" if name_track and detail.get("track") else ""
    rest = [key for key in detail if key not in _TOLD_OTHERWISE and key not in used]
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
        "routine": event.kind in _ROUTINE or event.detail.get("cause") == _SYSTEM_STATUS,
        "text": sentence(event, name_track=name_track),
        "track": event.detail.get("track"),
        "position_m": event.detail.get("position_m"),
    }


def gravity(kind: str) -> int:
    """The lower, the graver. When there are too many events, the highest give way."""
    return TROUBLE.index(kind) if kind in TROUBLE else len(TROUBLE) + (kind in _ROUTINE)


def incidents(
    recording: Recording, trains: Collection[str] = (), most: int = INCIDENTS
) -> tuple[list[dict[str, Any]], str | None]:
    """What happened to `trains`, or to all; and a note, if anything was left out."""
    layout = recording.layout
    others = {train.id for train in layout.trains} - set(trains) if trains else set()
    dropped: Counter[str] = Counter()

    def ranked() -> Iterator[tuple[int, int, Event]]:
        query = f"SELECT id, t_s, source, kind, detail FROM events WHERE {LISTED}"
        for identity, t_s, source, kind, detail in recording.rows(query):
            event = Event(t_s, source, kind, json.loads(detail))
            if not others or {event.train, *event.detail.get("trains", ())} - others:
                dropped[kind] += 1
                yield gravity(kind), identity, event

    kept = sorted(nsmallest(most, ranked()), key=lambda it: (it[2].t_s, it[1]))
    found = [
        incident(event, name_track=len(layout.tracks) > 1) | _evidence(event, recording)
        for _, _, event in kept
    ]
    dropped -= Counter(event.kind for _, _, event in kept)
    counts = ", ".join(f"{count:,} {kind.replace('_', ' ')}" for kind, count in dropped.items())
    return found, f"These events are left out: {counts}." if dropped else None


def _evidence(event: Event, recording: Recording) -> dict[str, Any]:
    """A violation carries its own message, since the sequence chart may have no room for it."""
    if event.kind != "violation":
        return {}
    violation = violation_of(event)
    messages = recording.query(
        "SELECT t_ms, channel, sender, receiver, bits, hex(data) FROM messages WHERE id = ?",
        violation.message_id,
    )
    message = messages[0] if messages else None
    return {"violation": violation.kind, "blame": blame(violation), "message": message}


def _opening(event: Event) -> tuple[str, list[str]]:
    """The sentence's beginning, and the keys that it has used up."""
    values = event.detail | {"source": event.source}
    for form in _OPENINGS.get(event.kind, ()):
        keys = [key for _, key, _, _ in Formatter().parse(form) if key]
        if all(key in values for key in keys):
            return form.format_map(values), keys
    return event.kind.replace("_", " "), []


def _plain(value: object) -> str:
    if isinstance(value, list):
        return " and ".join(map(str, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value in (None, "") else str(value)
