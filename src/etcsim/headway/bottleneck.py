"""How much time a follower loses against its run alone, and where that begins."""

from dataclasses import dataclass
from typing import Final

from etcsim.headway.pair import Runs, Sample, state_at
from etcsim.railway.geometry import Position
from etcsim.railway.plan import Plan

TOLERANCE_S: Final = 1.0
"""A train that is nowhere later than this is unhindered. Its driver acts twice a second."""

_UNDER_WAY_KMH: Final = 10.0
"""Nearer to a stand, a few centimetres would count as seconds."""
_SLOWER_KMH: Final = 0.5
_AT_SIGNAL_M: Final = 60.0
"""An authority that ends this near to a signal ends at it, whatever the odometer's error."""
_AT_STOP_M: Final = 15.0


@dataclass(frozen=True)
class Bottleneck:
    """Where a follower that is a little too close begins to lose time."""

    track: str
    position_m: float
    cause: str
    signal: str | None
    """Where its authority ends at that moment. None in moving block and at its first stop."""
    leader_track: str | None
    leader_position_m: float | None
    """The leader's front at that moment, unless it has just left the network."""


def delays_s(runs: Runs, alone: Runs) -> list[float]:
    """How late the follower is at each of its samples."""
    delays, delay_s = [], 0.0
    for sample in runs.follower:
        alone_s, alone_kmh = state_at(alone.follower, sample.run_m)
        if alone_kmh >= _UNDER_WAY_KMH:
            delay_s = sample.t_s - alone_s
        delays.append(delay_s)
    return delays


def find_bottleneck(plan: Plan, hindered: Runs, alone: Runs) -> Bottleneck:
    """From the first sample that is late, back to where the follower fell below its own speed."""
    samples = hindered.follower
    index = next(n for n, late_s in enumerate(delays_s(hindered, alone)) if late_s > TOLERANCE_S)
    while index and not _is_slower(samples[index], alone):
        index -= 1
    while index and _is_slower(samples[index - 1], alone):
        index -= 1
    sample = samples[index]
    leader = next((each for each in hindered.leader if each.t_s == sample.t_s), None)
    signal = None
    train = plan.scenario.trains[-1]
    if train.enters_kmh is not None and index == 0 and not _is_slower(sample, alone):
        cause = f"waits to enter at {train.stops[0].stop}"
    elif train.enters_kmh is None and sample.run_m <= _AT_STOP_M:
        cause = f"waits to start at {_stop_near(plan, samples[0])}"
    else:
        after = next((each for each in samples[index:] if each.run_m > sample.run_m), sample)
        signal = _end_of_authority(plan, sample, after)
        cause = f"slows for signal {signal}" if signal else "slows for the leader"
        stands = (s for s in hindered.leader if s.t_s <= sample.t_s and s.speed_kmh == 0)
        stand = max(stands, default=sample)
        if stand.run_m > sample.run_m and (stop := _stop_near(plan, stand)):
            cause += f", behind the leader's stop at {stop}"
    return Bottleneck(
        sample.track,
        round(sample.position_m),
        cause,
        signal,
        leader.track if leader else None,
        round(leader.position_m) if leader else None,
    )


def _is_slower(sample: Sample, alone: Runs) -> bool:
    return sample.speed_kmh < state_at(alone.follower, sample.run_m)[1] - _SLOWER_KMH


def _end_of_authority(plan: Plan, sample: Sample, after: Sample) -> str | None:
    if sample.authority_m is None:
        return None
    if after.track == sample.track:
        up = after.position_m >= sample.position_m
    else:
        up = 2 * sample.position_m > plan.network.lengths_m[sample.track]
    front = Position(sample.track, sample.position_m, up)
    misses_m = {
        signal.id: abs(plan.network.distance_m(front, signal.position) - sample.authority_m)
        for signal in plan.signals.values()
    }
    nearest = min(misses_m, key=misses_m.__getitem__, default=None)
    return nearest if nearest and misses_m[nearest] <= _AT_SIGNAL_M else None


def _stop_near(plan: Plan, sample: Sample) -> str | None:
    at_m, stops = plan.stop_marks.on_track(sample.track)
    miss_m, stop = min(
        ((abs(each_m - sample.position_m), stop) for each_m, stop in zip(at_m, stops, strict=True)),
        default=(0.0, None),
    )
    return stop if miss_m <= _AT_STOP_M else None
