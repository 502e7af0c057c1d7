"""Sends SUBSET-039 messages to neighbouring RBCs, and reads theirs."""

from typing import Final, NamedTuple

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import RBC, RECORDER, address
from etcsim.language.errors import DecodeError
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS, Kind
from etcsim.language.raw.bits import Row
from etcsim.language.states import GroupId
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Rbc
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim.wire.v1.recording_pb2 import Transmission

_NOT_ACKNOWLEDGED: Final = (Kind.ACKNOWLEDGEMENT, Kind.TAKING_OVER, Kind.ROUTE_REQUEST)


class Heard(NamedTuple):
    """A consistent message from a neighbour."""

    kind: Kind
    rbc: str
    train: str
    border: GroupId
    content: Row


class NeighbourLink:
    """The link loses nothing, so messages are acknowledged but never repeated."""

    def __init__(self, plan: Plan, rbc: Rbc, outbox: Outbox) -> None:
        self._rbc = rbc
        self._outbox = outbox
        self._planned = plan.trains
        self._names = {train.nid_engine: train.id for train in plan.trains.values()}
        self._stamp = -1

    def send(
        self, kind: Kind, rbc: str, train: str, border: GroupId, now_ms: int, content: Row
    ) -> None:
        """Send a message, whose variables after the header are `content`."""
        self._stamp = max(now_ms // 10, self._stamp + 1)  # SUBSET-039 5.1.1.13
        data = BETWEEN_RBCS.encode(
            {
                "NID_NRBCMESSAGE": kind.value,
                "NID_C": self._rbc.nid_c,
                "NID_RBC": self._rbc.nid_rbc,
                "NID_ENGINE": self._planned[train].nid_engine,
                "border": {"NID_C": border.country, "NID_BG": border.number},
                "T_RBC": self._stamp,
                "M_ACK": int(kind not in _NOT_ACKNOWLEDGED),
                **content,
            }
        )
        frame = RadioFrame(kind=RadioFrame.KIND_DATA, data=data)
        self._outbox.send(now_ms, address(RBC, rbc), Envelope(radio=frame))
        record = Transmission(
            channel="rbc", sender=self._rbc.id, receiver=rbc, data=data, bits=8 * len(data)
        )
        self._outbox.send(now_ms, RECORDER, Envelope(transmission=record))

    def hear(self, rbc: str, data: bytes, now_ms: int) -> Heard | None:
        """Acknowledge a message if it asks for that (SUBSET-026 3.15.1.5), or reject it."""
        try:
            row = BETWEEN_RBCS.decode(data)
        except DecodeError as error:
            self._outbox.record(now_ms, "rejected", cause=f"a message from RBC {rbc}: {error}")
            return None
        train = self._names.get(row["NID_ENGINE"])
        kind = Kind(row["NID_NRBCMESSAGE"])
        if train is None or kind is Kind.ACKNOWLEDGEMENT:
            return None
        border = GroupId(row["border"]["NID_C"], row["border"]["NID_BG"])
        if row["M_ACK"]:
            self.send(Kind.ACKNOWLEDGEMENT, rbc, train, border, now_ms, {"T_RBCACK": row["T_RBC"]})
        return Heard(kind, rbc, train, border, row)
