"""Ends the run once every train has left, or nothing can move any more."""

from collections.abc import Mapping
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import INTERLOCKING, SERVICES, Latencies
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import EndOfRun
from etcsim_interlocking.traffic.journey import Journey, Stage

_PATIENCE_MS: Final = 300_000
"""Longer than any procedure by which a standing train gets going again."""

# On a slow radio that is Start of Mission: its calls to the RBC (SUBSET-026 A.3.1), and the rest.
_CALLS: Final = 3
_BESIDES_CALLS_MS: Final = 120_000


class Ending:
    """Watches how many trains are left, and how many of those can still do something."""

    def __init__(
        self,
        limit_ms: int,
        settled_ms: int,
        connection_ms: int,
        journeys: Mapping[str, Journey],
        latencies: Latencies,
        timers: Timers,
        outbox: Outbox,
    ) -> None:
        """`connection_ms` is how long the radio takes to set up a connection."""
        self._patience_ms = max(_PATIENCE_MS, _CALLS * connection_ms + _BESIDES_CALLS_MS)
        self._journeys = journeys
        self._latencies_ms = {to: latencies[INTERLOCKING, to] for to in SERVICES}
        self._timers = timers
        self._outbox = outbox
        self._remaining = set(journeys)
        self._active = set(journeys)
        self._last_change_ms = settled_ms
        self._give_up_ms: int | None = None
        self._is_over = False
        self._limit_ms = limit_ms
        timers.at(max(self._limit_ms - 1, 0), self._time_is_up)

    def note(self, journey: Journey, now_ms: int) -> None:
        """Something has happened to a train."""
        if journey.stage is Stage.LEFT:
            self._remaining.discard(journey.name)
            if not self._remaining:
                self._end("every train has arrived", now_ms)
        was_active = bool(self._active)
        if _is_active(journey):
            self._active.add(journey.name)
            self._give_up_ms = None
        else:
            self._active.discard(journey.name)
            if was_active and not self._active:
                self._give_up_ms = now_ms + self._patience_ms
                self._timers.at(self._give_up_ms, self._give_up)

    def wait_until(self, settled_ms: int) -> None:
        """Something may still change at that time."""
        self._last_change_ms = max(self._last_change_ms, settled_ms)

    def end_now(self, reason: str, now_ms: int) -> None:
        """End the run, and say why each train that is left did not arrive."""
        self._report_remaining(now_ms)
        self._end(reason, now_ms)

    def _give_up(self, now_ms: int) -> None:
        if now_ms != self._give_up_ms:
            return
        if now_ms < self._last_change_ms + self._patience_ms:
            self._give_up_ms = self._last_change_ms + self._patience_ms
            self._timers.at(self._give_up_ms, self._give_up)
        else:
            self.end_now("nothing can move any more", now_ms)

    def _time_is_up(self, now_ms: int) -> None:
        self._report_remaining(now_ms)
        self._is_over = True

    def _report_remaining(self, now_ms: int) -> None:
        for name, journey in self._journeys.items():
            if name in self._remaining and not self._is_over:
                self._outbox.record(now_ms, "not_arrived", train=name, cause=_cause(journey))

    def _end(self, reason: str, now_ms: int) -> None:
        slowest_ms = max(self._latencies_ms.values())
        if not self._is_over and now_ms + slowest_ms < self._limit_ms:
            for service, latency_ms in self._latencies_ms.items():
                envelope = Envelope(end_of_run=EndOfRun(reason=reason))
                self._outbox.send(now_ms, service, envelope, slowest_ms - latency_ms)
        self._is_over = True


def _is_active(journey: Journey) -> bool:
    if journey.stage in (Stage.EXPECTED, Stage.GRANTED):
        return True
    return journey.stage is Stage.UNDER_WAY and not journey.is_held


def _cause(journey: Journey) -> str:
    if journey.stage is Stage.EXPECTED:
        return "it was not yet due to depart"
    if journey.stage is not Stage.UNDER_WAY:
        return f"it waits to start: {journey.waits_for or 'its start route is being set'}"
    if not journey.is_held:
        stop = journey.progress.stop
        stops = (
            call.stop for m in journey.train.missions for call in m.calls if call.index >= stop
        )
        dwelling = journey.progress.is_dwelling
        return (
            f"it was still {'standing at' if dwelling else 'on its way to'} {next(stops, 'a stop')}"
        )
    behind = journey.behind and f"it stands behind {journey.behind}"
    return "; ".join(filter(None, (journey.progress.reason, behind or journey.waits_for)))
