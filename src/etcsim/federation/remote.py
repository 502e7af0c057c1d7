"""A core that is somebody else's program, reached through the gRPC contract in core.proto."""

import os
import secrets
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from typing import Final, TypeVar
from urllib.parse import urlsplit

import grpc

from etcsim.errors import InputError, ServiceError
from etcsim.federation.core import NEVER, Assignment, Core
from etcsim.federation.distributed.access import MAX_MESSAGE_BYTES, Tls
from etcsim.federation.topology import name_of
from etcsim.wire.v1 import core_pb2 as wire
from etcsim.wire.v1.core_pb2_grpc import CoreServiceStub
from etcsim.wire.v1.envelope_pb2 import Envelope

_APPEARING_S: Final = 20.0
_CALL_S: Final = 600.0
"""A backstop for inline runs. Among services, the run's own time-out comes first."""

_OPTIONS: Final = (
    ("grpc.enable_http_proxy", 0),
    ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES),
    ("grpc.max_reconnect_backoff_ms", 1000),
)

_Request = TypeVar("_Request")
_Response = TypeVar("_Response")


def remote_core(url: str) -> Callable[[Assignment], Core]:
    """The class of a core at grpc://HOST:PORT, or with TLS at grpcs://HOST:PORT."""
    try:
        parts = urlsplit(url)
        valid = parts.scheme in ("grpc", "grpcs") and parts.hostname and parts.port
    except ValueError:
        valid = False
    if not valid:
        raise InputError(f'the core "{url}" is neither grpc://HOST:PORT nor grpcs://HOST:PORT')
    return partial(RemoteCore, parts.netloc, parts.scheme == "grpcs")


class RemoteCore:
    """Passes each call on. If ETCSIM_CORE_SECRET is set, the calls carry it."""

    def __init__(self, address: str, secure: bool, assignment: Assignment) -> None:
        self._address = address
        self._names = frozenset(assignment.names)
        self._sequences: dict[str, int] = {}
        self._session = secrets.token_hex(8)
        secret = os.environ.get("ETCSIM_CORE_SECRET")
        self._metadata = (("authorization", f"Bearer {secret}"),) if secret else ()
        self._channel = _open(address, secure)
        self._stub = CoreServiceStub(self._channel)
        request = _describe(assignment, self._session)
        response = self._call(self._stub.Assign, request, first=True)
        self._wake_ms = _wake_ms(response)
        if response.takes_commands:
            assignment.take_commands()

    def advance(self, until_ms: int, inbox: Sequence[Envelope]) -> list[Envelope]:
        request = wire.AdvanceRequest(session=self._session, until_ms=until_ms, inbox=inbox)
        response = self._call(self._stub.Advance, request)
        self._wake_ms = _wake_ms(response)
        for envelope in response.sent:
            self._check(envelope)
        return list(response.sent)

    def next_wake_ms(self) -> int:
        return self._wake_ms

    def finish(self, end_ms: int, *, complete: bool) -> None:
        request = wire.FinishRequest(session=self._session, end_ms=end_ms, complete=complete)
        with self._channel:
            self._call(self._stub.Finish, request)

    def _check(self, envelope: Envelope) -> None:
        """Without these, the order of handling would depend on how the run is shared out."""
        sender = envelope.sender
        if envelope.WhichOneof("payload") is None:
            fault = "has no payload"
        elif envelope.HasField("packed"):
            fault = "holds packed records, but these must go one to an envelope"
        elif self._names and name_of(sender) not in self._names:
            fault = f"is not from one of {', '.join(sorted(self._names))}"
        elif envelope.sequence <= self._sequences.get(sender, 0):
            fault = f"has the sequence number {envelope.sequence}, but these must rise from 1"
        else:
            self._sequences[sender] = envelope.sequence
            return
        raise ServiceError(
            f'the core at {self._address} sent an envelope from "{sender}" that {fault}'
        )

    def _call(
        self,
        method: "grpc.UnaryUnaryMultiCallable[_Request, _Response]",
        request: _Request,
        *,
        first: bool = False,
    ) -> _Response:
        timeout_s = _APPEARING_S if first else _CALL_S
        try:
            return method(request, timeout_s, self._metadata, wait_for_ready=first)
        except grpc.RpcError as error:
            raise ServiceError(
                f"the core at {self._address} failed: {error.code().name}: {error.details()}"
            ) from error


def _open(address: str, secure: bool) -> grpc.Channel:
    if not secure:
        return grpc.insecure_channel(address, _OPTIONS)
    tls = Tls.from_environment()
    own = (tls.authority, tls.key, tls.certificate) if tls else ()
    return grpc.secure_channel(address, grpc.ssl_channel_credentials(*own), _OPTIONS)


def _describe(assignment: Assignment, session: str) -> wire.AssignRequest:
    plan = assignment.plan
    return wire.AssignRequest(
        session=session,
        scenario=plan.scenario.model_dump_json(),
        names=assignment.names,
        latencies=[
            wire.Latency(sender=sender, receiver=receiver, ms=ms)
            for (sender, receiver), ms in assignment.latencies.items()
        ],
        groups=[
            wire.GroupPlace(
                id=group.id,
                nid_c=group.nid_c,
                nid_bg=group.nid_bg,
                track=group.position.track,
                position_m=group.position.at_m,
                up=group.position.up,
            )
            for group in plan.groups.values()
        ],
        routes=[
            wire.RoutePlace(
                id=route.id,
                path=[
                    wire.RoutePlace.Stretch(track=part.track, from_m=part.from_m, to_m=part.to_m)
                    for part in route.path.stretches
                ],
                exit_signal=route.exit or "",
                overlap_m=route.overlap.length_m,
            )
            for route in plan.routes.values()
        ],
        rbcs=[wire.RbcIdentity(**asdict(rbc)) for rbc in plan.rbcs.values()],
    )


def _wake_ms(response: wire.AssignResponse | wire.AdvanceResponse) -> int:
    return min(response.next_wake_ms, NEVER) if response.HasField("next_wake_ms") else NEVER
