"""The safety layer of SUBSET-037 7.2. Clauses in this file are that document's."""

from collections.abc import Callable
from enum import Enum, IntEnum, auto
from hmac import compare_digest
from typing import Final

from etcsim.euroradio import reasons
from etcsim.euroradio.mac import BLOCK, Key, Mac, session_key
from etcsim.euroradio.primitives import UNKNOWN_ID, Equipment, Identity, Output, Primitive
from etcsim.euroradio.reasons import Reason

ESTABLISHMENT_MS: Final = 40_000
"""T_estab (table 27)."""
LONGEST_MESSAGE: Final = 1023
"""5.3.1.3"""

_DES_WITH_MAC_ALGORITHM_3: Final = 1
"""The one safety feature that there is (table 12)."""
_AU1_OCTETS: Final = 13


class Pdu(IntEnum):
    """The message type identifier (table 11)."""

    AU1 = 0b0001
    AU2 = 0b0010
    AU3 = 0b0011
    AR = 0b1001
    DT = 0b0101
    DI = 0b1000


class State(Enum):
    """Table 19."""

    IDLE = auto()
    WFTC = auto()
    """The initiator waits for the transport connection, which brings AU2."""
    WFAR = auto()
    WFAU3 = auto()
    WFRESP = auto()
    """The responder waits for its user to accept."""
    DATA = auto()


class Event(Enum):
    """Table 20: from the user, from the transport, and from the timer."""

    CONNECT_REQUEST = auto()
    CONNECT_RESPONSE = auto()
    DATA_REQUEST = auto()
    DISCONNECT_REQUEST = auto()
    T_CONNECT_INDICATION = auto()
    T_CONNECT_CONFIRM = auto()
    T_DATA = auto()
    T_DISCONNECT = auto()
    TIME_OUT = auto()


class _UnacceptableError(Exception):
    """One of the predicates of table 22 holds, and the connection ends."""

    def __init__(self, reason: Reason) -> None:
        self.reason = reason


def _require(condition: bool, otherwise: Reason) -> None:
    if not condition:
        raise _UnacceptableError(otherwise)


def type_of(pdu: bytes) -> int | None:
    """The message type identifier of a SaPDU."""
    return pdu[0] >> 1 & 0b1111 if pdu else None


