"""Every variable of system version 2.0 (SUBSET-026 7.5)."""

from collections.abc import Container
from typing import Final

from etcsim.language.raw.variable import (
    Variable,
    bitset,
    character,
    choice,
    digits,
    distance,
    group_identity,
    number,
    quantity,
    seconds,
    signed_distance,
    speed,
)

KR_LENGTHS_M: Final = (0, 25, 50, 75, 100, 150, 200, *range(300, 2701, 100))
PLATFORM_HEIGHTS_MM: Final = (200, 300, 550, 580, 680, 685, 730, 760, 840, 900, 915, 920, 960, 1100)

# fmt: off
_NO_YES = ("no", "yes")
_DIRECTIONS = ("reverse", "nominal", "unknown")
LEVELS = ("Level 0", "Level NTC", "Level 1", "Level 2", "Level 3")
_REACTIONS = ("train trip", "service brake", "no reaction")
_SESSION = ("terminate session", "establish session")
_RELEASE = {126: "calculated on board", 127: "national value"}
_CANT = [f"cant deficiency {mm} mm" for mm in (80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300)]  # noqa: E501
TRAIN_CATEGORIES = ("freight train in P", "freight train in G", "passenger train")
MODES = (
    "Full Supervision", "On Sight", "Staff Responsible", "Shunting", "Unfitted", "Sleeping",
    "Stand By", "Trip", "Post Trip", "System Failure", "Isolation", "Non Leading",
    "Limited Supervision", "National System", "Reversing", "Passive Shunting",
)
TRACK_CONDITIONS = (
    "non-stopping area", "tunnel stopping area", "sound horn", "powerless: lower pantograph",
    "radio hole", "air tightness", "no regenerative brake", "no eddy current service brake",
    "no magnetic shoe brake", "powerless: main switch off", "no eddy current emergency brake",
)
ERRORS = (
    "linking", "message of a linked group", "message of an unlinked group", "radio message",
    "radio sequence", "safe radio connection", "safety critical failure", "double linking",
    "double repositioning",
)
REQUEST_REASONS = (
    "start selected", "approaching the EOA or LOA", "timer about to expire",
    "track description deleted", "track ahead free up to the border",
)


def system_version(invalid: Container[int]) -> Variable:
    """M_VERSION"""
    return Variable("M_VERSION", 7, lambda raw, _: f"{raw >> 4}.{raw & 15}", spare=invalid)


def text_modes(*spare: int) -> Variable:
    """M_MODETEXTDISPLAY, which has no code for some modes."""
    modes = (None if code in spare else mode for code, mode in enumerate(MODES[:15]))
    return choice("M_MODETEXTDISPLAY", 4, *modes, "any mode")


A_NVMAXREDADH1 = quantity("A_NVMAXREDADH1", 6, 0.05, "m/s2")
A_NVMAXREDADH2 = quantity("A_NVMAXREDADH2", 6, 0.05, "m/s2")
A_NVMAXREDADH3 = quantity("A_NVMAXREDADH3", 6, 0.05, "m/s2")
A_NVP12 = quantity("A_NVP12", 6, 0.05, "m/s2")
A_NVP23 = quantity("A_NVP23", 6, 0.05, "m/s2")

