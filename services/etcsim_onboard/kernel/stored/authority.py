"""The movement authority and its timers (SUBSET-026 3.8)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from etcsim.braking import track as braking
from etcsim.language import packets
from etcsim.language.packets import DangerPoint, EndTimer, Overlap, ReleaseSpeed
from etcsim.ports import HappeningKind
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.state.clock import NEVER, Clock, expiry
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.stored.profile import ROUNDING_M
from etcsim_onboard.kernel.tables.retention import Stored


@dataclass(frozen=True)
class Section:
    start_m: float
    end_m: float
    expires_ms: int = NEVER
    timer_stop_m: float = math.inf


@dataclass(frozen=True)
class Grant:
    """An authority in the kernel's coordinate and on the on-board clock."""

    sections: tuple[Section, ...]
    danger_point: DangerPoint | None = None
    overlap: Overlap | None = None
    end_timer: EndTimer | None = None
    target_speed_ms: float = 0.0
    target_expires_ms: int = NEVER
    release_speed: ReleaseSpeed | None = None
    """Where there is neither a danger point nor an overlap to give one."""
    bare_supervised_m: float | None = None
    """A supervised location that is neither, and so has no release speed."""

    @property
    def end_m(self) -> float:
        return self.sections[-1].end_m

    @property
    def supervised_m(self) -> float:
        """SUBSET-026 3.8.4.5. For a limit of authority, that limit."""
        if self.target_speed_ms == 0 and self.overlap is not None:
            return self.overlap.end_m
        if self.target_speed_ms == 0 and self.danger_point is not None:
            return self.danger_point.at_m
        return self.end_m if self.bare_supervised_m is None else self.bare_supervised_m

    def for_braking(self, level_one: bool) -> braking.Authority:
        giver = self.overlap or self.danger_point
        release = self.release_speed if giver is None else giver.release_speed
        return braking.Authority(
            self.end_m,
            self.supervised_m,
            self.target_speed_ms,
            None if self.target_speed_ms else release,
            level_one,
        )

    def up_to(self, end_m: float) -> tuple[Section, ...]:
        kept = [each for each in self.sections if each.start_m < end_m] or [Section(end_m, end_m)]
        return (*kept[:-1], replace(kept[-1], end_m=end_m))

    def moved(self, by_m: float) -> "Grant":
        """With everything that is measured from the end of authority moved along."""
        point, overlap, timer = _moved(self.danger_point, self.overlap, self.end_timer, by_m)
        return Grant(
            self.sections,
            point,
            overlap,
            timer,
            self.target_speed_ms,
            self.target_expires_ms,
            self.release_speed,
        )


def _moved(
    point: DangerPoint | None, overlap: Overlap | None, timer: EndTimer | None, by_m: float
) -> tuple[DangerPoint | None, Overlap | None, EndTimer | None]:
    if point is not None:
        point = DangerPoint(point.at_m + by_m, point.release_speed)
    if overlap is not None:
        start_m = overlap.timer_start_m + by_m
        overlap = replace(overlap, end_m=overlap.end_m + by_m, timer_start_m=start_m)
    if timer is not None:
        timer = replace(timer, start_m=timer.start_m + by_m)
    return point, overlap, timer


def granted(packet: packets.Authority, delivery: Delivery) -> Grant:
    origin_m = start_m = delivery.origin_m
    sections = []
    for section in packet.sections:
        timer, end_m = section.timer, origin_m + section.end_m
        if timer is None:
            sections.append(Section(start_m, end_m))
        else:
            expires_ms = expiry(delivery.time_ms, timer.timeout_ms)
            sections.append(Section(start_m, end_m, expires_ms, origin_m + timer.stop_m))
        start_m = end_m
    point, overlap, end_timer = _moved(
        packet.danger_point, packet.overlap, packet.end_timer, origin_m
    )
    return Grant(
        tuple(sections),
        point,
        overlap,
        end_timer,
        packet.target_speed_ms,
        expiry(delivery.time_ms, packet.target_timeout_ms) if packet.target_speed_ms else NEVER,
    )


