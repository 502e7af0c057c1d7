"""A connection to Redis that outlasts pauses and broken connections."""

import math
import os
import socket
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final, Protocol
from urllib.parse import urlsplit

import redis
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.exceptions import NoPermissionError
from redis.retry import Retry

from etcsim.errors import InputError, ServiceError

DEATH_S: Final = 5.0
"""A process whose connection was closed, and is not back within this time, has died."""

SOCKET_TIMEOUT_S: Final = 1.5
_RETRY_S: Final = 0.1
_RIGHTS: Final = "~etcsim:* &etcsim:* +@all, which are its keys, its channels and the commands"
_TLS_FILES: Final = {
    "ssl_ca_certs": "ETCSIM_TLS_CA",
    "ssl_certfile": "ETCSIM_TLS_CERT",
    "ssl_keyfile": "ETCSIM_TLS_KEY",
}

Command = tuple[str | bytes | int, ...]


def host_and_port(host: str, port: int) -> str:
    """As URLs and gRPC write them, with an IPv6 address in brackets."""
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


class Connection(Protocol):
    """What is used of redis-py's connections, which have no types of their own.

    Its client class would add more time to each exchange than Redis itself takes.
    """

    _sock: socket.socket

    def connect(self) -> None: ...
    def disconnect(self) -> None: ...
    def pack_commands(self, commands: tuple[Command, ...]) -> list[bytes]: ...
    def send_packed_command(self, command: list[bytes], check_health: bool) -> None: ...
    def send_command(self, *words: str) -> None: ...
    def can_read(self, timeout: float) -> bool: ...
    def read_response(self) -> Any: ...


@dataclass(frozen=True)
class RedisAddress:
    """Where Redis is, and how to get in."""

    url: str
    password: str | None = None
    password_file: Path | None = None
    """Read at each attempt, because whoever writes it may start later."""

    def __post_init__(self) -> None:
        try:
            self.connection()
        except (ValueError, TypeError) as error:
            raise InputError(
                f"--redis takes a URL such as redis://HOST:6379 or rediss://HOST:6379: {error}"
            ) from error

    @classmethod
    def from_environment(cls, url: str) -> "RedisAddress":
        """With the password from ETCSIM_REDIS_PASSWORD or ETCSIM_REDIS_PASSWORD_FILE."""
        file = os.environ.get("ETCSIM_REDIS_PASSWORD_FILE")
        return cls(url, os.environ.get("ETCSIM_REDIS_PASSWORD"), Path(file) if file else None)

    def __str__(self) -> str:
        """Without the password."""
        parts = urlsplit(self.url)
        return f"Redis at {parts.netloc.rpartition('@')[2] or parts.path}"

    def connection(self) -> Connection:
        """A connection that is not yet open."""
        options: dict[str, Any] = {"password": self.password}
        if self.password_file and self.password_file.is_file():
            options["password"] = self.password_file.read_text(encoding="utf-8").strip()
        if self.url.startswith("rediss:"):
            options |= {option: os.environ.get(name) for option, name in _TLS_FILES.items()}
        options |= parse_url(self.url)  # type: ignore[no-untyped-call]
        options |= {
            "protocol": 2,
            "driver_info": None,
            "retry": Retry(NoBackoff(), 0),
            "socket_timeout": SOCKET_TIMEOUT_S,
            "socket_connect_timeout": SOCKET_TIMEOUT_S,
        }
        made: Connection = options.pop("connection_class", redis.Connection)(**options)
        return made