D_ADHESION = distance("D_ADHESION")
D_AXLELOAD = distance("D_AXLELOAD")
D_CURRENT = distance("D_CURRENT")
D_CYCLOC = distance("D_CYCLOC", "no cyclic report")
D_DP = distance("D_DP")
D_EMERGENCYSTOP = distance("D_EMERGENCYSTOP")
D_ENDTIMERSTARTLOC = distance("D_ENDTIMERSTARTLOC")
D_GRADIENT = distance("D_GRADIENT")
D_INFILL = distance("D_INFILL")
D_LEVELTR = distance("D_LEVELTR", "now")
D_LINK = distance("D_LINK")
D_LOC = distance("D_LOC")
D_LOOP = distance("D_LOOP", "unknown")
D_LRBG = distance("D_LRBG", "unknown")
D_LX = distance("D_LX")
D_MAMODE = distance("D_MAMODE")
D_NVOVTRP = distance("D_NVOVTRP")
D_NVPOTRP = distance("D_NVPOTRP")
D_NVROLL = distance("D_NVROLL", "infinite")
D_NVSTFF = distance("D_NVSTFF", "infinite")
D_OL = distance("D_OL")
D_PBD = distance("D_PBD")
D_PBDSR = distance("D_PBDSR")
D_POSOFF = distance("D_POSOFF")
D_RBCTR = distance("D_RBCTR")
D_REF = signed_distance("D_REF")
D_REVERSE = distance("D_REVERSE", "infinite")
D_SECTIONTIMERSTOPLOC = distance("D_SECTIONTIMERSTOPLOC")
D_SR = distance("D_SR", "infinite")
D_STARTOL = distance("D_STARTOL")
D_STARTREVERSE = distance("D_STARTREVERSE")
D_STATIC = distance("D_STATIC")
D_SUITABILITY = distance("D_SUITABILITY")
D_TAFDISPLAY = distance("D_TAFDISPLAY")
D_TEXTDISPLAY = distance("D_TEXTDISPLAY", "not limited by distance")
D_TRACKCOND = distance("D_TRACKCOND")
D_TRACKINIT = distance("D_TRACKINIT")
D_TRACTION = distance("D_TRACTION")
D_TSR = distance("D_TSR")
D_VALIDNV = distance("D_VALIDNV", "now")

G_A = quantity("G_A", 8, 1, "per mille", {255: "end of profile"})
G_PBDSR = quantity("G_PBDSR", 8, 1, "per mille")
G_TSR = quantity("G_TSR", 8, 1, "per mille")

L_ACKLEVELTR = distance("L_ACKLEVELTR")
L_ACKMAMODE = distance("L_ACKMAMODE")
L_ADHESION = distance("L_ADHESION")
L_AXLELOAD = distance("L_AXLELOAD")
L_DOUBTOVER = distance("L_DOUBTOVER", "unknown")
L_DOUBTUNDER = distance("L_DOUBTUNDER", "unknown")
L_ENDSECTION = distance("L_ENDSECTION")
L_LOOP = distance("L_LOOP", "unknown")
L_LX = distance("L_LX")
L_MAMODE = distance("L_MAMODE", "infinite")
L_MESSAGE = quantity("L_MESSAGE", 10, 1, "bytes")
L_NVKRINT = choice("L_NVKRINT", 5, *(f"{length} m" for length in KR_LENGTHS_M))
L_PACKET = quantity("L_PACKET", 13, 1, "bits")
L_PBDSR = distance("L_PBDSR")
L_REVERSEAREA = distance("L_REVERSEAREA")
L_SECTION = distance("L_SECTION")
L_STOPLX = distance("L_STOPLX")
L_TAFDISPLAY = distance("L_TAFDISPLAY")
L_TEXT = quantity("L_TEXT", 8, 1, "characters")
L_TEXTDISPLAY = distance("L_TEXTDISPLAY", "not limited by distance")
L_TRACKCOND = distance("L_TRACKCOND")
L_TRAIN = quantity("L_TRAIN", 12, 1, "m")
L_TRAININT = quantity("L_TRAININT", 15, 1, "m")
L_TSR = distance("L_TSR")

