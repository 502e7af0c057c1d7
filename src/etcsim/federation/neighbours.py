"""Faults and `send` between RBCs. They act on the link, and so with any RBC core."""

import json
from typing import TYPE_CHECKING

from etcsim.federation.commands import entry_of
from etcsim.federation.tampering import Strike, Tampering
from etcsim.federation.topology import RBC, RECORDER, address, name_of, service_of
from etcsim.scenario.model.actions import Send
from etcsim.scenario.model.message_fault import MessageFault
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame

if TYPE_CHECKING:
    from etcsim.railway.plan import Plan


class NeighbourFaults:
    """What the RBCs of one member send to their neighbours passes through here."""

    def __init__(self, plan: "Plan") -> None:
        self._latency_ms = plan.latency.rbc_ms
        self._trains = {train.nid_engine: name for name, train in plan.trains.items()}
        self._faults: list[tuple[str, MessageFault]] = []
        self._tampering = Tampering()
        self._plan = plan
        self._records: list[Envelope] = []
        """Of what has been injected in the present call."""

    def add(self, name: str, fault: MessageFault) -> None:
        """It may be long before it begins."""
        self._faults.append((name, fault))
        self._faults.sort(key=lambda each: (len(each[0]), each[0]))

    def inject(self, inbox: list[Envelope]) -> list[Envelope]:
        """The inbox, with the message itself in place of each command to send one."""
        result = []
        for envelope in inbox:
            entry = entry_of(envelope.command) if envelope.HasField("command") else None
            result += self._sent(envelope, entry) if isinstance(entry, Send) else [envelope]
        return result

    def strike(self, sent: list[Envelope]) -> list[Envelope]:
        """The envelopes, with the records of the messages, as the faults leave them."""
        sent, self._records = sent + self._records, []
        if not self._faults:
            return sent
        result, withheld = [], set()
        for envelope in sent:
            is_between = service_of(envelope.receiver) == RBC and envelope.HasField("radio")
            strike = self._strike(envelope) if is_between else None
            if strike is None or strike.is_passed_on:
                result.append(envelope)
            else:
                withheld.add((name_of(envelope.receiver), envelope.radio.data))
            if strike:
                result += self._instead(envelope, strike)
        return [
            each
            for each in result
            if each.transmission.injected
            or (each.transmission.receiver, each.transmission.data) not in withheld
        ]

    def _sent(self, command: Envelope, send: Send) -> list[Envelope]:
        """It arrives at the command's time."""
        from etcsim.scenario.radio_messages import compose

        name, now_ms, receiver = command.command.id, command.deliver_ms, name_of(command.receiver)

        def add(sender: str, to: str) -> Envelope:
            return Envelope(
                deliver_ms=now_ms, sender=sender, sequence=command.sequence, receiver=to
            )

        event, record = add(command.receiver, RECORDER), add(command.receiver, RECORDER)
        rbc = self._plan.rbcs.get(send.from_rbc or "")
        if rbc is None or rbc.id == receiver:  # --level has joined their areas.
            cause = f"{name} sent no message: {receiver} has no neighbour {send.from_rbc}"
            detail: dict[str, object] = {"action": "refused", "command": name, "cause": cause}
            event.event.kind, event.event.detail = "dispatcher", json.dumps(detail)
            self._records.append(event)
            return []
        known = {"NID_C": rbc.nid_c, "NID_RBC": rbc.nid_rbc, "T_RBC": now_ms // 10 % 2**32}
        data = compose(
            send.message, known | {"NID_ENGINE": self._plan.trains[send.train].nid_engine}
        )
        detail = {"sender": rbc.id, "receiver": receiver, "message": data[0], "do": send.kind}
        detail |= {"train": send.train, "command": name, "cause": f"{name} sent it"}
        event.event.kind, event.event.detail = "injected", json.dumps(detail, sort_keys=True)
        heard = record.transmission
        heard.channel, heard.sender, heard.receiver = "rbc", rbc.id, receiver
        heard.data, heard.bits, heard.received_ms, heard.injected = (
            data,
            8 * len(data),
            now_ms,
            send.kind,
        )
        self._records += [event, record]
        frame = add(address(RBC, rbc.id), command.receiver)
        frame.radio.kind, frame.radio.data = RadioFrame.KIND_DATA, data
        return [frame]

    def _strike(self, envelope: Envelope) -> Strike | None:
        from etcsim.scenario.radio_messages import value_in

        data, sender = envelope.radio.data, name_of(envelope.sender)
        sent_ms = envelope.deliver_ms - self._latency_ms
        engine = value_in(data, "NID_ENGINE")
        train = None if engine is None else self._trains.get(engine)
        faults = [
            (name, fault)
            for name, fault in self._faults
            if fault.from_ms <= sent_ms
            and (fault.to_ms is None or sent_ms < fault.to_ms)
            and fault.rbc in (None, sender)
            and fault.train in (None, train)
        ]
        strike = self._tampering.strike(faults, sender, name_of(envelope.receiver), data)
        if strike and train:
            strike.detail["train"] = train
        return strike

    def _instead(self, original: Envelope, strike: Strike) -> list[Envelope]:
        """They share the original's sequence number, and sorting keeps their order."""
        sent_ms, due_ms = (
            original.deliver_ms - self._latency_ms,
            original.deliver_ms + strike.delay_ms,
        )
        envelopes = []

        def add(receiver: str, at_ms: int) -> Envelope:
            envelopes.append(
                Envelope(
                    deliver_ms=at_ms,
                    sender=original.sender,
                    sequence=original.sequence,
                    receiver=receiver,
                )
            )
            return envelopes[-1]

        event = add(RECORDER, sent_ms).event
        event.kind, event.detail = strike.event, json.dumps(strike.detail, sort_keys=True)
        for data in strike.copies:
            frame = add(original.receiver, due_ms).radio
            frame.kind, frame.data = original.radio.kind, data
            record = add(RECORDER, sent_ms).transmission
            record.channel, record.data, record.bits = "rbc", data, 8 * len(data)
            record.sender, record.receiver = name_of(original.sender), name_of(original.receiver)
            record.received_ms, record.injected = due_ms, strike.do
        return envelopes
