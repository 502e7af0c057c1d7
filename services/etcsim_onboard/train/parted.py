"""The rear of a train that has come apart."""

from collections.abc import Sequence
from typing import Final

from etcsim.braking.nominal import NominalBrakes
from etcsim.federation.topology import INTERLOCKING
from etcsim.railway.geometry import Path, Stretch
from etcsim.railway.plan import Plan
from etcsim.units import KMH
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import Obstacle
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.detection import Occupation
from etcsim_onboard.train.lineside import Lineside
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.vehicle import CYCLE_S

_COUPLING_M: Final = 0.5
"""The gap between the two parts, when they are as close as they can be."""


class PartedRear:
    """The broken brake pipe applies its emergency brake at once. It never rolls back."""

    def __init__(
        self,
        plan: Plan,
        lineside: Lineside,
        body: Path,
        front_length_m: float,
        speed_ms: float,
        brakes: NominalBrakes,
        outbox: TrainOutbox,
    ) -> None:
        """`body` is the track under it, up to the rear of the front part."""
        self.speed_ms = speed_ms
        self._front_length_m = front_length_m
        self._brakes = brakes
        self._outbox = outbox
        body = body.between(0.0, body.length_m - _COUPLING_M)
        self._course = Course(plan.network, lineside, body.length_m)
        self._occupation = Occupation(plan.section_profile, outbox, is_parted=True)
        self._room_m = 0.0
        outbox.follow(self._course)
        self._occupation.follow(self._course)
        self._course.place(body)
        self._report("parted")

    def roll(self, now_ms: int, front_ran_m: float) -> None:
        """Run for one cycle, but not into the front part, which has run so far in it."""
        self._outbox.now_ms = now_ms
        after_ms = max(self.speed_ms - self._brakes.emergency_ms2(self.speed_ms) * CYCLE_S, 0.0)
        self._room_m += front_ran_m
        distance_m = min((self.speed_ms + after_ms) / 2 * CYCLE_S, self._room_m)
        self._room_m -= distance_m
        self._course.advance(distance_m)
        self.speed_ms = after_ms if distance_m and not self._course.derailment else 0.0
        if not self.speed_ms:
            self._report("standing")
        elif now_ms % 1000 == 0:
            self._report("rolling")

    def come_to_rest(self, now_ms: int) -> None:
        """The front has left the network at speed, and its cycles end. So the rear stops here."""
        self._outbox.now_ms, self.speed_ms = now_ms, 0.0
        self._report("standing")

    def clear_away(self, now_ms: int) -> None:
        """It is taken off the line."""
        self._outbox.now_ms, self.speed_ms = now_ms, 0.0
        self._occupation.clear()
        self._report("cleared away")

    def _report(self, state: str) -> None:
        stretches = () if state == "cleared away" else self._course.body().stretches
        self._outbox.record(
            "parted_rear",
            state=state,
            speed_kmh=round(self.speed_ms / KMH, 1),
            front_length_m=self._front_length_m,
            run_m=self._course.front_m,
            stretches=[[it.track, it.from_m, it.to_m, not it.up] for it in stretches],
        )
        self._outbox.send(INTERLOCKING, obstacle_of(self._outbox.train, stretches))


def obstacle_of(train: str, stretches: Sequence[Stretch]) -> Envelope:
    """Tells every driver of vehicles that stand on the track. With no stretches, they have gone."""
    obstacle = Obstacle(train=train)
    for it in stretches:
        obstacle.pieces.add(track=it.track, low_m=it.low_m, high_m=it.high_m)
    return Envelope(obstacle=obstacle)