class SafetyLayer:
    """One end of one safe connection."""

    def __init__(
        self, own: Identity, key_for: Callable[[int], Key | None], random_number: bytes
    ) -> None:
        """`key_for` gives the KMAC that is shared with an ETCS ID."""
        if len(random_number) != BLOCK:
            raise ValueError(f"the random number has {BLOCK} octets, not {len(random_number)}")
        self.state = State.IDLE
        self.own = own
        other = Equipment.RBC if own.equipment is Equipment.ENGINE else Equipment.ENGINE
        self.peer = Identity(other, UNKNOWN_ID)
        """Whom it calls, and then who the peer says that it is."""
        self._key_for = key_for
        self._own_random = random_number
        self._peer_random = b""
        self._direction = 1
        """The flag in what it sends: 0 from the initiator, 1 from the responder."""
        self._mac: Mac | None = None

    def handle(self, event: Event, data: bytes = b"") -> list[Output]:
        """`data` is a SaPDU, or the user's: the called ETCS ID, a message, or a sub-reason."""
        entry = _TABLE.get((self.state, event))
        try:
            if entry is None:
                # 7.2.6.3.2: a SaPDU out of turn is a protocol error. Nothing else has any effect.
                if event in _BRINGS_PDU and self.state is not State.IDLE:
                    raise _UnacceptableError(_OUT_OF_TURN[self.state])
                return []
            action, next_state = entry
            outputs = action(self, data)
        except _UnacceptableError as error:
            outputs, next_state = self._break_off(error.reason), State.IDLE
        self.state = next_state
        return outputs

    def lose_transport(self, reason: Reason) -> list[Output]:
        """T-DISCONNECT.indication without a SaPDU."""
        outputs = [] if self.state is State.IDLE else [self._indication(reason)]
        self.state = State.IDLE
        return outputs

    def _send_au1(self, called: bytes) -> list[Output]:
        self._direction = 0
        self.peer = Identity(self.peer.equipment, int.from_bytes(called))
        return [Output(Primitive.T_CONNECT_REQUEST, self._introduction(Pdu.AU1))]

    def _answer_au1(self, pdu: bytes) -> list[Output]:
        _require(bool(pdu), reasons.AU1_LENGTH)
        _require(type_of(pdu) == Pdu.AU1, reasons.INVALID_FIELD)
        _require(len(pdu) == _AU1_OCTETS, reasons.AU1_LENGTH)
        _require(pdu[0] >> 5 == self.peer.equipment, reasons.INVALID_AU1)
        self._check_direction(pdu)
        self._meet_peer(pdu)
        au2 = self._introduction(Pdu.AU2)
        mac = self._sign(self.peer, au2 + self._peer_random + _address(self.peer))
        return [Output(Primitive.T_CONNECT_RESPONSE, au2 + mac)]

    def _answer_au2(self, pdu: bytes) -> list[Output]:
        _require(type_of(pdu) == Pdu.AU2, reasons.NOT_AU2)
        _require(len(pdu) == _AU1_OCTETS + BLOCK, reasons.AU2_LENGTH)
        _require(pdu[0] >> 5 == self.peer.equipment, reasons.NOT_AU2)
        is_any_rbc = self.peer.number & 0x3FFF == 0x3FFF  # Table 26
        _require(is_any_rbc or pdu[1:4] == _address(self.peer), reasons.WRONG_RESPONDER)
        self._meet_peer(pdu)
        _require(self._is_genuine(pdu, self._own_random + _address(self.own)), reasons.AU2_MAC)
        self._check_direction(pdu)
        return [self._signed(Pdu.AU3, unsent=self._own_random + self._peer_random)]

    def _take_au3(self, pdu: bytes) -> list[Output]:
        _require(type_of(pdu) == Pdu.AU3, reasons.NOT_AU3)
        _require(len(pdu) == 1 + BLOCK, reasons.AU3_LENGTH)
        _require(self._is_genuine(pdu, self._peer_random + self._own_random), reasons.AU3_MAC)
        self._check_direction(pdu)
        return [Output(Primitive.CONNECT_INDICATION)]

    def _send_ar(self, _data: bytes) -> list[Output]:
        return [self._signed(Pdu.AR)]

    def _take_ar(self, pdu: bytes) -> list[Output]:
        _require(type_of(pdu) == Pdu.AR, reasons.NOT_AR)
        _require(len(pdu) == 1 + BLOCK, reasons.AR_LENGTH)
        _require(self._is_genuine(pdu), reasons.AR_MAC)
        self._check_direction(pdu)
        return [Output(Primitive.CONNECT_CONFIRM)]

    def _send_dt(self, message: bytes) -> list[Output]:
        if not 0 < len(message) <= LONGEST_MESSAGE:
            return [Output(Primitive.REPORT, reason=reasons.DT_LENGTH)]
        return [self._signed(Pdu.DT, message)]

    def _take_dt(self, pdu: bytes) -> list[Output]:
        kind, message = type_of(pdu), pdu[1:-BLOCK]
        _require(kind not in (Pdu.AU1, Pdu.AU2, Pdu.AU3, Pdu.AR), reasons.AUTHENTICATION_REPLAYED)
        _require(kind in (Pdu.DT, None), reasons.INVALID_FIELD)
        _require(0 < len(message) <= LONGEST_MESSAGE, reasons.DT_LENGTH)
        if not self._is_genuine(pdu):
            return [Output(Primitive.REPORT, reason=reasons.DT_MAC)]
        self._check_direction(pdu)
        return [Output(Primitive.DATA, message)]

    def _send_di(self, sub_reason: bytes) -> list[Output]:
        return [Output(Primitive.T_DISCONNECT, self._di(0, int.from_bytes(sub_reason)))]

    def _take_di(self, pdu: bytes) -> list[Output]:
        if not pdu:
            reason = reasons.NETWORK_ERROR
        elif type_of(pdu) != Pdu.DI or len(pdu) != 3:
            reason = reasons.UNKNOWN
        else:
            reason = self._wrong_direction(pdu) or reasons.given_by_peer(pdu[1], pdu[2])
        return [self._indication(reason)]

    def _give_up(self, _data: bytes) -> list[Output]:
        return self._break_off(reasons.TIME_OUT)

    def _break_off(self, reason: Reason) -> list[Output]:
        """Table 25, note 1: there is no DI SaPDU before the transport connection stands."""
        pdu = b"" if self.state is State.WFTC else self._di(reason.code, reason.sub_code)
        return [Output(Primitive.T_DISCONNECT, pdu), self._indication(reason)]

    def _indication(self, reason: Reason) -> Output:
        user_knows = self.state not in (State.IDLE, State.WFAU3)
        return Output(Primitive.DISCONNECT if user_knows else Primitive.REFUSAL, reason=reason)

    def _introduction(self, kind: Pdu) -> bytes:
        """AU1, or AU2 without its MAC (tables 12 and 13)."""
        header = self.own.equipment << 5 | kind << 1 | self._direction
        return bytes([header, *_address(self.own), _DES_WITH_MAC_ALGORITHM_3, *self._own_random])

    def _meet_peer(self, introduction: bytes) -> None:
        self.peer = Identity(self.peer.equipment, int.from_bytes(introduction[1:4]))
        _require(introduction[4] == _DES_WITH_MAC_ALGORITHM_3, reasons.SAFETY_FEATURE)
        kmac = self._key_for(self.peer.number)
        if kmac is None:
            raise _UnacceptableError(reasons.MISSING_KEY)
        own = self._own_random
        peers = self._peer_random = introduction[5:_AU1_OCTETS]
        key = session_key(kmac, own, peers) if self._direction else session_key(kmac, peers, own)
        self._mac = Mac(key)

    def _di(self, code: int, sub_code: int) -> bytes:
        return bytes([Pdu.DI << 1 | self._direction, code, sub_code])

    def _signed(self, kind: Pdu, data: bytes = b"", unsent: bytes = b"") -> Output:
        """The MAC also covers `unsent`, which the receiver already has (7.2.3.2.1.11)."""
        pdu = bytes([kind << 1 | self._direction]) + data
        return Output(Primitive.T_DATA, pdu + self._sign(self.peer, pdu + unsent))

    def _is_genuine(self, pdu: bytes, unsent: bytes = b"") -> bool:
        return compare_digest(pdu[-BLOCK:], self._sign(self.own, pdu[:-BLOCK] + unsent))

    def _sign(self, receiver: Identity, message: bytes) -> bytes:
        """7.2.3.2.1.6 to 8"""
        assert self._mac is not None
        addressed = _address(receiver) + message
        return self._mac.of(len(addressed).to_bytes(2) + addressed)

    def _check_direction(self, pdu: bytes) -> None:
        """Comes after the check of the MAC (7.3.3.5.6)."""
        if reason := self._wrong_direction(pdu):
            raise _UnacceptableError(reason)

    def _wrong_direction(self, pdu: bytes) -> Reason | None:
        if pdu[0] & 1 != self._direction:
            return None
        return reasons.FLAG_1_FOR_0 if self._direction else reasons.FLAG_0_FOR_1


