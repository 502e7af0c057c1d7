"""The laboratory's RBC: it keeps up the formalities, and otherwise says what it is told to."""

from collections.abc import Callable
from typing import Any, Final, TypeVar

from etcsim.language import messages as m
from etcsim.language.codec import decode_train_message, encode_message
from etcsim.language.packets import PositionReport, SessionOrder
from etcsim.language.states import VERSION_2_0, Mode, RbcId, Validity
from etcsim.ports import Primitive, RadioEvent

_STAMP_STEP_MS: Final = 10
_OWN_CLOCK_MS: Final = 1000
"""A unit whose time stamps are further than this from the bench's time has a clock of its own."""
Heard = TypeVar("Heard", bound=m.TrainMessage)


class Centre:
    """It answers one cycle later, and gives no authority of its own accord.

    It opens and ends sessions, accepts the train and its data, grants Shunting and recognises the
    exit from a trip. Put a class of message in `ignores` to leave it unanswered.
    """

    def __init__(
        self, identity: RbcId, clock: Callable[[], int], deliver: Callable[[RadioEvent], None]
    ) -> None:
        self.identity = identity
        self.version = VERSION_2_0
        self.reachable = True
        """Whether a call to it succeeds."""
        self.ignores: set[type[m.TrainMessage]] = set()
        self.connected = False
        self.in_session = False
        """From message 159 until the train ends the session or opens another (3.5.3.9, 3.5.5)."""
        self.calls = 0
        self.received: list[m.TrainMessage] = []
        self.position: PositionReport | None = None
        """The latest that the train reported."""
        self._clock = clock
        self._deliver = deliver
        self._stamp_ms = -_STAMP_STEP_MS
        self._offset_ms = 0

    def heard(self, kind: type[Heard]) -> list[Heard]:
        return [message for message in self.received if isinstance(message, kind)]

    def header(self) -> dict[str, Any]:
        """A new time stamp (SUBSET-026 3.16.3.3.2), and the group that the train last reported."""
        now_ms = self._clock() + self._offset_ms
        self._stamp_ms = max(now_ms - now_ms % _STAMP_STEP_MS, self._stamp_ms + _STAMP_STEP_MS)
        return {"time_ms": self._stamp_ms, "lrbg": self.position.lrbg if self.position else None}

    def send(self, kind: Callable[..., m.TrackMessage], *content: Any, **fields: Any) -> bytes:
        """For the next cycle. `time_ms` and `lrbg` are filled in unless given."""
        data = encode_message(kind(*content, **self.header() | fields), self.version)
        self.send_bits(data)
        return data

    def send_bits(self, data: bytes) -> None:
        self._deliver(RadioEvent(Primitive.DATA, self.identity, data))

    def call(self) -> None:
        """Open a session from the trackside (SUBSET-026 3.5.3.10)."""
        self._indicate(Primitive.CONNECT)
        self.send_bits(encode_message(m.SessionInitiationByRbc(), self.version))

    def drop(self) -> None:
        """Lose the safe connection. It stays lost if the RBC is not `reachable`."""
        self._indicate(Primitive.DISCONNECT)

    def take(self, request: RadioEvent) -> None:
        if request.primitive is Primitive.CONNECT:
            self.calls += 1
            self._indicate(Primitive.CONNECT if self.reachable else Primitive.DISCONNECT)
        elif request.primitive is Primitive.DISCONNECT:
            self.connected = False
        elif self.connected:
            message = decode_train_message(request.data, self.version)
            self.received.append(message)
            if abs(message.time_ms - self._clock() - self._offset_ms) > _OWN_CLOCK_MS:
                self._offset_ms = message.time_ms - self._clock()  # SUBSET-026 3.16.3.2.2
            if isinstance(
                message, m.SessionEstablished | m.SessionTermination | m.SessionInitiation
            ):
                self.in_session = isinstance(message, m.SessionEstablished)
            if isinstance(message, m.LocatedMessage):
                self.position = message.position
            if type(message) not in self.ignores:
                self._answer(message)

    def _indicate(self, primitive: Primitive) -> None:
        self.connected = primitive is Primitive.CONNECT
        self._deliver(RadioEvent(primitive, self.identity))

    def _answer(self, message: m.TrainMessage) -> None:
        match message:
            case m.SessionInitiation():
                self.send(m.SystemVersion, self.version, lrbg=None)
            case m.SessionTermination():
                self.send(m.TerminationAcknowledgement)
            case m.StartPositionReport(status=status) if status is not m.PositionStatus.VALID:
                self.send(m.TrainAccepted, lrbg=None)
            case m.ValidatedTrainData():
                self.send(m.TrainDataAcknowledgement, message.time_ms)
            case m.ShuntingRequest():
                self.send(m.ShuntingAuthorised, message.time_ms)
            case m.TrainPositionReport(position=PositionReport(mode=Mode.PT)):
                self.send(m.TripExitRecognised)
            case m.EndOfMission() | m.TrainPositionReport(position=PositionReport(mode=Mode.SH)):
                order = SessionOrder(False, self.identity, validity=Validity.BOTH)
                self.send(m.GeneralMessage, packets=(order,))
