"""One second of a run, read from its recording. A live view only ever reads, as a replay does."""

import json
from typing import Any, Final

from etcsim.recording.reader import Event, Recording
from etcsim.report.decoding import decoded, title
from etcsim.report.incidents import KINDS, incident
from etcsim.report.railway import Json, legs

_LOGGED: Final = 60
_TEXTS: Final = 5
"""The lines of the DMI's area E."""

_ON_THE_LINE: Final = ("train", "track", "position_m", "run_m", "authority_m")
_ON_THE_DMI: Final = (
    *("train", "track", "position_m", "run_m", "speed_kmh", "estimated_kmh", "permitted_kmh"),
    *("intervention_kmh", "mrsp_kmh", "target_kmh", "target_distance_m", "release_kmh"),
    *("authority_m", "mode", "level", "monitoring", "status", "brake", "radio"),
)


def frame(recording: Recording, t_s: int | None, train: str, *, only_its_log: bool) -> Json:
    """Everything as it was at the whole second `t_s`, or at the latest one."""
    last_s = max(round(recording.simulated_s * 1000) - 1, 0) // 1000
    t_s = last_s if t_s is None else min(max(t_s, 0), last_s)
    t_ms = t_s * 1000
    aspects = _latest(recording, "aspect_rows", "signal", "routes", t_ms)
    return {
        "t_s": t_s,
        "last_s": last_s,
        "complete": recording.complete,
        "trains": _trains(recording, t_ms),
        "proceed": [signal for signal, routes in aspects.items() if routes != "[]"],
        "lies": list(_latest(recording, "points_rows", "points", "lie", t_ms).items()),
        "occupied": _occupied(recording, t_ms),
        "dmi": _dmi(recording, t_ms, train),
        "log": _log(recording, t_ms, train if only_its_log else ""),
    }


def message(recording: Recording, identity: int) -> Json | None:
    """One message, with its fields."""
    query = "SELECT t_s, sender, receiver, bits, channel, data FROM messages WHERE id = ?"
    for t_s, sender, receiver, bits, channel, data in recording.query(query, identity):
        parties = {"t_s": t_s, "sender": sender, "receiver": receiver, "bits": bits}
        return parties | decoded(channel, data)._asdict() | {"hex": data.hex().upper()}
    return None


def _latest(recording: Recording, table: str, key: str, value: str, t_ms: int) -> dict[str, Any]:
    """With max(), SQLite takes the other columns from the row that has it."""
    query = f"SELECT {key}, {value}, max(rowid) FROM {table} WHERE t_ms <= ? GROUP BY {key}"
    return {name: found for name, found, _ in recording.rows(query, t_ms)}


def _trains(recording: Recording, t_ms: int) -> list[Json]:
    body = "SELECT run_m, stretches FROM body_rows WHERE train = ? AND t_ms <= ?"
    trains = []
    for row in recording.query(
        f"SELECT {','.join(_ON_THE_LINE)} FROM samples WHERE t_ms = ?", t_ms
    ):
        latest = f"{body} AND stretches != '[]' ORDER BY t_ms DESC, rowid DESC LIMIT 1"
        for run_m, stretches in recording.query(latest, row[0], t_ms):
            trains.append(dict(zip(_ON_THE_LINE, row, strict=True), legs=legs(run_m, stretches)))
    return trains


def _occupied(recording: Recording, t_ms: int) -> list[str]:
    query = """
        SELECT json_extract(detail, '$.section'), json_extract(detail, '$.occupied'), max(id)
        FROM event_rows WHERE kind = 'section' AND t_ms <= ? GROUP BY 1
    """
    return [section for section, occupied, _ in recording.rows(query, t_ms) if occupied]


def _dmi(recording: Recording, t_ms: int, train: str) -> Json | None:
    query = f"SELECT {','.join(_ON_THE_DMI)} FROM samples WHERE t_ms = ? AND train = ?"
    rows = recording.query(query, t_ms, train)
    if not rows:
        return None
    dmi: Json = dict(zip(_ON_THE_DMI, rows[0], strict=True), speeds=[], gradients=[])
    query = "SELECT run_m, speeds, gradients FROM planning_rows WHERE train = ? AND t_ms <= ?"
    for run_m, *profiles in recording.query(f"{query} ORDER BY t_ms DESC LIMIT 1", train, t_ms):
        for key, steps in zip(("speeds", "gradients"), profiles, strict=True):
            dmi[key] = [(run_m + at_m - dmi["run_m"], value) for at_m, value in json.loads(steps)]
    query = """
        SELECT t_s, json_extract(detail, '$.text') FROM events
        WHERE kind = 'text' AND t_ms <= ? AND source = ? ORDER BY t_ms DESC, id DESC LIMIT ?
    """
    return dmi | {"texts": recording.query(query, t_ms, train, _TEXTS)}


def _log(recording: Recording, t_ms: int, train: str) -> list[Json]:
    """The latest messages and events, newest first."""
    query = """
        SELECT id, t_s, sender, receiver, channel, data FROM messages
        WHERE t_ms <= ? AND ? IN ('', sender, receiver) ORDER BY t_ms DESC, id DESC LIMIT ?
    """
    entries = [
        {"id": id_, "t_s": t_s, "who": f"{sender} → {receiver}", "text": title(channel, data)}
        for id_, t_s, sender, receiver, channel, data in recording.rows(query, t_ms, train, _LOGGED)
    ]
    query = f"""
        SELECT t_s, source, kind, detail FROM events
        WHERE kind IN ({",".join("?" * len(KINDS))}) AND t_ms <= ?
            AND ? IN ('', source, json_extract(detail, '$.train'))
        ORDER BY t_ms DESC, id DESC LIMIT ?
    """
    entries += [
        incident(Event(t_s, source, kind, json.loads(detail)), name_track=True)
        for t_s, source, kind, detail in recording.rows(query, *KINDS, t_ms, train, _LOGGED)
    ]
    return sorted(entries, key=lambda entry: -entry["t_s"])[:_LOGGED]
