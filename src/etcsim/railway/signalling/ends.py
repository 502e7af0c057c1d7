"""What all who describe the end of an authority must say alike."""

from etcsim.language.packets import DangerPoint, Overlap, ReleaseSpeed
from etcsim.railway.trackside import Route, Signal, Trackside


def beyond_signal(
    signal: Signal, at_m: float, locked_to_m: float
) -> tuple[DangerPoint, Overlap | None]:
    """The danger point and the overlap of an authority that ends at a signal (SUBSET-026 3.8.1.1).

    Without a timer, all that is locked stays so, and its end is the danger point.
    """
    release, timer = signal.release, signal.overlap_timer
    speed = ReleaseSpeed(release) if isinstance(release, str) else release
    if timer is None:
        return DangerPoint(locked_to_m, speed), None
    # A fixed release speed is meant for the whole overlap, and could be unsafe on what is left.
    danger_point = DangerPoint(min(at_m + timer.danger_m, locked_to_m))
    return danger_point, Overlap(locked_to_m, at_m - timer.start_m, timer.timeout_ms, speed)


def repositioning_m(trackside: Trackside, route: Route) -> float | None:
    """Where along a route the group lies that gives the distance to its end, if one does."""
    name = trackside.signals[route.exit].repositioning_group if route.exit else None
    return None if name is None else route.path.offset_of(*trackside.groups[name].position[:2])
