"""What a `message` fault does to the messages that it meets, wherever they travel."""

from collections import Counter
from collections.abc import Iterable
from typing import Final, NamedTuple

from etcsim.scenario.model.message_fault import MessageFault
from etcsim.units import milliseconds

_DONE: Final = {
    "drop": "dropped",
    "delay": "delayed",
    "duplicate": "duplicated",
    "corrupt": "corrupted",
    "set": "altered",
}


class Strike(NamedTuple):
    """What becomes of one message."""

    copies: list[bytes]
    """What goes on in its place."""
    delay_ms: int
    is_passed_on: bool
    """Whether the message itself goes on as well, before those."""
    event: str
    detail: dict[str, object]

    @property
    def do(self) -> str:
        return str(self.detail["do"])


class Tampering:
    """Counts the messages that each fault meets. Of two faults that strike one, the first acts."""

    def __init__(self) -> None:
        self._met: Counter[tuple[str, str]] = Counter()

    def strike(
        self,
        faults: Iterable[tuple[str, MessageFault]],
        sender: str,
        receiver: str,
        data: bytes,
    ) -> Strike | None:
        """`faults` are those in force on this connection, each after its command's id."""
        struck = []
        for name, fault in faults:
            if data and data[0] == fault.nid_message:
                # Each RBC counts for itself, since they may be in different processes.
                key = name, sender if fault.is_between_rbcs else ""
                self._met[key] += 1
                if fault.strikes(self._met[key]):
                    struck.append((name, fault))
        return _strike(*struck[0], sender, receiver, data) if struck else None


def _strike(name: str, fault: MessageFault, sender: str, receiver: str, data: bytes) -> Strike:
    detail: dict[str, object] = {
        "sender": sender,
        "receiver": receiver,
        "message": data[0],
        "do": fault.do,
        "command": name,
        "cause": f"{name} {_DONE[fault.do]} it",
    }
    if fault.do == "drop":
        return Strike([], 0, False, "message_lost", detail)
    if fault.do == "corrupt" and len(data) > 2:
        # The last bit of L_MESSAGE: no receiver may use it then (SUBSET-026 3.16.3.1.1).
        data = bytes([*data[:2], data[2] ^ 0x40, *data[3:]])
    elif fault.set:
        from etcsim.scenario.radio_messages import with_values

        original, data = data, with_values(data, fault.set)
        if data == original:
            detail["cause"] = f"{name} found nothing to alter in it"
            return Strike([], 0, True, "injected", detail | {"do": "nothing"})
    elif fault.delay_s:
        detail["delay_s"] = fault.delay_s
    delay_ms = milliseconds(fault.delay_s or 0)
    return Strike([data], delay_ms, fault.do == "duplicate", "injected", detail)
