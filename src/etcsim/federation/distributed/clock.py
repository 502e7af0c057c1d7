"""The run's clock. clock.lua decides, inside Redis, who may advance how far.

No member ever undoes a step, so it may advance only through time for which it has all its mail.
Each posts when it will next act, and how many batches it has sent to whom, and then waits for a
grant. Its horizon is the earliest time at which anything that another member could still do might
reach it: that member's next action or undelivered mail, plus the least latency between the two.

What must stay true:

- Every latency is above zero. Then the member that is due first always has time before its
  horizon, and the run cannot lock up.
- Mail travels apart from the clock, and may be slower. So a grant says how many batches must have
  come from each sender before the member advances.
- Any call may be repeated or arrive late. Posts and grants are numbered, and a post that crossed
  with a grant does not count as the answer to it.
- A Redis that has lost writes, as one does that restarts from a dump, has lost grants and mail
  with them. It shows by a gap in the numbers of posts or readings, which ends the run.
- The recorder only listens. It holds nobody back, except a member that is too many batches ahead.
"""

import hashlib
import json
from collections.abc import Sequence
from importlib.resources import files
from typing import Any, Final, NamedTuple

from redis.exceptions import NoScriptError

from etcsim.errors import ServiceError
from etcsim.federation.core import NEVER
from etcsim.federation.distributed.roll import EXPIRY_S
from etcsim.federation.distributed.store import Command, Store
from etcsim.federation.roster import Roster

_SCRIPT: Final = files(__package__).joinpath("clock.lua").read_bytes()
_SCRIPT_NAME: Final = hashlib.sha1(_SCRIPT, usedforsecurity=False).hexdigest()


class Grant(NamedTuple):
    """Leave to advance."""

    horizon_ms: int
    end_ms: int
    last: bool
    """Nobody has anything left to do before the end."""
    batches: list[int]
    """By sender: how many batches must have come before the member advances."""
    confirmed: list[int]
    """By receiver: how many of the member's batches need never be repeated."""
    limit_ms: float = NEVER
    """Where a program will hold the run, and wait for the records."""
    commands: Sequence[str] = ()
    """What that program has added since the last grant: JSON of an id, an entry and a time."""


class Dispatch(NamedTuple):
    """What a member has sent to another since its last post."""

    receiver: int
    batches: int
    """Since the run began."""
    earliest_ms: int


class Reading(NamedTuple):
    """How the clock stands."""

    reached_ms: int
    is_held: bool
    """By a pace, a pause or a program."""
    awaited: list[int]
    """The members that have yet to answer their last grant."""


class SharedClock:
    """The clock as a whole."""

    def __init__(self, store: Store, prefix: str, size: int) -> None:
        self.store = store
        self.keys = (f"{prefix}:clock", *(f"{prefix}:grants:{index}" for index in range(size)))
        self._call: Command = ("EVALSHA", _SCRIPT_NAME, len(self.keys), *self.keys)

    def open(self, roster: Roster, *, paced: bool, steered: bool = False) -> None:
        """Set it to 0. It starts when every member has posted."""
        size = len(roster.members)
        members = [
            {"next": 0, "mail": NEVER, "held": NEVER, "posts": 0, "grants": 0, "told": 0}
            | {count: [0] * size for count in ("posted", "granted", "taken")}
            | {"reach": [row[index] for row in roster.reach_ms]}
            for index in range(size)
        ]
        state = {
            "members": members,
            "absent": size,
            "ending": roster.max_duration_ms,
            "limit": 0 if paced or steered else NEVER,
            "reached": -1,
            "furthest": 0,
            "recorded": -1,
            "readings": 0,
            "expiry_s": EXPIRY_S,
        }
        self.run(("open", json.dumps(state | ({"commands": []} if steered else {}))))

    def reached_ms(self) -> int:
        """The time before which everything has happened, or -1 until all have joined."""
        return int(self.run(("read",))[0])

    def reading(self, number: int) -> Reading:
        """The conductor's `number`th look, from 1. Raises ServiceError if one was lost."""
        reached_ms, is_held, *awaited = self.run(("reading", number))[0]
        return Reading(reached_ms, bool(is_held), awaited)

    def limit(self, limit_ms: int) -> int:
        """Grant no time beyond this. Returns the time reached."""
        return int(self.run(("limit", limit_ms))[0])

    def held(self) -> tuple[int, int]:
        """The time up to which all is recorded, or -1; and the end, as far as it is known."""
        recorded_ms, end_ms = self.run(("held",))[0]
        return recorded_ms, end_ms

    def command(self, number: int, text: str) -> None:
        """Give every member the run's `number`th added command, while all stand at the limit."""
        self.run(("command", number, text))

    def run(self, arguments: Command, *then: Command) -> list[Any]:
        """Run the script, and further commands in the same round trip."""
        try:
            return self.store.call(self._call + arguments, *then)
        except ServiceError as error:
            if not isinstance(error.__cause__, NoScriptError):
                raise
        return self.store.call(("SCRIPT", "LOAD", _SCRIPT), self._call + arguments, *then)[1:]


class ClockClient:
    """One member's dealings with the clock."""

    def __init__(self, clock: SharedClock, index: int) -> None:
        self._clock = clock
        self._index = index
        self._stream = clock.keys[index + 1]
        self._posts = 0
        self.grants = 0

    def post(
        self,
        *,
        now_ms: int,
        next_ms: int,
        held_ms: int,
        end_ms: int,
        sent: Sequence[Dispatch],
        wait_ms: int,
    ) -> Grant | None:
        """Say how the member stands, then block for a grant. None if none came in time."""
        self._posts += 1
        post: Command = ("post", self._index, self._posts, self.grants)
        post += (now_ms, next_ms, held_ms, end_ms)
        for dispatch in sent:
            post += dispatch
        return self._grant(self._clock.run(post, self._read(wait_ms))[1])

    def wait(self, wait_ms: int) -> Grant | None:
        """Block for a grant once more."""
        return self._grant(self._clock.store.call(self._read(wait_ms))[0])

    def _read(self, wait_ms: int) -> Command:
        return ("XREAD", "BLOCK", wait_ms, "STREAMS", self._stream, f"0-{self.grants}")

    def _grant(self, reply: Any) -> Grant | None:
        if not reply:
            return None
        self.grants += 1
        [(_, [(_, (_, text))])] = reply
        return Grant(*json.loads(text))