M_ACK = choice("M_ACK", 1, "no acknowledgement", "acknowledgement required")
M_ADHESION = choice("M_ADHESION", 1, "slippery rail", "non-slippery rail")
M_AIRTIGHT = choice("M_AIRTIGHT", 2, "not fitted", "fitted")
M_AXLELOADCAT = choice(
    "M_AXLELOADCAT", 7,
    "A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5",
)
M_CURRENT = quantity("M_CURRENT", 10, 10, "A", {1023: "no restriction"}, range(1001, 1023))
M_DUP = choice("M_DUP", 2, "no duplicate", "duplicate of the next", "duplicate of the previous")
M_ERROR = choice("M_ERROR", 8, *ERRORS)
M_LEVEL = choice("M_LEVEL", 3, *LEVELS)
M_LEVELTEXTDISPLAY = choice("M_LEVELTEXTDISPLAY", 3, *LEVELS, "any level")
M_LEVELTR = choice("M_LEVELTR", 3, *LEVELS)
M_LINEGAUGE = bitset("M_LINEGAUGE", 8, ("G1", "GA", "GB", "GC"), may_be_empty=False)
M_LOADINGGAUGE = choice("M_LOADINGGAUGE", 8, "no interoperable gauge", "G1", "GA", "GB", "GC")
M_LOC = choice("M_LOC", 3, "now", "at every balise group", "not at balise groups")
M_MAMODE = choice("M_MAMODE", 2, "On Sight", "Shunting", "Limited Supervision")
M_MCOUNT = number("M_MCOUNT", 8, {254: "fits no message", 255: "fits every message"})
M_MODE = choice("M_MODE", 4, *MODES)
M_MODETEXTDISPLAY = text_modes(3, 5, 9, 10, 13)
M_NVAVADH = quantity("M_NVAVADH", 5, 0.05, spare=range(21, 32))
M_NVCONTACT = choice("M_NVCONTACT", 2, *_REACTIONS)
M_NVDERUN = choice("M_NVDERUN", 1, *_NO_YES)
M_NVEBCL = choice("M_NVEBCL", 4, "50 %", "90 %", "99 %", *(f"99.{'9' * n} %" for n in range(1, 8)))
M_NVKRINT = quantity("M_NVKRINT", 5, 0.05)
M_NVKTINT = quantity("M_NVKTINT", 5, 0.05)
M_NVKVINT = quantity("M_NVKVINT", 7, 0.02)
M_PLATFORM = choice(
    "M_PLATFORM", 4, *("300 to 380 mm" if mm == 300 else f"{mm} mm" for mm in PLATFORM_HEIGHTS_MM)
)
M_POSITION = quantity(
    "M_POSITION", 24, 1, "m", {0xFFFFFF: "end of calculation"}, range(10_000_000, 0xFFFFFF)
)
M_TRACKCOND = choice("M_TRACKCOND", 4, *TRACK_CONDITIONS)
M_VERSION = system_version(range(18, 32))
M_VOLTAGE = choice(
    "M_VOLTAGE", 4,
    "not electrified", "AC 25 kV 50 Hz", "AC 15 kV 16.7 Hz", "DC 3 kV", "DC 1.5 kV", "DC 600/750 V",
)

N_AXLE = number("N_AXLE", 10, {1023: "unknown"})
N_ITER = number("N_ITER", 5)
N_PIG = Variable("N_PIG", 3, lambda raw, _: f"balise {raw + 1}")
N_TOTAL = Variable("N_TOTAL", 3, lambda raw, _: f"{raw + 1} in the group")

NC_CDDIFF = choice("NC_CDDIFF", 4, *_CANT)
NC_CDTRAIN = choice("NC_CDTRAIN", 4, *_CANT)
NC_DIFF = choice("NC_DIFF", 4, *TRAIN_CATEGORIES)
NC_TRAIN = bitset("NC_TRAIN", 15, TRAIN_CATEGORIES)

NID_BG = number("NID_BG", 14, {16383: "unknown"})
NID_C = number("NID_C", 10)
NID_CTRACTION = number("NID_CTRACTION", 10)
NID_EM = number("NID_EM", 4)
NID_ENGINE = number("NID_ENGINE", 24)
NID_LOOP = number("NID_LOOP", 14)
NID_LRBG = group_identity("NID_LRBG")
NID_LTRBG = group_identity("NID_LTRBG", unknown=False)
NID_LX = number("NID_LX", 8)
NID_MESSAGE = number("NID_MESSAGE", 8)
NID_MN = digits("NID_MN", 6, blank="no digits")
NID_NTC = number("NID_NTC", 8)
NID_OPERATIONAL = digits("NID_OPERATIONAL", 8, blank=None)
NID_PACKET = number("NID_PACKET", 8)
NID_PRVLRBG = group_identity("NID_PRVLRBG")
NID_RADIO = digits("NID_RADIO", 16, blank="use the short number")
NID_RBC = number("NID_RBC", 14, {16383: "last known RBC"})
NID_RIU = number("NID_RIU", 14)
NID_TEXTMESSAGE = number("NID_TEXTMESSAGE", 8)
NID_TSR = number("NID_TSR", 8, {255: "not revocable"})
NID_VBCMK = number("NID_VBCMK", 6)
NID_XUSER = number("NID_XUSER", 9, {102: "national system functions"})

