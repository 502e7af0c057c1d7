"""The packets of a balise group that never change: national values, orders and notices."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from etcsim.language.packets import (
    GeographicalPosition,
    LevelTransition,
    NetworkRegistration,
    PlainText,
    RbcTransition,
    SessionOrder,
    StopIfInStaffResponsible,
    TrackPacket,
)
from etcsim.language.states import Level, RbcId, Validity
from etcsim.railway.description import national_values_order
from etcsim.railway.description.notices import kilometrage, notice_packet
from etcsim.railway.signalling.borders import acknowledgement_m, level_options
from etcsim.railway.trackside import BaliseGroup, Border, Duty, Purpose, Trackside

_ODOMETRY_SHARE: Final = 0.05
_ODOMETRY_M: Final = 25.0


class Orders:
    """Turns the duties of balise groups into their fixed packets."""

    def __init__(self, plan: Trackside) -> None:
        self._plan = plan
        self._national_values = national_values_order(plan)
        self._posts = {track.id: track.kilometre_posts for track in plan.tracks}

    def of(self, group: BaliseGroup) -> list[TrackPacket]:
        """At most one packet of a kind for a direction (SUBSET-026 8.4.1.4): the nearest."""
        packets: dict[tuple[type, Validity], TrackPacket] = {}
        for duty in sorted(group.duties, key=lambda duty: duty.border_m):
            validity = Validity.NOMINAL if duty.up == group.position.up else Validity.REVERSE
            if duty.purpose is Purpose.START:
                packets[type(self._national_values), Validity.BOTH] = self._national_values
            elif duty.purpose is Purpose.STOP_IF_IN_SR:
                order = StopIfInStaffResponsible(validity=validity)
                packets[StopIfInStaffResponsible, validity] = order
            elif duty.notice:
                notice = notice_packet(duty.notice, validity)
                if not self._is_in_ntc(group, notice, duty.notice.to_m):
                    packets[type(notice), validity] = notice
            elif duty.border and duty.purpose is not Purpose.RESTRICTIONS:
                for packet in self._for_border(duty, duty.border):
                    packets.setdefault((type(packet), validity), replace(packet, validity=validity))
        posts = self._posts.get(group.position.track)
        # A signal's group keeps its room for the authority, and has another shortly before it.
        if posts and not any(duty.purpose is Purpose.SIGNAL for duty in group.duties):
            told = [it for it in kilometrage(group, posts) if not self._is_in_ntc(group, it)]
            return [*packets.values(), *told]
        return list(packets.values())

    def _is_in_ntc(self, group: BaliseGroup, packet: TrackPacket, to_m: float = 0.0) -> bool:
        """Whether a text or a kilometrage is for Level NTC alone, as far as `to_m`.

        There it could only push an authority out of the transition buffer (4.8.3, 4.8.5.3).
        """
        if not isinstance(packet, PlainText | GeographicalPosition):
            return False
        is_nominal = packet.validity is Validity.NOMINAL
        place = group.position if is_nominal else group.position.reversed()
        ends = (place, self._plan.network.walk(place, to_m).end)
        return all(self._plan.area_profile.behind(end).level is Level.NTC for end in ends)

    def _for_border(self, duty: Duty, border: Border) -> Iterator[TrackPacket]:
        before, after = border.before, border.after
        if after.rbc is not None and after.rbc != before.rbc:
            rbc = self._plan.rbcs[after.rbc]
            identity = RbcId(rbc.nid_c, rbc.nid_rbc)
            if before.rbc is None:
                if (network := self._plan.engineering.radio_network) is not None:
                    yield NetworkRegistration(str(network))
                yield SessionOrder(True, identity, rbc.radio_number)
            elif duty.purpose is Purpose.BORDER:
                yield RbcTransition(0.0, identity, rbc.radio_number)
        if after.level is not before.level and duty.purpose is not Purpose.SESSION:
            yield self._transition(duty, border)

    def _transition(self, duty: Duty, border: Border) -> LevelTransition:
        """SUBSET-026 5.10.1, 5.10.2, 5.10.4"""
        if duty.purpose is Purpose.BORDER:
            return LevelTransition(None, level_options(self._plan, border))
        at_m = duty.border_m
        if border.after.level is Level.ONE:
            # The authority comes from the group at the border. A train that changed level before
            # it had read that group would be tripped (SUBSET-026 4.6.3 [39]).
            at_m += _ODOMETRY_M + _ODOMETRY_SHARE * at_m
        warning_m = acknowledgement_m(self._plan, border)
        return LevelTransition(at_m, level_options(self._plan, border, warning_m))
