"""Messages that a scenario has made or altered, and what the trackside cannot answer for then."""

from typing import Final

from etcsim.federation.core import NEVER
from etcsim.language import messages, packets
from etcsim.language.codec import decode_track_message
from etcsim.language.errors import DecodeError
from etcsim.language.states import VERSION_2_0
from etcsim.recording.records import MessageRecord

_AFTERMATH_MS: Final = 300_000
"""How long an RBC may go on acting on what it was falsely told, or did not tell."""
_REWORDED: Final = ("send", "set")
_TRAIN_DATA: Final = (129, 201, 207)
"""An RBC believes the train data in these messages for the rest of the mission."""


class Forgeries:
    """This changes only who is at fault. Every violation is still reported."""

    def __init__(self) -> None:
        self._done: dict[int, str] = {}
        """By the message's row in the recording: what was done to it."""
        self._misinformed: dict[str, tuple[str, int]] = {}
        """By train: what has told its RBC something false, and until when that counts."""
        self._overruled: dict[str, tuple[str, int]] = {}
        """By train: what has left it knowing other things than its RBC has told it."""

    def arrived(self, t_ms: int, transmission: MessageRecord, message_id: int) -> None:
        """An injected message has been recorded."""
        do = self._done[message_id] = transmission.injected
        if do not in _REWORDED:
            return
        try:
            message = decode_track_message(transmission.data, VERSION_2_0)
        except DecodeError:
            return
        revokes = any(isinstance(it, packets.RestrictionRevocation) for it in message.packets)
        # After a stamp from the future, true messages are rejected (SUBSET-026 3.16.3.3.3).
        if revokes or isinstance(message, messages.MovementAuthority) or message.time_ms > t_ms:
            until_ms = max(t_ms, message.time_ms) + _AFTERMATH_MS
            _extend(self._overruled, transmission.receiver, do, until_ms)

    def told_rbc(self, t_ms: int, train: str, number: int, do: str) -> None:
        """Something has been done to a message that an RBC is sent about a train."""
        if do in _REWORDED:
            until_ms = NEVER if number in _TRAIN_DATA else t_ms + _AFTERMATH_MS
            _extend(self._misinformed, train, do, until_ms)

    def behind(
        self, kind: str, trains: tuple[str, ...], t_ms: int, message_id: int | None, *, by_rbc: bool
    ) -> str:
        """The action or fault, if any, behind a kind of violation that seems the trackside's.

        Without a `message_id`, the mistake is that something was not sent. A delayed message is in
        the RBC's own words, and was judged when it was due: the delay can only make it stale.
        """
        do = self._done.get(message_id or 0, "")
        if do in _REWORDED or (do == "delay" and kind == "authority_beyond_route"):
            return _culprit(do)
        known = [self._misinformed] if message_id else [self._misinformed, self._overruled]
        for causes in known if by_rbc else []:
            for train in trains:
                if train in causes and t_ms < causes[train][1]:
                    return _culprit(causes[train][0])
        return ""


def _extend(causes: dict[str, tuple[str, int]], train: str, do: str, until_ms: int) -> None:
    if train not in causes or causes[train][1] < until_ms:
        causes[train] = do, until_ms


def _culprit(do: str) -> str:
    return "send" if do == "send" else "message"
