"""The layout of every packet of system version 2 (SUBSET-026 7.4)."""

from etcsim.language.raw import variables as v
from etcsim.language.raw.framing import PacketLayout, PacketSet, track_packet, train_packet
from etcsim.language.raw.layout import (
    OTHER_DATA,
    Item,
    Part,
    nested,
    one_or_more,
    repeated,
    series,
    unless,
    when,
)
from etcsim.language.raw.variable import Variable

# fmt: off
BALISE_GROUP = series(v.Q_NEWCOUNTRY, when(v.Q_NEWCOUNTRY, 1, v.NID_C), v.NID_BG)
TRACTION_SYSTEM = series(v.M_VOLTAGE, unless(v.M_VOLTAGE, 0, v.NID_CTRACTION))
PLAIN_TEXT = repeated("characters", v.X_TEXT, count=v.L_TEXT)


def level(variable: Variable, national_system: Variable = v.NID_NTC) -> Part:
    """A level and, for Level NTC, which national system."""
    return series(variable, when(variable, 1, national_system))


def profile(*items: Item) -> Part:
    """Either areas, or the distance at which the initial state resumes."""
    return series(
        v.Q_SCALE, v.Q_TRACKINIT,
        when(v.Q_TRACKINIT, 1, v.D_TRACKINIT),
        when(v.Q_TRACKINIT, 0, one_or_more("areas", *items)),
    )


def text_events(mode: Variable, national_system: Variable) -> Part:
    """When a text is shown."""
    shown_in = series(mode, level(v.M_LEVELTEXTDISPLAY, national_system))
    return series(
        v.Q_SCALE, v.Q_TEXTCLASS, v.Q_TEXTDISPLAY,
        nested("start", v.D_TEXTDISPLAY, shown_in),
        nested("end", v.L_TEXTDISPLAY, v.T_TEXTDISPLAY, shown_in),
    )


def position(mode: Variable, national_system: Variable) -> Part:
    """What both position reports hold after their balise groups."""
    return series(
        v.D_LRBG, v.Q_DIRLRBG, v.Q_DLRBG, v.L_DOUBTOVER, v.L_DOUBTUNDER,
        v.Q_LENGTH, when(v.Q_LENGTH, (1, 2), v.L_TRAININT),
        v.V_TRAIN, v.Q_DIRTRAIN, mode, v.M_LEVEL, when(v.M_LEVEL, 1, national_system),
    )


CORRECTION_FACTORS = series(
    v.Q_NVKINT,
    when(
        v.Q_NVKINT, 1,
        one_or_more(
            "sets",
            v.Q_NVKVINTSET,
            unless(v.Q_NVKVINTSET, 1, one_or_more("steps", v.V_NVKVINT, v.M_NVKVINT)),
            when(
                v.Q_NVKVINTSET, 1,
                v.A_NVP12, v.A_NVP23,
                one_or_more("steps", v.V_NVKVINT, v.M_NVKVINT, nested("b", v.M_NVKVINT)),
            ),
        ),
        one_or_more("lengths", v.L_NVKRINT, v.M_NVKRINT),
        v.M_NVKTINT,
    ),
)

SUITABILITY = profile(
    v.D_SUITABILITY, v.Q_SUITABILITY,
    when(v.Q_SUITABILITY, 0, v.M_LINEGAUGE),
    when(v.Q_SUITABILITY, 1, v.M_AXLELOADCAT),
    when(v.Q_SUITABILITY, 2, TRACTION_SYSTEM),
)

_SECTION_TIMER = when(v.Q_SECTIONTIMER, 1, v.T_SECTIONTIMER, v.D_SECTIONTIMERSTOPLOC)

