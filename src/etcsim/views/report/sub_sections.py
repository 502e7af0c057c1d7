"""When each virtual sub-section of hybrid Level 3 was in which state."""

from typing import Final

from etcsim.recording.reader import Recording

SPELLS: Final = 30_000
"""As many as a report holds."""

_QUERY: Final = """
    SELECT t_s, json_extract(detail, '$.sub_section'), json_extract(detail, '$.state'),
        json_extract(detail, '$.track'), json_extract(detail, '$.from_m'),
        json_extract(detail, '$.to_m')
    FROM events WHERE kind = 'sub_section' ORDER BY t_ms, id
"""

Spell = tuple[float, float, str, float, float]
"""From when, until when, the track, and the two ends on it."""


def spells(recording: Recording, most: int = SPELLS) -> tuple[dict[str, list[Spell]], str | None]:
    """By state, without "free"; and a note, if there are too many to show."""
    found: dict[str, list[Spell]] = {"unknown": [], "ambiguous": [], "occupied": []}
    present: dict[str, tuple[str, float, str, float, float]] = {}

    def close(name: str, to_s: float) -> None:
        state, from_s, track, from_m, to_m = present.pop(name)
        if state in found and to_s > from_s:
            found[state].append((from_s, to_s, track, from_m, to_m))

    for t_s, name, state, track, from_m, to_m in recording.rows(_QUERY):
        if name in present:
            close(name, t_s)
        present[name] = (state, t_s, track, from_m, to_m)
    for name in list(present):
        close(name, recording.simulated_s)
    shown: dict[str, list[Spell]] = {}
    left_out = []
    for state, each in found.items():
        if len(each) > most:
            left_out.append(state)
        elif each:
            shown[state], most = each, most - len(each)
    note = f"Sub-sections that were {' or '.join(left_out)} are too many to be drawn."
    return shown, note if left_out else None
