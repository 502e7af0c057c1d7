"""One member's stream of batches to another."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from queue import SimpleQueue
from typing import Final

import grpc

from etcsim.errors import EtcsimError
from etcsim.federation.distributed.access import MAX_MESSAGE_BYTES, Access
from etcsim.federation.roster import Member
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.link_pb2 import PackedBatch

DELIVER: Final = "/etcsim.wire.v1.LinkService/Deliver"

_RETRY_S: Final = 0.2
_REFUSALS: Final = (
    grpc.StatusCode.INVALID_ARGUMENT,
    grpc.StatusCode.RESOURCE_EXHAUSTED,
    grpc.StatusCode.UNAUTHENTICATED,
    grpc.StatusCode.UNIMPLEMENTED,
)

_log = logging.getLogger(__name__)


class Sender:
    """Never blocks. It keeps each batch until that is confirmed, to repeat it on a new stream."""

    def __init__(
        self,
        source: Member,
        target: Member,
        access: Access,
        locate: Callable[[str], str],
        refused: Callable[[str], None],
    ) -> None:
        """`locate` gives a member's present address. `refused` hears why it can never succeed."""
        self.batches = 0
        self.trouble: str | None = None
        """Why the last stream broke, until another batch is confirmed."""
        self._source = source
        self._target = target
        self._access = access
        self._locate = locate
        self._refused = refused
        self._unconfirmed: deque[bytes] = deque()
        self._queue: SimpleQueue[bytes | None] = SimpleQueue()
        self._lock = threading.Lock()
        self._closed = threading.Event()
        threading.Thread(target=self._keep_streaming, name=target.name, daemon=True).start()

    def send(self, envelopes: Sequence[Envelope]) -> None:
        """Send them as one batch, or as several if they are too large for one."""
        packed = map(Envelope.SerializeToString, envelopes)
        batch = PackedBatch(source=self._source.index, number=self.batches + 1, envelopes=packed)
        data = batch.SerializeToString()
        if len(data) > MAX_MESSAGE_BYTES and len(envelopes) > 1:
            self.send(envelopes[: len(envelopes) // 2])
            self.send(envelopes[len(envelopes) // 2 :])
            return
        with self._lock:
            self.batches += 1
            self._unconfirmed.append(data)
            self._queue.put(data)

    def confirm(self, batches: int) -> None:
        """Forget the batches up to that number."""
        with self._lock:
            while self.batches - len(self._unconfirmed) < batches:
                self._unconfirmed.popleft()
                self.trouble = None

    def close(self) -> None:
        """End the stream."""
        self._closed.set()
        with self._lock:
            self._queue.put(None)

    def _keep_streaming(self) -> None:
        while not self._closed.is_set():
            try:
                with self._access.channel(self._locate(self._target.name)) as channel:
                    deliver: grpc.StreamUnaryMultiCallable[bytes, bytes]
                    deliver = channel.stream_unary(DELIVER)
                    deliver(self._restart(), metadata=self._access.metadata)
            except grpc.RpcError as error:
                if error.code() in _REFUSALS:
                    self._refused(
                        f"{self._target.name} refused a batch from {self._source.name}: "
                        f"{error.details()}"
                    )
                    return
                if not self.trouble and not self._closed.is_set():
                    _log.info("the link to %s broke: %s", self._target.name, error.details())
                self.trouble = f"its link to {self._target.name} says: {error.details()}"
            except EtcsimError:
                return  # Redis has failed, which the heartbeat reports.
            self._closed.wait(_RETRY_S)

    def _restart(self) -> Iterator[bytes]:
        """What a new stream is to carry. The old stream's writer gets nothing more."""
        with self._lock:
            self._queue.put(None)
            self._queue = SimpleQueue()
            for data in self._unconfirmed:
                self._queue.put(data)
            if self._closed.is_set():
                self._queue.put(None)
            return iter(self._queue.get, None)
