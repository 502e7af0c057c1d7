"""Deceleration by location: gradient, adhesion and inhibited brakes (SUBSET-026 3.13.4, 3.13.5)."""

from bisect import bisect_right
from enum import StrEnum
from math import inf

from etcsim.braking.deceleration import BrakePerformance, Deceleration
from etcsim.braking.envelope import lower_envelope
from etcsim.braking.track import TrackData


class CurveKind(StrEnum):
    """The brake deceleration curves, each with the brake that it rests on."""

    EBD = "emergency brake"
    SBD = "service brake"
    GUI = "normal service brake"


class Zones:
    """Stretches within which one kind of deceleration depends on speed alone.

    `starts_m` runs from minus infinity to infinity, and so has one more entry than the others.
    What lies in rear of `train_m` cannot endanger the train.
    """

    def __init__(
        self,
        kind: CurveKind,
        brakes: BrakePerformance,
        track: TrackData,
        for_tsr: bool,
        train_m: float,
    ) -> None:
        self.kind = kind
        self.train_m = train_m
        self._uphill_ms2 = brakes.gradient_ms2(1.0)
        self._downhill_ms2 = -brakes.gradient_ms2(-1.0)
        length_m = brakes.train.length_m
        default_permille = track.default_gradient_permille if for_tsr else None
        starts_m, gradients = _gradients_under_train(track, default_permille or 0.0, length_m)

        changes_m = [each.start_m for each in track.inhibitions]
        if kind is CurveKind.EBD:
            for start_m, end_m in track.reduced_adhesion:
                changes_m += (start_m, end_m + length_m)
        if changes_m:
            all_m = sorted({*starts_m, *changes_m} - {inf})
            gradients = [gradients[bisect_right(starts_m, each) - 1] for each in all_m]
            starts_m = all_m
            self.brakes = [_deceleration_at(each, kind, brakes, track) for each in starts_m]
        else:
            self.brakes = [_deceleration_at(0.0, kind, brakes, track)] * len(starts_m)
        self.starts_m = [*starts_m, inf]
        self.gradients_permille = gradients

    def deceleration_ms2(self, zone: int, step: int) -> float:
        """A_safe, A_expected or A_normal_service (3.13.6.2.1.3, 3.13.6.3.1.3, 3.13.6.4.3)."""
        brake = self.brakes[zone]
        permille = self.gradients_permille[zone]
        if permille >= 0:
            return brake.values_ms2[step] + permille * (self._uphill_ms2 - brake.kn_plus[step])
        return brake.values_ms2[step] + permille * (self._downhill_ms2 - brake.kn_minus[step])


def uniform_zones(kind: CurveKind, brakes: BrakePerformance, gradient_permille: float) -> Zones:
    """An endless slope with normal adhesion."""
    track = TrackData()
    track.default_gradient_permille = gradient_permille
    return Zones(kind, brakes, track, for_tsr=True, train_m=-inf)


def _gradients_under_train(
    track: TrackData, elsewhere_permille: float, length_m: float
) -> tuple[list[float], list[float]]:
    """The lowest gradient between front and rear, by location of the front (3.13.4.2.1)."""
    if not track.gradients:
        return [-inf], [elsewhere_permille]
    stretches = [(-inf, inf, inf), (track.gradients_end_m, inf, elsewhere_permille)]
    end_m = track.gradients_end_m
    for start_m, permille in reversed(track.gradients):
        if start_m < end_m:
            stretches.append((start_m, end_m + length_m, permille))
            end_m = start_m
    stretches.append((-inf, end_m + length_m, elsewhere_permille))
    starts_m, sources = lower_envelope(stretches)
    return starts_m, [stretches[source][2] for source in sources]


def _deceleration_at(
    location_m: float, kind: CurveKind, brakes: BrakePerformance, track: TrackData
) -> Deceleration:
    usable = brakes.active
    for each in track.inhibitions:
        concerned = each.emergency if kind is CurveKind.EBD else each.service
        if concerned and each.start_m <= location_m:
            usable &= ~int(each.brake)
    if kind is CurveKind.SBD:
        return brakes.expected(usable)
    if kind is CurveKind.GUI:
        return brakes.normal(usable)
    length_m = brakes.train.length_m
    slippery = track.slippery_by_driver or any(
        start_m <= location_m < end_m + length_m for start_m, end_m in track.reduced_adhesion
    )
    return brakes.safe(usable, slippery)
