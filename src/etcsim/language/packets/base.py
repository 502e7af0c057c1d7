"""What packets have in common (SUBSET-026 7.3.3)."""

from dataclasses import dataclass, field

from etcsim.language.states import Validity


@dataclass(frozen=True, slots=True)
class TrackPacket:
    """A packet from track to train.

    Every location in it is measured from the location reference (the balise group that sent it,
    or the LRBG of the radio message) in the direction for which it is valid. None is incremental.
    """

    validity: Validity = field(default=Validity.NOMINAL, kw_only=True)


@dataclass(frozen=True, slots=True)
class TrainPacket:
    """A packet from train to track."""
