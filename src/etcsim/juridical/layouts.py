"""The layout of every juridical message (SUBSET-027 4.2.2, 4.2.4)."""

from etcsim.baselines import SRS_3_4_0, SRS_3_6_0, Baseline
from etcsim.juridical import track_conditions
from etcsim.juridical import variables as j
from etcsim.juridical.contents import MessageBytes, Rest, StmPacket, TelegramBytes
from etcsim.language.raw import variables as v
from etcsim.language.raw.framing import MessageLayout, MessageSet
from etcsim.language.raw.layout import Item, Part, Repeated, nested, repeated, series, when
from etcsim.language.raw.packets import PLAIN_TEXT, TRACTION_SYSTEM

# fmt: off
MOMENT = (
    j.YEAR, j.MONTH, j.DAY, j.HOUR, j.MINUTES, j.SECONDS, j.TTS,
    v.Q_SCALE, v.NID_LRBG, v.D_LRBG, v.Q_DIRLRBG, v.Q_DLRBG, v.L_DOUBTOVER, v.L_DOUBTUNDER,
    j.V_TRAIN,
)
"""The part of the header that differs from one record to the next."""
STATE = j.DRIVER_ID, v.NID_ENGINE, v.M_VERSION, v.M_LEVEL, v.M_MODE
"""The rest of it."""
HEADER_BITS = sum(each.bits for each in (v.NID_MESSAGE, j.L_MESSAGE, *MOMENT, *STATE))

_record = MessageLayout

KDRY_KEYS = tuple(f"confidence_{level}" for level in range(10))


def _configurations(key: str, *items: Item) -> Part:
    """Four bits count 1 to 16 of them (4.2.4.2.47)."""
    return Repeated(key, j.N_BRAKE_CONF, series(*items), implied=1)


_SPECIAL_BRAKES = (
    j.M_REGENERATIVEBRAKE, j.M_EDDYCURRENTBRAKE, j.M_MAGNETICSHOEBRAKE, j.M_ELECTROPNEUMATICBRAKE
)
_TRAIN = (
    v.V_MAXTRAIN, v.NC_CDTRAIN, v.NC_TRAIN, v.L_TRAIN, j.T_TRACTION_CUT_OFF, j.M_BRAKE_POSITION,
    j.M_NOM_ROT_MASS,
)
_GAMMA_AND_THE_REST = (
    when(
        j.Q_BRAKE_CAPT_TYPE, 1,
        _configurations(
            "gamma_configurations",
            j.M_BRAKE_GAMMA_CONF, j.T_BRAKE_EMERGENCY,
            repeated(
                "emergency_steps",
                j.V_BRAKE_EMERGENCY_COMP, j.A_BRAKE_EMERGENCY_COMP,
                *(nested(key, j.M_KDRY_RST) for key in KDRY_KEYS), j.M_KWET_RST,
                count=j.N_BRAKE_SECTIONS,
            ),
            j.T_BRAKE_SERVICE,
            repeated(
                "service_steps", j.V_BRAKE_SERVICE_COMP, j.A_BRAKE_SERVICE_COMP,
                count=j.N_BRAKE_SECTIONS,
            ),
        ),
    ),
    v.M_LOADINGGAUGE, v.N_AXLE, v.M_AXLELOADCAT,
    repeated("traction_systems", TRACTION_SYSTEM),
    repeated("national_systems", v.NID_NTC),
    v.M_AIRTIGHT,
)
_FIGURES = j.M_SDMSUPSTAT, j.V_PERM, j.V_SBI, j.V_TARGET, j.D_TARGET, j.V_RELEASE
_RBC = j.Q_RBCENTRY, when(j.Q_RBCENTRY, 2, v.NID_C, v.NID_RBC, v.NID_RADIO)


def _capture(*times: Item) -> tuple[Item, ...]:
    configurations = _configurations("lambda_configurations", j.M_BRAKE_LAMBDA_CONF, *times)
    by_lambda = when(j.Q_BRAKE_CAPT_TYPE, 0, j.M_BRAKE_PERCENTAGE, configurations)
    return j.Q_BRAKE_CAPT_TYPE, by_lambda, *_GAMMA_AND_THE_REST


_OWN = {
    SRS_3_4_0: [
        _record(
            2, "Train data",
            *_TRAIN, *_SPECIAL_BRAKES, j.Q_TRACTIONCUTOFFINTERFACE, j.Q_SERVICEBRAKEINTERFACE,
            j.Q_SERVICEBRAKEFEEDBACK, *_capture(j.T_BRAKE_SERVICE),
        ),
        _record(20, "Speed and distance monitoring", j.M_SDMTYPE, *_FIGURES),
        _record(24, "Additional data", v.M_ADHESION, v.NID_MN, *_RBC, j.NID_OPERATIONAL),
    ],
    SRS_3_6_0: [
        _record(
            2, "Train data",
            *_TRAIN, *_capture(j.T_BRAKE_SERVICE, nested("slowing", j.T_BRAKE_SERVICE)),
        ),
        _record(20, "Speed and distance monitoring", j.M_SDMTYPE_3_3_0, *_FIGURES, j.M_TTI),
        _record(24, "RBC contact information entered by the driver", *_RBC),
        _record(45, "Track conditions", track_conditions.LAYOUT),
        _record(46, "Set speed", j.V_SETSPEED),
        _record(
            47, "Brake and traction interface configuration",
            j.Q_SERVICEBRAKEINTERFACE, j.Q_SERVICEBRAKEFEEDBACK, *_SPECIAL_BRAKES,
            j.Q_SPECADDBRAKEINDADH, j.Q_TRACTIONCUTOFFINTERFACE,
        ),
        _record(48, "Radio network ID entered by the driver", v.NID_MN),
        _record(49, "Train running number entered by the driver", j.NID_OPERATIONAL),
    ],
}
"""The messages that differ between SUBSET-027 3.1.0 and 3.3.0."""