_AUTHORITY = (
    v.V_LOA, v.T_LOA,
    repeated("sections", v.L_SECTION, v.Q_SECTIONTIMER, _SECTION_TIMER),
    v.L_ENDSECTION, v.Q_SECTIONTIMER, _SECTION_TIMER,
    v.Q_ENDTIMER, when(v.Q_ENDTIMER, 1, v.T_ENDTIMER, v.D_ENDTIMERSTARTLOC),
    v.Q_DANGERPOINT, when(v.Q_DANGERPOINT, 1, v.D_DP, v.V_RELEASEDP),
    v.Q_OVERLAP, when(v.Q_OVERLAP, 1, v.D_STARTOL, v.T_OL, v.D_OL, v.V_RELEASEOL),
)

_TEXT = series(
    text_events(v.M_MODETEXTDISPLAY, v.NID_NTC),
    v.Q_TEXTCONFIRM,
    unless(
        v.Q_TEXTCONFIRM, 0,
        v.Q_CONFTEXTDISPLAY, v.Q_TEXTREPORT,
        when(v.Q_TEXTREPORT, 1, v.NID_TEXTMESSAGE, v.NID_C, v.NID_RBC),
    ),
)

TO_TRAIN = PacketSet([
    PacketLayout(
        0, "Virtual balise cover marker", series(v.NID_VBCMK), directed=False, measured=False
    ),
    track_packet(2, "System version order", v.M_VERSION),
    track_packet(
        3, "National values",
        v.Q_SCALE, v.D_VALIDNV, one_or_more("countries", v.NID_C),
        v.V_NVSHUNT, v.V_NVSTFF, v.V_NVONSIGHT, v.V_NVLIMSUPERV, v.V_NVUNFIT, v.V_NVREL,
        v.D_NVROLL, v.Q_NVSBTSMPERM, v.Q_NVEMRRLS, v.Q_NVGUIPERM, v.Q_NVSBFBPERM,
        v.Q_NVINHSMICPERM, v.V_NVALLOWOVTRP, v.V_NVSUPOVTRP, v.D_NVOVTRP, v.T_NVOVTRP,
        v.D_NVPOTRP, v.M_NVCONTACT, v.T_NVCONTACT, v.M_NVDERUN, v.D_NVSTFF, v.Q_NVDRIVER_ADHES,
        v.A_NVMAXREDADH1, v.A_NVMAXREDADH2, v.A_NVMAXREDADH3, v.Q_NVLOCACC, v.M_NVAVADH,
        v.M_NVEBCL, CORRECTION_FACTORS,
    ),
    track_packet(
        5, "Linking",
        v.Q_SCALE,
        one_or_more(
            "links",
            v.D_LINK, v.Q_NEWCOUNTRY, when(v.Q_NEWCOUNTRY, 1, v.NID_C), v.NID_BG,
            v.Q_LINKORIENTATION, v.Q_LINKREACTION, v.Q_LOCACC,
        ),
    ),
    track_packet(
        6, "Virtual balise cover order",
        v.Q_VBCO, v.NID_VBCMK, v.NID_C, when(v.Q_VBCO, 1, v.T_VBC),
    ),
    track_packet(12, "Level 1 movement authority", v.Q_SCALE, v.V_MAIN, *_AUTHORITY),
    track_packet(
        13, "Staff Responsible distance from loop",
        v.Q_SCALE, BALISE_GROUP, one_or_more("distances", BALISE_GROUP, v.D_SR),
    ),
    track_packet(15, "Level 2/3 movement authority", v.Q_SCALE, *_AUTHORITY),
    track_packet(16, "Repositioning information", v.Q_SCALE, v.L_SECTION),
    track_packet(
        21, "Gradient profile",
        v.Q_SCALE, one_or_more("steps", v.D_GRADIENT, v.Q_GDIR, v.G_A),
    ),
    track_packet(
        27, "International static speed profile",
        v.Q_SCALE,
        one_or_more(
            "steps",
            v.D_STATIC, v.V_STATIC, v.Q_FRONT,
            repeated(
                "categories",
                v.Q_DIFF, when(v.Q_DIFF, 0, v.NC_CDDIFF), unless(v.Q_DIFF, 0, v.NC_DIFF), v.V_DIFF,
            ),
        ),
    ),
    track_packet(39, "Change of traction system", v.Q_SCALE, v.D_TRACTION, TRACTION_SYSTEM),
    track_packet(40, "Change of allowed current", v.Q_SCALE, v.D_CURRENT, v.M_CURRENT),
    track_packet(
        41, "Level transition order",
        v.Q_SCALE, v.D_LEVELTR, one_or_more("levels", level(v.M_LEVELTR), v.L_ACKLEVELTR),
    ),
    track_packet(
        42, "Session management", v.Q_RBC, v.NID_C, v.NID_RBC, v.NID_RADIO, v.Q_SLEEPSESSION
    ),
    track_packet(
        44, "Data for other applications",
        v.NID_XUSER, when(v.NID_XUSER, 102, v.NID_NTC), OTHER_DATA,
    ),
    track_packet(45, "Radio network registration", v.NID_MN),
    track_packet(46, "Conditional level transition order", one_or_more("levels", level(v.M_LEVELTR))),  # noqa: E501
    track_packet(49, "List of balises for SH area", repeated("groups", BALISE_GROUP)),
    track_packet(
        51, "Axle load speed profile",
        profile(
            v.D_AXLELOAD, v.L_AXLELOAD, v.Q_FRONT,
            repeated("speeds", v.M_AXLELOADCAT, v.V_AXLELOAD),
        ),
    ),
    track_packet(
        52, "Permitted braking distance",
        profile(v.D_PBD, v.Q_GDIR, v.G_PBDSR, v.Q_PBDSR, v.D_PBDSR, v.L_PBDSR),
    ),
    track_packet(57, "MA request parameters", v.T_MAR, v.T_TIMEOUTRQST, v.T_CYCRQST),
    track_packet(
        58, "Position report parameters",
        v.Q_SCALE, v.T_CYCLOC, v.D_CYCLOC, v.M_LOC, repeated("locations", v.D_LOC, v.Q_LGTLOC),
    ),
    track_packet(63, "List of balises in SR authority", repeated("groups", BALISE_GROUP)),
    track_packet(64, "Inhibition of revocable TSRs from balises"),
    track_packet(
        65, "Temporary speed restriction",
        v.Q_SCALE, v.NID_TSR, v.D_TSR, v.L_TSR, v.Q_FRONT, v.V_TSR,
    ),
    track_packet(66, "Temporary speed restriction revocation", v.NID_TSR),
    track_packet(
        67, "Big metal masses", v.Q_SCALE, one_or_more("areas", v.D_TRACKCOND, v.L_TRACKCOND)
    ),
    track_packet(68, "Track condition", profile(v.D_TRACKCOND, v.L_TRACKCOND, v.M_TRACKCOND)),
    track_packet(
        69, "Station platforms", profile(v.D_TRACKCOND, v.L_TRACKCOND, v.M_PLATFORM, v.Q_PLATFORM)
    ),
    track_packet(70, "Route suitability data", SUITABILITY),
    track_packet(71, "Adhesion factor", v.Q_SCALE, v.D_ADHESION, v.L_ADHESION, v.M_ADHESION),
    track_packet(72, "Plain text message", _TEXT, PLAIN_TEXT),
    track_packet(76, "Fixed text message", _TEXT, v.Q_TEXT),
    track_packet(
        79, "Geographical position",
        v.Q_SCALE,
        one_or_more("references", BALISE_GROUP, v.D_POSOFF, v.Q_MPOSITION, v.M_POSITION),
    ),
    track_packet(
        80, "Mode profile",
        v.Q_SCALE,
        one_or_more(
            "areas", v.D_MAMODE, v.M_MAMODE, v.V_MAMODE, v.L_MAMODE, v.L_ACKMAMODE, v.Q_MAMODE
        ),
    ),
    track_packet(
        88, "Level crossing information",
        v.Q_SCALE, v.NID_LX, v.D_LX, v.L_LX, v.Q_LXSTATUS,
        when(v.Q_LXSTATUS, 1, v.V_LX, v.Q_STOPLX, when(v.Q_STOPLX, 1, v.L_STOPLX)),
    ),
    track_packet(90, "Track ahead free up to the Level 2/3 transition", BALISE_GROUP),
    track_packet(
        131, "RBC transition order",
        v.Q_SCALE, v.D_RBCTR, v.NID_C, v.NID_RBC, v.NID_RADIO, v.Q_SLEEPSESSION,
    ),
    track_packet(132, "Danger for shunting", v.Q_ASPECT),
    track_packet(
        133, "Radio infill area",
        v.Q_SCALE, v.Q_RIU, v.NID_C, v.NID_RIU, v.NID_RADIO, v.D_INFILL,
        nested("main_signal", v.NID_C, v.NID_BG),
    ),
    track_packet(
        134, "End of loop marker",
        v.Q_SCALE, v.NID_LOOP, v.D_LOOP, v.L_LOOP, v.Q_LOOPDIR, v.Q_SSCODE,
    ),
    track_packet(135, "Stop shunting on desk opening"),
    track_packet(136, "Infill location reference", BALISE_GROUP),
    track_packet(137, "Stop if in Staff Responsible", v.Q_SRSTOP),
    track_packet(138, "Reversing area", v.Q_SCALE, v.D_STARTREVERSE, v.L_REVERSEAREA),
    track_packet(139, "Reversing supervision", v.Q_SCALE, v.D_REVERSE, v.V_REVERSE),
    track_packet(140, "Train running number from RBC", v.NID_OPERATIONAL),
    track_packet(141, "Default gradient for TSR", v.Q_GDIR, v.G_TSR),
    track_packet(143, "Session management with an RIU", v.Q_RIU, v.NID_C, v.NID_RIU, v.NID_RADIO),
    track_packet(145, "Inhibition of the message consistency reaction"),
    track_packet(180, "LSSMA display toggle order", v.Q_LSSMA, when(v.Q_LSSMA, 1, v.T_LSSMA)),
    track_packet(181, "Generic LS function marker"),
    track_packet(254, "Default balise, loop or RIU information"),
])