Q_ASPECT = choice("Q_ASPECT", 1, "stop if in SH", "go if in SH")
Q_CONFTEXTDISPLAY = choice(
    "Q_CONFTEXTDISPLAY", 1, "acknowledgement ends the display", "the end condition is also needed"
)
Q_DANGERPOINT = choice("Q_DANGERPOINT", 1, "no danger point", "danger point follows")
Q_DIFF = choice(
    "Q_DIFF", 2, "cant deficiency", "replaces the cant deficiency speed", "does not replace it"
)
Q_DIR = choice("Q_DIR", 2, "reverse", "nominal", "both directions")
Q_DIRLRBG = choice("Q_DIRLRBG", 2, *_DIRECTIONS)
Q_DIRTRAIN = choice("Q_DIRTRAIN", 2, *_DIRECTIONS)
Q_DLRBG = choice("Q_DLRBG", 2, *_DIRECTIONS)
Q_EMERGENCYSTOP = choice(
    "Q_EMERGENCYSTOP", 2,
    "accepted, with a new EOA", "accepted, with the same EOA", "unconditional stop accepted",
    "rejected",
)
Q_ENDTIMER = choice("Q_ENDTIMER", 1, "no end section timer", "end section timer follows")
Q_FRONT = choice("Q_FRONT", 1, "train length delay", "no train length delay")
Q_GDIR = choice("Q_GDIR", 1, "downhill", "uphill")
Q_INFILL = choice("Q_INFILL", 1, "enter", "exit")
Q_LENGTH = choice(
    "Q_LENGTH", 2,
    "no integrity information", "integrity confirmed by device", "integrity confirmed by driver",
    "integrity lost",
)
Q_LGTLOC = choice("Q_LGTLOC", 1, "min safe rear end", "max safe front end")
Q_LINK = choice("Q_LINK", 1, "unlinked", "linked")
Q_LINKORIENTATION = choice("Q_LINKORIENTATION", 1, "reverse", "nominal")
Q_LINKREACTION = choice("Q_LINKREACTION", 2, *_REACTIONS)
Q_LOCACC = quantity("Q_LOCACC", 6, 1, "m")
Q_LOOPDIR = choice("Q_LOOPDIR", 1, "opposite", "same")
Q_LSSMA = choice("Q_LSSMA", 1, "toggle off", "toggle on")
Q_LXSTATUS = choice("Q_LXSTATUS", 1, "protected", "not protected")
Q_MAMODE = choice("Q_MAMODE", 1, "the start is the EOA", "the start is the EOA and the SvL")
Q_MARQSTREASON = bitset("Q_MARQSTREASON", 5, REQUEST_REASONS)
Q_MEDIA = choice("Q_MEDIA", 1, "balise", "loop")
Q_MPOSITION = choice("Q_MPOSITION", 1, "opposite", "same")
Q_NEWCOUNTRY = choice("Q_NEWCOUNTRY", 1, "same country", "NID_C follows")
Q_NVDRIVER_ADHES = choice("Q_NVDRIVER_ADHES", 1, "not allowed", "allowed")
Q_NVEMRRLS = choice("Q_NVEMRRLS", 1, "at standstill", "at the permitted speed")
Q_NVGUIPERM = choice("Q_NVGUIPERM", 1, *_NO_YES)
Q_NVINHSMICPERM = choice("Q_NVINHSMICPERM", 1, *_NO_YES)
Q_NVKINT = choice("Q_NVKINT", 1, "no correction factors", "correction factors follow")
Q_NVKVINTSET = choice("Q_NVKVINTSET", 2, "freight trains", "passenger trains")
Q_NVLOCACC = quantity("Q_NVLOCACC", 6, 1, "m")
Q_NVSBFBPERM = choice("Q_NVSBFBPERM", 1, *_NO_YES)
Q_NVSBTSMPERM = choice("Q_NVSBTSMPERM", 1, *_NO_YES)
Q_ORIENTATION = choice("Q_ORIENTATION", 1, "passed in reverse", "passed in nominal direction")
Q_OVERLAP = choice("Q_OVERLAP", 1, "no overlap", "overlap follows")
Q_PBDSR = choice("Q_PBDSR", 1, "emergency brake", "service brake")
Q_PLATFORM = choice("Q_PLATFORM", 2, "left", "right", "both sides")
Q_RBC = choice("Q_RBC", 1, *_SESSION)
Q_RIU = choice("Q_RIU", 1, *_SESSION)
Q_SCALE = choice("Q_SCALE", 2, "10 cm", "1 m", "10 m")
Q_SECTIONTIMER = choice("Q_SECTIONTIMER", 1, "no section timer", "section timer follows")
Q_SLEEPSESSION = choice("Q_SLEEPSESSION", 1, "ignored when sleeping", "also when sleeping")
Q_SRSTOP = choice("Q_SRSTOP", 1, "stop if in SR", "go if in SR")
Q_SSCODE = number("Q_SSCODE", 4, {15: "for tests"})
Q_STATUS = choice("Q_STATUS", 2, "invalid", "valid", "unknown")
Q_STOPLX = choice("Q_STOPLX", 1, "no stop required", "stop required")
Q_SUITABILITY = choice("Q_SUITABILITY", 2, "loading gauge", "axle load", "traction system")
Q_TEXT = choice("Q_TEXT", 8, "Level crossing not protected", "Acknowledgement")
Q_TEXTCLASS = choice("Q_TEXTCLASS", 2, "auxiliary", "important")
Q_TEXTCONFIRM = choice(
    "Q_TEXTCONFIRM", 2,
    "no confirmation", "confirmation required", "confirmation or service brake",
    "confirmation or emergency brake",
)
Q_TEXTDISPLAY = choice("Q_TEXTDISPLAY", 1, "any one event", "all events")
Q_TEXTREPORT = choice("Q_TEXTREPORT", 1, "no report", "report the acknowledgement")
Q_TRACKINIT = choice("Q_TRACKINIT", 1, "profile follows", "resume the initial state")
Q_UPDOWN = choice("Q_UPDOWN", 1, "train to track", "track to train")
Q_VBCO = choice("Q_VBCO", 1, "remove the cover", "set the cover")