class StoredAuthority:
    def __init__(
        self, clock: Clock, position: TrainPosition, storage: Storage, journal: Journal
    ) -> None:
        self._clock = clock
        self._position = position
        self._storage = storage
        self._journal = journal
        self._end_timer_from_ms: int | None = None
        self._overlap_timer_from_ms: int | None = None
        self.grant: Grant | None = None
        self.on_withdrawal: Callable[[], None] = lambda: None
        """Called when the unit itself deletes track description (SUBSET-026 3.8.2.7.3)."""
        storage.on_delete(Stored.MOVEMENT_AUTHORITY, self._delete)

    def _delete(self) -> None:
        self.grant = self._end_timer_from_ms = self._overlap_timer_from_ms = None

    def replace(self, grant: Grant, shortened: bool = False) -> None:
        """SUBSET-026 3.8.5.1, 3.8.4.1.3, 3.8.4.1.4, 3.8.4.4.4, 3.8.4.4.5"""
        old, self.grant = self.grant, grant
        if old is not None and grant.target_speed_ms == 0:
            closer = grant.supervised_m < old.supervised_m - ROUNDING_M
            if shortened or closer or old.target_speed_ms > 0:
                self._storage.shorten(grant.supervised_m)
        self._storage.touch()
        timer, overlap, max_front_m = grant.end_timer, grant.overlap, self._position.max_front_m
        if timer is None or timer.start_m >= max_front_m:
            self._end_timer_from_ms = None
        elif self._end_timer_from_ms is None:
            self._end_timer_from_ms = -NEVER
        if overlap is None or overlap.timer_start_m >= max_front_m:
            self._overlap_timer_from_ms = None
        elif self._overlap_timer_from_ms is None:
            self._overlap_timer_from_ms = -NEVER

    def reposition(self, from_m: float, section_end_m: float) -> None:
        """SUBSET-026 3.8.5.2: the current section gets a new length, and the rest moves along."""
        grant = self.grant
        if grant is None:
            return
        sections = list(grant.sections)
        at = next((i for i, each in enumerate(sections) if each.end_m > from_m), len(sections) - 1)
        by_m = section_end_m - sections[at].end_m
        sections[at:] = [replace(sections[at], end_m=section_end_m)] + [
            Section(s.start_m + by_m, s.end_m + by_m, s.expires_ms, s.timer_stop_m + by_m)
            for s in sections[at + 1 :]
        ]
        self.grant = replace(grant.moved(by_m), sections=tuple(sections))
        self._storage.touch()

    def stop_at(self, location_m: float) -> bool:
        """For an emergency stop (SUBSET-026 3.10.2.2). False if the authority ends before it."""
        if self.grant is None:
            return False
        if location_m > self.grant.end_m + ROUNDING_M:
            # SUBSET-026 A.3.4.1.3 [1], sparing what the supervised location rests on.
            self._storage.shorten(max(location_m, self.grant.supervised_m))
            return False
        self.replace(Grant(self.grant.up_to(location_m)), shortened=True)
        return True

    def end_here(self, cause: str, clause: str) -> None:
        """SUBSET-026 A.3.4.1.3 [10], [11]"""
        grant, position = self.grant, self._position
        self._storage.shorten(position.max_front_m)
        if grant is not None:
            sections = grant.up_to(min(grant.end_m, position.front_m))
            supervised_m = min(grant.supervised_m, position.max_front_m)
            self.grant = Grant(sections, bare_supervised_m=supervised_m)
            self._withdrawn(f"the authority ends where the train is: {cause}", clause)

    def _withdraw(self, grant: Grant, cause: str, clause: str) -> None:
        self.grant = grant
        self._storage.shorten(grant.supervised_m)
        self._withdrawn(cause, clause)

    def _withdrawn(self, cause: str, clause: str) -> None:
        self._journal.note(HappeningKind.AUTHORITY, cause, clause)
        self.on_withdrawal()

    @property
    def next_expiry_ms(self) -> int:
        """Of the section timers and the target speed's timer (SUBSET-026 3.8.2.3 b)."""
        if self.grant is None:
            return NEVER
        expires_ms = self.grant.target_expires_ms
        for section in self.grant.sections:
            expires_ms = min(expires_ms, section.expires_ms)
        return expires_ms

    def review(self) -> None:
        if self.grant is not None:
            self._run_section_timers(self.grant)
        if self.grant is not None and self._clock.reached_or_set_alarm(
            self.grant.target_expires_ms
        ):
            grant = replace(self.grant, target_speed_ms=0.0, target_expires_ms=NEVER)
            self._withdraw(grant, "the speed at the limit of authority timed out", "3.8.4.3.2")
        if self.grant is not None and self.grant.overlap is not None:
            self._run_overlap_timer(self.grant, self.grant.overlap)
        if self.grant is not None and self.grant.end_timer is not None:
            self._run_end_timer(self.grant.end_timer)

    def _run_section_timers(self, grant: Grant) -> None:
        for index, section in enumerate(grant.sections):
            if section.expires_ms == NEVER:
                continue
            if self._position.min_front_passed(section.timer_stop_m):
                sections = list(grant.sections)
                sections[index] = replace(section, expires_ms=NEVER)
                self.grant = grant = replace(grant, sections=tuple(sections))
            elif self._clock.reached_or_set_alarm(section.expires_ms):
                left = Grant(grant.up_to(section.start_m), release_speed=ReleaseSpeed.NATIONAL)
                self._withdraw(left, f"section {index + 1} of the authority timed out", "3.8.4.2.2")
                return

    def _run_overlap_timer(self, grant: Grant, overlap: Overlap) -> None:
        if self._overlap_timer_from_ms is None:
            if not self._position.max_front_passed(overlap.timer_start_m):
                return
            self._overlap_timer_from_ms = self._clock.now_ms
        from_ms = self._overlap_timer_from_ms
        late = from_ms == -NEVER or self._clock.reached_or_set_alarm(
            expiry(from_ms, overlap.timeout_ms)
        )
        if late or self._position.standstill:
            self._overlap_timer_from_ms = None
            left = replace(grant, overlap=None, target_speed_ms=0.0, target_expires_ms=NEVER)
            self._withdraw(left, "the overlap was released", "3.8.4.4.2")

    def _run_end_timer(self, timer: EndTimer) -> None:
        if self._end_timer_from_ms is None:
            if not self._position.max_front_passed(timer.start_m):
                return
            self._end_timer_from_ms = self._clock.now_ms
        from_ms = self._end_timer_from_ms
        if from_ms == -NEVER or self._clock.reached_or_set_alarm(expiry(from_ms, timer.timeout_ms)):
            self._end_timer_from_ms = None
            self.end_here("the end section timed out", "3.8.4.1.2")
