"""The packets that tell of level crossings and track conditions along an authority.

`_ROWS` has a row for each kind of packet: which features it tells of, how many of them one message
can hold, and how they are put. A message tells of the nearest. `Told.stale_m` then says how far
the train must have come for a new message to say more.

Features that hold whatever the route are told by fixed balises instead: see `notices.py`.
"""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from typing import Any, Final, NamedTuple, get_args

from etcsim.language import packets as p
from etcsim.language.packets import ConditionKind, TrackPacket
from etcsim.language.states import Validity
from etcsim.railway.features import Features, Placed
from etcsim.railway.geometry import Path
from etcsim.railway.trackside import Trackside
from etcsim.scenario.model import features as f
from etcsim.units import KMH

CROSSING_IDENTITIES: Final = 127
"""Balises have so many values of NID_LX, and RBCs those that follow (SUBSET-026 7.5.1.90.2)."""
MODE_AREAS: Final = 3
"""In one packet 80 (SUBSET-040 4.3.2.1.1 c)."""
_CROSSINGS: Final = 10
"""SUBSET-040 4.3.2.1.1 v"""
_STOPPING_AREA_M: Final = 100.0
"""A train with no release speed stands short by its confidence interval, and by a margin."""
_TOO_CLOSE_M: Final = 5000.0
"""Within this of one area's end, the next cannot wait for a later message: trains brake for it."""

_CONDITIONS: Final = {
    "non_stopping_area": ConditionKind.NON_STOPPING,
    "tunnel_stopping_area": ConditionKind.TUNNEL_STOPPING,
    "sound_horn": ConditionKind.SOUND_HORN,
    "powerless_section": ConditionKind.MAIN_SWITCH_OFF,
    "change_of_traction": ConditionKind.LOWER_PANTOGRAPH,
    "radio_hole": ConditionKind.RADIO_HOLE,
    "air_tightness": ConditionKind.AIR_TIGHTNESS,
    "no_regenerative_brake": ConditionKind.NO_REGENERATIVE_BRAKE,
    "no_magnetic_shoe_brake": ConditionKind.NO_MAGNETIC_SHOE_BRAKE,
    "no_eddy_current_service_brake": ConditionKind.NO_EDDY_CURRENT_SERVICE_BRAKE,
    "no_eddy_current_emergency_brake": ConditionKind.NO_EDDY_CURRENT_EMERGENCY_BRAKE,
}
_SIDES_GOING_UP: Final = ("left", "right", "both")
_SIDES_GOING_DOWN: Final = ("right", "left", "both")


def traction_system(name: f.TractionSystem) -> p.TractionSystem:
    """A supply as M_VOLTAGE has it, with no national variant."""
    return p.TractionSystem(p.Voltage(get_args(f.TractionSystem).index(name) + 1))


def _conditions(areas: list[Any]) -> list[TrackPacket]:
    def kind(feature: f.Condition) -> ConditionKind:
        is_lowered = isinstance(feature, f.PowerlessSection) and feature.lower_pantograph
        return ConditionKind.LOWER_PANTOGRAPH if is_lowered else _CONDITIONS[feature.kind]

    listed = tuple(p.Condition(it.from_m, it.to_m, kind(it.feature)) for it in areas)
    return [p.TrackConditions(listed)]


def _traction(areas: list[Any]) -> list[TrackPacket]:
    ((from_m, to_m, change, _, up),) = areas
    return [p.TractionChange((from_m + to_m) / 2, traction_system(change.system_ahead(up)))]


def _adhesion(areas: list[Any]) -> list[TrackPacket]:
    """The packet holds one area, so that takes in the gaps between those that lie close."""
    return [p.Adhesion(areas[0].from_m, max(it.to_m for it in areas))]


