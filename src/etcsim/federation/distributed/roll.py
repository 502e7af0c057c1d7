"""What Redis holds of a run besides its clock: what is run, who has joined, and how it ended."""

import json
import secrets
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Final, Literal

from etcsim.errors import ServiceError
from etcsim.federation.distributed.store import Command, Presence, Store
from etcsim.federation.outcome import Outcome, Result
from etcsim.federation.roster import Member
from etcsim.recording import ServiceTime, Summary

EXPIRY_S: Final = 7 * 24 * 3600
"""Keys that nobody renews vanish after this. Redis goes by the wall clock, which leaps when a
machine wakes, so it must outlast a sleep. Only a run that was killed leaves keys for so long."""

CONDUCTOR: Final = "conductor"
PROTOCOL: Final = 3
_CLOSED_EXPIRY_S: Final = 60
CANCELLED_EXPIRY_S: Final = 10


@dataclass(frozen=True)
class Manifest:
    """What a service needs in order to take part, besides the scenario."""

    title: str
    """The start of the name of the run's folder."""
    workers: int
    rbc_workers: int
    timeout_s: float
    realtime: float | None
    ui_port: int | None
    brief: bool = False
    steered: bool = False
    junit: str | None = None
    """The name of a JUnit file that the recorder is to write among the results."""
    run_id: str = field(default_factory=lambda: secrets.token_hex(8))
    secret: str = field(default_factory=secrets.token_urlsafe, repr=False)
    """Every gRPC call carries it."""
    protocol: int = PROTOCOL

    @property
    def prefix(self) -> str:
        """The start of the run's keys."""
        return f"etcsim:{self.run_id}"


@dataclass
class MemberStatus:
    """What a member last said of itself."""

    address: str = ""
    beat: int = 0
    phase: Literal["starting", "running", "finishing", "done"] = "starting"
    busy_s: float = 0.0
    """How long its core has been in the present call."""
    awaited: str | None = None
    awaited_s: float = 0.0
    """How long it has waited for a batch that the member `awaited` has sent."""
    link_trouble: str | None = None
    computed_s: float = 0.0
    waited_s: float = 0.0
    exchanges: int = 0
    arrived: int = 0
    """Of its trains."""


class Noticeboard:
    """The run that goes by a name, for services that may start before it does."""

    def __init__(self, store: Store, name: str) -> None:
        self._store = store
        self.key = f"etcsim:named:{name}"
        self._cancelled = f"etcsim:cancelled:{name}"

    def announce(self, manifest: Manifest) -> None:
        """Invite the services."""
        text = json.dumps(asdict(manifest))
        self._store.call(("DEL", self._cancelled), ("SET", self.key, text, "EX", EXPIRY_S))

    def withdraw(self) -> None:
        """Free the name."""
        self._store.one("DEL", self.key)

    def cancel(self, reason: str) -> None:
        """Tell services that wait for the run that it will not begin."""
        self._store.one("SET", self._cancelled, reason, "EX", CANCELLED_EXPIRY_S)

    def cancellation(self) -> str | None:
        """Why the run will not begin, if that has just been said."""
        reason = self._store.one("GET", self._cancelled)
        return reason.decode() if reason else None

    def current(self) -> Manifest | None:
        """The run of that name, if its conductor lives."""
        text = self._store.one("GET", self.key)
        if not text:
            return None
        fields = json.loads(text)
        if fields.get("protocol") != PROTOCOL:
            raise ServiceError("the run was started by another version of etcsim")
        manifest = Manifest(**fields)
        return manifest if Roll(self._store, manifest).present([CONDUCTOR]) else None


