"""About the least RBC that brings trains safely to their destination.

It knows one Level 2 track, trains that run up it, and a radio that loses nothing. It obeys the
dispatcher's speed restrictions and emergency stops. Of etcsim it uses the protobuf messages and
the SUBSET-026 codec, and nothing of the standard RBC.

An envelope only changes what the RBC knows. `orders` then works out what a train has yet to hear.
"""

import json
from dataclasses import dataclass, field
from functools import partial
from itertools import count

from etcsim.language import (
    GroupId,
    Mode,
    RbcId,
    Validity,
    Version,
    decode_train_message,
    encode_message,
    messages,
    packets,
)
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import ClearanceAnswer, ShorteningAnswer
from etcsim.wire.v1.radio_pb2 import RadioFrame

LONGEST_AUTHORITY_M = 8000
FIRST_NID_TSR = 127  # The lower ones are for balises (SUBSET-026 7.5.1.99).
NID_EM = 1


@dataclass
class Train:
    address: str
    routes: tuple = ()
    """Those that the interlocking has locked for it."""
    lrbg: GroupId | None = None
    has_data: bool = False
    mode: Mode | None = None
    authority_m: float = 0.0
    restrictions: dict = field(default_factory=dict)
    """Those that it has been sent."""
    stops: set = field(default_factory=set)
    """The kinds of emergency stop in force: True for one with a place, False for one without."""
    is_stopped: bool = False
    """It has been sent an emergency stop, and no revocation yet."""
    asked_to_start: bool = False
    """Since its last trip."""
    clock_ahead_ms: int = 0
    stamp_ms: int = 0


