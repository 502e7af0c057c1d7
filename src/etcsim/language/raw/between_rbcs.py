"""The layout of the messages between neighbouring RBCs (SUBSET-039 chapter 5)."""

from enum import IntEnum

from etcsim.language.raw import variables as v
from etcsim.language.raw.framing import MessageLayout, MessageSet, OptionalPackets, RequiredPacket
from etcsim.language.raw.layout import Item, nested, when
from etcsim.language.raw.packets import TO_TRACK, TO_TRAIN
from etcsim.language.raw.variable import choice, number, quantity


class Kind(IntEnum):
    """The values of NID_NRBCMESSAGE that etcsim's RBC sends and understands."""

    PRE_ANNOUNCEMENT = 201
    ROUTE_REQUEST = 202
    ANNOUNCEMENT = 203
    CANCELLATION = 204
    ACKNOWLEDGEMENT = 205
    ROUTE_INFORMATION = 221
    TAKING_OVER = 222


# fmt: off
NID_NRBCMESSAGE = number("NID_NRBCMESSAGE", 8)
T_RBC = quantity("T_RBC", 32, 0.01, "s")
T_RBCACK = quantity("T_RBCACK", 32, 0.01, "s")
Q_MASTERENGINE = choice("Q_MASTERENGINE", 1, "leading engine not known", "leading engine known")
D_REMAINDISTANCE = quantity("D_REMAINDISTANCE", 15, 1, "m", {32767: "no restriction"})
N_REMAINEOAINTERVALS = number("N_REMAINEOAINTERVALS", 5, {31: "no restriction"})
N_REMAINTSR = number("N_REMAINTSR", 5)
Q_ADDRESTRICTIONS = choice("Q_ADDRESTRICTIONS", 1, "none follow", "more follow")
Q_RRIMACHANGE = choice("Q_RRIMACHANGE", 2, "unchanged", "created", "extended", "shortened")
Q_TDCHANGE = choice("Q_TDCHANGE", 1, "not changed", "changed")
Q_MATIMER = choice("Q_MATIMER", 1, "no timers", "timers")

_FURTHER_RESTRICTIONS = (
    *(number(f"N_REMAIN{name}", 6 if name == "ASP" else 5) for name in (
        "LINKEDBG", "GRADIENTCHANGE", "MASECTION", "SPEEDCHANGE", "TRACKCONDITION", "ASP",
        "MODEPROFILE", "LX", "PLATFORM", "PBD",
    )),
    *(number(f"Q_REMAIN{name}", 1) for name in (
        "AXLELOAD", "LOADINGGAUGE", "TRACTION", "LEVELTRANSITION", "TRACTIONSYSTEMCHANGE",
        "CURRENT",
    )),
)


def _message(kind: Kind, name: str, *items: Item) -> MessageLayout:
    """SUBSET-039 5.1.1.15"""
    return MessageLayout(
        kind, name,
        v.NID_C, v.NID_RBC, v.NID_ENGINE, nested("border", v.NID_C, v.NID_BG), T_RBC, v.M_ACK,
        *items,
    )


BETWEEN_RBCS = MessageSet(NID_NRBCMESSAGE, v.L_MESSAGE, [
    _message(
        Kind.PRE_ANNOUNCEMENT, "Pre-announcement",
        v.M_MODE,
        when(v.M_MODE, 11, Q_MASTERENGINE, when(Q_MASTERENGINE, 1, nested("lead", v.NID_ENGINE))),
        when(v.M_MODE, (0, 1, 2, 7, 8, 12), RequiredPacket("train", TO_TRACK, 11)),
        OptionalPackets(TO_TRACK, 5),
    ),
    _message(
        Kind.ROUTE_REQUEST, "Route related information request",
        D_REMAINDISTANCE, N_REMAINEOAINTERVALS, N_REMAINTSR, Q_ADDRESTRICTIONS,
        when(Q_ADDRESTRICTIONS, 1, *_FURTHER_RESTRICTIONS),
    ),
    _message(Kind.ANNOUNCEMENT, "Announcement"),
    _message(Kind.CANCELLATION, "Cancellation"),
    _message(Kind.ACKNOWLEDGEMENT, "Acknowledgement", T_RBCACK),
    _message(
        Kind.ROUTE_INFORMATION, "Route related information",
        Q_RRIMACHANGE, when(Q_RRIMACHANGE, 0, Q_TDCHANGE), Q_MATIMER,
        RequiredPacket("authority", TO_TRAIN, 15),
        RequiredPacket("gradients", TO_TRAIN, 21),
        RequiredPacket("speeds", TO_TRAIN, 27),
        OptionalPackets(TO_TRAIN, 3, 5, 39, 40, 41, 51, 52, 65, 66, 68, 69, 70, 71, 80, 88),
    ),
    _message(Kind.TAKING_OVER, "Taking over responsibility"),
])
# fmt: on
