"""The worst that a network asks of a train's brakes, by which routes and authorities are timed."""

from etcsim.railway.trackside import Trackside
from etcsim.units import KMH


def top_speed_ms(trackside: Trackside) -> float:
    """The highest line speed, for any train and in either direction."""
    return KMH * max(step.top_kmh for track in trackside.tracks for step in track.speeds)


def steepest_permille(trackside: Trackside) -> float:
    """The steepest gradient, whichever way it falls."""
    return max(abs(step.permille) for track in trackside.tracks for step in track.gradients)