TO_TRACK = PacketSet([
    train_packet(0, "Position report", v.Q_SCALE, v.NID_LRBG, position(v.M_MODE, v.NID_NTC)),
    train_packet(
        1, "Position report based on two balise groups",
        v.Q_SCALE, v.NID_LRBG, v.NID_PRVLRBG, position(v.M_MODE, v.NID_NTC),
    ),
    train_packet(3, "On-board telephone numbers", repeated("numbers", v.NID_RADIO)),
    train_packet(4, "Error reporting", v.M_ERROR),
    train_packet(5, "Train running number", v.NID_OPERATIONAL),
    train_packet(9, "Level 2/3 transition information", v.NID_LTRBG),
    train_packet(
        11, "Validated train data",
        v.NC_CDTRAIN, v.NC_TRAIN, v.L_TRAIN, v.V_MAXTRAIN, v.M_LOADINGGAUGE, v.M_AXLELOADCAT,
        v.M_AIRTIGHT, v.N_AXLE,
        repeated("traction_systems", TRACTION_SYSTEM),
        repeated("national_systems", v.NID_NTC),
    ),
    train_packet(44, "Data for other applications", v.NID_XUSER, OTHER_DATA),
])

TO_TRACK_2_1 = PacketSet([
    *TO_TRACK.layouts.values(),
    train_packet(2, "On-board supported system versions", one_or_more("versions", v.M_VERSION)),
])
"""SUBSET-026 3.6.0, 6.5.2.3.3.1"""
# fmt: on
