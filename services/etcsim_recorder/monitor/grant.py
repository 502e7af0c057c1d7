"""A movement authority, laid along a train's way."""

from typing import NamedTuple

from etcsim.language import packets
from etcsim.language.packets import LevelOneAuthority
from etcsim.language.states import Mode
from etcsim_recorder.monitor.findings import Blame, Party


class Grant(NamedTuple):
    """Its places are runs, measured from where the plan has its reference group."""

    source: Blame
    sent_ms: int
    from_m: float
    end_m: float
    danger_m: float
    """The supervised location (SUBSET-026 3.8.4.5), or a limit of authority."""
    after_overlap_m: float
    """The supervised location once the overlap has been given up (3.8.4.4.2)."""
    overlap_timer_m: float
    target_ms: float
    on_sight: tuple[tuple[float, float], ...] = ()
    overlap_timeout_ms: int | None = None
    section_ends_m: tuple[float, ...] = ()
    signalled_ms: float | None = None
    """V_MAIN, if it came in a packet 12."""

    @property
    def by_radio(self) -> bool:
        return self.source.party is Party.RBC

    def moved(self, by_m: float) -> "Grant":
        """The same authority, measured from a group that lies further on."""
        if not by_m:
            return self
        return self._replace(end_m=self.end_m + by_m, danger_m=self.danger_m + by_m)

    def without_overlap(self) -> "Grant":
        """The same authority, once its overlap has been given up."""
        if self.danger_m == self.after_overlap_m:
            return self
        return self._replace(danger_m=self.after_overlap_m)

    def repositioned(self, from_m: float, end_m: float, source: Blame, sent_ms: int) -> "Grant":
        """The section at a group gets a new end, and the rest moves along (SUBSET-026 3.8.5.2)."""
        ahead_m = [at_m for at_m in self.section_ends_m if at_m > from_m] or [self.end_m]
        by_m = end_m - ahead_m[0]
        return self.moved(by_m)._replace(
            source=source,
            sent_ms=sent_ms,
            from_m=from_m,
            after_overlap_m=self.after_overlap_m + by_m,
            overlap_timer_m=self.overlap_timer_m + by_m,
            section_ends_m=tuple([at_m + by_m for at_m in ahead_m]),
            signalled_ms=None,
        )


def laid_out(
    packet: packets.Authority,
    beside: tuple[packets.TrackPacket, ...],
    from_m: float,
    source: Blame,
    sent_ms: int,
) -> Grant:
    """The authority of a packet, with the mode profile among the packets `beside` it."""
    overlap, is_limit = packet.overlap, packet.target_speed_ms > 0
    danger_m = packet.danger_point.at_m if packet.danger_point and not is_limit else packet.end_m
    on_sight = [
        (from_m + area.start_m, from_m + area.end_m)
        for profile in beside
        if isinstance(profile, packets.ModeProfile)
        for area in profile.areas
        if area.mode is Mode.OS
    ]
    return Grant(
        source,
        sent_ms,
        from_m,
        end_m=from_m + packet.end_m,
        danger_m=from_m + (overlap.end_m if overlap and not is_limit else danger_m),
        after_overlap_m=from_m + danger_m,
        overlap_timer_m=from_m + (overlap.timer_start_m if overlap else 0.0),
        target_ms=packet.target_speed_ms,
        on_sight=tuple(on_sight),
        section_ends_m=tuple([from_m + section.end_m for section in packet.sections]),
        overlap_timeout_ms=overlap.timeout_ms if overlap else None,
        signalled_ms=packet.signal_speed_ms if isinstance(packet, LevelOneAuthority) else None,
    )