class Roll:
    """The members of one run. The conductor is on it too."""

    def __init__(self, store: Store, manifest: Manifest) -> None:
        self.store = store
        self._prefix = manifest.prefix
        self._seats, self._statuses, self._outcome, self._result, self._news = (
            f"{self._prefix}:{name}" for name in ("seats", "statuses", "outcome", "result", "news")
        )
        self._scenario = f"{self._prefix}:scenario"

    def provide(self, scenario: str) -> None:
        """Store the scenario's JSON. It may be megabytes, which a forked service need not read."""
        self.store.one("SET", self._scenario, scenario, "EX", EXPIRY_S)

    def scenario(self) -> bytes:
        """As JSON."""
        text: bytes | None = self.store.one("GET", self._scenario)
        if text is None:
            raise ServiceError(f"{self.store.address} has lost the run's scenario")
        return text

    def take_seat(self, seats: Iterable[Member]) -> Member | None:
        """The first of them that is free."""
        claim = secrets.token_hex(8).encode()
        for seat in seats:
            *_, holder = self.store.call(
                ("HSETNX", self._seats, seat.name, claim),
                ("EXPIRE", self._seats, EXPIRY_S),
                ("HGET", self._seats, seat.name),
            )
            if holder == claim:
                return seat
        return None

    def presence(self, name: str) -> Presence:
        """The subscription of one member."""
        return Presence(self.store, f"{self._prefix}:present:{name}", self._news)

    def present(self, names: Sequence[str]) -> set[str]:
        """Those of the members whose subscription is open."""
        channels = (f"{self._prefix}:present:{name}" for name in names)
        counts = self.store.one("PUBSUB", "NUMSUB", *channels)[1::2]
        return {name for name, count in zip(names, counts, strict=True) if count}

    def report(self, name: str, status: MemberStatus, *, urgent: bool = False) -> None:
        """Store a member's status. `urgent` wakes the others."""
        self.store.call(
            ("HSET", self._statuses, name, json.dumps(asdict(status))),
            ("EXPIRE", self._statuses, EXPIRY_S),
            *([self._wake()] if urgent else []),
        )

    def statuses(self) -> dict[str, MemberStatus]:
        """Of all who have joined, by name."""
        reply = self.store.one("HGETALL", self._statuses)
        pairs = zip(reply[::2], reply[1::2], strict=True)
        return {name.decode(): MemberStatus(**json.loads(text)) for name, text in pairs}

    def times(self, members: Iterable[Member]) -> list[ServiceTime]:
        """How long each has computed and waited."""
        statuses = self.statuses()
        return [
            ServiceTime(member.name, status.computed_s, status.waited_s, status.exchanges)
            for member in members
            if (status := statuses.get(member.name))
        ]

    def status(self, name: str) -> MemberStatus | None:
        """Of one member."""
        text = self.store.one("HGET", self._statuses, name)
        return MemberStatus(**json.loads(text)) if text else None

    def declare(self, outcome: Outcome) -> Outcome:
        """End the run. Returns the outcome that stands, which is the first declared."""
        text = json.dumps(asdict(outcome))
        self.store.call(("SET", self._outcome, text, "NX", "EX", EXPIRY_S), self._wake())
        return self.outcome() or outcome

    def outcome(self) -> Outcome | None:
        """None while the run goes on."""
        text = self.store.one("GET", self._outcome)
        return Outcome(**json.loads(text)) if text else None

    def hand_in(self, result: Result) -> None:
        """Pass the recorder's result to the conductor, which may not see its disk."""
        summary = result.summary.to_json() if result.summary else None
        text = json.dumps([asdict(result.outcome), str(result.folder), summary])
        self.store.call(("SET", self._result, text, "EX", _CLOSED_EXPIRY_S), self._wake())

    def result(self) -> Result | None:
        """What the recorder has handed in."""
        text = self.store.one("GET", self._result)
        if not text:
            return None
        outcome, folder, summary = json.loads(text)
        return Result(Outcome(**outcome), Path(folder), summary and Summary.from_json(summary))

    def renew(self, others: Iterable[str], *, closed: bool = False) -> None:
        """Put off the expiry of the run's keys, or bring it forward once the run is over."""
        expiry_s = _CLOSED_EXPIRY_S if closed else EXPIRY_S
        keys = (self._scenario, self._seats, self._statuses, self._outcome, *others)
        self.store.call(*(("EXPIRE", key, expiry_s) for key in keys))

    def _wake(self) -> Command:
        return ("PUBLISH", self._news, "")
