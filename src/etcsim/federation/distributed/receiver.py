"""A member's gRPC server, which takes in the batches of the others."""

import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import grpc
from google.protobuf.message import DecodeError
from grpc_health.v1 import health, health_pb2_grpc

from etcsim.federation.distributed.access import SERVER_OPTIONS, Access, Doorkeeper
from etcsim.federation.roster import Member, Roster
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.link_pb2 import DeliverRequest


class Receiver:
    """Keeps each sender's batches, in order and once each, until the clock announces them."""

    def __init__(self, member: Member, roster: Roster, access: Access, address: str) -> None:
        self._addresses = {name for name, at in roster.receivers.items() if member.index in at}
        self._batches: dict[int, deque[DeliverRequest]] = {
            source.index: deque()
            for source in roster.members
            if (source.service, member.service) in roster.latencies
        }
        self._arrived = [0] * len(roster.members)
        self._taken = [0] * len(roster.members)
        self._arrival = threading.Condition()
        # A stream holds a thread, and a broken one holds it until a ping has failed.
        threads = ThreadPoolExecutor(4 * len(roster.members) + 8)
        self._server = grpc.server(threads, None, [Doorkeeper(access)], SERVER_OPTIONS)
        # The handler decodes for itself, so that it can say what is wrong with a batch.
        methods: dict[str, grpc.RpcMethodHandler[bytes, bytes]]
        methods = {"Deliver": grpc.stream_unary_rpc_method_handler(self._deliver)}
        self._server.add_generic_rpc_handlers(
            [grpc.method_handlers_generic_handler("etcsim.wire.v1.LinkService", methods)]
        )
        health_pb2_grpc.add_HealthServicer_to_server(health.HealthServicer(), self._server)
        self.port = access.listen(self._server, address)
        self._server.start()

    def has(self, source: int, batches: int, timeout_s: float) -> bool:
        """Wait until so many batches have come from that member."""
        if self._arrived[source] >= batches:
            return True
        with self._arrival:
            return self._arrival.wait_for(lambda: self._arrived[source] >= batches, timeout_s)

    def take(self, source: int, batches: int) -> list[Envelope]:
        """The envelopes not taken yet, up to the batch of that number."""
        envelopes: list[Envelope] = []
        while self._taken[source] < batches:
            envelopes += self._batches[source].popleft().envelopes
            self._taken[source] += 1
        return envelopes

    def close(self) -> None:
        """Stop listening."""
        self._server.stop(None).wait(1)

    def _deliver(self, requests: Iterator[bytes], context: grpc.ServicerContext) -> bytes:
        with suppress(grpc.RpcError):  # The stream broke; its sender will open another.
            for data in requests:
                if fault := self._keep(data):
                    context.abort(grpc.StatusCode.INVALID_ARGUMENT, fault)
        return b""

    def _keep(self, data: bytes) -> str | None:
        """Returns what is wrong with the batch, if anything."""
        try:
            batch = DeliverRequest.FromString(data)
        except DecodeError:
            return "the message is not a DeliverRequest"
        if batch.source not in self._batches:
            return f"member {batch.source} has no link to this one"
        for envelope in batch.envelopes:
            if envelope.receiver not in self._addresses:
                return f'"{envelope.receiver[:100]}" is not here'
            if envelope.WhichOneof("payload") is None:
                return "an envelope is empty"
        with self._arrival:
            expected = self._arrived[batch.source] + 1
            if batch.number > expected:
                return f"batch {batch.number} came before batch {expected}"
            if batch.number == expected:
                self._batches[batch.source].append(batch)
                self._arrived[batch.source] = expected
                self._arrival.notify()
        return None
