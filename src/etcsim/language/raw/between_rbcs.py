"""The layout of the messages between neighbouring RBCs (SUBSET-039 chapter 5)."""

from enum import IntEnum

from etcsim.language.raw import variables as v
from etcsim.language.raw.framing import MessageLayout, MessageSet, OptionalPackets, RequiredPacket
from etcsim.language.raw.layout import Item, nested, when
from etcsim.language.raw.packets import TO_TRACK, TO_TRAIN
from etcsim.language.raw.variable import Variable, choice, number, quantity


class Kind(IntEnum):
    """The values of NID_NRBCMESSAGE (SUBSET-039 5.1.1.8)."""

    PRE_ANNOUNCEMENT = 201
    ROUTE_REQUEST = 202
    ANNOUNCEMENT = 203
    CANCELLATION = 204
    ACKNOWLEDGEMENT = 205
    CONFIRMATION = 206
    TRAIN_DATA = 207
    RUNNING_NUMBER = 208
    ROUTE_INFORMATION = 221
    TAKING_OVER = 222
    LIFE_SIGN = 223
    CONFIRMATION_REQUEST = 224


def _count(name: str, most: int, bits: int = 5) -> Variable:
    return Variable(name, bits, spare=range(most + 1, 1 << bits) or None)


# fmt: off
NID_NRBCMESSAGE = number("NID_NRBCMESSAGE", 8)
T_RBC = quantity("T_RBC", 32, 0.01, "s")
T_RBCACK = quantity("T_RBCACK", 32, 0.01, "s")
T_RBCCONF = quantity("T_RBCCONF", 32, 0.01, "s")
Q_RRICONFSTATUS = choice("Q_RRICONFSTATUS", 2, "no response", "not confirmed", "confirmed")
Q_MASTERENGINE = choice("Q_MASTERENGINE", 1, "leading engine not known", "leading engine known")
D_REMAINDISTANCE = quantity("D_REMAINDISTANCE", 15, 1, "m", {32767: "no restriction"})
N_REMAINEOAINTERVALS = number("N_REMAINEOAINTERVALS", 5, {31: "no restriction"})
# Recordings of the first release hold 31, and must stay readable.
N_REMAINTSR = Variable("N_REMAINTSR", 5, None, {31: "out of range: at most 10"}, range(11, 31))
Q_ADDRESTRICTIONS = choice("Q_ADDRESTRICTIONS", 1, "none follow", "more follow")
Q_RRIMACHANGE = choice("Q_RRIMACHANGE", 2, "unchanged", "created", "extended", "shortened")
Q_TDCHANGE = choice("Q_TDCHANGE", 1, "not changed", "changed")
Q_MATIMER = choice("Q_MATIMER", 1, "no timers", "timers")

_FURTHER_RESTRICTIONS = (
    _count("N_REMAINLINKEDBG", 29), _count("N_REMAINGRADIENTCHANGE", 31),
    _count("N_REMAINMASECTION", 6), _count("N_REMAINSPEEDCHANGE", 31),
    _count("N_REMAINTRACKCONDITION", 20), _count("N_REMAINASP", 15, bits=6),
    _count("N_REMAINMODEPROFILE", 3), _count("N_REMAINLX", 10), _count("N_REMAINPLATFORM", 5),
    _count("N_REMAINPBD", 3),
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
    _message(Kind.CONFIRMATION, "RRI confirmation", T_RBCCONF, Q_RRICONFSTATUS),
    _message(Kind.TRAIN_DATA, "Train data", RequiredPacket("train", TO_TRACK, 11)),
    _message(Kind.RUNNING_NUMBER, "Train running number", RequiredPacket("number", TO_TRACK, 5)),
    _message(
        Kind.ROUTE_INFORMATION, "Route related information",
        Q_RRIMACHANGE, when(Q_RRIMACHANGE, 0, Q_TDCHANGE), Q_MATIMER,
        RequiredPacket("authority", TO_TRAIN, 15),
        RequiredPacket("gradients", TO_TRAIN, 21),
        RequiredPacket("speeds", TO_TRAIN, 27),
        OptionalPackets(TO_TRAIN, 3, 5, 39, 40, 41, 51, 52, 65, 66, 68, 69, 70, 71, 80, 88),
    ),
    _message(Kind.TAKING_OVER, "Taking over responsibility"),
    MessageLayout(Kind.LIFE_SIGN, "Life sign", v.NID_C, v.NID_RBC, T_RBC),
    _message(
        Kind.CONFIRMATION_REQUEST, "Request for RRI confirmation",
        RequiredPacket("authority", TO_TRAIN, 15), OptionalPackets(TO_TRAIN, 80),
    ),
])
# fmt: on