class PlainRbc:
    def __init__(self, assignment):
        tracks = json.loads(assignment.scenario)["tracks"]
        levels = [str(step["level"]) for track in tracks for step in track["levels"]]
        if levels != ["2"] or len(assignment.names) != 1:
            raise ValueError("this RBC knows only a single track, all of it in Level 2")
        self.track = tracks[0]
        [own] = assignment.rbcs
        self.address, self.identity = f"rbc/{own.id}", RbcId(own.nid_c, own.nid_rbc)
        self.groups_m = {GroupId(g.nid_c, g.nid_bg): g.position_m for g in assignment.groups}
        self.routes = {route.id: route for route in assignment.routes}
        self.latency_ms = {it.receiver: it.ms for it in assignment.latencies if it.sender == "rbc"}
        self.sequence = count(1)
        self.trains = {}
        self.restrictions = {}

    def receive(self, envelope):
        """Yields the envelopes that this one makes the RBC send."""
        now_ms = envelope.deliver_ms
        hear = self.hear_train if envelope.HasField("radio") else self.hear_interlocking
        yield from hear(envelope, now_ms)
        for train in self.trains.values():
            for order in self.orders(train) if train.has_data else ():
                yield self.message(train, now_ms, order)

    def hear_interlocking(self, envelope, now_ms):
        if envelope.HasField("way"):
            train = self.train(f"onboard/{envelope.way.train}")
            train.routes = tuple(self.routes[name] for name in envelope.way.routes)
        elif envelope.HasField("restriction"):
            self.restrictions[envelope.restriction.id] = envelope.restriction
        elif envelope.HasField("emergency_stop"):
            # A stop short of a place is made at once too, which errs on the safe side.
            stop = envelope.emergency_stop
            stops = self.train(f"onboard/{stop.train}").stops
            (stops.discard if stop.revoked else stops.add)(stop.HasField("at_m"))
        elif envelope.HasField("clearance_request"):
            # A driver asks the signaller for leave to go on, as after a trip.
            name = envelope.clearance_request.way.train
            located = self.train(f"onboard/{name}").lrbg
            verdict = "VERDICT_SUPERVISED" if located else "VERDICT_GRANTED"
            clearance = ClearanceAnswer(train=name, verdict=verdict)
            yield self.envelope("interlocking", now_ms, clearance_answer=clearance)
        elif envelope.HasField("shortening_request"):
            refusal = ShorteningAnswer(train=envelope.shortening_request.train, agreed=False)
            yield self.envelope("interlocking", now_ms, shortening_answer=refusal)

    def hear_train(self, envelope, now_ms):
        if envelope.radio.kind == RadioFrame.KIND_CONNECT_REQUEST:
            confirm = RadioFrame(kind=RadioFrame.KIND_CONNECT_CONFIRM)
            yield self.envelope(envelope.sender, now_ms, radio=confirm)
        elif envelope.radio.kind == RadioFrame.KIND_DATA:
            train = self.train(envelope.sender)
            message = decode_train_message(envelope.radio.data)
            train.clock_ahead_ms = message.time_ms - now_ms
            if answer := self.answer(train, message):
                yield self.message(train, now_ms, answer)

    def train(self, address):
        return self.trains.setdefault(address, Train(address))

    def answer(self, train, message):
        """SUBSET-026 3.5.3, 3.5.5, 5.4.3.2 and 5.11.2.2."""
        if isinstance(message, messages.LocatedMessage):
            before, train.mode, train.lrbg = (
                train.mode,
                message.position.mode,
                message.position.lrbg,
            )
            if train.mode is Mode.PT and before is not Mode.PT:
                # A trip deletes the authority and the track description (5.11.2.2, A035).
                train.authority_m, train.restrictions, train.asked_to_start = 0.0, {}, False
                return messages.TripExitRecognised
        match message:
            case messages.SessionInitiation():
                return partial(messages.SystemVersion, Version(2, 0))
            case messages.StartPositionReport():
                return messages.TrainAccepted
            case messages.ValidatedTrainData():
                train.has_data = True
                return partial(messages.TrainDataAcknowledgement, message.time_ms)
            case messages.AuthorityRequest() if train.lrbg and train.mode is Mode.PT:
                train.asked_to_start = True
            case messages.AuthorityRequest() if train.lrbg is None and not train.stops:
                # The train has to run to the first balise group to learn where it is.
                return partial(messages.StaffResponsibleAuthorisation, 300)
            case messages.EndOfMission():
                train.has_data = False
                order = packets.SessionOrder(False, self.identity, validity=Validity.BOTH)
                return partial(messages.GeneralMessage, packets=(order,))
            case messages.SessionTermination():
                return messages.TerminationAcknowledgement
        return None

    def orders(self, train):
        """An emergency stop (3.10.2, 3.10.3), or else restrictions and then an authority."""
        if train.stops and not train.is_stopped:
            train.is_stopped = True
            yield partial(messages.UnconditionalEmergencyStop, NID_EM)
        elif train.is_stopped and not train.stops and train.mode is Mode.PT:
            train.is_stopped = False
            yield partial(messages.EmergencyStopRevocation, NID_EM)
        tripped = train.mode is Mode.TR or (train.mode is Mode.PT and not train.asked_to_start)
        if train.lrbg and train.routes and not train.is_stopped and not tripped:
            authority = self.longer_authority(train)
            for packet in self.news_of_restrictions(train):
                yield partial(messages.GeneralMessage, packets=(packet,))
            if authority:
                yield authority

    def news_of_restrictions(self, train):
        """Packets 65 and 66 (3.11.5), from its last group to well beyond its authority."""
        group_m = self.groups_m[train.lrbg]
        reach_m = max(train.authority_m, group_m) + LONGEST_AUTHORITY_M
        for number, it in self.restrictions.items():
            if it.revoked:
                if train.restrictions.pop(number, None):
                    yield packets.RestrictionRevocation(FIRST_NID_TSR + number)
            elif train.restrictions.get(number) != it and group_m < it.to_m and it.from_m < reach_m:
                train.restrictions[number] = it
                extent_m = max(it.from_m - group_m, 0), it.to_m - group_m
                yield packets.TemporarySpeedRestriction(
                    FIRST_NID_TSR + number, *extent_m, it.speed_ms
                )

    def longer_authority(self, train):
        """Message 3, to the last signal within reach, described as far as the danger point."""
        group_m = self.groups_m[train.lrbg]
        near = [r for r in train.routes if r.path[-1].from_m < group_m + LONGEST_AUTHORITY_M]
        if near[-1].path[-1].to_m <= max(train.authority_m, group_m):
            return None
        train.authority_m = near[-1].path[-1].to_m
        end_m = train.authority_m - group_m
        danger_m = end_m + near[-1].overlap_m

        def steps(profile):
            in_force = [step for step in profile if step["from_m"] <= group_m][-1:]
            ahead = [step for step in profile if 0 < step["from_m"] - group_m < danger_m]
            return [(max(step["from_m"] - group_m, 0), step) for step in in_force + ahead]

        speeds = [packets.LineSpeed(m, it["kmh"] / 3.6) for m, it in steps(self.track["speeds"])]
        slopes = [packets.Gradient(m, it["permille"]) for m, it in steps(self.track["gradients"])]
        return partial(
            messages.MovementAuthority,
            packets.RadioAuthority((packets.Section(end_m),), packets.DangerPoint(danger_m)),
            packets=(
                packets.SpeedProfile(tuple(speeds), danger_m),
                packets.GradientProfile(tuple(slopes or [packets.Gradient(0, 0)]), danger_m),
            ),
        )

    def message(self, train, now_ms, build):
        """Time stamps are on the train's clock, and always rise (SUBSET-026 3.16.3.3)."""
        train.stamp_ms = max(now_ms + train.clock_ahead_ms, train.stamp_ms + 10)
        data = encode_message(build(time_ms=train.stamp_ms, lrbg=train.lrbg))
        frame = RadioFrame(kind=RadioFrame.KIND_DATA, data=data)
        return self.envelope(train.address, now_ms, radio=frame)

    def envelope(self, receiver, now_ms, **payload):
        return Envelope(
            deliver_ms=now_ms + self.latency_ms[receiver.partition("/")[0]],
            sender=self.address,
            sequence=next(self.sequence),
            receiver=receiver,
            **payload,
        )
