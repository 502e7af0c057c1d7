"""Sends SUBSET-039 messages to neighbouring RBCs, and reads theirs."""

from typing import Final, NamedTuple

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import RBC, RECORDER, address
from etcsim.language.errors import DecodeError
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS, Kind
from etcsim.language.raw.bits import Row
from etcsim.language.states import GroupId
from etcsim.railway.trackside import Rbc, Trackside
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim.wire.v1.recording_pb2 import Transmission

_LIFE_SIGN_MS: Final = 60_000
"""The longest silence towards a neighbour. SUBSET-039 4.7.1.1 allows 2 to 300 s."""
_NOT_ACKNOWLEDGED: Final = (Kind.ACKNOWLEDGEMENT, Kind.TAKING_OVER, Kind.ROUTE_REQUEST)


class Heard(NamedTuple):
    """A consistent message from a neighbour, about one train at one border."""

    kind: Kind
    rbc: str
    engine: int
    border: GroupId
    content: Row


class NeighbourLink:
    """The link loses nothing, so messages are acknowledged but never repeated."""

    def __init__(self, trackside: Trackside, rbc: Rbc, timers: Timers, outbox: Outbox) -> None:
        self._rbc = rbc
        self._timers = timers
        self._outbox = outbox
        self._stamp = -1
        self._sent_ms = dict.fromkeys(_neighbours(trackside, rbc.id), 0)
        self._due_ms: int | None = None
        """When life signs are next looked at. None while the RBC is down."""
        self.come_up(0)

    def come_up(self, now_ms: int) -> None:
        """Each neighbour gets a first life sign (SUBSET-039 4.4.1.5)."""
        if self._sent_ms:
            self._sent_ms = dict.fromkeys(self._sent_ms, now_ms - _LIFE_SIGN_MS)
            self._due_ms = now_ms
            self._timers.at(now_ms, self._send_life_signs)

    def go_down(self) -> None:
        self._due_ms = None

    def send(
        self, kind: Kind, rbc: str, engine: int, border: GroupId, now_ms: int, content: Row
    ) -> int:
        """Send a message, whose variables after the header are `content`. Returns its T_RBC."""
        header = {
            "NID_ENGINE": engine,
            "border": {"NID_C": border.country, "NID_BG": border.number},
            "M_ACK": int(kind not in _NOT_ACKNOWLEDGED),
        }
        return self._transmit(kind, rbc, now_ms, {**header, **content})

    def hear(self, rbc: str, data: bytes, now_ms: int) -> Heard | None:
        """Acknowledge a message if it asks for that (SUBSET-026 3.15.1.5), or reject it."""
        try:
            row = BETWEEN_RBCS.decode(data)
        except DecodeError as error:
            self._outbox.record(now_ms, "rejected", cause=f"a message from RBC {rbc}: {error}")
            return None
        kind = Kind(row["NID_NRBCMESSAGE"])
        if kind is Kind.LIFE_SIGN:
            return None
        engine, border = row["NID_ENGINE"], GroupId(row["border"]["NID_C"], row["border"]["NID_BG"])
        if row["M_ACK"]:
            self.send(Kind.ACKNOWLEDGEMENT, rbc, engine, border, now_ms, {"T_RBCACK": row["T_RBC"]})
        return Heard(kind, rbc, engine, border, row)

    def _send_life_signs(self, now_ms: int) -> None:
        """SUBSET-039 4.4.1.6"""
        if now_ms != self._due_ms:
            return
        for name, sent_ms in list(self._sent_ms.items()):
            if now_ms - sent_ms >= _LIFE_SIGN_MS:
                self._transmit(Kind.LIFE_SIGN, name, now_ms, {})
        due_ms = self._due_ms = min(self._sent_ms.values()) + _LIFE_SIGN_MS
        self._timers.at(due_ms, self._send_life_signs)

    def _transmit(self, kind: Kind, rbc: str, now_ms: int, content: Row) -> int:
        self._stamp = max(now_ms // 10, self._stamp + 1)  # SUBSET-039 5.1.1.13
        self._sent_ms[rbc] = now_ms
        stamp = self._stamp % 2**32
        sender = {"NID_C": self._rbc.nid_c, "NID_RBC": self._rbc.nid_rbc, "T_RBC": stamp}
        data = BETWEEN_RBCS.encode({"NID_NRBCMESSAGE": kind.value, **sender, **content})
        frame = RadioFrame(kind=RadioFrame.KIND_DATA, data=data)
        self._outbox.send(now_ms, address(RBC, rbc), Envelope(radio=frame))
        record = Transmission(
            channel="rbc", sender=self._rbc.id, receiver=rbc, data=data, bits=8 * len(data)
        )
        self._outbox.send(now_ms, RECORDER, Envelope(transmission=record))
        return stamp


def _neighbours(trackside: Trackside, rbc: str) -> list[str]:
    """The RBCs whose areas adjoin this one's."""
    names = {
        border.after.rbc
        for track in trackside.tracks
        for border in trackside.border_marks.on_track(track.id)[1]
        if border.before.rbc == rbc
    }
    return [name for name in trackside.rbcs if name in names and name != rbc]