def _contents(telegram: Part, message: Part, baseline: Baseline) -> list[MessageLayout]:
    """What follows the header."""
    common = [
        _record(1, "General message"),
        _record(3, "Emergency brake command state", j.M_BRAKE_COMMAND_STATE),
        _record(4, "Service brake command state", j.M_BRAKE_COMMAND_STATE),
        _record(5, "Message to radio infill unit", v.NID_C, v.NID_RIU, message),
        _record(6, "Telegram from balise", telegram),
        _record(7, "Message from Euroloop", telegram),
        _record(8, "Message from radio infill unit", v.NID_C, v.NID_RIU, message),
        _record(9, "Message from RBC", v.NID_C, v.NID_RBC, message),
        _record(10, "Message to RBC", v.NID_C, v.NID_RBC, message),
        _record(11, "Driver's action", j.M_DRIVER_ACTION),
        _record(12, "Balise group error", v.NID_C, j.NID_ERRORBG, v.M_ERROR),
        _record(13, "Radio error", v.NID_C, v.NID_RBC, v.M_ERROR),
        _record(
            14, "STM information",
            j.NID_STMX, j.NID_STMEVENT,
            when(j.NID_STMEVENT, 0, j.M_DISCSENDER, j.M_DISCTYPE, j.M_DISCREASON),
            when(j.NID_STMEVENT, 1, j.STM_SYSTEM_STATUS_MESSAGE),
            when(j.NID_STMEVENT, 2, j.NID_STMPACKET, StmPacket()),
        ),
        _record(15, "Cold movement detector", j.M_COLD_MVT),
        _record(16, "Start displaying fixed text", v.Q_TEXT),
        _record(17, "Stop displaying fixed text", v.Q_TEXT),
        _record(18, "Start displaying plain text", PLAIN_TEXT),
        _record(19, "Stop displaying plain text", PLAIN_TEXT),
        _record(21, "DMI symbol status", j.DMI_SYMB_STATUS),
        _record(22, "DMI sound status", j.DMI_SOUND_STATUS),
        _record(23, "DMI system status message", j.SYSTEM_STATUS_MESSAGE),
        _record(25, "SR speed and distance entered by the driver", j.D_SR, j.V_SR),
        _record(26, "NTC selected", v.NID_NTC),
        _record(27, "Safety critical fault in SL, NL or PS"),
        _record(28, "Virtual balise cover set by the driver", v.NID_VBCMK, v.NID_C, v.T_VBC),
        _record(29, "Virtual balise cover removed by the driver", v.NID_C, v.NID_VBCMK),
        _record(30, "Sleeping input", j.M_SLEEPING),
        _record(31, "Passive shunting input", j.M_PASSIVE_SHUNTING),
        _record(32, "Non leading input", j.M_NON_LEADING),
        _record(33, "Regenerative brake status", j.M_RB_STATUS),
        _record(34, "Magnetic shoe brake status", j.M_MSB_STATUS),
        _record(35, "Eddy current brake status", j.M_ECB_STATUS),
        _record(36, "Electro-pneumatic brake status", j.M_EP_STATUS),
        _record(37, "Additional brake status", j.M_AB_STATUS),
        _record(
            38, "Cab status", j.M_CAB_A_STATUS, j.Q_CAB_B, when(j.Q_CAB_B, 1, j.M_CAB_B_STATUS)
        ),
        _record(39, "Direction controller position", j.M_DIRECTION_CONTROLLER),
        _record(40, "Traction status", j.M_TRACTION_STATUS),
        _record(41, "Type of train data entry", j.M_TRAIN_DATA_ENTRY),
        _record(42, "National system isolation", v.NID_NTC, j.M_NATIONAL_SYSTEM_ISOLATION),
        _record(43, "Traction cut-off command state", j.M_TCO_COMMAND_STATE),
        _record(44, "Lowest supervised speed within the MA", j.V_LSSMA),
        _record(255, "Proprietary data", Rest()),
    ]
    return sorted(common + _OWN[baseline], key=lambda each: each.number)
# fmt: on


def record_layouts(telegram: Part, message: Part, baseline: Baseline = SRS_3_4_0) -> MessageSet:
    """All the messages, given how to treat the telegrams and radio messages within them."""
    layouts = (
        MessageLayout(each.number, each.name, *MOMENT, *STATE, each.body)
        for each in _contents(telegram, message, baseline)
    )
    return MessageSet(v.NID_MESSAGE, j.L_MESSAGE, layouts)


RECORDS_OF = {each: record_layouts(TelegramBytes(), MessageBytes(), each) for each in _OWN}
CONTENTS_OF = {
    baseline: {each.number: each for each in _contents(TelegramBytes(), MessageBytes(), baseline)}
    for baseline in _OWN
}
RECORDS = RECORDS_OF[SRS_3_4_0]
CONTENTS = CONTENTS_OF[SRS_3_4_0]
