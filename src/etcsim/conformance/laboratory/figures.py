"""Which figures of speed monitoring the driver can see (SUBSET-026 4.7.2)."""

from typing import NamedTuple

from etcsim.language.states import Mode
from etcsim.ports import Display


class Figures(NamedTuple):
    """None is "not displayed"."""

    permitted_speed_ms: float | None = None
    intervention_speed_ms: float | None = None
    target_speed_ms: float | None = None
    target_distance_m: float | None = None
    release_speed_ms: float | None = None
    time_to_indication_s: float | None = None


def displayed_figures(dmi: Display) -> Figures:
    known = dmi.supervision
    if not dmi.supervised:
        return Figures()
    if not dmi.speeds_shown:
        return Figures(release_speed_ms=known.release_speed_ms if dmi.mode is Mode.LS else None)
    return Figures(
        known.permitted_speed_ms,
        known.intervention_speed_ms if dmi.mode is Mode.FS else None,
        known.target_speed_ms,
        known.target_distance_m,
        known.release_speed_ms,
        known.time_to_indication_s,
    )
