"""Where a scenario meddles with a train's radio messages: between the unit and its modem.

That is above Euroradio, so what is sent or altered here arrives with a sound MAC.
"""

from collections.abc import Callable
from functools import partial
from typing import Final

from etcsim.federation.tampering import Strike, Tampering
from etcsim.federation.timers import Timers
from etcsim.language.hexadecimal import parse_hex
from etcsim.scenario.model.actions import Message, Send
from etcsim.scenario.model.conditions import FROM_TRAIN_FROM
from etcsim.scenario.model.message_fault import MessageFault
from etcsim_onboard.train.outbox import TrainOutbox

_WITHOUT_POSITION: Final = (146, 154, 155, 156, 159)
"""The messages from a train that name no LRBG (SUBSET-026 8.6)."""
_STAMPS: Final = 2**32
NOT_THERE: Final = "it is not on the network"

Carrier = Callable[[str, bytes, int, str], None]
"""Takes a message on: the RBC, the bits, when they were sent, and what was done to them."""


def refusal(command: str, send: Send, why: str) -> dict[str, object]:
    """The detail of the event that says why `send` sent nothing."""
    cause = f"{command} sent no message to or from {send.train}: {why}"
    return {"action": "refused", "command": command, "cause": cause}


def number_of(message: Message | str) -> int:
    """NID_MESSAGE of what `send` is to send."""
    return parse_hex(message)[0] if isinstance(message, str) else message.NID_MESSAGE


class Tap:
    """One train's, for all its missions. Every message passes through it."""

    def __init__(self, outbox: TrainOutbox, timers: Timers, nid_engine: int) -> None:
        self.faults: list[tuple[str, MessageFault]] = []
        """Those in force, each after its command's id."""
        self._outbox = outbox
        self._timers = timers
        self._nid_engine = nid_engine
        self._tampering = Tampering()
        self._last_heard: dict[str, bytes] = {}
        self._last_said = b""
        self._last_report = b""

    def towards_train(self, rbc: str, data: bytes, sent_ms: int, carry: Carrier) -> None:
        """A message has come through the radio."""
        train = self._outbox.train
        self._last_heard[rbc] = data
        strike = self._strike(rbc, rbc, train, data) if self.faults else None
        if strike is None or strike.is_passed_on:
            carry(rbc, data, sent_ms, "")
        else:  # The safety monitor judges the RBC by what it truly sent.
            self._outbox.record_radio(rbc, train, data, sent_ms, lost=True)
        if strike is not None:
            self._carry_out(strike, rbc, sent_ms, carry)

    def towards_rbc(self, rbc: str, data: bytes, carry: Carrier) -> None:
        """The unit sends a message."""
        now_ms = self._outbox.now_ms
        self._last_said = data
        if data and data[0] not in _WITHOUT_POSITION:
            self._last_report = data
        strike = self._strike(rbc, self._outbox.train, rbc, data) if self.faults else None
        if strike is None or strike.is_passed_on:
            carry(rbc, data, now_ms, "")
        if strike is not None:
            self._carry_out(strike, rbc, now_ms, carry)

    def compose(self, message: Message | str, rbc: str) -> bytes:
        """A message for `send`, with the header that its supposed sender would give it.

        Its time stamp is one more than that sender's last, so that neither it nor the next true
        message is out of sequence (SUBSET-026 3.16.3.3.3).
        """
        from etcsim.scenario.radio_messages import compose, value_in

        is_own = isinstance(message, Message) and message.NID_MESSAGE >= FROM_TRAIN_FROM
        last = self._last_said if is_own else self._last_heard.get(rbc, b"")
        stamp, lrbg = value_in(last, "T_TRAIN"), value_in(self._last_report, "NID_LRBG")
        known = {"T_TRAIN": ((stamp or 0) + 1) % _STAMPS, "NID_ENGINE": self._nid_engine}
        data = compose(message, known if lrbg is None else {**known, "NID_LRBG": lrbg})
        if is_own:
            self._last_said = data
        elif isinstance(message, Message):
            self._last_heard[rbc] = data
        return data

    def _strike(self, rbc: str, sender: str, receiver: str, data: bytes) -> Strike | None:
        faults = [each for each in self.faults if each[1].rbc is None or each[1].rbc == rbc]
        return self._tampering.strike(faults, sender, receiver, data)

    def _carry_out(self, strike: Strike, rbc: str, sent_ms: int, carry: Carrier) -> None:
        self._outbox.record(strike.event, **strike.detail)
        for data in strike.copies:
            if strike.delay_ms:
                due_ms = self._outbox.now_ms + strike.delay_ms
                self._timers.at(due_ms, partial(_later, carry, rbc, data, sent_ms, strike.do))
            else:
                carry(rbc, data, sent_ms, strike.do)


def _later(carry: Carrier, rbc: str, data: bytes, sent_ms: int, do: str, _now_ms: int) -> None:
    carry(rbc, data, sent_ms, do)
