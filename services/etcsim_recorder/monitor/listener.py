"""Reads the bits that are sent to a train, and lays what they say along its true way."""

from typing import Final

from etcsim.language import messages, packets
from etcsim.language.codec import decode_telegram, decode_track_message
from etcsim.language.errors import DecodeError
from etcsim.language.states import VERSION_2_0, Direction, GroupId, Version
from etcsim.language.telegram import FITS_EVERY_MESSAGE, Telegram
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import BaliseGroup
from etcsim.recording.records import MessageRecord
from etcsim_recorder.monitor.findings import Blame, Party
from etcsim_recorder.monitor.grant import Grant, laid_out
from etcsim_recorder.monitor.lineside import Lineside
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import SUPERVISED
from etcsim_recorder.monitor.watch import TrainWatch

_OF_INTEREST: Final = frozenset({2, 3, 9, 15, 16, 18, 24, 32, 33})
"""Values of NID_MESSAGE, a message's first byte. Other messages are not worth decoding."""
_SYSTEM_VERSION: Final = 32
"""The first message of a session."""
_UNKNOWN_STAMP: Final = 0xFFFFFFFF
_GROUPS_KEPT: Final = 64
"""Well beyond the eight that an RBC may refer to (SUBSET-026 3.6.2.2.2)."""
_INFILL_WITHIN_M: Final = 10_000.0


class _Reference:
    """A group that a train has read, and which way the train faces it."""

    def __init__(self, run_m: float, displaced_m: float, direction: Direction) -> None:
        self.run_m = run_m
        """The run at which the front end is over the place that the plan has for it."""
        self.displaced_m = displaced_m
        """How much further on it truly lay."""
        self.direction = direction

    def shifted_m(self, nominal_m: float) -> float:
        return self.run_m + (nominal_m if self.direction is Direction.NOMINAL else -nominal_m)


class _Read:
    def __init__(self, telegram: Telegram, t_ms: int, message_id: int | None) -> None:
        self.telegram, self.t_ms, self.message_id = telegram, t_ms, message_id


