"""Turns a position report into places on the train's way (SUBSET-026 3.6.5)."""

import math
from typing import Final, NamedTuple

from etcsim.language.packets import Integrity, PositionReport
from etcsim.language.states import Direction, Validity
from etcsim.railway.trackside import BaliseGroup, Trackside
from etcsim_rbc.way import Way

_CONFIRMED: Final = (Integrity.CONFIRMED_BY_DEVICE, Integrity.CONFIRMED_BY_DRIVER)


class Location(NamedTuple):
    """Where a train has said that it is."""

    group: BaliseGroup
    group_m: float
    """Where distances for it are measured from: the group, unless `shift_m` says otherwise."""
    validity: Validity
    """Q_DIR of the packets for it."""
    front_m: float
    min_front_m: float
    max_front_m: float
    confirmed_rear_m: float | None
    """None unless the train vouches that it is whole."""
    shift_m: float | None = None
    """D_REF, for a train that has changed ends and has its group ahead (SUBSET-026 3.6.3.2.5)."""


def locate(trackside: Trackside, way: Way, report: PositionReport) -> Location | None:
    """None unless the train faces along its way, and its group lies on that."""
    group = None if report.lrbg is None else trackside.groups_by_identity.get(report.lrbg)
    doubt_m = report.distance_m + report.over_reading_m + report.under_reading_m
    if group is None or math.isinf(doubt_m):
        return None
    is_beyond = report.side is report.orientation
    for group_m, is_nominal in way.passings(group):
        front_m = group_m + (report.distance_m if is_beyond else -report.distance_m)
        max_front_m = front_m + report.under_reading_m
        facing = Direction.NOMINAL if is_nominal else Direction.REVERSE
        if report.orientation is facing and max_front_m >= way.rear_m:
            min_front_m = front_m - report.over_reading_m
            rear_m = confirmed_rear_m(front_m, report)
            validity = Validity.NOMINAL if is_nominal else Validity.REVERSE
            at = Location(group, group_m, validity, front_m, min_front_m, max_front_m, rear_m)
            return at if is_beyond else _shifted(at, way)
    return None


def _shifted(at: Location, way: Way) -> Location | None:
    """Distances cannot be negative, so they are measured from whole metres behind the front."""
    back_m = float(
        min(math.ceil(at.group_m - at.min_front_m), math.floor(at.group_m - way.start_m))
    )
    if at.group_m - back_m > at.front_m:
        return None
    shift_m = -back_m if at.validity is Validity.NOMINAL else back_m
    return at._replace(group_m=at.group_m - back_m, shift_m=shift_m)


def confirmed_rear_m(front_m: float, report: PositionReport) -> float | None:
    """The min safe rear end when integrity was last established (SUBSET-026 3.6.5.2.4)."""
    if report.integrity not in _CONFIRMED or report.safe_length_m is None:
        return None
    return front_m - report.safe_length_m