def _suitability(areas: list[Any]) -> list[TrackPacket]:
    """The packet holds one of each type, so the strictest counts from the first place."""
    ahead = [it for it in areas if it.from_m > 0]
    changes = [
        p.Suitability(it.from_m, traction=traction_system(it.feature.system_ahead(it.up)))
        for it in ahead
        if isinstance(it.feature, f.ChangeOfTraction)
    ][:1]
    limits = [it for it in ahead if isinstance(it.feature, f.RouteSuitability)]
    if loads := [it for it in limits if it.feature.max_axle_load]:
        lightest = min(p.AxleLoad[it.feature.max_axle_load] for it in loads)
        changes.append(p.Suitability(loads[0].from_m, axle_load=lightest))
    if gauges := [it for it in limits if it.feature.loading_gauges]:
        common = set(gauges[0].feature.loading_gauges)
        for it in gauges:
            common = common.intersection(it.feature.loading_gauges) or common
        admitted = p.LineGauges(sum(p.LineGauges[name] for name in common))
        changes.append(p.Suitability(gauges[0].from_m, gauges=admitted))
    changes.sort(key=lambda change: change.at_m)
    return [p.RouteSuitability(tuple(changes))] if changes else []


def _reversing(areas: list[Any]) -> list[TrackPacket]:
    ((from_m, to_m, area, _, _),) = areas
    return [p.ReversingArea(from_m, to_m), p.ReversingSupervision(area.distance_m, area.kmh * KMH)]


def _platforms(areas: list[Any]) -> list[TrackPacket]:
    def side(it: Any) -> p.PlatformSide:
        sides = _SIDES_GOING_UP if it.up else _SIDES_GOING_DOWN
        return p.PlatformSide(sides.index(it.feature.side))

    listed = tuple(p.Platform(it.from_m, it.to_m, it.feature.height_mm, side(it)) for it in areas)
    return [p.StationPlatforms(listed)]


def _nearest(most: int, areas: list[Placed]) -> list[Placed]:
    return areas[:most]


def _close_together(areas: list[Placed]) -> list[Placed]:
    return [it for it in areas if it.from_m < areas[0].to_m + _TOO_CLOSE_M]


class _Row(NamedTuple):
    kinds: Collection[str]
    pick: Callable[[list[Placed]], list[Placed]]
    """Those that one message tells of. The counts are those of SUBSET-040 4.3.2.1.1."""
    packets: Callable[[list[Any]], list[TrackPacket]]


# fmt: off
_ROWS: Final = (
    _Row(_CONDITIONS,                                 partial(_nearest, 20), _conditions),   # 68
    _Row(("change_of_traction",),                     partial(_nearest, 1),  _traction),     # 39
    _Row(("low_adhesion",),                           _close_together,       _adhesion),     # 71
    _Row(("route_suitability", "change_of_traction"), _close_together,       _suitability),  # 70
    _Row(("reversing",),                              partial(_nearest, 1),  _reversing),    # 138
    _Row(("platform",),                               partial(_nearest, 5),  _platforms),    # 69
)
# fmt: on

PACKETS: Final = (
    *(p.TrackConditions, p.TractionChange, p.Adhesion, p.RouteSuitability),
    *(p.ReversingArea, p.ReversingSupervision, p.StationPlatforms, p.LevelCrossing),
)
"""All that `FeatureDescriber.tell` makes."""
MOST_BITS: Final = {
    **dict.fromkeys(_CONDITIONS, 65),
    "change_of_traction": 185,
    "low_adhesion": 56,
    "route_suitability": 85,
    "reversing": 102,
    "platform": 68,
    "level_crossing": 87,
    "limited_supervision": 85,
}
"""What one feature of a kind adds to an authority's message, if it is the only one (7.4.2)."""


class CrossingLimit(NamedTuple):
    """The speed over a level crossing that is not protected, as a restriction."""

    track: str
    from_m: float
    to_m: float
    speed_ms: float


class Told(NamedTuple):
    """What one message says of the features along a path."""

    packets: list[TrackPacket]
    unlisted: list[CrossingLimit]
    """Crossings that are not protected and got no packet. They belong in the speed profile."""
    stale_m: float = math.inf
    """Once the train has passed this offset, a new message would say more."""
    complete_m: float = math.inf
    """For want of room, it is silent about a feature that begins here."""


