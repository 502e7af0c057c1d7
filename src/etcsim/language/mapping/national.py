"""Packet 3: national values (SUBSET-026 7.4.2.1.1)."""

import math
from typing import Final

from etcsim.language.mapping.distances import Distance
from etcsim.language.mapping.fields import (
    Field,
    Frame,
    Listed,
    Number,
    Quantity,
    duration,
    flag,
    hundredths,
    member,
    nearest,
    speed,
    up,
)
from etcsim.language.mapping.structure import Each, Record, Together, Within
from etcsim.language.national import CorrectionFactors, NationalValues, PassengerKv
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.states import Reaction

KV_SPEED: Final = speed(v.V_NVKVINT)
KV: Final = hundredths(v.M_NVKVINT, 2)
KR_LENGTH: Final = Listed(v.L_NVKRINT, [float(length) for length in v.KR_LENGTHS_M])
KR: Final = hundredths(v.M_NVKRINT, 5)
KT: Final = hundredths(v.M_NVKTINT, 5, up)
KV_A_LIMIT: Final = hundredths(v.A_NVP12, 5, nearest)
KV_B_LIMIT: Final = hundredths(v.A_NVP23, 5, nearest)

_FREIGHT: Final = Each("steps", Together(KV_SPEED, KV))
_PASSENGER: Final = Record(
    PassengerKv,
    steps=Each("steps", Together(KV_SPEED, KV, Within("b", KV))),
    a_up_to_ms2=KV_A_LIMIT,
    b_from_ms2=KV_B_LIMIT,
)
_LENGTHS: Final = Each("lengths", Together(KR_LENGTH, KR))
_DEFAULT: Final = CorrectionFactors()


class _Correction(Field):
    """Factors that are not sent take their defaults (SUBSET-026 3.18.2.5), and the reverse."""

    def read(self, row: Row, frame: Frame) -> CorrectionFactors:
        if not row["Q_NVKINT"]:
            return _DEFAULT
        sets = {each["Q_NVKVINTSET"]: each for each in row["sets"]}
        return CorrectionFactors(
            _FREIGHT.read(sets[0], frame) if 0 in sets else _DEFAULT.freight_kv,
            _PASSENGER.read(sets[1], frame) if 1 in sets else _DEFAULT.passenger_kv,
            _LENGTHS.read(row, frame),
            KT.read(row, frame),
        )

    def write(self, value: CorrectionFactors, row: Row, frame: Frame) -> None:
        row["Q_NVKINT"] = int(value != _DEFAULT)
        row["sets"] = freight, passenger = [{"Q_NVKVINTSET": 0}, {"Q_NVKVINTSET": 1}]
        _FREIGHT.write(value.freight_kv, freight, frame)
        _PASSENGER.write(value.passenger_kv, passenger, frame)
        _LENGTHS.write(value.kr, row, frame)
        KT.write(value.kt, row, frame)


NATIONAL_VALUES: Final = Record(
    NationalValues,
    shunting_speed_ms=speed(v.V_NVSHUNT),
    staff_responsible_speed_ms=speed(v.V_NVSTFF),
    on_sight_speed_ms=speed(v.V_NVONSIGHT),
    limited_supervision_speed_ms=speed(v.V_NVLIMSUPERV),
    unfitted_speed_ms=speed(v.V_NVUNFIT),
    release_speed_ms=speed(v.V_NVREL),
    roll_away_m=Distance(v.D_NVROLL, all_ones=(math.inf,)),
    service_brake_to_target=flag(v.Q_NVSBTSMPERM),
    early_emergency_release=flag(v.Q_NVEMRRLS),
    guidance_curve=flag(v.Q_NVGUIPERM),
    service_brake_feedback=flag(v.Q_NVSBFBPERM),
    inhibit_speed_inaccuracy=flag(v.Q_NVINHSMICPERM),
    override_selection_speed_ms=speed(v.V_NVALLOWOVTRP),
    override_speed_ms=speed(v.V_NVSUPOVTRP),
    override_distance_m=Distance(v.D_NVOVTRP),
    override_timeout_ms=duration(v.T_NVOVTRP, may_be_none=False),
    post_trip_distance_m=Distance(v.D_NVPOTRP),
    contact_reaction=member(v.M_NVCONTACT, Reaction),
    contact_timeout_ms=duration(v.T_NVCONTACT),
    driver_id_while_running=flag(v.M_NVDERUN),
    staff_responsible_distance_m=Distance(v.D_NVSTFF, all_ones=(math.inf,)),
    driver_may_set_adhesion=flag(v.Q_NVDRIVER_ADHES),
    slippery_passenger_special_ms2=hundredths(v.A_NVMAXREDADH1, 5),
    slippery_passenger_ms2=hundredths(v.A_NVMAXREDADH2, 5),
    slippery_freight_ms2=hundredths(v.A_NVMAXREDADH3, 5),
    location_accuracy_m=Quantity(v.Q_NVLOCACC, float, up),
    adhesion_weight=hundredths(v.M_NVAVADH, 5),
    confidence_level=Number(v.M_NVEBCL),
    correction=_Correction(),
)
