"""A scenario's rolling stock, as speed and distance monitoring takes it."""

from etcsim.braking import train
from etcsim.scenario.model import stock
from etcsim.units import KMH


def braking_data(vehicle: stock.RollingStock) -> train.BrakingData:
    """Raises InputError where the conversion model or SUBSET-026 3.13.2.2 does not cover it."""
    return train.BrakingData(
        length_m=vehicle.length_m,
        max_speed_ms=vehicle.max_speed_kmh * KMH,
        position=train.BrakePosition(vehicle.brakes.position),
        brakes=_brakes(vehicle.brakes),
        rotating_mass_percent=vehicle.rotating_mass_percent,
        traction_cut_off_s=vehicle.traction_cut_off_s,
        traction_cut_off_command=vehicle.traction_cut_off_command,
        service_brake_command=vehicle.service_brake_command,
        normal_service=_normal_service(vehicle.normal_service) if vehicle.normal_service else None,
    )


def _brakes(
    brakes: stock.LambdaBrakes | stock.GammaBrakes,
) -> train.LambdaBrakes | train.GammaBrakes:
    if isinstance(brakes, stock.LambdaBrakes):
        return train.LambdaBrakes(brakes.percent)
    return train.GammaBrakes(
        (_model(brakes, ()), *(_model(model, model.using) for model in brakes.special))
    )


def _model(model: stock.BrakeModel, using: tuple[str, ...]) -> train.BrakeModel:
    return train.BrakeModel(
        emergency=tuple(
            train.EmergencyStep(step.from_kmh * KMH, step.a_ms2, step.kdry_rst, step.kwet_rst)
            for step in model.emergency
        ),
        service=tuple((step.from_kmh * KMH, step.a_ms2) for step in model.service),
        emergency_build_up_s=model.emergency_build_up_s,
        service_build_up_s=model.service_build_up_s,
        special_brakes=train.SpecialBrake(sum({train.SpecialBrake[b.upper()] for b in using})),
    )


def _normal_service(steps: tuple[stock.NormalServiceStep, ...]) -> train.NormalService:
    return train.NormalService(
        (tuple((step.from_kmh * KMH, step.a_ms2) for step in steps),),
        kn_plus=tuple((step.from_kmh * KMH, step.kn_plus) for step in steps),
        kn_minus=tuple((step.from_kmh * KMH, step.kn_minus) for step in steps),
    )
