"""Reads the bits that reach a train, and lays what they say along its true way."""

from contextlib import suppress
from math import inf
from typing import Final, NamedTuple

from etcsim.language import messages, packets
from etcsim.language.codec import decode_telegram, decode_track_message
from etcsim.language.errors import DecodeError
from etcsim.language.states import VERSION_2_0, Direction, GroupId
from etcsim.railway.plan import Plan
from etcsim.wire.v1.recording_pb2 import Transmission
from etcsim_recorder.monitor.authority import Authority, AuthorityWatch
from etcsim_recorder.monitor.overspeed import SpeedWatch
from etcsim_recorder.monitor.trace import Trace

_OF_INTEREST: Final = frozenset({3, 9, 15, 16, 24, 32, 33})
_SHORTENING_GRANTED: Final = 137
"""Values of NID_MESSAGE, a message's first byte. Other messages are not worth decoding."""

_GROUPS_KEPT: Final = 64
"""Well beyond the eight that an RBC may refer to (SUBSET-026 3.6.2.2.2)."""


class _Reference(NamedTuple):
    """The run at which the front end was truly over a group, and which way the train faces it."""

    run_m: float
    direction: Direction

    def shifted(self, nominal_m: float) -> "_Reference":
        ahead_m = nominal_m if self.direction is Direction.NOMINAL else -nominal_m
        return _Reference(self.run_m + ahead_m, self.direction)


