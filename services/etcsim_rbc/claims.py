"""Who may be on which piece of track: what moving block rests on."""

from dataclasses import dataclass, field

from etcsim.railway.geometry import SAME_PLACE_M, Stretch
from etcsim_rbc.way import Piece, Way


class _Claimed:
    """The part of one train's claim that lies on one track."""

    def __init__(self, piece: Piece, train: str, on_track: list["_Claimed"]) -> None:
        self.low_m, self.high_m, self.train = piece.low_m, piece.high_m, train
        self.on_track = on_track
        """All that are on its track."""

    def follows(self, other: "_Claimed") -> bool:
        if self.low_m != other.low_m:
            return self.low_m > other.low_m
        return (self.high_m, self.train) > (other.high_m, other.train)


@dataclass(slots=True)
class Claim:
    """All the track that a train could be on: from its safe rear end to its danger point.

    The rear moves only on proof, so a train that falls silent or breaks apart stays protected.
    """

    from_m: float = 0.0
    to_m: float = 0.0
    pieces: list[_Claimed] = field(default_factory=list)


class Claims:
    """Those in one RBC's area. Each track's are in order: only trains that couple overlap."""

    def __init__(self) -> None:
        self._on_track: dict[str, list[_Claimed]] = {}

    def enter(self, claim: Claim, way: Way) -> None:
        """Note a claim's present extent."""
        self.strike_out(claim)
        for piece in way.own_pieces(claim.from_m, claim.to_m):
            on_track = self._on_track.setdefault(piece.track, [])
            claimed, index = (
                _Claimed(piece, way.train, on_track),
                _count_below(on_track, piece.low_m),
            )
            while index < len(on_track) and claimed.follows(on_track[index]):
                index += 1
            on_track.insert(index, claimed)
            claim.pieces.append(claimed)

    def strike_out(self, claim: Claim) -> None:
        """Forget a claim."""
        for claimed in claim.pieces:
            index = _count_below(claimed.on_track, claimed.low_m)
            while claimed.on_track[index] is not claimed:
                index += 1
            claimed.on_track.pop(index)
        claim.pieces.clear()

    def first(
        self, stretches: list[tuple[float, Stretch]], ignoring: str, partner: str = ""
    ) -> tuple[float, str] | None:
        """The nearest claim on part of a way: where it begins, and whose it is."""
        for begin_m, stretch in stretches:
            pieces = self._on_track.get(stretch.track, [])
            low_m, high_m = stretch.low_m + SAME_PLACE_M, stretch.high_m - SAME_PLACE_M
            # Those that begin before the stretch and reach into it: one, and the train's own.
            within = pieces[max(_count_below(pieces, low_m) - 2, 0) : _count_below(pieces, high_m)]
            for it in within if stretch.up else within[::-1]:
                if it.train != ignoring and it.train != partner and it.high_m > low_m:
                    from_m = stretch.from_m
                    ahead_m = it.low_m - from_m if stretch.up else from_m - it.high_m
                    return begin_m + max(ahead_m, 0.0), it.train
        return None


def _count_below(pieces: list[_Claimed], at_m: float) -> int:
    """How many begin below a position. Compiled, this is several times faster than `bisect`."""
    low, high = 0, len(pieces)
    while low < high:
        middle = (low + high) // 2
        if pieces[middle].low_m < at_m:
            low = middle + 1
        else:
            high = middle
    return low
