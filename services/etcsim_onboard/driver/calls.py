"""The stops of one mission, and what the signaller is told of the train's progress."""

import math
from typing import Final

from etcsim.federation.topology import INTERLOCKING
from etcsim.railway.plan import Call, Mission
from etcsim.units import KMH
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import TrainProgress
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.vehicle import Vehicle

STOPPING_TOLERANCE_M: Final = 9.5
_LOOKS_EVERY_MS: Final = 1000
_J_PER_KWH: Final = 3.6e6
_HELD: Final[int] = TrainProgress.STATE_HELD


class CallingPattern:
    """Follows the timetable from one stop to the next."""

    def __init__(
        self,
        mission: Mission,
        lookout: Lookout,
        vehicle: Vehicle,
        outbox: TrainOutbox,
        *,
        is_last: bool,
    ) -> None:
        self.over = False
        """Whether the train stands at the mission's last stop, or has run out beyond it."""
        self.has_run_out = False
        self.most_ms = math.inf
        """The speed that the call itself allows."""
        self.dwells_until_ms = mission.origin.depart_ms
        self._stands_at: Call | None = mission.origin if mission.origin.index else None
        self._vehicle = vehicle
        self._calls = list(mission.calls)
        self._is_last = is_last
        self._network = mission.network
        self._lookout = lookout
        self._outbox = outbox
        self._stop_m = math.inf
        self._found_on_track = -1
        self._platform_seen_ms = 0
        self._onward_m = self._to_next_stand_m()
        self._passed_m = 0.0
        self._has_missed = False
        self._said_running = False
        self._reported: tuple[int, int, str] | None = None

    def ahead(self) -> Call:
        """The next call, but for any that is passed at no booked time."""
        for call in self._calls:
            if call.arrive_ms or not call.passes:
                return call
        return self._calls[-1]

    def notice_moving(self) -> None:
        """Record the departure from any stop but the train's first."""
        if self._stands_at is not None:
            self._outbox.record("left_stop", stop=self._stands_at.stop, call=self._stands_at.index)
            self._stands_at = None

    def stop_m(self) -> float:
        """The offset of the next stop at which the train is to stand."""
        return self._call_m() + self._onward_m

    def _to_next_stand_m(self) -> float:
        """From the next call, over any that are passed."""
        run_m, calls = 0.0, self._calls
        for index, call in enumerate(calls):
            if not call.passes:
                return math.inf if call.is_run_out else run_m
            run_m += self._between_m(call, calls[index + 1])
        return run_m

    def _between_m(self, call: Call, after: Call) -> float:
        return min(self._network.distance_m(call.position, goal) for _, goal in after.choices)

    def _call_m(self) -> float:
        lookout = self._lookout
        if len(self._calls[0].platforms) > 1 and self._outbox.now_ms >= self._platform_seen_ms:
            self._look_for_platform()
        if self._found_on_track != lookout.tracks_entered() and self._stop_m > lookout.front_m():
            self._found_on_track = lookout.tracks_entered()
            self._stop_m = lookout.offset_of(self._calls[0].position)
        return self._stop_m

    def _look_for_platform(self) -> None:
        """The driver sees where the points lead. Once the train is at a platform, that is it."""
        call, lookout, now_ms = self._calls[0], self._lookout, self._outbox.now_ms
        self._platform_seen_ms = now_ms + _LOOKS_EVERY_MS
        if self._stop_m > lookout.front_m():
            platform = lookout.platform_ahead(call.platforms, now_ms)
            if platform is not None and platform.stop != call.stop:
                self._calls[0], self._found_on_track = call.at(platform), -1
                self._onward_m = self._to_next_stand_m()

    def follow(self, *, standing: bool) -> None:
        """Notice a stop that the train has made, or has run through."""
        if self._outbox.now_ms < self.dwells_until_ms and not self._vehicle.speed_ms:
            return  # A reckless driver leaves early, and can be at the next stop by then.
        front_m = self._lookout.front_m()
        while self._calls[0].passes and front_m >= self._call_m():
            self._pass()
        if self._calls[0].is_run_out and self._outbox.now_ms % 1000 == 0:  # It leaves at a sample.
            is_clear = front_m - self._passed_m >= self._lookout.length_m
            self.over = self.has_run_out = is_clear or standing
        if self._calls[0].passes or self._calls[0].is_run_out:
            return
        beyond_m = front_m - self.stop_m()
        last = len(self._calls) == 1
        if beyond_m > STOPPING_TOLERANCE_M and not self._has_missed:
            self._outbox.record("missed_stop", stop=self._calls[0].stop)
            # The mission ends wherever the train comes to a stand beyond its last stop.
            self._has_missed = last
            if not last:
                self._next_call()
                return
        if standing and beyond_m >= -STOPPING_TOLERANCE_M:
            self.over = last
            self._call_at(self._calls[0] if last else self._next_call(), beyond_m)

    def report_running(self) -> None:
        if not self._said_running:
            stop = self._calls[0].index
            self._report(TrainProgress(state=TrainProgress.STATE_RUNNING, stop=stop))
            self._said_running = True

    def report_held(self, reason: str) -> None:
        if self._reported == (_HELD, self._calls[0].index, reason):
            return
        held = TrainProgress(
            state=TrainProgress.STATE_HELD, stop=self._calls[0].index, reason=reason
        )
        self._report(held)
        self._outbox.record("waiting", cause=reason)

    def report_left(self) -> None:
        self._report(TrainProgress(state=TrainProgress.STATE_LEFT, stop=self._calls[0].index))

    def _next_call(self) -> Call:
        self._stop_m, self._found_on_track, self._platform_seen_ms = math.inf, -1, 0
        self._said_running = False
        call = self._calls.pop(0)
        self._onward_m = self._to_next_stand_m()
        return call

    def _pass(self) -> None:
        self._passed_m = self._stop_m
        call, speed_kmh = self._next_call(), round(self._vehicle.speed_ms / KMH, 1)
        self._stop_m = self._passed_m + self._between_m(call, self._calls[0])
        if call.index == 0:
            self._vehicle.energy_j = 0.0
            self._outbox.record("departed", stop=call.stop, speed_kmh=speed_kmh)
            return
        self._outbox.record("passed", stop=call.stop, call=call.index, speed_kmh=speed_kmh)
        if self._calls[0].is_run_out:
            self._record_arrival(call)

    def _record_arrival(self, call: Call) -> None:
        energy_kwh = round(self._vehicle.energy_j / _J_PER_KWH, 3)
        self._outbox.record("arrived", stop=call.stop, energy_kwh=energy_kwh)

    def _call_at(self, call: Call, beyond_m: float) -> None:
        self._outbox.record("stopped", stop=call.stop, call=call.index, beyond_m=round(beyond_m, 2))
        self._stands_at = call
        if self.over and self._is_last:
            self._record_arrival(call)
            self.dwells_until_ms = self._outbox.now_ms + (call.dwell_ms if call.host else 0)
        else:
            self.dwells_until_ms = max(self._outbox.now_ms + call.dwell_ms, call.depart_ms)
        self._report(
            TrainProgress(
                state=TrainProgress.STATE_DWELLING, stop=call.index, until_ms=self.dwells_until_ms
            )
        )

    def _report(self, progress: TrainProgress) -> None:
        """Send it if it is news."""
        self._said_running = False
        news = (progress.state, progress.stop, progress.reason)
        if news != self._reported:
            self._reported = news
            self._outbox.send(INTERLOCKING, Envelope(progress=progress))