T_CYCLOC = seconds("T_CYCLOC", 8, "infinite")
T_CYCRQST = seconds("T_CYCRQST", 8, "no repetition")
T_ENDTIMER = seconds("T_ENDTIMER", 10, "infinite")
T_LOA = seconds("T_LOA", 10, "infinite")
T_LSSMA = seconds("T_LSSMA", 8)
T_MAR = seconds("T_MAR", 8, "no request")
T_NVCONTACT = seconds("T_NVCONTACT", 8, "infinite")
T_NVOVTRP = seconds("T_NVOVTRP", 8)
T_OL = seconds("T_OL", 10, "infinite")
T_SECTIONTIMER = seconds("T_SECTIONTIMER", 10, "infinite")
T_TEXTDISPLAY = seconds("T_TEXTDISPLAY", 10, "not limited by time")
T_TIMEOUTRQST = seconds("T_TIMEOUTRQST", 10, "no request")
T_TRAIN = quantity("T_TRAIN", 32, 0.01, "s", {0xFFFFFFFF: "unknown"})
T_VBC = quantity("T_VBC", 8, 1, "days")

V_AXLELOAD = speed("V_AXLELOAD")
V_DIFF = speed("V_DIFF")
V_LOA = speed("V_LOA")
V_LX = speed("V_LX")
V_MAIN = speed("V_MAIN", {0: "trip order"})
V_MAMODE = speed("V_MAMODE", {127: "national value"})
V_MAXTRAIN = speed("V_MAXTRAIN")
V_NVALLOWOVTRP = speed("V_NVALLOWOVTRP")
V_NVKVINT = speed("V_NVKVINT")
V_NVLIMSUPERV = speed("V_NVLIMSUPERV")
V_NVONSIGHT = speed("V_NVONSIGHT")
V_NVREL = speed("V_NVREL")
V_NVSHUNT = speed("V_NVSHUNT")
V_NVSTFF = speed("V_NVSTFF")
V_NVSUPOVTRP = speed("V_NVSUPOVTRP")
V_NVUNFIT = speed("V_NVUNFIT")
V_RELEASEDP = speed("V_RELEASEDP", _RELEASE)
V_RELEASEOL = speed("V_RELEASEOL", _RELEASE)
V_REVERSE = speed("V_REVERSE")
V_STATIC = speed("V_STATIC", {127: "end of profile"})
V_TRAIN = speed("V_TRAIN")
V_TSR = speed("V_TSR")

X_TEXT = character("X_TEXT")
# fmt: on
