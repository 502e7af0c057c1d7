"""A scenario's national values, in SI units, as packet 3 carries them."""

import math

from etcsim.language.national import CorrectionFactors, NationalValues, PassengerKv
from etcsim.language.states import Reaction
from etcsim.scenario.model.scenario import Scenario
from etcsim.units import KMH, milliseconds


def national_values(scenario: Scenario) -> NationalValues:
    """SUBSET-026 A.3.2"""
    given = scenario.national_values
    kv = given.M_NVKVINT
    return NationalValues(
        shunting_speed_ms=given.V_NVSHUNT * KMH,
        staff_responsible_speed_ms=given.V_NVSTFF * KMH,
        on_sight_speed_ms=given.V_NVONSIGHT * KMH,
        limited_supervision_speed_ms=given.V_NVLIMSUPERV * KMH,
        unfitted_speed_ms=given.V_NVUNFIT * KMH,
        release_speed_ms=given.V_NVREL * KMH,
        roll_away_m=math.inf if given.D_NVROLL is None else given.D_NVROLL,
        service_brake_to_target=given.Q_NVSBTSMPERM,
        early_emergency_release=given.Q_NVEMRRLS,
        guidance_curve=given.Q_NVGUIPERM,
        service_brake_feedback=given.Q_NVSBFBPERM,
        inhibit_speed_inaccuracy=given.Q_NVINHSMICPERM,
        override_selection_speed_ms=given.V_NVALLOWOVTRP * KMH,
        override_speed_ms=given.V_NVSUPOVTRP * KMH,
        override_distance_m=given.D_NVOVTRP,
        override_timeout_ms=milliseconds(given.T_NVOVTRP),
        post_trip_distance_m=given.D_NVPOTRP,
        contact_reaction=Reaction[given.M_NVCONTACT.upper()],
        contact_timeout_ms=None if given.T_NVCONTACT is None else milliseconds(given.T_NVCONTACT),
        driver_id_while_running=given.M_NVDERUN,
        staff_responsible_distance_m=math.inf if given.D_NVSTFF is None else given.D_NVSTFF,
        driver_may_set_adhesion=given.Q_NVDRIVER_ADHES,
        slippery_passenger_special_ms2=given.A_NVMAXREDADH1,
        slippery_passenger_ms2=given.A_NVMAXREDADH2,
        slippery_freight_ms2=given.A_NVMAXREDADH3,
        location_accuracy_m=given.Q_NVLOCACC,
        adhesion_weight=given.M_NVAVADH,
        confidence_level=given.M_NVEBCL,
        correction=CorrectionFactors(
            freight_kv=tuple((step.from_kmh * KMH, step.k) for step in kv),
            passenger_kv=PassengerKv(
                steps=tuple((s.from_kmh * KMH, s.k_a or s.k, s.k_b or s.k) for s in kv),
                a_up_to_ms2=given.A_NVP12,
                b_from_ms2=given.A_NVP23,
            ),
            kr=tuple((step.from_m, step.k) for step in given.M_NVKRINT),
            kt=given.M_NVKTINT,
        ),
    )