class Listener:
    """Listens in on one train's antenna and radio. What cannot be decoded gives it nothing."""

    def __init__(self, plan: Plan, lineside: Lineside, orders: Orders, watch: TrainWatch) -> None:
        self._groups_by_identity = plan.groups_by_identity
        self._lineside, self._orders = lineside, orders
        self._watch, self._trace = watch, watch.trace
        self._groups: dict[GroupId, _Reference] = {}
        self._read: list[_Read] = []
        """The telegrams so far of the group that is being passed."""
        self._stamps: dict[str, int] = {}
        self._versions: dict[str, Version] = {}

    def hear(self, t_ms: int, transmission: MessageRecord, message_id: int | None) -> None:
        """`message_id` is its row in the recording. One that was lost has none."""
        data, rbc = transmission.data, transmission.sender
        try:
            if transmission.channel == "balise":
                self._telegram(_Read(decode_telegram(data), t_ms, message_id), transmission.run_m)
            elif data:
                lost = transmission.lost or not self._is_in_sequence(rbc, data)
                if data[0] in _OF_INTEREST:
                    message = decode_track_message(data, self._versions.get(rbc, VERSION_2_0))
                    source = Blame(Party.RBC, rbc, message_id)
                    self._message(t_ms, message, source, transmission.sent_ms, lost)
        except DecodeError:
            return

    def _is_in_sequence(self, rbc: str, data: bytes) -> bool:
        """The on-board rejects a message that is no later than the last (SUBSET-026 3.16.3.3.3).

        T_TRAIN is the 32 bits after NID_MESSAGE and L_MESSAGE (8.4.4.6.1).
        """
        stamp = int.from_bytes(data[2:7], "big") >> 6 & _UNKNOWN_STAMP
        if data[0] != _SYSTEM_VERSION and stamp <= self._stamps.get(rbc, -1):
            return False
        if stamp != _UNKNOWN_STAMP:
            self._stamps[rbc] = stamp
        return True

    def change_ends(self, run_m: float) -> None:
        """The run goes on from the other end, so the groups lie mirrored."""
        mirror_m = 2 * run_m - self._trace.length_m
        self._groups = {
            identity: _Reference(mirror_m - it.run_m, -it.displaced_m, Direction(1 - it.direction))
            for identity, it in self._groups.items()
        }
        self._read = []

    def inherit(self, host: "Listener") -> None:
        """The train has been split from another, and its unit has read the same groups."""
        own = self._trace.legs[-1]
        for leg in host._trace.legs:
            if (leg.track, leg.down) == (own.track, own.down):
                shift_m = own.start_run_m - leg.start_run_m
                self._groups = {
                    identity: _Reference(each.run_m + shift_m, each.displaced_m, each.direction)
                    for identity, each in host._groups.items()
                }

    def _telegram(self, read: _Read, run_m: float) -> None:
        telegram = read.telegram
        group = self._groups_by_identity.get(telegram.group)
        if group is None or telegram.position >= len(group.balises_m):
            return
        reference = self._locate(group, telegram.position, run_m)
        if reference is None:
            return
        self._groups.pop(telegram.group, None)
        self._groups[telegram.group] = reference
        if len(self._groups) > _GROUPS_KEPT:
            del self._groups[next(iter(self._groups))]
        if reference.displaced_m:
            self._orders.read_displaced(self._trace)
        last = self._read[-1].telegram if self._read else None
        if not last or last.group != telegram.group or abs(last.position - telegram.position) != 1:
            self._read = []
        self._read.append(read)
        # The on-board uses only a whole message (SUBSET-026 3.16.2.4), and linking may make it
        # reject one that is out of place. It may still use an authority from any other.
        is_sound = len(self._read) == telegram.group_size and _are_of_one_message(self._read)
        if is_sound and not reference.displaced_m:
            self._balise_message(group, reference)
        if telegram.packets:
            self._overhear(read, group, reference)

    def _overhear(self, read: _Read, group: BaliseGroup, reference: _Reference) -> None:
        """What a train may take from one telegram, whatever becomes of the message."""
        telegram = read.telegram
        for at_m, content in self._parts(self._heeded(group, telegram), reference):
            if reference.displaced_m:
                self._watch.tell_conditions(content, at_m)
            for packet in content if group.given else ():
                if isinstance(packet, packets.NationalValuesOrder):
                    self._watch.allow(packet.values)
            source = Blame(Party.LEU, group.id, read.message_id)
            if grant := self._grant_in(content, at_m, source, read.t_ms):
                self._watch.overrun.grant(grant.moved(max(reference.displaced_m, 0.0)))
                self._watch.signalled.heard(grant)

    def _heeded(self, group: BaliseGroup, telegram: Telegram) -> tuple[packets.TrackPacket, ...]:
        """A given group may hold a Level 1 authority that no train takes (SUBSET-026 4.8.3)."""
        trace = self._trace
        if group.given is None or trace.level == "1" or any(duty.way for duty in group.duties):
            return telegram.packets
        return tuple(it for it in telegram.packets if not isinstance(it, packets.LevelOneAuthority))

    def _locate(self, group: BaliseGroup, balise: int, run_m: float) -> _Reference | None:
        at_m = group.balises_m[balise]
        legs = [leg for leg in self._trace.legs if leg.track == group.position.track]
        if not legs:
            return None
        leg = legs[0]
        for other in legs:  # Round a ring, it may be on one track twice.
            if abs(other.run_m(at_m) - run_m) < abs(leg.run_m(at_m) - run_m):
                leg = other
        displaced_m = run_m - leg.run_m(at_m)
        return _Reference(
            leg.run_m(group.balises_m[0]),
            displaced_m if abs(displaced_m) > 0.01 else 0.0,
            Direction.REVERSE if leg.down == group.position.up else Direction.NOMINAL,
        )

    def _balise_message(self, group: BaliseGroup, reference: _Reference) -> None:
        watch, grants = self._watch, []
        reads, self._read = self._read, []
        for read in reads:
            if not read.telegram.packets:
                continue
            source = Blame(Party.LEU, group.id, read.message_id)
            for at_m, content in self._parts(self._heeded(group, read.telegram), reference):
                watch.describe(content, at_m, source)
                if grant := self._grant_in(content, at_m, source, reads[0].t_ms):
                    grants.append(grant)
                elif at_m == reference.run_m and any(map(_is_stop_order, content)):
                    watch.read_stop_order(read.message_id)
        for grant in grants:
            watch.authorise(grant)

    def _grant_in(
        self, content: tuple[packets.TrackPacket, ...], at_m: float, source: Blame, t_ms: int
    ) -> Grant | None:
        held, trace = self._watch.authorities.latest, self._trace
        for packet in content:
            if isinstance(packet, packets.LevelOneAuthority) and not _is_stop_order(packet):
                return laid_out(packet, content, at_m, source, t_ms)
            can_reposition = trace.level == "1" and trace.mode in SUPERVISED
            if isinstance(packet, packets.Repositioning) and held and can_reposition:
                return held.repositioned(at_m, at_m + packet.section_end_m, source, t_ms)
        return None

    def _parts(
        self, content: tuple[packets.TrackPacket, ...], reference: _Reference
    ) -> list[tuple[float, tuple[packets.TrackPacket, ...]]]:
        """The packets for this train, after the run that they measure from: infill has its own."""
        valid = tuple([each for each in content if each.validity.holds_for(reference.direction)])
        for index, packet in enumerate(valid):
            if isinstance(packet, packets.InfillReference):
                own = [(reference.run_m, valid[:index])]
                main_m = self._run_ahead_m(packet.group)
                return own if main_m is None else [*own, (main_m, valid[index + 1 :])]
        return [(reference.run_m, valid)]

    def _run_ahead_m(self, identity: GroupId) -> float | None:
        trace, group = self._trace, self._groups_by_identity.get(identity)
        self._lineside.look_ahead(trace, max(trace.run_m + _INFILL_WITHIN_M, trace.reach_m))
        for leg in trace.legs[-1:] + trace.ahead:
            if group and leg.track == group.position.track:
                run_m = leg.run_m(group.balises_m[0])
                if run_m > trace.run_m:
                    return run_m
        return None

    def _message(
        self, t_ms: int, message: messages.TrackMessage, source: Blame, sent_ms: int, lost: bool
    ) -> None:
        rbc, watch = source.culprit, self._watch
        reference = self._groups.get(message.lrbg) if message.lrbg else None
        if isinstance(message, messages.MovementAuthority):
            if reference:
                self._radio_authority(message, reference, source, sent_ms, lost)
        elif lost:
            return
        elif isinstance(message, messages.SystemVersion):
            self._versions[rbc] = message.version if message.version.major <= 2 else VERSION_2_0
        elif isinstance(message, messages.UnconditionalEmergencyStop):
            watch.hear_emergency_stop(t_ms, message.identity, source)
        elif isinstance(message, messages.EmergencyStopRevocation):
            watch.stops.revoked(t_ms, message.identity)
        elif isinstance(message, messages.StaffResponsibleAuthorisation):
            watch.overrun.authorise_staff_responsible(message.distance_m)
        elif reference:
            self._located(message, reference, source, sent_ms)

    def _radio_authority(
        self,
        message: messages.MovementAuthority,
        reference: _Reference,
        source: Blame,
        sent_ms: int,
        lost: bool,
    ) -> None:
        if not message.authority.validity.holds_for(reference.direction):
            return
        watch, at_m = self._watch, reference.shifted_m(message.shift_m or 0.0)
        content = self._parts(message.packets, reference)[0][1] if message.packets else ()
        grant = laid_out(message.authority, content, at_m, source, sent_ms)
        if lost:
            watch.authorities.sent(grant, arrived=False)
            return
        watch.describe(content, at_m, source)
        watch.authorise(grant)
        displaced_m = reference.displaced_m
        watch.overrun.grant(grant.moved(displaced_m) if displaced_m > 0 else grant)

    def _located(
        self, message: messages.TrackMessage, reference: _Reference, source: Blame, sent_ms: int
    ) -> None:
        watch, at_m = self._watch, reference.run_m
        if isinstance(message, messages.ShorteningRequest):
            content = self._parts(message.packets, reference)[0][1]
            grant = laid_out(message.authority, content, at_m, source, sent_ms)
            watch.authorities.asked_to_shorten(grant)
            watch.overrun.propose(grant.moved(max(reference.displaced_m, 0.0)))
        elif isinstance(message, messages.ConditionalEmergencyStop):
            stop = packets.RadioAuthority((packets.Section(message.at_m),))
            grant = laid_out(stop, (), reference.shifted_m(message.shift_m), source, sent_ms)
            if message.validity.holds_for(reference.direction):
                watch.stops.heard_conditional(sent_ms, grant.end_m)
                watch.overrun.propose(grant.moved(max(reference.displaced_m, 0.0)))
        elif message.packets:
            watch.describe(self._parts(message.packets, reference)[0][1], at_m, source)
            watch.judge_description(source, sent_ms)


def _are_of_one_message(reads: list[_Read]) -> bool:
    counters = [it.telegram.counter for it in reads if it.telegram.counter != FITS_EVERY_MESSAGE]
    return all(counter == counters[0] for counter in counters)


def _is_stop_order(packet: packets.TrackPacket) -> bool:
    """SUBSET-026 3.11.6.4"""
    return isinstance(packet, packets.LevelOneAuthority) and packet.signal_speed_ms == 0
