"""Decides on each authority that is offered (SUBSET-026 3.7.2.3, 3.8.5, 3.11.6)."""

import math
from collections.abc import Callable
from dataclasses import replace

from etcsim.braking.track import Restriction, RestrictionKind
from etcsim.language import packets
from etcsim_onboard.kernel.inputs.delivery import Delivery, Rejection
from etcsim_onboard.kernel.inputs.intake import Intake, Rank
from etcsim_onboard.kernel.procedures.override import Override
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.stored.authority import Grant, StoredAuthority, granted
from etcsim_onboard.kernel.stored.emergency_stops import EmergencyStops
from etcsim_onboard.kernel.stored.profile import Profile
from etcsim_onboard.kernel.stored.track import TrackDescription
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class Authorisation:
    def __init__(
        self,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        authority: StoredAuthority,
        track: TrackDescription,
        emergency_stops: EmergencyStops,
        override: Override,
    ) -> None:
        self._storage = storage
        self._modes = modes
        self._authority = authority
        self._track = track
        self._listeners: list[Callable[[Delivery], None]] = []
        self._emergency_stops = emergency_stops
        self._override = override
        self._signalled: Profile[float] = Profile()
        self.accepted = 0
        """How many authorities have been."""
        row = Information.MOVEMENT_AUTHORITY
        intake.on(packets.RadioAuthority, row, self._take_from_rbc, Rank.AUTHORITY)
        intake.on(packets.LevelOneAuthority, row, self._take_from_balise, Rank.AUTHORITY)
        intake.on(packets.LevelOneAuthority, Information.SIGNALLED_SPEED, self._take_signalled)
        intake.on(
            packets.Repositioning, Information.REPOSITIONING, self._reposition, Rank.AUTHORITY
        )
        storage.on_delete(Stored.SIGNALLED_SPEED, self._signalled.clear)
        storage.on_shorten(self._signalled.cut)

    def on_accepted(self, listener: Callable[[Delivery], None]) -> None:
        """For what counts only together with its authority, such as a mode profile."""
        self._listeners.append(listener)

    @property
    def restrictions(self) -> list[Restriction]:
        return [
            Restriction(start_m, end_m, speed_ms, RestrictionKind.SIGNALLING)
            for start_m, end_m, speed_ms in self._signalled.stretches
        ]

    def objection(self, grant: Grant, delivery: Delivery) -> Rejection | None:
        if delivery.rbc is not None and self._emergency_stops.pending:
            return Rejection("an emergency stop has not been revoked", "3.10.2.4")
        shortfall = self._track.shortfall(delivery, grant.supervised_m)
        return Rejection(shortfall, "3.7.2.3") if shortfall else None

    def accept(self, grant: Grant, delivery: Delivery, shortened: bool = False) -> None:
        self._authority.replace(grant, shortened)
        for listener in self._listeners:
            listener(delivery)
        self.accepted += 1

    def _take_from_rbc(
        self, packet: packets.RadioAuthority, delivery: Delivery
    ) -> Rejection | None:
        grant = granted(packet, delivery)
        rejection = self.objection(grant, delivery)
        if rejection is None:
            self._signalled.clear()  # SUBSET-026 3.11.6.3.1
            self.accept(grant, delivery)
        return rejection

    def _take_from_balise(
        self, packet: packets.LevelOneAuthority, delivery: Delivery
    ) -> Rejection | None:
        trip_order = packet.signal_speed_ms == 0 and delivery.infill is None
        if trip_order and not (self._override.active and _orders_a_mode_here(delivery)):
            return None  # Either the train trips, or Override keeps it in SR (4.6.3 [32]).
        grant, old = granted(packet, delivery), self._authority.grant
        if delivery.infill is not None and old is not None:
            grant = replace(grant, sections=old.up_to(delivery.origin_m) + grant.sections)
        rejection = self.objection(grant, delivery)
        if rejection is None:
            self.accept(grant, delivery)
        return rejection

    def _take_signalled(self, packet: packets.LevelOneAuthority, delivery: Delivery) -> None:
        """SUBSET-026 3.11.6.2, 3.11.6.4, 3.11.6.5"""
        if packet.signal_speed_ms > 0:
            from_m = -math.inf if delivery.infill is None else delivery.origin_m
            self._signalled.replace(from_m, [(from_m, math.inf, packet.signal_speed_ms)])
            self._storage.touch()
        elif delivery.infill is None and not self._override.active:
            self._modes.hold(18, delivery.source)
            self._modes.hold(67, delivery.source)

    def _reposition(self, packet: packets.Repositioning, delivery: Delivery) -> None:
        self._authority.reposition(delivery.origin_m, delivery.origin_m + packet.section_end_m)


def _orders_a_mode_here(delivery: Delivery) -> bool:
    """Beside a trip order, a mode profile starts at the group (SUBSET-040 4.2.4.6.2)."""
    profile = delivery.find(packets.ModeProfile)
    return profile is not None and any(area.start_m == 0 for area in profile.areas)