def _address(identity: Identity) -> bytes:
    return identity.number.to_bytes(3)


_Action = Callable[[SafetyLayer, bytes], list[Output]]
_S, _E, _L = State, Event, SafetyLayer

# Table 25. An action that finds its SaPDU unacceptable leads to IDLE instead.
# fmt: off
_TABLE: Final[dict[tuple[State, Event], tuple[_Action, State]]] = {
    # state     event                     action          next state
    (_S.IDLE,   _E.CONNECT_REQUEST):      (_L._send_au1,   _S.WFTC),
    (_S.WFTC,   _E.T_CONNECT_CONFIRM):    (_L._answer_au2, _S.WFAR),
    (_S.WFAR,   _E.T_DATA):               (_L._take_ar,    _S.DATA),
    (_S.WFTC,   _E.TIME_OUT):             (_L._give_up,    _S.IDLE),
    (_S.WFAR,   _E.TIME_OUT):             (_L._give_up,    _S.IDLE),

    (_S.IDLE,   _E.T_CONNECT_INDICATION): (_L._answer_au1, _S.WFAU3),
    (_S.WFAU3,  _E.T_DATA):               (_L._take_au3,   _S.WFRESP),
    (_S.WFRESP, _E.CONNECT_RESPONSE):     (_L._send_ar,    _S.DATA),

    (_S.DATA,   _E.DATA_REQUEST):         (_L._send_dt,    _S.DATA),
    (_S.DATA,   _E.T_DATA):               (_L._take_dt,    _S.DATA),

    # In WFTC the table has no DI SaPDU here, but test case 17 of SUBSET-092-2 expects one.
    (_S.WFTC,   _E.DISCONNECT_REQUEST):   (_L._send_di,    _S.IDLE),
    (_S.WFAR,   _E.DISCONNECT_REQUEST):   (_L._send_di,    _S.IDLE),
    (_S.WFRESP, _E.DISCONNECT_REQUEST):   (_L._send_di,    _S.IDLE),
    (_S.DATA,   _E.DISCONNECT_REQUEST):   (_L._send_di,    _S.IDLE),

    (_S.WFTC,   _E.T_DISCONNECT):         (_L._take_di,    _S.IDLE),
    (_S.WFAR,   _E.T_DISCONNECT):         (_L._take_di,    _S.IDLE),
    (_S.WFAU3,  _E.T_DISCONNECT):         (_L._take_di,    _S.IDLE),
    (_S.WFRESP, _E.T_DISCONNECT):         (_L._take_di,    _S.IDLE),
    (_S.DATA,   _E.T_DISCONNECT):         (_L._take_di,    _S.IDLE),
}
# fmt: on

_BRINGS_PDU: Final = (Event.T_CONNECT_INDICATION, Event.T_CONNECT_CONFIRM, Event.T_DATA)
_OUT_OF_TURN: Final = {
    State.WFTC: reasons.NOT_AU2,
    State.WFAR: reasons.NOT_AR,
    State.WFAU3: reasons.NOT_AU3,
    State.WFRESP: reasons.UNKNOWN,
    State.DATA: reasons.AUTHENTICATION_REPLAYED,
}