class FeatureDescriber:
    """Describes the features of one plan for one LEU or RBC, and keeps its crossings' states."""

    def __init__(self, plan: Trackside, first_crossing_identity: int = 0) -> None:
        self.features = Features(plan.tracks)
        self._limits: dict[str, list[CrossingLimit]] = {}
        for track, each in self.features.all():
            if isinstance(each, f.LevelCrossing):
                limit = CrossingLimit(track, each.from_m, each.to_m, each.kmh * KMH)
                self._limits.setdefault(each.id, []).append(limit)
        self._identities = {
            name: first_crossing_identity + number % CROSSING_IDENTITIES
            for number, name in enumerate(self._limits)
        }
        self._protected: dict[str, bool] = {}
        """Of those that have ever failed."""

    def report(self, crossing: str, *, protected: bool) -> list[CrossingLimit]:
        """A level crossing has changed its state. Returns where it lies."""
        self._protected[crossing] = protected
        return self._limits[crossing]

    def tell(
        self,
        path: Path,
        validity: Validity,
        fits: Callable[[list[TrackPacket]], bool],
        front_m: float = 0.0,
    ) -> Told:
        """As much as `fits`, for a train whose front has passed the offset `front_m`."""
        ahead = [
            it._replace(from_m=max(it.from_m, 0.0))
            for it in self.features.on_path(path)
            if f.kind_of(it.feature) in MOST_BITS and _matters_to_m(it) > max(front_m, 0.0)
        ]
        # The last to be listed are the first to be left out.
        listed = sorted(ahead, key=self._is_dispensable)
        left_out: list[Placed] = []
        while not fits((told := self._tell(listed, validity)).packets) and listed:
            left_out.append(listed.pop())
        missed = [it for it in left_out if not self._is_dispensable(it)]
        if not missed:
            return told
        unlisted = [_limit(it) for it in missed if self._is_unprotected(it)]
        stale_m = min([told.stale_m, *(it.to_m for it in listed)])
        return Told(told.packets, told.unlisted + unlisted, stale_m, missed[-1].from_m)

    def _tell(self, listed: list[Placed], validity: Validity) -> Told:
        packets, unlisted = self._crossings(listed)
        stale_m = min(it.to_m for it in listed) if unlisted else math.inf
        for row in _ROWS:
            areas = [it for it in listed if f.kind_of(it.feature) in row.kinds]
            if picked := areas and row.pick(areas):
                packets += row.packets(picked)
                if len(picked) < len(areas):
                    stale_m = min(stale_m, picked[0].to_m)
        return Told([replace(each, validity=validity) for each in packets], unlisted, stale_m)

    def _crossings(self, listed: list[Placed]) -> tuple[list[TrackPacket], list[CrossingLimit]]:
        """Packets 88. Two with one identity cannot share a message (SUBSET-026 8.4.1.4.5)."""
        packets: dict[int, TrackPacket] = {}
        unlisted = []
        for it in sorted(listed, key=lambda it: not self._is_unprotected(it)):
            if not isinstance(crossing := it.feature, f.LevelCrossing):
                continue
            identity, rule = self._identities[crossing.id], None
            if self._is_unprotected(it):
                area_m = _STOPPING_AREA_M if crossing.stop else None
                rule = p.UnprotectedCrossing(crossing.kmh * KMH, area_m)
            if identity not in packets and len(packets) < _CROSSINGS:
                packets[identity] = p.LevelCrossing(identity, it.from_m, it.to_m, rule)
            elif rule is not None:
                unlisted.append(_limit(it))
        return list(packets.values()), unlisted

    def _is_unprotected(self, it: Placed) -> bool:
        crossing = it.feature
        return isinstance(crossing, f.LevelCrossing) and not self._protected.get(crossing.id, True)

    def _is_dispensable(self, it: Placed) -> bool:
        """A train loses nothing if it is not told of a platform, or of a crossing never failed."""
        if isinstance(it.feature, f.LevelCrossing):
            return it.feature.id not in self._protected
        return isinstance(it.feature, f.Platform)


def _matters_to_m(it: Placed) -> float:
    """Where a feature stands for an end of authority, one behind the front would trip the train."""
    return it.from_m if isinstance(it.feature, f.RouteSuitability | f.LevelCrossing) else it.to_m


def _limit(it: Any) -> CrossingLimit:
    return CrossingLimit(it.track, it.feature.from_m, it.feature.to_m, it.feature.kmh * KMH)
