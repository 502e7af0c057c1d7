"""The system versions after 2.0, each as its differences from the one before.

2.1 is from SUBSET-026 3.6.0. The others are from 4.0.0, whose chapters 7 and 8 give 3.0, and whose
6.5.2.3 says what 2.2 and 2.3 lack. A version's tables are built when they are first needed.
"""

from functools import cache
from typing import Final

from etcsim.language.raw import packets, packets_v1
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Reader, Row
from etcsim.language.raw.framing import (
    MessageLayout,
    OptionalPackets,
    RequiredPacket,
    track_packet,
    train_packet,
)
from etcsim.language.raw.layout import Trailing, repeated, when
from etcsim.language.raw.messages import ANSWERS, MESSAGES, MESSAGES_2_Y, from_track, from_train
from etcsim.language.raw.packets import TO_TRACK, TO_TRAIN, TRACTION_SYSTEM, profile
from etcsim.language.raw.revision import Revision, Tables
from etcsim.language.raw.telegram import read_header, read_to_the_end
from etcsim.language.raw.variable import Variable, bitset, choice, quantity, seconds, speed
from etcsim.language.states import VERSION_2_0, VERSION_2_1, Version
from etcsim.language.telegram import LONG_TELEGRAM_BITS

VERSION_1_1: Final = Version(1, 1)

RENAMED: Final = {
    "V_LOA": "V_EMA",
    "T_LOA": "T_EMA",
    "Q_LENGTH": "Q_INTEGRITY",
    "Q_STATUS": "Q_STATUSLRBG",
}
"""The later name of each variable that has changed it."""

# fmt: off
_NO_LIMIT = {
    61: "no limit; target information in CSM",
    62: "no limit; time to indication in CSM",
    63: "no limit; no further display",
}

_2_1 = Revision(
    variables={
        **{
            name: quantity(name, 6, 0.05, "m/s2", _NO_LIMIT)  # 7.5.0.1 to 3
            for name in ("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3")
        },
        "M_MODETEXTDISPLAY": v.text_modes(3, 5, 9, 10, 11, 13),  # 7.5.1.73
        "Q_MARQSTREASON": bitset(  # 7.5.1.118.3
            "Q_MARQSTREASON", 5,
            ("start selected", "approaching the perturbation location", *v.REQUEST_REASONS[2:]),
        ),
        "T_LOA": seconds("T_EMA", 10, "infinite"),
        "V_LOA": speed("V_EMA"),
    },
    to_track=[packets.TO_TRACK_2_1.layouts[2]],  # 7.4.3.3
    messages=[MESSAGES_2_Y.layouts[159]],  # 6.5.2.3.3.3
    dropped_messages=[38],  # 8.7.16
)

_AD, _SM = "Automatic Driving", "Supervised Manoeuvre"


def _text_modes(new: dict[int, str]) -> Variable:
    labels = _2_1.variables["M_MODETEXTDISPLAY"].special
    return choice("M_MODETEXTDISPLAY", 4, *(new.get(code, labels.get(code)) for code in range(16)))


_2_2 = Revision(
    variables={
        "M_ERROR": choice(  # 7.5.1.64
            "M_ERROR", 8, *v.ERRORS, "odometer impairment threshold", "odometer safety threshold"
        ),
        "M_MODE": choice("M_MODE", 5, *v.MODES, _AD),  # 6.5.2.3.6.1
        "M_MODETEXTDISPLAY": _text_modes({3: _AD}),  # 6.5.2.3.6.2
        "M_VERSION": v.system_version({*range(18, 32), *range(36, 48)}),  # 7.5.1.79
        "Q_LENGTH": choice(  # 7.5.1.112
            "Q_INTEGRITY", 2,
            "no integrity information", "integrity confirmed by an external source",
            "integrity confirmed by driver", "integrity lost",
        ),
        "Q_STATUS": choice(  # 7.5.1.134
            "Q_STATUSLRBG", 2, "invalid", "valid", "no position from an LRBG"
        ),
    },
    renumbered_to_train={72: 73, 76: 74},  # 6.5.2.3.14.1
    now_optional={157: [11]},  # 6.5.2.3.6.3
    no_longer_optional={37: [66]},  # 8.4.4.4.1
)

_Q_DESK = choice("Q_DESK", 1, "desks closed", "a desk is open")
_Q_NETWORKTYPE = choice("Q_NETWORKTYPE", 2, "FRMCS", "FRMCS and GSM-R", "GSM-R")
_Q_SAFECONSISTLENGTH = choice("Q_SAFECONSISTLENGTH", 1, "not available", "available")
_CONSIST = [
    quantity(f"L_CONSIST{end}ENGINE{figure}", 12, 1, "m")
    for end in ("FRONT", "REAR") for figure in ("NOM", "MIN", "MAX")
]
_POSITION = RequiredPacket("position", TO_TRACK, 0, 1)
_CONSIST_LENGTH = RequiredPacket("consist", TO_TRACK, 10)
_WITH_COMMON_PACKETS = (3, 24, 33)

