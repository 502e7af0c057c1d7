"""What each radio message means (SUBSET-026 8.6, 8.7)."""

import math
from collections.abc import Sequence
from typing import Any, Final

from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.errors import EncodeError
from etcsim.language.mapping.distances import Distance, Shift, area, frame_of, write_scaled
from etcsim.language.mapping.fields import (
    Bitset,
    Field,
    Frame,
    Identity,
    NextGroup,
    Number,
    SystemVersion,
    WholeGroup,
    flag,
    member,
)
from etcsim.language.mapping.structure import IfSent, Record, Within
from etcsim.language.mapping.track_packets import (
    read_track_packet,
    read_track_packets,
    write_track_packet,
)
from etcsim.language.mapping.train_packets import (
    read_train_packet,
    read_train_packets,
    write_train_packet,
)
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.states import Direction, GroupId, Validity

_NO_COUNTRY: Final = 1023


class _Time(Field):
    def read(self, row: Row, frame: Frame) -> int:
        ticks: int = row["T_TRAIN"]
        return ticks * 10

    def write(self, value: int, row: Row, frame: Frame) -> None:
        row["T_TRAIN"] = value // 10


class _Authority(Field):
    def read(self, row: Row, frame: Frame) -> Any:
        return read_track_packet(row["authority"], frame.country)

    def write(self, value: p.Authority, row: Row, frame: Frame) -> None:
        row["authority"] = write_track_packet(value, frame.country)


class _InfillReference(Field):
    """Packet 136, for the direction of the authority, which has been dealt with before."""

    def read(self, row: Row, frame: Frame) -> GroupId:
        return NextGroup().read(row["reference"], Frame(1, frame.country))

    def write(self, value: GroupId, row: Row, frame: Frame) -> None:
        packet = p.InfillReference(value, validity=Validity(row["authority"]["Q_DIR"]))
        row["reference"] = write_track_packet(packet, frame.country)


class _FromTrain(Field):
    """A packet that a message from the train must carry."""

    def __init__(self, key: str) -> None:
        self.key = key

    def read(self, row: Row, frame: Frame) -> Any:
        return read_train_packet(row[self.key])

    def write(self, value: p.TrainPacket, row: Row, frame: Frame) -> None:
        row[self.key] = write_train_packet(value)


class _OptionalToTrain(Field):
    def read(self, row: Row, frame: Frame) -> tuple[p.TrackPacket, ...]:
        return read_track_packets(row.get("packets", []), frame.country)

    def write(self, value: Sequence[p.TrackPacket], row: Row, frame: Frame) -> None:
        row["packets"] = [write_track_packet(packet, frame.country) for packet in value]


class _OptionalToTrack(Field):
    def read(self, row: Row, frame: Frame) -> tuple[p.TrainPacket, ...]:
        return read_train_packets(row.get("packets", []))

    def write(self, value: Sequence[p.TrainPacket], row: Row, frame: Frame) -> None:
        row["packets"] = [write_train_packet(packet) for packet in value]


def _to_train(kind: type[m.TrackMessage], **fields: Field) -> Record:
    return Record(
        kind,
        time_ms=_Time(),
        acknowledge=flag(v.M_ACK),
        lrbg=WholeGroup(v.NID_LRBG),
        **fields,
        packets=_OptionalToTrain(),
    )


def _to_track(kind: type[m.TrainMessage], **fields: Field) -> Record:
    if issubclass(kind, m.LocatedMessage):
        fields["position"] = _FromTrain("position")
    return Record(
        kind, time_ms=_Time(), engine=Number(v.NID_ENGINE), **fields, packets=_OptionalToTrack()
    )


_ANSWERS: Final = Within("answers", _Time())
_EMERGENCY: Final = Number(v.NID_EM)
_SHIFTED: Final[dict[str, Field]] = {
    "shift_m": Shift(v.D_REF),
    "validity": member(v.Q_DIR, Validity),
}
_AUTHORITY: Final = _to_train(
    m.MovementAuthority, shift_m=IfSent(v.D_REF, Shift(v.D_REF)), authority=_Authority()
)

