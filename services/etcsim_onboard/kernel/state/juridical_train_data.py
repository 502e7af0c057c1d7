"""A train's braking data, as message 2 records it (SUBSET-027 4.2.4.2)."""

from etcsim.braking.conversion import service_build_up_s, slowing_factor
from etcsim.braking.train import (
    CONFIDENCE_LEVELS,
    BrakeModel,
    BrakingData,
    GammaBrakes,
    LambdaBrakes,
    SpecialBrake,
)
from etcsim.juridical.events import (
    BrakeInterfaces,
    BrakeSetting,
    GammaCapture,
    LambdaCapture,
    TrainDataEntered,
)
from etcsim.ports import TrainData


def fitted_brakes(braking: BrakingData) -> SpecialBrake:
    """The special brakes whose status can change a curve."""
    fitted = SpecialBrake.ADDITIONAL if braking.adhesion_independent_brake else SpecialBrake.NONE
    if isinstance(braking.brakes, GammaBrakes):
        for model in braking.brakes.models:
            fitted |= model.special_brakes
    return fitted


def train_data_entered(
    train: TrainData, national_systems: tuple[int, ...], both_times: bool
) -> TrainDataEntered:
    """`both_times` adds a lambda train's build-up time for a target speed above zero."""
    braking = train.braking
    brakes = braking.brakes
    if isinstance(brakes, LambdaBrakes):
        build_up_s = service_build_up_s(braking.position, braking.length_m)
        slowing_s = build_up_s * slowing_factor(braking.position)
        lambda_capture = LambdaCapture(brakes.percent, ((0, build_up_s),))
        if both_times:
            lambda_capture = LambdaCapture(brakes.percent, ((0, build_up_s, slowing_s),))
        models = []
    else:
        lambda_capture = None
        models = [
            model for model in brakes.models if SpecialBrake.ADDITIONAL not in model.special_brakes
        ]

    def interface(brake: SpecialBrake, code: int) -> int:
        return code if brake in fitted_brakes(braking) else 0

    return TrainDataEntered(
        train.packet(national_systems),
        BrakeSetting[braking.position.name],
        lambda_capture,
        tuple(_gamma_capture(model) for model in models),
        braking.rotating_mass_percent,
        braking.traction_cut_off_s,
        braking.traction_cut_off_command,
        braking.service_brake_command,
        braking.service_brake_feedback,
        (
            interface(SpecialBrake.REGENERATIVE, 3),
            interface(SpecialBrake.EDDY_CURRENT, 3),
            interface(SpecialBrake.MAGNETIC_SHOE, 1),
            interface(SpecialBrake.ELECTRO_PNEUMATIC, 2),
        ),
    )


def brake_interfaces(entered: TrainDataEntered, braking: BrakingData) -> BrakeInterfaces:
    """SUBSET-027 3.3.0, 4.2.4.47"""
    return BrakeInterfaces(
        entered.service_brake_command,
        entered.service_brake_feedback,
        entered.special_brakes,
        braking.adhesion_independent_brake,
        entered.traction_cut_off_command,
    )


def _gamma_capture(model: BrakeModel) -> GammaCapture:
    emergency = tuple(
        (
            step.from_speed_ms,
            step.deceleration_ms2,
            step.kdry * (CONFIDENCE_LEVELS // len(step.kdry)),
            step.kwet,
        )
        for step in model.emergency
    )
    return GammaCapture(
        int(model.special_brakes),
        model.emergency_build_up_s,
        emergency,
        model.service_build_up_s,
        model.service,
    )
