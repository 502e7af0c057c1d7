"""About the least RBC that brings trains to their destination.

It knows one Level 2 track, trains that run up it, and a radio that loses nothing. Of etcsim it
uses the protobuf messages and the SUBSET-026 codec, and nothing of the standard RBC.
"""

import json
from dataclasses import dataclass
from functools import partial
from itertools import count

from etcsim.language import (
    GroupId,
    RbcId,
    Validity,
    Version,
    decode_train_message,
    encode_message,
    messages,
    packets,
)
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame

LONGEST_AUTHORITY_M = 8000


@dataclass
class Train:
    address: str
    routes: tuple = ()
    """Those that the interlocking has locked for it."""
    lrbg: GroupId | None = None
    has_data: bool = False
    authority_m: float = 0.0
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

    def receive(self, envelope):
        """Yields the envelopes that this one makes the RBC send."""
        now_ms = envelope.deliver_ms
        if envelope.HasField("way"):
            train = self.train(f"onboard/{envelope.way.train}")
            train.routes = tuple(self.routes[name] for name in envelope.way.routes)
        elif envelope.radio.kind == RadioFrame.KIND_CONNECT_REQUEST:
            confirm = RadioFrame(kind=RadioFrame.KIND_CONNECT_CONFIRM)
            yield self.frame(envelope.sender, now_ms, confirm)
            return
        elif envelope.radio.kind == RadioFrame.KIND_DATA:
            train = self.train(envelope.sender)
            message = decode_train_message(envelope.radio.data)
            train.clock_ahead_ms = message.time_ms - now_ms
            if answer := self.answer(train, message):
                yield self.message(train, now_ms, answer)
        else:
            return
        if authority := self.longer_authority(train):
            yield self.message(train, now_ms, authority)

    def train(self, address):
        return self.trains.setdefault(address, Train(address))

    def answer(self, train, message):
        """SUBSET-026 3.5.3, 3.5.5 and 5.4.3.2."""
        if isinstance(message, messages.LocatedMessage):
            train.lrbg = message.position.lrbg
        match message:
            case messages.SessionInitiation():
                return partial(messages.SystemVersion, Version(2, 0))
            case messages.StartPositionReport():
                return messages.TrainAccepted
            case messages.ValidatedTrainData():
                train.has_data = True
                return partial(messages.TrainDataAcknowledgement, message.time_ms)
            case messages.AuthorityRequest() if train.lrbg is None:
                # The train has to run to the first balise group to learn where it is.
                return partial(messages.StaffResponsibleAuthorisation, 300)
            case messages.EndOfMission():
                train.has_data = False
                order = packets.SessionOrder(False, self.identity, validity=Validity.BOTH)
                return partial(messages.GeneralMessage, packets=(order,))
            case messages.SessionTermination():
                return messages.TerminationAcknowledgement
        return None

    def longer_authority(self, train):
        """Message 3, to the last signal within reach, described as far as the danger point."""
        if not (train.has_data and train.lrbg and train.routes):
            return None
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
        return self.frame(train.address, now_ms, RadioFrame(kind=RadioFrame.KIND_DATA, data=data))

    def frame(self, receiver, now_ms, frame):
        return Envelope(
            deliver_ms=now_ms + self.latency_ms["onboard"],
            sender=self.address,
            sequence=next(self.sequence),
            receiver=receiver,
            radio=frame,
        )