# fmt: off
_RECORDS: Final[dict[int, Record]] = {
    2: _to_train(m.StaffResponsibleAuthorisation, distance_m=Distance(v.D_SR, all_ones=(math.inf,))),  # noqa: E501
    33: _AUTHORITY,
    3: _AUTHORITY,
    6: _to_train(m.TripExitRecognised),
    8: _to_train(m.TrainDataAcknowledgement, answers_ms=_ANSWERS),
    9: _to_train(m.ShorteningRequest, authority=_Authority()),
    15: _to_train(
        m.ConditionalEmergencyStop,
        identity=_EMERGENCY, **_SHIFTED, at_m=Distance(v.D_EMERGENCYSTOP),
    ),
    16: _to_train(m.UnconditionalEmergencyStop, identity=_EMERGENCY),
    18: _to_train(m.EmergencyStopRevocation, identity=_EMERGENCY),
    24: _to_train(m.GeneralMessage),
    27: _to_train(m.ShuntingRefused, answers_ms=_ANSWERS),
    28: _to_train(m.ShuntingAuthorised, answers_ms=_ANSWERS),
    32: _to_train(m.SystemVersion, version=SystemVersion(v.M_VERSION)),
    34: _to_train(m.TrackAheadFreeRequest, **_SHIFTED, **area(v.D_TAFDISPLAY, v.L_TAFDISPLAY)),
    37: _to_train(m.InfillAuthority, authority=_Authority(), reference=_InfillReference()),
    38: _to_train(m.SessionInitiationByRbc),
    39: _to_train(m.TerminationAcknowledgement),
    40: _to_train(m.TrainRejected),
    41: _to_train(m.TrainAccepted),
    43: _to_train(m.StartPositionConfirmed),
    45: _to_train(m.CoordinateAssignment, passed=member(v.Q_ORIENTATION, Direction)),
    129: _to_track(m.ValidatedTrainData, train=_FromTrain("train")),
    130: _to_track(m.ShuntingRequest),
    132: _to_track(m.AuthorityRequest, reasons=Bitset(v.Q_MARQSTREASON, m.RequestReason)),
    136: _to_track(m.TrainPositionReport),
    137: _to_track(m.ShorteningGranted, answers_ms=_ANSWERS),
    138: _to_track(m.ShorteningRejected, answers_ms=_ANSWERS),
    146: _to_track(m.Acknowledgement, answers_ms=_ANSWERS),
    147: _to_track(
        m.EmergencyStopAcknowledgement,
        identity=_EMERGENCY, outcome=member(v.Q_EMERGENCYSTOP, m.EmergencyOutcome),
    ),
    149: _to_track(m.TrackAheadFreeGranted),
    150: _to_track(m.EndOfMission),
    153: _to_track(
        m.InfillRequest,
        main_signal_group=Identity(GroupId, v.NID_BG), entering=flag(v.Q_INFILL, true=0),
    ),
    154: _to_track(m.NoCompatibleVersion),
    155: _to_track(m.SessionInitiation),
    156: _to_track(m.SessionTermination),
    157: _to_track(m.StartPositionReport, status=member(v.Q_STATUS, m.PositionStatus)),
    158: _to_track(m.TextAcknowledgement, identity=Number(v.NID_TEXTMESSAGE)),
    159: _to_track(m.SessionEstablished),
}
# fmt: on

_NUMBERS: Final = {record.kind: number for number, record in _RECORDS.items()}


def read_message(row: Row) -> Any:
    """The meaning of a message's row in system version 2."""
    return _RECORDS[row["NID_MESSAGE"]].read(row, frame_of(row, row.get("NID_LRBG", 0) >> 14))


def write_message(message: m.TrackMessage | m.TrainMessage) -> Row:
    """A message's row in system version 2."""
    number = _NUMBERS.get(type(message))
    if number is None:
        raise EncodeError(f"{type(message).__name__} is not a radio message")
    lrbg = message.lrbg if isinstance(message, m.TrackMessage) else None
    row: Row = {}
    write_scaled(_RECORDS[number], message, row, lrbg.country if lrbg else _NO_COUNTRY)
    row["NID_MESSAGE"] = 33 if number == 3 and "D_REF" in row else number
    return row
