"""Derives from a scenario everything that ETCS needs and that the file does not give."""

from etcsim.railway.engineering.assembly import engineer

__all__ = ["engineer"]
