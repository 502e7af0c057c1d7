"""The time that each train has lost, by cause, as the report lists it."""

from collections.abc import Collection
from typing import Final, NamedTuple

from etcsim.recording.reader import Recording

_ROWS: Final = 300


class Charge(NamedTuple):
    """All that one train has lost to one cause, with when and where that began."""

    train: str
    kind: str
    cause: str
    lost_s: float
    from_s: float
    track: str
    position_m: int


def charges(recording: Recording, trains: Collection[str]) -> tuple[list[Charge], str | None]:
    """The greatest first, and a note if some are left out."""
    if not recording.query("PRAGMA table_info(losses)"):
        return [], None
    rows = recording.rows(
        "SELECT train, kind, cause, sum(lost_s), min(from_s), track, position_m FROM losses"
        " GROUP BY 1, 2, 3 ORDER BY 4 DESC, 5"
    )
    found = [Charge(*row) for row in rows if row[0] in trains]
    note = f"Of {len(found):,} losses of time, the greatest {_ROWS} are listed."
    return found[:_ROWS], note if len(found) > _ROWS else None
