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
ANSWERS = nested("answers", v.T_TRAIN)


def from_track(number: int, name: str, *items: Item) -> MessageLayout:
    """The header of 8.4.4.6.1, then the items."""
    return MessageLayout(number, name, v.T_TRAIN, v.M_ACK, v.NID_LRBG, *items)


def from_train(number: int, name: str, *items: Item) -> MessageLayout:
    """The header of 8.4.4.7.1, then the items."""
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


def _all_from_track(known: PacketSet, optional: dict[int, tuple[int, ...]], *shift: Item) -> list[MessageLayout]:  # noqa: E501
    """`shift` is D_REF, which messages 15 and 34 lack in version 1."""
    more = {number: OptionalPackets(known, *allowed) for number, allowed in optional.items()}
    authority = RequiredPacket("authority", known, 15)
    return [
        from_track(2, "SR authorisation", v.Q_SCALE, v.D_SR, more[2]),
        from_track(3, "Movement authority", authority, more[3]),
        from_track(6, "Recognition of exit from Trip"),
        from_track(8, "Acknowledgement of train data", ANSWERS),
        from_track(9, "Request to shorten MA", authority, more[9]),
        from_track(
            15, "Conditional emergency stop",
            v.NID_EM, v.Q_SCALE, *shift, v.Q_DIR, v.D_EMERGENCYSTOP,
        ),
        from_track(16, "Unconditional emergency stop", v.NID_EM),
        from_track(18, "Revocation of emergency stop", v.NID_EM),
        from_track(24, "General message", more[24]),
        from_track(27, "SH refused", ANSWERS),
        from_track(28, "SH authorised", ANSWERS, more[28]),
        from_track(32, "RBC/RIU system version", v.M_VERSION),
        from_track(
            33, "MA with shifted location reference", v.Q_SCALE, v.D_REF, authority, more[33]
        ),
        from_track(
            34, "Track ahead free request",
            v.Q_SCALE, *shift, v.Q_DIR, v.D_TAFDISPLAY, v.L_TAFDISPLAY,
        ),
        from_track(
            37, "Infill MA",
            RequiredPacket("reference", known, 136), RequiredPacket("authority", known, 12),
            more[37],
        ),
        from_track(38, "Initiation of a communication session"),
        from_track(39, "Acknowledgement of termination of a communication session"),
        from_track(40, "Train rejected"),
        from_track(41, "Train accepted"),
        from_track(43, "SoM position report confirmed by RBC"),
        from_track(45, "Assignment of coordinate system", v.Q_ORIENTATION),
    ]


def _all_from_train(
    known: PacketSet, optional: dict[int, tuple[int, ...]], reason: Item, outcome: Item
) -> list[MessageLayout]:
    more = {number: OptionalPackets(known, *allowed) for number, allowed in optional.items()}
    position = RequiredPacket("position", known, 0, 1)
    return [
        from_train(129, "Validated train data", position, RequiredPacket("train", known, 11)),
        from_train(130, "Request for shunting", position),
        from_train(132, "MA request", reason, position, more[132]),
        from_train(136, "Train position report", position, more[136]),
        from_train(137, "Request to shorten MA is granted", ANSWERS, position),
        from_train(138, "Request to shorten MA is rejected", ANSWERS, position),
        from_train(146, "Acknowledgement", ANSWERS),
        from_train(147, "Acknowledgement of emergency stop", v.NID_EM, outcome, position),
        from_train(149, "Track ahead free granted", position),
        from_train(150, "End of mission", position),
        from_train(153, "Radio infill request", v.NID_C, v.NID_BG, v.Q_INFILL, position),
        from_train(154, "No compatible version supported"),
        from_train(155, "Initiation of a communication session"),
        from_train(156, "Termination of a communication session"),
        from_train(157, "SoM position report", v.Q_STATUS, position, more[157]),
        from_train(159, "Session established", more[159]),
    ]


MESSAGES = {
    1: MessageSet(v.NID_MESSAGE, v.L_MESSAGE, [
        *_all_from_track(packets_v1.TO_TRAIN, _OPTIONAL_1),
        *_all_from_train(
            packets_v1.TO_TRACK, _OPTIONAL_1, packets_v1.Q_TRACKDEL, packets_v1.Q_EMERGENCYSTOP
        ),
    ]),
    2: MessageSet(v.NID_MESSAGE, v.L_MESSAGE, [
        *_all_from_track(packets.TO_TRAIN, OPTIONAL_2, v.D_REF),
        *_all_from_train(packets.TO_TRACK, OPTIONAL_2, v.Q_MARQSTREASON, v.Q_EMERGENCYSTOP),
        from_train(
            158, "Text message acknowledged by driver",
            v.NID_TEXTMESSAGE, RequiredPacket("position", packets.TO_TRACK, 0, 1),
        ),
    ]),
}
"""The messages of both directions, by the X of the system version."""

MESSAGES_2_Y = MessageSet(v.NID_MESSAGE, v.L_MESSAGE, [
    *MESSAGES[2].layouts.values(),
    from_train(159, "Session established", OptionalPackets(packets.TO_TRACK_2_1, 2, 3)),
])
"""For equipment in a session above 2.0, where the unit may be of 3.4.0 or of 3.6.0 (6.5.2.3.3)."""
# fmt: on