_2_3 = Revision(
    variables={
        "M_MODE": choice("M_MODE", 5, *v.MODES, _AD, _SM),  # 7.5.1.72
        "M_MODETEXTDISPLAY": _text_modes({3: _AD, 5: _SM}),  # 7.5.1.73
        "V_TRAIN": speed("V_TRAIN", {127: "standstill"}),  # 7.5.1.172
    },
    to_train=[  # 7.4.2.7.1, 7.4.2.7.2, 6.5.2.3.16.2
        track_packet(
            31, "RBC transition order, FRMCS only",
            v.Q_SCALE, v.D_RBCTR, v.NID_C, v.NID_RBC, v.Q_SLEEPSESSION,
        ),
        track_packet(
            32, "Session management, FRMCS only", v.Q_RBC, v.NID_C, v.NID_RBC, v.Q_SLEEPSESSION
        ),
        track_packet(245, "Radio network type", _Q_NETWORKTYPE),
    ],
    to_track=[  # 7.4.3.4.3, 7.4.3.5.1
        train_packet(
            10, "Safe consist length",
            _Q_SAFECONSISTLENGTH, when(_Q_SAFECONSISTLENGTH, 1, *_CONSIST),
        ),
        train_packet(
            12, "Default train data for Supervised Manoeuvre",
            v.NC_CDTRAIN, v.NC_TRAIN, v.V_MAXTRAIN, v.M_LOADINGGAUGE, v.M_AXLELOADCAT,
            v.M_AIRTIGHT, v.N_AXLE, repeated("traction_systems", TRACTION_SYSTEM),
        ),
    ],
    messages=[  # 8.6, 8.7
        from_track(
            4, "SM authorisation",
            ANSWERS, v.Q_SCALE, v.D_REF, speed("V_SM"),
            RequiredPacket("authority", TO_TRAIN, 15),
            RequiredPacket("gradients", TO_TRAIN, 21),
            RequiredPacket("speeds", TO_TRAIN, 27),
            OptionalPackets(
                TO_TRAIN, 3, 5, 31, 39, 40, 44, 45, 51, 58, 64, 65, 66, 67, 68, 69, 71, 73, 74, 79,
                88, 131, 140, 245,
            ),
        ),
        from_track(5, "SM refused", ANSWERS),
        from_track(7, "Acknowledgement of safe consist length", ANSWERS),
        # 8.4.4.6.1 gives every message NID_LRBG, but our copy of 8.7.16 lacks it. Both are read.
        MessageLayout(
            38, "Acknowledgement of session establishment", v.T_TRAIN, v.M_ACK, Trailing(v.NID_LRBG)
        ),
        from_train(
            131, "Request for Supervised Manoeuvre",
            _POSITION, _CONSIST_LENGTH, OptionalPackets(TO_TRACK, 12),
        ),
        from_train(133, "Safe consist length", _POSITION, _CONSIST_LENGTH),
        from_train(150, "End of mission", _Q_DESK, _POSITION),
    ],
    now_optional={**dict.fromkeys(_WITH_COMMON_PACKETS, (31, 32, 245)), 157: [10]},  # 6.5.2.3.18.1
)

_LEVELS = v.LEVELS[:4]
_M_LINEAXLELOADCAT = bitset(
    "M_LINEAXLELOADCAT", 16, list(v.M_AXLELOADCAT.special.values()), may_be_empty=False
)

_3_0 = Revision(
    variables={  # 7.5.1.65 to 67: Level 3 has become part of Level 2.
        "M_LEVEL": choice("M_LEVEL", 3, *_LEVELS),
        "M_LEVELTEXTDISPLAY": choice("M_LEVELTEXTDISPLAY", 3, *_LEVELS, "any level"),
        "M_LEVELTR": choice("M_LEVELTR", 3, *_LEVELS),
    },
    to_train=[  # 7.4.2.11.1, 7.4.2.21
        track_packet(
            45, "Radio network transition order",
            _Q_NETWORKTYPE, when(_Q_NETWORKTYPE, (1, 2), v.NID_MN),
        ),
        track_packet(
            70, "Route suitability data",
            profile(
                v.D_SUITABILITY, v.Q_SUITABILITY,
                when(v.Q_SUITABILITY, 0, v.M_LINEGAUGE),
                when(v.Q_SUITABILITY, 1, _M_LINEAXLELOADCAT),
                when(v.Q_SUITABILITY, 2, TRACTION_SYSTEM),
            ),
        ),
    ],
    dropped_to_train=[245],
    dropped_to_track=[3],
    messages=[from_train(159, "Session established", RequiredPacket("versions", TO_TRACK, 2))],
    now_optional=dict.fromkeys(_WITH_COMMON_PACKETS, (67,)),  # 8.4.4.4.1.1
)
# fmt: on

_REVISIONS: Final = {
    VERSION_2_1: _2_1,
    Version(2, 2): _2_2,
    Version(2, 3): _2_3,
    Version(3, 0): _3_0,
}
VERSIONS: Final = (VERSION_1_1, VERSION_2_0, *_REVISIONS)
"""Those with tables of their own, oldest first. 1.0 has those of 1.1."""


@cache
def tables_of(version: Version) -> Tables:
    """The tables of this version or, if it has none, of the nearest that it includes."""
    if version < VERSION_2_0:
        return Tables(VERSION_1_1, packets_v1.TO_TRAIN, packets_v1.TO_TRACK, MESSAGES[1])
    if version == VERSION_2_0:
        return Tables(version, TO_TRAIN, TO_TRACK, MESSAGES[2])
    earlier = tables_of(max(known for known in VERSIONS if known < version))
    return _REVISIONS[version].applied_to(earlier, version) if version in _REVISIONS else earlier


def read_any_telegram(reader: Reader) -> Row:
    """A whole telegram in the layouts of its own M_VERSION."""
    start = reader.position
    reader.limit = min(reader.limit, start + LONG_TELEGRAM_BITS)
    row = read_header(reader)
    version = Version(*divmod(row["M_VERSION"], 16))
    tables = tables_of(version)
    if version.major != tables.version.major:
        reader.breach(start + 1, v.M_VERSION.name, f"system version {version.major}.y is not known")
    reader.skips_unknown = version > max(tables.version, VERSION_2_0)
    row["packets"] = read_to_the_end(reader, tables.to_train)
    return row
