"""Messages that a scenario has made or altered, and what the trackside cannot answer for then."""

from typing import Final

from etcsim.federation.core import NEVER
from etcsim.language import messages, packets
from etcsim.language.codec import decode_track_message
from etcsim.language.errors import DecodeError
from etcsim.language.states import VERSION_2_0
from etcsim.wire.v1.recording_pb2 import Transmission

_AFTERMATH_MS: Final = 300_000
"""How long an RBC may go on acting on what it was falsely told, or did not tell."""
_TRAIN_DATA: Final = (129, 201, 207)
"""An RBC believes the train data in these messages for the rest of the mission."""


class Forgeries:
    """This changes only who is at fault. Every violation is still reported."""

    def __init__(self) -> None:
        self._kinds: dict[int, str] = {}
        """By the message's row in the recording: the action or fault that made it."""
        self._misinformed: dict[str, tuple[str, int]] = {}
        """By train: what has told its RBC something false, and until when that counts."""
        self._overruled: dict[str, tuple[str, int]] = {}
        """By train: what has changed its authority or restrictions behind the RBC's back."""

    def arrived(self, t_ms: int, transmission: Transmission, message_id: int) -> None:
        """An injected message has been recorded."""
        self._kinds[message_id] = transmission.injected
        if _changes_what_is_owed(transmission.data):
            self._overruled[transmission.receiver] = transmission.injected, t_ms + _AFTERMATH_MS

    def told_rbc(self, t_ms: int, train: str, number: int, do: str) -> None:
        """An RBC is sent a message about a train which the sender did not word."""
        until_ms = NEVER if number in _TRAIN_DATA else t_ms + _AFTERMATH_MS
        before_ms = self._misinformed.get(train, ("", 0))[1]
        self._misinformed[train] = "send" if do == "send" else "message", max(until_ms, before_ms)

    def behind(
        self, trains: tuple[str, ...], t_ms: int, message_id: int | None, *, by_rbc: bool
    ) -> str:
        """The kind of action or fault, if any, behind what seems to be the trackside's mistake.

        Without a `message_id`, the mistake is that something was not sent.
        """
        if message_id is not None and message_id in self._kinds:
            return self._kinds[message_id]
        known = [self._misinformed] if message_id else [self._misinformed, self._overruled]
        for causes in known if by_rbc else []:
            for train in trains:
                if train in causes and t_ms < causes[train][1]:
                    return causes[train][0]
        return ""


def _changes_what_is_owed(data: bytes) -> bool:
    try:
        message = decode_track_message(data, VERSION_2_0)
    except DecodeError:
        return False
    return isinstance(message, messages.MovementAuthority) or any(
        isinstance(each, packets.RestrictionRevocation) for each in message.packets
    )
