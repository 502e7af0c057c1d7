"""What a balise group and an RBC must say alike when they announce a border."""

from typing import Final

from etcsim.railway.trackside import Border, Trackside

_ACKNOWLEDGEMENT_S: Final = 8.0
"""How long a driver at line speed has to acknowledge a change of level before it happens."""


def acknowledgement_m(trackside: Trackside, border: Border) -> float:
    """L_ACKLEVELTR (SUBSET-026 5.10.4)."""
    return _ACKNOWLEDGEMENT_S * trackside.network.speeds_ms.behind(border.position)
