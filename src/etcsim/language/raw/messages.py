"""The layout of every radio message (SUBSET-026 8.6, 8.7; for version 1.y, 6.5.1.6)."""

from etcsim.language.raw import packets, packets_v1
from etcsim.language.raw import variables as v
from etcsim.language.raw.framing import (
    MessageLayout,
    MessageSet,
    OptionalPackets,
    PacketSet,
    RequiredPacket,
)
from etcsim.language.raw.layout import Item, nested

# fmt: off
_ANSWERS = nested("answers", v.T_TRAIN)


def _to_train(number: int, name: str, *items: Item) -> MessageLayout:
    return MessageLayout(number, name, v.T_TRAIN, v.M_ACK, v.NID_LRBG, *items)


def _to_track(number: int, name: str, *items: Item) -> MessageLayout:
    return MessageLayout(number, name, v.T_TRAIN, v.NID_ENGINE, *items)


_COMMON = (3, 5, 39, 41, 42, 44, 45, 51, 57, 58, 65, 66, 68, 70, 71, 72, 76, 79, 131, 138, 139, 140)
_INFILL = (5, 21, 27, 39, 41, 44, 51, 65, 66, 68, 70, 71, 80, 138, 139)
_COMMON_1 = (*_COMMON, 203, 206, 207, 239)
_COMMON_2 = (*_COMMON, 40, 52, 64, 69, 88, 180)

# The optional packets of each message: 6.5.1.6.5 and 8.4.4.4.
_OPTIONAL_1: dict[int, tuple[int, ...]] = {
    2: (63,),
    3: (21, 27, 49, 80, *_COMMON_1),
    9: (80,),
    24: (21, 27, 254, *_COMMON_1),
    28: (49, *_COMMON_1),
    33: (21, 27, 80, *_COMMON_1),
    37: (*_INFILL, 206, 207, 239),
    132: (9,), 136: (4, 44), 157: (4, 44), 159: (3,),
}
OPTIONAL_2: dict[int, tuple[int, ...]] = {
    2: (63,),
    3: (21, 27, 49, 80, *_COMMON_2),
    9: (49, 80),
    24: (21, 27, 143, 254, *_COMMON_2),
    28: (3, 44, 49),
    33: (21, 27, 49, 80, *_COMMON_2),
    37: (*_INFILL, 40, 49, 52, 69, 88),
    132: (9,), 136: (4, 5, 44), 157: (4, 5, 44), 159: (3,),
}


def _from_track(known: PacketSet, optional: dict[int, tuple[int, ...]], *shift: Item) -> list[MessageLayout]:  # noqa: E501
    """`shift` is D_REF, which messages 15 and 34 lack in version 1."""
    more = {number: OptionalPackets(known, *allowed) for number, allowed in optional.items()}
    authority = RequiredPacket("authority", known, 15)
    return [
        _to_train(2, "SR authorisation", v.Q_SCALE, v.D_SR, more[2]),
        _to_train(3, "Movement authority", authority, more[3]),
        _to_train(6, "Recognition of exit from Trip"),
        _to_train(8, "Acknowledgement of train data", _ANSWERS),
        _to_train(9, "Request to shorten MA", authority, more[9]),
        _to_train(
            15, "Conditional emergency stop",
            v.NID_EM, v.Q_SCALE, *shift, v.Q_DIR, v.D_EMERGENCYSTOP,
        ),
        _to_train(16, "Unconditional emergency stop", v.NID_EM),
        _to_train(18, "Revocation of emergency stop", v.NID_EM),
        _to_train(24, "General message", more[24]),
        _to_train(27, "SH refused", _ANSWERS),
        _to_train(28, "SH authorised", _ANSWERS, more[28]),
        _to_train(32, "RBC/RIU system version", v.M_VERSION),
        _to_train(
            33, "MA with shifted location reference", v.Q_SCALE, v.D_REF, authority, more[33]
        ),
        _to_train(
            34, "Track ahead free request",
            v.Q_SCALE, *shift, v.Q_DIR, v.D_TAFDISPLAY, v.L_TAFDISPLAY,
        ),
        _to_train(
            37, "Infill MA",
            RequiredPacket("reference", known, 136), RequiredPacket("authority", known, 12),
            more[37],
        ),
        _to_train(38, "Initiation of a communication session"),
        _to_train(39, "Acknowledgement of termination of a communication session"),
        _to_train(40, "Train rejected"),
        _to_train(41, "Train accepted"),
        _to_train(43, "SoM position report confirmed by RBC"),
        _to_train(45, "Assignment of coordinate system", v.Q_ORIENTATION),
    ]


def _from_train(
    known: PacketSet, optional: dict[int, tuple[int, ...]], reason: Item, outcome: Item
) -> list[MessageLayout]:
    more = {number: OptionalPackets(known, *allowed) for number, allowed in optional.items()}
    position = RequiredPacket("position", known, 0, 1)
    return [
        _to_track(129, "Validated train data", position, RequiredPacket("train", known, 11)),
        _to_track(130, "Request for shunting", position),
        _to_track(132, "MA request", reason, position, more[132]),
        _to_track(136, "Train position report", position, more[136]),
        _to_track(137, "Request to shorten MA is granted", _ANSWERS, position),
        _to_track(138, "Request to shorten MA is rejected", _ANSWERS, position),
        _to_track(146, "Acknowledgement", _ANSWERS),
        _to_track(147, "Acknowledgement of emergency stop", v.NID_EM, outcome, position),
        _to_track(149, "Track ahead free granted", position),
        _to_track(150, "End of mission", position),
        _to_track(153, "Radio infill request", v.NID_C, v.NID_BG, v.Q_INFILL, position),
        _to_track(154, "No compatible version supported"),
        _to_track(155, "Initiation of a communication session"),
        _to_track(156, "Termination of a communication session"),
        _to_track(157, "SoM position report", v.Q_STATUS, position, more[157]),
        _to_track(159, "Session established", more[159]),
    ]


MESSAGES = {
    1: MessageSet(v.NID_MESSAGE, v.L_MESSAGE, [
        *_from_track(packets_v1.TO_TRAIN, _OPTIONAL_1),
        *_from_train(
            packets_v1.TO_TRACK, _OPTIONAL_1, packets_v1.Q_TRACKDEL, packets_v1.Q_EMERGENCYSTOP
        ),
    ]),
    2: MessageSet(v.NID_MESSAGE, v.L_MESSAGE, [
        *_from_track(packets.TO_TRAIN, OPTIONAL_2, v.D_REF),
        *_from_train(packets.TO_TRACK, OPTIONAL_2, v.Q_MARQSTREASON, v.Q_EMERGENCYSTOP),
        _to_track(
            158, "Text message acknowledged by driver",
            v.NID_TEXTMESSAGE, RequiredPacket("position", packets.TO_TRACK, 0, 1),
        ),
    ]),
}
"""The messages of both directions, by the X of the system version."""

MESSAGES_2_Y = MessageSet(v.NID_MESSAGE, v.L_MESSAGE, [
    *MESSAGES[2].layouts.values(),
    _to_track(159, "Session established", OptionalPackets(packets.TO_TRACK_2_1, 2, 3)),
])
"""For equipment in a session above 2.0, where the unit may be of 3.4.0 or of 3.6.0 (6.5.2.3.3)."""
# fmt: on
