"""The secret that every gRPC call carries, and TLS."""

import hmac
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final

import grpc

from etcsim.errors import InputError, ServiceError

MAX_MESSAGE_BYTES: Final = 16 * 2**20
TLS_NAME: Final = "etcsim"
"""The name in every member's certificate. Members come and go at addresses that nobody knows."""

_TLS_FILES: Final = ("ETCSIM_TLS_CA", "ETCSIM_TLS_CERT", "ETCSIM_TLS_KEY")

# Pings find a connection that has died without a word.
_BOTH_ENDS: Final = (
    ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES),
    ("grpc.keepalive_time_ms", 2000),
    ("grpc.keepalive_timeout_ms", 4000),
    ("grpc.http2.ping_timeout_ms", 4000),
    ("grpc.http2.max_pings_without_data", 0),
)
SERVER_OPTIONS: Final = (*_BOTH_ENDS, ("grpc.http2.max_ping_strikes", 0), ("grpc.so_reuseport", 0))
_CHANNEL_OPTIONS: Final = (
    *_BOTH_ENDS,
    ("grpc.enable_http_proxy", 0),
    ("grpc.enable_retries", 0),
    ("grpc.use_local_subchannel_pool", 1),
    ("grpc.min_reconnect_backoff_ms", 3000),
)


@dataclass(frozen=True)
class Tls:
    """The PEM texts for mutual TLS."""

    authority: bytes
    certificate: bytes
    key: bytes

    @classmethod
    def from_environment(cls) -> "Tls | None":
        """From the files that ETCSIM_TLS_CA, _CERT and _KEY name. None if they are not set."""
        paths = {name: os.environ.get(name) for name in _TLS_FILES}
        if not any(paths.values()):
            return None
        return cls(*(_read_pem(name, path) for name, path in paths.items()))


def _read_pem(variable: str, path: str | None) -> bytes:
    if not path:
        raise InputError(f"TLS needs all of {', '.join(_TLS_FILES)}, but {variable} is not set")
    try:
        text = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read {variable}: {error.strerror}") from error
    if b"-----BEGIN " not in text:
        raise InputError(f"{path}: {variable} is not in PEM format")
    return text


@dataclass(frozen=True)
class Access:
    """How the members of one run recognise one another."""

    secret: str
    tls: Tls | None = None

    @property
    def metadata(self) -> tuple[tuple[str, str], ...]:
        """What a call must carry."""
        return (("authorization", f"Bearer {self.secret}"),)

    def channel(self, address: str) -> grpc.Channel:
        """A channel to another member."""
        if not self.tls:
            return grpc.insecure_channel(address, _CHANNEL_OPTIONS)
        credentials = grpc.ssl_channel_credentials(
            self.tls.authority, self.tls.key, self.tls.certificate
        )
        options = (*_CHANNEL_OPTIONS, ("grpc.ssl_target_name_override", TLS_NAME))
        return grpc.secure_channel(address, credentials, options)

    def listen(self, server: grpc.Server, address: str) -> int:
        """Have the server listen. Returns its port."""
        try:
            if not self.tls:
                return server.add_insecure_port(address)
            credentials = grpc.ssl_server_credentials(
                [(self.tls.key, self.tls.certificate)], self.tls.authority, require_client_auth=True
            )
            return server.add_secure_port(address, credentials)
        except RuntimeError as error:
            causes = "it is in use or is not this machine's"
            causes += ", or the TLS key does not fit the certificate" if self.tls else ""
            raise ServiceError(f"cannot listen at {address}: {causes}") from error

    def admits(self, metadata: Sequence[tuple[str, str | bytes]]) -> bool:
        """Whether a call carries the secret."""
        [(key, wanted)] = self.metadata
        given = dict(metadata).get(key, "")
        return isinstance(given, str) and hmac.compare_digest(given.encode(), wanted.encode())


class Doorkeeper(grpc.ServerInterceptor):
    """Refuses a call that lacks the secret, before any of its messages is read."""

    def __init__(self, access: Access) -> None:
        self._access = access

    def intercept_service(
        self,
        continuation: Callable[[grpc.HandlerCallDetails], "grpc.RpcMethodHandler[Any, Any] | None"],
        handler_call_details: grpc.HandlerCallDetails,
    ) -> "grpc.RpcMethodHandler[Any, Any] | None":
        if self._access.admits(handler_call_details.invocation_metadata):
            return continuation(handler_call_details)
        return grpc.stream_stream_rpc_method_handler(_refuse)


def _refuse(requests: object, context: grpc.ServicerContext) -> None:
    context.abort(grpc.StatusCode.UNAUTHENTICATED, "the call lacks the secret of this run")
