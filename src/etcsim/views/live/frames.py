"""One second of a run, read from its recording. A live view only ever reads, as a replay does."""

import json
from typing import Any, Final

from etcsim.recording.reader import Event, Recording
from etcsim.recording.verdict import violation_of
from etcsim.recording.wording import blame
from etcsim.views.report.incidents import LISTED, TROUBLE, incident
from etcsim.views.report.railway import Json, crossing_failures, legs

_LOGGED: Final = 120
_TROUBLES: Final = 500

_ON_THE_LINE: Final = ("train", "track", "position_m", "run_m", "authority_m")
_ON_THE_DMI: Final = (
    *("train", "track", "position_m", "run_m", "speed_kmh", "estimated_kmh", "permitted_kmh"),
    *("intervention_kmh", "mrsp_kmh", "target_kmh", "target_distance_m", "release_kmh"),
    *("authority_m", "mode", "level", "monitoring", "status", "brake", "radio"),
)
_OF_A_MESSAGE: Final = ("id", "t_s", "channel", "sender", "receiver", "bits", "hex")
_LATEST: Final = "WHERE train = ? AND t_ms <= ? ORDER BY t_ms DESC, rowid DESC LIMIT 1"
_DISPATCHER: Final = """
    SELECT t_s, source, kind, detail FROM events
    WHERE kind = 'dispatcher' AND t_ms <= ? ORDER BY t_ms DESC, id DESC LIMIT 1
"""
_DESK: Final = """
    SELECT detail FROM event_rows
    WHERE kind = 'desk' AND t_ms <= ? AND source = ? ORDER BY t_ms DESC, id DESC LIMIT 1
"""


def last_second(recording: Recording) -> int:
    """The latest whole second of which everything has been recorded."""
    return max(round(recording.simulated_s * 1000) - 1, 0) // 1000


def frame(recording: Recording, t_s: int, train: str, *, only_its_log: bool) -> Json:
    """Everything as it was at the whole second `t_s`."""
    t_ms = t_s * 1000
    aspects = _latest(recording, "aspect_rows", "signal", "routes", t_ms)
    return {
        "t_s": t_s,
        "trains": _trains(recording, t_ms),
        "proceed": [signal for signal, routes in aspects.items() if routes != "[]"],
        "lies": list(_latest(recording, "points_rows", "points", "lie", t_ms).items()),
        "occupied": _occupied(recording, t_ms),
        "unprotected": [
            crossing
            for crossing, from_s, to_s in crossing_failures(recording)
            if from_s <= t_s and (to_s is None or t_s < to_s)
        ],
        "dmi": _dmi(recording, t_ms, train),
        "dispatcher": next(iter(_incidents(recording, _DISPATCHER, t_ms)), None),
        "log": _log(recording, t_ms, train if only_its_log else ""),
    }


def troubles(recording: Recording) -> list[Json]:
    """The moments worth going to, in order of time. Of very many, the gravest."""
    found: list[Json] = []
    query = "SELECT t_s, source, kind, detail FROM events WHERE kind = ? ORDER BY t_ms LIMIT ?"
    for kind in TROUBLE:
        found += _incidents(recording, query, kind, _TROUBLES - len(found))
    return sorted(found, key=lambda it: it["t_s"])


def _incidents(recording: Recording, query: str, *parameters: object) -> list[Json]:
    found = []
    for t_s, source, kind, detail in recording.rows(query, *parameters):
        event = Event(t_s, source, kind, json.loads(detail))
        found.append(incident(event, name_track=False))
        if kind == "violation" and (at_fault := blame(violation_of(event))):
            found[-1]["text"] = f"{found[-1]['text'].removesuffix('.')}. {at_fault}"
    return found


def _latest(recording: Recording, table: str, key: str, value: str, t_ms: int) -> dict[str, Any]:
    """With max(), SQLite takes the other columns from the row that has it."""
    query = f"SELECT {key}, {value}, max(rowid) FROM {table} WHERE t_ms <= ? GROUP BY {key}"
    return {name: found for name, found, _ in recording.rows(query, t_ms)}


def _trains(recording: Recording, t_ms: int) -> list[Json]:
    body = f"SELECT run_m, stretches FROM body_rows {_LATEST}"
    samples = f"SELECT {','.join(_ON_THE_LINE)} FROM samples WHERE t_ms = ?"
    lengths = """
        SELECT source, json_extract(detail, '$.length_m'), max(id) FROM event_rows
        WHERE kind IN ('joined', 'split') AND t_ms <= ? GROUP BY 1
    """
    reformed = {name: {"length_m": it} for name, it, _ in recording.rows(lengths, t_ms)}
    return [
        dict(zip(_ON_THE_LINE, row, strict=True), legs=legs(run_m, stretches))
        | reformed.get(row[0], {})
        for row in recording.query(samples, t_ms)
        for run_m, stretches in recording.query(body, row[0], t_ms)
        if stretches != "[]"
    ]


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
    dmi: Json = dict(zip(_ON_THE_DMI, rows[0], strict=True))
    dmi |= {"speeds": [], "gradients": [], "texts": [], "symbols": []}
    query = f"SELECT run_m, speeds, gradients, end_speed_ms FROM planning_rows {_LATEST}"
    for run_m, speeds, gradients, end_speed_ms in recording.query(query, train, t_ms):
        for key, steps in (("speeds", speeds), ("gradients", gradients)):
            dmi[key] = [(run_m + at_m - dmi["run_m"], value) for at_m, value in json.loads(steps)]
        dmi["end_speed_ms"] = end_speed_ms
    query = (
        f"SELECT texts, symbols, acknowledgement, announced_level FROM indication_rows {_LATEST}"
    )
    for texts, symbols, acknowledgement, level in recording.query(query, train, t_ms):
        dmi |= {"texts": json.loads(texts), "symbols": json.loads(symbols)}
        dmi |= {"acknowledgement": acknowledgement, "announced_level": level}
    for (desk,) in recording.query(_DESK, t_ms, train):
        dmi["desk"] = json.loads(desk)
    return dmi


def _log(recording: Recording, t_ms: int, train: str) -> list[Json]:
    """The latest events and messages, newest first."""
    query = f"""
        SELECT t_s, source, kind, detail FROM events
        WHERE t_ms <= ? AND {LISTED} AND ? IN ('', source, json_extract(detail, '$.train'))
        ORDER BY t_ms DESC, id DESC LIMIT ?
    """
    entries = _incidents(recording, query, t_ms, train, _LOGGED)
    query = """
        SELECT id, t_s, channel, sender, receiver, bits, hex(data) FROM messages
        WHERE t_ms <= ? AND ? IN ('', sender, receiver) ORDER BY t_ms DESC, id DESC LIMIT ?
    """
    rows = recording.rows(query, t_ms, train, _LOGGED)
    entries += [dict(zip(_OF_A_MESSAGE, row, strict=True)) for row in rows]
    return sorted(entries, key=lambda entry: -entry["t_s"])[:_LOGGED]
