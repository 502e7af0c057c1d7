"""A TCP connection that never blocks, never raises, and holds a bounded number of bytes."""

import os
import selectors
import socket
from contextlib import suppress
from typing import Final, Self

_BURST_OCTETS: Final = 2048
"""Two of the longest messages."""
_MOST_UNSENT_OCTETS: Final = 65_536

_TCP_OPTIONS: Final = {
    # SUBSET-037 table 42, with the values that it recommends. Not every system has them all.
    "TCP_NODELAY": 1,
    "TCP_KEEPIDLE": 12,
    "TCP_KEEPINTVL": 3,
    "TCP_KEEPCNT": 3,
    "TCP_USER_TIMEOUT": 20_000,
}


class Allowance:
    """Lets bytes in no faster than the radio carries them. TCP makes a faster peer wait."""

    def __init__(self, bit_rate_bps: float) -> None:
        self.octets = float(_BURST_OCTETS)
        self._octets_per_ms = bit_rate_bps / 8000
        self._since_ms = 0

    def renew(self, now_ms: int) -> int:
        """How many may be read now."""
        gained = (now_ms - self._since_ms) * self._octets_per_ms
        self.octets, self._since_ms = min(self.octets + gained, _BURST_OCTETS), now_ms
        return int(self.octets)


class Stream:
    """One connection. Its owner reads it regularly, and closes it once it has an `end`."""

    def __init__(self, opened: socket.socket, allowance: Allowance) -> None:
        self.end: str | None = None
        """Why nothing more can pass, in words."""
        self._socket = opened
        self._allowance = allowance
        self._is_connecting = False
        self._unsent = b""
        opened.setblocking(False)
        with suppress(OSError):
            opened.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for name, value in _TCP_OPTIONS.items():
            with suppress(OSError, AttributeError):
                opened.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)

    @classmethod
    def to(cls, address: tuple[str, int], allowance: Allowance) -> Self:
        """Begin to connect. Raises OSError only if the system has no socket left."""
        stream = cls(socket.socket(), allowance)
        try:
            stream._socket.connect(address)
        except BlockingIOError:
            stream._is_connecting = True
        except OSError as error:
            stream._fail(error)
        return stream

    def write(self, octets: bytes) -> None:
        """Send now, or as soon as the peer takes it."""
        if len(self._unsent) + len(octets) > _MOST_UNSENT_OCTETS:
            self.end = self.end or "the peer has stopped reading"
        else:
            self._unsent += octets
            self._flush()

    def read(self, now_ms: int) -> bytes:
        """What has come, if anything."""
        self._flush()
        most = self._allowance.renew(now_ms)
        if self.end or self._is_connecting or not most:
            return b""
        try:
            octets = self._socket.recv(most)
        except BlockingIOError:
            return b""
        except OSError as error:
            self._fail(error)
            return b""
        self._allowance.octets -= len(octets)
        if not octets:
            self.end = "the peer closed it"
        return octets

    def close(self) -> None:
        """What the system has taken is still delivered."""
        with suppress(OSError):
            self._socket.close()

    def _flush(self) -> None:
        try:
            if self._is_connecting and not self.end:
                self._check_connection()
            if self._unsent and not (self.end or self._is_connecting):
                self._unsent = self._unsent[self._socket.send(self._unsent) :]
        except BlockingIOError:
            pass
        except OSError as error:
            self._fail(error)

    def _check_connection(self) -> None:
        with selectors.DefaultSelector() as selector:
            selector.register(self._socket, selectors.EVENT_WRITE)
            self._is_connecting = not selector.select(0)
        if number := self._socket.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
            raise OSError(number, os.strerror(number))

    def _fail(self, error: OSError) -> None:
        self.end = error.strerror or type(error).__name__
