"""Where the variables and packets of system version 1.y differ (SUBSET-026 6.5.1.5).

The national system keeps the name that version 1 equipment and its documents give it: NID_STM.
"""

from etcsim.language.raw import packets
from etcsim.language.raw import variables as v
from etcsim.language.raw.framing import PacketSet, track_packet, train_packet
from etcsim.language.raw.layout import OTHER_DATA, one_or_more, repeated, when
from etcsim.language.raw.packets import level, position, profile, text_events
from etcsim.language.raw.variable import (
    Variable,
    bitset,
    choice,
    digits,
    distance,
    number,
    quantity,
)

# fmt: off
_CATEGORIES = (
    *(f"cant deficiency {mm} mm" for mm in (275, 80, 100, 130, 150, 165, 180, 225, 300)),
    *v.TRAIN_CATEGORIES, "cant deficiency 245 mm", "cant deficiency 210 mm",
)

TRACTION_SYSTEMS = {
    0: (0, 0), 1: (3, 10), 2: (1, 12), 3: (1, 13), 5: (4, 14), 6: (4, 1), 7: (1, 2), 8: (1, 3),
    11: (2, 19), 12: (2, 20), 13: (2, 21), 15: (2, 22), 26: (1, 11), 31: (1, 18), 32: (3, 15),
    33: (3, 16), 34: (1, 17), 41: (2, 4), 42: (2, 5), 43: (2, 6), 44: (2, 7), 45: (2, 8),
    46: (2, 9),
}
"""M_VOLTAGE and NID_CTRACTION for each interoperable M_TRACTION (SUBSET-026 6.6.3.2.3 [13])."""

D_VALIDNV = distance("D_VALIDNV")
M_AXLELOAD = Variable(
    "M_AXLELOAD", 7, lambda raw, _: f"{raw / 2:g} t", {126: "above 40 t"}, {*range(81, 126), 127}
)
M_ERROR = choice("M_ERROR", 8, *v.ERRORS[:6], "failure, not safety critical", v.ERRORS[6])
M_LOADINGGAUGE = number("M_LOADINGGAUGE", 8, {0: "not defined"})
M_MAMODE = choice("M_MAMODE", 2, "On Sight", "Shunting")
M_MODE = choice(
    "M_MODE", 4, *v.MODES[:12], "Limited Supervision; in Level NTC, National System", *v.MODES[13:15]  # noqa: E501
)
M_MODETEXTDISPLAY = v.text_modes(3, 5, 9, 10, 12, 13)
M_POSITION = quantity("M_POSITION", 20, 1, "m", {0xFFFFF: "end of calculation"})
M_TRACKCOND = choice(
    "M_TRACKCOND", 4,
    "non-stopping area: tunnel", "non-stopping area: bridge", "non-stopping area: other",
    *v.TRACK_CONDITIONS[3:10],
)
M_TRACKCONDBC = choice("M_TRACKCONDBC", 4, *v.TRACK_CONDITIONS)
M_TRACTION = Variable(
    "M_TRACTION", 8, lambda _raw, _scale: "not interoperable",
    {code: v.M_VOLTAGE.describe(voltage) for code, (voltage, _) in TRACTION_SYSTEMS.items()},
)
NC_DIFF = choice("NC_DIFF", 4, *_CATEGORIES, "category 15")
NC_TRAIN = bitset("NC_TRAIN", 15, _CATEGORIES)
NID_OPERATIONAL = digits("NID_OPERATIONAL", 8, blank="unknown")
NID_STM = number("NID_STM", 8)
Q_EMERGENCYSTOP = choice("Q_EMERGENCYSTOP", 2, "accepted", "rejected", "unconditional stop")
Q_NVSRBKTRG = choice("Q_NVSRBKTRG", 1, "no", "yes")
Q_SUITABILITY = choice("Q_SUITABILITY", 2, None, "axle load", "traction system")
Q_TEXT = number("Q_TEXT", 8)
Q_TEXTCONFIRM = choice(
    "Q_TEXTCONFIRM", 2, "no confirmation", "confirmation required", "confirmation or service brake"
)
Q_TRACKDEL = choice("Q_TRACKDEL", 1, "nothing deleted", "track description deleted")

_TEXT_EVENTS = text_events(M_MODETEXTDISPLAY, NID_STM)
_NOT_IN_VERSION_1 = (0, 13, 40, 52, 64, 69, 88, 143, 180, 181)

