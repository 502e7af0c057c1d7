"""One member's turns: hand on what it sent, post to the clock, block, take in mail, advance."""

import json
import logging
import time
from collections.abc import Callable
from typing import Final

from etcsim.federation.commands import entry_of
from etcsim.federation.core import NEVER
from etcsim.federation.distributed.clock import ClockClient, Dispatch, Grant
from etcsim.federation.distributed.receiver import Receiver
from etcsim.federation.distributed.sender import Sender
from etcsim.federation.federate import RECORDS_AGE_S, RECORDS_PER_BATCH, Federate
from etcsim.federation.roster import Member, Roster
from etcsim.wire.v1.command_pb2 import Command
from etcsim.wire.v1.envelope_pb2 import Envelope

_BLOCK_S: Final = 0.5
"""A blocked member looks up this often, to see whether the run has been called off."""

_log = logging.getLogger(__name__)


class Participant:
    """Joins a federate to the clock and the links."""

    def __init__(
        self,
        federate: Federate,
        roster: Roster,
        clock: ClockClient,
        receiver: Receiver,
        connect: Callable[[Member], Sender],
        check: Callable[[], None],
    ) -> None:
        """`check` is called between steps, and raises if the run has been called off."""
        self.federate = federate
        self.clock = clock
        self.senders: dict[int, Sender] = {}
        self.awaited: Member | None = None
        """The member whose batch the clock has announced, but which has not come yet."""
        self.busy = False
        """Whether it is in the core."""
        self.waited_s = 0.0
        self._roster = roster
        self._receiver = receiver
        self._connect = connect
        self._check = check
        self._announced = [0] * len(roster.members)
        self._records_since_s: float | None = None
        self._limit_ms: float = NEVER

    def run(self) -> None:
        """Take turns until the end of the run."""
        federate = self.federate
        records = federate.member is self._roster.recorder
        while True:
            started_s = time.perf_counter()
            grant = self._exchange()
            self._take_in(grant)
            self.waited_s += time.perf_counter() - started_s
            if self.clock.grants == 1:
                _log.info("started")
            _log.debug("may advance to %d ms", grant.horizon_ms)
            federate.end_ms = min(federate.end_ms, grant.end_ms)
            self.busy = True
            if records or grant.last:
                federate.catch_up(grant.horizon_ms)
            else:
                federate.run(grant.horizon_ms)
            self.busy = False
            if grant.last:
                self._post(flush=True, wait_s=0)
                return

    def _exchange(self) -> Grant:
        self._check()
        grant = self._post(flush=False, wait_s=_BLOCK_S)
        while grant is None:
            self._check()
            if self.federate.count_records():
                grant = self._post(flush=True, wait_s=_BLOCK_S)
            else:
                grant = self.clock.wait(round(_BLOCK_S * 1000))
        return grant

    def _post(self, *, flush: bool, wait_s: float) -> Grant | None:
        federate = self.federate
        sent = [
            self._send(index, envelopes, min([each.deliver_ms for each in envelopes]))
            for index, envelopes in federate.outgoing.items()
        ]
        federate.outgoing.clear()
        if federate.count_records():
            keep_s = self._hold_records()
            if flush or keep_s <= 0:
                recorder, earliest_ms = self._roster.recorder.index, federate.earliest_record_ms
                sent.append(self._send(recorder, federate.take_records(), earliest_ms))
                self._records_since_s = None
            else:
                wait_s = min(wait_s, keep_s)
        return self.clock.post(
            now_ms=federate.now_ms,
            next_ms=federate.next_ms(),
            held_ms=federate.earliest_record_ms,
            end_ms=federate.end_ms,
            sent=sent,
            wait_ms=round(wait_s * 1000) + 1,
        )

    def _hold_records(self) -> float:
        """How much longer the records may wait."""
        now_s = time.monotonic()
        if self._records_since_s is None:
            self._records_since_s = now_s
        rests = self.federate.next_ms() >= min(self.federate.end_ms, self._limit_ms)
        if self.federate.count_records() >= RECORDS_PER_BATCH or rests:
            return 0
        return self._records_since_s + RECORDS_AGE_S - now_s

    def _send(self, index: int, envelopes: list[Envelope], earliest_ms: int) -> Dispatch:
        if index not in self.senders:
            self.senders[index] = self._connect(self._roster.members[index])
        sender = self.senders[index]
        sender.send(envelopes)
        return Dispatch(index, sender.batches, earliest_ms)

    def _take_in(self, grant: Grant) -> None:
        for index, sender in self.senders.items():
            sender.confirm(grant.confirmed[index])
        self._limit_ms = grant.limit_ms
        for name, entry, now_ms in map(json.loads, grant.commands):
            self.federate.schedule(name, entry_of(Command(entry=entry)), now_ms)
        envelopes = []
        for source, batches in enumerate(grant.batches):
            if batches > self._announced[source]:
                while not self._receiver.has(source, batches, _BLOCK_S):
                    self.awaited = self._roster.members[source]
                    self._check()
                self.awaited = None
                envelopes += self._receiver.take(source, batches)
        self._announced = grant.batches
        if envelopes:
            self.federate.accept(envelopes)
