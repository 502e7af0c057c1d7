"""Describes the track along a path in ETCS packets, for an LEU or an RBC to send."""

from etcsim.railway.description.describer import Describer, Restriction, validity_along
from etcsim.railway.description.national import national_values_order

__all__ = ["Describer", "Restriction", "national_values_order", "validity_along"]