TO_TRAIN = PacketSet([
    *(each for each in packets.TO_TRAIN.layouts.values() if each.number not in _NOT_IN_VERSION_1),
    track_packet(
        3, "National values",
        v.Q_SCALE, D_VALIDNV, repeated("countries", v.NID_C),
        v.V_NVSHUNT, v.V_NVSTFF, v.V_NVONSIGHT, v.V_NVUNFIT, v.V_NVREL, v.D_NVROLL, Q_NVSRBKTRG,
        v.Q_NVEMRRLS, v.V_NVALLOWOVTRP, v.V_NVSUPOVTRP, v.D_NVOVTRP, v.T_NVOVTRP, v.D_NVPOTRP,
        v.M_NVCONTACT, v.T_NVCONTACT, v.M_NVDERUN, v.D_NVSTFF, v.Q_NVDRIVER_ADHES,
    ),
    track_packet(
        27, "International static speed profile",
        v.Q_SCALE,
        one_or_more(
            "steps", v.D_STATIC, v.V_STATIC, v.Q_FRONT, repeated("categories", NC_DIFF, v.V_DIFF)
        ),
    ),
    track_packet(39, "Change of traction system", v.Q_SCALE, v.D_TRACTION, M_TRACTION),
    track_packet(
        41, "Level transition order",
        v.Q_SCALE, v.D_LEVELTR, one_or_more("levels", level(v.M_LEVELTR, NID_STM), v.L_ACKLEVELTR),
    ),
    track_packet(44, "Data for other applications", v.NID_XUSER, OTHER_DATA),
    track_packet(
        46, "Conditional level transition order", one_or_more("levels", level(v.M_LEVELTR, NID_STM))
    ),
    track_packet(
        51, "Axle load speed profile",
        v.Q_SCALE, v.Q_TRACKINIT,
        one_or_more(
            "areas",
            v.D_AXLELOAD, v.L_AXLELOAD, v.Q_FRONT, repeated("speeds", M_AXLELOAD, v.V_AXLELOAD),
        ),
    ),
    track_packet(68, "Track condition", profile(v.D_TRACKCOND, v.L_TRACKCOND, M_TRACKCOND)),
    track_packet(
        70, "Route suitability data",
        profile(
            v.D_SUITABILITY, Q_SUITABILITY,
            when(Q_SUITABILITY, 1, M_AXLELOAD),
            when(Q_SUITABILITY, 2, M_TRACTION),
        ),
    ),
    track_packet(72, "Plain text message", _TEXT_EVENTS, Q_TEXTCONFIRM, packets.PLAIN_TEXT),
    # Older lines may still send it, and the train is to reject it alone (6.6.3.2.3).
    track_packet(76, "Fixed text message", _TEXT_EVENTS, Q_TEXTCONFIRM, Q_TEXT),
    track_packet(
        79, "Geographical position",
        v.Q_SCALE,
        one_or_more("references", packets.BALISE_GROUP, v.D_POSOFF, v.Q_MPOSITION, M_POSITION),
    ),
    track_packet(
        80, "Mode profile",
        v.Q_SCALE,
        one_or_more("areas", v.D_MAMODE, M_MAMODE, v.V_MAMODE, v.L_MAMODE, v.L_ACKMAMODE),
    ),
    track_packet(140, "Train running number from RBC", NID_OPERATIONAL),
    track_packet(200, "Virtual balise cover marker", v.NID_VBCMK),
    track_packet(
        203, "National values for braking curves",
        v.Q_NVGUIPERM, v.Q_NVSBFBPERM, v.Q_NVINHSMICPERM,
        v.A_NVMAXREDADH1, v.A_NVMAXREDADH2, v.A_NVMAXREDADH3, v.M_NVAVADH, v.M_NVEBCL,
        packets.CORRECTION_FACTORS,
    ),
    track_packet(206, "Track condition", profile(v.D_TRACKCOND, v.L_TRACKCOND, M_TRACKCONDBC)),
    track_packet(207, "Route suitability data", packets.SUITABILITY),
    track_packet(
        239, "Change of traction system", v.Q_SCALE, v.D_TRACTION, packets.TRACTION_SYSTEM
    ),
])

TO_TRACK = PacketSet([
    *(packets.TO_TRACK.layouts[unchanged] for unchanged in (3, 9, 44)),
    train_packet(0, "Position report", v.Q_SCALE, v.NID_LRBG, position(M_MODE, NID_STM)),
    train_packet(
        1, "Position report based on two balise groups",
        v.Q_SCALE, v.NID_LRBG, v.NID_PRVLRBG, position(M_MODE, NID_STM),
    ),
    train_packet(4, "Error reporting", M_ERROR),
    train_packet(
        11, "Validated train data",
        NID_OPERATIONAL, NC_TRAIN, v.L_TRAIN, v.V_MAXTRAIN, M_LOADINGGAUGE, M_AXLELOAD,
        v.M_AIRTIGHT,
        repeated("traction_systems", M_TRACTION),
        repeated("national_systems", NID_STM),
    ),
])
# fmt: on