class Listener:
    """Listens in on one train's antenna and radio."""

    def __init__(
        self, plan: Plan, trace: Trace, authority: AuthorityWatch, speed: SpeedWatch
    ) -> None:
        self._plan, self._trace, self._authority, self._speed = plan, trace, authority, speed
        self._groups: dict[GroupId, _Reference] = {}
        self._newest_ms: dict[str, int] = {}
        self._newest_session = self._in_charge = ""
        self._version = VERSION_2_0
        self._proposal: Authority | None = None

    def received(self, transmission: Transmission) -> None:
        """What cannot be decoded gives a train nothing."""
        data = transmission.data
        with suppress(DecodeError):
            if transmission.channel == "balise":
                self._telegram(transmission)
            elif data and data[0] in _OF_INTEREST:
                self._message(transmission.sender, decode_track_message(data, self._version))

    def sent(self, transmission: Transmission) -> None:
        """A request to shorten binds a train once it has agreed (SUBSET-026 3.8.6)."""
        if self._proposal and transmission.data[:1] == bytes([_SHORTENING_GRANTED]):
            self._authority.grant("radio", self._proposal)
            self._proposal = None

    def change_ends(self, run_m: float) -> None:
        """The run goes on from the other end, so the groups lie mirrored."""
        mirror_m = 2 * run_m - self._trace.length_m
        self._groups = {
            identity: _Reference(mirror_m - at_m, Direction(1 - direction))
            for identity, (at_m, direction) in self._groups.items()
        }
        self._proposal = None

    def _telegram(self, transmission: Transmission) -> None:
        telegram = decode_telegram(transmission.data)
        group = self._plan.groups_by_identity.get(telegram.group)
        if group is None:
            return
        up = self._runs_up(group.position.track)
        offset_m = group.balises_m[0] - group.balises_m[telegram.position]
        reference = _Reference(
            transmission.run_m + (offset_m if up else -offset_m),
            Direction.NOMINAL if up == group.position.up else Direction.REVERSE,
        )
        self._groups.pop(telegram.group, None)
        self._groups[telegram.group] = reference
        if len(self._groups) > _GROUPS_KEPT:
            del self._groups[next(iter(self._groups))]
        self._packets("balise", reference, telegram.packets)

    def _runs_up(self, track: str) -> bool:
        for leg in reversed(self._trace.legs):
            if leg.track == track:
                return not leg.down
        # Within one cycle, a balise may be recorded before the track that it lies on.
        front = self._trace.legs[-1]
        exits = self._plan.network.exits(front.track, not front.down)
        return next((way.onto.up for way in exits if way.onto.track == track), True)

    def _message(self, rbc: str, message: messages.TrackMessage) -> None:
        if message.time_ms < self._newest_ms.get(rbc, 0):
            return  # Overtaken by a later one (SUBSET-026 3.16.3.3.3).
        if message.time_ms != messages.to_train.UNKNOWN_TIME_MS:
            self._newest_ms[rbc] = message.time_ms
        if rbc == self._newest_session and isinstance(message, messages.MovementAuthority):
            self._in_charge = rbc
        if isinstance(message, messages.SystemVersion):
            self._version = min(message.version, VERSION_2_0)
            self._newest_session = rbc
        elif self._in_charge not in ("", rbc):
            self._from_another_rbc(message)
        elif isinstance(message, messages.UnconditionalEmergencyStop):
            self._authority.stop_at("radio", self._trace.run_m)
        elif message.lrbg and (reference := self._groups.get(message.lrbg)):
            self._located(message, reference)

    def _from_another_rbc(self, message: messages.TrackMessage) -> None:
        """Around a border the on-board heeds only one of two RBCs (SUBSET-026 3.15.1.3.5).

        Once the accepting RBC has given an authority, the other may have been left behind. So it
        can still extend what the train holds, but no longer cut it back.
        """
        reference = self._groups.get(message.lrbg) if message.lrbg else None
        if reference and isinstance(message, messages.MovementAuthority):
            authority = _laid_out(message.authority, reference.shifted(message.shift_m or 0))
            if authority.danger_m > self._authority.danger_m:
                self._authority.grant("radio", authority)

    def _located(self, message: messages.TrackMessage, reference: _Reference) -> None:
        match message:
            case messages.MovementAuthority(authority=authority, shift_m=shift_m):
                reference = reference.shifted(shift_m or 0)
                self._packets("radio", reference, (authority, *message.packets))
            case messages.ShorteningRequest(authority=authority):
                self._proposal = _laid_out(authority, reference)
            case messages.ConditionalEmergencyStop(at_m=at_m, shift_m=shift_m, validity=validity):
                stop_m = reference.shifted(shift_m).run_m + at_m
                # A train that is past the place ignores the message (SUBSET-026 3.10.2.2).
                is_ahead = stop_m > self._trace.run_m + self._trace.speed_ms
                if is_ahead and validity.holds_for(reference.direction):
                    self._authority.stop_at("radio", stop_m)
            case _:
                self._packets("radio", reference, message.packets)

    def _packets(
        self, channel: str, reference: _Reference, content: tuple[packets.TrackPacket, ...]
    ) -> None:
        infill = False
        for packet in content:
            if not packet.validity.holds_for(reference.direction):
                continue
            if isinstance(packet, packets.InfillReference):
                infill = True
            elif isinstance(packet, packets.Authority):
                self._authorise(channel, reference, packet, infill=infill)
            elif isinstance(packet, packets.TemporarySpeedRestriction) and not infill:
                from_m, to_m = reference.run_m + packet.start_m, reference.run_m + packet.end_m
                to_m -= 0 if packet.length_delay else self._trace.length_m
                self._speed.restrict(packet.identity, (from_m, to_m, packet.speed_ms))
            elif isinstance(packet, packets.RestrictionRevocation):
                self._speed.revoke(packet.identity)

    def _authorise(
        self, channel: str, reference: _Reference, packet: packets.Authority, *, infill: bool
    ) -> None:
        authority = _laid_out(packet, reference)
        if infill:
            self._authority.extend(authority.danger_m - reference.run_m)
        elif isinstance(packet, packets.LevelOneAuthority) and packet.signal_speed_ms == 0:
            self._authority.stop_at(channel, reference.run_m)
        else:
            self._authority.grant(channel, authority)


def _laid_out(packet: packets.Authority, reference: _Reference) -> Authority:
    """The overlap's end, else the danger point, else the EOA; an LOA has none (3.8.4.5.1)."""
    danger_m = packet.end_m
    if packet.target_speed_ms > 0:
        danger_m = inf
    elif packet.overlap:
        danger_m = packet.overlap.end_m
    elif packet.danger_point:
        danger_m = packet.danger_point.at_m
    return Authority(reference.run_m + packet.end_m, reference.run_m + danger_m)
