"""Where the train is, for what an unlinked balise group has told it (SUBSET-026 3.6.4.7)."""

from typing import Final

POINT_M: Final = 0.01
"""The length given to a restriction whose end has moved in rear of its start."""


class UnlinkedReference:
    """The additional confidence interval, as its difference from that of the LRBG.

    Both grow alike as the train runs, so the difference changes only at a balise group. All that
    unlinked groups give between two LRBGs shares one of these. Its methods turn a location of that
    information into the one to compare the train's ordinary position with.
    """

    def __init__(self) -> None:
        self._ahead_m = self._behind_m = self._jump_m = 0.0

    def reset(self, ahead_m: float, behind_m: float) -> None:
        """At each unlinked group: how much further its interval reaches (3.6.4.7.2)."""
        self._ahead_m, self._behind_m = ahead_m, behind_m

    def end(self, jump_m: float) -> None:
        """At the next LRBG. No linking says how far off it is, so locations jump with the train."""
        self._ahead_m = self._behind_m = 0.0
        self._jump_m = jump_m

    def for_estimated_m(self, location_m: float) -> float:
        return location_m + self._jump_m

    def for_max_safe_m(self, location_m: float) -> float:
        return location_m + self._jump_m - self._ahead_m

    def for_min_safe_m(self, location_m: float) -> float:
        return location_m + self._jump_m + self._behind_m


LINKED: Final = UnlinkedReference()
"""For information that refers to an LRBG. It is never reset or ended, and so changes nothing."""
