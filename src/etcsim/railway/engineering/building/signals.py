"""Signals and their danger points."""

from collections.abc import Iterator
from itertools import pairwise

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import PlacedSignal, Signalling, read_signals
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.trackbed import Slot
from etcsim.railway.trackside import Signal
from etcsim.scenario import Problem, Scenario
from etcsim.scenario.problems import refuse
from etcsim.units import KMH

_CLEAR_M = 1 - rules.SAME_PLACE_M
"""From a signal to another, or to the junction at either end of its line."""


def place_signals(site: Site, explicit: Scenario) -> Signalling:
    """Each on its way. Raises ScenarioError for those that cannot be worked."""
    signalling = read_signals(site, explicit.tracks)
    for signals in signalling.signals.values():
        for signal in signals:
            signal.danger_m = signal.s_m + (signal.entry.overlap_m or 0.0)
    refuse(each for way in site.ways for each in _misplaced(site, signalling, way))
    return signalling


def _misplaced(site: Site, signalling: Signalling, way: Way) -> Iterator[Problem]:
    signals, node = signalling.signals[way], way.node_ahead
    ahead = f'"{node.id}"' if node else "the end of the line"
    for signal in signals:
        name, left_m = f'signal "{signal.id}"', way.end_m - signal.s_m
        if signal.s_m - way.begin_m < _CLEAR_M or (node and left_m < _CLEAR_M):
            yield Problem(signal.key, f"{name} stands on the end of its line; move it")
        elif signal.danger_m > way.end_m + rules.SAME_PLACE_M:
            message = f"the overlap of {name} runs past {ahead}, {left_m:.10g} m beyond the signal"
            yield Problem(signal.key, f"{message}; shorten overlap_m")
    for before, signal in pairwise(signals):
        if signal.s_m - before.s_m < _CLEAR_M:
            yield Problem(signal.key, f'signal "{signal.id}" stands on signal "{before.id}"')
    for halt in site.halts[way]:
        if halt.begins is None:
            continue
        train = f'train "{halt.begins.train}" sets off from stop "{halt.stop}"'
        first = signalling.next_signal(way, halt.s_m - halt.doubt_m)
        if first is None and node:
            message = f"{train} with no signal between it and {ahead}; put one there"
            yield Problem(halt.begins.key, message)
        elif first and first.s_m <= halt.s_m + halt.doubt_m:
            message = f'{train}, where its front may be past signal "{first.id}"; move the signal'
            yield Problem(first.key, message)


def build_signal(site: Site, way: Way, signal: PlacedSignal, group: Slot | None) -> Signal:
    """`group` is the one that its LEU drives."""
    own = signal.entry.release_kmh
    release = site.scenario.engineering.release_kmh if own is None else own
    shown = signal.entry.signalled_kmh or {}
    speeds = shown.items() if isinstance(shown, dict) else [(None, shown)]
    return Signal(
        id=signal.id,
        position=way.position(signal.s_m),
        overlap=way.between(signal.s_m, signal.danger_m),
        area=site.area(way, signal.s_m - 1),
        group=group.id if group else None,
        stand_m=group.stand_m(signal.s_m) if group else 0.0,
        release=release if isinstance(release, str) else release * KMH,
        added=signal.entry.added,
        repositioning=signal.entry.repositioning,
        speeds_ms=tuple((towards, kmh * KMH) for towards, kmh in speeds),
        limit_ms=(signal.entry.limit_of_authority_kmh or 0) * KMH,
    )
