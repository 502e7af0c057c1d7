"""The RBC's end of the radio link to one train: time stamps, acknowledgements and repeats."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.language.codec import encode_message
from etcsim.language.messages import GeneralMessage, TrackMessage
from etcsim.language.states import GroupId
from etcsim.railway.description.given import shortest_contact_ms
from etcsim.railway.trackside import Trackside
from etcsim.wire.v1.radio_pb2 import RadioFrame

_TICK_MS: Final = 10
"""The resolution of T_TRAIN."""
_SILENT_AFTER_MS: Final = 20_000
"""A train counts as silent once a position report is this much overdue."""
_LONGEST_MESSAGE_BITS: Final = 500 * 8
_REPEATS: Final = 3
"""After so many, the RBC waits until it hears the train again, unless it is to stop."""


class Topic(IntEnum):
    """What a message is about. A newer one on a topic makes repeating the older needless."""

    VERSION = auto()
    ACCEPTANCE = auto()
    TRAIN_DATA = auto()
    PARAMETERS = auto()
    REQUESTS = auto()
    AUTHORITY = auto()
    RESTRICTIONS = auto()
    TRIP = auto()
    TRACK_AHEAD_FREE = auto()
    UNCONDITIONAL_STOP = auto()
    CONDITIONAL_STOP = auto()
    REDIRECTION = auto()
    TERMINATION = auto()


_STOPS: Final = (Topic.UNCONDITIONAL_STOP, Topic.CONDITIONAL_STOP)


@dataclass(frozen=True, slots=True)
class Radio:
    """What the radio links of one RBC share."""

    outbox: Outbox
    timers: Timers
    answer_within_ms: int
    silence_ms: int | None
    """The longest that a train may go without a message, if T_NVCONTACT is finite."""
    overdue_ms: int
    """A train that has said nothing for this long counts as silent."""

    @staticmethod
    def of(trackside: Trackside, outbox: Outbox, timers: Timers) -> "Radio":
        """Times that suit a line's radio: two messages in a row may be lost without harm."""
        transit_ms = trackside.latency.radio_ms + trackside.radio.jitter_ms
        longest_ms = round(_LONGEST_MESSAGE_BITS / trackside.radio.bit_rate_bps * 1000)
        contact_ms = shortest_contact_ms(trackside)
        silence_ms = None
        if contact_ms is not None:
            silence_ms = max((contact_ms - 2 * transit_ms - longest_ms) // 3, 1000)
        overdue_ms = trackside.engineering.position_report_s * 1000 + _SILENT_AFTER_MS
        return Radio(outbox, timers, 2 * transit_ms + longest_ms + 1000, silence_ms, overdue_ms)


@dataclass(slots=True)
class _Outstanding:
    message: TrackMessage
    stamps_ms: list[int]
    sent_ms: int


class RadioLink:
    """Messages are made by `build(time_ms=..., lrbg=...)`, so that the header is filled in here."""

    def __init__(self, radio: Radio) -> None:
        self._radio = radio
        self.address = ""
        """Where the train last called from."""
        self.is_connected = False
        self.is_kept_alive = False
        self.lrbg: GroupId | None = None
        """The group that the train last reported (SUBSET-026 3.6.2.2.2 b)."""
        self.heard_ms = 0
        self._clock_offset_ms = 0
        self._stamp_ms = -_TICK_MS
        self._sent_ms = 0
        self._outstanding: dict[Topic, _Outstanding] = {}
        self._repeat_is_due = self._keep_alive_is_due = False

    def reset(self) -> None:
        """The session is over: nothing of it is repeated, and no balise group is referred to."""
        self.is_kept_alive = False
        self.lrbg = None
        self._outstanding.clear()

    def hear(self, stamp_ms: int, now_ms: int) -> None:
        """Set the estimate of the train's clock, which lags by a transit (3.16.3.2.2)."""
        self.heard_ms = now_ms
        self._clock_offset_ms = stamp_ms - now_ms

    def is_heard(self, now_ms: int) -> bool:
        """Whether the train is connected, and has not fallen silent."""
        return self.is_connected and now_ms - self.heard_ms < self._radio.overdue_ms

    def repeat_overdue(self, now_ms: int) -> None:
        """The train can be heard, so send again whatever it has long left unanswered."""
        for topic, entry in list(self._outstanding.items()):
            if now_ms - entry.sent_ms >= self._radio.answer_within_ms:
                self._send_again(topic, now_ms)

    def send(
        self, build: Callable[..., TrackMessage], now_ms: int, topic: Topic | None = None
    ) -> TrackMessage:
        """Send a message. One with a topic is repeated until it is acknowledged or settled."""
        message = build(time_ms=self._next_stamp_ms(now_ms), lrbg=self.lrbg)
        self._transmit(message, now_ms)
        if topic is not None:
            self._outstanding[topic] = _Outstanding(message, [message.time_ms], now_ms)
            self._watch(now_ms)
        return message

    def send_until_acknowledged(
        self, build: Callable[..., TrackMessage], now_ms: int, topic: Topic
    ) -> None:
        """Send a message with M_ACK set (SUBSET-026 3.16.3.5)."""
        self.send(partial(build, acknowledge=True), now_ms, topic)

    def acknowledged(self, stamp_ms: int) -> Topic | None:
        """Message 146 has come. Returns what it was about, if that was still outstanding."""
        for topic, entry in self._outstanding.items():
            if stamp_ms in entry.stamps_ms:
                del self._outstanding[topic]
                return topic
        return None

    def stop_repeating(self, topic: Topic) -> None:
        """Repeat nothing more on a topic."""
        self._outstanding.pop(topic, None)

    def is_outstanding(self, topic: Topic) -> bool:
        """Whether an answer on a topic is still awaited."""
        return topic in self._outstanding

    def awaits(self, topics: tuple[Topic, ...]) -> bool:
        """Whether an answer on any of the topics is still awaited."""
        return bool(self._outstanding) and any(topic in self._outstanding for topic in topics)

    def _next_stamp_ms(self, now_ms: int) -> int:
        """SUBSET-026 3.16.3.3.2"""
        estimate_ms = (now_ms + self._clock_offset_ms) // _TICK_MS * _TICK_MS
        self._stamp_ms = max(estimate_ms, self._stamp_ms + _TICK_MS)
        return self._stamp_ms

    def _transmit(self, message: TrackMessage, now_ms: int) -> None:
        if not self.is_connected:
            return
        data = encode_message(message)
        frame = self._radio.outbox.open(now_ms, self.address).radio
        frame.kind, frame.data = RadioFrame.KIND_DATA, data
        self._sent_ms = now_ms
        if self._radio.silence_ms is not None and not self._keep_alive_is_due:
            self._keep_alive_is_due = True
            self._radio.timers.at(now_ms + self._radio.silence_ms, self._keep_alive)

    def _keep_alive(self, now_ms: int) -> None:
        """SUBSET-026 3.16.3.4"""
        due_ms = self._sent_ms + (self._radio.silence_ms or 0)
        if due_ms > now_ms:
            self._radio.timers.at(due_ms, self._keep_alive)
            return
        self._keep_alive_is_due = False
        if self.is_kept_alive:
            self.send(GeneralMessage, now_ms)

    def _send_again(self, topic: Topic, now_ms: int) -> None:
        entry = self._outstanding[topic]
        entry.stamps_ms.append(self._next_stamp_ms(now_ms))
        entry.sent_ms = now_ms
        self._transmit(replace(entry.message, time_ms=entry.stamps_ms[-1]), now_ms)

    def _watch(self, now_ms: int) -> None:
        if not self._repeat_is_due:
            self._repeat_is_due = True
            # Whole seconds, so that the timers of many trains fall together.
            due_ms = -(-(now_ms + self._radio.answer_within_ms) // 1000) * 1000
            self._radio.timers.at(due_ms, self._repeat)

    def _repeat(self, now_ms: int) -> None:
        self._repeat_is_due = False
        for topic, entry in list(self._outstanding.items()):
            if len(entry.stamps_ms) <= _REPEATS or (topic in _STOPS and self.is_connected):
                if now_ms - entry.sent_ms >= self._radio.answer_within_ms:
                    self._send_again(topic, now_ms)
                self._watch(now_ms)
