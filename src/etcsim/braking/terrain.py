"""What follows from the train and the track alone, and so outlasts a change of authority."""

from etcsim.braking.braking_distance import braking_distance_restriction
from etcsim.braking.deceleration import BrakePerformance
from etcsim.braking.mrsp import Mrsp
from etcsim.braking.track import TrackData
from etcsim.braking.zones import CurveKind, Zones


class Terrain:
    """The MRSP, and the zones of each kind of curve."""

    def __init__(self, brakes: BrakePerformance, track: TrackData) -> None:
        self.brakes = brakes
        self.track = track
        limits = track.braking_distance_limits
        by_distance = [braking_distance_restriction(each, brakes) for each in limits]
        self.mrsp = Mrsp(brakes.train, track.restrictions + by_distance)
        permilles = [permille for _, permille in track.gradients]
        permilles.append(track.default_gradient_permille or 0.0)
        slippery = track.slippery_by_driver or bool(track.reduced_adhesion)
        self.least_ms2 = brakes.least_ms2(slippery, permilles)
        """The lowest deceleration of any curve, anywhere."""
        self._zones: dict[tuple[CurveKind, bool], Zones] = {}

    def zones(self, kind: CurveKind, for_tsr: bool, train_m: float) -> Zones:
        """They are built when first asked for, and move on with the train."""
        zones = self._zones.get((kind, for_tsr))
        if zones is None:
            zones = Zones(kind, self.brakes, self.track, for_tsr, train_m)
            self._zones[kind, for_tsr] = zones
        zones.train_m = train_m
        return zones