class Store:
    """Sends commands again until Redis answers, so every command must be safe to repeat.

    A Redis that says nothing may be paused or cut off, and gets `patience_s`. One that closed
    the connection gets DEATH_S.
    """

    def __init__(
        self,
        address: RedisAddress,
        patience_s: float,
        waiting: Callable[[float], None] = lambda for_s: None,
    ) -> None:
        """`waiting` is called after each failed attempt, and may raise to give up."""
        self.address = address
        self.patience_s = patience_s
        self.waiting = waiting
        self.connections = 0
        """How many it has opened."""
        self._connection: Connection | None = None
        self._lock = threading.Lock()
        self._local_host = ""

    def call(self, *commands: Command) -> list[Any]:
        """The replies to the commands, which travel together."""
        with self._lock:
            try:
                return self._attempt(commands)
            except (redis.ConnectionError, redis.TimeoutError) as error:
                return self._persist(commands, error)

    def one(self, *command: str | bytes | int) -> Any:
        """The reply to one command."""
        return self.call(command)[0]

    def local_host(self) -> str:
        """This machine's address, on the network by which it last reached Redis."""
        return self._local_host

    def close(self) -> None:
        """Close the connection. The next call opens another."""
        connection, self._connection = self._connection, None
        if connection:
            connection.disconnect()

    def _attempt(self, commands: tuple[Command, ...]) -> list[Any]:
        try:
            connection = self._connection or self._connect()
            connection.send_packed_command(connection.pack_commands(commands), check_health=False)
            return [connection.read_response() for _ in commands]
        except redis.RedisError as error:
            self.close()
            if isinstance(error, redis.ConnectionError | redis.TimeoutError):
                raise
            raise _refusal(self.address, error) from error

    def _connect(self) -> Connection:
        connection = self.address.connection()
        connection.connect()
        name = connection._sock.getsockname()  # redis-py has no public way to ask.
        self._local_host = name[0] if isinstance(name, tuple) else "127.0.0.1"
        self._connection = connection
        self.connections += 1
        return connection

    def _persist(self, commands: tuple[Command, ...], error: redis.RedisError) -> list[Any]:
        waited_s = SOCKET_TIMEOUT_S if isinstance(error, redis.TimeoutError) else 0.0
        closed_s = math.inf
        while True:
            if self.connections and _is_closure(error):
                closed_s = min(closed_s, waited_s)
            if isinstance(error, redis.AuthenticationError) and not self.address.password_file:
                raise ServiceError(f"{self.address} refused the password: {error}") from error
            if waited_s >= closed_s + DEATH_S:
                raise ServiceError(f"{self.address} has died: {error}") from error
            if closed_s == math.inf and waited_s >= self.patience_s:
                raise ServiceError(
                    f"{self.address} has not answered for {self.patience_s:g} s: {error}"
                ) from error
            self.waiting(waited_s)
            started_s = time.monotonic()
            time.sleep(_RETRY_S)
            try:
                return self._attempt(commands)
            except (redis.ConnectionError, redis.TimeoutError) as again:
                error = again
            waited_s += time.monotonic() - started_s


def _refusal(address: RedisAddress, error: redis.RedisError) -> ServiceError:
    is_of_rights = isinstance(error, NoPermissionError) or "ACL" in str(error)
    advice = f". Its user needs the rights {_RIGHTS}" if is_of_rights else ""
    return ServiceError(f"{address} refused a command: {error}{advice}")


def _is_closure(error: redis.RedisError) -> bool:
    """Whether the other end closed or refused the connection, as against being out of reach."""
    cause = error.__context__
    unreachable = isinstance(cause, OSError) and not isinstance(cause, ConnectionError)
    return not (unreachable or isinstance(error, redis.TimeoutError))


class Presence:
    """A subscription by which others see that this process lives, and by which news wakes it.

    The operating system closes it when the process dies, but not when it is paused or cut off.
    """

    def __init__(self, store: Store, own_channel: str, news_channel: str) -> None:
        self._store = store
        self._channels = (own_channel, news_channel)
        self._connection: Connection | None = None
        self._opened_with = 0

    def listen(self, timeout_s: float) -> None:
        """Return when there is news, or after the time-out. Resubscribes if need be."""
        # If the store has had to reconnect, this connection may be dead without knowing it.
        if self._connection is None or self._opened_with != self._store.connections:
            self._subscribe()
            return
        try:
            while self._connection.can_read(timeout_s):
                self._connection.read_response()
                timeout_s = 0
        except redis.RedisError:
            self.close()
            time.sleep(_RETRY_S)

    def close(self) -> None:
        """Leave."""
        connection, self._connection = self._connection, None
        if connection:
            connection.disconnect()

    def _subscribe(self) -> None:
        """The old subscription stays until the new one stands, so that nobody sees a gap."""
        opened_with = self._store.connections
        connection = self._store.address.connection()
        try:
            connection.send_command("SUBSCRIBE", *self._channels)
            for _ in self._channels:
                connection.read_response()
        except redis.RedisError as error:
            connection.disconnect()
            if isinstance(error, redis.ResponseError):
                raise _refusal(self._store.address, error) from error
            time.sleep(_RETRY_S)
            return
        self.close()
        self._connection, self._opened_with = connection, opened_with
