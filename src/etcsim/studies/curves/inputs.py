"""A case, turned into what speed and distance monitoring takes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import inf
from typing import Any

from etcsim.braking import train as braking
from etcsim.braking.track import Authority, ReleaseSpeed, Restriction, TrackData
from etcsim.errors import InputError
from etcsim.language.national import CorrectionFactors, NationalValues, PassengerKv
from etcsim.scenario.problems import Problem, ScenarioError
from etcsim.studies.curves.case import CONFIDENCE_LEVELS, BrakedTrain, Case
from etcsim.units import KMH


def braking_data(case: Case) -> braking.BrakingData:
    """The train; unless it has a maximum speed, that is the line speed."""
    train = case.train
    brakes, normal_service = _brakes(train), _normal_service(train)
    with _mistakes_at("train"):
        return braking.BrakingData(
            length_m=train.length_m,
            max_speed_ms=(train.max_speed_kmh or case.track.line_speed_kmh) * KMH,
            position=braking.BrakePosition(train.brake_position),
            brakes=brakes,
            rotating_mass_percent=train.rotating_mass_percent,
            traction_cut_off_s=train.t_traction_cut_off_s,
            traction_cut_off_command=train.traction_cut_off_command,
            service_brake_command=train.service_brake_command,
            adhesion_independent_brake=train.adhesion_independent_brake,
            antenna_to_front_m=train.antenna_to_front_m,
            normal_service=normal_service,
        )


def national_values(case: Case) -> NationalValues:
    given = case.national_values
    values: dict[str, Any] = {
        "service_brake_to_target": given.Q_NVSBTSMPERM,
        "inhibit_speed_inaccuracy": given.Q_NVINHSMICPERM,
        "guidance_curve": given.Q_NVGUIPERM,
        "slippery_passenger_special_ms2": given.A_NVMAXREDADH1,
        "slippery_passenger_ms2": given.A_NVMAXREDADH2,
        "slippery_freight_ms2": given.A_NVMAXREDADH3,
        "adhesion_weight": given.M_NVAVADH,
        "correction": _correction_factors(case),
    }
    if given.M_NVEBCL is not None:
        errors = [abs(level - given.M_NVEBCL) for level in CONFIDENCE_LEVELS]
        values["confidence_level"] = errors.index(min(errors))
    return NationalValues(**{name: value for name, value in values.items() if value is not None})


def track_data(case: Case) -> TrackData:
    """The track and the target. The first gradient also holds in rear of its start."""
    track, target = TrackData(), case.target
    track.restrictions = [Restriction(-inf, inf, case.track.line_speed_kmh * KMH)]
    track.gradients = [
        (step.from_m if index else -inf, step.gradient_permille)
        for index, step in enumerate(case.track.gradients)
    ]
    track.gradients_end_m = inf
    track.reduced_adhesion = [(area.from_m, area.to_m) for area in case.track.reduced_adhesion]
    if target.type == "loa_mrsp":
        ceiling_kmh = min(case.track.line_speed_kmh, case.train.max_speed_kmh or inf)
        if target.speed_kmh >= ceiling_kmh:
            cause = f"a target of {target.speed_kmh:g} km/h needs no braking from {ceiling_kmh:g}"
            raise ScenarioError(Problem(("target", "speed_kmh"), cause))
        track.restrictions.append(Restriction(target.location_m, inf, target.speed_kmh * KMH))
    else:
        track.authority = Authority(
            target.location_m, target.supervised_m, 0.0, _release_speed(case), target.level == 1
        )
        track.reference_m = case.odometry.reference_balise_m
        if track.reference_m is None:
            track.reference_m = target.location_m
        track.reference_accuracy_m = case.odometry.q_locacc_m
    return track


def _release_speed(case: Case) -> float | ReleaseSpeed | None:
    kmh = case.target.release_speed_kmh
    if not isinstance(kmh, str):
        return None if kmh is None else kmh * KMH
    if case.odometry.reference_balise_m is None:
        cause = "a release speed calculated on board needs odometry.reference_balise_m"
        raise ScenarioError(Problem(("target", "release_speed_kmh"), cause))
    return ReleaseSpeed.ON_BOARD


def _brakes(train: BrakedTrain) -> braking.LambdaBrakes | braking.GammaBrakes:
    if train.type == "lambda":
        with _mistakes_at("train", "brake_percentage"):
            return braking.LambdaBrakes(train.brake_percentage or 0.0)
    with _mistakes_at("train"):
        model = braking.BrakeModel(
            emergency=tuple(
                braking.EmergencyStep(e.from_kmh * KMH, e.a_ms2, (e.kdry_rst,), e.kwet_rst)
                for e in train.emergency_brake or ()
            ),
            service=tuple((step.from_kmh * KMH, step.a_ms2) for step in train.service_brake or ()),
            emergency_build_up_s=train.t_brake_emergency_s or 0.0,
            service_build_up_s=train.t_brake_service_s or 0.0,
        )
    return braking.GammaBrakes((model,))


def _normal_service(train: BrakedTrain) -> braking.NormalService | None:
    steps = train.normal_service_brake
    if steps is None:
        return None
    with _mistakes_at("train", "normal_service_brake"):
        return braking.NormalService(
            (tuple((step.from_kmh * KMH, step.a_ms2) for step in steps),),
            kn_plus=tuple((step.from_kmh * KMH, step.kn_plus) for step in steps),
            kn_minus=tuple((step.from_kmh * KMH, step.kn_minus) for step in steps),
        )


def _correction_factors(case: Case) -> CorrectionFactors:
    given, factors = case.national_values, CorrectionFactors()
    if given.M_NVKTINT is not None:
        factors = replace(factors, kt=given.M_NVKTINT)
    if given.M_NVKRINT is not None:
        factors = replace(factors, kr=tuple((step.from_m, step.k) for step in given.M_NVKRINT))
    if given.M_NVKVINT is None:
        return factors
    steps = tuple(
        (step.from_kmh * KMH, step.k or step.k_a or 0.0, step.k or step.k_b or 0.0)
        for step in given.M_NVKVINT
    )
    if case.train.type == "lambda" and any(a != b for _, a, b in steps):
        path = ("national_values", "M_NVKVINT")
        if case.train.brake_position != "passenger_p":
            raise ScenarioError(Problem(path, "Kv_int of a freight train is k, not k_a and k_b"))
        if given.A_NVP12 is None or given.A_NVP23 is None or given.A_NVP12 > given.A_NVP23:
            raise ScenarioError(Problem(path, "k_a and k_b need A_NVP12, and A_NVP23 above it"))
    return replace(
        factors,
        freight_kv=tuple((speed_ms, a) for speed_ms, a, _ in steps),
        passenger_kv=PassengerKv(steps, given.A_NVP12 or 0.0, given.A_NVP23 or 0.0),
    )


@contextmanager
def _mistakes_at(*path: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise ScenarioError(Problem(path, str(error))) from None
