"""What a balise group and an RBC must say alike when they announce a border."""

from typing import Final

from etcsim.language.packets import LevelOption
from etcsim.language.states import Level
from etcsim.railway.trackside import Border, Trackside

NID_NTC: Final = 1
"""The one national system that a Level NTC area asks for."""

_ACKNOWLEDGEMENT_S: Final = 8.0
"""How long a driver at line speed has to acknowledge a change of level before it happens."""


def acknowledgement_m(trackside: Trackside, border: Border) -> float:
    """L_ACKLEVELTR (SUBSET-026 5.10.4)."""
    return _ACKNOWLEDGEMENT_S * trackside.network.speeds_ms.behind(border.position)


def level_options(
    trackside: Trackside, border: Border, warning_m: float = 0.0
) -> tuple[LevelOption, ...]:
    """The level beyond a border, and then its fallback levels (SUBSET-026 5.10.2)."""
    own = border.after.level
    fallbacks = dict.fromkeys(map(Level.from_label, trackside.engineering.fallback_levels))
    return tuple(
        LevelOption(level, NID_NTC if level is Level.NTC else None, warning_m)
        for level in (own, *(each for each in fallbacks if each < own))
    )
