"""Who may be on which piece of track: what moving block rests on."""

from bisect import bisect_left, insort
from collections import defaultdict
from dataclasses import dataclass, field

from etcsim.railway.geometry import SAME_PLACE_M, Stretch
from etcsim_rbc.way import Way

_Piece = tuple[float, float, str]
"""The low and the high position on a track, and the train."""


@dataclass(slots=True)
class Claim:
    """All the track that a train could be on: from its safe rear end to its danger point.

    The rear moves only on proof, so a train that falls silent or breaks apart stays protected.
    """

    from_m: float = 0.0
    to_m: float = 0.0
    pieces: list[tuple[str, _Piece]] = field(default_factory=list)


class Claims:
    """Those in one RBC's area. Each track's are in order: only trains that couple overlap."""

    def __init__(self) -> None:
        self._on_track: defaultdict[str, list[_Piece]] = defaultdict(list)

    def enter(self, claim: Claim, way: Way) -> None:
        """Note a claim's present extent."""
        self.strike_out(claim)
        for _, stretch in way.own_track(claim.from_m, claim.to_m):
            piece = (stretch.low_m, stretch.high_m, way.train)
            insort(self._on_track[stretch.track], piece)
            claim.pieces.append((stretch.track, piece))

    def strike_out(self, claim: Claim) -> None:
        """Forget a claim."""
        for track, piece in claim.pieces:
            pieces = self._on_track[track]
            del pieces[bisect_left(pieces, piece)]
        claim.pieces.clear()

    def first(
        self, stretches: list[tuple[float, Stretch]], ignoring: str, partner: str = ""
    ) -> tuple[float, str] | None:
        """The nearest claim on part of a way: where it begins, and whose it is."""
        for begin_m, stretch in stretches:
            pieces = self._on_track[stretch.track]
            low_m, high_m = stretch.low_m + SAME_PLACE_M, stretch.high_m - SAME_PLACE_M
            # Those that begin before the stretch and reach into it: one, and the train's own.
            first = max(bisect_left(pieces, (low_m,)) - 2, 0)
            within = range(first, bisect_left(pieces, (high_m,)))
            for index in within if stretch.up else reversed(within):
                piece_low_m, piece_high_m, train = pieces[index]
                if train != ignoring and train != partner and piece_high_m > low_m:
                    from_m = stretch.from_m
                    ahead_m = piece_low_m - from_m if stretch.up else from_m - piece_high_m
                    return begin_m + max(ahead_m, 0.0), train
        return None
