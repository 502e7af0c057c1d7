"""The signals of each way while they are being engineered, and the room that they need."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Line, Way
from etcsim.railway.engineering.site import Halt, Site
from etcsim.railway.geometry import Position
from etcsim.scenario.model.layout import Signal, Track
from etcsim.scenario.problems import KeyPath

Span = tuple[float, float]


@dataclass
class PlacedSignal:
    """A signal on its way, while it is being engineered."""

    id: str
    s_m: float
    key: KeyPath
    entry: Signal
    danger_m: float = 0.0

    def written(self, site: Site, way: Way) -> tuple[str, Signal]:
        """Its track, and its entry there with the place and the overlap that it has been given."""
        position = way.position(self.s_m)
        from_m, to_m = (site.lines.locate(way.position(m))[1] for m in (self.s_m, self.danger_m))
        overlap_m = to_m - from_m if self.danger_m <= way.end_m else self.danger_m - self.s_m
        changes = {
            "at_m": position.at_m,
            "direction": "up" if position.up else "down",
            "overlap_m": round(overlap_m, 9),
        }
        return position.track, self.entry.model_copy(update=changes)


@dataclass
class Signalling:
    """The signals of each way in the order of travel, and the zones that follow from them."""

    signals: dict[Way, list[PlacedSignal]] = field(default_factory=lambda: defaultdict(list))
    fouling_m: dict[Way, float] = field(default_factory=dict)
    """Where the section of the junction ahead begins; without one, the way's end."""
    moving: dict[Line, list[Span]] = field(default_factory=dict)
    """The spans of `x_m` that are moving block."""
    dividing: set[str] = field(default_factory=set)
    """The marker boards that set apart a stop, and whose balise groups are laid last."""

    def next_signal(self, way: Way, s_m: float) -> PlacedSignal | None:
        """The first signal at or beyond a place."""
        signals = self.signals[way]
        index = bisect_left(signals, s_m, key=place_of)
        return signals[index] if index < len(signals) else None

    def moving_spans(self, way: Way) -> list[Span]:
        """The spans of `s_m` that are moving block."""
        spans = self.moving[way.line]
        return spans if way.forward else [(-to_m, -from_m) for from_m, to_m in reversed(spans)]


def read_signals(site: Site, tracks: Iterable[Track]) -> Signalling:
    """The signals of those tracks, each on its way."""
    signalling = Signalling()
    for track in tracks:
        for entry in track.signals:
            way, s_m = site.lines.locate(Position(track.id, entry.at_m, entry.direction == "up"))
            key = site.key("signals", entry.id, track.id)
            signalling.signals[way].append(PlacedSignal(entry.id, s_m, key, entry))
    for signals in signalling.signals.values():
        signals.sort(key=place_of)
    return signalling


def fouling_m(signalling: Signalling, way: Way) -> float:
    """Where the section of the junction ahead is to begin; without one, the way's end."""
    if way.node_ahead is None or not way.node_ahead.is_junction:
        return way.end_m
    reach_m = min(rules.FOULING_M, way.line.length_m / 2)
    if facing := signalling.signals[way]:
        # Where room is short, most of it goes to the overlap.
        reach_m = min(reach_m, (way.end_m - facing[-1].s_m) / 3)
    if leaving := signalling.signals[way.opposite]:
        reach_m = min(reach_m, (way.end_m + leaving[0].s_m) / 2)
    return way.end_m - reach_m


def clear_of_halts(site: Site, way: Way, s_m: float) -> tuple[float, Halt | None]:
    """The first place from `s_m` on that leaves room for a balise group after each halt."""
    cause = None
    halts = site.halts[way]
    reach_m = rules.STOP_TOLERANCE_M + rules.OPPOSED_START_M + rules.LEAST_STOP_TO_SIGNAL_M
    for index in range(bisect_left(halts, s_m - reach_m, key=place_of), len(halts)):
        halt = halts[index]
        if halt.s_m - reach_m > s_m:
            break
        if halt.s_m - halt.doubt_m <= s_m < first_signal_m(halt):
            s_m, cause = first_signal_m(halt), halt
    return s_m, cause


def first_signal_m(halt: Halt) -> float:
    """The nearest place for a signal beyond a halt."""
    return halt.s_m + halt.doubt_m + halt.extra_m + rules.LEAST_STOP_TO_SIGNAL_M


def place_of(thing: PlacedSignal | Halt) -> float:
    """The key by which they are kept in order."""
    return thing.s_m
